//! Weighing the turns that a first pass did not take against its codeword.

use super::super::confidence::{Belief, EXCESS_PER_BIT, Gauge, Odds, exp2};
use super::super::plan::Plan;

/// What a first pass found of one frame. The slices have a value every `stride` places for each leaf.
pub(super) struct Trail<'a> {
    pub turns: &'a [i16],
    pub excesses: &'a [i16],
    pub stride: usize,
    pub cost: i32,
}

impl Trail<'_> {
    /// Sets the odds and the excess. Turns that cost `margin` more than the word are outside the radius.
    #[inline(always)]
    pub fn weigh(&self, plan: &Plan, gauge: Gauge, margin: i32, belief: &mut Belief) {
        let (mut odds, mut ahead) = ([0.0; 2], 0);
        for (index, leaf) in plan.leaves.iter().enumerate().rev() {
            let gap = i32::from(self.turns[index * self.stride]) - self.cost;
            let exponent = f64::from(ahead + leaf.more_turns) / f64::from(EXCESS_PER_BIT);
            let odd = exp2(exponent - f64::from(gap) * gauge.bits_per_step);
            let inside = if gap < margin { odd } else { 0.0 };
            odds = [odds[0] + inside, odds[1] + (odd - inside)];
            ahead += i32::from(self.excesses[index * self.stride]);
        }
        // A cost that has saturated says nothing of how far the word trails its turns.
        if self.cost < i16::MAX.into() {
            belief.odds = Odds {
                unseen: odds[0],
                beaten: odds[1],
            };
        }
        belief.excess = f64::from(ahead) / f64::from(EXCESS_PER_BIT);
    }
}
