//! What a sweep knows of its frames, one in each lane: their limits at each leaf, and their nodes.

use super::super::confidence::Gauges;
use super::super::plan::{Leaf, Plan};
use super::paths::{Field, Paths};
use super::scope::{Course, MAX_FRAMES, Scope};
use crate::search::lanes::{Int, Vector, lanes, lanes_mut};

/// What each frame has.
#[derive(Clone, Copy)]
enum Value {
    /// Its gauge.
    Slope,
    Reach,
    Window,
    Widening,
    LastWindow,
    OpenLeaves,
    /// At the current leaf: the cost of its cheapest path, its number of paths, and their limit.
    Leader,
    Paths,
    Limit,
    PeakPaths,
    /// The least of its limits so far.
    Floor,
}

/// What is noted of each frame at each leaf. All but the limit are for weighing.
#[derive(Clone, Copy, Default)]
pub(super) struct Note<T> {
    /// The cost from which paths were dropped.
    pub limit: T,
    /// The cost of the cheapest path.
    pub leader: T,
    /// The number of paths that entered, and the excess of the first.
    pub paths: T,
    pub excess: T,
}

impl Value {
    #[inline(always)]
    fn window(leaf: &Leaf) -> Self {
        if leaf.frozen_ahead == 0 {
            Self::LastWindow
        } else {
            Self::Window
        }
    }
}

/// The lanes that [`Frames`] needs.
pub(super) fn room(plan: &Plan) -> usize {
    (Value::Floor as usize + 1 + 4 * plan.leaves.len()) * MAX_FRAMES
}

pub(super) struct Frames<'a, V: Vector> {
    pub scopes: &'a [Scope],
    /// The least of the widths.
    pub narrowest: usize,
    /// The leaves entered.
    pub leaves: usize,
    values: &'a mut [[V::Int; MAX_FRAMES]; Value::Floor as usize + 1],
    /// For each leaf.
    notes: Note<&'a mut [[V::Int; MAX_FRAMES]]>,
    /// In a weighed sweep, the limb in which paths carry their excess.
    excess_limb: Option<usize>,
    nodes: [u32; MAX_FRAMES],
}

impl<'a, V: Vector> Frames<'a, V> {
    /// `memory` has [`room`].
    #[inline(always)]
    pub fn new(scopes: &'a [Scope], excess_limb: Option<usize>, memory: &'a mut [V]) -> Self {
        let rows = lanes_mut(memory).as_chunks_mut().0;
        let (values, rows) = rows.split_first_chunk_mut().expect("there is room");
        let (limit, rows) = rows.split_at_mut(rows.len() / 4);
        let (leader, rows) = rows.split_at_mut(limit.len());
        let (paths, excess) = rows.split_at_mut(limit.len());
        let mut narrowest = u32::MAX;
        for (frame, scope) in scopes.iter().enumerate().take(MAX_FRAMES) {
            for (value, number) in [
                (Value::Slope, scope.gauge.slope.into()),
                (Value::Reach, scope.gauge.reach.into()),
                (Value::Window, scope.window),
                (Value::Widening, scope.widening),
                (Value::LastWindow, scope.last_window),
                (Value::OpenLeaves, scope.open_leaves),
            ] {
                values[value as usize][frame] = Int::new(number.min(V::Int::MAX));
            }
            narrowest = narrowest.min(scope.width);
        }
        let mut frames = Self {
            scopes,
            narrowest: narrowest as usize,
            leaves: 0,
            values,
            notes: Note {
                limit,
                leader,
                paths,
                excess,
            },
            excess_limb,
            nodes: [0; MAX_FRAMES],
        };
        for at in frames.blocks() {
            frames.set(Value::Floor, at, V::top());
            frames.set(Value::PeakPaths, at, V::zero());
            frames.set(Value::Paths, at, V::zero());
        }
        frames
    }

    #[inline(always)]
    fn blocks(&self) -> impl Iterator<Item = usize> + use<V> {
        (0..self.scopes.len().div_ceil(V::LANES)).map(|block| block * V::LANES % MAX_FRAMES)
    }

    #[inline(always)]
    fn get(&self, value: Value, at: usize) -> V {
        V::load(&self.values[value as usize][at..])
    }

    #[inline(always)]
    fn set(&mut self, value: Value, at: usize, values: V) {
        values.store(&mut self.values[value as usize][at..]);
    }

    /// Only narrow lanes are ever weighed.
    #[inline(always)]
    pub fn is_weighed(&self) -> bool {
        V::Int::BITS == 16 && self.excess_limb.is_some()
    }

    /// The gauge of each path of a block.
    #[inline(always)]
    pub fn gauges(&self, paths: &Paths<V>, at: usize) -> Gauges<V> {
        if let [scope] = self.scopes {
            return Gauges::splat(scope.gauge);
        }
        Gauges {
            slope: paths.spread(at, &self.values[Value::Slope as usize]),
            reach: paths.spread(at, &self.values[Value::Reach as usize]),
        }
    }

    #[inline(always)]
    pub fn note(&self, leaf: usize, frame: usize) -> Note<i32> {
        Note {
            limit: self.unshifted(frame, self.notes.limit[leaf][frame].into()),
            leader: self.unshifted(frame, self.notes.leader[leaf][frame].into()),
            paths: self.notes.paths[leaf][frame].into(),
            excess: self.notes.excess[leaf][frame].into(),
        }
    }

    /// The fewest paths that a window applies to. It marks a loss whether it drops anything or not, so
    /// a lone path goes without where that could cost a proof.
    #[inline(always)]
    fn fewest(&self, leaf: &Leaf) -> usize {
        if leaf.frozen_ahead == 0 || self.is_weighed() {
            1
        } else {
            2
        }
    }

    /// The excess of each path, or nothing.
    #[inline(always)]
    fn excesses<'p>(&self, paths: &'p Paths<V>) -> &'p [V::Int] {
        self.excess_limb
            .map_or(&[], |limb| lanes(paths.carried(limb)))
    }

    /// The cost of a frame's cheapest path at the current leaf.
    #[inline(always)]
    pub fn leader(&self, frame: usize) -> i32 {
        self.values[Value::Leader as usize][frame].into()
    }

    /// A frame's cost, from the shifted one of a path.
    #[inline(always)]
    pub fn unshifted(&self, frame: usize, cost: i32) -> i32 {
        self.scopes[frame].bound - (V::Int::MAX - cost)
    }

    /// Notes that a frame drops paths from this cost at the current leaf.
    #[inline(always)]
    pub fn lower_limit(&mut self, frame: usize, limit: i32) {
        let floor = &mut self.values[Value::Floor as usize][frame];
        (self.notes.limit[self.leaves - 1][frame], *floor) =
            (Int::new(limit), Ord::min(*floor, Int::new(limit)));
    }

    /// After a sweep, what it did for a frame whose bound is now this.
    #[inline(always)]
    pub fn course(&self, frame: usize, bound: i32) -> Course {
        let is_lossy =
            |limits: &[V::Int; MAX_FRAMES]| self.unshifted(frame, limits[frame].into()) < bound;
        let floor = self.unshifted(frame, self.values[Value::Floor as usize][frame].into());
        let leaves = if floor < bound { self.leaves } else { 0 };
        Course {
            floor,
            nodes: self.nodes[frame],
            peak_paths: self.values[Value::PeakPaths as usize][frame].into() as u32,
            lossy_leaves: self.notes.limit[..leaves]
                .iter()
                .rposition(is_lossy)
                .map_or(0, |leaf| leaf as u32 + 1),
        }
    }

    /// Moves past a leaf that does not prune.
    #[inline(always)]
    pub fn pass_over(&mut self) {
        for at in self.blocks() {
            V::top().store(&mut self.notes.limit[self.leaves][at..]);
        }
        self.leaves += 1;
    }

    /// Counts each frame's paths, which have just taken the cheapest word of the next leaf, and
    /// sets their limit.
    #[inline(always)]
    pub fn set_limits(&mut self, leaf: &Leaf, paths: &mut Paths<V>) {
        if self.scopes.len() == 1 {
            return self.set_lone_limit(leaf, paths);
        }
        paths.end_frames();
        let (excesses, fewest) = (self.excesses(paths), self.fewest(leaf));
        let (scopes, values, nodes) = (self.scopes, &mut *self.values, &mut self.nodes);
        let noted = &mut self.notes.excess[self.leaves];
        let counted = leaf.nodes;
        paths.for_each_frame(
            #[inline(always)]
            |frame, paths, leader| {
                let (frame, number) = (frame % MAX_FRAMES, paths.end - paths.start);
                debug_assert!(number <= scopes[frame].width as usize);
                values[Value::Leader as usize][frame] = Int::new(leader);
                values[Value::Paths as usize][frame] = Int::new(number as i32);
                nodes[frame] += number as u32 * counted;
                if let Some(&excess) = excesses.get(paths.start) {
                    noted[frame] = excess;
                }
            },
        );
        for at in self.blocks() {
            let (number, window) = (
                self.get(Value::Paths, at),
                self.get(Value::window(leaf), at),
            );
            let mut more = self
                .get(Value::Widening, at)
                .mul_high(V::splat(leaf.frozen_ahead.into()));
            for _ in 0..3 {
                more = more.add(more);
            }
            // If nothing was dropped, a lone path is that of the best codeword.
            let is_done = (number.equal(V::splat(1)))
                .and(self.get(Value::Floor, at).equal(V::top()))
                .and(
                    self.get(Value::OpenLeaves, at)
                        .less(V::splat(self.leaves as i32 + 1)),
                );

            let is_few = number.less(V::splat(fewest as i32)).and(V::top());
            let limit = self
                .get(Value::Leader, at)
                .add(window)
                .add(more)
                .max(is_few.or(is_done.and(V::top())));
            if self.is_weighed() {
                number.store(&mut self.notes.paths[self.leaves][at..]);
                self.get(Value::Leader, at)
                    .store(&mut self.notes.leader[self.leaves][at..]);
            }
            limit.store(&mut self.notes.limit[self.leaves][at..]);
            self.set(Value::Limit, at, limit.xor(is_done.and(V::top())));
            self.set(Value::Floor, at, self.get(Value::Floor, at).min(limit));
            self.set(
                Value::PeakPaths,
                at,
                self.get(Value::PeakPaths, at).max(number),
            );
            self.set(Value::Paths, at, V::zero());
        }
        self.leaves += 1;
        for at in paths.blocks() {
            let limits = paths.spread(at, &self.values[Value::Limit as usize]);
            paths.set(Field::Limit, at, limits);
        }
    }

    /// The same for one frame, which need not be spread over lanes.
    #[inline(always)]
    fn set_lone_limit(&mut self, leaf: &Leaf, paths: &mut Paths<V>) {
        let (mut least, scope) = (V::top(), &self.scopes[0]);
        for at in paths.blocks() {
            least = least.min(paths.get(Field::Cost, at));
        }
        if let Some(&excess) = self.excesses(paths).first() {
            self.notes.excess[self.leaves][0] = excess;
            self.notes.leader[self.leaves][0] = Int::new(least.least());
            self.notes.paths[self.leaves][0] = Int::new(paths.count as i32);
        }
        let [window, widening] = [Value::window(leaf), Value::Widening]
            .map(|value| i64::from(self.values[value as usize][0].into()));
        let [.., leader, _, _, peak, floor] = self.values.each_mut().map(|values| &mut values[0]);
        (*leader, *peak) = (
            Int::new(least.least()),
            Ord::max(*peak, Int::new(paths.count as i32)),
        );
        self.nodes[0] += paths.count as u32 * leaf.nodes;
        let is_done = paths.count == 1
            && (*floor).into() == V::Int::MAX
            && self.leaves as i32 >= scope.open_leaves;

        let limit = i64::from((*leader).into())
            + window
            + ((widening * i64::from(leaf.frozen_ahead)) >> 16) * 8;
        let bound = i64::from(V::Int::MAX);
        let limit = if is_done || paths.count < self.fewest(leaf) {
            bound
        } else {
            limit.min(bound)
        } as i32;
        self.leaves += 1;
        self.lower_limit(0, limit);
        for at in paths.blocks() {
            paths.set(Field::Limit, at, V::splat(if is_done { 0 } else { limit }));
        }
    }
}
