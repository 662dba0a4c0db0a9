//! The first pass on many frames at once, one in each lane.

use super::super::belief::Belief;
use super::super::gauge::{Gauge, Gauges};
use super::super::input::{Layout, Signs};
use super::super::job::Rules;
use super::super::plan::{LIMB, Leaf, Plan, with_size};
use super::across::{Across, Ledger};
use super::odds::Trail;
use super::sums::Sums;
use super::tiles::{self, TILE, TILE_ROOM, Tile, tiles_in};
use super::{Pass, Passed, Turns, walk};
use crate::code::word::{LIMBS, Word};
use crate::search::lanes::{Bits, MAX_LANES, Narrow, Vector, lanes, ones};
use crate::search::step::Step;
use crate::search::weighing::Weighing;
use std::ops::Range;

/// The vectors of memory that a batch needs.
pub(in super::super) fn room(plan: &Plan, layout: &Layout) -> usize {
    2 * plan.length
        + layout.batch_room()
        + plan.length / LIMB
        + 2 * plan.leaves.len()
        + plan.syndrome_limbs
        + 2 * plan.length / LIMB
        + (2 + 3 * MAX_LANES / TILE) * TILE_ROOM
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
    /// The tiles of the codewords, and room for both parts of their [`Signs`]: in lanes, and in tiles.
    words: &'a [Tile],
    sign_limbs: &'a mut [V],
    signs: &'a mut [[Tile; 2]],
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
        let (sign_limbs, memory) = memory.split_at_mut(2 * limbs);
        let (scratch, tiles) = tiles_in(memory)
            .split_first_chunk_mut()
            .expect("there is room");
        let (words, signs) = tiles.split_at_mut(count.div_ceil(TILE));

        let mut scales = [0.0; MAX_LANES];
        let ordinary = V::apart(
            #[inline(always)]
            || layout.first_scales::<V>(soft, count, &mut scales),
        );

        layout.round_batch(input, soft, count, &scales, &mut llrs[plan.length..]);

        syndrome.fill(V::zero());
        let ahead = bytemuck::cast_slice(&soft[count * sent..]).as_chunks().0;
        let (turns, closed) = V::apart(
            #[inline(always)]
            || {
                let mut steps = Across {
                    llrs,
                    syndrome,
                    ledger: Leaves {
                        turns: leaf_turns,
                        paid,
                        kept,
                        cost: V::zero(),
                        runner_up: V::top(),
                    },
                    ahead,
                    // A limb of each frame takes a line, and has about one and a half wide steps.
                    lines: V::LANES * 3 / 4,
                };
                walk(plan, &mut steps, word);
                let Leaves {
                    turns,
                    cost,
                    runner_up,
                    ..
                } = steps.ledger;
                let turns = Turns::new(turns, [cost, runner_up], layout.margin);
                (turns, turns.open_leaves.equal(V::zero()).bits())
            },
        );
        tiles::read_out(&plan.readout, word, words, scratch, messages);
        Self {
            scales,
            ordinary,
            proven: ordinary & closed,
            turns,
            leaf_turns,
            paid,
            kept,
            channel: &llrs[plan.length..2 * plan.length],
            signs: &mut signs.as_chunks_mut().0[..words.len()],
            words,
            sign_limbs,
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
        let (zeros, ones) = self.sign_limbs.split_at_mut(self.channel.len() / LIMB);
        let limbs = zeros.iter_mut().zip(&mut *ones);
        for ((zeros, ones), llrs) in limbs.zip(self.channel.as_chunks::<LIMB>().0) {
            *zeros = V::of_masks(
                LIMB,
                #[inline(always)]
                |index| V::zero().less(llrs[index]),
            );
            *ones = V::of_masks(
                LIMB,
                #[inline(always)]
                |index| llrs[index].negative(),
            );
        }
        for (number, signs) in self.signs.iter_mut().enumerate() {
            tiles::fill(&mut signs[0], zeros, number);
            tiles::fill(&mut signs[1], ones, number);
        }
    }

    #[inline(always)]
    fn take(&self, lane: usize, word: &mut Word, signs: &mut Signs) {
        let (words, [zeros, ones]) = (&self.words[lane / TILE], &self.signs[lane / TILE]);
        let lane = lane % TILE;
        for limb in 0..self.channel.len().div_ceil(64).min(LIMBS) {
            (word.0[limb], signs.zeros.0[limb], signs.ones.0[limb]) =
                (words[limb][lane], zeros[limb][lane], ones[limb][lane]);
        }
    }
}

/// What a batch keeps of its leaves: see [`Batch`]. The costs are those so far, and of the cheapest turn.
struct Leaves<'a, V> {
    turns: &'a mut [V],
    paid: &'a mut [V],
    kept: &'a mut [V],
    cost: V,
    runner_up: V,
}

impl<V: Vector> Ledger<V> for Leaves<'_, V> {
    #[inline(always)]
    fn note<const SIZE: usize>(
        &mut self,
        leaf: &Leaf,
        index: usize,
        llrs: &[V; SIZE],
        [cost, runner_up]: [V; 2],
    ) {
        self.turns[index] = self.cost.add(runner_up);
        self.runner_up = self.runner_up.min(self.turns[index]);
        self.cost = self.cost.add(cost);
        if let Some(kept) = self.kept.as_chunks_mut().0.get_mut(leaf.start / SIZE) {
            (*kept, self.paid[index]) = (*llrs, self.cost);
        }
    }
}
