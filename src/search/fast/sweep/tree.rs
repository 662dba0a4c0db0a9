//! The LLRs and the words of a sweep's paths, at each level of the tree.
//!
//! They never move with their paths. Each node leaves a *record* of the paths that come out of it:
//! a row of their *origins*, the paths that they were on entering it, and a row for each limb of
//! their words. Its parent fetches what it needs by those origins.

use super::super::nodes;
use super::super::plan::{LIMB, Plan, with_size};
use crate::search::lanes::{Table, Vector, lanes};
use std::ops::Range;

/// The rows of a record. They are fetched in pairs, so the number is even.
#[inline(always)]
fn rows(size: usize) -> usize {
    (size / LIMB + 2) & !1
}

/// The rows before the records of this size. A left child's comes first, and then a right child's.
#[inline(always)]
fn rows_before(size: usize) -> usize {
    4 * size.trailing_zeros() as usize + size / (LIMB / 2)
}

/// The vectors that a tree needs for each block of paths.
pub(super) fn share(plan: &Plan) -> usize {
    plan.length + rows_before(plan.length) + rows(plan.length)
}

/// A subtree, by its first source bit and their number.
#[derive(Clone, Copy)]
pub(super) struct Node {
    pub start: usize,
    pub size: usize,
}

impl Node {
    #[inline(always)]
    pub fn is_right(self) -> bool {
        self.start & self.size != 0
    }

    #[inline(always)]
    fn first_row(self) -> usize {
        rows_before(self.size) + if self.is_right() { rows(self.size) } else { 0 }
    }
}

pub(super) struct Tree<'a, V> {
    /// The mother length, and the most blocks.
    length: usize,
    room: usize,
    /// The LLRs of the current node of each size, block after block. Those of the root are the channel.
    channel: &'a [V],
    llrs: &'a mut [V],
    records: &'a mut [V],
}

impl<'a, V: Vector> Tree<'a, V> {
    /// `memory` has `room` times [`share`].
    #[inline(always)]
    pub fn new(plan: &Plan, room: usize, channel: &'a [V], memory: &'a mut [V]) -> Self {
        let (llrs, records) = memory.split_at_mut(room * plan.length);
        Self {
            length: plan.length,
            room,
            channel,
            llrs,
            records,
        }
    }

    /// The LLRs of the current node of this size.
    #[inline(always)]
    pub fn llrs(&self, size: usize) -> &[V] {
        if size == self.length {
            self.channel
        } else {
            &self.llrs[size * self.room..]
        }
    }

    /// The origins and the first limbs in a node's record.
    #[inline(always)]
    pub fn record(&mut self, node: Node) -> (&mut [V], &mut [V]) {
        self.records[node.first_row() * self.room..].split_at_mut(self.room)
    }

    /// After the last leaf, the limbs in the record of the root.
    #[inline(always)]
    pub fn into_codewords(self) -> &'a [V] {
        &self.records[(rows_before(self.length) + 1) * self.room..]
    }

    /// The LLRs of the current node of `2 * half` bits, the place for those of its child, and the
    /// record of its left child.
    #[inline(always)]
    fn family(&mut self, half: usize, blocks: usize) -> (&[V], &mut [V], &[V]) {
        let (child, parent) = self.llrs[half * self.room..].split_at_mut(half * self.room);
        (
            if 2 * half == self.length {
                self.channel
            } else {
                parent
            },
            &mut child[..half * blocks],
            &self.records[rows_before(half) * self.room..],
        )
    }

    /// Goes down to a left child of `half` bits, with this many blocks of paths.
    #[inline(always)]
    pub fn left(&mut self, half: usize, blocks: usize) {
        let (mut parents, mut children, _) = self.family(half, blocks);
        with_size!(half, SIZE => V::inlined(#[inline(always)] || {
            let half = if SIZE < LIMB { SIZE } else { half };
            while let Some(child) = children.split_off_mut(..half) {
                nodes::left(parents, child);
                parents = &parents[2 * half..];
            }
        }));
    }

    /// Goes over to a right child. `moved` says whether any path changed lanes in the left one.
    #[inline(always)]
    pub fn right(&mut self, half: usize, blocks: usize, moved: bool) {
        let room = self.room;
        let (parents, children, record) = self.family(half, blocks);
        let (origins, limbs) = record.split_at(room);
        let origins = &origins[..blocks];
        if moved {
            return with_size!(half, SIZE => V::apart(#[inline(always)] || {
                let half = if SIZE < LIMB { SIZE } else { half };
                match SIZE {
                    1 => right_of_origins::<V, 1>(half, parents, origins, (limbs, room), children),
                    2 => right_of_origins::<V, 2>(half, parents, origins, (limbs, room), children),
                    _ => right_of_origins::<V, 4>(half, parents, origins, (limbs, room), children),
                }
            }));
        }
        with_size!(half, SIZE => V::inlined(#[inline(always)] || {
            let half = if SIZE < LIMB { SIZE } else { half };
            for block in 0..blocks {
                let child = &mut children[half * block..][..half];
                nodes::right::<V, SIZE>(&parents[2 * half * block..], &limbs[block..], room, child);
            }
        }));
    }

    /// Makes a node's record from those of its children. `moved` says whether any path changed lanes
    /// in the right one.
    #[inline(always)]
    pub fn join(&mut self, node: Node, blocks: usize, moved: bool) {
        let (half, room) = (node.size / 2, self.room);
        let (children, parent) = self.records.split_at_mut(node.first_row() * room);
        let (left, right) = children[rows_before(half) * room..].split_at(rows(half) * room);
        let (origins, blocks) = (&right[..blocks], 0..blocks);
        if half < LIMB {
            for block in blocks {
                let [origin, word] = fetch_pair(left, room, origins, block, moved);
                parent[block] = origin;
                parent[room + block] = nodes::join(word, right[room + block], half);
            }
            return;
        }
        for row in (0..rows(half) / 2).map(|pair| 2 * pair * room) {
            for block in blocks.clone() {
                [parent[row + block], parent[row + room + block]] =
                    fetch_pair(&left[row..], room, origins, block, moved);
            }
        }
        let second = half / LIMB * room;
        for row in (1..half / LIMB + 1).map(|row| row * room) {
            for at in shifted(&blocks, row) {
                (parent[at], parent[second + at]) = (parent[at].xor(right[at]), right[at]);
            }
        }
    }

    /// Leaves the record of a right child whose word is zero, for [`Self::join`] to take as unmoved.
    #[inline(always)]
    pub fn skip(&mut self, node: Node, blocks: usize) {
        for row in (1..rows(node.size)).map(|row| (node.first_row() + row) * self.room) {
            self.records[shifted(&(0..blocks), row)].fill(V::zero());
        }
    }
}

#[inline(always)]
fn shifted(range: &Range<usize>, by: usize) -> Range<usize> {
    range.start + by..range.end + by
}

/// What a block's origins have in the first two of these rows.
#[inline(always)]
fn fetch_pair<V: Vector>(
    rows: &[V],
    room: usize,
    origins: &[V],
    block: usize,
    moved: bool,
) -> [V; 2] {
    match moved {
        true => V::pick(lanes(&origins[block..][..1]), lanes(rows), room * V::LANES),
        false => [rows[block], rows[room + block]],
    }
}

/// As [`nodes::right`], with the parent's LLRs fetched from each path's origin.
#[inline(always)]
fn right_of_origins<V: Vector, const COUNT: usize>(
    half: usize,
    vectors: &[V],
    origins: &[V],
    (limbs, room): (&[V], usize),
    children: &mut [V],
) {
    for (block, origins) in origins.iter().enumerate() {
        let child =
            &mut children[half * block..][..half].as_chunks_mut::<COUNT>().0[..half / COUNT];
        let mut limb = V::zero();
        V::gather::<COUNT>(
            lanes(std::slice::from_ref(origins)),
            Table { vectors, half },
            #[inline(always)]
            |chunk, [first, second]| {
                limb = match (chunk * COUNT).is_multiple_of(LIMB) {
                    true => limbs[chunk * COUNT / LIMB * room + block],
                    false => limb.shr(COUNT as u32),
                };
                for (index, llr) in child[chunk].iter_mut().enumerate() {
                    *llr = second[index].add_or_sub(first[index], limb, index);
                }
            },
        );
    }
}
