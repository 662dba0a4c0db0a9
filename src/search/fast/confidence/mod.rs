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

/// How far beyond the radius a weighed sweep looks, in nats. What lies further is left out.
const HORIZON: f64 = 16.0;

/// What a job asks of the estimate.
#[derive(Clone, Copy)]
pub(crate) struct Weighing {
    /// A search may stop once the chance of a likelier codeword than its best is below this.
    pub risk: f64,
    /// The LLR of a soft value of 1, if the channel is known.
    pub llr_scale: Option<f64>,
    /// Whether proven frames need their probability too.
    pub weighs_all: bool,
}

/// The probabilities of the other codewords, as multiples of that of the best.
#[derive(Clone, Copy, Default)]
pub(super) struct Odds {
    /// Those under dropped paths inside the radius. One of them may be likelier than the best.
    pub unseen: f64,
    /// Those that were met, or lie outside the radius.
    pub beaten: f64,
}

impl Odds {
    pub const UNKNOWN: Self = Self {
        unseen: f64::INFINITY,
        beaten: 0.0,
    };

    #[inline(always)]
    pub fn are_within(self, risk: f64) -> bool {
        self.unseen * (1.0 - risk) < risk * (1.0 + self.beaten.min(1.0))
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
    pub odds: Odds,
    /// The cost and the excess, in bits, of the codeword that the odds are against.
    pub cost: f64,
    pub excess: f64,
}

impl Belief {
    /// For a first pass in these steps that found a word of this cost. The moments are for a
    /// frame whose scale was not told.
    #[inline(always)]
    pub fn new(weighing: &Weighing, moments: Option<Moments>, step: Step, cost: i32) -> Self {
        let mut belief = Self {
            moments,
            llr_scale: weighing.llr_scale.unwrap_or(0.0),
            range: step.0 * f64::from(i16::MAX),
            odds: Odds::UNKNOWN,
            cost: step.0 * f64::from(cost),
            excess: 0.0,
        };
        belief.expect(belief.cost);
        belief
    }

    /// Estimates the scale, unless it was told, as if the word that was sent had this cost.
    #[inline(always)]
    pub fn expect(&mut self, cost: f64) {
        if let Some(moments) = &self.moments {
            self.llr_scale = moments.llr_scale(cost);
        }
    }

    /// The cost up to which a sweep with this radius must tell costs apart.
    #[inline(always)]
    pub fn extent(&self, radius: f64) -> f64 {
        (radius + HORIZON / self.llr_scale)
            .min(self.range)
            .max(1.25 * radius)
    }

    /// Takes in the odds that a sweep found against a codeword of this cost and excess.
    #[inline(always)]
    pub fn update(&mut self, odds: Odds, cost: f64, excess: f64) {
        let used = self.llr_scale;
        self.expect(cost);
        // A better word gives a better scale, and log odds grow about in step with that.
        let power = self.llr_scale / used;
        let rescaled = |odds: f64| {
            if power.is_normal() && power != 1.0 {
                odds.powf(power)
            } else {
                odds
            }
        };
        self.odds = Odds {
            unseen: rescaled(odds.unseen),
            beaten: rescaled(odds.beaten),
        };
        (self.cost, self.excess) = (cost, excess);
    }

    /// The confidence in a codeword of this cost.
    #[inline(always)]
    pub fn confidence(&self, cost: f64) -> Confidence {
        let confidence = Confidence {
            odds: if cost < CERTAIN / 2.0 {
                self.odds.unseen + self.odds.beaten
            } else {
                f64::INFINITY
            },
            llr_scale: self.llr_scale,
        };
        confidence.in_word_cheaper_by(self.cost - cost)
    }
}
