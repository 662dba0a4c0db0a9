//! The sweeps of a frame that may stop at a risk. Their window is a ratio of probabilities, and
//! both it and their width grow only by as much as the odds call for.
//!
//! The constants here decide how soon a search ends, and not how it weighs what it leaves.

use super::super::belief::Belief;
use super::super::gauge::Gauge;
use super::super::sweep::Scope;
use crate::search::weighing::{USUAL_ODDS, Weighing};

/// The width of a first sweep, and of one for soft output. Each path of that adds about 3% to the time, and
/// with fewer than these, product codes lose clearly more blocks.
const FIRST_WIDTH: u32 = 8;
const SOFT_WIDTH: u32 = 13;

/// The first window in bits, at the usual odds. It is wider where rivals count.
const FIRST_WINDOW: f64 = 9.0;
const WINDOW_FOR_RIVALS: f64 = 4.0;

/// Rivals are met one by one up to this many nats beyond the best.
const SLACK: f64 = 9.0;

/// The steps of a sweep span at least this many nats. A [`Gauge`] cannot tell finer ones apart.
const LEAST_EXTENT: f64 = 256.0;

/// With higher odds than these, a better word may well be unseen.
const ASTRAY: f64 = 0.1;

/// The next sweep of such a frame.
#[derive(Clone, Copy)]
pub(super) struct Odds {
    pub width: u32,
    /// Whether the sweep only has to confirm a likely word.
    pub is_confirming: bool,
    /// How much dearer than the best a codeword may be and still be met.
    pub slack: f64,
    window_bits: f32,
}

impl Odds {
    #[inline(always)]
    pub fn first(belief: &Belief, weighing: &Weighing) -> Self {
        let more_bits = if weighing.counts_rivals {
            WINDOW_FOR_RIVALS
        } else if weighing.odds < USUAL_ODDS {
            libm::log2(USUAL_ODDS / weighing.odds) / 2.0
        } else {
            0.0
        };
        Self::new(
            weighing.soft_share.map_or(FIRST_WIDTH, |_| SOFT_WIDTH),
            (FIRST_WINDOW + more_bits) as f32,
            belief,
            weighing,
        )
    }

    #[inline(always)]
    fn new(width: u32, window_bits: f32, belief: &Belief, weighing: &Weighing) -> Self {
        Self {
            width,
            is_confirming: belief.unseen <= ASTRAY,
            slack: if weighing.counts_rivals {
                belief.cost_of(SLACK)
            } else {
                0.0
            },
            window_bits,
        }
    }

    /// Moves on from a sweep of this width that held this many paths. The next is at least a quarter wider.
    #[inline(always)]
    pub fn advance(&mut self, belief: &Belief, weighing: &Weighing, width: u32, peak_paths: u32) {
        let shortfall = belief.shortfall(weighing);
        let more_bits = match belief.unseen > ASTRAY {
            true => 6.0,
            false => (libm::log2(shortfall) + 1.0).clamp(2.0, 4.0) as f32,
        };
        // Four times the paths leave about a tenth of the odds.
        let growth = (1.6 * shortfall.sqrt()).min(4.0);
        let width = ((f64::from(peak_paths) * growth) as u32).max(width + width.div_ceil(4));
        *self = Self::new(width, self.window_bits + more_bits, belief, weighing);
    }

    /// The least cost that the steps of a weighed sweep must span.
    #[inline(always)]
    pub fn least_extent(belief: &Belief) -> f64 {
        belief.cost_of(LEAST_EXTENT)
    }

    /// Turns the scope of a sweep for a proof into that of a weighed one.
    #[inline(always)]
    pub fn shape(&self, scope: &mut Scope, llr_per_step: f64, is_last: bool, weighing: &Weighing) {
        scope.gauge = Gauge::new(llr_per_step);
        // The best word must survive, for the rest to be weighed against.
        scope.bound += 1;
        if !is_last {
            scope.window = ((self.window_bits / scope.gauge.bits_per_step) as i32).max(1);
        }
        scope.last_window = match weighing.counts_rivals {
            true => i32::MAX,
            false => scope.window.min(scope.last_window),
        };
    }
}
