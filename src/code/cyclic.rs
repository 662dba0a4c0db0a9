//! The `cyclic` family: the multiples of a binary polynomial, also shortened or extended.
//!
//! The `bch` and `golay` families only choose the polynomial. A BCH code thus gets the same order of
//! positions, and the same speed, by its name and by its polynomial.

use std::fmt;

use super::Construction;
use super::matrix::{Matrix, check_size};
use super::polynomial::systematic_rows;
use super::word::Word;
use crate::error::{Error, Result};

/// A code whose polynomial fits its size.
#[derive(Clone, Debug)]
pub(super) struct CyclicSpec {
    length: usize,
    message_length: usize,
    /// Bit `i` is the coefficient of `x^i`.
    polynomial: Word,
    /// Whether the lowest power comes first, in the message and in the codeword.
    mirrored: bool,
}

impl CyclicSpec {
    /// Refuses a degree other than N − K, or N − K − 1, which leaves room for a parity bit.
    pub fn new(n: usize, k: usize, polynomial: Word, mirrored: bool) -> Result<Self> {
        check_size("a cyclic", n, k)?;
        let Some(degree) = polynomial.ones().last() else {
            return Err(Error::spec("poly is zero, which generates no code"));
        };
        let checks = n - k;
        if degree != checks && degree + 1 != checks {
            let with_parity = match checks {
                0 => String::new(),
                _ => format!(", or {} with a parity bit at the end", checks - 1),
            };
            return Err(Error::spec(format!(
                "poly has degree {degree}, but N = {n} and K = {k} need degree \
                 {checks}{with_parity} (a polynomial includes its leading term)"
            )));
        }
        Ok(Self {
            length: n,
            message_length: k,
            polynomial,
            mirrored,
        })
    }

    pub fn construct(&self) -> Construction {
        let multiples = self.multiples();
        if multiples.columns < self.length {
            self.construct_within(&multiples.extended())
        } else {
            self.construct_within(&multiples)
        }
    }

    /// The generator of the polynomial's multiples, highest power first and without a parity bit.
    pub fn multiples(&self) -> Matrix {
        Matrix {
            columns: self.message_length + self.degree(),
            rows: systematic_rows(&self.polynomial, self.message_length),
        }
    }

    /// The code as the first N columns of `generator`, which is [`Self::multiples`] or its extension.
    pub fn construct_within(&self, generator: &Matrix) -> Construction {
        let mut code = Construction::of_generator(generator, self.length, &[]);
        // Mirroring only renumbers the bits, so the search sees the same code either way.
        if self.mirrored {
            code.generator.reverse();
            code.sent[..self.message_length + self.degree()].reverse();
        }
        code
    }

    /// Writes the spec of this code in `family`, where `options` say what the polynomial is.
    pub fn write_as(&self, f: &mut fmt::Formatter<'_>, family: &str, options: &str) -> fmt::Result {
        let mirrored = if self.mirrored { ",mirrored" } else { "" };
        let (n, k) = (self.length, self.message_length);
        write!(f, "{family}:{n}:{k}{options}{mirrored}")
    }

    fn degree(&self) -> usize {
        self.polynomial.ones().last().unwrap_or_default()
    }
}

impl fmt::Display for CyclicSpec {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let bits = 4 * (self.degree() / 4 + 1);
        let highest_first: Word = self.polynomial.ones().map(|at| bits - 1 - at).collect();
        self.write_as(f, "cyclic", &format!(",poly=0x{}", highest_first.hex(bits)))
    }
}
