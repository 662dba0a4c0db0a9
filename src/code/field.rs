//! The fields GF(2^m), in which the roots of BCH and Reed-Solomon codes lie.

use std::fmt;
use std::ops::RangeInclusive;

use super::polynomial::powers;
use crate::error::{Error, Result};

const DEGREES: RangeInclusive<u32> = 2..=16;

/// The field of a primitive polynomial with the root α. Bit `i` of an element stands for `α^i`.
#[derive(Clone, Debug)]
pub(super) struct Field {
    polynomial: usize,
    /// `α^0`, `α^1` and so on: every element but zero.
    powers: Vec<usize>,
}

impl Field {
    /// Refuses a polynomial that is not primitive.
    pub fn new(polynomial: u64) -> Result<Self> {
        let refusal = |fault: &str| Err(Error::spec(format!("field=0x{polynomial:X} {fault}")));
        let degree = polynomial.checked_ilog2().unwrap_or_default();
        if !DEGREES.contains(&degree) {
            return refusal(&format!(
                "has degree {degree}, but must be a primitive polynomial of degree {} to {}, \
                 with its leading term",
                DEGREES.start(),
                DEGREES.end()
            ));
        }
        if polynomial.is_multiple_of(2) {
            return refusal("is not primitive: it has no constant term");
        }
        let polynomial = polynomial as usize;
        let (powers, period) = (powers(polynomial), (1 << degree) - 1);
        if powers.len() != period {
            return refusal(&format!(
                "is not primitive: the powers of x repeat after {}, not {period} \
                 (a polynomial includes its leading term)",
                powers.len()
            ));
        }
        Ok(Self { polynomial, powers })
    }

    /// The number of bits in an element.
    pub fn degree(&self) -> usize {
        self.polynomial.ilog2() as usize
    }

    /// The number of elements other than zero, after which the powers of α repeat.
    pub fn period(&self) -> usize {
        self.powers.len()
    }

    /// The product of two elements.
    pub fn times(&self, left: usize, right: usize) -> usize {
        (0..self.degree()).rev().fold(0, |product, bit| {
            let shifted = (product << 1).min(product << 1 ^ self.polynomial);
            shifted ^ (left * (right >> bit & 1))
        })
    }

    /// Multiplies a polynomial over this field, lowest coefficient first, by `x + α^exponent`.
    pub fn add_root(&self, coefficients: &mut Vec<usize>, exponent: usize) {
        let root = self.powers[exponent % self.period()];
        coefficients.insert(0, 0);
        for power in 1..coefficients.len() {
            coefficients[power - 1] ^= self.times(coefficients[power], root);
        }
    }

    /// Whether this is the field of that polynomial.
    pub fn is(&self, polynomial: u64) -> bool {
        self.polynomial as u64 == polynomial
    }
}

impl fmt::Display for Field {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "0x{:X}", self.polynomial)
    }
}
