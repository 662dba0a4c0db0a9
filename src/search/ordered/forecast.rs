//! How many patterns there are at each local cost, counted without a walk.
//!
//! The counts ignore the local checks, which let one pattern in `2^local` pass on average. They tell a
//! round which limit it can afford, and how probable the patterns beyond a limit are. No proof rests
//! on them.

use super::tree::Tree;

/// The costs from 0 to the range fall into this many bins.
pub(super) const BINS: usize = 48;

/// Counts are clipped here, which keeps their products finite.
const MOST: f32 = 1e18;

pub(super) struct Forecast {
    /// The cost that one bin stands for.
    unit: f64,
    /// For each bin, the places whose magnitude rounds to it. The last has those beyond the range.
    places: [u16; BINS + 1],
    /// For each bin, the patterns whose rounded magnitudes add up to it.
    counts: [f32; BINS],
}

impl Forecast {
    /// The forecast of the local costs below `range`, with so many local checks.
    #[inline(always)]
    pub fn new(tree: &Tree, local: usize, range: f64) -> Self {
        let (unit, mut places) = (range / (BINS as f64 - 0.5), [0u16; BINS + 1]);
        let per_unit = 1.0 / unit;
        for &place in tree.places[..tree.flips]
            .iter()
            .chain(&tree.strongest[..local])
        {
            let bin = (tree.magnitudes[usize::from(place)] * per_unit + 0.5).min(BINS as f64);
            places[(bin as u32 as usize).min(BINS)] += 1;
        }
        // The first half stays zero, for the shifts to read.
        let mut padded = [0.0; 2 * BINS];
        padded[BINS] = (1u64 << places[0].min(59)) as f32;
        for (bin, &number) in places[..BINS]
            .iter()
            .enumerate()
            .skip(1)
            .filter(|it| *it.1 > 0)
        {
            let (mut sums, mut ways) = (*padded.last_chunk::<BINS>().expect("it is longer"), 1.0);
            let (mut taken, mut shift) = (1, bin);
            while taken <= number && shift < BINS {
                ways = (ways * f32::from(number + 1 - taken) / f32::from(taken)).min(MOST);
                for (sum, count) in sums.iter_mut().zip(&padded[BINS - shift..][..BINS]) {
                    *sum += ways * count;
                }
                (taken, shift) = (taken + 1, shift + bin);
            }
            for sum in &mut sums {
                *sum = if *sum < MOST { *sum } else { MOST };
            }
            padded[BINS..].copy_from_slice(&sums);
        }
        Self {
            unit,
            places,
            counts: *padded.last_chunk().expect("it is longer"),
        }
    }

    /// The limit below which the patterns of the first so many bins lie.
    #[inline(always)]
    pub fn limit(&self, bins: usize) -> f64 {
        (bins as f64 - 0.5) * self.unit
    }

    /// Whether that limit is the radius, or more.
    #[inline(always)]
    pub fn covers(&self, bins: usize, radius: f64) -> bool {
        self.limit(bins) >= radius * (1.0 - 1e-9)
    }

    /// The number of the bins that lie below a limit.
    #[inline(always)]
    pub fn bins_below(&self, limit: f64) -> usize {
        ((limit / self.unit + 0.51) as usize).min(BINS)
    }

    /// The patterns in the first so many bins.
    #[inline(always)]
    pub fn patterns(&self, bins: usize) -> f64 {
        self.counts[..bins].iter().sum::<f32>().into()
    }

    /// The fewest bins that hold this many patterns, or all.
    #[inline(always)]
    pub fn bins_for(&self, patterns: f64) -> usize {
        let mut missing = patterns as f32;
        let is_enough = |count: &f32| {
            missing -= count;
            missing <= 0.0
        };
        self.counts
            .iter()
            .position(is_enough)
            .map_or(BINS, |last| last + 1)
    }

    /// For each number of bins, the probability that the pattern sent lies beyond them, if a magnitude
    /// of 1 is an LLR of `llr_scale`. The last entry is that of lying beyond the range.
    #[inline(always)]
    pub fn tails(&self, llr_scale: f64) -> [f64; BINS + 1] {
        let ratio = libm::exp(-llr_scale * self.unit);
        // `others` is the weight of all patterns but the empty one, which weighs 1.
        let (mut tails, mut weight, mut others, mut inside) = ([0.0; BINS + 1], 1.0, 0.0, -1.0);
        for (bin, &number) in self.places.iter().enumerate() {
            if number > 0 {
                others += (1.0 + others) * power_less_one(weight, number);
            }
            if let Some(&count) = self.counts.get(bin) {
                tails[bin] = f64::from(count) * weight;
                inside += tails[bin];
            }
            weight *= ratio;
        }
        // A difference within the counts' own rounding means nothing.
        tails[BINS] = (others * (1.0 - 1e-5) - inside).max(0.0);
        let (mut sum, share) = (0.0, 1.0 / (1.0 + others));
        for tail in tails.iter_mut().rev() {
            sum += *tail;
            *tail = sum * share;
        }
        tails
    }
}

/// `(1 + x)^exponent - 1`, which keeps its precision when `x` is tiny.
#[inline(always)]
fn power_less_one(mut x: f64, mut exponent: u16) -> f64 {
    let mut product = 0.0;
    while exponent > 0 {
        product += if exponent % 2 == 1 {
            x * (1.0 + product)
        } else {
            0.0
        };
        (x, exponent) = (x * (2.0 + x), exponent / 2);
    }
    product
}
