//! The lowest weights of a code. A word's weight is its cost on a frame of all +1.

use crate::code::Code;
use crate::code::word::Word;
use crate::error::{Error, Result};
use crate::search::fast::{Fast, Parts, Setup, Source, Sphere};
use crate::search::input::Input;
use crate::search::lanes::InstructionSet;
use std::collections::BTreeMap;
use std::ops::ControlFlow;

/// The most weights that [`lowest_weights`] counts.
pub const MAX_WEIGHTS: usize = 256;

/// Sweeps of this width stay in the cache.
const WIDTH: usize = 4096;

/// The most effort, in default budgets.
const EFFORT: u64 = 20_000;

/// The codewords of one weight.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Weight {
    /// The number of ones in each, among the bits that are sent.
    pub weight: usize,
    /// The number of such words.
    pub count: u64,
    /// Whether all were counted. If not, there may be more, and weights may be missing before this one.
    pub complete: bool,
}

/// How far [`lowest_weights`] has come.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct WeightProgress {
    /// The weight being counted.
    pub weight: usize,
    /// Its words so far.
    pub count: u64,
    /// The share of the most effort that is spent, from 0 to 1.
    pub effort: f64,
}

/// The `count` lowest weights above 0, ascending, or all of them if the code has fewer. With frozen
/// values or an RNTI, these are the distances between codewords.
///
/// `count` is from 1 to [`MAX_WEIGHTS`]. The effort is limited to about a minute. `watch` is called
/// every few milliseconds, and may end the count sooner. Weights that are not complete by then are
/// those of the words that were met.
///
/// ```
/// use std::ops::ControlFlow;
///
/// let code = polarssd::Code::parse("rm:32:16")?;
/// let weights = polarssd::lowest_weights(&code, 1, |_| ControlFlow::Continue(()))?;
/// assert_eq!((weights[0].weight, weights[0].count, weights[0].complete), (8, 620, true));
/// # Ok::<(), polarssd::Error>(())
/// ```
pub fn lowest_weights(
    code: &Code,
    count: usize,
    mut watch: impl FnMut(&WeightProgress) -> ControlFlow<()>,
) -> Result<Vec<Weight>> {
    if !(1..=MAX_WEIGHTS).contains(&count) {
        return Err(Error::argument(format!(
            "the count of weights is {count}, but must be from 1 to {MAX_WEIGHTS}"
        )));
    }
    let mut counter = Counter::new(code);
    let mut weights = Vec::new();
    let step = if counter.is_even(code) { 2 } else { 1 };
    for weight in (step..=code.length()).step_by(step) {
        let found = counter.count(weight, &mut watch);
        if !found.complete {
            weights.extend(counter.sample(found));
            break;
        }
        weights.extend((found.count > 0).then_some(found));
        if weights.len() == count {
            break;
        }
    }
    weights.truncate(count);
    Ok(weights)
}

struct Counter {
    input: Input,
    search: Fast,
    ones: Vec<f32>,
    nodes: u64,
    is_stopped: bool,
}

impl Counter {
    fn new(code: &Code) -> Self {
        let input = Input::new(code.form());
        Self {
            search: Fast::new(
                code.form(),
                &input,
                &Setup::small(InstructionSet::chosen(), WIDTH),
            ),
            input,
            ones: vec![1.0; code.length()],
            nodes: 0,
            is_stopped: false,
        }
    }

    /// Whether all weights are even.
    fn is_even(&self, code: &Code) -> bool {
        let mut rows = code.form().free.iter().map(|bit| bit.source.transformed());
        rows.all(|row| {
            self.input
                .cost(&self.ones, &row)
                .corrected
                .is_multiple_of(2)
        })
    }

    /// Sweeps for the words up to a weight, and hands over each one's.
    fn sweep(&mut self, most: usize, parts: Option<&mut Parts>, mut meet: impl FnMut(usize)) {
        let sphere = Sphere {
            source: Source {
                input: &self.input,
                soft: &self.ones,
            },
            radius: most as f64 + 1.0,
            width: self.search.max_width(),
            is_precise: false,
            parts,
            meet: &mut |_: &Word, cost| meet(cost as usize),
        };
        self.nodes += u64::from(self.search.sweep(sphere).course.nodes);
    }

    fn count(
        &mut self,
        weight: usize,
        watch: &mut dyn FnMut(&WeightProgress) -> ControlFlow<()>,
    ) -> Weight {
        let (mut parts, mut count) = (Parts::default(), 0);
        loop {
            self.sweep(weight, Some(&mut parts), |met| {
                count += u64::from(met == weight)
            });
            let effort =
                (self.nodes as f64 / (EFFORT * self.search.default_budget()) as f64).min(1.0);
            self.is_stopped |= watch(&WeightProgress {
                weight,
                count,
                effort,
            })
            .is_break()
                || effort == 1.0;
            let complete = !parts.advance();
            if complete || self.is_stopped {
                return Weight {
                    weight,
                    count,
                    complete,
                };
            }
        }
    }

    /// What a list decoder finds of the weights from one whose count was cut short.
    fn sample(&mut self, cut: Weight) -> impl Iterator<Item = Weight> {
        let mut counts = BTreeMap::from([(cut.weight, 0)]);
        self.sweep(self.ones.len(), None, |weight| {
            *counts.entry(weight).or_default() += 1
        });
        let known = move |weight| if weight == cut.weight { cut.count } else { 0 };
        counts
            .into_iter()
            .map(move |(weight, count)| Weight {
                weight,
                count: known(weight).max(count),
                complete: false,
            })
            .filter(move |found| found.weight >= cut.weight && found.count > 0)
    }
}
