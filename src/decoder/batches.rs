//! Cutting a call into jobs. Where it pays, the screen settles a job's clean frames first, and the others
//! are copied together for the search. That changes no result.

use super::frames::Outputs;
use super::{Decoder, FrameInfo};
use crate::code::Code;
use crate::error::Result;
use crate::search::Outcome;
use crate::search::fast::{FEWEST_SCREENED, MAX_JOB, Screening};
use crate::search::input::TrueCost;
use crate::search::lanes::{MAX_LANES, Value};
use std::mem::take;

/// After a job on which the screen did not pay, this many go without it.
const REST: u32 = 31;

pub(super) struct Batches {
    /// The jobs that are still to go without the screen.
    rest: u32,
    /// What the screen tells of a job.
    costs: Vec<TrueCost>,
    unsettled: Vec<usize>,
    /// Frames that are copied together or converted, and their results.
    floats: Vec<f32>,
    messages: Vec<u8>,
    info: Vec<FrameInfo>,
}

impl Batches {
    pub fn new(code: &Code, can_screen: bool) -> Self {
        let n = code.length();
        Self {
            rest: 0,
            costs: vec![TrueCost::default(); MAX_JOB],
            unsettled: Vec::with_capacity(MAX_JOB),
            floats: vec![
                0.0;
                n * if can_screen {
                    MAX_JOB
                } else {
                    most_floats::<i8>(n)
                }
            ],
            messages: vec![0; MAX_JOB * code.message_length()],
            info: vec![FrameInfo::default(); MAX_JOB],
        }
    }
}

/// The most frames of this length in a job of floats. Those that are converted should stay in the cache.
pub(super) fn most_floats<T: Value>(length: usize) -> usize {
    match T::as_floats(&[]) {
        Some(_) => MAX_JOB,
        None => ((1 << 15) / length)
            .next_multiple_of(MAX_LANES)
            .clamp(MAX_LANES, MAX_JOB),
    }
}

impl Decoder {
    #[inline(always)]
    pub(super) fn decode_values<T: Value>(
        &mut self,
        values: &[T],
        mut outputs: Outputs,
    ) -> Result<()> {
        self.decode_frames(
            self.count_frames(values.len(), &outputs)?,
            values,
            &mut outputs,
        );
        Ok(())
    }

    /// Decodes the first `frames` frames of `values`. If they fit [`Self::with_floats`], they are one job.
    #[inline(always)]
    pub(super) fn decode_frames<T: Value>(
        &mut self,
        frames: usize,
        values: &[T],
        outputs: &mut Outputs,
    ) {
        match T::as_floats(values) {
            Some(soft) if frames < FEWEST_SCREENED => self.decode_job(frames, soft, outputs),
            _ => self.decode_jobs(frames, values, outputs),
        }
    }

    /// Runs `work` on the first `frames` frames as floats. They are no more than [`most_floats`].
    #[inline(always)]
    pub(super) fn with_floats<T: Value>(
        &mut self,
        frames: usize,
        values: &[T],
        work: impl FnOnce(&mut Self, &[f32]),
    ) {
        if let Some(soft) = T::as_floats(values) {
            return work(self, soft);
        }
        let mut floats = take(&mut self.batches.floats);
        let soft = &mut floats[..frames * self.code.length()];
        self.settings.setup.vectors.vectorised(
            #[inline(always)]
            || convert(values, soft),
        );
        work(self, soft);
        self.batches.floats = floats;
    }

    fn decode_jobs<T: Value>(&mut self, frames: usize, values: &[T], outputs: &mut Outputs) {
        let (n, k) = (self.code.length(), self.code.message_length());
        let may_screen = self.fast.can_screen() && self.paper.is_none() && self.rejection.is_none();
        for first in (0..frames).step_by(MAX_JOB) {
            let (count, values) = (MAX_JOB.min(frames - first), &values[first * n..]);
            let mut outputs = outputs.part(first, count, k);
            if may_screen && count >= FEWEST_SCREENED && self.batches.rest == 0 {
                self.screen(count, values, &mut outputs);
                self.decode_unsettled(values, &mut outputs);
                continue;
            }
            self.batches.rest = self.batches.rest.saturating_sub(1);
            let most = most_floats::<T>(n);
            for first in (0..count).step_by(most) {
                let count = most.min(count - first);
                self.with_floats(count, &values[first * n..], |decoder, soft| {
                    decoder.decode_job(count, soft, &mut outputs.part(first, count, k))
                });
            }
        }
    }

    /// Gives the frames that the screen settles their results.
    fn screen<T: Value>(&mut self, frames: usize, values: &[T], outputs: &mut Outputs) {
        let Batches {
            rest,
            costs,
            unsettled,
            ..
        } = &mut self.batches;
        let outcome = self.fast.screen(Screening {
            input: &self.input,
            values,
            frames,
            messages: outputs.message,
            costs: outputs.info.is_some().then_some(costs),
            unsettled,
        });
        if unsettled.len() < frames {
            self.stats
                .add((frames - unsettled.len()) as u64, &outcome, false);
        }
        if let Some(info) = &mut outputs.info {
            for (info, &cost) in info.iter_mut().zip(&*costs) {
                *info = FrameInfo::new(&Outcome { cost, ..outcome }, false);
            }
        }
        // Bytes that go without the screen must be converted too, so it pays on more of them.
        let most = if T::as_floats(values).is_some() {
            frames / 4
        } else {
            frames / 2
        };
        if unsettled.len() > most {
            *rest = REST;
        }
    }

    fn decode_unsettled<T: Value>(&mut self, values: &[T], outputs: &mut Outputs) {
        let (n, k) = (self.code.length(), self.code.message_length());
        let batches = &mut self.batches;
        let (count, mut floats) = (batches.unsettled.len(), take(&mut batches.floats));
        let (mut messages, mut info) = (take(&mut batches.messages), take(&mut batches.info));
        self.settings.setup.vectors.vectorised(
            #[inline(always)]
            || {
                for (floats, &number) in floats.chunks_exact_mut(n).zip(&batches.unsettled) {
                    convert(&values[number * n..][..n], floats);
                }
            },
        );
        let own_info = outputs.info.is_some().then_some(&mut info[..count]);
        let mut own = Outputs {
            message: &mut messages[..count * k],
            info: own_info,
        };
        self.decode_job(count, &floats[..count * n], &mut own);
        for (index, &number) in self.batches.unsettled.iter().enumerate() {
            outputs.message[number * k..][..k].copy_from_slice(&messages[index * k..][..k]);
            if let Some(all) = &mut outputs.info {
                all[number] = info[index];
            }
        }
        (
            self.batches.floats,
            self.batches.messages,
            self.batches.info,
        ) = (floats, messages, info);
    }
}

#[inline(always)]
fn convert<T: Value>(values: &[T], floats: &mut [f32]) {
    for (float, &value) in floats.iter_mut().zip(values) {
        *float = value.into();
    }
}
