//! The writer of bits and of their LLRs.

use std::io::{self, Write};

use crate::files::Output;
use crate::readers::BitFormat;

/// Writes whole frames of bits, given one byte each, and holds back less than a byte.
pub struct BitWriter {
    output: Output,
    format: BitFormat,
    frame: usize,
    bytes: Vec<u8>,
    /// Packed bits that do not yet fill a byte, under a leading one.
    pending: u16,
}

impl BitWriter {
    /// `frame` is the number of bits in a frame, at least 1.
    pub fn new(output: Output, format: BitFormat, frame: usize) -> Self {
        Self {
            output,
            format,
            frame,
            bytes: Vec::new(),
            pending: 1,
        }
    }

    pub fn write(&mut self, bits: &[u8]) -> io::Result<()> {
        self.bytes.clear();
        match self.format {
            BitFormat::Bytes => return self.output.write_all(bits),
            BitFormat::Packed => {
                for &bit in bits {
                    self.pending = self.pending << 1 | u16::from(bit);
                    if self.pending >= 0x100 {
                        self.bytes.push(self.pending as u8);
                        self.pending = 1;
                    }
                }
            }
            BitFormat::Text => {
                for frame in bits.chunks(self.frame) {
                    self.bytes.extend(frame.iter().map(|bit| b'0' + bit));
                    self.bytes.push(b'\n');
                }
            }
        }
        self.output.write_all(&self.bytes)
    }

    /// Writes whole frames of LLRs in place of bits: as little-endian floats, or a frame to a line.
    pub fn write_llrs(&mut self, llrs: &[f32]) -> io::Result<()> {
        self.bytes.clear();
        for (count, llr) in (1..).zip(llrs) {
            match self.format {
                BitFormat::Text if count % self.frame == 0 => writeln!(self.bytes, "{llr:?}")?,
                BitFormat::Text => write!(self.bytes, "{llr:?} ")?,
                BitFormat::Bytes | BitFormat::Packed => self.bytes.extend(llr.to_le_bytes()),
            }
        }
        self.output.write_all(&self.bytes)
    }

    /// Fills the last packed byte with zeros, and finishes the output.
    pub fn finish(mut self) -> io::Result<()> {
        let missing = (8 - self.pending.ilog2() as usize) % 8;
        self.write(&[0; 8][..missing])?;
        self.output.finish()
    }
}
