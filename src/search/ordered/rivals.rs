//! The codewords that come close to a frame's best.

use super::bits::Bits;

/// Rivals count up to this many nats beyond the best.
pub(super) const SLACK: f64 = 16.0;

/// With more rivals than this, the dearer half is given up.
const MAX_RIVALS: usize = 2048;

/// The words that the walks have met within the slack, the best among them. Each walk meets those of the last
/// again, but one that is cut short may not, so all are kept.
pub(super) struct Rivals {
    words: Vec<(Bits, f64)>,
    /// Whether a word may be there twice.
    may_repeat: bool,
    /// Words that cost this much or more were given up for want of room.
    pub ceiling: f64,
    /// The cost of the best word and the scale, by which they were last weighed.
    weighed_by: (f64, f64),
}

impl Rivals {
    pub fn new() -> Self {
        Self {
            words: Vec::with_capacity(MAX_RIVALS),
            may_repeat: false,
            ceiling: f64::INFINITY,
            weighed_by: (0.0, 0.0),
        }
    }

    #[inline(always)]
    pub fn clear(&mut self) {
        self.words.clear();
        (self.ceiling, self.may_repeat) = (f64::INFINITY, false);
    }

    /// Takes note that a walk begins, which meets every word but the root.
    #[inline(always)]
    pub fn begin_walk(&mut self) {
        self.may_repeat = self.words.len() > 1;
    }

    /// Sorts the words by cost, and leaves each once.
    fn tidy(&mut self) {
        self.words
            .sort_unstable_by(|a, b| a.1.total_cmp(&b.1).then_with(|| a.0.0.cmp(&b.0.0)));
        self.words.dedup_by_key(|(pattern, _)| *pattern);
    }

    #[inline(always)]
    pub fn push(&mut self, pattern: &Bits, cost: f64) {
        if self.words.len() == MAX_RIVALS {
            self.halve();
        }
        self.words.push((*pattern, cost));
    }

    #[cold]
    fn halve(&mut self) {
        self.tidy();
        if let Some(&(_, cost)) = self.words.get(MAX_RIVALS / 2) {
            self.ceiling = self.ceiling.min(cost);
            self.words.truncate(MAX_RIVALS / 2);
        }
    }

    /// The sum of the odds of all but the `best`, which has this cost.
    #[inline(always)]
    pub fn weigh(&mut self, best: &Bits, cost: f64, llr_scale: f64) -> f64 {
        if self.may_repeat {
            self.tidy();
        }
        self.weighed_by = (cost, llr_scale);
        let mut sum = 0.0;
        self.for_each(best, |_, odds| sum += odds);
        sum
    }

    /// Calls `take` with all but the `best`, and with the odds that they were last weighed at.
    #[inline(always)]
    pub fn for_each(&self, best: &Bits, mut take: impl FnMut(&Bits, f64)) {
        let (least, llr_scale) = self.weighed_by;
        for (pattern, cost) in self.words.iter().filter(|(pattern, _)| pattern != best) {
            let gap = (cost - least).max(0.0) * llr_scale;
            if gap < SLACK {
                take(pattern, libm::exp(-gap));
            }
        }
    }
}
