//! What the readers of text share: encodings, separators and headers.
//!
//! White space, commas, semicolons, bars, brackets and quotes separate values, and lines may end in
//! any way. Blank lines and comments are skipped. An empty cell between values, a stray word and a
//! spreadsheet's `#N/A` are refused, with their line.

mod body;

pub use body::Body;

use std::io::Read;

/// What spreadsheets write in place of a value. It must not pass for a comment.
pub const ERROR_CELLS: [&[u8]; 7] = [
    b"#N/A", b"#DIV/0!", b"#VALUE!", b"#REF!", b"#NAME?", b"#NUM!", b"#NULL!",
];

/// Text as UTF-8, without its byte-order mark. Unmarked text passes unchanged: only its
/// ASCII has a meaning here, so its code page does not matter.
pub fn unmarked(text: impl Read) -> impl Read {
    let mut builder = encoding_rs_io::DecodeReaderBytesBuilder::new();
    builder.utf8_passthru(true).strip_bom(true).build(text)
}

/// A line without its comment.
pub fn before_comment(line: &str) -> &str {
    let line = line.split(['#', '%']).next().unwrap_or_default();
    line.split("//").next().unwrap_or_default()
}

/// What comes between two numbers.
pub fn is_separator(character: char) -> bool {
    // Control-Z ends some DOS files, and files that were joined have byte-order marks within.
    character.is_whitespace() || ",;|[](){}\"'`\x1A\u{FEFF}".contains(character)
}

/// Whether NumPy or PyTorch print this word around numbers: `array([np.int64(3)], dtype=int32)`.
pub fn is_wrapping(word: &str) -> bool {
    let name = word.rsplit_once('.').map_or(word, |(_, name)| name);
    let name = name.trim_end_matches(|c: char| c.is_ascii_digit());
    let is_name = word.starts_with(|c: char| c.is_ascii_lowercase());
    is_name && ["array", "tensor", "dtype", "int", "uint", "float"].contains(&name)
}

/// As much of a word as a message can show, in quotes.
pub fn quoted(word: &str) -> String {
    format!("{:?}", word.chars().take(40).collect::<String>())
}
