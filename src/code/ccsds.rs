//! The `ccsds` family: the short LDPC codes for telecommand of CCSDS 231.0-B, message first.

use std::fmt;

use super::Construction;
use super::matrix::Matrix;
use super::word::Word;
use crate::error::{Error, Result};

/// The parity checks as 4 by 8 square blocks. A block is a sum of identities, each with its ones
/// moved right by so many places.
type Shifts = [[&'static [usize]; 8]; 4];

#[rustfmt::skip]
const SHIFTS_128: Shifts = [
    [&[0, 7], &[2],     &[14],    &[6],     &[],   &[0], &[13], &[0]],
    [&[6],    &[0, 15], &[0],     &[1],     &[0],  &[],  &[0],  &[7]],
    [&[4],    &[1],     &[0, 15], &[14],    &[11], &[0], &[],   &[3]],
    [&[0],    &[1],     &[9],     &[0, 13], &[14], &[1], &[0],  &[]],
];

#[rustfmt::skip]
const SHIFTS_256: Shifts = [
    [&[0, 31], &[15],    &[25],    &[0],     &[],   &[20], &[12], &[0]],
    [&[28],    &[0, 30], &[29],    &[24],    &[0],  &[],   &[1],  &[20]],
    [&[8],     &[0],     &[0, 28], &[1],     &[29], &[0],  &[],   &[21]],
    [&[18],    &[30],    &[0],     &[0, 30], &[25], &[26], &[0],  &[]],
];

/// One of the two codes.
#[derive(Clone, Copy, Debug)]
pub(super) struct CcsdsSpec {
    length: usize,
    shifts: &'static Shifts,
}

impl CcsdsSpec {
    /// Refuses any other size.
    pub fn new(n: usize, k: usize) -> Result<Self> {
        let shifts = match (n, k) {
            (128, 64) => &SHIFTS_128,
            (256, 128) => &SHIFTS_256,
            _ => {
                return Err(Error::spec(format!(
                    "ccsds:{n}:{k} is refused: the LDPC codes of up to 256 bits are ccsds:128:64 and \
                     ccsds:256:128, and the BCH code is cyclic:63:56,poly=0xC5,mask=00000000000000FE"
                )));
            }
        };
        Ok(Self { length: n, shifts })
    }

    pub fn construct(&self) -> Construction {
        let size = self.length / 8;
        let check = |index: usize| -> Word {
            let blocks = self.shifts[index / size].iter().enumerate();
            let ones = blocks.flat_map(|(block, shifts)| {
                let column = move |shift| block * size + (index + shift) % size;
                shifts.iter().map(column)
            });
            ones.collect()
        };
        let checks = Matrix {
            columns: self.length,
            rows: (0..4 * size).map(check).collect(),
        };
        Construction::of_generator(&checks.dual(), self.length, &checks.rows)
    }
}

impl fmt::Display for CcsdsSpec {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "ccsds:{}:{}", self.length, self.length / 2)
    }
}
