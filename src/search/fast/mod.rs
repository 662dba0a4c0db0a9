//! The `fast` search: sphere decoding on the successive-cancellation (SC) tree, with the
//! [ordered](super::ordered) tree for the codes and frames that it suits better.
//!
//! It builds on list decoding (Tal and Vardy, 2015), in the LLR form of Balatsoukas-Stimming, Parizi and
//! Burg (2015), with the leaves of fast SC decoding (Sarkis, Giard, Vardy, Thibeault and Gross, 2014).
//!
//! | Stage | Job |
//! |---|---|
//! | [`plan`] | Once for each code: the tree and its leaves. |
//! | [`input`] | Floats to integer LLRs, and the true cost of a word. |
//! | [`first_pass`] | One path for each frame. It finds a codeword, and proves most. A screen in 8-bit lanes goes first. |
//! | [`sweep`] | Many paths for the frames that are still open. |
//! | [`belief`], [`gauge`] | On request: the odds of all that a pass or a sweep did not see. |
//! | [`verdict`] | Proven, likely, or open for another sweep. |
//! | [`schedule`] | The width and the rounding of that sweep, and why the search ends. |
//! | [`trees`] | Which tree leads, and when a frame tries the other. |
//!
//! [`nodes`] has the arithmetic of both passes. [`run`] takes the frames of a [`job`] through the stages,
//! and [`group`] those that share a sweep. [`sphere`] sweeps for all the codewords within a radius, and
//! [`list`] makes a list of them. [`tally`] keeps the rivals that are met, for soft output.
//!
//! # Why a proof holds
//!
//! 1. Under min-sum, a path pays |LLR| whenever it decides against an LLR's sign. That sum is the least
//!    cost of any word that starts with the path, so it never falls as the path grows.
//! 2. Magnitudes are rounded down and sums saturate, so an integer cost is never above the true cost in
//!    [steps](super::step::Step). A path that reaches the radius in steps has truly reached it.
//! 3. A pass or a sweep notes the cheapest path that it drops. If that has reached the final radius, every
//!    cheaper word has survived. Survivors are compared in double precision, on the caller's floats.
//!
//! # Glossary
//!
//! | Word | Meaning |
//! |---|---|
//! | cost | The sum of the magnitudes at which a word goes against the signs of the frame. |
//! | reach | The cost from which the caller would reject any word. |
//! | radius | The cost from which no path matters: the best word's cost or the reach, plus any slack. |
//! | bound | The radius in integer steps. |
//! | rival | A codeword that is no cheaper than the best, but may have been sent. |
//! | slack | How much dearer than the best a rival may be and still be met. |
//! | leaf | A subtree of up to 16 bits that is solved in one step. |
//! | screen | A first pass in 8-bit lanes, which settles the frames of a batch that are clearly right. |
//! | turn | Any choice at a leaf other than the cheapest. |
//! | width | The most paths that a sweep holds for one frame. |
//! | window | How far a path may trail the cheapest of its frame. |
//! | limb | One machine integer of a longer string of bits: 16 bits in a lane, and 64 in a [`Word`]. |
//! | row | A [vector](super::lanes::Row) of sixteen 16-bit lanes, which can hold a limb's LLRs. |

mod belief;
mod first_pass;
mod gauge;
mod group;
mod input;
mod job;
mod list;
mod nodes;
mod plan;
mod run;
mod schedule;
mod sphere;
mod sweep;
mod tally;
mod trees;
mod verdict;

pub(crate) use first_pass::screen::{FEWEST_SCREENED, Screening};
pub(crate) use job::{Job, MAX_JOB, Outcomes, Source};
pub(crate) use sphere::Sphere;
pub(crate) use sweep::Parts;
pub(crate) use tally::Tally;
pub use trees::Lead;

use super::input::Input;
use super::interrupt::Interrupt;
use super::lanes::{InstructionSet, MAX_LANES, Memory, Portable, Value};
use super::ordered::{self, Ordered};
use super::weighing::{Model, USUAL_ODDS};
use super::{Ending, Outcome};
use crate::code::affine::AffineForm;
use crate::code::word::Word;
use first_pass::screen::{self, Screen};
use input::Layout;
use job::Rules;
use plan::Plan;
use run::{Run, SHARED_WIDTH, Slots};
use schedule::MaxWidths;
use sweep::{MAX_FRAMES, MAX_PATHS};
use trees::Trees;

/// The most memory that the paths of a sweep take.
const SWEEP_BYTES: usize = 19 << 20;

/// Sizes are worked out for the largest vector, which has this many bytes, and serve all.
const VECTOR: usize = MAX_LANES * size_of::<i16>();

/// The default budget, in units of work. A path takes three for each code bit, and at each free
/// bit, where it may branch, eight and one for each 32 code bits.
const DEFAULT_WORK: usize = 15_000_000;

/// A budget of fewer paths than this leaves many frames without a proof, so a risk is always worth weighing.
const PATHS_FOR_A_PROOF: u64 = 128;

/// How a search is made up.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Setup {
    pub vectors: InstructionSet,
    /// The most paths of a frame that a sweep holds. Fewer need less memory.
    pub max_width: usize,
    /// `None` leaves the choice of trees to the code.
    pub lead: Option<Lead>,
    pub model: Model,
    /// Whether to stop at any risk, even where a proof is quicker.
    pub always_weighs: bool,
}

impl Setup {
    /// The setup of a decoder's own search.
    pub fn new(vectors: InstructionSet) -> Self {
        Self {
            vectors,
            max_width: MAX_PATHS,
            lead: None,
            model: Model::FITTED,
            always_weighs: false,
        }
    }

    /// The setup of a small search, on the first tree alone.
    pub fn small(vectors: InstructionSet, max_width: usize) -> Self {
        Self {
            max_width,
            lead: Some(Lead::Alone),
            ..Self::new(vectors)
        }
    }
}

pub(crate) struct Fast {
    pub interrupt: Interrupt,
    vectors: InstructionSet,
    plan: Plan,
    layout: Layout,
    trees: Trees,
    default_budget: u64,
    /// See [`Likeness::least_odds`](plan::Likeness::least_odds).
    least_odds: [f64; 2],
    max_widths: MaxWidths,
    /// The passes, the sweeps and the second tree use this memory in turn.
    memory: Memory,
    slots: Slots,
}

impl Fast {
    pub fn new(form: &AffineForm, input: &Input, setup: &Setup) -> Self {
        let plan = Plan::new(form, &setup.model);
        let layout = Layout::new(&plan, input);
        let trees = Trees::new(setup.lead, &plan, || {
            Ordered::new(form, input, &setup.model)
        });
        let (max_widths, bytes) = sweep_memory(&plan, setup.max_width);
        let passes = first_pass::batch::room(&plan, &layout)
            + first_pass::single::room(&plan)
            + screen::room(&plan);
        let second = if trees.lead() == Lead::Alone {
            0
        } else {
            ordered::MEMORY
        };
        Self {
            interrupt: Interrupt::default(),
            vectors: setup.vectors,
            default_budget: match trees.lead() {
                Lead::Alone | Lead::First => default_paths(form, setup.max_width) * plan.depth,
                Lead::Both | Lead::Second => ordered::DEFAULT_BUDGET,
            },
            least_odds: if setup.always_weighs {
                [0.0; 2]
            } else {
                plan.likeness.least_odds
            },
            max_widths,
            memory: Memory::new((bytes + passes * VECTOR).max(second)),
            slots: Slots::new(),
            trees,
            plan,
            layout,
        }
    }

    /// A budget that takes about the same time on every code when it is used up.
    pub fn default_budget(&self) -> u64 {
        self.default_budget
    }

    pub fn lead(&self) -> Lead {
        self.trees.lead()
    }

    /// Whether a proof comes sooner than the odds of a usual risk.
    pub fn is_quick_to_prove(&self) -> bool {
        self.plan.likeness.least_odds[1] >= USUAL_ODDS
    }

    /// The most paths in a sweep in 16-bit lanes.
    pub fn max_width(&self) -> u32 {
        self.max_widths.narrow
    }

    /// The codeword of the latest job, if that had one frame and listed it.
    fn word(&self) -> Word {
        self.slots.frames[0].best.word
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

    /// Whether [`Self::screen`] takes the code's frames.
    #[inline]
    pub fn can_screen(&self) -> bool {
        self.layout.fits_bytes()
    }

    /// Settles the frames that are clearly right. The outcome is that of each, but for the cost, and
    /// [`Self::search`] would give it too.
    pub fn screen<T: Value>(&mut self, job: Screening<T>) -> Outcome {
        self.vectors.run(Screen {
            plan: &self.plan,
            layout: &self.layout,
            memory: &mut self.memory,
            job,
        });
        Outcome::of_one_path(Ending::Proven, self.plan.depth)
    }

    /// Writes the message of each frame's best codeword.
    #[inline]
    pub fn search(&mut self, mut job: Job) -> Outcomes<'_> {
        let is_ample = job.budget >= PATHS_FOR_A_PROOF * self.plan.depth;
        let [in_pass, in_sweeps] = self.least_odds.map(|least| {
            job.weighing
                .filter(|it| it.counts_rivals || !is_ample || it.odds > least)
        });
        job.weighing = in_sweeps;
        let rules = Rules {
            plan: &self.plan,
            layout: &self.layout,
            source: job.source,
            // The model of the first tree does not hold for a code that is unlike a polar code.
            weighing: in_sweeps
                .or(in_pass)
                .filter(|_| self.trees.lead() != Lead::Second),
            weighs_sweeps: in_sweeps.is_some(),
            budget: job.budget,
            max_widths: self.max_widths,
        };
        self.vectors.run(&mut Run {
            rules,
            job: &mut job,
            memory: &mut self.memory,
            slots: &mut self.slots,
            trees: &mut self.trees,
            interrupt: &self.interrupt,
        });
        Outcomes {
            listed: &self.slots.outcomes,
            unlisted: Outcome::of_one_path(Ending::Proven, self.plan.depth),
        }
    }
}

/// The widest sweeps that fit in [`SWEEP_BYTES`], up to `max_width`, and the bytes that they need.
fn sweep_memory(plan: &Plan, max_width: usize) -> (MaxWidths, usize) {
    let [narrow, precise] = [MAX_LANES, MAX_LANES / 2].map(|lanes| {
        let width = sweep::most_paths(plan, SWEEP_BYTES / VECTOR, lanes).min(max_width);
        let paths = sweep::room(plan, width.max(SHARED_WIDTH), lanes);
        (
            width as u32,
            paths + sweep::channel_room(plan, MAX_FRAMES, lanes),
        )
    });
    let widths = MaxWidths {
        narrow: narrow.0,
        precise: precise.0,
    };
    (widths, narrow.1.max(precise.1) * VECTOR)
}

/// The paths that the default budget pays for on the first tree.
fn default_paths(form: &AffineForm, max_width: usize) -> u64 {
    let (length, free) = (form.mother_length, form.free.len());
    let paths = DEFAULT_WORK / (3 * length + free * (8 + length.div_ceil(32)));
    // The widest sweep and those before it make up less than 3/2 of its width.
    paths.min(max_width.next_power_of_two() * 3 / 2) as u64
}
