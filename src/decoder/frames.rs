//! The way of each frame through the search and the rejection test.

use super::{Decoder, Engine, FrameInfo};
use crate::search::fast::{Job, MAX_JOB, Source};
use crate::search::lanes::MAX_LANES;
use crate::search::paper::Radius;
use crate::search::{Limits, Outcome, Search};

/// The floats to convert at once: whole frames, and few enough to stay in the cache.
pub(super) fn float_room(length: usize) -> usize {
    ((1 << 15) / length)
        .next_multiple_of(MAX_LANES)
        .clamp(MAX_LANES, MAX_JOB)
        * length
}

impl Decoder {
    /// The buffers agree.
    pub(super) fn decode_as_floats(
        &mut self,
        soft: &[i8],
        message: &mut [u8],
        mut info: Option<&mut [FrameInfo]>,
    ) {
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
            let info = info.as_mut().map(|info| &mut info[first..]);
            self.decode_frames(frames, floats, &mut message[first * k..], info);
            first += frames;
        }
        self.floats = floats;
    }

    /// The buffers hold at least `frames` frames.
    #[inline]
    pub(super) fn decode_frames(
        &mut self,
        frames: usize,
        soft: &[f32],
        message: &mut [u8],
        mut info: Option<&mut [FrameInfo]>,
    ) {
        let (n, k) = (self.code.length(), self.code.message_length());
        let mut first = 0;
        while first < frames {
            let count = MAX_JOB.min(frames - first);
            let info = info.as_mut().map(|info| &mut info[first..]);
            self.decode_job(
                count,
                &soft[first * n..],
                &mut message[first * k..][..count * k],
                info,
            );
            first += count;
        }
    }

    /// Decodes the first `frames` frames of `soft`.
    #[inline(always)]
    fn decode_job(
        &mut self,
        frames: usize,
        soft: &[f32],
        messages: &mut [u8],
        mut info: Option<&mut [FrameInfo]>,
    ) {
        let (n, k) = (self.code.length(), self.code.message_length());
        let budget = match self.budget() {
            0 => u64::MAX,
            nodes => nodes,
        };
        let Self {
            settings,
            input,
            engine,
            rejection,
            stats,
            ..
        } = self;
        let lists_all = info.is_some() || rejection.is_some();
        let frame = |number: usize| &soft[number * n..][..n];
        let mut report =
            |rejection: &mut Option<super::Rejection>, number: usize, outcome: &Outcome| {
                let rejected = rejection
                    .as_mut()
                    .is_some_and(|test| test.rejects(number, input, frame(number), outcome));
                stats.add(1, outcome, rejected);
                if let Some(info) = &mut info {
                    info[number] = FrameInfo::new(outcome, rejected);
                }
            };
        match engine {
            Engine::Fast(fast) => {
                let mut reach = rejection.as_mut().map(|test| {
                    |number: usize, known: f64| test.reach(number, frame(number), known)
                });
                let reach = reach.as_mut().map(|reach| reach as _);
                let outcomes = fast.search(Job {
                    source: Source { input, soft },
                    frames,
                    messages,
                    budget,
                    reach,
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
            Engine::Paper(paper) => {
                let radius = if settings.search == Search::Stack {
                    Radius::Distance
                } else {
                    Radius::Cost
                };
                for (number, message) in messages.chunks_exact_mut(k).enumerate() {
                    let soft = frame(number);
                    paper.load(input, soft, radius, settings.metric, settings.channel);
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
