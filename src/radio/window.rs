//! The part of the stream that the receiver still needs.

use num_complex::Complex32;

/// A buffer of fixed size, addressed by position in the stream.
pub(super) struct Window {
    samples: Vec<Complex32>,
    capacity: usize,
    /// The position of `samples[0]`.
    start: u64,
}

impl Window {
    pub fn new(capacity: usize) -> Self {
        Self {
            samples: Vec::with_capacity(capacity),
            capacity,
            start: 0,
        }
    }

    /// The position of the next sample to arrive.
    pub fn end(&self) -> u64 {
        self.start + self.samples.len() as u64
    }

    /// Appends as many samples as fit, and returns their number. Samples before `keep` may be
    /// dropped to make room.
    pub fn extend(&mut self, keep: u64, new: impl ExactSizeIterator<Item = Complex32>) -> usize {
        if self.samples.len() + new.len() > self.capacity {
            self.samples.drain(..(keep - self.start) as usize);
            self.start = keep;
        }
        let count = new.len().min(self.capacity - self.samples.len());
        self.samples.extend(new.take(count));
        count
    }

    /// All the samples from `position` on.
    pub fn tail(&self, position: u64) -> &[Complex32] {
        &self.samples[(position - self.start) as usize..]
    }

    /// `count` samples from `position` on, once they have all arrived.
    pub fn get(&self, position: u64, count: usize) -> Option<&[Complex32]> {
        self.tail(position).get(..count)
    }
}
