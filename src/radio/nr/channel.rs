//! The channel as a few paths, each with a delay and a gain.
//!
//! Paths are taken one by one, strongest first, for as long as they stand out from the noise. So
//! a weak block spends all its pilots on one or two gains, and a strong one is modelled closely.

use std::array;
use std::f32::consts::TAU;
use std::ops::Range;

use num_complex::Complex32;

use super::fft::{Aligned, Fft, correlate, phasors};
use super::layout::{EMPTY, MIDDLE, SUBCARRIERS, Symbol};
use super::ofdm::{PREFIX, SIZE};

/// The delays that are tried in each sample.
const FINE: usize = 4;
const POINTS: usize = FINE * SIZE;

/// The delays of paths, in those steps.
const DELAYS: Range<isize> = -((FINE * PREFIX) as isize)..(FINE * 3 * PREFIX / 2) as isize;

/// No noise is taken to be more than 60 dB below the signal.
const NOISE_FLOOR: f32 = 1e-6;

pub(super) struct Channel {
    pub response: Symbol,
    /// That of the strongest path, in samples.
    pub delay: f32,
    /// Its share of the power of all paths.
    pub dominance: f32,
    /// The power on an element that the paths leave unexplained. It is above 0.
    pub noise: f32,
}

impl Channel {
    /// What becomes of a symbol that was `sent`.
    pub fn pass(&self, sent: &Symbol) -> Symbol {
        array::from_fn(|subcarrier| sent[subcarrier] * self.response[subcarrier])
    }
}

pub(super) struct Estimator {
    inverse: Fft,
}

impl Estimator {
    pub fn new() -> Self {
        Self {
            inverse: Fft::inverse(POINTS),
        }
    }

    /// Fits up to `most_paths` to the elements that are known to have been `sent`. Those have a
    /// magnitude of 1, and the others are 0.
    pub fn fit(&mut self, received: &[Symbol], sent: &[Symbol], most_paths: usize) -> Channel {
        let (mut residue, mut weights, mut energy) = (EMPTY, [0.0; SUBCARRIERS], 0.0);
        for (received, sent) in received.iter().zip(sent) {
            for subcarrier in 0..SUBCARRIERS {
                let seen = received[subcarrier] * sent[subcarrier].conj();
                residue[subcarrier] += seen;
                weights[subcarrier] += sent[subcarrier].norm_sqr();
                energy += seen.norm_sqr();
            }
        }
        let count: f32 = weights.iter().sum();
        let floor = (NOISE_FLOOR * energy / count).max(f32::MIN_POSITIVE);

        let mut channel = Channel {
            response: EMPTY,
            delay: 0.0,
            dominance: 1.0,
            noise: floor,
        };
        let mut strongest = 0.0;
        for path in 0..most_paths {
            let delay = self.strongest_delay(&residue);
            let shape: Symbol = phasors(-TAU * delay / SIZE as f32, MIDDLE as f32);
            let gain = correlate(&residue, &shape) / count;
            let explained = gain.norm_sqr() * count;
            let noise = ((energy - explained) / count).max(floor);
            // Noise has more places to make a peak far from the strongest path than near it.
            let needed = 3.0 + 2.0 * (delay - channel.delay).abs().ln_1p();
            if path == 0 {
                (channel.delay, strongest) = (delay, explained);
            } else if explained <= needed * noise {
                break;
            } else {
                channel.dominance = 1.0 / (1.0 / channel.dominance + explained / strongest);
            }
            // The share of the gain that is expected to be noise stays out.
            let doubt = (noise / explained).min(1.0);
            for subcarrier in 0..SUBCARRIERS {
                let response = gain * (1.0 - doubt) * shape[subcarrier];
                channel.response[subcarrier] += response;
                residue[subcarrier] -= response * weights[subcarrier];
            }
            energy -= explained * (1.0 - doubt * doubt);
            channel.noise = noise;
        }
        channel
    }

    fn strongest_delay(&mut self, residue: &Symbol) -> f32 {
        let Aligned(profile) = &mut Aligned([Complex32::ZERO; POINTS]);
        profile[..SUBCARRIERS].copy_from_slice(residue);
        self.inverse.run(profile);
        let power = |delay: isize| profile[delay.rem_euclid(POINTS as isize) as usize].norm_sqr();
        let best = DELAYS.max_by_key(|&delay| power(delay).to_bits());
        let best = best.unwrap_or(0);
        let [before, peak, after] = [best - 1, best, best + 1].map(|delay| power(delay).sqrt());
        let curvature = (2.0 * peak - before - after).max(f32::MIN_POSITIVE);
        let vertex = ((after - before) / (2.0 * curvature)).clamp(-0.5, 0.5);
        (best as f32 + vertex) / FINE as f32
    }
}
