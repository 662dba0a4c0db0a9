//! What the steps of the tree ask of lanes, whatever their width.

use super::vector::{Nibbles, Vector};
use bytemuck::Pod;

/// Signed integers side by side. A *mask* has lanes that are all ones or all zeros.
pub(crate) trait Arithmetic: Pod {
    /// The largest integer of a lane.
    const TOP: i32;

    /// Runs `work` as a function of its own, compiled for this instruction set. The closure, and
    /// all that it calls on the hot path, must be marked `#[inline(always)]`.
    fn apart<T>(work: impl FnOnce() -> T) -> T;

    /// Runs `work` in place. Plain Rust makes a function of it instead, which spares the compiler
    /// much time.
    #[inline(always)]
    fn inlined<T>(work: impl FnOnce() -> T) -> T {
        work()
    }

    fn splat(value: i32) -> Self;
    fn and(self, other: Self) -> Self;
    fn or(self, other: Self) -> Self;
    fn xor(self, other: Self) -> Self;
    /// The sum, which saturates.
    fn add(self, other: Self) -> Self;
    /// The difference, which saturates.
    fn sub(self, other: Self) -> Self;
    fn wrapping_sub(self, other: Self) -> Self;
    fn min(self, other: Self) -> Self;
    fn max(self, other: Self) -> Self;
    /// The mask of the lanes where `self < other`.
    fn less(self, other: Self) -> Self;
    /// The mask of the lanes where `self == other`.
    fn equal(self, other: Self) -> Self;

    #[inline(always)]
    fn zero() -> Self {
        Self::splat(0)
    }

    /// [`Self::TOP`] in every lane.
    #[inline(always)]
    fn top() -> Self {
        Self::splat(Self::TOP)
    }

    #[inline(always)]
    fn negated(self) -> Self {
        Self::zero().sub(self)
    }

    #[inline(always)]
    fn abs(self) -> Self {
        self.max(self.negated())
    }

    /// The mask of the negative lanes.
    #[inline(always)]
    fn negative(self) -> Self {
        self.less(Self::zero())
    }

    #[inline(always)]
    fn negated_where(self, mask: Self) -> Self {
        self.xor(mask).sub(mask)
    }
}

/// Sixteen bits for each lane of `L`. A [`Vector`] holds its own, and 8-bit lanes need two vectors.
pub(crate) trait Bits<L: Arithmetic>: Pod {
    /// The same bits in every lane.
    fn every(bits: u16) -> Self;
    /// The `count` bits that the masks give, from bit 0.
    fn of_masks(count: usize, mask: impl Fn(usize) -> L) -> Self;
    /// The sum modulo 2.
    fn plus(self, other: Self) -> Self;
    fn without(self, other: Self) -> Self;
    /// These bits in the lanes of `mask`, and zeros in the others.
    fn only_in(self, mask: L) -> Self;
    /// The lowest one alone.
    fn lowest(self) -> Self;
    /// Bits that are all below `half`, moved up by as much. `half` is 1, 2, 4 or 8.
    fn raised(self, half: usize) -> Self;
    /// The table entry that the four bits from `shift`, a multiple of 4, name.
    fn entry(self, shift: u32, table: &Nibbles) -> Self;
    /// The mask of the lanes that have bit `index` set.
    fn mask(self, index: usize) -> L;

    /// `sum + term`, or `sum - term` in the lanes that have bit `index` set.
    #[inline(always)]
    fn signed_sum(self, index: usize, sum: L, term: L) -> L {
        sum.add(term.negated_where(self.mask(index)))
    }
}

/// Calls `take` with each index of `count` [`Bits`]. Compilers unroll these two loops of eight, but not one
/// of sixteen.
#[inline(always)]
pub(crate) fn for_each_bit(count: usize, mut take: impl FnMut(usize)) {
    for index in 0..count.min(8) {
        take(index);
    }
    for index in 8..count {
        take(index);
    }
}

impl<V: Vector> Bits<V> for V {
    #[inline(always)]
    fn every(bits: u16) -> V {
        V::splat(bits.into())
    }

    #[inline(always)]
    fn of_masks(count: usize, mask: impl Fn(usize) -> V) -> V {
        let mut bits = V::zero();
        for index in (0..count).rev() {
            bits = bits.shl(1).wrapping_sub(mask(index));
        }
        bits
    }

    #[inline(always)]
    fn plus(self, other: V) -> V {
        self.xor(other)
    }

    #[inline(always)]
    fn without(self, other: V) -> V {
        self.or(other).xor(other)
    }

    #[inline(always)]
    fn only_in(self, mask: V) -> V {
        self.and(mask)
    }

    #[inline(always)]
    fn lowest(self) -> V {
        self.and(V::zero().wrapping_sub(self))
    }

    #[inline(always)]
    fn raised(self, half: usize) -> V {
        self.shl(half as u32)
    }

    #[inline(always)]
    fn entry(self, shift: u32, table: &Nibbles) -> V {
        self.shr(shift).lookup(table)
    }

    #[inline(always)]
    fn mask(self, index: usize) -> V {
        self.has_bit(index)
    }

    #[inline(always)]
    fn signed_sum(self, index: usize, sum: V, term: V) -> V {
        sum.add_or_sub(term, self, index)
    }
}
