//! How much a code is like a polar code, which decides between the two trees, and between a proof and
//! a risk.
//!
//! These rules come of timing both choices on some fifty codes. No answer that is proven depends on them.

use super::checks::Checks;
use super::priors::rate;
use crate::code::affine::AffineForm;

/// With a higher misfit than this, a code may be slower to sweep than to put in order at every SNR.
const MOST_MISFIT: f64 = 0.55;

/// With no more message bits than this, a sweep holds all codewords at little cost.
const FEW_BITS: usize = 8;

/// Where misfit times rate reaches this, a node on the second tree is as good a bet as one on the first.
const EVEN: f64 = 0.22;

/// The first tree is quicker if all frozen bits are zeros, as in Reed-Muller codes.
const EVEN_WITH_ZEROS: f64 = 0.33;

/// Any code has a few frames that are far easier on the second tree.
const LEAST_PROMISE: f64 = 0.02;

/// With this many frozen zeros, and no more dynamic bits, a reach ends most paths of a sweep early.
const MANY_ZEROS: usize = 24;

/// A code of up to so many bits and checks is put in order sooner than one frame is swept alone. Frames that
/// share a sweep are about a tenth quicker still, but a frame's search must not depend on the others.
const SMALL_LENGTH: usize = 100;
const SMALL_CHECKS: usize = 24;

/// Each halving of the risk must be matched by this many checks for weighing to save more than it costs: in a
/// first pass, and in the sweeps after it.
const CHECKS_PER_BIT: [f64; 2] = [3.0, 9.6];

/// At lower odds than these, a first pass is worth weighing only if the sweeps are.
const SMALL_ODDS: f64 = 5e-4;

/// In sweeps, a dynamic check counts this many times more, since a proof must follow wrong paths until it comes.
const DYNAMIC_WEIGHT: usize = 7;

/// There the checks of a code that is shorter than this count for less in proportion.
const SHORT: f64 = 128.0;

#[derive(Clone, Copy)]
pub(in super::super) struct Likeness {
    /// Whether sweeps are of no use, as in random codes and most LDPC codes.
    pub is_unstructured: bool,
    /// The share of a sweep's nodes that are worth staking on the second tree first. It is at most 1.
    pub promise: f64,
    /// Whether sweeps show sooner than the second tree that no word is within a reach.
    pub rejects_early: bool,
    /// Whether the second tree has a proof sooner than a first sweep. That takes full promise too.
    pub is_small: bool,
    /// At odds as low as these, it saves no time to weigh a first pass, and to weigh the search after it.
    pub least_odds: [f64; 2],
}

impl Likeness {
    /// `parameters` are the Bhattacharyya parameters of the source bits.
    pub(super) fn new(form: &AffineForm, checks: &Checks, parameters: &[f64]) -> Self {
        let mut sorted: Vec<f64> = parameters.iter().copied().filter(|&it| it > 0.0).collect();
        sorted.sort_by(f64::total_cmp);
        let (free, frozen) = (
            form.free.len(),
            sorted.len().saturating_sub(form.free.len()),
        );
        // The misfit is how much worse the free bits are than the best source bits, for each that could
        // have changed places. It is 0 for a polar code, below 0.5 for BCH codes, and above 0.6 for random ones.
        let own: f64 = form.free.iter().map(|bit| parameters[bit.position]).sum();
        let misfit = (own - sorted.iter().take(free).sum::<f64>()) / free.min(frozen).max(1) as f64;
        // A long CRC on a short message misfits too, but the zeros before it still make sweeps short.
        let dynamic = checks.ending_at.iter().flatten().count();
        let redundancy = form.sent.len().min(form.mother_length).saturating_sub(free);
        let advantage = misfit * rate(form) / if dynamic > 0 { EVEN } else { EVEN_WITH_ZEROS };
        // Few message bits leave few paths to follow, however many the checks.
        let load = redundancy.min(4 * free) + DYNAMIC_WEIGHT * dynamic.min(redundancy / 2);
        let share = (form.sent.len() as f64 / SHORT).min(1.0);
        Self {
            rejects_early: redundancy.saturating_sub(dynamic) >= dynamic.max(MANY_ZEROS),
            is_small: advantage >= 1.0
                && form.sent.len() <= SMALL_LENGTH
                && redundancy <= SMALL_CHECKS,
            least_odds: [
                libm::exp2(-(redundancy as f64) / CHECKS_PER_BIT[0]).max(SMALL_ODDS),
                libm::exp2(-(load as f64) * share / CHECKS_PER_BIT[1]),
            ],
            is_unstructured: misfit > MOST_MISFIT
                && 3 * dynamic > 2 * redundancy
                && free > FEW_BITS,
            promise: (advantage * advantage * advantage).clamp(LEAST_PROMISE, 1.0),
        }
    }
}
