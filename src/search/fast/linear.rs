//! Linear maps between packed words, applied four bits at a time by table.

use crate::code::word::Word;
use crate::search::lanes::{Block, Lanes};

/// The part of a map that takes one nibble to one limb.
#[derive(Clone, Copy)]
struct Term {
    from: u8,
    shift: u8,
    to: u8,
    /// Whether it is the last for that limb.
    closes: bool,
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
        let (mut terms, mut tables) = (Vec::<Term>::new(), Vec::new());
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
                    closes: false,
                });
            }
            if let Some(last) = terms.last_mut() {
                last.closes = true;
            }
        }
        Self { terms, tables }
    }

    /// Adds the image of `source` to `target`.
    #[inline(always)]
    pub fn add<V: Lanes>(&self, source: &[V::Stored], target: &mut [V::Stored]) {
        let mut sum = V::splat(0);
        for (term, table) in self.terms.iter().zip(&self.tables) {
            term.add(
                V::load(&source[usize::from(term.from)]),
                table,
                &mut sum,
                target,
            );
        }
    }

    /// Adds the image of `source` to `target`, for a map that reads only that one limb.
    #[inline(always)]
    pub fn add_limb<V: Lanes>(&self, source: V, target: &mut [V::Stored]) {
        let mut sum = V::splat(0);
        for (term, table) in self.terms.iter().zip(&self.tables) {
            term.add(source, table, &mut sum, target);
        }
    }
}

impl Term {
    #[inline(always)]
    fn add<V: Lanes>(self, source: V, table: &Block, sum: &mut V, target: &mut [V::Stored]) {
        *sum = sum.xor(source.shr(self.shift.into()).lookup(table));
        if self.closes {
            let limb = &mut target[usize::from(self.to)];
            *limb = V::load(limb).xor(*sum).stored();
            *sum = V::splat(0);
        }
    }
}
