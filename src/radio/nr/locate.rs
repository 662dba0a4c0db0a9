//! Works out the point on which a block was sent, and its exact frequency error.
//!
//! The angle between two symbols is set by the frequency that was sent and by the error
//! (TS 38.211 5.4). So it refines the error. It also tells apart raster points 100 kHz from each
//! other, when a bad clock puts a block halfway between them.

use std::f64::consts::TAU;

use super::cancel::Measured;
use super::ofdm::{SIZE, STEP};
use super::raster::{Plan, Point};
use super::tuner::Baseband;

/// Beyond this many deviations, the angle is not that of the point. The recording's center
/// frequency may be wrong, or its transmitter may leave out the turn.
const DISAGREES: f64 = 4.0;

/// In subcarriers, what echoes and movement add to the deviation.
const BIAS: f64 = 0.002;

/// Off the raster, a block's frequency is a multiple of this many Hz, as every ARFCN's is.
const ARFCN_STEP: f64 = 5e3;

/// The point, and the error in Hz, of a block that was found in the baseband of `searched`.
pub(super) fn locate(
    plan: &Plan,
    searched: Point,
    baseband: &Baseband,
    measured: &Measured,
) -> (Point, f64) {
    let scs = f64::from(searched.scs);
    let rough = f64::from(measured.frequency) * baseband.rate / SIZE as f64;
    if plan.is_off_raster {
        let heard = baseband.frequency + rough;
        let frequency = (heard / ARFCN_STEP).round() * ARFCN_STEP + 0.0;
        return (
            Point {
                frequency,
                ..searched
            },
            heard - frequency,
        );
    }
    let deviation = (f64::from(measured.deviation) + BIAS) * scs;
    // A symbol's duration by our clock, and by the transmitter's.
    let (ours, theirs) = (
        STEP as f64 / baseband.rate,
        STEP as f64 / (SIZE as f64 * scs),
    );
    let error = |point: &Point| baseband.frequency + rough - point.frequency;

    // What it costs to believe in a point, and the error against it.
    let weigh = |point: Point| {
        let cycles = f64::from(measured.turn) / TAU - (rough * ours - point.frequency * theirs);
        let correction = (cycles - cycles.round()) / ours;
        let surprise = (correction.abs() / deviation).min(DISAGREES);
        let correction = if surprise < DISAGREES {
            correction
        } else {
            0.0
        };
        let cost = surprise * surprise + error(&point).abs() / scs;
        (cost, point, error(&point) + correction)
    };
    let is_rival = |point: &&Point| point.scs == searched.scs && error(point).abs() <= point.reach;
    let rivals = plan
        .points
        .iter()
        .filter(is_rival)
        .map(|&point| weigh(point));
    let (_, point, error) = rivals.fold(weigh(searched), |a, b| if b.0 < a.0 { b } else { a });
    (point, error)
}
