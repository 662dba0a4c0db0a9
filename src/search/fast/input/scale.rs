//! Scales for *ordinary* frames: finite, and far from the ends of `f32`'s range. Vectors round
//! those. Their scales are powers of two, so the products are exact.

use super::Layout;
use super::row::last_sixteen;
use crate::search::lanes::{MAX_LANES, Narrow, Row, lanes};
use std::ops::Range;

/// The exponents of an ordinary frame's largest magnitude.
const ORDINARY: Range<i32> = -95..95;

#[inline(always)]
fn power_of_two(exponent: i32) -> f32 {
    f32::from_bits(((127 + exponent) as u32) << 23)
}

/// Lanes whose greatest is the largest exponent field, shifted left by seven.
#[inline(always)]
fn exponents<V: Row>(sixteen: &[f32; 16]) -> V {
    let mask = V::load(bytemuck::must_cast_slice(&[f32::INFINITY; 8]));
    let halves: &[i16] = bytemuck::must_cast_slice(sixteen);
    V::load(halves)
        .and(mask)
        .max(V::load(&halves[16..]).and(mask))
}

/// The largest exponent field of a frame, shifted left by seven, with all 15 bits inverted.
#[inline(always)]
fn headroom<V: Row>(soft: &[f32]) -> i32 {
    let mut largest = V::zero();
    let (blocks, rest) = soft.as_chunks::<64>();
    for block in blocks {
        for sixteen in block.as_chunks().0 {
            largest = largest.max(exponents(sixteen));
        }
    }
    if !rest.is_empty() {
        largest = largest.max(exponents(&last_sixteen(soft)));
        for sixteen in rest.as_chunks().0 {
            largest = largest.max(exponents(sixteen));
        }
    }
    largest.xor(V::top()).least()
}

/// The scale at which the largest of these values has `bits` bits, if all are finite. A frame among them that
/// keeps any value above 0 at that scale is ordinary.
#[inline(always)]
pub(super) fn common_scale<V: Row>(soft: &[f32], bits: i32) -> Option<f32> {
    let exponent = largest_exponent::<V>(soft);
    (ORDINARY.start + bits..ORDINARY.end)
        .contains(&exponent)
        .then(|| power_of_two(bits - 1 - exponent))
}

#[inline(always)]
fn largest_exponent<V: Row>(soft: &[f32]) -> i32 {
    ((headroom::<V>(soft) ^ 0x7FFF) >> 7) - 127
}

impl Layout {
    /// For an ordinary frame, the steps per unit of its first pass.
    #[inline(always)]
    pub fn first_scale<V: Row>(&self, soft: &[f32]) -> Option<f32> {
        let exponent = largest_exponent::<V>(soft);
        ORDINARY
            .contains(&exponent)
            .then(|| power_of_two(self.first_bits - 1 - exponent))
    }

    /// The same for `count` frames, and a bit for each that is ordinary. The others get 0.
    #[inline(always)]
    pub fn first_scales<V: Narrow>(
        &self,
        mut soft: &[f32],
        count: usize,
        scales: &mut [f32; MAX_LANES],
    ) -> u32 {
        let mut headrooms = [0; MAX_LANES];
        for room in &mut headrooms[..count] {
            let frame = soft
                .split_off(..self.frame_length())
                .expect("there are that many frames");
            *room = headroom::<V::Row>(frame) as i16;
        }
        // The upper halves of floats are enough for powers of two.
        let (largest, half) = (V::load(&headrooms).xor(V::top()), |exponent: i32| {
            V::splat((127 + exponent) << 7)
        });
        let is_ordinary = half(ORDINARY.start - 1)
            .less(largest)
            .and(largest.less(half(ORDINARY.end)));
        let halves = [half(127 + self.first_bits - 1)
            .wrapping_sub(largest)
            .and(is_ordinary)];
        for (scale, &half) in scales.iter_mut().zip(lanes(&halves)) {
            *scale = f32::from_bits((half as u32) << 16);
        }
        is_ordinary.bits()
    }

    /// The finest scale at which `radius` is less than `steps`, for a frame with this first scale.
    #[inline(always)]
    pub fn scale_for(&self, first_scale: f32, radius: f64, steps: i32) -> f32 {
        let finest = first_scale * power_of_two(self.most_bits - self.first_bits);
        let exact = (f64::from(steps) / radius).min(finest.into());
        f64::from_bits(exact.to_bits() >> 52 << 52) as f32
    }
}
