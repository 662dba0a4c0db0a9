//! One sweep of one frame: its bounds in integer steps, and what it has found.

use super::super::belief::Belief;
use super::super::job::Rules;
use super::super::sweep::Course;
use super::Frame;
use crate::code::word::Word;
use crate::search::step::Step;
use crate::search::weighing::Weighing;

pub(in super::super) struct Attempt {
    pub step: Step,
    /// The radius in those steps. It is at least 1, and falls as cheaper words are found.
    pub bound: i32,
    /// Survivors below this cost may be the best codeword.
    pub best_bound: i32,
    /// The survivor that is the best codeword, with its integer cost.
    pub best_path: Option<(usize, i32)>,
    /// The best cost before the sweep, and whether the sweep lowered it.
    pub cost_before: f64,
    pub has_improved: bool,
    /// The number of survivors that only their true costs ruled out.
    pub close_words: u32,
    pub course: Course,
}

impl Attempt {
    #[inline(always)]
    pub(super) fn new(frame: &Frame, step: Step) -> Self {
        let (bound, best_bound) = Self::bounds(frame, step);
        Self {
            step,
            // A radius above 0 holds the paths that cost nothing, even if it is too small to divide.
            bound: bound.max(1),
            best_bound: best_bound.max(1),
            best_path: None,
            cost_before: frame.best.cost(),
            has_improved: false,
            close_words: 0,
            course: Course::default(),
        }
    }

    /// The values of [`Self::bound`] and [`Self::best_bound`]. A weighed sweep must meet the best word
    /// itself, for the rest to be weighed against.
    #[inline(always)]
    fn bounds(frame: &Frame, step: Step) -> (i32, i32) {
        let bound = step.bound(frame.radius());
        match frame.is_weighed() {
            true => (bound, step.bound(frame.cost_to_beat()) + 1),
            false => (bound, bound),
        }
    }

    /// Takes in the codeword of a survivor whose integer cost is below [`Self::best_bound`].
    #[inline(always)]
    pub fn consider(
        &mut self,
        frame: &mut Frame,
        word: &Word,
        (path, steps): (usize, i32),
        rules: &Rules,
    ) {
        let is_known =
            (0..rules.plan.readout.limbs).all(|limb| word.0[limb] == frame.best.word.0[limb]);
        if !is_known {
            let soft = rules.source.frame(frame.number);
            let cost = frame.best.cost_of(word, soft, rules);
            debug_assert!(
                f64::from(steps) * self.step.0 <= cost.sum * (1.0 + 1e-12),
                "every proof rests on integer costs that are never above the true ones"
            );
            if !frame.best.offer(word, cost, soft, rules) {
                self.close_words += 1;
                return;
            }
            self.has_improved = true;
            (self.bound, self.best_bound) = Self::bounds(frame, self.step);
        }
        self.best_path = Some((path, steps));
    }

    /// Whether a weighed sweep has seen enough to stop. Where words may tie, it must have met them all.
    #[inline(always)]
    pub(super) fn is_sure(&self, belief: &Belief, weighing: &Weighing) -> bool {
        let misses_ties = belief.may_tie && self.course.floor < self.best_bound;
        self.best_path.is_some() && !misses_ties && belief.is_sure(weighing)
    }
}
