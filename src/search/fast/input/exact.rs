//! Rounding in double precision, one value at a time. It takes any frame at any scale, and
//! loses less than a step at each position however often that is repeated.

use super::Layout;
use crate::search::input::{CERTAIN, Input};
use crate::search::lanes::Int;

/// What one step of an integer LLR is worth.
#[derive(Clone, Copy, Default)]
pub(in super::super) struct Step(pub f64);

impl Step {
    /// The step of a scale that is a power of two.
    #[inline(always)]
    pub fn of(scale: f32) -> Self {
        Self(f32::from_bits((254 << 23) - scale.to_bits()).into())
    }

    /// Whether a path of this integer cost may lead to a word cheaper than `radius`.
    #[inline(always)]
    pub fn is_inside(self, cost: i32, radius: f64) -> bool {
        f64::from(cost) * self.0 < Self::reduced(radius)
    }

    /// The least integer cost at which it cannot.
    #[inline(always)]
    pub fn bound(self, radius: f64) -> i32 {
        (Self::reduced(radius) / self.0).ceil() as i32
    }

    /// Once certain bits contradict each other, only fewer contradictions count as better.
    #[inline(always)]
    fn reduced(radius: f64) -> f64 {
        if radius > CERTAIN / 2.0 {
            radius - CERTAIN / 2.0
        } else {
            radius
        }
    }
}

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

    /// A fine step at which `radius` is at most `steps`.
    ///
    /// Hard decisions and quantised values are multiples of some grid. A step that divides the
    /// grid rounds nothing, so the many words that merely tie with the best need no visit.
    pub fn step_for(&self, input: &Input, soft: &[f32], radius: f64, steps: i32) -> Step {
        let finest = Step::reduced(radius) / f64::from(steps);
        let mut grid = 0.0;
        for position in 0..self.length {
            let mut rest = input.value(soft, position).abs();
            while rest > 0.0 && rest < CERTAIN / 2.0 {
                (grid, rest) = (rest, grid % rest);
                if grid < finest {
                    return Step(finest);
                }
            }
        }
        Step(if grid > 0.0 {
            grid / f64::from_bits((grid / finest).to_bits() >> 52 << 52)
        } else {
            finest
        })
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
