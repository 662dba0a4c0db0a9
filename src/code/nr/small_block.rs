//! The (32, K) block code of short uplink payloads (TS 38.212, 5.3.3.3 and 5.4.3).

use super::tables::BASIS_SEQUENCES;
use crate::code::Construction;
use crate::code::matrix::Matrix;

const LENGTH: usize = 32;

/// The code of `k` bits, cut or repeated to `e`. If that would send two messages alike, the error
/// is the least E that does not.
pub(super) fn construct(k: usize, e: usize) -> Result<Construction, usize> {
    let word = |&sequence: &u32| u64::from(sequence.reverse_bits()).into();
    let generator = Matrix {
        columns: LENGTH,
        rows: BASIS_SEQUENCES[..k].iter().map(word).collect(),
    };
    let is_enough = |&columns: &usize| generator.cut(columns).independent_rows().len() == k;
    let least = (k..LENGTH).find(is_enough).unwrap_or(LENGTH);
    if e < least {
        return Err(least);
    }
    let mut code = Construction::of_generator(&generator, e.min(LENGTH), &[]);
    code.sent = code.sent.iter().copied().cycle().take(e).collect();
    Ok(code)
}
