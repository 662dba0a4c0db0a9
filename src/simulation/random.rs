//! Random bits and Gaussian noise that can be read from any place in their stream.
//!
//! The generator is Threefry-2x32 with 13 rounds (Salmon, Moraes, Dror and Shaw, 2011), a keyed
//! function of a counter. Each value makes two Gaussians by the Box-Muller method. There are no
//! tables and no branches, so the compiler turns the loop into a vector kernel. It uses only
//! IEEE arithmetic, so every processor gives the same samples.

use crate::search::lanes::InstructionSet;
use std::f32::consts::{FRAC_1_SQRT_2, LN_2, PI};
use std::sync::LazyLock;

static VECTORS: LazyLock<InstructionSet> = LazyLock::new(InstructionSet::chosen);

/// The key of a stream.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stream([u32; 2]);

impl Stream {
    pub fn new(seed: u64) -> Self {
        Self(halves(seed))
    }

    /// An independent stream for each label.
    pub fn branch(self, label: u64) -> Self {
        Self(self.value(halves(label)))
    }

    #[inline(always)]
    fn value(self, counter: [u32; 2]) -> [u32; 2] {
        let keys = [self.0[0], self.0[1], 0x1BD1_1BDA ^ self.0[0] ^ self.0[1]];
        let add_key = |[a, b]: [u32; 2], step: usize| {
            let second = keys[(step + 1) % 3].wrapping_add(step as u32);
            [a.wrapping_add(keys[step % 3]), b.wrapping_add(second)]
        };
        let round = |[a, b]: [u32; 2], rotation: u32| {
            let sum = a.wrapping_add(b);
            [sum, b.rotate_left(rotation) ^ sum]
        };
        let mut state = add_key(counter, 0);
        state = add_key(round(round(round(round(state, 13), 15), 26), 6), 1);
        state = add_key(round(round(round(round(state, 17), 29), 16), 24), 2);
        state = add_key(round(round(round(round(state, 13), 15), 26), 6), 3);
        round(state, 17)
    }

    /// `count` bits from bit `start` on, one byte each, somewhere in `buffer`.
    pub fn bits(self, start: u64, count: usize, buffer: &mut Vec<u8>) -> &[u8] {
        let skip = (start % 64) as usize;
        buffer.resize((skip + count).next_multiple_of(64), 0);
        for (counter, bits) in (start / 64..).zip(buffer.as_chunks_mut::<64>().0) {
            let [low, high] = self.value(halves(counter));
            crate::code::unpack(u64::from(high) << 32 | u64::from(low), bits);
        }
        &buffer[skip..][..count]
    }

    /// `count` standard Gaussians from sample `start` on, somewhere in `buffer`.
    pub fn gaussians(self, start: u64, count: usize, buffer: &mut Vec<f32>) -> &mut [f32] {
        let skip = (start % BLOCK as u64) as usize;
        buffer.resize((skip + count).next_multiple_of(BLOCK), 0.0);
        VECTORS.vectorised(
            #[inline(always)]
            || fill(self, start / BLOCK as u64, buffer.as_chunks_mut().0),
        );
        &mut buffer[skip..][..count]
    }
}

#[inline(always)]
fn halves(value: u64) -> [u32; 2] {
    [value as u32, (value >> 32) as u32]
}

/// The samples that are made at once: the first of each pair, then the second of each.
const BLOCK: usize = 128;

#[inline(always)]
fn fill(stream: Stream, first: u64, blocks: &mut [[f32; BLOCK]]) {
    const PAIRS: usize = BLOCK / 2;
    for (number, block) in (first..).zip(blocks) {
        let [low, high] = halves(number * PAIRS as u64);
        // Short loops let the processor overlap the long chains of several vectors.
        let (mut a, mut b) = ([0; PAIRS], [0; PAIRS]);
        for (pair, (a, b)) in (0..).zip(a.iter_mut().zip(&mut b)) {
            [*a, *b] = stream.value([low | pair, high]);
        }
        for pair in 0..PAIRS {
            [block[pair], block[PAIRS + pair]] = box_muller([a[pair], b[pair]]);
        }
    }
}

/// Two independent standard Gaussians from 64 random bits. The radius takes 40 of them, so the
/// tails are true out to 7.5 standard deviations.
#[inline(always)]
fn box_muller([a, b]: [u32; 2]) -> [f32; 2] {
    let fine = (b & 0x1FF) as f32 + 0.5;
    let uniform = ((a >> 1) as i32 as f32 * 512.0 + fine) * (1.0 / (1u64 << 40) as f32);
    let radius = (-2.0 * ln(uniform)).sqrt();

    // An angle in the right half plane, and a bit that mirrors it.
    let angle = ((b as i32 >> 9) as f32 + 0.5) * (PI / (1 << 23) as f32);
    let mirrored = f32::from_bits(radius.to_bits() ^ a << 31);
    let square = angle * angle;
    let sine = angle * polynomial(square, const { taylor(1) });
    let cosine = polynomial(square, const { taylor(0) });
    [mirrored * cosine, radius * sine]
}

/// The natural logarithm of a positive normal number.
#[inline(always)]
fn ln(x: f32) -> f32 {
    // x = 2^exponent · m, with m between 1/√2 and √2, and ln m = 2 atanh((m - 1) / (m + 1)).
    let exponent = (x.to_bits() as i32).wrapping_sub(FRAC_1_SQRT_2.to_bits() as i32) >> 23;
    let m = f32::from_bits(x.to_bits().wrapping_sub((exponent << 23) as u32));
    let s = (m - 1.0) / (m + 1.0);
    exponent as f32 * LN_2 + s * polynomial(s * s, [2.0, 2.0 / 3.0, 2.0 / 5.0, 2.0 / 7.0])
}

/// The Taylor coefficients of the cosine (`power` 0) or the sine (1), every other power.
const fn taylor(mut power: u32) -> [f32; 6] {
    let mut terms = [1.0; 6];
    let mut index = 1;
    while index < terms.len() {
        terms[index] = -terms[index - 1] / ((power + 1) * (power + 2)) as f32;
        (index, power) = (index + 1, power + 2);
    }
    terms
}

#[inline(always)]
fn polynomial<const TERMS: usize>(x: f32, coefficients: [f32; TERMS]) -> f32 {
    let lower = coefficients[..TERMS - 1].iter().rev();
    lower.fold(coefficients[TERMS - 1], |sum, term| sum * x + term)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn threefry_gives_its_published_answer() {
        assert_eq!(Stream::new(0).value([0, 0]), [0x9D1C_5EC6, 0x8BD5_0731]);
    }

    #[test]
    fn box_muller_is_accurate_out_to_the_last_tail() {
        let stream = Stream::new(1);
        for counter in 0..100_000 {
            let [a, b] = stream.value([counter, 0]);
            // Ever smaller uniforms, down to the least.
            let a = a >> (1 + counter % 31);
            let uniform = (f64::from(a >> 1) * 512.0 + f64::from(b & 0x1FF) + 0.5) / 2f64.powi(40);
            let radius = (-2.0 * uniform.ln()).sqrt();
            let angle = (f64::from(b as i32 >> 9) + 0.5) / 2f64.powi(23) * std::f64::consts::PI;
            let [x, y] = box_muller([a, b]).map(f64::from);
            let mirror = if a & 1 == 1 { -1.0 } else { 1.0 };
            assert!((x - mirror * radius * angle.cos()).abs() < 1e-5, "{a} {b}");
            assert!((y - radius * angle.sin()).abs() < 1e-5, "{a} {b}");
        }
        assert!(box_muller([0, 0])[0] > 7.5);
        assert_eq!(box_muller([u32::MAX, u32::MAX]), [0.0, 0.0]);
    }

    #[test]
    fn tails_and_correlations_are_gaussian() {
        const COUNT: usize = 1 << 23;
        let mut buffer = Vec::new();
        let samples = &*Stream::new(2).gaussians(0, COUNT, &mut buffer);
        for threshold in [0.0, 0.5, 1.0, 2.0, 3.0, 4.0] {
            let share = libm::erfc(f64::from(threshold * FRAC_1_SQRT_2)) / 2.0;
            let expected = share * COUNT as f64;
            for sign in [1.0, -1.0] {
                let found = samples.iter().filter(|&x| sign * x > threshold).count() as f64;
                assert!(
                    (found - expected).abs() < 4.0 * expected.sqrt(),
                    "{threshold}"
                );
            }
        }
        for lag in [1, 2, BLOCK / 2, BLOCK] {
            let pairs = samples.iter().zip(&samples[lag..]);
            let sum: f64 = pairs.map(|(x, y)| f64::from(x * y)).sum();
            assert!(sum.abs() < 4.0 * (COUNT as f64).sqrt(), "lag {lag}");
        }
    }

    #[test]
    fn any_slice_of_a_stream_is_the_same_on_every_path() {
        let stream = Stream::new(3);
        // The counter passes 2^32 here.
        let first = (1 << 33) / BLOCK as u64 - 2;
        let mut blocks = [[0.0; BLOCK]; 4];
        fill(stream, first, &mut blocks);
        let start = first * BLOCK as u64 + 131;
        let mut buffer = Vec::new();
        assert_eq!(
            stream.gaussians(start, 301, &mut buffer),
            &blocks.as_flattened()[131..432]
        );
        let (mut whole, mut part) = (Vec::new(), Vec::new());
        assert_eq!(
            stream.bits(0, 300, &mut whole)[70..],
            *stream.bits(70, 230, &mut part)
        );
    }
}
