//! Brings one point of a segment to baseband, at 256 samples a symbol.
//!
//! One FFT of the segment serves all points. A slice of its bins, transformed back, is the
//! signal mixed down, filtered and resampled at once, whatever the input's rate.

use num_complex::{Complex32, Complex64};

use super::fft::{Fft, energy};
use super::ofdm::SIZE;
use super::raster::{Point, SPACINGS};

/// The length of a segment, 3.2 ms, in symbols of 15 kHz without their prefix. At any multiple
/// of 625 samples a second, that is a whole number of samples.
pub(super) const SEGMENT: usize = 48;

/// By this share a segment may be too long or short, for the sake of an easier FFT.
const SLACK: f64 = 20e-6;

/// A sample this many times the mean magnitude is a glitch, and would drown its segment.
const GLITCH: f64 = 500.0;

/// A bin with this many times the mean power holds a tone.
const TONE: f32 = 20.0;

/// Taking out either lowers the mean, and so shows more of them, up to this many times.
const ROUNDS: usize = 6;

/// A segment at one point.
#[derive(Default)]
pub(super) struct Baseband {
    pub samples: Vec<Complex32>,
    /// Their exact rate, and the radio frequency that is now 0 Hz.
    pub rate: f64,
    pub frequency: f64,
}

pub(super) struct Tuner {
    center: f64,
    /// The width of a bin in Hz.
    bin: f64,
    /// From the lowest frequency to the highest.
    spectrum: Vec<Complex32>,
    forward: Fft,
    /// For each of `SPACINGS`.
    inverse: [Fft; 2],
}

impl Tuner {
    pub fn new(rate: f64, center: f64) -> Self {
        let ideal = rate * SEGMENT as f64 / f64::from(SPACINGS[0]);
        let [least, most] = [1.0 - SLACK, 1.0 + SLACK].map(|by| (ideal * by).round() as usize);
        let size = (least..=most).min_by_key(|&size| largest_factor(size));
        let size = size.unwrap_or(least);
        Self {
            center,
            bin: rate / size as f64,
            spectrum: vec![Complex32::ZERO; size],
            forward: Fft::forward(size),
            inverse: SPACINGS.map(|scs| Fft::inverse(baseband_length(scs))),
        }
    }

    /// The input samples in a segment.
    pub fn length(&self) -> usize {
        self.spectrum.len()
    }

    /// Takes a segment that is silent for `lead` samples, and again after the finite `samples`.
    /// They lose their scale, their DC offset and their glitches.
    pub fn load(&mut self, lead: usize, samples: &[Complex32]) {
        self.spectrum.fill(Complex32::ZERO);
        let held = &mut self.spectrum[lead..][..samples.len()];
        held.copy_from_slice(samples);
        let scale = 1.0 / remove_glitches(held).max(f64::from(f32::MIN_POSITIVE));
        let sum = |sum: Complex64, x: &Complex32| sum + Complex64::new(x.re.into(), x.im.into());
        let dc = held.iter().fold(Complex64::ZERO, sum) * (scale / held.len() as f64);
        let dc = Complex32::new(dc.re as f32, dc.im as f32);
        held.iter_mut().for_each(|x| *x = *x * scale as f32 - dc);
        self.forward.run(&mut self.spectrum);
        let half = self.length() / 2;
        self.spectrum.rotate_right(half);
    }

    pub fn tune(&mut self, point: Point, baseband: &mut Baseband) {
        let length = baseband_length(point.scs);
        let bins = ((point.frequency - self.center) / self.bin).round();
        baseband.rate = self.bin * length as f64;
        baseband.frequency = self.center + bins * self.bin;

        let samples = &mut baseband.samples;
        let lowest = (self.length() / 2) as isize + bins as isize - (length / 2) as isize;
        let recorded = self.spectrum[lowest.max(0) as usize..].iter();
        samples.clear();
        samples.resize((-lowest).max(0) as usize, Complex32::ZERO);
        let scale = 1.0 / length as f32;
        samples.extend(recorded.take(length - samples.len()).map(|x| x * scale));
        samples.resize(length, Complex32::ZERO);
        remove_tones(samples);
        samples.rotate_left(length / 2);
        self.inverse[usize::from(point.scs != SPACINGS[0])].run(samples);
    }
}

fn baseband_length(scs: u32) -> usize {
    SEGMENT * SIZE * (scs / SPACINGS[0]) as usize
}

fn largest_factor(mut number: usize) -> usize {
    let mut factor = 2;
    while factor * factor <= number {
        match number % factor {
            0 => number /= factor,
            _ => factor += 1,
        }
    }
    number
}

/// Returns the mean magnitude, which only the smallest glitches have added to.
fn remove_glitches(samples: &mut [Complex32]) -> f64 {
    let magnitude = |x: &Complex32| f64::from(x.re.abs()) + f64::from(x.im.abs());
    let mut mean = 0.0;
    for _ in 0..ROUNDS {
        mean = samples.iter().map(magnitude).sum::<f64>() / samples.len() as f64;
        if !blank(samples, |x| magnitude(x) > GLITCH * mean) {
            break;
        }
    }
    mean
}

fn remove_tones(bins: &mut [Complex32]) {
    for _ in 0..ROUNDS {
        let limit = TONE * energy(bins) / bins.len() as f32;
        if !blank(bins, |x| x.norm_sqr() > limit) {
            break;
        }
    }
}

/// Sets the outliers to 0, and says whether there were any.
fn blank(values: &mut [Complex32], is_outlier: impl Fn(&Complex32) -> bool) -> bool {
    let any = values.iter().fold(false, |any, x| any | is_outlier(x));
    if any {
        let outliers = values.iter_mut().filter(|x| is_outlier(x));
        outliers.for_each(|x| *x = Complex32::ZERO);
    }
    any
}
