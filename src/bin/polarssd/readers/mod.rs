//! Readers of users' files: frozen sets and bits. They use nothing else of the command, so
//! that a fuzz target can include them.

mod bits;
mod frozen;
pub mod recording;
mod text;

pub use bits::{BitFormat, BitReader};
pub use frozen::read_frozen;

use std::io::Read;

/// Text as UTF-8, without its byte-order mark. Unmarked text passes unchanged: only its
/// ASCII has a meaning here, so its code page does not matter.
fn unmarked(text: impl Read) -> impl Read {
    let mut builder = encoding_rs_io::DecodeReaderBytesBuilder::new();
    builder.utf8_passthru(true).strip_bom(true).build(text)
}

/// What comes between two numbers.
fn is_separator(character: char) -> bool {
    // Control-Z ends some DOS files.
    character.is_whitespace() || ",;|[](){}\"'`\x1A".contains(character)
}
