//! The paths of a sweep, sixteen to a block, and how they branch.

use super::leaves::NEVER;
use super::plan::{Node, Plan};
use super::select::Admission;
use crate::search::lanes::{Block, Blocks, LANE_NUMBERS, LANES, Mask, Vector};

/// Memory for the widest sweep.
pub(super) struct Workspace {
    memory: Blocks,
    /// The blocks of paths that it has room for.
    blocks: usize,
}

/// The most memory that a workspace takes.
const WORKSPACE_BYTES: usize = 24 << 20;

impl Workspace {
    /// Room for `max_width` paths, or as many as the memory limit allows.
    pub fn new(plan: &Plan, max_width: usize) -> Self {
        let blocks =
            (WORKSPACE_BYTES / size_of::<Block>() / Self::share(plan)).min(max_width / LANES);
        Self {
            memory: Blocks::new(blocks * Self::share(plan) + plan.leaves.len()),
            blocks,
        }
    }

    /// The memory blocks that one block of paths needs.
    fn share(plan: &Plan) -> usize {
        // Only a tree that is one leaf has LLRs of its own at the top level.
        plan.length() * if plan.leaves.len() == 1 { 2 } else { 1 } + 2 * Paths::fields(plan) + 5
    }

    pub fn max_width(&self) -> u32 {
        (self.blocks * LANES) as u32
    }
}

/// A lane whose cost is not below the bound holds no path, and the rest of it is arbitrary.
pub(super) struct Paths<'a> {
    /// The blocks in use.
    pub blocks: usize,
    /// The blocks that each array has room for.
    pub room: usize,
    /// From `room << level`, for each block, the LLRs of the current node of that level.
    pub llrs: &'a mut [Block],
    /// A record for each block: its cost, the limbs of its word, and for each level an origin.
    /// An origin is the path whose LLRs at that level are this path's too, so that none are copied.
    pub records: &'a mut [Block],
    spare: &'a mut [Block],
    /// For each block, the costs of its paths with the node's cheapest word and with the next.
    pub best: &'a mut [Block],
    pub runner_up: &'a mut [Block],
    /// For each block, where those two words differ.
    pub inversion: &'a mut [Block],
    /// For each block, the cost and the node's limb as they were before the node.
    pub before: &'a mut [[Block; 2]],
    /// For each leaf, lane by lane, the least cost of a path that was dropped there.
    pub losses: &'a mut [Block],
    /// The blocks in a record.
    pub fields: usize,
    limbs: usize,
    /// The levels whose LLRs a right child is still to be computed from, a bit each.
    pub pending: u32,
    /// Those of them whose paths have changed lanes, and so need their origins.
    pub moved: u32,
}

impl<'a> Paths<'a> {
    fn fields(plan: &Plan) -> usize {
        1 + plan.limbs + plan.levels as usize
    }

    /// The empty path alone, with room for `width` paths.
    #[inline(always)]
    pub fn root(workspace: &'a mut Workspace, plan: &Plan, width: u32) -> Self {
        let (room, fields) = ((width as usize).div_ceil(LANES), Self::fields(plan));
        let (losses, rest) = workspace.memory.as_mut().split_at_mut(plan.leaves.len());
        let (records, rest) = rest.split_at_mut(room * fields);
        let (spare, rest) = rest.split_at_mut(room * fields);
        let (best, rest) = rest.split_at_mut(room);
        let (runner_up, rest) = rest.split_at_mut(room);
        let (inversion, rest) = rest.split_at_mut(room);
        let (before, llrs) = rest.split_at_mut(2 * room);
        records[0] = Block([NEVER; LANES]);
        records[0].0[0] = 0;
        records[1..=plan.limbs].fill(Block::default());
        Self {
            blocks: 1,
            room,
            llrs,
            records,
            spare,
            best,
            runner_up,
            inversion,
            losses,
            before: before.as_chunks_mut().0,
            fields,
            limbs: plan.limbs,
            pending: 0,
            moved: 0,
        }
    }

    /// The field of a record that holds the origins for `level`.
    #[inline(always)]
    pub fn origin(&self, level: u32) -> usize {
        1 + self.limbs + level as usize
    }

    /// Replaces the paths with those of their children that are admitted, and returns the least
    /// cost among the others. The records have the best word of `node` in place.
    /// `ONE` promises that one block is enough.
    #[inline(always)]
    pub fn branch<V: Vector, const ONE: bool>(
        &mut self,
        node: Node,
        mut admission: Admission<V>,
    ) -> V {
        let mut dropped = V::splat(NEVER);
        let mut filled = 0;
        for block in 0..if ONE { 1 } else { self.blocks } {
            let costs = [V::load(&self.best[block]), V::load(&self.runner_up[block])];
            let masks = [admission.admit(costs[0]), admission.admit(costs[1])];
            for side in 0..2 {
                dropped = dropped.min(costs[side].replace(masks[side], V::splat(NEVER)));
            }
            let firsts = masks[0].count_ones();
            let children = firsts + masks[1].count_ones();
            let (first, second) = (V::lanes_of(masks[0]), V::lanes_of(masks[1]));
            // The children go to consecutive lanes, the best words first, and spill over into
            // as many as three blocks.
            let mut placed = 0;
            while placed < children {
                let (target, lane) = if ONE {
                    (0, 0)
                } else {
                    (filled / LANES, (filled % LANES) as u32)
                };
                let child = V::load(&LANE_NUMBERS).sub(V::splat(lane.wrapping_sub(placed)));
                let seconds = !child.less(V::splat(firsts));
                let parents = first
                    .permute(child)
                    .replace(seconds, second.permute(child.sub(V::splat(firsts))));
                let cost = costs[0]
                    .permute(parents)
                    .replace(seconds, costs[1].permute(parents));
                let cost = V::splat(NEVER).replace(child.less(V::splat(children)), cost);
                let inversion =
                    V::splat(0).replace(seconds, V::load(&self.inversion[block]).permute(parents));
                let earlier = !(Mask::MAX << lane);
                self.inherit(
                    (block, target),
                    parents,
                    earlier,
                    cost,
                    (node.start / 32, inversion),
                );
                let count = (children - placed).min(LANES as u32 - lane);
                placed += count;
                filled += count as usize;
                if ONE {
                    break;
                }
            }
        }
        self.blocks = filled.div_ceil(LANES);
        self.moved = self.pending;
        std::mem::swap(&mut self.records, &mut self.spare);
        dropped
    }

    /// Fills the spare record of block `target`, but for the lanes in `earlier`, from the
    /// `parents` in `block`.
    #[inline(always)]
    fn inherit<V: Vector>(
        &mut self,
        (block, target): (usize, usize),
        parents: V,
        earlier: Mask,
        cost: V,
        (inverted_limb, inversion): (usize, V),
    ) {
        let first_origin = self.origin(0);
        let from = &self.records[block * self.fields..][..self.fields];
        let to = &mut self.spare[target * self.fields..][..self.fields];
        to[0] = cost.replace(earlier, V::load(&to[0])).stored();
        for limb in 0..self.limbs {
            let mut bits = V::load(&from[1 + limb]).permute(parents);
            if limb == inverted_limb {
                bits = bits.xor(inversion);
            }
            to[1 + limb] = bits.replace(earlier, V::load(&to[1 + limb])).stored();
        }
        let mut levels = self.pending;
        while levels != 0 {
            let level = levels.trailing_zeros();
            levels &= levels - 1;
            let field = first_origin + level as usize;
            let origins = match self.moved >> level & 1 {
                0 => parents.or(V::splat((block * LANES) as u32)),
                _ => V::load(&from[field]).permute(parents),
            };
            to[field] = origins.replace(earlier, V::load(&to[field])).stored();
        }
    }
}
