//! Seeded frames, from the ordinary to the hostile.

use super::oracle::encode;
use crate::Code;
use rand::rngs::StdRng;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Signal {
    Gaussian,
    Hard,
    /// Small integers, so that many words tie.
    Quantised,
    /// Magnitudes that differ only in their last few bits.
    NearTies,
    Erasures,
    /// Infinities, all of them right.
    Certain,
    /// Infinities, some of them wrong.
    Contradictory,
    /// One scale for the frame, anywhere from the subnormal to the largest.
    Scaled,
    /// A scale of its own for each value.
    MixedScales,
    /// Values near the smallest, and a few near the largest.
    Spikes,
    /// One value of either sign, from a hundred to 1e30 times the rest.
    OneSpike,
    /// Runs of values that are from a thousand to ten million times weaker than the rest.
    DeepFades,
    /// Eight-bit integers, many of them at either end of the range.
    FullScale,
}

pub const SIGNALS: [Signal; 13] = {
    use Signal::*;
    [
        Gaussian,
        Hard,
        Quantised,
        NearTies,
        Erasures,
        Certain,
        Contradictory,
        Scaled,
        MixedScales,
        Spikes,
        OneSpike,
        DeepFades,
        FullScale,
    ]
};

pub struct Source(pub StdRng);

impl Source {
    pub fn new(seed: u64) -> Self {
        Self(StdRng::seed_from_u64(seed))
    }

    pub fn gaussian(&mut self) -> f32 {
        let (radius, angle): (f64, f64) = self.0.random();
        ((-2.0 * (1.0 - radius).ln()).sqrt() * (std::f64::consts::TAU * angle).cos()) as f32
    }

    pub fn bits(&mut self, count: usize) -> Vec<u8> {
        (0..count).map(|_| self.0.random_range(0..2)).collect()
    }

    /// Random messages, and their frames after Gaussian noise.
    pub fn frames(&mut self, code: &Code, ebn0_db: f32, count: usize) -> (Vec<u8>, Vec<f32>) {
        let messages = self.bits(count * code.message_length());
        let sigma = sigma(code, ebn0_db);
        let bits = messages
            .chunks(code.message_length())
            .flat_map(|message| encode(code, message));
        let soft = bits
            .map(|bit| 1.0 - 2.0 * f32::from(bit) + sigma * self.gaussian())
            .collect();
        (messages, soft)
    }

    pub fn frame(&mut self, code: &Code, ebn0_db: f32, signal: Signal) -> Vec<f32> {
        let (message, soft) = self.frames(code, ebn0_db, 1);
        let scale = 2f64.powf(self.0.random_range(-145.0..128.0));
        let finite = |value: f64| value.clamp(f32::MIN.into(), f32::MAX.into()) as f32;
        let (spike, height) = (
            self.0.random_range(0..code.length()),
            10f32.powf(self.0.random_range(2.0..30.0)),
        );
        let (fades, depth): (u8, f32) =
            (self.0.random(), 10f32.powf(self.0.random_range(-7.0..-3.0)));
        let distort = |(index, (y, bit)): (usize, (f32, u8))| {
            let chosen = self.0.random_bool(0.15);
            match signal {
                Signal::Hard => 0.7f32.copysign(y),
                Signal::Quantised => (2.0 * y).round(),
                Signal::NearTies => {
                    f32::from_bits(0.7f32.to_bits() + self.0.random_range(0..4)).copysign(y)
                }
                Signal::Erasures if chosen => {
                    [0.0, -0.0, f32::NAN, -f32::NAN][self.0.random_range(0..4)]
                }
                Signal::Certain if chosen => f32::INFINITY * (1.0 - 2.0 * f32::from(bit)),
                Signal::Contradictory if !chosen => f32::INFINITY.copysign(y),
                Signal::Scaled => finite(f64::from(y) * scale),
                Signal::MixedScales => {
                    finite(f64::from(y) * 2f64.powf(self.0.random_range(-145.0..128.0)))
                }
                Signal::Spikes if chosen => 3e38 * (1.0 - 2.0 * f32::from(bit)),
                Signal::Spikes => 1e-39 * y,
                Signal::OneSpike if index == spike => height * self.gaussian(),
                Signal::DeepFades if fades >> (8 * index / code.length()) & 0x11 == 1 => depth * y,
                Signal::FullScale => (100.0 * y).round().clamp(-128.0, 127.0),
                _ => y,
            }
        };
        soft.into_iter()
            .zip(encode(code, &message))
            .enumerate()
            .map(distort)
            .collect()
    }

    /// A random linear code.
    pub fn linear(&mut self, n: usize, k: usize) -> Code {
        let mut bit = |at: usize| {
            if at % n < k {
                at % n == at / n
            } else {
                self.0.random()
            }
        };
        let rows: Vec<u8> = (0..n * k).map(|at| bit(at).into()).collect();
        Code::from_generator(n, &rows).unwrap()
    }

    /// The spec of a code with `k` message bits at random positions, and random options.
    pub fn spec(&mut self, n: usize, k: usize) -> String {
        use rand::seq::SliceRandom;
        let (family, option, crc_bits) = match self.0.random_range(0..4) {
            0 => ("pac", ",conv=11011", 0),
            1 if k + 3 <= n => ("polar", ",crc=0xB", 3),
            _ => ("polar", "", 0),
        };
        let order = ["natural", "reversed"][self.0.random_range(0..2)];
        let mut spec = format!("{family}:{n}:{k},order={order}{option}");
        let mut positions: Vec<String> = (0..n).map(|position| position.to_string()).collect();
        positions.shuffle(&mut self.0);
        positions.truncate(n - k - crc_bits);
        if !positions.is_empty() {
            spec += &format!(",frozen={}", positions.join("/"));
            if self.0.random() {
                spec += ",frozen-values=";
                spec.extend(
                    self.bits(positions.len())
                        .iter()
                        .map(|bit| char::from(b'0' + bit)),
                );
            }
        }
        spec
    }
}

pub fn sigma(code: &Code, ebn0_db: f32) -> f32 {
    (code.length() as f32 / (2.0 * code.message_length() as f32 * 10f32.powf(ebn0_db / 10.0)))
        .sqrt()
}

pub fn pick<T: Copy>(source: &mut Source, choices: &[T]) -> T {
    *choices.choose(&mut source.0).unwrap()
}
