//! The min-sum steps of the tree and the cheapest words of its leaves, with a path in each lane.
//!
//! A sum that saturates is only smaller than it should be, and so is every cost that follows
//! from it. A cost that stays below [`Arithmetic::TOP`] is exact.

use super::plan::{Kind, Lookup, with_size};
use crate::search::lanes::{Arithmetic, Bits, Vector, for_each_bit};

/// The LLR of the sum of two bits: the lesser magnitude, with the product of the signs.
#[inline(always)]
pub(super) fn min_sum<V: Arithmetic>(a: V, b: V) -> V {
    a.min(b).max(a.max(b).negated())
}

/// The LLRs of a node's left child.
#[inline(always)]
pub(super) fn left<V: Arithmetic>(parent: &[V], child: &mut [V]) {
    let (first, second) = parent[..2 * child.len()].split_at(child.len());
    let (eights, rest) = child.as_chunks_mut::<8>();
    for (child, (first, second)) in eights.iter_mut().zip(
        first
            .as_chunks::<8>()
            .0
            .iter()
            .zip(second.as_chunks::<8>().0),
    ) {
        for index in 0..8 {
            child[index] = min_sum(first[index], second[index]);
        }
    }
    // Sizes are powers of two, so this is all of a smaller child.
    for (child, (&first, &second)) in rest.iter_mut().zip(first.iter().zip(second)) {
        *child = min_sum(first, second);
    }
}

/// The same for many nodes, one after the other, whose children have `half` vectors each.
#[inline(always)]
pub(super) fn lefts<V: Vector>(half: usize, mut parents: &[V], mut children: &mut [V]) {
    with_size!(half, SIZE => {
        let half = if SIZE < 16 { SIZE } else { half };
        while let Some(child) = children.split_off_mut(..half) {
            left(parents, child);
            parents = &parents[2 * half..];
        }
    });
}

/// The LLRs of a node's right child, given the limbs of the left child's word. `SIZE` is the
/// child's size or [`LIMB`](super::plan::LIMB), whichever is less.
#[inline(always)]
pub(super) fn right<V: Arithmetic, const SIZE: usize>(
    parent: &[V],
    word: &[impl Bits<V>],
    child: &mut [V],
) {
    let (first, second) = parent[..2 * child.len()].split_at(child.len());
    let halves = first
        .as_chunks::<SIZE>()
        .0
        .iter()
        .zip(second.as_chunks::<SIZE>().0);
    for ((child, (first, second)), &limb) in child
        .as_chunks_mut::<SIZE>()
        .0
        .iter_mut()
        .zip(halves)
        .zip(word)
    {
        for_each_bit(
            SIZE,
            #[inline(always)]
            |index| child[index] = limb.signed_sum(index, second[index], first[index]),
        );
    }
}

/// The word of a node of one limb, from those of its children of `half` bits each.
#[inline(always)]
pub(super) fn join<V: Arithmetic, B: Bits<V>>(left: B, right: B, half: usize) -> B {
    left.plus(right).plus(right.raised(half))
}

/// The word that a leaf's frozen bits make, if any of them is dynamic. `syndrome` gives each limb.
#[inline(always)]
pub(super) fn forced<V: Arithmetic, B: Bits<V>>(
    lookups: &[Lookup],
    syndrome: impl Fn(usize) -> B,
) -> Option<B> {
    let mut word = B::every(0);
    for term in lookups {
        word = word.plus(term.of(syndrome(term.limb)));
    }
    (!lookups.is_empty()).then_some(word)
}

/// The cheapest word of a leaf.
pub(super) struct Choice<V, B> {
    pub word: B,
    pub cost: V,
    /// The cost of the second-cheapest word.
    pub runner_up: V,
    /// In a parity leaf, the weakest bit. Inverting it keeps the parity when another is inverted.
    pub partner: B,
    /// What inverting that adds to the cost: less than nothing if it is inverted already.
    pub partner_cost: V,
    /// The bits in which the second-cheapest word differs, if `TURN` asks for them.
    pub turn: B,
}

#[inline(always)]
pub(super) fn solve<V: Arithmetic, B: Bits<V>, const SIZE: usize, const TURN: bool>(
    kind: Kind,
    llrs: &[V; SIZE],
    forced: Option<B>,
) -> Choice<V, B> {
    let all = B::every(u16::MAX >> (16 - SIZE));
    let mut choice = Choice {
        word: forced.unwrap_or(B::every(0)),
        cost: V::zero(),
        runner_up: V::top(),
        partner: B::every(0),
        partner_cost: V::zero(),
        turn: all,
    };
    match kind {
        Kind::Rate0 => choice.cost = both_costs(llrs, forced).0,
        Kind::Repetition => {
            let (kept, inverted) = both_costs(llrs, forced);
            choice.word = choice.word.plus(all.only_in(inverted.less(kept)));
            (choice.cost, choice.runner_up) = (kept.min(inverted), kept.max(inverted));
        }
        Kind::Parity if SIZE >= 4 => {
            let (mut least, mut second, mut signs) = (V::top(), V::top(), V::zero());
            let mut magnitudes = *llrs;
            for index in 0..SIZE {
                magnitudes[index] = llrs[index].abs();
                second = second.min(least.max(magnitudes[index]));
                least = least.min(magnitudes[index]);
                signs = signs.xor(llrs[index]);
            }
            // The frozen bit alone makes a word whose only one is bit 0: the parity to meet.
            let odd = signs.negative().xor(choice.word.mask(0));
            choice.partner = where_equal::<V, B>(&magnitudes, least).lowest();
            choice.partner_cost = least.negated_where(odd);
            choice.word = choice.partner.only_in(odd).plus(hard_decisions(llrs));
            choice.cost = least.and(odd);
            choice.runner_up = second.add(least.xor(choice.cost));
            if TURN {
                let others = where_equal::<V, B>(&magnitudes, second).without(choice.partner);
                choice.turn = others.lowest().plus(choice.partner);
            }
        }
        Kind::Parity | Kind::Rate1 => {
            choice.word = hard_decisions(llrs);
            let mut magnitudes = *llrs;
            for magnitude in &mut magnitudes {
                *magnitude = magnitude.abs();
                choice.runner_up = choice.runner_up.min(*magnitude);
            }
            if TURN {
                choice.turn = where_equal::<V, B>(&magnitudes, choice.runner_up).lowest();
            }
        }
    }
    choice
}

/// The costs of a word and of its complement.
#[inline(always)]
fn both_costs<V: Arithmetic, const SIZE: usize>(
    llrs: &[V; SIZE],
    word: Option<impl Bits<V>>,
) -> (V, V) {
    let mut llrs = *llrs;
    if let Some(word) = word {
        for_each_bit(
            SIZE,
            #[inline(always)]
            |index| llrs[index] = word.signed_sum(index, V::zero(), llrs[index]),
        );
    }
    let (mut kept, mut inverted) = (V::zero(), V::zero());
    for llr in llrs {
        let agreement = llr.max(V::zero());
        (kept, inverted) = (kept.add(agreement.sub(llr)), inverted.add(agreement));
    }
    (kept, inverted)
}

#[inline(always)]
fn hard_decisions<V: Arithmetic, B: Bits<V>>(llrs: &[V]) -> B {
    B::of_masks(
        llrs.len(),
        #[inline(always)]
        |index| llrs[index].negative(),
    )
}

#[inline(always)]
fn where_equal<V: Arithmetic, B: Bits<V>>(values: &[V], wanted: V) -> B {
    B::of_masks(
        values.len(),
        #[inline(always)]
        |index| values[index].equal(wanted),
    )
}

/// The least magnitude among the bits of a leaf that are not `taken`, and its bit.
#[inline(always)]
pub(super) fn next_weakest<V: Vector, const SIZE: usize>(llrs: &[V; SIZE], taken: V) -> (V, V) {
    let (mut magnitudes, mut least) = (*llrs, V::top());
    for (index, magnitude) in magnitudes.iter_mut().enumerate() {
        *magnitude = magnitude.abs().or(taken.has_bit(index).and(V::top()));
        least = least.min(*magnitude);
    }
    (
        least,
        where_equal::<V, V>(&magnitudes, least)
            .without(taken)
            .lowest(),
    )
}
