//! The first pass on many frames at once, one in each lane.

use super::first::{Doubt, first_pass};
use super::frame::ORDINARY;
use super::layout::transpose;
use super::plan::Plan;
use super::{message, tree};
use crate::code::word::Word;
use crate::search::input::{Input, Tally};
use crate::search::lanes::{Block, Kernel, LANES, Mask, Vector};

/// Which frames of a batch got a first pass, and which of those it proved.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Passed {
    pub done: Mask,
    pub proven: Mask,
}

pub(super) struct Batch {
    llrs: Vec<Block>,
    words: Vec<Block>,
    hard: Vec<Block>,
    scratch: Vec<Block>,
    turns: Vec<Block>,
    doubt: Doubt<Block>,
    costs: [f64; LANES],
    corrected: Block,
}

impl Batch {
    pub fn new(plan: &Plan) -> Self {
        let blocks = |count: usize| vec![Block::default(); count];
        Self {
            llrs: blocks(2 * plan.length()),
            words: blocks(plan.limbs),
            hard: blocks(plan.limbs),
            scratch: blocks(plan.limbs + plan.message_limbs),
            turns: blocks(plan.leaves.len()),
            doubt: Doubt::default(),
            costs: [0.0; LANES],
            corrected: Block::default(),
        }
    }

    /// The cost of one frame's codeword.
    #[inline]
    pub fn tally(&self, lane: usize) -> Tally {
        Tally {
            cost: self.costs[lane],
            corrected: self.corrected.0[lane],
        }
    }

    /// Sums the true costs in every lane, in the order of [`Tally::of`].
    #[inline(always)]
    fn count_errors<V: Vector>(&mut self) {
        let channel = &self.llrs[self.llrs.len() / 2..];
        let (mut costs, mut corrected) = ([0.0; LANES], V::splat(0));
        for ((llrs, word), hard) in channel.chunks(32).zip(&self.words).zip(&self.hard) {
            let errors = V::load(word).xor(V::load(hard));
            let mut anywhere = errors
                .stored()
                .0
                .into_iter()
                .fold(0, |all, lane| all | lane);
            while anywhere != 0 {
                let index = anywhere.trailing_zeros() as usize;
                anywhere &= anywhere - 1;
                let llr = &llrs[index];
                let paid = V::load(llr)
                    .abs()
                    .and(errors.shl(31 - index as u32).sign_fill());
                corrected = corrected.sub(V::splat(0).sub(paid).sign_fill());
                for (cost, paid) in costs.iter_mut().zip(paid.stored().0) {
                    *cost += f64::from(f32::from_bits(paid));
                }
            }
        }
        (self.costs, self.corrected) = (costs, corrected.stored());
    }

    /// Copies out one frame's codeword, and returns what is left open.
    #[inline]
    pub fn take(&self, lane: usize, word: &mut Word) -> Doubt<u32> {
        for (limb, words) in word.0.iter_mut().zip(&self.words) {
            *limb = words.0[lane];
        }
        Doubt {
            runner_up: self.doubt.runner_up.0[lane],
            open_leaves: self.doubt.open_leaves.0[lane],
        }
    }
}

/// Runs the first pass on up to [`LANES`] frames, and writes their messages.
pub(super) struct RunBatch<'a> {
    pub batch: &'a mut Batch,
    pub plan: &'a Plan,
    pub input: &'a Input,
    /// The frames of the batch, and any that follow them.
    pub soft: &'a [f32],
    pub messages: &'a mut [u8],
    /// Whether [`Batch::tally`] will be asked of proven frames too.
    pub tallied: bool,
}

impl Kernel for RunBatch<'_> {
    type Output = Passed;

    #[inline(always)]
    fn run<V: Vector>(self) -> Passed {
        let Self { batch, plan, .. } = self;
        let length = plan.length();
        let (soft, ahead) = self.soft.split_at(self.soft.len().min(LANES * length));
        let largest: V = transpose(self.input, soft, &mut batch.llrs[length..]);
        for (limb, llrs) in batch.hard.iter_mut().zip(batch.llrs[length..].chunks(32)) {
            *limb = V::signs(llrs).stored();
        }
        let pass = first_pass::<V>(
            plan,
            &mut batch.llrs,
            &mut batch.words,
            &mut batch.turns,
            ahead.as_chunks().0,
        );
        batch.doubt = Doubt {
            runner_up: pass.runner_up.stored(),
            open_leaves: pass.open_leaves.stored(),
        };

        let (source, packed) = batch.scratch.split_at_mut(plan.limbs);
        tree::transform::<V>(&batch.words, source);
        message::read::<V>(plan, source, packed);
        let frames = soft.len() >> plan.levels;
        for (lane, message) in self
            .messages
            .chunks_exact_mut(plan.message_length)
            .enumerate()
        {
            message::unpack::<V>(|limb| packed[limb].0[lane % LANES], message);
        }

        let ordinary =
            largest.less(V::splat(ORDINARY.end)) & !largest.less(V::splat(ORDINARY.start));
        let done = ordinary & Mask::MAX >> (LANES - frames);
        let proven = done & pass.open_leaves.less(V::splat(1));
        if self.tallied || proven != done {
            batch.count_errors::<V>();
        }
        Passed { done, proven }
    }
}
