//! Sixteen lanes in two AVX2 registers.
//!
//! SAFETY, for every `unsafe` here: the intrinsics need only the processor features. The type is
//! private and is named by `run` alone, whose caller has checked them.

use super::{Block, Kernel, LANE_NUMBERS, Lanes, Mask, Vector, portable};
use bytemuck::cast;
use std::arch::x86_64::*;

pub(super) fn is_available() -> bool {
    is_x86_feature_detected!("avx2")
        && is_x86_feature_detected!("bmi1")
        && is_x86_feature_detected!("bmi2")
        && is_x86_feature_detected!("popcnt")
}

#[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
pub(super) fn run<K: Kernel>(kernel: K) -> K::Output {
    kernel.run::<Avx2>()
}

#[derive(Clone, Copy)]
struct Avx2(__m256i, __m256i);

/// An intrinsic, applied to both halves of its arguments.
macro_rules! halves {
    ($intrinsic:expr, $($argument:expr),*) => {
        unsafe {
            Avx2(
                cast($intrinsic($(cast($argument.0)),*)),
                cast($intrinsic($(cast($argument.1)),*)),
            )
        }
    };
}

macro_rules! pairs {
    ($($name:ident = $intrinsic:expr;)*) => {$(
        #[inline(always)]
        fn $name(self, other: Self) -> Self {
            halves!($intrinsic, self, other)
        }
    )*};
}

impl Lanes for Avx2 {
    type Stored = Block;

    pairs! {
        and = _mm256_and_si256;
        or = _mm256_or_si256;
        xor = _mm256_xor_si256;
        shl_each = _mm256_sllv_epi32;
        sub = _mm256_sub_epi32;
        min = _mm256_min_epu32;
        max = _mm256_max_epu32;
        mul_float = _mm256_mul_ps;
        add_float = _mm256_add_ps;
    }

    #[inline(always)]
    fn load(from: &Block) -> Self {
        let [low, high]: [__m256i; 2] = cast(*from);
        Self(low, high)
    }

    #[inline(always)]
    fn stored(self) -> Block {
        cast([self.0, self.1])
    }

    #[inline(always)]
    fn splat(bits: u32) -> Self {
        let half = unsafe { _mm256_set1_epi32(bits as i32) };
        Self(half, half)
    }

    #[inline(always)]
    fn shl(self, count: u32) -> Self {
        self.shl_each(Self::splat(count))
    }

    #[inline(always)]
    fn shr(self, count: u32) -> Self {
        let counts = Self::splat(count);
        halves!(_mm256_srlv_epi32, self, counts)
    }

    #[inline(always)]
    fn sign_fill(self) -> Self {
        halves!(_mm256_srai_epi32::<31>, self)
    }

    #[inline(always)]
    fn lookup(self, table: &Block) -> Self {
        Self::load(table).permute(self)
    }
}

impl Vector for Avx2 {
    #[inline(always)]
    fn less(self, other: Self) -> Mask {
        halves!(_mm256_cmpgt_epi32, other, self).negative()
    }

    #[inline(always)]
    fn negative(self) -> Mask {
        unsafe {
            (_mm256_movemask_ps(cast(self.0)) | _mm256_movemask_ps(cast(self.1)) << 8) as Mask
        }
    }

    #[inline(always)]
    fn replace(self, mask: Mask, other: Self) -> Self {
        let to_sign = Self::splat(31).sub(Self::load(&LANE_NUMBERS));
        let taken = Self::splat(mask.into()).shl_each(to_sign);
        halves!(_mm256_blendv_ps, self, other, taken)
    }

    #[inline(always)]
    fn zip(self, other: Self) -> (Self, Self) {
        let low = halves!(_mm256_unpacklo_epi32, self, other);
        let high = halves!(_mm256_unpackhi_epi32, self, other);
        let first = halves!(_mm256_permute2x128_si256::<0x20>, low, high);
        let second = halves!(_mm256_permute2x128_si256::<0x31>, low, high);
        (Self(first.0, second.0), Self(first.1, second.1))
    }

    #[inline(always)]
    fn spread_least(self) -> Self {
        unsafe {
            let x = _mm256_min_epu32(self.0, self.1);
            let x = _mm256_min_epu32(x, _mm256_shuffle_epi32::<0b10_11_00_01>(x));
            let x = _mm256_min_epu32(x, _mm256_shuffle_epi32::<0b01_00_11_10>(x));
            let x = _mm256_min_epu32(x, _mm256_permute2x128_si256::<1>(x, x));
            Self(x, x)
        }
    }

    #[inline(always)]
    fn permute(self, indices: Self) -> Self {
        let (low, high) = (Self(self.0, self.0), Self(self.1, self.1));
        let low = halves!(_mm256_permutevar8x32_epi32, low, indices);
        let high = halves!(_mm256_permutevar8x32_epi32, high, indices);
        let from_high = indices.shl(28);
        halves!(_mm256_blendv_ps, low, high, from_high)
    }

    #[inline(always)]
    fn lanes_of(mask: Mask) -> Self {
        let bytes = portable::lane_bytes(mask);
        unsafe {
            Self(
                _mm256_cvtepu8_epi32(_mm_cvtsi64_si128(bytes as i64)),
                _mm256_cvtepu8_epi32(_mm_cvtsi64_si128((bytes >> 64) as i64)),
            )
        }
    }

    #[inline(always)]
    fn unpack(bits: u32) -> [u8; 32] {
        let sources = cast([[0u8; 8], [1; 8], [2; 8], [3; 8]]);
        let picks = cast([0x8040_2010_0804_0201u64; 4]);
        cast(unsafe {
            let bytes = _mm256_shuffle_epi8(_mm256_set1_epi32(bits as i32), sources);
            _mm256_min_epu8(_mm256_and_si256(bytes, picks), _mm256_set1_epi8(1))
        })
    }
}
