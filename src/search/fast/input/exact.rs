//! Rounding in double precision, one value at a time. It takes any frame at any scale, and
//! loses less than a step at each position however often that is repeated.

use super::Layout;
use crate::search::input::Input;
use crate::search::lanes::Int;
use crate::search::step::Step;

impl Layout {
    /// A step for a first pass on any frame, by the geometric mean of its finite magnitudes. A few
    /// that are far larger are then clipped.
    pub fn typical_step(&self, input: &Input, soft: &[f32]) -> Step {
        let magnitudes = soft
            .iter()
            .map(|value| value.abs())
            .filter(|&value| value > 0.0 && value.is_finite());
        // The bits of a float are close to its logarithm.
        let logs = magnitudes.map(|value| f64::from(value).to_bits() >> 32);
        let (sum, count) = logs.fold((0, 0), |(sum, count), log| (sum + log, count + 1));
        let typical = sum
            .checked_div(count)
            .map_or(1.0, |mean| f64::from_bits(mean << 32));
        Step(typical * (input.most_sends as f64).sqrt() * 8.0 / f64::from(1 << self.first_bits))
    }

    /// A fine step at which `radius` is at most `steps`, and that rounds nothing if the frame is on a grid.
    pub fn step_for(&self, input: &Input, soft: &[f32], radius: f64, steps: i32) -> Step {
        let magnitudes = (0..self.length).map(|position| input.value(soft, position).abs());
        Step::finest(radius, steps).on_grid(magnitudes)
    }

    /// Writes a frame's LLRs to the start of `channel`.
    pub fn round_exactly<I: Int>(
        &self,
        input: &Input,
        soft: &[f32],
        step: Step,
        channel: &mut [I],
    ) {
        for (position, llr) in channel[..self.length].iter_mut().enumerate() {
            let steps = (input.value(soft, position) / step.0) as i32;
            *llr = I::new(if self.shortened.get(position) {
                I::MAX
            } else {
                steps.clamp(-I::MAX, I::MAX)
            });
        }
    }
}
