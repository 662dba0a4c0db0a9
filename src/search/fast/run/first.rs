//! The first pass of a job's frames, and what becomes of each after it.

use super::super::first_pass::batch::Batch;
use super::super::first_pass::{Turns, single};
use super::super::input::{Signs, Step};
use super::super::{Fast, Source};
use super::Run;
use crate::code::word::Word;
use crate::search::lanes::{Narrow, Row, lanes_mut, ones};
use crate::search::{Ending, Outcome};

impl Run<'_, '_> {
    /// Runs the first pass on the frames from `first`, and says on how many.
    #[inline(always)]
    pub(super) fn pass_batch<V: Narrow>(&mut self, first: usize) -> usize {
        let (job, first_slot) = (&mut *self.job, self.fast.taken);
        let [proven, likely] =
            [Ending::Proven, Ending::Likely].map(|it| self.fast.first_outcome(it));
        let Fast {
            plan,
            layout,
            memory,
            frames,
            taken,
            beliefs,
            outcomes,
            ..
        } = &mut *self.fast;
        let (count, source, k) = (
            V::LANES.min(job.frames - first),
            job.source,
            plan.readout.message_length,
        );
        let messages = (count, &mut job.messages[first * k..][..count * k]);
        let soft = &source.soft[first * layout.frame_length()..];
        let (own, is_weighed) = (Source { soft, ..source }, job.weighing.is_some());
        let mut batch = Batch::<V>::pass(plan, layout, own, messages, is_weighed, memory.as_mut());

        let (all, ordinary, mut is_likely) = (u32::MAX >> (32 - count), batch.ordinary, 0);
        if let Some(weighing) = &job.weighing {
            let wanted = ordinary
                & if weighing.counts_rivals {
                    all
                } else {
                    !batch.proven
                };
            batch.weigh(plan, layout, source.input, weighing, wanted, beliefs);
            for lane in ones(wanted) {
                is_likely |= u32::from(beliefs[lane].is_sure(weighing)) << lane;
            }
        }
        // These frames end here, and need their true cost only if it is to be listed.
        let is_plain = !job.lists_all || job.may_bound() && source.input.most_sends == 1;
        let ended = if is_plain {
            all & (batch.proven | is_likely)
        } else {
            0
        };
        let (waiting, priced) = (all & !ended, if job.lists_all { ended } else { 0 });
        outcomes.extend(ones(ended & is_likely & !priced).map(|lane| (first + lane, likely)));
        if waiting | priced == 0 {
            return count;
        }
        V::apart(
            #[inline(always)]
            || {
                batch.find_signs();
                if priced != 0 {
                    let (mut word, mut signs) = (Word::default(), Signs::default());
                    for lane in ones(priced) {
                        batch.take(lane, &mut word, &mut signs);
                        let cost = layout.cost(source.input, own.frame(lane), true, &signs, &word);
                        let outcome = if is_likely >> lane & 1 == 1 {
                            likely
                        } else {
                            proven
                        };
                        outcomes.push((first + lane, Outcome { cost, ..outcome }));
                    }
                }
                for lane in ones(waiting & ordinary) {
                    let (frame, scale) = (&mut frames[*taken], batch.scales[lane]);
                    *taken += 1;
                    frame.begin(first + lane, Some(scale), plan.depth);
                    batch.take(lane, &mut frame.word, &mut frame.signs);
                    (frame.turns, frame.step) = (batch.turns.lane(lane), Step::of(scale));
                    frame.price_first(layout, source, job.may_bound());
                    if is_weighed {
                        frame.belief = beliefs[lane];
                    }
                }
            },
        );
        V::apart(
            #[inline(always)]
            || {
                for slot in first_slot..self.fast.taken {
                    self.examine::<V::Row>(slot);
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
    pub(super) fn pass_single<V: Row>(&mut self, number: usize) {
        V::apart(
            #[inline(always)]
            || {
                let slot = self.fast.taken;
                self.find_first_word::<V>(number, slot);
                let (
                    job,
                    Fast {
                        plan,
                        layout,
                        memory,
                        frames,
                        ..
                    },
                ) = (&*self.job, &mut *self.fast);
                let (frame, memory) = (&mut frames[slot], memory.as_mut::<V>());
                let is_open = frame.turns.open_leaves > 0;
                if let Some(weighing) = &job.weighing
                    && (is_open || weighing.counts_rivals)
                {
                    let pass = (frame.step, frame.turns.cost);
                    frame.belief =
                        single::weigh(plan, layout, job.source.input, weighing, pass, memory);
                    if !job.lists_all
                        && frame.first_scale.is_some()
                        && frame.belief.is_sure(weighing)
                    {
                        let likely = self.fast.first_outcome(Ending::Likely);
                        return self.fast.outcomes.push((number, likely));
                    }
                }
                if is_open || job.lists_all {
                    single::find_signs(single::channel(plan, memory).0, &mut frame.signs);
                    frame.price_first(layout, job.source, job.may_bound());
                    self.fast.taken += 1;
                    self.examine::<V>(slot);
                }
            },
        );
    }

    /// Rounds one frame, passes it, and writes its message.
    #[inline(always)]
    fn find_first_word<V: Row>(&mut self, number: usize, slot: usize) {
        let (
            job,
            Fast {
                plan,
                layout,
                memory,
                frames,
                ..
            },
        ) = (&mut *self.job, &mut *self.fast);
        let (input, soft) = (job.source.input, job.source.frame(number));
        let (frame, memory) = (&mut frames[slot], memory.as_mut::<V>());
        frame.begin(number, layout.first_scale::<V>(soft), plan.depth);
        let (channel, scratch) = single::channel(plan, memory);
        if let Some(scale) = frame.first_scale {
            frame.step = Step::of(scale);
            layout.round_row(input, soft, scale, scratch, channel);
        } else {
            frame.step = layout.typical_step(input, soft);
            layout.round_exactly(input, soft, frame.step, lanes_mut(channel));
        }
        // If the hard decisions are a codeword, the pass would return them.
        single::decide(channel, &mut frame.word);
        let is_decided = job.weighing.is_none_or(|it| !it.counts_rivals)
            && plan.readout.is_codeword(&frame.word)
            && single::is_decided(channel);
        frame.turns = match is_decided {
            true => Turns::default(),
            false => single::pass(plan, layout.margin, memory, &mut frame.word),
        };
        let k = plan.readout.message_length;
        plan.readout
            .write::<V>(&frame.word, &mut job.messages[number * k..][..k]);
    }

    /// Holds a first pass against the cost of its word, and ends the frame or leaves it open.
    #[inline(always)]
    fn examine<V: Row>(&mut self, slot: usize) {
        let (source, weighing) = (self.job.source, self.job.weighing);
        let mut frame = &mut self.fast.frames[slot];
        let mut is_sure = weighing.is_some_and(|it| frame.is_sure(&it));
        if !is_sure && frame.is_blurred(source.input) {
            self.pass_finer::<V>(slot);
            frame = &mut self.fast.frames[slot];
            is_sure = weighing.is_some_and(|it| frame.is_sure(&it));
        }
        if let Some(reach) = &mut self.job.reach {
            let unavoidable = source.input.unavoidable(source.frame(frame.number));
            frame.reach =
                (reach(frame.number, frame.cost.sum + unavoidable) - unavoidable).next_up();
        }
        if let Some(weighing) = &weighing
            && frame.is_weighed
            && !is_sure
        {
            frame.weigh_next(weighing, self.fast.plan.cost_share);
        }
        let ending = match is_sure {
            true => Ending::Likely,
            false if frame.has_open_turn() => Ending::OutOfBudget,
            false => Ending::Proven,
        };
        self.go_on::<V>(slot, ending);
    }

    /// Repeats a blurred first pass: in steps that suit the frame's typical value, and then in ones
    /// that suit the cost of its word, for as long as that finds a cheaper one.
    #[cold]
    fn pass_finer<V: Row>(&mut self, slot: usize) {
        let (
            job,
            Fast {
                plan,
                layout,
                memory,
                frames,
                ..
            },
        ) = (&*self.job, &mut *self.fast);
        let (input, soft) = (job.source.input, job.source.frame(frames[slot].number));
        let (frame, memory) = (&mut frames[slot], memory.as_mut::<V>());
        let (mut word, mut signs) = (Word::default(), Signs::default());
        let was_ordinary = frame.first_scale.take().is_some();
        let mut typical = was_ordinary.then(|| layout.typical_step(input, soft));
        while frame.is_blurred(input) {
            let step = typical.unwrap_or(Step(frame.cost.sum / 16384.0));
            let (channel, _) = single::channel(plan, memory);
            layout.round_exactly(input, soft, step, lanes_mut(channel));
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
                if let Some(weighing) = &job.weighing {
                    frame.belief =
                        single::weigh(plan, layout, input, weighing, (step, turns.cost), memory);
                }
            } else if !is_first {
                return;
            }
        }
    }
}
