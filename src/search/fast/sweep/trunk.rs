//! The LLRs of the nodes of a limb or more, path after path.
//!
//! There a path's LLRs fill whole vectors. So few paths take little time, and each finds those of
//! its origin by an address.

use super::super::nodes;
use super::super::plan::{LIMB, with_size};
use crate::search::lanes::{Vector, lanes, lanes_mut, transposed};

/// The LLRs of nodes of `2 * half` vectors, and the place for those of `count` children. In `llrs`, the
/// nodes of each size start at `room` times that size.
#[inline(always)]
pub(super) fn family<V>(
    llrs: &mut [V],
    room: usize,
    half: usize,
    count: usize,
) -> (&[V], &mut [V]) {
    let (children, parents) = llrs[half * room..].split_at_mut(half * room);
    (parents, &mut children[..half * count])
}

/// Sizes are counted in limbs, and each vector holds one.
pub(super) struct Trunk<'a, V> {
    /// The size of the root, and the most paths.
    length: usize,
    room: usize,
    /// The LLRs of the root, and those of the current node of each lesser size.
    channel: &'a [V],
    llrs: &'a mut [V],
}

impl<'a, V: Vector> Trunk<'a, V> {
    /// For each of the `room` paths, `memory` has as many vectors as the root, and two at least.
    #[inline(always)]
    pub fn new(length: usize, room: usize, channel: &'a [V], memory: &'a mut [V]) -> Self {
        Self {
            length,
            room,
            channel,
            llrs: memory,
        }
    }

    /// As [`family`], with the channel as the root.
    #[inline(always)]
    fn family(&mut self, half: usize, paths: usize) -> (&[V], &mut [V]) {
        let (parents, children) = family(self.llrs, self.room, half, paths);
        let is_root = 2 * half == self.length;
        (if is_root { self.channel } else { parents }, children)
    }

    /// Takes the paths down to a left child.
    #[inline(always)]
    pub fn left(&mut self, half: usize, paths: usize) {
        let (parents, children) = self.family(half, paths);
        nodes::lefts(half, parents, children);
    }

    /// Takes them over to a right child. `record` is that of the left one, with a row every `room` paths.
    #[inline(always)]
    pub fn right(&mut self, half: usize, paths: usize, record: &[V::Int]) {
        let room = self.room;
        let (parents, children) = self.family(half, paths);
        let (origins, words) = record.split_at(room);
        with_size!(half, COUNT => {
            // Each turn takes a chunk of up to four limbs of every path.
            let chunks = if COUNT < 4 { 1 } else { half / COUNT };
            let (parents, children) = (parents.as_chunks::<COUNT>().0, children.as_chunks_mut::<COUNT>().0);
            for chunk in 0..chunks {
                let limbs: [&[V::Int]; COUNT] = std::array::from_fn(|limb| &words[(COUNT * chunk + limb) * room..][..paths]);
                let seconds = &parents[chunks + chunk..];
                let (firsts, origins) = (&parents[chunk..][..seconds.len()], &origins[..paths]);
                for path in 0..paths {
                    let start = 2 * chunks * usize::from(origins[path].into() as u16);
                    let (first, second) = (&firsts[start], &seconds[start]);
                    for (index, llrs) in children[chunks * path + chunk].iter_mut().enumerate() {
                        let word = V::mask_of(limbs[index][path].into() as u16, LIMB);
                        *llrs = second[index].add(first[index].negated_where(word));
                    }
                }
            }
        }; 1 2; 4);
    }

    /// Copies the LLRs of the current limb to `blocks`, with a path in each lane.
    #[inline(always)]
    pub fn hand_over<W: Vector<Int = V::Int>>(&mut self, paths: usize, blocks: &mut [W]) {
        if self.length == 1 {
            self.llrs[self.room..][..paths].copy_from_slice(&self.channel[..paths]);
        }
        let mut eights = lanes(&self.llrs[self.room..]).as_chunks::<8>().0;
        for block in blocks.as_chunks_mut::<LIMB>().0 {
            let own = eights
                .split_off(..2 * W::LANES)
                .expect("there is room for whole blocks");
            for (half, columns) in block.as_chunks_mut().0.iter_mut().enumerate() {
                let mut rows = [W::zero(); 8];
                for (row, groups) in lanes_mut(&mut rows).chunks_exact_mut(W::LANES).enumerate() {
                    for (group, values) in groups.as_chunks_mut().0.iter_mut().enumerate() {
                        *values = own[2 * (8 * group + row) + half];
                    }
                }
                *columns = transposed(rows);
            }
        }
    }
}
