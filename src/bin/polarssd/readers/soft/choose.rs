//! Which format an input has: by the flag, by its content, by its name, or else float32.

use std::io::{Cursor, Read};

use anyhow::{Result, bail, ensure};
use clap::ValueEnum;

use super::array::Arrays;
use super::doubt::FOR_COMPLEX;
use super::hard::{Bits, Numeric};
use super::hex::{self, Hex};
use super::raw::Raw;
use super::source::Source;
use super::text::Text;
use crate::readers::bits::{BitFormat, BitReader};
use crate::readers::guess::{self, SAMPLE_BYTES, look_ahead};
use crate::readers::number::Number;
use crate::readers::{container, npy};

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum SoftFormat {
    /// Raw little-endian float32
    F32,
    /// Raw little-endian float64
    F64,
    /// Raw int8
    I8,
    /// Raw little-endian int16
    I16,
    /// Raw uint8, centred on 127.5: 0 is a sure 0, and 255 a sure 1
    U8,
    /// Raw little-endian uint16, centred on 32767.5
    U16,
    /// Numbers with any usual separator, as in CSV
    Text,
    /// A NumPy array of any real type
    Npy,
    /// Hard bits, 0 or 1: as bytes, text, floats or .npy, or packed with --bits packed
    Bits,
    /// Hard words in hex, one to a line, first bit highest and filled with zeros at the end
    Hex,
}

/// The endings that recorders give to complex samples.
const COMPLEX_ENDINGS: [&str; 13] = [
    "cf32", "fc32", "cf64", "fc64", "cfile", "c64", "ci16", "cs16", "sc16", "ci8", "cs8", "cu8",
    "iq",
];

impl SoftFormat {
    /// The type of a raw format.
    fn number(self) -> Option<Number> {
        match self {
            Self::F32 => Some(Number::F32),
            Self::F64 => Some(Number::F64),
            Self::I8 => Some(Number::I8),
            Self::I16 => Some(Number::I16),
            Self::U8 => Some(Number::U8),
            Self::U16 => Some(Number::U16),
            Self::Text | Self::Npy | Self::Bits | Self::Hex => None,
        }
    }
}

/// What is known of an input before it is read.
pub struct SoftOptions<'a> {
    /// The format, if the user named it.
    pub format: Option<SoftFormat>,
    /// The ending of the file's name, without its dot.
    pub ending: &'a str,
    /// Whether hard bits are packed, unless they plainly are not.
    pub packed: bool,
    /// The number of values in a frame, at least 1.
    pub frame: usize,
    /// Hears of a format that only the content showed.
    pub note: fn(&str),
    /// Hears of doubtful input.
    pub warn: fn(&str),
}

pub fn open<'a>(mut input: impl Read + 'a, options: &SoftOptions) -> Result<Box<dyn Source + 'a>> {
    let frame = options.frame;
    let start = match options.format {
        None => look_ahead(&mut input, |start| shows_format(start, frame))?,
        Some(SoftFormat::Bits) => look_ahead(&mut input, |start| shows_bit_form(start, options))?,
        Some(_) => Vec::new(),
    };
    let sample = start.clone();
    let input = Cursor::new(start).chain(input);
    let format = match options.format {
        Some(format) => format,
        None => recognize(&sample, options)?,
    };
    if let Some(number) = format.number() {
        return Ok(Box::new(Raw::new(input, number, frame)));
    }
    Ok(match format {
        SoftFormat::Text => Box::new(Text::open(input, frame)?),
        SoftFormat::Hex => Box::new(Hex::new(input, frame)),
        SoftFormat::Npy => match Arrays::open(input, frame, options.warn)? {
            arrays if arrays.is_bool() => Box::new(Numeric(arrays)),
            arrays => Box::new(arrays),
        },
        _ => open_bits(input, &sample, options)?,
    })
}

/// Whether `start` holds a frame in the format that it suggests. Waiting for more would delay it.
fn shows_format(start: &[u8], frame: usize) -> bool {
    let is_line = |text: Vec<u8>| text.len() > frame && text.ends_with(b"\n");
    start.len() >= 4 * frame
        || (start.len() >= frame.max(8) && guess::is_bit_bytes(start))
        || guess::text(start).is_some_and(is_line)
}

fn shows_bit_form(start: &[u8], options: &SoftOptions) -> bool {
    let is_open = start.iter().all(|&byte| byte <= 1) || guess::text(start).is_some();
    match options.packed {
        true if is_open => start.len() >= options.frame && start.iter().any(|&byte| byte != 0),
        true => 8 * start.len() >= options.frame,
        false => start.len() >= options.frame,
    }
}

fn recognize(start: &[u8], options: &SoftOptions) -> Result<SoftFormat> {
    container::refuse(start)?;
    let ending = options.ending.to_ascii_lowercase();
    if COMPLEX_ENDINGS.contains(&ending.as_str()) {
        (options.warn)(&format!(
            "a .{ending} file holds complex numbers, but I and Q are each read as a soft value; \
             {FOR_COMPLEX}"
        ));
    }
    let named = match ending.as_str() {
        "txt" | "csv" | "tsv" | "json" => Some(SoftFormat::Text),
        ending => SoftFormat::from_str(ending, false).ok(),
    };
    let raw = named.and_then(SoftFormat::number);
    let (format, name) = if start.starts_with(npy::MAGIC) {
        (SoftFormat::Npy, "npy")
    } else if named == Some(SoftFormat::U8) && guess::is_bit_bytes(start) {
        (SoftFormat::Bits, "bits")
    } else if hex::word_length(start) == Some(options.frame.div_ceil(4))
        && named != Some(SoftFormat::Hex)
    {
        bail!(USE_HEX)
    } else if let (Some(format), Some(number)) = (named, raw.filter(|&it| it != Number::F32)) {
        match guess::other_number(start, number) {
            Some(Number::F32) => (SoftFormat::F32, "f32"),
            _ => return Ok(format),
        }
    } else if guess::is_bit_bytes(start) {
        (SoftFormat::Bits, "bits")
    } else if named == Some(SoftFormat::Hex) && start.is_ascii() && !guess::is_bit_text(start) {
        (SoftFormat::Hex, "hex")
    } else if let Some(text) = guess::text(start) {
        let has_run = text
            .windows(4)
            .any(|run| run.iter().all(u8::is_ascii_digit));
        match named == Some(SoftFormat::Bits) || (has_run && guess::is_bit_text(&text)) {
            true => (SoftFormat::Bits, "bits"),
            false => (SoftFormat::Text, "text"),
        }
    } else {
        // Raw float32 is read under any name: `tofile("llr.npy")` writes it.
        return Ok(match named {
            Some(format @ (SoftFormat::Text | SoftFormat::Bits))
                if start.len() < 4 * options.frame || !guess::fits(start, Number::F32) =>
            {
                format
            }
            _ => SoftFormat::F32,
        });
    };
    if named != Some(format) {
        (options.note)(&format!(
            "the input looks like {name}, and is read as with --format {name}"
        ));
    }
    Ok(format)
}

const USE_HEX: &str = "it looks like words in hex; use --format hex";

fn open_bits<'a>(
    input: impl Read + 'a,
    start: &[u8],
    options: &SoftOptions,
) -> Result<Box<dyn Source + 'a>> {
    let (frame, warn) = (options.frame, options.warn);
    if start.starts_with(npy::MAGIC) {
        return Ok(Box::new(Numeric(Arrays::open(input, frame, warn)?)));
    }
    // A few packed bytes can spell hex by chance.
    let is_hex =
        |digits: usize| !options.packed || (digits == frame.div_ceil(4) && start.len() > 8);
    ensure!(!hex::word_length(start).is_some_and(is_hex), USE_HEX);
    // Less than a frame's worth of bytes can only be packed.
    let is_unpacked = !options.packed || start.len() >= frame.min(SAMPLE_BYTES);
    let format = match guess::float_bits(start) {
        Some(number) if is_unpacked => {
            return Ok(Box::new(Numeric(Raw::new(input, number, frame))));
        }
        _ if is_unpacked && guess::is_bit_bytes(start) => BitFormat::Bytes,
        _ if is_unpacked && guess::text(start).is_some() => BitFormat::Text,
        _ if options.packed => BitFormat::Packed,
        _ if start.iter().all(|&byte| byte <= 1) => BitFormat::Bytes,
        _ => {
            container::refuse(start)?;
            bail!(
                "it is not 0 and 1 as bytes, text, floats or .npy; for eight bits to a byte, add \
                 --bits packed, and for soft values, name their --format"
            )
        }
    };
    if options.packed && format != BitFormat::Packed {
        (options.note)("the input's bits are not packed, so --bits packed only sets the output");
    }
    Ok(Box::new(Bits(BitReader::open(input, format, frame, warn)?)))
}
