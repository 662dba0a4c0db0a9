//! The probability that a message is wrong.
//!
//! A search for the best codeword ignores all that cost more, though one of them may have been sent.
//! So a second search weighs those too. It nearly always ends on the same codeword. Where it does
//! not, the difference in cost carries its odds over.

use super::Decoder;
use super::frames::Outputs;
use super::soft::Weighed;
use crate::code::Code;
use crate::search::fast::{Job, MAX_JOB, Source};
use crate::search::input::CERTAIN;
use crate::search::weighing::Weighing;
use crate::search::{Ending, Outcome};

/// The second search may leave these odds unseen. They are still counted, only less sharply.
const ODDS: f64 = 3e-3;

/// So many values of a frame tell whether it is quantised.
const SAMPLE: usize = 8;

/// What the second search needs to know of the first, for each frame of a job.
pub(super) struct Estimate {
    /// The cost of the codeword that the frame got.
    costs: Vec<f64>,
    may_tie: Vec<bool>,
    /// Scratch for the messages of the second search.
    messages: Vec<u8>,
}

impl Estimate {
    pub fn new(code: &Code) -> Self {
        Self {
            costs: vec![0.0; MAX_JOB],
            may_tie: vec![false; MAX_JOB],
            messages: vec![0; MAX_JOB * code.message_length()],
        }
    }

    /// Takes note of a frame's first search. To meet all words that tie takes as long as a proof, so it is
    /// asked only where one was found.
    pub fn note(&mut self, number: usize, soft: &[f32], outcome: &Outcome) {
        self.costs[number] = outcome.cost.sum;
        self.may_tie[number] = outcome.ending == Ending::Proven && is_quantised(soft);
    }
}

/// Whether a frame's first values are small integers, as bytes are, or repeat, as hard decisions do. Only
/// then are ties more than a rare accident.
fn is_quantised(soft: &[f32]) -> bool {
    let Some(sample) = soft.first_chunk::<SAMPLE>() else {
        return true;
    };
    let sample = sample.map(|value| value.abs().to_bits());
    let equals = |own: u32| {
        sample
            .iter()
            .map(|&other| usize::from(other == own))
            .sum::<usize>()
    };
    // An integer of up to twelve bits leaves the low half of its mantissa zero.
    sample.iter().all(|bits| bits & 0xFFF == 0)
        || sample.into_iter().map(equals).sum::<usize>() > SAMPLE
}

impl Decoder {
    /// Writes the error probabilities or the LLRs of the first frames of `soft`, whose first search has
    /// been noted.
    pub(super) fn estimate(&mut self, frames: usize, soft: &[f32], outputs: &mut Outputs) {
        let Self {
            settings,
            fast,
            estimate,
            ..
        } = self;
        // No more time goes into an estimate than into a frame by default.
        let budget = match self.paper {
            Some(_) => fast.default_budget(),
            None => settings.most_nodes(u64::MAX).min(fast.default_budget()),
        };
        let (source, is_soft) = (
            Source {
                input: &self.input,
                soft,
            },
            outputs.is_soft(),
        );
        let (n, k) = (self.code.length(), self.code.message_length());
        // A frame that is rejected still needs all its LLRs.
        let rejection = self.rejection.as_ref().filter(|_| !is_soft);
        let mut reach = rejection.map(|test| |number: usize, _: f64| test.known_reach(number));
        let job = Job {
            source,
            frames,
            messages: &mut estimate.messages,
            budget,
            reach: reach.as_mut().map(|reach| reach as _),
            weighing: Some(Weighing {
                odds: ODDS,
                llr_scale: settings.llr_scale(),
                counts_rivals: true,
                soft_share: is_soft.then(|| Weighing::soft_share(n - k)),
            }),
            may_tie: &estimate.may_tie,
            tally: is_soft.then_some(&mut self.soft.tally),
            lists_all: true,
        };
        let listed = fast.search(job).listed;
        if let Some(probabilities) = &mut outputs.error_probability {
            for (number, outcome) in listed {
                let cost = estimate.costs[*number];
                let confidence = outcome
                    .confidence
                    .in_word_cheaper_by(outcome.cost.sum - cost);
                probabilities[*number] = if cost < CERTAIN {
                    confidence.error_probability()
                } else {
                    1.0
                };
            }
        }
        if is_soft {
            settings.setup.vectors.vectorised(
                #[inline(always)]
                || {
                    for &(number, Outcome { confidence, .. }) in listed {
                        let frame = Weighed {
                            input: source.input,
                            soft: source.frame(number),
                            confidence,
                            model: &settings.setup.model,
                        };
                        self.soft.write(
                            number,
                            frame,
                            &estimate.messages[number * k..][..k],
                            outputs,
                        );
                    }
                },
            );
        }
    }
}
