//! The true cost of a word, read from the caller's floats at the few positions that can add to it.

use super::Layout;
use crate::code::word::{LIMBS, Word};
use crate::search::input::{Input, TrueCost};
use std::hint::select_unpredictable;

/// The positions whose integer LLRs are positive, and those whose are negative.
#[derive(Clone, Default)]
pub(in super::super) struct Signs {
    pub zeros: Word,
    pub ones: Word,
}

impl Signs {
    /// Of the positions that are received, the number at which a word goes against the sign, and
    /// the number that have none.
    #[inline(always)]
    pub fn count(&self, word: &Word, input: &Input) -> (u32, u32) {
        let (mut against, mut unsigned) = (0, 0);
        for limb in 0..input.limbs.min(LIMBS) {
            let (bits, zeros, ones) = (word.0[limb], self.zeros.0[limb], self.ones.0[limb]);
            against += (bits & zeros | !bits & ones).count_ones();
            unsigned += (input.received.0[limb] & !(zeros | ones)).count_ones();
        }
        (against, unsigned)
    }
}

impl Layout {
    /// The cost on the mother code, in double precision. `is_finite` promises that of the frame.
    #[inline(always)]
    pub fn cost(
        &self,
        input: &Input,
        soft: &[f32],
        is_finite: bool,
        signs: &Signs,
        word: &Word,
    ) -> TrueCost {
        let mut cost = TrueCost::default();
        for limb in 0..input.limbs.min(LIMBS) {
            let bits = word.0[limb];
            let agreeing = bits & signs.ones.0[limb] | !bits & signs.zeros.0[limb];
            let doubtful = input.received.0[limb] & !agreeing;
            cost = match is_finite && self.repeats.is_empty() {
                true => self.add_quickly(cost, input, soft, limb, (doubtful, bits)),
                false => add_slowly(cost, input, soft, 64 * limb, (doubtful, bits)),
            };
        }
        cost
    }

    /// Adds what a limb's `bits` cost where `doubtful` has a one. The frame is finite, and has no repeats.
    #[inline(always)]
    pub fn add_quickly(
        &self,
        mut cost: TrueCost,
        input: &Input,
        soft: &[f32],
        limb: usize,
        (mut doubtful, bits): (u64, u64),
    ) -> TrueCost {
        let sources = &self.sources.as_chunks::<64>().0[limb];
        let inversion = if input.positive_is_one { 0 } else { u64::MAX };
        let positive = bits ^ input.offset.0[limb] ^ inversion;
        // Taking several positions in a turn spares most mispredictions. Those past the last add nothing.
        loop {
            for _ in 0..3 {
                let bit = doubtful.trailing_zeros();
                let index = usize::from(sources[bit as usize % 64]).min(soft.len() - 1);
                // The bits of a negative float are negative as an integer too.
                let against = (soft[index].to_bits() as i32
                    ^ (positive.wrapping_shr(bit) << 31) as i32)
                    .max(0);
                let against = select_unpredictable(doubtful == 0, 0, against);
                cost.sum += f64::from(f32::from_bits(against as u32));
                cost.corrected += u32::from(against != 0);
                doubtful &= doubtful.wrapping_sub(1);
            }
            if doubtful == 0 {
                return cost;
            }
        }
    }
}

/// Adds what `bits`, from position `start`, cost where `doubtful` has a one.
fn add_slowly(
    mut cost: TrueCost,
    input: &Input,
    soft: &[f32],
    start: usize,
    (mut doubtful, bits): (u64, u64),
) -> TrueCost {
    while doubtful != 0 {
        let bit = doubtful.trailing_zeros() as usize;
        let value = input.value(soft, start + bit);
        cost.pay(if bits >> bit & 1 == 1 { value } else { -value }.max(0.0));
        doubtful &= doubtful - 1;
    }
    cost
}
