//! `polarssd decode`.

use std::io::{Read, Write};
use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::Args;
use polarssd::{Decoder, FrameInfo, Stats};

use crate::args::{CodeArgs, DecoderArgs, IoArgs};
use crate::bits::BitWriter;
use crate::files::{Input, Output};
use crate::readers::BitFormat;
use crate::{FORMAT_VERSION, note, warn};

/// The soft values that are read at a time, or those of 16 frames if that is more.
const BLOCK_VALUES: usize = 1 << 14;

/// Turn float32 soft values into message bits
///
/// The input is little-endian float32, N values a frame: samples or LLRs at any scale.
/// A POSITIVE VALUE MEANS 0, unless --positive-bit 1 is given. The wrong sign raises no error,
/// and usually flips just one bit of each message.
#[derive(Args)]
pub struct Decode {
    #[command(flatten)]
    code: CodeArgs,

    #[command(flatten)]
    io: IoArgs,

    /// The bit that a positive value means: 0 as in the paper, 1 as in GNU Radio and Sionna
    #[arg(long, value_name = "BIT", default_value_t = 0)]
    positive_bit: u8,

    /// How bits are written
    #[arg(long, value_name = "FORMAT", value_enum, default_value_t)]
    bits: BitFormat,

    /// Write no bits for rejected frames
    #[arg(long, requires = "false_alarm")]
    drop_rejected: bool,

    /// Also write each frame's cost, nodes and flags, as CSV
    #[arg(long, value_name = "FILE")]
    frame_info: Option<PathBuf>,

    /// Report the totals on standard error at the end
    #[arg(long)]
    stats: bool,

    #[command(flatten)]
    decoder: DecoderArgs,

    /// The size of a symbol without noise; it changes the effort of the paper's searches
    #[arg(
        long,
        value_name = "A",
        default_value_t = 1.0,
        allow_negative_numbers = true
    )]
    amplitude: f64,

    /// The variance of the noise, for the metrics M1 and M3
    #[arg(
        long,
        value_name = "V",
        default_value_t = 1.0,
        allow_negative_numbers = true
    )]
    noise_variance: f64,
}

impl Decode {
    pub fn run(self) -> Result<()> {
        let mut decoder = self.build_decoder()?;
        let (n, k) = (decoder.code().length(), decoder.code().message_length());
        let (input, output) = self.io.open(&self.code)?;
        let mut log = match self.frame_info.as_deref() {
            Some(path) => {
                let read = self.code.files().chain([input.path()]);
                Some(FrameLog::new(output.beside(path, read)?))
            }
            None => None,
        };
        let mut reader = SoftReader::new(input, n);
        let mut writer = BitWriter::new(output, self.bits, k);

        let (mut messages, mut info, mut with_nan) = (Vec::new(), Vec::new(), 0);
        while let Some(soft) = reader.next_frames()? {
            info.resize(soft.len() / n, FrameInfo::default());
            messages.resize(info.len() * k, 0);
            decoder.decode(soft, &mut messages, Some(&mut info))?;
            with_nan += info.iter().filter(|frame| frame.had_nan()).count() as u64;
            if self.drop_rejected {
                let mut kept = info
                    .iter()
                    .flat_map(|f| std::iter::repeat_n(!f.is_rejected(), k));
                messages.retain(|_| kept.next() == Some(true));
            }
            writer.write(&messages)?;
            if let Some(log) = &mut log {
                log.write(&info)?;
            }
        }
        writer.finish()?;
        if let Some(log) = log {
            log.finish()?;
        }
        self.report(&decoder.stats(), with_nan);
        Ok(())
    }

    fn build_decoder(&self) -> Result<Decoder> {
        let mut decoder = self.decoder.build(&self.code.build()?)?;
        decoder.set_channel(self.amplitude, self.noise_variance)?;
        decoder.set_positive_bit(self.positive_bit)?;
        Ok(decoder)
    }

    fn report(&self, stats: &Stats, with_nan: u64) {
        let frames = stats.frames;
        if with_nan > 0 {
            warn(format_args!(
                "{with_nan} of {frames} frame(s) held NaN, which was taken as an erasure"
            ));
        }
        if stats.out_of_budget > 0 {
            warn(format_args!(
                "{} of {frames} frame(s) ran out of budget, and are not proven ML; see --budget",
                stats.out_of_budget
            ));
        }
        if self.stats {
            note(format_args!(
                "{frames} frame(s): {} proven, {} out of budget, {} rejected; \
                 {:.1} nodes a frame, at most {}",
                stats.proven,
                stats.out_of_budget,
                stats.rejected,
                stats.nodes as f64 / frames.max(1) as f64,
                stats.max_nodes
            ));
        } else if stats.rejected > 0 {
            let fate = match self.drop_rejected {
                true => "and left out",
                false => "but written; see --drop-rejected and --frame-info",
            };
            note(format_args!(
                "{} of {frames} frame(s) were rejected, {fate}",
                stats.rejected
            ));
        }
    }
}

/// Reads whole frames of float32 as soon as they arrive, and warns of what is amiss.
struct SoftReader {
    input: Input,
    frame_bytes: usize,
    bytes: Vec<u8>,
    filled: usize,
    values: Vec<f32>,
}

impl SoftReader {
    fn new(input: Input, frame: usize) -> Self {
        let frames = (BLOCK_VALUES / frame).max(16);
        Self {
            input,
            frame_bytes: 4 * frame,
            bytes: vec![0; 4 * frame * frames],
            filled: 0,
            values: Vec::new(),
        }
    }

    fn next_frames(&mut self) -> Result<Option<&[f32]>> {
        let is_first = self.values.is_empty();
        let mut has_ended = false;
        while self.filled < self.frame_bytes && !has_ended {
            let size = self.input.read(&mut self.bytes[self.filled..]);
            let size = size.with_context(|| format!("cannot read {}", self.input.name()))?;
            self.filled += size;
            has_ended = size == 0;
        }
        if is_first && let Some(doubt) = doubt(&self.bytes[..self.filled]) {
            warn(format_args!("{} {doubt}", self.input.name()));
        }
        if has_ended {
            if self.filled > 0 {
                warn(format_args!(
                    "the last frame is truncated, and is left out: it has {} of {} bytes",
                    self.filled, self.frame_bytes
                ));
            }
            return Ok(None);
        }
        let whole = self.filled / self.frame_bytes * self.frame_bytes;
        let words = self.bytes[..whole].as_chunks().0.iter();
        self.values.clear();
        self.values
            .extend(words.map(|&word| f32::from_le_bytes(word)));
        self.bytes.copy_within(whole..self.filled, 0);
        self.filled -= whole;
        Ok(Some(&self.values))
    }
}

/// Why an input that starts like this is probably not what was meant. Any bytes are valid
/// floats, so nothing else would tell.
fn doubt(start: &[u8]) -> Option<&'static str> {
    let is_text = |byte: &u8| byte.is_ascii_graphic() || byte.is_ascii_whitespace();
    if start.is_empty() {
        Some("is empty")
    } else if start.starts_with(b"\x93NUMPY") {
        Some("is a .npy file, but is read as raw float32; write it with astype('<f4').tofile()")
    } else if start.contains(&1) && start.iter().all(|&byte| byte <= 1) {
        Some("looks like bits, but is read as float32; `encode --bpsk` writes that")
    } else if start.len() >= 16 && start.iter().all(is_text) {
        Some("looks like text, but is read as binary float32")
    } else {
        None
    }
}

/// One line of CSV for each frame.
struct FrameLog {
    output: Output,
    frames: u64,
    text: Vec<u8>,
}

impl FrameLog {
    fn new(output: Output) -> Self {
        let header = "format_version,frame,cost,corrected,nodes,proven,rejected,had_nan\n";
        Self {
            output,
            frames: 0,
            text: header.into(),
        }
    }

    fn write(&mut self, frames: &[FrameInfo]) -> Result<()> {
        for info in frames {
            let [proven, rejected, had_nan] =
                [info.is_proven(), info.is_rejected(), info.had_nan()].map(u8::from);
            writeln!(
                self.text,
                "{FORMAT_VERSION},{},{:?},{},{},{proven},{rejected},{had_nan}",
                self.frames, info.cost, info.corrected, info.nodes
            )?;
            self.frames += 1;
        }
        self.output.write_all(&self.text)?;
        self.text.clear();
        Ok(())
    }

    fn finish(mut self) -> Result<()> {
        self.write(&[])?;
        Ok(self.output.finish()?)
    }
}
