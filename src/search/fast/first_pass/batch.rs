//! The first pass on many frames at once, one in each lane.

use super::super::belief::Belief;
use super::super::gauge::{Gauge, Gauges};
use super::super::input::{Layout, Signs};
use super::super::job::Rules;
use super::super::nodes;
use super::super::plan::{LIMB, Leaf, Plan, with_size};
use super::odds::Trail;
use super::sums::Sums;
use super::{Pass, Passed, Steps, Turns, walk};
use crate::code::word::{LIMBS, Word};
use crate::search::lanes::{MAX_LANES, Narrow, Vector, lanes, ones, prefetch};
use crate::search::step::Step;
use crate::search::weighing::Weighing;
use std::ops::Range;

/// The frames whose messages are read out together.
const TILE: usize = 16;

/// The words of that many frames, limb by limb.
type Tile = [[u64; TILE]; LIMBS];

/// The vectors of memory that a batch needs.
pub(in super::super) fn room(plan: &Plan, layout: &Layout) -> usize {
    2 * plan.length
        + layout.batch_room()
        + plan.length / LIMB
        + 2 * plan.leaves.len()
        + plan.syndrome_limbs
        + 5 * MAX_LANES / TILE * LIMBS * size_of::<[u64; TILE]>() / size_of::<[i16; 16]>()
}

pub(in super::super) struct Batch<'a, V> {
    scales: [f32; MAX_LANES],
    /// A bit for each ordinary frame, and for each of those that is proven. The lanes of the others
    /// hold nothing.
    ordinary: u32,
    proven: u32,
    turns: Turns<V>,
    channel: &'a [V],
    /// For each leaf, the cost of its turn. If they were kept: the cost after each leaf, and the LLRs of all.
    leaf_turns: &'a [V],
    paid: &'a [V],
    kept: &'a mut [V],
    /// For each tile, the codewords, and room for their [`Signs`].
    tiles: &'a mut [[Tile; 3]],
}

impl<'a, V: Narrow> Batch<'a, V> {
    /// Passes the frames with these numbers, and writes their messages.
    #[inline(always)]
    pub fn new(
        rules: &Rules,
        numbers: Range<usize>,
        messages: &mut [u8],
        memory: &'a mut [V],
    ) -> Self {
        let Rules {
            plan,
            layout,
            source,
            ..
        } = *rules;
        let (input, soft) = (
            source.input,
            &source.soft[numbers.start * layout.frame_length()..],
        );
        let (count, keeps_leaves) = (numbers.len(), rules.weighing.is_some());
        let (limbs, sent) = (plan.length / LIMB, layout.frame_length());
        let (llrs, memory) = memory.split_at_mut(plan.length + layout.batch_room());
        let (word, memory) = memory.split_at_mut(limbs);

        let (leaf_turns, memory) = memory.split_at_mut(plan.leaves.len());
        let (paid, memory) = memory.split_at_mut(plan.leaves.len());
        let (kept, memory) = memory.split_at_mut(if keeps_leaves { plan.length } else { 0 });
        let (syndrome, memory) = memory.split_at_mut(plan.syndrome_limbs);

        let tiles: &mut [Tile] = bytemuck::cast_slice_mut(memory)
            .as_chunks_mut()
            .0
            .as_chunks_mut()
            .0;
        let (scratch, tiles) = tiles.split_at_mut(2);
        let tiles = &mut tiles.as_chunks_mut().0[..count.div_ceil(TILE)];

        let mut scales = [0.0; MAX_LANES];
        let ordinary = V::apart(
            #[inline(always)]
            || layout.first_scales::<V>(soft, count, &mut scales),
        );

        layout.round_batch(input, soft, count, &scales, &mut llrs[plan.length..]);

        syndrome.fill(V::zero());
        let ahead = soft[count * sent..].as_chunks().0;
        let (turns, closed) = V::apart(
            #[inline(always)]
            || {
                let mut steps = Lanes {
                    llrs,
                    syndrome,
                    turns: leaf_turns,
                    paid,
                    kept,
                    ahead,
                    cost: V::zero(),
                    runner_up: V::top(),
                };
                walk(plan, &mut steps, word);
                let turns = Turns::new(steps.turns, [steps.cost, steps.runner_up], layout.margin);
                (turns, turns.open_leaves.equal(V::zero()).bits())
            },
        );
        V::apart(
            #[inline(always)]
            || {
                let ([source, packed], readout) = (
                    scratch.first_chunk_mut().expect("two were split off"),
                    &plan.readout,
                );
                for (tile, messages) in messages
                    .chunks_mut(TILE * readout.message_length)
                    .enumerate()
                {
                    let words = &mut tiles[tile][0];
                    for (wholes, limbs) in words.iter_mut().zip(word.chunks(64 / LIMB)) {
                        *wholes = widen(
                            std::array::from_fn(|index| {
                                limbs.get(index).copied().unwrap_or(V::zero())
                            }),
                            tile,
                        );
                    }
                    readout.write_many::<V, TILE>(
                        words,
                        &mut source[..readout.limbs],
                        packed,
                        messages,
                    );
                }
            },
        );
        Self {
            scales,
            ordinary,
            proven: ordinary & closed,
            turns,
            leaf_turns,
            paid,
            kept,
            channel: &llrs[plan.length..2 * plan.length],
            tiles,
        }
    }
}

impl<V: Narrow> Passed for Batch<'_, V> {
    type Vector = V;

    #[inline(always)]
    fn held(&self) -> u32 {
        self.ordinary
    }

    #[inline(always)]
    fn ordinary(&self) -> u32 {
        self.ordinary
    }

    #[inline(always)]
    fn proven(&self) -> u32 {
        self.proven
    }

    #[inline(always)]
    fn pass(&self, lane: usize) -> Pass {
        Pass {
            scale: Some(self.scales[lane]),
            step: Step::of(self.scales[lane]),
            turns: self.turns.lane(lane),
        }
    }

    #[inline(always)]
    fn weigh(&mut self, rules: &Rules, weighing: &Weighing, wanted: u32, beliefs: &mut [Belief]) {
        let (plan, layout, input) = (rules.plan, rules.layout, rules.source.input);
        V::apart(
            #[inline(always)]
            || {
                let sums = weighing.llr_scale.is_none().then(
                    #[inline(always)]
                    || Sums::of(self.channel),
                );
                let (mut gauges, mut slopes, mut spans) = (
                    [Gauge::default(); MAX_LANES],
                    [0; MAX_LANES],
                    [0; MAX_LANES],
                );
                for lane in ones(wanted) {
                    let step = Step::of(self.scales[lane]);
                    let moments = sums
                        .as_ref()
                        .map(|sums| sums.moments(lane..lane + 1, input, step));
                    beliefs[lane] = Belief::new(
                        weighing,
                        moments,
                        step,
                        self.turns.lane(lane).cost,
                        &plan.model,
                    );
                    gauges[lane] = Gauge::new(beliefs[lane].llr_scale * step.0);
                    (slopes[lane], spans[lane]) = (gauges[lane].slope, gauges[lane].span);
                }
                let lane_gauges = Gauges {
                    slope: V::load(&slopes),
                    span: V::load(&spans),
                };
                // A leaf's number is no more than its start, so its excess overwrites only what has been read.
                for (index, leaf) in plan.leaves.iter().enumerate() {
                    self.kept[index] = with_size!(leaf.size, SIZE => lane_gauges.excess(&self.kept[leaf.start..][..SIZE], leaf));
                }
                for first in (0..V::LANES).step_by(TILE) {
                    let trail = Trail::<TILE> {
                        turns: &lanes(self.leaf_turns)[first..],
                        paid: &lanes(self.paid)[first..],
                        excesses: &lanes(self.kept)[first..],
                        row_length: V::LANES,
                        costs: std::array::from_fn(|lane| lanes(&[self.turns.cost])[first + lane]),
                        bits_per_step: std::array::from_fn(|lane| {
                            gauges[first + lane].bits_per_step
                        }),
                    };
                    let odds = trail.odds(plan, layout.margin, weighing);
                    for lane in ones(wanted >> first & 0xFFFF) {
                        beliefs[first + lane].unseen = odds[lane].into();
                    }
                }
            },
        );
    }

    #[inline(always)]
    fn find_signs(&mut self) {
        for (whole, llrs) in self.channel.chunks(64).enumerate() {
            let (mut zeros, mut ones) = ([V::zero(); 4], [V::zero(); 4]);
            for ((zero, one), llrs) in zeros
                .iter_mut()
                .zip(&mut ones)
                .zip(llrs.as_chunks::<LIMB>().0)
            {
                for &llr in llrs.iter().rev() {
                    (*zero, *one) = (
                        zero.push_bit(V::zero().less(llr)),
                        one.push_bit(llr.negative()),
                    );
                }
            }
            for (tile, words) in self.tiles.iter_mut().enumerate() {
                (words[1][whole], words[2][whole]) = (widen(zeros, tile), widen(ones, tile));
            }
        }
    }

    #[inline(always)]
    fn take(&self, lane: usize, word: &mut Word, signs: &mut Signs) {
        let ([words, zeros, ones], lane) = (&self.tiles[lane / TILE], lane % TILE);
        for limb in 0..self.channel.len().div_ceil(64).min(LIMBS) {
            (word.0[limb], signs.zeros.0[limb], signs.ones.0[limb]) =
                (words[limb][lane], zeros[limb][lane], ones[limb][lane]);
        }
    }
}

/// One tile's lanes of four limbs, as limbs of [`Word`]s.
#[inline(always)]
fn widen<V: Narrow>(limbs: [V; 4], tile: usize) -> [u64; TILE] {
    let ((a, b), (c, d)) = (limbs[0].zip(limbs[2]), limbs[1].zip(limbs[3]));
    // In each group of lanes, these hold two frames each.
    let pairs = [a.zip(c).0, a.zip(c).1, b.zip(d).0, b.zip(d).1];
    let mut wholes = [[0; 2]; TILE / 2];
    for (index, pair) in wholes.iter_mut().enumerate() {
        *pair = bytemuck::cast_slice::<V, [u64; 2]>(&pairs[index % 4..][..1])
            [(2 * tile + index / 4) % (V::LANES / 8)];
    }
    bytemuck::cast(wholes)
}

struct Lanes<'a, V> {
    /// From index `size`, the LLRs of the current node of that size.
    llrs: &'a mut [V],
    syndrome: &'a mut [V],
    turns: &'a mut [V],
    paid: &'a mut [V],
    kept: &'a mut [V],
    /// The input of the next batch, which is fetched line by line during this one.
    ahead: &'a [[f32; 16]],
    cost: V,
    runner_up: V,
}

impl<V: Vector> Lanes<'_, V> {
    /// The LLRs of the current node of `2 * half` bits, and the place for those of its child.
    #[inline(always)]
    fn family(&mut self, half: usize) -> (&[V], &mut [V]) {
        let (below, parent) = self.llrs[..4 * half].split_at_mut(2 * half);
        (parent, &mut below[half..])
    }
}

impl<V: Vector> Steps for Lanes<'_, V> {
    type Word = V;

    #[inline(always)]
    fn left<const HALF: usize>(&mut self) {
        let (parent, child) = self.family(HALF);
        nodes::left(parent, child);
    }

    #[inline(always)]
    fn right<const HALF: usize>(&mut self, left: V) {
        let (parent, child) = self.family(HALF);
        nodes::right::<V, HALF>(parent, &[left], child);
    }

    #[inline(always)]
    fn join<const HALF: usize>(left: V, right: V) -> V {
        nodes::join(left, right, HALF)
    }

    #[inline(always)]
    fn solve<const SIZE: usize>(&mut self, leaf: &Leaf, index: usize) -> V {
        V::inlined(
            #[inline(always)]
            || {
                let forced = nodes::forced(&leaf.forced, |limb| self.syndrome[limb]);
                let llrs = &self.llrs.as_chunks::<SIZE>().0[1];

                let choice = nodes::solve::<V, SIZE, false>(leaf.kind, llrs, forced);
                for term in &leaf.syndrome {
                    self.syndrome[term.limb] = self.syndrome[term.limb].xor(term.of(choice.word));
                }
                self.turns[index] = self.cost.add(choice.runner_up);
                self.runner_up = self.runner_up.min(self.turns[index]);
                self.cost = self.cost.add(choice.cost);
                if let Some(kept) = self.kept.as_chunks_mut().0.get_mut(leaf.start / SIZE) {
                    (*kept, self.paid[index]) = (*llrs, self.cost);
                }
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
    fn wide_right(&mut self, left: &[V]) {
        self.fetch_ahead();
        let (parent, child) = self.family(left.len() * LIMB);
        nodes::right::<V, LIMB>(parent, left, child);
    }
}

impl<V: Vector> Lanes<'_, V> {
    /// There are about two wide steps for each limb, and a limb of each frame is one line.
    #[inline(always)]
    fn fetch_ahead(&mut self) {
        if let Some((lines, rest)) = self.ahead.split_at_checked(V::LANES * 3 / 4) {
            lines.iter().for_each(prefetch);
            self.ahead = rest;
        }
    }
}
