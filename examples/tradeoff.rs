//! Draws error rate against time from the benchmark's table of budgets:
//!
//! `build/peer budget | cargo run --release --example tradeoff -- DIRECTORY`

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use polarssd::simulation::{Curve, Plot, Rate, Sample};

/// The first word of a curve's rows, and its label.
const CURVES: [(&str, &str); 2] = [
    ("budget", "polarssd: two small budgets, and a proof"),
    ("gr-fec", "gr-fec: SC, and lists of 2, 8 and 32"),
];

fn main() -> Result<()> {
    let directory = std::env::args_os().nth(1).unwrap_or("target".into());
    let path = PathBuf::from(directory).join("tradeoff.svg");
    let table = std::io::read_to_string(std::io::stdin())?;
    let (title, frames) =
        heading(&table).context("the input is not the output of `peer budget`")?;
    let mut curves = Vec::new();
    for (style, (start, label)) in CURVES.into_iter().enumerate() {
        let rows = table.lines().filter(|row| row.starts_with(start));
        let mut samples: Vec<Sample> = rows.filter_map(|row| sample(row, frames)).collect();
        ensure!(samples.len() > 3, "the table has too few rows for {label}");
        // The budgets in between differ from a proof by less than the clock can tell.
        let kept = if style == 0 { 2 } else { 3 };
        samples.drain(kept..samples.len() - 1);
        curves.push(Curve {
            label: label.to_owned(),
            style,
            dashed: false,
            samples,
        });
    }
    let plot = Plot {
        title: title.to_owned(),
        quantity: "Block error rate".to_owned(),
        across: Some("Microseconds a frame".to_owned()),
        curves,
    };
    std::fs::write(&path, plot.to_svg()?)
        .with_context(|| format!("cannot write {}", path.display()))
}

/// The code with its Eb/N0, and the number of frames.
fn heading(table: &str) -> Option<(&str, u64)> {
    let (_, rest) = table.split_once("against budget: ")?;
    let (title, frames) = rest.split_once(" frames")?.0.rsplit_once(", ")?;
    Some((title, frames.parse().ok()?))
}

/// A row has a name of 26 characters, the errors, their rate and the time.
fn sample(row: &str, frames: u64) -> Option<Sample> {
    let mut fields = row.get(26..)?.split_whitespace();
    let errors = fields.next()?.parse().ok()?;
    Some(Sample::of_rate(
        fields.nth(1)?.parse().ok()?,
        Rate::new(errors, frames),
    ))
}
