//! Draws what ML decoding of soft values gains over the usual decoding of hard bits.
//!
//! `cargo run --release --example soft_gain -- DIRECTORY` writes the figure there as SVG, and
//! prints each code's gain. It takes under a minute.

use std::f64::consts::SQRT_2;
use std::ops::ControlFlow;
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use polarssd::simulation::{Curve, Plot, Point, Sample, simulate};
use polarssd::{Code, Decoder};

/// Each code, with the bits that an algebraic decoder works on and the errors that it corrects.
const CODES: [(&str, i32, i32); 4] = [
    ("bch:32:21", 31, 2),
    ("golay:24:12", 23, 3),
    ("bch:63:45", 63, 3),
    ("bch:63:16", 63, 11),
];

/// The block error rate at which gains are read. Each curve ends just past it.
const TARGET: f64 = 1e-4;

fn main() -> Result<()> {
    let directory = std::env::args_os().nth(1).unwrap_or("target".into());
    let path = PathBuf::from(directory).join("soft-gain.svg");
    let (mut soft_curves, mut hard_curves) = (Vec::new(), Vec::new());
    println!("Eb/N0 in dB for a block error rate of {TARGET:e}");
    for (style, (spec, bits, errors)) in CODES.into_iter().enumerate() {
        let code = Code::parse(spec)?;
        let soft = sweep(|ebn0_db| simulated(&code, ebn0_db))?;
        let hard = sweep(|ebn0_db| Ok(hard_decision(&code, bits, errors, ebn0_db)))?;
        let (ours, theirs) = (crossing(&soft), crossing(&hard));
        println!(
            "{spec:12} soft {ours:.2}  hard {theirs:.2}  gain {:.2}",
            theirs - ours
        );
        let curve = |label, dashed, samples| Curve {
            label,
            style,
            dashed,
            samples,
        };
        soft_curves.push(curve(format!("{spec}, polarssd"), false, soft));
        hard_curves.push(curve(
            format!("hard bits, up to {errors} errors"),
            true,
            hard,
        ));
    }
    let plot = Plot {
        title: "Soft ML decoding against hard decisions".to_owned(),
        quantity: "Block error rate".to_owned(),
        across: None,
        curves: [soft_curves, hard_curves].concat(),
    };
    std::fs::write(&path, plot.to_svg()?)
        .with_context(|| format!("cannot write {}", path.display()))
}

/// From 2 dB, in steps of a half, until the target is passed.
fn sweep(measure: impl Fn(f64) -> Result<Sample>) -> Result<Vec<Sample>> {
    let mut samples: Vec<Sample> = Vec::new();
    while samples.last().is_none_or(|last| last.value > TARGET) {
        samples.push(measure(2.0 + 0.5 * samples.len() as f64)?);
    }
    Ok(samples)
}

/// Where the last step of a sweep meets the target.
fn crossing(samples: &[Sample]) -> f64 {
    let (above, below) = (samples[samples.len() - 2], samples[samples.len() - 1]);
    let share = (above.value / TARGET).ln() / (above.value / below.value).ln();
    above.x + share * (below.x - above.x)
}

fn simulated(code: &Code, ebn0_db: f64) -> Result<Sample> {
    let point = Point {
        max_errors: 300,
        ..Point::new(ebn0_db, 100_000_000)
    };
    let counts = simulate(&mut [Decoder::new(code)], &point, |_| {
        ControlFlow::Continue(())
    })?
    .counts;
    ensure!(counts.proven == counts.frames, "{code} has unproven frames");
    Ok(Sample::of_rate(ebn0_db, counts.block_error_rate()))
}

/// The exact chance that more than `errors` of `bits` hard decisions are wrong.
fn hard_decision(code: &Code, bits: i32, errors: i32, ebn0_db: f64) -> Sample {
    let rate = code.message_length() as f64 / code.length() as f64;
    let amplitude = (2.0 * rate * 10f64.powf(ebn0_db / 10.0)).sqrt();
    let wrong = libm::erfc(amplitude / SQRT_2) / 2.0;
    let (mut chance, mut corrected) = ((1.0 - wrong).powi(bits), 0.0);
    for count in 0..=errors {
        corrected += chance;
        chance *= wrong / (1.0 - wrong) * f64::from(bits - count) / f64::from(count + 1);
    }
    Sample {
        x: ebn0_db,
        value: 1.0 - corrected,
        interval: None,
    }
}
