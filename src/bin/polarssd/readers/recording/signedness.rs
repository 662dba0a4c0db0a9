//! Signed 8-bit samples that are read as unsigned, or the reverse.
//!
//! The mistake moves small values to both ends of the range, and leaves its middle empty. Signs
//! survive in a way, so some frames still decode, and nothing else would tell.

use super::format::Datatype;
use crate::readers::number::Number;

/// The bytes after which the question is settled.
const ENOUGH: u64 = 1 << 16;

/// The width of each end of the range, and half that of its middle.
const BAND: usize = 16;

pub struct Signedness {
    datatype: Datatype,
    /// How often each value came, from the lowest to the highest as they are read.
    counts: [u64; 256],
    total: u64,
    is_reported: bool,
}

impl Signedness {
    pub fn new(datatype: Datatype) -> Self {
        Self {
            datatype,
            counts: [0; 256],
            total: 0,
            is_reported: datatype.part.bytes > 1,
        }
    }

    pub fn add(&mut self, bytes: &[u8]) {
        if self.is_reported || self.total >= ENOUGH {
            return;
        }
        let flip = if self.datatype.part == Number::I8 {
            0x80
        } else {
            0
        };
        // Recorders fill what they lost with zero bytes, whatever the type.
        for part in bytes
            .chunks(4096)
            .filter(|it| it.len() < 4096 || it.iter().any(|&it| it != 0))
        {
            part.iter()
                .for_each(|byte| self.counts[usize::from(byte ^ flip)] += 1);
            self.total += part.len() as u64;
        }
    }

    /// The doubt, once, as soon as it is settled.
    pub fn early_doubt(&mut self) -> Option<String> {
        let is_settled = self.total >= ENOUGH;
        let doubt = is_settled.then(|| self.doubt())?;
        self.is_reported = true;
        doubt
    }

    pub fn doubt(&self) -> Option<String> {
        let (look, format) = match self.datatype.part == Number::I8 {
            true => ("unsigned", "cu8"),
            false => ("signed", "ci8"),
        };
        (!self.is_reported && self.is_wrapped()).then(|| {
            format!(
                "the samples look {look}, but are read as {}, which loses frames and misstates \
                 the SNR; for raw samples, use --format {format}",
                self.datatype
            )
        })
    }

    fn is_wrapped(&self) -> bool {
        let counts = &self.counts;
        let ends = || counts[..BAND].iter().chain(&counts[256 - BAND..]);
        let at_ends: u64 = ends().sum();
        let in_middle: u64 = counts[128 - BAND..128 + BAND].iter().sum();
        // A strong signal of the right type is at the ends too, but it has few values there, or it
        // is clipped, which piles it up on the last values of both.
        let (low, high) = (counts[0], counts[255]);
        let is_clipped = 3 * (low + high) > at_ends;
        let is_noise = ends().filter(|&&count| count > 0).count() >= BAND && !is_clipped;
        let is_quiet = 4 * at_ends > 3 * self.total && low + high < at_ends;
        let is_silence = 8 * low.min(high) < low.max(high) && is_clipped;
        at_ends > 4 * in_middle + 32 && (is_noise || is_quiet || is_silence)
    }
}
