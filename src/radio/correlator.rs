//! The sliding correlation with the sync word: the one step that runs on every sample.
//!
//! The statistic is the share of a window's energy that the sync word explains, with the mean
//! removed from both, so that gain, phase and DC offset drop out. There are no running sums.
//! A position's result depends on its own window alone, however the stream was cut, and a wild
//! sample spoils only the windows that hold it.

use std::ops::Range;

use super::sync::SyncWord;
use super::window::Window;

/// Positions tested at a time.
const BLOCK: usize = 256;

/// A window whose variation is a smaller share of its energy than this is constant.
const ROUNDING: f64 = 1e-12;

/// Finds the positions that are worth a closer look.
pub(super) struct Correlator {
    symbols: Vec<f64>,
    /// The mean of `symbols`, and 1 / their number. Both are zero if the mean is left in.
    mean: (f64, f64),
    /// The least squared correlation per unit of energy, for complex and for real samples.
    thresholds: [f64; 2],
    /// The real parts, imaginary parts and powers of a block of samples.
    planes: [Vec<f64>; 3],
    /// Sums of four neighbours in one plane.
    fours: Vec<f64>,
    /// The positions that `hits` describes.
    tested: Range<u64>,
    hits: [bool; BLOCK],
}

impl Correlator {
    /// A correlator that Gaussian noise triggers at about `exp(-nats)` of all positions.
    pub fn new(sync: &SyncWord, nats: f64) -> Self {
        let symbols = sync.symbols();
        let length = symbols.len() as f64;
        let mean = match sync.separates_dc() {
            true => (symbols.iter().sum::<f64>() / length, 1.0 / length),
            false => (0.0, 0.0),
        };
        let norm = length * (1.0 - mean.0 * mean.0);
        // On noise, the share has a beta distribution. The real one's tail is lighter than the
        // formula says, by a factor of about four.
        let threshold = |nats: f64, freedom: f64| norm * (1.0 - (-nats / freedom).exp());
        let plane = vec![0.0; BLOCK + symbols.len()];
        Self {
            symbols,
            mean,
            thresholds: [
                threshold(nats, length - 2.0),
                threshold(nats - 1.4, (length - 2.0) / 2.0),
            ],
            planes: [plane.clone(), plane.clone(), plane.clone()],
            fours: plane,
            tested: 0..0,
            hits: [false; BLOCK],
        }
    }

    /// The first hit among `positions`, whose windows must all have arrived.
    pub fn find(&mut self, window: &Window, positions: Range<u64>) -> Option<u64> {
        let mut position = positions.start;
        while position < positions.end {
            if !self.tested.contains(&position) {
                self.test(window, position);
            }
            let end = self.tested.end.min(positions.end);
            let index = |position: u64| (position - self.tested.start) as usize;
            let hits = &self.hits[index(position)..index(end)];
            if let Some(distance) = hits.iter().position(|&hit| hit) {
                return Some(position + distance as u64);
            }
            position = end;
        }
        None
    }

    /// Tests up to a block of positions from `start` on.
    fn test(&mut self, window: &Window, start: u64) {
        let length = self.symbols.len();
        let samples = window.tail(start);
        let samples = &samples[..samples.len().min(BLOCK + length - 1)];
        let count = samples.len() + 1 - length;
        let [re, im, power] = &mut self.planes;
        for (((sample, re), im), power) in samples.iter().zip(re).zip(im).zip(power) {
            if sample.is_finite() {
                (*re, *im) = (f64::from(sample.re), f64::from(sample.im));
            } else {
                (*re, *im) = (0.0, 0.0);
            }
            *power = *re * *re + *im * *im;
        }

        let mut sums = [[0.0; BLOCK]; 3];
        for (plane, sums) in self.planes.iter().zip(&mut sums) {
            let plane = &plane[..samples.len()];
            slide_sum(plane, &mut self.fours, &mut sums[..count]);
        }
        let mut products = [[0.0; BLOCK]; 2];
        for (plane, products) in self.planes.iter().zip(&mut products) {
            slide_product(plane, &self.symbols, &mut products[..count]);
        }

        let (mean, per_sample) = self.mean;
        for (index, hit) in self.hits.iter_mut().enumerate().take(count) {
            let [sum_re, sum_im, energy] = [0, 1, 2].map(|plane| sums[plane][index]);
            let re = products[0][index] - mean * sum_re;
            let im = products[1][index] - mean * sum_im;
            let variation = energy - (sum_re * sum_re + sum_im * sum_im) * per_sample;
            let [complex, real] = self.thresholds;
            let threshold = if im == 0.0 { real } else { complex };
            *hit = (re * re + im * im > threshold * variation) & (variation > ROUNDING * energy);
        }
        self.tested = start..start + count as u64;
    }
}

/// Adds to each of `sums` its window of `plane`. The windows' length is a multiple of four.
fn slide_sum(plane: &[f64], fours: &mut [f64], sums: &mut [f64]) {
    for (four, values) in fours.iter_mut().zip(plane.windows(4)) {
        *four = (values[0] + values[1]) + (values[2] + values[3]);
    }
    for start in (0..=plane.len() - sums.len()).step_by(4) {
        for (sum, four) in sums.iter_mut().zip(&fours[start..]) {
            *sum += four;
        }
    }
}

/// Adds to each of `products` the dot product of `symbols` and its window of `plane`.
fn slide_product(plane: &[f64], symbols: &[f64], products: &mut [f64]) {
    for (digit, taps) in symbols.chunks_exact(4).enumerate() {
        for (product, values) in products.iter_mut().zip(plane[4 * digit..].windows(4)) {
            *product += (taps[0] * values[0] + taps[1] * values[1])
                + (taps[2] * values[2] + taps[3] * values[3]);
        }
    }
}
