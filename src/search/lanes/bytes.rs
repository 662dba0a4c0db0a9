//! Twice as many lanes of 8 bits, in the register of a [`Narrow`] vector.

use super::arithmetic::{Arithmetic, Bits};
use super::vector::{Narrow, Nibbles, Vector, transposed};
use bytemuck::{Pod, Zeroable};

/// The operations of an instruction set on the signed bytes of a vector. A group has sixteen.
pub(crate) trait Bytewise: Vector {
    /// The sum, which saturates.
    fn add_bytes(self, other: Self) -> Self;
    /// The difference, which saturates.
    fn sub_bytes(self, other: Self) -> Self;
    fn wrapping_sub_bytes(self, other: Self) -> Self;
    fn min_bytes(self, other: Self) -> Self;
    fn max_bytes(self, other: Self) -> Self;
    fn less_bytes(self, other: Self) -> Self;
    fn equal_bytes(self, other: Self) -> Self;
    /// In each group, the bytes of `self` and `other` in turn: their first eight, then their last.
    fn zip_bytes(self, other: Self) -> [Self; 2];
    /// The table entry that each byte names. All are below 16.
    fn lookup_bytes(self, table: &[u8; 16]) -> Self;
    /// Products, rounded towards zero and clipped. Group `g` of the result is `values(g)` times `scale`.
    /// A product that is not within ±2³¹ gives anything.
    fn round_bytes<'a>(values: impl Fn(usize) -> &'a [f32; 16], scale: f32) -> Self;
}

/// A soft value as callers pass it.
pub(crate) trait Value: Pod + Into<f32> {
    /// The values, if they are floats. Any others are bytes, which need no rounding.
    fn as_floats(values: &[Self]) -> Option<&[f32]>;
    /// The bytes whose group `g` is `values(g)`. Floats are rounded at this scale.
    fn round<'a, V: Narrow>(values: impl Fn(usize) -> &'a [Self; 16], scale: f32) -> V;
}

impl Value for i8 {
    #[inline(always)]
    fn as_floats(_: &[i8]) -> Option<&[f32]> {
        None
    }

    #[inline(always)]
    fn round<'a, V: Narrow>(values: impl Fn(usize) -> &'a [i8; 16], _: f32) -> V {
        let mut vector = [V::zero()];
        for (group, bytes) in bytemuck::cast_slice_mut(&mut vector).iter_mut().enumerate() {
            *bytes = *values(group);
        }
        vector[0]
    }
}

impl Value for f32 {
    #[inline(always)]
    fn as_floats(values: &[f32]) -> Option<&[f32]> {
        Some(values)
    }

    #[inline(always)]
    fn round<'a, V: Narrow>(values: impl Fn(usize) -> &'a [f32; 16], scale: f32) -> V {
        V::round_bytes(values, scale)
    }
}

/// The lanes of two vectors, which are its *halves*, in 8 bits. Each group has the eight lanes of that
/// group in the first half, and then those in the second.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(transparent)]
pub(crate) struct Bytes<V>(pub V);

impl<V: Narrow> Bytes<V> {
    pub const LANES: usize = 2 * V::LANES;

    /// Both halves in 16-bit lanes. No lane may be negative.
    #[inline(always)]
    pub fn halves(self) -> [V; 2] {
        self.0.zip_bytes(V::zero())
    }

    /// Takes sixteen values for each lane of both halves in turn, from rows that start `stride` apart, and
    /// hands the sixteen vectors to `take` with their numbers.
    #[inline(always)]
    pub fn transpose<T: Value>(
        rows: &[T],
        stride: usize,
        scale: f32,
        mut take: impl FnMut(usize, Self),
    ) {
        assert!(
            stride <= usize::MAX / Self::LANES && (Self::LANES - 1) * stride + 16 <= rows.len()
        );
        let [mut firsts, mut lasts] = [[V::zero(); 8]; 2];
        for index in 0..8 {
            let mut both = [V::zero(); 2];
            for (vector, byte) in both.iter_mut().zip([2 * index, 2 * index + 1]) {
                let row = |group: usize| {
                    let lane = byte / 8 * V::LANES + (8 * group + byte % 8) % V::LANES;
                    // SAFETY: the row of the last lane was found to lie within `rows`.
                    unsafe { &*rows.as_ptr().add(lane * stride).cast::<[T; 16]>() }
                };
                *vector = T::round::<V>(row, scale);
            }
            [firsts[index], lasts[index]] = both[0].zip_bytes(both[1]);
        }
        for (half, pairs) in [firsts, lasts].into_iter().enumerate() {
            for (index, column) in transposed(pairs).into_iter().enumerate() {
                take(8 * half + index, Self(column));
            }
        }
    }
}

/// Methods of two vectors that are one method of the register each.
macro_rules! binary {
    ($($name:ident $method:ident)*) => {$(
        #[inline(always)]
        fn $name(self, other: Self) -> Self {
            Self(self.0.$method(other.0))
        }
    )*};
}

impl<V: Narrow> Arithmetic for Bytes<V> {
    const TOP: i32 = i8::MAX as i32;

    #[inline(always)]
    fn apart<T>(work: impl FnOnce() -> T) -> T {
        V::apart(work)
    }

    #[inline(always)]
    fn inlined<T>(work: impl FnOnce() -> T) -> T {
        V::inlined(work)
    }

    #[inline(always)]
    fn splat(value: i32) -> Self {
        Self(V::splat(0x101 * i32::from(value as u8)))
    }

    binary! {
        and and
        or or
        xor xor
        add add_bytes
        sub sub_bytes
        wrapping_sub wrapping_sub_bytes
        min min_bytes
        max max_bytes
        less less_bytes
        equal equal_bytes
    }
}

/// Sixteen bits for each 8-bit lane: the low eight, and then the high eight.
///
/// Their shifts are those of 16-bit lanes. None moves a one that matters from a byte into its neighbour.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(transparent)]
pub(crate) struct ByteBits<V>([Bytes<V>; 2]);

impl<V: Narrow> ByteBits<V> {
    /// The bits of both halves in 16-bit lanes.
    #[inline(always)]
    pub fn halves(self) -> [V; 2] {
        self.0[0].0.zip_bytes(self.0[1].0)
    }

    #[inline(always)]
    fn each(part: impl Fn(usize) -> Bytes<V>) -> Self {
        Self([part(0), part(1)])
    }
}

impl<V: Narrow> Bits<Bytes<V>> for ByteBits<V> {
    #[inline(always)]
    fn every(bits: u16) -> Self {
        Self([Bytes::splat(bits.into()), Bytes::splat((bits >> 8).into())])
    }

    #[inline(always)]
    fn of_masks(count: usize, mask: impl Fn(usize) -> Bytes<V>) -> Self {
        Self::each(
            #[inline(always)]
            |part| {
                let mut bits = Bytes::<V>::zero();
                for index in (8 * part..count.min(8 * part + 8)).rev() {
                    bits = Bytes(bits.0.shl(1)).wrapping_sub(mask(index));
                }
                bits
            },
        )
    }

    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        Self([self.0[0].xor(other.0[0]), self.0[1].xor(other.0[1])])
    }

    #[inline(always)]
    fn without(self, other: Self) -> Self {
        Self([self.0[0].or(other.0[0]), self.0[1].or(other.0[1])]).plus(other)
    }

    #[inline(always)]
    fn only_in(self, mask: Bytes<V>) -> Self {
        Self([self.0[0].and(mask), self.0[1].and(mask)])
    }

    #[inline(always)]
    fn lowest(self) -> Self {
        let ([low, high], zero) = (self.0, Bytes::<V>::zero());
        let high = high.and(low.equal(zero));
        Self([
            low.and(zero.wrapping_sub(low)),
            high.and(zero.wrapping_sub(high)),
        ])
    }

    #[inline(always)]
    fn raised(self, half: usize) -> Self {
        match half {
            8 => Self([Bytes::zero(), self.0[0]]),
            _ => Self([Bytes(self.0[0].0.shl(half as u32)), Bytes::zero()]),
        }
    }

    #[inline(always)]
    fn entry(self, shift: u32, table: &Nibbles) -> Self {
        let part = if shift < 8 { self.0[0] } else { self.0[1] };
        let nibbles = part.0.shr(shift % 8).and(V::splat(0xF0F));
        Self::each(
            #[inline(always)]
            |part| Bytes(nibbles.lookup_bytes(table.bytes(part))),
        )
    }

    #[inline(always)]
    fn mask(self, index: usize) -> Bytes<V> {
        Bytes(self.0[index / 8].0.shl(7 - index as u32 % 8)).negative()
    }
}
