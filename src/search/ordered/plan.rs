//! What is worked out once for each code: its columns, a first basis, and how light its words are.

use super::basis::Basis;
use super::bits::{Bits, LIMBS, MAX_COLUMNS};
use super::reception::Ranking;
use crate::code::affine::{AffineForm, try_row_reduce};
use crate::code::word::Word;
use crate::search::input::Input;
use crate::search::linear_map::LinearMap;
use crate::search::weighing::Model;

/// The random orders of the columns from which light words are sampled.
const SAMPLES: usize = 48;

pub(super) struct Plan {
    /// For each column, its position in the mother code. The columns are the positions that are
    /// received, in the order in which they are first sent.
    pub positions: Vec<u16>,
    /// The basis that every frame starts from.
    pub basis: Basis,
    /// From a word of columns to the checks of that basis that it fails.
    syndrome: LinearMap,
    /// From a codeword of columns to the mother codeword.
    mother: LinearMap,
    /// See [`Model::disguise`].
    pub disguise: f64,
    pub model: Model,
}

impl Plan {
    /// `None` if the code has too many columns, or if they do not fix its codewords.
    pub fn new(form: &AffineForm, input: &Input, model: &Model) -> Option<Self> {
        let is_first = |&(index, &at): &(usize, &u16)| input.sends(at.into())[0] == index as u16;
        let firsts = input.sent.iter().enumerate().filter(is_first);
        let positions: Vec<u16> = firsts.map(|(_, &at)| at).collect();
        let length = positions.len();
        if length > MAX_COLUMNS {
            return None;
        }
        let mothers: Vec<Word> = form.free.iter().map(|it| it.source.transformed()).collect();
        let columns_of = |word: &Word| {
            (0..length)
                .filter(|&at| word.get(positions[at].into()))
                .collect()
        };
        let rows = try_row_reduce(&mothers.iter().map(columns_of).collect::<Vec<Word>>())?;

        let is_pivot = |&column: &usize| rows.iter().all(|row| row.position != column);
        let pivots: Vec<usize> = (0..length).filter(is_pivot).collect();
        let (mut syndromes, mut images) =
            (vec![Word::default(); length], vec![Word::default(); length]);
        for (check, &pivot) in pivots.iter().enumerate() {
            syndromes[pivot] = Word::unit(check);
        }
        for row in &rows {
            let checks = (0..pivots.len()).filter(|&check| row.source.get(pivots[check]));
            syndromes[row.position] = checks.collect();
            for index in row.message.ones() {
                images[row.position] ^= &mothers[index];
            }
        }
        let free = rows
            .iter()
            .map(|row| (row.position, &syndromes[row.position]));
        let basis = Basis::new(&pivots, free);
        Some(Self {
            disguise: disguise(&basis, model),
            model: *model,
            basis,
            syndrome: LinearMap::new(&syndromes),
            mother: LinearMap::new(&images),
            positions,
        })
    }

    /// The checks of the first basis that a word of columns fails.
    #[inline(always)]
    pub fn syndrome(&self, word: &Bits) -> Bits {
        let mut syndrome = [[0]; LIMBS];
        self.syndrome.apply(word.0.as_chunks().0, &mut syndrome);
        bytemuck::cast(syndrome)
    }

    /// The mother codeword of a codeword of columns.
    #[inline(always)]
    pub fn mother_word(&self, word: &Bits) -> Word {
        let mut mother = Word::default();
        self.mother
            .apply::<1>(word.0.as_chunks().0, mother.0.as_chunks_mut().0);
        mother
    }
}

/// The mean of [`Model::disguise`] over the codewords of one flip, in bases that frames might have.
fn disguise(first: &Basis, model: &Model) -> f64 {
    let (mut basis, mut ranking, mut sum) = (first.clone(), Ranking::default(), 0.0);
    let mut state = 0u64;
    for _ in 0..SAMPLES {
        // Any well-mixed sequence will do. This is Knuth's linear congruence.
        for next in 0..first.length() {
            state = state
                .wrapping_mul(6_364_136_223_846_793_005)
                .wrapping_add(1);
            let other = (((state >> 32) * (next as u64 + 1)) >> 32) as usize;
            ranking.columns[next] = ranking.columns[other];
            ranking.columns[other] = next as u8;
        }
        for (rank, &column) in ranking.columns[..first.length()].iter().enumerate() {
            ranking.ranks[usize::from(column)] = rank as u8;
        }
        basis.eliminate(&ranking);
        for place in basis.checks..basis.length() {
            let pivots: u32 = basis
                .pivots_of(place)
                .0
                .iter()
                .map(|it| it.count_ones())
                .sum();
            sum += model.disguise(pivots, basis.checks);
        }
    }
    sum / (SAMPLES * first.free) as f64
}
