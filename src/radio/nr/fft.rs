//! A planned FFT with its scratch space, and the phasors that go with it.

use std::iter;
use std::sync::Arc;

use num_complex::Complex32;
use rustfft::{FftDirection, FftPlanner};

/// The values that may come before the first cache line of a vector.
const SPARE: usize = 7;

/// FFTs run faster on values that start on a cache line.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(super) struct Aligned<const COUNT: usize>(pub [Complex32; COUNT]);

/// An FFT of one size and direction. It does not scale.
pub(super) struct Fft {
    plan: Arc<dyn rustfft::Fft<f32>>,
    /// With room to align it.
    scratch: Vec<Complex32>,
}

impl Fft {
    pub fn forward(size: usize) -> Self {
        Self::new(size, FftDirection::Forward)
    }

    pub fn inverse(size: usize) -> Self {
        Self::new(size, FftDirection::Inverse)
    }

    fn new(size: usize, direction: FftDirection) -> Self {
        let plan = FftPlanner::new().plan_fft(size, direction);
        let scratch = vec![Complex32::ZERO; plan.get_inplace_scratch_len() + SPARE];
        Self { plan, scratch }
    }

    pub fn run(&mut self, values: &mut [Complex32]) {
        let start = self.scratch.as_ptr().align_offset(64).min(SPARE);
        (self.plan).process_with_scratch(values, &mut self.scratch[start..]);
    }
}

/// `exp(j·step·(n - origin))` for each `n` below `COUNT`.
pub(super) fn phasors<const COUNT: usize>(step: f32, origin: f32) -> [Complex32; COUNT] {
    let mut values = [Complex32::cis(-step * origin); COUNT];
    // Doubling keeps both the rounding errors and the chain of dependent products short.
    let (mut known, mut turn) = (1, Complex32::cis(step));
    while known < COUNT {
        let (old, new) = values.split_at_mut(known);
        iter::zip(new, old).for_each(|(new, old)| *new = *old * turn);
        (known, turn) = (2 * known, turn * turn);
    }
    values
}

/// The sum of `a·conj(b)`.
pub(super) fn correlate(a: &[Complex32], b: &[Complex32]) -> Complex32 {
    iter::zip(a, b).map(|(a, b)| a * b.conj()).sum()
}

pub(super) fn energy(values: &[Complex32]) -> f32 {
    // Sums that do not wait for each other.
    let (rows, rest) = values.as_chunks::<8>();
    let mut sums = [0.0; 8];
    for row in rows {
        iter::zip(&mut sums, row).for_each(|(sum, value)| *sum += value.norm_sqr());
    }
    sums.into_iter()
        .chain(rest.iter().map(Complex32::norm_sqr))
        .sum()
}
