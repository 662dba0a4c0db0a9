//! The odds against a frame's best word: of the rivals that were met, and of all that is unseen.
//!
//! With true LLRs, a pattern weighs `exp(-cost)`, and all patterns together `Π(1 + exp(-|LLR|))`. If each
//! check is a fair coin, the codewords have `2^-checks` of that. The [forecast](super::forecast) tells
//! which share of it, the *tail*, lies beyond a walk's limit.
//!
//! Checks are no fair coins for words near each other in a code with light words. There the best word
//! can fit far better than chance and still be only a neighbour of the word sent. So a search must
//! also make the tail small by itself: see [`Model::disguise`](crate::search::weighing::Model::disguise).

use super::frame::Frame;
use super::rivals::SLACK;
use crate::search::Confidence;
use crate::search::exponential::{MOST_NATS, exp_of_minus};
use crate::search::input::{CERTAIN, Input};
use crate::search::weighing::{BESIDE_RIVALS, Moments, Weighing};
use std::f64::consts::LN_2;

/// Sums are kept this many side by side, so that the compiler makes vectors of them.
const LANES: usize = 8;

/// A magnitude of this many times the median says nothing of the noise.
const SPIKE: f64 = 16.0;

/// Where rivals count, the most that disguised words may add to the odds. The estimate leaves them out.
const MOST_DISGUISED: f64 = 1e-4;

pub(super) struct Odds {
    pub weighing: Weighing,
    /// `None` if the caller told the scale.
    moments: Option<Moments>,
    pub llr_scale: f64,
    /// The logarithm of the weight of all codewords, if the checks are coins.
    log_weight: f64,
    /// The cost of the best word, and that weight as a multiple of its own.
    cost: f64,
    chance: f64,
    disguise: f64,
    /// This is [`Model::per_rival`](crate::search::weighing::Model::per_rival) for soft output, and otherwise 0.
    per_rival: f64,
    /// The share of the weight that no complete walk has covered.
    pub tail: f64,
    /// The odds of the rivals that were met.
    pub met: f64,
}

impl Odds {
    #[inline(always)]
    pub fn new(frame: &Frame, input: &Input, weighing: Weighing, cost: f64) -> Self {
        let mut odds = Self {
            weighing,
            moments: weighing.llr_scale.is_none().then(
                #[inline(always)]
                || moments(frame, input),
            ),
            llr_scale: f64::NAN,
            log_weight: 0.0,
            cost: f64::NAN,
            chance: 0.0,
            disguise: frame.plan.disguise,
            per_rival: weighing
                .soft_share
                .map_or(0.0, |_| frame.plan.model.per_rival.into()),
            tail: 1.0,
            met: 0.0,
        };
        odds.set_best(frame, cost);
        odds
    }

    /// Takes in the cost of the best word.
    #[inline(always)]
    pub fn set_best(&mut self, frame: &Frame, cost: f64) {
        if cost == self.cost {
            return;
        }
        let estimate = self.moments.map(|it| it.llr_scale(cost, &frame.plan.model));
        let llr_scale = estimate.or(self.weighing.llr_scale).unwrap_or_default();
        if llr_scale != self.llr_scale {
            self.log_weight = log_weight(frame, llr_scale) - frame.basis.checks as f64 * LN_2;
        }
        (self.cost, self.llr_scale) = (cost, llr_scale);
        self.chance = match cost < CERTAIN / 2.0 {
            true => libm::exp((llr_scale * cost + self.log_weight).min(600.0)),
            false => f64::INFINITY,
        };
    }

    /// How much dearer than the best a word may be and still count.
    #[inline(always)]
    pub fn slack(&self, frame: &Frame) -> f64 {
        if !self.weighing.counts_rivals {
            return 0.0;
        }
        // No word costs more than all magnitudes, however small the scale.
        let finite = frame
            .reception
            .magnitudes()
            .iter()
            .filter(|&&size| size < CERTAIN / 2.0);
        (SLACK / self.llr_scale).min(finite.sum())
    }

    /// The odds of the unseen words, for a tail of 1.
    #[inline(always)]
    fn unseen_per_tail(&self) -> f64 {
        self.chance + self.per_rival * self.met
    }

    /// The largest tail at which the search may stop.
    #[inline(always)]
    pub fn allowed_tail(&self) -> f64 {
        let allowed = self.weighing.allowed_unseen(self.met);
        match self.weighing.counts_rivals {
            true => (allowed / self.unseen_per_tail())
                .min((MOST_DISGUISED + self.met * BESIDE_RIVALS) / self.disguise),
            false => allowed / (self.chance + self.disguise),
        }
    }

    #[inline(always)]
    pub fn confidence(&self) -> Confidence {
        Confidence {
            odds: self.met
                + if self.chance.is_finite() {
                    self.unseen_per_tail() * self.tail
                } else {
                    self.chance
                },
            met: self.met,
            tail: self.tail,
            llr_scale: self.llr_scale,
        }
    }
}

/// The moments of the current frame, without its erasures, spikes and certain bits.
#[inline(always)]
fn moments(frame: &Frame, input: &Input) -> Moments {
    let (magnitudes, length) = (&frame.reception.magnitudes, frame.basis.length());
    let magnitude = |column: &u8| magnitudes[usize::from(*column)];
    let ranked = &frame.ranking.columns[..length];
    let ranked = &ranked[ranked.partition_point(|it| magnitude(it) == 0.0)..];
    let ranked = &ranked[..ranked
        .iter()
        .rposition(|it| magnitude(it) < CERTAIN / 2.0)
        .map_or(0, |last| last + 1)];
    let most = SPIKE * ranked.get(ranked.len() / 2).map_or(0.0, magnitude);
    let [mut counts, mut sums, mut squares] = [[0.0; LANES]; 3];
    for sizes in magnitudes[..length.next_multiple_of(LANES)]
        .as_chunks::<LANES>()
        .0
    {
        for lane in 0..LANES {
            let size = if sizes[lane] < most { sizes[lane] } else { 0.0 };
            counts[lane] += if size > 0.0 { 1.0 } else { 0.0 };
            sums[lane] += size;
            squares[lane] += size * size;
        }
    }
    Moments::new(
        input,
        counts.iter().sum(),
        sums.iter().sum(),
        squares.iter().sum(),
    )
}

/// The logarithm of the weight of all patterns of the current frame.
#[inline(always)]
fn log_weight(frame: &Frame, llr_scale: f64) -> f64 {
    let (length, mut products) = (frame.basis.length(), [1.0f32; LANES]);
    let padded = length.next_multiple_of(LANES);
    for sizes in frame.reception.magnitudes[..padded].as_chunks::<LANES>().0 {
        for (product, size) in products.iter_mut().zip(sizes) {
            *product *= 1.0 + exp_of_minus(((size * llr_scale) as f32).min(MOST_NATS));
        }
    }
    // Each erasure that fills the last lanes has doubled the product.
    libm::log(products.into_iter().map(f64::from).product()) - (padded - length) as f64 * LN_2
}
