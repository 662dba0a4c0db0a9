//! Rounding ordinary frames into lanes, a frame in each.

use super::Layout;
use crate::search::input::Input;
use crate::search::lanes::{Arithmetic, MAX_LANES, Narrow, Vector, ones, transposed};

impl Layout {
    /// Puts frames of eight or more values side by side, one in each lane. The last of the `count` also
    /// fills any lanes that are left. `channel` has [`Self::batch_room`].
    #[inline(always)]
    pub fn round_batch<V: Narrow>(
        &self,
        input: &Input,
        soft: &[f32],
        count: usize,
        scales: &[f32; MAX_LANES],
        channel: &mut [V],
    ) {
        V::apart(
            #[inline(always)]
            || {
                let sent = self.frame_length();
                let mut spread = [[[0.0; 8]; MAX_LANES / 8]; 8];
                let sign = u32::from(input.positive_is_one) << 31;
                for (lane, scale) in scales[..V::LANES].iter().enumerate() {
                    spread[lane % 8][lane / 8] = [f32::from_bits(scale.to_bits() ^ sign); 8];
                }
                // Tiles of eight values, and one more for any that are left. It overlaps the one before.
                for part in [0..sent, sent - (sent % 8).next_multiple_of(8)..sent] {
                    let slots = self.slots[part.clone()].as_chunks::<8>().0;
                    if slots.is_empty() {
                        break;
                    }
                    let mut rows: [&[[f32; 8]]; MAX_LANES] = [&[]; MAX_LANES];
                    let mut values = &soft[part.start..];
                    for (lane, row) in rows[..V::LANES].iter_mut().enumerate() {
                        *row = &values.as_chunks().0[..slots.len()];
                        if lane + 1 < count {
                            values = &values[sent..];
                        }
                    }
                    for (index, slots) in slots.iter().enumerate() {
                        let mut tile = [V::zero(); 8];
                        for row in 0..8 {
                            tile[row] =
                                V::round(|group| &rows[8 * group + row][index], &spread[row]);
                        }
                        for (&slot, values) in slots.iter().zip(transposed(tile)) {
                            channel[usize::from(slot)] = values;
                        }
                    }
                }
                let (channel, repeats) = channel.split_at_mut(self.length);
                for (&(position, _), &values) in self.repeats.iter().zip(&*repeats) {
                    channel[usize::from(position)] = channel[usize::from(position)].add(values);
                }
                self.complete(input, channel);
                shrink(input, channel);
            },
        );
    }

    /// Gives the bits that are not sent their LLRs, and takes the offset out of the others.
    #[inline(always)]
    pub(super) fn complete<V: Arithmetic>(&self, input: &Input, channel: &mut [V]) {
        for &(position, is_shortened) in &self.unsent {
            channel[usize::from(position)] = if is_shortened { V::top() } else { V::zero() };
        }
        for (&limb, channel) in input.offset.0.iter().zip(channel.chunks_mut(64)) {
            for position in ones(limb) {
                channel[position] = channel[position].negated();
            }
        }
    }
}

/// Rounding a repeat down raises the magnitude of a sum that it is against, by less than a step.
/// This takes that back.
#[inline(always)]
pub(super) fn shrink<V: Vector>(input: &Input, channel: &mut [V]) {
    if input.most_sends > 1 {
        let excess = V::splat(input.most_sends as i32 - 1);
        for llr in channel {
            *llr = llr.sub(llr.min(excess).max(excess.negated()));
        }
    }
}
