//! Channel polarization (Arıkan, 2009), for whatever is known of a channel.

/// Turns the channels of a mother code's positions into those of its source bits. `combine` turns two
/// channels into the worse one, which is decided first, and the better one.
pub(crate) fn polarize<T>(channels: &mut [T], mut combine: impl FnMut(&mut T, &mut T)) {
    for half in (0..channels.len().ilog2()).rev().map(|level| 1 << level) {
        for block in channels.chunks_exact_mut(2 * half) {
            let (firsts, seconds) = block.split_at_mut(half);
            firsts
                .iter_mut()
                .zip(seconds)
                .for_each(|(first, second)| combine(first, second));
        }
    }
}
