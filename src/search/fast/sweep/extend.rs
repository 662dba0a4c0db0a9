//! Taking every path through a leaf, with each of the leaf's words that stays below its limit.
//!
//! A path first takes the cheapest word. A repetition has one other. The other words of a parity
//! or rate-1 leaf come in rounds: in each, a path may turn off by inverting the next weakest bit.

use super::super::nodes;
use super::super::plan::{Leaf, with_size};
use super::Sweep;
use super::paths::{Field, Paths, place};
use super::tree::Tree;
use crate::search::lanes::{Vector, lanes};

/// For a block of paths as they entered the leaf: the partner of every bit that they invert, the
/// bits that have had their round, and the magnitude from which they can afford none.
type Source<V> = [V; 3];

/// The vectors that a leaf needs for each block of paths: its source, and what a round *offers* to
/// those paths and their descendants. That is a row of magnitudes, and one of the bits to invert.
pub(super) const SHARE: usize = size_of::<Source<u8>>() + 2;

impl<V: Vector> Sweep<'_, V> {
    /// Takes all paths through a leaf, writes its record, and says whether any has changed lanes.
    #[inline(always)]
    pub(super) fn extend(&mut self, leaf: &Leaf, tree: &mut Tree<V>, scratch: &mut [V]) -> bool {
        let (offers, sources) = scratch.split_at_mut(2 * self.room);
        let sources = &mut sources.as_chunks_mut().0[..self.paths.block_count()];
        let llrs = tree.llrs(leaf.size);
        with_size!(leaf.size, SIZE => V::inlined(#[inline(always)] || self.solve::<SIZE>(leaf, llrs, sources)));
        let moved = if leaf.prunes {
            V::apart(
                #[inline(always)]
                || self.prune(leaf, llrs, sources, offers),
            )
        } else {
            self.frames.pass_over();
            false
        };

        let (paths, (origins, words)) = (&mut self.paths, tree.record(leaf));
        let words = &mut words[..paths.block_count()];
        for ((at, origin), word) in paths.blocks().zip(origins).zip(&mut *words) {
            (*origin, *word) = (paths.get(Field::Origin, at), paths.get(Field::Word, at));
        }
        for term in &leaf.syndrome {
            let (blocks, limb) = (paths.blocks(), &mut paths.limbs[term.limb]);
            for (at, &word) in blocks.zip(&*words) {
                V::load(&limb[at..])
                    .xor(term.of(word))
                    .store(&mut limb[at..]);
            }
        }
        moved
    }

    /// Gives each path the leaf's cheapest word, and the cost of the next.
    #[inline(always)]
    fn solve<const SIZE: usize>(&mut self, leaf: &Leaf, llrs: &[V], sources: &mut [Source<V>]) {
        let llrs = &llrs.as_chunks::<SIZE>().0[..sources.len()];
        if self.frames.is_weighed() {
            self.add_excess(leaf, llrs);
        }
        let paths = &mut self.paths;
        for (block, (llrs, source)) in llrs.iter().zip(sources).enumerate() {
            let at = place(block * V::LANES);
            let forced = nodes::forced(
                &leaf.forced,
                #[inline(always)]
                |limb| V::load(&paths.limbs[limb][at..]),
            );
            let choice = nodes::solve::<V, V, SIZE, true>(leaf.kind, llrs, forced);
            let before = paths.get(Field::Cost, at);
            paths.set(Field::Cost, at, before.add(choice.cost));
            paths.set(Field::Origin, at, V::numbers().or(V::splat(at as i32)));
            paths.set(Field::Word, at, choice.word);
            paths.set(Field::PartnerCost, at, choice.partner_cost);
            paths.set(Field::TurnCost, at, before.add(choice.runner_up));
            paths.set(Field::Turn, at, choice.turn);
            (source[0], source[1]) = (choice.partner, choice.turn);
        }
    }

    /// Drops the paths that have reached their limit, adds their turns, and says whether any moved.
    #[inline(always)]
    fn prune(
        &mut self,
        leaf: &Leaf,
        llrs: &[V],
        sources: &mut [Source<V>],
        offers: &mut [V],
    ) -> bool {
        self.frames.set_limits(leaf, &self.paths);
        let (staying, turning) = self.survey(sources);
        if !turning && staying == self.paths.count {
            return false;
        }
        let rounds = if turning { leaf.free_bits() } else { 0 };
        for left in (0..rounds).rev() {
            self.select();
            let goes_on = left > 0
                && with_size!(leaf.size, SIZE => make_offers::<V, SIZE>(llrs, sources, offers); 2 4 8; 16);
            if !goes_on {
                break;
            }
            self.paths.branch::<true>();
            if !take_offers(&mut self.paths, offers) {
                return true;
            }
        }
        self.paths.branch::<false>();
        true
    }

    /// Gives each path its limit and its slack. Returns the number of paths below their limit, and
    /// whether any has a turn there.
    #[inline(always)]
    fn survey(&mut self, sources: &mut [Source<V>]) -> (usize, bool) {
        let (paths, mut staying, mut turning) = (&mut self.paths, 0, V::zero());
        for (block, [.., slack]) in sources.iter_mut().enumerate() {
            let at = place(block * V::LANES);
            let (cost, limit) = (paths.get(Field::Cost, at), self.frames.limits(paths, at));
            paths.set(Field::Limit, at, limit);
            *slack = limit.sub(cost).sub(paths.get(Field::PartnerCost, at));
            staying += cost.less(limit).count() as usize;
            turning = turning.or(paths.get(Field::TurnCost, at).less(limit));
        }
        (staying, turning.any())
    }
}

/// Finds the next weakest bit of each path that entered the leaf, and says whether any can
/// afford it.
#[inline(always)]
fn make_offers<V: Vector, const SIZE: usize>(
    llrs: &[V],
    sources: &mut [Source<V>],
    offers: &mut [V],
) -> bool {
    let mut affordable = V::zero();
    let (magnitudes, turns) = offers.split_at_mut(offers.len() / 2);
    let blocks = llrs.as_chunks::<SIZE>().0.iter().zip(sources);
    for ((llrs, [partner, taken, slack]), offer) in blocks.zip(magnitudes.iter_mut().zip(turns)) {
        let (magnitude, bit) = nodes::next_weakest(llrs, *taken);
        *taken = taken.or(bit);
        (*offer.0, *offer.1) = (magnitude, bit.or(*partner));
        affordable = affordable.or(magnitude.less(*slack));
    }
    affordable.any()
}

/// Sets each path's turn from the offer to its origin, and says whether any is below its limit.
#[inline(always)]
fn take_offers<V: Vector>(paths: &mut Paths<V>, offers: &[V]) -> bool {
    let mut turning = V::zero();
    for at in paths.blocks() {
        let [magnitude, turn] = V::pick(
            paths.from(Field::Origin, at),
            lanes(offers),
            offers.len() / 2 * V::LANES,
        );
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
