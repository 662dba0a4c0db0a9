//! Regenerates the two figures of Niu, Chen and Lin (arXiv:1308.2894): the block error rate and
//! the search effort of the (64,57) polar and Reed-Muller codes, for each metric.
//!
//! `cargo run --release --example paper -- DIRECTORY` writes them there as SVG and prints
//! their numbers. It takes a few minutes, and fails if a search differs from the fast one on
//! the same frames, or a number from that of an independent prototype.

mod nearer_first;
mod prototype;

use std::ops::ControlFlow;
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use polarssd::simulation::{Counts, Curve, Plot, Point, Sample, simulate};
use polarssd::{Code, Decoder, Metric, Search};

const CODES: [&str; 2] = ["polar:64:57", "rm:64:57"];
const EBN0_DB: [f64; 5] = [2.0, 3.0, 4.0, 5.0, 6.0];
const METRICS: [Metric; 3] = [Metric::M0, Metric::M1, Metric::M2];

fn main() -> Result<()> {
    let directory = std::env::args_os().nth(1).unwrap_or("target/paper".into());
    let directory = PathBuf::from(directory);
    let context = || format!("cannot write to {}", directory.display());
    std::fs::create_dir_all(&directory).with_context(context)?;

    let mut error_rates = Figure::new("Block error rate", |rate| format!("{rate:.2e}"));
    for spec in CODES {
        measure_error_rates(spec, &mut error_rates)?;
    }
    let mut effort = Figure::new("Mean nodes visited", |nodes| format!("{nodes:.0}"));
    for spec in CODES {
        measure_effort(spec, &mut effort)?;
    }
    for (name, figure) in [("error-rate", &error_rates), ("nodes", &effort)] {
        let path = directory.join(format!("paper-{name}.svg"));
        std::fs::write(path, figure.plot.to_svg()?).with_context(context)?;
    }
    println!();
    for spec in CODES {
        measure_m3(spec)?;
    }
    prototype::compare(&error_rates.plot, &effort.plot)
}

/// The metrics get the same frames, up to their 2,000th error. M0 is too slow for the rarest.
fn measure_error_rates(spec: &str, figure: &mut Figure) -> Result<()> {
    let code = Code::parse(spec)?;
    for (style, metric) in METRICS.into_iter().enumerate() {
        let (frames, points) = match metric {
            Metric::M0 => (3000, &EBN0_DB[..4]),
            _ => (1_000_000, &EBN0_DB[..]),
        };
        let sample = |&ebn0_db: &f64| {
            let point = Point {
                max_errors: 2000,
                ..Point::new(ebn0_db, frames)
            };
            let counts = run_exactly(&code, Search::Bounded, metric, &point)?;
            Ok(Sample::of_rate(ebn0_db, counts.block_error_rate()))
        };
        let samples = points.iter().map(sample).collect::<Result<_>>()?;
        figure.add(spec, &format!("{metric:?}"), style, samples);
    }
    Ok(())
}

/// The dearer a frame is, the fewer of them a point gets.
fn measure_effort(spec: &str, figure: &mut Figure) -> Result<()> {
    let code = Code::parse(spec)?;
    let curves = [
        (
            "stack M0",
            Search::Stack,
            Metric::M0,
            [30, 60, 150, 200, 200],
        ),
        (
            "stack M1",
            Search::Stack,
            Metric::M1,
            [30, 100, 500, 2000, 5000],
        ),
        (
            "stack M2",
            Search::Stack,
            Metric::M2,
            [30, 100, 500, 2000, 5000],
        ),
        (
            "bounded M1",
            Search::Bounded,
            Metric::M1,
            [2000, 5000, 20_000, 20_000, 20_000],
        ),
        (
            "bounded M2",
            Search::Bounded,
            Metric::M2,
            [2000, 5000, 20_000, 20_000, 20_000],
        ),
    ];
    let sample = |ebn0_db, value| Sample {
        x: ebn0_db,
        value,
        interval: None,
    };
    for (style, &(name, search, metric, frames)) in curves.iter().enumerate() {
        let mut samples = Vec::new();
        for (ebn0_db, frames) in EBN0_DB.into_iter().zip(frames) {
            let counts = run_exactly(&code, search, metric, &Point::new(ebn0_db, frames))?;
            samples.push(sample(ebn0_db, counts.per_frame(counts.nodes)));
        }
        figure.add(spec, name, style, samples);
    }
    let points = EBN0_DB.into_iter().zip([300, 1000, 3000, 10_000, 20_000]);
    let samples =
        points.map(|(db, frames)| sample(db, nearer_first::mean_nodes(&code, db, frames)));
    figure.add(spec, "M0 nearer first", curves.len(), samples.collect());
    Ok(())
}

/// The paper leaves M3 out of its figures. This shows why.
fn measure_m3(spec: &str) -> Result<()> {
    let (code, point) = (Code::parse(spec)?, Point::new(5.0, 4));
    let counts = run(&code, Search::Stack, Metric::M3, 1_000_000, &point)?;
    println!(
        "{spec}, stack M3 at 5 dB: {} of {} frames pass a million nodes",
        counts.out_of_budget, counts.frames
    );
    Ok(())
}

/// Runs without a budget, and checks that the errors are those of the fast search.
fn run_exactly(code: &Code, search: Search, metric: Metric, point: &Point) -> Result<Counts> {
    let counts = run(code, search, metric, 0, point)?;
    let fast = run(code, Search::Fast, Metric::M2, 0, point)?;
    let errors = |counts: &Counts| (counts.frames, counts.block_errors, counts.bit_errors);
    ensure!(
        errors(&counts) == errors(&fast),
        "{code}, {search:?} {metric:?} gives {counts:?}, but the fast search {fast:?}"
    );
    Ok(counts)
}

fn run(code: &Code, search: Search, metric: Metric, budget: u64, point: &Point) -> Result<Counts> {
    let threads = std::thread::available_parallelism().map_or(1, usize::from);
    let mut decoders: Vec<Decoder> = (0..threads).map(|_| Decoder::new(code)).collect();
    for decoder in &mut decoders {
        decoder.set_search(search);
        decoder.set_metric(metric);
        decoder.set_budget(budget);
    }
    Ok(simulate(&mut decoders, point, |_| ControlFlow::Continue(()))?.counts)
}

/// A plot, and the Markdown table that is printed as it grows.
struct Figure {
    plot: Plot,
    cell: fn(f64) -> String,
}

impl Figure {
    fn new(quantity: &str, cell: fn(f64) -> String) -> Self {
        let columns = EBN0_DB.map(|db| format!("{db} dB")).join(" | ");
        println!(
            "\n| {quantity} | {columns} |\n|---|{}",
            "--:|".repeat(EBN0_DB.len())
        );
        let plot = Plot {
            title: "The (64,57) polar and Reed-Muller codes, BPSK over AWGN".to_owned(),
            quantity: quantity.to_owned(),
            across: None,
            curves: Vec::new(),
        };
        Self { plot, cell }
    }

    fn add(&mut self, spec: &str, name: &str, style: usize, samples: Vec<Sample>) {
        let mut cells: Vec<String> = samples.iter().map(|s| (self.cell)(s.value)).collect();
        cells.resize(EBN0_DB.len(), String::new());
        println!("| `{spec}`, {name} | {} |", cells.join(" | "));
        self.plot.curves.push(Curve {
            label: format!("{spec}, {name}"),
            style,
            dashed: spec.starts_with("rm"),
            samples,
        });
    }
}
