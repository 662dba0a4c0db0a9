//! Weighing the paths that a sweep drops. Each path carries its excess and its frame's gauge.

use super::super::confidence::{EXCESS_PER_BIT, Gauges, Odds, exp2};
use super::super::plan::Leaf;
use super::Sweep;
use super::paths::Field;
use crate::search::lanes::{Int, Vector, lanes, lanes_mut};

/// What a path of a weighed sweep carries after its syndrome.
#[derive(Clone, Copy)]
enum Extra {
    Excess,
    Slope,
    Reach,
}

/// The number of those.
pub(super) const EXTRAS: usize = Extra::Reach as usize + 1;

impl<V: Vector> Sweep<'_, V> {
    /// Only narrow lanes are ever weighed.
    #[inline(always)]
    pub(super) fn is_weighed(&self) -> bool {
        V::Int::BITS == 16 && !self.dropped.is_empty()
    }

    /// An extra of all paths.
    #[inline(always)]
    fn extra(&self, extra: Extra) -> &[V] {
        self.paths
            .carried(self.plan.syndrome_limbs + extra as usize)
    }

    #[inline(always)]
    fn extra_mut(&mut self, extra: Extra) -> &mut [V] {
        self.paths
            .carried_mut(self.plan.syndrome_limbs + extra as usize)
    }

    #[inline(always)]
    fn gauges(&self, block: usize) -> Gauges<V> {
        Gauges {
            slope: self.extra(Extra::Slope)[block],
            reach: self.extra(Extra::Reach)[block],
        }
    }

    /// Gives each frame's empty path its gauge.
    #[inline(always)]
    pub(super) fn start_weighing(&mut self) {
        for (frame, scope) in self.frames.scopes.iter().enumerate() {
            for (extra, value) in [
                (Extra::Excess, 0),
                (Extra::Slope, scope.gauge.slope),
                (Extra::Reach, scope.gauge.reach),
            ] {
                lanes_mut(self.extra_mut(extra))[frame] = Int::new(value.into());
            }
        }
    }

    /// Adds a leaf's excess to the paths that enter it.
    #[inline(always)]
    pub(super) fn add_excess(&mut self, leaf: &Leaf, llrs: &[V]) {
        V::apart(
            #[inline(always)]
            || {
                for block in 0..self.paths.block_count() {
                    let excess = self
                        .gauges(block)
                        .excess(&llrs[block * leaf.size..][..leaf.size], leaf);
                    let sum = &mut self.extra_mut(Extra::Excess)[block];
                    *sum = sum.add(excess);
                }
            },
        );
    }

    /// The probability of a path with this cost, in its frame's unit; and its excess in bits.
    #[inline(always)]
    pub fn weight(&self, path: usize, cost: i32, more: i32) -> (f64, f64) {
        let scope = &self.frames.scopes[self.paths.value(Field::Frame, path) as usize];
        let excess = f64::from(lanes(self.extra(Extra::Excess))[path].into() - more)
            / f64::from(EXCESS_PER_BIT);
        (
            exp2(scope.unit - excess - f64::from(cost) * scope.gauge.bits_per_step),
            excess,
        )
    }

    /// The weights of the paths that a frame has dropped.
    #[inline(always)]
    pub fn dropped(&self, frame: usize) -> Odds {
        let [unseen, beaten] = self.dropped[frame];
        Odds { unseen, beaten }
    }

    /// Weighs the paths and turns that the next branching drops.
    ///
    /// A dropped turn stands for the dearer ones that its path has left in this leaf too, and the
    /// path is offered no more.
    #[inline(always)]
    pub(super) fn weigh_dropped(&mut self, leaf: &Leaf) {
        V::apart(
            #[inline(always)]
            || {
                // Field by field, so that a frame's sums do not depend on where its blocks end.
                for (field, more) in [(Field::Cost, 0), (Field::TurnCost, leaf.more_turns)] {
                    for at in self.paths.blocks() {
                        let (costs, limit) =
                            (self.paths.get(field, at), self.paths.get(Field::Limit, at));
                        let is_kept = costs.less(limit);
                        let is_near = costs.less(limit.add(self.gauges(at / V::LANES).horizon()));
                        let mut dropped = is_near.or(is_kept).xor(is_kept).bits();
                        while dropped != 0 {
                            let path = at + dropped.trailing_zeros() as usize;
                            let (frame, cost) = (
                                self.paths.value(Field::Frame, path) as usize,
                                self.paths.value(field, path),
                            );
                            // With no frozen bit ahead, a path that trails cannot come out best.
                            let is_beaten = (cost >= self.frames.scopes[frame].bound)
                                | (leaf.frozen_ahead == 0);
                            self.dropped[frame][usize::from(is_beaten)] +=
                                self.weight(path, cost, more).0;
                            dropped &= dropped - 1;
                        }
                        if let Field::TurnCost = field {
                            let partner_cost = self.paths.get(Field::PartnerCost, at).and(is_kept);
                            self.paths.set(
                                Field::PartnerCost,
                                at,
                                partner_cost.or(is_kept.and(V::top()).xor(V::top())),
                            );
                        }
                    }
                }
            },
        );
    }
}
