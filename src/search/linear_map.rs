//! Linear maps between packed words.

use crate::code::word::{LIMBS, Word};
use std::ops::BitXor;

/// With more shifts than this between two limbs, tables are quicker.
const MOST_SHIFTS: usize = 16;

/// Bits that move from one limb to another by the same distance.
struct Shift {
    from: usize,
    /// One of these is 0.
    left: u32,
    right: u32,
    /// Where they arrive.
    mask: u64,
}

/// What each nibble of one limb adds to another.
struct Tables {
    from: usize,
    to: usize,
    nibbles: [[u64; 16]; 16],
}

pub(crate) struct LinearMap {
    /// By the limb that they arrive in.
    shifts: [Vec<Shift>; LIMBS],
    tables: Vec<Tables>,
}

impl LinearMap {
    /// The map under which bit `i` adds `images[i]`.
    pub fn new(images: &[Word]) -> Self {
        let (mut shifts, mut tables) = ([const { Vec::new() }; LIMBS], Vec::new());
        for (from, images) in images.chunks(64).enumerate() {
            for (to, shifts) in shifts.iter_mut().enumerate() {
                let mut limbs = [0; 64];
                for (limb, image) in limbs.iter_mut().zip(images) {
                    *limb = image.0[to];
                }
                let shift = |distance: i32| {
                    let (left, right) = (distance.max(0) as u32, (-distance).max(0) as u32);
                    let mask =
                        (0..64).fold(0, |mask, bit| mask | limbs[bit] & 1 << bit << left >> right);
                    (mask != 0).then_some(Shift {
                        from,
                        left,
                        right,
                        mask,
                    })
                };
                let needed: Vec<Shift> = (-63..64).filter_map(shift).collect();
                if needed.len() <= MOST_SHIFTS {
                    shifts.extend(needed);
                } else {
                    let nibbles = std::array::from_fn(|nibble| sums(&limbs[4 * nibble..][..4]));
                    tables.push(Tables { from, to, nibbles });
                }
            }
        }

        Self { shifts, tables }
    }

    /// Sets `images` to the images of `COUNT` words. Both are given limb by limb.
    #[inline(always)]
    pub fn apply<const COUNT: usize>(&self, words: &[[u64; COUNT]], images: &mut [[u64; COUNT]]) {
        for (shifts, image) in self.shifts.iter().zip(&mut *images) {
            let mut sum = [0; COUNT];
            for term in shifts {
                for (sum, limb) in sum.iter_mut().zip(&words[term.from]) {
                    *sum ^= limb << (term.left % 64) >> (term.right % 64) & term.mask;
                }
            }
            *image = sum;
        }
        for term in &self.tables {
            for (image, limb) in images[term.to].iter_mut().zip(&words[term.from]) {
                let nibbles = term.nibbles.iter().enumerate();
                *image ^= nibbles.fold(0, |sum, (nibble, table)| {
                    sum ^ table[(limb >> (4 * nibble)) as usize % 16]
                });
            }
        }
    }
}

/// The sum of each subset of up to four terms.
pub(crate) fn sums<T: Copy + Default + BitXor<Output = T>>(terms: &[T]) -> [T; 16] {
    std::array::from_fn(|subset| {
        let chosen = terms
            .iter()
            .enumerate()
            .filter(|(bit, _)| subset >> bit & 1 == 1);
        chosen.fold(T::default(), |sum, (_, &term)| sum ^ term)
    })
}
