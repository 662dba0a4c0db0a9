//! The code of a matrix file.

use std::fs::File;
use std::path::Path;

use anyhow::Result;
use polarssd::Code;

use crate::readers::{Matrix, read_matrix};

/// Reads the file, and lets `build` make a code of its number of columns and its bits.
pub fn code_of_file(
    path: &Path,
    build: fn(usize, &[u8]) -> polarssd::Result<Code>,
) -> Result<Code> {
    let matrix = read_matrix(File::open(path)?)?;
    let code = |matrix: &Matrix| build(matrix.columns, &matrix.bits);
    let (path, rows, columns) = (path.display(), matrix.rows(), matrix.columns);
    if matrix.ends_empty {
        crate::note(format_args!(
            "{path}: its rows end in an empty cell, which is left out of N = {columns}"
        ));
    }
    match code(&matrix) {
        Ok(code) if rows > columns => {
            crate::note(format_args!(
                "{path}: read as {rows} checks on N = {columns} bits, which leave K = {}. \
                 If N is {rows}, transpose the matrix",
                code.message_length()
            ));
            Ok(code)
        }
        Err(_) if rows > columns && matrix.may_be_transposed => {
            let code = code(&matrix.transposed())?;
            crate::note(format_args!(
                "{path}: read as {columns} rows of N = {rows} bits, as the other way round it is \
                 no code"
            ));
            Ok(code)
        }
        code => Ok(code?),
    }
}
