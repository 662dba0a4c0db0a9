//! A matrix as rows of 0 and 1: a table, or what NumPy, MATLAB or GAP print.

use anyhow::{Result, bail, ensure};

use super::{Line, Matrix};
use crate::readers::text::{is_separator, is_wrapping, quoted};

pub fn read(lines: &[Line]) -> Result<Matrix> {
    let mut table = Table::default();
    let mut depth = 0u32;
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
        for piece in text.split_inclusive(['[', ']', '{', '}', ';']) {
            let before = table.bits.len();
            table.add(piece, line.number)?;
            match piece.chars().last() {
                Some('[' | '{') => depth += 1,
                Some(']' | '}') => {
                    depth = depth.saturating_sub(1);
                    table.end_row(line.number)?;
                }
                // In MATLAB it ends a row, and in a spreadsheet one value.
                Some(';') if table.bits.len() > before + 1 => table.end_row(line.number)?,
                _ => {}
            }
        }
        // A list within a list goes on over line ends.
        if depth < 2 {
            table.end_row(line.number)?;
        }
    }
    ensure!(depth < 2, "it is cut short, in the middle of a row");
    ensure!(table.columns > 0, "it holds no matrix");
    Ok(Matrix {
        columns: table.columns,
        bits: table.bits,
        ends_empty: lines
            .iter()
            .any(|line| ends_empty(line.text, table.columns)),
        ..Matrix::default()
    })
}

#[derive(Default)]
struct Table {
    /// The length of the first row, once it has ended.
    columns: usize,
    bits: Vec<u8>,
    /// Where the present row starts.
    start: usize,
}

impl Table {
    fn add(&mut self, text: &str, line: u64) -> Result<()> {
        let words = text.split(|c| is_separator(c) || c == '=');
        let words: Vec<&str> = words
            .filter(|it| !it.is_empty() && !is_wrapping(it))
            .collect();
        // Among single values, 10 is a number and not two bits.
        let has_runs = words.iter().filter(|word| word.len() == 1).count() < 2;
        for word in words {
            let is_run = has_runs && word.bytes().all(|byte| b"01".contains(&byte));
            match (word.to_ascii_lowercase().as_str(), word.parse::<f64>()) {
                _ if is_run => self.bits.extend(word.bytes().map(|digit| digit - b'0')),
                ("." | "false", _) | (_, Ok(0.0)) => self.bits.push(0),
                ("true", _) | (_, Ok(1.0)) => self.bits.push(1),
                (_, Ok(_)) => bail!(
                    "line {line}: the matrix is not binary: it holds {}",
                    quoted(word)
                ),
                _ => bail!("line {line}: {} is neither 0 nor 1", quoted(word)),
            }
        }
        Ok(())
    }

    fn end_row(&mut self, line: u64) -> Result<()> {
        let length = self.bits.len() - std::mem::replace(&mut self.start, self.bits.len());
        if self.columns == 0 {
            self.columns = length;
        }
        ensure!(
            length == 0 || length == self.columns,
            "line {line}: the rows are ragged: this one has {length} bits, but the first has {}",
            self.columns
        );
        Ok(())
    }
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
