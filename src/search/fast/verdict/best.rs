//! A frame's best codeword so far, and its cost on the mother code.

use super::super::first_pass::Pass;
use super::super::input::Signs;
use super::super::job::Rules;
use crate::code::word::Word;
use crate::search::input::TrueCost;

/// What is known of a word's cost.
#[derive(Clone, Copy)]
enum Price {
    True(TrueCost),
    /// These bounds come from the integer cost, and spare reading the floats.
    Between {
        least: f64,
        most: f64,
    },
}

impl Default for Price {
    fn default() -> Self {
        Self::True(TrueCost::default())
    }
}

#[derive(Clone, Default)]
pub(in super::super) struct Best {
    pub word: Word,
    /// The signs of the frame, which tell where any word can have a cost.
    pub signs: Signs,
    /// Whether all values of the frame are known to be finite.
    pub is_finite: bool,
    /// Whether the word is another than that of the first pass, whose message is written.
    pub has_changed: bool,
    price: Price,
}

impl Best {
    /// Prices the word of a first pass, which is in place with the signs. If `may_bound` and a sweep
    /// must follow anyway, bounds will do.
    #[inline(always)]
    pub fn begin(&mut self, pass: &Pass, may_bound: bool, soft: &[f32], rules: &Rules) {
        (self.is_finite, self.has_changed) = (pass.scale.is_some(), false);
        let cost = pass.turns.cost;
        if may_bound && self.is_finite && pass.turns.runner_up < cost && cost < i16::MAX.into() {
            let (against, unsigned) = self.signs.count(&self.word, rules.source.input);
            if unsigned <= against {
                // This is a little more than rounding took off, so that the word's own path stays inside.
                let lost = f64::from((against + unsigned) * rules.layout.loss) + 0.01;
                let (least, most) = (f64::from(cost), f64::from(cost) + lost);
                self.price = Price::Between {
                    least: least * pass.step.0,
                    most: most * pass.step.0,
                };
                return;
            }
        }
        self.price = Price::True(self.cost_of(&self.word, soft, rules));
    }

    /// The word's cost, or an upper bound on it.
    #[inline(always)]
    pub fn cost(&self) -> f64 {
        match self.price {
            Price::True(cost) => cost.sum,
            Price::Between { most, .. } => most,
        }
    }

    /// The word's true cost, which replaces any bounds.
    #[inline(always)]
    pub fn true_cost(&mut self, soft: &[f32], rules: &Rules) -> TrueCost {
        let cost = match self.price {
            Price::True(cost) => return cost,
            Price::Between { .. } => self.cost_of(&self.word, soft, rules),
        };
        self.price = Price::True(cost);
        cost
    }

    /// The true cost of any word for this frame.
    #[inline(always)]
    pub fn cost_of(&self, word: &Word, soft: &[f32], rules: &Rules) -> TrueCost {
        rules
            .layout
            .cost(rules.source.input, soft, self.is_finite, &self.signs, word)
    }

    /// Whether the integer LLRs have lost the signs of most positions at which the word pays.
    #[inline(always)]
    pub fn is_blurred(&self, rules: &Rules) -> bool {
        matches!(self.price, Price::True(cost)
            if cost.corrected > 1 && cost.corrected > 2 * self.signs.count(&self.word, rules.source.input).0)
    }

    /// Keeps another codeword of this true cost if it is cheaper, and says whether it is.
    #[inline(always)]
    pub fn offer(&mut self, word: &Word, cost: TrueCost, soft: &[f32], rules: &Rules) -> bool {
        let is_cheaper = match self.price {
            Price::Between { least, .. } if cost.sum < least => true,
            _ => cost.sum < self.true_cost(soft, rules).sum,
        };
        if is_cheaper {
            (self.word, self.price, self.has_changed) = (*word, Price::True(cost), true);
        }
        is_cheaper
    }
}
