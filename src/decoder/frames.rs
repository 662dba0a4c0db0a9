//! The way of each frame through the search, the rejection test and the estimate.

use super::rejection::Rejection;
use super::{Decoder, Engine, FrameInfo};
use crate::error::{Result, count_frames};
use crate::search::fast::{Job, MAX_JOB, Source, Weighing};
use crate::search::lanes::MAX_LANES;
use crate::search::paper::{Channel, Radius};
use crate::search::{Limits, Outcome, Search};

/// The floats to convert at once: whole frames, and few enough to stay in the cache.
pub(super) fn float_room(length: usize) -> usize {
    ((1 << 15) / length)
        .next_multiple_of(MAX_LANES)
        .clamp(MAX_LANES, MAX_JOB)
        * length
}

/// What a call writes.
pub(super) struct Outputs<'a> {
    pub message: &'a mut [u8],
    pub info: Option<&'a mut [FrameInfo]>,
    pub error_probability: Option<&'a mut [f64]>,
}

impl Outputs<'_> {
    /// Those of `count` frames from `first`, with messages of `k` bits.
    #[inline(always)]
    fn part(&mut self, first: usize, count: usize, k: usize) -> Outputs<'_> {
        Outputs {
            message: &mut self.message[first * k..][..count * k],
            info: self.info.as_mut().map(|info| &mut info[first..][..count]),
            error_probability: self
                .error_probability
                .as_mut()
                .map(|all| &mut all[first..][..count]),
        }
    }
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
        if let Some(probabilities) = &outputs.error_probability {
            count_frames(soft, ("error_probability", probabilities.len(), 1))?;
        }
        Ok(frames)
    }

    pub(super) fn decode_as_floats(&mut self, soft: &[i8], mut outputs: Outputs) -> Result<()> {
        self.count_frames(soft.len(), &outputs)?;
        let (n, k) = (self.code.length(), self.code.message_length());
        let (mut floats, mut first) = (std::mem::take(&mut self.floats), 0);
        for soft in soft.chunks(floats.len()) {
            let (floats, frames) = (&mut floats[..soft.len()], soft.len() / n);
            self.settings.vectors.vectorised(
                #[inline(always)]
                || {
                    for (float, &value) in floats.iter_mut().zip(soft) {
                        *float = value.into();
                    }
                },
            );
            self.decode_frames(frames, floats, outputs.part(first, frames, k));
            first += frames;
        }
        self.floats = floats;
        Ok(())
    }

    /// The buffers hold `frames` frames.
    #[inline(always)]
    pub(super) fn decode_frames(&mut self, frames: usize, soft: &[f32], mut outputs: Outputs) {
        let (n, k, mut first) = (self.code.length(), self.code.message_length(), 0);
        while frames - first > MAX_JOB {
            self.decode_job(
                MAX_JOB,
                &soft[first * n..],
                &mut outputs.part(first, MAX_JOB, k),
            );
            first += MAX_JOB;
        }
        if first > 0 {
            self.decode_job(
                frames - first,
                &soft[first * n..],
                &mut outputs.part(first, frames - first, k),
            );
        } else {
            self.decode_job(frames, soft, &mut outputs);
        }
    }

    /// Decodes the first `frames` frames of `soft`.
    fn decode_job(&mut self, frames: usize, soft: &[f32], outputs: &mut Outputs) {
        let budget = self.settings.most_nodes(self.engine.default_budget());
        let Self {
            settings,
            input,
            engine,
            rejection,
            estimate,
            stats,
            ..
        } = self;
        let Outputs {
            message: messages,
            info,
            error_probability: probabilities,
        } = outputs;
        let source = Source { input, soft };
        let llr_scale = || {
            settings
                .channel
                .map(|it| 2.0 * it.amplitude / it.noise_variance)
        };
        let weighing = (settings.risk > 0.0 && settings.search == Search::Fast).then(|| Weighing {
            odds: settings.risk / (1.0 - settings.risk),
            llr_scale: llr_scale(),
            counts_rivals: false,
        });
        let lists_all = info.is_some() || rejection.is_some() || probabilities.is_some();
        let mut report = |rejection: &mut Option<Rejection>, number: usize, outcome: &Outcome| {
            let rejected = rejection
                .as_mut()
                .is_some_and(|test| test.rejects(number, input, source.frame(number), outcome));
            stats.add(1, outcome, rejected);
            if let Some(info) = info {
                info[number] = FrameInfo::new(outcome, rejected);
            }
            if probabilities.is_some() {
                estimate.costs[number] = outcome.cost.sum;
            }
        };
        let fast = match engine {
            Engine::Fast(fast) => {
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
                Some((&mut **fast, budget))
            }
            Engine::Paper(paper) => {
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
                None
            }
        };
        if let Some(probabilities) = probabilities {
            estimate.run(fast, source, llr_scale(), rejection.as_ref(), probabilities);
        }
    }
}
