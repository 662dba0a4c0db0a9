//! Taking every path through a leaf, with each of the leaf's words that stays below its limit.
//!
//! A path first takes the cheapest word. A repetition has one other. The other words of a parity
//! or rate-1 leaf come in rounds: in each, a path may turn off by inverting the next weakest bit.

use super::super::nodes;
use super::super::plan::{Leaf, with_size};
use super::Sweep;
use super::paths::{Field, Paths};
use crate::search::lanes::Vector;

/// For a block of paths as they entered the leaf: the partner of every bit that they invert, the
/// bits that have had their round, and the magnitude from which they can afford none.
type Source<V> = [V; 3];
/// What a round offers to those paths and their descendants: a magnitude, and the bits to invert.
type Offer<V> = [V; 2];
/// The vectors that a leaf needs for each block of paths.
pub(super) const SHARE: usize = size_of::<(Source<u8>, Offer<u8>)>();

impl<V: Vector> Sweep<'_, V> {
    /// As [`Self::node`].
    #[inline(always)]
    pub(super) fn extend(
        &mut self,
        leaf: &Leaf,
        llrs: &[V],
        records: &mut [V],
        memory: &mut [V],
    ) -> bool {
        V::apart(
            #[inline(always)]
            || {
                let (sources, offers) =
                    memory.split_at_mut(size_of::<Source<u8>>() * self.paths.block_count());
                let sources = sources.as_chunks_mut().0;
                with_size!(leaf.size, SIZE => solve::<V, SIZE>(&mut self.paths, leaf, llrs, sources));
                if self.frames.is_weighed() {
                    self.add_excess(leaf, llrs);
                }
                let moved = if leaf.prunes {
                    self.prune(leaf, llrs, sources, offers.as_chunks_mut().0)
                } else {
                    self.frames.pass_over();
                    false
                };

                let paths = &mut self.paths;
                for (at, record) in paths.blocks().zip(records.as_chunks_mut().0) {
                    let (word, room) = (paths.get(Field::Word, at), paths.room);
                    *record = [paths.get(Field::Origin, at), word];
                    if !leaf.syndrome.is_empty() {
                        nodes::add_to_syndrome(&leaf.syndrome, word, paths.syndrome(at), room);
                    }
                }
                moved
            },
        )
    }

    /// Drops the paths that have reached their limit, adds their turns, and says whether any moved.
    #[inline(always)]
    fn prune(
        &mut self,
        leaf: &Leaf,
        llrs: &[V],
        sources: &mut [Source<V>],
        offers: &mut [Offer<V>],
    ) -> bool {
        V::apart(
            #[inline(always)]
            || self.frames.set_limits(leaf, &mut self.paths),
        );
        let (staying, turning) = survey(&self.paths, sources);
        let moves = turning || staying < self.paths.count;
        if turning {
            self.rounds(leaf, llrs, sources, offers);
        } else if moves {
            self.paths.branch::<false>();
        }
        moves
    }

    #[inline(always)]
    fn rounds(
        &mut self,
        leaf: &Leaf,
        llrs: &[V],
        sources: &mut [Source<V>],
        offers: &mut [Offer<V>],
    ) {
        for left in (0..leaf.free_bits()).rev() {
            self.select();
            let goes_on = left > 0
                && with_size!(leaf.size, SIZE => make_offers::<V, SIZE>(llrs, sources, offers); 2 4 8; 16);
            if !goes_on {
                return self.paths.branch::<false>();
            }
            self.paths.branch::<true>();
            if !take_offers(&mut self.paths, offers) {
                return;
            }
        }
    }
}

/// Gives each path the leaf's cheapest word, and the cost of the next.
#[inline(always)]
fn solve<V: Vector, const SIZE: usize>(
    paths: &mut Paths<V>,
    leaf: &Leaf,
    llrs: &[V],
    sources: &mut [Source<V>],
) {
    let room = paths.room;
    for ((at, llrs), source) in paths.blocks().zip(llrs.as_chunks::<SIZE>().0).zip(sources) {
        let forced = (!leaf.forced.is_empty()).then(|| paths.syndrome(at));
        let choice = nodes::solve::<V, SIZE, true>(
            leaf.kind,
            llrs,
            forced.and_then(
                #[inline(always)]
                |syndrome| nodes::forced(&leaf.forced, syndrome, room),
            ),
        );
        let before = paths.get(Field::Cost, at);
        let (cost, turn_cost) = (before.add(choice.cost), before.add(choice.runner_up));
        paths.set(Field::Cost, at, cost);
        paths.set(Field::Origin, at, V::numbers().or(V::splat(at as i32)));
        paths.set(Field::Word, at, choice.word);

        paths.set(Field::PartnerCost, at, choice.partner_cost);
        paths.set(Field::TurnCost, at, turn_cost);
        paths.set(Field::Turn, at, choice.turn);

        *source = [choice.partner, choice.turn, V::zero()];
    }
}

/// Sets the slacks. Returns the number of paths below their limit, and whether any has a turn there.
#[inline(always)]
fn survey<V: Vector>(paths: &Paths<V>, sources: &mut [Source<V>]) -> (usize, bool) {
    let (mut staying, mut turning) = (0, V::zero());
    for (at, [.., slack]) in paths.blocks().zip(sources) {
        let (cost, limit) = (paths.get(Field::Cost, at), paths.get(Field::Limit, at));
        *slack = limit.sub(cost).sub(paths.get(Field::PartnerCost, at));
        staying += cost.less(limit).count() as usize;
        turning = turning.or(paths.get(Field::TurnCost, at).less(limit));
    }
    (staying, turning.any())
}

/// Finds the next weakest bit of each path that entered the leaf, and says whether any can
/// afford it.
#[inline(always)]
fn make_offers<V: Vector, const SIZE: usize>(
    llrs: &[V],
    sources: &mut [Source<V>],
    offers: &mut [Offer<V>],
) -> bool {
    let mut affordable = V::zero();
    let blocks = llrs.as_chunks::<SIZE>().0.iter().zip(sources);
    for ((llrs, [partner, taken, slack]), offer) in blocks.zip(offers) {
        let (magnitude, bit) = nodes::next_weakest(llrs, *taken);
        *taken = taken.or(bit);
        *offer = [magnitude, bit.or(*partner)];
        affordable = affordable.or(magnitude.less(*slack));
    }
    affordable.any()
}

/// Sets each path's turn from the offer to its origin, and says whether any is below its limit.
#[inline(always)]
fn take_offers<V: Vector>(paths: &mut Paths<V>, offers: &[Offer<V>]) -> bool {
    let mut turning = V::zero();
    for at in paths.blocks() {
        let [magnitude, turn] = paths.route_in_leaf(at).fetch_pair(offers);
        // Only in the lanes after the last path can this be negative.
        let extra = magnitude
            .add(paths.get(Field::PartnerCost, at))
            .max(V::zero());
        let cost = paths.get(Field::Cost, at).add(extra);
        turning = turning.or(cost.less(paths.get(Field::Limit, at)));
        paths.set(Field::TurnCost, at, cost);
        paths.set(Field::Turn, at, turn);
    }
    turning.any()
}
