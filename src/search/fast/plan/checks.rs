//! Dynamic frozen bits, as parity checks on the source block.
//!
//! A path carries a *syndrome*: for each check that it has begun and not finished, the sum so
//! far. The checks are made as short as they can be, so a PAC code needs no more syndrome bits
//! than its convolution has memory, and a CRC no more than its length.

use super::LIMB;
use crate::code::affine::AffineForm;
use crate::code::word::Word;
use crate::search::lanes::{Arithmetic, Bits, Nibbles};

/// One term of a linear map between a leaf's word and a limb of the syndrome.
pub(in super::super) struct Lookup {
    /// The limb of the syndrome.
    pub limb: usize,
    /// Where the four input bits start.
    pub shift: u32,
    /// What they add to the output.
    pub table: Nibbles,
}

impl Lookup {
    /// What it adds for the input in each lane.
    #[inline(always)]
    pub fn of<V: Arithmetic, B: Bits<V>>(&self, input: B) -> B {
        input.entry(self.shift, &self.table)
    }
}

pub(super) struct Checks {
    /// The source bits that are always zero.
    pub zeros: Word,
    /// For each dynamic frozen bit, at its position, the source bits that sum to zero. It is the
    /// last of them.
    pub ending_at: Vec<Option<Word>>,
}

impl Checks {
    pub fn new(form: &AffineForm, length: usize) -> Self {
        let mut ending_at: Vec<Option<Word>> = vec![None; length];
        let mut zeros: Word = (0..length).collect();
        for bit in &form.free {
            zeros.flip(bit.position);
            for dependent in bit.source.ones().skip(1) {
                ending_at[dependent]
                    .get_or_insert(Word::unit(dependent))
                    .flip(bit.position);
            }
        }
        // Adding a check that ends earlier and starts at the same bit makes one start later.
        let mut starting_at: Vec<Option<Word>> = vec![None; length];
        for (end, check) in ending_at.iter_mut().enumerate() {
            let Some(check) = check else { continue };
            zeros.flip(end);
            while let Some(earlier) = &starting_at[first_of(check)] {
                *check ^= earlier;
            }
            starting_at[first_of(check)] = Some(*check);
        }
        Self { zeros, ending_at }
    }

    pub fn slots(&self) -> Slots<'_> {
        Slots {
            checks: self,
            ends: Vec::new(),
        }
    }
}

fn first_of(check: &Word) -> usize {
    check
        .ones()
        .next()
        .expect("a check holds its own frozen bit")
}

/// Gives each check a bit of the syndrome for as long as it is open.
pub(super) struct Slots<'a> {
    checks: &'a Checks,
    /// For each bit of the syndrome, where its latest check ends.
    ends: Vec<usize>,
}

impl Slots<'_> {
    pub fn count(&self) -> usize {
        self.ends.len()
    }

    /// Moves past the next leaf. Returns the map from the syndrome to the word of the leaf's
    /// frozen bits, and that from the leaf's word to the syndrome.
    pub fn pass(&mut self, start: usize, size: usize) -> (Vec<Lookup>, Vec<Lookup>) {
        let leaf = start..start + size;
        // The source bits of this leaf that a check holds.
        let held = |end: usize| {
            let check = self.checks.ending_at[end].as_ref();
            check.map_or(0, |check| {
                (check.0[start / 64] >> (start % 64)) as u16 & u16::MAX >> (LIMB - size)
            })
        };
        let forced_by = |&end: &usize| {
            let mut source = if leaf.contains(&end) {
                1 << (end - start)
            } else {
                0
            };
            for later in end.max(start) + 1..leaf.end {
                source |= ((held(later) & source).count_ones() as u16 & 1) << (later - start);
            }
            transform(source)
        };
        let forced: Vec<u16> = self.ends.iter().map(forced_by).collect();
        let limbs = forced.chunks(LIMB).enumerate();
        let forced = limbs
            .flat_map(|(limb, images)| lookups(limb, images))
            .collect();

        // A check that is met leaves its bit zero, and so free for one that opens here.
        let mut sums: Vec<u16> = self.ends.iter().map(|&end| held(end)).collect();
        for (end, check) in self.checks.ending_at.iter().enumerate().skip(leaf.end) {
            if check
                .as_ref()
                .is_some_and(|check| leaf.contains(&first_of(check)))
            {
                let slot = self
                    .ends
                    .iter()
                    .position(|&old| old < leaf.end)
                    .unwrap_or(sums.len());
                if slot == sums.len() {
                    sums.push(0);
                    self.ends.push(end);
                }
                sums[slot] ^= held(end);
                self.ends[slot] = end;
            }
        }
        let syndrome = sums.chunks(LIMB).enumerate().flat_map(|(limb, sums)| {
            let image = |bit: usize| {
                let parity = |sum: &u16| (sum & transform(1 << bit)).count_ones() as u16 & 1;
                sums.iter()
                    .rev()
                    .fold(0, |image, sum| image << 1 | parity(sum))
            };
            lookups(limb, &(0..size).map(image).collect::<Vec<u16>>())
        });
        (forced, syndrome.collect())
    }
}

/// Between the source bits of a leaf and its word, either way.
fn transform(bits: u16) -> u16 {
    let mut limb = [[0]];
    crate::code::word::transform(&[[bits.into()]], &mut limb);
    limb[0][0] as u16
}

/// The map under which input bit `i` adds `images[i]`.
fn lookups(limb: usize, images: &[u16]) -> Vec<Lookup> {
    let nibbles = images.chunks(4).zip((0..).step_by(4));
    let used = nibbles.filter(|(images, _)| images.iter().any(|&image| image != 0));
    used.map(|(images, shift)| Lookup {
        limb,
        shift,
        table: Nibbles::new(crate::search::linear_map::sums(images)),
    })
    .collect()
}
