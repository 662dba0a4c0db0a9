//! What a decoder tells about its work.

use crate::search::input::CERTAIN;
use crate::search::{Ending, Outcome};

/// What is known about one decoded frame.
///
/// A frame that is not proven, likely or rejected ran out of budget.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(C)]
pub struct FrameInfo {
    /// The tree nodes visited.
    pub nodes: u64,
    /// The sum of |soft| where the codeword disagrees with the hard decision. It is infinite if
    /// the codeword contradicts a certain bit.
    pub cost: f64,
    /// Any of [`Self::PROVEN_ML`], [`Self::LIKELY_ML`], [`Self::REJECTED`] and [`Self::HAD_NAN`].
    pub flags: u32,
    /// The number of those positions. Erasures are not among them.
    pub corrected: u32,
    reserved: [u64; 2],
}

impl FrameInfo {
    /// No codeword has a lower cost.
    pub const PROVEN_ML: u32 = 1;
    /// The frame failed the false-alarm test. Its message is written all the same.
    pub const REJECTED: u32 = 2;
    /// The frame held a NaN, which was taken as an erasure.
    pub const HAD_NAN: u32 = 4;
    /// The search stopped without a proof, at the [risk](crate::Decoder::set_risk).
    pub const LIKELY_ML: u32 = 8;

    #[inline]
    pub(super) fn new(outcome: &Outcome, rejected: bool) -> Self {
        Self {
            nodes: outcome.nodes,
            cost: if outcome.cost.sum < CERTAIN {
                outcome.cost.sum
            } else {
                f64::INFINITY
            },
            flags: (Self::PROVEN_ML * u32::from(outcome.ending == Ending::Proven))
                | (Self::LIKELY_ML * u32::from(outcome.ending == Ending::Likely))
                | (Self::REJECTED * u32::from(rejected))
                | (Self::HAD_NAN * u32::from(outcome.had_nan)),
            corrected: outcome.cost.corrected,
            reserved: [0; 2],
        }
    }

    /// Whether [`Self::PROVEN_ML`] is set.
    pub fn is_proven(&self) -> bool {
        self.flags & Self::PROVEN_ML != 0
    }

    /// Whether [`Self::LIKELY_ML`] is set.
    pub fn is_likely(&self) -> bool {
        self.flags & Self::LIKELY_ML != 0
    }

    /// Whether [`Self::REJECTED`] is set.
    pub fn is_rejected(&self) -> bool {
        self.flags & Self::REJECTED != 0
    }

    /// Whether [`Self::HAD_NAN`] is set.
    pub fn had_nan(&self) -> bool {
        self.flags & Self::HAD_NAN != 0
    }
}

/// Totals since a decoder was made, or since its statistics were reset.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stats {
    /// The frames decoded.
    pub frames: u64,
    /// Those proven to be the most likely.
    pub proven: u64,
    /// Those whose search the budget ended, whether or not they were then rejected.
    pub out_of_budget: u64,
    /// Those that failed the false-alarm test.
    pub rejected: u64,
    /// The tree nodes visited.
    pub nodes: u64,
    /// The most nodes in one frame.
    pub max_nodes: u64,
    /// The most paths held at once.
    pub peak_stack: u64,
    /// The frames whose search stopped at the risk.
    pub likely: u64,
}

impl Stats {
    /// Counts `frames` frames that all went alike.
    #[inline]
    pub(super) fn add(&mut self, frames: u64, outcome: &Outcome, rejected: bool) {
        self.frames += frames;
        self.proven += frames * u64::from(outcome.ending == Ending::Proven);
        self.likely += frames * u64::from(outcome.ending == Ending::Likely);
        self.out_of_budget += frames * u64::from(outcome.ending == Ending::OutOfBudget);
        self.rejected += frames * u64::from(rejected);
        self.nodes += frames * outcome.nodes;
        self.max_nodes = self.max_nodes.max(outcome.nodes);
        self.peak_stack = self.peak_stack.max(outcome.peak_paths);
    }
}
