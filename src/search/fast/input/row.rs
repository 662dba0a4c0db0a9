//! Rounding one ordinary frame along the lanes, to the same LLRs as it gets in a batch.

use super::super::plan::with_size;
use super::side_by_side::shrink;
use super::{Layout, Order};
use crate::code::word::bit_reversed;
use crate::search::input::Input;
use crate::search::lanes::{Row, lanes_mut, transposed};

/// The lanes of scratch that [`Layout::round_row`] takes. It touches only as many as a frame has
/// values, but this way any index is in range.
pub(in super::super) const ROW_SCRATCH: usize = 1 << 16;

/// The end of a frame, or all of a shorter one followed by zeros.
#[inline(always)]
pub(super) fn last_sixteen(soft: &[f32]) -> [f32; 16] {
    match soft.last_chunk() {
        Some(last) => *last,
        None => std::array::from_fn(|index| soft.get(index).copied().unwrap_or(0.0)),
    }
}

impl Layout {
    /// Fills `channel` with sixteen positions to a vector.
    #[inline(always)]
    pub fn round_row<V: Row>(
        &self,
        input: &Input,
        soft: &[f32],
        scale: f32,
        scratch: &mut [V],
        channel: &mut [V],
    ) {
        let scales = [[if input.positive_is_one { -scale } else { scale }; 8]; 2];
        match self.order {
            Order::Natural => round_in_order(soft, &scales, channel),
            Order::Reversed => {
                with_size!(soft.len() / 64, TILES => round_reversed::<V, TILES>(soft, &scales, channel))
            }
            Order::Other => {
                round_in_order(soft, &scales, scratch);
                let (rounded, end) = (&mut lanes_mut(scratch)[..ROW_SCRATCH], soft.len());
                if !end.is_multiple_of(16) {
                    let last = last_sixteen(soft);
                    V::round(|group| &last.as_chunks().0[group], &scales)
                        .store(&mut rounded[end.saturating_sub(16)..]);
                }
                (rounded[end], rounded[end + 1]) = (0, i16::MAX);
                let channel = lanes_mut(channel);
                for (llrs, sources) in channel
                    .as_chunks_mut::<16>()
                    .0
                    .iter_mut()
                    .zip(self.sources.as_chunks::<16>().0)
                {
                    for index in 0..16 {
                        llrs[index] = rounded[usize::from(sources[index])];
                    }
                }
                for &(position, index) in &self.repeats {
                    channel[usize::from(position)] += rounded[usize::from(index)];
                }
            }
        }
        if input.has_offset {
            for (index, llrs) in channel.iter_mut().enumerate() {
                *llrs = llrs.negated_where(V::mask_of(
                    (input.offset.0[index / 4] >> (16 * (index % 4))) as u16,
                    16,
                ));
            }
        }
        shrink(input, channel);
    }
}

#[inline(always)]
fn round_in_order<V: Row>(soft: &[f32], scales: &[[f32; 8]], rounded: &mut [V]) {
    for (sixteen, rounded) in soft.as_chunks::<16>().0.iter().zip(rounded) {
        *rounded = V::round(|group| &sixteen.as_chunks().0[group], scales);
    }
}

/// Bit reversal trades an index's first three bits for its last three. That is a transposition of
/// tiles of eight by eight, whose rows lie an eighth of the frame apart.
#[inline(always)]
fn round_reversed<V: Row, const TILES: usize>(
    soft: &[f32],
    scales: &[[f32; 8]],
    channel: &mut [V],
) {
    const ROWS: [usize; 8] = [0, 4, 2, 6, 1, 5, 3, 7];
    let eights = &soft.as_chunks::<8>().0.as_chunks::<TILES>().0[..8];
    let channel = &mut lanes_mut(channel)
        .as_chunks_mut::<8>()
        .0
        .as_chunks_mut::<TILES>()
        .0[..8];
    for pair in 0..TILES.div_ceil(2) {
        // The two tiles that end up in the same vectors. A frame of 64 has its one tile twice.
        let both = [pair, pair + TILES / 2];
        let mut rows = [V::zero(); 8];
        for index in 0..8 {
            rows[index] = V::round(|group| &eights[ROWS[index]][both[group]], scales);
        }
        let (columns, place) = (transposed(rows), bit_reversed(pair, 2 * TILES) / 2 % TILES);
        for index in 0..8 {
            let groups: [[i16; 8]; 2] = bytemuck::cast(columns[index]);
            channel[ROWS[index]][place..][..TILES.min(2)].copy_from_slice(&groups[..TILES.min(2)]);
        }
    }
}
