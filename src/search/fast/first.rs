//! The first pass: one path straight down the tree, for one frame or for a frame in each lane.
//!
//! It also finds the cheapest turn that it did not take. Every other codeword starts with such
//! a turn and costs at least as much, so most frames are proven right here.

use super::nodes::{self, NEVER, Straight};
use super::plan::Plan;
use crate::search::input::Input;
use crate::search::lanes::{Block, LANES, Lanes, Vector};

/// Costs, as computed.
pub(super) struct FirstPass<V> {
    pub cost: V,
    /// No other codeword costs less.
    pub runner_up: V,
}

/// Leaves a codeword in `word`. `llrs` has a node's LLRs from index `2^level`, and on entry the
/// channel's. Only the levels below the channel are overwritten.
#[inline(always)]
pub(super) fn first_pass<V: Lanes>(
    plan: &Plan,
    llrs: &mut [V::Stored],
    word: &mut [V::Stored],
) -> FirstPass<V> {
    let (mut cost, mut runner_up) = (V::splat(0), V::splat(NEVER));
    for limb in word.iter_mut() {
        *limb = V::splat(0).stored();
    }
    for leaf in &plan.leaves {
        let node = leaf.node;
        let top = (node.start | plan.length()).trailing_zeros();
        if node.start > 0 {
            let (below, parent) = llrs.split_at_mut(2 << top);
            nodes::right::<V, _>(
                Straight,
                (top, node.start),
                word,
                parent,
                &mut below[1 << top..],
            );
        }
        for level in (node.level..top).rev() {
            let (below, parent) = llrs.split_at_mut(2 << level);
            nodes::left::<V>(level, parent, &mut below[1 << level..]);
        }
        let limb = &mut word[node.start / 32];
        let choice = nodes::solve(node, &llrs[1 << node.level..], V::load(limb));
        *limb = choice.limb.stored();
        runner_up = runner_up.min(cost.add_float(choice.runner_up));
        cost = cost.add_float(choice.cost);
        leaf.feed.add_limb(choice.limb, word);
        nodes::combine::<V>(word, node.end(), node.level, plan.levels);
    }
    FirstPass { cost, runner_up }
}

/// Puts up to [`LANES`] frames side by side in `channel`, and returns the largest magnitude in
/// each. Spare lanes repeat the last frame. Each position must be sent exactly once, and there
/// must be at least [`LANES`] of them.
#[inline(always)]
pub(super) fn transpose<V: Vector>(input: &Input, soft: &[f32], channel: &mut [Block]) -> V {
    let length = input.sent.len();
    let soft: &[u32] = bytemuck::cast_slice(soft);
    let (pieces, last) = (soft.as_chunks::<LANES>().0, soft.len() - length);
    let mut largest = V::splat(0);
    for (column, positions) in input.sent.as_chunks::<LANES>().0.iter().enumerate() {
        let mut rows = [largest; LANES];
        for (lane, row) in rows.iter_mut().enumerate() {
            *row = V::load_unaligned(&pieces[Ord::min(lane * length, last) / LANES + column]);
        }
        let rows = shuffle(shuffle(shuffle(shuffle(rows))));
        for index in 0..LANES {
            let position = usize::from(positions[index]);
            largest = largest.max(rows[index].abs());
            channel[position] = rows[index].xor(V::splat(input.flips[position])).stored();
        }
    }
    largest
}

/// A perfect shuffle of a square of lanes. Four of them transpose it.
#[inline(always)]
fn shuffle<V: Vector>(rows: [V; LANES]) -> [V; LANES] {
    let mut mixed = rows;
    for index in 0..LANES / 2 {
        (mixed[2 * index], mixed[2 * index + 1]) = rows[index].zip(rows[index + LANES / 2]);
    }
    mixed
}
