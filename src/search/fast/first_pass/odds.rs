//! Weighing the turns that a first pass did not take against its codeword.

use super::super::gauge::EXCESS_PER_BIT;
use super::super::plan::Plan;
use crate::search::exponential::rough_exp2;
use crate::search::weighing::Weighing;

/// What a first pass found of `COUNT` frames. For each leaf, the slices have a row that starts with
/// their values.
pub(super) struct Trail<'a, const COUNT: usize> {
    pub turns: &'a [i16],
    /// The cost of the pass after the leaf.
    pub paid: &'a [i16],
    pub excesses: &'a [i16],
    pub row_length: usize,
    pub costs: [i16; COUNT],
    pub bits_per_step: [f32; COUNT],
}

impl<const COUNT: usize> Trail<'_, COUNT> {
    /// The odds of each frame's turns. Those that cost `margin` more than its word are rivals.
    #[inline(always)]
    pub fn odds(&self, plan: &Plan, margin: i32, weighing: &Weighing) -> [f32; COUNT] {
        let within = if weighing.counts_rivals {
            i32::MAX
        } else {
            margin
        };
        // A turn is known better than what a sweep drops, so half the offset is enough.
        let flat_offset = plan.model.flat_offset(weighing.counts_rivals) / 2.0;
        let (mut odds, mut ahead) = ([0.0; COUNT], [0; COUNT]);
        for (index, leaf) in plan.leaves.iter().enumerate().rev() {
            // A leaf without free bits has no turn, whatever cost stands for that.
            let within = if leaf.free_bits() > 0 {
                within
            } else {
                i32::MIN
            };
            let turns = &self.turns[index * self.row_length..][..COUNT];
            let paid = &self.paid[index * self.row_length..][..COUNT];
            let excesses = &self.excesses[index * self.row_length..][..COUNT];
            for frame in 0..COUNT {
                let gap = i32::from(turns[frame]) - i32::from(self.costs[frame]);
                let bits = |high: i16, low: i16| {
                    (i32::from(high) - i32::from(low)) as f32 * self.bits_per_step[frame]
                };
                let coins = ahead[frame] as f32 / EXCESS_PER_BIT as f32
                    + bits(self.costs[frame], paid[frame]);
                let prospect = plan.model.prospect(coins, leaf.prior.flats + flat_offset);
                let odd = rough_exp2(prospect - bits(turns[frame], paid[frame]));
                odds[frame] += if gap < within { odd } else { 0.0 };
                ahead[frame] += i32::from(excesses[frame]);
            }
        }
        for (odds, &cost) in odds.iter_mut().zip(&self.costs) {
            // A cost that has saturated says nothing of how far the word trails its turns.
            *odds = if cost < i16::MAX {
                *odds
            } else {
                f32::INFINITY
            };
        }
        odds
    }
}
