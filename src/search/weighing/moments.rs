//! The scale of a frame's LLRs, from the frame alone.
//!
//! Soft values times the signs of the word that was sent have the channel's amplitude as their
//! mean and its noise as their variance. Their sum is that of the magnitudes less twice the word's
//! cost, so two sums serve for every word.

use super::Model;
use crate::search::input::{CERTAIN, Input};

#[derive(Clone, Copy, Default)]
pub(crate) struct Moments {
    /// The number of soft values.
    sent: f64,
    /// Sums over the positions of the mother code.
    magnitudes: f64,
    squares: f64,
    /// See [`Input::weighted_sends`].
    sends: f64,
}

impl Moments {
    /// The moments of `count` positions of the mother code, from the sums of their magnitudes and squares.
    #[inline(always)]
    pub fn new(input: &Input, count: f64, magnitudes: f64, squares: f64) -> Self {
        Self {
            sent: count * input.mean_sends,
            magnitudes,
            squares,
            sends: input.weighted_sends,
        }
    }

    /// The moments of a frame without its erasures and certain bits, one value at a time.
    #[cold]
    pub fn of(input: &Input, soft: &[f32]) -> Self {
        let sizes = input
            .received
            .ones()
            .map(|position| input.value(soft, position).abs());
        let sizes = sizes.filter(|&size| size > 0.0 && size < CERTAIN / 2.0);
        let sum = |[count, sum, squares]: [f64; 3], size: f64| {
            [count + 1.0, sum + size, squares + size * size]
        };
        let [count, magnitudes, squares] = sizes.fold([0.0; 3], sum);
        Self::new(input, count, magnitudes, squares)
    }

    /// The cost to expect of the word that was sent, if the best so far has this one. A wrong word can cost many
    /// times as much, and would make the noise seem stronger. So no more than `share` of the magnitudes is expected.
    #[inline(always)]
    pub fn expected_cost(&self, cost: f64, share: f64) -> f64 {
        cost.min(share * self.magnitudes)
    }

    /// The LLR of a soft value of 1, if the word that was sent has this cost.
    #[inline(always)]
    pub fn llr_scale(&self, cost: f64, model: &Model) -> f64 {
        // Erasures and certain bits are the same at any scale above 0.
        if self.sent == 0.0 {
            return 1.0;
        }
        let (mean, power) = (self.magnitudes / self.sent, self.squares / self.sent);
        let amplitude = mean - 2.0 * cost / self.sent;
        let variance = power - self.sends * amplitude * amplitude;
        if self.sends > 1.0 || power - mean * mean > 0.3 * variance + power / 256.0 {
            // A few values can lie close together by chance.
            let variance = variance.max(power * (8.0 / (self.sent * self.sent)).max(1.0 / 1024.0));
            // This is about the relative variance of the estimate.
            let spread = (2.0 + variance / (amplitude * amplitude)).min(16.0) / self.sent;
            // With very few values, the greater danger is to be too sure.
            let spread = spread * (self.sent * self.sent / 1024.0).min(1.0);
            return ((1.0 + f64::from(model.scale_gain) * spread) * 2.0 * amplitude / variance)
                .max(0.0);
        }
        // The magnitudes are too alike for Gaussian noise. For hard decisions, this is exact.
        let paid = cost + mean / 2.0;
        (libm::log((self.magnitudes - cost) / paid) / mean).max(0.0)
    }
}
