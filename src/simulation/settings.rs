//! All that decides the counts of a run.

use serde::{Deserialize, Serialize};

use super::point::{MAX_FRAMES, Point};

/// The most points in a curve.
pub const MAX_POINTS: usize = 1000;

const DEFAULT_ERRORS: u64 = 100;
const DEFAULT_FRAMES: u64 = 1_000_000;

/// The settings of a run, under the names that they have in its results and its checkpoint.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Settings {
    /// The spec in full.
    pub code: String,
    /// N.
    pub length: usize,
    /// K.
    pub message_length: usize,
    /// The name of the search.
    pub search: String,
    /// The name of the metric.
    pub metric: String,
    /// The budget in force.
    pub budget: u64,
    /// Whether the caller left the budget to its default, which may differ from one release to the next.
    #[serde(skip)]
    pub is_default_budget: bool,
    /// See [`Decoder::set_false_alarm`](crate::Decoder::set_false_alarm).
    pub false_alarm: f64,
    /// See [`Point::noise_only`].
    pub noise_only: bool,
    /// See [`Point::seed`].
    pub seed: u64,
    /// A point ends after this many frames,
    pub max_frames: Option<u64>,
    /// or after this many block errors.
    pub max_errors: Option<u64>,
    /// See [`Decoder::set_risk`](crate::Decoder::set_risk).
    pub risk: f64,
}

impl Settings {
    /// The same, with 100 errors or a million frames if they have no goal.
    pub(super) fn with_goal(mut self) -> Self {
        if (self.max_frames, self.max_errors) == (None, None) {
            (self.max_frames, self.max_errors) = (Some(DEFAULT_FRAMES), Some(DEFAULT_ERRORS));
        }
        self
    }

    pub(super) fn point(&self, ebn0_db: f64) -> Point {
        Point {
            max_errors: self.max_errors.unwrap_or(u64::MAX),
            seed: self.seed,
            noise_only: self.noise_only,
            ..Point::new(ebn0_db, self.max_frames.unwrap_or(MAX_FRAMES))
        }
    }
}
