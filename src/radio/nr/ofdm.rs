//! Between baseband samples and the subcarriers of a block (TS 38.211 5.3.1).

use std::f32::consts::{PI, TAU};

use num_complex::Complex32;

use super::fft::{Fft, correlate, phasors};
use super::layout::{MIDDLE, SUBCARRIERS, SYMBOLS, Symbol};

/// The samples of a symbol, and of its cyclic prefix. No block holds one of the longer prefixes.
pub(super) const SIZE: usize = 256;
pub(super) const PREFIX: usize = 18;
pub(super) const STEP: usize = SIZE + PREFIX;

/// The samples of a block, after its first prefix.
pub(super) const SPAN: usize = SYMBOLS * STEP - PREFIX;

/// The FFT starts this far inside the prefix, to allow for paths before the strongest.
pub(super) const EARLY: usize = 6;

/// Where a block lies in a baseband segment.
#[derive(Clone, Copy, Debug)]
pub(super) struct Place {
    /// The first sample of the PSS, after its prefix.
    pub start: usize,
    /// In subcarriers. Each symbol is turned back about its own middle, so a small change here
    /// leaves the symbols' phases alone.
    pub frequency: f32,
}

impl Place {
    /// What takes the frequency out of `COUNT` samples that begin `before` a symbol's start.
    fn mixer<const COUNT: usize>(self, before: usize) -> [Complex32; COUNT] {
        let middle = before + SIZE / 2 - EARLY;
        phasors(-TAU * self.frequency / SIZE as f32, middle as f32)
    }
}

pub(super) struct Ofdm {
    forward: Fft,
    inverse: Fft,
}

impl Ofdm {
    pub fn new() -> Self {
        Self {
            forward: Fft::forward(SIZE),
            inverse: Fft::inverse(SIZE),
        }
    }

    pub fn demodulate(&mut self, samples: &[Complex32], place: Place, symbol: usize) -> Symbol {
        let mut values: [_; SIZE] = place.mixer(EARLY);
        let samples = &samples[place.start + symbol * STEP - EARLY..];
        (values.iter_mut().zip(samples)).for_each(|(value, sample)| *value *= sample);
        values.rotate_left(EARLY);
        self.forward.run(&mut values);
        values.rotate_right(MIDDLE);
        std::array::from_fn(|subcarrier| values[subcarrier] / SIZE as f32)
    }

    /// Takes a symbol with the subcarriers `model` out of the samples, prefix and all.
    pub fn subtract(
        &mut self,
        samples: &mut [Complex32],
        place: Place,
        symbol: usize,
        model: &Symbol,
    ) {
        let (wave, mixer) = (self.modulate(model), place.mixer::<STEP>(PREFIX));
        let sent = wave[SIZE - PREFIX..].iter().chain(&wave);
        let samples = &mut samples[place.start + symbol * STEP - PREFIX..];
        for ((sample, sent), turn) in samples.iter_mut().zip(sent).zip(mixer) {
            *sample -= sent * turn.conj();
        }
    }

    /// The frequency, in subcarriers, that is left in `received` symbols with these `models`.
    /// It shows as a turn between the halves of a symbol.
    pub fn frequency_error(&mut self, received: &[Symbol], models: &[Symbol]) -> f32 {
        let (mut first, mut second) = (Complex32::ZERO, Complex32::ZERO);
        for (received, model) in received.iter().zip(models) {
            let [received, model] = [received, model].map(|symbol| {
                let mut wave = self.modulate(symbol);
                wave.rotate_right(EARLY);
                wave
            });
            first += correlate(&received[..SIZE / 2], &model[..SIZE / 2]);
            second += correlate(&received[SIZE / 2..], &model[SIZE / 2..]);
        }
        (second * first.conj()).arg() / PI
    }

    fn modulate(&mut self, symbol: &Symbol) -> [Complex32; SIZE] {
        let mut wave = [Complex32::ZERO; SIZE];
        wave[..SUBCARRIERS].copy_from_slice(symbol);
        wave.rotate_left(MIDDLE);
        self.inverse.run(&mut wave);
        wave
    }
}
