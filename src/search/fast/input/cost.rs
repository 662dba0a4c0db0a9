//! The true cost of a word, read from the caller's floats at the few positions that can add to it.

use super::Layout;
use crate::code::word::{LIMBS, Word};
use crate::search::input::{Input, TrueCost};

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
        for (limb, sources) in self
            .sources
            .as_chunks::<64>()
            .0
            .iter()
            .enumerate()
            .take(LIMBS)
        {
            let bits = word.0[limb];
            let agreeing = bits & signs.ones.0[limb] | !bits & signs.zeros.0[limb];
            let (mut rest, negative) = (
                input.received.0[limb] & !agreeing,
                input.negatives(limb, bits),
            );
            while rest != 0 && is_finite && self.repeats.is_empty() {
                let bit = rest.trailing_zeros();
                let value = soft[usize::from(sources[bit as usize % 64])].to_bits();
                // The bits of a negative float are negative as an integer too.
                let against = (value as i32 ^ (!negative >> bit << 31) as i32).max(0);
                cost.sum += f64::from(f32::from_bits(against as u32));
                cost.corrected += u32::from(against != 0);
                rest &= rest - 1;
            }
            if rest != 0 {
                cost = add_slowly(cost, input, soft, 64 * limb, (rest, bits));
            }
        }
        cost
    }

    /// The same costs for `COUNT` frames side by side, which are finite and have no repeats. Their words are
    /// given limb by limb, and so are the positions at which they may pay.
    #[inline(always)]
    pub fn costs<const COUNT: usize>(
        &self,
        input: &Input,
        soft: &[f32],
        [words, doubtful]: [&[[u64; COUNT]]; 2],
    ) -> [TrueCost; COUNT] {
        let (mut sums, mut corrected) = ([0.0; COUNT], [0u64; COUNT]);
        for (limb, sources) in self
            .sources
            .as_chunks::<64>()
            .0
            .iter()
            .enumerate()
            .take(LIMBS)
        {
            let mut rests = doubtful[limb].map(|rest| rest & input.received.0[limb]);
            let negatives = words[limb].map(|bits| input.negatives(limb, bits));
            // Each turn takes the next position of every frame. One that has none left adds nothing.
            while rests != [0; COUNT] {
                let mut values = [0.0f32; COUNT];
                for (frame, (value, rest)) in values.iter_mut().zip(rests).enumerate() {
                    let index = usize::from(sources[rest.trailing_zeros() as usize % 64]);
                    *value = soft
                        .get(frame * self.frame_length() + index)
                        .copied()
                        .unwrap_or(0.0);
                }
                for frame in 0..COUNT {
                    let (value, bit) = (
                        f64::from(values[frame]),
                        rests[frame] & rests[frame].wrapping_neg(),
                    );
                    let against = if negatives[frame] & bit != 0 {
                        value
                    } else {
                        -value
                    };
                    let pays = (bit != 0) & (against > 0.0);
                    sums[frame] += if pays { against } else { 0.0 };
                    corrected[frame] += u64::from(pays);
                    rests[frame] ^= bit;
                }
            }
        }
        std::array::from_fn(|frame| TrueCost {
            sum: sums[frame],
            corrected: corrected[frame] as u32,
        })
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
