//! Which paths stay when more are inside the radius than a sweep has room for.

use super::leaves::NEVER;
use crate::search::lanes::{Block, Mask, Vector};

/// Halvings by value, before those by exponent that bound the work on any input.
const LINEAR_STEPS: u32 = 7;

/// A rule that admits paths by cost, block after block.
pub(super) struct Admission<V> {
    /// Costs below this are admitted.
    sure: V,
    /// Costs from `sure` up to this are admitted while `places` last.
    maybe: V,
    places: u32,
}

impl<V: Vector> Admission<V> {
    /// Admits every cost below `limit`.
    #[inline(always)]
    pub fn below(limit: V) -> Self {
        Self {
            sure: limit,
            maybe: limit,
            places: 0,
        }
    }

    /// Admits `width` of the `total` costs that are below `limit`, none of them below `least`.
    /// They are the cheapest, except that the last eighth of the places go in order of arrival.
    #[inline(always)]
    pub fn cheapest(
        costs: [&[Block]; 2],
        (least, limit): (u32, u32),
        total: u32,
        width: u32,
    ) -> Self {
        let (mut low, mut high) = (least, limit);
        let (mut below_low, mut below_high) = (0, total);
        let mut steps = 0;
        while below_high - below_low > width / 8 + 1 && below_low < width {
            let mut middle = (0.5 * f32::from_bits(low) + 0.5 * f32::from_bits(high)).to_bits();
            steps += 1;
            if steps > LINEAR_STEPS {
                (low, high) = occupied::<V>(costs, low, high);
                if high - low == 1 {
                    break;
                }
                middle = low.midpoint(high);
            }
            let below = count(costs, V::splat(middle));
            (low, below_low, high, below_high) = std::hint::select_unpredictable(
                below <= width,
                (middle, below, high, below_high),
                (low, below_low, middle, below),
            );
        }
        Self {
            sure: V::splat(low),
            maybe: V::splat(high),
            places: width - below_low,
        }
    }

    /// The lanes that are admitted.
    #[inline(always)]
    pub fn admit(&mut self, costs: V) -> Mask {
        let mut admitted = costs.less(self.sure);
        if self.places > 0 {
            let mut waiting = costs.less(self.maybe) & !admitted;
            while waiting != 0 && self.places > 0 {
                admitted |= waiting & waiting.wrapping_neg();
                waiting &= waiting - 1;
                self.places -= 1;
            }
        }
        admitted
    }
}

/// How many costs are below `limit`.
#[inline(always)]
pub(super) fn count<V: Vector>([first, second]: [&[Block]; 2], limit: V) -> u32 {
    let mut count = 0;
    for (first, second) in first.iter().zip(second) {
        count += V::load(first).less(limit).count_ones() + V::load(second).less(limit).count_ones();
    }
    count
}

/// The smallest range that holds the same costs as `low..high`, which holds some.
#[inline(always)]
fn occupied<V: Vector>(costs: [&[Block]; 2], low: u32, high: u32) -> (u32, u32) {
    // Distances from either end. Those of costs outside the range wrap round, or exceed its span.
    let (mut from_low, mut from_high) = (V::splat(NEVER), V::splat(NEVER));
    for blocks in costs {
        for block in blocks {
            from_low = from_low.min(V::load(block).sub(V::splat(low)));
            from_high = from_high.min(V::splat(high - 1).sub(V::load(block)));
        }
    }
    (low + from_low.least(), high - from_high.least())
}
