//! The tree of one frame: its flips in order of reliability, and what each costs.

use super::basis::Basis;
use super::bits::{Bits, MAX_COLUMNS};
use super::reception::{Ranking, Reception, key};
use crate::search::input::TrueCost;
use crate::search::step::Step;

/// The most local checks. Larger tables fall out of the cache.
pub(super) const MAX_LOCAL: usize = 13;

/// A *pattern* is the places at which a codeword differs from the hard decisions. That of the root is
/// the syndrome. Every other is the root's plus some of the flips.
pub(super) struct Tree {
    pub checks: usize,
    pub root: Bits,
    /// The number of the flips, which are numbered from the least reliable.
    pub flips: usize,
    /// The free place of each flip, and what the flip adds to a pattern.
    pub places: [u8; MAX_COLUMNS],
    pub patterns: [Bits; MAX_COLUMNS],
    /// The most reliable pivots, most reliable first. Any number of the first can be the local ones.
    pub strongest: [u8; MAX_LOCAL + 1],
    /// The magnitude at each place.
    pub magnitudes: [f64; MAX_COLUMNS],
    /// After [`Self::round`], the magnitude at each place in whole steps, and those steps.
    pub weights: [i16; MAX_COLUMNS],
    pub step: Option<Step>,
}

impl Tree {
    pub fn new(checks: usize) -> Self {
        Self {
            checks,
            root: Bits::default(),
            flips: 0,
            places: [0; MAX_COLUMNS],
            patterns: [Bits::default(); MAX_COLUMNS],
            strongest: [0; MAX_LOCAL + 1],
            magnitudes: [0.0; MAX_COLUMNS],
            weights: [0; MAX_COLUMNS],
            step: None,
        }
    }

    /// Becomes the tree of a frame whose basis is eliminated.
    ///
    /// A free erasure flips only pivots that are erasures too, and so changes no cost. Such flips are
    /// left out, unless `keeps_ties` asks for every word.
    #[inline(always)]
    pub fn grow(
        &mut self,
        basis: &Basis,
        reception: &Reception,
        ranking: &Ranking,
        keeps_ties: bool,
    ) {
        let length = basis.length();
        for (size, &column) in self.magnitudes.iter_mut().zip(&basis.columns[..length]) {
            *size = reception.magnitudes[usize::from(column)];
        }
        let (mut flips, mut pivots, mut by_rank) = (0, 0, [0u8; MAX_COLUMNS]);
        for &column in &ranking.columns[..length] {
            let place = basis.places[usize::from(column)];
            (
                self.places[flips % MAX_COLUMNS],
                by_rank[pivots % MAX_COLUMNS],
            ) = (place, place);
            let is_free = usize::from(place) >= self.checks;
            (flips, pivots) = (flips + usize::from(is_free), pivots + usize::from(!is_free));
        }
        for (strong, &place) in self
            .strongest
            .iter_mut()
            .zip(by_rank[..pivots].iter().rev())
        {
            *strong = place;
        }
        let is_erased = |&&place: &&u8| !keeps_ties && self.magnitudes[usize::from(place)] == 0.0;
        let erased = self.places[..flips].iter().take_while(is_erased).count();
        if erased > 0 {
            self.places.copy_within(erased..flips, 0);
        }
        (self.root, self.flips, self.step) = (basis.syndrome(), flips - erased, None);
        for (pattern, &place) in self.patterns.iter_mut().zip(&self.places[..self.flips]) {
            *pattern = basis.pivots_of(place.into());
            pattern.flip_if(place.into(), true);
        }
    }

    /// The magnitude of a flip's own place.
    #[inline(always)]
    pub fn magnitude_of(&self, flip: usize) -> f64 {
        self.magnitudes[usize::from(self.places[flip % MAX_COLUMNS])]
    }

    /// The least magnitude of any flip, or infinity.
    #[inline(always)]
    pub fn lightest(&self) -> f64 {
        // The flips are sorted only roughly, so any of the first few may be the least.
        let magnitudes = (0..self.flips).map(|flip| self.magnitude_of(flip));
        let mut least = f64::INFINITY;
        for size in magnitudes {
            if key(size) > key(least) {
                break;
            }
            least = least.min(size);
        }
        least
    }

    /// The weight of a flip's own place.
    #[inline(always)]
    pub fn weight_of(&self, flip: usize) -> i16 {
        self.weights[usize::from(self.places[flip % MAX_COLUMNS])]
    }

    /// Rounds the magnitudes of the first `length` places down to whole steps, and clips them.
    #[inline(always)]
    pub fn round(&mut self, step: Step, length: usize) {
        // Adding this leaves the nearest integer in the low bits.
        const ROUNDER: f64 = (3u64 << 51) as f64;
        for (weight, &size) in self.weights.iter_mut().zip(&self.magnitudes[..length]) {
            let steps = (size / step.0).min(i16::MAX.into());
            let nearest = steps + ROUNDER;
            *weight = nearest.to_bits() as i16 - i16::from(nearest - ROUNDER > steps);
        }
        self.step = Some(step);
    }

    /// The true cost of a pattern.
    #[inline(always)]
    pub fn cost(&self, pattern: &Bits) -> TrueCost {
        let mut cost = TrueCost::default();
        pattern.for_each_one(
            #[inline(always)]
            |place| cost.pay(self.magnitudes[place]),
        );
        cost
    }
}
