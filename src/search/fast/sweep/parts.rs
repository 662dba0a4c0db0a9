//! Sweeping a tree that is too wide for memory, part by part.
//!
//! With the same radius, a sweep takes the same course each time. So where it has too many paths,
//! it can keep the first of them, and a later sweep the rest.

use crate::code::word::Word;

/// For each overflow of a sweep, whether it keeps the second part. Each free bit can cause one.
#[derive(Clone, Default)]
pub(crate) struct Parts {
    choices: Word,
    /// The overflows of the current sweep so far.
    overflows: usize,
}

impl Parts {
    pub(super) fn takes_second(&mut self) -> bool {
        self.overflows += 1;
        self.choices.get(self.overflows - 1)
    }

    /// Whether the next sweep is of the first part.
    pub fn is_first(&self) -> bool {
        self.choices == Word::default()
    }

    /// Moves on after a sweep, and says whether any of the tree is left.
    pub fn advance(&mut self) -> bool {
        for overflow in (0..std::mem::take(&mut self.overflows)).rev() {
            self.choices.flip(overflow);
            if self.choices.get(overflow) {
                return true;
            }
        }
        false
    }
}
