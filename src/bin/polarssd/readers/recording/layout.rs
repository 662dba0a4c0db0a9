//! Where the samples lie.

use std::collections::VecDeque;

use super::format::Datatype;
use super::riff::Sequel;
use super::tuning::Tuning;

/// Where the samples lie in a stream of bytes.
pub struct Layout {
    pub datatype: Datatype,
    pub(super) tuning: Tuning,
    pub(super) runs: VecDeque<Run>,
    /// In a WAV file, the size that was declared may not be the true one.
    pub(super) sequel: Option<Sequel>,
}

/// Samples that are stored in one piece.
pub(super) struct Run {
    /// The bytes before them that are no samples.
    pub header: u64,
    /// Their size, or `None` if they reach to the end.
    pub bytes: Option<u64>,
    /// Whether samples were lost since the run before.
    pub after_break: bool,
}

impl Run {
    pub fn plain(bytes: Option<u64>) -> Self {
        Self {
            header: 0,
            bytes,
            after_break: false,
        }
    }
}

impl Layout {
    /// Nothing but samples, up to a number of `bytes` if that is known.
    pub fn plain(datatype: Datatype, bytes: Option<u64>) -> Self {
        Self {
            datatype,
            tuning: Tuning::default(),
            runs: [Run::plain(bytes)].into(),
            sequel: None,
        }
    }

    /// Says that the input should have `total` bytes, so that fewer are a truncation.
    pub(super) fn expect_bytes(&mut self, total: u64) {
        let size = |run: &Run| run.header.saturating_add(run.bytes.unwrap_or(0));
        let used = self.runs.iter().map(size).fold(0, u64::saturating_add);
        if let Some(last) = self.runs.back_mut().filter(|_| used < total) {
            last.bytes.get_or_insert(total - used);
        }
    }
}
