//! `polarssd encode`.

use std::io::Write;

use anyhow::{Context, Result};
use clap::Args;

use crate::args::{CodeArgs, IoArgs};
use crate::bits::BitWriter;
use crate::readers::{BitFormat, BitReader};

/// The codeword bits that are made at a time, at least one frame's.
const BLOCK_BITS: usize = 1 << 16;

/// Turn message bits into codeword bits
#[derive(Args)]
pub struct Encode {
    #[command(flatten)]
    code: CodeArgs,

    #[command(flatten)]
    io: IoArgs,

    /// How bits are read and written
    ///
    /// Zeros fill the last packed byte. With K under 8, they can read back as further frames. From
    /// NumPy, write bytes with bits.astype('u1').tofile(name).
    #[arg(long, value_name = "FORMAT", value_enum, default_value_t)]
    bits: BitFormat,

    /// How bits are written, if not as they are read
    #[arg(long, value_name = "FORMAT", value_enum)]
    output_bits: Option<BitFormat>,

    /// Write float32 symbols, +1 for 0 and -1 for 1, as `decode` reads them
    #[arg(long, conflicts_with = "output_bits")]
    bpsk: bool,
}

impl Encode {
    pub fn run(self) -> Result<()> {
        let code = self.code.build()?;
        let (n, k) = (code.length(), code.message_length());
        let (input, mut output) = self.io.open(&self.code)?;
        let name = input.name();
        let reader = BitReader::open(input, self.bits, k, |text| crate::warn(text));
        let mut reader = reader.with_context(|| name.clone())?;

        let mut codewords = Vec::new();
        let mut encode_all = |write: &mut dyn FnMut(&[u8]) -> std::io::Result<()>| -> Result<()> {
            while let Some(frames) = reader.next_frames().with_context(|| name.clone())? {
                for messages in frames.chunks(BLOCK_BITS.div_ceil(n) * k) {
                    codewords.resize(messages.len() / k * n, 0);
                    code.encode(messages, &mut codewords)?;
                    write(&codewords)?;
                }
            }
            Ok(())
        };
        if self.bpsk {
            encode_all(&mut |bits| output.write_all(&bpsk(bits)))?;
            output.finish()?;
        } else {
            let mut writer = BitWriter::new(output, self.output_bits.unwrap_or(self.bits), n);
            encode_all(&mut |bits| writer.write(bits))?;
            writer.finish()?;
        }
        if let Some(warning) = reader.warning() {
            crate::warn(warning);
        }
        Ok(())
    }
}

fn bpsk(bits: &[u8]) -> Vec<u8> {
    let symbols = bits.iter().map(|&bit| 1.0 - 2.0 * f32::from(bit));
    symbols.flat_map(f32::to_le_bytes).collect()
}
