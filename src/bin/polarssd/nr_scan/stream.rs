//! Feeds the scanner, and makes a new one wherever a recording was retuned.

use std::collections::VecDeque;
use std::io;

use anyhow::Result;
use num_complex::Complex32;
use polarssd::NrScanner;

use super::report::Report;

/// The bands that a summary names.
const MOST_NAMED: usize = 4;

pub struct Settings {
    pub sample_rate: f64,
    /// The center frequencies to come, each after the number of samples before it.
    pub centers: VecDeque<(u64, f64)>,
    pub ssb_frequency: Option<f64>,
    pub scs: Option<u32>,
    pub off_raster: bool,
}

impl Settings {
    fn scanner(&self, center: f64) -> polarssd::Result<NrScanner> {
        match self.off_raster {
            true => NrScanner::off_raster(self.sample_rate, center, self.scs),
            false => NrScanner::new(self.sample_rate, center, self.ssb_frequency, self.scs),
        }
    }
}

pub struct Stream {
    settings: Settings,
    /// `None` while the band cannot hold a block.
    scanner: Option<NrScanner>,
    /// The samples before that scanner's first, and in all.
    origin: u64,
    samples: u64,
    non_finite: u64,
    searched: Vec<String>,
}

impl Stream {
    /// Refuses a recording in which no band can hold a block.
    pub fn new(settings: Settings) -> Result<Self> {
        let mut tries = (settings.centers.iter()).map(|&(_, center)| settings.scanner(center));
        if let Some(Err(error)) = tries.next()
            && !tries.any(|scanner| scanner.is_ok())
        {
            return Err(error.into());
        }
        let mut stream = Self {
            settings,
            scanner: None,
            origin: 0,
            samples: 0,
            non_finite: 0,
            searched: Vec::new(),
        };
        stream.retune();
        Ok(stream)
    }

    pub fn samples(&self) -> u64 {
        self.samples
    }

    pub fn push(&mut self, mut samples: &[Complex32], report: &mut Report) -> io::Result<()> {
        while !samples.is_empty() {
            let next = self.settings.centers.front();
            let until_next =
                next.map_or(u64::MAX, |&(start, _)| start.saturating_sub(self.samples));
            if until_next == 0 {
                self.finish(report)?;
                self.retune();
                continue;
            }
            let offered = &samples[..until_next.min(samples.len() as u64) as usize];
            let taken = self.offer(offered);
            self.samples += taken as u64;
            samples = &samples[taken..];
            self.drain(report)?;
        }
        Ok(())
    }

    /// Marks the end of the stream, or a break in it.
    pub fn finish(&mut self, report: &mut Report) -> io::Result<()> {
        self.scanner.iter_mut().for_each(NrScanner::finish);
        self.drain(report)
    }

    /// How much was scanned, and what for.
    pub fn summary(&self) -> String {
        let milliseconds = self.samples as f64 / self.settings.sample_rate * 1e3;
        let mut text = format!("{} samples ({milliseconds:.1} ms)", self.samples);
        if self.non_finite > 0 {
            text += &format!(", {} of them NaN or infinite", self.non_finite);
        }
        let named = &self.searched[..self.searched.len().min(MOST_NAMED)];
        let more = if named.len() < self.searched.len() {
            "; and more"
        } else {
            ""
        };
        format!("{text}; searched {}{more}", named.join("; "))
    }

    fn offer(&mut self, samples: &[Complex32]) -> usize {
        let Some(scanner) = &mut self.scanner else {
            return samples.len();
        };
        let before = scanner.non_finite_samples();
        let taken = scanner.push_complex(samples);
        let non_finite = scanner.non_finite_samples() - before;
        if non_finite > 0 && self.non_finite == 0 {
            let first = self.samples + samples.iter().take_while(|x| x.is_finite()).count() as u64;
            crate::warn(format_args!(
                "sample {first} is NaN or infinite; it and any others are taken as 0. If there \
                 are many, check the sample format"
            ));
        }
        self.non_finite += non_finite;
        taken
    }

    fn drain(&mut self, report: &mut Report) -> io::Result<()> {
        while let Some(mut block) = self.scanner.as_mut().and_then(NrScanner::pull) {
            block.offset += self.origin;
            report.add(&block)?;
        }
        Ok(())
    }

    fn retune(&mut self) {
        let Some((_, center)) = self.settings.centers.pop_front() else {
            return;
        };
        (self.scanner, self.origin) = (None, self.samples);
        match self.settings.scanner(center) {
            Ok(scanner) => {
                let searched = scanner.to_string();
                if self.searched.len() <= MOST_NAMED && !self.searched.contains(&searched) {
                    self.searched.push(searched);
                }
                self.scanner = Some(scanner);
            }
            Err(error) => crate::warn(format_args!(
                "the capture from sample {} on is skipped: {error}",
                self.origin
            )),
        }
    }
}
