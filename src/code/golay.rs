//! The `golay` family: the binary Golay code, and its extension by a parity bit.

use std::fmt;

use super::Construction;
use super::matrix::Matrix;
use super::polynomial::systematic_rows;
use super::word::Word;
use crate::error::{Error, Result};

const POLYNOMIAL: u64 = 0xC75;

/// A code as it was asked for. [`Self::construct`] checks it.
#[derive(Clone, Copy, Debug)]
pub(super) struct GolaySpec {
    pub length: usize,
    pub message_length: usize,
}

impl GolaySpec {
    pub fn construct(&self) -> Result<Construction> {
        let (23 | 24, 12) = (self.length, self.message_length) else {
            return Err(Error::spec(format!(
                "{self} is refused: the Golay codes are golay:23:12 and golay:24:12; \
                 give a shortened one by its matrix, as a linear code"
            )));
        };
        let rows = systematic_rows(&Word::from(POLYNOMIAL), 12);
        let extended = Matrix { columns: 23, rows }.extended();
        Ok(Construction::of_generator(&extended, self.length, &[]))
    }
}

impl fmt::Display for GolaySpec {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "golay:{}:{}", self.length, self.message_length)
    }
}
