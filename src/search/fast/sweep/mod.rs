//! A sweep: all the paths inside their frames' radii go down the tree together, one in each lane.
//!
//! The paths of all frames lie side by side, frame after frame, so the lanes are full however
//! few paths each frame has. At each leaf they are extended ([`extend`]), the dearest of a frame
//! that has too many are dropped ([`select`]), and the rest close ranks ([`paths`]). Their LLRs and
//! words stay where they are, in the [`tree`].
//!
//! A frame's paths never depend on those of another.

mod extend;
mod frames;
mod parts;
mod paths;
mod runs;
mod scope;
mod select;
mod tree;
mod trunk;
mod weigh;

pub(crate) use parts::Parts;
pub(super) use paths::MAX_PATHS;
pub(super) use scope::{Course, MAX_FRAMES, Scope};
pub(super) use weigh::SET;

use super::plan::{LIMB, Plan};
use crate::code::word::Word;
use crate::search::lanes::{MAX_LANES, Vector, lanes};
use frames::Frames;
use paths::{Field, Paths};
use tree::Tree;

/// The vectors that the channel LLRs of a sweep take, for vectors of this many lanes.
pub(super) fn channel_room(plan: &Plan, frames: usize, lanes: usize) -> usize {
    (frames * plan.length).div_ceil(lanes)
}

/// The blocks of lanes to set aside for this many paths. It is odd, which spreads the rows
/// over the cache.
fn blocks_for(paths: usize, lanes: usize) -> usize {
    (paths + 2 * MAX_LANES).div_ceil(lanes) | 1
}

/// The vectors that a sweep needs for each block of paths.
fn share(plan: &Plan) -> usize {
    tree::share(plan) + extend::SHARE
}

/// The vectors that a sweep of this many paths needs, beside its channel.
pub(super) fn room(plan: &Plan, paths: usize, lanes: usize) -> usize {
    let fixed = paths::room(plan.syndrome_limbs + 1) + frames::room(plan);
    // With one block more, the same memory also holds the odd number that half as many lanes need.
    (blocks_for(paths, lanes) + 1) * share(plan) + fixed / lanes
}

/// The most paths for which [`room`] is within `vectors`.
pub(super) fn most_paths(plan: &Plan, vectors: usize, lanes: usize) -> usize {
    ((vectors - room(plan, 0, lanes)) / share(plan) - 1) * lanes
}

pub(super) struct Sweep<'a, V: Vector> {
    plan: &'a Plan,
    frames: Frames<'a, V>,
    parts: Option<&'a mut Parts>,
    paths: Paths<'a, V>,
    /// The most blocks of paths.
    room: usize,
    /// After the sweep, a row for each limb of the survivors' codewords.
    codewords: &'a [V],
}

impl<'a, V: Vector> Sweep<'a, V> {
    /// Sweeps the frames whose LLRs are in `channel`, one after the other. With `parts`, there is one
    /// frame, and no path is dropped for its cost.
    #[inline(always)]
    pub fn run(
        plan: &'a Plan,
        scopes: &'a [Scope],
        parts: Option<&'a mut Parts>,
        is_weighed: bool,
        channel: &'a [V::Limb],
        memory: &'a mut [V],
    ) -> Self {
        let room = blocks_for(
            scopes.iter().map(|scope| scope.width as usize).sum(),
            V::LANES,
        );
        let carried = plan.syndrome_limbs + usize::from(is_weighed);
        let (frames, memory) = memory.split_at_mut(frames::room(plan) / V::LANES);
        let (paths, memory) = memory.split_at_mut(paths::room(carried) / V::LANES);
        let (scratch, memory) = memory.split_at_mut(room * extend::SHARE);
        let mut sweep = Self {
            plan,
            frames: Frames::new(scopes, is_weighed, frames),
            parts,
            paths: Paths::roots(scopes, paths),
            room,
            codewords: &[],
        };
        let mut tree = Tree::new(plan, room, channel, memory);
        V::apart(
            #[inline(always)]
            || sweep.walk(&mut tree, scratch),
        );
        sweep.codewords = tree.into_codewords();
        sweep
    }

    /// Takes all paths from leaf to leaf.
    #[inline(always)]
    fn walk(&mut self, tree: &mut Tree<V>, scratch: &mut [V]) {
        for leaf in &self.plan.leaves {
            tree.descend(leaf, self.paths.count, self.paths.block_count());
            let moved = self.extend(leaf, tree, scratch);
            if self.paths.count == 0 {
                return;
            }
            tree.ascend(leaf, self.paths.block_count(), moved);
        }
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
        let (limbs, stride) = (&lanes(self.codewords)[path..], self.room * V::LANES);
        let limb =
            |index: usize| u64::from(limbs[index * stride].into() as u16) << (index % 4 * LIMB);
        match self.plan.length / LIMB {
            1 => word.0[0] = limb(0),
            2 => word.0[0] = limb(0) | limb(1),
            count => {
                for (whole, first) in word.0.iter_mut().zip((0..count / 4).map(|index| 4 * index)) {
                    *whole = limb(first) | limb(first + 1) | limb(first + 2) | limb(first + 3);
                }
            }
        }
    }

    /// What the sweep did for a frame whose bound is now this.
    #[inline(always)]
    pub fn course(&self, frame: usize, bound: i32) -> Course {
        self.frames.course(frame, bound)
    }
}
