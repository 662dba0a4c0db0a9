//! Streams of bits: one to a byte, eight to a byte, or as text.

use std::io::Read;

use anyhow::{Result, bail};
use clap::ValueEnum;

use super::text::TextScanner;
use super::unmarked;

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
    block: Vec<u8>,
    /// The number of bytes before `block`.
    offset: u64,
    text: TextScanner,
    bits: Vec<u8>,
    /// How many of `bits` the caller has had.
    delivered: usize,
}

impl<'a> BitReader<'a> {
    /// `frame` is the number of bits in a frame, at least 1.
    pub fn new(source: impl Read + 'a, format: BitFormat, frame: usize) -> Self {
        Self {
            source: match format {
                BitFormat::Text => Box::new(unmarked(source)),
                BitFormat::Bytes | BitFormat::Packed => Box::new(source),
            },
            format,
            frame,
            block: vec![0; BLOCK_BYTES],
            offset: 0,
            text: TextScanner::default(),
            bits: Vec::new(),
            delivered: 0,
        }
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

    /// At the end, what to warn of: a last frame that is cut short, or no input at all.
    pub fn warning(&self) -> Option<String> {
        let (left, frame) = (self.bits.len(), self.frame);
        let is_padding = self.format == BitFormat::Packed && left < 8 && !self.bits.contains(&1);
        if self.offset == 0 {
            Some("the input is empty".to_owned())
        } else if left == 0 || is_padding {
            None
        } else {
            Some(format!(
                "the last frame is truncated, and is left out: it has {left} of {frame} bits"
            ))
        }
    }

    fn read_block(&mut self) -> Result<bool> {
        let size = self.source.read(&mut self.block)?;
        let block = &self.block[..size];
        match self.format {
            BitFormat::Bytes => {
                check_bytes(block, self.offset)?;
                self.bits.extend_from_slice(block);
            }
            BitFormat::Packed => {
                let spread = |byte: &u8| [7, 6, 5, 4, 3, 2, 1, 0].map(|shift| byte >> shift & 1);
                self.bits.extend(block.iter().flat_map(spread));
            }
            BitFormat::Text => {
                for &byte in block {
                    self.bits.extend(self.text.scan(byte)?);
                }
            }
        }
        self.offset += size as u64;
        Ok(size > 0)
    }
}

fn check_bytes(block: &[u8], offset: u64) -> Result<()> {
    if block.iter().fold(0, |all, byte| all | byte) <= 1 {
        return Ok(());
    }
    let index = block.iter().take_while(|&&byte| byte <= 1).count();
    bail!(
        "byte {} is {}, but bits are one byte each, 0 or 1; \
         use --bits text for the digits 0 and 1, or --bits packed for any bytes",
        offset + index as u64,
        block[index]
    )
}
