//! The way of a job's frames through the stages.

use super::first_pass::batch::Batch;
use super::first_pass::{Turns, single};
use super::group::Group;
use super::input::{Signs, Step};
use super::sweep::MAX_FRAMES;
use super::verdict::Allowance;
use super::{Fast, Job, SHARED_WIDTH, SMALLEST_BATCH};
use crate::code::word::Word;
use crate::search::input::has_nan;
use crate::search::lanes::{Kernel, Narrow, Precise, Row, Vector, lanes_mut};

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
                self.pass_batch::<V::Row>(first)
            } else {
                self.pass_batch::<V>(first)
            };
        }
        while !self.fast.open.is_empty() {
            self.sweep_open::<V>();
        }
    }
}

/// The positions of the ones.
#[inline(always)]
fn ones(mut bits: u32) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let one = (bits != 0).then(|| bits.trailing_zeros() as usize)?;
        bits &= bits - 1;
        Some(one)
    })
}

impl Run<'_, '_> {
    #[inline(always)]
    fn allowance(&self) -> Allowance {
        Allowance {
            budget: self.job.budget,
            depth: self.fast.plan.depth,
            max_widths: self.fast.max_widths,
        }
    }

    /// Runs the first pass on the frames from `first`, and says on how many.
    fn pass_batch<V: Narrow>(&mut self, first: usize) -> usize {
        let (count, source) = (V::LANES.min(self.job.frames - first), self.job.source);
        let Fast {
            plan,
            layout,
            memory,
            frames,
            ..
        } = &mut *self.fast;
        let k = plan.readout.message_length;
        let messages = (count, &mut self.job.messages[first * k..][..count * k]);
        let soft = &source.soft[first * layout.frame_length()..];
        let mut batch =
            Batch::<V>::pass(plan, layout, source.input, soft, messages, memory.as_mut());

        let settled = if self.job.lists_all { 0 } else { batch.proven };
        let waiting = u32::MAX >> (32 - count) & !settled;
        if waiting == 0 {
            return count;
        }
        V::apart(
            #[inline(always)]
            || {
                batch.find_signs();
                for lane in ones(waiting & batch.ordinary) {
                    let (frame, scale) = (&mut frames[first + lane], batch.scales[lane]);
                    frame.begin(first + lane, Some(scale), plan.depth);
                    batch.take(lane, &mut frame.word, &mut frame.signs);
                    (frame.turns, frame.step) = (batch.turns.lane(lane), Step::of(scale));
                    frame.cost = frame.cost_of(&frame.word, layout, source);
                }
            },
        );
        let ordinary = batch.ordinary;
        V::apart(
            #[inline(always)]
            || {
                for lane in ones(waiting & ordinary) {
                    self.examine::<V::Row>(first + lane);
                }
            },
        );
        for lane in ones(waiting & !ordinary) {
            self.pass_single::<V::Row>(first + lane);
        }
        count
    }

    /// Runs the first pass on one frame.
    #[inline(always)]
    fn pass_single<V: Row>(&mut self, number: usize) {
        V::apart(
            #[inline(always)]
            || {
                let (
                    source,
                    Fast {
                        plan,
                        layout,
                        memory,
                        frames,
                        ..
                    },
                ) = (self.job.source, &mut *self.fast);
                let (input, soft) = (source.input, source.frame(number));
                let (frame, memory) = (&mut frames[number], memory.as_mut::<V>());
                frame.begin(number, layout.first_scale::<V>(soft), plan.depth);
                let (channel, scratch) = single::channel(plan, memory);
                if let Some(scale) = frame.first_scale {
                    frame.step = Step::of(scale);
                    layout.round_row(input, soft, scale, scratch, channel);
                } else {
                    frame.step = layout.typical_step(input, soft);
                    layout.round_exactly(input, soft, frame.step, lanes_mut(channel), 1);
                }
                // If the hard decisions are a codeword, the pass would return them.
                single::decide(channel, &mut frame.word);
                if plan.readout.is_codeword(&frame.word) && single::is_decided(channel) {
                    frame.turns = Turns::default();
                } else {
                    frame.turns = single::pass(plan, layout.margin, memory, &mut frame.word);
                }
                let k = plan.readout.message_length;
                plan.readout
                    .write::<V>(&frame.word, &mut self.job.messages[number * k..][..k]);
                if frame.turns.open_leaves > 0 || self.job.lists_all {
                    single::find_signs(single::channel(plan, memory).0, &mut frame.signs);
                    frame.cost = frame.cost_of(&frame.word, layout, source);
                    self.examine::<V>(number);
                }
            },
        );
    }

    /// Holds a first pass against the true cost of its word, and ends the frame or leaves it open.
    #[inline(always)]
    fn examine<V: Row>(&mut self, number: usize) {
        if self.fast.frames[number].is_blurred(self.fast.plan.readout.limbs) {
            self.pass_finer::<V>(number);
        }
        let (source, frame) = (self.job.source, &mut self.fast.frames[number]);
        if let Some(reach) = &mut self.job.reach {
            let unavoidable = source.input.unavoidable(source.frame(number));
            frame.reach = (reach(number, frame.cost.sum + unavoidable) - unavoidable).next_up();
        }
        let is_open = frame.has_open_turn();
        self.go_on::<V>(number, is_open);
    }

    /// Repeats a blurred first pass: in steps that suit the frame's typical value, and then in ones
    /// that suit the cost of its word, for as long as that finds a cheaper one.
    #[cold]
    fn pass_finer<V: Row>(&mut self, number: usize) {
        let (
            source,
            Fast {
                plan,
                layout,
                memory,
                frames,
                ..
            },
        ) = (self.job.source, &mut *self.fast);
        let (frame, memory) = (&mut frames[number], memory.as_mut::<V>());
        let (input, soft, mut word, mut signs) = (
            source.input,
            source.frame(number),
            Word::default(),
            Signs::default(),
        );
        let mut typical = frame
            .first_scale
            .take()
            .map(|_| layout.typical_step(input, soft));
        while frame.is_blurred(plan.readout.limbs) {
            let step = typical.unwrap_or(Step(frame.cost.sum / 16384.0));
            let (channel, _) = single::channel(plan, memory);
            layout.round_exactly(input, soft, step, lanes_mut(channel), 1);
            V::apart(
                #[inline(always)]
                || single::find_signs(channel, &mut signs),
            );
            let turns = single::pass(plan, layout.margin, memory, &mut word);
            let cost = layout.cost(input, soft, false, &signs, &word);
            let is_first = typical.take().is_some();
            if cost.sum < frame.cost.sum {
                (frame.word, frame.cost, frame.has_changed) = (word, cost, true);
                (frame.turns, frame.step, frame.signs) = (turns, step, signs.clone());
            } else if !is_first {
                return;
            }
        }
    }

    /// Gives each open frame its next sweep.
    fn sweep_open<V: Narrow>(&mut self) {
        std::mem::swap(&mut self.fast.open, &mut self.fast.sweeping);
        let mut start = 0;
        while start < self.fast.sweeping.len() {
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
            let shares = |&&number: &&usize| {
                let frame = &frames[number];
                width += frame.width as usize;
                width <= SHARED_WIDTH
                    && frame.is_precise == leader.is_precise
                    && frame.parts.is_none()
            };
            let count = sweeping[start..]
                .iter()
                .take(MAX_FRAMES)
                .take_while(shares)
                .count()
                .max(1);
            let (is_precise, is_small) = (leader.is_precise, count == 1 && leader.width <= 64);
            let (source, numbers) = (self.job.source, &sweeping[start..start + count]);
            let mut group = Group {
                plan,
                layout,
                source,
                memory,
                frames,
                numbers,
                scopes,
            };
            match (is_precise, is_small) {
                (true, _) => group.sweep::<Precise>(),
                (false, true) => group.round_and_sweep::<V::Row>(),
                (false, false) => group.round_and_sweep::<V>(),
            }
            for index in 0..count {
                let (allowance, number) = (self.allowance(), self.fast.sweeping[start + index]);
                let is_open = self.fast.frames[number].end_sweep(&allowance);
                self.go_on::<V::Row>(number, is_open);
            }
            start += count;
        }
        self.fast.sweeping.clear();
    }

    /// Queues a frame for a sweep if it needs one and the budget allows. Otherwise lists its
    /// outcome, and corrects its message if need be.
    #[inline(always)]
    fn go_on<V: Row>(&mut self, number: usize, is_open: bool) {
        let (allowance, source) = (self.allowance(), self.job.source);
        let (frame, readout) = (&mut self.fast.frames[number], &self.fast.plan.readout);
        if is_open && frame.widen(&allowance) {
            return self.fast.open.push(number);
        }
        if frame.has_changed {
            let message =
                &mut self.job.messages[number * readout.message_length..][..readout.message_length];
            V::apart(
                #[inline(always)]
                || readout.write::<V>(&frame.word, message),
            );
        }
        let mut outcome = frame.outcome(is_open);
        if self.job.lists_all {
            outcome.had_nan = frame.first_scale.is_none() && has_nan(source.frame(number));
            if source.input.most_sends > 1 {
                outcome.cost = source.input.cost(source.frame(number), &frame.word);
            }
        }
        self.fast.outcomes.push((number, outcome));
    }
}
