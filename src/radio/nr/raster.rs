//! Where to look: the synchronisation raster (TS 38.104 5.4.3.1), or one given frequency.

use std::fmt;

use super::layout::MIDDLE;
use crate::{Error, Result};

/// The subcarrier spacings of FR1's blocks, in Hz.
pub(super) const SPACINGS: [u32; 2] = [15_000, 30_000];

const TOP_OF_FR1: f64 = 7125e6;

/// This keeps a segment and its FFT within some tens of megabytes.
const HIGHEST_RATE: f64 = 500e6;

/// A frequency and a subcarrier spacing at which a block may be sent, both in Hz.
#[derive(Clone, Copy, Debug)]
pub(super) struct Point {
    pub frequency: f64,
    pub scs: u32,
}

impl Point {
    /// The frequency error to search, in Hz: that of a clock 20 ppm off, and a margin.
    pub fn reach(self) -> f64 {
        21e-6 * self.frequency.abs() + 2e3
    }

    /// Whether it lies in bands that are only for shared spectrum: n46, n102 and part of n96.
    pub fn is_shared(self) -> bool {
        (5150e6..6425e6).contains(&self.frequency)
    }

    /// Whether the blocks' scrambling tends to repeat after eight, not four (TS 38.213 4.1).
    pub fn usually_has_eight(self) -> bool {
        self.frequency > if self.scs == 15_000 { 3e9 } else { 1.88e9 }
    }
}

/// The points that a recording holds.
pub(super) struct Plan {
    /// By spacing, and then by frequency.
    pub points: Vec<Point>,
}

impl Plan {
    pub fn new(rate: f64, center: f64, ssb: Option<f64>, scs: Option<u32>) -> Result<Self> {
        check_range("sample rate", rate, HIGHEST_RATE)?;
        check_range("center frequency", center, TOP_OF_FR1)?;
        ssb.map_or(Ok(()), |ssb| check_range("SSB frequency", ssb, TOP_OF_FR1))?;
        if let Some(scs) = scs.filter(|scs| !SPACINGS.contains(scs)) {
            return Err(Error::argument(format!(
                "the subcarrier spacing is {scs} Hz, but must be 15000 or 30000"
            )));
        }

        let frequencies: Vec<f64> = ssb.map_or_else(|| raster().collect(), |ssb| vec![ssb]);
        let points: Vec<Point> = (SPACINGS.into_iter())
            .filter(|&spacing| scs.is_none_or(|scs| scs == spacing))
            .flat_map(|scs| (frequencies.iter()).map(move |&frequency| Point { frequency, scs }))
            .filter(|point| 2.0 * (point.frequency - center).abs() + width(point.scs) <= rate)
            .collect();
        if points.is_empty() {
            return Err(no_room(rate, center, ssb, scs.unwrap_or(SPACINGS[0])));
        }
        Ok(Self { points })
    }
}

impl fmt::Display for Plan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, points) in self.points.chunk_by(|a, b| a.scs == b.scs).enumerate() {
            f.write_str(if index == 0 { "" } else { ", and " })?;
            let (count, low) = (points.len(), mega(points[0].frequency));
            if let [_, .., last] = points {
                write!(f, "{count} raster points from {low} to ")?;
                write!(f, "{} MHz", mega(last.frequency))?;
            } else {
                write!(f, "{low} MHz")?;
            }
            write!(f, " at {} kHz", points[0].scs / 1000)?;
        }
        Ok(())
    }
}

fn raster() -> impl Iterator<Item = f64> {
    let cluster = |n: u32| [50e3, 150e3, 250e3].map(|m| f64::from(n) * 1200e3 + m);
    let above_3_ghz = (0u32..).map(|n| 3000e6 + f64::from(n) * 1440e3);
    ((1..2500).flat_map(cluster)).chain(above_3_ghz.take_while(|&point| point <= TOP_OF_FR1))
}

/// The width of a block in Hz.
fn width(scs: u32) -> f64 {
    2.0 * MIDDLE as f64 * f64::from(scs)
}

/// Millions, to the nearest unit.
fn mega(value: f64) -> f64 {
    value.round() / 1e6
}

fn check_range(name: &str, value: f64, most: f64) -> Result<()> {
    match (0.0..=most).contains(&value) {
        true => Ok(()),
        false => Err(Error::argument(format!(
            "the {name} is {value:?} Hz, but must be from 0 to {} MHz",
            mega(most)
        ))),
    }
}

/// Why no block fits, if `scs` is the smallest spacing to try.
fn no_room(rate: f64, center: f64, ssb: Option<f64>, scs: u32) -> Error {
    let (width, khz) = (width(scs), scs / 1000);
    let span = |middle: f64, width: f64| {
        let (low, high) = (mega(middle - width / 2.0), mega(middle + width / 2.0));
        format!("{low} to {high} MHz")
    };
    let band = span(center, rate);
    Error::argument(match ssb {
        _ if rate < width => format!(
            "a sample rate of {rate} Hz cannot hold an SS/PBCH block, which is {} MHz wide at a \
             spacing of {khz} kHz",
            mega(width)
        ),
        Some(ssb) => format!(
            "the recorded band, {band}, cannot hold an SS/PBCH block at {} MHz, which takes {} at \
             a spacing of {khz} kHz",
            mega(ssb),
            span(ssb, width)
        ),
        None => format!(
            "the recorded band, {band}, cannot hold an SS/PBCH block of {} MHz on any point of \
             the synchronisation raster; check the center frequency, record a wider band, or \
             give the SSB frequency",
            mega(width)
        ),
    })
}
