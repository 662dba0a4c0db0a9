//! The first pass: one path straight down the tree, for one frame or for a frame in each lane.
//!
//! It also finds the cheapest turn that it did not take. Every other codeword starts with such
//! a turn and costs at least as much, so most frames are proven right here.

use super::frame::rough_bound;
use super::leaves::{self, NEVER};
use super::plan::{Node, Plan, TOP_LEAF_LEVEL};
use super::program::{FEED, JOIN, KINDS, LEFT, RIGHT, Step};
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
    for limb in word.iter_mut() {
        *limb = V::splat(0).stored();
    }
    let mut pass = Pass {
        plan,
        llrs,
        word,
        turns,
        ahead,
        cost: V::splat(0),
    };
    for &step in &plan.program {
        // With debug checks, a copy of `take` for each code would take minutes to compile.
        if cfg!(debug_assertions) {
            pass.take(step.code, step);
            continue;
        }
        macro_rules! dispatch {
            ($($code:literal)*) => {
                match step.code {
                    $($code => pass.take($code, step),)*
                    _ => unreachable!("a step that no tree has"),
                }
            };
        }
        // In octal, the action and then the level.
        dispatch!(
            0o00 0o01 0o02 0o03 0o04 0o05 0o10 0o11 0o12 0o13 0o14 0o15
            0o22 0o23 0o24 0o25 0o31 0o32 0o33 0o34 0o35
            0o40 0o41 0o42 0o43 0o44 0o45 0o50 0o51 0o52 0o53 0o54 0o55
            0o60 0o61 0o62 0o63 0o64 0o65 0o70
        );
    }
    let bound = rough_bound(pass.cost, plan.length());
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

struct Pass<'a, V: Lanes> {
    plan: &'a Plan,
    llrs: &'a mut [V::Stored],
    word: &'a mut [V::Stored],
    turns: &'a mut [V::Stored],
    ahead: &'a [[f32; LANES]],
    cost: V,
}

impl<V: Lanes> Pass<'_, V> {
    /// Takes a step. Where `code` is a constant, so are the sizes and places.
    #[inline(always)]
    fn take(&mut self, code: u8, step: Step) {
        let (action, start) = (code / 8, usize::from(step.start));
        let level = match u32::from(code % 8) {
            TOP_LEAF_LEVEL if action >= LEFT => Ord::max(step.level.into(), TOP_LEAF_LEVEL),
            level => level,
        };
        match action {
            LEFT | RIGHT => {
                let (below, parent) = self.llrs[..4 << level].split_at_mut(2 << level);
                let child = &mut below[1 << level..];
                match action {
                    LEFT => tree::left::<V>(level, parent, child),
                    _ => tree::right::<V, _>(Straight, (level, start), self.word, parent, child),
                }
            }
            JOIN => tree::join::<V>(self.word, start, level),
            FEED => {
                let limb = V::load(&self.word[start / 32]);
                self.plan.leaves[usize::from(step.leaf)]
                    .feed
                    .add_limb(limb, self.word);
            }
            _ => {
                let node = Node {
                    kind: KINDS[usize::from(action)],
                    level,
                    start,
                };
                if let Some(ahead) = self.ahead.get(start..node.end()) {
                    ahead.iter().for_each(prefetch);
                }
                let limb = &mut self.word[start / 32];
                let choice = leaves::solve(node, &self.llrs[1 << level..2 << level], V::load(limb));
                *limb = choice.limb.stored();
                self.turns[usize::from(step.leaf)] = self.cost.add_float(choice.runner_up).stored();
                self.cost = self.cost.add_float(choice.cost);
            }
        }
    }
}
