//! Exponentials and logarithms that vectorise, and give the same bits on every processor.

use std::f32::consts::{LN_2, LOG2_E};

/// The largest argument of [`exp_of_minus`].
pub(crate) const MOST_NATS: f32 = 40.0;

/// `exp(-x)` for `x` from 0 to [`MOST_NATS`], within 1e-5 of its value.
#[inline(always)]
pub(crate) fn exp_of_minus(x: f32) -> f32 {
    // Adding this leaves the nearest integer in the low bits.
    const ROUNDER: f32 = (3 << 22) as f32;
    let halvings = x * LOG2_E + ROUNDER;
    let t = (halvings - ROUNDER) * LN_2 - x;
    // The terms are paired, so that few steps wait for each other (Estrin's scheme).
    let square = t * t;
    let series = (1.0 + t)
        + square * (1.0 / 2.0 + t * (1.0 / 6.0))
        + (square * square) * (1.0 / 24.0 + t * (1.0 / 120.0));
    f32::from_bits(series.to_bits() - (halvings.to_bits() << 23))
}

/// Within 4% of `2^exponent`. It is infinite from 2^128 on.
#[inline(always)]
pub(crate) fn rough_exp2(exponent: f32) -> f32 {
    // Adding this leaves the exponent field and 12 bits of mantissa at the low end of the sum.
    const ROUNDER: f32 = 2048.0 + 127.0;
    let exponent = exponent - 0.0573;
    let exponent = if exponent < 128.0 { exponent } else { 128.0 };
    let exponent = if exponent > -126.0 { exponent } else { -126.0 };
    f32::from_bits((exponent + ROUNDER).to_bits() << 12 >> 1)
}

/// `ln(above / below)` of positive normal numbers under 2¹²⁶, within 1e-5. It takes only one division.
#[inline(always)]
pub(crate) fn ln_of_ratio(above: f32, below: f32) -> f32 {
    // A power of two brings the ratio between ⅔ and 1½, where the series of atanh is short.
    let exponent = (above.to_bits() as i32 - below.to_bits() as i32 + (1 << 22)) >> 23;
    let near = f32::from_bits((above.to_bits() as i32 - (exponent << 23)) as u32);
    let t = (near - below) / (near + below);
    let square = t * t;
    exponent as f32 * LN_2 + t * (2.0 + square * (2.0 / 3.0 + square * (2.0 / 5.0)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_function_is_as_close_as_it_claims() {
        for x in (0..=4000).map(|step| step as f32 / 100.0) {
            let exact = (-f64::from(x)).exp();
            assert!((f64::from(exp_of_minus(x)) / exact - 1.0).abs() < 1e-5);
            assert!((rough_exp2(x - 20.0) / (x - 20.0).exp2() - 1.0).abs() < 0.04);
            for below in [1e-15, 1.0, 1.4, 1.9, 1e18] {
                assert!((ln_of_ratio(exact as f32 * below, below) + x).abs() < 1e-5);
            }
        }
    }
}
