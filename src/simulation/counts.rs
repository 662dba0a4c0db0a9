//! What a run counts, and the rates and confidence intervals that follow.

use std::ops::AddAssign;

use serde::{Deserialize, Serialize};

use crate::FrameInfo;

/// Totals over frames.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Counts {
    /// Frames sent.
    pub frames: u64,
    /// Frames that did not deliver what was sent: the rejected and the undetected. On noise
    /// alone rejection is right, and only the undetected count.
    pub block_errors: u64,
    /// Frames that the decoder rejected.
    pub rejected: u64,
    /// Frames that it accepted with a message that was not sent.
    pub undetected: u64,
    /// Wrong message bits, those of rejected frames included.
    pub bit_errors: u64,
    /// The sum over frames of the square of their number.
    squared_bit_errors: u64,
    /// Frames that are proven ML.
    pub proven: u64,
    /// Frames whose search stopped at the risk.
    pub likely: u64,
    /// Frames that are not proven, likely or rejected.
    pub out_of_budget: u64,
    /// Tree nodes visited.
    pub nodes: u64,
    /// The most nodes in one frame.
    pub max_nodes: u64,
}

impl Counts {
    /// Counts a frame. `bit_errors` is `None` if it held noise alone.
    #[inline]
    pub(super) fn record(&mut self, info: &FrameInfo, bit_errors: Option<u64>) {
        let rejected = info.is_rejected();
        let undetected = !rejected && bit_errors != Some(0);
        let wrong_bits = bit_errors.unwrap_or(0);
        *self += Self {
            frames: 1,
            block_errors: (undetected || (rejected && bit_errors.is_some())).into(),
            rejected: rejected.into(),
            undetected: undetected.into(),
            bit_errors: wrong_bits,
            squared_bit_errors: wrong_bits * wrong_bits,
            proven: info.is_proven().into(),
            likely: info.is_likely().into(),
            out_of_budget: (!info.is_proven() && !info.is_likely() && !rejected).into(),
            nodes: info.nodes,
            max_nodes: info.nodes,
        };
    }

    /// Whether frames with messages of this length can add up to these counts.
    pub(super) fn are_possible(&self, message_length: usize) -> bool {
        let (frames, k) = (u128::from(self.frames), message_length as u128);
        let sum = |parts: &[u64]| parts.iter().copied().map(u128::from).sum::<u128>();
        sum(&[self.proven, self.likely, self.out_of_budget]) <= frames
            && sum(&[self.rejected, self.undetected]) <= frames
            && sum(&[self.rejected, self.undetected]) >= self.block_errors.into()
            && self.undetected <= self.block_errors
            && u128::from(self.bit_errors) <= u128::from(self.block_errors) * k
            && u128::from(self.squared_bit_errors) <= u128::from(self.bit_errors) * k
            && u128::from(self.nodes) <= u128::from(self.max_nodes) * frames
            && self.max_nodes <= self.nodes
    }

    /// `total`, averaged over the frames.
    pub fn per_frame(&self, total: u64) -> f64 {
        total as f64 / self.frames.max(1) as f64
    }

    /// The share of frames that are block errors.
    pub fn block_error_rate(&self) -> Rate {
        Rate::wilson(self.per_frame(self.block_errors), self.frames as f64)
    }

    /// The share of message bits that are wrong.
    ///
    /// Bit errors come in clusters, so the interval is that of as many independent trials as
    /// would have the variance that was seen between frames.
    pub fn bit_error_rate(&self, message_length: usize) -> Rate {
        let k = message_length as f64;
        let rate = self.per_frame(self.bit_errors) / k;
        let variance = self.per_frame(self.squared_bit_errors) / (k * k) - rate * rate;
        let trials_per_frame = match variance > 0.0 {
            true => (rate * (1.0 - rate) / variance).clamp(1.0, k),
            false => 1.0,
        };
        Rate::wilson(rate, self.frames as f64 * trials_per_frame)
    }
}

impl AddAssign for Counts {
    #[inline]
    fn add_assign(&mut self, other: Self) {
        self.frames += other.frames;
        self.block_errors += other.block_errors;
        self.rejected += other.rejected;
        self.undetected += other.undetected;
        self.bit_errors += other.bit_errors;
        self.squared_bit_errors += other.squared_bit_errors;
        self.proven += other.proven;
        self.likely += other.likely;
        self.out_of_budget += other.out_of_budget;
        self.nodes += other.nodes;
        self.max_nodes = self.max_nodes.max(other.max_nodes);
    }
}

/// A measured probability, with its 95% confidence interval.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rate {
    /// The share that was seen.
    pub value: f64,
    /// The lower end of the interval.
    pub low: f64,
    /// The upper end.
    pub high: f64,
}

impl Rate {
    /// The share of `trials` that were `events`.
    pub fn new(events: u64, trials: u64) -> Self {
        Self::wilson(events as f64 / trials.max(1) as f64, trials as f64)
    }

    /// Wilson's score interval, which also holds for few errors or none.
    fn wilson(value: f64, trials: f64) -> Self {
        const Z: f64 = 1.959_963_984_540_054;
        let weight = Z * Z / trials.max(1.0);
        let spread = (weight * (value * (1.0 - value) + weight / 4.0)).sqrt();
        let high = (value + weight / 2.0 + spread) / (1.0 + weight);
        Self {
            value,
            // The product of the two ends is known, which avoids a difference of near equals.
            low: value * value / ((1.0 + weight) * high),
            high: high.clamp(value, 1.0),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn wilson_intervals_match_the_textbook() {
        let near = |rate: Rate, low: f64, high: f64| {
            assert!((rate.low - low).abs() < 1e-4, "{rate:?}");
            assert!((rate.high - high).abs() < 1e-4, "{rate:?}");
        };
        near(Rate::wilson(0.1, 100.0), 0.0552, 0.1744);
        near(Rate::wilson(0.0, 20.0), 0.0, 0.1611);
        near(Rate::wilson(1.0, 20.0), 0.8389, 1.0);
    }

    #[test]
    fn bits_that_fail_together_count_as_one_trial() {
        let mut counts = Counts::default();
        for frame in 0..100 {
            counts.record(&FrameInfo::default(), Some(if frame < 10 { 8 } else { 0 }));
        }
        let (bits, blocks) = (counts.bit_error_rate(8), counts.block_error_rate());
        assert!((bits.low - blocks.low).abs() < 1e-9 && (bits.high - blocks.high).abs() < 1e-9);
    }
}
