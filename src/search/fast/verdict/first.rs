//! A frame straight after its first pass.

use super::super::belief::Belief;
use super::super::first_pass::Pass;
use super::super::job::Rules;
use super::Best;
use crate::search::input::CERTAIN;

#[derive(Clone, Copy)]
pub(in super::super) struct First {
    /// The frame's number in the job.
    pub number: usize,
    pub pass: Pass,
    /// A frame is weighed if the job asks for it, unless the pass has proven all that the job wants.
    pub belief: Option<Belief>,
}

impl First {
    /// Whether the pass has seen enough to stop at a risk.
    #[inline(always)]
    pub fn is_sure(&self, best: &Best, rules: &Rules) -> bool {
        let (Some(belief), Some(weighing)) = (&self.belief, &rules.weighing) else {
            return false;
        };
        let is_open = self.pass.turns.open_leaves > 0;
        best.cost() < CERTAIN / 2.0 && !(is_open && belief.may_tie) && belief.is_sure(weighing)
    }

    /// Whether the pass leaves a turn open in steps that rounded away most of what its word pays. One
    /// spike in a frame does that.
    #[inline(always)]
    pub fn is_blurred(&self, best: &Best, rules: &Rules) -> bool {
        best.is_blurred(rules) && self.pass.has_turn_inside(best.cost())
    }
}
