//! Binary matrices, and the way from parity checks to a generator.

use super::word::Word;
use crate::error::{Error, Result};

/// The longest code that is given by a matrix.
pub(super) const MAX_COLUMNS: usize = 256;

/// Refuses an N that no code by a matrix has. `family` is its name with an article, as in "a linear".
pub(super) fn check_length(family: &str, n: usize) -> Result<()> {
    if (1..=MAX_COLUMNS).contains(&n) {
        return Ok(());
    }
    Err(Error::spec(format!(
        "N is {n}, but the limit for {family} code is from 1 to {MAX_COLUMNS} bits"
    )))
}

/// Refuses an N as [`check_length`] does, and a K that does not fit it.
pub(super) fn check_size(family: &str, n: usize, k: usize) -> Result<()> {
    check_length(family, n)?;
    if (1..=n).contains(&k) {
        return Ok(());
    }
    Err(Error::spec(format!(
        "K is {k}, but must be from 1 to N = {n}"
    )))
}

#[derive(Clone, Debug)]
pub(super) struct Matrix {
    pub columns: usize,
    pub rows: Vec<Word>,
}

impl Matrix {
    /// The same with one more column, which gives every row an even weight.
    pub fn extended(&self) -> Self {
        let extend = |row: &Word| {
            let parity = (row.ones().count() % 2 == 1).then_some(self.columns);
            row.ones().chain(parity).collect()
        };
        Self {
            columns: self.columns + 1,
            rows: self.rows.iter().map(extend).collect(),
        }
    }

    /// The first so many columns.
    pub fn cut(&self, columns: usize) -> Self {
        let cut = |row: &Word| row.ones().take_while(|&at| at < columns).collect();
        Self {
            columns,
            rows: self.rows.iter().map(cut).collect(),
        }
    }

    /// The indices of the rows that are no sum of earlier ones.
    pub fn independent_rows(&self) -> Vec<usize> {
        self.echelon().iter().map(|row| row.index).collect()
    }

    /// A basis of the words that are orthogonal to every row. It is the identity at the leftmost
    /// columns where a basis can be.
    pub fn dual(&self) -> Self {
        let checks = self.echelon();
        let is_free = |&column: &usize| checks.iter().all(|check| check.pivot != column);
        let word = |column: usize| {
            let failing = checks.iter().filter(|check| check.word.get(column));
            failing.map(|check| check.pivot).chain([column]).collect()
        };
        Self {
            columns: self.columns,
            rows: (0..self.columns).filter(is_free).map(word).collect(),
        }
    }

    /// A basis of the rows in which each ends at a column where all the others are zero.
    fn echelon(&self) -> Vec<Reduced> {
        let mut basis: Vec<Reduced> = Vec::new();
        for (index, mut word) in self.rows.iter().copied().enumerate() {
            for known in &basis {
                if word.get(known.pivot) {
                    word ^= &known.word;
                }
            }
            if let Some(pivot) = word.ones().last() {
                for known in basis.iter_mut().filter(|known| known.word.get(pivot)) {
                    known.word ^= &word;
                }
                basis.push(Reduced { index, pivot, word });
            }
        }
        basis
    }
}

struct Reduced {
    /// The row that it came from.
    index: usize,
    /// Its last one.
    pivot: usize,
    word: Word,
}
