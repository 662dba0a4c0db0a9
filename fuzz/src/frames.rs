//! Frames of a code, from the ordinary to the hostile.

use arbitrary::Arbitrary;
use polarssd::Code;

use crate::{Random, encode, soft_value};

/// What becomes of the noisy symbols of a codeword.
#[derive(Arbitrary, Clone, Copy, Debug)]
enum Signal {
    Plain,
    Hard,
    /// Small integers, so that many words tie.
    Quantised,
    /// Eight-bit integers, many of them at either end of the range.
    FullScale,
    /// Magnitudes that differ only in their last few bits.
    NearTies,
    Erasures,
    /// Some infinities, all of them right.
    Certain,
    /// Many infinities, some of them wrong.
    Contradictory,
    /// All values times two to this power.
    Scaled(i8),
    /// Some values times two to this power.
    Uneven(i8),
    /// A scale of its own for each value.
    MixedScales,
}

/// A batch of frames.
#[derive(Arbitrary, Debug)]
pub struct Frames {
    count: u8,
    random: Random,
    /// The frames take these in turn, each with its noise from 0 to 4 times the amplitude.
    signals: [(Signal, u8); 2],
    /// Single values to replace, each by its place and as [`soft_value`] reads it.
    edits: Vec<(u16, u8)>,
}

impl Frames {
    /// The soft values of up to 19 frames, in which a 0 is sent as `zero`, which is 1 or -1.
    pub fn of(mut self, code: &Code, zero: f32) -> Vec<f32> {
        let (random, mut soft) = (&mut self.random, Vec::new());
        // Long frames are slow, so a batch has few of them.
        let count = ((usize::from(self.count) + 1) % 20).min(1 + 1024 / code.length());
        for &(signal, noise) in self.signals.iter().cycle().take(count) {
            let message = (0..code.message_length()).map(|_| u8::from(random.uniform() < 0.5));
            let deviation = (f32::from(noise) / 128.0).powi(2);
            for bit in encode(code, &message.collect::<Vec<_>>()) {
                let symbol = if bit == 0 { zero } else { -zero };
                let value = symbol + deviation * random.bell();
                soft.push(signal.distort(symbol, value, random.uniform()));
            }
        }
        for (place, byte) in self.edits {
            if let Some(index) = usize::from(place).checked_rem(soft.len()) {
                soft[index] = soft_value(byte);
            }
        }
        soft
    }
}

impl Signal {
    /// `chance` is uniform from 0 to 1.
    fn distort(self, symbol: f32, value: f32, chance: f32) -> f32 {
        let scaled = |power: f32| (value * power.exp2()).clamp(f32::MIN, f32::MAX);
        match (self, chance < 0.15) {
            (Self::Hard, _) => 0.7f32.copysign(value),
            (Self::Quantised, _) => (2.0 * value).round(),
            (Self::FullScale, _) => (128.0 * value).round().clamp(-128.0, 127.0),
            (Self::NearTies, _) => (0.7 + chance * 2e-7).copysign(value),
            (Self::Erasures, true) if chance < 0.05 => f32::NAN,
            (Self::Erasures, true) => 0.0,
            (Self::Certain, true) => f32::INFINITY.copysign(symbol),
            (Self::Contradictory, false) => f32::INFINITY.copysign(value),
            (Self::Scaled(power), _) | (Self::Uneven(power), true) => scaled(power.into()),
            (Self::MixedScales, _) => scaled(272.0 * chance - 145.0),
            _ => value,
        }
    }
}
