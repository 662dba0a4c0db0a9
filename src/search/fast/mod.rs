//! The `fast` search: sphere decoding on the successive-cancellation tree.
//!
//! Under min-sum, a path pays |LLR| whenever it decides against an LLR's sign. That sum is the
//! least cost of any word that starts with the path, so a path that reaches the radius, the cost
//! of the best codeword so far, can be dropped.
//!
//! | Stage | Job |
//! |---|---|
//! | [`plan`] | Once for each code: the tree and its leaves. |
//! | [`input`] | Floats to integer LLRs, and the true cost of a word. |
//! | [`first_pass`] | One path for each frame. It finds a codeword, and proves most. |
//! | [`sweep`] | Many paths for the frames that are still open. |
//! | [`confidence`] | On request: the probability of all that a pass or a sweep did not see. |
//! | [`verdict`] | Proven, likely, out of reach, out of budget, or a wider sweep. |
//!
//! [`nodes`] has the arithmetic of both passes. [`run`] takes frames through the stages, and
//! [`group`] those that share a sweep. [`list`] sweeps for all the codewords within a radius.

mod confidence;
mod first_pass;
mod group;
mod input;
mod list;
mod nodes;
mod plan;
mod run;
mod sweep;
mod verdict;

pub(crate) use confidence::Weighing;
pub(crate) use list::Sphere;
pub(crate) use sweep::Parts;

use super::input::{Input, TrueCost};
use super::interrupt::Interrupt;
use super::lanes::{InstructionSet, MAX_LANES, Memory, Portable};
use super::{Confidence, Ending, Outcome};
use crate::code::affine::AffineForm;
use crate::code::word::Word;
use confidence::Belief;
use input::Layout;
use plan::Plan;
use run::Run;
use sweep::{MAX_FRAMES, MAX_PATHS, Scope};
use verdict::Frame;

/// The most frames in one call of [`Fast::search`].
pub(crate) const MAX_JOB: usize = 256;

/// With fewer frames than this, taking each alone is quicker than filling all lanes.
const SMALLEST_BATCH: usize = 5;

/// Frames share a sweep as long as their widths add up to no more than this.
const SHARED_WIDTH: usize = 2048;

/// The most memory that the paths of a sweep take.
const SWEEP_BYTES: usize = 20 << 20;

/// The default budget, in units of work. A path takes three for each code bit, and at each free
/// bit, where it may branch, eight and one for each 32 code bits.
const DEFAULT_WORK: usize = 15_000_000;

/// Up to this mother length and K, the default budget pays for a visit to every codeword.
const SMALL_CODE: (usize, usize) = (256, 16);

/// The soft values of a job's frames, and of any that will follow them.
#[derive(Clone, Copy)]
pub(crate) struct Source<'a> {
    pub input: &'a Input,
    pub soft: &'a [f32],
}

impl<'a> Source<'a> {
    #[inline(always)]
    pub fn frame(self, number: usize) -> &'a [f32] {
        &self.soft[number * self.input.sent.len()..][..self.input.sent.len()]
    }
}

/// Frames to search.
pub(crate) struct Job<'a> {
    pub source: Source<'a>,
    /// The number of frames, at most [`MAX_JOB`].
    pub frames: usize,
    /// The place for their messages.
    pub messages: &'a mut [u8],
    /// The most nodes for each frame.
    pub budget: u64,
    /// From a frame's number and the cost of its first codeword, the highest cost of interest.
    /// It is asked once for every frame.
    pub reach: Option<&'a mut dyn FnMut(usize, f64) -> f64>,
    /// If set, frames that the first pass does not prove are weighed.
    pub weighing: Option<Weighing>,
    /// Whether to list every frame's outcome, with its true cost.
    pub lists_all: bool,
}

impl Job<'_> {
    /// Whether a first sweep can do with bounds on the cost of the first pass's word.
    #[inline(always)]
    fn may_bound(&self) -> bool {
        self.reach.is_none() && self.weighing.is_none_or(|it| !it.counts_rivals)
    }
}

/// How the search of each frame ended.
pub(crate) struct Outcomes<'a> {
    /// By frame number, in no order.
    pub listed: &'a [(usize, Outcome)],
    /// That of all the others, but for the cost.
    pub unlisted: Outcome,
}

pub(crate) struct Fast {
    pub interrupt: Interrupt,
    vectors: InstructionSet,
    plan: Plan,
    layout: Layout,
    default_budget: u64,
    /// The most paths in a sweep, in narrow lanes and in precise ones.
    max_widths: [u32; 2],
    memory: Memory,
    /// Slots for those frames of a job that do not end with their first pass. They are taken in turn, so
    /// that few need to be in the cache.
    frames: Vec<Frame>,
    taken: usize,
    /// The slots of the frames that wait for a sweep, and of those that are getting one.
    open: Vec<usize>,
    sweeping: Vec<usize>,
    scopes: Vec<Scope>,
    /// Those of a batch, by lane.
    beliefs: [Belief; MAX_LANES],
    outcomes: Vec<(usize, Outcome)>,
}

impl Fast {
    pub fn new(form: &AffineForm, input: &Input, vectors: InstructionSet) -> Self {
        Self::with_width(form, input, vectors, MAX_PATHS)
    }

    /// A search whose sweeps hold at most `max_width` paths of a frame.
    pub fn with_width(
        form: &AffineForm,
        input: &Input,
        vectors: InstructionSet,
        max_width: usize,
    ) -> Self {
        let plan = Plan::new(form);
        let layout = Layout::new(&plan, input);
        // Sizes are worked out for the largest vector, and serve all.
        const VECTOR: usize = MAX_LANES * size_of::<i16>();
        let widths = [MAX_LANES, MAX_LANES / 2].map(|lanes| {
            let width = sweep::most_paths(&plan, SWEEP_BYTES / VECTOR, lanes).min(max_width);
            let room = sweep::room(&plan, width.max(SHARED_WIDTH), lanes);
            (width, room + sweep::channel_room(&plan, MAX_FRAMES, lanes))
        });
        let passes = first_pass::batch::room(&plan, &layout) + first_pass::single::room(&plan);
        let (length, free) = (form.mother_length, form.free.len());
        let paths = DEFAULT_WORK / (3 * length + free * (8 + length.div_ceil(32)));
        // The widest sweep and those before it make up less than 3/2 of its width.
        let paths = paths.min(max_width.next_power_of_two() * 3 / 2);
        // A code without structure needs nearly all its codewords at once, in several parts.
        let is_small = free <= SMALL_CODE.1 && length <= SMALL_CODE.0 && max_width == MAX_PATHS;
        let paths = if is_small {
            paths.max(8 << free)
        } else {
            paths
        };
        Self {
            interrupt: Interrupt::default(),
            vectors,
            default_budget: paths as u64 * plan.depth,
            max_widths: widths.map(|(width, _)| width as u32),
            memory: Memory::new((widths[0].1.max(widths[1].1) + passes) * VECTOR),
            frames: vec![Frame::default(); MAX_JOB],
            taken: 0,
            open: Vec::with_capacity(MAX_JOB),
            sweeping: Vec::with_capacity(MAX_JOB),
            scopes: Vec::with_capacity(MAX_FRAMES),
            beliefs: Default::default(),
            outcomes: Vec::with_capacity(MAX_JOB),
            plan,
            layout,
        }
    }

    /// A budget that takes about the same time on every code when it is used up.
    pub fn default_budget(&self) -> u64 {
        self.default_budget
    }

    /// The nodes of one path.
    pub fn depth(&self) -> u64 {
        self.plan.depth
    }

    /// The most paths in a sweep, in narrow lanes or in precise ones.
    pub fn max_width(&self, is_precise: bool) -> u32 {
        self.max_widths[usize::from(is_precise)]
    }

    /// The codeword of the latest job, if that had one frame and listed it.
    pub fn word(&self) -> Word {
        self.frames[0].word
    }

    /// Writes the message of a codeword.
    pub fn write_message(&self, word: &Word, message: &mut [u8]) {
        self.plan.readout.write::<Portable>(word, message);
    }

    /// Leaves in the memory what other frames might have left there.
    #[cfg(test)]
    pub fn soil(&mut self, byte: u8) {
        self.memory.as_mut::<u8>().fill(byte);
    }

    /// Writes the message of each frame's best codeword.
    #[inline]
    pub fn search(&mut self, mut job: Job) -> Outcomes<'_> {
        self.outcomes.clear();
        self.taken = 0;
        self.vectors.run(Run {
            fast: self,
            job: &mut job,
        });
        Outcomes {
            listed: &self.outcomes,
            unlisted: self.first_outcome(Ending::Proven),
        }
    }

    /// That of a frame that ends with its first pass, but for the cost.
    #[inline(always)]
    fn first_outcome(&self, ending: Ending) -> Outcome {
        Outcome {
            ending,
            nodes: self.plan.depth,
            peak_paths: 1,
            cost: TrueCost::default(),
            had_nan: false,
            confidence: Confidence::default(),
        }
    }
}
