//! Linear maps between packed words, applied four bits at a time by table.

use crate::code::word::Word;
use crate::search::lanes::{Block, Lanes};

/// The part of a map that takes one nibble to one limb.
#[derive(Clone, Copy)]
struct Term {
    from: u8,
    shift: u8,
    to: u8,
}

pub(super) struct LinearMap {
    /// Only those that are not zero, by target limb.
    terms: Vec<Term>,
    tables: Vec<Block>,
}

impl LinearMap {
    /// The map under which bit `start + i` adds `images[i]`. No nibble from `start` on may
    /// straddle two limbs, unless it is cut short by the end of `images`.
    pub fn new(start: usize, images: &[Word]) -> Self {
        let (mut terms, mut tables) = (Vec::new(), Vec::new());
        for to in 0..Word::default().0.len() {
            for (nibble, position) in images.chunks(4).zip((start..).step_by(4)) {
                if nibble.iter().all(|image| image.0[to] == 0) {
                    continue;
                }
                tables.push(Block(std::array::from_fn(|bits| {
                    let set = nibble
                        .iter()
                        .enumerate()
                        .filter(|(bit, _)| bits >> bit & 1 == 1);
                    set.fold(0, |sum, (_, image)| sum ^ image.0[to])
                })));
                terms.push(Term {
                    from: (position / 32) as u8,
                    shift: (position % 32) as u8,
                    to: to as u8,
                });
            }
        }
        Self { terms, tables }
    }

    #[inline(always)]
    pub fn is_zero(&self) -> bool {
        self.terms.is_empty()
    }

    /// Adds the image of `source` to `target`.
    #[inline(always)]
    pub fn add<V: Lanes>(&self, source: &[V::Stored], target: &mut [V::Stored]) {
        for (term, table) in self.terms.iter().zip(&self.tables) {
            let nibble = V::load(&source[usize::from(term.from)]).shr(term.shift.into());
            let limb = &mut target[usize::from(term.to)];
            *limb = V::load(limb).xor(nibble.lookup(table)).stored();
        }
    }

    /// Adds the image of `source` to `target`, for a map that reads only that one limb.
    #[inline(always)]
    pub fn add_limb<V: Lanes>(&self, source: V, target: &mut [V::Stored]) {
        for (term, table) in self.terms.iter().zip(&self.tables) {
            let limb = &mut target[usize::from(term.to)];
            *limb = V::load(limb)
                .xor(source.shr(term.shift.into()).lookup(table))
                .stored();
        }
    }
}
