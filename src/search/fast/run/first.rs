//! The first pass of a job's frames, and what becomes of each after it.

use super::super::first_pass::Passed;
use super::super::first_pass::batch::Batch;
use super::super::first_pass::single::Single;
use super::super::input::Signs;
use super::super::job::{Job, Rules};
use super::super::verdict::{First, Verdict};
use super::{Run, Slots};
use crate::code::word::Word;
use crate::search::lanes::{Arithmetic, Narrow, Row, ones};
use crate::search::step::Step;
use crate::search::{Ending, Outcome};

/// A repeated pass has this many steps in the cost of the best word.
const STEPS_IN_COST: f64 = 16384.0;

impl Run<'_, '_> {
    /// Runs the first pass on the frames from `first`, and says on how many.
    #[inline(always)]
    pub(super) fn pass_batch<V: Narrow>(&mut self, first: usize) -> usize {
        let (count, k) = (
            V::LANES.min(self.job.frames - first),
            self.rules.plan.readout.message_length,
        );
        let left_out = V::apart(
            #[inline(always)]
            || {
                let messages = &mut self.job.messages[first * k..][..count * k];
                let mut batch = Batch::<V>::new(
                    &self.rules,
                    first..first + count,
                    messages,
                    self.memory.as_mut(),
                );
                triage(&mut batch, first, &self.rules, self.job, self.slots);
                u32::MAX >> (32 - count) & !batch.held()
            },
        );
        if !self.slots.firsts.is_empty() {
            V::apart(
                #[inline(always)]
                || self.examine_all::<V::Row>(),
            );
        }
        for lane in ones(left_out) {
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
                let (soft, readout) = (self.rules.source.frame(number), &self.rules.plan.readout);
                let mut single = Single::<V>::new(&self.rules, soft, self.memory.as_mut());
                let k = readout.message_length;
                readout.write::<V>(single.word(), &mut self.job.messages[number * k..][..k]);
                triage(&mut single, number, &self.rules, self.job, self.slots);
                self.examine_all::<V>();
            },
        );
    }

    /// Holds each first pass that took a slot against the cost of its word, and ends the frame or queues it.
    #[inline(always)]
    fn examine_all<V: Row>(&mut self) {
        let first_slot = self.slots.taken - self.slots.firsts.len();
        for (index, slot) in (first_slot..self.slots.taken).enumerate() {
            let (first, best) = (&self.slots.firsts[index], &self.slots.frames[slot].best);
            if first.is_blurred(best, &self.rules) && !first.is_sure(best, &self.rules) {
                self.pass_finer::<V>(index, slot);
            }
            let (first, frame) = (&self.slots.firsts[index], &mut self.slots.frames[slot]);
            let reach = self.job.reach(first.number, frame.best.cost());
            let verdict = match frame.begin(first, reach, &self.rules) {
                // A frame that the pass has not weighed has its rivals still to be found.
                Verdict::End(_) if self.job.counts_rivals() && frame.belief.is_none() => {
                    self.weigh_on_second_tree::<V>(slot);
                    continue;
                }
                verdict => verdict,
            };
            self.go_on::<V>(slot, verdict);
        }
        self.slots.firsts.clear();
    }

    /// Repeats a blurred first pass: in steps that suit the frame's typical value, and then in ones
    /// that suit the cost of its word, for as long as that finds a cheaper one.
    #[cold]
    fn pass_finer<V: Row>(&mut self, index: usize, slot: usize) {
        let (first, best, rules) = (
            &mut self.slots.firsts[index],
            &mut self.slots.frames[slot].best,
            &self.rules,
        );
        let (input, soft) = (rules.source.input, rules.source.frame(first.number));
        let (mut word, mut signs) = (Word::default(), Signs::default());
        let mut typical = first
            .pass
            .scale
            .take()
            .map(|_| rules.layout.typical_step(input, soft));
        while first.is_blurred(best, rules) {
            let step = typical.unwrap_or(Step(best.cost() / STEPS_IN_COST));
            let mut single = Single::<V>::in_steps(rules, soft, step, self.memory.as_mut());
            V::apart(
                #[inline(always)]
                || single.take(0, &mut word, &mut signs),
            );
            let is_first = typical.take().is_some();
            if best.offer(&word, best.cost_of(&word, soft, rules), soft, rules) {
                (first.pass, best.signs) = (single.pass(0), signs.clone());
                if let (Some(belief), Some(weighing)) = (&mut first.belief, &rules.weighing) {
                    let may_tie = belief.may_tie;
                    single.weigh(rules, weighing, 1, std::slice::from_mut(belief));
                    belief.may_tie = may_tie;
                }
            } else if !is_first {
                return;
            }
        }
    }
}

/// Ends the frames that their first pass has settled, and gives each of the others a slot. The frame in
/// lane 0 has the number `first`.
#[inline(always)]
fn triage<P: Passed>(passed: &mut P, first: usize, rules: &Rules, job: &Job, slots: &mut Slots) {
    let (weighed, likely) = weigh(passed, rules, slots);
    // A cost on the mother code is all that the outcome of these frames can need.
    let is_plain = !job.lists_all || job.may_bound() && rules.source.input.most_sends == 1;
    let ended = if is_plain {
        passed.ordinary() & (passed.proven() | likely)
    } else {
        0
    };
    let outcome = |lane: usize| {
        let ending = if likely >> lane & 1 == 1 {
            Ending::Likely
        } else {
            Ending::Proven
        };
        Outcome::of_one_path(ending, rules.plan.depth)
    };
    if !job.lists_all {
        slots
            .outcomes
            .extend(ones(ended & likely).map(|lane| (first + lane, outcome(lane))));
    }
    let (priced, open) = (
        if job.lists_all { ended } else { 0 },
        passed.held() & !ended,
    );
    if priced | open == 0 {
        return;
    }
    P::Vector::apart(
        #[inline(always)]
        || {
            passed.find_signs();
            for lane in ones(priced) {
                // The next free slot serves as scratch.
                let best = &mut slots.frames[slots.taken].best;
                passed.take(lane, &mut best.word, &mut best.signs);
                best.is_finite = true;
                let cost = best.cost_of(&best.word, rules.source.frame(first + lane), rules);
                slots.outcomes.push((
                    first + lane,
                    Outcome {
                        cost,
                        ..outcome(lane)
                    },
                ));
            }
            for lane in ones(open) {
                let (number, pass, best) = (
                    first + lane,
                    passed.pass(lane),
                    &mut slots.frames[slots.taken].best,
                );
                passed.take(lane, &mut best.word, &mut best.signs);
                best.begin(&pass, job.may_bound(), rules.source.frame(number), rules);
                let belief = (weighed >> lane & 1 == 1)
                    .then(|| slots.beliefs[lane].with_ties(job.may_tie(number)));
                slots.firsts.push(First {
                    number,
                    pass,
                    belief,
                });
                slots.taken += 1;
            }
        },
    );
}

/// Weighs the frames that need it. The masks have their lanes, and the lanes of those that are sure
/// but cannot be proven by their pass.
#[inline(always)]
fn weigh<P: Passed>(passed: &mut P, rules: &Rules, slots: &mut Slots) -> (u32, u32) {
    let Some(weighing) = &rules.weighing else {
        return (0, 0);
    };
    let weighed = passed.held()
        & if weighing.counts_rivals {
            u32::MAX
        } else {
            !passed.proven()
        };
    if weighed != 0 {
        passed.weigh(rules, weighing, weighed, &mut slots.beliefs);
    }
    // A turn that is no cheaper than the word may yet prove to be outside the radius.
    let is_likely = |lane: usize| {
        let turns = passed.pass(lane).turns;
        slots.beliefs[lane].is_sure(weighing) && turns.runner_up < turns.cost
    };
    (
        weighed,
        ones(weighed)
            .map(|lane| u32::from(is_likely(lane)) << lane)
            .sum(),
    )
}
