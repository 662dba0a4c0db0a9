//! A sweep: all the paths inside their frames' radii go down the tree together, one in each lane.
//!
//! The paths of all frames lie side by side, frame after frame, so the lanes are full however
//! few paths each frame has. At each leaf they are extended ([`extend`]), the dearest of a frame
//! that has too many are dropped ([`select`]), and the rest close ranks ([`paths`]). LLRs and
//! words never move with them: each node hands back the *origin* of every path that leaves it,
//! and its parent fetches what it needs from there.
//!
//! A frame's paths never depend on those of another.

mod extend;
mod frames;
mod parts;
mod paths;
mod scope;
mod select;
mod weigh;

pub(crate) use parts::Parts;
pub(super) use paths::MAX_PATHS;
pub(super) use scope::{Course, MAX_FRAMES, Scope};

use super::nodes;
use super::plan::{LIMB, Plan, with_size};
use crate::code::word::Word;
use crate::search::lanes::{Vector, lanes};
use frames::Frames;
use paths::{FIELD_LANES, Field, Paths};

/// The vectors that the channel LLRs of a sweep take, for vectors of this many lanes.
pub(super) fn channel_room(plan: &Plan, frames: usize, lanes: usize) -> usize {
    frames.div_ceil(lanes) * plan.length
}

/// The blocks of lanes to set aside for this many paths. It is odd, which spreads the records
/// over the cache.
fn blocks_for(paths: usize, lanes: usize) -> usize {
    (paths.div_ceil(lanes) + 2) | 1
}

/// The vectors that a sweep needs for each block of paths.
fn share(plan: &Plan) -> usize {
    let records = 2 * plan.length.ilog2() as usize + 16 + 3 * plan.length / LIMB;
    plan.length + records + 2 * (plan.syndrome_limbs + 1) + extend::SHARE
}

/// The vectors that a sweep of this many paths needs, beside its channel.
pub(super) fn room(plan: &Plan, paths: usize, lanes: usize) -> usize {
    blocks_for(paths, lanes) * share(plan) + (FIELD_LANES + frames::room(plan)) / lanes
}

/// The most paths for which [`room`] is within `vectors`.
pub(super) fn most_paths(plan: &Plan, vectors: usize, lanes: usize) -> usize {
    ((vectors - room(plan, 0, lanes)) / share(plan)).saturating_sub(3) * lanes
}

pub(super) struct Sweep<'a, V: Vector> {
    plan: &'a Plan,
    frames: Frames<'a, V>,
    parts: Option<&'a mut Parts>,
    paths: Paths<'a, V>,
    /// After the sweep, the records of the paths that have passed the last leaf.
    survivors: &'a [V],
}

/// The vectors in a block's *record* of a node: the origins, then the limbs of the node's words.
/// Vectors are fetched in pairs, so the number is even.
#[inline(always)]
fn record_length(size: usize) -> usize {
    (1 + size.div_ceil(LIMB)).next_multiple_of(2)
}

impl<'a, V: Vector> Sweep<'a, V> {
    /// Sweeps the frames whose LLRs are in `channel`, one in each lane. With `parts`, there is one
    /// frame, and no path is dropped for its cost.
    #[inline(always)]
    pub fn run(
        plan: &'a Plan,
        scopes: &'a [Scope],
        parts: Option<&'a mut Parts>,
        is_weighed: bool,
        channel: &[V],
        memory: &'a mut [V],
    ) -> Self {
        let room = blocks_for(
            scopes.iter().map(|scope| scope.width as usize).sum(),
            V::LANES,
        );
        let (frames, memory) = memory.split_at_mut(frames::room(plan) / V::LANES);
        let carried = plan.syndrome_limbs + usize::from(is_weighed);
        let (paths, memory) = Paths::roots(carried, memory, room, scopes);
        let (records, memory) = memory.split_at_mut(room * record_length(plan.length));
        let mut sweep = Self {
            plan,
            frames: Frames::new(scopes, is_weighed.then_some(plan.syndrome_limbs), frames),
            parts,
            paths,
            survivors: &[],
        };
        sweep.node(plan.length, channel, records, memory);
        sweep.survivors = records;
        sweep
    }

    /// For each path that has passed the last leaf, its number, its frame and its cost.
    #[inline(always)]
    pub fn survivors(&self) -> impl Iterator<Item = (usize, usize, i32)> {
        (0..self.paths.count).map(|path| {
            let frame = self.paths.value(Field::Frame, path) as usize;
            (
                path,
                frame,
                self.frames
                    .unshifted(frame, self.paths.value(Field::Cost, path)),
            )
        })
    }

    /// Copies out a survivor's codeword.
    #[inline(always)]
    pub fn take_word(&self, path: usize, word: &mut Word) {
        let record = &self.survivors[path / V::LANES * record_length(self.plan.length)..];
        nodes::take_word(&record[1..=self.plan.length / LIMB], path, word);
    }

    /// What the sweep did for a frame whose bound is now this.
    #[inline(always)]
    pub fn course(&self, frame: usize, bound: i32) -> Course {
        self.frames.course(frame, bound)
    }

    /// Takes all paths through the node of `size` bits that starts at the next leaf. Writes the
    /// records of those that leave it, and says whether any has changed lanes.
    fn node(&mut self, size: usize, llrs: &[V], records: &mut [V], memory: &mut [V]) -> bool {
        let leaf = &self.plan.leaves[self.frames.leaves];
        if leaf.size == size {
            return self.extend(leaf, llrs, records, memory);
        }
        let half = size / 2;
        let (left, memory) = memory.split_at_mut(self.paths.room * record_length(half));
        let (right, memory) = memory.split_at_mut(left.len());

        let (child, rest) = memory.split_at_mut(self.paths.block_count() * half);
        self.left(half, llrs, child);
        let left_moved = self.node(half, child, left, rest);
        if self.paths.count == 0 {
            return true;
        }
        let (child, rest) = memory.split_at_mut(self.paths.block_count() * half);
        self.right(half, llrs, (left, left_moved), child);
        let right_moved = self.node(half, child, right, rest);
        self.join(half, left, (right, right_moved), records);
        left_moved | right_moved
    }

    /// The LLRs of a node's left child.
    #[inline(always)]
    fn left(&self, half: usize, llrs: &[V], children: &mut [V]) {
        with_size!(half, SIZE => V::apart(#[inline(always)] || {
            let half = if SIZE < LIMB { SIZE } else { half };
            let (mut llrs, mut children) = (llrs, children);
            while let Some(child) = children.split_off_mut(..half) {
                nodes::left(llrs, child);
                llrs = &llrs[2 * half..];
            }
        }));
    }

    /// The LLRs of its right child, for the paths that have left the left one.
    #[inline(always)]
    fn right(&self, half: usize, llrs: &[V], (left, moved): (&[V], bool), children: &mut [V]) {
        let paths = &self.paths;
        if !moved {
            return with_size!(half, SIZE => V::apart(#[inline(always)] || {
                let (half, stride) = if SIZE < LIMB { (SIZE, 2) } else { (half, record_length(half)) };
                for block in 0..paths.block_count() {
                    nodes::right::<V, SIZE>(&llrs[2 * half * block..], &left[stride * block + 1..], &mut children[half * block..][..half]);
                }
            }));
        }
        match half {
            1 => V::apart(
                #[inline(always)]
                || right_of_origins::<V, 1>(paths, 1, llrs, left, children),
            ),
            2 => V::apart(
                #[inline(always)]
                || right_of_origins::<V, 2>(paths, 2, llrs, left, children),
            ),
            4 => V::apart(
                #[inline(always)]
                || right_of_origins::<V, 4>(paths, 4, llrs, left, children),
            ),
            8 => V::apart(
                #[inline(always)]
                || right_of_origins::<V, 4>(paths, 8, llrs, left, children),
            ),
            _ => V::apart(
                #[inline(always)]
                || right_of_origins::<V, 4>(paths, half, llrs, left, children),
            ),
        }
    }

    /// Makes a node's records from its children's.
    #[inline(always)]
    fn join(&self, half: usize, left: &[V], (right, moved): (&[V], bool), records: &mut [V]) {
        V::apart(
            #[inline(always)]
            || {
                let (paths, stride) = (&self.paths, record_length(half));
                if half < LIMB {
                    let (left, right) = (left.as_chunks().0, right.as_chunks::<2>().0);
                    for ((at, right), record) in
                        paths.blocks().zip(right).zip(records.as_chunks_mut().0)
                    {
                        let [origins, word] = if moved {
                            paths.route(at, lanes(right)).fetch_pair(left)
                        } else {
                            left[at / V::LANES]
                        };
                        *record = [origins, nodes::join(word, right[1], half)];
                    }
                    return;
                }
                for (block, at) in paths.blocks().enumerate() {
                    let right = &right[stride * block..][..stride];
                    let record = &mut records[record_length(2 * half) * block..];
                    if moved {
                        paths.route(at, lanes(right)).fetch(
                            left,
                            stride / 2,
                            #[inline(always)]
                            |index, [[first], [second]]| {
                                (record[index], record[stride / 2 + index]) = (first, second);
                            },
                        );
                    } else {
                        record[..stride].copy_from_slice(&left[stride * block..][..stride]);
                    }
                    let (first, second) = record[1..].split_at_mut(half / LIMB);
                    for ((first, second), &right) in first.iter_mut().zip(second).zip(&right[1..]) {
                        (*first, *second) = (first.xor(right), right);
                    }
                }
            },
        );
    }
}

/// As [`nodes::right`], with the parent's LLRs fetched from each path's origin.
#[inline(always)]
fn right_of_origins<V: Vector, const COUNT: usize>(
    paths: &Paths<V>,
    half: usize,
    llrs: &[V],
    mut records: &[V],
    children: &mut [V],
) {
    let mut children = children.as_chunks_mut::<COUNT>().0.iter_mut();
    for at in paths.blocks() {
        let record = records
            .split_off(..record_length(half))
            .expect("each block has a record");
        let (mut limbs, mut limb) = (record[1..].iter(), V::zero());
        paths.route(at, lanes(record)).fetch::<COUNT>(
            llrs,
            half,
            #[inline(always)]
            |chunk, [first, second]| {
                limb = match (chunk * COUNT).is_multiple_of(LIMB) {
                    true => *limbs.next().unwrap_or(&limb),
                    false => limb.shr(COUNT as u32),
                };
                for (index, llr) in children
                    .next()
                    .expect("each block has a child")
                    .iter_mut()
                    .enumerate()
                {
                    *llr = second[index].add_or_sub(first[index], limb, index);
                }
            },
        );
    }
}
