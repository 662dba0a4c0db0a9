//! The probability that a message is wrong.
//!
//! A search for the best codeword ignores all that cost more, though one of them may have been sent.
//! So a second search weighs those too. It nearly always ends on the same codeword. Where it does
//! not, the difference in cost carries its odds over.

use super::batches::most_floats;
use super::frames::Outputs;
use super::{Decoder, FrameInfo, Settings};
use crate::code::Code;
use crate::error::{Result, count_frames};
use crate::search::Search;
use crate::search::fast::{Job, MAX_JOB, Source};
use crate::search::lanes::Value;
use crate::search::weighing::Weighing;

/// The second search may leave these odds unseen. They are still counted, only less sharply.
const ODDS: f64 = 3e-3;

/// Soft output leaves less. Where few frames are lost, most of a bit's doubt comes from rivals with small odds.
const SOFT_ODDS: f64 = 2e-4;

/// So many values of a frame tell whether it is quantised.
const SAMPLE: usize = 8;

/// The room for a second search of the frames of a job.
pub(super) struct Estimate {
    /// What the first search tells, if the caller does not ask for it.
    info: Vec<FrameInfo>,
    pub may_tie: Vec<bool>,
    /// The messages of the second search.
    pub messages: Vec<u8>,
}

impl Estimate {
    pub fn new(code: &Code) -> Self {
        Self {
            info: vec![FrameInfo::default(); MAX_JOB],
            may_tie: vec![false; MAX_JOB],
            messages: vec![0; MAX_JOB * code.message_length()],
        }
    }

    /// The job that weighs the rivals of some frames. `default_budget` is that of the fast search.
    pub fn job<'a>(
        &'a mut self,
        source: Source<'a>,
        frames: usize,
        settings: &Settings,
        default_budget: u64,
        soft_share: Option<f64>,
    ) -> Job<'a> {
        Job {
            source,
            frames,
            messages: &mut self.messages,
            // No more time goes into an estimate than into a frame by default.
            budget: match settings.search {
                Search::Fast => settings.most_nodes(u64::MAX).min(default_budget),
                _ => default_budget,
            },
            reach: None,
            weighing: Some(Weighing {
                odds: soft_share.map_or(ODDS, |_| SOFT_ODDS),
                llr_scale: settings.llr_scale(),
                counts_rivals: true,
                soft_share,
            }),
            may_tie: &self.may_tie,
            tally: None,
            lists_all: true,
        }
    }
}

/// Whether a frame's first values are small integers, as bytes are, or repeat, as hard decisions do. Only
/// then are ties more than a rare accident.
pub(super) fn is_quantised(soft: &[f32]) -> bool {
    let Some(sample) = soft.first_chunk::<SAMPLE>() else {
        return true;
    };
    let sample = sample.map(|value| value.abs().to_bits());
    let mut repeats = false;
    for distance in 1..=SAMPLE / 2 {
        for index in 0..SAMPLE {
            repeats |= sample[index] == sample[(index + distance) % SAMPLE];
        }
    }
    // An integer of up to twelve bits leaves the low half of its mantissa zero.
    repeats || sample.iter().fold(0, |all, bits| all | bits) & 0xFFF == 0
}

impl Decoder {
    pub(super) fn decode_and_estimate<T: Value>(
        &mut self,
        values: &[T],
        mut outputs: Outputs,
        probabilities: &mut [f64],
    ) -> Result<()> {
        let (n, k) = (self.code.length(), self.code.message_length());
        self.count_frames(values.len(), &outputs)?;
        count_frames(
            ("soft", values.len(), n),
            ("error_probability", probabilities.len(), 1),
        )?;
        let (mut own_info, most) = (std::mem::take(&mut self.estimate.info), most_floats::<T>(n));
        for (first, probabilities) in (0..).step_by(most).zip(probabilities.chunks_mut(most)) {
            let (count, values) = (probabilities.len(), &values[first * n..]);
            let Outputs { message, info } = outputs.part(first, count, k);
            let info = info.unwrap_or(&mut own_info[..count]);
            self.decode_frames(
                count,
                values,
                &mut Outputs {
                    message,
                    info: Some(&mut *info),
                },
            );
            self.with_floats(count, values, |decoder, soft| {
                decoder.estimate(soft, info, probabilities)
            });
        }
        self.estimate.info = own_info;
        Ok(())
    }

    /// Writes the error probabilities of the frames of the latest job, whose first search told this.
    fn estimate(&mut self, soft: &[f32], info: &[FrameInfo], probabilities: &mut [f64]) {
        let Self {
            settings,
            input,
            fast,
            estimate,
            rejection,
            ..
        } = self;
        let source = Source { input, soft };
        // To meet all words that tie takes as long as a proof, so it is asked only where one was found.
        for (number, (may_tie, info)) in estimate.may_tie.iter_mut().zip(info).enumerate() {
            *may_tie = info.is_proven() && is_quantised(source.frame(number));
        }
        let mut reach = rejection
            .as_ref()
            .map(|test| |number: usize, _: f64| test.known_reach(number));
        let job = Job {
            reach: reach.as_mut().map(|reach| reach as _),
            ..estimate.job(source, info.len(), settings, fast.default_budget(), None)
        };
        for (number, outcome) in fast.search(job).listed {
            let cost = info[*number].cost;
            let confidence = outcome
                .confidence
                .in_word_cheaper_by(outcome.cost.sum - cost);
            probabilities[*number] = if cost.is_finite() {
                confidence.error_probability()
            } else {
                1.0
            };
        }
    }
}
