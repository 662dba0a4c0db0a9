//! AFF3CT's format for quasi-cyclic matrices: the columns, rows and size of the blocks, then a row
//! of blocks to a line, and perhaps a line with 0 for each column of blocks that is punctured.
//!
//! A block is the identity with its ones moved right by so many places, or zero for -1.

use anyhow::{Result, ensure};

use super::{Line, Matrix};

/// Whether the lines after a size of three numbers are a table of shifts, if perhaps a bad one.
/// The lines of an alist differ in length, and hold no minus sign.
pub fn is_table(lines: &[Line]) -> bool {
    let length = |line: &Line| line.words().count();
    lines.iter().any(|line| line.text.contains("-1"))
        || lines
            .first()
            .is_some_and(|first| lines.iter().all(|it| length(it) == length(first)))
}

/// Reads the lines after the size that are neither blank nor comments.
pub fn read([columns, rows, size]: [usize; 3], lines: &[Line]) -> Result<Matrix> {
    let mut table: Vec<Vec<i64>> = Vec::new();
    for line in lines {
        let (shifts, number) = (line.numbers::<i64>()?, line.number);
        ensure!(
            shifts.len() == columns,
            "line {number} has {} shifts, but the first line of this QC file gives {columns} \
             columns, and then the rows and the block size",
            shifts.len()
        );
        ensure!(
            shifts.iter().all(|&shift| shift >= -1),
            "line {number}: a shift must be 0 or more, or -1 for a block of zeros"
        );
        table.push(shifts);
    }
    let is_binary = |row: &Vec<i64>| row.iter().all(|it| (0..=1).contains(it));
    let is_pattern = table.len().checked_sub(1) == Some(rows) && is_binary(&table[rows]);
    ensure!(
        table.len() == rows || is_pattern,
        "it has {} rows of shifts, but the first line of this QC file gives {rows}",
        table.len()
    );
    let mut matrix = Matrix::zeros(rows.saturating_mul(size), columns.saturating_mul(size))?;
    for (row, bits) in matrix.bits.chunks_mut(matrix.columns).enumerate() {
        for (block, &shift) in bits.chunks_mut(size).zip(&table[row / size]) {
            if shift >= 0 {
                block[(row + (shift % size as i64) as usize) % size] = 1;
            }
        }
    }
    matrix.doubt = (is_pattern && table[rows].contains(&0)).then(|| {
        format!(
            "its last line punctures some blocks, but the code has all N = {} bits; give each \
             punctured bit the soft value 0",
            matrix.columns
        )
    });
    Ok(matrix)
}
