//! The `rs` family: the binary images of Reed-Solomon codes, shortened as needed.
//!
//! A codeword is the message, highest power first, and then its remainder by the generator
//! polynomial. Each symbol is sent highest bit first.

use std::fmt;

use super::Construction;
use super::field::Field;
use super::matrix::{MAX_COLUMNS, Matrix, check_size};
use super::word::Word;
use crate::error::{Error, Result};

/// A code whose N and K, which count bits, are whole symbols of its field.
#[derive(Clone, Debug)]
pub(super) struct ReedSolomonSpec {
    length: usize,
    message_length: usize,
    field: Field,
    /// The generator polynomial has the roots `α^first_root` and the powers that follow it.
    first_root: u32,
}

impl ReedSolomonSpec {
    /// Refuses a size that is not whole symbols, or has more symbols than the field allows.
    pub fn new(n: usize, k: usize, field: Field, first_root: u32) -> Result<Self> {
        check_size("an rs", n, k)?;
        let bits = field.degree();
        for (name, size) in [("N", n), ("K", k)] {
            if !size.is_multiple_of(bits) {
                return Err(Error::spec(format!(
                    "{name} is {size}, which is not whole symbols: N and K count bits, \
                     and a symbol of field={field} has {bits}{}",
                    advice_for_symbols(n, k, bits)
                )));
            }
        }
        if n / bits > field.period() {
            return Err(Error::spec(format!(
                "N = {n} is {} symbols of {bits} bits, but a code over field={field} has at most {}",
                n / bits,
                field.period()
            )));
        }
        Ok(Self {
            length: n,
            message_length: k,
            field,
            first_root,
        })
    }

    pub fn construct(&self) -> Construction {
        Construction::of_generator(&self.generator(), self.length, &[])
    }

    fn generator(&self) -> Matrix {
        let (field, bits) = (&self.field, self.field.degree());
        let checks = (self.length - self.message_length) / bits;
        let first_root = self.first_root as usize % field.period();
        let mut polynomial = vec![1];
        for exponent in first_root..first_root + checks {
            field.add_root(&mut polynomial, exponent);
        }

        // The rows are made from the last message symbol to the first. `remainder` is that of the
        // symbol's power of x, lowest coefficient first.
        let mut remainder = polynomial[..checks].to_vec();
        let mut rows = vec![Word::default(); self.message_length];
        for (index, row) in rows.iter_mut().enumerate().rev() {
            let value = 1 << (bits - 1 - index % bits);
            row.flip(index);
            for (power, &coefficient) in remainder.iter().enumerate() {
                let symbol = Word::from(field.times(coefficient, value) as u64);
                for bit in symbol.ones() {
                    row.flip(self.length - 1 - power * bits - bit);
                }
            }
            if index.is_multiple_of(bits) {
                remainder.insert(0, 0);
                let overflow = remainder.pop().unwrap_or_default();
                for (coefficient, &term) in remainder.iter_mut().zip(&polynomial) {
                    *coefficient ^= field.times(term, overflow);
                }
            }
        }
        Matrix {
            columns: self.length,
            rows,
        }
    }
}

/// What to say to someone whose N and K count symbols, as the standards' do.
fn advice_for_symbols(n: usize, k: usize, bits: usize) -> String {
    match (n * bits, k * bits) {
        (length, _) if length > MAX_COLUMNS => {
            format!("; {n} symbols would be {length} bits, and N is at most {MAX_COLUMNS}")
        }
        (length, message) => format!("; the code of {n} and {k} symbols is rs:{length}:{message}"),
    }
}

impl fmt::Display for ReedSolomonSpec {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (n, k, field) = (self.length, self.message_length, &self.field);
        write!(f, "rs:{n}:{k},field={field},first-root={}", self.first_root)
    }
}
