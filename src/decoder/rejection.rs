//! Frame rejection: the test against noise and, for DCI, the test against other RNTIs.

use super::gate::{Gate, Thresholds};
use crate::code::Code;
use crate::search::fast::{Fast, Job, MAX_JOB, Setup, Source};
use crate::search::input::Input;
use crate::search::lanes::InstructionSet;
use crate::search::{Ending, Outcome};

/// The widest sweep in the search for another RNTI's codeword. A frame strong enough to pass
/// the gate is found well within it.
const WIDTH: usize = 256;

pub(super) struct Rejection {
    gate: Gate,
    /// The thresholds of each frame of the current job.
    thresholds: Vec<Thresholds>,
    others: Option<Box<OtherRntis>>,
}

/// The codewords of all RNTIs. They differ in so few bits that a frame for another RNTI can fit
/// one of ours far better than noise would, and so pass the gate.
struct OtherRntis {
    search: Fast,
    message: Vec<u8>,
}

impl Rejection {
    /// `None` if `probability` accepts all.
    pub fn new(
        code: &Code,
        input: &Input,
        probability: f64,
        vectors: InstructionSet,
    ) -> Option<Self> {
        (probability < 1.0).then(|| Self {
            gate: Gate::new(probability, code.length(), code.message_length(), vectors),
            thresholds: vec![Thresholds::default(); MAX_JOB],
            others: code.any_rnti_form().map(|form| {
                Box::new(OtherRntis {
                    search: Fast::new(&form, input, &Setup::small(vectors, WIDTH)),
                    message: vec![0; form.free.len()],
                })
            }),
        })
    }

    /// The highest cost at which a frame of the current job can be accepted. `known` is the cost
    /// of some codeword.
    pub fn reach(&mut self, number: usize, soft: &[f32], known: f64) -> f64 {
        self.thresholds[number] = self.gate.thresholds(soft, known);
        self.thresholds[number].reach
    }

    /// The reach that [`Self::reach`] gave a frame of the current job.
    pub fn known_reach(&self, number: usize) -> f64 {
        self.thresholds[number].reach
    }

    /// Whether to reject that frame, after a search within its reach.
    pub fn rejects(
        &mut self,
        number: usize,
        input: &Input,
        soft: &[f32],
        outcome: &Outcome,
    ) -> bool {
        let cost = outcome.cost.sum;
        outcome.ending == Ending::NothingInReach
            || !self.gate.accepts(soft, self.thresholds[number], cost)
            || self
                .others
                .as_mut()
                .is_some_and(|others| others.beat(input, soft, cost))
    }
}

impl OtherRntis {
    /// Whether a codeword is found that costs less than `cost` and is for another RNTI.
    fn beat(&mut self, input: &Input, soft: &[f32], cost: f64) -> bool {
        let Self { search, message } = self;
        let job = Job {
            reach: Some(&mut |_, _| cost),
            ..Job::one(Source { input, soft }, message, search.default_budget())
        };
        let (_, outcome) = search.search(job).listed[0];
        // `input` takes our RNTI out, so these bits are the difference from it.
        let other = message
            .iter()
            .rev()
            .take(u16::BITS as usize)
            .any(|&bit| bit != 0);
        other && outcome.cost.sum < cost
    }
}
