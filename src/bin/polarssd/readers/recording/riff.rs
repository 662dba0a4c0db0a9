//! Where the samples of a WAV file really end.
//!
//! The header's size has 32 bits. Recorders let it wrap at 4 GiB, fill it with a placeholder on a
//! pipe, and leave it stale when they are killed. So at the declared end, the bytes that follow
//! decide: nothing or a chunk means the end, and anything else means more samples.

use std::io::{self, Read};

const WRAP: u64 = 1 << 32;

/// Chunks that programs append without mending the RIFF size, and the tags of MP3 files.
const APPENDED: [&[u8]; 7] = [b"LIST", b"id3 ", b"ID3", b"TAG", b"auxi", b"JUNK", b"cue "];

pub struct Sequel {
    declared: u64,
    trust: Trust,
    /// The bytes after the samples, according to the RIFF size.
    room: u32,
    /// Whether samples went on after the declared end.
    is_extended: bool,
    /// The bytes after the samples that are in no chunk, once those have ended.
    unread: Option<u64>,
}

#[derive(Clone, Copy, PartialEq)]
enum Trust {
    /// From RF64's header, which has 64 bits.
    Full,
    Usual,
    Placeholder,
}

impl Sequel {
    /// Takes the size of the data chunk, that of RF64 if there is one, and the bytes after it.
    pub fn new(size: u64, long_size: Option<u64>, room: u32) -> Self {
        // Programs write 0, or about 2 or 4 GiB less the header, rounded to whole samples.
        let is_placeholder = matches!(size, 0 | 0x7FFF_0000..=0x8000_0000 | 0xFFFF_0000..);
        let (declared, trust) = match (is_placeholder, long_size) {
            (true, Some(long_size)) => (long_size, Trust::Full),
            (true, None) => (size, Trust::Placeholder),
            (false, _) => (size, Trust::Usual),
        };
        Self {
            declared,
            trust,
            room,
            is_extended: false,
            unread: None,
        }
    }

    pub fn declared(&self) -> u64 {
        self.declared
    }

    /// Whether an input that ends before the size in force was cut short.
    pub fn is_size_trusted(&self) -> bool {
        self.trust != Trust::Placeholder && !self.is_extended
    }

    /// Where the samples should end: the first bytes of further ones, and how many more may follow.
    pub fn more_samples(&mut self, source: &mut impl Read) -> io::Result<Option<(Vec<u8>, u64)>> {
        if self.unread.is_some() {
            return Ok(None);
        }
        // An odd size is followed by a byte of padding, which some programs leave out.
        let padding = (self.declared % 2) as usize;
        let mut start = Vec::new();
        (source.by_ref().take(8 + padding as u64)).read_to_end(&mut start)?;
        let is_end = |skipped: &usize| start.len() == *skipped || self.is_chunk(&start, *skipped);
        let end = [padding, 0].into_iter().find(is_end);
        if end.is_none() && self.trust != Trust::Full {
            self.is_extended = true;
            let rest = WRAP - start.len() as u64;
            return Ok(Some((start, rest)));
        }
        self.unread = Some(after_chunks(&mut start[end.unwrap_or(0)..].chain(source))?);
        Ok(None)
    }

    fn is_chunk(&self, bytes: &[u8], place: usize) -> bool {
        let bytes = bytes.get(place..).unwrap_or_default();
        APPENDED.iter().any(|name| bytes.starts_with(name))
            || chunk_size(bytes).is_some_and(|size| size + 7 <= u64::from(self.room.min(1 << 24)))
    }

    /// At the end, what to warn of. `is_short` says that the input ended within a size.
    pub fn warning(&self, is_short: bool) -> Option<String> {
        match self.unread {
            Some(bytes @ 1..) => Some(format!(
                "the WAV file goes on for {bytes} bytes after its samples, and those are not read"
            )),
            None if is_short && self.is_extended && self.trust == Trust::Usual => Some(
                "the WAV file holds more than it declares, and all of it was read as samples"
                    .into(),
            ),
            _ => None,
        }
    }
}

/// The size of the chunk that starts like this, if its name is a fair one.
fn chunk_size(header: &[u8]) -> Option<u64> {
    let (name, rest) = header.split_first_chunk::<4>()?;
    let is_name = name
        .iter()
        .all(|byte| byte.is_ascii_alphanumeric() || b" _".contains(byte));
    let size = u32::from_le_bytes(*rest.first_chunk()?);
    is_name.then_some(size.into())
}

/// Passes over chunks to the end. Returns the bytes from the first that is none, or holds samples.
fn after_chunks(source: &mut impl Read) -> io::Result<u64> {
    loop {
        let mut header = Vec::new();
        source.by_ref().take(8).read_to_end(&mut header)?;
        match chunk_size(&header) {
            Some(size) if !header.starts_with(b"data") && !header.starts_with(b"RIFF") => {
                skip(source, size.next_multiple_of(2))?;
            }
            _ => return Ok(header.len() as u64 + skip(source, u64::MAX)?),
        }
    }
}

/// Passes over up to `bytes` bytes, and returns how many there were.
pub fn skip(source: &mut impl Read, bytes: u64) -> io::Result<u64> {
    io::copy(&mut source.take(bytes), &mut io::sink())
}
