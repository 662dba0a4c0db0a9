//! Real recordings: test data of Sni5Gect (ASSET Research Group, AGPL-3.0).

use std::f64::consts::TAU;
use std::sync::Arc;

use num_complex::{Complex32, Complex64};
use polarssd::NrBlock;
use rustfft::algorithm::{BluesteinsAlgorithm, Radix4};
use rustfft::{Fft, FftDirection};

use super::outside;
use super::signal::{Air, narrow};

/// A recording of 1 ms with one block.
pub struct Capture {
    pub name: &'static str,
    /// The sample rate, the center and the block's frequency, in MHz.
    mega: [f64; 3],
    pub scs: u32,
    pub offset: u64,
    /// The PCI, the SFN, the MIB, k_SSB and CORESET 0.
    fields: [u32; 5],
}

const fn capture(
    name: &'static str,
    mega: [f64; 3],
    scs: u32,
    offset: u64,
    fields: [u32; 5],
) -> Capture {
    Capture {
        name,
        mega,
        scs,
        offset,
        fields,
    }
}

#[rustfmt::skip]
pub const CAPTURES: [Capture; 5] = [
    capture("starhub-n1", [46.08, 2157.5, 2155.25], 15_000, 6816, [55, 752, 0x5e0e24, 0, 12]),
    capture("singtel-n1", [23.04, 2135.0, 2134.85], 15_000, 3414, [191, 874, 0x6c2394, 2, 7]),
    capture("singtel-n78", [184.32, 3500.01, 3525.6], 30_000, 13632, [579, 454, 0x39e614, 14, 12]),
    capture("lab-n5", [11.52, 889.0, 887.05], 15_000, 1704, [1, 1014, 0x7e2106, 2, 2]),
    capture("lab-n78", [23.04, 3427.5, 3426.24], 30_000, 1704, [500, 572, 0x470504, 0, 10]),
];

impl Capture {
    pub fn load(&self) -> Air {
        load(self.name, self.mega[0], self.mega[1])
    }

    pub fn frequency(&self) -> f64 {
        (self.mega[2] * 1e6).round()
    }

    pub fn matches(&self, block: &NrBlock) -> bool {
        [
            block.pci,
            block.sfn,
            block.mib,
            block.k_ssb,
            block.coreset_zero,
        ] == self.fields
            && (block.ssb_frequency, block.scs) == (self.frequency(), self.scs)
    }
}

/// Other channels of a cell, and no block.
pub fn without_block() -> Air {
    load("singtel-n1-no-ssb", 23.04, 2135.0)
}

fn load(name: &str, mega_rate: f64, mega_center: f64) -> Air {
    let parts = outside::floats(&format!("nr/captures/{name}.sigmf-data"));
    let mut air = Air::new((mega_rate * 1e6).round(), (mega_center * 1e6).round(), 0.0);
    let sample = |iq: &[f32]| Complex32::new(iq[0], iq[1]);
    air.samples = parts.chunks(2).map(sample).collect();
    air
}

/// An FFT of any size. The planner would run faster, and take far longer to compile.
fn transform(values: &mut [Complex32], direction: FftDirection) {
    let inner = Radix4::new((2 * values.len()).next_power_of_two(), direction);
    BluesteinsAlgorithm::new(values.len(), Arc::new(inner)).process(values);
}

/// A recording of 1 ms as a radio with another rate and center would have made it, if its
/// oscillator were `error` Hz low.
pub fn retune(air: &Air, rate: f64, center: f64, error: f64) -> Air {
    let shift = (air.center - center + error) / air.rate;
    let turn = |(n, x): (usize, &Complex32)| x * narrow(Complex64::cis(TAU * shift * n as f64));
    let mut spectrum: Vec<Complex32> = air.samples.iter().enumerate().map(turn).collect();
    transform(&mut spectrum, FftDirection::Forward);

    let mut retuned = Air::new(rate, center, 1e-3);
    let (old, new) = (spectrum.len(), retuned.samples.len());
    for bin in 0..old.min(new) / 2 {
        retuned.samples[bin] = spectrum[bin] / old as f32;
        retuned.samples[new - 1 - bin] = spectrum[old - 1 - bin] / old as f32;
    }
    transform(&mut retuned.samples, FftDirection::Inverse);
    retuned
}

/// The mean power of a PBCH subcarrier of the capture's block, in dB as `Air::noise` counts it.
pub fn level_db(capture: &Capture, air: &Air) -> f64 {
    let air = retune(air, air.rate, capture.frequency(), 0.0);
    let size = (air.rate / f64::from(capture.scs)) as usize;
    let power = |symbol: usize| -> f32 {
        let start = capture.offset as usize + symbol * (size + size * 144 / 2048);
        let mut bins = air.samples[start..][..size].to_vec();
        transform(&mut bins, FftDirection::Forward);
        bins.rotate_right(120);
        bins[..240]
            .iter()
            .map(|bin| (bin / size as f32).norm_sqr())
            .sum()
    };
    10.0 * (f64::from(power(1) + power(3)) / 480.0 * 15e3 / f64::from(capture.scs)).log10()
}
