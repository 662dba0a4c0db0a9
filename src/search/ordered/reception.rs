//! One frame as columns: their magnitudes, their hard decisions, and their order of reliability.

use super::bits::{Bits, MAX_COLUMNS};
use super::plan::Plan;
use crate::search::input::{Input, magnitude};
use crate::search::lanes::{Row, lanes};

pub(super) struct Reception {
    /// The number of columns. Those after it have no magnitude.
    length: usize,
    pub magnitudes: [f64; MAX_COLUMNS],
    pub hard: Bits,
}

/// The columns in order of reliability, least first. Those of the same [`key`] stand in any order.
pub(super) struct Ranking {
    /// The column of each rank, and the rank of each column.
    pub columns: [u8; MAX_COLUMNS],
    pub ranks: [u8; MAX_COLUMNS],
}

/// What columns are sorted by: the upper half of a float, rounded up so that only an erasure has 0.
#[inline(always)]
pub(super) fn key(magnitude: f64) -> i16 {
    (((magnitude as f32).to_bits() + 0xFFFF) >> 16) as i16
}

impl Default for Ranking {
    fn default() -> Self {
        Self {
            columns: [0; MAX_COLUMNS],
            ranks: [0; MAX_COLUMNS],
        }
    }
}

impl Reception {
    pub fn new(plan: &Plan) -> Self {
        Self {
            length: plan.positions.len(),
            magnitudes: [0.0; MAX_COLUMNS],
            hard: Bits::default(),
        }
    }

    /// The magnitude of each column.
    #[inline(always)]
    pub fn magnitudes(&self) -> &[f64] {
        &self.magnitudes[..self.length]
    }

    /// Takes in a frame.
    #[inline(always)]
    pub fn read<V: Row>(&mut self, plan: &Plan, input: &Input, soft: &[f32]) {
        let mut signs = [0i16; MAX_COLUMNS];
        let columns = self.magnitudes.iter_mut().zip(&mut signs);
        if input.most_sends == 1 {
            let polarity = if input.positive_is_one { -1.0 } else { 1.0 };
            for ((size, sign), &value) in columns.zip(soft) {
                (*size, *sign) = (magnitude(value), -i16::from(polarity * value < 0.0));
            }
            if input.has_offset {
                for (sign, &position) in signs.iter_mut().zip(&plan.positions) {
                    *sign ^= -i16::from(input.offset.get(position.into()));
                }
            }
        } else {
            for ((size, sign), &position) in columns.zip(&plan.positions) {
                let value = input.value(soft, position.into());
                (*size, *sign) = (value.abs(), -i16::from(value < 0.0));
            }
        }
        let halves: &mut [u32] = bytemuck::must_cast_slice_mut(&mut self.hard.0);
        for (half, signs) in halves.iter_mut().zip(signs.as_chunks::<32>().0) {
            *half = V::load(signs)
                .negative()
                .bits_with(V::load(&signs[16..]).negative());
        }
    }

    /// Sorts the columns. A rank is the number of lesser keys, which vectors count without a branch.
    #[inline(always)]
    pub fn rank<V: Row>(&self, ranking: &mut Ranking) {
        let (mut keys, mut lesser) = ([0i16; MAX_COLUMNS], [0i16; MAX_COLUMNS]);
        for (own, &size) in keys.iter_mut().zip(self.magnitudes()) {
            *own = key(size);
        }
        let blocks = keys
            .as_chunks::<64>()
            .0
            .iter()
            .zip(lesser.as_chunks_mut::<64>().0);
        for (own, lesser) in blocks.take(self.length.div_ceil(64)) {
            let (own, mut counts): ([V; 4], _) = (
                bytemuck::pod_read_unaligned(bytemuck::bytes_of(own)),
                [V::zero(); 4],
            );
            for &key in &keys[..self.length] {
                for (count, own) in counts.iter_mut().zip(own) {
                    *count = count.wrapping_sub(V::splat(key.into()).less(own));
                }
            }
            lesser.copy_from_slice(lanes(&counts));
        }
        let mut equals = [0u8; MAX_COLUMNS];
        for (column, &lesser) in lesser[..self.length].iter().enumerate() {
            let equals = &mut equals[usize::from(lesser as u8)];
            let rank = lesser as u8 + *equals;
            *equals = equals.wrapping_add(1);
            (ranking.columns[usize::from(rank)], ranking.ranks[column]) = (column as u8, rank);
        }
    }
}
