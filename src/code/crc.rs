//! Cyclic redundancy checks: zero start, no reflection, first bit as the highest power.

use std::fmt;

use super::polynomial::systematic_rows;
use super::word::Word;

/// A polynomial of degree 1 to 32, with its leading term.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Crc(u64);

impl Crc {
    pub const CRC6: Self = Self(0x61);
    pub const CRC11: Self = Self(0xE21);
    pub const CRC24C: Self = Self(0x1B2_B117);

    /// The polynomials of TS 38.212 that a spec can name.
    pub const NAMED: [(&str, Self); 4] = [
        ("crc6", Self::CRC6),
        ("crc11", Self::CRC11),
        ("crc16", Self(0x11021)),
        ("crc24c", Self::CRC24C),
    ];

    pub fn new(polynomial: u64) -> Option<Self> {
        (2..1 << 33)
            .contains(&polynomial)
            .then_some(Self(polynomial))
    }

    /// The number of check bits.
    pub fn degree(self) -> usize {
        self.0.ilog2() as usize
    }

    /// For each of `length` message bits, the block of message and check bits in which it is
    /// the only message bit that is set.
    pub fn generator(self, length: usize) -> Vec<Word> {
        systematic_rows(&self.0.into(), length)
    }
}

impl fmt::Display for Crc {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "0x{:X}", self.0)
    }
}
