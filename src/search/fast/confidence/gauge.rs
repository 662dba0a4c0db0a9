//! The excess of a path, in 16-bit lanes.

use super::super::plan::Leaf;
use crate::search::lanes::Vector;
use std::f64::consts::LOG2_E;

/// An excess is counted in these parts of a bit.
pub(in super::super) const EXCESS_PER_BIT: i32 = 32;

/// `log2(1 + exp(-x))` is within 0.015 of `(1 - x / REACH)^8`, and of 0 beyond this.
const REACH: f64 = 10.8;

/// Magnitudes are taken in units of this many steps, so that the slope is a larger integer.
const COARSE: u32 = 2;

/// What a frame's steps are worth.
#[derive(Clone, Copy, Default)]
pub(in super::super) struct Gauge {
    /// A coarse step as a share of [`REACH`], in 32767ths; and the coarse steps that make it up.
    pub slope: i16,
    pub reach: i16,
    pub bits_per_step: f64,
}

impl Gauge {
    #[inline(always)]
    pub fn new(llr_per_step: f64) -> Self {
        let unit = REACH / f64::from(i32::from(i16::MAX) << COARSE);
        let slope = ((llr_per_step / unit + 0.5) as i16).max(1);
        // Costs and excesses must agree on the scale, so its rounding goes for both.
        let llr_per_step = if slope < i16::MAX {
            f64::from(slope) * unit
        } else {
            llr_per_step.min(1e6)
        };
        Self {
            slope,
            reach: i16::MAX / slope,
            bits_per_step: llr_per_step * LOG2_E,
        }
    }
}

/// A gauge in each lane.
#[derive(Clone, Copy)]
pub(in super::super) struct Gauges<V> {
    pub slope: V,
    pub reach: V,
}

impl<V: Vector> Gauges<V> {
    #[inline(always)]
    pub fn splat(gauge: Gauge) -> Self {
        Self {
            slope: V::splat(gauge.slope.into()),
            reach: V::splat(gauge.reach.into()),
        }
    }

    /// `log2(1 + exp(-|llr|))`, in 2048ths.
    #[inline(always)]
    pub fn term(self, llr: V) -> V {
        let coarse = llr
            .abs()
            .add(V::splat(1 << COARSE >> 1))
            .shr(COARSE)
            .min(self.reach);
        let base = coarse.wrapping_mul(self.slope).xor(V::top());
        let square = base.mul_high(base);
        let fourth = square.mul_high(square);
        fourth.shl(3).mul_high(fourth)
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

    /// About sixteen nats, in steps.
    #[inline(always)]
    pub fn horizon(self) -> V {
        let double = self.reach.add(self.reach);
        double.add(double).add(double)
    }
}

/// Within 3% of `2^exponent`, and the same on every processor. Exponents are clipped to ±1000.
#[inline(always)]
pub(in super::super) fn exp2(exponent: f64) -> f64 {
    // Adding this leaves the exponent field and 20 bits of mantissa in the low half of the sum.
    const ROUNDER: f64 = (1u64 << 32) as f64 + 1023.0 - 0.0573;
    let exponent = if exponent < 1000.0 { exponent } else { 1000.0 };
    let exponent = if exponent > -1000.0 {
        exponent
    } else {
        -1000.0
    };
    f64::from_bits((exponent + ROUNDER).to_bits() << 32)
}
