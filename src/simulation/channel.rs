//! The transmitter and the channel: random messages, BPSK with 0 as +1, and Gaussian noise.

use std::ops::Range;
use std::time::{Duration, Instant};

use super::point::Point;
use super::random::Stream;
use crate::{Code, Result};

pub(super) struct Channel {
    code: Code,
    amplitude: f32,
    deviation: f32,
    message_stream: Stream,
    noise_stream: Stream,
    messages: Vec<u8>,
    codewords: Vec<u8>,
    samples: Vec<f32>,
    /// Spent on noise, since it was last taken.
    pub noise_time: Duration,
}

/// The noise variance at unit amplitude. Eb/N0 counts message bits only.
pub(super) fn noise_variance(code: &Code, ebn0_db: f64) -> f64 {
    code.length() as f64 / (2.0 * code.message_length() as f64 * libm::exp10(ebn0_db / 10.0))
}

impl Channel {
    pub fn new(code: &Code, point: &Point) -> Self {
        // Adding zero turns -0 into 0.
        let stream = Stream::new(point.seed).branch((point.ebn0_db + 0.0).to_bits());
        Self {
            code: code.clone(),
            amplitude: if point.noise_only { 0.0 } else { 1.0 },
            deviation: noise_variance(code, point.ebn0_db).sqrt() as f32,
            message_stream: stream.branch(0),
            noise_stream: stream.branch(1),
            messages: Vec::new(),
            codewords: Vec::new(),
            samples: Vec::new(),
            noise_time: Duration::ZERO,
        }
    }

    /// The messages of these frames, and what is received for them.
    pub fn transmit(&mut self, frames: Range<u64>) -> Result<(&[u8], &[f32])> {
        let (n, k) = (self.code.length(), self.code.message_length());
        let (first, count) = (frames.start, (frames.end - frames.start) as usize);
        let (bits, noise) = (self.message_stream, self.noise_stream);
        let messages = bits.bits(first * k as u64, count * k, &mut self.messages);
        self.codewords.resize(count * n, 0);
        self.code.encode(messages, &mut self.codewords)?;
        let start = Instant::now();
        let samples = noise.gaussians(first * n as u64, count * n, &mut self.samples);
        self.noise_time += start.elapsed();
        for (sample, &bit) in samples.iter_mut().zip(&self.codewords) {
            let symbol = f32::from_bits(self.amplitude.to_bits() | u32::from(bit) << 31);
            *sample = symbol + self.deviation * *sample;
        }
        Ok((messages, samples))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn hard_decisions_err_as_theory_says() {
        // Q(√(2 R Eb/N0)) at 4 dB, for the rates 1 and 1/2.
        for (spec, expected) in [("polar:64:64", 0.012_50), ("polar:64:32", 0.056_50)] {
            let code = Code::parse(spec).unwrap();
            let mut channel = Channel::new(&code, &Point::new(4.0, 1));
            let (messages, samples) = channel.transmit(0..20_000).unwrap();
            let mut sent = vec![0; samples.len()];
            code.encode(messages, &mut sent).unwrap();
            let pairs = samples.iter().zip(&sent);
            let wrong = pairs.filter(|&(&y, &bit)| u8::from(y < 0.0) != bit).count();
            let rate = wrong as f64 / sent.len() as f64;
            assert!((rate / expected - 1.0).abs() < 0.03, "{spec}: {rate}");
        }
    }
}
