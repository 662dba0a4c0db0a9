//! `polarssd simulate`.

mod report;
mod sweep;

use std::io::{self, IsTerminal, Write};
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::{Result, ensure};
use clap::Args;
use polarssd::simulation::{MAX_FRAMES, Outcome, Point, simulate};
use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

use crate::args::{CodeArgs, DecoderArgs, count};
use crate::files::Output;
use report::{Format, Report, Settings};
use sweep::Sweep;

const MAX_THREADS: u16 = 1024;
const DEFAULT_ERRORS: u64 = 100;
const DEFAULT_FRAMES: u64 = 1_000_000;
/// The exit status after Ctrl-C, as shells have it.
const INTERRUPTED: i32 = 130;

/// Measure error rates and effort over BPSK and AWGN
///
/// A point ends at --errors block errors or --frames frames, whichever comes first. With
/// neither, that is 100 errors or a million frames; with one, it alone decides. The counts
/// depend on the seed, but not on the number of threads. Ctrl-C keeps the finished points.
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

    /// Also plot the error rates, as SVG
    #[arg(long, value_name = "FILE")]
    plot: Option<PathBuf>,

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
        let (max_frames, max_errors) = match (self.frames, self.errors) {
            (None, None) => (Some(DEFAULT_FRAMES), Some(DEFAULT_ERRORS)),
            given => given,
        };
        let settings = Settings {
            format_version: crate::FORMAT_VERSION,
            polarssd_version: env!("CARGO_PKG_VERSION"),
            code: code.to_string(),
            length: code.length(),
            message_length: code.message_length(),
            search: self.decoder.search,
            metric: self.decoder.metric,
            budget: decoders[0].budget(),
            false_alarm: self.decoder.limits.false_alarm,
            noise_only: self.noise_only,
            seed: self.seed,
            max_frames,
            max_errors,
            threads,
            risk: self.decoder.limits.risk,
        };

        let interrupted = catch_interrupt()?;
        let format = Format::choose(self.format, self.output.as_deref())?;
        let output = Output::open(self.output.as_deref(), self.code.files())?;
        let plot = self.plot.as_deref();
        let plot = plot.map(|path| output.beside(path, self.code.files()));
        let plot = plot.transpose()?;
        let sweep = self.ebn0.map_or(vec![0.0], |sweep| sweep.0);
        let mut report = Report::new(settings, sweep.len(), format, output, plot);

        let progress = Progress(io::stderr().is_terminal());
        for ebn0_db in sweep {
            let point = Point {
                max_errors: max_errors.unwrap_or(u64::MAX),
                seed: self.seed,
                noise_only: self.noise_only,
                ..Point::new(ebn0_db, max_frames.unwrap_or(MAX_FRAMES))
            };
            let mut watch = |outcome: &Outcome| {
                if interrupted.load(Ordering::Relaxed) {
                    progress.clear();
                    leave(&mut report, &state(&point, outcome));
                }
                progress.show(&point, outcome);
                ControlFlow::Continue(())
            };
            let _ = watch(&Outcome::default());
            let outcome = simulate(&mut decoders, &point, watch)?;
            progress.clear();
            report.add(ebn0_db, &outcome)?;
            let counts = &outcome.counts;
            (self.decoder).suggest_risk(counts.out_of_budget, counts.frames);
        }
        report.finish()
    }
}

/// Keeps the finished points and ends the process. It does not wait for the threads, since a
/// frame without a budget can take any time.
fn leave(report: &mut Report, state: &str) -> ! {
    let (finished, planned) = report.points();
    match report.finish() {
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

fn state(point: &Point, outcome: &Outcome) -> String {
    let counts = &outcome.counts;
    format!(
        "{} dB: {} errors in {} frames",
        point.ebn0_db, counts.block_errors, counts.frames
    )
}

/// A line on standard error that is written over, if that is a terminal.
struct Progress(bool);

impl Progress {
    fn show(&self, point: &Point, outcome: &Outcome) {
        let by_frames = outcome.counts.frames as f64 / point.max_frames as f64;
        let by_errors = outcome.counts.block_errors as f64 / point.max_errors as f64;
        self.replace(&format!(
            "{}, {:.0}%, {} s",
            state(point, outcome),
            100.0 * by_frames.max(by_errors),
            outcome.elapsed.as_secs()
        ));
    }

    fn clear(&self) {
        self.replace("");
    }

    fn replace(&self, line: &str) {
        if self.0 {
            let _ = io::stderr().write_all(format!("\r{line}\x1B[K").as_bytes());
        }
    }
}
