//! From samples to soft values, and from a decoded frame to the evidence that it was sent.

use std::f64::consts::LN_2;

use num_complex::{Complex32, Complex64};

use super::carrier::Carrier;
use super::fit::{Fit, Offset};
use super::level::{Energy, Level};
use super::sync::{SyncWord, symbol};

/// A sample with this many times the median power is an impulse, and is erased.
const IMPULSE: f64 = 36.0;

/// How many samples the level of earlier frames counts for in the next one.
const LEVEL_MEMORY: f64 = 32.0;

/// What is known of the channel at some point in a burst.
#[derive(Clone, Copy)]
pub(super) struct Link {
    pub carrier: Carrier,
    pub level: Level,
    pub dc: Complex64,
}

/// What a sync word says by itself.
pub(super) struct Acquisition {
    /// The channel at the start of the word.
    pub link: Link,
    /// The evidence for the word over random symbols.
    pub over_symbols: f64,
    /// The evidence for the word over Gaussian noise.
    pub over_noise: f64,
}

#[derive(Default)]
pub(super) struct DcEvidence {
    /// For noise with a DC offset, over noise without.
    pub for_dc: f64,
    /// For the sync word and a frame of equal symbols, over noise with a DC offset.
    pub for_constant_frame: f64,
}

/// What a frame's codeword says about its samples.
pub(super) struct Verdict {
    /// The evidence for some codeword over random symbols.
    pub code_evidence: f64,
    /// Whether the signal is clearly worse than before.
    pub faded: bool,
    /// Whether the signal has gone.
    pub absent: bool,
    pub snr_db: f64,
    pub offset: Option<Offset>,
}

/// Works on one frame at a time, with the sync word if the frame is the first of its burst.
pub(super) struct Demodulator {
    sync_length: usize,
    separates_dc: bool,
    /// The channel before the frame.
    before: Link,
    /// Where the part in use starts in the buffers below: at 0, or after the sync word.
    start: usize,
    /// The sync word, then the frame's codeword once it is known.
    symbols: Vec<f64>,
    /// Without the DC offset, and zero where erased.
    samples: Vec<Complex64>,
    erased: Vec<bool>,
    phasors: Vec<Complex64>,
    in_phase: Vec<f64>,
    powers: Vec<f64>,
}

fn widen(sample: &Complex32) -> Complex64 {
    Complex64::new(sample.re.into(), sample.im.into())
}

impl Demodulator {
    pub fn new(sync: &SyncWord, frame_length: usize) -> Self {
        let length = sync.length() + frame_length;
        let mut symbols = sync.symbols();
        symbols.resize(length, 0.0);
        Self {
            sync_length: sync.length(),
            separates_dc: sync.separates_dc(),
            before: Link {
                carrier: Carrier::new(0.0),
                level: Level::new(1.0, 1.0, 1.0),
                dc: Complex64::ZERO,
            },
            start: 0,
            symbols,
            samples: vec![Complex64::ZERO; length],
            erased: vec![false; length],
            phasors: vec![Complex64::ZERO; length],
            in_phase: vec![0.0; length],
            powers: Vec::with_capacity(length),
        }
    }

    /// Estimates the channel from the samples of a sync word, given the `usual` DC offset.
    /// The known signs settle BPSK's half-turn ambiguity.
    pub fn acquire(&mut self, samples: &[Complex32], usual: Complex64) -> Option<Acquisition> {
        let pairs = || {
            let all = samples.iter().map(widen).zip(&self.symbols);
            all.filter(|(sample, _)| sample.is_finite())
        };
        let count = pairs().count() as f64;
        let fit = Fit::new(pairs().map(|(sample, &symbol)| (sample, symbol.into())));

        // Real noise, at whatever phase, lies on a line. Then so do the steps between samples.
        let steps = pairs().zip(pairs().skip(1)).map(|(a, b)| b.0 - a.0);
        let (squares, energy) = steps.fold((Complex64::ZERO, 0.0), |(squares, energy), step| {
            (squares + step * step, energy + step.norm_sqr())
        });
        let on_a_line = squares.norm() >= (1.0 - 1e-9) * energy;
        let dimensions = if on_a_line { 1.0 } else { 2.0 };

        let dc = match self.separates_dc {
            true => fit.choose_offset([usual, Complex64::ZERO], dimensions),
            false => Complex64::ZERO,
        };
        let (gain, power) = (fit.gain(dc), fit.power(dc));
        if !(count >= 8.0 && gain.norm_sqr() > 0.0 && power > 0.0) {
            return None;
        }
        let level = Level::new(gain.norm(), power, dimensions);
        let back = gain.conj() / gain.norm();
        for (value, sample) in self.in_phase.iter_mut().zip(samples) {
            let turned = (widen(sample) - dc) * back;
            *value = if sample.is_finite() { turned.re } else { 0.0 };
        }
        Some(Acquisition {
            link: Link {
                carrier: Carrier::new(gain.arg()),
                level,
                dc,
            },
            over_symbols: level.sign_evidence(&self.in_phase[..samples.len()], &self.symbols),
            over_noise: level.known_evidence(count - 2.0),
        })
    }

    /// Follows the channel through a frame, or a sync word and a frame, and returns it as it
    /// is after them. Nothing here depends on the signs of the frame's samples.
    pub fn demodulate(&mut self, samples: &[Complex32], mut link: Link) -> Link {
        self.start = self.samples.len() - samples.len();
        self.load(samples, link.dc);
        let (start, frame) = (self.start, self.sync_length);
        let (sync, rest) = self.phasors[start..].split_at_mut(frame - start);
        (link.carrier).track(&self.samples, Some(&self.symbols), &link.level, sync);
        self.before = link;
        (link.carrier).track(&self.samples[frame..], None, &link.level, rest);
        for index in start..self.samples.len() {
            self.in_phase[index] = (self.samples[index] * self.phasors[index].conj()).re;
        }
        let memory = if start == 0 { 0.0 } else { LEVEL_MEMORY };
        link.level = (link.level).refined(&self.in_phase[start..], self.energy(start), memory);
        link
    }

    /// The channel as it would be known after the frame if its samples were ignored.
    pub fn skipped(&self) -> Link {
        let mut link = self.before;
        (link.carrier).coast((self.samples.len() - self.sync_length) as f64);
        link
    }

    /// Takes the offset out of the samples, and erases impulses, NaN and infinities.
    fn load(&mut self, samples: &[Complex32], dc: Complex64) {
        let centred = || samples.iter().map(|sample| widen(sample) - dc);
        let (mut limit, powers) = (0.0, &mut self.powers);
        powers.clear();
        powers.extend(centred().map(|x| x.norm_sqr()).filter(|x| x.is_normal()));
        if !powers.is_empty() {
            let middle = powers.len() / 2;
            limit = IMPULSE * *powers.select_nth_unstable_by(middle, f64::total_cmp).1;
        }
        for (index, sample) in (self.start..).zip(centred()) {
            let usable = sample.norm_sqr() <= limit;
            self.erased[index] = !usable;
            self.samples[index] = if usable { sample } else { Complex64::ZERO };
        }
    }

    /// The indices from `start` on whose samples are not erased.
    fn usable(&self, start: usize) -> impl Iterator<Item = usize> + '_ {
        (start..self.samples.len()).filter(|&index| !self.erased[index])
    }

    fn energy(&self, start: usize) -> Energy {
        Energy {
            count: self.usable(start).count() as f64,
            total: self.samples[start..].iter().map(|x| x.norm_sqr()).sum(),
        }
    }

    /// The evidence for the sync word over random symbols, at the level of the whole burst.
    pub fn sync_evidence(&self, level: &Level) -> f64 {
        level.sign_evidence(&self.in_phase[..self.sync_length], &self.symbols)
    }

    /// The evidence that the sync word and the frame are BPSK rather than Gaussian noise.
    pub fn shape_evidence(&self, level: &Level) -> f64 {
        level.shape_evidence(&self.in_phase, self.energy(0))
    }

    /// The same samples held against noise with a DC offset, which looks like a constant frame.
    pub fn against_dc(&self, level: &Level) -> DcEvidence {
        if !self.separates_dc {
            return DcEvidence::default();
        }
        let Energy { count, total } = self.energy(0);
        let evidence_of = |sum: f64| {
            Level::new(sum / count, total / count, level.dimensions()).known_evidence(count)
        };
        let for_dc = evidence_of(self.samples.iter().sum::<Complex64>().norm());
        let (sync, frame) = self.in_phase.split_at(self.sync_length);
        let sync: f64 = sync.iter().zip(&self.symbols).map(|(x, s)| x * s).sum();
        DcEvidence {
            for_dc,
            for_constant_frame: evidence_of(sync + frame.iter().sum::<f64>().abs()) - for_dc,
        }
    }

    /// The frame's soft values at unit amplitude, NaN where its `samples` are not finite.
    pub fn soft_values(&self, samples: &[Complex32], level: &Level, soft: &mut [f32]) {
        let values = self.in_phase[self.sync_length..].iter().zip(samples);
        for (soft, (value, sample)) in soft.iter_mut().zip(values) {
            let value = (value / level.amplitude()).clamp(-1e9, 1e9) as f32;
            *soft = if sample.is_finite() { value } else { f32::NAN };
        }
    }

    /// Holds the frame's samples against the `codeword` that was chosen among `2^bits`. Unless
    /// that `is_best`, a poor fit may be the search's fault.
    pub fn judge(&mut self, codeword: &[u8], bits: usize, is_best: bool, level: &Level) -> Verdict {
        let frame = self.sync_length;
        for (slot, &bit) in self.symbols[frame..].iter_mut().zip(codeword) {
            *slot = symbol(bit);
        }
        let fit = |start| {
            let pair = |i: usize| (self.samples[i], self.phasors[i] * self.symbols[i]);
            Fit::new(self.usable(start).map(pair))
        };
        let (values, choice) = (&self.in_phase[frame..], bits as f64 * LN_2);
        let mut verdict = Verdict {
            code_evidence: level.sign_evidence(values, &self.symbols[frame..]) - choice,
            faded: true,
            absent: true,
            snr_db: -60.0,
            offset: None,
        };
        if values.iter().filter(|&&value| value != 0.0).count() < bits {
            return verdict;
        }

        let (own, count) = (fit(frame), self.energy(frame).count);
        let (amplitude, power) = (own.gain(Complex64::ZERO).re, own.power(Complex64::ZERO));
        let (own, expected) = (
            Level::new(amplitude, power, level.dimensions()),
            self.before.level,
        );
        let (found, hoped) = (own.known_evidence(count), expected.known_evidence(count));
        // Above about 10 dB, a fall in SNR means nothing.
        verdict.faded = found < 0.7 * hoped.min(1.25 * count * level.dimensions());
        // A weak code at low SNR never stands out from noise, so not doing so is not enough:
        // the frame must also have lost its power, or be far worse than the burst so far.
        let (found, hoped) = (found - choice, hoped - choice);
        verdict.absent = found < (hoped / 4.0).clamp(2.0, 10.0)
            && ((is_best && hoped > 40.0) || expected.presence(values, count) < -6.0);
        verdict.snr_db = own.snr_db();
        if self.separates_dc {
            let offset = fit(self.start).offset();
            verdict.offset = offset.map(|offset| offset.shifted(self.before.dc));
        }
        verdict
    }
}
