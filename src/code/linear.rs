//! The `linear` family: any short binary linear code, by its generator or its parity checks.

use std::fmt;

use super::Construction;
use super::matrix::{Matrix, check_length};
use super::message::Place;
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
    /// The rows as the spec has them.
    matrix: Matrix,
    /// The rows that encode.
    generator: Matrix,
    /// Where the spec puts the message. By default it is at the leftmost information set.
    message: Option<Place>,
}

impl LinearSpec {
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
                let generator = match role {
                    Role::Generator => matrix.clone(),
                    Role::Checks => matrix.dual(),
                };
                return Ok(Self {
                    role,
                    matrix,
                    generator,
                    message: None,
                });
            }
        };
        Err(Error::spec(fault))
    }

    /// As [`Self::new`], from rows of `length` bytes, each 0 or 1.
    pub fn from_bits(role: Role, length: usize, bits: &[u8]) -> Result<Self> {
        check_length("a linear", length)?;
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

    /// The same code with its message in another place. Only a code by its checks has the choice.
    pub fn with_message(self, place: Place) -> Result<Self> {
        if self.role == Role::Generator {
            return Err(Error::spec(
                "the option message goes with checks: a generator already says how a message is sent",
            ));
        }
        Ok(Self {
            generator: place.generator(&self.generator)?,
            message: Some(place),
            ..self
        })
    }

    pub fn message_length(&self) -> usize {
        self.generator.rows.len()
    }

    /// The positions that [`Self::with_message`] chose.
    pub fn message_positions(&self) -> Option<Vec<usize>> {
        let place = self.message.as_ref()?;
        Some(place.positions(self.matrix.columns, self.message_length()))
    }

    pub fn construct(&self) -> Construction {
        let checks = match self.role {
            Role::Generator => &self.matrix.dual(),
            Role::Checks => &self.matrix,
        };
        Construction::of_generator(&self.generator, self.generator.columns, &checks.rows)
    }
}

impl fmt::Display for LinearSpec {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (n, k) = (self.matrix.columns, self.message_length());
        let rows: Vec<String> = self.matrix.rows.iter().map(|row| row.hex(n)).collect();
        write!(f, "linear:{n}:{k},{}={}", self.role.name(), rows.join("/"))?;
        match &self.message {
            Some(place) => write!(f, ",message={place}"),
            None => Ok(()),
        }
    }
}
