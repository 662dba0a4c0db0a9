//! The way of a job's frames through the stages. Each gets its [`first`] pass, and then sweeps until it
//! has a verdict. The [`second`] tree takes a frame in place of those, or when they grow long.

mod first;
mod second;

use super::belief::Belief;
use super::group::Group;
use super::job::{Job, MAX_JOB, Rules};
use super::schedule::Rounding;
use super::sweep::{MAX_FRAMES, Scope};
use super::trees::Trees;
use super::verdict::{Attempt, First, Frame, Verdict};
use crate::code::word::Word;
use crate::search::input::has_nan;
use crate::search::interrupt::Interrupt;
use crate::search::lanes::{Kernel, MAX_LANES, Memory, Narrow, Precise, Row, Vector};
use crate::search::weighing::{Moments, Weighing};
use crate::search::{Confidence, Ending, Outcome};
use std::ops::Range;

/// With fewer frames than this, taking each alone is quicker than filling all lanes.
const SMALLEST_BATCH: usize = 5;

/// Frames share a sweep as long as their widths add up to no more than this.
pub(super) const SHARED_WIDTH: usize = 2048;

/// A lone sweep of up to this width is quicker in short vectors.
const SMALL_WIDTH: u32 = 64;

/// The room for the frames of a job. No list here outgrows its capacity.
pub(super) struct Slots {
    /// Only the frames that do not end with their first pass take a slot. They do so in turn, so that few
    /// need to be in the cache.
    pub frames: Vec<Frame>,
    taken: usize,
    /// The frames of the latest first pass that took a slot, and the beliefs of all by lane.
    firsts: Vec<First>,
    beliefs: [Belief; MAX_LANES],
    /// The slots of the frames that wait for a sweep, and of those that are getting one.
    open: Vec<usize>,
    sweeping: Vec<usize>,
    scopes: Vec<Scope>,
    attempts: Vec<Attempt>,
    pub outcomes: Vec<(usize, Outcome)>,
}

impl Slots {
    pub fn new() -> Self {
        Self {
            frames: vec![Frame::default(); MAX_JOB],
            taken: 0,
            firsts: Vec::with_capacity(MAX_LANES),
            beliefs: Default::default(),
            open: Vec::with_capacity(MAX_JOB),
            sweeping: Vec::with_capacity(MAX_JOB),
            scopes: Vec::with_capacity(MAX_FRAMES),
            attempts: Vec::with_capacity(MAX_FRAMES),
            outcomes: Vec::with_capacity(MAX_JOB),
        }
    }
}

pub(super) struct Run<'a, 'b> {
    pub rules: Rules<'a>,
    pub job: &'a mut Job<'b>,
    pub memory: &'a mut Memory,
    pub slots: &'a mut Slots,
    pub trees: &'a mut Trees,
    pub interrupt: &'a Interrupt,
}

impl Kernel for &mut Run<'_, '_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Narrow>(self) {
        self.slots.outcomes.clear();
        self.slots.taken = 0;
        let mut first = 0;
        while first < self.job.frames {
            let left = self.job.frames - first;
            first += if left < SMALLEST_BATCH || self.rules.layout.frame_length() < 8 {
                self.pass_single::<V::Row>(first);
                1
            } else if left <= V::Row::LANES {
                self.pass_batch::<V::Row>(first)
            } else {
                self.pass_batch::<V>(first)
            };
        }
        while !self.slots.open.is_empty() {
            self.sweep_open::<V>();
        }
    }
}

impl Run<'_, '_> {
    /// Gives each open frame its next sweep.
    fn sweep_open<V: Narrow>(&mut self) {
        std::mem::swap(&mut self.slots.open, &mut self.slots.sweeping);
        let mut start = 0;
        while start < self.slots.sweeping.len() {
            if self.interrupt.is_raised() {
                self.give_up::<V::Row>(start);
                break;
            }
            let Slots {
                frames,
                sweeping,
                scopes,
                attempts,
                ..
            } = &mut *self.slots;
            let slots = group_of(frames, &sweeping[start..]);
            let schedule = &frames[slots[0]].schedule;
            let (rounding, is_small) = (
                schedule.rounding,
                slots.len() == 1 && schedule.width <= SMALL_WIDTH,
            );
            let places = start..start + slots.len();
            let mut group = Group {
                rules: &self.rules,
                memory: self.memory,
                frames,
                slots,
                scopes,
                attempts,
                tally: self.job.tally.as_deref_mut(),
            };
            match rounding {
                Rounding::Precise => group.sweep::<Precise>(),
                _ if is_small => group.round_and_sweep::<V::Row>(),
                _ => group.round_and_sweep::<V>(),
            }
            start = places.end;
            self.judge::<V::Row>(places);
        }
        self.slots.sweeping.clear();
    }

    /// Judges the sweep of the frames at these places among those that are sweeping.
    fn judge<V: Row>(&mut self, places: Range<usize>) {
        V::apart(
            #[inline(always)]
            || {
                for (index, place) in places.enumerate() {
                    let slot = self.slots.sweeping[place];
                    let frame = &mut self.slots.frames[slot];
                    let verdict = frame.end_sweep(&self.slots.attempts[index], &self.rules);
                    if verdict == Verdict::Open {
                        frame
                            .best
                            .true_cost(self.rules.source.frame(frame.number), &self.rules);
                    }
                    self.go_on::<V>(slot, verdict);
                }
            },
        );
    }

    /// Ends the frames whose sweep is still to come, from place `start` on.
    #[cold]
    fn give_up<V: Row>(&mut self, start: usize) {
        self.rules.budget = 0;
        for place in start..self.slots.sweeping.len() {
            self.go_on::<V>(
                self.slots.sweeping[place],
                Verdict::End(Ending::OutOfBudget),
            );
        }
    }

    /// Queues an open frame for a sweep if the budget allows, and ends any other.
    #[inline(always)]
    fn go_on<V: Row>(&mut self, slot: usize, verdict: Verdict) {
        let verdict = match verdict {
            Verdict::Open => self.queue::<V>(slot),
            end => end,
        };
        if let Verdict::End(ending) = verdict {
            self.end::<V>(slot, ending);
        }
    }

    /// Queues an open frame for its next sweep, unless the budget or the second tree ends it.
    #[inline(always)]
    fn queue<V: Row>(&mut self, slot: usize) -> Verdict {
        let frame = &mut self.slots.frames[slot];
        let mut is_paid = frame.widen(&self.rules);
        let stays = is_paid && frame.reach.is_finite() && self.trees.rejects_by_sweeps(&self.rules);
        if !stays && let Some(stake) = self.trees.stake(&frame.schedule, is_paid, &self.rules) {
            if let end @ Verdict::End(_) = self.try_second_tree::<V>(slot, stake) {
                return end;
            }
            let frame = &mut self.slots.frames[slot];
            is_paid = match frame.schedule.width {
                // A word without contradictions has made the schedule start over.
                0 => frame.widen(&self.rules),
                _ => is_paid && frame.schedule.fit_to_budget(&self.rules),
            };
        }
        if !is_paid {
            return Verdict::End(Ending::OutOfBudget);
        }
        self.slots.open.push(slot);
        Verdict::Open
    }

    /// Ends a frame whose word is proven, once the second tree has weighed its rivals.
    #[inline(always)]
    fn weigh_on_second_tree<V: Row>(&mut self, slot: usize) {
        if let Some(stake) = self
            .trees
            .stake(&self.slots.frames[slot].schedule, false, &self.rules)
        {
            self.try_second_tree::<V>(slot, stake);
        }
        self.end::<V>(slot, Ending::Proven);
    }

    /// Lists a frame's outcome, and corrects its message if need be.
    #[inline(always)]
    fn end<V: Row>(&mut self, slot: usize, ending: Ending) {
        let (frame, rules) = (&mut self.slots.frames[slot], &self.rules);
        let soft = rules.source.frame(frame.number);
        if frame.best.has_changed {
            write_message::<V>(self.job, rules, frame.number, &frame.best.word);
        }
        let outcome = Outcome {
            nodes: frame.schedule.nodes,
            peak_paths: frame.schedule.peak_paths.into(),
            ..Outcome::of_one_path(ending.within(frame.reach, frame.best.cost()), 0)
        };
        // The rest is filled in where it lies, since copying what was just written stalls the processor.
        self.slots.outcomes.push((frame.number, outcome));
        if self.job.lists_all
            && let Some((_, outcome)) = self.slots.outcomes.last_mut()
        {
            outcome.cost = frame.best.true_cost(soft, rules);
            outcome.had_nan = !frame.best.is_finite && has_nan(soft);
            if let Some(weighing) = self.job.weighing.filter(|it| it.counts_rivals) {
                outcome.confidence = match frame.belief {
                    Some(belief) => belief.confidence(outcome.cost.sum),
                    None => unweighed(soft, outcome.cost.sum, &weighing, rules),
                };
            }
            if let Some(tally) = &mut self.job.tally {
                tally.close(frame.number, &frame.best.word);
            }
            if rules.source.input.most_sends > 1 {
                outcome.cost = rules.source.input.cost(soft, &frame.best.word);
            }
        }
    }
}

/// The confidence in a word of this cost that no search has weighed. Soft output still needs the frame's scale.
fn unweighed(soft: &[f32], cost: f64, weighing: &Weighing, rules: &Rules) -> Confidence {
    Confidence::none(weighing.llr_scale.unwrap_or_else(|| {
        let (moments, plan) = (Moments::of(rules.source.input, soft), rules.plan);
        moments.llr_scale(moments.expected_cost(cost, plan.cost_share), &plan.model)
    }))
}

/// The first of these slots, and those after it that can share its sweep.
fn group_of<'a>(frames: &[Frame], slots: &'a [usize]) -> &'a [usize] {
    let kind = |frame: &Frame| {
        (
            frame.schedule.rounding == Rounding::Precise,
            frame.is_weighed(),
        )
    };
    let (leader, mut width) = (kind(&frames[slots[0]]), 0);
    let shares = |&&slot: &&usize| {
        let frame = &frames[slot];
        width += frame.schedule.width as usize;
        width <= SHARED_WIDTH && kind(frame) == leader && frame.schedule.parts.is_none()
    };
    &slots[..slots
        .iter()
        .take(MAX_FRAMES)
        .take_while(shares)
        .count()
        .max(1)]
}

#[inline(always)]
fn write_message<V: Row>(job: &mut Job, rules: &Rules, number: usize, word: &Word) {
    let readout = &rules.plan.readout;
    let message = &mut job.messages[number * readout.message_length..][..readout.message_length];
    V::apart(
        #[inline(always)]
        || readout.write::<V>(word, message),
    );
}
