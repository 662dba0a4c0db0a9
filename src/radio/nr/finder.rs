//! Finds the blocks at one point of one segment, strongest first.

use std::ops::Range;

use num_complex::Complex32;

use super::block::NrBlock;
use super::cancel::{Measured, cancel};
use super::channel::Estimator;
use super::ofdm::{Ofdm, PREFIX, SIZE, SPAN};
use super::pbch::{Failure, Pbch};
use super::pss::{Correlator, Peak, STRETCH};
use super::raster::Point;
use super::sss::Identifier;

/// These bound the time that a segment can take, whatever it holds: the peaks that may lead to
/// no block, and those of them that may use up the decoder's budget.
const MOST_MISSES: usize = 64;
const MOST_UNDECODABLE: usize = 12;

/// Some twenty cells could send this many blocks in a segment.
const MOST_BLOCKS: usize = 128;

pub(super) struct Finder {
    correlator: Correlator,
    ofdm: Ofdm,
    estimator: Estimator,
    identifier: Identifier,
    pbch: Pbch,
    peaks: Vec<Peak>,
}

impl Finder {
    pub fn new() -> Self {
        Self {
            correlator: Correlator::new(),
            ofdm: Ofdm::new(),
            estimator: Estimator::new(),
            identifier: Identifier::new(),
            pbch: Pbch::new(),
            peaks: Vec::new(),
        }
    }

    /// The blocks that begin among `starts`, and any that they hid. It subtracts them from the
    /// samples, which must have room for a whole block at each start.
    pub fn find(
        &mut self,
        samples: &mut [Complex32],
        starts: Range<usize>,
        point: Point,
    ) -> Vec<(NrBlock, Measured)> {
        let reach = (point.reach / f64::from(point.scs)) as f32;
        let anywhere = -reach..=reach;
        let (peaks, mut found) = (&mut self.peaks, Vec::<(NrBlock, Measured)>::new());
        peaks.clear();
        self.correlator.search(samples, starts, &anywhere, peaks);

        let (mut misses, mut undecodable) = (0, 0);
        while misses < MOST_MISSES
            && undecodable < MOST_UNDECODABLE
            && found.len() < MOST_BLOCKS
            && let Some(&peak) = peaks.iter().max_by(|a, b| a.score.total_cmp(&b.score))
        {
            peaks.retain(|other| !other.is_beside(&peak));
            let known = |pci: u32| {
                let is_near = |start: f64| (start - peak.place.start as f64).abs() < SIZE as f64;
                (found.iter()).any(|(block, measured)| block.pci == pci && is_near(measured.start))
            };
            let (ofdm, estimator) = (&mut self.ofdm, &mut self.estimator);
            let outcome = match (self.identifier).identify((ofdm, estimator), samples, peak, known)
            {
                Some(cell) => (self.pbch).receive((ofdm, estimator), samples, cell, point),
                None => Err(Failure::Unlikely),
            };
            match outcome {
                Ok(decoded) => {
                    let measured = cancel((ofdm, estimator), samples, &decoded);
                    found.push((decoded.block, measured));
                    // A block below the noise can hide only a PSS that is much like its own.
                    let (is_weak, own) = (measured.snr < 1.0, peak.place.frequency);
                    let frequencies = if is_weak { &(own..=own) } else { &anywhere };
                    let starts = around(decoded.place.start, samples.len());
                    peaks.retain(|Peak { place, .. }| {
                        !starts.contains(&place.start) || is_weak && place.frequency != own
                    });
                    self.correlator.search(samples, starts, frequencies, peaks);
                }
                Err(Failure::Unlikely) => misses += 1,
                Err(Failure::Undecodable) => undecodable += 1,
            }
        }
        found
    }
}

/// The starts to search again once the block at `start` has gone: as many as one FFT covers, if
/// a segment of this `length` has room for their blocks.
fn around(start: usize, length: usize) -> Range<usize> {
    let end = start + SPAN;
    end.saturating_sub(STRETCH).max(PREFIX)..end.min(length - SPAN)
}
