//! Streams of soft values, in whichever format.

mod array;
mod choose;
mod doubt;
mod hard;
mod hex;
mod raw;
mod signs;
mod source;
mod text;

pub use choose::{SoftFormat, SoftOptions};

use std::io::Read;

use anyhow::Result;

use signs::Signs;
use source::{Source, Values};

/// Reads whole frames of soft values as soon as they arrive, and warns of what is amiss.
pub struct SoftReader<'a> {
    source: Box<dyn Source + 'a>,
    frame: usize,
    values: Values,
    /// How many of `values` the caller has had.
    delivered: usize,
    is_empty: bool,
    signs: Signs,
}

impl<'a> SoftReader<'a> {
    /// Reads as much as it takes to know the format.
    pub fn open(input: impl Read + 'a, options: &SoftOptions) -> Result<Self> {
        Ok(Self {
            source: choose::open(input, options)?,
            frame: options.frame,
            values: Values::new(options.warn),
            delivered: 0,
            is_empty: true,
            signs: Signs::new(),
        })
    }

    /// Whether the input is bits. They come as +1 for 0 and -1 for 1.
    pub fn is_hard(&self) -> bool {
        self.source.is_hard()
    }

    /// Whether the input is unsigned. Its values come with the middle of their range as 0.
    pub fn is_unsigned(&self) -> bool {
        self.source.is_unsigned()
    }

    /// One or more whole frames, or `None` at the end.
    pub fn next_frames(&mut self) -> Result<Option<&[f32]>> {
        (self.values.list).drain(..std::mem::take(&mut self.delivered));
        while self.values.list.len() < self.frame {
            if !self.source.read(&mut self.values)? && self.values.list.len() < self.frame {
                self.finish();
                return Ok(None);
            }
        }
        self.delivered = self.values.list.len() / self.frame * self.frame;
        self.is_empty = false;
        let frames = &self.values.list[..self.delivered];
        if !self.source.is_hard() {
            self.signs.add(frames).as_deref().map(self.values.warn);
        }
        Ok(Some(frames))
    }

    fn finish(&mut self) {
        let warn = self.values.warn;
        self.signs.doubt().as_deref().map(warn);
        match self.source.shortfall(self.values.list.len(), self.frame) {
            Some(part) => warn(&format!(
                "the last frame is truncated, and is left out: it has {part}"
            )),
            None if self.is_empty => warn("the input is empty, or has no values"),
            None => {}
        }
    }
}
