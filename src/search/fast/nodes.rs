//! The min-sum steps of the tree and the cheapest words of its leaves, with a path in each lane.
//!
//! A sum that saturates is only smaller than it should be, and so is every cost that follows
//! from it. A cost that stays below [`Int::MAX`](crate::search::lanes::Int::MAX) is exact.

use super::plan::{Kind, Lookup, with_size};
use crate::search::lanes::Vector;

/// The LLR of the sum of two bits: the lesser magnitude, with the product of the signs.
#[inline(always)]
pub(super) fn min_sum<V: Vector>(a: V, b: V) -> V {
    a.min(b).max(a.max(b).negated())
}

/// The LLRs of a node's left child.
#[inline(always)]
pub(super) fn left<V: Vector>(parent: &[V], child: &mut [V]) {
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
pub(super) fn right<V: Vector, const SIZE: usize>(parent: &[V], word: &[V], child: &mut [V]) {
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
        for index in 0..SIZE {
            child[index] = second[index].add_or_sub(first[index], limb, index);
        }
    }
}

/// The word of a node of one limb, from those of its children of `half` bits each.
#[inline(always)]
pub(super) fn join<V: Vector>(left: V, right: V, half: usize) -> V {
    left.xor(right).or(right.shl(half as u32))
}

/// The word that a leaf's frozen bits make, if any of them is dynamic. `syndrome` gives each limb.
#[inline(always)]
pub(super) fn forced<V: Vector>(lookups: &[Lookup], syndrome: impl Fn(usize) -> V) -> Option<V> {
    let mut word = V::zero();
    for term in lookups {
        word = word.xor(term.of(syndrome(term.limb)));
    }
    (!lookups.is_empty()).then_some(word)
}

/// The cheapest word of a leaf.
pub(super) struct Choice<V> {
    pub word: V,
    pub cost: V,
    /// The cost of the second-cheapest word.
    pub runner_up: V,
    /// In a parity leaf, the weakest bit. Inverting it keeps the parity when another is inverted.
    pub partner: V,
    /// What inverting that adds to the cost: less than nothing if it is inverted already.
    pub partner_cost: V,
    /// The bits in which the second-cheapest word differs, if `TURN` asks for them.
    pub turn: V,
}

#[inline(always)]
pub(super) fn solve<V: Vector, const SIZE: usize, const TURN: bool>(
    kind: Kind,
    llrs: &[V; SIZE],
    forced: Option<V>,
) -> Choice<V> {
    let mut choice = Choice {
        word: forced.unwrap_or(V::zero()),
        cost: V::zero(),
        runner_up: V::top(),
        partner: V::zero(),
        partner_cost: V::zero(),
        turn: V::splat((1 << SIZE) - 1),
    };
    match kind {
        Kind::Rate0 => choice.cost = both_costs(llrs, forced).0,
        Kind::Repetition => {
            let (kept, inverted) = both_costs(llrs, forced);
            choice.word = choice
                .word
                .xor(inverted.less(kept).and(V::splat((1 << SIZE) - 1)));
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
            let odd = signs.negative().xor(choice.word.has_bit(0));
            choice.partner = lowest_bit(where_equal(&magnitudes, least));
            choice.partner_cost = least.negated_where(odd);
            choice.word = hard_decisions(llrs).xor(choice.partner.and(odd));
            choice.cost = least.and(odd);
            choice.runner_up = second.add(least.xor(choice.cost));
            if TURN {
                let others = where_equal(&magnitudes, second)
                    .or(choice.partner)
                    .xor(choice.partner);
                choice.turn = lowest_bit(others).or(choice.partner);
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
                choice.turn = lowest_bit(where_equal(&magnitudes, choice.runner_up));
            }
        }
    }
    choice
}

/// The costs of a word and of its complement.
#[inline(always)]
fn both_costs<V: Vector, const SIZE: usize>(llrs: &[V; SIZE], word: Option<V>) -> (V, V) {
    let mut llrs = *llrs;
    if let Some(word) = word {
        for (index, llr) in llrs.iter_mut().enumerate() {
            *llr = V::zero().add_or_sub(*llr, word, index);
        }
    }
    let (mut kept, mut inverted) = (V::zero(), V::zero());
    for llr in llrs {
        let agreement = llr.max(V::zero());
        (kept, inverted) = (kept.add(agreement.sub(llr)), inverted.add(agreement));
    }
    (kept, inverted)
}

#[inline(always)]
fn hard_decisions<V: Vector, const SIZE: usize>(llrs: &[V; SIZE]) -> V {
    let mut word = V::zero();
    for llr in llrs.iter().rev() {
        word = word.push_bit(llr.negative());
    }
    word
}

#[inline(always)]
fn where_equal<V: Vector, const SIZE: usize>(values: &[V; SIZE], wanted: V) -> V {
    let mut bits = V::zero();
    for value in values.iter().rev() {
        bits = bits.push_bit(value.equal(wanted));
    }
    bits
}

#[inline(always)]
fn lowest_bit<V: Vector>(bits: V) -> V {
    bits.and(V::zero().wrapping_sub(bits))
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
        lowest_bit(where_equal(&magnitudes, least).or(taken).xor(taken)),
    )
}
