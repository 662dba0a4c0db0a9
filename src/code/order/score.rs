//! How hard an order of positions is to search, estimated without decoding.
//!
//! The order decides which bits of the source block are free. At each of them the paths multiply by
//! about `1 + Z`, where Z is the Bhattacharyya parameter of the bit's channel. The score is the
//! product of these factors, times the mother length.

use crate::code::matrix::{MAX_COLUMNS, Matrix};
use crate::code::polarize::polarize;

const LIMBS: usize = MAX_COLUMNS / 64;

/// What one position holds.
#[derive(Clone, Copy, Default)]
struct Column {
    /// The message bits that it is the sum of.
    bits: [u64; LIMBS],
    /// 0 for a bit that is known, and 1 for an erasure.
    z: f64,
}

pub(super) struct Scorer {
    /// Those of the generator, and then spare ones, which are zero.
    columns: Vec<Column>,
    first_spare: usize,
    /// The first positions, which must hold spare columns. They are punctured, not shortened, and
    /// take the values that make as many source bits zero.
    fillers: usize,
    pub message_length: usize,
}

impl Scorer {
    /// For a code that sends the first `sent` columns.
    pub fn new(generator: &Matrix, sent: usize, fillers: usize) -> Self {
        let message_length = generator.rows.len();
        // Codes work at about 1 dB above the channel whose cutoff rate is their rate.
        let at_cutoff = libm::exp2(1.0 - message_length as f64 / sent as f64) - 1.0;
        let z = libm::pow(at_cutoff, 1.25);
        let mut columns = vec![Column::default(); MAX_COLUMNS];
        for (bit, row) in generator.rows.iter().enumerate() {
            for at in row.ones() {
                columns[at].bits[bit / 64] |= 1 << (bit % 64);
                columns[at].z = 1.0;
            }
        }
        columns[..sent].iter_mut().for_each(|column| column.z = z);
        Self {
            columns,
            first_spare: generator.columns,
            fillers,
            message_length,
        }
    }

    /// The score if position `i` holds column `order[i]`.
    pub fn score(&self, order: &[u8]) -> f64 {
        if order[..self.fillers]
            .iter()
            .any(|&at| usize::from(at) < self.first_spare)
        {
            return f64::INFINITY;
        }
        let column = |&at: &u8| self.columns[usize::from(at)];
        let mut source: Vec<Column> = order.iter().map(column).collect();
        for filler in &mut source[..self.fillers] {
            filler.z = 1.0;
        }
        polarize(&mut source, |first, second| {
            add(&mut first.bits, &second.bits);
            let both = first.z * second.z;
            (first.z, second.z) = (first.z + second.z - both, both);
        });
        // A bit is free if it is no sum of earlier ones.
        let mut earlier = vec![[0; LIMBS]; self.message_length];
        let free = source[self.fillers..]
            .iter()
            .filter(|bit| is_new(bit.bits, &mut earlier));
        let free = free.take(self.message_length);
        free.fold(order.len() as f64, |score, bit| score * (1.0 + bit.z))
    }
}

fn add(sum: &mut [u64; LIMBS], term: &[u64; LIMBS]) {
    for (sum, term) in sum.iter_mut().zip(term) {
        *sum ^= term;
    }
}

/// Whether `bits` lies outside the span of a `basis`, which it then joins. Each word of the basis
/// stands at the index of its lowest one.
fn is_new(mut bits: [u64; LIMBS], basis: &mut [[u64; LIMBS]]) -> bool {
    for limb in 0..LIMBS {
        while bits[limb] != 0 {
            let known = &mut basis[64 * limb + bits[limb].trailing_zeros() as usize];
            if known[limb] == 0 {
                *known = bits;
                return true;
            }
            add(&mut bits, known);
        }
    }
    false
}
