//! What each format of soft values must do.

use anyhow::Result;

/// The values that are read at a time, roughly.
pub const BLOCK_VALUES: usize = 1 << 14;

pub trait Source {
    /// Appends the values that have arrived, perhaps none. Returns false at the end.
    fn read(&mut self, values: &mut Values) -> Result<bool>;

    /// Whether the values stand for bits, +1 for 0.
    fn is_hard(&self) -> bool {
        false
    }

    /// Whether the values were stored without a sign, around the middle of their range.
    fn is_unsigned(&self) -> bool {
        false
    }

    /// At the end, with `left` values over: how much of a last frame there is, if anything.
    fn shortfall(&self, left: usize, frame: usize) -> Option<String> {
        (left > 0).then(|| format!("{left} of {frame} values"))
    }
}

/// Where a source puts its values and its doubts.
pub struct Values {
    pub list: Vec<f32>,
    pub warn: fn(&str),
    has_left_range: bool,
}

impl Values {
    pub fn new(warn: fn(&str)) -> Self {
        Self {
            list: Vec::new(),
            warn,
            has_left_range: false,
        }
    }

    /// Appends a value as float32, and warns of the first that does not fit.
    #[inline]
    pub fn push(&mut self, value: f64) {
        let narrow = value as f32;
        self.list.push(narrow);
        if !narrow.is_normal() && value.is_normal() && !narrow.is_subnormal() {
            self.leave_range(value);
        }
    }

    #[cold]
    fn leave_range(&mut self, value: f64) {
        if !std::mem::replace(&mut self.has_left_range, true) {
            (self.warn)(&format!(
                "{value:e} is outside the range of float32, so it and its like count as erased \
                 or as certain; scale the values, or check --format"
            ));
        }
    }
}
