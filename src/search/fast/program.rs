//! The first pass as a flat list of steps. Working out the way through the tree anew for each
//! frame would take more instructions than the arithmetic does.

use super::plan::{Kind, Leaf, TOP_LEAF_LEVEL};

/// Actions 0 to 3 solve a leaf of these kinds.
pub(super) const KINDS: [Kind; 4] = [Kind::Rate0, Kind::Repetition, Kind::Parity, Kind::Rate1];
/// Computes the LLRs of a left child.
pub(super) const LEFT: u8 = 4;
/// Computes the LLRs of a right child.
pub(super) const RIGHT: u8 = 5;
/// Adds the word of a right child to that of its sibling.
pub(super) const JOIN: u8 = 6;
/// Passes a leaf's word on to the dynamic frozen bits.
pub(super) const FEED: u8 = 7;

#[derive(Clone, Copy)]
pub(super) struct Step {
    /// Eight times the action, plus the level up to [`TOP_LEAF_LEVEL`].
    pub code: u8,
    /// The level and the first position of the node that is acted on.
    pub level: u8,
    pub start: u16,
    pub leaf: u16,
}

pub(super) fn compile(leaves: &[Leaf], levels: u32) -> Vec<Step> {
    let mut steps = Vec::new();
    for (index, Leaf { node, feed, .. }) in leaves.iter().enumerate() {
        let mut push = |action: u8, level: u32, start: usize| {
            steps.push(Step {
                code: 8 * action + level.min(TOP_LEAF_LEVEL) as u8,
                level: level as u8,
                start: start as u16,
                leaf: index as u16,
            });
        };
        let top = node.start.trailing_zeros().min(levels);
        if node.start > 0 {
            push(RIGHT, top, node.start);
        }
        (node.level..top)
            .rev()
            .for_each(|level| push(LEFT, level, node.start));
        push(node.kind as u8, node.level, node.start);
        if !feed.is_zero() {
            push(FEED, 0, node.start);
        }
        for level in node.level..node.end().trailing_zeros() {
            push(JOIN, level, node.end() - (1 << level));
        }
    }
    steps
}
