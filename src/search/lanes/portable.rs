//! Lanes in plain Rust: one in a `u32`, and sixteen in an array that the compiler maps to
//! whatever vectors the target has.

use super::{Block, Kernel, LANES, Lanes, Mask, Vector};
use std::array::from_fn;

#[inline(never)]
pub(super) fn run<K: Kernel>(kernel: K) -> K::Output {
    kernel.run::<Block>()
}

/// For each byte, its bits as sign bits. Loads from here vectorise better than shifts do.
static FLIPS: [[u32; 8]; 256] = {
    let mut table = [[0; 8]; 256];
    let mut index = 0;
    while index < 256 * 8 {
        table[index / 8][index % 8] = ((index as u32 / 8) >> (index % 8)) << 31;
        index += 1;
    }
    table
};

/// Each operation is defined once, on one lane, for both forms.
macro_rules! define_lanes {
    (
        pairs { $($pair:ident($a:ident, $b:ident) = $paired:expr;)* }
        singles { $($single:ident($x:ident $(, $arg:ident: $type:ty)?) = $value:expr;)* }
    ) => {
        impl Lanes for u32 {
            type Stored = u32;

            #[cfg(target_arch = "x86_64")]
            #[inline(always)]
            fn signs(floats: &[u32]) -> Self {
                let (fours, rest) = floats.as_chunks::<4>();
                let mut bits = rest.iter().rev().fold(0, |bits, float| bits << 1 | float >> 31);
                for &four in fours.iter().rev() {
                    // SAFETY: every x86-64 processor has this instruction.
                    let signs = unsafe { std::arch::x86_64::_mm_movemask_ps(bytemuck::cast(four)) };
                    bits = bits << 4 | signs as u32;
                }
                bits
            }
            #[inline(always)]
            fn flip(self, bits: Self, index: usize) -> Self {
                self ^ FLIPS[usize::from((bits >> (index / 8 * 8)) as u8)][index % 8]
            }
            #[inline(always)]
            fn parity(self, _size: usize) -> Self {
                self.count_ones()
            }
            #[inline(always)]
            fn load(from: &u32) -> Self {
                *from
            }
            #[inline(always)]
            fn stored(self) -> u32 {
                self
            }
            #[inline(always)]
            fn splat(bits: u32) -> Self {
                bits
            }
            $(#[inline(always)]
            fn $pair(self, $b: Self) -> Self {
                let $a = self;
                $paired
            })*
            $(#[inline(always)]
            fn $single(self $(, $arg: $type)?) -> Self {
                let $x = self;
                $value
            })*
        }

        impl Lanes for Block {
            type Stored = Block;

            #[inline(never)]
            fn apart<T>(work: impl FnOnce() -> T) -> T {
                work()
            }
            #[inline(always)]
            fn load(from: &Block) -> Self {
                *from
            }
            #[inline(always)]
            fn stored(self) -> Block {
                self
            }
            #[inline(always)]
            fn splat(bits: u32) -> Self {
                Block([bits; LANES])
            }
            $(#[inline(always)]
            fn $pair(mut self, other: Self) -> Self {
                for lane in 0..LANES {
                    self.0[lane] = Lanes::$pair(self.0[lane], other.0[lane]);
                }
                self
            })*
            $(#[inline(always)]
            fn $single(mut self $(, $arg: $type)?) -> Self {
                for lane in 0..LANES {
                    self.0[lane] = Lanes::$single(self.0[lane] $(, $arg)?);
                }
                self
            })*
        }
    };
}

define_lanes! {
    pairs {
        and(a, b) = a & b;
        or(a, b) = a | b;
        xor(a, b) = a ^ b;
        shl_each(a, b) = a << b;
        sub(a, b) = a.wrapping_sub(b);
        min(a, b) = Ord::min(a, b);
        max(a, b) = Ord::max(a, b);
        mul_float(a, b) = (f32::from_bits(a) * f32::from_bits(b)).to_bits();
        add_float(a, b) = (f32::from_bits(a) + f32::from_bits(b)).to_bits();
    }
    singles {
        shl(x, count: u32) = x << count;
        shr(x, count: u32) = x >> count;
        sign_fill(x) = (x as i32 >> 31) as u32;
        lookup(x, table: &Block) = table.0[x as usize % LANES];
    }
}

/// For each byte, the numbers of its set bits, a byte each, ascending.
const SET_BITS: [u64; 256] = {
    let mut table = [0; 256];
    let mut byte: usize = 1;
    while byte < 256 {
        table[byte] = table[byte & (byte - 1)] << 8 | byte.trailing_zeros() as u64;
        byte += 1;
    }
    table
};

/// [`Vector::lanes_of`], a byte for each lane.
#[inline(always)]
pub(super) fn lane_bytes(mask: Mask) -> u128 {
    let [low, high] = mask.to_le_bytes();
    let upper = SET_BITS[usize::from(high)] | 0x0808_0808_0808_0808;
    u128::from(SET_BITS[usize::from(low)]) | u128::from(upper) << (8 * low.count_ones())
}

impl Vector for Block {
    #[inline(always)]
    fn less(self, other: Self) -> Mask {
        self.sub(other).negative()
    }

    #[inline(always)]
    fn negative(self) -> Mask {
        let bits = self.sign_fill().and(Block(from_fn(|lane| 1 << lane)));
        bits.0.into_iter().fold(0, |mask, bit| mask | bit) as Mask
    }

    #[inline(always)]
    fn replace(self, mask: Mask, other: Self) -> Self {
        let taken = Block(from_fn(|lane| match u32::from(mask) & 1 << lane {
            0 => 0,
            _ => u32::MAX,
        }));
        self.xor(self.xor(other).and(taken))
    }

    #[inline(always)]
    fn zip(self, other: Self) -> (Self, Self) {
        let half = |start: usize| {
            Block(from_fn(|lane| {
                [&self, &other][lane % 2].0[start + lane / 2]
            }))
        };
        (half(0), half(LANES / 2))
    }

    #[inline(always)]
    fn spread_least(self) -> Self {
        Self::splat(self.0.into_iter().fold(u32::MAX, Ord::min))
    }

    #[inline(always)]
    fn permute(self, indices: Self) -> Self {
        indices.lookup(&self)
    }

    #[inline(always)]
    fn lanes_of(mask: Mask) -> Self {
        Block(lane_bytes(mask).to_le_bytes().map(u32::from))
    }

    #[inline(always)]
    fn unpack(bits: u32) -> [u8; 32] {
        bytemuck::cast(bits.to_le_bytes().map(|byte| {
            // A copy of the byte in each place keeps one bit, which the sum carries to the top.
            let picked = (u64::from(byte) * 0x0101_0101_0101_0101) & 0x8040_2010_0804_0201;
            ((picked + 0x7F7F_7F7F_7F7F_7F7F) >> 7 & 0x0101_0101_0101_0101).to_le_bytes()
        }))
    }
}
