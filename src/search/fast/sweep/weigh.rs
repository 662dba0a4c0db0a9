//! Weighing the paths that a sweep drops.
//!
//! Adding them up one by one would double the time of a sweep. But most of their weight lies just
//! beyond the limit, and grows with the number of paths that stayed within it. So the limit, that
//! number and the excess of one path stand for all that a leaf drops.

use super::super::confidence::{EXCESS_PER_BIT, exp2};
use super::super::plan::{Leaf, outlook};
use super::Sweep;
use super::paths::Field;
use crate::search::lanes::{Vector, lanes};

/// What a leaf drops weighs as much as this many paths at the limit: so many for each path that stays
/// beside the cheapest, and so many more. Both are fitted to the errors of codes from N = 64 to 512.
const PER_PATH: f32 = 0.15;
const PER_LEAF: f32 = 0.05;

impl<V: Vector> Sweep<'_, V> {
    /// Adds a leaf's excess to the paths that enter it. They carry the sum after their syndrome.
    #[inline(always)]
    pub(super) fn add_excess(&mut self, leaf: &Leaf, llrs: &[V]) {
        V::apart(
            #[inline(always)]
            || {
                for (block, at) in self.paths.blocks().enumerate() {
                    let gauges = self.frames.gauges(&self.paths, at);
                    let excess = gauges.excess(&llrs[block * leaf.size..][..leaf.size], leaf);
                    let sum = &mut self.paths.carried_mut(self.plan.syndrome_limbs)[block];
                    *sum = sum.add(excess);
                }
            },
        );
    }

    /// The odds of what a frame has dropped, against its survivor `best`: of the paths that may lead to
    /// a word below `bound`, and of the rest.
    #[inline(always)]
    pub fn dropped(&self, frame: usize, best: usize, bound: i32, caution: f32) -> [f32; 2] {
        let bits_per_step = self.frames.scopes[frame].gauge.bits_per_step;
        let cost = self
            .frames
            .unshifted(frame, self.paths.value(Field::Cost, best));
        let excess: i32 = lanes(self.paths.carried(self.plan.syndrome_limbs))[best].into();
        let (mut odds, mut staying) = ([0.0; 2], 1);
        // On long codes, the paths at the limit have more excess than the one that stands for them.
        let surplus = self.plan.length.ilog2().saturating_sub(7) as f32;
        for (index, leaf) in self.plan.leaves.iter().enumerate().rev() {
            if !leaf.prunes {
                continue;
            }
            let note = self.frames.note(index, frame);
            let ahead = (excess - note.excess) as f32 / EXCESS_PER_BIT as f32;
            let chance = ahead + (cost - note.leader) as f32 * bits_per_step;
            let weight = exp2(
                outlook(chance - surplus, leaf.prior.any_flats + caution)
                    - (note.limit - note.leader) as f32 * bits_per_step,
            );
            let count = PER_PATH * (staying - 1) as f32 + PER_LEAF;
            // With no frozen bit ahead, a path that trails cannot come out best.
            let inside = if (note.limit < bound) & (leaf.frozen_ahead > 0) {
                count * weight
            } else {
                0.0
            };
            let outside = if inside > 0.0 { 0.0 } else { count * weight };
            odds = [odds[0] + inside, odds[1] + outside];
            staying = note.paths;
        }
        odds
    }
}
