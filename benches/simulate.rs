//! Where the time of a simulation goes, and how it scales with threads:
//! `cargo bench --bench simulate`.

use std::ops::ControlFlow;
use std::time::Duration;

use polarssd::simulation::{MAX_FRAMES, Outcome, Point, simulate};
use polarssd::{Code, Decoder, Result};

const CASES: [(&str, f64); 4] = [
    ("polar:64:57", 5.0),
    ("polar:128:64,design=nr", 3.0),
    ("pac:128:64", 3.15),
    // Every frame uses up its budget.
    ("rm:512:256", 0.0),
];
const RUN_TIME: Duration = Duration::from_millis(500);
const REPEATS: usize = 3;

/// The run of median speed.
fn measure(code: &Code, ebn0_db: f64, threads: usize) -> Result<Outcome> {
    let mut decoders: Vec<Decoder> = (0..threads).map(|_| Decoder::new(code)).collect();
    let point = Point::new(ebn0_db, MAX_FRAMES);
    let watch = |outcome: &Outcome| match outcome.elapsed < RUN_TIME {
        true => ControlFlow::Continue(()),
        false => ControlFlow::Break(()),
    };
    let runs = (0..REPEATS).map(|_| simulate(&mut decoders, &point, watch));
    let mut runs = runs.collect::<Result<Vec<_>>>()?;
    runs.sort_by(|a, b| a.frames_per_second().total_cmp(&b.frames_per_second()));
    Ok(runs[REPEATS / 2])
}

fn main() -> Result<()> {
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    println!(
        "| Code | Eb/N0 | µs a frame | decoder | noise | the rest | speed on {cores} threads |"
    );
    println!("|---|---|---|---|---|---|---|");
    for (spec, ebn0_db) in CASES {
        let code = Code::parse(spec)?;
        let (one, all) = (measure(&code, ebn0_db, 1)?, measure(&code, ebn0_db, cores)?);
        let speed = one.frames_per_second();
        let decoder = 100.0 * one.decoder_seconds_per_frame() * speed;
        let noise = 100.0 * one.noise_seconds_per_frame() * speed;
        println!(
            "| `{spec}` | {ebn0_db} dB | {:.3} | {decoder:.0}% | {noise:.0}% | {:.0}% | {:.2}x |",
            1e6 / speed,
            100.0 - decoder - noise,
            all.frames_per_second() / speed
        );
    }
    Ok(())
}
