//! The way of each frame through the search and the rejection test.

use super::rejection::Rejection;
use super::{Decoder, FrameInfo};
use crate::error::{Result, count_frames};
use crate::search::fast::{Job, Source};
use crate::search::paper::{Channel, Radius};
use crate::search::weighing::Weighing;
use crate::search::{Limits, Outcome, Search};

/// The hard decisions that a call writes.
pub(super) struct Outputs<'a> {
    pub message: &'a mut [u8],
    pub info: Option<&'a mut [FrameInfo]>,
}

impl Outputs<'_> {
    /// The outputs of `count` frames from `first`, with messages of `k` bits.
    #[inline(always)]
    pub fn part(&mut self, first: usize, count: usize, k: usize) -> Outputs<'_> {
        Outputs {
            message: &mut self.message[first * k..][..count * k],
            info: part(&mut self.info, first, count, 1),
        }
    }
}

/// The part of an output that belongs to `count` frames from `first`, if each has `size` values.
#[inline(always)]
pub(super) fn part<'a, T>(
    output: &'a mut Option<&mut [T]>,
    first: usize,
    count: usize,
    size: usize,
) -> Option<&'a mut [T]> {
    output
        .as_mut()
        .map(|all| &mut all[first * size..][..count * size])
}

impl Decoder {
    /// The number of frames in a call, if its buffers agree.
    #[inline(always)]
    pub(super) fn count_frames(&self, soft_len: usize, outputs: &Outputs) -> Result<usize> {
        let soft = ("soft", soft_len, self.code.length());
        let frames = count_frames(
            soft,
            ("message", outputs.message.len(), self.code.message_length()),
        )?;
        if let Some(info) = &outputs.info
            && info.len() != frames
        {
            count_frames(soft, ("info", info.len(), 1))?;
        }
        Ok(frames)
    }

    /// Decodes the first `frames` frames of `soft`.
    pub(super) fn decode_job(&mut self, frames: usize, soft: &[f32], outputs: &mut Outputs) {
        let budget = self.settings.most_nodes(self.default_budget());
        let Self {
            settings,
            input,
            fast,
            paper,
            rejection,
            stats,
            ..
        } = self;
        let (messages, info) = (&mut *outputs.message, &mut outputs.info);
        let source = Source { input, soft };
        let weighing = (settings.risk > 0.0).then(|| Weighing {
            odds: settings.risk / (1.0 - settings.risk),
            llr_scale: settings.llr_scale(),
            counts_rivals: false,
            soft_share: None,
        });
        let lists_all = info.is_some() || rejection.is_some();
        let mut report = |rejection: &mut Option<Rejection>, number: usize, outcome: &Outcome| {
            let rejected = rejection
                .as_mut()
                .is_some_and(|test| test.rejects(number, input, source.frame(number), outcome));
            stats.add(1, outcome, rejected);
            if let Some(info) = info {
                info[number] = FrameInfo::new(outcome, rejected);
            }
        };
        match paper {
            None => {
                let mut reach = rejection.as_mut().map(|test| {
                    |number: usize, known: f64| test.reach(number, source.frame(number), known)
                });
                let reach = reach.as_mut().map(|reach| reach as _);
                let outcomes = fast.search(Job {
                    source,
                    frames,
                    messages,
                    budget,
                    reach,
                    weighing,
                    may_tie: &[],
                    tally: None,
                    lists_all,
                });
                for (number, outcome) in outcomes.listed {
                    report(rejection, *number, outcome);
                }
                if outcomes.listed.len() < frames {
                    stats.add(
                        (frames - outcomes.listed.len()) as u64,
                        &outcomes.unlisted,
                        false,
                    );
                }
            }
            Some(paper) => {
                let radius = if settings.search == Search::Stack {
                    Radius::Distance
                } else {
                    Radius::Cost
                };
                let channel = settings.channel.unwrap_or(Channel {
                    amplitude: 1.0,
                    noise_variance: 1.0,
                });
                for (number, message) in messages
                    .chunks_exact_mut(self.code.message_length())
                    .enumerate()
                {
                    let soft = source.frame(number);
                    paper.load(input, soft, radius, settings.metric, channel);
                    let cost = rejection.as_mut().map_or(f64::INFINITY, |test| {
                        test.reach(number, soft, f64::INFINITY)
                    });
                    let outcome = paper.search(
                        input,
                        soft,
                        Limits {
                            nodes: budget,
                            cost,
                        },
                    );
                    paper.write_message(message);
                    report(rejection, number, &outcome);
                }
            }
        }
    }
}
