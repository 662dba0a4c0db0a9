//! The sliding correlation with the sync word: the one step that runs on every sample.
//!
//! The statistic is the share of a window's energy that the sync word explains, with the mean
//! removed from both, so that gain, phase and DC offset drop out. There are no running sums.
//! A position's result depends on its own window alone, however the stream was cut, and a wild
//! sample spoils only the windows that hold it.

use std::array;
use std::ops::Range;

use super::sync::SyncWord;
use super::window::Window;

/// Positions tested at a time.
const BLOCK: usize = 256;

/// The samples under a block of positions, at most.
const ROW: usize = BLOCK + 64;

/// Positions whose sums are kept in registers together.
const LANES: usize = 16;

/// A window whose variation is a smaller share of its energy than this is constant.
const ROUNDING: f64 = 1e-12;

/// Finds the positions that are worth a closer look.
pub(super) struct Correlator {
    length: usize,
    sum: Filter,
    product: Filter,
    /// The mean of the word's symbols, and 1 / their number. Both are zero if the mean is left in.
    mean: (f64, f64),
    /// The least squared correlation per unit of energy, for complex and for real samples.
    thresholds: [f64; 2],
    /// The real parts, imaginary parts and powers of a block of samples.
    planes: Box<[[f64; ROW]; 3]>,
    table: Vec<f64>,
    /// The sums of the three planes, and the products of the first two.
    results: Box<[[f64; BLOCK]; 5]>,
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
        Self {
            length: symbols.len(),
            sum: Filter::new(&vec![1.0; symbols.len()]),
            product: Filter::new(&symbols),
            mean,
            thresholds: [
                threshold(nats, length - 2.0),
                threshold(nats - 1.4, (length - 2.0) / 2.0),
            ],
            planes: Box::new([[0.0; ROW]; 3]),
            table: vec![0.0; 8 * ROW],
            results: Box::new([[0.0; BLOCK]; 5]),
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
        let length = self.length;
        let samples = window.tail(start);
        let samples = &samples[..samples.len().min(BLOCK + length - 1)];
        let count = samples.len() + 1 - length;
        let [re, im, power] = &mut *self.planes;
        for (((sample, re), im), power) in samples.iter().zip(re).zip(im).zip(power) {
            if sample.is_finite() {
                (*re, *im) = (f64::from(sample.re), f64::from(sample.im));
            } else {
                (*re, *im) = (0.0, 0.0);
            }
            *power = *re * *re + *im * *im;
        }

        let (sums, products) = self.results.split_at_mut(3);
        for (filter, results) in [(&self.sum, sums), (&self.product, products)] {
            for (plane, results) in self.planes.iter().zip(results) {
                filter.apply(&plane[..samples.len()], &mut self.table, count, results);
            }
        }

        let (mean, per_sample) = self.mean;
        for (index, hit) in self.hits.iter_mut().enumerate().take(count) {
            let [sum_re, sum_im, energy, re, im] = array::from_fn(|row| self.results[row][index]);
            let (re, im) = (re - mean * sum_re, im - mean * sum_im);
            let variation = energy - (sum_re * sum_re + sum_im * sum_im) * per_sample;
            let [complex, real] = self.thresholds;
            let threshold = if im == 0.0 { real } else { complex };
            *hit = (re * re + im * im > threshold * variation) & (variation > ROUNDING * energy);
        }
        self.tested = start..start + count as u64;
    }
}

/// A sliding dot product with a pattern of signs, taken four at a time.
///
/// Up to its sign, a group of four is one of eight. Each of those is worked out once for the
/// block, so a position costs one addition for each group, not four multiplications.
struct Filter {
    /// Where in the table to find the groups to add, and those to subtract.
    terms: [Vec<usize>; 2],
    /// The rows of the table that they use.
    rows: Vec<usize>,
}

impl Filter {
    fn new(signs: &[f64]) -> Self {
        let (mut terms, mut rows) = ([Vec::new(), Vec::new()], Vec::new());
        for (index, group) in signs.chunks_exact(4).enumerate() {
            let differs = |place: usize| usize::from(group[place] != group[0]) << (place - 1);
            let row = differs(1) | differs(2) | differs(3);
            terms[usize::from(group[0] < 0.0)].push(row * ROW + 4 * index);
            rows.push(row);
        }
        rows.sort_unstable();
        rows.dedup();
        Self { terms, rows }
    }

    /// Filters `values` into the first `count` of `results`, with `table` as scratch space.
    fn apply(&self, values: &[f64], table: &mut [f64], count: usize, results: &mut [f64; BLOCK]) {
        for &row in &self.rows {
            let [b, c, d] = [1, 2, 4].map(|bit| if row & bit == 0 { 1.0 } else { -1.0 });
            for (group, x) in table[row * ROW..].iter_mut().zip(values.windows(4)) {
                *group = (x[0] + b * x[1]) + (c * x[2] + d * x[3]);
            }
        }
        let chunks = results.as_chunks_mut::<LANES>().0.iter_mut();
        for (results, first) in chunks.zip((0..count).step_by(LANES)) {
            let mut sums = [0.0; LANES];
            let groups = |term: &usize| &table[term + first..][..LANES];
            for groups in self.terms[0].iter().map(groups) {
                (0..LANES).for_each(|lane| sums[lane] += groups[lane]);
            }
            for groups in self.terms[1].iter().map(groups) {
                (0..LANES).for_each(|lane| sums[lane] -= groups[lane]);
            }
            *results = sums;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_filter_is_a_sliding_dot_product() {
        let values: Vec<f64> = (0..100)
            .map(|index| f64::from(index * index % 37))
            .collect();
        for word in ["0123456789ABCDEF", "FFFF", "EB905"] {
            let signs = word.parse::<SyncWord>().unwrap().symbols();
            let (count, mut results) = (values.len() + 1 - signs.len(), [0.0; BLOCK]);
            Filter::new(&signs).apply(&values, &mut [0.0; 8 * ROW], count, &mut results);
            let dot = |window: &[f64]| window.iter().zip(&signs).map(|(x, s)| x * s).sum();
            let expected: Vec<f64> = values.windows(signs.len()).map(dot).collect();
            assert_eq!(results[..count], expected);
        }
    }
}
