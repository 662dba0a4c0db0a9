//! Linear maps between packed words, applied four bits at a time by table.

use crate::code::word::Word;
use crate::search::lanes::{Block, Lanes};

/// The part of a map that takes `NIBBLES` nibbles of one limb to one limb.
struct Term {
    from: u8,
    shift: u8,
    to: u8,
}

/// Eight nibbles to a term suit a map of whole words, and two a map of a few bits.
pub(super) struct LinearMap<const NIBBLES: usize> {
    /// Only those that are not zero.
    terms: Vec<Term>,
    tables: Vec<[Block; NIBBLES]>,
}

impl<const NIBBLES: usize> LinearMap<NIBBLES> {
    /// The map under which bit `start + i` adds `images[i]`. No term's bits may straddle two limbs.
    pub fn new(start: usize, images: &[Word]) -> Self {
        let (mut terms, mut tables) = (Vec::new(), Vec::new());
        for (images, position) in images
            .chunks(4 * NIBBLES)
            .zip((start..).step_by(4 * NIBBLES))
        {
            for to in 0..Word::default().0.len() {
                if images.iter().all(|image| image.0[to] == 0) {
                    continue;
                }
                let mut table = [Block::default(); NIBBLES];
                for (bit, image) in images.iter().enumerate() {
                    for entry in (0..16).filter(|entry| entry >> (bit % 4) & 1 == 1) {
                        table[bit / 4].0[entry] ^= image.0[to];
                    }
                }
                tables.push(table);
                terms.push(Term {
                    from: (position / 32) as u8,
                    shift: (position % 32) as u8,
                    to: to as u8,
                });
            }
        }
        Self { terms, tables }
    }

    pub fn is_zero(&self) -> bool {
        self.terms.is_empty()
    }

    /// Adds the image of `source` to `target`.
    #[inline(always)]
    pub fn add<V: Lanes>(&self, source: &[V::Stored], target: &mut [V::Stored]) {
        for (term, tables) in self.terms.iter().zip(&self.tables) {
            term.add(V::load(&source[usize::from(term.from)]), tables, target);
        }
    }

    /// Adds the image of `source` to `target`, for a map that reads only that one limb.
    #[inline(always)]
    pub fn add_limb<V: Lanes>(&self, source: V, target: &mut [V::Stored]) {
        for (term, tables) in self.terms.iter().zip(&self.tables) {
            term.add(source, tables, target);
        }
    }
}

impl Term {
    #[inline(always)]
    fn add<V: Lanes>(&self, source: V, tables: &[Block], target: &mut [V::Stored]) {
        let (source, mut sum) = (source.shr(self.shift.into()), V::splat(0));
        for (nibble, table) in tables.iter().enumerate() {
            sum = sum.xor(source.shr(4 * nibble as u32).lookup(table));
        }
        let limb = &mut target[usize::from(self.to)];
        *limb = V::load(limb).xor(sum).stored();
    }
}
