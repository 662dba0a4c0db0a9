//! The receiver as its users see it: samples in, frames out.

use num_complex::Complex32;

use super::frame::ReceivedFrame;
use super::framer::Framer;
use super::sync::SyncWord;
use crate::{Code, Error, Result};

/// Finds bursts in a stream of one sample per symbol, and decodes their frames.
///
/// A burst is a sync word and then codewords, in BPSK with 0 as +1, at any gain and phase and
/// with a frequency offset of up to 5e-4 cycles per symbol. The frames do not depend on how
/// the stream is cut into buffers. Memory is fixed when the receiver is made.
///
/// ```
/// use polarssd::{Code, Receiver, SyncWord};
///
/// let (code, sync): (Code, SyncWord) = ("rm:32:16".parse()?, "1ACFFC1D".parse()?);
/// let message = [1, 0, 0, 1, 1, 1, 0, 1, 0, 0, 0, 1, 1, 0, 1, 0];
/// let mut codeword = [0; 32];
/// code.encode(&message, &mut codeword)?;
/// let mut stream = vec![0.0; 100];
/// stream.extend(sync.bits().chain(codeword).map(|bit| [-0.02, 0.02][usize::from(bit)]));
///
/// let mut receiver = Receiver::new(&code, &sync);
/// let (mut rest, mut frames) = (&stream[..], Vec::new());
/// while !rest.is_empty() {
///     rest = &rest[receiver.push_real(rest)..];
///     if rest.is_empty() {
///         receiver.finish();
///     }
///     while let Some((bits, frame)) = receiver.pull() {
///         frames.push((frame.burst_offset, bits.to_vec()));
///     }
/// }
/// assert_eq!(frames, [(100, message.to_vec())]);
/// # Ok::<(), polarssd::Error>(())
/// ```
pub struct Receiver {
    framer: Framer,
}

impl Receiver {
    /// A receiver for bursts of one frame, with the decoder's default settings.
    pub fn new(code: &Code, sync: &SyncWord) -> Self {
        Self {
            framer: Framer::new(code, sync),
        }
    }

    /// The code of the frames.
    pub fn code(&self) -> &Code {
        self.framer.examiner.decoder.code()
    }

    /// Sets the number of codewords after each sync word. A burst that ends sooner is noticed.
    pub fn set_frames_per_burst(&mut self, frames: u32) -> Result<()> {
        if frames == 0 {
            return Err(Error::argument(
                "frames per burst is 0, but must be at least 1",
            ));
        }
        self.framer.frames_per_burst = frames.into();
        Ok(())
    }

    /// As [`Decoder::set_false_alarm`](crate::Decoder::set_false_alarm), for each frame that
    /// follows a sync word.
    pub fn set_false_alarm(&mut self, probability: f64) -> Result<()> {
        self.framer.examiner.decoder.set_false_alarm(probability)
    }

    /// As [`Decoder::set_risk`](crate::Decoder::set_risk). The channel is estimated from each
    /// frame.
    pub fn set_risk(&mut self, probability: f64) -> Result<()> {
        self.framer.examiner.decoder.set_risk(probability)
    }

    /// Asks for the [`error_probability`](ReceivedFrame::error_probability) of each frame that is
    /// decoded from now on. That takes time, and changes nothing else about the frames.
    pub fn set_confidence(&mut self, wanted: bool) {
        self.framer.examiner.wants_confidence = wanted;
    }

    /// As [`Decoder::set_budget`](crate::Decoder::set_budget).
    pub fn set_budget(&mut self, nodes: u64) {
        self.framer.examiner.decoder.set_budget(nodes);
    }

    /// Goes back to the default budget.
    pub fn reset_budget(&mut self) {
        self.framer.examiner.decoder.reset_budget();
    }

    /// Takes as many samples as there is room for, and returns their number. That is at least
    /// one after [`pull`](Self::pull) has returned `None`.
    #[must_use = "the samples that were not taken must be pushed again"]
    pub fn push_complex(&mut self, samples: &[Complex32]) -> usize {
        self.framer.push(samples.iter().copied())
    }

    /// [`push_complex`](Self::push_complex) for real samples.
    #[must_use = "the samples that were not taken must be pushed again"]
    pub fn push_real(&mut self, samples: &[f32]) -> usize {
        self.framer.push(samples.iter().map(Complex32::from))
    }

    /// Works through the samples up to the next frame, and returns its message bits. Rejected
    /// frames are returned too. `None` asks for more samples.
    pub fn pull(&mut self) -> Option<(&[u8], ReceivedFrame)> {
        self.framer.pull()
    }

    /// Marks the end of the stream, or a break in it. Call [`pull`](Self::pull) until it
    /// returns `None`. After that, samples are taken again, and offsets keep counting.
    pub fn finish(&mut self) {
        self.framer.finish();
    }
}

impl std::fmt::Debug for Receiver {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Receiver")
            .field("code", self.code())
            .finish_non_exhaustive()
    }
}
