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
    let series =
        1.0 + t * (1.0 + t * (1.0 / 2.0 + t * (1.0 / 6.0 + t * (1.0 / 24.0 + t * (1.0 / 120.0)))));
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

/// The natural logarithm of a positive normal number, within 1e-5.
#[inline(always)]
pub(crate) fn ln(x: f32) -> f32 {
    // The mantissa is taken between the roots of ½ and of 2, where the series of atanh is short.
    let exponent = (x.to_bits() as i32 - std::f32::consts::FRAC_1_SQRT_2.to_bits() as i32) >> 23;
    let mantissa = f32::from_bits((x.to_bits() as i32 - (exponent << 23)) as u32);
    let t = (mantissa - 1.0) / (mantissa + 1.0);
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
            assert!((ln(exact as f32) + x).abs() < 1e-5);
        }
    }
}
