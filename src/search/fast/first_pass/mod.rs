//! The first pass: one path straight down the tree, as in successive cancellation.
//!
//! It also notes the cheapest turn that it did not take at each leaf. Every other codeword
//! starts with such a turn and costs at least as much, so most frames are proven right here.
//!
//! The walk is written once. [`batch`] takes it with a frame in each lane, and [`single`] with
//! one frame along the lanes. Both find the same word and the same costs. The [`screen`] takes it in 8-bit
//! lanes, and spares them the frames that are clearly right.

mod across;
pub(super) mod batch;
mod odds;
pub(super) mod screen;
pub(super) mod single;
mod sums;
mod tiles;

use super::belief::Belief;
use super::input::Signs;
use super::job::Rules;
use super::plan::{LIMB, Leaf, Plan};
use crate::code::word::Word;
use crate::search::lanes::{Arithmetic, Bits, Vector};
use crate::search::step::Step;
use crate::search::weighing::Weighing;

/// A first pass that has been made on some frames. Each has a lane, and masks have a bit for each lane.
pub(super) trait Passed {
    /// The vector that the pass works in.
    type Vector: Vector;

    /// The mask of the frames that were passed.
    fn held(&self) -> u32;
    /// The mask of those that are *ordinary*: finite, and in a range that vectors can round.
    fn ordinary(&self) -> u32;
    /// The mask of those that have no open turn.
    fn proven(&self) -> u32;
    fn pass(&self, lane: usize) -> Pass;
    /// Gives the frames in the mask `wanted` their beliefs, by lane.
    fn weigh(&mut self, rules: &Rules, weighing: &Weighing, wanted: u32, beliefs: &mut [Belief]);
    /// Prepares [`Self::take`].
    fn find_signs(&mut self);
    /// Copies out one frame's codeword and signs.
    fn take(&self, lane: usize, word: &mut Word, signs: &mut Signs);
}

/// The first pass of one frame.
#[derive(Clone, Copy)]
pub(super) struct Pass {
    /// The scale at which vectors rounded the frame, if they did.
    pub scale: Option<f32>,
    pub step: Step,
    pub turns: Turns<i32>,
}

impl Pass {
    /// Whether the pass leaves a turn that may lead to a word cheaper than `radius`.
    #[inline(always)]
    pub fn has_turn_inside(&self, radius: f64) -> bool {
        self.turns.open_leaves > 0 && self.step.is_inside(self.turns.runner_up, radius)
    }
}

/// The steps of a walk. Nodes of up to a limb have constant sizes, and hand their words on.
trait Steps {
    type Lanes: Arithmetic;
    type Word: Bits<Self::Lanes>;

    fn left<const HALF: usize>(&mut self);
    fn right<const HALF: usize>(&mut self, left: Self::Word);
    fn join<const HALF: usize>(left: Self::Word, right: Self::Word) -> Self::Word;
    fn solve<const SIZE: usize>(&mut self, leaf: &Leaf, index: usize) -> Self::Word;
    /// The left child, of this many limbs, of a larger node.
    fn wide_left(&mut self, limbs: usize);
    /// The right child of a larger node, given the limbs of its left child's word.
    fn wide_right(&mut self, left: &[Self::Word]);
}

/// Leaves the limbs of a codeword in `word`.
#[inline(always)]
fn walk<S: Steps>(plan: &Plan, steps: &mut S, word: &mut [S::Word]) {
    let mut next = 0;
    for limb in 0..word.len() {
        word[limb] = S::Word::every(0);
        if plan.void >> limb & 1 == 0 {
            let mut size = word.len();
            if limb > 0 {
                size = 1 << limb.trailing_zeros();
                steps.wide_right(&word[limb - size..limb]);
            }
            while size > 1 {
                size /= 2;
                steps.wide_left(size);
            }
            word[limb] = node::<S, LIMB>(&plan.leaves, &mut next, steps);
        }
        // Each node that ends here gets its partial sums.
        let mut size = 1;
        while limb & size != 0 {
            let (left, right) = word[limb + 1 - 2 * size..=limb].split_at_mut(size);
            for (left, &right) in left.iter_mut().zip(&*right) {
                *left = left.plus(right);
            }
            size *= 2;
        }
    }
}

/// The word of the node of `SIZE` bits that starts at leaf `next`.
#[inline(always)]
fn node<S: Steps, const SIZE: usize>(leaves: &[Leaf], next: &mut usize, steps: &mut S) -> S::Word {
    let leaf = &leaves[*next];
    match SIZE {
        16 if leaf.size < 16 => children::<S, 8>(leaves, next, steps),
        8 if leaf.size < 8 => children::<S, 4>(leaves, next, steps),
        4 if leaf.size < 4 => children::<S, 2>(leaves, next, steps),
        2 if leaf.size < 2 => children::<S, 1>(leaves, next, steps),
        _ => {
            *next += 1;
            steps.solve::<SIZE>(leaf, *next - 1)
        }
    }
}

#[inline(always)]
fn children<S: Steps, const HALF: usize>(
    leaves: &[Leaf],
    next: &mut usize,
    steps: &mut S,
) -> S::Word {
    steps.left::<HALF>();
    let left = node::<S, HALF>(leaves, next, steps);
    steps.right::<HALF>(left);
    let right = node::<S, HALF>(leaves, next, steps);
    S::join::<HALF>(left, right)
}

/// What a first pass leaves open.
#[derive(Clone, Copy, Default)]
pub(super) struct Turns<T> {
    /// The integer cost of its word.
    pub cost: T,
    /// No other codeword has a lower integer cost.
    pub runner_up: T,
    /// The turns that may lead to a cheaper codeword are all within this many leaves from the
    /// start. 0 proves the pass.
    pub open_leaves: T,
}

impl<V: Vector> Turns<V> {
    /// From the cost of each leaf's turn, that of the word, which is `margin` short at most, and
    /// that of the cheapest turn.
    #[inline(always)]
    fn new(turns: &[V], [cost, runner_up]: [V; 2], margin: i32) -> Self {
        let bound = cost.add(V::splat(margin));
        let (mut open_leaves, mut number) = (V::zero(), V::zero());
        if runner_up.less(bound).any() {
            for &turn in turns {
                number = number.wrapping_sub(V::splat(-1));
                open_leaves = open_leaves.max(number.and(turn.less(bound)));
            }
        }
        // A cost that has saturated bounds nothing.
        Self {
            cost,
            runner_up,
            open_leaves: open_leaves.max(V::top().and(bound.equal(V::top()))),
        }
    }

    #[inline(always)]
    pub fn lane(&self, lane: usize) -> Turns<i32> {
        let lane =
            |vector: &V| crate::search::lanes::lanes(std::slice::from_ref(vector))[lane].into();
        Turns {
            cost: lane(&self.cost),
            runner_up: lane(&self.runner_up),
            open_leaves: lane(&self.open_leaves),
        }
    }
}
