//! `polarssd info`.

use std::io::Write;
use std::path::PathBuf;

use anyhow::Result;
use clap::{Args, ValueEnum};
use serde_json::json;

use crate::args::{CodeArgs, crc_bits};
use crate::files::Output;

/// Show a code's frozen set, its rate and its spec in full
#[derive(Args)]
pub struct Info {
    #[command(flatten)]
    code: CodeArgs,

    /// What to write
    #[arg(long, value_enum, default_value_t)]
    format: Format,

    /// The output file [default: standard output]
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
}

#[derive(Clone, Copy, Default, ValueEnum)]
enum Format {
    /// One fact to a line
    #[default]
    Table,
    /// One JSON object
    Json,
    /// The frozen positions alone, as --frozen-file reads them
    Frozen,
}

impl Info {
    pub fn run(self) -> Result<()> {
        let code = self.code.build()?;
        let (n, k) = (code.length(), code.message_length());
        let rate = k as f64 / n as f64;
        let positions: Vec<String> = code.frozen().iter().map(u32::to_string).collect();
        let frozen = positions.join(" ");
        let crc_bits = crc_bits(&code);
        let crc = match crc_bits {
            0 => String::new(),
            bits => format!("CRC     {bits} bits\n"),
        };
        let text = match self.format {
            Format::Table => format!(
                "spec    {code}\nN       {n}\nK       {k}\n{crc}rate    {rate:.4}\nfrozen  {}",
                if frozen.is_empty() { "none" } else { &frozen }
            ),
            Format::Json => json!({
                "format_version": crate::FORMAT_VERSION,
                "code": code.to_string(),
                "length": n,
                "message_length": k,
                "crc_bits": crc_bits,
                "rate": rate,
                "frozen": code.frozen(),
            })
            .to_string(),
            Format::Frozen => frozen,
        };
        let mut output = Output::open(self.output.as_deref(), self.code.files())?;
        writeln!(output, "{text}")?;
        Ok(output.finish()?)
    }
}
