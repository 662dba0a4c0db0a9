//! Soft values as text, in constant memory however long its lines are.
//!
//! A value may be `nan` or `inf`. The first number with a comma decides for the whole file:
//! `1,5;2,5`, `"1,5","2,5"` and a lone `1,5` have decimal commas, while `1,5,2,5` and `1, 5` do not.
//! Thousands separators are not read.

use std::io::Read;

use anyhow::{Context, Result, bail, ensure};

use super::source::{BLOCK_VALUES, Source, Values};
use crate::readers::rows::Rows;
use crate::readers::text::{Body, ERROR_CELLS, is_separator, is_wrapping, quoted};

const MOST_WORD_BYTES: usize = 1024;

pub struct Text<'a> {
    body: Body<'a>,
    block: Vec<u8>,
    scanner: Scanner,
}

impl<'a> Text<'a> {
    pub fn open(input: impl Read + 'a, frame: usize) -> Result<Self> {
        let body = Body::open(input, frame)?;
        let scanner = Scanner {
            frame,
            line: body.first_line,
            rows: Rows::new(frame, "value(s)"),
            word: Vec::new(),
            previous: 0,
            comma: Comma::Unknown,
            cell: Cell::Empty,
            edges: Edges::default(),
            is_in_comment: false,
            is_in_parentheses: false,
            starts_with_zero: None,
        };
        Ok(Self {
            body,
            block: vec![0; 4 * BLOCK_VALUES],
            scanner,
        })
    }
}

impl Source for Text<'_> {
    fn read(&mut self, values: &mut Values) -> Result<bool> {
        let size = self.body.read(&mut self.block)?;
        let scanner = &mut self.scanner;
        for &byte in if size == 0 {
            b"\n"
        } else {
            &self.block[..size]
        } {
            (scanner.scan(byte, values)).with_context(|| format!("line {}", scanner.line))?;
        }
        scanner.rows.complaint().as_deref().map(values.warn);
        Ok(size > 0)
    }

    fn shortfall(&self, left: usize, frame: usize) -> Option<String> {
        let is_named_0 =
            self.scanner.starts_with_zero == Some(true) && self.scanner.rows.is_column();
        let hint = match left == 1 && is_named_0 {
            true => "; if the 0 at the top is the column's name, all frames are wrong: remove it",
            false => "",
        };
        (left > 0).then(|| format!("{left} of {frame} values{hint}"))
    }
}

/// What a comma between two digits is. The first word that can tell decides for the whole text.
#[derive(Clone, Copy, PartialEq)]
enum Comma {
    Unknown,
    Separator,
    /// As on this line.
    Decimal(u64),
}

/// What has come since the last comma or semicolon.
#[derive(Clone, Copy, PartialEq)]
enum Cell {
    Filled,
    Empty,
    /// Nothing, and the cell before was empty too. A further value would be out of place.
    AfterGap,
}

/// What shows an empty cell at either end of a line, or between tabs.
#[derive(Default)]
struct Edges {
    /// The commas and semicolons that have ended a cell.
    marks: usize,
    tabs: usize,
    starts_empty: bool,
}

impl Edges {
    /// Whether a line of `length` values lacks some. A table may also have a margin of empty
    /// cells, beside whole frames or beside a single column.
    fn lacks_values(&self, length: usize, frame: usize) -> bool {
        let has_room = self.marks.max(self.tabs) + 1 >= frame;
        length > 1
            && !length.is_multiple_of(frame)
            && has_room
            && (length < frame || self.starts_empty)
    }
}

struct Scanner {
    frame: usize,
    line: u64,
    rows: Rows,
    word: Vec<u8>,
    previous: u8,
    comma: Comma,
    cell: Cell,
    edges: Edges,
    is_in_comment: bool,
    /// Whether the word comes right after a `(` that no name like `float32` has opened.
    is_in_parentheses: bool,
    /// Whether the first word is just `0`, as pandas calls a single column.
    starts_with_zero: Option<bool>,
}

impl Scanner {
    fn scan(&mut self, byte: u8, values: &mut Values) -> Result<()> {
        let previous = std::mem::replace(&mut self.previous, byte);
        match byte {
            b'\n' if previous == b'\r' => {}
            b'\r' | b'\n' => self.end_line(previous, values)?,
            _ if self.is_in_comment => {}
            b'0'..=b'9' | b'-' | b'.' => self.push(byte)?,
            b',' if self.may_be_decimal(previous) => self.push(byte)?,
            b',' | b';' => {
                if byte == b',' && self.comma == Comma::Unknown && self.word.contains(&b',') {
                    self.comma = Comma::Separator;
                }
                self.end_word(false, values)?;
                self.end_cell();
            }
            b'[' | b']' => {
                self.end_word(false, values)?;
                self.rows.bracket(byte, self.line);
            }
            0 => bail!("it is not text, or is UTF-16 without a byte-order mark; see --format"),
            b'(' => {
                let is_bare = self.word.is_empty();
                self.end_word(false, values)?;
                self.is_in_parentheses = is_bare;
            }
            b')' if self.is_in_parentheses && self.word.first().is_some_and(u8::is_ascii_digit) => {
                let word = self.word.escape_ascii();
                bail!("({word}) is no number; write a negative one with a minus sign")
            }
            b'=' => self.end_word(false, values)?,
            b'\t' => {
                self.end_word(false, values)?;
                self.edges.tabs += 1;
            }
            _ if byte.is_ascii() && is_separator(byte.into()) => self.end_word(false, values)?,
            _ => {
                self.push(byte)?;
                // A no-break space in UTF-8, a narrow one, a byte-order mark, and one in Latin-1.
                let spaces: [&[u8]; 4] = [b"\xC2\xA0", b"\xE2\x80\xAF", b"\xEF\xBB\xBF", b"\xA0"];
                if let Some(word) = spaces.iter().find_map(|it| self.word.strip_suffix(*it)) {
                    self.word.truncate(word.len());
                    self.end_word(false, values)?;
                }
                self.check_comment()?;
            }
        }
        Ok(())
    }

    fn push(&mut self, byte: u8) -> Result<()> {
        self.word.push(byte);
        ensure!(
            self.word.len() <= MOST_WORD_BYTES,
            "a value is longer than the limit of {MOST_WORD_BYTES} bytes; \
             for hard bits without separators, use --format bits"
        );
        Ok(())
    }

    fn may_be_decimal(&self, previous: u8) -> bool {
        let is_open = match self.comma {
            Comma::Unknown => {
                !self.rows.is_in_list() && !self.word.iter().any(|it| b",.".contains(it))
            }
            Comma::Separator => false,
            Comma::Decimal(_) => true,
        };
        is_open && previous.is_ascii_digit()
    }

    /// Starts a comment once the word is known to be one, and no spreadsheet's error.
    fn check_comment(&mut self) -> Result<()> {
        let word = &self.word[..];
        ensure!(
            !ERROR_CELLS.contains(&word),
            "found {} where a value should be",
            word.escape_ascii()
        );
        if is_comment(word) && !ERROR_CELLS.iter().any(|cell| cell.starts_with(word)) {
            self.is_in_comment = true;
            self.word.clear();
        }
        Ok(())
    }

    fn end_line(&mut self, previous: u8, values: &mut Values) -> Result<()> {
        let is_blank = self.word.is_empty() && self.rows.is_at_start();
        // This is how a column holds a missing value.
        let is_missing = is_blank && previous == b'"' && !self.is_in_comment;
        ensure!(!(is_missing && self.rows.is_column()), EMPTY_CELL);
        self.end_word(true, values)?;
        let lacks_values =
            std::mem::take(&mut self.edges).lacks_values(self.rows.length(), self.frame);
        ensure!(!lacks_values || self.rows.is_in_list(), EMPTY_CELL);
        self.rows.end_line(self.line, self.cell != Cell::Filled);
        self.line += 1;
        self.is_in_comment = false;
        if !self.rows.is_in_list() {
            self.cell = Cell::Empty;
        }
        Ok(())
    }

    fn end_cell(&mut self) {
        self.edges.marks += 1;
        self.edges.starts_empty |= self.rows.is_at_start() && self.cell != Cell::Filled;
        self.cell = match self.cell == Cell::Filled || self.rows.is_at_start() {
            true => Cell::Empty,
            false => Cell::AfterGap,
        };
    }

    fn end_word(&mut self, ends_line: bool, values: &mut Values) -> Result<()> {
        self.is_in_parentheses = false;
        if self.word.is_empty() {
            return Ok(());
        }
        let mut bytes = std::mem::take(&mut self.word);
        if is_comment(&bytes) {
            self.is_in_comment = true;
        } else {
            self.take_word(&String::from_utf8_lossy(&bytes), ends_line, values)?;
        }
        bytes.clear();
        self.word = bytes;
        Ok(())
    }

    /// Takes one value, or two with a comma between.
    fn take_word(&mut self, word: &str, ends_line: bool, values: &mut Values) -> Result<()> {
        let Some((before, after)) = word.split_once(',') else {
            return self.take_value(word, values);
        };
        if self.comma == Comma::Unknown && !after.is_empty() {
            let is_fraction =
                after.starts_with(|c: char| c.is_ascii_digit()) && !after.contains('.');
            let is_frame = self.frame == 2 && ends_line && self.rows.is_at_start();
            self.comma = match is_fraction && !is_frame {
                true => Comma::Decimal(self.line),
                false => Comma::Separator,
            };
        }
        if let (Comma::Decimal(line), false) = (self.comma, after.is_empty()) {
            let fraction = after.strip_suffix(',').unwrap_or(after);
            let value = parse(&format!("{before}.{fraction}")).with_context(|| {
                format!(
                    "{} is no number with a decimal comma, which line {line} has",
                    quoted(word)
                )
            })?;
            return self.add(value, values);
        }
        self.take_value(before, values)?;
        self.end_cell();
        if after.is_empty() {
            Ok(())
        } else {
            self.take_value(after, values)
        }
    }

    fn take_value(&mut self, word: &str, values: &mut Values) -> Result<()> {
        self.starts_with_zero.get_or_insert(word == "0");
        match self.comma {
            Comma::Unknown if word.contains('.') => self.comma = Comma::Separator,
            Comma::Decimal(line) if word.contains('.') => {
                bail!(
                    "{} has a point, but line {line} has a decimal comma",
                    quoted(word)
                )
            }
            _ => {}
        }
        match parse(word) {
            Some(value) => self.add(value, values),
            None if is_wrapping(word) => Ok(()),
            None if word == "..." => bail!("values are left out at \"...\"; save the whole array"),
            None if word
                .strip_suffix(['i', 'j'])
                .is_some_and(|it| it.ends_with(char::is_numeric)) =>
            {
                bail!(
                    "{} is complex; save the real parts, or demodulate first",
                    quoted(word)
                )
            }
            None => bail!("{} is no number", quoted(word)),
        }
    }

    fn add(&mut self, value: f64, values: &mut Values) -> Result<()> {
        ensure!(self.cell != Cell::AfterGap, EMPTY_CELL);
        self.cell = Cell::Filled;
        self.rows.add_value();
        values.push(value);
        Ok(())
    }
}

const EMPTY_CELL: &str = "a cell is empty where a value should be; write 0 for an erasure";

fn is_comment(word: &[u8]) -> bool {
    matches!(word, [b'#' | b'%', ..] | [b'/', b'/', ..])
}

/// A number, perhaps with a typeset minus sign or Fortran's exponent.
fn parse(word: &str) -> Option<f64> {
    let plain = || word.replace('−', "-").replace(['D', 'd'], "e").parse().ok();
    word.parse().ok().or_else(plain)
}
