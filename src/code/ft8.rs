//! The `ft8` family: the LDPC code of FT8 and FT4, alone or together with its CRC.
//!
//! The protocols are those of Franke, Somerville and Taylor's WSJT-X.

use std::fmt;

use super::Construction;
use super::matrix::Matrix;
use super::polynomial::systematic_rows;
use super::word::Word;
use crate::error::{Error, Result};

const LENGTH: usize = 174;
/// The bits that the LDPC code protects, which come first: the payload and its CRC.
const PROTECTED: usize = 91;
const PAYLOAD: usize = 77;
const CRC: u64 = 0x6757;
/// The CRC is that of the payload with this many zeros appended.
const CRC_PADDING: usize = 5;

/// One of the two codes.
#[derive(Clone, Copy, Debug)]
pub(super) struct Ft8Spec {
    message_length: usize,
}

impl Ft8Spec {
    /// Refuses any other size.
    pub fn new(n: usize, k: usize) -> Result<Self> {
        let (LENGTH, PROTECTED | PAYLOAD) = (n, k) else {
            return Err(Error::spec(format!(
                "ft8:{n}:{k} is refused: the codes are ft8:174:91, and ft8:174:77, \
                 which spends the CRC on correction"
            )));
        };
        Ok(Self { message_length: k })
    }

    pub fn construct(&self) -> Construction {
        let check = |columns: &&[u8]| columns.iter().map(|&at| usize::from(at)).collect();
        let checks = Matrix {
            columns: LENGTH,
            rows: CHECKS.iter().map(check).collect(),
        };
        let mut generator = checks.dual();
        if self.message_length == PAYLOAD {
            generator.rows = with_crc(&generator.rows);
        }
        Construction {
            crc_bits: PROTECTED - self.message_length,
            ..Construction::of_generator(&generator, LENGTH, &checks.rows)
        }
    }
}

/// The codeword of each payload bit with its CRC, from the codeword of each protected bit.
fn with_crc(rows: &[Word]) -> Vec<Word> {
    let blocks = systematic_rows(&CRC.into(), PAYLOAD + CRC_PADDING);
    let encode = |block: &Word| {
        let mut codeword = Word::default();
        for bit in block.ones() {
            codeword ^= &rows[if bit < PAYLOAD {
                bit
            } else {
                bit - CRC_PADDING
            }];
        }
        codeword
    };
    blocks[..PAYLOAD].iter().map(encode).collect()
}

impl fmt::Display for Ft8Spec {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "ft8:{LENGTH}:{}", self.message_length)
    }
}

/// The positions in each parity check, from 0.
#[rustfmt::skip]
const CHECKS: [&[u8]; LENGTH - PROTECTED] = [
    &[3, 30, 58, 90, 91, 95, 152],        &[4, 31, 59, 92, 114, 145],
    &[5, 23, 60, 93, 121, 150],           &[6, 32, 61, 94, 95, 142],
    &[7, 24, 62, 82, 92, 95, 147],        &[5, 31, 63, 96, 125, 137],
    &[4, 33, 64, 77, 97, 106, 153],       &[8, 34, 65, 98, 138, 145],
    &[9, 35, 66, 99, 106, 125],           &[10, 36, 66, 86, 100, 138, 157],
    &[11, 37, 67, 101, 104, 154],         &[12, 38, 68, 102, 148, 161],
    &[7, 39, 69, 81, 103, 113, 144],      &[13, 40, 70, 87, 101, 122, 155],
    &[14, 41, 58, 105, 122, 158],         &[0, 32, 71, 105, 106, 156],
    &[15, 42, 72, 107, 140, 159],         &[16, 36, 73, 80, 108, 130, 153],
    &[10, 43, 74, 109, 120, 165],         &[44, 54, 63, 110, 129, 160, 172],
    &[7, 45, 70, 111, 118, 165],          &[17, 35, 75, 88, 112, 113, 142],
    &[18, 37, 76, 103, 115, 162],         &[19, 46, 69, 91, 137, 164],
    &[1, 47, 73, 112, 127, 159],          &[20, 44, 77, 82, 116, 120, 150],
    &[21, 46, 57, 117, 126, 163],         &[15, 38, 61, 111, 133, 157],
    &[22, 42, 78, 119, 130, 144],         &[18, 34, 58, 72, 109, 124, 160],
    &[19, 35, 62, 93, 135, 160],          &[13, 30, 78, 97, 131, 163],
    &[2, 43, 79, 123, 126, 168],          &[18, 45, 80, 116, 134, 166],
    &[6, 48, 57, 89, 99, 104, 167],       &[11, 49, 60, 117, 118, 143],
    &[12, 50, 63, 113, 117, 156],         &[23, 51, 75, 128, 147, 148],
    &[24, 52, 68, 89, 100, 129, 155],     &[19, 45, 64, 79, 119, 139, 169],
    &[20, 53, 76, 99, 139, 170],          &[34, 81, 132, 141, 170, 173],
    &[13, 29, 82, 112, 124, 169],         &[3, 28, 67, 119, 133, 172],
    &[0, 3, 51, 56, 85, 135, 151],        &[25, 50, 55, 90, 121, 136, 167],
    &[51, 83, 109, 114, 144, 167],        &[6, 49, 80, 98, 131, 172],
    &[22, 54, 66, 94, 171, 173],          &[25, 40, 76, 108, 140, 147],
    &[1, 26, 40, 60, 61, 114, 132],       &[26, 39, 55, 123, 124, 125],
    &[17, 48, 54, 123, 140, 166],         &[5, 32, 84, 107, 115, 155],
    &[27, 47, 69, 84, 104, 128, 157],     &[8, 53, 62, 130, 146, 154],
    &[21, 52, 67, 108, 120, 173],         &[2, 12, 47, 77, 94, 122],
    &[30, 68, 132, 149, 154, 168],        &[11, 42, 65, 88, 96, 134, 158],
    &[4, 38, 74, 101, 135, 166],          &[1, 53, 85, 100, 134, 163],
    &[14, 55, 86, 107, 118, 170],         &[9, 43, 81, 90, 110, 143, 148],
    &[22, 33, 70, 93, 126, 152],          &[10, 48, 87, 91, 141, 156],
    &[28, 33, 86, 96, 146, 161],          &[29, 49, 59, 85, 136, 141, 161],
    &[9, 52, 65, 83, 111, 127, 164],      &[21, 56, 84, 92, 139, 158],
    &[27, 31, 71, 102, 131, 165],         &[27, 28, 83, 87, 116, 142, 149],
    &[0, 25, 44, 79, 127, 146],           &[16, 26, 88, 102, 115, 152],
    &[50, 56, 97, 162, 164, 171],         &[20, 36, 72, 137, 151, 168],
    &[15, 46, 75, 129, 136, 153],         &[2, 23, 29, 71, 103, 138],
    &[8, 39, 89, 105, 133, 150],          &[14, 57, 59, 73, 110, 149, 162],
    &[17, 41, 78, 143, 145, 151],         &[24, 37, 64, 98, 121, 159],
    &[16, 41, 74, 128, 169, 171],
];
