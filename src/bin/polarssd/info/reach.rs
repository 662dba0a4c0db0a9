//! From which Eb/N0 the default budget is enough for a code, measured on a few seeded frames.

use std::ops::{ControlFlow, Range};

use anyhow::Result;
use polarssd::simulation::{Point, simulate};
use polarssd::{Code, Decoder};

/// The budget is enough at an Eb/N0 if at most `MOST_UNFINISHED` of `FRAMES` frames use it up.
/// Only such frames are slow, so a trial that ends at the next of them is quick.
const FRAMES: u64 = 48;
const MOST_UNFINISHED: u64 = 2;

/// A trial looks at its count after every so many frames.
const FEW: u64 = 4;

/// The trials go up in whole dB, by at most this many.
const MOST_STEPS: i32 = 8;

const RISK: f64 = 1e-4;

/// Each field is an Eb/N0 in dB, or `None` if no trial succeeded.
pub struct Reach {
    /// Where a good code of this rate begins to work, and the trials start.
    pub works: i32,
    /// Where nearly all frames are proven.
    pub proven: Option<i32>,
    /// Where nearly all frames are proven or likely at [`RISK`].
    pub likely: Option<i32>,
}

impl Reach {
    pub fn measure(code: &Code) -> Result<Self> {
        let works = working_point(code);
        let end = works + MOST_STEPS + 1;
        let mut decoder = [Decoder::new(code)];
        let proven = first_success(&mut decoder, works..end)?;
        // A risk ends every search that a proof would, so only the points below are open.
        decoder[0].set_risk(RISK)?;
        let below = works..proven.unwrap_or(end);
        Ok(Self {
            works,
            proven,
            likely: first_success(&mut decoder, below)?.or(proven),
        })
    }

    /// The lines of the table. They warn only if proofs begin later than the code does.
    pub fn lines(&self) -> Vec<String> {
        let from = |point: Option<i32>| match point {
            Some(db) => format!("for nearly all frames from an Eb/N0 of about {db} dB"),
            None => format!("for too few frames, even at {} dB", self.works + MOST_STEPS),
        };
        if self.proven == Some(self.works) {
            let db = self.works;
            return vec![format!(
                "proofs  for nearly all frames at an Eb/N0 of {db} dB, where this rate begins to work"
            )];
        }
        let advice = match self.likely {
            Some(db) if self.likely != self.proven => {
                format!("With --risk {RISK:e}, nearly all end in time from about {db} dB.")
            }
            _ => format!("With --risk {RISK:e}, too, they need a larger --budget."),
        };
        vec![
            format!("proofs  {}", from(self.proven)),
            format!(
                "warning At {} dB, frames often use up the budget, and get the best word found, unproven.",
                self.works
            ),
            format!("        {advice}"),
        ]
    }
}

/// Half a dB above the channel whose cutoff rate is the code's rate, to the nearest dB.
fn working_point(code: &Code) -> i32 {
    // No channel has a cutoff rate of 1.
    let rate = (code.message_length() as f64 / code.length() as f64).min(0.95);
    let ebn0 = -((1.0 - rate).exp2() - 1.0).ln() / rate;
    (10.0 * ebn0.log10() + 0.5).round() as i32
}

/// The first of these points at which the budget is enough.
fn first_success(decoder: &mut [Decoder; 1], points: Range<i32>) -> Result<Option<i32>> {
    for db in points {
        if budget_is_enough(decoder, db)? {
            return Ok(Some(db));
        }
    }
    Ok(None)
}

fn budget_is_enough(decoder: &mut [Decoder; 1], db: i32) -> Result<bool> {
    let mut unfinished = 0;
    for first_frame in (0..FRAMES).step_by(FEW as usize) {
        let point = Point {
            first_frame,
            ..Point::new(db.into(), FEW)
        };
        let outcome = simulate(decoder, &point, |_| ControlFlow::Continue(()))?;
        unfinished += outcome.counts.out_of_budget;
        if unfinished > MOST_UNFINISHED {
            return Ok(false);
        }
    }
    Ok(true)
}
