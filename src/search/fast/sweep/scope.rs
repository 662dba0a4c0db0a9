//! What a sweep is asked to do for a frame, and what it did.

use super::super::confidence::Gauge;

/// The most frames in a sweep.
pub(in super::super) const MAX_FRAMES: usize = 64;

/// What to sweep of one frame. Costs are in its steps.
#[derive(Clone, Copy, Default)]
pub(in super::super) struct Scope {
    /// Paths that reach this cost are outside the radius.
    pub bound: i32,
    /// Costs saturate here. It is the bound, unless dropped paths are weighed.
    pub ceiling: i32,
    /// The most paths to hold.
    pub width: u32,
    /// When there are more, the fewest to keep. Leeway saves time in finding them.
    pub least_width: u32,
    /// How far a path may trail the frame's cheapest.
    pub window: i32,
    /// The cheapest may yet pay at the frozen bits ahead. While they all are, the window is wider by
    /// four times this.
    pub widening: i32,
    /// The window once there are none. Only rounding can let another path win then.
    pub last_window: i32,
    /// After this many leaves, the path of the best codeword has no turn that may still lead to
    /// a better one.
    pub open_leaves: i32,
    /// For weighing: what the steps are worth, and the cost and excess, in bits, of a path of weight 1.
    pub gauge: Gauge,
    pub unit: f64,
}

/// What a sweep did for a frame.
#[derive(Clone, Copy, Default)]
pub(in super::super) struct Course {
    pub nodes: u32,
    pub peak_paths: u32,
    /// The number of leaves up to the last at which it may have dropped a path inside the final
    /// radius. 0 if nothing was lost.
    pub lossy_leaves: u32,
}
