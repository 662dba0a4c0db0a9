//! The width and the rounding of each sweep, for a best codeword and for a list alike.
//!
//! **Why a search ends,** even without a budget. After a sweep that settles nothing, one of these follows.
//!
//! 1. The next sweep is wider, up to a most.
//! 2. At that width the tree is swept in [`Parts`], of which one radius has finitely many. The last
//!    completes a proof.
//! 3. The rounding becomes finer, which it can do twice.
//! 4. The widths or the parts start over, but only after a cheaper word was found. A code has finitely many.
//!
//! With a budget, every sweep takes at least one node, and none starts that could overrun it.

use super::job::Rules;
use super::sweep::{Course, Parts};
use super::trees::Stake;
use crate::search::Ending;
use crate::search::ordered::Found;

/// From this width on, a sweep takes so long that exact rounding pays.
const WIDE: u32 = 192;

/// A sweep that ends with this many words within rounding of the radius calls for finer steps.
const TOO_CLOSE: u32 = 4;

/// A radius that shrinks by this factor calls for finer steps too.
const COLLAPSE: f64 = 16.0;

/// How a sweep gets its integer LLRs, from the quickest way to the finest.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Rounding {
    /// Vectors round at a power of two. This is the scale of the first pass.
    Quick(f32),
    /// Each value is rounded in double precision, at the finest step that 16-bit lanes allow.
    #[default]
    Exact,
    /// The lanes have 32 bits.
    Precise,
}

/// The most paths in a sweep.
#[derive(Clone, Copy)]
pub(super) struct MaxWidths {
    pub narrow: u32,
    pub precise: u32,
}

/// What a sweep did to the radius.
pub(super) struct Progress {
    pub before: f64,
    pub after: f64,
    pub has_improved: bool,
    /// The number of survivors that only their true costs ruled out.
    pub close_words: u32,
}

#[derive(Clone, Default)]
pub(super) struct Schedule {
    /// The effort so far.
    pub nodes: u64,
    pub peak_paths: u32,
    pub rounding: Rounding,
    /// The width of the latest sweep, or 0 for none.
    pub width: u32,
    /// Whether that sweep is the first, and whether it is the last that the budget pays for.
    pub is_first: bool,
    pub is_last: bool,
    /// Once the widest sweep has not been enough, this is the part to sweep next.
    pub parts: Option<Parts>,
    /// Whether the second tree has found its steps too coarse. Only sweeps have finer ones.
    pub needs_sweeps: bool,
}

impl Schedule {
    /// Starts after a first pass of this many nodes, which had this scale if vectors could round the frame.
    #[inline(always)]
    pub fn begin(&mut self, first_scale: Option<f32>, depth: u64) {
        let Self {
            nodes,
            peak_paths,
            rounding,
            width,
            is_first,
            is_last,
            parts,
            needs_sweeps,
        } = self;
        (*nodes, *peak_paths, *width, *is_first, *is_last, *parts) =
            (depth, 1, 0, true, false, None);
        *needs_sweeps = false;
        *rounding = first_scale.map_or(Rounding::Exact, Rounding::Quick);
    }

    #[inline(always)]
    fn max_width(&self, most: MaxWidths) -> u32 {
        match self.rounding {
            Rounding::Precise => most.precise,
            _ => most.narrow,
        }
    }

    #[inline(always)]
    pub fn is_widest(&self, most: MaxWidths) -> bool {
        self.width == self.max_width(most)
    }

    /// Sets the width of the next sweep to about `wanted`, and says whether the budget pays for one that
    /// can do much more than the last. A sweep that `is_confirming` a likely word spends little of its width.
    #[inline(always)]
    pub fn widen(&mut self, wanted: u32, is_confirming: bool, rules: &Rules) -> bool {
        let (left, depth) = (rules.budget.saturating_sub(self.nodes), rules.plan.depth);
        let (last, most) = (self.width, self.max_width(rules.max_widths));
        let wanted = wanted.min(most);
        // The last sweep gets all that is left, rather than have one just short of it go first.
        let reserve = if is_confirming { 1 } else { 3 };
        (self.is_first, self.is_last) = (last == 0, left < u64::from(wanted) * reserve * depth);
        let wanted = if self.is_last || wanted * 2 > most {
            most
        } else {
            wanted
        };
        self.width = if left < u64::from(wanted) * depth {
            (left / depth) as u32
        } else {
            wanted
        };
        if self.width >= WIDE {
            self.stop_rounding_quickly();
        }
        debug_assert!(
            self.parts.is_none() || last == most,
            "parts are cut for the widest sweep"
        );
        !self.is_last || self.width == most || self.width > (last + last / 2).max(1)
    }

    /// Narrows the next sweep if nodes were spent since its width was set, and says whether it is still
    /// worth running.
    pub fn fit_to_budget(&mut self, rules: &Rules) -> bool {
        let paid = rules.budget.saturating_sub(self.nodes) / rules.plan.depth;
        if paid >= self.width.into() {
            return true;
        }
        // Parts are cut for one width.
        let is_worth_it = paid > u64::from(self.width / 2).max(1) && self.parts.is_none();
        (self.width, self.is_last) = (paid as u32, true);
        is_worth_it
    }

    #[inline(always)]
    fn stop_rounding_quickly(&mut self) {
        if let Rounding::Quick(_) = self.rounding {
            self.rounding = Rounding::Exact;
        }
    }

    #[inline(always)]
    fn count(&mut self, nodes: u64, peak_paths: u32) {
        self.nodes += nodes;
        self.peak_paths = self.peak_paths.max(peak_paths);
    }

    /// Counts the effort of a try on the second tree, and says whether sweeps should go on after it.
    #[inline(always)]
    pub fn end_try(&mut self, found: &Found, stake: Stake) -> bool {
        self.count(found.nodes, found.peak_paths);
        self.needs_sweeps = found.is_blurred;
        found.ending == Ending::OutOfBudget && (found.is_blurred || !stake.is_final)
    }

    /// Counts a sweep's effort, and says whether any path inside the radius is still to be followed.
    #[inline(always)]
    pub fn end_sweep(&mut self, course: &Course) -> bool {
        self.count(course.nodes.into(), course.peak_paths);
        match &mut self.parts {
            Some(parts) => parts.advance(),
            None => course.lossy_leaves > 0,
        }
    }

    /// Goes back to a narrow sweep, in steps that suit the radius.
    #[inline(always)]
    pub fn start_over(&mut self) {
        (self.width, self.parts) = (0, None);
        self.stop_rounding_quickly();
    }

    /// Draws the lessons of a sweep that proved nothing. The next will be `growth` times as wide.
    #[inline(always)]
    pub fn adapt(&mut self, progress: &Progress, growth: u32, most: MaxWidths) {
        let is_too_close =
            progress.close_words >= TOO_CLOSE && progress.after > progress.before * 0.99;
        if progress.after < progress.before / COLLAPSE {
            self.start_over();
        } else if is_too_close && self.rounding != Rounding::Precise {
            // Exact rounding is enough if the words tie. If it has been tried, they need more bits.
            self.rounding = match self.rounding {
                Rounding::Quick(_) => Rounding::Exact,
                _ => Rounding::Precise,
            };
            (self.width, self.parts) = (self.width.min(self.max_width(most)) / growth, None);
        } else if self.is_widest(most) && (progress.has_improved || self.parts.is_none()) {
            // Parts are cut for one radius.
            self.parts = Some(Parts::default());
        }
    }
}
