//! What `transmit` does to its symbols to make a test signal: gaps, phase, frequency and noise.

use std::f64::consts::{PI, TAU};
use std::ops::RangeInclusive;
use std::str::FromStr;

use anyhow::{Result, ensure};
use clap::Args;
use num_complex::{Complex32, Complex64};
use polarssd::Code;
use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;

use crate::recording::Datatype;

/// The default amplitude leaves an integer format room for this many deviations of noise.
const HEADROOM: f64 = 4.5;

#[derive(Args)]
#[command(next_help_heading = "Test signals")]
pub struct ImpairArgs {
    /// Samples without signal before each burst and after the last: a count, or a random MIN:MAX
    #[arg(long, value_name = "COUNT", default_value = "0", value_parser = parse_gap)]
    gap: RangeInclusive<u32>,

    /// Add Gaussian noise at this Eb/N0, which counts message bits only
    #[arg(long, value_name = "DB", allow_hyphen_values = true)]
    ebn0: Option<f64>,

    /// The carrier phase in degrees, or `random` for a new one in each burst
    #[arg(
        long,
        value_name = "DEGREES",
        default_value = "0",
        allow_hyphen_values = true
    )]
    phase: Phase,

    /// The carrier offset, in cycles per symbol
    #[arg(
        long,
        value_name = "CYCLES",
        default_value_t = 0.0,
        allow_hyphen_values = true
    )]
    frequency_offset: f64,

    /// The symbols' amplitude; 1 is full scale in an integer format [default: 1 for floats, and
    /// for integers what leaves room for the noise]
    #[arg(long, value_name = "LEVEL")]
    amplitude: Option<f64>,

    /// The seed of the gaps, phases and noise
    #[arg(long, default_value_t = 1)]
    seed: u64,
}

fn parse_gap(text: &str) -> Result<RangeInclusive<u32>> {
    let (least, most) = text.split_once(':').unwrap_or((text, text));
    let gap = least.trim().parse().ok().zip(most.trim().parse().ok());
    match gap {
        Some((least, most)) if least <= most => Ok(least..=most),
        _ => anyhow::bail!(
            "it must be COUNT or MIN:MAX, ascending, from 0 to {}",
            u32::MAX
        ),
    }
}

#[derive(Clone, Copy)]
enum Phase {
    Degrees(f64),
    Random,
}

impl FromStr for Phase {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text.parse::<f64>() {
            Ok(degrees) if degrees.is_finite() => Ok(Self::Degrees(degrees % 360.0)),
            _ if text.eq_ignore_ascii_case("random") => Ok(Self::Random),
            _ => Err("it must be a number of degrees, or `random`"),
        }
    }
}

/// The channel between the symbols and the samples.
pub struct Impairments {
    random: rand::rngs::Xoshiro256PlusPlus,
    complex: bool,
    gap: RangeInclusive<u32>,
    phase: Phase,
    amplitude: f64,
    /// Of the noise in each dimension.
    deviation: f64,
    /// The phase of the present burst, times the amplitude.
    gain: Complex64,
    /// What the frequency offset has added to the phase so far, and what it adds per sample.
    rotation: Complex64,
    turn: Complex64,
}

impl ImpairArgs {
    pub fn build(&self, code: &Code, datatype: Datatype) -> Result<Impairments> {
        let (cycles, complex) = (self.frequency_offset, datatype.is_complex());
        ensure!(
            cycles.abs() <= 0.5,
            "--frequency-offset is {cycles}, but must be from -0.5 to 0.5 cycles per symbol"
        );
        let turns = matches!(self.phase, Phase::Degrees(degrees) if degrees % 180.0 != 0.0);
        ensure!(
            complex || !(turns || cycles != 0.0),
            "real samples have no frequency offset, and no phase but 0 or 180; use --format cf32"
        );
        let mut deviation = 0.0;
        if let Some(db) = self.ebn0 {
            ensure!(
                db.abs() <= 100.0,
                "--ebn0 is {db}, but must be from -100 to 100 dB"
            );
            let rate = code.message_length() as f64 / code.length() as f64;
            deviation = (2.0 * rate * 10f64.powf(db / 10.0)).sqrt().recip();
        }
        let amplitude = self.amplitude.unwrap_or(match datatype.is_float() {
            true => 1.0,
            false => 0.9 / (1.0 + HEADROOM * deviation),
        });
        ensure!(
            (1e-30..=1e30).contains(&amplitude),
            "--amplitude is {amplitude}, but must be from 1e-30 to 1e30"
        );
        Ok(Impairments {
            random: SeedableRng::seed_from_u64(self.seed),
            complex,
            gap: self.gap.clone(),
            phase: self.phase,
            amplitude,
            deviation: deviation * amplitude,
            gain: Complex64::ZERO,
            rotation: Complex64::ONE,
            turn: Complex64::cis(TAU * cycles),
        })
    }
}

impl Impairments {
    /// The length of the next gap.
    pub fn gap(&mut self) -> u32 {
        self.random.random_range(self.gap.clone())
    }

    pub fn start_burst(&mut self) {
        let radians = match self.phase {
            Phase::Degrees(degrees) => degrees.to_radians(),
            Phase::Random if self.complex => self.random.random_range(0.0..TAU),
            Phase::Random => PI * f64::from(self.random.random_range(0..2)),
        };
        self.gain = Complex64::from_polar(self.amplitude, radians);
        self.rotation /= self.rotation.norm();
    }

    /// The sample for a symbol, which is 0 in a gap.
    pub fn sample(&mut self, symbol: f64) -> Complex32 {
        let mut sample = symbol * self.gain * self.rotation;
        self.rotation *= self.turn;
        if self.deviation > 0.0 {
            let mut noise = || self.deviation * self.random.sample::<f64, _>(StandardNormal);
            sample += Complex64::new(noise(), if self.complex { noise() } else { 0.0 });
        }
        // Adding zero turns -0 into 0.
        Complex32::new(sample.re as f32 + 0.0, sample.im as f32 + 0.0)
    }
}
