//! What becomes of the words that a walk meets, and the radius that they set.

use super::bits::Bits;
use super::frame::Frame;
use super::rivals::Rivals;
use super::{Aim, Quest};
use crate::search::input::TrueCost;

/// A search gives up once one walk has met this many words that only their true costs ruled out.
const TOO_CLOSE: u32 = 2048;

pub(super) struct Keeper<'a, 'b> {
    pub quest: Quest<'b>,
    /// The pattern and the cost of the best word that this search has met.
    pub best: &'a mut Bits,
    pub cost: TrueCost,
    pub rivals: &'a mut Rivals,
    /// How much dearer than the best a word may be and still count, as a rival.
    pub slack: f64,
    /// The words of the current walk that only their true costs ruled out.
    close_words: u32,
}

impl<'a, 'b> Keeper<'a, 'b> {
    /// Starts with the root of a frame.
    #[inline(always)]
    pub fn new(
        frame: &Frame,
        best: &'a mut Bits,
        rivals: &'a mut Rivals,
        quest: Quest<'b>,
    ) -> Self {
        *best = frame.tree.root;
        let cost = frame.tree.cost(best);
        let mut keeper = Self {
            quest,
            best,
            cost,
            rivals,
            slack: 0.0,
            close_words: 0,
        };
        keeper.rivals.clear();
        keeper.keep(frame, &frame.tree.root, cost);
        keeper
    }

    #[inline(always)]
    pub fn counts_rivals(&self) -> bool {
        matches!(self.quest.aim, Aim::Odds(weighing, _) if weighing.counts_rivals)
    }

    /// The cost that a word must beat: that of the best, or of the last in a list.
    #[inline(always)]
    pub fn least(&self) -> f64 {
        match self.quest.aim {
            Aim::List(_) => self.quest.known,
            _ => self.cost.sum.min(self.quest.known),
        }
    }

    /// The cost from which words are of no interest. It is never negative, and no meeting raises it.
    #[inline(always)]
    pub fn radius(&self) -> f64 {
        (self.least().min(self.quest.reach).max(0.0) + self.slack).min(self.rivals.ceiling)
    }

    #[inline(always)]
    pub fn begin_walk(&mut self) {
        self.close_words = 0;
        self.rivals.begin_walk();
    }

    /// Takes in a word, by its pattern.
    #[inline(always)]
    pub fn meet(&mut self, frame: &Frame, pattern: &Bits) {
        let cost = frame.tree.cost(pattern);
        self.close_words += u32::from(cost.sum > self.radius());
        self.keep(frame, pattern, cost);
    }

    /// Whether 16-bit steps are too coarse for this frame, as when every word pays one large value and
    /// the rest are tiny.
    #[inline(always)]
    pub fn is_blurred(&self) -> bool {
        self.close_words >= TOO_CLOSE
    }

    #[inline(always)]
    fn keep(&mut self, frame: &Frame, pattern: &Bits, cost: TrueCost) {
        if cost.sum < self.cost.sum {
            (*self.best, self.cost) = (*pattern, cost);
        }
        match &mut self.quest.aim {
            Aim::Odds(weighing, _) if weighing.counts_rivals => self.rivals.push(pattern, cost.sum),
            Aim::List(take) => self.quest.known = take(&frame.mother_word(pattern)),
            _ => {}
        }
    }
}
