//! Soft values from the order in which they are sent to the order of the tree.

use crate::search::input::{Input, Order};
use crate::search::lanes::{Block, LANES, SIGN, Vector};

/// Puts one frame in the upper half of `spine`, and returns its largest magnitude. That takes
/// each position to be sent exactly once.
#[inline(always)]
pub(super) fn arrange<V: Vector>(input: &Input, soft: &[f32], spine: &mut [Block]) -> Option<u32> {
    let sources = input.sources.as_ref()?;
    let soft: &[u32] = bytemuck::cast_slice(soft);
    if soft.len() < 2 * LANES || input.order == Order::Other {
        let channel: &mut [u32] = &mut bytemuck::cast_slice_mut(spine)[soft.len()..];
        for ((llr, &source), flip) in channel.iter_mut().zip(sources).zip(&input.flips) {
            *llr = soft[usize::from(source)] ^ flip;
        }
        return soft.iter().map(|value| value & !SIGN).max();
    }
    let (pieces, flips) = (soft.as_chunks().0, input.flips.as_chunks().0);
    let (scratch, channel) = spine.split_at_mut(pieces.len());
    let reversed = input.order == Order::Reversed;
    let mut largest = V::splat(0);
    for (block, piece) in scratch.iter_mut().zip(pieces) {
        let values = V::load_unaligned(piece);
        largest = largest.max(values.abs());
        let lanes = Block([0, 8, 4, 12, 2, 10, 6, 14, 1, 9, 5, 13, 3, 11, 7, 15]);
        *block = if reversed {
            values.permute(V::load(&lanes))
        } else {
            values
        }
        .stored();
    }
    // Each round trades a bit of the block number for the top bit of the lane number. What is
    // left to reverse after that is the block number.
    for round in 0..if reversed {
        pieces.len().trailing_zeros()
    } else {
        0
    } {
        for pair in 0..pieces.len() / 2 {
            let low = pair + (pair >> round << round);
            let high = low + (1 << round);
            let zipped = V::load(&scratch[low]).zip(V::load(&scratch[high]));
            (scratch[low], scratch[high]) = (zipped.0.stored(), zipped.1.stored());
        }
    }
    for (index, (block, flips)) in channel.iter_mut().zip(flips).enumerate() {
        let source = if reversed {
            usize::from(sources[index * LANES])
        } else {
            index
        };
        *block = V::load(&scratch[source])
            .xor(V::load_unaligned(flips))
            .stored();
    }
    Some(!V::splat(u32::MAX).xor(largest).least())
}

/// Puts up to [`LANES`] frames side by side in `channel`, and returns the largest magnitude in
/// each. Spare lanes hold anything. Each position must be sent exactly once, and there
/// must be at least [`LANES`] of them.
#[inline(always)]
pub(super) fn transpose<V: Vector>(input: &Input, soft: &[f32], channel: &mut [Block]) -> V {
    let length = input.sent.len();
    let pieces = bytemuck::cast_slice::<f32, u32>(soft)
        .as_chunks::<LANES>()
        .0;
    let (columns, last) = (length / LANES, pieces.len() - 1);
    let (channel, flips) = (&mut channel[..length], &input.flips[..length]);
    let mut largest = V::splat(0);
    for (column, positions) in input.sent.as_chunks::<LANES>().0.iter().enumerate() {
        let mut rows = [largest; LANES];
        for (lane, row) in rows.iter_mut().enumerate() {
            *row = V::load_unaligned(&pieces[Ord::min(lane * columns + column, last)]);
        }
        let rows = shuffle(shuffle(shuffle(shuffle(rows))));
        for index in 0..LANES {
            let position = usize::from(positions[index]) & (length - 1);
            largest = largest.max(rows[index].abs());
            channel[position] = rows[index].xor(V::splat(flips[position])).stored();
        }
    }
    largest
}

/// A perfect shuffle of a square of lanes. Four of them transpose it.
#[inline(always)]
fn shuffle<V: Vector>(rows: [V; LANES]) -> [V; LANES] {
    let mut mixed = rows;
    for index in 0..LANES / 2 {
        (mixed[2 * index], mixed[2 * index + 1]) = rows[index].zip(rows[index + LANES / 2]);
    }
    mixed
}
