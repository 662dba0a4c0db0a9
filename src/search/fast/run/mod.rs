//! The way of a job's frames through the stages: each gets its [`first`] pass, and then sweeps until
//! it has a verdict.

mod first;

use super::group::Group;
use super::sweep::MAX_FRAMES;
use super::verdict::Allowance;
use super::{Fast, Job, SHARED_WIDTH, SMALLEST_BATCH};
use crate::search::Ending;
use crate::search::input::has_nan;
use crate::search::lanes::{Kernel, Narrow, Precise, Row, Vector};
use std::ops::Range;

pub(super) struct Run<'a, 'b> {
    pub fast: &'a mut Fast,
    pub job: &'a mut Job<'b>,
}

impl Kernel for Run<'_, '_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Narrow>(mut self) {
        let mut first = 0;
        while first < self.job.frames {
            let left = self.job.frames - first;
            first += if left < SMALLEST_BATCH || self.fast.layout.frame_length() < 8 {
                self.pass_single::<V::Row>(first);
                1
            } else if left <= V::Row::LANES {
                V::Row::apart(
                    #[inline(always)]
                    || self.pass_batch::<V::Row>(first),
                )
            } else {
                V::apart(
                    #[inline(always)]
                    || self.pass_batch::<V>(first),
                )
            };
        }
        while !self.fast.open.is_empty() {
            self.sweep_open::<V>();
        }
    }
}

impl Run<'_, '_> {
    #[inline(always)]
    fn allowance(&self) -> Allowance {
        Allowance {
            budget: self.job.budget,
            weighing: self.job.weighing,
            cost_share: self.fast.plan.cost_share,
            depth: self.fast.plan.depth,
            max_widths: self.fast.max_widths,
        }
    }

    /// Gives each open frame its next sweep.
    fn sweep_open<V: Narrow>(&mut self) {
        std::mem::swap(&mut self.fast.open, &mut self.fast.sweeping);
        let mut start = 0;
        while start < self.fast.sweeping.len() {
            if self.fast.interrupt.is_raised() {
                self.give_up::<V::Row>(start);
                break;
            }
            let Fast {
                plan,
                layout,
                memory,
                frames,
                sweeping,
                scopes,
                ..
            } = &mut *self.fast;
            let (leader, mut width) = (&frames[sweeping[start]], 0);
            let shares = |&&slot: &&usize| {
                let frame = &frames[slot];
                width += frame.width as usize;
                width <= SHARED_WIDTH
                    && (frame.is_precise, frame.is_weighed)
                        == (leader.is_precise, leader.is_weighed)
                    && frame.parts.is_none()
            };
            let count = sweeping[start..]
                .iter()
                .take(MAX_FRAMES)
                .take_while(shares)
                .count()
                .max(1);
            let (is_precise, is_small) = (leader.is_precise, count == 1 && leader.width <= 64);
            let weighing = self.job.weighing.filter(|_| leader.is_weighed);
            let (source, slots) = (self.job.source, &sweeping[start..start + count]);
            let mut group = Group {
                plan,
                layout,
                source,
                memory,
                frames,
                slots,
                scopes,
                weighing,
            };
            match (is_precise, is_small) {
                (true, _) => group.sweep::<Precise>(),
                (false, true) => group.round_and_sweep::<V::Row>(),
                (false, false) => group.round_and_sweep::<V>(),
            }
            self.judge::<V::Row>(start..start + count);
            start += count;
        }
        self.fast.sweeping.clear();
    }

    /// Takes in the sweep of the frames at these places.
    fn judge<V: Row>(&mut self, places: Range<usize>) {
        V::apart(
            #[inline(always)]
            || {
                let allowance = self.allowance();
                for place in places {
                    let slot = self.fast.sweeping[place];
                    let ending = self.fast.frames[slot].end_sweep(&allowance);
                    self.go_on::<V>(slot, ending);
                }
            },
        );
    }

    /// Ends the frames whose sweep is still to come, from place `start` on.
    #[cold]
    fn give_up<V: Row>(&mut self, start: usize) {
        self.job.budget = 0;
        for index in start..self.fast.sweeping.len() {
            self.go_on::<V>(self.fast.sweeping[index], Ending::OutOfBudget);
        }
    }

    /// Queues a frame for a sweep if it needs one and the budget allows. Otherwise lists its
    /// outcome, and corrects its message if need be.
    #[inline(always)]
    fn go_on<V: Row>(&mut self, slot: usize, ending: Ending) {
        let (allowance, source) = (self.allowance(), self.job.source);
        let (frame, readout) = (&mut self.fast.frames[slot], &self.fast.plan.readout);
        let number = frame.number;
        if frame.width > 0 && ending == Ending::OutOfBudget {
            frame.price_exactly(&self.fast.layout, source);
        }
        if ending == Ending::OutOfBudget && frame.widen(&allowance) {
            return self.fast.open.push(slot);
        }
        if frame.has_changed {
            let message =
                &mut self.job.messages[number * readout.message_length..][..readout.message_length];
            V::apart(
                #[inline(always)]
                || readout.write::<V>(&frame.word, message),
            );
        }
        if self.job.lists_all {
            frame.price_exactly(&self.fast.layout, source);
        }
        let mut outcome = frame.outcome(ending);
        if self
            .job
            .weighing
            .is_some_and(|weighing| weighing.counts_rivals)
        {
            outcome.confidence = frame.belief.confidence(frame.cost.sum);
        }
        if self.job.lists_all {
            outcome.had_nan = frame.first_scale.is_none() && has_nan(source.frame(number));
            if source.input.most_sends > 1 {
                outcome.cost = source.input.cost(source.frame(number), &frame.word);
            }
        }
        self.fast.outcomes.push((number, outcome));
    }
}
