//! The probability that a message is wrong.
//!
//! A search for the best codeword ignores all that cost more, though one of them may have been sent.
//! So a second search weighs those too. It nearly always ends on the same codeword. Where it does
//! not, the difference in cost carries its odds over.

use super::Settings;
use super::rejection::Rejection;
use crate::code::Code;
use crate::search::Search;
use crate::search::fast::{Fast, Job, MAX_JOB, Source, Weighing};
use crate::search::input::{CERTAIN, Input};
use crate::search::interrupt::Interrupt;

/// The second search may leave these odds unseen. They are still counted, only less sharply.
const ODDS: f64 = 3e-3;

/// Its widest sweep, beside one of the paper's searches.
const WIDTH: usize = 1024;

pub(super) struct Estimate {
    /// A fast search, if the decoder has none.
    search: Option<Box<Fast>>,
    /// For each frame of a job, the cost of the codeword that it got.
    pub costs: Vec<f64>,
    messages: Vec<u8>,
}

impl Estimate {
    pub fn new(code: &Code, input: &Input, settings: &Settings) -> Self {
        let search = || {
            Box::new(Fast::with_width(
                code.form(),
                input,
                settings.vectors,
                WIDTH,
            ))
        };
        Self {
            search: (settings.search != Search::Fast).then(search),
            costs: vec![0.0; MAX_JOB],
            messages: vec![0; MAX_JOB * code.message_length()],
        }
    }

    /// Lets its own search, if it has one, be interrupted too.
    pub fn set_interrupt(&mut self, interrupt: &Interrupt) {
        if let Some(search) = &mut self.search {
            search.interrupt = interrupt.clone();
        }
    }

    /// Fills `probabilities` for the first frames of `source`. `fast` is the decoder's own search,
    /// with its budget.
    pub fn run(
        &mut self,
        fast: Option<(&mut Fast, u64)>,
        source: Source,
        llr_scale: Option<f64>,
        rejection: Option<&Rejection>,
        probabilities: &mut [f64],
    ) {
        let own = self.search.as_deref_mut().map(|search| {
            let budget = search.default_budget();
            (search, budget)
        });
        let (search, budget) = fast
            .or(own)
            .expect("a decoder without a fast search has one here");
        let mut reach = rejection.map(|test| |number: usize, _: f64| test.known_reach(number));
        let job = Job {
            source,
            frames: probabilities.len(),
            messages: &mut self.messages,
            // No more time goes into an estimate than into a frame by default.
            budget: budget.min(search.default_budget()),
            reach: reach.as_mut().map(|reach| reach as _),
            weighing: Some(Weighing {
                odds: ODDS,
                llr_scale,
                counts_rivals: true,
            }),
            lists_all: true,
        };
        for (number, outcome) in search.search(job).listed {
            let cost = self.costs[*number];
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
}
