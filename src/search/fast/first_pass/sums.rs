//! The sums from which the scale of a frame is estimated, taken from its integer LLRs.

use crate::search::input::Input;
use crate::search::lanes::{MAX_LANES, Vector, lanes};
use crate::search::step::Step;
use crate::search::weighing::Moments;

/// Magnitudes from here on are taken as certain, and say nothing of the noise.
const CLIPPED: i32 = 32000;

/// Squares are summed in units of two to this.
const SQUARE_UNIT: u32 = 10;

/// For each lane of a channel, sums over the LLRs that are neither erased nor certain.
pub(super) struct Sums {
    count: [i32; MAX_LANES],
    magnitudes: [i32; MAX_LANES],
    squares: [i32; MAX_LANES],
}

impl Sums {
    #[inline(always)]
    pub fn of<V: Vector<Int = i16>>(channel: &[V]) -> Self {
        let (mut count, mut magnitudes, mut squares) = (V::zero(), [0; MAX_LANES], [0; MAX_LANES]);
        for llr in channel {
            let magnitude = [llr.abs().and(llr.abs().less(V::splat(CLIPPED)))];
            count = count.wrapping_sub(V::zero().less(magnitude[0]));
            for (lane, &magnitude) in lanes(&magnitude).iter().enumerate() {
                let magnitude = i32::from(magnitude);
                magnitudes[lane] += magnitude;
                squares[lane] += (magnitude * magnitude + (1 << SQUARE_UNIT >> 1)) >> SQUARE_UNIT;
            }
        }
        let count =
            std::array::from_fn(|lane| lanes(&[count]).get(lane).map_or(0, |&count| count.into()));
        Self {
            count,
            magnitudes,
            squares,
        }
    }

    /// The moments of the frame in these lanes.
    #[inline(always)]
    pub fn moments(&self, lanes: std::ops::Range<usize>, input: &Input, step: Step) -> Moments {
        let sum = |sums: &[i32; MAX_LANES]| f64::from(sums[lanes.clone()].iter().sum::<i32>());
        let squares = sum(&self.squares) * f64::from(1 << SQUARE_UNIT) * step.0 * step.0;
        Moments::new(
            input,
            sum(&self.count),
            sum(&self.magnitudes) * step.0,
            squares,
        )
    }
}
