//! The way of each frame through the search and the rejection test.

use super::{Decoder, Engine, FrameInfo};
use crate::search::fast::Passed;
use crate::search::input::Tally;
use crate::search::lanes::{LANES, Mask};
use crate::search::paper::Radius;
use crate::search::{Ending, Limits, Search};

impl Decoder {
    /// The buffers hold exactly `frames` frames.
    pub(super) fn decode_frames(
        &mut self,
        frames: usize,
        soft: &[f32],
        message: &mut [u8],
        mut info: Option<&mut [FrameInfo]>,
    ) {
        let (n, k) = (self.code.length(), self.code.message_length());
        for first in (0..frames).step_by(LANES) {
            let count = LANES.min(frames - first);
            let (soft, message) = (&soft[first * n..], &mut message[first * k..][..count * k]);
            let mut open = Mask::MAX >> (LANES - count);
            let mut passed = Passed::default();
            if let Engine::Fast(fast) = &mut self.engine {
                passed = fast.begin_batch(
                    &self.input,
                    soft,
                    message,
                    info.is_some() || self.rejection.is_some(),
                );
                if passed.proven != 0 && self.rejection.is_none() {
                    let outcome = fast.first_outcome(true, false);
                    self.stats
                        .add(passed.proven.count_ones().into(), &outcome, false);
                    open &= !passed.proven;
                    if let Some(info) = &mut info {
                        for (lane, info) in info[first..][..count].iter_mut().enumerate() {
                            *info = FrameInfo::new(&outcome, fast.batch_tally(lane), false);
                        }
                    }
                }
            }
            while open != 0 {
                let lane = open.trailing_zeros() as usize;
                open &= open - 1;
                let info = info.as_mut().map(|info| &mut info[first + lane]);
                self.decode_frame(
                    (passed, lane),
                    &soft[lane * n..][..n],
                    &mut message[lane * k..][..k],
                    info,
                );
            }
        }
    }

    #[inline]
    fn decode_frame(
        &mut self,
        (passed, lane): (Passed, usize),
        soft: &[f32],
        message: &mut [u8],
        info: Option<&mut FrameInfo>,
    ) {
        let mut limits = Limits {
            nodes: match self.budget() {
                0 => u64::MAX,
                nodes => nodes,
            },
            cost: f64::INFINITY,
        };
        let Self {
            settings,
            input,
            engine,
            rejection,
            stats,
            ..
        } = self;
        let mut thresholds = None;
        let mut reach = |known: f64| {
            thresholds = rejection
                .as_ref()
                .map(|test| test.gate.thresholds(soft, known));
            thresholds.map_or(f64::INFINITY, |thresholds| thresholds.reach)
        };
        let needs_tally = info.is_some() || rejection.is_some();
        let mut tally = Tally::default();
        let outcome = match engine {
            Engine::Fast(fast) => {
                let mut outcome = match passed.done >> lane & 1 {
                    1 => fast.resume(passed, lane),
                    _ => fast.begin(input, soft, message),
                };
                if rejection.is_some() {
                    limits.cost = reach(fast.tally(input, soft).cost);
                }
                fast.finish(input, soft, limits, &mut outcome, message);
                if needs_tally {
                    tally = fast.tally(input, soft);
                }
                outcome
            }
            Engine::Paper(paper) => {
                let radius = if settings.search == Search::Stack {
                    Radius::Distance
                } else {
                    Radius::Cost
                };
                paper.load(input, soft, radius, settings.metric, settings.channel);
                limits.cost = reach(f64::INFINITY);
                let outcome = paper.search(limits);
                paper.write_message(message);
                tally = paper.tally(input, soft);
                outcome
            }
        };
        let rejected = rejection
            .as_mut()
            .zip(thresholds)
            .is_some_and(|(test, thresholds)| {
                outcome.ending == Ending::NothingInReach
                    || !test.accepts(input, soft, thresholds, tally.cost)
            });
        stats.add(1, &outcome, rejected);
        if let Some(info) = info {
            *info = FrameInfo::new(&outcome, tally, rejected);
        }
    }
}
