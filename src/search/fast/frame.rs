//! One frame as the fast search sees it: single-precision LLRs to steer by, and exact values
//! to judge codewords by.
//!
//! Rounding can make a computed path cost exceed the true one by a known small share. Paths are
//! therefore dropped only beyond [`Frame::bound`], and rival codewords are compared by
//! [`Frame::tally`], in double precision.

use super::plan::Plan;
use super::{layout, leaves, tree};
use crate::code::affine::AffineForm;
use crate::code::word::{MAX_LENGTH, Word};
use crate::search::input::{CERTAIN, Folded, Input, Tally};
use crate::search::lanes::{Block, LANES, Lanes, SIGN, Vector};
use std::ops::Range;

const fn power_of_two(exponent: i32) -> f64 {
    f64::from_bits(((1023 + exponent) as u64) << 52)
}

/// A frame is searched as it comes if its largest magnitude is in this range.
pub(super) const ORDINARY: Range<u32> =
    (power_of_two(-40) as f32).to_bits()..(power_of_two(60) as f32).to_bits();
/// The largest LLR, small enough that no sum overflows. Clipping only lowers costs.
const CLIP: f64 = power_of_two(100);
/// Radii in this range are far from both the clipping and the underflow.
const IN_FOCUS: Range<f64> = power_of_two(-80)..power_of_two(80);
/// More than all that underflow can change a cost by, even if the processor flushes to zero.
const UNDERFLOW: f64 = 16.0 * MAX_LENGTH as f64 * f32::MIN_POSITIVE as f64;

/// A share that covers every difference between a computed and a true cost.
///
/// A sum that feeds a cost is rounded once per tree level and once per node added to the path,
/// each time by at most 2⁻²⁴ of terms that the cost itself contains. A parity node's index
/// takes up to 2⁻¹⁸ more, which is 64 such steps.
#[inline(always)]
fn rounding(length: usize) -> f64 {
    (length + 96) as f64 * power_of_two(-24)
}

/// On an ordinary frame, a computed cost that is at least the [`Frame::bound`] of a codeword
/// whose computed cost is `cost`.
#[inline(always)]
pub(super) fn rough_bound<V: Lanes>(cost: V, length: usize) -> V {
    let margin = (1.0 + 3.0 * rounding(length)) as f32;
    cost.mul_float(V::splat(margin.to_bits()))
        .add_float(V::splat((2.0 * UNDERFLOW as f32).to_bits()))
}

pub(super) struct Frame {
    /// From index `2^level`, the LLRs of the leftmost node of that level, as float bits. They
    /// are the same for all paths. The top level is the channel.
    spine: Vec<Block>,
    length: usize,
    pub hard: Word,
    /// Whether the channel LLRs are the soft values themselves. If not, `folded` has those.
    pub is_ordinary: bool,
    folded: Folded,
    /// The LLRs are the values times this power of two.
    scale: f64,
    /// All finite costs are multiples of this, or it is 0.
    step: f64,
    /// The positions that are not sent because they are zero in every codeword.
    shortened: Vec<usize>,
}

impl Frame {
    pub fn new(form: &AffineForm) -> Self {
        let mut open = vec![false; form.mother_length];
        for bit in &form.free {
            bit.source
                .transformed()
                .ones()
                .for_each(|position| open[position] = true);
        }
        form.sent
            .iter()
            .for_each(|&position| open[usize::from(position)] = true);
        Self {
            spine: vec![Block::default(); (2 * form.mother_length).div_ceil(LANES)],
            length: form.mother_length,
            hard: Word::default(),
            is_ordinary: true,
            folded: Folded::new(form.mother_length),
            scale: 1.0,
            step: 0.0,
            shortened: (0..open.len())
                .filter(|&position| !open[position])
                .collect(),
        }
    }

    #[inline(always)]
    pub fn spine(&self) -> &[u32] {
        &bytemuck::cast_slice(&self.spine)[..2 * self.length]
    }

    #[inline(always)]
    pub fn spine_mut(&mut self) -> &mut [u32] {
        &mut bytemuck::cast_slice_mut(&mut self.spine)[..2 * self.length]
    }

    /// Sets the channel LLRs.
    #[inline(always)]
    pub fn load<V: Vector>(&mut self, input: &Input, soft: &[f32]) {
        (self.scale, self.step) = (1.0, 0.0);
        let length = self.length;
        self.is_ordinary = layout::arrange::<V>(input, soft, &mut self.spine)
            .is_some_and(|largest| ORDINARY.contains(&largest));
        if !self.is_ordinary {
            self.folded.load(input, soft);
            let finite = self.folded.values.iter().map(|value| value.abs());
            let largest = finite
                .filter(|&value| value < CERTAIN / 2.0)
                .fold(0.0, f64::max);
            self.rescale(if largest > 0.0 {
                largest * power_of_two(-60)
            } else {
                1.0
            });
        }
        if length < LANES {
            self.hard.0[0] = u32::signs(&self.spine()[length..]);
            return;
        }
        for (limb, blocks) in self
            .hard
            .0
            .iter_mut()
            .zip(self.spine[length / LANES..].chunks(2))
        {
            *limb = 0;
            for (half, block) in blocks.iter().enumerate() {
                *limb |= u32::from(V::load(block).negative()) << (LANES * half);
            }
        }
    }

    /// Sets the channel LLRs from `folded`, so that `unit` is near 1.
    fn rescale(&mut self, unit: f64) {
        self.scale = 1.0 / f64::from_bits(unit.to_bits() >> 52 << 52);
        let length = self.length;
        let channel: &mut [u32] = &mut bytemuck::cast_slice_mut(&mut self.spine)[length..];
        for (llr, value) in channel.iter_mut().zip(&self.folded.values) {
            *llr = ((value * self.scale).clamp(-CLIP, CLIP) as f32).to_bits();
        }
        for &position in &self.shortened {
            channel[position] = (CLIP as f32).to_bits();
        }
    }

    /// Rescales the channel LLRs if single precision cannot resolve costs near `radius`.
    #[inline(always)]
    pub fn focus(&mut self, input: &Input, soft: &[f32], radius: f64) {
        if !IN_FOCUS.contains(&(radius * self.scale)) && radius > 0.0 {
            self.folded.load(input, soft);
            self.is_ordinary = false;
            self.rescale(radius);
        }
    }

    /// Whether every channel LLR has a sign to speak of.
    #[inline(always)]
    pub fn is_decided<V: Vector>(&self) -> bool {
        let mut least = V::splat(u32::MAX);
        for block in &self.spine[self.length / LANES..] {
            least = least.min(V::load(block).abs());
        }
        self.is_ordinary && least.less(V::splat(f32::MIN_POSITIVE.to_bits())) == 0
    }

    /// About the mean magnitude of the channel LLRs.
    #[inline(always)]
    pub fn mean_magnitude<V: Vector>(&self) -> f32 {
        let mut sums = V::splat(0);
        for block in &self.spine[self.length / LANES..] {
            sums = sums.add_float(V::load(block).abs());
        }
        f32::from_bits(leaves::sum(sums.stored().0, LANES)) / self.length as f32
    }

    /// Computes the rest of the spine from the channel, as far down as a sweep can need it.
    #[inline(always)]
    pub fn descend(&mut self, plan: &Plan) {
        let first = plan.leaves[0].node;
        let lowest = if first.free_bits() > 1 {
            0
        } else {
            first.level
        };
        for level in (lowest..plan.levels).rev() {
            let (below, parent) = self.spine_mut().split_at_mut(2 << level);
            tree::left::<u32>(level, parent, &mut below[1 << level..]);
        }
    }

    #[inline(always)]
    pub fn had_nan(&self) -> bool {
        !self.is_ordinary && self.folded.had_nan
    }

    /// What every word pays on the bits as sent, beyond [`Self::tally`].
    #[inline(always)]
    pub fn unavoidable(&self) -> f64 {
        if self.is_ordinary {
            0.0
        } else {
            self.folded.unavoidable
        }
    }

    #[inline(always)]
    fn magnitude(&self, position: usize) -> f64 {
        if self.is_ordinary {
            f32::from_bits(self.spine()[self.length + position] & !SIGN).into()
        } else {
            self.folded.values[position].abs()
        }
    }

    /// The true cost of a word, on the mother code.
    #[inline(always)]
    pub fn tally(&self, word: &Word) -> Tally {
        if self.is_ordinary {
            let channel = &self.spine()[self.length..];
            Tally::of(word, &self.hard, self.length, |position| {
                f32::from_bits(channel[position] & !SIGN).into()
            })
        } else {
            Tally::of(word, &self.hard, self.length, |position| {
                self.folded.values[position].abs()
            })
        }
    }

    /// A computed cost, as float bits, that every path to a word cheaper than `radius` stays below.
    #[inline(always)]
    pub fn bound(&self, radius: f64) -> u32 {
        if radius <= 0.0 {
            return 0;
        }
        let highest = self.scale
            * if radius > CERTAIN / 2.0 {
                // Once certain bits contradict each other, only fewer contradictions count as better.
                radius - CERTAIN / 2.0
            } else if self.step > 0.0 {
                ((radius / self.step).ceil() - 1.0).max(0.0) * self.step
            } else {
                radius
            };
        let bound = highest * (1.0 + rounding(self.length)) + UNDERFLOW;
        (bound.min(f32::MAX.into()) as f32).to_bits()
    }

    /// Looks for a step that all magnitudes are multiples of, as in hard decisions and quantised
    /// input. With one, the many words that merely tie with the best need no visit.
    pub fn find_step(&mut self, radius: f64) {
        let finest = radius * rounding(self.length);
        let mut step = 0.0;
        for position in 0..self.length {
            let mut rest = self.magnitude(position);
            while rest > 0.0 && rest < CERTAIN / 2.0 {
                (step, rest) = (rest, step % rest);
                if step < finest {
                    return;
                }
            }
        }
        self.step = step;
    }
}
