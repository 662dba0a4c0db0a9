//! `polarssd simulate`.

mod report;
mod sweep;

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::{Result, ensure};
use clap::{Args, ValueEnum};
use polarssd::Decoder;
use polarssd::simulation::{Campaign, MAX_FRAMES, MAX_THREADS, Row, Settings};
use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

use crate::args::{CodeArgs, DecoderArgs, count};
use crate::files::Output;
use crate::progress::Progress;
use report::{Format, Report};
use sweep::Sweep;

/// The exit status after Ctrl-C, as shells have it.
const INTERRUPTED: i32 = 130;

/// Measure error rates and effort over BPSK and AWGN
///
/// A point ends at --errors block errors or --frames frames, whichever comes first. With
/// neither, that is 100 errors or a million frames; with one, it alone decides. The counts
/// depend on the seed, but not on the number of threads. Ctrl-C keeps the finished points.
///
/// A run has up to 1,000 points from -100 to 100 dB, 1e15 frames or errors a point, and 1,024
/// threads. The noise is Gaussian out to 7.5 standard deviations.
#[derive(Args)]
pub struct Simulate {
    #[command(flatten)]
    code: CodeArgs,

    /// Eb/N0 in dB: a value, START:STEP:STOP, or several of these with commas between
    #[arg(long, value_name = "DB", allow_hyphen_values = true)]
    #[arg(required_unless_present = "noise_only")]
    ebn0: Option<Sweep>,

    /// End a point after this many frames
    #[arg(long, visible_alias = "max-frames", value_name = "COUNT", value_parser = goal)]
    frames: Option<u64>,

    /// End a point after this many block errors
    #[arg(long, visible_alias = "max-errors", value_name = "COUNT", value_parser = goal)]
    errors: Option<u64>,

    /// Chooses the messages and the noise
    #[arg(long, default_value_t = 1)]
    seed: u64,

    /// The number of threads [default: all cores]
    #[arg(long, value_name = "COUNT")]
    #[arg(value_parser = clap::value_parser!(u16).range(1..=i64::from(MAX_THREADS)))]
    threads: Option<u16>,

    /// Send noise alone: the block errors are then the frames that are accepted
    #[arg(long, requires = "false_alarm")]
    noise_only: bool,

    /// The form of the results [default: by the ending of OUT, or else table]
    #[arg(long, value_enum)]
    format: Option<Format>,

    /// The file for the results [default: standard output]
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,

    /// Also plot the error rates, as SVG; points without errors are left out
    #[arg(long, value_name = "FILE")]
    plot: Option<PathBuf>,

    /// Keep the counts so far in this file, and resume from it if it exists
    ///
    /// It is JSON, with its version in `polarssd_checkpoint`. It is written every second and at
    /// Ctrl-C, and replaced in one step. A file from other settings is refused, and left as it is.
    #[arg(long, value_name = "FILE")]
    checkpoint: Option<PathBuf>,

    #[command(flatten)]
    decoder: DecoderArgs,
}

fn goal(text: &str) -> Result<u64> {
    let goal = count(text)?;
    ensure!(
        (1..=MAX_FRAMES).contains(&goal),
        "it must be from 1 to {MAX_FRAMES:e}"
    );
    Ok(goal)
}

impl Simulate {
    pub fn run(self) -> Result<()> {
        let code = self.code.build()?;
        let cores = || std::thread::available_parallelism().map_or(1, usize::from);
        let threads = self.threads.map_or_else(cores, usize::from);
        let decoders = (0..threads).map(|_| self.decoder.build(&code));
        let mut decoders = decoders.collect::<Result<Vec<_>>>()?;
        let sweep = self.ebn0.as_ref().map_or(&[0.0][..], |sweep| &sweep.0);
        let checkpoint = self.checkpoint.as_deref();
        ensure!(
            checkpoint != Some(Path::new("-")),
            "--checkpoint needs a file, and cannot use standard input or output"
        );
        let mut campaign = Campaign::open(self.settings(&decoders[0]), sweep, checkpoint)?;
        for decoder in &mut decoders {
            decoder.set_budget(campaign.settings().budget);
        }

        let interrupted = catch_interrupt()?;
        let format = Format::choose(self.format, self.output.as_deref())?;
        let (output, plot) = self.outputs()?;
        let settings = campaign.settings().clone();
        let mut report = Report::new(settings, threads, sweep.len(), format, output, plot);
        campaign.save()?;

        let progress = Progress::new();
        let watch = |row: &Row| {
            progress.replace(&row.progress_line());
            match interrupted.load(Ordering::Relaxed) {
                true => ControlFlow::Break(()),
                false => ControlFlow::Continue(()),
            }
        };
        for index in 0..sweep.len() {
            let ran = match watch(&campaign.row(index)) {
                ControlFlow::Continue(()) => campaign.run(index, &mut decoders, watch),
                ControlFlow::Break(()) => Ok(()),
            };
            progress.replace("");
            if let Err(error) = ran {
                report.finish()?;
                return Err(error.into());
            }
            let row = campaign.row(index);
            if campaign.rest(index).is_some() {
                leave(&mut campaign, &mut report, &row.state());
            }
            let counts = row.outcome.counts;
            report.add(row)?;
            (self.decoder).suggest_risk(counts.out_of_budget, counts.frames);
        }
        keep(&mut campaign, &mut report)
    }

    fn settings(&self, decoder: &Decoder) -> Settings {
        let code = decoder.code();
        Settings {
            code: code.to_string(),
            length: code.length(),
            message_length: code.message_length(),
            search: name(self.decoder.search),
            metric: name(self.decoder.metric),
            budget: decoder.budget(),
            is_default_budget: self.decoder.limits.budget.is_none(),
            false_alarm: self.decoder.limits.false_alarm,
            noise_only: self.noise_only,
            seed: self.seed,
            max_frames: self.frames,
            max_errors: self.errors,
            risk: self.decoder.limits.risk,
        }
    }

    /// The results and the plot, which must differ from each other and from the checkpoint.
    fn outputs(&self) -> Result<(Output, Option<Output>)> {
        let output = Output::open(self.output.as_deref(), self.code.files())?;
        let plot = self.plot.as_deref();
        let plot = plot.map(|path| output.beside(path, self.code.files()));
        let plot = plot.transpose()?;
        if let Some(checkpoint) = &self.checkpoint {
            let mut outputs = plot.iter().chain([&output]);
            outputs.try_for_each(|output| output.keep_apart(checkpoint))?;
        }
        Ok((output, plot))
    }
}

/// A choice, as its flag spells it.
fn name(choice: impl ValueEnum) -> String {
    let value = choice.to_possible_value().unwrap_or_default();
    value.get_name().to_owned()
}

/// Writes the checkpoint and the finished points, each even if the other fails.
fn keep(campaign: &mut Campaign, report: &mut Report) -> Result<()> {
    let saved = campaign.save();
    report.finish()?;
    Ok(saved?)
}

/// Keeps what is done after Ctrl-C, and ends the process.
fn leave(campaign: &mut Campaign, report: &mut Report, state: &str) -> ! {
    let (finished, planned) = report.points();
    match keep(campaign, report) {
        Ok(()) => crate::note(format_args!(
            "interrupted at {state}; {finished} of {planned} point(s) are finished and kept"
        )),
        Err(error) => crate::note(format_args!("interrupted, and then: {error:#}")),
    }
    std::process::exit(INTERRUPTED)
}

/// A flag that the first Ctrl-C sets. The second ends the process, even if its output is stuck.
fn catch_interrupt() -> Result<Arc<AtomicBool>> {
    let interrupted = Arc::new(AtomicBool::new(false));
    flag::register_conditional_shutdown(SIGINT, INTERRUPTED, Arc::clone(&interrupted))?;
    for signal in [SIGINT, SIGTERM] {
        flag::register(signal, Arc::clone(&interrupted))?;
    }
    Ok(interrupted)
}
