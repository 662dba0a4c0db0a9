//! The searches for the codeword of least cost.
//!
//! All of them work on the linear mother code in natural order. [`input`] takes the order, the
//! rate matching and the coset out of a frame first.

pub(crate) mod exponential;
pub(crate) mod fast;
pub(crate) mod input;
pub(crate) mod interrupt;
pub(crate) mod lanes;
mod linear_map;
mod ordered;
pub(crate) mod paper;
mod step;
pub(crate) mod weighing;

use input::TrueCost;

/// Which tree is searched, and with which radius. All find a codeword of the same cost.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Search {
    /// The successive-cancellation tree, with the cost as radius. Made for real use.
    #[default]
    Fast,
    /// The paper's tree, with the cost as radius.
    Bounded,
    /// The paper's six steps, with the squared distance as radius.
    Stack,
}

/// Which path is extended next. It changes the effort, never the cost of a proven answer.
///
/// Each symbol `s = ±1` of a path adds a term, with `z = amplitude · y / noise variance`.
/// [`Search::Fast`] compares only paths of equal length. There M1, M2 and M3 all rank by cost
/// and M0 ties, so it does the same under all four.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Metric {
    /// 1: the longest path first, and of two children the bit 0.
    M0,
    /// `zs - log(2 cosh z)`: the optimum metric.
    M1,
    /// `ys - |y|`: M1 at high SNR. It needs no knowledge of the channel.
    #[default]
    M2,
    /// `zs - z²/2 - log 2`: M1 at low SNR.
    M3,
}

/// How far a search may go.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Limits {
    /// The most nodes to visit.
    pub nodes: u64,
    /// The highest cost of interest, on the bits as sent.
    pub cost: f64,
}

/// Why a search ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ending {
    /// No codeword costs less than the one found.
    Proven,
    /// One that does is less likely than the risk allows.
    Likely,
    /// No codeword is within the cost limit.
    NothingInReach,
    /// The budget ran out first, or the search was interrupted.
    OutOfBudget,
}

impl Ending {
    /// This ending, for a search with this reach whose best word has this cost.
    #[inline(always)]
    fn within(self, reach: f64, cost: f64) -> Self {
        match self {
            Self::Proven | Self::Likely if cost >= reach => Self::NothingInReach,
            ending => ending,
        }
    }
}

/// What a search did.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Outcome {
    pub ending: Ending,
    pub nodes: u64,
    /// The most paths held at once.
    pub peak_paths: u64,
    /// The cost of the best codeword, on the bits as sent.
    pub cost: TrueCost,
    pub had_nan: bool,
    /// This is set only by a search that counts rivals.
    pub confidence: Confidence,
}

impl Outcome {
    /// The outcome of a search that held one path, but for the cost.
    #[inline(always)]
    fn of_one_path(ending: Ending, nodes: u64) -> Self {
        Self {
            ending,
            nodes,
            peak_paths: 1,
            cost: TrueCost::default(),
            had_nan: false,
            confidence: Confidence::default(),
        }
    }
}

/// How sure a search is of its codeword.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Confidence {
    /// The probability of all other codewords, as a multiple of its own.
    pub odds: f64,
    /// The part of those odds that belongs to words that the search met.
    pub met: f64,
    /// The share of the channel's probability that lies in the patterns which the search has not covered.
    /// Only the second tree knows it, and the first leaves it at 1.
    pub tail: f64,
    /// The LLR of a soft value of 1.
    pub llr_scale: f64,
}

impl Confidence {
    /// The confidence in a word that could not be weighed, in a frame with this scale.
    fn none(llr_scale: f64) -> Self {
        Self {
            odds: f64::INFINITY,
            met: 0.0,
            tail: 1.0,
            llr_scale,
        }
    }

    /// The confidence in another codeword, which costs this much less.
    #[inline]
    pub fn in_word_cheaper_by(self, gain: f64) -> Self {
        if gain == 0.0 {
            return self;
        }
        // The new word was among the others, so they have no less than its share.
        let share = (gain * self.llr_scale).exp();
        Self {
            odds: (1.0 + (self.odds - share).max(0.0)) / share,
            met: 0.0,
            ..self
        }
    }

    #[inline]
    pub fn error_probability(self) -> f64 {
        // Odds that are infinite, or were twice, give NaN. `min` makes that 1.
        (self.odds / (1.0 + self.odds)).min(1.0)
    }
}
