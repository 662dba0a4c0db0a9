//! The sweeps of a frame that may stop at a risk. Their window is a ratio of probabilities, and
//! both it and their width grow only by as much as the odds call for.

use super::super::confidence::{Gauge, Weighing};
use super::super::sweep::Scope;
use super::Frame;
use crate::search::input::CERTAIN;

const FIRST_WIDTH: u32 = 8;

/// The first window in bits, at the odds that it suits. It is wider where rivals count.
const FIRST_WINDOW: f64 = 9.0;
const USUAL_ODDS: f64 = 1e-4;
const WINDOW_FOR_RIVALS: f64 = 4.0;

/// Rivals are met one by one up to this many nats beyond the best.
const SLACK: f64 = 9.0;

/// The steps of a sweep reach at least this many nats. A [`Gauge`] cannot tell finer ones apart.
const LEAST_EXTENT: f64 = 256.0;

/// What a sweep drops is only estimated, so low odds tend to be too low, and high ones too high. This
/// share of their logarithm, counted from these odds, is taken back. Both are fitted to twenty codes.
const DOUBT: f64 = 0.3;
const TRUSTED_ODDS: f64 = 0.05;

impl Frame {
    /// Takes in a weighed first pass, once its word has its cost, and says whether that has seen
    /// enough to stop without a proof.
    #[inline(always)]
    pub fn is_sure(&mut self, weighing: &Weighing) -> bool {
        self.belief.cost = self.cost.sum;
        self.is_weighed = self.cost.sum < CERTAIN / 2.0;
        self.is_weighed
            && (self.turns.open_leaves > 0 || weighing.counts_rivals)
            && self.belief.is_sure(weighing)
    }

    /// Whether a better word may well be unseen.
    #[inline(always)]
    pub(super) fn is_astray(&self) -> bool {
        self.belief.unseen > 0.1
    }

    /// Sets the scale, the window and the slack of the next sweep.
    #[inline(always)]
    pub fn weigh_next(&mut self, weighing: &Weighing, cost_share: f64) {
        self.belief.expect_at_most(self.cost.sum, cost_share);
        if self.width > 0 {
            let short = libm::log2(self.belief.unseen / weighing.odds);
            self.window_bits += if self.is_astray() {
                6.0
            } else {
                (short + 1.0).clamp(2.0, 4.0) as f32
            };
        } else if weighing.counts_rivals {
            self.window_bits = (FIRST_WINDOW + WINDOW_FOR_RIVALS) as f32;
        } else if weighing.odds < USUAL_ODDS {
            self.window_bits = (FIRST_WINDOW + libm::log2(USUAL_ODDS / weighing.odds) / 2.0) as f32;
        } else {
            self.window_bits = FIRST_WINDOW as f32;
        }
        if weighing.counts_rivals {
            self.slack = self.belief.cost_of(SLACK);
        }
    }

    /// The cost up to which the next sweep must tell costs apart.
    #[inline(always)]
    pub fn extent(&self) -> f64 {
        match self.is_weighed {
            true => self.radius().max(self.belief.cost_of(LEAST_EXTENT)),
            false => self.radius(),
        }
    }

    /// Four times the paths leave about a tenth of the odds.
    #[inline(always)]
    pub(super) fn weighed_width(&self, weighing: &Weighing) -> u32 {
        if self.width == 0 {
            return FIRST_WIDTH;
        }
        let growth = (1.6 * (self.belief.unseen / weighing.odds).sqrt()).min(4.0);
        ((f64::from(self.course.peak_paths) * growth) as u32).max(self.width + self.width / 4)
    }

    #[inline(always)]
    pub(super) fn weighed_scope(&self, scope: Scope, weighing: &Weighing) -> Scope {
        let gauge = Gauge::new(self.belief.llr_scale * self.step.0);
        let window = match self.is_last {
            true => i32::MAX,
            false => ((self.window_bits / gauge.bits_per_step) as i32).max(1),
        };
        Scope {
            // The best word must survive, for the rest to be weighed against.
            bound: scope.bound + 1,
            window,
            last_window: if weighing.counts_rivals {
                i32::MAX
            } else {
                window.min(scope.last_window)
            },
            open_leaves: i32::MAX,
            gauge,
            ..scope
        }
    }

    /// Takes in the odds of what a sweep dropped inside the best word's radius, and outside it.
    #[inline(always)]
    pub fn weigh(&mut self, [inside, outside]: [f32; 2], weighing: &Weighing) {
        let [inside, outside] = [f64::from(inside), f64::from(outside)];
        self.belief.cost = self.cost.sum;
        (self.belief.unseen, self.belief.rivals) = if weighing.counts_rivals {
            let weight = libm::pow((inside + outside).clamp(1e-12, 1e12) / TRUSTED_ODDS, -DOUBT);
            (inside * weight, outside * weight)
        } else {
            (inside, 0.0)
        };
        self.belief.expect(self.cost.sum);
    }

    /// After that, takes in one of its survivors as a rival.
    #[inline(always)]
    pub fn meet(&mut self, path: usize, cost: i32) {
        if let Some((best, least)) = self.best_path
            && path != best
        {
            let gap = f64::from((cost - least).max(0)) * self.step.0;
            self.belief.rivals += libm::exp(-gap * self.belief.llr_scale);
        }
    }
}
