//! The scanner as its users see it: samples in, blocks out.
//!
//! Segments lie at fixed places in the stream, and each is searched on its own. That is why the
//! cuts between buffers make no difference.

use std::collections::VecDeque;
use std::fmt;

use num_complex::Complex32;

use super::block::NrBlock;
use super::finder::Finder;
use super::locate::locate;
use super::ofdm::{SIZE, SPAN};
use super::pss::STRETCH;
use super::raster::Plan;
use super::tuner::{Baseband, SEGMENT, Tuner};
use crate::Result;

/// Of the `SEGMENT` symbols in a segment, `OWN` are searched for the start of a block, after a
/// margin of `LEAD`. The rest hold the end of the last block, and another margin.
const LEAD: usize = 1;
const OWN: usize = 6 * STRETCH / SIZE;
const _: () = assert!((SEGMENT - LEAD - OWN) * SIZE > SPAN);

/// Finds the SS/PBCH blocks of 5G NR cells in a stream of samples, and decodes their MIBs.
///
/// It covers FR1, at any sample rate that holds a block, and with a clock up to 20 ppm off. The
/// blocks come in the order of their offsets, and do not depend on how the stream is cut into
/// buffers. Memory does not grow with the stream. Its [`Display`](fmt::Display) form says what it
/// searches.
///
/// ```
/// use num_complex::Complex32;
/// use polarssd::NrScanner;
///
/// let mut scanner = NrScanner::new(7.68e6, 2155e6, Some(2155.25e6), Some(15_000))?;
/// assert_eq!(scanner.to_string(), "2155.25 MHz at 15 kHz");
/// let samples = vec![Complex32::ZERO; 76_800];
/// let mut rest = &samples[..];
/// while !rest.is_empty() {
///     rest = &rest[scanner.push_complex(rest)..];
///     if rest.is_empty() {
///         scanner.finish();
///     }
///     while let Some(block) = scanner.pull() {
///         println!("cell {} in frame {}", block.pci, block.sfn);
///     }
/// }
/// # Ok::<(), polarssd::Error>(())
/// ```
pub struct NrScanner {
    plan: Plan,
    tuner: Tuner,
    baseband: Baseband,
    finder: Finder,
    /// The samples that the next segment has so far, and the position of the first.
    samples: Vec<Complex32>,
    position: u64,
    /// The silence before them, at the start of a stream.
    lead: usize,
    finishing: bool,
    /// In order. A block waits here until no later segment can find it again, or one before it.
    blocks: VecDeque<NrBlock>,
    non_finite: u64,
}

impl NrScanner {
    /// A scanner for samples at `sample_rate` around `center_frequency`. All values are in Hz.
    ///
    /// It searches `ssb_frequency`, or else every point of the synchronisation raster that the
    /// band holds, at the subcarrier spacing `scs`, or else at both 15000 and 30000. On the raster,
    /// it leaves out a spacing that TS 38.104 rules out there. A band that cannot hold a block is
    /// refused.
    pub fn new(
        sample_rate: f64,
        center_frequency: f64,
        ssb_frequency: Option<f64>,
        scs: Option<u32>,
    ) -> Result<Self> {
        let plan = Plan::new(sample_rate, center_frequency, ssb_frequency, scs)?;
        Ok(Self::with_plan(
            plan,
            Tuner::new(sample_rate, center_frequency),
        ))
    }

    /// A scanner that searches every frequency of the band, so that the center may be wrong, or 0.
    /// A block's `ssb_frequency` is then where it was heard, to the nearest 5 kHz.
    #[doc(hidden)]
    pub fn off_raster(sample_rate: f64, center_frequency: f64, scs: Option<u32>) -> Result<Self> {
        let plan = Plan::off_raster(sample_rate, center_frequency, scs)?;
        Ok(Self::with_plan(
            plan,
            Tuner::new(sample_rate, center_frequency),
        ))
    }

    fn with_plan(plan: Plan, tuner: Tuner) -> Self {
        Self {
            plan,
            baseband: Baseband::default(),
            finder: Finder::new(),
            samples: Vec::with_capacity(tuner.length()),
            position: 0,
            lead: tuner.length().div_ceil(SEGMENT) * LEAD,
            finishing: false,
            blocks: VecDeque::new(),
            non_finite: 0,
            tuner,
        }
    }

    /// Takes as many samples as there is room for, and returns their number. That is at least
    /// one after [`pull`](Self::pull) has returned `None`.
    #[must_use = "the samples that were not taken must be pushed again"]
    pub fn push_complex(&mut self, samples: &[Complex32]) -> usize {
        let count = samples.len().min(self.room());
        let before = self.samples.len();
        self.samples.extend_from_slice(&samples[..count]);
        for sample in self.samples[before..].iter_mut().filter(|x| !x.is_finite()) {
            *sample = Complex32::ZERO;
            self.non_finite += 1;
        }
        count
    }

    /// Works through the samples up to the next block. `None` asks for more samples: a block
    /// comes out at most 4 ms of them after its end.
    pub fn pull(&mut self) -> Option<NrBlock> {
        loop {
            let has_ended = self.finishing && self.samples.is_empty();
            let settled = self.position.saturating_sub(self.symbol() as u64);
            let is_settled = |block: &NrBlock| has_ended || block.offset < settled;
            if self.blocks.front().is_some_and(is_settled) {
                return self.blocks.pop_front();
            }
            if has_ended {
                (self.finishing, self.lead) = (false, self.symbol() * LEAD);
            }
            if self.room() > 0 {
                return None;
            }
            self.scan_segment();
            self.advance();
        }
    }

    /// Marks the end of the stream, or a break in it. Call [`pull`](Self::pull) until it
    /// returns `None`. After that, samples are taken again, and offsets keep counting.
    pub fn finish(&mut self) {
        self.finishing = true;
    }

    /// How many of the samples so far were NaN or infinite. They were taken as 0.
    pub fn non_finite_samples(&self) -> u64 {
        self.non_finite
    }

    /// The input samples in a symbol of 15 kHz, rounded up.
    fn symbol(&self) -> usize {
        self.tuner.length().div_ceil(SEGMENT)
    }

    fn room(&self) -> usize {
        match self.finishing {
            true => 0,
            false => self.tuner.length() - self.lead - self.samples.len(),
        }
    }

    fn scan_segment(&mut self) {
        self.tuner.load(self.lead, &self.samples);
        for index in 0..self.plan.points.len() {
            let point = self.plan.points[index];
            self.tuner.tune(point, &mut self.baseband);
            let length = self.baseband.samples.len();
            let ratio = self.tuner.length() as f64 / length as f64;
            let filled = ((self.lead + self.samples.len()) as f64 / ratio) as usize;
            let starts = length / SEGMENT * LEAD..filled.min(length / SEGMENT * (LEAD + OWN));
            for (block, measured) in self.finder.find(&mut self.baseband.samples, starts, point) {
                let start = (measured.start * ratio - self.lead as f64).round();
                let (point, frequency_offset) =
                    locate(&self.plan, point, &self.baseband, &measured);
                self.keep(NrBlock {
                    offset: self.position.saturating_add_signed(start as i64),
                    ssb_frequency: point.frequency,
                    scs: point.scs,
                    frequency_offset,
                    snr_db: 10.0 * f64::from(measured.snr).log10(),
                    ..block
                });
            }
        }
    }

    /// Queues a block, unless a neighbouring point or segment has had a better look at it.
    fn keep(&mut self, block: NrBlock) {
        let frequency = |block: &NrBlock| block.ssb_frequency + block.frequency_offset;
        let is_same = |other: &NrBlock| {
            (other.pci, other.scs) == (block.pci, block.scs)
                && other.offset.abs_diff(block.offset) < self.symbol() as u64
                && (frequency(other) - frequency(&block)).abs() < f64::from(block.scs)
        };
        if let Some(index) = self.blocks.iter().position(is_same) {
            if self.blocks[index].snr_db >= block.snr_db {
                return;
            }
            self.blocks.remove(index);
        }
        let index = (self.blocks).partition_point(|other| other.offset <= block.offset);
        self.blocks.insert(index, block);
    }

    /// Drops the samples that the next segment does not need.
    fn advance(&mut self) {
        let hop = self.tuner.length() * OWN / SEGMENT - std::mem::take(&mut self.lead);
        let dropped = hop.min(self.samples.len());
        self.samples.drain(..dropped);
        self.position += dropped as u64;
    }
}

impl fmt::Display for NrScanner {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.plan.fmt(f)
    }
}

impl fmt::Debug for NrScanner {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "NrScanner({self})")
    }
}
