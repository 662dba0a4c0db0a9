//! The figures of a prototype that shares no code with this library, and how near ours must be.

use anyhow::{Context, Result, ensure};
use polarssd::simulation::Plot;

/// Curves by their label, with values by Eb/N0 in dB.
type Table = [(&'static str, &'static [(u8, f64)])];

/// From a million frames a point.
#[rustfmt::skip]
const ERROR_RATES: &Table = &[
    ("polar:64:57, M2", &[(2, 0.588), (3, 0.292), (4, 0.0932), (5, 0.0192), (6, 3.08e-3)]),
    ("rm:64:57, M2", &[(2, 0.555), (3, 0.251), (4, 0.0639), (5, 8.02e-3), (6, 5.0e-4)]),
];
/// Three standard deviations of the smallest count, which is under 500 errors.
const ERROR_RATE_TOLERANCE: f64 = 0.15;

/// From 250 frames a point for stack M0, 20,000 for the bounded search, and otherwise 1,000.
#[rustfmt::skip]
const NODES: &Table = &[
    ("polar:64:57, stack M0", &[(4, 407_000.0), (6, 123_000.0)]),
    ("polar:64:57, M0 nearer first", &[(4, 28_000.0), (6, 2230.0)]),
    ("polar:64:57, stack M1", &[(4, 21_800.0), (6, 1560.0)]),
    ("polar:64:57, stack M2", &[(4, 21_800.0), (6, 1560.0)]),
    ("polar:64:57, bounded M1", &[(4, 135.0), (6, 69.0)]),
    ("polar:64:57, bounded M2", &[(4, 114.0), (6, 68.0)]),
    ("rm:64:57, stack M0", &[(4, 803_000.0), (5, 383_000.0), (6, 277_000.0)]),
    ("rm:64:57, M0 nearer first", &[(4, 48_000.0), (5, 12_200.0), (6, 3730.0)]),
    ("rm:64:57, stack M1", &[(4, 39_900.0), (5, 8900.0), (6, 2570.0)]),
    ("rm:64:57, stack M2", &[(4, 39_900.0), (5, 8900.0), (6, 2570.0)]),
    ("rm:64:57, bounded M1", &[(4, 199.0), (5, 94.0), (6, 71.0)]),
    ("rm:64:57, bounded M2", &[(4, 160.0), (5, 89.0), (6, 71.0)]),
];
/// The counts are heavy-tailed.
const NODE_TOLERANCE: f64 = 0.3;

pub fn compare(error_rates: &Plot, nodes: &Plot) -> Result<()> {
    check(error_rates, ERROR_RATES, ERROR_RATE_TOLERANCE)?;
    check(nodes, NODES, NODE_TOLERANCE)
}

fn check(plot: &Plot, table: &Table, tolerance: f64) -> Result<()> {
    let mut worst: f64 = 0.0;
    for &(label, points) in table {
        let curves = plot.curves.iter().filter(|curve| curve.label == label);
        for &(db, expected) in points {
            let mut samples = curves.clone().flat_map(|curve| &curve.samples);
            let sample = samples.find(|sample| sample.x == f64::from(db));
            let found = sample.context("a point was not measured")?.value;
            let deviation = (found / expected - 1.0).abs();
            ensure!(
                deviation <= tolerance,
                "{label} at {db} dB: {found}, where the prototype has {expected}"
            );
            worst = worst.max(deviation);
        }
    }
    println!(
        "{}: within {:.0}% of the prototype",
        plot.quantity,
        (100.0 * worst).ceil()
    );
    Ok(())
}
