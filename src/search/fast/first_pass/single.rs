//! The first pass on one frame, with sixteen of its positions in a vector.
//!
//! A smaller node is repeated to fill the vector, and words are masks. So a node's halves meet
//! by a swap of lanes, and a leaf's sums and minima end up in every lane.

use super::super::confidence::{Belief, Gauge, Gauges, Sums, Weighing};
use super::super::input::{Layout, ROW_SCRATCH, Signs, Step};
use super::super::nodes;
use super::super::plan::{Kind, LIMB, Leaf, Plan};
use super::odds::Trail;
use super::{Steps, Turns, walk};
use crate::code::word::Word;
use crate::search::input::Input;
use crate::search::lanes::{Row, lanes};

/// The vectors of memory that a pass needs.
pub(in super::super) fn room(plan: &Plan) -> usize {
    2 * plan.length / LIMB + ROW_SCRATCH / 16
}

/// The place in `memory` for the frame's LLRs, and scratch that is free until the pass.
#[inline(always)]
pub(in super::super) fn channel<'a, V>(
    plan: &Plan,
    memory: &'a mut [V],
) -> (&'a mut [V], &'a mut [V]) {
    memory[plan.length / LIMB..].split_at_mut(plan.length / LIMB)
}

/// Passes the frame in [`channel`].
#[inline(always)]
pub(in super::super) fn pass<V: Row>(
    plan: &Plan,
    margin: i32,
    memory: &mut [V],
    word: &mut Word,
) -> Turns<i32> {
    V::apart(
        #[inline(always)]
        || {
            let limbs = plan.length / LIMB;
            let (llrs, memory) = memory.split_at_mut(2 * limbs);
            let (masks, memory) = memory.split_at_mut(limbs);
            let (turns, memory) = memory.split_at_mut(plan.leaves.len());
            let (kept, memory) = memory.split_at_mut(plan.leaves.len());
            let (paid, memory) = memory.split_at_mut(plan.leaves.len());
            let syndrome = &mut bytemuck::must_cast_slice_mut(memory)[..plan.syndrome_limbs];
            if let [first, rest @ ..] = syndrome {
                *first = 0;
                rest.fill(0);
            }
            let mut small = [V::zero(); 5];
            small[4] = llrs[1];
            let mut steps = Along {
                llrs,
                small,
                syndrome,
                turns,
                kept,
                paid,
                cost: V::zero(),
                runner_up: V::top(),
            };
            walk(plan, &mut steps, masks);
            pack(
                masks,
                word,
                #[inline(always)]
                |mask| mask,
            );
            Turns::new(steps.turns, [steps.cost, steps.runner_up], margin).lane(0)
        },
    )
}

/// The belief that the latest pass gives. It was in these steps, and found a word of this cost.
#[inline(always)]
pub(in super::super) fn weigh<V: Row>(
    plan: &Plan,
    layout: &Layout,
    input: &Input,
    weighing: &Weighing,
    (step, cost): (Step, i32),
    memory: &mut [V],
) -> Belief {
    V::apart(
        #[inline(always)]
        || {
            let (channel, rest) = channel(plan, memory);
            let (turns, kept) = rest[channel.len()..].split_at_mut(plan.leaves.len());
            let (kept, paid) = kept.split_at_mut(plan.leaves.len());
            let moments = weighing.llr_scale.is_none().then(
                #[inline(always)]
                || Sums::of(channel).moments(0..V::LANES, input, step),
            );
            let mut belief = Belief::new(weighing, moments, step, cost);
            let gauge = Gauge::new(belief.llr_scale * step.0);
            let gauges = Gauges::splat(gauge);
            for (leaf, kept) in plan.leaves.iter().zip(&mut *kept) {
                // A smaller leaf is in the vector several times, and only its first lanes count.
                let mut sum = gauges
                    .term(*kept)
                    .and(V::numbers().less(V::splat(leaf.size as i32)));
                for distance in [1, 2, 4, 8] {
                    sum = sum.add(sum.swap(distance));
                }
                *kept = Gauges::excess_of(sum, leaf);
            }
            let trail = Trail {
                turns: lanes(turns),
                paid: lanes(paid),
                excesses: lanes(kept),
                row_length: V::LANES,
                costs: [cost as i16],
                bits_per_step: [gauge.bits_per_step],
            };
            belief.unseen = trail.odds(plan, layout.margin, weighing)[0].into();
            belief
        },
    )
}

/// Sets `word` to the hard decisions on [`channel`].
#[inline(always)]
pub(in super::super) fn decide<V: Row>(channel: &[V], word: &mut Word) {
    pack(
        channel,
        word,
        #[inline(always)]
        |llrs| llrs.negative(),
    );
}

/// Whether none of those decisions is a toss-up.
#[inline(always)]
pub(in super::super) fn is_decided<V: Row>(channel: &[V]) -> bool {
    let mut zeros = V::zero();
    for llrs in channel {
        zeros = zeros.or(llrs.equal(V::zero()));
    }
    !zeros.any()
}

#[inline(always)]
pub(in super::super) fn find_signs<V: Row>(channel: &[V], signs: &mut Signs) {
    decide(channel, &mut signs.ones);
    pack(
        channel,
        &mut signs.zeros,
        #[inline(always)]
        |llrs| V::zero().less(llrs),
    );
}

#[inline(always)]
fn pack<V: Row>(vectors: &[V], word: &mut Word, mask: impl Fn(V) -> V) {
    let (fours, rest) = vectors.as_chunks::<4>();
    for (whole, &[a, b, c, d]) in word.0.iter_mut().zip(fours) {
        *whole =
            u64::from(mask(a).bits_with(mask(b))) | u64::from(mask(c).bits_with(mask(d))) << 32;
    }
    match *rest {
        [a] => word.0[0] = mask(a).bits().into(),
        [a, b] => word.0[0] = mask(a).bits_with(mask(b)).into(),
        _ => {}
    }
}

struct Along<'a, V> {
    /// From index `limbs`, the LLRs of the current node of that many limbs.
    llrs: &'a mut [V],
    /// By the logarithm of its size, the LLRs of the current node of up to a limb.
    small: [V; 5],
    syndrome: &'a mut [u16],
    turns: &'a mut [V],
    /// For each leaf, its LLRs, and the cost after it.
    kept: &'a mut [V],
    paid: &'a mut [V],
    cost: V,
    runner_up: V,
}

/// The mask of the second half of each node of `2 * half` lanes.
#[inline(always)]
fn second_halves<V: Row>(half: usize) -> V {
    V::from_fn(|lane| -i32::from(lane & half != 0))
}

#[inline(always)]
fn first_halves<V: Row>(half: usize) -> V {
    V::from_fn(|lane| -i32::from(lane & half == 0))
}

impl<V: Row> Steps for Along<'_, V> {
    type Word = V;

    #[inline(always)]
    fn left<const HALF: usize>(&mut self) {
        let parent = self.small[HALF.ilog2() as usize + 1];
        self.small[HALF.ilog2() as usize] = nodes::min_sum(parent, parent.swap(HALF));
    }

    #[inline(always)]
    fn right<const HALF: usize>(&mut self, left: V) {
        let parent = self.small[HALF.ilog2() as usize + 1];
        let signed = parent.negated_where(left.and(first_halves(HALF)));
        self.small[HALF.ilog2() as usize] = signed.add(signed.swap(HALF));
    }

    #[inline(always)]
    fn join<const HALF: usize>(left: V, right: V) -> V {
        right.xor(left.and(first_halves(HALF)))
    }

    #[inline(always)]
    fn solve<const SIZE: usize>(&mut self, leaf: &Leaf, index: usize) -> V {
        let mut forced = 0;
        for term in &leaf.forced {
            forced ^= term
                .table
                .get(usize::from(self.syndrome[term.limb] >> term.shift));
        }
        let llrs = self.small[SIZE.ilog2() as usize];
        self.kept[index] = llrs;
        let (word, cost, runner_up) = V::inlined(
            #[inline(always)]
            || solve::<V, SIZE>(leaf.kind, llrs, forced),
        );
        if !leaf.syndrome.is_empty() {
            let bits = word.bits() as usize;
            for term in &leaf.syndrome {
                self.syndrome[term.limb] ^= term.table.get(bits >> term.shift);
            }
        }
        self.turns[index] = self.cost.add(runner_up);
        self.runner_up = self.runner_up.min(self.turns[index]);
        self.cost = self.cost.add(cost);
        self.paid[index] = self.cost;
        word
    }

    #[inline(always)]
    fn wide_left(&mut self, limbs: usize) {
        if limbs == 1 {
            self.small[4] = nodes::min_sum(self.llrs[2], self.llrs[3]);
            return;
        }
        let (below, parent) = self.llrs.split_at_mut(2 * limbs);
        nodes::left(parent, &mut below[limbs..]);
    }

    #[inline(always)]
    fn wide_right(&mut self, left: &[V]) {
        if let [mask] = *left {
            self.small[4] = self.llrs[3].add(self.llrs[2].negated_where(mask));
            return;
        }
        let (below, parent) = self.llrs[..4 * left.len()].split_at_mut(2 * left.len());
        let (first, second) = parent.split_at(left.len());
        for (index, child) in below[left.len()..].iter_mut().enumerate() {
            *child = second[index].add(first[index].negated_where(left[index]));
        }
    }
}

/// As [`nodes::solve`]: the cheapest word, its cost, and that of the next.
#[inline(always)]
fn solve<V: Row, const SIZE: usize>(kind: Kind, llrs: V, forced: u16) -> (V, V, V) {
    let distances = &[1, 2, 4, 8][..SIZE.ilog2() as usize];
    match kind {
        Kind::Rate0 | Kind::Repetition => {
            let word = V::mask_of(forced, SIZE);
            let llrs = llrs.negated_where(word);
            let mut inverted = llrs.max(V::zero());
            let mut kept = inverted.sub(llrs);
            for &distance in distances {
                (kept, inverted) = (
                    kept.add(kept.swap(distance)),
                    inverted.add(inverted.swap(distance)),
                );
            }
            match kind {
                Kind::Rate0 => (word, kept, V::top()),
                _ => (
                    word.xor(inverted.less(kept)),
                    kept.min(inverted),
                    kept.max(inverted),
                ),
            }
        }
        Kind::Parity if SIZE >= 4 => {
            let (mut least, mut second) = (llrs.abs(), V::top());
            let (mut odd, mut beaten) = (llrs.negative(), V::zero());
            for &distance in distances {
                let other = least.swap(distance);
                // Of two equal magnitudes, the first counts as the weaker.
                beaten = beaten.or(other.add(second_halves(distance)).less(least));
                second = second.min(second.swap(distance)).min(least.max(other));
                least = least.min(other);
                odd = odd.xor(odd.swap(distance));
            }
            let odd = odd.xor(V::splat(-i32::from(forced & 1)));
            let cost = least.and(odd);
            (
                llrs.negative().xor(odd.or(beaten).xor(beaten)),
                cost,
                second.add(least.xor(cost)),
            )
        }
        Kind::Parity | Kind::Rate1 => {
            let mut least = llrs.abs();
            for &distance in distances {
                least = least.min(least.swap(distance));
            }
            (llrs.negative(), V::zero(), least)
        }
    }
}
