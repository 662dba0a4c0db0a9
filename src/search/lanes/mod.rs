//! The vector abstraction that the fast search is written in.
//!
//! A lane is 32 bits: a float, an index or a piece of a codeword. Every operation gives the
//! same bits on every instruction set, so a result never depends on the processor.

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod portable;

use bytemuck::{Pod, Zeroable};

/// The number of lanes in a [`Vector`].
pub(crate) const LANES: usize = 16;
/// The sign bit of a float.
pub(crate) const SIGN: u32 = 1 << 31;

/// One bit per lane.
pub(crate) type Mask = u16;

/// A [`Vector`] in memory, or a table for [`Lanes::lookup`].
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C, align(64))]
pub(crate) struct Block(pub [u32; LANES]);

/// Each lane's own number.
pub(crate) const LANE_NUMBERS: Block =
    Block([0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15]);

/// Lane-wise arithmetic. `u32` is the one-lane form, whose loops the compiler vectorises along
/// the frame instead.
///
/// Floats that are not negative are ordered like their bits, so `min` and `max` serve both.
pub(crate) trait Lanes: Copy {
    type Stored: Copy;

    fn load(from: &Self::Stored) -> Self;
    fn stored(self) -> Self::Stored;
    fn splat(bits: u32) -> Self;
    fn and(self, other: Self) -> Self;
    fn or(self, other: Self) -> Self;
    fn xor(self, other: Self) -> Self;
    fn shl(self, count: u32) -> Self;
    fn shr(self, count: u32) -> Self;
    /// Each lane shifted left by its own count, which is below 32.
    fn shl_each(self, counts: Self) -> Self;
    /// All ones where the sign bit is set, else zero.
    fn sign_fill(self) -> Self;
    /// Wrapping integer subtraction.
    fn sub(self, other: Self) -> Self;
    fn min(self, other: Self) -> Self;
    fn max(self, other: Self) -> Self;
    fn add_float(self, other: Self) -> Self;
    fn mul_float(self, other: Self) -> Self;
    /// The table entry that the low four bits of each lane name.
    fn lookup(self, table: &Block) -> Self;

    #[inline(always)]
    fn abs(self) -> Self {
        self.and(Self::splat(!SIGN))
    }

    /// Runs `work`, which must be marked `#[inline(always)]`. Lanes that need no processor features
    /// may keep it a function of its own, which spares the compiler much time.
    #[inline(always)]
    fn apart<T>(work: impl FnOnce() -> T) -> T {
        work()
    }

    /// The sign bits of up to 32 floats, the first in bit 0.
    #[inline(always)]
    fn signs(floats: &[Self::Stored]) -> Self {
        let mut bits = Self::splat(0);
        for (index, float) in floats.iter().enumerate() {
            bits = bits.or(Self::load(float)
                .shr(31 - index as u32)
                .and(Self::splat(1 << index)));
        }
        bits
    }

    /// In bit 0, the parity of a value that has only `size` bits, a power of two.
    #[inline(always)]
    fn parity(mut self, size: usize) -> Self {
        for level in 0..size.trailing_zeros() {
            self = self.xor(self.shr(1 << level));
        }
        self
    }

    /// A float, negated where bit `index` of `bits` is set.
    #[inline(always)]
    fn flip(self, bits: Self, index: usize) -> Self {
        self.xor(bits.shl(31 - index as u32).and(Self::splat(SIGN)))
    }

    /// The smaller magnitude of two floats, neither of them NaN.
    #[inline(always)]
    fn min_abs(self, other: Self) -> Self {
        self.abs().min(other.abs())
    }
}

/// Sixteen lanes, and the operations that cross them.
pub(crate) trait Vector: Lanes<Stored = Block> {
    /// The lanes where `self < other`. Both are below 2³¹.
    fn less(self, other: Self) -> Mask;
    /// The lanes whose sign bit is set.
    fn negative(self) -> Mask;
    /// `self`, with the lanes of `mask` taken from `other`.
    fn replace(self, mask: Mask, other: Self) -> Self;
    /// The lanes of `self` and `other` in turn: first their low halves, then their high halves.
    fn zip(self, other: Self) -> (Self, Self);
    /// The least lane, in every lane.
    fn spread_least(self) -> Self;
    /// The lanes of `self` that the low four bits of `indices` name.
    fn permute(self, indices: Self) -> Self;
    /// The numbers of the lanes in `mask`, ascending, followed by any lane numbers.
    fn lanes_of(mask: Mask) -> Self;
    /// Each bit in a byte of its own, lowest first.
    fn unpack(bits: u32) -> [u8; 32];

    #[inline(always)]
    fn least(self) -> u32 {
        self.spread_least().stored().0[0]
    }

    #[inline(always)]
    fn load_unaligned(from: &[u32; LANES]) -> Self {
        Self::load(&Block(*from))
    }
}

/// Work that is compiled once for each instruction set. `run`, and all that it calls, must be
/// inlined for that, and the hot parts must not sit in closures.
pub(crate) trait Kernel {
    type Output;

    fn run<V: Vector>(self) -> Self::Output;
}

/// An instruction set that this processor has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct InstructionSet(Kind);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    #[cfg(target_arch = "x86_64")]
    Avx512,
}

impl InstructionSet {
    /// Those that this processor has, by name, slowest first.
    pub fn available() -> Vec<(&'static str, Self)> {
        let all = [
            ("portable", Kind::Portable, true),
            #[cfg(target_arch = "x86_64")]
            ("avx2", Kind::Avx2, avx2::is_available()),
            #[cfg(target_arch = "x86_64")]
            ("avx512", Kind::Avx512, avx512::is_available()),
        ];
        all.into_iter()
            .filter_map(|(name, kind, present)| present.then_some((name, Self(kind))))
            .collect()
    }

    /// The available one that `POLARSSD_VECTORS` names, or else the fastest.
    pub fn chosen() -> Self {
        let available = Self::available();
        let wish = std::env::var("POLARSSD_VECTORS").unwrap_or_default();
        let named = available.iter().find(|(name, _)| *name == wish);
        named.unwrap_or(&available[available.len() - 1]).1
    }

    #[inline]
    pub fn run<K: Kernel>(self, kernel: K) -> K::Output {
        match self.0 {
            Kind::Portable => portable::run(kernel),
            // SAFETY: only `available` makes this value, after it has checked the processor.
            #[cfg(target_arch = "x86_64")]
            Kind::Avx2 => unsafe { avx2::run(kernel) },
            // SAFETY: as above.
            #[cfg(target_arch = "x86_64")]
            Kind::Avx512 => unsafe { avx512::run(kernel) },
        }
    }
}

/// Asks for a value to be brought into the cache, where there is a way to ask.
#[inline(always)]
pub(crate) fn prefetch<T>(value: &T) {
    // SAFETY: a prefetch changes nothing, and every x86-64 processor has it.
    #[cfg(target_arch = "x86_64")]
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T1, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T1>(std::ptr::from_ref(value).cast());
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = value;
}

/// Zeroed blocks whose pages the system provides only when they are first used.
pub(crate) struct Blocks(Vec<u32>);

impl Blocks {
    /// At least `count` blocks.
    pub fn new(count: usize) -> Self {
        // A zeroed `Vec<Block>` would be written in full: the allocator does so for large alignments.
        Self(vec![0; (count + 1) * LANES])
    }

    #[inline(always)]
    pub fn as_mut(&mut self) -> &mut [Block] {
        bytemuck::pod_align_to_mut(&mut self.0).1
    }
}

#[cfg(test)]
mod tests;
