//! The width, the window and the steps of a frame's next sweep.

use super::super::confidence::Weighing;
use super::super::sweep::{Parts, Scope};
use super::{Allowance, Frame};
use crate::search::input::CERTAIN;

/// The width of a first sweep, and how much wider each next one is.
const FIRST_WIDTH: u32 = 12;
const GROWTH: u32 = 6;

/// From this width on, a sweep takes so long that exact rounding pays.
const WIDE: u32 = 192;

/// A sweep that ends with this many words within rounding of the best calls for finer steps.
const TOO_CLOSE: u32 = 4;

impl Frame {
    /// Sets the width of the next sweep, and says whether the budget pays for one that can do
    /// much more than the last.
    #[inline(always)]
    pub fn widen(&mut self, allowance: &Allowance) -> bool {
        let left = allowance.budget.saturating_sub(self.nodes);
        let (last, most) = (
            self.width,
            allowance.max_widths[usize::from(self.is_precise)],
        );
        let wanted = match &allowance.weighing {
            Some(weighing) if self.is_weighed => self.weighed_width(weighing),
            _ => (last * GROWTH).max(FIRST_WIDTH),
        }
        .min(most);
        // The last sweep gets all that is left, rather than have one just short of it go first. But one
        // that only has to confirm a likely word spends little of its width.
        let reserve = if self.is_weighed && !self.is_astray() {
            1
        } else {
            3
        };
        self.is_first = last == 0;
        self.is_last = left < u64::from(wanted) * reserve * allowance.depth;
        let wanted = if self.is_last || wanted * 2 > most {
            most
        } else {
            wanted
        };
        self.width = if left < u64::from(wanted) * allowance.depth {
            (left / allowance.depth) as u32
        } else {
            wanted
        };
        self.is_weighed && !self.is_last
            || self.width == most
            || self.width > (last + last / 2).max(1)
    }

    /// The first scale of a frame that its next sweep rounds in vectors.
    #[inline(always)]
    pub fn quick_scale(&self) -> Option<f32> {
        self.first_scale
            .filter(|_| self.width < WIDE && !self.is_precise)
    }

    /// What the next sweep is to cover. The window is for a first sweep, and `margin` is
    /// [`Layout::margin`](super::super::input::Layout::margin).
    #[inline(always)]
    pub fn begin_sweep(
        &mut self,
        window: impl FnOnce() -> i32,
        margin: i32,
        weighing: Option<&Weighing>,
    ) -> Scope {
        self.set_bounds();
        (self.cost_before, self.close_words, self.best_path) = (self.cost.sum, 0, None);
        // The best word's own path is inside the radius, unless rounding took nothing off its cost.
        let keeps_best = self.parts.is_none()
            && self.cost.sum < self.reach.min(CERTAIN / 2.0)
            && self.cost.sum < f64::from(self.bound) * self.step.0;
        let scope = Scope {
            least_width: self.width - if self.is_last { 0 } else { self.width / 2 },
            last_window: if self.parts.is_none() {
                margin + 1
            } else {
                i32::MAX
            },
            open_leaves: if keeps_best {
                self.turns.open_leaves
            } else {
                i32::MAX
            },
            ..Scope::whole(self.bound, self.width)
        };
        match weighing {
            Some(weighing) => self.weighed_scope(scope, weighing),
            None if self.is_first && !self.is_last => {
                let window = window().max(1);
                Scope {
                    window,
                    widening: window - window / 8,
                    ..scope
                }
            }
            None => scope,
        }
    }

    /// Draws the lessons of a sweep that proved nothing.
    #[inline(always)]
    pub(super) fn adapt(&mut self, allowance: &Allowance) {
        let has_improved = self.cost.sum < self.cost_before;
        if has_improved {
            self.turns.open_leaves = match self.parts {
                Some(_) => i32::MAX,
                None => self.course.lossy_leaves as i32,
            };
        }
        let most = |frame: &Self| allowance.max_widths[usize::from(frame.is_precise)];
        let is_too_close = self.close_words >= TOO_CLOSE && self.cost.sum > self.cost_before * 0.99;
        if self.cost.sum < self.cost_before / 16.0 {
            // The steps were too coarse for so small a radius. In finer ones, a narrow sweep may do.
            (self.width, self.parts, self.first_scale) = (0, None, None);
        } else if is_too_close && !self.is_precise {
            // Exact rounding is enough if they tie. If it has been tried, they need more bits.
            self.is_precise = self.quick_scale().is_none();
            (self.first_scale, self.parts) = (None, None);
            self.width = self.width.min(most(self)) / GROWTH;
        } else if self.width == most(self) && (has_improved || self.parts.is_none()) {
            // Parts are cut for one radius.
            self.parts = Some(Parts::default());
        }
    }
}
