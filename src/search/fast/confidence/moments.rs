//! The scale of a frame's LLRs, from the frame alone.
//!
//! Soft values times the signs of the word that was sent have the channel's amplitude as their
//! mean and its noise as their variance. Their sum is that of the magnitudes less twice the word's
//! cost, so two sums serve for every word.

use super::super::input::Step;
use crate::search::input::Input;
use crate::search::lanes::{MAX_LANES, Vector, lanes};

/// Magnitudes from here on are taken as certain, and say nothing of the noise.
const CLIPPED: i32 = 32000;

/// Squares are summed in units of two to this.
const SQUARE_UNIT: u32 = 10;

/// For each lane of a channel, sums over the LLRs that are neither erased nor certain.
pub(in super::super) struct Sums {
    count: [i32; MAX_LANES],
    magnitudes: [i32; MAX_LANES],
    squares: [i32; MAX_LANES],
}

impl Sums {
    #[inline(always)]
    pub fn of<V: Vector<Int = i16>>(channel: &[V]) -> Self {
        let (mut count, mut magnitudes, mut squares) = (V::zero(), [0; MAX_LANES], [0; MAX_LANES]);
        for llr in channel {
            let magnitude = [llr.abs().and(llr.abs().less(V::splat(CLIPPED)))];
            count = count.wrapping_sub(V::zero().less(magnitude[0]));
            for (lane, &magnitude) in lanes(&magnitude).iter().enumerate() {
                let magnitude = i32::from(magnitude);
                magnitudes[lane] += magnitude;
                squares[lane] += (magnitude * magnitude + (1 << SQUARE_UNIT >> 1)) >> SQUARE_UNIT;
            }
        }
        let count =
            std::array::from_fn(|lane| lanes(&[count]).get(lane).map_or(0, |&count| count.into()));
        Self {
            count,
            magnitudes,
            squares,
        }
    }

    /// Those of the frame in these lanes.
    #[inline(always)]
    pub fn moments(&self, lanes: std::ops::Range<usize>, input: &Input, step: Step) -> Moments {
        let sum = |sums: &[i32; MAX_LANES]| f64::from(sums[lanes.clone()].iter().sum::<i32>());
        Moments {
            sent: sum(&self.count) * input.mean_sends,
            magnitudes: sum(&self.magnitudes) * step.0,
            squares: sum(&self.squares) * f64::from(1 << SQUARE_UNIT) * step.0 * step.0,
            sends: input.weighted_sends,
        }
    }
}

#[derive(Clone, Copy, Default)]
pub(in super::super) struct Moments {
    /// The number of soft values.
    sent: f64,
    /// Sums over the positions of the mother code.
    pub magnitudes: f64,
    squares: f64,
    /// See [`Input::weighted_sends`].
    sends: f64,
}

impl Moments {
    /// The LLR of a soft value of 1, if the word that was sent has this cost.
    #[inline(always)]
    pub fn llr_scale(&self, cost: f64) -> f64 {
        let (mean, power) = (self.magnitudes / self.sent, self.squares / self.sent);
        let amplitude = mean - 2.0 * cost / self.sent;
        let variance = power - self.sends * amplitude * amplitude;
        if self.sends > 1.0 || power - mean * mean > 0.3 * variance + power / 256.0 {
            // A few values can lie close together by chance.
            let variance = variance.max(power * (8.0 / (self.sent * self.sent)).max(1.0 / 1024.0));
            // The frames that happen to be noisy are most in doubt already. Taking their noise at face
            // value would count it twice, the more so the less sure this estimate is.
            let spread = (2.0 + variance / (amplitude * amplitude)).min(16.0) / self.sent;
            // With very few values, the greater danger is to be too sure.
            let spread = spread * (self.sent * self.sent / 1024.0).min(1.0);
            // With nothing but erasures, `max` turns NaN into 0.
            return ((1.0 + 6.0 * spread) * 2.0 * amplitude / variance).max(0.0);
        }
        // The magnitudes are too alike for Gaussian noise. For hard decisions, this is exact.
        let paid = cost + mean / 2.0;
        (libm::log((self.magnitudes - cost) / paid) / mean).max(0.0)
    }
}
