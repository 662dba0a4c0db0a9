//! Binary numbers with nothing around them.

use std::io::{self, Read};

use anyhow::Result;

use super::source::{BLOCK_VALUES, Source, Values};
use crate::readers::guess::{self, Sample};
use crate::readers::npy;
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
}

impl<R> Raw<R> {
    pub fn new(input: R, number: Number, frame: usize) -> Self {
        Self {
            input,
            numbers: Numbers::new(number, frame),
            sample: Sample::default(),
        }
    }
}

impl<R: Read> Source for Raw<R> {
    fn read(&mut self, values: &mut Values) -> Result<bool> {
        let (number, warn) = (self.numbers.number, values.warn);
        let inspect = |block: &[u8]| {
            if let Some((look, advice)) = self.sample.add(block).and_then(|it| doubt(it, number)) {
                warn(&format!(
                    "the input looks like {look}, but is read as {number}; {advice}"
                ));
            }
        };
        Ok(self.numbers.read(&mut self.input, values, inspect)? > 0)
    }

    fn shortfall(&self, left: usize, frame: usize) -> Option<String> {
        let size = self.numbers.number.bytes;
        let left = left * size + self.numbers.pending;
        (left > 0).then(|| format!("{left} of {} bytes", frame * size))
    }
}

/// What else `sample` looks like, and what to do then.
fn doubt(sample: &[u8], read_as: Number) -> Option<(String, String)> {
    let named = |look: &str, format: &str| Some((look.into(), format!("use --format {format}")));
    if sample.starts_with(npy::MAGIC) {
        return named("a .npy file", "npy");
    } else if guess::is_bit_bytes(sample) {
        return named("bits", "bits");
    } else if sample.len() >= 16 && guess::text(sample).is_some() {
        return named("text", "text");
    } else if guess::float_bits(sample) == Some(read_as) {
        return None;
    }
    let Some(other) = guess::other_number(sample, read_as) else {
        let values: Vec<f64> = read_as.values(sample).collect();
        let is_real = |pair: &[f64]| pair[0] != 0.0 && pair[1] == 0.0;
        let is_complex = values.len() >= 32 && values.chunks_exact(2).all(is_real);
        let look = "complex numbers, with every second value 0";
        return is_complex.then(|| (look.into(), "save their real parts".into()));
    };
    let look = other.to_string();
    match other {
        Number::F32 => named(&look, "f32"),
        Number::F64 => named(&look, "f64"),
        Number::I8 => named(&look, "i8"),
        Number::I16 => named(&look, "i16"),
        _ => Some((look, "no --format reads that, so save it as .npy".into())),
    }
}
