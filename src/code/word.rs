//! Packed binary words, and the polar transform on them.

use std::ops::BitXorAssign;

/// The longest mother code.
pub(crate) const MAX_LENGTH: usize = 1024;

/// The limbs of a [`Word`].
pub(crate) const LIMBS: usize = MAX_LENGTH / 64;

/// Up to [`MAX_LENGTH`] bits. Bit `i` is bit `i % 64` of limb `i / 64`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Word(pub [u64; LIMBS]);

impl Word {
    /// The word whose only one is at `index`.
    pub fn unit(index: usize) -> Self {
        let mut word = Self::default();
        word.flip(index);
        word
    }

    #[inline]
    pub fn get(&self, index: usize) -> bool {
        self.0[index / 64] >> (index % 64) & 1 == 1
    }

    #[inline]
    pub fn flip(&mut self, index: usize) {
        self.0[index / 64] ^= 1 << (index % 64);
    }

    /// The positions of the ones, ascending.
    pub fn ones(&self) -> impl Iterator<Item = usize> + '_ {
        self.0.iter().enumerate().flat_map(|(index, &limb)| {
            let mut rest = limb;
            std::iter::from_fn(move || {
                let bit = (rest != 0).then(|| rest.trailing_zeros() as usize)?;
                rest &= rest - 1;
                Some(64 * index + bit)
            })
        })
    }

    /// The first `length` bits in hex, first bit highest, filled with zeros at the end.
    pub fn hex(&self, length: usize) -> String {
        let digit = |start: usize| {
            let bits = (start..start + 4).map(|at| at < length && self.get(at));
            char::from(b"0123456789ABCDEF"[bits.fold(0, |all, bit| all << 1 | usize::from(bit))])
        };
        (0..length).step_by(4).map(digit).collect()
    }

    /// `self · F`: see [`transform`].
    pub fn transformed(self) -> Self {
        let mut product = self;
        transform::<1>(self.0.as_chunks().0, product.0.as_chunks_mut().0);
        product
    }
}

/// Multiplies `COUNT` words, given limb by limb, by F in natural order. The transform is its own
/// inverse, and is the same for every length that holds the word.
#[inline(always)]
pub(crate) fn transform<const COUNT: usize>(words: &[[u64; COUNT]], limbs: &mut [[u64; COUNT]]) {
    for (limbs, words) in limbs.iter_mut().zip(words) {
        let mut product = *words;
        for half in [1, 2, 4, 8, 16, 32] {
            let first_halves = u64::MAX / ((1 << half) + 1);
            for limb in &mut product {
                *limb ^= *limb >> half & first_halves;
            }
        }
        *limbs = product;
    }
    let mut half = 1;
    while half < limbs.len() {
        for index in (0..limbs.len() - half).filter(|index| index & half == 0) {
            let second = limbs[index + half];
            for (limb, second) in limbs[index].iter_mut().zip(second) {
                *limb ^= second;
            }
        }
        half *= 2;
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

impl From<u64> for Word {
    fn from(bits: u64) -> Self {
        let mut word = Self::default();
        word.0[0] = bits;
        word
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
