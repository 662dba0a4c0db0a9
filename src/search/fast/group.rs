//! The frames that share a sweep: rounding them for their radii, and judging what survives.

use super::input::{Layout, Step};
use super::plan::{LIMB, Plan};
use super::sweep::{self, SET, Scope, Sweep};
use super::verdict::Frame;
use super::{Source, Weighing};
use crate::code::word::Word;
use crate::search::lanes::{Int, Memory, Narrow, Vector, lanes_mut};

pub(super) struct Group<'a> {
    pub plan: &'a Plan,
    pub layout: &'a Layout,
    pub source: Source<'a>,
    pub memory: &'a mut Memory,
    /// The job's slots, and those of the frames in the group.
    pub frames: &'a mut [Frame],
    pub slots: &'a [usize],
    pub scopes: &'a mut Vec<Scope>,
    /// If the frames are weighed.
    pub weighing: Option<Weighing>,
}

impl Group<'_> {
    /// Rounds those frames that vectors can round, and goes on to [`Self::sweep`].
    pub fn round_and_sweep<V: Narrow>(&mut self) {
        let Self {
            plan,
            layout,
            source,
            ..
        } = *self;
        V::Row::apart(
            #[inline(always)]
            || {
                let (memory, limbs) = (self.memory.as_mut::<V::Row>(), plan.length / LIMB);
                let (channel, scratch) = memory.split_at_mut(self.slots.len() * limbs);
                for (index, &slot) in self.slots.iter().enumerate() {
                    let frame = &mut self.frames[slot];
                    if let Some(first_scale) = frame.quick_scale() {
                        let scale =
                            layout.scale_for(first_scale, frame.extent(), steps_in::<i16>());
                        let (soft, row) = (
                            source.frame(frame.number),
                            &mut channel[index * limbs..][..limbs],
                        );
                        layout.round_row(source.input, soft, scale, scratch, row);
                        frame.step = Step::of(scale);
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
                let Self {
                    plan,
                    layout,
                    source,
                    slots,
                    ..
                } = *self;
                let room = sweep::channel_room(plan, slots.len(), V::LANES);
                let (channel, memory) = self.memory.as_mut::<V>().split_at_mut(room);

                let (channel, limbs) = (
                    bytemuck::cast_slice_mut::<V, V::Limb>(channel),
                    plan.length / LIMB,
                );
                self.scopes.clear();
                for (index, &slot) in slots.iter().enumerate() {
                    let (frame, row) = (
                        &mut self.frames[slot],
                        &mut channel[index * limbs..][..limbs],
                    );
                    if frame.quick_scale().is_none() {
                        let (input, soft) = (source.input, source.frame(frame.number));
                        frame.step =
                            layout.step_for(input, soft, frame.extent(), steps_in::<V::Int>());
                        layout.round_exactly(input, soft, frame.step, lanes_mut(row));
                    }
                    self.scopes.push(frame.begin_sweep(
                        #[inline(always)]
                        || (layout.mean_magnitude(row) * plan.window) as i32,
                        layout.margin,
                        self.weighing.as_ref(),
                    ));
                }

                let mut parts = self.frames[slots[0]].parts.take();
                let sweep = Sweep::run(
                    plan,
                    self.scopes,
                    parts.as_mut(),
                    self.weighing.is_some(),
                    channel,
                    memory,
                );
                let mut word = Word::default();
                for (path, index, cost) in sweep.survivors() {
                    let frame = &mut self.frames[slots[index]];
                    if cost < frame.best_bound {
                        sweep.take_word(path, &mut word);
                        let is_known =
                            (0..plan.readout.limbs).all(|limb| word.0[limb] == frame.word.0[limb]);
                        if is_known || frame.consider(&word, layout, source) {
                            frame.best_path = Some((path, cost));
                        }
                    }
                }
                for (index, &slot) in slots.iter().enumerate() {
                    let frame = &mut self.frames[slot];
                    frame.course = sweep.course(index, frame.bound);
                }
                if let Some(weighing) = &self.weighing {
                    weigh(&sweep, weighing, self.frames, slots);
                }
                self.frames[slots[0]].parts = parts;
            },
        );
    }
}

/// Gives each frame that kept its best word the odds of all else that the sweep dropped or met.
#[inline(always)]
fn weigh<V: Vector>(sweep: &Sweep<V>, weighing: &Weighing, frames: &mut [Frame], slots: &[usize]) {
    for (set, slots) in slots.chunks(SET).enumerate() {
        let mut bests = [None; SET];
        for (best, &slot) in bests.iter_mut().zip(slots) {
            *best = frames[slot]
                .best_path
                .map(|(path, _)| (path, frames[slot].best_bound - 1));
        }
        let [inside, outside] = V::apart(
            #[inline(always)]
            || sweep.dropped(set, &bests, weighing),
        );
        for (lane, &slot) in slots.iter().enumerate() {
            if bests[lane].is_some() {
                frames[slot].weigh([inside[lane], outside[lane]], weighing);
            }
        }
    }
    if weighing.counts_rivals {
        for (path, index, cost) in sweep.survivors() {
            frames[slots[index]].meet(path, cost);
        }
    }
}

/// The most steps in a radius.
pub(super) fn steps_in<I: Int>() -> i32 {
    I::MAX - 2
}
