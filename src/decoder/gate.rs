//! The test that tells a frame from noise.
//!
//! If the signs of a frame are fair coins, the cost of any one word is `S = Σ Bᵢ·|yᵢ|` with fair
//! coins `Bᵢ`, and some codeword costs `c` or less with probability at most `2^K · P(S ≤ c)`.
//! A frame is accepted only if an upper bound on that is within the setting. So the setting
//! holds for any magnitudes, and needs no estimate of the noise.

use crate::search::exponential::exp_of_minus;
use crate::search::input::{CERTAIN, magnitude};
use crate::search::lanes::InstructionSet;
use std::f64::consts::{LN_2, TAU};

/// The sums that are kept side by side, so that the compiler makes vectors of them.
const LANES: usize = 16;
/// The steps that a cost is cut into when the words within it are counted.
const STEPS: usize = 2048;
/// The most tries at the best tilt. Any tilt gives a valid bound.
const TRIES: usize = 24;
/// More than the error that single precision puts into one symbol's term of a logarithm.
const TERM_ERROR: f64 = 2e-5;

/// The share of the setting that is used. The bound is tight enough that, without this, half of
/// all measured rates would come out above the setting by chance.
const HEADROOM: f64 = 0.8;

/// The costs that matter for one frame.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Thresholds {
    /// Up to here, the Chernoff bound accepts.
    safe: f64,
    /// The saddle-point estimate of the true threshold. Above it, all is rejected.
    pub reach: f64,
}

pub(super) struct Gate {
    /// The logarithm of the largest `P(S ≤ c)` to accept.
    log_tail: f64,
    /// A first tilt, for magnitudes around 1.
    log_tilt: f64,
    vectors: InstructionSet,
    counts: [Vec<f64>; 2],
}

impl Gate {
    pub fn new(
        probability: f64,
        length: usize,
        message_length: usize,
        vectors: InstructionSet,
    ) -> Self {
        let log_tail = probability.ln() + HEADROOM.ln() - message_length as f64 * LN_2;
        let rate = (-log_tail / (length as f64 * LN_2)).min(0.95);
        Self {
            log_tail,
            log_tilt: (3.0 * (rate / (1.0 - rate)).sqrt()).ln(),
            vectors,
            counts: [vec![0.0; STEPS + 1], vec![0.0; STEPS + 1]],
        }
    }

    /// The thresholds of a frame. They are worked out only until `known`, the cost of some
    /// codeword, is safe.
    pub fn thresholds(&self, soft: &[f32], known: f64) -> Thresholds {
        self.vectors.vectorised(
            #[inline(always)]
            || self.find_thresholds(soft, known),
        )
    }

    pub fn accepts(&mut self, soft: &[f32], thresholds: Thresholds, cost: f64) -> bool {
        cost <= thresholds.safe
            || cost <= thresholds.reach
                && self.words_within(soft, cost).ln() - soft.len() as f64 * LN_2 <= self.log_tail
    }

    /// At least the number of binary words that cost `cost` or less. Magnitudes are rounded
    /// down to whole steps, which only adds to it.
    fn words_within(&mut self, soft: &[f32], cost: f64) -> f64 {
        let step = (cost * (1.0 + 1e-9) / STEPS as f64).max(f64::MIN_POSITIVE);
        let [counts, next] = &mut self.counts;
        counts.fill(0.0);
        counts[0] = 1.0;
        for &value in soft {
            let steps = (magnitude(value) / step) as usize;
            if steps <= STEPS {
                next[..steps].copy_from_slice(&counts[..steps]);
                for ((sum, kept), flipped) in
                    next[steps..].iter_mut().zip(&counts[steps..]).zip(&*counts)
                {
                    *sum = kept + flipped;
                }
                std::mem::swap(counts, next);
            }
        }
        counts.iter().sum()
    }

    /// For any tilt θ, `ln P(S ≤ c) ≤ θc + ln E[exp(-θS)]`. Newton's method looks for the θ that
    /// allows the largest `c`.
    #[inline(always)]
    fn find_thresholds(&self, soft: &[f32], known: f64) -> Thresholds {
        let mut found = Thresholds {
            safe: -1.0,
            reach: -1.0,
        };
        let mut log_tilt = self.log_tilt - typical_log(soft);
        let (mut low, mut high, mut stride) = (f64::NEG_INFINITY, f64::INFINITY, 1.0);
        for _ in 0..TRIES {
            let root = (log_tilt.clamp(-160.0, 160.0) / 2.0).exp() as f32;
            let tilted = Tilted::of(soft, root);
            let tilt = f64::from(root) * f64::from(root);
            let room = self.log_tail - tilted.log_mean - TERM_ERROR * soft.len() as f64;
            found.safe = found.safe.max(room / tilt);
            found.reach = found.safe;
            if known <= found.safe {
                break;
            }
            let change = (room - tilted.mean) / -tilted.variance.max(1e-9);
            if change.abs() < 0.03 {
                // The bound is this many times the true tail.
                let excess = (TAU * tilted.variance).sqrt() + 2.0;
                found.reach += excess.ln() / tilt;
                break;
            }
            *if change > 0.0 { &mut low } else { &mut high } = log_tilt;
            log_tilt += change.clamp(-stride, stride);
            stride *= 2.0;
            if log_tilt <= low || log_tilt >= high {
                log_tilt = low.midpoint(high);
            }
        }
        // The bound takes an infinity as such, so it says nothing of a word that contradicts one.
        Thresholds {
            safe: found.safe.min(CERTAIN / 2.0),
            reach: found.reach.min(CERTAIN / 2.0),
        }
    }
}

/// Roughly the mean logarithm of the magnitudes that are neither zero nor infinite.
#[inline(always)]
fn typical_log(soft: &[f32]) -> f64 {
    let (mut sum, mut count) = (0, 0);
    for value in soft {
        let bits = value.abs().to_bits();
        let counted = u32::from(bits.wrapping_sub(1) < f32::MAX.to_bits());
        sum += (bits >> 16) * counted;
        count += counted;
    }
    (f64::from(sum) / f64::from(count.max(1)) / 128.0 - 127.0) * LN_2
}

/// The distribution of `θS` when each word is weighted by `exp(-θS)`.
struct Tilted {
    /// `ln E[exp(-θS)]`, without the weights.
    log_mean: f64,
    mean: f64,
    variance: f64,
}

impl Tilted {
    /// For θ = `root`², which single precision need not hold.
    #[inline(always)]
    fn of(soft: &[f32], root: f32) -> Self {
        let mut total = Self {
            log_mean: 0.0,
            mean: 0.0,
            variance: 0.0,
        };
        // Each factor is at least ½, so a product of this many cannot underflow.
        for part in soft.chunks(32 * LANES) {
            let mut sums = [[1.0; LANES], [0.0; LANES], [0.0; LANES]];
            let (rows, rest) = part.as_chunks::<LANES>();
            for row in rows {
                Self::add(row, root, &mut sums);
            }
            if !rest.is_empty() {
                let mut row = [0.0; LANES];
                row[..rest.len()].copy_from_slice(rest);
                Self::add(&row, root, &mut sums);
            }
            total.log_mean += sums[0].into_iter().map(f64::from).product::<f64>().ln();
            total.mean += f64::from(sums[1].iter().sum::<f32>());
            total.variance += f64::from(sums[2].iter().sum::<f32>());
        }
        total
    }

    #[inline(always)]
    fn add(row: &[f32; LANES], root: f32, [product, mean, variance]: &mut [[f32; LANES]; 3]) {
        for lane in 0..LANES {
            // `max` turns NaN into an erasure. Lowering a magnitude keeps the bound valid.
            #[allow(clippy::manual_clamp)]
            let x = (row[lane].abs() * root * root).max(0.0).min(40.0);
            let weight = exp_of_minus(x);
            let share = weight / (1.0 + weight);
            product[lane] *= 0.5 + 0.5 * weight;
            mean[lane] += x * share;
            variance[lane] += x * x * share * (1.0 - share);
        }
    }
}
