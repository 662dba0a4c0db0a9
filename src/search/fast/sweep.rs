//! A sweep: all the paths inside the radius go down the tree together, one in each lane.
//!
//! When more of them are inside than the sweep is wide, the dearest are dropped, and the least
//! cost among those is kept. If that is no lower than the best codeword's, nothing was lost.

use super::leaves::{self, NEVER};
use super::paths::{Paths, Workspace};
use super::plan::{Kind, Leaf, Node, Plan};
use super::routes::{Moved, Partly, Shared, lanes_from};
use super::schedule::Prefix;
use super::select::{self, Admission};
use super::tree::{self, Straight};
use crate::search::lanes::{Block, LANES, Vector};

/// What to sweep. Costs are float bits.
pub(super) struct Scope<'a> {
    /// Paths that reach this cost are outside the radius.
    pub bound: u32,
    /// The most paths to hold.
    pub width: u32,
    /// The unit of [`Leaf::window`], or infinity for no window.
    pub window_unit: f32,
    pub prefix: &'a Prefix,
    /// After this many leaves, the path of the best codeword has no turn that may still lead
    /// to a better one.
    pub open_leaves: usize,
}

/// `ONE` promises a width of at most one block, and an empty prefix.
pub(super) struct Sweep<'a, V, const ONE: bool> {
    plan: &'a Plan,
    spine: &'a [u32],
    scope: Scope<'a>,
    paths: Paths<'a>,
    /// The free bits that the paths have passed.
    decided: usize,
    /// Lane by lane, the least cost of a path that was dropped: at this leaf, and in the end at any.
    dropped: V,
    pub nodes: u64,
    pub peak_paths: u32,
}

/// What became of a node.
enum Step {
    Solved,
    /// Its second-best word is in reach, so it is to be taken half by half.
    Split,
    /// No path is left.
    Exhausted,
}

impl<'a, V: Vector, const ONE: bool> Sweep<'a, V, ONE> {
    #[inline(always)]
    pub fn run(
        plan: &'a Plan,
        spine: &'a [u32],
        workspace: &'a mut Workspace,
        scope: Scope<'a>,
    ) -> Self {
        let mut sweep = Self {
            plan,
            spine,
            paths: Paths::root(
                workspace,
                plan,
                if ONE { LANES as u32 } else { scope.width },
            ),
            scope,
            decided: 0,
            dropped: V::splat(NEVER),
            nodes: 0,
            peak_paths: 1,
        };
        let mut lost = V::splat(NEVER);
        for (index, leaf) in plan.leaves.iter().enumerate() {
            let bound = V::splat(sweep.scope.bound);
            if !sweep.leaf(leaf) {
                sweep.paths.blocks = 0;
                break;
            }
            let mut alive = 0;
            for block in 0..sweep.blocks() {
                let record = &mut sweep.paths.records[block * sweep.paths.fields..];
                alive += V::load(&record[0]).less(bound).count_ones();
                let word = &mut record[1..];
                leaf.feed
                    .add_limb(V::load(&word[leaf.node.start / 32]), word);
                tree::combine::<V>(word, leaf.node.end(), leaf.node.level, plan.levels);
            }
            sweep.paths.losses[index] = sweep.dropped.stored();
            lost = lost.min(std::mem::replace(&mut sweep.dropped, V::splat(NEVER)));
            sweep.nodes += u64::from(alive);
            sweep.peak_paths = Ord::max(sweep.peak_paths, alive);
            // If nothing was dropped, a lone path is that of the best codeword.
            if (alive == 1) & (index + 1 >= sweep.scope.open_leaves) && lost.less(bound) == 0 {
                sweep.paths.blocks = 0;
                break;
            }
        }
        sweep.dropped = sweep.dropped.min(lost);
        sweep
    }

    /// For a sweep with survivors, the number of leaves up to the last at which it dropped a
    /// path below `bound`.
    #[inline(always)]
    pub fn lossy_leaves(&self, bound: u32) -> u32 {
        let mut count = 0;
        for (index, losses) in self.paths.losses.iter().enumerate() {
            if V::load(losses).less(V::splat(bound)) != 0 {
                count = index as u32 + 1;
            }
        }
        count
    }

    /// No codeword in scope costs less than this, unless it is among [`Self::survivors`].
    #[inline(always)]
    pub fn floor(&self) -> u32 {
        self.dropped.least()
    }

    /// For each block of complete paths, their costs and their words.
    #[inline(always)]
    pub fn survivors(&self) -> impl Iterator<Item = (&Block, &[Block])> {
        (0..self.paths.blocks).map(|block| {
            let record = &self.paths.records[block * self.paths.fields..];
            (&record[0], &record[1..=self.plan.limbs])
        })
    }

    #[inline(always)]
    fn blocks(&self) -> usize {
        if ONE { 1 } else { self.paths.blocks }
    }

    #[inline(always)]
    fn room(&self) -> usize {
        if ONE { 1 } else { self.paths.room }
    }

    /// Takes all paths through a leaf, and says whether any is left.
    #[inline(always)]
    fn leaf(&mut self, leaf: &Leaf) -> bool {
        let window = match leaf.window {
            Some(window) => window * self.scope.window_unit,
            // The cheapest path pays nothing more, so only those within rounding of it can win.
            None => f32::from_bits(self.scope.bound) / 512.0,
        };
        let leaf = leaf.node;
        let mut node = leaf;
        // The level at which the LLRs for `node` are known already, if any.
        let mut known = None;
        loop {
            match self.visit(node, known, window) {
                Step::Exhausted => return false,
                Step::Split => {
                    known = Some(node.level);
                    node = Node::new(node.kind, node.level - 1, node.start);
                }
                Step::Solved => {
                    let end = node.end();
                    for block in 0..if node.level < leaf.level {
                        self.blocks()
                    } else {
                        0
                    } {
                        let word = &mut self.paths.records[block * self.paths.fields + 1..];
                        tree::combine::<V>(word, end, node.level, leaf.level);
                    }
                    if end == leaf.end() {
                        return true;
                    }
                    known = None;
                    node = Node::new(Kind::Rate1, end.trailing_zeros(), end);
                }
            }
        }
    }

    #[inline(always)]
    fn visit(&mut self, node: Node, known: Option<u32>, window: f32) -> Step {
        let top = known.unwrap_or(if node.start == 0 {
            node.level
        } else {
            node.start.trailing_zeros()
        });
        let bound = V::splat(self.scope.bound);
        let (mut least, mut least_runner_up, mut alive) = (V::splat(NEVER), V::splat(NEVER), 0);
        for block in 0..self.blocks() {
            if known.is_none() {
                self.enter(block, top, node.start);
            }
            let room = self.room();
            for level in (node.level..top).rev() {
                let (below, parents) = self.paths.llrs.split_at_mut(room << (level + 1));
                let child = &mut below[(room + block) << level..];
                tree::left::<V>(level, &parents[block << (level + 1)..], child);
            }
            let record = &mut self.paths.records[block * self.paths.fields..];
            let llrs = &self.paths.llrs[(room + block) << node.level..];
            let (cost, limb) = (V::load(&record[0]), V::load(&record[1 + node.start / 32]));
            let choice = leaves::solve(node, llrs, limb);
            let (best, runner_up) = (
                cost.add_float(choice.cost),
                cost.add_float(choice.runner_up),
            );
            (record[0], record[1 + node.start / 32]) = (best.stored(), choice.limb.stored());
            self.paths.before[block] = [cost.stored(), limb.stored()];
            self.paths.best[block] = best.stored();
            self.paths.runner_up[block] = runner_up.stored();
            (least, least_runner_up) = (least.min(best), least_runner_up.min(runner_up));
            alive += best.less(bound).count_ones();
        }
        // The parent of `top` is spent, and the levels just passed wait for their right children.
        // Nodes that start at 0 are in the spine.
        let fresh = (2 << top) - (2 << node.level);
        if known.is_none() {
            self.paths.pending &= !(2 << top);
        }
        if node.start > 0 {
            self.paths.pending |= fresh;
        }
        self.paths.moved &= self.paths.pending & !fresh;
        if alive == 0 {
            return Step::Exhausted;
        }

        let forced = !ONE && self.decided < self.scope.prefix.length && node.kind != Kind::Rate0;
        let mut limit = bound;
        let mut contested = least_runner_up.less(bound) != 0;
        if contested && !forced {
            least = least.spread_least();
            // One more in the last place, so that no rounding can shut out the cheapest itself.
            limit = limit.min(
                least
                    .add_float(V::splat(window.to_bits()))
                    .sub(V::splat(u32::MAX)),
            );
            contested = least_runner_up.less(limit) != 0;
            if !contested {
                self.dropped = self.dropped.min(least_runner_up);
            }
        }
        if forced && node.kind != Kind::Repetition
            || contested && !forced && !self.has_two_words(node, limit)
        {
            for block in 0..self.blocks() {
                let record = &mut self.paths.records[block * self.paths.fields..];
                [record[0], record[1 + node.start / 32]] = self.paths.before[block];
            }
            return Step::Split;
        }
        if forced {
            self.follow_prefix(node);
        }
        if !ONE {
            self.decided += node.free_bits();
        }
        let sparse = !ONE && 3 * alive as usize <= 2 * LANES * (self.blocks() - 1);
        if !forced && (contested || sparse) {
            let costs = [
                &self.paths.best[..self.blocks()],
                &self.paths.runner_up[..self.blocks()],
            ];
            let total = select::count::<V>(costs, limit);
            let admission = if total <= self.scope.width {
                Admission::below(limit)
            } else {
                Admission::cheapest(
                    costs,
                    (least.least(), limit.least()),
                    total,
                    self.scope.width,
                )
            };
            self.dropped = self
                .dropped
                .min(self.paths.branch::<V, ONE>(node, admission));
        }
        Step::Solved
    }

    /// Whether no path has a third word of the node below `limit`. If so, it finds the second words.
    #[inline(always)]
    fn has_two_words(&mut self, node: Node, limit: V) -> bool {
        let mut least = V::splat(NEVER);
        for block in 0..self.blocks() {
            let [cost, limb] = &self.paths.before[block];
            let llrs = &self.paths.llrs[(self.room() + block) << node.level..];
            let second = leaves::second(node, llrs, V::load(limb));
            least = least.min(V::load(cost).add_float(second.third));
            if least.less(limit) != 0 {
                return false;
            }
            self.paths.inversion[block] = second.inversion.stored();
        }
        self.dropped = self.dropped.min(least);
        true
    }

    /// Gives each path the word of a repetition that the prefix asks for.
    #[inline(always)]
    fn follow_prefix(&mut self, node: Node) {
        let wanted = V::splat(u32::from(self.scope.prefix.bits.get(self.decided)) << 31);
        for block in 0..self.blocks() {
            let record = &mut self.paths.records[block * self.paths.fields..];
            let (cost, limb) = (V::load(&record[0]), V::load(&record[1 + node.start / 32]));
            // The last code bit of a repetition is its free bit.
            let wrong = limb
                .shl(31 - (node.end() as u32 - 1) % 32)
                .xor(wanted)
                .negative();
            record[0] = cost
                .replace(wrong, V::load(&self.paths.runner_up[block]))
                .stored();
            record[1 + node.start / 32] = limb
                .replace(wrong, limb.xor(V::splat(node.mask())))
                .stored();
        }
    }

    /// Computes a block's LLRs for the node at `level` from `start`: a right child, or a node of
    /// the spine.
    #[inline(always)]
    fn enter(&mut self, block: usize, level: u32, start: usize) {
        let (room, origin) = (self.room(), self.paths.origin(level + 1));
        let record = &self.paths.records[block * self.paths.fields..];
        let (below, parents) = self.paths.llrs.split_at_mut(room << (level + 1));
        let (word, child) = (&record[1..], &mut below[(room + block) << level..]);
        let place = (level, start);
        if start == 0 {
            for (llr, &shared) in child.iter_mut().zip(&self.spine[1 << level..2 << level]) {
                *llr = V::splat(shared).stored();
            }
        } else if start == 1 << level {
            tree::right::<V, _>(Shared, place, word, &self.spine[2 << level..], child);
        } else if self.paths.moved & 2 << level == 0 {
            tree::right::<V, _>(
                Straight,
                place,
                word,
                &parents[block << (level + 1)..],
                child,
            );
        } else {
            let origins = V::load(&record[origin]);
            // The first source block serves all lanes, and each further one its own.
            let source = if ONE {
                0
            } else {
                record[origin].0[0] as usize / LANES
            };
            tree::right(
                Moved(origins),
                place,
                word,
                &parents[source << (level + 1)..],
                child,
            );
            let mut rest = if ONE { 0 } else { !lanes_from(origins, source) };
            while rest != 0 {
                let source = record[origin].0[rest.trailing_zeros() as usize] as usize / LANES;
                let lanes = lanes_from(origins, source);
                tree::right(
                    Partly(origins, lanes),
                    place,
                    word,
                    &parents[source << (level + 1)..],
                    child,
                );
                rest &= !lanes;
            }
        }
    }
}
