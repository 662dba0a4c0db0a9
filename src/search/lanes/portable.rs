//! Vectors for any processor, by the `wide` crate. On x86-64 they are SSE2.

use super::arithmetic::Arithmetic;
use super::bytes::Bytewise;
use super::vector::{Narrow, Nibbles, Row, Table, Vector};
use bytemuck::{Pod, Zeroable, cast};
use wide::{f32x8, i8x16, i8x32, i16x8, i16x16, i32x8, i32x16, u8x16};

/// Sixteen 16-bit lanes, for processors without kernels of their own.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(transparent)]
pub(crate) struct Portable(i16x16);

/// Sixteen 32-bit lanes, for frames whose words 16 bits cannot tell apart.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(transparent)]
pub(crate) struct Precise(i32x16);

/// Methods of two vectors, by what they make of the two as lanes of some type.
macro_rules! binary {
    ($a:ident $b:ident in $lanes:ty: $($name:ident $value:expr;)*) => {$(
        #[inline(always)]
        fn $name(self, other: Self) -> Self {
            let ($a, $b): ($lanes, $lanes) = (cast(self), cast(other));
            cast($value)
        }
    )*};
}

/// What moves lanes goes one lane at a time, in functions that are kept apart for the compiler's sake.
macro_rules! vector {
    ($name:ident, $wide:ty, $group:ty, $int:ty) => {
        impl $name {
            /// The values of the items.
            #[inline(never)]
            fn select(items: &[$int], values: &[$int]) -> Self {
                cast(
                    Self::load(items)
                        .0
                        .to_array()
                        .map(|item| values[item as usize]),
                )
            }

            /// Gives each lane, in as many vectors as there are, its item's values in `table`.
            #[inline(never)]
            fn fetch(items: &[$int], table: &[Self], stride: usize, values: &mut [Self]) {
                for (lane, item) in items[..16].iter().map(|&item| item as usize).enumerate() {
                    for (value, row) in values.iter_mut().zip(&table[item / 16 * stride..]) {
                        value.0.as_mut_array()[lane] = row.0.as_array()[item % 16];
                    }
                }
            }
        }

        impl Arithmetic for $name {
            const TOP: i32 = <$int>::MAX as i32;

            binary! { a b in $wide:
                and a & b;
                or a | b;
                xor a ^ b;
                add a.saturating_add(b);
                sub a.saturating_sub(b);
                wrapping_sub a - b;
                min a.min(b);
                max a.max(b);
                less a.simd_lt(b);
                equal a.simd_eq(b);
            }

            #[inline(never)]
            fn apart<T>(work: impl FnOnce() -> T) -> T {
                work()
            }

            #[inline(always)]
            fn inlined<T>(work: impl FnOnce() -> T) -> T {
                Self::apart(work)
            }

            #[inline(always)]
            fn splat(value: i32) -> Self {
                Self(<$wide>::splat(value as $int))
            }
        }

        impl Vector for $name {
            type Int = $int;
            type Limb = Self;
            /// For each value that is kept, its lane among those of both vectors.
            type Branching = ([u8; 33], usize);
            const LANES: usize = 16;

            binary! { a b in $wide:
                wrapping_mul a * b;
                mul_high a.mul_keep_high(b << (<$int>::BITS - 16));
            }

            #[inline(always)]
            fn shl(self, count: u32) -> Self {
                Self(self.0 << count)
            }

            #[inline(always)]
            fn shr(self, count: u32) -> Self {
                cast(self.0.cast_unsigned() >> count)
            }

            #[inline(always)]
            fn bits(self) -> u32 {
                self.0.to_bitmask()
            }

            #[inline(always)]
            fn zip(self, other: Self) -> (Self, Self) {
                let ([a, b], [c, d]): ([[$int; 8]; 2], [[$int; 8]; 2]) = (cast(self), cast(other));
                let zip = |x: &[$int], y: &[$int]| {
                    <$group>::new([x[0], y[0], x[1], y[1], x[2], y[2], x[3], y[3]])
                };
                let lasts = [zip(&a[4..], &c[4..]), zip(&b[4..], &d[4..])];
                (cast([zip(&a, &c), zip(&b, &d)]), cast(lasts))
            }

            #[inline(always)]
            fn least(self) -> i32 {
                self.0.reduce_min().into()
            }

            #[inline(never)]
            fn lookup(self, table: &Nibbles) -> Self {
                cast(
                    self.0
                        .to_array()
                        .map(|index| table.get(index as usize) as $int),
                )
            }

            #[inline(always)]
            fn gather<const COUNT: usize>(
                items: &[$int],
                Table { vectors, half }: Table<Self>,
                mut take: impl FnMut(usize, [[Self; COUNT]; 2]),
            ) {
                for chunk in 0..half / COUNT {
                    let mut halves = [[Self::zero(); COUNT]; 2];
                    for (values, start) in halves.iter_mut().zip([0, half]) {
                        Self::fetch(items, &vectors[start + COUNT * chunk..], 2 * half, values);
                    }
                    take(chunk, halves);
                }
            }

            #[inline(always)]
            fn pick<const COUNT: usize>(
                items: &[$int],
                rows: &[$int],
                stride: usize,
            ) -> [Self; COUNT] {
                std::array::from_fn(|row| Self::select(items, &rows[row * stride..]))
            }

            #[inline(never)]
            fn branching(first: Self, second: Self) -> (Self::Branching, usize) {
                let (mut sources, mut kept) = ([0; 33], 0);
                for lane in 0..16 {
                    for (source, mask) in [(lane, first), (lane + 16, second)] {
                        sources[kept] = source as u8;
                        kept += mask.0.as_array()[lane] as usize & 1;
                    }
                }
                ((sources, kept), kept)
            }

            #[inline(never)]
            fn branch(self, second: Self, (sources, kept): &Self::Branching, out: &mut [$int]) {
                let both: [$int; 32] = cast([self, second]);
                for (value, &source) in out.iter_mut().zip(&sources[..*kept]) {
                    *value = both[usize::from(source) % 32];
                }
            }
        }
    };
}

vector!(Portable, i16x16, i16x8, i16);
vector!(Precise, i32x16, i32x8, i32);

impl Bytewise for Portable {
    binary! { a b in i8x32:
        add_bytes a.saturating_add(b);
        sub_bytes a.saturating_sub(b);
        wrapping_sub_bytes a - b;
        min_bytes a.min(b);
        max_bytes a.max(b);
        less_bytes a.simd_lt(b);
        equal_bytes a.simd_eq(b);
    }

    #[inline(always)]
    fn zip_bytes(self, other: Self) -> [Self; 2] {
        let ([a, b], [c, d]): ([u8x16; 2], [u8x16; 2]) = (cast(self), cast(other));
        [
            cast([u8x16::unpack_low(a, c), u8x16::unpack_low(b, d)]),
            cast([u8x16::unpack_high(a, c), u8x16::unpack_high(b, d)]),
        ]
    }

    #[inline(never)]
    fn lookup_bytes(self, table: &[u8; 16]) -> Self {
        cast(cast::<_, [u8; 32]>(self).map(|index| table[usize::from(index) % 16]))
    }

    #[inline(always)]
    fn round_bytes<'a>(values: impl Fn(usize) -> &'a [f32; 16], scale: f32) -> Self {
        let pack = |group: usize| {
            let rounded = Self::round(|half| &values(group).as_chunks().0[half], &[[scale; 8]; 2]);
            i8x16::from_i16x16_saturate(rounded.0)
        };
        cast([pack(0), pack(1)])
    }
}

impl Narrow for Portable {
    type Row = Self;

    #[inline(always)]
    fn round<'a>(values: impl Fn(usize) -> &'a [f32; 8], scales: &[[f32; 8]]) -> Self {
        let round = |group: usize| {
            let product = f32x8::new(*values(group)) * f32x8::new(scales[group]);
            i16x8::from_i32x8_saturate(product.fast_trunc_int())
        };
        cast([round(0), round(1)])
    }

    #[inline(never)]
    fn unpack(bits: u64) -> [u8; 64] {
        let mut bytes = [0; 64];
        crate::code::unpack(bits, &mut bytes);
        bytes
    }
}

impl Row for Portable {
    #[inline(always)]
    fn swap(self, distance: usize) -> Self {
        match distance {
            1 => {
                let pairs: wide::u32x8 = cast(self);
                cast(pairs << 16 | pairs >> 16)
            }
            2 => {
                let fours: wide::u64x4 = cast(self);
                cast(fours << 32 | fours >> 32)
            }
            _ => {
                let [a, b, c, d]: [u64; 4] = cast(self);
                cast(if distance == 4 {
                    [b, a, d, c]
                } else {
                    [c, d, a, b]
                })
            }
        }
    }
}
