//! The LLRs and the words of a sweep's paths, at each level of the tree.
//!
//! They never move with their paths. Within a limb, LLRs lie with a path in each lane, and above it in
//! the [`Trunk`].
//!
//! Each node leaves a *record* of the paths that come out of it: a row of their *origins*, the paths
//! that they were on entering it, and a row for each limb of their words. Its parent fetches what it
//! needs by those origins.

use super::super::nodes;
use super::super::plan::{LIMB, Leaf, Plan, with_size};
use super::trunk::{Trunk, family};
use crate::search::lanes::{Table, Vector, lanes};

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
    2 * LIMB + plan.length.max(2 * LIMB) + rows_before(plan.length) + rows(plan.length)
}

/// The first row in the record of the node of this size that holds a source bit.
#[inline(always)]
fn first_row(size: usize, bit: usize) -> usize {
    rows_before(size) + if bit & size != 0 { rows(size) } else { 0 }
}

pub(super) struct Tree<'a, V: Vector> {
    /// The mother length, and the most blocks.
    length: usize,
    room: usize,
    trunk: Trunk<'a, V::Limb>,
    /// The LLRs of the current node of each size up to a limb, block after block.
    llrs: &'a mut [V],
    records: &'a mut [V],
    /// By its size, whether any path changed lanes in each left child that awaits its sibling.
    moved_lefts: usize,
}

impl<'a, V: Vector> Tree<'a, V> {
    /// `memory` has `room` times [`share`].
    #[inline(always)]
    pub fn new(plan: &Plan, room: usize, channel: &'a [V::Limb], memory: &'a mut [V]) -> Self {
        let (llrs, memory) = memory.split_at_mut(room * 2 * LIMB);
        let (trunk, records) = memory.split_at_mut(room * plan.length.max(2 * LIMB));
        let trunk = bytemuck::cast_slice_mut(trunk);
        Self {
            length: plan.length,
            room,
            trunk: Trunk::new(plan.length / LIMB, room * V::LANES, channel, trunk),
            llrs,
            records,
            moved_lefts: 0,
        }
    }

    /// The LLRs of the current node of this size.
    #[inline(always)]
    pub fn llrs(&self, size: usize) -> &[V] {
        &self.llrs[size * self.room..]
    }

    /// The origins and the first limbs in a leaf's record.
    #[inline(always)]
    pub fn record(&mut self, leaf: &Leaf) -> (&mut [V], &mut [V]) {
        self.records[first_row(leaf.size, leaf.start) * self.room..].split_at_mut(self.room)
    }

    /// After the last leaf, the limbs in the record of the root.
    #[inline(always)]
    pub fn into_codewords(self) -> &'a [V] {
        &self.records[(rows_before(self.length) + 1) * self.room..]
    }

    /// Takes this many paths, in this many blocks, down to the next leaf.
    #[inline(always)]
    pub fn descend(&mut self, leaf: &Leaf, paths: usize, blocks: usize) {
        let mut size = 1 << (leaf.start | LIMB).trailing_zeros();
        if size == LIMB {
            self.enter_limb(leaf.start, paths, blocks);
        } else {
            self.right(size, blocks, self.moved_lefts & size != 0);
        }
        while size > leaf.size {
            size /= 2;
            self.left(size, blocks);
        }
    }

    /// Makes the records of the nodes that end with a leaf. `moved` says whether any path changed lanes there.
    #[inline(always)]
    pub fn ascend(&mut self, leaf: &Leaf, blocks: usize, mut moved: bool) {
        let mut size = leaf.size;
        while size < leaf.completes {
            let is_right = leaf.start & size != 0;
            if !is_right {
                self.skip(size, blocks);
            }
            self.join(size, leaf.start, blocks, moved && is_right);
            moved |= self.moved_lefts & size != 0;
            (self.moved_lefts, size) = (self.moved_lefts & !size, 2 * size);
        }
        self.moved_lefts |= if moved { size } else { 0 };
    }

    /// Takes the paths to the limb that starts at a source bit.
    #[inline(always)]
    fn enter_limb(&mut self, start: usize, paths: usize, blocks: usize) {
        V::apart(
            #[inline(always)]
            || {
                let mut size = self.length;
                if start > 0 {
                    size = 1 << start.trailing_zeros();
                    let record = &self.records[rows_before(size) * self.room..];
                    self.trunk.right(size / LIMB, paths, lanes(record));
                }
                while size > LIMB {
                    size /= 2;
                    self.trunk.left(size / LIMB, paths);
                }

                self.trunk
                    .hand_over(paths, &mut self.llrs[LIMB * self.room..][..LIMB * blocks]);
            },
        );
    }

    /// Goes down to a left child of `half` bits, with this many blocks of paths.
    #[inline(always)]
    fn left(&mut self, half: usize, blocks: usize) {
        let (parents, children) = family(self.llrs, self.room, half, blocks);
        // The remainder spares the compiler the larger sizes.
        nodes::lefts(half % LIMB, parents, children);
    }

    /// Goes over to a right child. `moved` says whether any path changed lanes in the left one.
    #[inline(always)]
    fn right(&mut self, half: usize, blocks: usize, moved: bool) {
        let (parents, children) = family(self.llrs, self.room, half, blocks);
        let (origins, words) = self.records[rows_before(half) * self.room..].split_at(self.room);
        let record = origins.iter().zip(words);
        with_size!(half, HALF => {
            let blocks = children.as_chunks_mut::<HALF>().0.iter_mut().zip(record);
            if moved {
                for (child, (origins, &word)) in blocks {
                    right_of_origins(parents, origins, word, child);
                }
            } else {
                for (block, (child, (_, &word))) in blocks.enumerate() {
                    nodes::right::<V, HALF>(&parents[2 * HALF * block..], &[word], child);
                }
            }
        }; 1 2 4; 8);
    }

    /// Makes the record of the node that holds a source bit, from those of its children of `half` bits.
    /// `moved` says whether any path changed lanes in the right one.
    #[inline(always)]
    fn join(&mut self, half: usize, bit: usize, blocks: usize, moved: bool) {
        let room = self.room;
        let (children, parent) = self.records.split_at_mut(first_row(2 * half, bit) * room);
        let (left, right) = children[rows_before(half) * room..].split_at(rows(half) * room);
        let origins = &right[..blocks];
        if half < LIMB {
            for block in 0..blocks {
                let [origin, word] = fetch_pair(left, room, origins, block, moved);
                parent[block] = origin;
                parent[room + block] = nodes::join(word, right[room + block], half);
            }
            return;
        }
        for row in (0..rows(half) / 2).map(|pair| 2 * pair * room) {
            for block in 0..blocks {
                [parent[row + block], parent[row + room + block]] =
                    fetch_pair(&left[row..], room, origins, block, moved);
            }
        }
        let second = half / LIMB * room;
        for row in (1..half / LIMB + 1).map(|row| row * room) {
            for at in row..row + blocks {
                (parent[at], parent[second + at]) = (parent[at].xor(right[at]), right[at]);
            }
        }
    }

    /// Gives a right child that is [void](Plan::void) its words.
    #[inline(always)]
    fn skip(&mut self, size: usize, blocks: usize) {
        for row in 1..rows(size) {
            self.records[(first_row(size, size) + row) * self.room..][..blocks].fill(V::zero());
        }
    }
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
fn right_of_origins<V: Vector, const HALF: usize>(
    vectors: &[V],
    origins: &V,
    word: V,
    child: &mut [V; HALF],
) {
    let (origins, table) = (
        lanes(std::slice::from_ref(origins)),
        Table {
            vectors,
            half: HALF,
        },
    );
    with_size!(HALF, COUNT => V::gather::<COUNT>(origins, table, #[inline(always)] |chunk, [first, second]| {
        for index in 0..COUNT {
            child[COUNT * chunk + index] = second[index].add_or_sub(first[index], word, COUNT * chunk + index);
        }
    }); 1 2; 4);
}
