//! The header of a WAV file: real samples in mono, or I on the left and Q on the right.
//!
//! It is read here, and not by an audio library, because SDR recordings are often RF64, come
//! through a pipe, or were stopped before their sizes were filled in.

use std::io::Read;

use anyhow::{Context, Result, bail, ensure};

use super::format::Datatype;
use super::layout::Layout;
use super::riff::{Sequel, skip};
use crate::readers::number::{Kind, Number};

/// The bytes that [`is_wav`] needs.
pub const MAGIC_BYTES: usize = 12;

/// The most chunks that may come before the samples.
const MOST_CHUNKS: usize = 1000;

const PCM: u64 = 1;
const FLOAT: u64 = 3;
/// The real format tag is further on.
const EXTENSIBLE: u64 = 0xFFFE;

/// Whether a file that starts with these bytes is WAV.
pub fn is_wav(start: &[u8]) -> bool {
    let kinds: [&[u8]; 4] = [b"RIFF", b"RF64", b"BW64", b"RIFX"];
    start.get(8..MAGIC_BYTES) == Some(b"WAVE") && kinds.contains(&&start[..4])
}

/// Reads from the start of a WAV file up to its first sample.
pub fn read_header(source: &mut impl Read) -> Result<Layout> {
    let start = read(source, MAGIC_BYTES as u64)?;
    ensure!(is_wav(&start), "it does not start with a WAV header");
    ensure!(
        !start.starts_with(b"RIFX"),
        "big-endian WAV (RIFX) is not supported"
    );
    let (mut datatype, mut long_size, mut rate) = (None, None, 0);
    // What the RIFF size leaves for the chunks to come. Like all sizes here, it may have wrapped.
    let mut room = number(&start, 4, 4)?.wrapping_sub(4);
    for _ in 0..MOST_CHUNKS {
        let header = read(source, 8)?;
        let size = number(&header, 4, 4)?;
        room = room.wrapping_sub(8 + size.next_multiple_of(2));
        if header.starts_with(b"data") {
            let datatype = datatype.context("the WAV header has no format before its samples")?;
            let sequel = Sequel::new(size, long_size, room as u32);
            let mut layout = Layout::plain(datatype, Some(sequel.declared()));
            layout.sequel = Some(sequel);
            layout.tuning.sample_rate = (rate > 0).then_some(rate as f64);
            return Ok(layout);
        }
        let body = read(source, size.min(40))?;
        match &header[..4] {
            b"fmt " => (datatype, rate) = (Some(read_format(&body)?), number(&body, 4, 4)?),
            b"ds64" => long_size = Some(number(&body, 8, 8)?).filter(|&size| size as i64 > 0),
            _ => {}
        }
        skip(source, size.next_multiple_of(2) - body.len() as u64)?;
    }
    bail!("the WAV header has more than {MOST_CHUNKS} chunks before its samples")
}

fn read_format(chunk: &[u8]) -> Result<Datatype> {
    let tag = match number(chunk, 0, 2)? {
        EXTENSIBLE => number(chunk, 24, 2)?,
        tag => tag,
    };
    let channels = number(chunk, 2, 2)?;
    ensure!(
        matches!(channels, 1 | 2),
        "the WAV file has {channels} channels, but must be mono, or stereo with I left and Q right"
    );
    let bits = number(chunk, 14, 2)?;
    let (bytes, stride) = (bits.div_ceil(8), number(chunk, 12, 2)?);
    let kind = match (tag, bytes) {
        (PCM, 1) => Kind::Unsigned,
        (PCM, 2..=4) => Kind::Signed,
        (FLOAT, 4 | 8) => Kind::Float,
        _ => bail!(
            "WAV format {tag:#06x} with {bits} bits is not supported: only PCM of 8 to 32 bits \
             and floats of 32 or 64 bits are"
        ),
    };
    ensure!(
        stride == channels * bytes,
        "WAV with {stride} bytes for {channels} value(s) of {bits} bits is not supported"
    );
    Ok(Datatype {
        complex: channels == 2,
        part: Number::new(kind, bytes as usize),
    })
}

fn read(source: &mut impl Read, size: u64) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    source.take(size).read_to_end(&mut bytes)?;
    ensure!(
        bytes.len() as u64 == size,
        "the WAV file ends before its samples start"
    );
    Ok(bytes)
}

/// The little-endian number of `size` bytes at `offset`.
fn number(chunk: &[u8], offset: usize, size: usize) -> Result<u64> {
    let bytes = (chunk.get(offset..offset + size)).context("a WAV header chunk is too short")?;
    Ok((bytes.iter().rev()).fold(0, |value, &byte| value << 8 | u64::from(byte)))
}
