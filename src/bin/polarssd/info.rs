//! `polarssd info`.

use std::io::Write;
use std::path::PathBuf;

use anyhow::Result;
use clap::{Args, ValueEnum};
use serde_json::json;

use crate::args::CodeArgs;
use crate::files::Output;

const UNSTRUCTURED: &str = "\
proofs  This code is too unstructured to prove. Expect noisy frames to use up the
        budget. They then get the best word found, which may be far from ML.";

/// Show a code's spec in full, its rate and its frozen set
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
        let text = match self.format {
            Format::Table => {
                let mut lines = vec![format!("spec    {code}\nN       {n}\nK       {k}")];
                if code.crc_bits() > 0 {
                    lines.push(format!("CRC     {} bits", code.crc_bits()));
                }
                lines.push(format!("rate    {rate:.4}"));
                match code.try_frozen() {
                    Ok([]) => lines.push("frozen  none".to_owned()),
                    Ok(frozen) => lines.push(format!("frozen  {}", list(frozen))),
                    Err(_) => {}
                }
                if code.is_unstructured() {
                    lines.push(UNSTRUCTURED.to_owned());
                }
                lines.join("\n")
            }
            Format::Json => json!({
                "format_version": crate::FORMAT_VERSION,
                "code": code.to_string(),
                "length": n,
                "message_length": k,
                "crc_bits": code.crc_bits(),
                "rate": rate,
                "frozen": code.try_frozen().ok(),
                "unstructured": code.is_unstructured(),
            })
            .to_string(),
            Format::Frozen => list(code.try_frozen()?),
        };
        let mut output = Output::open(self.output.as_deref(), self.code.files())?;
        writeln!(output, "{text}")?;
        Ok(output.finish()?)
    }
}

fn list(positions: &[u32]) -> String {
    let words: Vec<String> = positions.iter().map(u32::to_string).collect();
    words.join(" ")
}
