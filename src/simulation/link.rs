//! Frames through the channel and a decoder, and the count of what went wrong.

use std::ops::Range;
use std::time::Instant;

use super::channel::{Channel, noise_variance};
use super::counts::Counts;
use super::point::{Outcome, Point};
use crate::{Decoder, FrameInfo, Result};

/// The samples in one call of the decoder, few enough to stay in the cache.
const BATCH_SAMPLES: usize = 1 << 13;

/// What came of some consecutive frames.
pub(super) struct Tally {
    pub outcome: Outcome,
    /// The counts as they stood after each block error.
    pub at_errors: Vec<Counts>,
}

/// One thread's channel and decoder.
pub(super) struct Link<'a> {
    channel: Channel,
    decoder: &'a mut Decoder,
    noise_only: bool,
    decoded: Vec<u8>,
    info: Vec<FrameInfo>,
}

impl<'a> Link<'a> {
    pub fn new(decoder: &'a mut Decoder, point: &Point) -> Result<Self> {
        let code = decoder.code().clone();
        decoder.set_channel(1.0, noise_variance(&code, point.ebn0_db))?;
        let batch = (BATCH_SAMPLES / code.length()).max(1).next_multiple_of(16);
        Ok(Self {
            channel: Channel::new(&code, point),
            decoder,
            noise_only: point.noise_only,
            decoded: vec![0; batch * code.message_length()],
            info: vec![FrameInfo::default(); batch],
        })
    }

    pub fn run(&mut self, frames: Range<u64>) -> Result<Tally> {
        let (k, batch) = (self.decoder.code().message_length(), self.info.len());
        let (mut outcome, mut at_errors) = (Outcome::default(), Vec::new());
        for first in frames.clone().step_by(batch) {
            let end = frames.end.min(first + batch as u64);
            let (sent, soft) = self.channel.transmit(first..end)?;
            let decoded = &mut self.decoded[..sent.len()];
            let info = &mut self.info[..sent.len() / k];
            let start = Instant::now();
            self.decoder.decode(soft, decoded, Some(info))?;
            outcome.decoder_time += start.elapsed();

            for ((sent, decoded), info) in sent.chunks(k).zip(decoded.chunks(k)).zip(info) {
                let before = outcome.counts.block_errors;
                let wrong_bits = (!self.noise_only).then(|| distance(sent, decoded));
                outcome.counts.record(info, wrong_bits);
                if outcome.counts.block_errors > before {
                    at_errors.push(outcome.counts);
                }
            }
        }
        outcome.noise_time = std::mem::take(&mut self.channel.noise_time);
        outcome.decoded = outcome.counts.frames;
        Ok(Tally { outcome, at_errors })
    }
}

#[inline]
fn distance(a: &[u8], b: &[u8]) -> u64 {
    if a == b {
        return 0;
    }
    a.iter().zip(b).map(|(a, b)| u64::from(a ^ b)).sum()
}
