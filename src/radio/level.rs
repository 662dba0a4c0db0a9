//! The strength of signal and noise, and the likelihoods that follow from it.
//!
//! Evidence is the natural logarithm of a likelihood ratio, in nats.

use std::f64::consts::LN_2;

/// The least noise power that is believed, as a share of the whole. It keeps ratios finite.
pub(super) const NOISE_FLOOR: f64 = 1e-6;

/// Less than the power of any `f32` but zero.
const LEAST_POWER: f64 = 1e-100;

/// No symbol is more certain than this, so that one impulse cannot outweigh a whole burst.
const MOST_CERTAIN: f64 = 0.995;

/// The number and total energy of some samples.
#[derive(Clone, Copy, Default)]
pub(super) struct Energy {
    pub count: f64,
    pub total: f64,
}

/// A BPSK signal in Gaussian noise.
#[derive(Clone, Copy)]
pub(super) struct Level {
    amplitude: f64,
    /// Of the noise, in each dimension.
    variance: f64,
    /// The dimensions that noise fills: 1 for real samples, 2 for complex ones.
    dimensions: f64,
}

impl Level {
    /// The level of samples with a mean `power`.
    pub fn new(amplitude: f64, power: f64, dimensions: f64) -> Self {
        let power = power.max(LEAST_POWER);
        let amplitude = amplitude.max(NOISE_FLOOR * power.sqrt());
        Self {
            amplitude,
            variance: (power - amplitude * amplitude).max(NOISE_FLOOR * power) / dimensions,
            dimensions,
        }
    }

    pub fn amplitude(&self) -> f64 {
        self.amplitude
    }

    pub fn dimensions(&self) -> f64 {
        self.dimensions
    }

    fn power(&self) -> f64 {
        self.amplitude * self.amplitude + self.dimensions * self.variance
    }

    /// Es/N0 in dB, from -60 to 60.
    pub fn snr_db(&self) -> f64 {
        let ratio = self.amplitude * self.amplitude / (2.0 * self.variance);
        (10.0 * ratio.log10()).clamp(-60.0, 60.0)
    }

    /// What one known symbol tells of the phase, capped to keep the carrier loop calm.
    pub fn tracking_snr(&self) -> f64 {
        (self.amplitude * self.amplitude / self.variance).min(1e3)
    }

    /// Half the log-likelihood ratio of the in-phase `value`.
    fn half_llr(&self, value: f64) -> f64 {
        value * (self.amplitude / self.variance)
    }

    /// The expected symbol behind an in-phase `value`.
    pub fn soft_symbol(&self, value: f64) -> f64 {
        // A Padé approximant of tanh, which reaches 1 at 3.
        let x = self.half_llr(value).clamp(-3.0, 3.0);
        x * (27.0 + x * x) / (27.0 + 9.0 * x * x)
    }

    /// The level re-estimated from in-phase `values` of unknown symbols, by expectation
    /// maximisation. The present level counts as `memory` further samples.
    pub fn refined(&self, values: &[f64], energy: Energy, memory: f64) -> Self {
        let count = energy.count + memory;
        let power = (energy.total + memory * self.power()) / count;
        (0..4).fold(*self, |level, _| {
            let sum: f64 = values.iter().map(|&x| x * level.soft_symbol(x)).sum();
            let amplitude = (sum + memory * self.amplitude) / count;
            Self::new(amplitude, power, self.dimensions)
        })
    }

    /// The evidence for these `symbols` over random ones. Random signs reach a value of `x`
    /// with a probability of at most `exp(-x)`, whatever their magnitudes.
    pub fn sign_evidence(&self, values: &[f64], symbols: &[f64]) -> f64 {
        let chunks = values.chunks(64).zip(symbols.chunks(64));
        let product = |(values, symbols): (&[f64], &[f64])| {
            let ratio = |(x, s)| 1.0 + MOST_CERTAIN * self.soft_symbol(x * s);
            values.iter().zip(symbols).map(ratio).product::<f64>()
        };
        chunks.map(|chunk| product(chunk).ln()).sum()
    }

    /// The evidence for random symbols at this level over the same noise with no signal.
    pub fn presence(&self, values: &[f64], count: f64) -> f64 {
        let ln_cosh = |x: f64| x + (-2.0 * x).exp().ln_1p() - LN_2;
        let sum: f64 = values.iter().map(|x| ln_cosh(self.half_llr(x.abs()))).sum();
        sum - count * self.half_llr(self.amplitude) / 2.0
    }

    /// The evidence for random symbols at this level over Gaussian noise of any power.
    pub fn shape_evidence(&self, values: &[f64], energy: Energy) -> f64 {
        let freedom = energy.count * self.dimensions;
        let ratio = energy.total / (freedom * self.variance);
        self.presence(values, energy.count) + freedom / 2.0 * (1.0 + ratio.ln() - ratio)
    }

    /// The evidence that `count` known symbols at this level give over Gaussian noise.
    pub fn known_evidence(&self, count: f64) -> f64 {
        let noise = self.dimensions * self.variance;
        count * self.dimensions / 2.0 * (self.power() / noise).ln()
    }
}
