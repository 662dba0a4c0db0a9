//! Rounding frames into the 8-bit lanes of the [screen](super::super::first_pass::screen), a frame in each.

use super::Layout;
use super::scale::common_scale;
use crate::search::input::Input;
use crate::search::lanes::{Arithmetic, Bytes, Narrow, Value};

/// The largest magnitude of a batch of floats has this many bits. No first pass in 16-bit lanes has fewer.
const BITS: i32 = 7;

impl Layout {
    /// Whether [`Self::round_bytes`] takes the code's frames.
    pub fn fits_bytes(&self) -> bool {
        self.repeats.is_empty() && self.frame_length() >= 16
    }

    /// Puts a frame in each lane, and returns the largest of each frame's first sixteen magnitudes. It refuses
    /// floats that are not all finite, or that are near the ends of their range.
    #[inline(always)]
    pub fn round_bytes<V: Narrow, T: Value>(
        &self,
        input: &Input,
        values: &[T],
        channel: &mut [Bytes<V>],
    ) -> Option<Bytes<V>> {
        let sent = self.frame_length();
        let scale = match T::as_floats(values) {
            Some(soft) => common_scale::<V::Row>(soft, BITS)?,
            None => 1.0,
        };
        // The last sixteen values may overlap those before.
        for start in (0..sent).step_by(16).map(|start| start.min(sent - 16)) {
            let slots = &self.slots[start..][..16];
            Bytes::transpose(
                &values[start..],
                sent,
                scale,
                #[inline(always)]
                |column, llrs| channel[usize::from(slots[column])] = llrs,
            );
        }
        if input.positive_is_one {
            channel.iter_mut().for_each(
                #[inline(always)]
                |llr| *llr = llr.negated(),
            );
        }
        self.complete(input, channel);
        let mut largest = Bytes::zero();
        for &slot in &self.slots[..16] {
            largest = largest.max(channel[usize::from(slot)].abs());
        }
        Some(largest)
    }

    /// For frames that have a magnitude of `largest` steps, a cost that their first pass in 16-bit lanes can
    /// hold with room to spare.
    #[inline(always)]
    pub fn most_cost<V: Narrow>(&self, largest: V) -> V {
        debug_assert!(BITS <= self.first_bits);
        largest.wrapping_mul(V::splat((1 << (15 - self.first_bits)) - 4))
    }
}
