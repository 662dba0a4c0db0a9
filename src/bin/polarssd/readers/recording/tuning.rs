//! What a recording says of the radio that made it.

use serde::{Deserialize, Deserializer};
use serde_json::Value;

/// Rate and frequencies, in Hz.
#[derive(Clone, Default)]
pub struct Tuning {
    pub sample_rate: Option<f64>,
    /// Each center frequency, after the number of samples that come before it holds. The first
    /// holds from the start.
    pub centers: Vec<(u64, f64)>,
}

impl Tuning {
    /// Notes what the capture that starts after so many `samples` states.
    pub(super) fn add_capture(&mut self, samples: u64, center: Hertz) {
        let last = self.centers.last().map(|&(_, last)| last);
        if let Some(center) = center.0.filter(|&center| Some(center) != last) {
            self.centers.push((last.map_or(0, |_| samples), center));
        }
    }
}

/// A number above 0, perhaps in quotes. Recorders write all sorts of things for one that they do
/// not know, and that is no reason to refuse the samples.
#[derive(Clone, Copy, Default)]
pub(super) struct Hertz(pub Option<f64>);

impl<'de> Deserialize<'de> for Hertz {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let number = match Value::deserialize(deserializer)? {
            Value::String(text) => text.trim().parse().ok(),
            other => other.as_f64(),
        };
        Ok(Self(number.filter(|&number| number > 0.0)))
    }
}
