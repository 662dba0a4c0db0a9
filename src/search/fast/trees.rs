//! Which tree a code gets, and when a frame changes from the first tree to the second.
//!
//! Every frame gets a first pass on the SC tree, since nothing proves a clean frame sooner. What follows
//! depends on the code's [likeness](super::plan::Likeness) to a polar code.

use super::job::Rules;
use super::plan::{Likeness, Plan};
use super::schedule::Schedule;
use crate::search::ordered::Ordered;

/// Before the second tree, a promising code gets sweeps of up to this many times the nodes that it takes
/// to start there. It gets none if the start takes no more nodes than so many paths.
const WORTH_LEAVING: u64 = 6;
const PATHS_IN_START: u64 = 3;

/// A try that may come to nothing needs a stake of this many times the nodes that it takes to start.
const WORTH_A_TRY: u64 = 12;

/// From this promise on, a frame that has left its sweeps does not come back.
const PROMISING: f64 = 0.25;

/// A try after the last sweep may add this share to the nodes that the frame has taken, times the promise.
const LAST_TRY: f64 = 0.4;

/// The trees on which the frames that a first pass leaves open are searched.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lead {
    /// They stay on the SC tree.
    Alone,
    /// They stay there, but try the second tree briefly before each long sweep.
    First,
    /// They get narrow sweeps, if those are cheap, and then go to the second tree.
    Both,
    /// They go straight to the second tree.
    Second,
}

/// The nodes that a try on the second tree may spend: see [`Quest`](crate::search::ordered::Quest).
#[derive(Clone, Copy)]
pub(super) struct Stake {
    pub budget: u64,
    pub patience: u64,
    /// Whether the frame ends on the second tree, whatever comes of it.
    pub is_final: bool,
}

pub(super) struct Trees {
    lead: Lead,
    /// This is `None` if and only if the first tree is alone.
    second: Option<Box<Ordered>>,
}

impl Trees {
    /// Unless `wish` names the lead, the plan decides. A code too long for a second tree has the first alone.
    pub fn new(
        wish: Option<Lead>,
        plan: &Plan,
        second: impl FnOnce() -> Option<Box<Ordered>>,
    ) -> Self {
        let lead = wish.unwrap_or(match plan.likeness {
            Likeness {
                is_unstructured: true,
                ..
            } => Lead::Second,
            Likeness { promise, .. } if promise >= PROMISING => Lead::Both,
            _ => Lead::First,
        });
        let second = (lead != Lead::Alone).then(second).flatten();
        let lead = if second.is_some() { lead } else { Lead::Alone };
        Self { lead, second }
    }

    #[inline(always)]
    pub fn lead(&self) -> Lead {
        self.lead
    }

    /// The second tree, once [`Self::stake`] has shown that there is one.
    #[inline(always)]
    pub fn second(&mut self) -> &mut Ordered {
        self.second
            .as_mut()
            .expect("only a search with two trees has a stake")
    }

    /// Whether a frame that has a reach should stay on the first tree for as long as sweeps are paid for.
    #[inline(always)]
    pub fn rejects_by_sweeps(&self, rules: &Rules) -> bool {
        self.lead != Lead::Second && rules.plan.likeness.rejects_early
    }

    /// What to stake on the second tree before the sweep that is scheduled, if anything. The budget may
    /// not pay for that sweep, and then none `follows`.
    #[inline(always)]
    pub fn stake(&self, schedule: &Schedule, follows: bool, rules: &Rules) -> Option<Stake> {
        let start = self
            .second
            .as_ref()
            .filter(|_| !schedule.needs_sweeps)?
            .first_nodes();
        let (left, promise) = (
            rules.budget.saturating_sub(schedule.nodes),
            rules.plan.likeness.promise,
        );
        let sweep = u64::from(schedule.width) * rules.plan.depth;
        let is_worth_a_sweep = sweep < WORTH_LEAVING * start
            && PATHS_IN_START * rules.plan.depth < start
            && (rules.weighs_sweeps || !rules.plan.likeness.is_small);
        match self.lead {
            Lead::Both if follows && is_worth_a_sweep => None,
            Lead::Both | Lead::Second => (left >= start).then_some(Stake {
                budget: left,
                patience: left,
                is_final: true,
            }),
            // No promise is above 1, so most sweeps need no arithmetic.
            Lead::First | Lead::Alone if follows && sweep < WORTH_A_TRY * start => None,
            // Between sweeps, a try runs only rounds that are expected to end the search.
            Lead::First | Lead::Alone => {
                let nodes = if follows {
                    sweep as f64
                } else {
                    LAST_TRY * schedule.nodes as f64
                };
                let budget = left.min((promise * nodes) as u64);
                (budget >= WORTH_A_TRY * start).then_some(Stake {
                    budget,
                    patience: if follows { 0 } else { budget },
                    is_final: false,
                })
            }
        }
    }
}
