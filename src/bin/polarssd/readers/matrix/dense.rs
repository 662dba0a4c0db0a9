//! A matrix as rows of 0 and 1, with or without separators. `.` and `false` are 0 too.
//!
//! Where several lists in brackets hold the values, each is a row, over any number of lines. So is
//! each string in a list of strings. Otherwise a row ends with its line, or at a semicolon.

use anyhow::{Result, bail, ensure};

use super::{Line, Matrix};
use crate::readers::text::{is_separator, is_wrapping, quoted};

/// The number of the list that stands for the text outside all brackets.
const OUTSIDE: usize = 0;

const ONE_MATRIX: &str = "give each matrix a file of its own";

/// Values with no bracket, semicolon or line end between them.
struct Piece {
    line: u64,
    /// The number of the list that holds them, and of the list around that.
    list: usize,
    outer: usize,
    bits: Vec<u8>,
    /// The number of bits in each word.
    lengths: Vec<usize>,
    is_quoted: bool,
    /// Whether a semicolon follows several bits, as in MATLAB. After one, it ends a cell.
    ends_row: bool,
}

struct Row {
    lines: [u64; 2],
    bits: Vec<u8>,
}

pub fn read(lines: &[Line]) -> Result<Matrix> {
    let pieces = pieces(lines)?;
    let rows = rows(&pieces)?;
    ensure!(!rows.is_empty(), "it holds no matrix");
    let columns = rows[0].bits.len();
    if let Some(odd) = rows.iter().find(|row| row.bits.len() != columns) {
        let shorter = if odd.bits.len() < columns {
            odd
        } else {
            &rows[0]
        };
        let has_gap = |line: &&Line| {
            let text = line.text.trim_start();
            line.number == shorter.lines[0]
                && (text.starts_with([',', ';']) || ends_empty(text, shorter.bits.len()))
        };
        if let Some(line) = lines.iter().find(has_gap) {
            bail!(
                "line {} is short of values, and has an empty cell at one end",
                line.number
            );
        }
        bail!(
            "line {}: the rows are ragged: this one has {} bits, but the first has {columns}",
            odd.lines[1],
            odd.bits.len()
        );
    }
    let doubt = if lines.iter().any(|line| ends_empty(line.text, columns)) {
        Some(format!(
            "its rows end in an empty cell, which is left out of N = {columns}"
        ))
    } else if let [row] = &rows[..] {
        doubt_of_one_row(row, &pieces)?
    } else {
        doubt_of_blocks(&rows)?
    };
    Ok(Matrix {
        columns,
        bits: rows.into_iter().flat_map(|row| row.bits).collect(),
        doubt,
        ..Matrix::default()
    })
}

fn pieces(lines: &[Line]) -> Result<Vec<Piece>> {
    // The lists that are open, and the parentheses of calls such as `np.int64(1)`, which are none.
    let (mut open, mut calls, mut lists) = (Vec::new(), 0u64, OUTSIDE);
    let mut pieces = Vec::new();
    for line in lines {
        let text = with_decimal_points(line.text);
        let cells = text
            .trim_end()
            .trim_end_matches([',', ';'])
            .replace(' ', "");
        ensure!(
            !cells.contains(",,") && !cells.contains(";;"),
            "line {} has an empty cell",
            line.number
        );
        let mut start = 0;
        for (at, mark) in text
            .match_indices(['[', ']', '{', '}', '(', ')', ';'])
            .chain([(text.len(), "")])
        {
            if mark == "(" && text[..at].ends_with(char::is_alphanumeric) {
                calls += 1;
                continue;
            } else if mark == ")" && calls > 0 {
                calls -= 1;
                continue;
            }
            let (bits, lengths) = values(&text[start..at], line.number)?;
            let around = |depth: usize| open.iter().rev().nth(depth).copied().unwrap_or(OUTSIDE);
            if !bits.is_empty() {
                pieces.push(Piece {
                    line: line.number,
                    list: around(0),
                    outer: around(1),
                    is_quoted: text[start..at].contains(['"', '\'']),
                    ends_row: mark == ";" && bits.len() > 1,
                    bits,
                    lengths,
                });
            }
            start = at + mark.len();
            if ["[", "{", "("].contains(&mark) {
                lists += 1;
                open.push(lists);
            } else if ["]", "}", ")"].contains(&mark) {
                open.pop();
            }
        }
    }
    ensure!(open.is_empty(), "it is cut short: a bracket is left open");
    Ok(pieces)
}

/// The bits of a piece, and how many each word has.
fn values(text: &str, line: u64) -> Result<(Vec<u8>, Vec<usize>)> {
    let words = text.split(|c| is_separator(c) || c == '=');
    let words: Vec<&str> = words
        .filter(|it| !it.is_empty() && !is_wrapping(it))
        .collect();
    // Among single values, 10 is a number and not two bits.
    let has_runs = words.iter().filter(|word| word.len() == 1).count() < 2;
    let is_alone = words.len() == 1;
    let (mut bits, mut lengths) = (Vec::new(), Vec::new());
    for word in words {
        let is_run = has_runs && word.bytes().all(|byte| b"01".contains(&byte));
        lengths.push(if is_run { word.len() } else { 1 });
        let shown = || quoted(word);
        match (word.to_ascii_lowercase().as_str(), word.parse::<f64>()) {
            _ if is_run => bits.extend(word.bytes().map(|digit| digit - b'0')),
            ("." | "false", _) | (_, Ok(0.0)) => bits.push(0),
            ("true", _) | (_, Ok(1.0)) => bits.push(1),
            (_, Ok(_)) => bail!(
                "line {line}: the matrix is not binary: it holds {}",
                shown()
            ),
            _ if is_alone && word.starts_with(char::is_alphabetic) => bail!(
                "line {line}: {} is neither 0 nor 1; if the file holds two matrices, {ONE_MATRIX}",
                shown()
            ),
            _ => bail!("line {line}: {} is neither 0 nor 1", shown()),
        }
    }
    Ok((bits, lengths))
}

fn rows(pieces: &[Piece]) -> Result<Vec<Row>> {
    let join = |row: &[Piece]| Row {
        lines: [row[0].line, row[row.len() - 1].line],
        bits: row.iter().flat_map(|piece| &piece.bits).copied().collect(),
    };
    if pieces.iter().any(|piece| piece.list != pieces[0].list) {
        for piece in pieces {
            let line = piece.line;
            ensure!(
                piece.list != OUTSIDE,
                "line {line} has values outside brackets, but others are within them"
            );
            ensure!(
                piece.outer == pieces[0].outer && !piece.ends_row,
                "line {line}: the brackets hold two matrices or more; {ONE_MATRIX}"
            );
        }
        return Ok(pieces.chunk_by(|a, b| a.list == b.list).map(join).collect());
    }
    let is_strings = |piece: &Piece| {
        piece.list != OUTSIDE && piece.is_quoted && !piece.ends_row && !piece.lengths.contains(&1)
    };
    if !pieces.iter().all(is_strings) {
        let rows = pieces.chunk_by(|a, b| a.line == b.line && !a.ends_row);
        return Ok(rows.map(join).collect());
    }
    let mut rows = Vec::new();
    for piece in pieces {
        let mut bits = piece.bits.iter().copied();
        rows.extend(piece.lengths.iter().map(|&length| Row {
            lines: [piece.line; 2],
            bits: bits.by_ref().take(length).collect(),
        }));
    }
    Ok(rows)
}

/// One row is a whole matrix only for a parity check or a repetition, which are all ones.
fn doubt_of_one_row(row: &Row, pieces: &[Piece]) -> Result<Option<String>> {
    if !row.bits.contains(&0) {
        return Ok(None);
    }
    let lengths = &pieces[0].lengths;
    ensure!(
        lengths.len() == 1 || lengths.iter().any(|&it| it == 1 || it != lengths[0]),
        "line {} has {} groups of {} bits, which may be rows or the parts of one row; put each \
         row on a line of its own, or join the parts",
        row.lines[0],
        lengths.len(),
        lengths[0]
    );
    Ok(Some(format!(
        "it is read as one row of N = {} bits; if it has several, put each on a line of its own",
        row.bits.len()
    )))
}

/// Blocks of rows with blank lines or comments between them may be matrices of their own.
fn doubt_of_blocks(rows: &[Row]) -> Result<Option<String>> {
    let blocks: Vec<&[Row]> = rows.chunk_by(|a, b| b.lines[0] <= a.lines[1] + 1).collect();
    if let [first, second] = blocks[..] {
        let product = |a: &Row, b: &Row| {
            a.bits
                .iter()
                .zip(&b.bits)
                .fold(0, |sum, (a, b)| sum ^ (a & b))
        };
        let are_dual = || {
            first
                .iter()
                .all(|a| second.iter().all(|b| product(a, b) == 0))
        };
        ensure!(
            rows.len() != rows[0].bits.len() || rows.len() > super::MAX_COLUMNS || !are_dual(),
            "it holds two matrices, a generator and its checks, the second from line {}; {ONE_MATRIX}",
            second[0].lines[0]
        );
    }
    let is_divided = blocks.len() > 1 && blocks.iter().all(|block| block.len() > 1);
    Ok(is_divided.then(|| {
        format!(
            "its {} blocks of rows are read as one matrix of {} rows and N = {} bits",
            blocks.len(),
            rows.len(),
            rows[0].bits.len()
        )
    }))
}

/// Whether a comma or a semicolon follows each value of a plain row, even the last.
fn ends_empty(line: &str, columns: usize) -> bool {
    let follows_all =
        |&mark: &char| line.trim_end().ends_with(mark) && line.matches(mark).count() >= columns;
    [',', ';'].iter().any(follows_all) && !line.contains([']', '}'])
}

/// Turns `1,0;0,0` into `1.0;0.0`. Other commas separate.
fn with_decimal_points(line: &str) -> String {
    let cells = line.split(|c| is_separator(c) && c != ',');
    let cells: Vec<&str> = cells.filter(|cell| !["", ","].contains(cell)).collect();
    let is_decimal = |cell: &&str| cell.matches(',').count() == 1 && cell.get(1..3) == Some(",0");
    match cells.len() > 2 && cells.iter().all(is_decimal) && !line.contains(['[', '{']) {
        true => cells.join(" ").replace(',', "."),
        false => line.to_owned(),
    }
}
