//! The paper's path metrics and its squared distance, as tables that are filled once per frame.

use crate::search::Metric;

/// What M1, M3 and the squared distance assume of the channel.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Channel {
    /// √E.
    pub amplitude: f64,
    /// σ², which is N₀/2.
    pub noise_variance: f64,
}

/// Keeps z² and its sums finite.
const LARGEST_Z: f64 = 1e100;

/// What one symbol adds to a path, for code bit 0 and for code bit 1.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Symbol {
    pub metric: [f64; 2],
    pub cost: [f64; 2],
}

impl Symbol {
    pub fn new(y: f64, metric: Metric, channel: Channel) -> Self {
        let z = (channel.amplitude * y / channel.noise_variance).clamp(-LARGEST_Z, LARGEST_Z);
        let term = |s: f64| match metric {
            Metric::M0 => 1.0,
            Metric::M1 => z * s - z.abs() - (-2.0 * z.abs()).exp().ln_1p(),
            Metric::M2 => y * s - y.abs(),
            Metric::M3 => z * s - z * z / 2.0 - std::f64::consts::LN_2,
        };
        Self {
            metric: [term(1.0), term(-1.0)],
            cost: [(-y).max(0.0), y.max(0.0)],
        }
    }
}

/// The least that a symbol adds to the squared distance, in units of cost.
///
/// A symbol adds `(|y| - √E)² + 4√E·cost`. Keeping the two parts apart lets complete paths be
/// compared by cost alone, which no scale of `y` can round away.
pub(super) fn least_distance(y: f64, channel: Channel) -> f64 {
    let gap = y.abs() - channel.amplitude;
    gap * (gap / channel.amplitude) / 4.0
}
