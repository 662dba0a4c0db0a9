//! Readers of samples: raw, SigMF, WAV and NumPy arrays.

mod array;
mod format;
mod header;
mod layout;
mod precision;
mod riff;
pub mod sigmf;
mod signedness;
mod tuning;
mod wav;

pub use format::{Datatype, Format};
pub use header::read_header;
pub use layout::Layout;
pub use tuning::Tuning;

use std::io::{self, Read};

use num_complex::Complex32;

use layout::Run;
use precision::Precision;
use riff::{Sequel, skip};
use signedness::Signedness;

const BLOCK_BYTES: usize = 1 << 16;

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
    /// The bytes at the start of `bytes` that are not yet samples.
    pending: usize,
    samples: Vec<Complex32>,
    signedness: Signedness,
    precision: Precision,
}

impl<R: Read> SampleReader<R> {
    pub fn new(source: R, layout: Layout) -> Self {
        Self {
            source,
            signedness: Signedness::new(layout.datatype),
            precision: Precision::new(layout.datatype),
            layout,
            bytes: vec![0; BLOCK_BYTES],
            pending: 0,
            samples: Vec::new(),
        }
    }

    pub fn datatype(&self) -> Datatype {
        self.layout.datatype
    }

    pub fn tuning(&self) -> &Tuning {
        &self.layout.tuning
    }

    /// The next samples, or `None` at the end.
    pub fn next_block(&mut self) -> io::Result<Option<Block<'_>>> {
        let Some((size, after_break)) = self.read_bytes()? else {
            self.precision.add(&[]);
            return Ok(None);
        };
        let (datatype, filled) = (self.layout.datatype, self.pending + size);
        self.signedness.add(&self.bytes[self.pending..filled]);
        if size > 0 {
            self.precision.add(&self.bytes[self.pending..filled]);
        }
        self.samples.clear();
        datatype.read(&self.bytes[..filled], &mut self.samples);
        self.pending = filled % datatype.sample_bytes();
        self.bytes.copy_within(filled - self.pending..filled, 0);
        Ok(Some(Block {
            samples: &self.samples,
            after_break,
        }))
    }

    /// Reads once. Returns the number of bytes, and whether samples were lost before them.
    fn read_bytes(&mut self) -> io::Result<Option<(usize, bool)>> {
        let room = &mut self.bytes[self.pending..];
        let Some(run) = self.layout.runs.front_mut() else {
            let Some(sequel) = &mut self.layout.sequel else {
                return Ok(None);
            };
            let Some((start, rest)) = sequel.more_samples(&mut self.source)? else {
                return Ok(None);
            };
            room[..start.len()].copy_from_slice(&start);
            self.layout.runs.push_back(Run::plain(Some(rest)));
            return Ok(Some((start.len(), false)));
        };
        run.header -= skip(&mut self.source, run.header)?;
        let size = ((&mut self.source).take(run.bytes.unwrap_or(u64::MAX))).read(room)?;
        run.bytes = run.bytes.map(|bytes| bytes - size as u64);
        let after_break = std::mem::take(&mut run.after_break);
        if run.bytes == Some(0) {
            self.layout.runs.pop_front();
        } else if size == 0 {
            return Ok(None);
        }
        Ok(Some((size, after_break)))
    }

    /// What to warn of before the end, which a live input may never reach. It is said only once.
    pub fn early_warning(&mut self) -> Option<String> {
        (self.precision.doubt.take()).or_else(|| self.signedness.early_doubt())
    }

    /// At the end, what to warn of: an input that was cut short, sizes that were wrong, or samples
    /// that look like another type.
    pub fn warning(&self) -> Option<String> {
        let (left, size) = (self.pending, self.datatype().sample_bytes());
        let is_unfinished = |run: &Run| run.header > 0 || run.bytes.is_some();
        let is_short = self.layout.runs.front().is_some_and(is_unfinished);
        let sequel = self.layout.sequel.as_ref();
        let cause = if left > 0 {
            Some(format!(
                "it ends in mid-sample, after {left} of {size} bytes"
            ))
        } else if is_short && sequel.is_none_or(Sequel::is_size_trusted) {
            Some("it holds fewer samples than it declares".to_owned())
        } else {
            None
        };
        let warnings = [
            cause
                .map(|cause| format!("the input is truncated: {cause}; its whole frames are kept")),
            sequel.and_then(|sequel| sequel.warning(is_short)),
            self.signedness.doubt(),
            self.precision.doubt.clone(),
        ];
        (warnings.into_iter().flatten()).reduce(|all, next| format!("{all}. Also, {next}"))
    }
}
