//! Where to look: the synchronisation raster (TS 38.104 5.4.3), one given frequency, or all.

use std::fmt;
use std::ops::Range;

use super::layout::MIDDLE;
use crate::{Error, Result};

/// The subcarrier spacings of FR1's blocks, in Hz.
pub(super) const SPACINGS: [u32; 2] = [15_000, 30_000];

const TOP_OF_FR1: f64 = 7125e6;

/// This keeps a segment and its FFT within some tens of megabytes.
const HIGHEST_RATE: f64 = 500e6;

/// The downlink frequencies at which every band of Table 5.4.3.3-1 has the same one spacing.
const SOLE_SPACINGS: [(Range<f64>, u32); 8] = [
    (617e6..821e6, 15_000),   // n12, n13, n14, n20, n28, n29, n67, n71 and n85
    (859e6..869e6, 15_000),   // n18 and n26, below n5
    (919.4e6..960e6, 15_000), // n8 and n100
    (1805e6..1880e6, 15_000), // n3
    (1930e6..2010e6, 15_000), // n2, n25 and n70, below n34
    (3300e6..4200e6, 30_000), // n48, n77 and n78
    (4400e6..5000e6, 30_000), // n79
    (5150e6..7125e6, 30_000), // n46, n96, n102 and n104
];

/// The point that Table 5.4.3.1-3 adds for a whole block in band n100, GSCN 41638.
const N100_POINT: f64 = 921.45e6;

/// Off the raster, each point covers so many subcarriers either way. Beyond 8, a block would
/// leave its baseband.
const OFF_RASTER_REACH: f64 = 6.0;

/// A frequency and a subcarrier spacing at which a block may be sent, both in Hz.
#[derive(Clone, Copy, Debug)]
pub(super) struct Point {
    pub frequency: f64,
    pub scs: u32,
    /// The frequency error to search either way, in Hz.
    pub reach: f64,
}

impl Point {
    /// A point whose reach is the error of a clock 20 ppm off, and a margin.
    fn new(frequency: f64, scs: u32) -> Self {
        Self {
            frequency,
            scs,
            reach: 21e-6 * frequency.abs() + 2e3,
        }
    }

    /// Whether a band may have this spacing here. Outside the bands that are known, any may.
    fn has_lawful_spacing(&self) -> bool {
        let mut ranges = SOLE_SPACINGS.iter();
        ranges.all(|(range, scs)| *scs == self.scs || !range.contains(&self.frequency))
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
    /// Whether the points only divide the band between them, and a block may lie anywhere.
    pub is_off_raster: bool,
}

impl Plan {
    pub fn new(rate: f64, center: f64, ssb: Option<f64>, scs: Option<u32>) -> Result<Self> {
        check(rate, center, ssb, scs)?;
        let frequencies: Vec<f64> = ssb.map_or_else(raster, |ssb| vec![ssb]);
        let mut points: Vec<Point> = spacings(scs)
            .flat_map(|scs| frequencies.iter().map(move |&it| Point::new(it, scs)))
            .filter(|point| 2.0 * (point.frequency - center).abs() + width(point.scs) <= rate)
            .collect();
        if ssb.is_none() && scs.is_none() && points.iter().any(Point::has_lawful_spacing) {
            points.retain(Point::has_lawful_spacing);
        }
        if points.is_empty() {
            return Err(no_room(rate, center, ssb, scs));
        }
        Ok(Self {
            points,
            is_off_raster: false,
        })
    }

    /// Points whose reaches join, over all frequencies at which the band holds a block.
    pub fn off_raster(rate: f64, center: f64, scs: Option<u32>) -> Result<Self> {
        check(rate, center, None, scs)?;
        let mut points = Vec::new();
        for scs in spacings(scs).filter(|&scs| width(scs) <= rate) {
            let reach = OFF_RASTER_REACH * f64::from(scs);
            let most = ((rate - width(scs)) / (4.0 * reach)).round() as i32;
            points.extend((-most..=most).map(|step| Point {
                frequency: center + 2.0 * reach * f64::from(step),
                scs,
                reach,
            }));
        }
        if points.is_empty() {
            return Err(no_room(rate, center, None, scs));
        }
        Ok(Self {
            points,
            is_off_raster: true,
        })
    }
}

impl fmt::Display for Plan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, points) in self.points.chunk_by(|a, b| a.scs == b.scs).enumerate() {
            f.write_str(if index == 0 { "" } else { ", and " })?;
            let (count, low) = (points.len(), mega(points[0].frequency));
            if self.is_off_raster {
                let (first, last) = (points[0], points[count - 1]);
                let (low, high) = (first.frequency - first.reach, last.frequency + last.reach);
                write!(
                    f,
                    "every frequency from {} to {} MHz",
                    mega(low),
                    mega(high)
                )?;
            } else if let [_, .., last] = points {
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

fn spacings(given: Option<u32>) -> impl Iterator<Item = u32> {
    (SPACINGS.into_iter()).filter(move |&scs| given.is_none_or(|given| given == scs))
}

fn raster() -> Vec<f64> {
    let cluster = |n: u32| [50e3, 150e3, 250e3].map(|m| f64::from(n) * 1200e3 + m);
    let above_3_ghz = (0u32..).map(|n| 3000e6 + f64::from(n) * 1440e3);
    let mut points: Vec<f64> = (1..2500).flat_map(cluster).chain([N100_POINT]).collect();
    points.extend(above_3_ghz.take_while(|&point| point <= TOP_OF_FR1));
    points.sort_by(f64::total_cmp);
    points
}

/// The width of a block in Hz.
fn width(scs: u32) -> f64 {
    2.0 * MIDDLE as f64 * f64::from(scs)
}

/// Millions, to the nearest unit.
fn mega(value: f64) -> f64 {
    value.round() / 1e6
}

fn check(rate: f64, center: f64, ssb: Option<f64>, scs: Option<u32>) -> Result<()> {
    check_range("sample rate", rate, HIGHEST_RATE)?;
    check_range("center frequency", center, TOP_OF_FR1)?;
    ssb.map_or(Ok(()), |ssb| check_range("SSB frequency", ssb, TOP_OF_FR1))?;
    if let Some(scs) = scs.filter(|scs| !SPACINGS.contains(scs)) {
        return Err(Error::argument(format!(
            "the subcarrier spacing is {scs} Hz, but must be 15000 or 30000"
        )));
    }
    // A low center is fair if it only says where a given block lies within the samples. If both
    // have the wrong unit, they are close but differ.
    let is_low = center > 0.0 && center <= TOP_OF_FR1 / 1e3;
    if is_low && ssb.is_none_or(|ssb| ssb != center && (ssb / center - 1.0).abs() < 0.01) {
        return Err(Error::argument(format!(
            "the center frequency is {center} Hz, far below any 5G band; it must be in Hz, as in \
             3427.5e6, and not in MHz or kHz, or an ARFCN"
        )));
    }
    Ok(())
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

/// Why no block fits, even at the smallest spacing to try.
fn no_room(rate: f64, center: f64, ssb: Option<f64>, scs: Option<u32>) -> Error {
    let scs = scs.unwrap_or(SPACINGS[0]);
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
