//! Binary matrices as they are published: alist files, rows of 0 and 1, and NumPy arrays.

mod alist;
mod array;
mod dense;

use std::io::Read;

use anyhow::{Result, ensure};

use super::npy;
use super::text::{Body, ERROR_CELLS, before_comment};

const MAX_BYTES: u64 = 4 << 20;

/// The limit of the library's `linear` codes.
const MAX_COLUMNS: usize = 256;

/// A matrix with at least one column.
#[derive(Default)]
pub struct Matrix {
    pub columns: usize,
    /// Row after row, each 0 or 1.
    pub bits: Vec<u8>,
    /// Whether its format is written both ways round.
    pub may_be_transposed: bool,
    /// Whether its rows end in an empty cell, which may be a column that was lost.
    pub ends_empty: bool,
}

impl Matrix {
    pub fn rows(&self) -> usize {
        self.bits.len() / self.columns
    }

    pub fn transposed(&self) -> Self {
        let column = |at: usize| self.bits[at..].iter().step_by(self.columns);
        Self {
            columns: self.rows(),
            bits: (0..self.columns).flat_map(column).copied().collect(),
            ..*self
        }
    }
}

/// A line of a text, without its comment.
struct Line<'a> {
    number: u64,
    text: &'a str,
}

impl<'a> Line<'a> {
    fn new((number, line): (u64, &'a str)) -> Result<Self> {
        let text = before_comment(line);
        let comment = &line.as_bytes()[text.len()..];
        ensure!(
            !ERROR_CELLS.iter().any(|cell| comment.starts_with(cell)),
            "line {number} has a spreadsheet's error in place of a value"
        );
        Ok(Self { number, text })
    }
}

/// The content shows the format.
pub fn read_matrix(file: impl Read) -> Result<Matrix> {
    let mut bytes = Vec::new();
    file.take(MAX_BYTES + 1).read_to_end(&mut bytes)?;
    ensure!(
        bytes.len() as u64 <= MAX_BYTES,
        "it is over 4 MiB, the limit for a matrix file; a code has at most {MAX_COLUMNS} bits"
    );
    if bytes.starts_with(npy::MAGIC) {
        return array::read(&bytes);
    }
    let (mut body, mut text) = (Body::open(&bytes[..], 0)?, Vec::new());
    body.read_to_end(&mut text)?;
    ensure!(
        !text.contains(&0),
        "it is not text: save it as UTF-8, or as UTF-16 with a byte-order mark"
    );
    let text = String::from_utf8_lossy(&text).replace("\r\n", "\n");
    let lines = (body.first_line..).zip(text.split(['\n', '\r']));
    let lines = lines.map(Line::new).collect::<Result<Vec<_>>>()?;
    // An alist starts with its size, but so do some files of rows.
    match alist::size(&lines) {
        None => dense::read(&lines),
        Some(size) => {
            let is_sized = |it: &Matrix| {
                [[it.columns, it.rows()], [it.rows(), it.columns]]
                    .iter()
                    .any(|it| size == it)
            };
            let after_size = dense::read(&lines[1..]).ok().filter(is_sized);
            let dense = after_size.or_else(|| dense::read(&lines).ok());
            dense.map_or_else(|| alist::read(&size, &lines[1..]), Ok)
        }
    }
}
