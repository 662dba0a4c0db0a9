//! The values of a text, without what people put before them: titles, column names, the name of
//! a variable, and a column of row numbers.
//!
//! A first line that counts 0, 1, 2, ... or 1, 2, 3, ... is taken as column names. A first column is
//! taken as row numbers if the header leaves it unnamed, as pandas and R do, or calls it `index`,
//! `frame`, `row` or `id`.

use std::io::{self, BufRead, BufReader, Cursor, Read};

use anyhow::{Result, ensure};

use super::{ERROR_CELLS, before_comment, is_separator, is_wrapping, quoted, unmarked};

/// The most text before the values. Comments and blank lines count only one at a time.
const MOST_HEADER_BYTES: usize = 1 << 20;

/// What a first column is called if it only numbers the rows. pandas and R leave it unnamed.
const INDEX_NAMES: [&str; 6] = ["", "index", "frame", "row", "id", "unnamed: 0"];

const DELIMITERS: &[u8] = b",;\t";

/// Text in UTF-8, from its first value on.
pub struct Body<'a> {
    text: Box<dyn Read + 'a>,
    /// The line that it starts on, from 1.
    pub first_line: u64,
    /// What ends the row's number, if each line starts with one.
    index_end: Option<u8>,
    is_in_index: bool,
}

impl<'a> Body<'a> {
    /// Reads up to the first value, in a text of frames of `frame` values.
    pub fn open(source: impl Read + 'a, frame: usize) -> Result<Self> {
        let mut lines = Lines {
            text: BufReader::new(unmarked(source)),
            line: Vec::new(),
            number: 1,
            skipped: 0,
            is_after_return: false,
        };
        let mut names = Vec::new();
        loop {
            // A line of values may never end, so its first words must do where they can.
            let has_index = index_end(&names).is_some();
            let is_whole = lines.read_until(|line| !has_index && starts_with_values(line))?;
            let line = String::from_utf8_lossy(&lines.line).into_owned();
            if let Some(start) = list_start(&lines.line) {
                lines.line.drain(..start);
                break;
            } else if !is_whole {
                break;
            } else if is_remark(&line) {
                lines.skip(0);
            } else if is_header(&line) || (is_count(&line, frame) && lines.has_more()?) {
                names = lines.line.clone();
                lines.skip(names.len());
            } else {
                break;
            }
        }
        ensure!(
            names.is_empty() || !lines.line.is_empty(),
            "it holds no values, only lines such as {}",
            quoted(String::from_utf8_lossy(&names).trim())
        );
        let cells = |line: &[u8], end: u8| line.iter().filter(|&&byte| byte == end).count();
        let index_end =
            index_end(&names).filter(|&end| cells(&lines.line, end) >= cells(&names, end));
        Ok(Self {
            text: Box::new(Cursor::new(lines.line).chain(lines.text)),
            first_line: lines.number,
            index_end,
            is_in_index: true,
        })
    }
}

impl Read for Body<'_> {
    /// Row numbers come as spaces.
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let size = self.text.read(buffer)?;
        if let Some(end) = self.index_end {
            for byte in &mut buffer[..size] {
                if b"\r\n".contains(byte) {
                    self.is_in_index = true;
                } else if self.is_in_index {
                    self.is_in_index = *byte != end && !b"#%".contains(byte);
                    *byte = if b"#%".contains(byte) { *byte } else { b' ' };
                }
            }
        }
        Ok(size)
    }
}

/// The lines at the start of a text, with any line ends.
struct Lines<R> {
    text: BufReader<R>,
    /// What has been read of the present line, with its end.
    line: Vec<u8>,
    number: u64,
    skipped: usize,
    is_after_return: bool,
}

impl<R: Read> Lines<R> {
    /// Reads to the end of the line and returns true, unless less of it `is_enough` or the text
    /// has ended before it.
    fn read_until(&mut self, is_enough: impl Fn(&[u8]) -> bool) -> Result<bool> {
        loop {
            let block = self.text.fill_buf()?;
            if block.is_empty() {
                return Ok(!self.line.is_empty());
            }
            if std::mem::take(&mut self.is_after_return) && block[0] == b'\n' {
                self.text.consume(1);
                continue;
            }
            let end = block.iter().position(|byte| b"\r\n".contains(byte));
            let size = end.map_or(block.len(), |end| end + 1);
            self.line.extend_from_slice(&block[..size]);
            self.text.consume(size);
            ensure!(
                self.skipped + self.line.len() <= MOST_HEADER_BYTES,
                "line {}: the header is over 1 MiB, the limit for text before the first values",
                self.number
            );
            let start = &self.line[..self.line.len().min(4096)];
            // What is no text is left to the reader of the values, which says so.
            if is_enough(start) || start.iter().any(|&byte| byte <= 1) {
                return Ok(false);
            } else if end.is_some() {
                return Ok(true);
            }
        }
    }

    /// Goes on to the next line, and counts `bytes` towards the limit.
    fn skip(&mut self, bytes: usize) {
        self.is_after_return = self.line.ends_with(b"\r");
        self.line.clear();
        self.number += 1;
        self.skipped += bytes;
    }

    /// Whether another line follows this one.
    fn has_more(&mut self) -> io::Result<bool> {
        if self.line.ends_with(b"\r") && self.text.fill_buf()?.starts_with(b"\n") {
            self.text.consume(1);
            self.line.push(b'\n');
        }
        Ok(!self.text.fill_buf()?.is_empty())
    }
}

fn words(line: &str) -> impl Iterator<Item = &str> {
    let words = before_comment(line).split(is_separator);
    words.filter(|word| !word.is_empty() && !is_wrapping(word))
}

/// Whether a word is meant as a value, if perhaps a bad one.
fn is_value(word: &str) -> bool {
    let is_part = |c: char| c.is_ascii_digit() || "+-−.eEdD".contains(c);
    let digits = word.trim_start_matches(['+', '-', '−', '.']);
    (digits.starts_with(|c: char| c.is_ascii_digit()) && word.chars().all(is_part))
        || word.parse::<f64>().is_ok()
}

/// Whether a line is surely no header, whatever follows in it.
fn starts_with_values(start: &[u8]) -> bool {
    let start = String::from_utf8_lossy(start);
    let words: Vec<&str> = words(&start).collect();
    let may_count = |from: usize| {
        let whole = words.len() - usize::from(!start.ends_with(is_separator));
        (from..)
            .zip(&words[..whole])
            .all(|(count, word)| count.to_string() == *word)
    };
    match words[..] {
        [] => false,
        [only] => only.len() > 1 && only.bytes().all(|byte| b"01".contains(&byte)),
        [first, second, ..] if is_value(first) && is_value(second) => {
            !may_count(0) && !may_count(1)
        }
        _ => list_start(start.as_bytes()).is_some(),
    }
}

/// Where the values start in `llr = [`, `{"llr": [` or `array([`.
fn list_start(line: &[u8]) -> Option<usize> {
    let is_list = |&place: &usize| {
        let before = || line[..place].trim_ascii_end().last();
        line[place] == b'[' && before().is_some_and(|last| b"=:(".contains(last))
    };
    let start = (0..line.len()).find(is_list)?;
    let before = String::from_utf8_lossy(&line[..start]);
    let is_named = words(&before).next().is_none_or(|word| !is_value(word));
    (is_named && before_comment(&before) == before).then_some(start)
}

/// Whether a line is blank, or only a comment.
fn is_remark(line: &str) -> bool {
    let rest = line.trim_start_matches(is_separator).as_bytes();
    let is_error = ERROR_CELLS.iter().any(|cell| rest.starts_with(cell));
    words(line).next().is_none() && !is_error && !before_comment(line).contains('[')
}

/// Whether a line is a title or holds names. Values with a stray word among them are not.
fn is_header(line: &str) -> bool {
    let (values, names): (Vec<&str>, Vec<&str>) = words(line).partition(|word| is_value(word));
    let is_name = |word: &&str| {
        let start = word.trim_start_matches(['+', '-', '−', '.']);
        start.contains(char::is_alphabetic)
            && !start.starts_with(char::is_numeric)
            && !is_missing(word)
    };
    // A word before a long number labels bits, as in `sent 0111`.
    let has_bits = |word: &&str| word.len() >= 4 && word.bytes().all(|byte| b"01".contains(&byte));
    // Columns may be called `llr 0`, `llr 1` and so on.
    let is_numbered = words(line).next() == names.first().copied()
        && values.iter().all(|word| word.parse::<u32>().is_ok());
    names.iter().any(is_name)
        && names.len() + usize::from(is_numbered) > values.len()
        && !values.iter().any(has_bits)
}

fn is_missing(word: &str) -> bool {
    ["na", "n/a", "null", "none", "true", "false"].contains(&word.to_ascii_lowercase().as_str())
}

/// Whether a line numbers the columns, as pandas does unless they have names.
fn is_count(line: &str, frame: usize) -> bool {
    let mut words: Vec<&str> = words(line).collect();
    let has_index = line
        .as_bytes()
        .first()
        .is_some_and(|it| DELIMITERS.contains(it));
    if words.first().is_some_and(|word| !is_value(word)) {
        words.remove(0);
    }
    let counts = |from: usize| {
        (from..)
            .zip(&words)
            .all(|(it, word)| it.to_string() == *word)
    };
    let is_long = words.len() >= frame.clamp(3, 8);
    (is_long && (counts(0) || counts(1))) || (has_index && words == ["0"] && line.starts_with(','))
}

/// The delimiter after the first column, if the `names` say that it only numbers the rows.
fn index_end(names: &[u8]) -> Option<u8> {
    let place = names.iter().position(|byte| DELIMITERS.contains(byte))?;
    let name = String::from_utf8_lossy(&names[..place]).to_lowercase();
    let is_index = INDEX_NAMES.contains(&name.trim_matches(is_separator));
    is_index.then_some(names[place])
}
