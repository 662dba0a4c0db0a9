//! Where the bits of the message stand in a codeword.

use std::fmt;

use super::Construction;
use super::matrix::Matrix;
use crate::error::{Error, Result};

/// The place that a spec asks for, with the option `message`.
#[derive(Clone, Debug)]
pub(super) enum Place {
    /// The last K positions.
    Last,
    /// The position of each message bit in turn.
    Listed(Vec<usize>),
}

impl Place {
    /// The position of each of `k` message bits among `n`.
    pub fn positions(&self, n: usize, k: usize) -> Vec<usize> {
        match self {
            Self::Last => (n - k..n).collect(),
            Self::Listed(positions) => positions.clone(),
        }
    }

    /// The generator of the same code that puts the message here. Positions that do not fix a
    /// codeword are refused.
    pub fn generator(&self, any_generator: &Matrix) -> Result<Matrix> {
        let (n, k) = (any_generator.columns, any_generator.rows.len());
        let positions = self.positions(n, k);
        if positions.len() != k {
            return Err(Error::spec(format!(
                "message lists {} position(s), but K is {k}",
                positions.len()
            )));
        }
        let mut rows = any_generator.rows.clone();
        for (bit, &at) in positions.iter().enumerate() {
            let refusal = |fault: &str| Error::spec(format!("message position {at} {fault}"));
            if at >= n {
                return Err(refusal(&format!(
                    "is out of range: they go from 0 to {}",
                    n - 1
                )));
            }
            if positions[..bit].contains(&at) {
                return Err(refusal("is repeated"));
            }
            let pivot = (bit..k).find(|&row| rows[row].get(at)).ok_or_else(|| {
                refusal(
                    "follows from the checks and the message positions before it, \
                     so these positions do not fix a codeword",
                )
            })?;
            rows.swap(bit, pivot);
            let own = rows[bit];
            for (index, row) in rows.iter_mut().enumerate() {
                if index != bit && row.get(at) {
                    *row ^= &own;
                }
            }
        }
        Ok(Matrix { columns: n, rows })
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Last => f.write_str("last"),
            Self::Listed(positions) => {
                let positions: Vec<String> = positions.iter().map(usize::to_string).collect();
                f.write_str(&positions.join("/"))
            }
        }
    }
}

impl Construction {
    /// For each message bit, a position that is sent and depends on that bit alone. Where there is
    /// a choice, the first K positions come first, then the last K, and then the leftmost.
    pub(super) fn message_positions(&self) -> Option<Vec<usize>> {
        let (n, k) = (self.sent.len(), self.generator.len());
        let sole_bit = |&at: &u16| {
            let mut bits = (0..k).filter(|&bit| self.generator[bit].get(at.into()));
            bits.next().filter(|_| bits.next().is_none())
        };
        let sole_bits: Vec<Option<usize>> = self.sent.iter().map(sole_bit).collect();
        let is_run = |&start: &usize| (0..k).all(|bit| sole_bits[start + bit] == Some(bit));
        if let Some(start) = [0, n - k].into_iter().find(is_run) {
            return Some((start..start + k).collect());
        }
        let leftmost = |bit| sole_bits.iter().position(|&sole| sole == Some(bit));
        (0..k).map(leftmost).collect()
    }
}
