//! The check matrix, eliminated so that its pivots fall on a frame's least reliable columns.
//!
//! Each column has a *place*. The first places are the pivots, one for each check, and the others
//! are *free*. Flipping a free column keeps the checks if the pivots of its entry in the tableau flip
//! with it. Any basis gives exact answers. A good one only makes the search short.

use super::bits::{Bits, LIMBS, MAX_COLUMNS};
use super::reception::Ranking;
use crate::code::word::Word;

/// Loops over the tableau take this many entries at a time.
const RUN: usize = 8;

/// The number of each entry, for vectors to compare.
static ENTRIES: [u64; MAX_COLUMNS + RUN] = {
    let (mut numbers, mut entry) = ([0; MAX_COLUMNS + RUN], 0);
    while entry < numbers.len() {
        numbers[entry] = entry as u64;
        entry += 1;
    }
    numbers
};

#[derive(Clone)]
pub(super) struct Basis {
    /// The numbers of the pivots and of the free columns.
    pub checks: usize,
    pub free: usize,
    /// The column at each place, and the place of each column.
    pub columns: [u8; MAX_COLUMNS],
    pub places: [u8; MAX_COLUMNS],
    /// Limb by limb, the pivots of each free place, and then the syndrome.
    tableau: [[u64; MAX_COLUMNS + RUN]; LIMBS],
}

impl Basis {
    /// The basis with these pivot columns, and these free columns with the checks that they are in.
    pub fn new<'a>(
        pivots: &[usize],
        free: impl ExactSizeIterator<Item = (usize, &'a Word)>,
    ) -> Self {
        let mut basis = Self {
            checks: pivots.len(),
            free: free.len(),
            columns: [0; MAX_COLUMNS],
            places: [0; MAX_COLUMNS],
            tableau: [[0; MAX_COLUMNS + RUN]; LIMBS],
        };
        for (check, &column) in pivots.iter().enumerate() {
            basis.put(column as u8, check);
        }
        for (entry, (column, checks)) in free.enumerate() {
            basis.put(column as u8, pivots.len() + entry);
            for (row, &limb) in basis.tableau.iter_mut().zip(&checks.0) {
                row[entry] = limb;
            }
        }
        basis
    }

    #[inline(always)]
    pub fn length(&self) -> usize {
        self.checks + self.free
    }

    /// Becomes a copy of `first`, a basis of the same code, with a frame's syndrome.
    #[inline(always)]
    pub fn restart(&mut self, first: &Self, syndrome: &Bits) {
        (self.columns, self.places) = (first.columns, first.places);
        for limb in 0..self.checks.div_ceil(64).min(LIMBS) {
            self.tableau[limb][..self.free].copy_from_slice(&first.tableau[limb][..self.free]);
            self.tableau[limb][self.free] = syndrome.0[limb];
        }
    }

    /// The pivots that flip with a free place.
    #[inline(always)]
    pub fn pivots_of(&self, place: usize) -> Bits {
        Bits(std::array::from_fn(|limb| {
            self.tableau[limb][place - self.checks]
        }))
    }

    /// The pivots whose flips make the hard decisions a codeword.
    #[inline(always)]
    pub fn syndrome(&self) -> Bits {
        self.pivots_of(self.length())
    }

    /// The columns at these places.
    #[inline(always)]
    pub fn columns_at(&self, places: &Bits) -> Bits {
        let mut columns = Bits::default();
        places.for_each_one(
            #[inline(always)]
            |place| columns.flip_if(self.columns[place].into(), true),
        );
        columns
    }

    /// Moves the pivots to the least reliable independent columns. Afterwards no free column is less
    /// reliable than a pivot that flips with it.
    ///
    /// The pivots that are among the weakest columns already can stay. So only about half as many
    /// steps are needed as in an elimination from scratch.
    #[inline(always)]
    pub fn eliminate(&mut self, ranking: &Ranking) {
        match self.checks {
            0..=64 => self.eliminate_in::<1>(ranking),
            65..=128 => self.eliminate_in::<2>(ranking),
            _ => self.eliminate_in::<LIMBS>(ranking),
        }
    }

    /// The elimination, for checks that fit `USED` limbs.
    #[inline(always)]
    fn eliminate_in<const USED: usize>(&mut self, ranking: &Ranking) {
        let (weak, strong) = ranking.columns[..self.length()].split_at(self.checks);
        // The pivots on strong columns must go, and the free columns that are weak want their places.
        let (mut leaving, mut entering, mut count) = ([0u64; USED], [0u8; MAX_COLUMNS], 0);
        for (leaving, pivots) in leaving
            .iter_mut()
            .zip(self.columns[..self.checks].chunks(64))
        {
            for &pivot in pivots.iter().rev() {
                let is_strong = usize::from(ranking.ranks[usize::from(pivot)]) >= self.checks;
                *leaving = *leaving << 1 | u64::from(is_strong);
            }
        }
        for &column in weak {
            entering[count % MAX_COLUMNS] = column;
            count += usize::from(usize::from(self.places[usize::from(column)]) >= self.checks);
        }
        for &column in &entering[..count] {
            if !self.enter(column, &mut leaving) {
                self.replace_strongest::<USED>(column, ranking);
            }
        }
        // Where weak columns were dependent, the next ones take the places that are left.
        for &column in strong {
            if leaving == [0; USED] {
                break;
            }
            let place = usize::from(self.places[usize::from(column)]);
            if place < self.checks {
                leaving[place / 64 % USED] &= !(1 << (place % 64));
            } else {
                self.enter(column, &mut leaving);
            }
        }
    }

    /// Gives a free column the place of a pivot that is `leaving`, and says whether it could.
    #[inline(always)]
    fn enter<const USED: usize>(&mut self, column: u8, leaving: &mut [u64; USED]) -> bool {
        let pivots = self.pivots_of(self.places[usize::from(column)].into());
        for (limb, leaving) in leaving.iter_mut().enumerate() {
            let common = pivots.0[limb] & *leaving;
            if common != 0 {
                *leaving ^= 1 << common.trailing_zeros();
                self.exchange::<USED>(column, 64 * limb + common.trailing_zeros() as usize);
                return true;
            }
        }
        false
    }

    /// Gives a free column the place of the most reliable of its pivots, if that is more reliable.
    #[inline(always)]
    fn replace_strongest<const USED: usize>(&mut self, column: u8, ranking: &Ranking) {
        let mut strongest = ranking.ranks[usize::from(column)];
        self.pivots_of(self.places[usize::from(column)].into())
            .for_each_one(
                #[inline(always)]
                |check| strongest = strongest.max(ranking.ranks[usize::from(self.columns[check])]),
            );
        let other = ranking.columns[usize::from(strongest)];
        if other != column {
            self.exchange::<USED>(column, self.places[usize::from(other)].into());
        }
    }

    /// Trades a free column for the pivot of a check that it is in.
    #[inline(always)]
    fn exchange<const USED: usize>(&mut self, column: u8, check: usize) {
        let place = usize::from(self.places[usize::from(column)]);
        let (pivots, limb, bit) = (self.pivots_of(place), check / 64 % USED, 1 << (check % 64));
        debug_assert!(pivots.get(check));
        let others: [u64; USED] =
            std::array::from_fn(|own| pivots.0[own] ^ if own == limb { bit } else { 0 });
        // The old pivot takes over the column's entry as it is. To write it back afterwards would stall the
        // loads of the next exchange.
        let own = (place - self.checks) as u64;
        for start in (0..self.free.min(MAX_COLUMNS) / RUN + 1).map(|run| run * RUN) {
            let masks: [u64; RUN] = std::array::from_fn(|index| {
                let is_in = self.tableau[limb][start + index] & bit == bit;
                u64::from(is_in & (ENTRIES[start + index] != own)).wrapping_neg()
            });
            for (row, others) in self.tableau.iter_mut().zip(others) {
                for (entry, mask) in row[start..][..RUN].iter_mut().zip(masks) {
                    *entry ^= others & mask;
                }
            }
        }
        self.put(self.columns[check], place);
        self.put(column, check);
    }

    #[inline(always)]
    fn put(&mut self, column: u8, place: usize) {
        (self.columns[place], self.places[usize::from(column)]) = (column, place as u8);
    }
}
