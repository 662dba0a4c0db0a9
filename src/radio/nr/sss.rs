//! Looks for a secondary synchronisation signal behind a PSS, and so for the cell's identity.

use std::iter::zip;

use num_complex::Complex32;

use super::channel::Estimator;
use super::fft::{Fft, energy};
use super::layout::{PSS_SYMBOL, SSS_SYMBOL, SYNC, sync_symbol};
use super::ofdm::{Ofdm, Place};
use super::pss::Peak;
use super::sequences::{self, GROUPS, LENGTH, SECTORS, SSS_SECOND, SSS_SHIFTS, sss_first_factor};

/// Noise gives the best of the 336 groups this score once in twenty tries.
const LIKELY: f32 = 8.5;

/// The paths that one synchronisation signal is worth.
pub(super) const SYNC_PATHS: usize = 6;

/// An FFT of this size holds two periods of a sequence.
const POINTS: usize = 256;

/// A likely block.
#[derive(Clone, Copy, Debug)]
pub(super) struct Candidate {
    pub place: Place,
    pub pci: u32,
    /// The power of the SSS's correlation over its mean in noise.
    pub score: f32,
}

pub(super) struct Identifier {
    forward: Fft,
    inverse: Fft,
    /// The spectrum of the SSS's second factor, scaled for a correlation.
    second: [Complex32; POINTS],
}

impl Identifier {
    pub fn new() -> Self {
        let mut forward = Fft::forward(POINTS);
        let mut second = [Complex32::ZERO; POINTS];
        zip(&mut second, SSS_SECOND).for_each(|(value, sign)| value.re = sign / POINTS as f32);
        forward.run(&mut second);
        Self {
            forward,
            inverse: Fft::inverse(POINTS),
            second,
        }
    }

    /// The cell behind a peak. Those that are `known` there are passed over.
    pub fn identify(
        &mut self,
        (ofdm, estimator): (&mut Ofdm, &mut Estimator),
        samples: &[Complex32],
        peak: Peak,
        known: impl Fn(u32) -> bool,
    ) -> Option<Candidate> {
        let mut place = peak.place;
        let pss = [ofdm.demodulate(samples, place, PSS_SYMBOL)];
        let sent = sync_symbol(sequences::pss(peak.sector));
        let channel = estimator.fit(&pss, &[sent], SYNC_PATHS);
        // A weak PSS tells its frequency little better than the search did.
        let error = ofdm.frequency_error(&pss, &[channel.pass(&sent)]);
        place.frequency += error.clamp(-0.5, 0.5) * peak.score / (peak.score + 10.0);

        let sss = ofdm.demodulate(samples, place, SSS_SYMBOL);
        let scale = (LENGTH as f32 / energy(&channel.response[SYNC])).sqrt();
        let equalised: [Complex32; LENGTH] = std::array::from_fn(|i| {
            sss[SYNC.start + i] * (channel.response[SYNC.start + i].conj() * scale)
        });
        let noise = energy(&equalised);

        let (mut pci, mut score) = (None, LIKELY);
        for first in (0..GROUPS).step_by(SSS_SHIFTS) {
            let identity = |shift: usize| SECTORS * (first + shift as u32) + peak.sector;
            let sums = self.correlate(&equalised, identity(0));
            for (shift, sum) in sums[..SSS_SHIFTS].iter().enumerate() {
                if sum.norm_sqr() > score * noise && !known(identity(shift)) {
                    (pci, score) = (Some(identity(shift)), sum.norm_sqr() / noise);
                }
            }
        }
        pci.map(|pci| Candidate { place, pci, score })
    }

    /// The correlations with the SSS of `pci`, and of the groups that follow its own.
    fn correlate(&mut self, equalised: &[Complex32; LENGTH], pci: u32) -> [Complex32; POINTS] {
        let mut values = [Complex32::ZERO; POINTS];
        for (value, (seen, first)) in zip(&mut values, zip(equalised, sss_first_factor(pci))) {
            *value = seen * first;
        }
        self.forward.run(&mut values);
        zip(&mut values, &self.second).for_each(|(value, second)| *value = value.conj() * second);
        self.inverse.run(&mut values);
        values
    }
}
