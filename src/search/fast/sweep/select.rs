//! Keeping a frame within its width: of its paths and their turns, the cheapest stay.

use super::Sweep;
use super::paths::{Field, Paths};
use super::scope::MAX_FRAMES;
use crate::search::lanes::{Int, Vector};
use std::hint::select_unpredictable;
use std::ops::Range;

/// The paths of one frame.
struct Crowd {
    frame: usize,
    paths: Range<usize>,
}

impl<V: Vector> Sweep<'_, V> {
    /// Lowers limits until a branching leaves no frame with more paths than its width.
    #[inline(always)]
    pub(super) fn select(&mut self) {
        // A frame can overflow only if it has more than this many paths now.
        let half = self.frames.narrowest / 2;
        if self.paths.count <= half {
            return;
        }
        V::apart(
            #[inline(always)]
            || {
                let mut at = 0;
                while at + half < self.paths.count {
                    let frames = self.paths.get(Field::Frame, at);
                    let crowded = frames.equal(self.paths.get(Field::Frame, at + half)).bits();
                    let start = at + crowded.trailing_zeros() as usize;
                    if crowded == 0 || start + half >= self.paths.count {
                        at += V::LANES;
                        continue;
                    }
                    let (crowd, count) = Crowd::from(&self.paths, start);
                    if count > self.frames.scopes[crowd.frame].width {
                        self.thin(&crowd);
                    }
                    at = crowd.paths.end;
                }
            },
        );
    }

    #[inline(always)]
    fn thin(&mut self, crowd: &Crowd) {
        let (paths, scope) = (&mut self.paths, self.frames.scopes[crowd.frame]);
        let limit = paths.value(Field::Limit, crowd.paths.start);
        if let Some(parts) = &mut self.parts {
            let first = if parts.takes_second() { scope.width } else { 0 };
            return crowd.keep_only(paths, 0..limit, first..first + scope.width);
        }
        // The paths and turns below `low` fit, and those below `high` do not.
        let (mut low, mut high, mut kept) = (self.frames.leader(crowd.frame), limit, 0);
        while high - low > 1 && kept < scope.least_width {
            let middle = low + (high - low) / 2;
            let mut count = 0;
            for at in crowd.blocks::<V>() {
                count += below(paths, at, crowd.lanes(paths, at), V::splat(middle));
            }
            let fits = count <= scope.width;
            (low, high) = (
                select_unpredictable(fits, middle, low),
                select_unpredictable(fits, high, middle),
            );
            kept = select_unpredictable(fits, count, kept);
        }
        self.frames.lower_limit(crowd.frame, low);
        if kept < scope.least_width {
            // Of those that tie, the first stay.
            crowd.keep_only(paths, low..high, 0..scope.width - kept);
            low = high;
        }
        for at in crowd.blocks::<V>() {
            let lowered = V::splat(low).or(crowd.outside(paths, at));
            paths.set(Field::Limit, at, paths.get(Field::Limit, at).min(lowered));
        }
    }
}

/// The number of paths and turns, in some of the lanes from `at`, that cost less than `limit`. The
/// other lanes may hold anything.
#[inline(always)]
fn below<V: Vector>(paths: &Paths<V>, at: usize, lanes: V, limit: V) -> u32 {
    paths.get(Field::Cost, at).less(limit).and(lanes).count()
        + paths
            .get(Field::TurnCost, at)
            .less(limit)
            .and(lanes)
            .count()
}

impl Crowd {
    /// The frame whose first path is `start`, and the number of its paths and turns that are below
    /// their limit.
    #[inline(always)]
    fn from<V: Vector>(paths: &Paths<V>, start: usize) -> (Self, u32) {
        let (frame, mut end, mut count) = (paths.value(Field::Frame, start), start, 0);
        loop {
            let lanes = paths.get(Field::Frame, end).equal(V::splat(frame));
            count += below(paths, end, lanes, paths.get(Field::Limit, end));
            end += lanes.count() as usize;
            if (lanes.count() as usize) < V::LANES {
                let frame = frame as usize % MAX_FRAMES;
                return (
                    Self {
                        frame,
                        paths: start..end,
                    },
                    count,
                );
            }
        }
    }

    #[inline(always)]
    fn blocks<V: Vector>(&self) -> impl Iterator<Item = usize> {
        let (mut at, end) = (self.paths.start, self.paths.end);
        std::iter::from_fn(move || {
            let this = at;
            at += V::LANES;
            (this < end).then_some(this)
        })
    }

    /// The mask of the frame's lanes from `at`.
    #[inline(always)]
    fn lanes<V: Vector>(&self, paths: &Paths<V>, at: usize) -> V {
        paths
            .get(Field::Frame, at)
            .equal(V::splat(self.frame as i32))
    }

    /// The highest cost in the lanes of other frames, and 0 in the frame's.
    #[inline(always)]
    fn outside<V: Vector>(&self, paths: &Paths<V>, at: usize) -> V {
        self.lanes(paths, at).and(V::top()).xor(V::top())
    }

    /// Numbers the paths and turns whose cost is among `costs`, and raises those not among `kept`
    /// to the first cost after.
    fn keep_only<V: Vector>(&self, paths: &mut Paths<V>, costs: Range<i32>, kept: Range<u32>) {
        let mut number = 0;
        for path in self.paths.clone() {
            for field in [Field::Cost, Field::TurnCost] {
                let cost = &mut paths.values_mut(field)[path];
                let is_among = costs.contains(&(*cost).into());
                *cost = select_unpredictable(
                    is_among & !kept.contains(&number),
                    Int::new(costs.end),
                    *cost,
                );
                number += u32::from(is_among);
            }
        }
    }
}
