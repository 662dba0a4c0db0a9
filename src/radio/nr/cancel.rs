//! Measures a decoded block with all its elements as pilots, and takes it out of the segment.
//!
//! Cells on one frequency usually send their blocks at the same time, so a weak one shows only
//! once the strong one has gone.

use std::array;
use std::f32::consts::{PI, SQRT_2};

use num_complex::Complex32;

use super::channel::Estimator;
use super::fft::{correlate, energy};
use super::layout::{DMRS_BITS, Grid, PBCH_BITS, PSS_SYMBOL, data_elements, sync_symbol};
use super::ofdm::Ofdm;
use super::pbch::{Decoded, fit};
use super::sequences::{self, SECTORS};

/// The paths that a whole block is worth.
const PATHS: usize = 32;

/// What a block's elements tell, in the units of its baseband segment.
#[derive(Clone, Copy, Debug)]
pub(super) struct Measured {
    /// Where the strongest path's PSS starts.
    pub start: f64,
    /// In subcarriers, from within the symbols, and the standard deviation of that.
    pub frequency: f32,
    pub deviation: f32,
    /// The angle between one symbol and the next.
    pub turn: f32,
    pub snr: f32,
}

pub(super) fn cancel(
    (ofdm, estimator): (&mut Ofdm, &mut Estimator),
    samples: &mut [Complex32],
    decoded: &Decoded,
) -> Measured {
    let (mut place, mut sent, mut turn) = (decoded.place, decoded.sent, decoded.turn);
    let mut received: Grid = array::from_fn(|symbol| ofdm.demodulate(samples, place, symbol));
    let (_, model) = fit(estimator, &received, &sent, &mut turn, PATHS / 4);
    place.frequency += ofdm.frequency_error(&received, &model);

    sent[PSS_SYMBOL] = sync_symbol(sequences::pss(decoded.block.pci % SECTORS));
    received = array::from_fn(|symbol| ofdm.demodulate(samples, place, symbol));
    let (channel, mut model) = fit(estimator, &received, &sent, &mut turn, PATHS);
    // The PSS is sent at the power of the rest, or twice that (TS 38.213 4.1). A free gain would
    // also take away the PSS of a weaker cell, if that is the same.
    let pss = &mut model[PSS_SYMBOL];
    if correlate(&received[PSS_SYMBOL], pss).re > 1.0f32.midpoint(SQRT_2) * energy(pss) {
        pss.iter_mut().for_each(|element| *element *= SQRT_2);
    }
    for (symbol, model) in model.iter().enumerate() {
        ofdm.subtract(samples, place, symbol, model);
    }

    let (mut signal, mut noise) = (0.0, 0.0);
    for (symbol, subcarrier) in data_elements(decoded.block.pci) {
        signal += model[symbol][subcarrier].norm_sqr();
        noise += (received[symbol][subcarrier] - model[symbol][subcarrier]).norm_sqr();
    }
    let snr = (signal / noise.max(f32::MIN_POSITIVE)).clamp(1e-6, 1e6);
    let elements = ((PBCH_BITS + DMRS_BITS) / 2 + sequences::LENGTH) as f32;
    Measured {
        start: place.start as f64 + f64::from(channel.delay),
        frequency: place.frequency,
        deviation: (2.0 / (elements * snr)).sqrt() / PI,
        turn,
        snr,
    }
}
