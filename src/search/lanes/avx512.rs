//! Sixteen lanes in one AVX-512 register.
//!
//! SAFETY, for every `unsafe` here: the intrinsics need only the processor features. The type is
//! private and is named by `run` alone, whose caller has checked them.

use super::{Block, Kernel, LANE_NUMBERS, Lanes, Mask, Vector};
use bytemuck::cast;
use std::arch::x86_64::*;

pub(super) fn is_available() -> bool {
    super::avx2::is_available()
        && is_x86_feature_detected!("avx512f")
        && is_x86_feature_detected!("avx512dq")
        && is_x86_feature_detected!("avx512bw")
        && is_x86_feature_detected!("avx512vl")
}

#[target_feature(enable = "avx512f,avx512dq,avx512bw,avx512vl,bmi1,bmi2,popcnt")]
pub(super) fn run<K: Kernel>(kernel: K) -> K::Output {
    kernel.run::<Avx512>()
}

#[derive(Clone, Copy)]
struct Avx512(__m512i);

macro_rules! pairs {
    ($($name:ident = $intrinsic:expr;)*) => {$(
        #[inline(always)]
        fn $name(self, other: Self) -> Self {
            Self(cast(unsafe { $intrinsic(cast(self.0), cast(other.0)) }))
        }
    )*};
}

impl Lanes for Avx512 {
    type Stored = Block;

    pairs! {
        and = _mm512_and_si512;
        or = _mm512_or_si512;
        xor = _mm512_xor_si512;
        shl_each = _mm512_sllv_epi32;
        sub = _mm512_sub_epi32;
        min = _mm512_min_epu32;
        max = _mm512_max_epu32;
        mul_float = _mm512_mul_ps;
        add_float = _mm512_add_ps;
        min_abs = _mm512_range_ps::<0b1010>;
    }

    #[inline(always)]
    fn load(from: &Block) -> Self {
        Self(cast(*from))
    }

    #[inline(always)]
    fn stored(self) -> Block {
        cast(self.0)
    }

    #[inline(always)]
    fn splat(bits: u32) -> Self {
        Self(unsafe { _mm512_set1_epi32(bits as i32) })
    }

    #[inline(always)]
    fn shl(self, count: u32) -> Self {
        self.shl_each(Self::splat(count))
    }

    #[inline(always)]
    fn shr(self, count: u32) -> Self {
        Self(unsafe { _mm512_srlv_epi32(self.0, Self::splat(count).0) })
    }

    #[inline(always)]
    fn sign_fill(self) -> Self {
        Self(unsafe { _mm512_srai_epi32::<31>(self.0) })
    }

    #[inline(always)]
    fn lookup(self, table: &Block) -> Self {
        Self::load(table).permute(self)
    }
}

impl Vector for Avx512 {
    #[inline(always)]
    fn less(self, other: Self) -> Mask {
        unsafe { _mm512_cmplt_epi32_mask(self.0, other.0) }
    }

    #[inline(always)]
    fn negative(self) -> Mask {
        unsafe { _mm512_movepi32_mask(self.0) }
    }

    #[inline(always)]
    fn replace(self, mask: Mask, other: Self) -> Self {
        Self(unsafe { _mm512_mask_mov_epi32(self.0, mask, other.0) })
    }

    #[inline(always)]
    fn zip(self, other: Self) -> (Self, Self) {
        let low = Block([0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23]);
        let high = Block([8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31]);
        unsafe {
            (
                Self(_mm512_permutex2var_epi32(self.0, cast(low), other.0)),
                Self(_mm512_permutex2var_epi32(self.0, cast(high), other.0)),
            )
        }
    }

    #[inline(always)]
    fn spread_least(self) -> Self {
        unsafe {
            let x = self.min(Self(_mm512_shuffle_epi32::<0b10_11_00_01>(self.0)));
            let x = x.min(Self(_mm512_shuffle_epi32::<0b01_00_11_10>(x.0)));
            let x = x.min(Self(_mm512_shuffle_i32x4::<0b10_11_00_01>(x.0, x.0)));
            x.min(Self(_mm512_shuffle_i32x4::<0b01_00_11_10>(x.0, x.0)))
        }
    }

    #[inline(always)]
    fn permute(self, indices: Self) -> Self {
        Self(unsafe { _mm512_permutexvar_epi32(indices.0, self.0) })
    }

    #[inline(always)]
    fn lanes_of(mask: Mask) -> Self {
        let numbers = cast(LANE_NUMBERS);
        Self(unsafe { _mm512_mask_compress_epi32(numbers, mask, numbers) })
    }

    #[inline(always)]
    fn unpack(bits: u32) -> [u8; 32] {
        cast(unsafe { _mm256_maskz_set1_epi8(bits, 1) })
    }
}
