//! What a sweep knows of its frames, one in each lane: their limits at each leaf, and their nodes.
//!
//! **The invariant on which a proof rests:** a path that the sweep drops at a leaf costs at least that leaf's
//! [`Note::Limit`], and [`Value::Floor`] is the least of those notes. So if the floor has reached the final
//! bound, no path inside the radius was lost. There is one exception, which loses nothing: see
//! [`Frames::is_done`].

use super::super::gauge::Gauges;
use super::super::plan::{Leaf, Plan};
use super::paths::{Field, Paths};
use super::runs::for_each_frame;
use super::scope::{Course, MAX_FRAMES, Scope};
use crate::search::lanes::{Int, Vector, lanes, lanes_mut};

/// What each frame has.
#[derive(Clone, Copy)]
enum Value {
    /// The two parts of its gauge.
    Slope,
    Span,
    Window,
    Widening,
    LastWindow,
    OpenLeaves,
    /// At the current leaf, the cost from which its paths are dropped.
    Limit,
    PeakPaths,
    /// The least of its limits so far.
    Floor,
}

/// What is noted of each frame at each leaf that prunes.
#[derive(Clone, Copy)]
pub(super) enum Note {
    /// The cost from which paths were lost.
    Limit,
    /// The cost of the cheapest path.
    Leader,
    /// The number of paths that entered, and in a weighed sweep the excess of the first.
    Paths,
    Excess,
}

type Values<I> = [[I; MAX_FRAMES]; Value::Floor as usize + 1];
pub(super) type Notes<I> = [[I; MAX_FRAMES]; Note::Excess as usize + 1];

/// The lanes that [`Frames`] needs.
pub(super) fn room(plan: &Plan) -> usize {
    size_of::<Values<u8>>() + size_of::<Notes<u8>>() * plan.leaves.len()
}

pub(super) struct Frames<'a, V: Vector> {
    pub scopes: &'a [Scope],
    /// The least of the widths.
    pub narrowest: usize,
    /// The leaves entered.
    leaves: usize,
    values: &'a mut Values<V::Int>,
    pub notes: &'a mut [Notes<V::Int>],
    is_weighed: bool,
    nodes: [u32; MAX_FRAMES],
}

impl<'a, V: Vector> Frames<'a, V> {
    /// `memory` has [`room`].
    #[inline(always)]
    pub fn new(scopes: &'a [Scope], is_weighed: bool, memory: &'a mut [V]) -> Self {
        let rows = lanes_mut(memory).as_chunks_mut().0;
        let (values, notes) = rows.split_first_chunk_mut().expect("there is room");
        let mut narrowest = u32::MAX;
        for (frame, scope) in scopes.iter().enumerate().take(MAX_FRAMES) {
            for (value, number) in [
                (Value::Slope, scope.gauge.slope.into()),
                (Value::Span, scope.gauge.span.into()),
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
            notes: notes.as_chunks_mut().0,
            is_weighed,
            nodes: [0; MAX_FRAMES],
        };
        for at in frames.blocks() {
            frames.set(Value::Floor, at, V::top());
            frames.set(Value::PeakPaths, at, V::zero());
        }
        frames
    }

    #[inline(always)]
    fn blocks(&self) -> impl Iterator<Item = usize> + use<V> {
        let count = (self.scopes.len() + V::LANES - 1) % (2 * MAX_FRAMES) / V::LANES;
        (0..count).map(|block| block * V::LANES % MAX_FRAMES)
    }

    #[inline(always)]
    fn get(&self, value: Value, at: usize) -> V {
        V::load(&self.values[value as usize][at..])
    }

    #[inline(always)]
    fn set(&mut self, value: Value, at: usize, values: V) {
        values.store(&mut self.values[value as usize][at..]);
    }

    /// For each path of a block, its frame's values from this one on.
    #[inline(always)]
    fn spread<const COUNT: usize>(&self, value: Value, paths: &Paths<V>, at: usize) -> [V; COUNT] {
        let rows = self.values[value as usize..].as_flattened();
        match self.scopes.len() {
            1 => std::array::from_fn(
                #[inline(always)]
                |row| V::splat(rows[row * MAX_FRAMES].into()),
            ),
            _ => V::pick(paths.from(Field::Frame, at), rows, MAX_FRAMES),
        }
    }

    /// Only narrow lanes are ever weighed.
    #[inline(always)]
    pub fn is_weighed(&self) -> bool {
        V::Int::BITS == 16 && self.is_weighed
    }

    /// The gauge of each path of a block.
    #[inline(always)]
    pub fn gauges(&self, paths: &Paths<V>, at: usize) -> Gauges<V> {
        let [slope, span] = self.spread(Value::Slope, paths, at);
        Gauges { slope, span }
    }

    /// After [`Self::set_limits`], the limit of each path of a block.
    #[inline(always)]
    pub fn limits(&self, paths: &Paths<V>, at: usize) -> V {
        self.spread::<1>(Value::Limit, paths, at)[0]
    }

    /// The cost of a frame's cheapest path at the current leaf.
    #[inline(always)]
    pub fn leader(&self, frame: usize) -> i32 {
        self.notes[self.leaves - 1][Note::Leader as usize][frame].into()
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
        *floor = Ord::min(*floor, Int::new(limit));
        self.notes[self.leaves - 1][Note::Limit as usize][frame] = Int::new(limit);
    }

    /// After a sweep, what it did for a frame whose bound is now this.
    #[inline(always)]
    pub fn course(&self, frame: usize, bound: i32) -> Course {
        let frame = frame % MAX_FRAMES;
        let is_lossy = |notes: &Notes<V::Int>| {
            self.unshifted(frame, notes[Note::Limit as usize][frame].into()) < bound
        };
        let floor = self.unshifted(frame, self.values[Value::Floor as usize][frame].into());
        let leaves = if floor < bound { self.leaves } else { 0 };
        let last_lossy = self.notes[..leaves].iter().rposition(is_lossy);
        Course {
            floor,
            nodes: self.nodes[frame],
            peak_paths: self.values[Value::PeakPaths as usize][frame].into() as u32,
            lossy_leaves: last_lossy.map_or(0, |leaf| leaf as u32 + 1),
        }
    }

    /// Moves past a leaf that does not prune.
    #[inline(always)]
    pub fn pass_over(&mut self) {
        self.notes[self.leaves][Note::Limit as usize].fill(Int::new(V::Int::MAX));
        self.leaves += 1;
    }

    /// Counts each frame's paths, which have just taken the cheapest word of the next leaf, and
    /// sets their limit.
    #[inline(always)]
    pub fn set_limits(&mut self, leaf: &Leaf, paths: &Paths<V>) {
        // Where paths carry no excess, anything will do.
        let excesses = paths.limbs.last().unwrap_or(paths.values(Field::Cost));
        let [_, leaders, numbers, first_excesses] = &mut self.notes[self.leaves];
        if self.scopes.len() == 1 {
            let mut least = V::top();
            for at in paths.blocks() {
                least = least.min(paths.get(Field::Cost, at));
            }
            let (leader, number) = (least.least(), paths.count as i32);
            (leaders[0], numbers[0], first_excesses[0]) =
                (Int::new(leader), Int::new(number), excesses[0]);
            self.nodes[0] += number as u32 * leaf.nodes;
            self.set_block_limits(leaf, 0, V::splat(leader), V::splat(number));
        } else {
            numbers.fill(Int::new(0));
            for_each_frame(
                paths,
                #[inline(always)]
                |frame, first, number, leader| {
                    debug_assert!(number <= self.scopes[frame].width as usize);
                    (leaders[frame], numbers[frame]) = (Int::new(leader), Int::new(number as i32));
                    first_excesses[frame] = excesses[first];
                },
            );
            for at in self.blocks() {
                let notes = &self.notes[self.leaves];
                let leaders = V::load(&notes[Note::Leader as usize][at..]);
                let numbers = V::load(&notes[Note::Paths as usize][at..]);
                for (nodes, &number) in self.nodes[at..].iter_mut().zip(lanes(&[numbers])) {
                    *nodes += number.into() as u32 * leaf.nodes;
                }
                self.set_block_limits(leaf, at, leaders, numbers);
            }
        }
        self.leaves += 1;
    }

    /// The largest integer in the lanes of the frames whose sweep can stop here, and 0 in the others.
    ///
    /// A scope has open leaves only if its best word's own path is inside the radius. So if one path is
    /// left and nothing was dropped, it is that one. Past its open leaves it has no turn to a cheaper word.
    #[inline(always)]
    fn is_done(&self, at: usize, numbers: V) -> V {
        let is_alone = numbers.equal(V::splat(1));
        let has_lost_nothing = self.get(Value::Floor, at).equal(V::top());
        let is_past_turns = self
            .get(Value::OpenLeaves, at)
            .less(V::splat(self.leaves as i32 + 1));
        is_alone
            .and(has_lost_nothing)
            .and(is_past_turns)
            .and(V::top())
    }

    /// Sets the limits of the frames from `at`, from the costs of their leaders and their numbers of paths.
    #[inline(always)]
    fn set_block_limits(&mut self, leaf: &Leaf, at: usize, leaders: V, numbers: V) {
        let is_last = leaf.cost_ahead == 0;
        let window = self.get(
            if is_last {
                Value::LastWindow
            } else {
                Value::Window
            },
            at,
        );
        let mut more = self
            .get(Value::Widening, at)
            .mul_high(V::splat(leaf.cost_ahead.into()));
        for _ in 0..4 {
            more = more.add(more);
        }
        let (floor, is_done) = (self.get(Value::Floor, at), self.is_done(at, numbers));
        let is_gone = numbers.equal(V::zero()).and(V::top());
        // A frame without paths, or one that is done, loses nothing here. The largest limit says so.
        let limit = leaders.add(window).add(more).max(is_gone.or(is_done));
        debug_assert!(
            (lanes(&[limit])
                .iter()
                .zip(lanes(&[leaders]))
                .take(self.scopes.len() - at))
            .all(|(&limit, &leader)| leader < limit || limit.into() == V::Int::MAX),
            "no window drops a frame's cheapest path"
        );
        limit.store(&mut self.notes[self.leaves][Note::Limit as usize][at..]);
        // The limit that is applied to a frame that is done is 0, which drops its path.
        self.set(Value::Limit, at, limit.xor(is_done));
        self.set(Value::Floor, at, floor.min(limit));
        self.set(
            Value::PeakPaths,
            at,
            self.get(Value::PeakPaths, at).max(numbers),
        );
    }
}
