//! The first pass on one frame, with sixteen of its positions in a vector.
//!
//! A smaller node is repeated to fill the vector, and words are masks. So a node's halves meet
//! by a swap of lanes, and a leaf's sums and minima end up in every lane.

use super::super::belief::Belief;
use super::super::gauge::{Gauge, Gauges};
use super::super::input::{ROW_SCRATCH, Signs};
use super::super::job::Rules;
use super::super::nodes;
use super::super::plan::{Kind, LIMB, Leaf, Plan};
use super::odds::Trail;
use super::sums::Sums;
use super::{Pass, Passed, Steps, Turns, walk};
use crate::code::word::Word;
use crate::search::lanes::{Row, lanes, lanes_mut};
use crate::search::step::Step;
use crate::search::weighing::Weighing;

/// The vectors of memory that a pass needs.
pub(in super::super) fn room(plan: &Plan) -> usize {
    let walk = plan.length / LIMB + 3 * plan.leaves.len() + plan.syndrome_limbs.div_ceil(16);
    2 * plan.length / LIMB + walk.max(ROW_SCRATCH / 16)
}

/// The memory of a walk, beside the LLRs of its nodes.
struct Room<'a, V> {
    /// The limbs of the word, as masks.
    masks: &'a mut [V],
    /// For each leaf: the cost of its turn, its LLRs, and the cost of the pass after it.
    turns: &'a mut [V],
    kept: &'a mut [V],
    paid: &'a mut [V],
    syndrome: &'a mut [u16],
}

impl<'a, V: Row> Room<'a, V> {
    #[inline(always)]
    fn new(plan: &Plan, memory: &'a mut [V]) -> Self {
        let (masks, memory) = memory.split_at_mut(plan.length / LIMB);
        let (turns, memory) = memory.split_at_mut(plan.leaves.len());
        let (kept, memory) = memory.split_at_mut(plan.leaves.len());
        let (paid, memory) = memory.split_at_mut(plan.leaves.len());
        let syndrome = &mut bytemuck::must_cast_slice_mut(memory)[..plan.syndrome_limbs];
        Self {
            masks,
            turns,
            kept,
            paid,
            syndrome,
        }
    }
}

/// A pass on one frame, which has lane 0.
pub(in super::super) struct Single<'a, V> {
    /// The LLRs of the current nodes. The second half is the frame's own.
    llrs: &'a mut [V],
    /// This is scratch for rounding, and then the [`Room`].
    memory: &'a mut [V],
    word: Word,
    pass: Pass,
}

impl<'a, V: Row> Single<'a, V> {
    /// Rounds a frame at its own scale, and passes it.
    #[inline(always)]
    pub fn new(rules: &Rules, soft: &[f32], memory: &'a mut [V]) -> Self {
        let (layout, input) = (rules.layout, rules.source.input);
        let scale = layout.first_scale::<V>(soft);
        let step = scale.map_or_else(|| layout.typical_step(input, soft), Step::of);
        let mut single = Self::rounded(rules, soft, scale, step, memory);
        // If the hard decisions are a codeword, the walk would return them and prove them.
        let channel = &single.llrs[rules.plan.length / LIMB..];
        decide(channel, &mut single.word);
        let is_settled = rules
            .weighing
            .is_none_or(|weighing| !weighing.counts_rivals)
            && rules.plan.readout.is_codeword(&single.word)
            && is_decided(channel);
        if !is_settled {
            single.walk(rules);
        }
        single
    }

    /// Rounds a frame exactly, in these steps, and passes it.
    pub fn in_steps(rules: &Rules, soft: &[f32], step: Step, memory: &'a mut [V]) -> Self {
        let mut single = Self::rounded(rules, soft, None, step, memory);
        single.walk(rules);
        single
    }

    #[inline(always)]
    fn rounded(
        rules: &Rules,
        soft: &[f32],
        scale: Option<f32>,
        step: Step,
        memory: &'a mut [V],
    ) -> Self {
        let (layout, input, limbs) = (rules.layout, rules.source.input, rules.plan.length / LIMB);
        let (llrs, memory) = memory.split_at_mut(2 * limbs);
        match scale {
            Some(scale) => layout.round_row(input, soft, scale, memory, &mut llrs[limbs..]),
            None => layout.round_exactly(input, soft, step, lanes_mut(&mut llrs[limbs..])),
        }
        Self {
            llrs,
            memory,
            word: Word::default(),
            pass: Pass {
                scale,
                step,
                turns: Turns::default(),
            },
        }
    }

    #[inline(always)]
    fn walk(&mut self, rules: &Rules) {
        let (plan, margin) = (rules.plan, rules.layout.margin);
        let (llrs, memory, word) = (&mut *self.llrs, &mut *self.memory, &mut self.word);
        self.pass.turns = V::apart(
            #[inline(always)]
            || {
                let Room {
                    masks,
                    turns,
                    kept,
                    paid,
                    syndrome,
                } = Room::new(plan, memory);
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
        );
    }

    #[inline(always)]
    pub fn word(&self) -> &Word {
        &self.word
    }

    #[inline(always)]
    fn channel(&self) -> &[V] {
        &self.llrs[self.llrs.len() / 2..]
    }
}

impl<V: Row> Passed for Single<'_, V> {
    type Vector = V;

    #[inline(always)]
    fn held(&self) -> u32 {
        1
    }

    #[inline(always)]
    fn ordinary(&self) -> u32 {
        self.pass.scale.is_some().into()
    }

    #[inline(always)]
    fn proven(&self) -> u32 {
        (self.pass.turns.open_leaves == 0).into()
    }

    #[inline(always)]
    fn pass(&self, _: usize) -> Pass {
        self.pass
    }

    #[inline(always)]
    fn weigh(&mut self, rules: &Rules, weighing: &Weighing, _: u32, beliefs: &mut [Belief]) {
        let (
            plan,
            Pass {
                step,
                turns: Turns { cost, .. },
                ..
            },
        ) = (rules.plan, self.pass);
        V::apart(
            #[inline(always)]
            || {
                let moments = weighing.llr_scale.is_none().then(
                    #[inline(always)]
                    || Sums::of(self.channel()).moments(0..V::LANES, rules.source.input, step),
                );
                let belief = Belief::new(weighing, moments, step, cost, &plan.model);
                let gauge = Gauge::new(belief.llr_scale * step.0);
                let (gauges, room) = (Gauges::splat(gauge), Room::new(plan, self.memory));
                for (leaf, kept) in plan.leaves.iter().zip(&mut *room.kept) {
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
                    turns: lanes(room.turns),
                    paid: lanes(room.paid),
                    excesses: lanes(room.kept),
                    row_length: V::LANES,
                    costs: [cost as i16],
                    bits_per_step: [gauge.bits_per_step],
                };
                beliefs[0] = belief;
                beliefs[0].unseen = trail.odds(plan, rules.layout.margin, weighing)[0].into();
            },
        );
    }

    #[inline(always)]
    fn find_signs(&mut self) {}

    #[inline(always)]
    fn take(&self, _: usize, word: &mut Word, signs: &mut Signs) {
        *word = self.word;
        decide(self.channel(), &mut signs.ones);
        pack(
            self.channel(),
            &mut signs.zeros,
            #[inline(always)]
            |llrs| V::zero().less(llrs),
        );
    }
}

/// Sets `word` to the hard decisions on a frame's LLRs.
#[inline(always)]
fn decide<V: Row>(channel: &[V], word: &mut Word) {
    pack(
        channel,
        word,
        #[inline(always)]
        |llrs| llrs.negative(),
    );
}

/// Whether every LLR has a sign.
#[inline(always)]
fn is_decided<V: Row>(channel: &[V]) -> bool {
    let mut weakest = V::top();
    for llrs in channel {
        weakest = weakest.min(llrs.abs());
    }
    !weakest.equal(V::zero()).any()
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
    type Lanes = V;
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
