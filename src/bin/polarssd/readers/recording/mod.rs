//! Readers of samples: raw, SigMF and WAV. They use nothing else of the command, so that a fuzz
//! target can include them.

mod format;
pub mod sigmf;
pub mod wav;

pub use format::{Datatype, Format};

use std::collections::VecDeque;
use std::io::{self, Read};

use num_complex::Complex32;

const BLOCK_BYTES: usize = 1 << 16;

/// Where the samples lie in a stream of bytes.
pub struct Layout {
    pub datatype: Datatype,
    runs: VecDeque<Run>,
}

/// Samples that are stored in one piece.
struct Run {
    /// The bytes before them that are no samples.
    header: u64,
    /// Their size, or `None` if they reach to the end.
    bytes: Option<u64>,
    /// Whether samples were lost since the run before.
    after_break: bool,
}

impl Layout {
    /// Nothing but samples, up to a number of `bytes` if that is known.
    pub fn plain(datatype: Datatype, bytes: Option<u64>) -> Self {
        let run = Run {
            header: 0,
            bytes,
            after_break: false,
        };
        Self {
            datatype,
            runs: [run].into(),
        }
    }
}

/// Some samples, perhaps none.
pub struct Block<'a> {
    pub samples: &'a [Complex32],
    /// Whether samples were lost just before them.
    pub after_break: bool,
}

/// Reads samples as soon as they arrive.
pub struct SampleReader<R> {
    source: R,
    layout: Layout,
    bytes: Vec<u8>,
    /// The bytes at the start of `bytes` that are part of a sample.
    pending: usize,
    samples: Vec<Complex32>,
}

impl<R: Read> SampleReader<R> {
    pub fn new(source: R, layout: Layout) -> Self {
        Self {
            source,
            layout,
            bytes: vec![0; BLOCK_BYTES],
            pending: 0,
            samples: Vec::new(),
        }
    }

    pub fn datatype(&self) -> Datatype {
        self.layout.datatype
    }

    /// The next samples, or `None` at the end.
    pub fn next_block(&mut self) -> io::Result<Option<Block<'_>>> {
        let Some(run) = self.layout.runs.front_mut() else {
            return Ok(None);
        };
        run.header -= skip(&mut self.source, run.header)?;
        let mut source = (&mut self.source).take(run.bytes.unwrap_or(u64::MAX));
        let size = source.read(&mut self.bytes[self.pending..])?;
        run.bytes = run.bytes.map(|bytes| bytes - size as u64);
        let after_break = std::mem::take(&mut run.after_break);
        if run.bytes == Some(0) {
            self.layout.runs.pop_front();
        } else if size == 0 {
            return Ok(None);
        }

        let (datatype, filled) = (self.layout.datatype, self.pending + size);
        self.samples.clear();
        datatype.read(&self.bytes[..filled], &mut self.samples);
        self.pending = filled % datatype.sample_bytes();
        self.bytes.copy_within(filled - self.pending..filled, 0);
        Ok(Some(Block {
            samples: &self.samples,
            after_break,
        }))
    }

    /// At the end, what to warn of: an input that was cut short.
    pub fn warning(&self) -> Option<String> {
        let (left, size) = (self.pending, self.datatype().sample_bytes());
        let is_unfinished = |run: &Run| run.header > 0 || run.bytes.is_some();
        let cause = if left > 0 {
            format!("it ends in mid-sample, after {left} of {size} bytes")
        } else if self.layout.runs.front().is_some_and(is_unfinished) {
            "it holds fewer samples than it declares".to_owned()
        } else {
            return None;
        };
        Some(format!(
            "the input is truncated: {cause}; its whole frames are kept"
        ))
    }
}

/// Passes over up to `bytes` bytes, and returns how many there were.
fn skip(source: &mut impl Read, bytes: u64) -> io::Result<u64> {
    io::copy(&mut source.take(bytes), &mut io::sink())
}
