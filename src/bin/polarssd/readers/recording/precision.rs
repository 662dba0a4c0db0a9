//! Doubles that are read as single floats, or the reverse.
//!
//! The upper half of a double is a fair float, so a scan can still find a cell, and then gives it
//! the wrong spacing and frequency.

use super::format::Datatype;
use crate::readers::guess::{self, Sample};
use crate::readers::number::Number;

pub struct Precision {
    datatype: Datatype,
    sample: Sample,
    /// What to warn of, once the first bytes have shown it.
    pub doubt: Option<String>,
}

impl Precision {
    pub fn new(datatype: Datatype) -> Self {
        Self {
            datatype,
            sample: Sample::default(),
            doubt: None,
        }
    }

    /// Takes the next bytes, which are none at the end.
    pub fn add(&mut self, bytes: &[u8]) {
        let Some(sample) = self.sample.add(bytes).filter(|it| it.len() >= 256) else {
            return;
        };
        let (look, format) = match self.datatype.part {
            Number::F32 if are_doubles(sample) => (Number::F64, "cf64"),
            Number::F64 if guess::other_number(sample, Number::F64) == Some(Number::F32) => {
                (Number::F32, "cf32")
            }
            _ => return,
        };
        self.doubt = Some(format!(
            "the samples look like {look}, but are read as {}, so any result may be wrong; for \
             raw complex samples, use --format {format}",
            self.datatype
        ));
    }
}

fn are_doubles(bytes: &[u8]) -> bool {
    let (words, _) = bytes.as_chunks::<8>();
    let mut words: Vec<u64> = words.iter().map(|&it| u64::from_le_bytes(it)).collect();
    words.sort_unstable();
    words.dedup();
    // A double that was once a float or an integer ends in 29 zeros, which pass for a float too.
    let were_narrow = words.iter().all(|word| word.trailing_zeros() >= 29);
    // The few values of a signal without noise can pass for anything.
    words.len() > 8
        && guess::fits(bytes, Number::F64)
        && (were_narrow || !guess::fits(bytes, Number::F32))
}
