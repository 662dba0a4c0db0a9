//! Carrier recovery: a Kalman filter on phase and frequency.

use std::f64::consts::TAU;

use num_complex::Complex64;

use super::level::Level;

/// Symbols per update of the filter.
const STEP: usize = 16;

/// The standard deviation of the frequency before a burst, in radians per symbol.
const FREQUENCY_SPREAD: f64 = 4e-4 * TAU;

/// The variances that phase and frequency are assumed to gain per symbol.
const PHASE_WANDER: f64 = 2e-5;
const FREQUENCY_WANDER: f64 = 1e-11;

/// With a larger phase variance, the carrier might be picked up again half a turn off.
const LOST: f64 = 0.25;

/// What is known of the carrier at the next symbol.
#[derive(Clone, Copy)]
pub(super) struct Carrier {
    phase: f64,
    /// In radians per symbol.
    frequency: f64,
    phase_variance: f64,
    covariance: f64,
    frequency_variance: f64,
}

impl Carrier {
    /// A carrier whose phase is roughly known.
    pub fn new(phase: f64) -> Self {
        Self {
            phase,
            frequency: 0.0,
            phase_variance: LOST,
            covariance: 0.0,
            frequency_variance: FREQUENCY_SPREAD * FREQUENCY_SPREAD,
        }
    }

    pub fn cycles_per_symbol(&self) -> f64 {
        self.frequency / TAU
    }

    pub fn is_lost(&self) -> bool {
        self.phase_variance > LOST
    }

    /// Moves on by a number of symbols without a measurement.
    pub fn coast(&mut self, symbols: f64) {
        self.phase = (self.phase + self.frequency * symbols) % TAU;
        self.phase_variance +=
            symbols * (2.0 * self.covariance + symbols * self.frequency_variance + PHASE_WANDER);
        self.covariance += symbols * self.frequency_variance;
        self.frequency_variance += symbols * FREQUENCY_WANDER;
    }

    /// Follows the carrier through `samples`, and writes its unit phasor at each.
    ///
    /// Without `known` symbols, the result is the same if any samples are negated. So the
    /// carrier is never fitted to the signs of a frame, which frame rejection relies on.
    pub fn track(
        &mut self,
        samples: &[Complex64],
        known: Option<&[f64]>,
        level: &Level,
        phasors: &mut [Complex64],
    ) {
        for (index, phasors) in phasors.chunks_mut(STEP).enumerate() {
            let (first, half) = (index * STEP, phasors.len() as f64 / 2.0);
            self.coast(half);
            self.predict(phasors);
            let (mut sum, mut certainty) = (Complex64::ZERO, 0.0);
            for (index, phasor) in (first..).zip(phasors.iter()) {
                let sample = samples[index] * phasor.conj();
                let symbol = known.map_or_else(|| level.soft_symbol(sample.re), |k| k[index]);
                sum += symbol * sample;
                certainty += symbol * symbol;
            }
            // A rise in gain must not become a rise in loop gain.
            let amplitude = level.amplitude().max(sum.re / (2.0 * half));
            let snr = level.tracking_snr();
            self.correct(snr * sum.im / amplitude, snr * certainty);
            self.predict(phasors);
            self.coast(half);
        }
    }

    /// The phasors of the symbols on both sides of the present one.
    fn predict(&self, phasors: &mut [Complex64]) {
        let half = phasors.len() as f64 / 2.0;
        let turn = Complex64::cis(self.frequency);
        let mut next = Complex64::cis(self.phase - half * self.frequency);
        for phasor in phasors {
            *phasor = next;
            next *= turn;
        }
    }

    /// Takes in a measurement: the slope and curvature of its log-likelihood in the phase.
    fn correct(&mut self, score: f64, information: f64) {
        let shrink = 1.0 / (1.0 + information * self.phase_variance);
        self.phase += shrink * self.phase_variance * score;
        self.frequency += shrink * self.covariance * score;
        self.frequency_variance -= shrink * information * self.covariance * self.covariance;
        self.covariance *= shrink;
        self.phase_variance *= shrink;
    }
}
