//! The list of Eb/N0 values: `3`, `2:0.5:6`, or several of these with commas between.

use std::str::FromStr;

use anyhow::{Context, Error, Result, bail, ensure};
use polarssd::simulation::{MAX_EBN0_DB, MAX_POINTS, TICKS_PER_DB};

/// Values in dB.
#[derive(Clone)]
pub struct Sweep(pub Vec<f64>);

impl FromStr for Sweep {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let mut values = Vec::new();
        for part in text.split(',') {
            let fields = part.split(':').map(ticks).collect::<Result<Vec<_>>>()?;
            let (start, step, stop) = match fields[..] {
                [value] => (value, 1, value),
                [start, step, stop] => (start, step, stop),
                _ => bail!("a range is START:STEP:STOP, as in 2:0.5:6"),
            };
            ensure!(
                step != 0 && (stop - start) * step >= 0,
                "the step of {part} does not lead to its end; a range is START:STEP:STOP"
            );
            let steps = (stop - start) / step;
            // `2:6:0.5` fails above; this is `0:6:0.5`, in the order of Python's ranges.
            ensure!(
                steps > 0 || start == stop,
                "the first step of {part} passes its end; a range is START:STEP:STOP"
            );
            ensure!(
                steps < (MAX_POINTS - values.len()) as i64,
                "there can be at most {MAX_POINTS} points"
            );
            values.extend((0..=steps).map(|index| (start + index * step) as f64 / TICKS_PER_DB));
        }
        Ok(Self(values))
    }
}

fn ticks(text: &str) -> Result<i64> {
    let db = text.trim().parse().ok();
    let db = db.filter(|db: &f64| db.abs() <= MAX_EBN0_DB);
    db.map(|db| (db * TICKS_PER_DB).round() as i64)
        .with_context(|| format!("{text:?} is no number from -{MAX_EBN0_DB} to {MAX_EBN0_DB}"))
}
