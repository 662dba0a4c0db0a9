//! The paths of a sweep, and how they change lanes.
//!
//! Costs are shifted so that every frame's bound is [`Int::MAX`]. A path that reaches it
//! saturates there, and the lanes after the last path hold that cost too.

use super::scope::Scope;
use crate::search::lanes::{Int, MAX_LANES, Vector, lanes_mut};

/// The most paths in a sweep: an origin must fit a lane.
pub(in super::super) const MAX_PATHS: usize = (1 << 15) - MAX_LANES;

/// The lanes from one row to the next. A constant spares the hot loops most of their index
/// arithmetic, and this one spreads the rows over the cache.
const STRIDE: usize = MAX_PATHS + 6 * MAX_LANES;

/// A value for each path. Only the part in use is ever touched.
pub(super) type Row<I> = [I; STRIDE];

/// What each path has, beside its syndrome.
#[derive(Clone, Copy)]
pub(super) enum Field {
    Cost,
    /// Its frame's number in the sweep. These never fall from one lane to the next, and the lanes
    /// after the last path have one more than its.
    Frame,
    /// The path that it was on entering the current leaf. These never fall either.
    Origin,
    /// Its word of the current leaf.
    Word,

    /// See [`Choice::partner_cost`](super::super::nodes::Choice::partner_cost).
    PartnerCost,
    /// The cost from which it is dropped at the current leaf.
    Limit,
    /// The cost of the path that branches off from it.
    TurnCost,
    /// The bits of the word that that path inverts.
    Turn,
}

const FIELDS: usize = Field::Turn as usize + 1;

/// The lanes that [`Paths`] needs to carry this many limbs.
pub(super) fn room(carried: usize) -> usize {
    2 * (FIELDS + carried) * STRIDE
}

/// A path's number, in a form that the compiler can see to be within a row.
#[inline(always)]
pub(super) fn place(path: usize) -> usize {
    path % (1 << 15)
}

/// A *block* is the paths of one vector. It goes by the number of its first path.
pub(super) struct Paths<'a, V: Vector> {
    pub count: usize,
    now: &'a mut [Row<V::Int>; FIELDS],
    next: &'a mut [Row<V::Int>; FIELDS],
    /// What paths carry: the limbs of their syndrome, then their excess if they are weighed.
    pub limbs: &'a mut [Row<V::Int>],
    next_limbs: &'a mut [Row<V::Int>],
}

impl<'a, V: Vector> Paths<'a, V> {
    /// The empty path of each frame. `memory` is the [`room`] for the limbs that they carry.
    #[inline(always)]
    pub fn roots(scopes: &[Scope], memory: &'a mut [V]) -> Self {
        let rows = lanes_mut(memory).as_chunks_mut().0;
        let (now, next) = rows.split_at_mut(rows.len() / 2);
        let (now, limbs) = now.split_first_chunk_mut().expect("there is room");
        let (next, next_limbs) = next.split_first_chunk_mut().expect("there is room");
        let mut paths = Self {
            count: scopes.len(),
            now,
            next,
            limbs,
            next_limbs,
        };
        for at in paths.blocks() {
            paths.set(Field::Frame, at, V::numbers().or(V::splat(at as i32)));
            for limb in &mut *paths.limbs {
                V::zero().store(&mut limb[at..]);
            }
        }
        for (cost, scope) in paths.values_mut(Field::Cost).iter_mut().zip(scopes) {
            assert!(
                (1..=V::Int::MAX).contains(&scope.bound),
                "a bound outside the lanes would wrap"
            );
            assert!(scope.width > 0, "a sweep starts with one path");
            *cost = Int::new(V::Int::MAX - scope.bound);
        }
        paths.close();
        paths
    }

    #[inline(always)]
    pub fn block_count(&self) -> usize {
        place(self.count + V::LANES - 1) / V::LANES
    }

    #[inline(always)]
    pub fn blocks(&self) -> impl Iterator<Item = usize> + use<V> {
        (0..self.block_count()).map(|block| place(block * V::LANES))
    }

    /// A field of the paths from `at`.
    #[inline(always)]
    pub fn get(&self, field: Field, at: usize) -> V {
        V::load(self.from(field, at))
    }

    #[inline(always)]
    pub fn set(&mut self, field: Field, at: usize, values: V) {
        values.store(&mut self.now[field as usize][place(at)..]);
    }

    /// A field of one path.
    #[inline(always)]
    pub fn value(&self, field: Field, path: usize) -> i32 {
        self.from(field, path)[0].into()
    }

    /// A field of the paths from `at` on.
    #[inline(always)]
    pub fn from(&self, field: Field, at: usize) -> &[V::Int] {
        &self.now[field as usize][place(at)..]
    }

    #[inline(always)]
    pub fn values(&self, field: Field) -> &Row<V::Int> {
        &self.now[field as usize]
    }

    #[inline(always)]
    pub fn values_mut(&mut self, field: Field) -> &mut Row<V::Int> {
        &mut self.now[field as usize]
    }

    /// Replaces each path by itself and its turn, as far as they are below its limit. They must
    /// fit. The limits and partner costs are kept only if `AGAIN` says that more turns may follow.
    #[inline(always)]
    pub fn branch<const AGAIN: bool>(&mut self) {
        let (blocks, mut count) = (self.blocks(), 0);
        let (now, next) = (&*self.now, &mut *self.next);
        let (limbs, next_limbs) = (&*self.limbs, &mut *self.next_limbs);
        for at in blocks {
            let get = |field: Field| V::load(&now[field as usize][at..]);
            let (turn_cost, limit) = (get(Field::TurnCost), get(Field::Limit));
            let (branching, kept) =
                V::branching(get(Field::Cost).less(limit), turn_cost.less(limit));
            macro_rules! put {
                ($field:ident, $first:ident => $second:expr) => {
                    let ($first, row) = (get(Field::$field), &mut next[Field::$field as usize]);
                    $first.branch($second, &branching, &mut row[place(count)..]);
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
            for (limb, row) in limbs.iter().zip(&mut *next_limbs) {
                let limb = V::load(&limb[at..]);
                limb.branch(limb, &branching, &mut row[place(count)..]);
            }
            count += kept;
        }
        std::mem::swap(&mut self.now, &mut self.next);
        std::mem::swap(&mut self.limbs, &mut self.next_limbs);
        self.count = count;
        self.close();
    }

    /// Fills the lanes after the last path.
    #[inline(always)]
    fn close(&mut self) {
        let (end, last) = (self.count, self.count.wrapping_sub(1));
        self.set(Field::Cost, end, V::top());
        self.set(
            Field::Frame,
            end,
            V::splat(self.value(Field::Frame, last)).add(V::splat(1)),
        );
        self.set(
            Field::Origin,
            end,
            V::splat(self.value(Field::Origin, last)),
        );
    }
}
