//! Binary matrices as they are published: alist, QC and MatrixMarket files, rows of 0 and 1, and
//! NumPy arrays. In text, comments start with `#`, `%` or `//`.

mod alist;
mod array;
mod dense;
mod market;
mod printout;
mod qc;

use std::io::Read;
use std::str::FromStr;

use anyhow::{Context, Result, bail, ensure};

use super::text::{Body, ERROR_CELLS, before_comment, is_separator, quoted, unmarked};
use super::{container, npy};

const MAX_BYTES: u64 = 4 << 20;

/// The limit of the library's `linear` codes.
const MAX_COLUMNS: usize = 256;

/// The most rows that a file can declare. Redundant checks can be many.
const MAX_ROWS: usize = 16_384;

/// AFF3CT writes this after a matrix, and then the number of those positions and their list.
const MESSAGE_HEADING: &str = "# Positions of the information bits";

/// A matrix with at least one column.
#[derive(Clone, Default)]
pub struct Matrix {
    pub columns: usize,
    /// Row after row, each 0 or 1.
    pub bits: Vec<u8>,
    /// Whether its format is written both ways round.
    pub may_be_transposed: bool,
    /// Where the message stands in a codeword, if the file says so.
    pub message: Option<Vec<usize>>,
    /// How it was read, if its writer may have meant something else.
    pub doubt: Option<String>,
}

impl Matrix {
    /// Room for a size that a file declares.
    fn zeros(rows: usize, columns: usize) -> Result<Self> {
        ensure!(
            (1..=MAX_COLUMNS).contains(&columns),
            "N is {columns}, but the limit for a linear code is from 1 to {MAX_COLUMNS} bits"
        );
        ensure!(
            (1..=MAX_ROWS).contains(&rows),
            "it has {rows} rows, but the limit is from 1 to {MAX_ROWS}"
        );
        Ok(Self {
            columns,
            bits: vec![0; rows * columns],
            ..Self::default()
        })
    }

    pub fn rows(&self) -> usize {
        self.bits.len() / self.columns
    }

    pub fn transposed(&self) -> Self {
        let column = |at: usize| self.bits[at..].iter().step_by(self.columns);
        Self {
            columns: self.rows(),
            bits: (0..self.columns).flat_map(column).copied().collect(),
            ..self.clone()
        }
    }
}

/// A line of a text, without its comment.
struct Line<'a> {
    number: u64,
    text: &'a str,
}

impl<'a> Line<'a> {
    /// The lines of a text that starts on line `first`, but for those with nothing to read.
    fn all(text: &'a str, first: u64) -> Result<Vec<Self>> {
        let mut lines = Vec::new();
        for (number, line) in (first..).zip(text.lines()) {
            let text = before_comment(line);
            let comment = &line.as_bytes()[text.len()..];
            ensure!(
                !ERROR_CELLS.iter().any(|cell| comment.starts_with(cell)),
                "line {number} has a spreadsheet's error in place of a value"
            );
            if text.contains(|c: char| !is_separator(c) || "[](){}".contains(c)) {
                lines.push(Self { number, text });
            }
        }
        Ok(lines)
    }

    fn words(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        let words = self.text.split(is_separator);
        words.filter(|word| !word.is_empty())
    }

    fn numbers<T: FromStr>(&self) -> Result<Vec<T>> {
        let number = |word: &str| {
            let fault = || format!("line {}: {} is no whole number", self.number, quoted(word));
            word.parse().ok().with_context(fault)
        };
        self.words().map(number).collect()
    }
}

/// The content shows the format.
pub fn read_matrix(file: impl Read) -> Result<Matrix> {
    let mut bytes = Vec::new();
    file.take(MAX_BYTES + 1).read_to_end(&mut bytes)?;
    container::refuse(&bytes)?;
    ensure!(
        bytes.len() as u64 <= MAX_BYTES,
        "it is over 4 MiB, the limit for a matrix file; a code has at most {MAX_COLUMNS} bits"
    );
    if bytes.starts_with(npy::MAGIC) {
        return array::read(&bytes);
    }
    let mut text = Vec::new();
    unmarked(&bytes[..]).read_to_end(&mut text)?;
    ensure!(
        !text.contains(&0),
        "it is not text or .npy: save an array with numpy.save, and text as UTF-8, or as UTF-16 \
         with a byte-order mark"
    );
    let text = String::from_utf8_lossy(&text)
        .replace("\r\n", "\n")
        .replace('\r', "\n");
    if let Some(banner) = market::banner(&text) {
        return market::read(&banner, &Line::all(&text, 1)?);
    }
    printout::refuse_octave(&text)?;
    let (text, message) = split_message(&text)?;
    let matrix = read_text(text).or_else(|error| printout::refuse(text).and(Err(error)))?;
    Ok(Matrix { message, ..matrix })
}

/// The text of the matrix, and the positions of the message if they follow it.
fn split_message(text: &str) -> Result<(&str, Option<Vec<usize>>)> {
    let Some(at) = text.find(&format!("\n{MESSAGE_HEADING}")) else {
        return Ok((text, None));
    };
    let (matrix, rest) = text.split_at(at + 1);
    let lines = Line::all(rest, 1 + matrix.lines().count() as u64)?;
    let numbers = lines
        .iter()
        .map(Line::numbers)
        .collect::<Result<Vec<_>>>()?;
    match numbers.concat().split_first() {
        None => Ok((matrix, None)),
        Some((&count, positions)) if count == positions.len() => {
            Ok((matrix, Some(positions.into())))
        }
        Some((count, positions)) => bail!(
            "it lists {} positions of the information bits, but declares {count}",
            positions.len()
        ),
    }
}

fn read_text(text: &str) -> Result<Matrix> {
    let (mut body, mut values) = (Body::open(text.as_bytes(), 0)?, Vec::new());
    body.read_to_end(&mut values)?;
    let values = String::from_utf8_lossy(&values);
    let lines = Line::all(&values, body.first_line)?;
    let is_size = |it: &Vec<usize>| (2..=3).contains(&it.len()) && it.iter().any(|&it| it > 1);
    let size = lines.first().and_then(|line| line.numbers().ok());
    match size.filter(is_size) {
        None => dense::read(&lines),
        Some(size) => read_sized(&size, &lines),
    }
}

/// Reads a text whose first line may be its `size`, as in alist and QC files and some of rows.
fn read_sized(size: &[usize], lines: &[Line]) -> Result<Matrix> {
    let rest = &lines[1..];
    let rows = dense::read(rest).ok();
    let shape = rows.as_ref().map(|it| [it.rows(), it.columns]);
    if let Some(rows) =
        rows.filter(|_| shape.is_some_and(|[m, n]| size == [m, n] || size == [n, m]))
    {
        return Ok(rows);
    }
    // Groups of bits, such as 1101 100, are whole numbers too.
    let is_bit = |digit: char| !digit.is_ascii_digit() || digit <= '1';
    match dense::read(lines) {
        Err(_) if size[0] <= MAX_COLUMNS || !lines[0].text.chars().all(is_bit) => {}
        outcome => return outcome,
    }
    alist::read(size, rest).or_else(|error| match (shape, size) {
        (Some([rows, columns]), _) => bail!(
            "line {} gives the size {}, but {rows} rows of {columns} bits follow; if it holds N \
             and K or other facts, remove it",
            lines[0].number,
            quoted(lines[0].text.trim())
        ),
        (None, &[columns, rows, block]) if qc::is_table(rest) => {
            qc::read([columns, rows, block], rest)
        }
        _ => Err(error),
    })
}
