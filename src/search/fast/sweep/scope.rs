//! What a sweep is asked to do for a frame, and what it did.

use super::super::gauge::Gauge;

/// The most frames in a sweep.
pub(in super::super) const MAX_FRAMES: usize = 64;

/// What to sweep of one frame. Costs are in its steps.
#[derive(Clone, Copy)]
pub(in super::super) struct Scope {
    /// Paths that reach this cost are outside the radius.
    pub bound: i32,
    /// The most paths to hold.
    pub width: u32,
    /// When there are more, the fewest to keep. Leeway saves time in finding them.
    pub least_width: u32,
    /// How far a path may trail the frame's cheapest.
    pub window: i32,
    /// The cheapest may yet pay at the frozen bits ahead. While they all are, the window is wider by
    /// eight times this.
    pub widening: i32,

    /// The window once there are none. Only rounding can let another path win then.
    pub last_window: i32,
    /// After this many leaves, the path of the best codeword has no turn that may still lead to
    /// a better one.
    pub open_leaves: i32,
    /// What the steps are worth, if the sweep is weighed.
    pub gauge: Gauge,
}

impl Scope {
    /// All the paths below `bound`, or the cheapest `width` of them.
    #[inline(always)]
    pub fn whole(bound: i32, width: u32) -> Self {
        Self {
            bound,
            width,
            least_width: width,
            window: i32::MAX,
            widening: 0,
            last_window: i32::MAX,
            open_leaves: i32::MAX,
            gauge: Gauge::default(),
        }
    }
}

/// What a sweep did for a frame.
#[derive(Clone, Copy, Default)]
pub(crate) struct Course {
    pub nodes: u32,
    pub peak_paths: u32,
    /// The number of leaves up to the last at which it may have dropped a path inside the final
    /// radius. 0 if nothing was lost.
    pub lossy_leaves: u32,
    /// It dropped no path that cost less than this.
    pub floor: i32,
}
