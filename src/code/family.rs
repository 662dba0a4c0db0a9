//! A parsed spec of any family, and the way from it to that family's construction.

use std::fmt;

use super::Construction;
use super::bch::BchSpec;
use super::ccsds::CcsdsSpec;
use super::cyclic::CyclicSpec;
use super::ft8::Ft8Spec;
use super::golay::GolaySpec;
use super::linear::LinearSpec;
use super::nr::NrSpec;
use super::polar::PolarSpec;
use super::reed_solomon::ReedSolomonSpec;
use super::word::Word;
use crate::error::Result;

/// A spec whose parts are each well formed. The polar and 5G families check in their construction
/// that the parts fit together, and the others have done so already.
pub(super) enum Spec {
    Polar(PolarSpec),
    Nr(NrSpec),
    Bch(BchSpec),
    Golay(GolaySpec),
    Cyclic(CyclicSpec),
    ReedSolomon(ReedSolomonSpec),
    Ft8(Ft8Spec),
    Ccsds(CcsdsSpec),
    Linear(LinearSpec),
    /// A code of `length` bits, each sent once, with `mask` XORed onto every codeword.
    Masked {
        plain: Box<Spec>,
        length: usize,
        mask: Word,
    },
}

impl Spec {
    pub fn construct(&self) -> Result<Construction> {
        Ok(match self {
            Self::Polar(spec) => spec.construct()?,
            Self::Nr(spec) => spec.construct()?,
            Self::Bch(spec) => spec.construct(),
            Self::Golay(spec) => spec.construct(),
            Self::Cyclic(spec) => spec.construct(),
            Self::ReedSolomon(spec) => spec.construct(),
            Self::Ft8(spec) => spec.construct(),
            Self::Ccsds(spec) => spec.construct(),
            Self::Linear(spec) => spec.construct(),
            Self::Masked { plain, mask, .. } => {
                let mut code = plain.construct()?;
                for bit in mask.ones() {
                    code.offset.flip(code.sent[bit].into());
                }
                code
            }
        })
    }

    /// The positions that the option `message` names, if it is given.
    pub fn message_positions(&self) -> Option<Vec<usize>> {
        match self {
            Self::Linear(spec) => spec.message_positions(),
            Self::Masked { plain, .. } => plain.message_positions(),
            _ => None,
        }
    }
}

impl fmt::Display for Spec {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Polar(spec) => spec.fmt(f),
            Self::Nr(spec) => spec.fmt(f),
            Self::Bch(spec) => spec.fmt(f),
            Self::Golay(spec) => spec.fmt(f),
            Self::Cyclic(spec) => spec.fmt(f),
            Self::ReedSolomon(spec) => spec.fmt(f),
            Self::Ft8(spec) => spec.fmt(f),
            Self::Ccsds(spec) => spec.fmt(f),
            Self::Linear(spec) => spec.fmt(f),
            Self::Masked {
                plain,
                length,
                mask,
            } => write!(f, "{plain},mask={}", mask.hex(*length)),
        }
    }
}
