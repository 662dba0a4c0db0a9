//! A frame's best codeword, and the radius that it sets.

use super::super::Source;
use super::super::input::Layout;
use super::Frame;
use crate::code::word::Word;
use crate::search::input::{Input, TrueCost};

impl Frame {
    #[inline(always)]
    pub fn radius(&self) -> f64 {
        self.cost.sum.min(self.reach) + self.slack
    }

    /// Puts the radius in the steps of a sweep.
    #[inline(always)]
    pub(super) fn set_bounds(&mut self) {
        self.bound = self.step.bound(self.radius());
        self.best_bound = match self.is_weighed {
            true => self.step.bound(self.cost.sum.min(self.reach)) + 1,
            false => self.bound,
        };
    }

    #[inline(always)]
    fn cost_of(&self, word: &Word, layout: &Layout, source: Source) -> TrueCost {
        let soft = source.frame(self.number);
        layout.cost(
            source.input,
            soft,
            self.first_scale.is_some(),
            &self.signs,
            word,
        )
    }

    /// Gives the first pass's word its cost. If a sweep must follow anyway, bounds will do for that,
    /// and spare reading the floats.
    #[inline(always)]
    pub fn price_first(&mut self, layout: &Layout, source: Source, may_bound: bool) {
        let (cost, is_open) = (self.turns.cost, self.turns.runner_up < self.turns.cost);
        if may_bound && is_open && self.first_scale.is_some() && cost < i16::MAX.into() {
            let (against, unsigned) = self.signs.count(&self.word, source.input);
            if unsigned <= against {
                // A little more than rounding took off, so that the word's own path stays inside.
                let lost = f64::from((against + unsigned) * layout.loss) + 0.01;
                self.least_cost = Some(f64::from(cost) * self.step.0);
                self.cost = TrueCost {
                    sum: (f64::from(cost) + lost) * self.step.0,
                    corrected: 0,
                };
                return;
            }
        }
        (self.cost, self.least_cost) = (self.cost_of(&self.word, layout, source), None);
    }

    /// Replaces such bounds by the true cost.
    #[inline(always)]
    pub fn price_exactly(&mut self, layout: &Layout, source: Source) {
        if self.least_cost.take().is_some() {
            self.cost = self.cost_of(&self.word, layout, source);
            self.cost_before = self.cost.sum;
        }
    }

    /// Whether the first pass leaves a turn open in steps that rounded away most of what its word
    /// pays, as with one spike.
    #[inline(always)]
    pub fn is_blurred(&self, input: &Input) -> bool {
        self.cost.corrected > 1
            && self.has_open_turn()
            && self.cost.corrected > 2 * self.signs.count(&self.word, input).0
    }

    /// Takes in another codeword that survived a sweep, and says whether it is the best.
    #[inline(always)]
    pub fn consider(&mut self, word: &Word, layout: &Layout, source: Source) -> bool {
        let cost = self.cost_of(word, layout, source);
        if self.least_cost.is_some_and(|least| cost.sum >= least) {
            self.price_exactly(layout, source);
        }
        let is_best = cost.sum < self.cost.sum;
        if is_best {
            (self.word, self.cost, self.least_cost) = (*word, cost, None);
            self.has_changed = true;
            self.set_bounds();
        } else {
            self.close_words += 1;
        }
        is_best
    }
}
