//! The first pass: one path straight down the tree, for one frame or for a frame in each lane.
//!
//! It also finds the cheapest turn that it did not take. Every other codeword starts with such
//! a turn and costs at least as much, so most frames are proven right here.

use super::frame::rough_bound;
use super::leaves::{self, NEVER};
use super::plan::Plan;
use super::tree::{self, Straight};
use crate::search::lanes::{LANES, Lanes, prefetch};

/// What a first pass leaves open.
#[derive(Clone, Copy, Default)]
pub(super) struct Doubt<V> {
    /// No other codeword has a lower computed cost.
    pub runner_up: V,
    /// On an ordinary frame, the turns that may lead to a cheaper codeword are all within this
    /// many leaves from the start. 0 proves the pass.
    pub open_leaves: V,
}

/// Leaves a codeword in `word`. `llrs` has a node's LLRs from index `2^level`, and on entry the
/// channel's. Only the levels below the channel are overwritten. `turns` is room for a cost per leaf.
/// `ahead` is the input of the next pass, which is fetched bit by bit during this one.
#[inline(always)]
pub(super) fn first_pass<V: Lanes>(
    plan: &Plan,
    llrs: &mut [V::Stored],
    word: &mut [V::Stored],
    turns: &mut [V::Stored],
    ahead: &[[f32; LANES]],
) -> Doubt<V> {
    let mut cost = V::splat(0);
    for limb in word.iter_mut() {
        *limb = V::splat(0).stored();
    }
    for (leaf, turn) in plan.leaves.iter().zip(&mut *turns) {
        let node = leaf.node;
        ahead
            .get(node.start..node.end())
            .unwrap_or_default()
            .iter()
            .for_each(prefetch);
        let top = (node.start | plan.length()).trailing_zeros();
        if node.start > 0 {
            let (below, parent) = llrs.split_at_mut(2 << top);
            tree::right::<V, _>(
                Straight,
                (top, node.start),
                word,
                parent,
                &mut below[1 << top..],
            );
        }
        for level in (node.level..top).rev() {
            let (below, parent) = llrs.split_at_mut(2 << level);
            tree::left::<V>(level, parent, &mut below[1 << level..]);
        }
        let limb = &mut word[node.start / 32];
        let choice = leaves::solve(node, &llrs[1 << node.level..], V::load(limb));
        *limb = choice.limb.stored();
        *turn = cost.add_float(choice.runner_up).stored();
        cost = cost.add_float(choice.cost);
        leaf.feed.add_limb(choice.limb, word);
        tree::combine::<V>(word, node.end(), node.level, plan.levels);
    }
    let bound = rough_bound(cost, plan.length());
    let (mut runner_up, mut open_leaves) = (V::splat(NEVER), V::splat(0));
    for (index, turn) in turns.iter().enumerate() {
        let turn = V::load(turn);
        runner_up = runner_up.min(turn);
        open_leaves = open_leaves.max(V::splat(index as u32 + 1).and(turn.sub(bound).sign_fill()));
    }
    Doubt {
        runner_up,
        open_leaves,
    }
}
