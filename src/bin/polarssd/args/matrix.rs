//! The code of a matrix file.

use std::fs::File;
use std::path::Path;

use anyhow::Result;
use polarssd::Code;

use crate::readers::{Matrix, read_matrix};

/// The rows of a generator say where the message goes, whatever positions the file lists.
pub fn code_of_generator(path: &Path) -> Result<Code> {
    code_of_file(path, |it| Code::from_generator(it.columns, &it.bits))
}

/// `message` is a value of the option of that name. It overrides the positions in the file.
pub fn code_of_checks(path: &Path, message: Option<&str>) -> Result<Code> {
    code_of_file(path, |matrix| {
        let listed = matrix.message.as_ref().map(|positions| {
            let positions: Vec<String> = positions.iter().map(usize::to_string).collect();
            positions.join("/")
        });
        match message.or(listed.as_deref()) {
            Some(place) => Code::from_checks_with_message(matrix.columns, &matrix.bits, place),
            None => Code::from_checks(matrix.columns, &matrix.bits),
        }
    })
}

fn code_of_file(path: &Path, code: impl Fn(&Matrix) -> polarssd::Result<Code>) -> Result<Code> {
    let matrix = read_matrix(File::open(path)?)?;
    let (path, rows, columns) = (path.display(), matrix.rows(), matrix.columns);
    if let Some(doubt) = &matrix.doubt {
        crate::note(format_args!("{path}: {doubt}"));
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
