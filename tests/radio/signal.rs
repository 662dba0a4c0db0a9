//! Test signals that share no code with `polarssd transmit`, and a tally of what is received.

use std::collections::HashMap;
use std::f64::consts::TAU;

use num_complex::{Complex32, Complex64};
use polarssd::{Code, ReceivedFrame, Receiver, SyncWord};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;

pub const SYNC_64: &str = "034776C7272895B0";
pub const SYNC_32: &str = "1ACFFC1D";
pub const SYNC_16: &str = "EB90";

pub type Frames = Vec<(Vec<u8>, ReceivedFrame)>;

pub struct Signal {
    pub code: Code,
    pub sync: SyncWord,
    pub random: Xoshiro256PlusPlus,
    pub real: bool,
    pub frames_per_burst: u32,
    /// In cycles per symbol. Its sign changes from burst to burst.
    pub frequency: f64,
    pub samples: Vec<Complex32>,
    /// The messages, by the offsets of their codewords.
    pub sent: HashMap<u64, Vec<u8>>,
}

/// The accepted frames: as sent, in the right place with another message, and elsewhere.
#[derive(Debug, Default, PartialEq)]
pub struct Outcome {
    pub right: usize,
    pub wrong: usize,
    pub misplaced: usize,
}

impl Outcome {
    pub fn perfect(right: usize) -> Self {
        Self {
            right,
            ..Self::default()
        }
    }
}

impl Signal {
    pub fn new(spec: &str, sync: &str) -> Self {
        Self {
            code: spec.parse().unwrap(),
            sync: sync.parse().unwrap(),
            random: SeedableRng::seed_from_u64(6),
            real: false,
            frames_per_burst: 1,
            frequency: 0.0,
            samples: Vec::new(),
            sent: HashMap::new(),
        }
    }

    pub fn random_bits(&mut self, count: usize) -> Vec<u8> {
        (0..count).map(|_| self.random.random_range(0..2)).collect()
    }

    pub fn gap(&mut self, count: usize) {
        (self.samples).resize(self.samples.len() + count, Complex32::ZERO);
    }

    /// Sends bits at a random phase.
    pub fn bits(&mut self, bits: &[u8]) {
        let turns = self.random.random::<f64>();
        let turns = if self.real {
            (2.0 * turns).floor() / 2.0
        } else {
            turns
        };
        self.frequency = -self.frequency;
        for (time, &bit) in bits.iter().enumerate() {
            let turns = turns + self.frequency * time as f64 + f64::from(bit) / 2.0;
            let Complex64 { re, im } = Complex64::cis(TAU * turns);
            (self.samples).push(Complex32::new(
                re as f32,
                if self.real { 0.0 } else { im as f32 },
            ));
        }
    }

    pub fn burst_of(&mut self, messages: &[u8]) {
        let mut bits: Vec<u8> = self.sync.bits().collect();
        let mut codeword = vec![0; self.code.length()];
        for message in messages.chunks(self.code.message_length()) {
            self.code.encode(message, &mut codeword).unwrap();
            let offset = (self.samples.len() + bits.len()) as u64;
            self.sent.insert(offset, message.to_vec());
            bits.extend(&codeword);
        }
        self.bits(&bits);
    }

    /// Sends a burst of random messages.
    pub fn burst(&mut self, frames: usize) {
        let messages = self.random_bits(frames * self.code.message_length());
        self.burst_of(&messages);
    }

    /// Sends whole bursts, each after a random gap.
    pub fn bursts(&mut self, count: usize, longest_gap: usize) {
        for _ in 0..count {
            let gap = self.random.random_range(0..=longest_gap);
            self.gap(gap);
            self.burst(self.frames_per_burst as usize);
        }
    }

    /// Adds noise to all the samples so far, and returns Es/N0 in dB.
    pub fn noise(&mut self, ebn0_db: f64) -> f64 {
        let rate = self.code.message_length() as f64 / self.code.length() as f64;
        let esn0 = rate * 10f64.powf(ebn0_db / 10.0);
        let deviation = (0.5 / esn0).sqrt() as f32;
        let mut noise = || deviation * self.random.sample::<f32, _>(StandardNormal);
        for sample in &mut self.samples {
            *sample += Complex32::new(noise(), if self.real { 0.0 } else { noise() });
        }
        10.0 * esn0.log10()
    }

    pub fn receiver(&self) -> Receiver {
        let mut receiver = Receiver::new(&self.code, &self.sync);
        (receiver.set_frames_per_burst(self.frames_per_burst)).unwrap();
        receiver
    }

    pub fn receive(&self) -> Frames {
        receive(&mut self.receiver(), &self.samples, || usize::MAX)
    }

    pub fn judge(&self, frames: &Frames) -> Outcome {
        let mut outcome = Outcome::default();
        for (message, frame) in frames.iter().filter(|(_, it)| !it.info.is_rejected()) {
            match self.sent.get(&frame.offset) {
                Some(sent) if sent == message => outcome.right += 1,
                Some(_) => outcome.wrong += 1,
                None => outcome.misplaced += 1,
            }
        }
        outcome
    }

    pub fn outcome(&self) -> Outcome {
        self.judge(&self.receive())
    }
}

pub fn drain(receiver: &mut Receiver, frames: &mut Frames) {
    while let Some((message, frame)) = receiver.pull() {
        frames.push((message.to_vec(), frame));
    }
}

/// Receives a whole stream, in buffers of the sizes that `size` gives.
pub fn receive(
    receiver: &mut Receiver,
    mut samples: &[Complex32],
    mut size: impl FnMut() -> usize,
) -> Frames {
    let mut frames = Vec::new();
    while !samples.is_empty() {
        let taken = receiver.push_complex(&samples[..size().min(samples.len())]);
        assert!(taken > 0, "a drained receiver has room");
        samples = &samples[taken..];
        drain(receiver, &mut frames);
    }
    receiver.finish();
    drain(receiver, &mut frames);
    frames
}
