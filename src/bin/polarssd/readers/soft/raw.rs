//! Binary numbers with nothing around them.

use std::io::{self, Read};

use anyhow::Result;

use super::doubt::doubt;
use super::source::{BLOCK_VALUES, Source, Values};
use crate::readers::guess::Sample;
use crate::readers::number::Number;

/// Turns a stream of bytes into values.
pub struct Numbers {
    number: Number,
    block: Vec<u8>,
    /// The bytes at the start of `block` that are part of a number.
    pending: usize,
}

impl Numbers {
    /// A block holds whole frames, and at least the 16 that the decoder takes at once.
    pub fn new(number: Number, frame: usize) -> Self {
        let frames = (BLOCK_VALUES / frame).max(16);
        Self {
            number,
            block: vec![0; frames * frame * number.bytes],
            pending: 0,
        }
    }

    /// Reads once, and returns the number of bytes. `inspect` sees them.
    pub fn read(
        &mut self,
        input: &mut impl Read,
        values: &mut Values,
        inspect: impl FnOnce(&[u8]),
    ) -> io::Result<usize> {
        let size = input.read(&mut self.block[self.pending..])?;
        let filled = self.pending + size;
        inspect(&self.block[self.pending..filled]);
        let (number, bytes) = (self.number, &self.block[..filled]);
        match number.bytes {
            _ if number == Number::F32 => {
                let words = bytes.as_chunks().0.iter();
                (values.list).extend(words.map(|&word| f32::from_le_bytes(word)));
            }
            1 => convert::<1>(number, bytes, values),
            2 => convert::<2>(number, bytes, values),
            8 => convert::<8>(number, bytes, values),
            _ => number.values(bytes).for_each(|value| values.push(value)),
        }
        self.pending = filled % number.bytes;
        self.block.copy_within(filled - self.pending..filled, 0);
        Ok(size)
    }
}

fn convert<const BYTES: usize>(number: Number, bytes: &[u8], values: &mut Values) {
    for stored in bytes.as_chunks::<BYTES>().0 {
        values.push(number.value(stored));
    }
}

pub struct Raw<R> {
    input: R,
    numbers: Numbers,
    sample: Sample,
    /// The stored value that stands for 0.
    middle: f32,
}

impl<R> Raw<R> {
    pub fn new(input: R, number: Number, frame: usize) -> Self {
        Self {
            input,
            numbers: Numbers::new(number, frame),
            sample: Sample::default(),
            middle: number.middle() as f32,
        }
    }
}

impl<R: Read> Source for Raw<R> {
    fn read(&mut self, values: &mut Values) -> Result<bool> {
        let (number, warn) = (self.numbers.number, values.warn);
        let inspect = |block: &[u8]| {
            let doubt = self.sample.add(block).and_then(|it| doubt(it, number));
            doubt.as_deref().map(warn);
        };
        let old = values.list.len();
        let size = self.numbers.read(&mut self.input, values, inspect)?;
        if self.middle != 0.0 {
            (values.list[old..].iter_mut()).for_each(|value| *value -= self.middle);
        }
        Ok(size > 0)
    }

    fn is_unsigned(&self) -> bool {
        self.middle != 0.0
    }

    fn shortfall(&self, left: usize, frame: usize) -> Option<String> {
        let size = self.numbers.number.bytes;
        let left = left * size + self.numbers.pending;
        (left > 0).then(|| format!("{left} of {} bytes", frame * size))
    }
}
