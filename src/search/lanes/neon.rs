//! Sixteen 16-bit lanes in two NEON registers.
//!
//! SAFETY, for every `unsafe` here: the intrinsics need only NEON, which `dispatch` has checked
//! before it names this type.

use super::arithmetic::Arithmetic;
use super::bytes::Bytewise;
use super::shuffles;
use super::vector::{Narrow, Nibbles, Row, Table, Vector};
use bytemuck::{Pod, Zeroable, cast};
use std::arch::aarch64::*;

pub(super) fn is_available() -> bool {
    std::arch::is_aarch64_feature_detected!("neon")
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Neon(int16x8_t, int16x8_t);

/// An intrinsic, applied to both halves of its arguments.
macro_rules! halves {
    ($intrinsic:expr, $($argument:expr),*) => {
        unsafe {
            Neon(cast($intrinsic($(cast($argument.0)),*)), cast($intrinsic($(cast($argument.1)),*)))
        }
    };
}

/// Methods of two vectors that are one intrinsic each.
macro_rules! binary {
    ($($name:ident $intrinsic:ident)*) => {$(
        #[inline(always)]
        fn $name(self, other: Self) -> Self {
            halves!($intrinsic, self, other)
        }
    )*};
}

impl Neon {
    /// The byte shuffle that fetches those items, of the ones that the lanes name, that are among the
    /// sixteen from `first`.
    #[inline(always)]
    fn shuffle_from(self, first: usize) -> Self {
        let lane = self.wrapping_sub(Self::splat(first as i32));
        let lane = halves!(vminq_u16, lane, Self::splat(16));
        halves!(vmlaq_s16, Self::splat(0x100), lane, Self::splat(0x202))
    }

    /// Lanes of `table`, or of `otherwise` where the shuffle names none of its sixteen.
    #[inline(always)]
    fn fetch(self, table: Self, otherwise: Self) -> Self {
        let table = uint8x16x2_t(cast(table.0), cast(table.1));
        unsafe {
            Self(
                cast(vqtbx2q_u8(cast(otherwise.0), table, cast(self.0))),
                cast(vqtbx2q_u8(cast(otherwise.1), table, cast(self.1))),
            )
        }
    }
}

/// Each byte's own bit, among eight.
const OWN_BITS: [u64; 2] = [0x8040_2010_0804_0201; 2];

impl Arithmetic for Neon {
    const TOP: i32 = i16::MAX as i32;

    binary! {
        and vandq_s16
        or vorrq_s16
        xor veorq_s16
        add vqaddq_s16
        sub vqsubq_s16
        wrapping_sub vsubq_s16
        min vminq_s16
        max vmaxq_s16
        less vcltq_s16
        equal vceqq_s16
    }

    #[inline(never)]
    fn apart<T>(work: impl FnOnce() -> T) -> T {
        work()
    }

    #[inline(always)]
    fn splat(value: i32) -> Self {
        let half = unsafe { vdupq_n_s16(value as i16) };
        Self(half, half)
    }

    #[inline(always)]
    fn abs(self) -> Self {
        halves!(vqabsq_s16, self)
    }
}

impl Vector for Neon {
    type Int = i16;
    type Limb = Self;
    type Branching = ([&'static [u8; 16]; 4], [usize; 4]);
    const LANES: usize = 16;

    binary! {
        wrapping_mul vmulq_s16
    }

    #[inline(always)]
    fn mul_high(self, other: Self) -> Self {
        let doubled = halves!(vqdmulhq_s16, self, other);
        halves!(vshrq_n_s16::<1>, doubled)
    }

    #[inline(always)]
    fn shl(self, count: u32) -> Self {
        halves!(vshlq_u16, self, Self::splat(count as i32))
    }

    #[inline(always)]
    fn shr(self, count: u32) -> Self {
        halves!(vshlq_u16, self, Self::splat(-(count as i32)))
    }

    #[inline(always)]
    fn has_bit(self, index: usize) -> Self {
        halves!(vtstq_s16, self, Self::splat(1 << index))
    }

    #[inline(always)]
    fn bits(self) -> u32 {
        unsafe {
            let own = vandq_u8(vuzp1q_u8(cast(self.0), cast(self.1)), cast(OWN_BITS));
            let halves = vzip1q_u8(own, vextq_u8::<8>(own, own));
            vaddvq_u16(cast(halves)).into()
        }
    }

    #[inline(always)]
    fn count(self) -> u32 {
        unsafe { vaddvq_s16(vaddq_s16(self.0, self.1)) }
            .unsigned_abs()
            .into()
    }

    #[inline(always)]
    fn any(self) -> bool {
        unsafe { vmaxvq_u32(cast(vorrq_s16(self.0, self.1))) != 0 }
    }

    #[inline(always)]
    fn zip(self, other: Self) -> (Self, Self) {
        (
            halves!(vzip1q_s16, self, other),
            halves!(vzip2q_s16, self, other),
        )
    }

    #[inline(always)]
    fn least(self) -> i32 {
        unsafe { vminvq_s16(vminq_s16(self.0, self.1)) }.into()
    }

    #[inline(always)]
    fn lookup(self, table: &Nibbles) -> Self {
        // The high bytes come sixteen after the low ones.
        let nibbles = self.and(Self::splat(15));
        halves!(vmlaq_s16, Self::splat(0x1000), nibbles, Self::splat(0x101))
            .fetch(cast(*table), self)
    }

    #[inline(always)]
    fn gather<const COUNT: usize>(
        items: &[i16],
        table: Table<Self>,
        mut take: impl FnMut(usize, [[Self; COUNT]; 2]),
    ) {
        let (blocks, items) = (
            items[0] as usize / 16..items[15] as usize / 16 + 1,
            Self::load(items),
        );
        for chunk in 0..table.half / COUNT {
            let mut sums = [[items; COUNT]; 2];
            for block in blocks.clone() {
                let here = items.shuffle_from(16 * block);
                for (sums, rows) in sums.iter_mut().zip(table.chunk::<COUNT>(block, chunk)) {
                    for (sum, &row) in sums.iter_mut().zip(rows) {
                        *sum = here.fetch(row, *sum);
                    }
                }
            }
            take(chunk, sums);
        }
    }

    #[inline(always)]
    fn pick<const COUNT: usize>(items: &[i16], rows: &[i16], stride: usize) -> [Self; COUNT] {
        let mut picked = [Self::zero(); COUNT];
        for first in (items[0] as usize..items[15] as usize + 1).step_by(16) {
            let here = Self::load(items).shuffle_from(first);
            for (row, picked) in picked.iter_mut().enumerate() {
                *picked = here.fetch(Self::load(&rows[row * stride + first..]), *picked);
            }
        }
        picked
    }

    #[inline(always)]
    fn branching(first: Self, second: Self) -> (Self::Branching, usize) {
        let (even, odd) = (
            halves!(vzip1q_u64, first, second),
            halves!(vzip2q_u64, first, second),
        );
        let indices = Self(even.0, odd.0).bits() | Self(even.1, odd.1).bits() << 16;
        (shuffles::quarters(indices), indices.count_ones() as usize)
    }

    #[inline(always)]
    fn branch(self, second: Self, (shuffles, starts): &Self::Branching, out: &mut [i16]) {
        let (even, odd) = (
            halves!(vzip1q_u64, self, second),
            halves!(vzip2q_u64, self, second),
        );
        for (quarter, both) in [even.0, odd.0, even.1, odd.1].into_iter().enumerate() {
            let kept: [i16; 8] = cast(unsafe { vqtbl1q_u8(cast(both), cast(*shuffles[quarter])) });
            out[starts[quarter]..][..8].copy_from_slice(&kept);
        }
    }
}

impl Bytewise for Neon {
    binary! {
        add_bytes vqaddq_s8
        sub_bytes vqsubq_s8
        wrapping_sub_bytes vsubq_s8
        min_bytes vminq_s8
        max_bytes vmaxq_s8
        less_bytes vcltq_s8
        equal_bytes vceqq_s8
    }

    #[inline(always)]
    fn zip_bytes(self, other: Self) -> [Self; 2] {
        [
            halves!(vzip1q_s8, self, other),
            halves!(vzip2q_s8, self, other),
        ]
    }

    #[inline(always)]
    fn lookup_bytes(self, table: &[u8; 16]) -> Self {
        let table = Self(cast(*table), cast(*table));
        halves!(vqtbl1q_u8, table, self)
    }

    #[inline(always)]
    fn round_bytes<'a>(values: impl Fn(usize) -> &'a [f32; 16], scale: f32) -> Self {
        let pack = |group: usize| {
            let Self(first, last) =
                Self::round(|half| &values(group).as_chunks().0[half], &[[scale; 8]; 2]);
            cast(unsafe { vqmovn_high_s16(vqmovn_s16(first), last) })
        };
        Self(pack(0), pack(1))
    }
}

impl Narrow for Neon {
    type Row = Self;

    #[inline(always)]
    fn round<'a>(values: impl Fn(usize) -> &'a [f32; 8], scales: &[[f32; 8]]) -> Self {
        let round = |group: usize| {
            let ([a, b], [s, t]): ([float32x4_t; 2], [float32x4_t; 2]) =
                (cast(*values(group)), cast(scales[group]));
            unsafe {
                let low = vqmovn_s32(vcvtq_s32_f32(vmulq_f32(a, s)));
                vqmovn_high_s32(low, vcvtq_s32_f32(vmulq_f32(b, t)))
            }
        };
        Self(round(0), round(1))
    }

    #[inline(always)]
    fn unpack(bits: u64) -> [u8; 64] {
        let unpack = |low: u64| unsafe {
            let bytes = vcombine_u8(vdup_n_u8(low as u8), vdup_n_u8((low >> 8) as u8));
            vminq_u8(vandq_u8(bytes, cast(OWN_BITS)), vdupq_n_u8(1))
        };
        cast([0, 16, 32, 48].map(|shift| unpack(bits >> shift)))
    }
}

impl Row for Neon {
    #[inline(always)]
    fn swap(self, distance: usize) -> Self {
        match distance {
            1 => halves!(vrev32q_s16, self),
            2 => halves!(vrev64q_s32, self),
            4 => halves!(vextq_s16::<4>, self, self),
            _ => Self(self.1, self.0),
        }
    }
}
