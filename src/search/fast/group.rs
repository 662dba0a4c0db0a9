//! The frames that share a sweep: rounding them for their radii, and judging what survives.

use super::job::Rules;
use super::plan::LIMB;
use super::schedule::Rounding;
use super::sweep::{self, SET, Scope, Sweep};
use super::tally::Tally;
use super::verdict::{Attempt, Frame};
use crate::code::word::Word;
use crate::search::lanes::{Arithmetic, Int, Memory, Narrow, Vector, lanes_mut};
use crate::search::step::Step;
use crate::search::weighing::Weighing;

/// Steps of more than this many nats are too coarse for the odds of a rival.
const COARSE: f64 = 1.0 / 64.0;

pub(super) struct Group<'a> {
    pub rules: &'a Rules<'a>,
    pub memory: &'a mut Memory,
    /// The job's frames, and the slots of those in the group. They are all weighed, or none is.
    pub frames: &'a mut [Frame],
    pub slots: &'a [usize],
    /// These two get an entry for each frame of the group.
    pub scopes: &'a mut Vec<Scope>,
    pub attempts: &'a mut Vec<Attempt>,
    pub tally: Option<&'a mut Tally>,
}

impl Group<'_> {
    /// Rounds those frames that vectors can round, and goes on to [`Self::sweep`].
    pub fn round_and_sweep<V: Narrow>(&mut self) {
        let Rules {
            plan,
            layout,
            source,
            ..
        } = *self.rules;
        V::Row::apart(
            #[inline(always)]
            || {
                let (memory, limbs) = (self.memory.as_mut::<V::Row>(), plan.length / LIMB);
                let (channel, scratch) = memory.split_at_mut(self.slots.len() * limbs);
                for (index, &slot) in self.slots.iter().enumerate() {
                    let frame = &self.frames[slot];
                    if let Some(scale) = quick_scale(frame, self.rules) {
                        let row = &mut channel[index * limbs..][..limbs];
                        layout.round_row(
                            source.input,
                            source.frame(frame.number),
                            scale,
                            scratch,
                            row,
                        );
                    }
                }
            },
        );
        self.sweep::<V>();
    }

    /// Rounds the other frames, sweeps all, and keeps any better codewords.
    pub fn sweep<V: Vector>(&mut self) {
        V::apart(
            #[inline(always)]
            || {
                let Self { rules, slots, .. } = *self;
                let Rules {
                    plan,
                    layout,
                    source,
                    ..
                } = *rules;
                let room = sweep::channel_room(plan, slots.len(), V::LANES);
                let (channel, memory) = self.memory.as_mut::<V>().split_at_mut(room);
                let (channel, limbs) = (
                    bytemuck::cast_slice_mut::<V, V::Limb>(channel),
                    plan.length / LIMB,
                );
                self.scopes.clear();
                self.attempts.clear();
                for (index, &slot) in slots.iter().enumerate() {
                    let (frame, row) = (&self.frames[slot], &mut channel[index * limbs..][..limbs]);
                    let step = match quick_scale(frame, rules) {
                        Some(scale) => Step::of(scale),
                        None => {
                            let (input, soft) = (source.input, source.frame(frame.number));
                            let step =
                                layout.step_for(input, soft, frame.extent(), steps_in::<V::Int>());
                            layout.round_exactly(input, soft, step, lanes_mut(row));
                            step
                        }
                    };
                    let (attempt, scope) = frame.begin_sweep(
                        step,
                        #[inline(always)]
                        || (layout.mean_magnitude(row) * plan.window) as i32,
                        rules,
                    );
                    self.attempts.push(attempt);
                    self.scopes.push(scope);
                }

                // A frame that is swept in parts is alone in its group.
                let leader = &mut self.frames[slots[0]];
                let weighing = rules.weighing.filter(|_| leader.is_weighed());
                let mut parts = leader.schedule.parts.take();
                let sweep = Sweep::run(
                    plan,
                    self.scopes,
                    parts.as_mut(),
                    weighing.is_some(),
                    channel,
                    memory,
                );
                let mut swept = Swept {
                    sweep: &sweep,
                    rules,
                    frames: self.frames,
                    slots,
                    attempts: self.attempts,
                };
                swept.consider_survivors();
                if let Some(weighing) = &weighing {
                    swept.weigh_dropped(weighing);
                    if weighing.counts_rivals {
                        swept.meet_rivals(self.tally.as_deref_mut());
                    }
                }
                self.frames[slots[0]].schedule.parts = parts;
            },
        );
    }
}

/// The scale at which vectors round a frame for its next sweep, if they do.
#[inline(always)]
fn quick_scale(frame: &Frame, rules: &Rules) -> Option<f32> {
    match frame.schedule.rounding {
        Rounding::Quick(first) => Some(rules.layout.scale_for(
            first,
            frame.extent(),
            steps_in::<i16>(),
        )),
        _ => None,
    }
}

/// The most steps in a radius. A weighed sweep adds one, and the largest integer means "outside".
pub(super) fn steps_in<I: Int>() -> i32 {
    I::MAX - 2
}

/// A group after its sweep.
struct Swept<'a, 'b, V: Vector> {
    sweep: &'a Sweep<'b, V>,
    rules: &'a Rules<'a>,
    frames: &'a mut [Frame],
    slots: &'a [usize],
    attempts: &'a mut [Attempt],
}

impl<V: Vector> Swept<'_, '_, V> {
    /// Keeps each frame's cheapest survivor, and notes what the sweep lost inside the radius that this leaves.
    #[inline(always)]
    fn consider_survivors(&mut self) {
        let mut word = Word::default();
        for (path, index, cost) in self.sweep.survivors() {
            let attempt = &mut self.attempts[index];
            if cost < attempt.best_bound {
                self.sweep.take_word(path, &mut word);
                attempt.consider(
                    &mut self.frames[self.slots[index]],
                    &word,
                    (path, cost),
                    self.rules,
                );
            }
        }
        for (index, attempt) in self.attempts.iter_mut().enumerate() {
            attempt.course = self.sweep.course(index, attempt.bound);
        }
    }

    /// Gives each frame that kept its best word the odds of all that the sweep dropped.
    #[inline(always)]
    fn weigh_dropped(&mut self, weighing: &Weighing) {
        for (set, (slots, attempts)) in self
            .slots
            .chunks(SET)
            .zip(self.attempts.chunks(SET))
            .enumerate()
        {
            let mut bests = [None; SET];
            for (best, attempt) in bests.iter_mut().zip(attempts) {
                *best = attempt
                    .best_path
                    .map(|(path, _)| (path, attempt.best_bound - 1));
            }
            let [inside, outside] = V::apart(
                #[inline(always)]
                || self.sweep.dropped(set, &bests, weighing),
            );
            for (lane, &slot) in slots.iter().enumerate() {
                let Frame { best, belief, .. } = &mut self.frames[slot];
                if let (Some(belief), Some(_)) = (belief, bests[lane]) {
                    belief.weigh(
                        best.cost(),
                        [inside[lane], outside[lane]],
                        weighing,
                        &self.rules.plan.model,
                    );
                }
            }
        }
    }

    /// Adds the odds of every other survivor, as a rival.
    #[inline(always)]
    fn meet_rivals(&mut self, mut tally: Option<&mut Tally>) {
        for (&slot, attempt) in self.slots.iter().zip(&*self.attempts) {
            if let (Some(tally), Some(_)) = (&mut tally, attempt.best_path) {
                tally.clear(self.frames[slot].number);
            }
        }
        let mut word = Word::default();
        for (path, index, cost) in self.sweep.survivors() {
            let (
                Frame {
                    number,
                    best,
                    belief,
                    ..
                },
                attempt,
            ) = (&mut self.frames[self.slots[index]], &self.attempts[index]);
            let (Some(belief), Some((best_path, least))) = (belief, attempt.best_path) else {
                continue;
            };
            if path == best_path {
                continue;
            }
            let mut gap = f64::from(cost - least) * attempt.step.0;
            let needs_true_cost = belief.may_tie || attempt.step.0 * belief.llr_scale > COARSE;
            if needs_true_cost || tally.is_some() {
                self.sweep.take_word(path, &mut word);
            }
            if needs_true_cost {
                gap = best
                    .cost_of(&word, self.rules.source.frame(*number), self.rules)
                    .sum
                    - best.cost();
            }
            let odds = belief.meet(gap);
            if let Some(tally) = &mut tally {
                tally.add(*number, [&best.word, &word], odds, &self.rules.plan.readout);
            }
        }
    }
}
