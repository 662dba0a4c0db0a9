//! The `fast` search: sphere decoding on the successive-cancellation tree.
//!
//! Under min-sum, a path pays |LLR| whenever it decides against an LLR's sign. That sum is the
//! least cost of any word that starts with the path, so a path that reaches the cost of the best
//! codeword so far can be dropped. A first pass finds a codeword and proves most frames; sweeps
//! prove or improve the rest.

mod batch;
mod first;
mod frame;
mod layout;
mod leaves;
mod linear;
mod message;
mod paths;
mod plan;
mod program;
mod proof;
mod routes;
mod schedule;
mod select;
mod sweep;
mod tree;

pub(crate) use batch::Passed;

use super::input::{Input, Tally};
use super::lanes::{InstructionSet, Kernel, LANES, Vector};
use super::{Ending, Limits, Outcome};
use crate::code::affine::AffineForm;
use crate::code::word::Word;
use batch::{Batch, RunBatch};
use first::Doubt;
use frame::Frame;
use paths::Workspace;
use plan::Plan;

/// With fewer frames than this, a first pass on each alone is quicker than one on all lanes.
const SMALLEST_BATCH: usize = 4;

/// The most paths in a sweep, where memory does not set a lower limit.
const MAX_WIDTH: usize = 1 << 15;

/// The default budget, in units of work. A path takes three for each code bit. At each free bit
/// it may branch, which takes eight and one for each limb that it carries.
const DEFAULT_WORK: usize = 15_000_000;

pub(crate) struct Fast {
    default_budget: u64,
    vectors: InstructionSet,
    plan: Plan,
    batch: Batch,
    workspace: Workspace,
    frame: Frame,
    /// Whether `frame` holds the current frame. That of a batch is loaded only for sweeps.
    is_loaded: bool,
    /// The best codeword so far, and its true cost on the mother code.
    word: Word,
    tally: Tally,
    /// What the first pass left open, and the room that it works in.
    doubt: Doubt<u32>,
    turns: Vec<u32>,
}

impl Fast {
    pub fn new(form: &AffineForm, vectors: InstructionSet) -> Self {
        Self::with_width(form, vectors, MAX_WIDTH)
    }

    /// A search whose sweeps hold at most `max_width` paths, a multiple of twice [`LANES`].
    pub fn with_width(form: &AffineForm, vectors: InstructionSet, max_width: usize) -> Self {
        let plan = Plan::new(form);
        let workspace = Workspace::new(&plan, max_width);
        let paths = DEFAULT_WORK / (3 * plan.length() + plan.message_length * (8 + plan.limbs));
        Self {
            // The widest sweep and those before it make up less than 3/2 of its width.
            default_budget: paths.min(workspace.max_width() as usize * 3 / 2) as u64 * plan.depth(),
            vectors,
            batch: Batch::new(&plan),
            workspace,
            frame: Frame::new(form),
            is_loaded: false,
            word: Word::default(),
            tally: Tally::default(),
            doubt: Doubt::default(),
            turns: vec![0; plan.leaves.len()],
            plan,
        }
    }

    /// A budget that takes about the same time on every code when it is used up.
    pub fn default_budget(&self) -> u64 {
        self.default_budget
    }

    /// Runs the first pass on those of the first [`LANES`] frames that can share one. With
    /// `tallied`, [`Self::batch_tally`] can be asked afterwards.
    #[inline]
    pub fn begin_batch(
        &mut self,
        input: &Input,
        soft: &[f32],
        messages: &mut [u8],
        tallied: bool,
    ) -> Passed {
        let length = self.plan.length();
        if input.sources.is_none() || length < LANES || soft.len() < SMALLEST_BATCH * length {
            return Passed::default();
        }
        let Self { batch, plan, .. } = self;
        self.vectors.run(RunBatch {
            batch,
            plan,
            input,
            soft,
            messages,
            tallied,
        })
    }

    /// The cost of the first pass on a frame of the batch.
    #[inline]
    pub fn batch_tally(&self, lane: usize) -> Tally {
        self.batch.tally(lane)
    }

    /// Makes a frame of the batch the current one. `passed` must have it done.
    #[inline]
    pub fn resume(&mut self, passed: Passed, lane: usize) -> Outcome {
        self.doubt = self.batch.take(lane, &mut self.word);
        self.tally = self.batch.tally(lane);
        self.is_loaded = false;
        self.first_outcome(passed.proven >> lane & 1 == 1, false)
    }

    /// Makes a frame the current one, runs its first pass and writes its message.
    #[inline]
    pub fn begin(&mut self, input: &Input, soft: &[f32], message: &mut [u8]) -> Outcome {
        self.is_loaded = true;
        let proven = self.vectors.run(Begin {
            fast: self,
            input,
            soft,
            message,
        });
        self.first_outcome(proven, self.frame.had_nan())
    }

    /// The outcome of a first pass.
    #[inline]
    pub fn first_outcome(&self, proven: bool, had_nan: bool) -> Outcome {
        Outcome {
            ending: if proven {
                Ending::Proven
            } else {
                Ending::OutOfBudget
            },
            nodes: self.plan.depth(),
            peak_paths: 1,
            had_nan,
        }
    }

    /// The cost of the current frame's best codeword, on the bits as sent.
    #[inline]
    pub fn tally(&self, input: &Input, soft: &[f32]) -> Tally {
        match input.sources {
            Some(_) => self.tally,
            None => input.tally(soft, &self.word),
        }
    }

    /// Searches on from the current frame's first pass unless that is proven, and corrects
    /// `message` if need be.
    #[inline]
    pub fn finish(
        &mut self,
        input: &Input,
        soft: &[f32],
        limits: Limits,
        outcome: &mut Outcome,
        message: &mut [u8],
    ) {
        if outcome.ending != Ending::Proven {
            self.prove(input, soft, limits, outcome, message);
        }
    }

    #[inline(always)]
    fn write_message<V: Vector>(&self, message: &mut [u8]) {
        let mut source = Word::default();
        tree::transform::<u32>(&self.word.0[..self.plan.limbs], &mut source.0);
        message::write::<V>(&self.plan, &source, message);
    }
}

/// The first pass on one frame. It returns whether that is proven.
struct Begin<'a> {
    fast: &'a mut Fast,
    input: &'a Input,
    soft: &'a [f32],
    message: &'a mut [u8],
}

impl Kernel for Begin<'_> {
    type Output = bool;

    #[inline(always)]
    fn run<V: Vector>(self) -> bool {
        let Fast {
            plan,
            frame,
            word,
            tally,
            doubt,
            turns,
            ..
        } = self.fast;
        frame.load::<V>(self.input, self.soft);
        // If the hard decisions are a codeword and none is an erasure, the pass would return them.
        let mut source = Word::default();
        tree::transform::<u32>(&frame.hard.0[..plan.limbs], &mut source.0);
        if plan.allows(&source.0[..plan.limbs]) && frame.is_decided::<V>() {
            (*word, *tally) = (frame.hard, Tally::default());
            message::write::<V>(plan, &source, self.message);
            return true;
        }
        let limbs = &mut word.0[..plan.limbs];
        *doubt = first::first_pass::<u32>(plan, frame.spine_mut(), limbs, turns, &[]);
        *tally = frame.tally(word);
        if !frame.is_ordinary {
            doubt.open_leaves = u32::MAX;
        }
        self.fast.write_message::<V>(self.message);
        self.fast.doubt.open_leaves == 0
    }
}
