//! Hard words in hex, one to a line. The first bit is highest, and zeros fill the last digit.
//!
//! A word may start with `0x`, and have separators between its digits. It may also stand between
//! `*` and `;`, as ADS-B programs write it. Comments start with `#`, `%` or `//`.

use std::io::Read;

use anyhow::{Context, Result, bail, ensure};

use super::source::{BLOCK_VALUES, Source, Values};
use crate::readers::text::{ERROR_CELLS, before_comment, is_separator, quoted, unmarked};

const MOST_LINE_BYTES: usize = 1 << 16;

pub struct Hex<'a> {
    text: Box<dyn Read + 'a>,
    frame: usize,
    block: Vec<u8>,
    /// What has come of the present line, and its number.
    line: Vec<u8>,
    number: u64,
    is_after_return: bool,
}

impl<'a> Hex<'a> {
    pub fn new(input: impl Read + 'a, frame: usize) -> Self {
        Self {
            text: Box::new(unmarked(input)),
            frame,
            block: vec![0; BLOCK_VALUES],
            line: Vec::new(),
            number: 1,
            is_after_return: false,
        }
    }
}

impl Source for Hex<'_> {
    fn read(&mut self, values: &mut Values) -> Result<bool> {
        let size = self.text.read(&mut self.block)?;
        for &byte in if size == 0 {
            b"\n"
        } else {
            &self.block[..size]
        } {
            let (number, was_return) = (self.number, self.is_after_return);
            self.is_after_return = byte == b'\r';
            match byte {
                b'\n' if was_return => {}
                b'\r' | b'\n' => {
                    let line = String::from_utf8_lossy(&self.line);
                    add_word(&line, self.frame, values)
                        .with_context(|| format!("line {number}"))?;
                    self.line.clear();
                    self.number += 1;
                }
                _ => self.line.push(byte),
            }
            ensure!(
                self.line.len() <= MOST_LINE_BYTES,
                "line {number} is longer than the limit of 64 KiB; write one word to a line"
            );
        }
        Ok(size > 0)
    }

    fn is_hard(&self) -> bool {
        true
    }
}

fn add_word(line: &str, frame: usize, values: &mut Values) -> Result<()> {
    let digits = digits(line)?;
    let (found, needed) = (digits.len(), frame.div_ceil(4));
    if found == 0 {
        return Ok(());
    }
    ensure!(
        found == needed,
        "it has {found} hex digits, but a word of {frame} bits has {needed}; write one word to a \
         line, with its leading zeros"
    );
    let mut bits = (digits.iter()).flat_map(|digit| [3, 2, 1, 0].map(|shift| digit >> shift & 1));
    let word = bits.by_ref().take(frame);
    (values.list).extend(word.map(|bit| 1.0 - 2.0 * f32::from(bit)));
    ensure!(
        bits.all(|bit| bit == 0),
        "a word of {frame} bits starts at the highest bit, so its last {} must be 0; if it ends at \
         the lowest, shift it left by as many",
        4 * needed - frame
    );
    Ok(())
}

/// The values of a line's digits.
fn digits(line: &str) -> Result<Vec<u8>> {
    let text = before_comment(line);
    let comment = &line.as_bytes()[text.len()..];
    ensure!(
        !ERROR_CELLS.iter().any(|cell| comment.starts_with(cell)),
        "it has a spreadsheet's error in place of a word"
    );
    let mut digits = Vec::new();
    for group in text
        .trim_start()
        .trim_start_matches('*')
        .split(is_separator)
    {
        let bare = group.strip_prefix("0x").or(group.strip_prefix("0X"));
        for character in bare.unwrap_or(group).chars() {
            let Some(digit) = character.to_digit(16) else {
                bail!("{} is not hex; comments start with #", quoted(group))
            };
            digits.push(digit as u8);
        }
    }
    Ok(digits)
}

/// The digits in each word, if an input that starts like this is hex words and cannot be numbers.
pub fn word_length(start: &[u8]) -> Option<usize> {
    let mut text = Vec::new();
    unmarked(start).read_to_end(&mut text).ok()?;
    let text = String::from_utf8_lossy(&text);
    let whole = text.rsplit_once(['\r', '\n']).map_or(&*text, |it| it.0);
    let lines = || whole.split(['\r', '\n']);
    let lengths = lines().map(|line| Some(digits(line).ok()?.len()));
    let mut lengths: Vec<usize> = lengths.collect::<Option<_>>()?;
    lengths.retain(|&length| length > 0);
    let is_no_number = |it: &str| it.contains(char::is_numeric) && it.parse::<f64>().is_err();
    let is_hex = lines().any(|line| before_comment(line).split(is_separator).any(is_no_number));
    let first = *lengths.first()?;
    (is_hex && lengths.iter().all(|&length| length == first)).then_some(first)
}
