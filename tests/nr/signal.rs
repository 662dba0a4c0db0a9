//! A 5G transmitter, written from the standard's formulas. It shares only the polar encoder with
//! the scanner, and works at any sample rate without resampling.

use std::f64::consts::{FRAC_1_SQRT_2, TAU};

use num_complex::{Complex32, Complex64};
use polarssd::{Code, NrBlock, NrScanner};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;
use rustfft::algorithm::Radix4;
use rustfft::{Fft, FftDirection};

type Grid = [[Complex64; 240]; 4];

/// One SS/PBCH block, and the way that it takes.
#[derive(Clone, Debug)]
pub struct Ssb {
    pub pci: u32,
    pub frequency: f64,
    pub scs: u32,
    /// The blocks in a burst: 4 or 8, or in shared spectrum 10 or 20.
    pub burst: u32,
    pub index: u32,
    pub sfn: u32,
    pub half_frame: u32,
    /// Its six bits of the SFN are left 0.
    pub mib: u32,
    pub k_ssb_high: u32,
    /// The power of a subcarrier. `Air::noise` puts 0 dB on one of 15 kHz.
    pub level_db: f64,
    pub pss_boost_db: f64,
    /// Delays in seconds, and gains.
    pub paths: Vec<(f64, Complex64)>,
    /// Whether each symbol starts at the phase that TS 38.211 5.4 gives it.
    pub turns: bool,
    /// Whether the PBCH holds a codeword, and not random bits.
    pub coded: bool,
}

impl Ssb {
    pub fn new(pci: u32, frequency: f64, scs: u32) -> Self {
        Self {
            pci,
            frequency,
            scs,
            burst: if frequency > 3e9 { 8 } else { 4 },
            index: 0,
            sfn: 0,
            half_frame: 0,
            mib: 0x002394,
            k_ssb_high: 0,
            level_db: 10.0,
            pss_boost_db: 0.0,
            paths: vec![(0.0, Complex64::ONE)],
            turns: true,
            coded: true,
        }
    }

    /// Any cell, with any content.
    pub fn random(random: &mut impl RngExt, frequency: f64, scs: u32) -> Self {
        let burst = [4, 8][random.random_range(0..2)];
        Self {
            burst,
            index: random.random_range(0..burst),
            sfn: random.random_range(0..1024),
            half_frame: random.random_range(0..2),
            mib: random.random_range(0..1 << 17),
            k_ssb_high: random.random_range(0..2),
            pss_boost_db: [0.0, 3.0][random.random_range(0..2)],
            ..Self::new(random.random_range(0..1008), frequency, scs)
        }
    }

    /// Six echoes, up to half the cyclic prefix late, whose powers add up to 1.
    pub fn with_echoes(mut self, random: &mut impl RngExt) -> Self {
        let step = 0.007 / f64::from(self.scs);
        let gains: Vec<_> = (0..6).map(|i| normal(random) * 0.8f64.powi(i)).collect();
        let norm = gains.iter().map(|gain| gain.norm_sqr()).sum::<f64>().sqrt();
        self.paths = ((0..)
            .zip(gains)
            .map(|(i, gain)| (f64::from(i) * step, gain / norm)))
        .collect();
        self
    }

    pub fn full_mib(&self) -> u32 {
        self.mib | (self.sfn >> 4) << 17
    }

    /// Whether a block says all that this one does.
    pub fn matches(&self, block: &NrBlock) -> bool {
        let k_ssb = self.k_ssb_high << 4 | self.mib >> 12 & 15;
        (block.pci, block.ssb_index, block.scs) == (self.pci, self.index, self.scs)
            && (block.sfn, block.half_frame) == (self.sfn, self.half_frame)
            && (block.mib, block.k_ssb) == (self.full_mib(), k_ssb)
    }

    /// TS 38.212 7.1.1 and 7.1.2.
    fn payload(&self) -> [u8; 32] {
        const G: [usize; 32] = [
            16, 23, 18, 17, 8, 30, 10, 6, 24, 7, 0, 5, 3, 2, 1, 4, 9, 11, 12, 13, 14, 15, 19, 20,
            21, 22, 25, 26, 27, 28, 29, 31,
        ];
        let plain = self.full_mib() << 8 | (self.sfn & 15) << 4;
        let plain = plain | self.half_frame << 3 | self.k_ssb_high << 2 | self.index >> 3;
        let (mut bits, mut clear, mut next) = ([0; 32], [false; 32], [0, 10, 11, 14]);
        for i in 0..32 {
            let kind = match i {
                1..=6 | 24..=27 => 0,
                28 => 1,
                29..=31 => 2,
                _ => 3,
            };
            bits[G[next[kind]]] = (plain >> (31 - i) & 1) as u8;
            clear[G[next[kind]]] = matches!(
                (i, self.burst),
                (25 | 26 | 28, _) | (31, 10) | (30 | 31, 20)
            );
            next[kind] += 1;
        }
        let m = clear.iter().filter(|&&clear| !clear).count();
        let mut flips = gold(self.pci, 4 * m).split_off(m * (self.sfn as usize >> 1 & 3));
        for i in (0..32).filter(|&i| !clear[i]) {
            bits[i] ^= flips.remove(0);
        }
        bits
    }

    /// TS 38.211 7.3.3 and 7.4.
    fn grid(&self, code: &Code, random: &mut impl RngExt) -> Grid {
        let mut bits = [0; 864];
        code.encode(&self.payload(), &mut bits).unwrap();
        let flips = gold(self.pci, 8 * 864).split_off(864 * (self.index as usize % 8));
        for (bit, flip) in bits.iter_mut().zip(flips) {
            *bit ^= if self.coded {
                flip
            } else {
                random.random_range(0..2)
            };
        }
        let i = self.index % 8
            + if self.burst == 4 {
                4 * self.half_frame
            } else {
                0
            };
        let seed = 2048 * (i + 1) * (self.pci / 4 + 1) + 64 * (i + 1) + self.pci % 4;
        let pilots = gold(seed, 288);
        let (mut data, mut pilots) = (bits.chunks(2), pilots.chunks(2));

        let bpsk = |bit: u8| 1.0 - 2.0 * f64::from(bit);
        let mut grid = [[Complex64::ZERO; 240]; 4];
        for (l, symbol) in grid.iter_mut().enumerate().skip(1) {
            for k in (0..240).filter(|k| l != 2 || !(48..192).contains(k)) {
                let is_pilot = k % 4 == self.pci as usize % 4;
                let pair = if is_pilot { pilots.next() } else { data.next() }.unwrap();
                symbol[k] = Complex64::new(bpsk(pair[0]), bpsk(pair[1])) * FRAC_1_SQRT_2;
            }
        }
        let x = recur(&[0, 1, 1, 0, 1, 1, 1], &[0, 4], 127);
        let [x0, x1] = [4, 1].map(|tap| recur(&[1, 0, 0, 0, 0, 0, 0], &[0, tap], 127));
        let (n1, n2) = (self.pci as usize / 3, self.pci as usize % 3);
        let (m0, m1) = (15 * (n1 / 112) + 5 * n2, n1 % 112);
        for n in 0..127 {
            grid[0][56 + n].re = bpsk(x[(n + 43 * n2) % 127]) * amplitude(self.pss_boost_db);
            grid[2][56 + n].re = bpsk(x0[(n + m0) % 127]) * bpsk(x1[(n + m1) % 127]);
        }
        grid
    }
}

/// The sequence that begins with `start`, and goes on with sums of its bits at the `taps`.
fn recur(start: &[u8], taps: &[usize], length: usize) -> Vec<u8> {
    let mut x = start.to_vec();
    for n in 0..length - start.len() {
        x.push(taps.iter().fold(0, |sum, tap| sum ^ x[n + tap]));
    }
    x
}

fn gold(seed: u32, length: usize) -> Vec<u8> {
    let bits = |value: u32| -> Vec<u8> { (0..31).map(|i| (value >> i & 1) as u8).collect() };
    let x1 = recur(&bits(1), &[0, 3], 1600 + length);
    let x2 = recur(&bits(seed), &[0, 1, 2, 3], 1600 + length);
    (1600..1600 + length).map(|n| x1[n] ^ x2[n]).collect()
}

fn amplitude(db: f64) -> f64 {
    10f64.powf(db / 20.0)
}

/// With a power of 1.
pub fn normal(random: &mut impl RngExt) -> Complex64 {
    Complex64::new(random.sample(StandardNormal), random.sample(StandardNormal)) * FRAC_1_SQRT_2
}

/// What a radio records.
pub struct Air {
    pub rate: f64,
    pub center: f64,
    /// The error of its one clock, for both tuning and sampling.
    pub ppm: f64,
    pub samples: Vec<Complex32>,
    /// With their offsets.
    pub sent: Vec<(f64, Ssb)>,
    pub random: Xoshiro256PlusPlus,
    code: Code,
}

impl Air {
    pub fn new(rate: f64, center: f64, seconds: f64) -> Self {
        Self {
            rate,
            center,
            ppm: 0.0,
            samples: vec![Complex32::ZERO; (rate * seconds).round() as usize],
            sent: Vec::new(),
            random: SeedableRng::seed_from_u64(14),
            code: "nr-bch:864:32".parse().unwrap(),
        }
    }

    /// Adds a block whose PSS starts, after its prefix, at `time`.
    pub fn send(&mut self, time: f64, ssb: Ssb) {
        let clock = 1.0 + self.ppm * 1e-6;
        let (rate, center, scs) = (self.rate * clock, self.center * clock, f64::from(ssb.scs));
        let prefix = 144.0 / 2048.0 / scs;
        let gain =
            Complex64::from_polar(amplitude(ssb.level_db), self.random.random_range(0.0..TAU));
        for (l, symbol) in ssb.grid(&self.code, &mut self.random).iter().enumerate() {
            for &(delay, path) in &ssb.paths {
                let start = time + delay + l as f64 * (prefix + 1.0 / scs);
                let [first, end] = [start - prefix, start + 1.0 / scs].map(|t| (t * rate).ceil());
                for n in first as usize..self.samples.len().min(end as usize) {
                    let t = n as f64 / rate;
                    let tone = Complex64::cis(TAU * scs * (t - start));
                    let sum = (symbol.iter().rev()).fold(Complex64::ZERO, |sum, a| sum * tone + a);
                    let origin = if ssb.turns { start - delay } else { 0.0 };
                    let cycles = ssb.frequency * (t - origin) - center * t;
                    let carrier =
                        Complex64::cis(TAU * (cycles - 120.0 * scs * (t - start)).fract());
                    self.samples[n] += narrow(sum * carrier * path * gain);
                }
            }
        }
        self.sent.push((time * rate, ssb));
    }

    /// Adds white noise that puts a power of `db` on a subcarrier of 15 kHz.
    pub fn noise(&mut self, db: f64) {
        let size = amplitude(db) * (self.rate / 15e3).sqrt();
        for sample in &mut self.samples {
            *sample += narrow(normal(&mut self.random) * size);
        }
    }

    /// Adds the other channels of a busy cell: slots of QAM on some of the resource blocks.
    /// The rate must be the spacing times a power of two.
    pub fn traffic(&mut self, scs: u32, db: f64) {
        let size = (self.rate / f64::from(scs)).round() as usize;
        let (prefix, random) = (size * 144 / 2048, &mut self.random);
        let inverse = Radix4::new(size, FftDirection::Inverse);
        for slot in self.samples.chunks_mut(14 * (size + prefix)) {
            let (load, levels) = (
                random.random_range(0.0..1.0),
                2 << random.random_range(0..3),
            );
            let used: Vec<bool> = (0..=size / 12).map(|_| random.random_bool(load)).collect();
            let step = amplitude(db) / (2.0 * f64::from(levels * levels - 1) / 3.0).sqrt();
            for symbol in slot.chunks_mut(size + prefix) {
                let mut level =
                    || f64::from(2 * random.random_range(0..levels) + 1 - levels) * step;
                let mut wave: Vec<Complex32> = (0..size)
                    .map(|k| narrow(Complex64::new(level(), level()) * f64::from(used[k / 12])))
                    .collect();
                inverse.process(&mut wave);
                let sent = wave[size - prefix..].iter().chain(&wave);
                symbol
                    .iter_mut()
                    .zip(sent)
                    .for_each(|(sample, sent)| *sample += sent);
            }
        }
    }

    /// The samples as signed bytes, with a DC offset of so many steps.
    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    pub fn bytes(&self, dc: f32) -> Vec<u8> {
        let parts = self.samples.iter().flat_map(|x| [x.re, x.im]);
        let peak = parts.clone().fold(0.0, |peak, x| x.abs().max(peak));
        parts
            .map(|x| (x / peak * 100.0 + dc).round() as i8 as u8)
            .collect()
    }

    pub fn scanner(&self, ssb_frequency: Option<f64>, scs: Option<u32>) -> NrScanner {
        NrScanner::new(self.rate, self.center, ssb_frequency, scs).unwrap()
    }

    pub fn scan(&self, ssb_frequency: Option<f64>, scs: Option<u32>) -> Vec<NrBlock> {
        scan(&mut self.scanner(ssb_frequency, scs), &self.samples, || {
            usize::MAX
        })
    }

    /// The block that was sent within a cyclic prefix of this one, and says the same.
    pub fn source(&self, block: &NrBlock) -> Option<&(f64, Ssb)> {
        let prefix = 0.07 * self.rate / f64::from(block.scs);
        let is_near = |offset: f64| (offset - block.offset as f64).abs() < prefix;
        (self.sent.iter()).find(|(offset, ssb)| is_near(*offset) && ssb.matches(block))
    }
}

pub fn narrow(value: Complex64) -> Complex32 {
    Complex32::new(value.re as f32, value.im as f32)
}

/// Pushes buffers of the lengths that `buffer` gives, and finishes.
pub fn scan(
    scanner: &mut NrScanner,
    mut samples: &[Complex32],
    mut buffer: impl FnMut() -> usize,
) -> Vec<NrBlock> {
    let mut blocks = Vec::new();
    while !samples.is_empty() {
        samples = &samples[scanner.push_complex(&samples[..samples.len().min(buffer())])..];
        blocks.extend(std::iter::from_fn(|| scanner.pull()));
    }
    scanner.finish();
    blocks.extend(std::iter::from_fn(|| scanner.pull()));
    blocks
}
