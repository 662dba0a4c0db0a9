//! The paths of a sweep, and how they change lanes.
//!
//! Costs are shifted so that every frame's bound is [`Int::MAX`]. A path that reaches it
//! saturates there, and the lanes after the last path hold that cost too.

use super::scope::{MAX_FRAMES, Scope};
use crate::search::lanes::{Int, MAX_LANES, Table, Vector, lanes_mut};
use std::ops::{Range, RangeInclusive};

/// The most paths in a sweep: an origin must fit a lane.
pub(in super::super) const MAX_PATHS: usize = (1 << 15) - MAX_LANES;

/// The lanes from one field to the next. A constant spares the hot loops most of their index
/// arithmetic, and this one spreads the fields over the cache.
const STRIDE: usize = MAX_PATHS + 6 * MAX_LANES;

/// For each byte, where its ones are.
static ONES: [[u16; 8]; 256] = {
    let (mut table, mut index) = ([[0; 8]; 256], 0usize);
    while index < 256 * 8 {
        let (byte, bit) = (index / 8, index % 8);
        table[byte][(byte % (1 << bit)).count_ones() as usize] = bit as u16;
        index += 1;
    }
    table
};

/// What each path has, beside its syndrome.
#[derive(Clone, Copy)]
pub(super) enum Field {
    Cost,
    /// Its frame's number in the sweep. These never fall from one path to the next.
    Frame,
    /// The path that it was on entering the current leaf. Nor do these.
    Origin,
    /// Its word of the current leaf.
    Word,

    /// See [`Choice::partner_cost`](super::nodes::Choice::partner_cost).
    PartnerCost,
    /// The cost from which it is dropped at the current leaf.
    Limit,
    /// The cost of the path that branches off from it.
    TurnCost,
    /// The bits of the word that that path inverts.
    Turn,
}

type Fields<I> = [[I; STRIDE]; Field::Turn as usize + 1];

/// The lanes that [`Paths`] needs whatever its width. Only those in use are ever touched.
pub(super) const FIELD_LANES: usize = 2 * size_of::<Fields<u8>>();

/// A *block* is the paths of one vector. It goes by the number of its first path.
pub(super) struct Paths<'a, V: Vector> {
    pub count: usize,
    /// The most blocks.
    pub room: usize,
    now: &'a mut Fields<V::Int>,
    next: &'a mut Fields<V::Int>,
    /// What paths carry: the limbs of their syndrome, then their excess if they are weighed. Each has all its room.
    limbs: &'a mut [V],
    next_limbs: &'a mut [V],
}

impl<'a, V: Vector> Paths<'a, V> {
    /// The empty path of each frame, and the memory that is left. Paths carry this many limbs.
    #[inline(always)]
    pub fn roots(
        carried: usize,
        memory: &'a mut [V],
        room: usize,
        scopes: &[Scope],
    ) -> (Self, &'a mut [V]) {
        let (fields, memory) = memory.split_at_mut(FIELD_LANES / V::LANES);
        let (limbs, memory) = memory.split_at_mut(room * carried);
        let (next_limbs, memory) = memory.split_at_mut(limbs.len());
        let [now, next] = lanes_mut(fields).as_chunks_mut().0.as_chunks_mut().0 else {
            unreachable!("the fields take FIELD_LANES");
        };
        let mut paths = Self {
            count: scopes.len(),
            room,
            now,
            next,
            limbs,
            next_limbs,
        };
        for at in paths.blocks() {
            paths.set(Field::Cost, at, V::top());
            paths.set(Field::Frame, at, V::numbers().or(V::splat(at as i32)));
            for limb in 0..carried {
                paths.syndrome(at)[limb * room] = V::zero();
            }
        }
        for (cost, scope) in paths.values_mut(Field::Cost).iter_mut().zip(scopes) {
            *cost = Int::new(V::Int::MAX - scope.bound);
        }
        (paths, memory)
    }

    #[inline(always)]
    pub fn block_count(&self) -> usize {
        self.count.div_ceil(V::LANES)
    }

    #[inline(always)]
    pub fn blocks(&self) -> impl Iterator<Item = usize> + use<V> {
        (0..self.block_count()).map(|block| block * V::LANES)
    }

    /// A field of the paths from `at`.
    #[inline(always)]
    pub fn get(&self, field: Field, at: usize) -> V {
        V::load(&self.now[field as usize][at % (1 << 15)..])
    }

    #[inline(always)]
    pub fn set(&mut self, field: Field, at: usize, values: V) {
        values.store(&mut self.now[field as usize][at % (1 << 15)..]);
    }

    /// A field of one path.
    #[inline(always)]
    pub fn value(&self, field: Field, path: usize) -> i32 {
        self.now[field as usize][path % (1 << 15)].into()
    }

    #[inline(always)]
    pub fn values_mut(&mut self, field: Field) -> &mut [V::Int; STRIDE] {
        &mut self.now[field as usize]
    }

    /// Makes the lanes after the last path pass for one more frame, which never ends.
    #[inline(always)]
    pub fn end_frames(&mut self) {
        self.set(Field::Frame, self.count, V::splat(-1));
    }

    /// After [`Self::end_frames`], calls `take` with the number of each frame that has paths, those paths, and their least cost.
    #[inline(always)]
    pub fn for_each_frame(&self, mut take: impl FnMut(usize, Range<usize>, i32)) {
        let [costs, frames, ..] = &*self.now;
        // A loop over all frames is mispredicted once, and one for each block would be each time.
        let (mut ends, mut found) = ([0u16; 2 * MAX_FRAMES], 0);
        for at in self.blocks().map(|at| at % (1 << 15)) {
            let same = V::load(&frames[at..]).equal(V::load(&frames[at + 1..]));
            let lasts = same.xor(V::splat(-1)).bits();
            for (group, lasts) in lasts
                .to_le_bytes()
                .into_iter()
                .enumerate()
                .take(V::LANES / 8)
            {
                let places =
                    ONES[usize::from(lasts)].map(|lane| lane + (at + 8 * group + 1) as u16);

                ends[found.min(MAX_FRAMES)..][..8].copy_from_slice(&places);
                found += lasts.count_ones() as usize;
            }
        }
        let mut first = 0;
        for &end in &ends[..found] {
            let (start, end) = (first % (1 << 15), usize::from(end) % (1 << 15));
            let mut least = V::load(&costs[start..]).max(V::top_from(end - start));
            if end - start > V::LANES {
                least = V::load(&costs[end - V::LANES..]);
                for costs in costs[start..end].chunks_exact(V::LANES) {
                    least = least.min(V::load(costs));
                }
            }
            take(frames[start].into() as usize, start..end, least.least());
            first = end;
        }
    }

    /// For each path of a block, its frame's value.
    #[inline(always)]
    pub fn spread(&self, at: usize, values: &[V::Int; MAX_FRAMES]) -> V {
        let route = self.route(at, &self.now[Field::Frame as usize][at % (1 << 15)..]);
        route.origins.pick(&route.span, values)
    }

    /// A block's syndrome, with a limb every [`Self::room`] vectors.
    #[inline(always)]
    pub fn syndrome(&mut self, at: usize) -> &mut [V] {
        &mut self.limbs[at / V::LANES..]
    }

    /// One limb of all paths.
    #[inline(always)]
    pub fn carried(&self, limb: usize) -> &[V] {
        &self.limbs[limb * self.room..]
    }

    #[inline(always)]
    pub fn carried_mut(&mut self, limb: usize) -> &mut [V] {
        &mut self.limbs[limb * self.room..]
    }

    /// Where the paths of a block came from, by the origins that are stored in `origins`.
    #[inline(always)]
    pub fn route(&self, at: usize, origins: &[V::Int]) -> Route<V> {
        let last = (self.count - at).min(V::LANES) - 1;
        Route {
            origins: V::load(origins),
            span: origins[0].into() as usize..=origins[last % V::LANES].into() as usize,
        }
    }

    /// Where the paths of a block were on entering the current leaf.
    #[inline(always)]
    pub fn route_in_leaf(&self, at: usize) -> Route<V> {
        self.route(at, &self.now[Field::Origin as usize][at % (1 << 15)..])
    }

    /// Replaces each path by itself and its turn, as far as they are below its limit. They must
    /// fit. The limits and partner costs are kept only if `AGAIN` says that more turns may follow.
    #[inline(always)]
    pub fn branch<const AGAIN: bool>(&mut self) {
        let (now, next, mut count) = (&*self.now, &mut *self.next, 0);
        for at in (0..self.count).step_by(V::LANES) {
            let get = |field: Field| V::load(&now[field as usize][at % (1 << 15)..]);
            let (turn_cost, limit) = (get(Field::TurnCost), get(Field::Limit));
            let (branching, kept) =
                V::branching(get(Field::Cost).less(limit), turn_cost.less(limit));
            macro_rules! put {
                ($field:ident, $first:ident => $second:expr) => {
                    let $first = get(Field::$field);
                    $first.branch(
                        $second,
                        &branching,
                        &mut next[Field::$field as usize][count % (1 << 15)..],
                    );
                };
            }
            put!(Cost, cost => turn_cost);
            put!(Frame, frame => frame);
            put!(Origin, origin => origin);
            put!(Word, word => word.xor(get(Field::Turn)));
            if AGAIN {
                put!(Limit, limit => limit);
                put!(PartnerCost, cost => cost.negated());
            }
            let mut start = 0;
            while let Some(limb) = self.limbs.get(start + at / V::LANES) {
                limb.branch(
                    *limb,
                    &branching,
                    &mut lanes_mut(self.next_limbs)[start * V::LANES + count..],
                );
                start += self.room;
            }
            count += kept;
        }
        std::mem::swap(&mut self.now, &mut self.next);
        std::mem::swap(&mut self.limbs, &mut self.next_limbs);

        self.count = count;
        self.set(Field::Cost, count, V::top());
    }
}

/// Where the paths of one block came from.
pub(super) struct Route<V> {
    origins: V,
    span: RangeInclusive<usize>,
}

impl<V: Vector> Route<V> {
    /// See [`Vector::gather`].
    #[inline(always)]
    pub fn fetch<const COUNT: usize>(
        &self,
        vectors: &[V],
        half: usize,
        take: impl FnMut(usize, [[V; COUNT]; 2]),
    ) {
        self.origins
            .gather(&self.span, Table { vectors, half }, take);
    }

    /// The two values of each origin.
    #[inline(always)]
    pub fn fetch_pair(&self, pairs: &[[V; 2]]) -> [V; 2] {
        let mut pair = [self.origins; 2];
        self.fetch(
            pairs.as_flattened(),
            1,
            #[inline(always)]
            |_, [[first], [second]]| pair = [first, second],
        );
        pair
    }
}
