//! Streams of bits: one to a byte, eight to a byte, or as text.

mod text;

use std::io::Read;

use anyhow::{Result, bail};
use clap::ValueEnum;

use super::guess::{self, Sample};
use super::npy;
use super::text::Body;
use text::TextScanner;

const BLOCK_BYTES: usize = 1 << 14;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub enum BitFormat {
    /// One byte for each bit, 0 or 1
    #[default]
    #[value(alias = "unpacked")]
    Bytes,
    /// Eight bits to a byte, first bit highest, with no gap between frames
    Packed,
    /// The digits 0 and 1; written one frame to a line
    Text,
}

/// Reads whole frames of bits, one byte each, as soon as they arrive.
pub struct BitReader<'a> {
    source: Box<dyn Read + 'a>,
    format: BitFormat,
    frame: usize,
    warn: fn(&str),
    block: Vec<u8>,
    /// The number of bytes before `block`.
    offset: u64,
    sample: Sample,
    text: TextScanner,
    bits: Vec<u8>,
    /// How many of `bits` the caller has had.
    delivered: usize,
}

impl<'a> BitReader<'a> {
    /// `frame` is the number of bits in a frame, at least 1. `warn` hears of doubtful input.
    pub fn open(
        source: impl Read + 'a,
        format: BitFormat,
        frame: usize,
        warn: fn(&str),
    ) -> Result<Self> {
        let (first_line, source): (_, Box<dyn Read>) = match format {
            BitFormat::Text => {
                let body = Body::open(source, frame)?;
                (body.first_line, Box::new(body))
            }
            BitFormat::Bytes | BitFormat::Packed => (1, Box::new(source)),
        };
        Ok(Self {
            source,
            format,
            frame,
            warn,
            block: vec![0; BLOCK_BYTES],
            offset: 0,
            sample: Sample::default(),
            text: TextScanner::new(first_line, frame),
            bits: Vec::new(),
            delivered: 0,
        })
    }

    /// One or more whole frames, or `None` at the end.
    pub fn next_frames(&mut self) -> Result<Option<&[u8]>> {
        self.bits.drain(..std::mem::take(&mut self.delivered));
        while self.bits.len() < self.frame {
            if !self.read_block()? {
                return Ok(None);
            }
        }
        self.delivered = self.bits.len() / self.frame * self.frame;
        Ok(Some(&self.bits[..self.delivered]))
    }

    /// At the end, the bits that fill no frame.
    pub fn rest(&self) -> &[u8] {
        &self.bits
    }

    /// At the end, how much of a last frame there is, if anything.
    pub fn shortfall(&self) -> Option<String> {
        let (left, frame) = (self.bits.len(), self.frame);
        let is_padding = self.format == BitFormat::Packed && left < 8 && !self.bits.contains(&1);
        (left > 0 && !is_padding).then(|| format!("{left} of {frame} bits"))
    }

    /// At the end, what to warn of: a last frame that is cut short, or no input at all.
    pub fn warning(&self) -> Option<String> {
        if self.offset == 0 {
            return Some("the input is empty, or has no bits".to_owned());
        }
        let part = self.shortfall()?;
        Some(format!(
            "the last frame is truncated, and is left out: it has {part}"
        ))
    }

    fn read_block(&mut self) -> Result<bool> {
        let size = self.source.read(&mut self.block)?;
        let block = &self.block[..size];
        let doubt = match self.format {
            BitFormat::Bytes => {
                check_bytes(block, self.offset)?;
                self.bits.extend_from_slice(block);
                self.sample.add(block).and_then(doubt_of_bytes)
            }
            BitFormat::Packed => {
                let spread = |byte: &u8| [7, 6, 5, 4, 3, 2, 1, 0].map(|shift| byte >> shift & 1);
                self.bits.extend(block.iter().flat_map(spread));
                self.sample.add(block).and_then(doubt_of_packed)
            }
            BitFormat::Text => {
                for &byte in if size == 0 { b"\n" } else { block } {
                    self.bits.extend(self.text.scan(byte)?);
                }
                self.text.rows.complaint()
            }
        };
        doubt.as_deref().map(self.warn);
        self.offset += size as u64;
        Ok(size > 0)
    }
}

const AS_BYTES: &str = "from NumPy, write bits with astype('u1').tofile()";

fn check_bytes(block: &[u8], offset: u64) -> Result<()> {
    if block.iter().fold(0, |all, byte| all | byte) <= 1 {
        return Ok(());
    }
    let index = block.iter().take_while(|&&byte| byte <= 1).count();
    let hint = if block.starts_with(npy::MAGIC) {
        format!("this is a .npy file; {AS_BYTES}")
    } else if guess::float_bits(block).is_some() {
        format!("these look like floats; {AS_BYTES}")
    } else {
        "use --bits text for the digits 0 and 1, or --bits packed for any bytes".to_owned()
    };
    bail!(
        "byte {} is {}, but bits are one byte each, 0 or 1; {hint}",
        offset + index as u64,
        block[index]
    )
}

/// Bits that were saved as wider integers have their ones only in the lowest byte of each.
fn doubt_of_bytes(sample: &[u8]) -> Option<String> {
    let ones: Vec<usize> = (0..sample.len()).filter(|&it| sample[it] == 1).collect();
    let is_width = |&width: &usize| {
        let is_lowest = |lowest| ones.iter().all(|place| place % width == lowest);
        // The chance that ones at any places would line up so.
        let chance = (width as f64).powi(-(ones.len() as i32));
        let is_whole = sample.len().is_multiple_of(width);
        is_whole && chance < 0.02 && sample.len() >= 16 && (is_lowest(0) || is_lowest(width - 1))
    };
    let width = [8, 4, 2].into_iter().find(is_width)?;
    Some(format!(
        "the input looks like int{}, with a bit in every {width} bytes, but --bits bytes takes \
         each byte as a bit; {AS_BYTES}",
        8 * width
    ))
}

fn doubt_of_packed(sample: &[u8]) -> Option<String> {
    let ones = sample.iter().filter(|&&byte| byte == 1).count();
    let (look, flag) = if guess::is_bit_bytes(sample) && ones >= 4 && 10 * ones >= sample.len() {
        ("one byte for each bit", "bytes")
    } else if sample.len() >= 8 && guess::is_bit_text(sample) {
        ("the digits 0 and 1", "text")
    } else if sample.starts_with(npy::MAGIC) {
        return Some(format!(
            "the input is a .npy file, and its header is taken as bits; {AS_BYTES}"
        ));
    } else {
        return None;
    };
    Some(format!(
        "the input looks like {look}, but is read as packed; see --bits {flag}"
    ))
}
