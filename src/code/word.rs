//! Packed binary words, and the polar transform on them.

use std::ops::BitXorAssign;

/// The longest mother code.
pub(crate) const MAX_LENGTH: usize = 1024;

/// Up to [`MAX_LENGTH`] bits. Bit `i` is bit `i % 32` of limb `i / 32`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Word(pub [u32; MAX_LENGTH / 32]);

/// For `half` = 1, 2, 4, 8 and 16, the bits in the first half of each block of `2 * half`.
pub(crate) const FIRST_HALVES: [u32; 5] = [
    0x5555_5555,
    0x3333_3333,
    0x0F0F_0F0F,
    0x00FF_00FF,
    0x0000_FFFF,
];

impl Word {
    /// The word whose only one is at `index`.
    pub fn unit(index: usize) -> Self {
        let mut word = Self::default();
        word.flip(index);
        word
    }

    #[inline]
    pub fn get(&self, index: usize) -> bool {
        self.0[index / 32] >> (index % 32) & 1 == 1
    }

    #[inline]
    pub fn flip(&mut self, index: usize) {
        self.0[index / 32] ^= 1 << (index % 32);
    }

    /// The positions of the ones, ascending.
    pub fn ones(&self) -> impl Iterator<Item = usize> + '_ {
        self.0.iter().enumerate().flat_map(|(index, &limb)| {
            let mut rest = limb;
            std::iter::from_fn(move || {
                let bit = (rest != 0).then(|| rest.trailing_zeros() as usize)?;
                rest &= rest - 1;
                Some(32 * index + bit)
            })
        })
    }

    /// `self · F`, in natural order. The transform is its own inverse, and is the same for
    /// every length that holds the word.
    pub fn transformed(mut self) -> Self {
        for limb in &mut self.0 {
            for (level, mask) in FIRST_HALVES.iter().enumerate() {
                *limb ^= *limb >> (1 << level) & mask;
            }
        }
        for half in [1, 2, 4, 8, 16] {
            for index in (0..self.0.len()).filter(|index| index & half == 0) {
                self.0[index] ^= self.0[index + half];
            }
        }
        self
    }
}

impl BitXorAssign<&Word> for Word {
    #[inline]
    fn bitxor_assign(&mut self, other: &Word) {
        for (limb, other) in self.0.iter_mut().zip(&other.0) {
            *limb ^= other;
        }
    }
}

impl FromIterator<usize> for Word {
    /// The sum of the unit words at the given positions.
    fn from_iter<I: IntoIterator<Item = usize>>(positions: I) -> Self {
        let mut word = Self::default();
        positions.into_iter().for_each(|index| word.flip(index));
        word
    }
}

/// `index` with its bits reversed, among `length` positions (a power of two, at least 2).
#[inline]
pub(crate) fn bit_reversed(index: usize, length: usize) -> usize {
    index.reverse_bits() >> (usize::BITS - length.trailing_zeros())
}
