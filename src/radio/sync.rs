//! The known bits that start a burst.

use std::fmt;
use std::str::FromStr;

use crate::{Error, Result};

/// A sync word of 16 to 64 bits, written as 4 to 16 hex digits. Leading zeros count.
///
/// ```
/// let sync: polarssd::SyncWord = "0x1acffc1d".parse()?;
/// assert_eq!(sync.length(), 32);
/// assert_eq!(sync.to_string(), "1ACFFC1D");
/// assert!(sync.bits().take(8).eq([0, 0, 0, 1, 1, 0, 1, 0]));
/// # Ok::<(), polarssd::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SyncWord {
    value: u64,
    length: usize,
}

impl SyncWord {
    /// The number of bits.
    pub fn length(&self) -> usize {
        self.length
    }

    /// The bits in the order in which they are sent: most significant first.
    pub fn bits(&self) -> impl Iterator<Item = u8> + '_ {
        (0..self.length)
            .rev()
            .map(|shift| (self.value >> shift & 1) as u8)
    }

    /// The BPSK symbols.
    pub(super) fn symbols(&self) -> Vec<f64> {
        self.bits().map(symbol).collect()
    }

    /// Whether the word has enough of both bits to be told from a DC offset.
    pub(super) fn separates_dc(&self) -> bool {
        let ones = self.value.count_ones() as usize;
        4 * ones.min(self.length - ones) >= self.length
    }
}

/// The BPSK symbol of a bit.
pub(super) fn symbol(bit: u8) -> f64 {
    1.0 - 2.0 * f64::from(bit)
}

impl FromStr for SyncWord {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let text = text.trim();
        let digits = ["0x", "0X"]
            .iter()
            .find_map(|prefix| text.strip_prefix(prefix))
            .unwrap_or(text);
        let mut value = 0;
        for character in digits.chars() {
            let digit = character.to_digit(16).ok_or_else(|| {
                Error::argument(format!(
                    "the sync word holds {character:?}, which is no hex digit"
                ))
            })?;
            value = value << 4 | u64::from(digit);
        }
        let length = 4 * digits.len();
        if !(16..=64).contains(&length) {
            return Err(Error::argument(format!(
                "the sync word has {length} bits, but must have 16 to 64 (4 to 16 hex digits)"
            )));
        }
        Ok(Self { value, length })
    }
}

impl fmt::Display for SyncWord {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:01$X}", self.value, self.length / 4)
    }
}
