//! Correlates a segment with the three primary synchronisation signals, at frequency errors 5/8
//! of a subcarrier apart. This is where a scan spends its time.
//!
//! The PSS fills half the baseband, so the correlation is taken at every second sample only, and
//! the samples between are filled in where it is promising.

use std::array;
use std::f32::consts::PI;
use std::iter::zip;
use std::ops::{Range, RangeInclusive};

use num_complex::Complex32;

use super::fft::{Aligned, Fft};
use super::layout::{MIDDLE, SYNC, sign};
use super::ofdm::{Place, SIZE};
use super::sequences::{self, SECTORS};

/// The bins to a subcarrier, which is also the length of one FFT in symbols.
const BINS: usize = 8;
const LENGTH: usize = BINS * SIZE;
const HALF: usize = LENGTH / 2;

/// The bins from one frequency error to the next. Halfway between, 1.4 dB is lost.
const STEP: isize = 5;

/// The starts that one FFT covers.
pub(super) const STRETCH: usize = LENGTH - SIZE;

/// The lowest bin of the PSS's band, counted from 0 Hz.
const LOWEST: isize = -((HALF / 2 + BINS) as isize);

/// A score is the correlation's power over its mean in noise. Noise reaches the first once in
/// 450 tries, and the second once in 55,000.
const PROMISING: f32 = 6.0;
const PEAK: f32 = 10.5;

/// A symbol that is 40 dB weaker than its surroundings holds little but their leakage.
const LEAKAGE: f32 = 1e-4;

/// The scores that are tested at once.
const GROUP: usize = 16;

/// A place that resembles a PSS.
#[derive(Clone, Copy, Debug)]
pub(super) struct Peak {
    pub place: Place,
    pub sector: u32,
    pub score: f32,
}

impl Peak {
    /// Whether both would come from the same path of the same signal.
    pub fn is_beside(&self, other: &Self) -> bool {
        self.sector == other.sector
            && self.place.start.abs_diff(other.place.start) <= 3
            && (self.place.frequency - other.place.frequency).abs() < 0.75
    }
}

pub(super) struct Correlator {
    /// Each value stands twice: for a real and for an imaginary part.
    templates: [Vec<f32>; SECTORS as usize],
    forward: Fft,
    inverse: Fft,
    inverse_half: Fft,
    spectrum: Vec<Complex32>,
    work: Box<Aligned<LENGTH>>,
    /// For every second start, 1 over the correlation's mean power in noise.
    scales: Vec<f32>,
}

impl Correlator {
    pub fn new() -> Self {
        Self {
            templates: array::from_fn(|sector| template(sector as u32)),
            forward: Fft::forward(LENGTH),
            inverse: Fft::inverse(LENGTH),
            inverse_half: Fft::inverse(HALF),
            spectrum: vec![Complex32::ZERO; LENGTH],
            work: Box::new(Aligned([Complex32::ZERO; LENGTH])),
            scales: vec![0.0; STRETCH / 2],
        }
    }

    /// Adds the peaks that begin among `starts`, with these `frequencies`, to `peaks`.
    pub fn search(
        &mut self,
        samples: &[Complex32],
        starts: Range<usize>,
        frequencies: &RangeInclusive<f32>,
        peaks: &mut Vec<Peak>,
    ) {
        let nearest = |frequency: &f32| (frequency * BINS as f32 / STEP as f32).round() as isize;
        let (lowest, highest) = (nearest(frequencies.start()), nearest(frequencies.end()));
        let band = |step: isize| (HALF as isize + LOWEST + step * STEP) as usize;
        for first in starts.clone().step_by(STRETCH) {
            let samples = &samples[first..samples.len().min(first + LENGTH)];
            self.spectrum[..samples.len()].copy_from_slice(samples);
            self.spectrum[samples.len()..].fill(Complex32::ZERO);
            self.forward.run(&mut self.spectrum);
            self.spectrum.rotate_right(HALF);
            self.measure_noise(band(lowest)..band(highest) + HALF);

            // In this order, one template stays in the cache.
            for sector in 0..SECTORS {
                for step in lowest..=highest {
                    let frequency = (step * STEP) as f32 / BINS as f32;
                    self.correlate(band(step), sector);
                    self.find_peaks(|offset, score| {
                        let start = first + offset;
                        if start < starts.end {
                            peaks.push(Peak {
                                place: Place { start, frequency },
                                sector,
                                score,
                            });
                        }
                    });
                }
            }
        }
    }

    /// Sets the scales from the power in these bins, over a symbol from each start.
    fn measure_noise(&mut self, band: Range<usize>) {
        self.work.0.fill(Complex32::ZERO);
        self.work.0[band.clone()].copy_from_slice(&self.spectrum[band.clone()]);
        self.inverse.run(&mut self.work.0);
        let mut sums = [0.0; HALF + 1];
        for (index, pair) in self.work.0.chunks_exact(2).enumerate() {
            sums[index + 1] = sums[index] + f64::from(pair[0].norm_sqr() + pair[1].norm_sqr());
        }
        // The lower limit is for a silent segment. The tuner scales any other far above it.
        let floor = (LEAKAGE * sums[HALF] as f32 / BINS as f32).max(1e-6);
        for (scale, (from, to)) in zip(&mut self.scales, zip(&sums, &sums[SIZE / 2..])) {
            *scale = (band.len() * SIZE) as f32 / ((to - from) as f32 + floor);
        }
    }

    /// Leaves the correlation with a PSS whose band starts at `bin` in the first half of `work`.
    /// The entry for a start lies half a symbol later, and every second one has its sign turned.
    fn correlate(&mut self, bin: usize, sector: u32) {
        let spectrum: &[f32] = bytemuck::cast_slice(&self.spectrum[bin..]);
        let products: &mut [f32] = bytemuck::cast_slice_mut(&mut self.work.0);
        for (product, (a, b)) in zip(products, zip(spectrum, &self.templates[sector as usize])) {
            *product = a * b;
        }
        self.inverse_half.run(&mut self.work.0[..HALF]);
    }

    /// Reports the start and score of each peak in the correlation.
    fn find_peaks(&self, mut report: impl FnMut(usize, f32)) {
        const FIRST: usize = SIZE / 4;
        let (values, _) = self.work.0[FIRST..].as_chunks::<GROUP>();
        let (scales, _) = self.scales.as_chunks::<GROUP>();
        for (group, (values, scales)) in zip(values, scales).enumerate() {
            let scores: [f32; GROUP] = array::from_fn(|i| values[i].norm_sqr() * scales[i]);
            if !(scores.iter()).fold(false, |any, &score| any | (score > PROMISING)) {
                continue;
            }
            for i in (0..GROUP).filter(|&i| scores[i] > PROMISING) {
                let (index, scale) = (group * GROUP + i, scales[i]);
                let after = |index: usize| halfway(&self.work.0[index - 3..][..8]) * scale;
                let (mut start, mut best) = (2 * index, scores[i]);
                for (other, score) in [
                    ((2 * index).saturating_sub(1), after(FIRST + index - 1)),
                    (2 * index + 1, after(FIRST + index)),
                ] {
                    if score > best {
                        (start, best) = (other, score);
                    }
                }
                if best > PEAK {
                    report(start, best);
                }
            }
        }
    }
}

/// The power in the middle of eight entries of the correlation. The weights are a sinc function,
/// with every second sign turned, and scaled to leave the power of noise alone.
fn halfway(values: &[Complex32]) -> f32 {
    const WEIGHTS: [f32; 4] = [0.6533, 0.2178, 0.1307, 0.0933];
    let terms = (0..4).map(|i| (values[4 + i] - values[3 - i]) * WEIGHTS[i]);
    terms.sum::<Complex32>().norm_sqr()
}

/// The spectrum of a PSS symbol, with an energy of 1. It is real, as time counts from the
/// symbol's middle.
fn template(sector: u32) -> Vec<f32> {
    let value = |bin: isize| -> f32 {
        let frequency = bin as f32 / BINS as f32;
        let sine = (PI * frequency.rem_euclid(2.0)).sin() / PI;
        let terms = zip(SYNC, sequences::pss(sector)).map(|(subcarrier, sent)| {
            match frequency - (subcarrier as f32 - MIDDLE as f32) {
                0.0 => sent * sign(subcarrier as u8 % 2),
                distance => sent * sine / distance,
            }
        });
        terms.sum()
    };
    let values: Vec<f32> = (LOWEST..).take(HALF).map(value).collect();
    let norm = values.iter().map(|value| value * value).sum::<f32>().sqrt();
    values.iter().flat_map(|value| [value / norm; 2]).collect()
}
