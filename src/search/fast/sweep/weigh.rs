//! Weighing the paths that a sweep drops.
//!
//! Adding them up one by one would double the time of a sweep. But most of their weight lies just
//! beyond the limit, and grows with the number of paths that stayed within it. So the limit, that
//! number and the excess of one path stand for all that a leaf drops.

use super::super::gauge::EXCESS_PER_BIT;
use super::super::plan::Leaf;
use super::Sweep;
use super::frames::Note;
use super::paths::{Field, place};
use super::scope::MAX_FRAMES;
use crate::search::exponential::rough_exp2;
use crate::search::lanes::{Int, Vector};
use crate::search::weighing::Weighing;

/// The frames that are weighed side by side.
pub(in super::super) const SET: usize = 8;

impl<V: Vector> Sweep<'_, V> {
    /// Adds a leaf's excess to the paths that enter it. They carry the sum after their syndrome.
    #[inline(always)]
    pub(super) fn add_excess<const SIZE: usize>(&mut self, leaf: &Leaf, llrs: &[[V; SIZE]]) {
        for (block, llrs) in llrs.iter().enumerate() {
            let at = place(block * V::LANES);
            let excess = self.frames.gauges(&self.paths, at).excess(llrs, leaf);
            let sums = &mut self.paths.limbs[self.plan.syndrome_limbs][at..];
            V::load(sums).add(excess).store(sums);
        }
    }

    /// The odds of what the frames of a set have dropped: of the paths that may lead to a word below
    /// a bound, and of the rest. `bests` has that bound, and the survivor to weigh them against.
    #[inline(always)]
    pub fn dropped(
        &self,
        set: usize,
        bests: &[Option<(usize, i32)>; SET],
        weighing: &Weighing,
    ) -> [[f32; SET]; 2] {
        let first = set * SET % MAX_FRAMES;
        let [mut costs, mut excesses, mut bounds, mut bits_per_step] = [[0.0; SET]; 4];
        for (lane, (best, scope)) in bests.iter().zip(&self.frames.scopes[first..]).enumerate() {
            if let Some((path, bound)) = *best {
                costs[lane] = self.paths.value(Field::Cost, path) as f32;
                excesses[lane] = self.paths.limbs[self.plan.syndrome_limbs][path].into() as f32;
                bounds[lane] = (V::Int::MAX - (scope.bound - bound)) as f32;
                bits_per_step[lane] = scope.gauge.bits_per_step;
            }
        }
        let ([mut inside, mut outside], mut staying) = ([[0.0; SET]; 2], [1.0; SET]);
        let (model, is_soft) = (&self.plan.model, weighing.soft_share.is_some());
        if is_soft {
            let frames = &self.paths.values(Field::Frame)[..self.paths.count];
            let start =
                |lane: usize| frames.partition_point(|&it| (it.into() as usize) < first + lane);
            let starts: [usize; SET + 1] = std::array::from_fn(start);
            staying = std::array::from_fn(|lane| (starts[lane + 1] - starts[lane] + 1) as f32);
        }
        let flat_offset = model.flat_offset(weighing.counts_rivals);
        let length_offset = model.length_offset(weighing.counts_rivals, self.plan.length);
        for (leaf, notes) in self.plan.leaves.iter().zip(&*self.frames.notes).rev() {
            if !leaf.prunes {
                continue;
            }
            let note = |note: Note, lane: usize| notes[note as usize][first + lane].into() as f32;
            let mut counts = [0.0; SET];
            for lane in 0..SET {
                counts[lane] = model.dropped_paths(staying[lane]);
            }
            if is_soft {
                let paid = 1.0 - f32::from(leaf.cost_ahead) / f32::from(i16::MAX);
                let freedom = paid * paid * self.plan.rate;
                for lane in 0..SET {
                    let bits =
                        (note(Note::Limit, lane) - note(Note::Leader, lane)) * bits_per_step[lane];
                    counts[lane] += model.crowded_paths(staying[lane], bits, freedom);
                }
            }
            for lane in 0..SET {
                let note = |kind: Note| note(kind, lane);
                let (limit, leader) = (note(Note::Limit), note(Note::Leader));
                let ahead = (excesses[lane] - note(Note::Excess)) / EXCESS_PER_BIT as f32;
                let coins = ahead + (costs[lane] - leader) * bits_per_step[lane];
                let prospect =
                    model.prospect(coins - length_offset, leaf.prior.any_flats + flat_offset);
                let odds =
                    counts[lane] * rough_exp2(prospect - (limit - leader) * bits_per_step[lane]);
                // With no frozen bit ahead, a path that trails cannot come out best.
                let is_inside = (limit < bounds[lane]) & (leaf.cost_ahead > 0);
                inside[lane] += if is_inside { odds } else { 0.0 };
                outside[lane] += if is_inside { 0.0 } else { odds };
                staying[lane] = note(Note::Paths);
            }
        }
        [inside, outside]
    }
}
