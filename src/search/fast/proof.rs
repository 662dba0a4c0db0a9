//! The search after the first pass: sweeps that prove its codeword or find a better one.

use super::Fast;
use super::schedule::Schedule;
use super::sweep::{Scope, Sweep};
use crate::code::word::Word;
use crate::search::input::Input;
use crate::search::lanes::{Kernel, LANES, Vector};
use crate::search::{Ending, Limits, Outcome};

/// The first sweep drops paths that trail the cheapest by this many mean magnitudes. After a
/// wrong first pass the radius is wide, and such paths would only slow the way to a better one.
const FIRST_WINDOW: f32 = 3.0;
/// From this width on, it pays to find out whether ties can be skipped.
const WIDE: u32 = 256;

impl Fast {
    /// Searches on from the current frame's first pass, and corrects `message` if need be.
    pub(super) fn prove(
        &mut self,
        input: &Input,
        soft: &[f32],
        limits: Limits,
        outcome: &mut Outcome,
        message: &mut [u8],
    ) {
        let first_cost = self.vectors.run(Prepare {
            fast: self,
            input,
            soft,
        });
        self.cost = first_cost;
        let reach = (limits.cost - self.frame.unavoidable()).next_up();
        let mut open = self.doubt.runner_up < self.frame.bound(first_cost.min(reach));
        let mut schedule = Schedule::new(self.workspace.max_width());
        let mut budget = limits.nodes.saturating_sub(outcome.nodes);
        while open {
            let is_first = schedule.width == 0;
            if !schedule.widen(budget / self.plan.depth()) {
                break;
            }
            self.frame.focus(input, soft, self.cost.min(reach));
            if schedule.width >= WIDE {
                self.frame.find_step(self.cost.min(reach));
            }
            let (vectors, schedule_now) = (self.vectors, &schedule);
            let lost_nothing = if schedule.width as usize <= LANES && schedule.prefix.length == 0 {
                vectors.run(RunSweep::<true> {
                    fast: self,
                    schedule: schedule_now,
                    is_first,
                    reach,
                    outcome,
                })
            } else {
                vectors.run(RunSweep::<false> {
                    fast: self,
                    schedule: schedule_now,
                    is_first,
                    reach,
                    outcome,
                })
            };
            // A sweep is charged as if it were full throughout. Its time follows its width more
            // closely than its nodes.
            budget -= u64::from(schedule.width) * self.plan.depth();
            open = schedule.advance(lost_nothing);
        }
        outcome.ending = match open {
            true => Ending::OutOfBudget,
            false if self.cost < reach => Ending::Proven,
            false => Ending::NothingInReach,
        };
        if self.cost < first_cost {
            self.write_message(message);
        }
    }
}

/// Loads the current frame for sweeps. It returns the true cost of the first pass.
struct Prepare<'a> {
    fast: &'a mut Fast,
    input: &'a Input,
    soft: &'a [f32],
}

impl Kernel for Prepare<'_> {
    type Output = f64;

    #[inline(always)]
    fn run<V: Vector>(self) -> f64 {
        if !self.fast.is_loaded {
            self.fast.frame.load::<V>(self.input, self.soft);
        }
        self.fast.frame.cost(&self.fast.word)
    }
}

/// One sweep, which keeps any better codeword. It returns whether the sweep lost nothing.
struct RunSweep<'a, const ONE: bool> {
    fast: &'a mut Fast,
    schedule: &'a Schedule,
    is_first: bool,
    /// Codewords that cost this much or more are of no interest.
    reach: f64,
    outcome: &'a mut Outcome,
}

impl<const ONE: bool> Kernel for RunSweep<'_, ONE> {
    type Output = bool;

    #[inline(always)]
    fn run<V: Vector>(self) -> bool {
        let Self {
            fast,
            schedule,
            is_first,
            reach,
            outcome,
        } = self;
        let Fast {
            plan,
            frame,
            workspace,
            word: best,
            cost: best_cost,
            doubt,
            ..
        } = fast;
        frame.descend(plan);
        let mut bound = frame.bound(best_cost.min(reach));
        let scope = Scope {
            bound,
            width: schedule.width,
            window: match is_first && schedule.width as usize == LANES {
                true => FIRST_WINDOW * frame.mean_magnitude::<V>(),
                false => f32::INFINITY,
            },
            prefix: &schedule.prefix,
            open_leaves: match is_first && schedule.width < WIDE && *best_cost < reach {
                true => doubt.open_leaves as usize,
                false => usize::MAX,
            },
        };
        let sweep = Sweep::<V, ONE>::run(plan, frame.spine(), workspace, scope);
        for (costs, limbs) in sweep.survivors() {
            let mut waiting = V::load(costs).less(V::splat(bound));
            while waiting != 0 {
                let mut word = Word::default();
                for (bits, limb) in word.0.iter_mut().zip(limbs) {
                    *bits = limb.0[waiting.trailing_zeros() as usize];
                }
                let cost = frame.cost(&word);
                if cost < *best_cost {
                    (*best, *best_cost) = (word, cost);
                    bound = frame.bound(cost.min(reach));
                }
                waiting &= (waiting - 1) & V::load(costs).less(V::splat(bound));
            }
        }
        outcome.nodes += sweep.nodes;
        outcome.peak_paths = outcome.peak_paths.max(sweep.peak_paths.into());
        sweep.floor() >= bound
    }
}
