//! Which sweeps follow a first pass that is not proven: ever wider ones, until one loses nothing.

use crate::code::word::Word;
use crate::search::lanes::LANES;

/// How much wider each sweep is than the last.
const GROWTH: u32 = 4;

/// The values of the first few free bits. They cut a tree that is too wide for memory into parts.
#[derive(Clone, Copy, Default)]
pub(super) struct Prefix {
    pub length: usize,
    pub bits: Word,
}

pub(super) struct Schedule {
    /// That of the latest sweep.
    pub width: u32,
    max_width: u32,
    /// The part of the tree to sweep.
    pub prefix: Prefix,
}

impl Schedule {
    pub fn new(max_width: u32) -> Self {
        Self {
            width: 0,
            max_width,
            prefix: Prefix::default(),
        }
    }

    /// Sets the next width, and says whether the budget pays for a sweep that can do much more
    /// than the last.
    pub fn widen(&mut self, affordable: u64) -> bool {
        let last = self.width;
        let wanted = (last * GROWTH).clamp(LANES as u32, self.max_width);
        // The last sweep gets all that is left, rather than have one just short of it go first.
        let is_last = affordable < u64::from(wanted) * 3;
        let wanted = if is_last || wanted * 2 > self.max_width {
            self.max_width
        } else {
            wanted
        };
        self.width = affordable.min(wanted.into()) as u32;
        self.width == self.max_width || self.width > (last + last / 2).max(1)
    }

    /// Moves on after a sweep, and says whether any of the tree is left.
    pub fn advance(&mut self, lost_nothing: bool) -> bool {
        let prefix = &mut self.prefix;
        if !lost_nothing {
            // With all free bits fixed a sweep holds one path, so this ends.
            prefix.length += usize::from(self.width == self.max_width);
            return true;
        }
        while prefix.length > 0 {
            prefix.bits.flip(prefix.length - 1);
            if prefix.bits.get(prefix.length - 1) {
                return true;
            }
            prefix.length -= 1;
        }
        false
    }
}
