//! The unit in which a search counts integer costs.
//!
//! Both trees round every magnitude down to whole steps. So an integer cost is never more than the
//! true cost in steps, and a path that reaches the radius in steps has truly reached it.

use super::input::CERTAIN;

/// What one step of an integer cost is worth. It is above 0.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Step(pub f64);

impl Step {
    /// The step of a scale that is a power of two.
    #[inline(always)]
    pub fn of(scale: f32) -> Self {
        Self(f32::from_bits((254 << 23) - scale.to_bits()).into())
    }

    /// The finest step at which `radius`, which is above 0, is at most `steps`.
    #[inline(always)]
    pub fn finest(radius: f64, steps: i32) -> Self {
        debug_assert!(radius > 0.0);
        Self((Self::reduced(radius) / f64::from(steps)).max(f64::MIN_POSITIVE))
    }

    /// This step, or one of up to twice its size that divides all finite `magnitudes`.
    ///
    /// Hard decisions and quantised values are multiples of some grid. A step that divides the
    /// grid rounds nothing, so the many words that merely tie with the best need no visit.
    pub fn on_grid(self, magnitudes: impl Iterator<Item = f64>) -> Self {
        let mut grid = 0.0;
        for mut rest in magnitudes {
            while rest > 0.0 && rest < CERTAIN / 2.0 {
                (grid, rest) = (rest, grid % rest);
                if grid < self.0 {
                    return self;
                }
            }
        }
        match grid > 0.0 {
            true => Self(grid / f64::from_bits((grid / self.0).to_bits() >> 52 << 52)),
            false => self,
        }
    }

    /// Whether a path of this integer cost may lead to a word cheaper than `radius`.
    #[inline(always)]
    pub fn is_inside(self, cost: i32, radius: f64) -> bool {
        f64::from(cost) * self.0 < Self::reduced(radius)
    }

    /// The least integer cost at which a path cannot lead to a word cheaper than `radius`.
    #[inline(always)]
    pub fn bound(self, radius: f64) -> i32 {
        (Self::reduced(radius) / self.0).ceil() as i32
    }

    /// Once certain bits contradict each other, only fewer contradictions count as better.
    #[inline(always)]
    pub fn reduced(radius: f64) -> f64 {
        if radius > CERTAIN / 2.0 {
            radius - CERTAIN / 2.0
        } else {
            radius
        }
    }
}
