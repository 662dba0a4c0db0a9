//! One frame between its passes: whether its best codeword is proven or likely, and if not, which
//! sweep comes next.
//!
//! [`best`] keeps that codeword and the radius, [`schedule`] sets each sweep's width and window, and
//! [`weighed`] does so for a frame that may stop at a risk.

mod best;
mod schedule;
mod weighed;

use super::confidence::{Belief, Weighing};
use super::first_pass::Turns;
use super::input::{Signs, Step};
use super::sweep::{Course, Parts};
use crate::code::word::Word;
use crate::search::input::TrueCost;
use crate::search::{Confidence, Ending, Outcome};

/// What the search allows each frame.
#[derive(Clone, Copy)]
pub(super) struct Allowance {
    /// The most nodes.
    pub budget: u64,
    pub weighing: Option<Weighing>,
    /// See [`Plan::cost_share`](super::plan::Plan::cost_share).
    pub cost_share: f64,
    /// The nodes of one path.
    pub depth: u64,
    /// The most paths, in narrow lanes and in precise ones.
    pub max_widths: [u32; 2],
}

#[derive(Clone, Default)]
pub(super) struct Frame {
    /// Its number among the frames of the call.
    pub number: usize,
    /// The scale of its first pass, while it is rounded in vectors.
    pub first_scale: Option<f32>,
    /// What its first pass left open. Sweeps that find a better word update the leaves.
    pub turns: Turns<i32>,
    nodes: u64,
    peak_paths: u32,

    /// The true cost of its best codeword so far, on the mother code.
    pub cost: TrueCost,
    /// While that is only an upper bound, a lower one.
    least_cost: Option<f64>,
    /// Whether the best is another than the word whose message is written.
    pub has_changed: bool,
    /// Codewords that cost this much or more are of no interest.
    pub reach: f64,
    /// How much dearer than the best a codeword may be and still count, as a rival.
    slack: f64,

    /// The steps of its latest pass or sweep, and in a sweep the radius in those.
    pub step: Step,
    pub bound: i32,
    /// Survivors below this cost may be the best codeword. The path that is, with its cost.
    pub best_bound: i32,
    pub best_path: Option<(usize, i32)>,
    /// What that sweep did.
    pub course: Course,
    /// The best cost before that sweep, and the words in it that only their true costs ruled out.
    cost_before: f64,
    close_words: u32,
    /// The width of the latest sweep, or 0 for none.
    pub width: u32,
    /// Whether that is the first, and whether it is the last that the budget pays for.
    is_first: bool,
    is_last: bool,
    /// Whether its sweeps need 32-bit lanes.
    pub is_precise: bool,

    /// Whether its sweeps are weighed, their window in bits, and what the latest found.
    pub is_weighed: bool,
    window_bits: f32,
    pub belief: Belief,

    pub word: Word,
    pub signs: Signs,
    /// Once the widest sweep has not been enough, the part to sweep next.
    pub parts: Option<Parts>,
}

impl Frame {
    /// Starts on a new frame. Its words are left to the first pass.
    #[inline(always)]
    pub fn begin(&mut self, number: usize, first_scale: Option<f32>, depth: u64) {
        (self.number, self.first_scale) = (number, first_scale);
        (self.nodes, self.peak_paths) = (depth, 1);
        (self.has_changed, self.is_precise, self.width) = (false, false, 0);
        (self.reach, self.slack) = (f64::INFINITY, 0.0);
        (self.parts, self.is_weighed) = (None, false);
    }

    /// Whether the first pass leaves a turn inside the radius.
    #[inline(always)]
    pub fn has_open_turn(&self) -> bool {
        self.slack > 0.0
            || self.turns.open_leaves > 0
                && self.step.is_inside(self.turns.runner_up, self.radius())
    }

    /// Takes in the latest sweep, and says how the search ends if it ends here.
    #[inline(always)]
    pub fn end_sweep(&mut self, allowance: &Allowance) -> Ending {
        self.nodes += u64::from(self.course.nodes);
        self.peak_paths = self.peak_paths.max(self.course.peak_paths);
        let is_open = match &mut self.parts {
            Some(parts) => parts.advance(),
            None => self.course.lossy_leaves > 0,
        };
        if !is_open || self.radius() <= 0.0 {
            return Ending::Proven;
        }
        if let Some(weighing) = &allowance.weighing
            && self.is_weighed
        {
            if self.best_path.is_some() && self.belief.is_sure(weighing) {
                return Ending::Likely;
            }
            if self.width < allowance.max_widths[0] {
                self.weigh_next(weighing, allowance.cost_share);
                return Ending::OutOfBudget;
            }
            // Weighing needs all of the tree in one sweep.
            (self.is_weighed, self.slack, self.turns.open_leaves) = (false, 0.0, i32::MAX);
        }
        self.adapt(allowance);
        Ending::OutOfBudget
    }

    #[inline(always)]
    pub fn outcome(&self, ending: Ending) -> Outcome {
        Outcome {
            ending: match ending {
                Ending::Proven | Ending::Likely if self.cost.sum >= self.reach => {
                    Ending::NothingInReach
                }
                ending => ending,
            },
            nodes: self.nodes,
            peak_paths: self.peak_paths.into(),
            cost: self.cost,
            had_nan: false,
            confidence: Confidence::default(),
        }
    }
}
