//! Which format an input has: by the flag, by its content, by its name, or else float32.

use std::io::{self, Cursor, Read};

use anyhow::{Result, bail};
use clap::ValueEnum;

use super::array::Arrays;
use super::hard::{Bits, Numeric};
use super::raw::Raw;
use super::source::Source;
use super::text::Text;
use crate::readers::bits::{BitFormat, BitReader};
use crate::readers::guess::{self, SAMPLE_BYTES};
use crate::readers::npy;
use crate::readers::number::Number;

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
    /// Numbers with any usual separator, as in CSV
    Text,
    /// A NumPy array of any real type
    Npy,
    /// Hard bits, 0 or 1: as bytes, text, floats or .npy, or packed with --bits packed
    Bits,
}

impl SoftFormat {
    /// The type of a raw format.
    fn number(self) -> Option<Number> {
        match self {
            Self::F32 => Some(Number::F32),
            Self::F64 => Some(Number::F64),
            Self::I8 => Some(Number::I8),
            Self::I16 => Some(Number::I16),
            Self::Text | Self::Npy | Self::Bits => None,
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
        SoftFormat::Npy => match Arrays::open(input, frame, options.warn)? {
            arrays if arrays.is_bool() => Box::new(Numeric(arrays)),
            arrays => Box::new(arrays),
        },
        _ => open_bits(input, &sample, options)?,
    })
}

/// The start of an input: a whole sample of a file, but of a live pipe only what `is_enough`.
fn look_ahead(input: &mut impl Read, is_enough: impl Fn(&[u8]) -> bool) -> io::Result<Vec<u8>> {
    let (mut start, mut filled) = (vec![0; SAMPLE_BYTES], 0);
    while filled < SAMPLE_BYTES && !is_enough(&start[..filled]) {
        match input.read(&mut start[filled..])? {
            0 => break,
            size => filled += size,
        }
    }
    start.truncate(filled);
    Ok(start)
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
    let named = match options.ending.to_ascii_lowercase().as_str() {
        "txt" | "csv" | "tsv" | "json" => Some(SoftFormat::Text),
        ending => SoftFormat::from_str(ending, false).ok(),
    };
    let raw = named.and_then(SoftFormat::number);
    let (format, name) = if start.starts_with(npy::MAGIC) {
        (SoftFormat::Npy, "npy")
    } else if let Some(container) = guess::container(start) {
        bail!("it is {container}; save the values as .npy, as text or raw, or give --format")
    } else if let (Some(format), Some(number)) = (named, raw.filter(|&it| it != Number::F32)) {
        match guess::other_number(start, number) {
            Some(Number::F32) => (SoftFormat::F32, "f32"),
            _ => return Ok(format),
        }
    } else if guess::is_bit_bytes(start) {
        (SoftFormat::Bits, "bits")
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

fn open_bits<'a>(
    input: impl Read + 'a,
    start: &[u8],
    options: &SoftOptions,
) -> Result<Box<dyn Source + 'a>> {
    let (frame, warn) = (options.frame, options.warn);
    if start.starts_with(npy::MAGIC) {
        return Ok(Box::new(Numeric(Arrays::open(input, frame, warn)?)));
    }
    // Less than a frame's worth of bytes can only be packed.
    let is_unpacked = !options.packed || start.len() >= frame.min(SAMPLE_BYTES);
    let format = match guess::float_bits(start) {
        Some(number) if is_unpacked => {
            return Ok(Box::new(Numeric(Raw::new(input, number, frame))));
        }
        _ if is_unpacked && guess::is_bit_bytes(start) => BitFormat::Bytes,
        _ if is_unpacked && guess::text(start).is_some() => BitFormat::Text,
        _ if options.packed => BitFormat::Packed,
        _ => BitFormat::Bytes,
    };
    if options.packed && format != BitFormat::Packed {
        (options.note)("the input's bits are not packed, so --bits packed only sets the output");
    }
    Ok(Box::new(Bits(BitReader::open(input, format, frame, warn)?)))
}
