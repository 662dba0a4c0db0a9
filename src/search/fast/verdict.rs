//! One frame between its passes: its best codeword, whether that is proven, and if not, which
//! sweep comes next.

use super::Source;
use super::confidence::{Belief, Gauge, Odds};
use super::first_pass::Turns;
use super::input::{Layout, Signs, Step};
use super::sweep::{Course, Parts, Scope};
use crate::code::word::Word;
use crate::search::input::{CERTAIN, TrueCost};
use crate::search::{Confidence, Ending, Outcome};

/// The width of a first sweep, and how much wider each next one is.
const FIRST_WIDTH: u32 = 12;
const GROWTH: u32 = 4;

/// From this width on, a sweep takes so long that exact rounding pays.
const WIDE: u32 = 192;

/// A sweep that ends with this many words within rounding of the best calls for finer steps.
const TOO_CLOSE: u32 = 4;

/// What the search allows each frame.
#[derive(Clone, Copy)]
pub(super) struct Allowance {
    /// The most nodes.
    pub budget: u64,
    /// See [`Weighing::risk`](super::Weighing::risk).
    pub risk: f64,
    /// The nodes of one path.
    pub depth: u64,
    /// The most paths, in narrow lanes and in precise ones.
    pub max_widths: [u32; 2],
}

#[derive(Clone, Default)]
pub(super) struct Frame {
    /// Its number among the frames of the call.
    number: usize,
    /// The scale of its first pass, while it is rounded in vectors.
    pub first_scale: Option<f32>,
    pub signs: Signs,
    /// The best codeword so far, and its true cost on the mother code.
    pub word: Word,
    pub cost: TrueCost,
    /// Whether that is another than the word whose message is written.
    pub has_changed: bool,
    /// Codewords that cost this much or more are of no interest.
    pub reach: f64,
    /// What its first pass left open. Sweeps that find a better word update the leaves.
    pub turns: Turns<i32>,
    /// The steps of its latest pass or sweep, and in a sweep the radius in those.
    pub step: Step,
    pub bound: i32,
    /// What that sweep did.
    pub course: Course,
    /// The best cost before that sweep, and the words in it that only their true costs ruled out.
    cost_before: f64,
    close_words: u32,
    nodes: u64,
    peak_paths: u32,
    /// The width of the latest sweep, or 0 for none.
    pub width: u32,
    /// Whether that is the first, and whether it is the last that the budget pays for.
    is_first: bool,
    is_last: bool,
    /// Whether its sweeps need 32-bit lanes.
    pub is_precise: bool,
    /// Once the widest sweep has not been enough, the part to sweep next.
    pub parts: Option<Parts>,
    /// What its latest weighed pass or sweep found, and whether the next sweep is weighed.
    pub belief: Belief,
    pub is_weighed: bool,
    /// In such a sweep, the weight and the excess of its best word if that survives, and the weight
    /// of the other survivors.
    best_weight: Option<(f64, f64)>,
    met: f64,
}

impl Frame {
    /// Starts on a new frame. Its words are left to the first pass.
    #[inline(always)]
    pub fn begin(&mut self, number: usize, first_scale: Option<f32>, depth: u64) {
        (self.number, self.first_scale, self.nodes, self.peak_paths) =
            (number, first_scale, depth, 1);
        (self.has_changed, self.is_precise, self.width) = (false, false, 0);
        (self.reach, self.parts, self.is_weighed) = (f64::INFINITY, None, false);
    }

    #[inline(always)]
    pub fn radius(&self) -> f64 {
        self.cost.sum.min(self.reach)
    }

    #[inline(always)]
    pub fn cost_of(&self, word: &Word, layout: &Layout, source: Source) -> TrueCost {
        layout.cost(
            source.input,
            source.frame(self.number),
            self.first_scale.is_some(),
            &self.signs,
            word,
        )
    }

    /// Takes in a weighed first pass, once its word has its true cost, and says whether that is
    /// within the risk.
    #[inline(always)]
    pub fn is_likely(&mut self, risk: f64) -> bool {
        self.belief.cost = self.cost.sum;
        self.is_weighed = self.cost.sum < CERTAIN / 2.0;
        self.is_weighed && self.belief.odds.are_within(risk)
    }

    /// Whether the first pass leaves a turn inside the radius.
    #[inline(always)]
    pub fn has_open_turn(&self) -> bool {
        self.turns.open_leaves > 0
            && f64::from(self.turns.runner_up) < self.step.steps(self.radius())
    }

    /// Whether it does so in steps that rounded away most of what its word pays, as with one spike.
    #[inline(always)]
    pub fn is_blurred(&self, limbs: usize) -> bool {
        self.cost.corrected > 1
            && self.has_open_turn()
            && self.cost.corrected > 2 * self.signs.against(&self.word, limbs)
    }

    /// Sets the width of the next sweep, and says whether the budget pays for one that can do
    /// much more than the last.
    #[inline(always)]
    pub fn widen(&mut self, allowance: &Allowance) -> bool {
        let left = allowance.budget.saturating_sub(self.nodes);
        let (last, most) = (
            self.width,
            allowance.max_widths[usize::from(self.is_precise)],
        );
        let wanted = (last * GROWTH)
            .max(if self.is_weighed { 12 } else { FIRST_WIDTH })
            .min(most);
        // The last sweep gets all that is left, rather than have one just short of it go first.
        self.is_first = last == 0;
        self.is_last = left < u64::from(wanted) * 3 * allowance.depth;
        let wanted = if self.is_last || wanted * 2 > most {
            most
        } else {
            wanted
        };
        self.width = if left < u64::from(wanted) * allowance.depth {
            (left / allowance.depth) as u32
        } else {
            wanted
        };
        self.width == most || self.width > (last + last / 2).max(1)
    }

    /// The first scale of a frame that its next sweep rounds in vectors.
    #[inline(always)]
    pub fn quick_scale(&self) -> Option<f32> {
        self.first_scale
            .filter(|_| self.width < WIDE && !self.is_precise)
    }

    /// What the next sweep is to cover.
    #[inline(always)]
    pub fn begin_sweep(&mut self, window: i32, margin: i32) -> Scope {
        (self.bound, self.cost_before, self.close_words) =
            (self.step.bound(self.radius()), self.cost.sum, 0);
        // The best word's own path is inside the radius, unless rounding took nothing off its cost.
        let keeps_best = self.parts.is_none()
            && self.cost.sum < self.reach.min(CERTAIN / 2.0)
            && self.step.steps(self.cost.sum) < self.bound.into();
        let scope = Scope {
            bound: self.bound,
            ceiling: self.bound,
            width: self.width,
            least_width: self.width - if self.is_last { 0 } else { self.width / 2 },
            window: i32::MAX,
            last_window: if self.parts.is_none() {
                margin + 1
            } else {
                i32::MAX
            },
            open_leaves: if keeps_best {
                self.turns.open_leaves
            } else {
                i32::MAX
            },
            ..Scope::default()
        };
        if self.is_weighed {
            return self.weighed(scope);
        }
        match self.is_first && !self.is_last {
            true => Scope {
                window: window.max(1),
                widening: window,
                ..scope
            },
            false => scope,
        }
    }

    /// The same for a sweep that weighs what it drops. Its window is a ratio of probabilities, and
    /// widens from sweep to sweep.
    #[inline(always)]
    fn weighed(&mut self, scope: Scope) -> Scope {
        (self.best_weight, self.met) = (None, 0.0);
        let gauge = Gauge::new(self.belief.llr_scale * self.step.0);
        let bits = 4.0 + 2.0 * f64::from(self.width.ilog2());
        let window = if self.is_last {
            i32::MAX
        } else {
            ((bits / gauge.bits_per_step) as i32).max(1)
        };
        Scope {
            // The best word must survive, to be weighed like the others.
            bound: scope.bound + 1,
            ceiling: i16::MAX.into(),
            window,
            last_window: window.max(scope.last_window),
            open_leaves: i32::MAX,
            gauge,
            unit: f64::from(scope.bound) * gauge.bits_per_step + self.belief.excess,
            ..scope
        }
    }

    /// The cost up to which the next sweep must tell costs apart.
    #[inline(always)]
    pub fn extent(&self) -> f64 {
        if self.is_weighed {
            self.belief.extent(self.radius())
        } else {
            self.radius()
        }
    }

    /// Takes in the weight and the excess of a survivor, once that has been considered.
    #[inline(always)]
    pub fn meet(&mut self, (weight, excess): (f64, f64), is_best: bool) {
        let other = if is_best {
            self.best_weight
                .replace((weight, excess))
                .map_or(0.0, |(weight, _)| weight)
        } else {
            weight
        };
        self.met += other;
    }

    /// Takes in the weights of the paths that a sweep dropped.
    #[inline(always)]
    pub fn weigh(&mut self, dropped: Odds) {
        if let Some((weight, excess)) = self.best_weight {
            let odds = Odds {
                unseen: dropped.unseen / weight,
                beaten: (dropped.beaten + self.met) / weight,
            };
            self.belief.update(odds, self.cost.sum, excess);
        }
    }

    /// Takes in another codeword that survived the sweep, and says whether it is the best.
    #[inline(always)]
    pub fn consider(&mut self, word: &Word, cost: TrueCost) -> bool {
        let is_best = cost.sum < self.cost.sum;
        if is_best {
            (self.word, self.cost, self.has_changed) = (*word, cost, true);
            self.bound = self.step.bound(self.radius());
        } else {
            self.close_words += 1;
        }
        is_best
    }

    /// Takes in the latest sweep, and says how the search ends if it ends here.
    #[inline(always)]
    pub fn end_sweep(&mut self, allowance: &Allowance) -> Ending {
        let course = self.course;
        self.nodes += u64::from(course.nodes);
        self.peak_paths = self.peak_paths.max(course.peak_paths);
        let has_improved = self.cost.sum < self.cost_before;
        let is_open = match &mut self.parts {
            Some(parts) => parts.advance(),
            None => course.lossy_leaves > 0,
        };
        if !is_open || self.radius() <= 0.0 {
            return Ending::Proven;
        }
        if self.is_weighed
            && self.best_weight.is_some()
            && self.belief.odds.are_within(allowance.risk)
        {
            return Ending::Likely;
        }
        if has_improved {
            self.turns.open_leaves = if self.parts.is_some() {
                i32::MAX
            } else {
                course.lossy_leaves as i32
            };
        }
        if self.cost.sum < self.cost_before / 16.0 {
            // The steps were too coarse for so small a radius. In finer ones, a narrow sweep may do.
            (self.width, self.parts, self.first_scale) = (0, None, None);
        } else if self.close_words >= TOO_CLOSE
            && !self.is_precise
            && self.cost.sum > self.cost_before * 0.99
        {
            // Exact rounding is enough if they tie. If it has been tried, they need more bits.
            (self.is_precise, self.first_scale, self.parts) =
                (self.quick_scale().is_none(), None, None);
            self.width = self
                .width
                .min(allowance.max_widths[usize::from(self.is_precise)])
                / GROWTH;
        } else if self.width == allowance.max_widths[usize::from(self.is_precise)]
            && (has_improved || self.parts.is_none())
        {
            // Parts are cut for one radius.
            self.parts = Some(Parts::default());
        }
        // Weighing needs narrow lanes, and sees all of the tree at once.
        self.is_weighed &= !self.is_precise && self.parts.is_none() && self.width > 0;
        Ending::OutOfBudget
    }

    #[inline(always)]
    pub fn outcome(&self, ending: Ending) -> Outcome {
        Outcome {
            ending: match ending {
                Ending::Proven | Ending::Likely if self.cost.sum >= self.reach => {
                    Ending::NothingInReach
                }
                ending => ending,
            },
            nodes: self.nodes,
            peak_paths: self.peak_paths.into(),
            cost: self.cost,
            had_nan: false,
            confidence: Confidence::default(),
        }
    }
}
