//! `polarssd info`.

mod reach;

use std::io::Write;
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use clap::{Args, ValueEnum};
use polarssd::{Code, Decoder, Lead, Weight, lowest_weights};
use serde_json::json;

use crate::args::CodeArgs;
use crate::files::Output;
use crate::progress::Progress;
use reach::Reach;

/// Show a code's spec in full, its rate, where its message stands, its frozen set, how it is searched and its lowest weights
///
/// Positions count from 0, and in JSON they are null if the code has none. If --weights runs out
/// of time, the output says which counts are not complete.
///
/// The line "proofs" gives the Eb/N0 from which the default budget is enough for 46 of 48 seeded
/// frames. The trials start half a dB above the channel whose cutoff rate is the code's rate,
/// rounded to a whole dB, and go up in steps of 1 dB. There is a warning if the first one fails.
///
/// In JSON, `works_from_db` is the first Eb/N0 tried. `proven_from_db` is the Eb/N0 found for
/// proofs, and `likely_from_db` the one found at a risk of 1e-4. Either is null if 8 dB more were
/// not enough. `tree` is `first`, `mostly-first`, `both` or `second`, and `unstructured` says
/// whether it is `second`.
#[derive(Args)]
pub struct Info {
    #[command(flatten)]
    code: CodeArgs,

    /// Count the codewords of the COUNT lowest weights, at most 256, for up to about a minute [default: 1]
    #[arg(long, value_name = "COUNT", num_args = 0..=1, default_missing_value = "1")]
    weights: Option<usize>,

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
    /// One JSON object; each of its `weights` has `weight`, `count` and `complete`
    Json,
    /// The frozen positions alone, as --frozen-file reads them
    Frozen,
}

impl Info {
    pub fn run(self) -> Result<()> {
        let code = self.code.build()?;
        let (n, k) = (code.length(), code.message_length());
        let rate = k as f64 / n as f64;
        ensure!(
            self.weights.is_none() || !matches!(self.format, Format::Frozen),
            "--format frozen has no place for --weights"
        );
        let weights = self
            .weights
            .map(|count| count_weights(&code, count))
            .transpose()?;
        let text = match self.format {
            Format::Table => {
                let mut lines = vec![format!("spec    {code}\nN       {n}\nK       {k}")];
                if code.crc_bits() > 0 {
                    lines.push(format!("CRC     {} bits", code.crc_bits()));
                }
                lines.push(format!("rate    {rate:.4}"));
                lines.push(format!("message {}", message_place(&code)));
                match code.try_frozen() {
                    Ok([]) => lines.push("frozen  none".to_owned()),
                    Ok(frozen) => lines.push(format!("frozen  {}", list(frozen))),
                    Err(_) => {}
                }
                lines.push(format!("search  {}", trees(&code).1));
                lines.extend(Reach::measure(&code)?.lines());
                lines.extend(weights.iter().flatten().map(weight_line));
                lines.join("\n")
            }
            Format::Json => {
                let reach = Reach::measure(&code)?;
                let mut facts = json!({
                    "format_version": crate::FORMAT_VERSION,
                    "code": code.to_string(),
                    "length": n,
                    "message_length": k,
                    "crc_bits": code.crc_bits(),
                    "rate": rate,
                    "message_positions": code.message_positions(),
                    "frozen": code.try_frozen().ok(),
                    "unstructured": code.is_unstructured(),
                    "tree": trees(&code).0,
                    "works_from_db": reach.works,
                    "proven_from_db": reach.proven,
                    "likely_from_db": reach.likely,
                });
                if let Some(weights) = &weights {
                    let entry = |it: &Weight| json!({"weight": it.weight, "count": it.count, "complete": it.complete});
                    facts["weights"] = weights.iter().map(entry).collect();
                }
                facts.to_string()
            }
            Format::Frozen => list(code.try_frozen()?),
        };
        let mut output = Output::open(self.output.as_deref(), self.code.files())?;
        writeln!(output, "{text}")?;
        Ok(output.finish()?)
    }
}

/// The tree that searches the code's noisy frames, as a name for JSON and in words.
fn trees(code: &Code) -> (&'static str, &'static str) {
    match Decoder::new(code).lead() {
        Lead::Alone => ("first", "on the first tree, that of SC decoding"),
        Lead::First => (
            "mostly-first",
            "on the first tree, that of SC decoding; a hard frame also tries the second",
        ),
        Lead::Both => (
            "both",
            "briefly on the first tree, then on the second, in the frame's order of reliability",
        ),
        Lead::Second => (
            "second",
            "on the second tree, in each frame's order of reliability",
        ),
    }
}

/// Where the bits of a message stand in its codeword, in their order.
pub fn message_place(code: &Code) -> String {
    let Some(positions) = code.message_positions() else {
        return "not in the codeword: the code is not systematic".to_owned();
    };
    let runs = positions.chunk_by(|a, b| a + 1 == *b).map(|run| match run {
        [first, .., last] => format!("{first}-{last}"),
        _ => run[0].to_string(),
    });
    format!("at positions {}", Vec::from_iter(runs).join(" "))
}

/// Shows progress on a terminal, and elsewhere writes a line now and then.
fn count_weights(code: &Code, count: usize) -> Result<Vec<Weight>> {
    let (progress, mut shown) = (Progress::new(), Instant::now());
    let interval = Duration::from_millis(if progress.is_shown() { 250 } else { 5000 });
    let weights = lowest_weights(code, count, |state| {
        if shown.elapsed() >= interval {
            let (weight, words, effort) = (state.weight, state.count, 100.0 * state.effort);
            let line = format!(
                "weight {weight}: {words} words so far, at {effort:.0}% of the most effort"
            );
            if progress.is_shown() {
                progress.replace(&line)
            } else {
                crate::note(line)
            }
            shown = Instant::now();
        }
        ControlFlow::Continue(())
    });
    progress.replace("");
    Ok(weights?)
}

fn weight_line(found: &Weight) -> String {
    let (weight, count) = (found.weight, found.count);
    let words = if count == 1 { "word" } else { "words" };
    match found.complete {
        true => format!("weight  {weight}: {count} {words}"),
        false => format!("weight  {weight}: at least {count} {words}; the count is not complete"),
    }
}

fn list(positions: &[u32]) -> String {
    let words: Vec<String> = positions.iter().map(u32::to_string).collect();
    words.join(" ")
}
