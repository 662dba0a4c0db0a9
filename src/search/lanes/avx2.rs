//! Sixteen 16-bit lanes in an AVX2 register.
//!
//! SAFETY, for every `unsafe` here that names no other reason: the intrinsics need only the
//! processor features, which `dispatch` has checked before it names this type.

use super::arithmetic::Arithmetic;
use super::bytes::Bytewise;
use super::shuffles;
use super::vector::{Narrow, Nibbles, Row, Table, Vector};
use bytemuck::{Pod, Zeroable, cast};
use std::arch::x86_64::*;

pub(super) fn is_available() -> bool {
    is_x86_feature_detected!("avx2")
        && is_x86_feature_detected!("bmi1")
        && is_x86_feature_detected!("bmi2")
        && is_x86_feature_detected!("popcnt")
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(transparent)]
pub(super) struct Avx2(__m256i);

/// Methods of two vectors that are one intrinsic each.
macro_rules! binary {
    ($($name:ident $intrinsic:ident)*) => {$(
        #[inline(always)]
        fn $name(self, other: Self) -> Self {
            Self(unsafe { $intrinsic(self.0, other.0) })
        }
    )*};
}
pub(super) use binary;

impl Avx2 {
    /// The byte shuffle that fetches, in each lane from 0 to 7, that one of eight. Other lanes get zero.
    #[inline(always)]
    fn as_shuffle(self) -> Self {
        // The bytes of 8 come out negative.
        let lanes = Self(unsafe { _mm256_min_epu16(self.0, Self::splat(8).0) });
        lanes
            .wrapping_mul(Self::splat(0x202))
            .wrapping_sub(Self::splat(-0x7170))
    }

    /// Lanes of `eight`, or zero where the shuffle's bytes are negative.
    #[inline(always)]
    fn fetch(self, eight: __m128i) -> Self {
        Self(unsafe { _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(eight), self.0) })
    }
}

impl Arithmetic for Avx2 {
    const TOP: i32 = i16::MAX as i32;

    binary! {
        and _mm256_and_si256
        or _mm256_or_si256
        xor _mm256_xor_si256
        add _mm256_adds_epi16
        sub _mm256_subs_epi16
        wrapping_sub _mm256_sub_epi16
        min _mm256_min_epi16
        max _mm256_max_epi16
        equal _mm256_cmpeq_epi16
    }

    #[inline(always)]
    fn apart<T>(work: impl FnOnce() -> T) -> T {
        #[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
        #[inline(never)]
        fn avx2<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        unsafe { avx2(work) }
    }

    #[inline(always)]
    fn splat(value: i32) -> Self {
        Self(unsafe { _mm256_set1_epi16(value as i16) })
    }

    #[inline(always)]
    fn less(self, other: Self) -> Self {
        Self(unsafe { _mm256_cmpgt_epi16(other.0, self.0) })
    }
}

impl Vector for Avx2 {
    type Int = i16;
    type Limb = Self;
    type Branching = ([__m256i; 2], [usize; 4]);
    const LANES: usize = 16;

    binary! {
        wrapping_mul _mm256_mullo_epi16
        mul_high _mm256_mulhi_epi16
    }

    #[inline(always)]
    fn shl(self, count: u32) -> Self {
        Self(unsafe { _mm256_sll_epi16(self.0, _mm_cvtsi32_si128(count as i32)) })
    }

    #[inline(always)]
    fn shr(self, count: u32) -> Self {
        Self(unsafe { _mm256_srl_epi16(self.0, _mm_cvtsi32_si128(count as i32)) })
    }

    #[inline(always)]
    fn bits(self) -> u32 {
        let [low, high]: [__m128i; 2] = cast(self);
        unsafe { _mm_movemask_epi8(_mm_packs_epi16(low, high)) as u32 }
    }

    #[inline(always)]
    fn count(self) -> u32 {
        unsafe { _mm256_movemask_epi8(self.0) }.count_ones() / 2
    }

    #[inline(always)]
    fn any(self) -> bool {
        unsafe { _mm256_movemask_epi8(self.0) != 0 }
    }

    #[inline(always)]
    fn zip(self, other: Self) -> (Self, Self) {
        unsafe {
            (
                Self(_mm256_unpacklo_epi16(self.0, other.0)),
                Self(_mm256_unpackhi_epi16(self.0, other.0)),
            )
        }
    }

    #[inline(always)]
    fn least(self) -> i32 {
        let [low, high]: [__m128i; 2] = cast(self);
        unsafe { _mm_cvtsi128_si32(_mm_minpos_epu16(_mm_min_epi16(low, high))) & 0xFFFF }
    }

    #[inline(always)]
    fn lookup(self, table: &Nibbles) -> Self {
        let ([low, high], nibbles): ([__m128i; 2], _) = (cast(*table), self.and(Self::splat(15)));
        nibbles.fetch(low).xor(nibbles.fetch(high).shl(8))
    }

    #[inline(always)]
    fn gather<const COUNT: usize>(
        items: &[i16],
        table: Table<Self>,
        mut take: impl FnMut(usize, [[Self; COUNT]; 2]),
    ) {
        // Items come in groups of eight: half a vector.
        let ([first, last], half) = (
            [0, 15].map(|lane| usize::from(items[lane] as u16) / 8),
            table.half,
        );
        let further = last.checked_sub(first).expect("items never fall");
        let values = table.vectors[..(last / 2 + 1) * 2 * half]
            .as_ptr()
            .cast::<__m128i>();
        let places =
            Self::load(items).wrapping_sub(Self::splat(items[0].into()).and(Self::splat(!7)));
        let first_shuffle = places.as_shuffle();
        // From one group to the next, the address grows by 1 and by `4 * half - 1` in turn.
        let first_step = if first % 2 == 0 { 1 } else { 4 * half - 1 };
        let mut start = values.wrapping_add(first / 2 * 4 * half + first % 2);
        for chunk in 0..half / COUNT {
            // SAFETY: the values were cut to end with the block of the last group.
            let row = |group: *const __m128i, index: usize| unsafe {
                *group.add(2 * (index / COUNT * half + index % COUNT))
            };
            let mut sums = [[places; COUNT]; 2];
            for (index, sum) in sums.as_flattened_mut().iter_mut().enumerate() {
                *sum = first_shuffle.fetch(row(start, index));
            }
            let (mut group, mut step, mut places) = (start, first_step, places);
            for _ in 0..further {
                (group, step) = (group.wrapping_add(step), 4 * half - step);
                places = places.wrapping_sub(Self::splat(8));
                let shuffle = places.as_shuffle();
                for (index, sum) in sums.as_flattened_mut().iter_mut().enumerate() {
                    *sum = sum.or(shuffle.fetch(row(group, index)));
                }
            }
            take(chunk, sums);
            start = start.wrapping_add(2 * COUNT);
        }
    }

    #[inline(always)]
    fn pick<const COUNT: usize>(items: &[i16], rows: &[i16], stride: usize) -> [Self; COUNT] {
        // Each half of the vector looks at eight values at a time, from those of its first item on.
        let [mut low, low_end, mut high, high_end] =
            [0, 7, 8, 15].map(|lane| usize::from(items[lane] as u16));
        let (last_row, items) = (
            rows.len().checked_sub((COUNT - 1) * stride),
            Self::load(items),
        );
        let room = last_row.expect("there are that many rows");
        let firsts = Self(unsafe { _mm256_shuffle_epi8(items.0, Self::splat(0x100).0) });
        let (mut places, mut picked) = (items.wrapping_sub(firsts), [Self::zero(); COUNT]);
        loop {
            assert!(low.max(high) + 8 <= room);
            let shuffle = places.as_shuffle();
            for (row, picked) in picked.iter_mut().enumerate() {
                // SAFETY: both sets of eight were found to lie within the last row.
                *picked = picked.or(Self(unsafe {
                    let [low, high] =
                        [low, high].map(|at| rows.as_ptr().add(row * stride + at).cast());
                    _mm256_shuffle_epi8(_mm256_loadu2_m128i(high, low), shuffle.0)
                }));
            }
            (low, high) = (low + 8, high + 8);
            if (low > low_end) & (high > high_end) {
                return picked;
            }
            high = high.min(high_end);
            places = places.wrapping_sub(Self::splat(8));
        }
    }

    #[inline(always)]
    fn branching(first: Self, second: Self) -> (Self::Branching, usize) {
        let indices = unsafe {
            let bytes = _mm256_packs_epi16(first.0, second.0);
            _mm256_movemask_epi8(_mm256_shuffle_epi32::<0b11_01_10_00>(bytes)) as u32
        };
        let ([a, b, c, d], starts) = shuffles::quarters(indices);
        let pairs = unsafe {
            [
                _mm256_set_m128i(cast(*c), cast(*a)),
                _mm256_set_m128i(cast(*d), cast(*b)),
            ]
        };
        ((pairs, starts), indices.count_ones() as usize)
    }

    #[inline(always)]
    fn branch(self, second: Self, (shuffles, starts): &Self::Branching, out: &mut [i16]) {
        let out = out[..32].as_mut_ptr();
        // SAFETY: no start is above 24, so each store stays within those 32 lanes.
        unsafe {
            let even = _mm256_shuffle_epi8(_mm256_unpacklo_epi64(self.0, second.0), shuffles[0]);
            let odd = _mm256_shuffle_epi8(_mm256_unpackhi_epi64(self.0, second.0), shuffles[1]);
            let ([a, c], [b, d]): ([__m128i; 2], [__m128i; 2]) = (cast(even), cast(odd));
            _mm_storeu_si128(out.add(starts[0]).cast(), a);
            _mm_storeu_si128(out.add(starts[1]).cast(), b);
            _mm_storeu_si128(out.add(starts[2]).cast(), c);
            _mm_storeu_si128(out.add(starts[3]).cast(), d);
        }
    }
}

impl Bytewise for Avx2 {
    binary! {
        add_bytes _mm256_adds_epi8
        sub_bytes _mm256_subs_epi8
        wrapping_sub_bytes _mm256_sub_epi8
        min_bytes _mm256_min_epi8
        max_bytes _mm256_max_epi8
        equal_bytes _mm256_cmpeq_epi8
    }

    #[inline(always)]
    fn less_bytes(self, other: Self) -> Self {
        Self(unsafe { _mm256_cmpgt_epi8(other.0, self.0) })
    }

    #[inline(always)]
    fn zip_bytes(self, other: Self) -> [Self; 2] {
        unsafe {
            [
                Self(_mm256_unpacklo_epi8(self.0, other.0)),
                Self(_mm256_unpackhi_epi8(self.0, other.0)),
            ]
        }
    }

    #[inline(always)]
    fn lookup_bytes(self, table: &[u8; 16]) -> Self {
        self.fetch(cast(*table))
    }

    #[inline(always)]
    fn round_bytes<'a>(values: impl Fn(usize) -> &'a [f32; 16], scale: f32) -> Self {
        let mut groups = [Self::zero().0; 2];
        for (group, rounded) in groups.iter_mut().enumerate() {
            let [first, last]: [__m256; 2] = cast(*values(group));
            unsafe {
                let first = _mm256_cvttps_epi32(_mm256_mul_ps(first, _mm256_set1_ps(scale)));
                let last = _mm256_cvttps_epi32(_mm256_mul_ps(last, _mm256_set1_ps(scale)));
                *rounded = _mm256_packs_epi32(first, last);
            }
        }
        let order = cast([0i32, 4, 1, 5, 2, 6, 3, 7]);
        Self(unsafe {
            _mm256_permutevar8x32_epi32(_mm256_packs_epi16(groups[0], groups[1]), order)
        })
    }
}

impl Narrow for Avx2 {
    type Row = Self;

    #[inline(always)]
    fn round<'a>(values: impl Fn(usize) -> &'a [f32; 8], scales: &[[f32; 8]]) -> Self {
        unsafe {
            let low = _mm256_cvttps_epi32(_mm256_mul_ps(cast(*values(0)), cast(scales[0])));
            let high = _mm256_cvttps_epi32(_mm256_mul_ps(cast(*values(1)), cast(scales[1])));
            Self(_mm256_permute4x64_epi64::<0b11_01_10_00>(
                _mm256_packs_epi32(low, high),
            ))
        }
    }

    #[inline(always)]
    fn unpack(bits: u64) -> [u8; 64] {
        const EACH: u64 = 0x0101_0101_0101_0101;
        let mut halves: [__m256i; 2] = cast([0, 1, 2, 3, 4, 5, 6, 7].map(|byte| byte * EACH));
        for half in &mut halves {
            unsafe {
                let bytes = _mm256_shuffle_epi8(_mm256_set1_epi64x(bits as i64), *half);
                let own = _mm256_and_si256(bytes, cast([0x8040_2010_0804_0201_u64; 4]));
                *half = _mm256_min_epu8(own, _mm256_set1_epi8(1));
            }
        }
        cast(halves)
    }
}

impl Row for Avx2 {
    #[inline(always)]
    fn bits_with(self, next: Self) -> u32 {
        unsafe {
            _mm256_movemask_epi8(_mm256_permute4x64_epi64::<0b11_01_10_00>(
                _mm256_packs_epi16(self.0, next.0),
            )) as u32
        }
    }

    #[inline(always)]
    fn exchange(self, distance: usize) -> Self {
        // One move takes whole pairs of lanes, and the other swaps the lanes of each pair.
        let pairs: __m256i = cast([0i32, 1, 2, 3, 4, 5, 6, 7]);
        let bytes: __m256i = cast(std::array::from_fn::<u8, 32, _>(|byte| byte as u8 % 16));
        Self(unsafe {
            let pairs = _mm256_xor_si256(pairs, _mm256_set1_epi32(distance as i32 / 2));
            let bytes = _mm256_xor_si256(bytes, _mm256_set1_epi8(distance as i8 % 2 * 2));
            _mm256_shuffle_epi8(_mm256_permutevar8x32_epi32(self.0, pairs), bytes)
        })
    }

    #[inline(always)]
    fn swap(self, distance: usize) -> Self {
        Self(unsafe {
            match distance {
                1 => _mm256_shufflehi_epi16::<0b10_11_00_01>(
                    _mm256_shufflelo_epi16::<0b10_11_00_01>(self.0),
                ),
                2 => _mm256_shuffle_epi32::<0b10_11_00_01>(self.0),
                4 => _mm256_shuffle_epi32::<0b01_00_11_10>(self.0),
                _ => _mm256_permute2x128_si256::<1>(self.0, self.0),
            }
        })
    }
}
