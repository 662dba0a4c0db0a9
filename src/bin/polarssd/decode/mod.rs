//! `polarssd decode`.

mod fit;
mod log;
mod sign;

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use clap::{Args, ValueEnum};
use polarssd::{Code, Decoder, FrameInfo, Stats};

use crate::args::{CodeArgs, DecoderArgs, IoArgs, SearchName};
use crate::bits::BitWriter;
use crate::files::Input;
use crate::info::message_place;
use crate::readers::{BitFormat, SoftFormat, SoftOptions, SoftReader};
use crate::{note, warn};
use fit::FitCheck;
use log::FrameLog;
use sign::SignCheck;

const MISFIT: &str = "\
the frames fit this code no better than noise would, so the messages are probably wrong, even if
they are proven. The usual causes:
  - the code has another polynomial, field or frozen set: see `poly`, `field` and `design` in --help
  - the bits come in another order: see `mirrored` and `order`
  - some bits are inverted or scrambled: see `mask`
  - the frames are not aligned, or have another --format
  - the signal is too weak, or absent: --false-alarm rejects such frames";

/// Turn soft values into message bits, or into an LLR for each bit
///
/// The input has N values a frame: samples or LLRs at any scale, raw, as text or in a .npy file.
/// A POSITIVE VALUE MEANS 0, unless --positive-bit 1 is given. With most codes the wrong sign
/// cannot be noticed, and flips just one bit of each message.
///
/// There is a warning if the input looks like another type of number or like complex samples, has
/// values of one sign only, or fits the other sign far better. There is also one if it fits the
/// code no better than noise would, unless --false-alarm says that noise is expected.
///
/// Text is UTF-8, or UTF-16 with a byte-order mark. CSV, JSON lists and what NumPy prints are all
/// read, with decimal points or commas. Titles, column names and comments are skipped, and an
/// empty cell is refused. Values are taken in order, with a warning if a table's rows are not
/// frames. A .npy array has its frames along the last axis, and booleans in it are hard bits. A
/// hex word may start with 0x. Compressed files, .npz and .mat are refused, with a command that
/// converts them.
///
/// Up to 1 MiB of text may come before the first value, and one number may take 1,024 bytes. A
/// line of hex, or the header of a .npy file, may take 64 KiB. An array in Fortran order is held
/// in memory whole, and may have 2^28 values.
#[derive(Args)]
pub struct Decode {
    #[command(flatten)]
    code: CodeArgs,

    #[command(flatten)]
    io: IoArgs,

    /// How soft values are stored [default: by the content or the ending of IN, or else f32]
    #[arg(short, long, value_name = "FMT", value_enum, ignore_case = true)]
    format: Option<SoftFormat>,

    /// The bit that a positive value means: 0 as in the paper, 1 as in GNU Radio and Sionna
    /// [default: 0, but 1 for u8 and u16]
    #[arg(long, value_name = "BIT")]
    positive_bit: Option<u8>,

    /// What to write for each frame
    #[arg(long, value_name = "WHAT", value_enum, default_value_t)]
    write: Written,

    /// How bits are written; LLRs are float32, unless this is text
    #[arg(long, value_name = "FORMAT", value_enum, default_value_t)]
    bits: BitFormat,

    /// Write nothing for rejected frames
    #[arg(long, requires = "false_alarm")]
    drop_rejected: bool,

    /// Also write each frame's cost, nodes, flags and error probability, as CSV
    #[arg(long, value_name = "FILE")]
    frame_info: Option<PathBuf>,

    /// Report the totals on standard error at the end
    #[arg(long)]
    stats: bool,

    #[command(flatten)]
    decoder: DecoderArgs,

    /// The size of a symbol without noise, beside --noise-variance [default: 1]
    #[arg(long, value_name = "A", allow_negative_numbers = true)]
    amplitude: Option<f64>,

    /// The variance of the noise; 2 takes the input as LLRs [default: estimated from each frame]
    ///
    /// The LLR of a value y is 2·A·y/V. The risk, the error probabilities and the LLRs that are
    /// written use that, and so do the metrics M1 and M3, which take V as 1 by default.
    #[arg(long, value_name = "V", allow_negative_numbers = true)]
    noise_variance: Option<f64>,
}

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
enum Written {
    /// The K message bits
    #[default]
    Message,
    /// The N bits of the corrected codeword
    Word,
    /// The a posteriori LLRs of the K message bits, with the sign convention of the input
    MessageLlr,
    /// The a posteriori LLRs of the N bits sent
    WordLlr,
}

impl Written {
    fn is_message(self) -> bool {
        matches!(self, Self::Message | Self::MessageLlr)
    }

    fn is_soft(self) -> bool {
        matches!(self, Self::MessageLlr | Self::WordLlr)
    }
}

impl Decode {
    pub fn run(self) -> Result<()> {
        let mut decoder = self.build_decoder()?;
        let code = decoder.code().clone();
        let (n, k) = (code.length(), code.message_length());
        let (input, output) = self.io.open(&self.code)?;
        let mut log = match self.frame_info.as_deref() {
            Some(path) => {
                let read = self.code.files().chain([input.path()]);
                Some(FrameLog::new(output.beside(path, read)?))
            }
            None => None,
        };
        let name = input.name();
        let mut reader = self.open_reader(input, n).with_context(|| name.clone())?;
        let is_hard = reader.is_hard();
        let positive_bit = self.positive_bit(&reader);
        decoder.set_positive_bit(positive_bit)?;
        // LLRs have a decoder of their own, so that its totals count each frame once.
        let mut soft_decoder = (self.write.is_soft().then(|| self.build_decoder())).transpose()?;
        if let Some(decoder) = &mut soft_decoder {
            decoder.set_positive_bit(positive_bit)?;
        }
        self.note_message_place(&code);
        self.warn_of_ending();
        let mut sign = SignCheck::new(&code, positive_bit);
        // Whoever asks for rejection expects noise.
        let mut fit = (self.decoder.limits.false_alarm == 1.0).then(|| FitCheck::new(&code));
        let frame_bits = if self.write.is_message() { k } else { n };
        let mut writer = BitWriter::new(output, self.bits, frame_bits);

        let (mut messages, mut words, mut llrs) = (Vec::new(), Vec::new(), Vec::new());
        let (mut info, mut with_nan) = (Vec::new(), 0);
        while let Some(soft) = reader.next_frames().with_context(|| name.clone())? {
            info.resize(soft.len() / n, FrameInfo::default());
            messages.resize(info.len() * k, 0);
            match &mut log {
                Some(log) => {
                    let probabilities = log.probabilities(info.len());
                    let info = Some(&mut info[..]);
                    decoder.decode_with_confidence(soft, &mut messages, info, probabilities)?;
                }
                // Beside LLRs, only the check of the fit reads the messages.
                None if soft_decoder.is_some() && fit.is_none() => {}
                None => decoder.decode(soft, &mut messages, Some(&mut info))?,
            }
            if let Some(decoder) = &mut soft_decoder {
                llrs.resize(info.len() * frame_bits, 0.0);
                let (word, message) = match self.write.is_message() {
                    true => (None, Some(&mut llrs[..])),
                    false => (Some(&mut llrs[..]), None),
                };
                decoder.decode_soft(soft, word, message, Some(&mut info))?;
            }
            if sign.add(soft, &info)? {
                warn_of_sign(is_hard, positive_bit);
                fit = None;
            }
            if let Some(check) = &mut fit
                && let Some(fits) = check.add(soft, &messages, &info)?
            {
                fit = None;
                if !fits {
                    warn(MISFIT);
                }
            }
            with_nan += info.iter().filter(|frame| frame.had_nan()).count() as u64;
            if self.drop_rejected {
                drop_rejected(&mut messages, k, &info);
                drop_rejected(&mut llrs, frame_bits, &info);
            }
            match self.write {
                Written::Message => writer.write(&messages)?,
                Written::Word => {
                    words.resize(messages.len() / k * n, 0);
                    code.encode(&messages, &mut words)?;
                    writer.write(&words)?;
                }
                Written::MessageLlr | Written::WordLlr => writer.write_llrs(&llrs)?,
            }
            if let Some(log) = &mut log {
                log.write(&info)?;
            }
        }
        writer.finish()?;
        if let Some(log) = log {
            log.finish()?;
        }
        if fit.is_some_and(|check| !check.fits()) {
            warn(MISFIT);
        }
        self.report(&soft_decoder.unwrap_or(decoder).stats(), with_nan);
        Ok(())
    }

    fn build_decoder(&self) -> Result<Decoder> {
        let mut decoder = self.decoder.build(&self.code.build()?)?;
        let (amplitude, variance) = (self.amplitude, self.noise_variance);
        decoder.set_channel(amplitude.unwrap_or(1.0), variance.unwrap_or(1.0))?;
        // An amplitude alone says nothing of the noise, but it steers the paper's searches.
        if variance.is_none() && (amplitude.is_none() || self.decoder.search == SearchName::Fast) {
            decoder.reset_channel();
        }
        decoder.set_positive_bit(self.positive_bit.unwrap_or(0))?;
        Ok(decoder)
    }

    fn open_reader(&self, input: Input, frame: usize) -> Result<SoftReader<'static>> {
        let ending = input.path().extension().unwrap_or_default().to_owned();
        let options = SoftOptions {
            format: self.format,
            ending: ending.to_str().unwrap_or_default(),
            packed: self.bits == BitFormat::Packed,
            frame,
            note: |text| note(text),
            warn: |text| warn(text),
        };
        SoftReader::open(input, &options)
    }

    /// Parity checks do not say which bits are the message, and any choice fits the frames.
    fn note_message_place(&self, code: &Code) {
        if self.write.is_message() && self.code.leaves_message_open() {
            let place = message_place(code);
            note(format_args!(
                "the message is taken to be {place}; if it is elsewhere, give --message"
            ));
        }
    }

    /// The ending of the input chooses its format, so users expect that of the output to do the same.
    fn warn_of_ending(&self) {
        let ending = self.io.output.as_deref().and_then(Path::extension);
        let ending = ending.unwrap_or_default().to_ascii_lowercase();
        let advice = match ending.to_str() {
            Some("npy") => "read them with numpy.fromfile",
            Some("txt" | "csv") => "for text, give --bits text",
            _ => return,
        };
        if self.write.is_soft() && self.bits != BitFormat::Text {
            warn(format_args!(
                "the LLRs are raw float32, whatever the ending of the output; {advice}"
            ));
        }
    }

    /// Unsigned values run from a sure 0 up to a sure 1, as hard bits do.
    fn positive_bit(&self, reader: &SoftReader) -> u8 {
        match self.positive_bit {
            _ if reader.is_hard() => 0,
            None if reader.is_unsigned() => {
                note(
                    "a high unsigned value is taken to mean 1; if it means 0, give --positive-bit 0",
                );
                1
            }
            bit => bit.unwrap_or(0),
        }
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
            self.decoder.suggest_risk(stats.out_of_budget, frames);
        }
        if self.stats {
            note(format_args!(
                "{frames} frame(s): {} proven{}, {} out of budget, {} rejected; \
                 {:.1} nodes a frame, at most {}",
                stats.proven,
                self.decoder.limits.count_likely(stats.likely),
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

/// Removes the values of rejected frames, where each frame has `size` of them.
fn drop_rejected<T>(values: &mut Vec<T>, size: usize, info: &[FrameInfo]) {
    let mut kept = (info.iter()).flat_map(|frame| std::iter::repeat_n(!frame.is_rejected(), size));
    values.retain(|_| kept.next() == Some(true));
}

fn warn_of_sign(is_hard: bool, positive_bit: u8) {
    let advice = match is_hard {
        true => "the bits seem to be inverted".to_owned(),
        false => format!("try --positive-bit {}", 1 - positive_bit),
    };
    warn(format_args!(
        "the other sign fits the code far better, so the messages are probably wrong; {advice}"
    ));
}
