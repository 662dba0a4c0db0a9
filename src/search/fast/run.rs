//! The way of a job's frames through the stages.

use super::first_pass::batch::Batch;
use super::first_pass::{Turns, single};
use super::group::Group;
use super::input::{Signs, Step};
use super::sweep::MAX_FRAMES;
use super::verdict::{Allowance, Frame};
use super::{Fast, Job, SHARED_WIDTH, SMALLEST_BATCH, Source, Weighing};
use crate::code::word::Word;
use crate::search::Ending;
use crate::search::input::has_nan;
use crate::search::lanes::{Kernel, Narrow, Precise, Row, Vector, lanes_mut, ones};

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

impl Run<'_, '_> {
    #[inline(always)]
    fn allowance(&self) -> Allowance {
        Allowance {
            budget: self.job.budget,
            risk: self.job.weighing.map_or(0.0, |weighing| weighing.risk),
            depth: self.fast.plan.depth,
            max_widths: self.fast.max_widths,
        }
    }

    /// Runs the first pass on the frames from `first`, and says on how many.
    fn pass_batch<V: Narrow>(&mut self, first: usize) -> usize {
        let (count, source) = (V::LANES.min(self.job.frames - first), self.job.source);
        let likely = self.fast.first_outcome(Ending::Likely);
        let Fast {
            plan,
            layout,
            memory,
            frames,
            outcomes,
            ..
        } = &mut *self.fast;
        let k = plan.readout.message_length;
        let messages = (count, &mut self.job.messages[first * k..][..count * k]);
        let batch_source = Source {
            soft: &source.soft[first * layout.frame_length()..],
            ..source
        };
        let mut batch = Batch::<V>::pass(
            plan,
            layout,
            batch_source,
            messages,
            self.job.weighing.is_some(),
            memory.as_mut(),
        );

        let (all, mut settled) = (u32::MAX >> (32 - count), batch.proven);
        if let Some(weighing) = &self.job.weighing {
            let wanted = batch.ordinary
                & if weighing.weighs_all {
                    all
                } else {
                    !batch.proven
                };
            if wanted != 0 {
                V::apart(
                    #[inline(always)]
                    || {
                        batch.weigh(
                            plan,
                            layout,
                            source.input,
                            weighing,
                            wanted,
                            &mut frames[first..],
                        )
                    },
                );
            }
            // These frames need not have their true cost worked out.
            for lane in ones(if self.job.lists_all { 0 } else { wanted }) {
                if frames[first + lane].belief.odds.are_within(weighing.risk) {
                    settled |= 1 << lane;
                    outcomes.push((first + lane, likely));
                }
            }
        }
        let waiting = all & if self.job.lists_all { all } else { !settled };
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
                let weighing = self.job.weighing.as_ref();
                if weighing.is_none_or(|it| !it.weighs_all)
                    && plan.readout.is_codeword(&frame.word)
                    && single::is_decided(channel)
                {
                    frame.turns = Turns::default();
                } else {
                    frame.turns = single::pass(plan, layout.margin, memory, &mut frame.word);
                }
                let k = plan.readout.message_length;
                plan.readout
                    .write::<V>(&frame.word, &mut self.job.messages[number * k..][..k]);
                if let Some(weighing) = weighing
                    && (frame.turns.open_leaves > 0 || weighing.weighs_all)
                {
                    frame.belief = single::weigh(
                        plan,
                        layout.margin,
                        input,
                        weighing,
                        (frame.step, frame.turns.cost),
                        memory,
                    );
                    if !self.job.lists_all
                        && frame.first_scale.is_some()
                        && frame.belief.odds.are_within(weighing.risk)
                    {
                        let likely = self.fast.first_outcome(Ending::Likely);
                        return self.fast.outcomes.push((number, likely));
                    }
                }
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
        let is_likely = |frame: &mut Frame, weighing: Option<Weighing>| {
            weighing.is_some_and(|it| frame.is_likely(it.risk)) && frame.turns.open_leaves > 0
        };
        let mut is_sure = is_likely(&mut self.fast.frames[number], self.job.weighing);
        if !is_sure && self.fast.frames[number].is_blurred(self.fast.plan.readout.limbs) {
            self.pass_finer::<V>(number);
            is_sure = is_likely(&mut self.fast.frames[number], self.job.weighing);
        }
        let (source, frame) = (self.job.source, &mut self.fast.frames[number]);
        if let Some(reach) = &mut self.job.reach {
            let unavoidable = source.input.unavoidable(source.frame(number));
            frame.reach = (reach(number, frame.cost.sum + unavoidable) - unavoidable).next_up();
        }
        if frame.is_weighed && !is_sure {
            // A wrong word can cost far more than the one that was sent, and would make the noise seem stronger.
            let turn = f64::from(frame.turns.runner_up) * frame.step.0;
            frame.belief.expect(frame.cost.sum.min(1.5 * turn));
        }
        let ending = match is_sure {
            true => Ending::Likely,
            false if frame.has_open_turn() => Ending::OutOfBudget,
            false => Ending::Proven,
        };
        self.go_on::<V>(number, ending);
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
                if let Some(weighing) = &self.job.weighing {
                    frame.belief = single::weigh(
                        plan,
                        layout.margin,
                        input,
                        weighing,
                        (step, turns.cost),
                        memory,
                    );
                }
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
            let shares = |&&number: &&usize| {
                let frame = &frames[number];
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
                let ending = self.fast.frames[number].end_sweep(&allowance);
                self.go_on::<V::Row>(number, ending);
            }
            start += count;
        }
        self.fast.sweeping.clear();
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
    fn go_on<V: Row>(&mut self, number: usize, ending: Ending) {
        let (allowance, source) = (self.allowance(), self.job.source);
        let (frame, readout) = (&mut self.fast.frames[number], &self.fast.plan.readout);
        if ending == Ending::OutOfBudget && frame.widen(&allowance) {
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
        let mut outcome = frame.outcome(ending);
        if self
            .job
            .weighing
            .is_some_and(|weighing| weighing.weighs_all)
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
