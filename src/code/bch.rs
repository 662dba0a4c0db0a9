//! The `bch` family: narrow-sense BCH codes, also extended or shortened.

use std::fmt;

use super::Construction;
use super::matrix::{MAX_COLUMNS, Matrix};
use super::polynomial::{powers, systematic_rows};
use super::word::Word;
use crate::error::{Error, Result};

/// The primitive polynomials of degree 3 to 8.
const FIELDS: [usize; 6] = [0xB, 0x13, 0x25, 0x43, 0x89, 0x11D];

/// The (7,4) code, shortened to one message bit.
const MIN_LENGTH: usize = 4;

/// A code as it was asked for. [`Self::construct`] checks it.
#[derive(Clone, Copy, Debug)]
pub(super) struct BchSpec {
    pub length: usize,
    pub message_length: usize,
}

impl BchSpec {
    pub fn construct(&self) -> Result<Construction> {
        let (n, k) = (self.length, self.message_length);
        let size = |field: usize| 1 << field.ilog2();
        let field = FIELDS.into_iter().find(|&field| n <= size(field));
        let field = field.filter(|_| n >= MIN_LENGTH).ok_or_else(|| {
            Error::spec(format!(
                "N is {n}, but a bch code has from {MIN_LENGTH} to {MAX_COLUMNS} bits"
            ))
        })?;
        let is_extended = n == size(field);
        let columns = n - usize::from(is_extended);

        let polynomials = generator_polynomials(field);
        let dimension = |polynomial: &Word| columns.checked_sub(polynomial.ones().last()?);
        let dimensions = polynomials.iter().filter_map(dimension);
        let dimensions: Vec<usize> = dimensions.take_while(|&k| k > 0).collect();
        let Some(index) = dimensions.iter().position(|&valid| valid == k) else {
            let valid: Vec<String> = dimensions.iter().rev().map(usize::to_string).collect();
            return Err(Error::spec(format!(
                "K = {k} is no BCH dimension for N = {n}: K can be {}",
                valid.join(", ")
            )));
        };
        let rows = systematic_rows(&polynomials[index], k);
        let cyclic = Matrix { columns, rows };
        let generator = if is_extended {
            cyclic.extended()
        } else {
            cyclic
        };
        Ok(Construction::of_generator(&generator, n, &[]))
    }
}

/// For ever larger t, the least binary polynomial with the roots α, α² and so on up to `α^2t`.
fn generator_polynomials(field: usize) -> Vec<Word> {
    let powers = powers(field);
    let period = powers.len();
    let mut logs = vec![0; period + 1];
    (0..period).for_each(|log| logs[powers[log]] = log);
    let times_power = |element: usize, log: usize| match element {
        0 => 0,
        _ => powers[(logs[element] + log) % period],
    };

    // The coefficients, lowest first, are binary whenever the roots are closed under squaring.
    let (mut product, mut is_root) = (vec![1], vec![false; period]);
    let mut polynomials = Vec::new();
    while let Some(mut log) = (1..period).find(|&log| !is_root[log]) {
        while !std::mem::replace(&mut is_root[log], true) {
            product.insert(0, 0);
            for power in 1..product.len() {
                product[power - 1] ^= times_power(product[power], log);
            }
            log = 2 * log % period;
        }
        polynomials.push((0..product.len()).filter(|&at| product[at] == 1).collect());
    }
    polynomials
}

impl fmt::Display for BchSpec {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "bch:{}:{}", self.length, self.message_length)
    }
}
