//! Bits as text: digits, perhaps in lists or in the cells of a table, and comments.

use anyhow::{Result, bail, ensure};

use crate::readers::rows::Rows;
use crate::readers::text::{ERROR_CELLS, is_separator};

/// Finds the bits in text, in constant memory however long its lines are.
pub struct TextScanner {
    pub rows: Rows,
    place: Place,
    line: u64,
    /// The last eight bytes, the latest lowest.
    recent: u64,
    /// Whether there was a bit since the last comma or semicolon of this line.
    cell_is_filled: bool,
    /// Whether this line has had an empty cell. A bit after that would be out of place.
    line_has_gap: bool,
}

#[derive(Clone, Copy)]
enum Place {
    Between,
    FirstDigit,
    LaterDigit,
    /// In the rest of `1.0` or `1.000e+00`, as NumPy and MATLAB save a bit.
    Fraction,
    /// After so many bytes of a comment.
    Comment(usize),
}

impl TextScanner {
    pub fn new(first_line: u64, frame: usize) -> Self {
        Self {
            rows: Rows::new(frame, "bit(s)"),
            place: Place::Between,
            line: first_line,
            recent: 0,
            cell_is_filled: false,
            line_has_gap: false,
        }
    }

    /// The bit that the next byte is, if it is one.
    pub fn scan(&mut self, byte: u8) -> Result<Option<u8>> {
        self.recent = self.recent << 8 | u64::from(byte);
        let (recent, line) = (self.recent.to_be_bytes(), self.line);
        self.place = match (self.place, byte) {
            (_, b'\r' | b'\n') => {
                self.rows.end_line(line, !self.cell_is_filled);
                self.line += u64::from(!recent.ends_with(b"\r\n"));
                (self.cell_is_filled, self.line_has_gap) = (false, false);
                Place::Between
            }
            (Place::Comment(length), _) => {
                let is_whole = |cell: &&[u8]| cell.len() == length + 1 && recent.ends_with(cell);
                if let Some(cell) = ERROR_CELLS.into_iter().find(is_whole) {
                    bail!(
                        "line {line}: found {} where a bit should be",
                        cell.escape_ascii()
                    );
                }
                Place::Comment(recent.len().min(length + 1))
            }
            (_, b'#' | b'%') => Place::Comment(1),
            (Place::FirstDigit, b'.' | b'e' | b'E')
            | (Place::Fraction, b'0' | b'e' | b'E' | b'+') => Place::Fraction,
            (Place::Between, b'0' | b'1') => Place::FirstDigit,
            (Place::FirstDigit | Place::LaterDigit, b'0' | b'1') => Place::LaterDigit,
            (_, b',' | b';') => {
                self.line_has_gap |= !std::mem::take(&mut self.cell_is_filled);
                Place::Between
            }
            (_, b'[' | b']') => {
                self.rows.bracket(byte, line);
                Place::Between
            }
            // A no-break space is A0 in Latin-1, and C2 A0 in UTF-8.
            _ if byte == 0xC2 || is_separator(byte.into()) => Place::Between,
            _ => {
                let hint = match byte {
                    0 | 1 => "use --bits bytes for raw bits, and give UTF-16 a byte-order mark",
                    _ => "comments start with #",
                };
                let found = byte.escape_ascii();
                bail!("line {line}: found '{found}' where a bit, 0 or 1, should be; {hint}");
            }
        };
        if !matches!(self.place, Place::FirstDigit | Place::LaterDigit) {
            return Ok(None);
        }
        ensure!(
            !self.line_has_gap,
            "line {line}: a cell is empty where a bit should be"
        );
        self.cell_is_filled = true;
        self.rows.add_value();
        Ok(Some(byte - b'0'))
    }
}
