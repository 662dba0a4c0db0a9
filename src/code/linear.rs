//! The `linear` family: any short binary linear code, by its generator or its parity checks.

use std::fmt;

use super::Construction;
use super::matrix::{MAX_COLUMNS, Matrix};
use super::word::Word;
use crate::error::{Error, Result};

/// What a matrix is to its code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Generator,
    Checks,
}

impl Role {
    /// The option that gives such a matrix.
    pub fn name(self) -> &'static str {
        match self {
            Self::Generator => "generator",
            Self::Checks => "checks",
        }
    }
}

/// A code of at least one message bit, by independent rows.
#[derive(Clone, Debug)]
pub(super) struct LinearSpec {
    role: Role,
    matrix: Matrix,
}

impl LinearSpec {
    /// Refuses an N that no such code has, before any row is made for it.
    pub fn check_length(length: usize) -> Result<()> {
        if (1..=MAX_COLUMNS).contains(&length) {
            return Ok(());
        }
        Err(Error::spec(format!(
            "N is {length}, but the limit for a linear code is from 1 to {MAX_COLUMNS} bits"
        )))
    }

    /// Leaves out redundant checks, and refuses a dependent generator.
    pub fn new(role: Role, given: &Matrix) -> Result<Self> {
        let independent = given.independent_rows();
        let (n, count, rank) = (given.columns, given.rows.len(), independent.len());
        let fault = match role {
            Role::Generator if count == 0 => "the generator has no rows".to_owned(),
            Role::Generator if count > n => format!(
                "the generator has {count} rows of {n} bits, so they are dependent; \
                 if its codewords are columns, transpose it"
            ),
            Role::Generator if rank < count => format!(
                "the generator's rows are dependent, with rank {rank} of {count}: row {} is zero \
                 or a sum of earlier rows, so two messages would share a codeword",
                1 + (0..rank).take_while(|&at| independent[at] == at).count()
            ),
            Role::Checks if rank == n => format!(
                "the {count} checks have rank {n}, which leaves no message bit in N = {n}{}",
                if count > n {
                    "; if they are columns, transpose them"
                } else {
                    ""
                }
            ),
            Role::Generator | Role::Checks => {
                let rows = independent.iter().map(|&row| given.rows[row]).collect();
                let matrix = Matrix { columns: n, rows };
                return Ok(Self { role, matrix });
            }
        };
        Err(Error::spec(fault))
    }

    /// The same from rows of `length` bytes, each 0 or 1.
    pub fn from_bits(role: Role, length: usize, bits: &[u8]) -> Result<Self> {
        Self::check_length(length)?;
        if !bits.len().is_multiple_of(length) || bits.iter().any(|&bit| bit > 1) {
            return Err(Error::argument(format!(
                "a matrix must be whole rows of {length} bytes, each 0 or 1"
            )));
        }
        let word = |row: &[u8]| (0..length).filter(|&at| row[at] == 1).collect();
        let rows = bits.chunks(length).map(word).collect();
        Self::new(
            role,
            &Matrix {
                columns: length,
                rows,
            },
        )
    }

    pub fn message_length(&self) -> usize {
        match self.role {
            Role::Generator => self.matrix.rows.len(),
            Role::Checks => self.matrix.columns - self.matrix.rows.len(),
        }
    }

    pub fn construct(&self) -> Construction {
        let dual = self.matrix.dual();
        let (generator, checks) = match self.role {
            Role::Generator => (&self.matrix, &dual),
            Role::Checks => (&dual, &self.matrix),
        };
        Construction::of_generator(generator, generator.columns, &checks.rows)
    }
}

impl fmt::Display for LinearSpec {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (n, k) = (self.matrix.columns, self.message_length());
        write!(f, "linear:{n}:{k},{}=", self.role.name())?;
        let digit = |row: &Word, start: usize| {
            (start..start + 4).fold(0, |digit, at| digit << 1 | u8::from(row.get(at)))
        };
        for (index, row) in self.matrix.rows.iter().enumerate() {
            f.write_str(if index == 0 { "" } else { "/" })?;
            for start in (0..n).step_by(4) {
                write!(f, "{:X}", digit(row, start))?;
            }
        }
        Ok(())
    }
}
