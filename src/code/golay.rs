//! The `golay` family: the binary Golay code, and its extension by a parity bit.

use std::fmt;

use super::Construction;
use super::cyclic::CyclicSpec;
use crate::error::{Error, Result};

const POLYNOMIAL: u64 = 0xC75;
const MESSAGE_LENGTH: usize = 12;

/// One of the two Golay codes.
#[derive(Clone, Debug)]
pub(super) struct GolaySpec(CyclicSpec);

impl GolaySpec {
    /// Refuses any other size. For a shortened Golay code, the refusal gives the spec to use.
    pub fn new(n: usize, k: usize, mirrored: bool) -> Result<Self> {
        let advice = match CyclicSpec::new(n, k, POLYNOMIAL.into(), mirrored) {
            Ok(code) if k == MESSAGE_LENGTH => return Ok(Self(code)),
            Ok(code) if k < MESSAGE_LENGTH => format!("; this shortened one is {code}"),
            _ => String::new(),
        };
        Err(Error::spec(format!(
            "golay:{n}:{k} is refused: the Golay codes are golay:23:12 and golay:24:12{advice}"
        )))
    }

    /// The code of 23 bits is searched as that of 24 with its parity bit punctured.
    pub fn construct(&self) -> Construction {
        self.0.construct_within(&self.0.multiples().extended())
    }
}

impl fmt::Display for GolaySpec {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.write_as(f, "golay", "")
    }
}
