//! One point of a curve: what is asked for, and what came of it.

use std::ops::{Add, Range};
use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::counts::Counts;
use crate::{Error, Result};

/// The largest Eb/N0, in dB, of either sign.
pub const MAX_EBN0_DB: f64 = 100.0;
/// The Eb/N0 of a curve's points are whole multiples of one part in this of a dB, so that 2.3 is
/// the same point, with the same noise, alone and in `2:0.1:3`.
pub const TICKS_PER_DB: f64 = 1e6;
/// The most frames in a point. Their samples must have distinct 64-bit numbers.
pub const MAX_FRAMES: u64 = 1_000_000_000_000_000;

/// What to simulate, and when to stop.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Point {
    /// Eb/N0 in dB.
    pub ebn0_db: f64,
    /// The number of the frame to start with.
    pub first_frame: u64,
    /// Stop after this many frames,
    pub max_frames: u64,
    /// or after this many block errors.
    pub max_errors: u64,
    /// Chooses the messages and the noise.
    pub seed: u64,
    /// Send nothing, so that every accepted frame is a false alarm.
    pub noise_only: bool,
}

impl Point {
    /// So many frames, whatever their errors, from the seed 1.
    pub fn new(ebn0_db: f64, frames: u64) -> Self {
        Self {
            ebn0_db,
            first_frame: 0,
            max_frames: frames,
            max_errors: u64::MAX,
            seed: 1,
            noise_only: false,
        }
    }

    /// What is left to do after first frames with these counts, if anything.
    pub fn after(&self, done: &Counts) -> Option<Self> {
        (done.frames < self.max_frames && done.block_errors < self.max_errors).then(|| Self {
            first_frame: self.first_frame + done.frames,
            max_frames: self.max_frames - done.frames,
            max_errors: self.max_errors - done.block_errors,
            ..*self
        })
    }

    /// How near these counts are to the end, from 0 to 1.
    pub fn progress(&self, done: &Counts) -> f64 {
        let by_frames = done.frames as f64 / self.max_frames as f64;
        by_frames.max(done.block_errors as f64 / self.max_errors as f64)
    }

    pub(super) fn frames(&self) -> Range<u64> {
        self.first_frame..self.first_frame.saturating_add(self.max_frames)
    }

    pub(super) fn check(&self) -> Result<()> {
        if self.ebn0_db.abs() <= MAX_EBN0_DB
            && self.max_frames > 0
            && self.frames().end <= MAX_FRAMES
            && self.max_errors > 0
        {
            return Ok(());
        }
        Err(Error::argument(format!(
            "a simulation needs an Eb/N0 within ±{MAX_EBN0_DB} dB, 1 to {MAX_FRAMES} frames and a \
             goal of at least one error, but got {self:?}"
        )))
    }
}

/// What came of a point, or of a part of it.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Outcome {
    /// The totals over its first frames, with none left out.
    pub counts: Counts,
    /// From start to end, by the clock.
    #[serde(with = "seconds", rename = "seconds")]
    pub elapsed: Duration,
    /// The time inside the decoders, summed over the threads.
    #[serde(with = "seconds", rename = "decoder_seconds")]
    pub(super) decoder_time: Duration,
    /// The same for the noise generator.
    #[serde(with = "seconds", rename = "noise_seconds")]
    pub(super) noise_time: Duration,
    /// The frames in that time. Some may lie beyond the end of the point.
    #[serde(rename = "timed_frames")]
    pub(super) decoded: u64,
}

impl Outcome {
    /// The time of one decoder for one frame, without the encoder and the channel.
    pub fn decoder_seconds_per_frame(&self) -> f64 {
        self.decoder_time.as_secs_f64() / self.decoded.max(1) as f64
    }

    /// The time of one thread for the noise of one frame.
    pub fn noise_seconds_per_frame(&self) -> f64 {
        self.noise_time.as_secs_f64() / self.decoded.max(1) as f64
    }

    /// The speed of the whole simulation, on all its threads.
    pub fn frames_per_second(&self) -> f64 {
        self.counts.frames as f64 / self.elapsed.as_secs_f64().max(1e-9)
    }
}

/// One part of a point, and then the next.
impl Add for Outcome {
    type Output = Self;

    fn add(mut self, next: Self) -> Self {
        self.counts += next.counts;
        Self {
            counts: self.counts,
            elapsed: self.elapsed.saturating_add(next.elapsed),
            decoder_time: self.decoder_time.saturating_add(next.decoder_time),
            noise_time: self.noise_time.saturating_add(next.noise_time),
            decoded: self.decoded.saturating_add(next.decoded),
        }
    }
}

/// A duration as one number.
mod seconds {
    use std::time::Duration;

    use serde::de::Error;
    use serde::{Deserialize, Deserializer, Serializer};

    pub fn serialize<S: Serializer>(time: &Duration, to: S) -> Result<S::Ok, S::Error> {
        to.serialize_f64(time.as_secs_f64())
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(from: D) -> Result<Duration, D::Error> {
        Duration::try_from_secs_f64(f64::deserialize(from)?).map_err(Error::custom)
    }
}
