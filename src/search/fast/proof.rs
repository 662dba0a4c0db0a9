//! The search after the first pass: sweeps that prove its codeword or find a better one.

use super::Fast;
use super::frame::Frame;
use super::schedule::Schedule;
use super::sweep::{Scope, Sweep};
use crate::search::input::{CERTAIN, Input};
use crate::search::lanes::{Kernel, LANES, Vector};
use crate::search::{Ending, Limits, Outcome};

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
        if !self.is_loaded {
            self.vectors.run(Load {
                frame: &mut self.frame,
                input,
                soft,
            });
        }
        let first_cost = self.tally.cost;
        let reach = (limits.cost - self.frame.unavoidable()).next_up();
        let mut open = self.doubt.runner_up < self.frame.bound(first_cost.min(reach));
        let mut schedule = Schedule::new(self.workspace.max_width());
        let mut budget = limits.nodes.saturating_sub(outcome.nodes);
        while open {
            let is_first = schedule.width == 0;
            if !schedule.widen(budget / self.plan.depth()) {
                break;
            }
            self.frame.focus(input, soft, self.tally.cost.min(reach));
            if schedule.width >= WIDE {
                self.frame.find_step(self.tally.cost.min(reach));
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
            false if self.tally.cost < reach => Ending::Proven,
            false => Ending::NothingInReach,
        };
        if self.tally.cost < first_cost {
            self.vectors.run(WriteMessage {
                fast: self,
                message,
            });
        }
    }
}

struct Load<'a> {
    frame: &'a mut Frame,
    input: &'a Input,
    soft: &'a [f32],
}

impl Kernel for Load<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Vector>(self) {
        self.frame.load::<V>(self.input, self.soft);
    }
}

struct WriteMessage<'a> {
    fast: &'a Fast,
    message: &'a mut [u8],
}

impl Kernel for WriteMessage<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Vector>(self) {
        self.fast.write_message::<V>(self.message);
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
            tally,
            doubt,
            ..
        } = fast;
        frame.descend(plan);
        let mut bound = frame.bound(tally.cost.min(reach));
        // Whether the best codeword's own path is in scope, and stays inside the bound.
        let keeps_best = schedule.prefix.length == 0
            && schedule.width < WIDE
            && tally.cost < reach.min(CERTAIN / 2.0);
        let scope = Scope {
            bound,
            width: schedule.width,
            window_unit: match is_first && schedule.width as usize == LANES {
                true => frame.mean_magnitude::<V>(),
                false => f32::INFINITY,
            },
            prefix: &schedule.prefix,
            open_leaves: match keeps_best {
                true => doubt.open_leaves as usize,
                false => usize::MAX,
            },
        };
        let sweep = Sweep::<V, ONE>::run(plan, frame.spine(), workspace, scope);
        let cost_before = tally.cost;
        for (costs, limbs) in sweep.survivors() {
            let mut waiting = V::load(costs).less(V::splat(bound));
            while waiting != 0 {
                let (mut word, mut differs) = (*best, false);
                for (bits, limb) in word.0.iter_mut().zip(limbs) {
                    let found = limb.0[waiting.trailing_zeros() as usize];
                    differs |= std::mem::replace(bits, found) != found;
                }
                if differs
                    && let found = frame.tally(&word)
                    && found.cost < tally.cost
                {
                    (*best, *tally) = (word, found);
                    bound = frame.bound(found.cost.min(reach));
                }
                waiting &= (waiting - 1) & V::load(costs).less(V::splat(bound));
            }
        }
        outcome.nodes += sweep.nodes;
        outcome.peak_paths = outcome.peak_paths.max(sweep.peak_paths.into());
        let lost_nothing = sweep.floor() >= bound;
        if !lost_nothing && tally.cost < cost_before {
            doubt.open_leaves = sweep.lossy_leaves(bound);
        }
        lost_nothing
    }
}
