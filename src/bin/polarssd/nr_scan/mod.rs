//! `polarssd nr-scan`.

mod report;
mod stream;

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::{Context, Result, anyhow, ensure};
use clap::Args;
use num_complex::Complex32;
use signal_hook::consts::SIGINT;
use signal_hook::flag;

use crate::files::Output;
use crate::recording::Format;
use crate::source::Source;
use report::Report;
use stream::{Settings, Stream};

/// The exit status after Ctrl-C, as shells have it.
const INTERRUPTED: i32 = 130;

const INPUTS: &str = "\
IN holds raw samples, or is an IQ WAV file, a .npy array or a SigMF recording. Rate and center come
from the recording where it has them. A value in Hz can end in k, M or G. Real samples cover the
band above the center. On a pipe, each new cell is announced at once, and Ctrl-C gives the table.

Examples:
  polarssd nr-scan capture.sigmf-meta
  polarssd nr-scan capture.ci8 --format ci8 --sample-rate 20M --center-frequency 2140M --json";

/// Find 5G NR cells in samples, and decode their MIBs
#[derive(Args)]
#[command(after_help = INPUTS)]
pub struct NrScan {
    /// The recording; standard input if absent or -
    #[arg(value_name = "IN")]
    input: Option<PathBuf>,

    /// How raw samples are stored; SigMF, WAV and .npy say so themselves
    #[arg(short, long, value_name = "FMT", value_enum, ignore_case = true)]
    format: Option<Format>,

    /// The sample rate, in place of the recording's own
    #[arg(long, value_name = "HZ", value_parser = hertz, allow_negative_numbers = true)]
    sample_rate: Option<f64>,

    /// The radio frequency in the middle of the band, in place of the recording's own
    #[arg(long, value_name = "HZ", value_parser = hertz, allow_negative_numbers = true)]
    center_frequency: Option<f64>,

    /// Search only this radio frequency, on the synchronisation raster or off it
    #[arg(long, value_name = "HZ", value_parser = hertz, allow_negative_numbers = true)]
    ssb_frequency: Option<f64>,

    /// Search every frequency in the band, so that the center may be wrong or left out; it is slow
    #[arg(long, conflicts_with = "ssb_frequency")]
    off_raster: bool,

    /// Search only this subcarrier spacing, in kHz [default: those that the band allows]
    #[arg(long, value_name = "15|30", value_parser = spacing)]
    scs: Option<u32>,

    /// The recording has I and Q swapped
    #[arg(long)]
    swap_iq: bool,

    /// Write a line of JSON for each SS/PBCH block, and no table of cells
    #[arg(long)]
    json: bool,
}

impl NrScan {
    pub fn run(self) -> Result<()> {
        let mut source = Source::open(self.input.as_deref(), self.format)?;
        ensure!(
            !self.swap_iq || source.reader.datatype().is_complex(),
            "--swap-iq needs complex samples, but {} has real ones",
            source.name
        );
        let settings = self.settings(&source)?;
        let rate = settings.sample_rate;
        let mut stream = Stream::new(settings)?;
        let output = Output::open(None, source.files.iter().map(PathBuf::as_path))?;
        let mut report = Report::new(output, self.json, source.is_live());

        // A live stream ends with Ctrl-C, which must leave time for the table. A second does not.
        let stopped = Arc::new(AtomicBool::new(false));
        if !self.json {
            flag::register_conditional_default(SIGINT, Arc::clone(&stopped))?;
            flag::register(SIGINT, Arc::clone(&stopped))?;
        }
        let outcome = read(
            &mut source,
            self.swap_iq,
            &mut stream,
            &mut report,
            &stopped,
        );
        let (blocks, cells) = report.finish()?;
        outcome?;

        let stopped = stopped.load(Ordering::Relaxed);
        if let Some(warning) = source.reader.warning().filter(|_| !stopped) {
            crate::warn(warning);
        }
        let scanned = stream.summary();
        if blocks > 0 {
            crate::note(format_args!(
                "{cells} cell(s) and {blocks} block(s) in {scanned}"
            ));
        } else {
            let causes = self.explain(stream.samples() as f64 / rate, &source);
            crate::warn(format_args!(
                "no cells found in {scanned}. Likely causes:{causes}"
            ));
        }
        if stopped {
            std::process::exit(INTERRUPTED);
        }
        Ok(())
    }

    fn settings(&self, source: &Source) -> Result<Settings> {
        let tuning = source.reader.tuning();
        let rate = self.sample_rate.or(tuning.sample_rate);
        let centers = match self.center_frequency {
            Some(center) => vec![(0, center)],
            None if self.off_raster && tuning.centers.is_empty() => {
                crate::note("the center frequency is unknown, so frequencies count from it");
                vec![(0, 0.0)]
            }
            None => tuning.centers.clone(),
        };
        let missing = match (rate, centers.is_empty()) {
            (None, true) => {
                "sample rate or center frequency: give --sample-rate and --center-frequency"
            }
            (None, false) => "sample rate: give --sample-rate",
            (Some(_), true) => "center frequency: give --center-frequency",
            (Some(sample_rate), false) => {
                return Ok(Settings {
                    sample_rate,
                    centers: centers.into(),
                    ssb_frequency: self.ssb_frequency,
                    scs: self.scs,
                    off_raster: self.off_raster,
                });
            }
        };
        Err(anyhow!(
            "{} does not state its {missing}, in Hz{}",
            source.name,
            if centers.is_empty() {
                "; --off-raster needs no center"
            } else {
                ""
            }
        ))
    }

    /// Why so many `seconds` gave nothing, a cause to a line.
    fn explain(&self, seconds: f64, source: &Source) -> String {
        let datatype = source.reader.datatype();
        let misread = format!("the sample rate or the format ({datatype}) is wrong");
        let mut causes = vec![""];
        if seconds < 0.021 {
            causes.push("the input is too short: most cells send a block every 20 ms");
        }
        causes.push("no cell's block lies wholly in this band, or it is too weak");
        if self.ssb_frequency.is_some() {
            causes.push("the block is at another frequency: try without --ssb-frequency");
        }
        if !self.off_raster {
            causes.push(
                "the center is wrong, the clock is more than 20 ppm off, or the block is off the \
                 raster or has a spacing that its band lacks: try --off-raster",
            );
        }
        if self.scs.is_some() {
            causes.push("the block has the other spacing: try without --scs");
        }
        causes.push(&misread);
        causes.push(match self.swap_iq {
            true => "I and Q are not swapped: try without --swap-iq",
            false => "I and Q are swapped: try --swap-iq",
        });
        causes.join("\n  - ")
    }
}

/// Scans to the end of the input, or to an error in it.
fn read(
    source: &mut Source,
    swap_iq: bool,
    stream: &mut Stream,
    report: &mut Report,
    stopped: &AtomicBool,
) -> Result<()> {
    let mut swapped = Vec::new();
    let outcome = loop {
        match source.reader.next_block() {
            Ok(Some(block)) => {
                if block.after_break {
                    stream.finish(report)?;
                }
                if swap_iq {
                    swapped.clear();
                    swapped.extend(block.samples.iter().map(|x| Complex32::new(x.im, x.re)));
                }
                stream.push(if swap_iq { &swapped } else { block.samples }, report)?;
            }
            other => break other.map(drop),
        }
        if let Some(warning) = source.reader.early_warning() {
            crate::warn(warning);
        }
        if stopped.load(Ordering::Relaxed) {
            break Ok(());
        }
    };
    stream.finish(report)?;
    outcome.with_context(|| source.name.clone())
}

fn hertz(text: &str) -> Result<f64> {
    const FORM: &str = "it must be a number of Hz, such as 7680000, 7.68e6 or 7.68M";
    let lower = text.trim().to_ascii_lowercase();
    let number = lower.strip_suffix("hz").unwrap_or(&lower);
    let prefixed = [('k', 3), ('m', 6), ('g', 9)]
        .into_iter()
        .find_map(|(prefix, exponent)| {
            Some(format!(
                "{}e{exponent}",
                number.strip_suffix(prefix)?.trim()
            ))
        });
    let value: f64 = (prefixed.as_deref().unwrap_or(number).trim().parse().ok()).context(FORM)?;
    ensure!(value.is_finite(), FORM);
    Ok(value)
}

fn spacing(text: &str) -> Result<u32> {
    match hertz(text) {
        Ok(15.0 | 15e3) => Ok(15_000),
        Ok(30.0 | 30e3) => Ok(30_000),
        _ => Err(anyhow!("it must be 15 or 30")),
    }
}
