//! The excess of a path, in 16-bit lanes.

use super::plan::Leaf;
use crate::search::lanes::Vector;
use std::f64::consts::LOG2_E;

/// An excess is counted in these parts of a bit.
pub(super) const EXCESS_PER_BIT: i32 = 32;

/// `log2(1 + exp(-x))` is within 0.02 of `(1 - x / SPAN)^4`, and of 0 beyond this.
const SPAN: f64 = 5.75;

/// The number whose fourth power, as [`Gauges::term`] takes it, is 2048.
const ONE: f64 = 27554.0;

/// What a frame's steps are worth.
#[derive(Clone, Copy, Default)]
pub(super) struct Gauge {
    /// A step as a share of [`SPAN`], in parts of [`ONE`]; and the steps that make it up.
    pub slope: i16,
    pub span: i16,
    pub bits_per_step: f32,
}

impl Gauge {
    #[inline(always)]
    pub fn new(llr_per_step: f64) -> Self {
        let slope = (llr_per_step * (ONE / SPAN) + 0.5).clamp(1.0, ONE) as i16;
        // Costs and excesses must agree on the scale, so its rounding goes for both.
        let llr_per_step = match slope < ONE as i16 {
            true => f64::from(slope) * (SPAN / ONE),
            false => llr_per_step.min(1e6),
        };
        Self {
            slope,
            span: ONE as i16 / slope.max(1),
            bits_per_step: (llr_per_step * LOG2_E) as f32,
        }
    }
}

/// A gauge in each lane.
#[derive(Clone, Copy)]
pub(super) struct Gauges<V> {
    pub slope: V,
    pub span: V,
}

impl<V: Vector> Gauges<V> {
    #[inline(always)]
    pub fn splat(gauge: Gauge) -> Self {
        Self {
            slope: V::splat(gauge.slope.into()),
            span: V::splat(gauge.span.into()),
        }
    }

    /// `log2(1 + exp(-|llr|))`, in 2048ths.
    #[inline(always)]
    pub fn term(self, llr: V) -> V {
        let (one, part) = (
            V::splat(ONE as i32),
            llr.abs().min(self.span).wrapping_mul(self.slope),
        );
        // The square is negated, since LLVM widens the product of lanes that it knows to be positive.
        let square = one.wrapping_sub(part).mul_high(part.wrapping_sub(one));
        square.mul_high(square)
    }

    /// The excess of a leaf, from the sum of its terms. A bit is taken off for each frozen bit, which
    /// makes paths of all lengths comparable.
    #[inline(always)]
    pub fn excess_of(sum: V, leaf: &Leaf) -> V {
        const PART: i32 = 2048 / EXCESS_PER_BIT;
        sum.add(V::splat(PART / 2))
            .shr(PART.ilog2())
            .sub(V::splat(EXCESS_PER_BIT * leaf.checks))
    }

    /// The excess of a leaf with these LLRs.
    #[inline(always)]
    pub fn excess(self, llrs: &[V], leaf: &Leaf) -> V {
        let mut sum = V::zero();
        for &llr in llrs {
            sum = sum.add(self.term(llr));
        }
        Self::excess_of(sum, leaf)
    }
}
