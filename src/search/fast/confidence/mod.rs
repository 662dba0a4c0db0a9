//! How sure an answer is: the paper's metric M1, on the successive-cancellation tree.
//!
//! With true LLRs, a path has the probability `exp(-cost - excess)`, where its *excess* is the sum
//! of `ln(1 + exp(-|LLR|))` over the bits of its leaves. If it is dropped with `f` frozen bits
//! ahead, the codewords that start with it have about `2^-f` of that. So a pass or a sweep can
//! *weigh* all that it did not see against its best codeword.
//!
//! [`gauge`] has the metric in lanes, and [`moments`] the scale of LLRs that the caller did not tell.

mod gauge;
mod moments;

pub(super) use gauge::{EXCESS_PER_BIT, Gauge, Gauges, exp2};
pub(super) use moments::{Moments, Sums};

use super::input::Step;
use crate::search::Confidence;
use crate::search::input::CERTAIN;

/// What a job asks of the estimate.
#[derive(Clone, Copy)]
pub(crate) struct Weighing {
    /// A search may stop once the odds of what it has not seen are below this.
    pub odds: f64,
    /// The LLR of a soft value of 1, if the channel is known.
    pub llr_scale: Option<f64>,
    /// Whether codewords that cannot beat the best count too. They cannot change the answer, but
    /// one of them may have been sent.
    pub counts_rivals: bool,
}

impl Weighing {
    /// The bits to add to a [prior](super::plan::Prior) on flats. Those are rough, so a search that only
    /// has to know when to stop errs on the safe side, by a factor of 64.
    #[inline(always)]
    pub(super) fn caution(&self) -> f32 {
        if self.counts_rivals { -3.0 } else { 3.0 }
    }

    /// The bits to take off the odds of what a sweep drops. The longer the code, the fewer of those paths
    /// end up ahead of the best, and only those matter to a search that has to know when to stop.
    #[inline(always)]
    pub(super) fn surplus(&self, length: usize) -> f32 {
        if self.counts_rivals {
            0.0
        } else {
            length.ilog2().saturating_sub(7) as f32
        }
    }
}

/// What is believed of one frame.
#[derive(Clone, Copy, Default)]
pub(super) struct Belief {
    /// `None` if the caller told the scale.
    moments: Option<Moments>,
    pub llr_scale: f64,
    /// The largest magnitude that its first pass could hold.
    range: f64,
    /// The cost of a codeword, and as multiples of its probability, those of the unseen codewords
    /// that may beat it and of the ones that do not.
    pub cost: f64,
    pub unseen: f64,
    pub rivals: f64,
}

impl Belief {
    /// After a first pass in these steps that found a word of this cost. The moments are for a frame
    /// whose scale was not told.
    #[inline(always)]
    pub fn new(weighing: &Weighing, moments: Option<Moments>, step: Step, cost: i32) -> Self {
        let cost = step.0 * f64::from(cost);
        let mut belief = Self {
            moments,
            llr_scale: weighing.llr_scale.unwrap_or(0.0),
            range: step.0 * f64::from(i16::MAX),
            cost,
            unseen: f64::INFINITY,
            rivals: 0.0,
        };
        belief.expect(cost);
        belief
    }

    /// Estimates the scale, unless it was told, as if the word that was sent had this cost.
    #[inline(always)]
    pub fn expect(&mut self, cost: f64) {
        if let Some(moments) = &self.moments {
            self.llr_scale = moments.llr_scale(cost);
        }
    }

    /// The same before a sweep. A wrong word can cost many times as much as the one that was sent,
    /// and would make the noise seem stronger. So no more than `share` of the magnitudes is expected.
    #[inline(always)]
    pub fn expect_at_most(&mut self, cost: f64, share: f64) {
        if let Some(moments) = &self.moments {
            self.expect(cost.min(share * moments.magnitudes));
        }
    }

    /// The cost that is worth this many nats, within reason.
    #[inline(always)]
    pub fn cost_of(&self, nats: f64) -> f64 {
        (nats / self.llr_scale).min(self.range)
    }

    /// Whether enough has been seen. Beside likely rivals, the rest matters less.
    #[inline(always)]
    pub fn is_sure(&self, weighing: &Weighing) -> bool {
        self.unseen < weighing.odds + self.rivals / 8.0 || self.rivals > 16.0
    }

    /// The confidence in a codeword of this cost.
    #[inline(always)]
    pub fn confidence(&self, cost: f64) -> Confidence {
        let confidence = Confidence {
            odds: if cost < CERTAIN / 2.0 {
                self.unseen + self.rivals
            } else {
                f64::INFINITY
            },
            llr_scale: self.llr_scale,
        };
        confidence.in_word_cheaper_by(self.cost - cost)
    }
}
