//! What the search is asked to do, and what it reports.

use super::input::Layout;
use super::plan::Plan;
use super::schedule::MaxWidths;
use super::tally::Tally;
use crate::search::Outcome;
use crate::search::input::Input;
use crate::search::weighing::Weighing;

/// The most frames in a job.
pub(crate) const MAX_JOB: usize = 256;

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
    /// From a frame's number and the cost of its first codeword, this gives the highest cost of
    /// interest. It is asked once for every frame.
    pub reach: Option<&'a mut dyn FnMut(usize, f64) -> f64>,
    /// If this is set, frames that the first pass does not prove are weighed.
    pub weighing: Option<Weighing>,
    /// For each frame, or for none, this asks a weighed search to meet all words that tie with the best.
    pub may_tie: &'a [bool],
    /// This takes the rivals of a search that counts them.
    pub tally: Option<&'a mut Tally>,
    /// Whether to list every frame's outcome, with its true cost.
    pub lists_all: bool,
}

impl<'a> Job<'a> {
    /// A job that asks for a proof of one frame, and for its outcome.
    pub fn one(source: Source<'a>, message: &'a mut [u8], budget: u64) -> Self {
        Self {
            source,
            frames: 1,
            messages: message,
            budget,
            reach: None,
            weighing: None,
            may_tie: &[],
            tally: None,
            lists_all: true,
        }
    }

    #[inline(always)]
    pub(super) fn counts_rivals(&self) -> bool {
        self.weighing.is_some_and(|weighing| weighing.counts_rivals)
    }

    #[inline(always)]
    pub(super) fn may_tie(&self, number: usize) -> bool {
        self.may_tie.get(number).is_some_and(|&may| may)
    }

    /// Whether a first sweep can do with bounds on the cost of the first pass's word.
    #[inline(always)]
    pub(super) fn may_bound(&self) -> bool {
        self.reach.is_none() && !self.counts_rivals()
    }

    /// The reach of a frame on the mother code, where its first word has this cost.
    #[inline(always)]
    pub(super) fn reach(&mut self, number: usize, cost: f64) -> f64 {
        let Some(reach) = &mut self.reach else {
            return f64::INFINITY;
        };
        // Repeats that disagree can cost every word more than the reach. Nothing is within it then.
        let unavoidable = self.source.input.unavoidable(self.source.frame(number));
        (reach(number, cost + unavoidable) - unavoidable)
            .next_up()
            .max(0.0)
    }
}

/// How the search of each frame ended.
pub(crate) struct Outcomes<'a> {
    /// These have their frame numbers, and are in no order.
    pub listed: &'a [(usize, Outcome)],
    /// Every other frame had this outcome, but for the cost.
    pub unlisted: Outcome,
}

/// All that is the same for the frames of a job.
#[derive(Clone, Copy)]
pub(super) struct Rules<'a> {
    pub plan: &'a Plan,
    pub layout: &'a Layout,
    pub source: Source<'a>,
    /// This is set if first passes are weighed.
    pub weighing: Option<Weighing>,
    /// Whether the sweeps of a weighed frame are weighed too. If not, they seek a proof.
    pub weighs_sweeps: bool,
    /// The most nodes for each frame.
    pub budget: u64,
    pub max_widths: MaxWidths,
}
