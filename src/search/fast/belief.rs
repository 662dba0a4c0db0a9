//! What is believed of one frame: the scale of its LLRs, and the odds against its best codeword.
//!
//! All odds are multiples of that word's probability. [`Model`] says how they are estimated.

use crate::search::Confidence;
use crate::search::exponential::{MOST_NATS, exp_of_minus};
use crate::search::input::CERTAIN;
use crate::search::step::Step;
use crate::search::weighing::{Model, Moments, Weighing};

/// Beside rivals with these odds, the word is wrong almost for certain, whatever is unseen.
const HOPELESS: f64 = 16.0;

#[derive(Clone, Copy, Default)]
pub(super) struct Belief {
    /// The moments are `None` if the caller told the scale.
    moments: Option<Moments>,
    pub llr_scale: f64,
    /// The largest magnitude that the frame's first pass could hold.
    range: f64,
    /// The cost of the codeword that the odds are held against.
    pub cost: f64,
    /// The estimated odds of the unseen codewords that may beat it.
    pub unseen: f64,
    /// The odds of its rivals, whether they were met or are estimated.
    pub rivals: f64,
    /// The part of [`Self::rivals`] that belongs to words that were met.
    pub met: f64,
    /// See [`Confidence::tail`].
    tail: f64,
    /// Whether words may tie with the best. They count in full, so they must be met.
    pub may_tie: bool,
}

impl Belief {
    /// The belief after a first pass in these steps that found a word of this integer cost.
    #[inline(always)]
    pub fn new(
        weighing: &Weighing,
        moments: Option<Moments>,
        step: Step,
        cost: i32,
        model: &Model,
    ) -> Self {
        let mut belief = Self {
            moments,
            llr_scale: weighing.llr_scale.unwrap_or(0.0),
            range: step.0 * f64::from(i16::MAX),
            cost: step.0 * f64::from(cost),
            unseen: f64::INFINITY,
            rivals: 0.0,
            met: 0.0,
            tail: 1.0,
            may_tie: false,
        };
        belief.expect(belief.cost, model);
        belief
    }

    /// The belief of a search that ended with this confidence in a word of this cost.
    pub fn settled(confidence: Confidence, cost: f64) -> Self {
        Self {
            llr_scale: confidence.llr_scale,
            cost,
            rivals: confidence.odds,
            met: confidence.met,
            tail: confidence.tail,
            ..Self::default()
        }
    }

    #[inline(always)]
    pub fn with_ties(self, may_tie: bool) -> Self {
        Self { may_tie, ..self }
    }

    /// Starts afresh after a sweep whose best word has this cost. The odds are those of what the sweep
    /// dropped inside that word's radius, and outside it.
    #[inline(always)]
    pub fn weigh(&mut self, cost: f64, dropped: [f32; 2], weighing: &Weighing, model: &Model) {
        let [inside, outside] = dropped.map(f64::from);
        (self.cost, self.met) = (cost, 0.0);
        (self.unseen, self.rivals) = match weighing.counts_rivals {
            // Soft output goes on until little is left to estimate.
            true if weighing.soft_share.is_some() => (inside, outside),
            true => {
                let factor = model.temper(inside + outside);
                (inside * factor, outside * factor)
            }
            false => (inside, 0.0),
        };
        self.expect(cost, model);
    }

    /// Takes in a rival that survived that sweep, and costs this much more than the best word.
    /// Returns its odds.
    #[inline(always)]
    pub fn meet(&mut self, gap: f64) -> f64 {
        let odds = f64::from(exp_of_minus(
            ((gap.max(0.0) * self.llr_scale) as f32).min(MOST_NATS),
        ));
        self.rivals += odds;
        self.met += odds;
        odds
    }

    /// Estimates the scale, unless it was told, as if the word that was sent had this cost.
    #[inline(always)]
    pub fn expect(&mut self, cost: f64, model: &Model) {
        if let Some(moments) = &self.moments {
            self.llr_scale = moments.llr_scale(cost, model);
        }
    }

    /// Does the same before a sweep, with the [`Moments::expected_cost`].
    #[inline(always)]
    pub fn expect_at_most(&mut self, cost: f64, share: f64, model: &Model) {
        if let Some(moments) = &self.moments {
            self.expect(moments.expected_cost(cost, share), model);
        }
    }

    /// The cost that is worth this many nats, within the range of the first pass.
    #[inline(always)]
    pub fn cost_of(&self, nats: f64) -> f64 {
        (nats / self.llr_scale).min(self.range)
    }

    /// Whether enough has been seen to stop without a proof.
    #[inline(always)]
    pub fn is_sure(&self, weighing: &Weighing) -> bool {
        let (unseen, rivals) = self.balance(weighing);
        unseen < weighing.allowed_unseen(rivals) || rivals > HOPELESS
    }

    /// The odds that more sweeps would lessen, and those that they would not. Soft output can use only
    /// the rivals that were met.
    #[inline(always)]
    fn balance(&self, weighing: &Weighing) -> (f64, f64) {
        match weighing.soft_share {
            Some(_) => (self.unseen + self.rivals - self.met, self.met),
            None => (self.unseen, self.rivals),
        }
    }

    /// How many times too high the unseen odds are.
    #[inline(always)]
    pub fn shortfall(&self, weighing: &Weighing) -> f64 {
        match weighing.soft_share {
            _ if self.may_tie => f64::INFINITY,
            Some(_) => self.balance(weighing).0 / weighing.allowed_unseen(self.met),
            None => self.unseen / weighing.odds,
        }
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
            met: self.met,
            tail: self.tail,
            llr_scale: self.llr_scale,
        };
        confidence.in_word_cheaper_by(self.cost - cost)
    }
}
