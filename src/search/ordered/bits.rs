//! Short packed words.

use crate::search::lanes::ones;
use bytemuck::{Pod, Zeroable};

/// The most columns of a code on this tree.
pub(super) const MAX_COLUMNS: usize = 256;

/// The limbs of [`Bits`].
pub(super) const LIMBS: usize = MAX_COLUMNS / 64;

/// A bit for each column, or for each place of a [basis](super::basis).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Bits(pub [u64; LIMBS]);

impl Bits {
    #[inline(always)]
    pub fn get(&self, index: usize) -> bool {
        self.0[index / 64 % LIMBS] >> (index % 64) & 1 == 1
    }

    /// Inverts a bit if `condition` holds, without a branch.
    #[inline(always)]
    pub fn flip_if(&mut self, index: usize, condition: bool) {
        self.0[index / 64 % LIMBS] ^= u64::from(condition) << (index % 64);
    }

    #[inline(always)]
    pub fn xor(self, other: Self) -> Self {
        Self(std::array::from_fn(|limb| self.0[limb] ^ other.0[limb]))
    }

    /// Calls `take` with the index of each one, ascending.
    #[inline(always)]
    pub fn for_each_one(&self, mut take: impl FnMut(usize)) {
        for (limb, &bits) in self.0.iter().enumerate() {
            for bit in ones(bits) {
                take((64 * limb + bit) % MAX_COLUMNS);
            }
        }
    }
}
