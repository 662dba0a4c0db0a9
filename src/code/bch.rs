//! The `bch` family: narrow-sense BCH codes, also extended or shortened.

use std::fmt;

use super::Construction;
use super::cyclic::CyclicSpec;
use super::field::Field;
use super::matrix::MAX_COLUMNS;
use super::word::Word;
use crate::error::{Error, Result};

/// The primitive polynomials of degree 3 to 8 that serve unless a spec names another.
const FIELDS: [u64; 6] = [0xB, 0x13, 0x25, 0x43, 0x89, 0x11D];

/// The (7,4) code, shortened to one message bit.
const MIN_LENGTH: usize = 4;

/// A BCH code that exists.
#[derive(Clone, Debug)]
pub(super) struct BchSpec {
    /// The field, unless it is the usual one.
    other_field: Option<Field>,
    code: CyclicSpec,
}

impl BchSpec {
    /// Refuses a field that does not fit N, and a K that no BCH code of this length has.
    pub fn new(n: usize, k: usize, field: Option<Field>, mirrored: bool) -> Result<Self> {
        let usual = FIELDS.into_iter().find(|field| n <= 1 << field.ilog2());
        let usual = usual.filter(|_| n >= MIN_LENGTH).ok_or_else(|| {
            Error::spec(format!(
                "N is {n}, but a bch code has from {MIN_LENGTH} to {MAX_COLUMNS} bits"
            ))
        })?;
        let field = field.map_or_else(|| Field::new(usual), Ok)?;
        if field.degree() != usual.ilog2() as usize {
            return Err(Error::spec(format!(
                "field={field} has degree {}, but N = {n} needs degree {}, as in 0x{usual:X}; \
                 give a code that is shortened further by its polynomial, as a cyclic code",
                field.degree(),
                usual.ilog2()
            )));
        }

        // At N = 2^m, the last bit is a parity bit.
        let columns = n.min(field.period());
        let polynomials = generator_polynomials(&field);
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
        Ok(Self {
            code: CyclicSpec::new(n, k, polynomials[index], mirrored)?,
            other_field: (!field.is(usual)).then_some(field),
        })
    }

    pub fn construct(&self) -> Construction {
        self.code.construct()
    }
}

/// For ever larger t, the least binary polynomial with the roots α, α² and so on up to `α^2t`.
fn generator_polynomials(field: &Field) -> Vec<Word> {
    let period = field.period();
    // The coefficients, lowest first, are binary whenever the roots are closed under squaring.
    let (mut product, mut is_root) = (vec![1], vec![false; period]);
    let mut polynomials = Vec::new();
    while let Some(mut log) = (1..period).find(|&log| !is_root[log]) {
        while !std::mem::replace(&mut is_root[log], true) {
            field.add_root(&mut product, log);
            log = 2 * log % period;
        }
        polynomials.push((0..product.len()).filter(|&at| product[at] == 1).collect());
    }
    polynomials
}

impl fmt::Display for BchSpec {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let field = self.other_field.as_ref().map(|it| format!(",field={it}"));
        self.code.write_as(f, "bch", &field.unwrap_or_default())
    }
}
