//! Designs: rankings of the positions of the source block by reliability.
//!
//! Both ends of a link must rank alike, so the arithmetic comes from `libm`, which rounds the
//! same way everywhere. It is done on logarithms: at N = 1024 the plain values round to 0 or
//! to 1 for hundreds of positions.

use std::f64::consts::{LN_2, LN_10, TAU};

use libm::{exp, expm1, log, log1p};

use super::nr::RELIABILITY;
use super::polarize::polarize;

/// The largest design Es/N0, in dB, of either sign.
pub(super) const MAX_DESIGN_SNR: f64 = 100.0;

/// A way to rank positions. `snr` is Es/N0 in dB.
#[derive(Clone, Copy, Debug)]
pub(super) enum Design {
    /// Bhattacharyya parameters, from `exp(-Es/N0)`, or from 0.5.
    Bhattacharyya { snr: Option<f64> },
    /// Density evolution in the Gaussian approximation.
    Gaussian { snr: f64 },
    /// The reliability sequence of TS 38.212.
    Nr,
}

impl Design {
    /// All positions, least reliable first. Of two equals the lower one comes first.
    pub fn ranking(self, length: usize) -> Vec<u32> {
        let reliability = match self {
            Self::Bhattacharyya { snr } => bhattacharyya(length, snr),
            Self::Gaussian { snr } => split_all(length, log(4.0) + log_of_db(snr), |log_mean| {
                [check_node(log_mean), log_mean + LN_2]
            }),
            Self::Nr => {
                let all = RELIABILITY.iter().map(|&position| u32::from(position));
                return all.filter(|&position| position < length as u32).collect();
            }
        };
        let mut positions: Vec<u32> = (0..length as u32).collect();
        positions.sort_by(|&a, &b| reliability[a as usize].total_cmp(&reliability[b as usize]));
        positions
    }
}

fn log_of_db(db: f64) -> f64 {
    db * (LN_10 / 10.0)
}

/// The `length` channels that come of splitting one, again and again, into a worse and a better.
fn split_all<T: Copy + PartialEq>(
    length: usize,
    channel: T,
    split: impl Fn(T) -> [T; 2],
) -> Vec<T> {
    let (mut channels, mut latest) = (vec![channel; length], (channel, split(channel)));
    polarize(&mut channels, |first, second| {
        // All pairs of a block are alike, so one split serves them.
        if latest.0 != *first {
            latest = (*first, split(*first));
        }
        [*first, *second] = latest.1;
    });
    channels
}

/// `ln((1 - Z) / Z)` for each position. A channel is the pair `(ln Z, ln(1 - Z))`, and splits
/// into `2Z - Z²` and `Z²`.
fn bhattacharyya(length: usize, snr: Option<f64>) -> Vec<f64> {
    let log_z = snr.map_or(-LN_2, |db| -exp(log_of_db(db)));
    let channels = split_all(length, (log_z, log(-expm1(log_z))), |(z, rest)| {
        [
            (z + log1p(exp(rest)), 2.0 * rest),
            (2.0 * z, rest + log1p(exp(z))),
        ]
    });
    channels.into_iter().map(|(z, rest)| rest - z).collect()
}

/// From the log of the mean of two LLRs to the log of the mean at their check node, which
/// has `1 - φ(out) = (1 - φ(in))²`.
fn check_node(log_mean: f64) -> f64 {
    let log_decay = log_of_decay(log_mean);
    let decay = exp(log_decay);
    let tanh = -expm1(-decay);
    let target = if decay < 1e-8 {
        2.0 * log_decay - decay
    } else if decay < 1.0 {
        log(-log1p(-tanh * tanh))
    } else {
        log(decay - log1p(tanh))
    };
    // `log_of_decay` has a slope between 0.8 and 1, so each step gains over two bits.
    let mut guess = log_mean + (target - log_decay);
    for _ in 0..24 {
        let step = target - log_of_decay(guess);
        guess += step;
        if step.abs() < 1e-14 {
            break;
        }
    }
    guess
}

/// `ln(-ln φ(m))` from `ln m`, where `φ(m) = 1 - E tanh(L/2)` for a Gaussian L of mean m and
/// variance 2m.
///
/// The usual two-piece fit of φ passes 1 for small m, which ruins long codes of low rate. This
/// integrates `φ(m) = exp(-m/4) E sech(U/2)`, for a centred U, by the trapezoid rule.
fn log_of_decay(log_mean: f64) -> f64 {
    let mean = exp(log_mean);
    if mean < 1e-5 {
        return log_mean - LN_2 - mean / 4.0;
    }
    let deviation = (2.0 * mean).sqrt();
    let step = (deviation / 2.0).min(0.625);
    let points = ((9.0 * deviation).min(60.0) / step) as u32;
    let half: f64 = (1..=points)
        .map(|point| f64::from(point) * step)
        .map(|u| exp(-u * u / (4.0 * mean)) / libm::cosh(u / 2.0))
        .sum();
    log(mean / 4.0 - log((1.0 + 2.0 * half) * step / (deviation * TAU.sqrt())))
}
