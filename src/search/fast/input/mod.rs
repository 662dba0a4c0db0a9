//! From the caller's floats to integer LLRs in the order of the tree, and back to true costs.
//!
//! Every magnitude is rounded down and clipped. So a path's integer cost is never more than its
//! true cost in steps, and a path that reaches the radius in steps has truly reached it.

mod bytes;
mod cost;
mod exact;
mod row;
mod scale;
mod side_by_side;

pub(super) use cost::Signs;
pub(super) use row::ROW_SCRATCH;

use super::plan::Plan;
use crate::code::word::{Word, bit_reversed};
use crate::search::input::Input;
use crate::search::lanes::{Int, Vector, lanes};

/// The orders in which one frame can be rounded without moving its values one by one.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Order {
    Natural,
    Reversed,
    Other,
}

/// Where the soft values of a frame go, and how finely they are rounded.
pub(super) struct Layout {
    /// The mother length.
    length: usize,
    /// For each soft value, its position. Repeats go after the mother code, in turn.
    slots: Vec<u16>,
    /// For each repeat, its position and its index among the soft values.
    repeats: Vec<(u16, u16)>,
    /// For each position, the index of its first soft value. Without one, it is the number of
    /// soft values if the bit is punctured, and one more if it is shortened.
    sources: Vec<u16>,
    /// The positions without a soft value, and whether each is shortened.
    unsent: Vec<(u16, bool)>,
    /// The shortened ones, and their number.
    shortened: Word,
    certain: i32,
    /// The number of the positions that have a soft value, and of those that are punctured.
    received: i32,
    pub punctured: i32,
    order: Order,
    /// In a first pass, a frame's largest magnitude has this many bits.
    first_bits: i32,
    /// It can have this many before a product or a sum of repeats overflows.
    most_bits: i32,
    /// Rounding takes less than this many steps off what a position costs, and off what a word does.
    pub loss: u32,
    pub margin: i32,
}

impl Layout {
    pub fn new(plan: &Plan, input: &Input) -> Self {
        let (length, sent) = (plan.length, input.sent.len());
        let (mut slots, mut repeats) = (input.sent.clone(), Vec::new());
        let (mut sources, mut unsent) = (Vec::new(), Vec::new());
        for position in 0..length {
            let (sends, is_shortened) = (input.sends(position), plan.shortened.get(position));
            sources.push(
                sends
                    .first()
                    .copied()
                    .unwrap_or(sent as u16 + u16::from(is_shortened)),
            );
            if sends.is_empty() {
                unsent.push((position as u16, is_shortened));
            }
            for &index in sends.iter().skip(1) {
                slots[usize::from(index)] = (length + repeats.len()) as u16;
                repeats.push((position as u16, index));
            }
        }
        let bits = |count: usize| count.next_power_of_two().ilog2() as i32;
        let most_bits = if repeats.is_empty() {
            30
        } else {
            15 - bits(input.most_sends)
        };
        let is = |order: &dyn Fn(usize) -> usize| {
            sent == length && (0..sent).all(|at| order(at) == usize::from(sources[at]))
        };
        let order = if is(&|at| at) {
            Order::Natural
        } else if length >= 64 && is(&|at| bit_reversed(at, length)) {
            Order::Reversed
        } else {
            Order::Other
        };
        sources.resize(length.max(64), 0);
        let loss = 2 * input.most_sends as u32 - 1;
        let received = (length - unsent.len()) as i32;
        Self {
            length,
            order,
            // A longer frame has more errors to pay for within the same 15 bits.
            first_bits: (19 - bits(sent)).clamp(9, 12).min(most_bits),
            most_bits,
            loss,
            margin: received * loss as i32,
            shortened: plan.shortened,
            certain: plan.shortened.ones().count() as i32,
            received,
            punctured: unsent
                .iter()
                .filter(|(_, is_shortened)| !is_shortened)
                .count() as i32,
            slots,
            repeats,
            sources,
            unsent,
        }
    }

    /// About the mean magnitude of a frame's LLRs, over the positions that are sent.
    #[inline(always)]
    pub fn mean_magnitude<V: Vector>(&self, channel: &[V]) -> f32 {
        let (mut sums, shift) = ([V::zero()], channel.len().trailing_zeros());
        for llrs in channel {
            sums[0] = sums[0].add(llrs.abs().shr(shift));
        }
        let excess = V::Int::BITS - 16;
        let sum: i32 = lanes(&sums).iter().map(|&sum| sum.into() >> excess).sum();
        // The shift takes off half of its step, on average.
        let sum = sum - self.certain * (0x7FFF >> shift) + self.received / 2;
        sum as f32 * (1 << (shift + excess)) as f32 / self.received as f32
    }

    /// The soft values in a frame.
    #[inline(always)]
    pub fn frame_length(&self) -> usize {
        self.slots.len()
    }

    /// The vectors that [`Self::round_batch`] writes: the mother code, then the repeats.
    pub fn batch_room(&self) -> usize {
        self.length + self.repeats.len()
    }
}
