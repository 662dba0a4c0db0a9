//! The steps of a walk with a frame in each lane, for lanes of any width.

use super::super::nodes;
use super::super::plan::{LIMB, Leaf};
use super::Steps;
use crate::search::lanes::{Arithmetic, Bits, prefetch};

/// What a pass keeps of its leaves.
pub(super) trait Ledger<V> {
    /// Takes in a leaf, its number, its LLRs, and the costs of its cheapest word and of the next.
    fn note<const SIZE: usize>(
        &mut self,
        leaf: &Leaf,
        index: usize,
        llrs: &[V; SIZE],
        costs: [V; 2],
    );
}

pub(super) struct Across<'a, V, B, L> {
    /// From index `size`, the LLRs of the current node of that size.
    pub llrs: &'a mut [V],
    /// It starts as zeros.
    pub syndrome: &'a mut [B],
    pub ledger: L,
    /// The input of the next frames, which is fetched during this walk, and the lines to fetch at each step.
    pub ahead: &'a [[u8; 64]],
    pub lines: usize,
}

impl<V, B, L> Across<'_, V, B, L> {
    /// The LLRs of the current node of `2 * half` bits, and the place for those of its child.
    #[inline(always)]
    fn family(&mut self, half: usize) -> (&[V], &mut [V]) {
        let (below, parent) = self.llrs[..4 * half].split_at_mut(2 * half);
        (parent, &mut below[half..])
    }

    /// Each limb has one or two wide steps, which call this.
    #[inline(always)]
    fn fetch_ahead(&mut self) {
        if let Some((lines, rest)) = self.ahead.split_at_checked(self.lines) {
            lines.iter().for_each(prefetch);
            self.ahead = rest;
        }
    }
}

impl<V: Arithmetic, B: Bits<V>, L: Ledger<V>> Steps for Across<'_, V, B, L> {
    type Lanes = V;
    type Word = B;

    #[inline(always)]
    fn left<const HALF: usize>(&mut self) {
        let (parent, child) = self.family(HALF);
        nodes::left(parent, child);
    }

    #[inline(always)]
    fn right<const HALF: usize>(&mut self, left: B) {
        let (parent, child) = self.family(HALF);
        nodes::right::<V, HALF>(parent, &[left], child);
    }

    #[inline(always)]
    fn join<const HALF: usize>(left: B, right: B) -> B {
        nodes::join(left, right, HALF)
    }

    #[inline(always)]
    fn solve<const SIZE: usize>(&mut self, leaf: &Leaf, index: usize) -> B {
        V::inlined(
            #[inline(always)]
            || {
                let forced = nodes::forced(&leaf.forced, |limb| self.syndrome[limb]);
                let llrs = &self.llrs.as_chunks::<SIZE>().0[1];
                let choice = nodes::solve::<V, B, SIZE, false>(leaf.kind, llrs, forced);
                for term in &leaf.syndrome {
                    self.syndrome[term.limb] = self.syndrome[term.limb].plus(term.of(choice.word));
                }
                self.ledger
                    .note(leaf, index, llrs, [choice.cost, choice.runner_up]);
                choice.word
            },
        )
    }

    #[inline(always)]
    fn wide_left(&mut self, limbs: usize) {
        self.fetch_ahead();
        let (parent, child) = self.family(limbs * LIMB);
        nodes::left(parent, child);
    }

    #[inline(always)]
    fn wide_right(&mut self, left: &[B]) {
        self.fetch_ahead();
        let (parent, child) = self.family(left.len() * LIMB);
        nodes::right::<V, LIMB>(parent, left, child);
    }
}
