//! Thirty-two 16-bit lanes in an AVX-512 register.
//!
//! SAFETY, for every `unsafe` here: the intrinsics need only the processor features, which
//! `dispatch` has checked before it names this type. They include those of [`Avx2`].

use super::arithmetic::Arithmetic;
use super::avx2::{self, Avx2, binary};
use super::bytes::Bytewise;
use super::vector::{Narrow, Nibbles, Table, Vector};
use bytemuck::{Pod, Zeroable, cast};
use std::arch::x86_64::*;

/// VBMI2 came with Ice Lake and Zen 4. Earlier processors with AVX-512 use AVX2.
pub(super) fn is_available() -> bool {
    avx2::is_available()
        && is_x86_feature_detected!("avx512f")
        && is_x86_feature_detected!("avx512bw")
        && is_x86_feature_detected!("avx512vl")
        && is_x86_feature_detected!("avx512vbmi2")
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(transparent)]
pub(super) struct Avx512(__m512i);

/// The lanes of two vectors, in turn.
const IN_TURN: [u8; 64] = {
    let (mut lanes, mut turn) = ([0; 64], 0);
    while turn < 64 {
        lanes[turn as usize] = turn / 2 + turn % 2 * 32;
        turn += 1;
    }
    lanes
};

impl Arithmetic for Avx512 {
    const TOP: i32 = i16::MAX as i32;

    binary! {
        and _mm512_and_si512
        or _mm512_or_si512
        xor _mm512_xor_si512
        add _mm512_adds_epi16
        sub _mm512_subs_epi16
        wrapping_sub _mm512_sub_epi16
        min _mm512_min_epi16
        max _mm512_max_epi16
    }

    #[inline(always)]
    fn apart<T>(work: impl FnOnce() -> T) -> T {
        #[target_feature(enable = "avx512f,avx512bw,avx512vl,avx512vbmi2,bmi1,bmi2,popcnt")]
        #[inline(never)]
        fn avx512<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        unsafe { avx512(work) }
    }

    #[inline(always)]
    fn splat(value: i32) -> Self {
        Self(unsafe { _mm512_set1_epi16(value as i16) })
    }

    #[inline(always)]
    fn less(self, other: Self) -> Self {
        Self(unsafe { _mm512_movm_epi16(_mm512_cmplt_epi16_mask(self.0, other.0)) })
    }

    #[inline(always)]
    fn equal(self, other: Self) -> Self {
        Self(unsafe { _mm512_movm_epi16(_mm512_cmpeq_epi16_mask(self.0, other.0)) })
    }
}

impl Vector for Avx512 {
    type Int = i16;
    type Limb = Avx2;
    type Branching = [__m512i; 2];
    const LANES: usize = 32;

    binary! {
        wrapping_mul _mm512_mullo_epi16
        mul_high _mm512_mulhi_epi16
    }

    #[inline(always)]
    fn shl(self, count: u32) -> Self {
        Self(unsafe { _mm512_sll_epi16(self.0, _mm_cvtsi32_si128(count as i32)) })
    }

    #[inline(always)]
    fn shr(self, count: u32) -> Self {
        Self(unsafe { _mm512_srl_epi16(self.0, _mm_cvtsi32_si128(count as i32)) })
    }

    #[inline(always)]
    fn add_or_sub(self, other: Self, word: Self, index: usize) -> Self {
        unsafe {
            let ones = _mm512_test_epi16_mask(word.0, Self::splat(1 << index).0);
            self.add(Self(_mm512_mask_subs_epi16(
                other.0,
                ones,
                Self::zero().0,
                other.0,
            )))
        }
    }

    #[inline(always)]
    fn bits(self) -> u32 {
        unsafe { _mm512_movepi16_mask(self.0) }
    }

    #[inline(always)]
    fn zip(self, other: Self) -> (Self, Self) {
        unsafe {
            (
                Self(_mm512_unpacklo_epi16(self.0, other.0)),
                Self(_mm512_unpackhi_epi16(self.0, other.0)),
            )
        }
    }

    #[inline(always)]
    fn least(self) -> i32 {
        let [low, high]: [Avx2; 2] = cast(self);
        low.min(high).least()
    }

    #[inline(always)]
    fn lookup(self, table: &Nibbles) -> Self {
        let ([low, high], nibbles): ([__m128i; 2], _) = (cast(*table), self.and(Self::splat(15)).0);
        unsafe {
            let low = Self(_mm512_shuffle_epi8(_mm512_broadcast_i32x4(low), nibbles));
            low.xor(Self(_mm512_shuffle_epi8(_mm512_broadcast_i32x4(high), nibbles)).shl(8))
        }
    }

    #[inline(always)]
    fn gather<const COUNT: usize>(
        items: &[i16],
        table: Table<Self>,
        mut take: impl FnMut(usize, [[Self; COUNT]; 2]),
    ) {
        let (blocks, items) = (
            items[0] as usize / 32..items[31] as usize / 32 + 1,
            Self::load(items),
        );
        for chunk in 0..table.half / COUNT {
            let mut sums = [[items; COUNT]; 2];
            for block in blocks.clone() {
                let here = items.shr(5).equal(Self::splat(block as i32)).bits();
                for (sums, rows) in sums.iter_mut().zip(table.chunk::<COUNT>(block, chunk)) {
                    for (sum, row) in sums.iter_mut().zip(rows) {
                        sum.0 =
                            unsafe { _mm512_mask_permutexvar_epi16(sum.0, here, items.0, row.0) };
                    }
                }
            }
            take(chunk, sums);
        }
    }

    #[inline(always)]
    fn pick<const COUNT: usize>(items: &[i16], rows: &[i16], stride: usize) -> [Self; COUNT] {
        let (mut at, last) = (usize::from(items[0] as u16), usize::from(items[31] as u16));
        let mut picked = [Self::zero(); COUNT];
        while at <= last {
            // Lanes whose item comes later get theirs in a later turn.
            let places = Self::load(items).wrapping_sub(Self::splat(at as i32));
            for (row, picked) in picked.iter_mut().enumerate() {
                let (values, here) = (Self::load(&rows[row * stride + at..]), !places.bits());
                picked.0 =
                    unsafe { _mm512_mask_permutexvar_epi16(picked.0, here, places.0, values.0) };
            }
            at += 32;
        }
        picked
    }

    #[inline(always)]
    fn branching(first: Self, second: Self) -> (Self::Branching, usize) {
        const EVEN: u64 = u64::MAX / 3;
        unsafe {
            let kept =
                _pdep_u64(first.bits().into(), EVEN) | _pdep_u64(second.bits().into(), !EVEN);
            let [low, high]: [__m256i; 2] = cast(_mm512_maskz_compress_epi8(kept, cast(IN_TURN)));
            (
                [_mm512_cvtepu8_epi16(low), _mm512_cvtepu8_epi16(high)],
                kept.count_ones() as usize,
            )
        }
    }

    #[inline(always)]
    fn branch(self, second: Self, branching: &Self::Branching, out: &mut [i16]) {
        for (&lanes, out) in branching.iter().zip(out[..64].chunks_exact_mut(32)) {
            Self(unsafe { _mm512_permutex2var_epi16(self.0, lanes, second.0) }).store(out);
        }
    }
}

impl Bytewise for Avx512 {
    binary! {
        add_bytes _mm512_adds_epi8
        sub_bytes _mm512_subs_epi8
        wrapping_sub_bytes _mm512_sub_epi8
        min_bytes _mm512_min_epi8
        max_bytes _mm512_max_epi8
    }

    #[inline(always)]
    fn less_bytes(self, other: Self) -> Self {
        Self(unsafe { _mm512_movm_epi8(_mm512_cmplt_epi8_mask(self.0, other.0)) })
    }

    #[inline(always)]
    fn equal_bytes(self, other: Self) -> Self {
        Self(unsafe { _mm512_movm_epi8(_mm512_cmpeq_epi8_mask(self.0, other.0)) })
    }

    #[inline(always)]
    fn zip_bytes(self, other: Self) -> [Self; 2] {
        unsafe {
            [
                Self(_mm512_unpacklo_epi8(self.0, other.0)),
                Self(_mm512_unpackhi_epi8(self.0, other.0)),
            ]
        }
    }

    #[inline(always)]
    fn lookup_bytes(self, table: &[u8; 16]) -> Self {
        Self(unsafe { _mm512_shuffle_epi8(_mm512_broadcast_i32x4(cast(*table)), self.0) })
    }

    #[inline(always)]
    fn round_bytes<'a>(values: impl Fn(usize) -> &'a [f32; 16], scale: f32) -> Self {
        let order = cast([0i32, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15]);
        let mut groups = [Self::zero().0; 4];
        unsafe {
            for (group, rounded) in groups.iter_mut().enumerate() {
                *rounded =
                    _mm512_cvttps_epi32(_mm512_mul_ps(cast(*values(group)), _mm512_set1_ps(scale)));
            }
            let [a, b, c, d] = groups;
            let bytes = _mm512_packs_epi16(_mm512_packs_epi32(a, b), _mm512_packs_epi32(c, d));
            Self(_mm512_permutexvar_epi32(order, bytes))
        }
    }
}

impl Narrow for Avx512 {
    type Row = Avx2;

    #[inline(always)]
    fn round<'a>(values: impl Fn(usize) -> &'a [f32; 8], scales: &[[f32; 8]]) -> Self {
        let mut halves = [Self::zero().0; 2];
        for (half, rounded) in halves.iter_mut().enumerate() {
            unsafe {
                let first = _mm512_castsi256_si512(cast(*values(2 * half)));
                let both = _mm512_inserti64x4::<1>(first, cast(*values(2 * half + 1)));
                let scales = cast([scales[2 * half], scales[2 * half + 1]]);
                *rounded = _mm512_cvttps_epi32(_mm512_mul_ps(cast(both), scales));
            }
        }
        unsafe {
            let order = _mm512_setr_epi64(0, 2, 4, 6, 1, 3, 5, 7);
            Self(_mm512_permutexvar_epi64(
                order,
                _mm512_packs_epi32(halves[0], halves[1]),
            ))
        }
    }

    #[inline(always)]
    fn unpack(bits: u64) -> [u8; 64] {
        cast(unsafe { _mm512_maskz_set1_epi8(bits, 1) })
    }
}
