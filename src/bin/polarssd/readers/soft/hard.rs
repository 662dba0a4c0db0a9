//! Hard bits as soft values: +1 for 0, and -1 for 1.

use anyhow::{Result, ensure};

use super::source::{Source, Values};
use crate::readers::bits::BitReader;

/// Bits in one of the forms that `encode` writes.
pub struct Bits<'a>(pub BitReader<'a>);

impl Source for Bits<'_> {
    fn read(&mut self, values: &mut Values) -> Result<bool> {
        let bits = self.0.next_frames()?.unwrap_or_default();
        (values.list).extend(bits.iter().map(|&bit| 1.0 - 2.0 * f32::from(bit)));
        Ok(!bits.is_empty())
    }

    fn is_hard(&self) -> bool {
        true
    }

    fn shortfall(&self, _: usize, _: usize) -> Option<String> {
        self.0.shortfall()
    }
}

/// Bits that were saved as the numbers 0 and 1.
pub struct Numeric<S>(pub S);

impl<S: Source> Source for Numeric<S> {
    fn read(&mut self, values: &mut Values) -> Result<bool> {
        let old = values.list.len();
        let goes_on = self.0.read(values)?;
        for value in &mut values.list[old..] {
            ensure!(
                *value == 0.0 || *value == 1.0,
                "it holds {value:?}, but --format bits takes only 0 and 1"
            );
            *value = 1.0 - 2.0 * *value;
        }
        Ok(goes_on)
    }

    fn is_hard(&self) -> bool {
        true
    }

    fn shortfall(&self, left: usize, frame: usize) -> Option<String> {
        self.0.shortfall(left, frame)
    }
}
