//! Decodes one frame, and decides whether a likely sync word really starts a burst.
//!
//! Two things can pass for a burst: noise, and BPSK symbols that are something else, such as
//! the middle of another burst. A burst must stand out from both. The sync word and the first
//! codeword are weighed together, so a short word still works when the code is strong.

use num_complex::Complex32;

use super::demodulator::{Acquisition, Demodulator, Link, Verdict};
use super::frame::ReceivedFrame;
use super::sync::SyncWord;
use crate::{Code, Decoder, FrameInfo};

/// The evidence over noise, in nats, that is worth the time to decode.
const WORTH_DECODING: f64 = 14.0;

/// The evidence over noise that a burst needs.
const OVER_NOISE: f64 = 21.0;

/// The evidence over random symbols that leaves little doubt. A short sync word cannot give
/// this much, and is asked for less.
pub(super) const CONVINCING: f64 = 14.0;

/// The most that a bad first frame counts against its sync word.
const BAD_FRAME: f64 = 8.0;

/// The case for a burst.
#[derive(Clone, Copy)]
pub(super) struct Claim {
    /// [`Acquisition::over_symbols`] of its sync word.
    pub sync: f64,
    /// The evidence of the sync word and first frame over random symbols.
    pub over_symbols: f64,
    /// The evidence that they are BPSK rather than noise.
    shape: f64,
}

impl Claim {
    /// Whether this is more likely than an `earlier` claim whose `span` of samples it overlaps.
    ///
    /// Signs decide. Shape counts only where it differs by more than chance, as it does when
    /// one of the two reaches into a gap. A tie goes to the earlier: a message can hold the
    /// sync word.
    pub fn beats(&self, earlier: &Self, span: usize) -> bool {
        let (shape, chance) = (self.shape - earlier.shape, 3.0 * (span as f64).sqrt());
        let beyond_chance = shape - shape.clamp(-chance, chance);
        self.over_symbols + beyond_chance / 4.0 > earlier.over_symbols + 1.0
    }
}

/// A decoded frame.
pub(super) struct Examined {
    pub frame: ReceivedFrame,
    pub verdict: Verdict,
    /// The channel after the frame.
    pub link: Link,
    /// For the first frame of a burst.
    pub claim: Option<Claim>,
}

impl Examined {
    /// Whether the frame may well be something else, such as a gap and the next sync word.
    pub fn is_doubtful(&self) -> bool {
        let needed = if self.verdict.faded { 8.0 } else { -1.0 };
        self.frame.info.is_rejected() || self.verdict.code_evidence < needed
    }
}

pub(super) struct Examiner {
    pub decoder: Decoder,
    pub wants_confidence: bool,
    pub demodulator: Demodulator,
    /// The message of the frame last examined.
    pub message: Vec<u8>,
    sync_length: usize,
    soft: Vec<f32>,
    codeword: Vec<u8>,
}

impl Examiner {
    pub fn new(code: &Code, sync: &SyncWord) -> Self {
        Self {
            decoder: Decoder::new(code),
            wants_confidence: false,
            demodulator: Demodulator::new(sync, code.length()),
            message: vec![0; code.message_length()],
            sync_length: sync.length(),
            soft: vec![0.0; code.length()],
            codeword: vec![0; code.length()],
        }
    }

    /// The first frame of the burst at `position`, if `samples` are a sync word and a frame.
    pub fn first(
        &mut self,
        samples: &[Complex32],
        position: u64,
        acquisition: &Acquisition,
    ) -> Option<Examined> {
        let link = self.demodulator.demodulate(samples, acquisition.link);
        let sync = self.demodulator.sync_evidence(&link.level);
        // Any codeword boundary has a good frame after it. Only the sync word tells its sign.
        let sync_length = self.sync_length as f64;
        if sync < sync_length / 12.0 {
            return None;
        }
        let shape = self.demodulator.shape_evidence(&link.level);
        let dc = self.demodulator.against_dc(&link.level);
        let over_noise = (shape + sync - dc.for_dc).max(acquisition.over_noise - BAD_FRAME);
        if over_noise < WORTH_DECODING && dc.for_constant_frame < OVER_NOISE {
            return None;
        }

        let frame = &samples[self.sync_length..];
        let mut examined = self.decode(frame, link);
        let code = examined.verdict.code_evidence.max(-BAD_FRAME);
        let over_symbols = sync + code;
        examined.frame.burst_offset = position;
        examined.frame.offset = position + self.sync_length as u64;
        examined.claim = Some(Claim {
            sync: acquisition.over_symbols,
            over_symbols,
            shape,
        });
        // The all-zero message is common, so it is not charged as one choice among all.
        let over_noise = (over_noise + code).max(dc.for_constant_frame);
        (over_noise >= OVER_NOISE && over_symbols >= CONVINCING.min(sync_length / 3.0))
            .then_some(examined)
    }

    /// The frame that follows `previous` in its burst.
    pub fn next(&mut self, samples: &[Complex32], previous: &Examined) -> Examined {
        let link = self.demodulator.demodulate(samples, previous.link);
        let mut examined = self.decode(samples, link);
        examined.frame.burst_offset = previous.frame.burst_offset;
        examined.frame.offset = previous.frame.offset + samples.len() as u64;
        examined.frame.index = previous.frame.index + 1;
        examined
    }

    /// Decodes the frame that was demodulated from `samples`.
    fn decode(&mut self, samples: &[Complex32], mut link: Link) -> Examined {
        const SIZED: &str = "the buffers hold one frame";
        (self.demodulator).soft_values(samples, &link.level, &mut self.soft);
        let (mut info, mut probability) = ([FrameInfo::default()], [1.0]);
        let (decoder, soft, message) = (&mut self.decoder, &self.soft, &mut self.message);
        let decoded = match self.wants_confidence {
            true => {
                decoder.decode_with_confidence(soft, message, Some(&mut info), &mut probability)
            }
            false => decoder.decode(soft, message, Some(&mut info)),
        };
        decoded.expect(SIZED);
        (decoder.code().encode(message, &mut self.codeword)).expect(SIZED);
        let [mut info] = info;
        let is_best = (info.is_proven() || info.is_likely()) && !info.is_rejected();
        let verdict = (self.demodulator).judge(&self.codeword, message.len(), is_best, &link.level);
        if verdict.absent {
            info.flags |= FrameInfo::REJECTED;
            link = self.demodulator.skipped();
        }
        Examined {
            frame: ReceivedFrame {
                snr_db: verdict.snr_db,
                frequency: link.carrier.cycles_per_symbol(),
                info,
                error_probability: self.wants_confidence.then_some(probability[0]),
                ..ReceivedFrame::default()
            },
            verdict,
            link,
            claim: None,
        }
    }
}
