//! The frames that share a sweep: rounding them for their radii, and judging what survives.

use super::input::{Layout, Step};
use super::plan::Plan;
use super::sweep::{self, SET, Scope, Sweep};
use super::verdict::Frame;
use super::{SMALLEST_BATCH, Source, Weighing};
use crate::code::word::Word;
use crate::search::lanes::{Int, MAX_LANES, Memory, Narrow, Vector, lanes, lanes_mut};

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
        let memory = self.memory.as_mut::<V>();
        let is_batch = self.slots.len() >= SMALLEST_BATCH && layout.frame_length() >= 8;
        for (block, slots) in self.slots.chunks(V::LANES).enumerate() {
            let channel = &mut memory[block * plan.length..];
            let (mut frames, mut scales) = ([0; MAX_LANES], [0.0; MAX_LANES]);
            for (lane, &slot) in slots.iter().enumerate() {
                let frame = &mut self.frames[slot];
                let Some(first_scale) = frame.quick_scale() else {
                    continue;
                };
                let scale = layout.scale_for(first_scale, frame.extent(), steps_in::<i16>());
                (frames[lane], scales[lane], frame.step) =
                    (frame.number as u8, scale, Step::of(scale));
                if !is_batch {
                    round_alone(plan, layout, source, (frame.number, scale), lane, channel);
                }
            }
            if is_batch {
                layout.round_batch(source.input, source.soft, (&frames, &scales), channel);
            }
        }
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

                for (index, &slot) in slots.iter().enumerate() {
                    let frame = &mut self.frames[slot];
                    if frame.quick_scale().is_none() {
                        let (input, soft) = (source.input, source.frame(frame.number));
                        let lane = &mut lanes_mut(&mut channel[index / V::LANES * plan.length..])
                            [index % V::LANES..];
                        frame.step =
                            layout.step_for(input, soft, frame.extent(), steps_in::<V::Int>());
                        layout.round_exactly(input, soft, frame.step, lane, V::LANES);
                    }
                }
                self.scopes.clear();
                for (slots, channel) in slots.chunks(V::LANES).zip(channel.chunks(plan.length)) {
                    for (&slot, &mean) in
                        slots.iter().zip(lanes(&[layout.mean_magnitudes(channel)]))
                    {
                        self.scopes.push(self.frames[slot].begin_sweep(
                            (Into::<i32>::into(mean) as f32 * plan.window) as i32,
                            layout.margin,
                            self.weighing.as_ref(),
                        ));
                    }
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
        for (lane, &slot) in slots.iter().enumerate().take(SET) {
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

/// Rounds one frame into a lane of `channel`. The memory after the channel is overwritten.
fn round_alone<V: Narrow>(
    plan: &Plan,
    layout: &Layout,
    source: Source,
    (number, scale): (usize, f32),
    lane: usize,
    channel: &mut [V],
) {
    let (channel, scratch) = channel.split_at_mut(plan.length);
    let (row, scratch) =
        bytemuck::cast_slice_mut::<V, V::Row>(scratch).split_at_mut(plan.length / 16);
    V::apart(
        #[inline(always)]
        || {
            layout.round_row(source.input, source.frame(number), scale, scratch, row);
            let eights = lanes(row).as_chunks::<8>().0;
            for (vectors, llrs) in channel.as_chunks_mut::<8>().0.iter_mut().zip(eights) {
                for (vector, &llr) in vectors.iter_mut().zip(llrs) {
                    lanes_mut(std::slice::from_mut(vector))[lane % V::LANES] = llr;
                }
            }
        },
    );
}
