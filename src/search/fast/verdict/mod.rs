//! One frame between its passes: whether its best codeword is proven or likely, and if not, what its
//! next sweep must cover.
//!
//! [`first`] judges the first pass, [`best`] keeps the best codeword, and [`attempt`] is one sweep. A
//! frame that may stop at a risk has its [`odds`]. The widths are left to the [`Schedule`].

mod attempt;
mod best;
mod first;
mod odds;

pub(super) use attempt::Attempt;
pub(super) use best::Best;
pub(super) use first::First;

use super::belief::Belief;
use super::job::Rules;
use super::schedule::{Progress, Schedule};
use super::sweep::Scope;
use crate::search::Ending;
use crate::search::input::CERTAIN;
use crate::search::step::Step;
use odds::Odds;

/// The width of a first sweep for a proof, and how much wider each next one is.
const FIRST_WIDTH: u32 = 12;
const GROWTH: u32 = 6;

/// What a pass or a sweep has settled.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Verdict {
    /// The frame needs another sweep, if the budget pays for it.
    Open,
    End(Ending),
}

/// What a frame's sweeps are after.
#[derive(Clone, Copy)]
enum Goal {
    /// A proof. The best word's own path has no turn to a cheaper word after this many leaves.
    Proof { open_leaves: i32 },
    /// Low enough odds against the best word.
    Odds(Odds),
}

impl Default for Goal {
    /// A proof, with nothing known of the best word's path.
    fn default() -> Self {
        Self::Proof {
            open_leaves: i32::MAX,
        }
    }
}

#[derive(Clone, Default)]
pub(super) struct Frame {
    /// Its number among the frames of the job.
    pub number: usize,
    pub best: Best,
    /// Codewords that cost this much or more on the mother code are of no interest. It is not negative.
    pub reach: f64,
    /// A frame has a belief if and only if it was weighed.
    pub belief: Option<Belief>,
    goal: Goal,
    pub schedule: Schedule,
}

impl Frame {
    /// Starts on the frame whose first word is in [`Self::best`], and judges its first pass.
    #[inline(always)]
    pub fn begin(&mut self, first: &First, highest_cost: f64, rules: &Rules) -> Verdict {
        debug_assert!(highest_cost >= 0.0);
        // Every field is named, so that none can be left over from the slot's last frame.
        let Self {
            number,
            best,
            reach,
            belief,
            goal,
            schedule,
        } = self;
        (*number, *reach) = (first.number, highest_cost);
        *belief = first.belief;
        if let Some(belief) = belief {
            belief.cost = best.cost();
        }
        *goal = Goal::Proof {
            open_leaves: first.pass.turns.open_leaves,
        };
        schedule.begin(first.pass.scale, rules.plan.depth);
        let is_sure = first.is_sure(best, rules);
        if !is_sure {
            self.aim_at_odds(rules);
        }
        match self.slack() > 0.0 || first.pass.has_turn_inside(self.radius()) {
            true if is_sure => Verdict::End(Ending::Likely),
            true => Verdict::Open,
            false => Verdict::End(Ending::Proven),
        }
    }

    /// Lets a weighed frame stop at a risk, unless its best word contradicts certain bits. No odds can be
    /// held against such a word.
    #[inline(always)]
    fn aim_at_odds(&mut self, rules: &Rules) {
        if let (Some(belief), Some(weighing)) = (&mut self.belief, &rules.weighing)
            && rules.weighs_sweeps
            && self.best.cost() < CERTAIN / 2.0
        {
            belief.expect_at_most(self.best.cost(), rules.plan.cost_share, &rules.plan.model);
            self.goal = Goal::Odds(Odds::first(belief, weighing));
        }
    }

    /// Whether its sweeps are weighed.
    #[inline(always)]
    pub fn is_weighed(&self) -> bool {
        matches!(self.goal, Goal::Odds(_))
    }

    /// How much dearer than the best a codeword may be and still be met, as a rival.
    #[inline(always)]
    fn slack(&self) -> f64 {
        match &self.goal {
            Goal::Proof { .. } => 0.0,
            Goal::Odds(odds) => odds.slack,
        }
    }

    /// The cost below which a word would replace the best.
    #[inline(always)]
    fn cost_to_beat(&self) -> f64 {
        self.best.cost().min(self.reach)
    }

    /// The cost from which paths are dropped without loss.
    #[inline(always)]
    pub fn radius(&self) -> f64 {
        self.cost_to_beat() + self.slack()
    }

    /// The cost up to which the next sweep must tell costs apart.
    #[inline(always)]
    pub fn extent(&self) -> f64 {
        match (&self.goal, &self.belief) {
            (Goal::Odds(_), Some(belief)) => self.radius().max(Odds::least_extent(belief)),
            _ => self.radius(),
        }
    }

    /// Sets the width of the next sweep, and says whether the budget pays for it.
    #[inline(always)]
    pub fn widen(&mut self, rules: &Rules) -> bool {
        let (wanted, is_confirming) = match &self.goal {
            Goal::Proof { .. } => ((self.schedule.width * GROWTH).max(FIRST_WIDTH), false),
            Goal::Odds(odds) => (odds.width, odds.is_confirming),
        };
        self.schedule.widen(wanted, is_confirming, rules)
    }

    /// Begins a sweep in these steps. `first_window` is asked only for a first sweep for a proof.
    #[inline(always)]
    pub fn begin_sweep(
        &self,
        step: Step,
        first_window: impl FnOnce() -> i32,
        rules: &Rules,
    ) -> (Attempt, Scope) {
        let (attempt, schedule) = (Attempt::new(self, step), &self.schedule);
        let is_whole = schedule.parts.is_none();
        let mut scope = Scope {
            least_width: schedule.width
                - if schedule.is_last {
                    0
                } else {
                    schedule.width / 2
                },
            last_window: if is_whole {
                rules.layout.margin + 1
            } else {
                i32::MAX
            },
            ..Scope::whole(attempt.bound, schedule.width)
        };
        match (&self.goal, &self.belief, &rules.weighing) {
            (Goal::Odds(odds), Some(belief), Some(weighing)) => {
                odds.shape(
                    &mut scope,
                    belief.llr_scale * step.0,
                    schedule.is_last,
                    weighing,
                );
            }
            (Goal::Odds(_), ..) => unreachable!("only a weighed frame aims at odds"),
            (Goal::Proof { open_leaves }, ..) => {
                // The best word's own path is inside the radius, unless rounding took nothing off its cost.
                let inside = self
                    .reach
                    .min(CERTAIN / 2.0)
                    .min(f64::from(attempt.bound) * step.0);
                if is_whole && self.best.cost() < inside {
                    scope.open_leaves = *open_leaves;
                }
                if schedule.is_first && !schedule.is_last {
                    scope.window = first_window().max(1);
                    scope.widening = scope.window - scope.window / 8;
                }
            }
        }
        (attempt, scope)
    }

    /// Judges a sweep whose survivors have been considered.
    #[inline(always)]
    pub fn end_sweep(&mut self, attempt: &Attempt, rules: &Rules) -> Verdict {
        let is_lossy = self.schedule.end_sweep(&attempt.course);
        // Every path that was dropped had reached the radius, so no cheaper word is left.
        if !is_lossy || self.radius() <= 0.0 {
            return Verdict::End(Ending::Proven);
        }
        if let (Goal::Odds(odds), Some(belief), Some(weighing)) =
            (&mut self.goal, &mut self.belief, &rules.weighing)
        {
            if attempt.is_sure(belief, weighing) {
                return Verdict::End(Ending::Likely);
            }
            if !self.schedule.is_widest(rules.max_widths) {
                belief.expect_at_most(self.best.cost(), rules.plan.cost_share, &rules.plan.model);
                odds.advance(
                    belief,
                    weighing,
                    self.schedule.width,
                    attempt.course.peak_paths,
                );
                return Verdict::Open;
            }
            // Weighing needs all of the tree in one sweep. A proof can go on in parts, but tells no odds.
            if weighing.counts_rivals {
                return Verdict::End(Ending::OutOfBudget);
            }
            self.goal = Goal::default();
        }
        if attempt.has_improved {
            self.goal = match self.schedule.parts {
                Some(_) => Goal::default(),
                None => Goal::Proof {
                    open_leaves: attempt.course.lossy_leaves as i32,
                },
            };
        }
        let progress = Progress {
            before: attempt.cost_before,
            after: self.best.cost(),
            has_improved: attempt.has_improved,
            close_words: attempt.close_words,
        };
        self.schedule.adapt(&progress, GROWTH, rules.max_widths);
        if attempt.cost_before >= CERTAIN / 2.0 && self.schedule.width == 0 {
            self.aim_at_odds(rules);
        }
        Verdict::Open
    }

    /// Takes note that the best word is now one from the second tree, of whose path nothing is known.
    pub fn follow_new_best(&mut self, cost_before: f64, rules: &Rules) {
        if !self.is_weighed() {
            self.goal = Goal::default();
        }
        self.schedule.parts = self.schedule.parts.take().map(|_| Default::default());
        if cost_before >= CERTAIN / 2.0 && self.best.cost() < CERTAIN / 2.0 {
            self.schedule.start_over();
            self.aim_at_odds(rules);
        }
    }
}
