//! The one form that every family reduces to, and all that the searches know of a code.
//!
//! A codeword of the mother code is `offset + uF`, where each bit of `u` is either free or a
//! sum of earlier free bits. The bits that are sent are picked from it by position.

use super::word::Word;

/// One free bit of the source block.
#[derive(Clone, Debug)]
pub(crate) struct FreeBit {
    /// Its position in `u`.
    pub position: usize,
    /// What it adds to `u`: itself, and the later frozen bits that depend on it.
    pub source: Word,
    /// What it adds to the message.
    pub message: Word,
}

/// A code as a coset of a polar code with dynamic frozen bits.
#[derive(Clone, Debug)]
pub(crate) struct AffineForm {
    /// The length of `u`, a power of two.
    pub mother_length: usize,
    /// The free bits, by ascending position. There are as many as message bits.
    pub free: Vec<FreeBit>,
    /// The natural-order mother codeword of the all-zero message.
    pub offset: Word,
    /// For each bit that is sent, its position in the natural-order mother codeword.
    pub sent: Vec<u16>,
}

impl AffineForm {
    /// The form of the code in which message bit `i` adds `generator[i]` to `u`.
    /// The rows must be independent.
    pub fn new(mother_length: usize, generator: &[Word], offset: Word, sent: Vec<u16>) -> Self {
        Self {
            mother_length,
            free: row_reduce(generator),
            offset,
            sent,
        }
    }
}

/// The reduced echelon form of independent rows: each starts at a position where all the
/// others are zero. `message` records which of the given rows it is the sum of.
pub(crate) fn row_reduce(rows: &[Word]) -> Vec<FreeBit> {
    try_row_reduce(rows).expect("the rows are independent")
}

/// As [`row_reduce`], or `None` if the rows are dependent.
pub(crate) fn try_row_reduce(rows: &[Word]) -> Option<Vec<FreeBit>> {
    let mut reduced: Vec<FreeBit> = Vec::with_capacity(rows.len());
    for (index, row) in rows.iter().enumerate() {
        let (mut source, mut message) = (*row, Word::unit(index));
        for known in &reduced {
            if source.get(known.position) {
                source ^= &known.source;
                message ^= &known.message;
            }
        }
        let position = source.ones().next()?;
        for known in reduced
            .iter_mut()
            .filter(|known| known.source.get(position))
        {
            known.source ^= &source;
            known.message ^= &message;
        }
        reduced.push(FreeBit {
            position,
            source,
            message,
        });
    }
    reduced.sort_by_key(|bit| bit.position);
    Some(reduced)
}
