//! Soft values from the order in which they are sent to the order of the tree.

use super::tree::with_size;
use crate::code::word::bit_reversed;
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
    let reversed = input.order == Order::Reversed;
    let largest = with_size!((soft.len() / LANES).trailing_zeros(), [1 2 3 4 5] 6, BLOCKS => {
        arrange_blocks::<V, BLOCKS>(soft, reversed, &input.flips, &mut spine[BLOCKS..])
    });
    Some(!V::splat(u32::MAX).xor(largest).least())
}

#[inline(always)]
fn arrange_blocks<V: Vector, const BLOCKS: usize>(
    soft: &[u32],
    reversed: bool,
    flips: &[u32],
    channel: &mut [Block],
) -> V {
    let (pieces, flips) = (
        &soft.as_chunks().0[..BLOCKS],
        &flips.as_chunks().0[..BLOCKS],
    );
    let mut largest = V::splat(0);
    let mut blocks = [largest; BLOCKS];
    for index in 0..BLOCKS {
        blocks[index] = V::load_unaligned(&pieces[index]);
        largest = largest.max(blocks[index].abs());
    }
    if reversed {
        let lanes = V::load(&Block([
            0, 8, 4, 12, 2, 10, 6, 14, 1, 9, 5, 13, 3, 11, 7, 15,
        ]));
        let sent = blocks;
        for index in 0..BLOCKS {
            blocks[index] = sent[bit_reversed(index, BLOCKS)].permute(lanes);
        }
        // The block number and the lane number are now each reversed, and must trade places.
        for _ in 0..BLOCKS.trailing_zeros() {
            blocks = shuffle(blocks);
        }
    }
    for (index, block) in channel[..BLOCKS].iter_mut().enumerate() {
        *block = blocks[index].xor(V::load_unaligned(&flips[index])).stored();
    }
    largest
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

/// A perfect shuffle of all lanes: it rotates the bits of their numbers by one place.
#[inline(always)]
fn shuffle<V: Vector, const ROWS: usize>(rows: [V; ROWS]) -> [V; ROWS] {
    let mut mixed = rows;
    for index in 0..ROWS / 2 {
        (mixed[2 * index], mixed[2 * index + 1]) = rows[index].zip(rows[index + ROWS / 2]);
    }
    mixed
}
