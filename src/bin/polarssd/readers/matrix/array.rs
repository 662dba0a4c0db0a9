//! A matrix in a `.npy` file.

use anyhow::{Result, ensure};

use super::Matrix;
use crate::readers::npy::Header;

pub fn read(mut file: &[u8]) -> Result<Matrix> {
    let header = Header::read(&mut file)?;
    ensure!(
        header.shape.len() <= 2 && header.values > 0,
        "the array has the shape {:?}, but must be a matrix",
        header.shape
    );
    let bit = |value: f64| {
        ensure!(
            value == 0.0 || value == 1.0,
            "the matrix is not binary: it holds {value}"
        );
        Ok(value as u8)
    };
    let stored: Vec<u8> = header.all_values(file)?.map(bit).collect::<Result<_>>()?;
    let place = |index| {
        if header.is_fortran {
            header.fortran_place(index)
        } else {
            index
        }
    };
    Ok(Matrix {
        columns: header.shape.last().map_or(1, |&columns| columns as usize),
        bits: (0..header.values)
            .map(|index| stored[place(index) as usize])
            .collect(),
        ..Matrix::default()
    })
}
