//! What windows and weighing assume of a code before they have seen a frame.
//!
//! Searches are hard where a code begins to fail. That is near the Gaussian channel whose cutoff
//! rate is the code's rate.

use super::Leaf;
use super::checks::Checks;
use crate::code::affine::AffineForm;
use crate::code::polarize::polarize;
use crate::code::word::Word;
use crate::search::weighing::Model;
use libm::{erfc, exp, exp2, log, log2};

/// The Bhattacharyya parameter of a channel with this cutoff rate.
fn parameter(rate: f64) -> f64 {
    exp2(1.0 - rate.min(0.99)) - 1.0
}

/// The Bhattacharyya parameter of each source bit. It is 0 where shortening decides the bit.
pub(super) fn parameters(form: &AffineForm, shortened: &Word, length: usize) -> Vec<f64> {
    let mut all: Vec<f64> = (0..length)
        .map(|at| f64::from(!shortened.get(at)))
        .collect();
    let channel = parameter(rate(form));
    for &at in &form.sent {
        all[usize::from(at)] = channel;
    }
    polarize(&mut all, |first, second| {
        let both = *first * *second;
        // Only a shortened bit may have 0, so a product must not underflow.
        let better = if first.min(*second) > 0.0 {
            both.max(1e-18)
        } else {
            0.0
        };
        (*first, *second) = ((*first + *second) / (1.0 + both), better);
    });
    all
}

/// The rate of a code, repeats aside.
pub(super) fn rate(form: &AffineForm) -> f64 {
    form.free.len() as f64 / form.sent.len().min(form.mother_length) as f64
}

/// The most that the word sent is expected to cost, as a share of all magnitudes.
pub(super) fn cost_share(form: &AffineForm) -> f64 {
    let snr = -log(parameter(rate(form)));
    let mean = exp(-snr) / (4.0 * std::f64::consts::PI * snr).sqrt() - erfc(snr.sqrt()) / 2.0;
    1.5 * mean / (1.0 + 2.0 * mean)
}

/// What weighing assumes at a leaf, in bits.
#[derive(Clone, Copy, Default)]
pub(in super::super) struct Prior {
    /// The [`Model::flats`] of a turn at this leaf, and the most of any turn at this leaf or before.
    pub flats: f32,
    pub any_flats: f32,
}

/// Gives the leaves their priors.
pub(super) fn set(
    form: &AffineForm,
    checks: &Checks,
    parameters: &[f64],
    model: &Model,
    leaves: &mut [Leaf],
) {
    let (flats, mut any_flats) = (flats(form, checks, parameters, model), f32::NEG_INFINITY);
    for leaf in leaves {
        let flats = match leaf.free_bits() {
            0 => f32::NEG_INFINITY,
            free => flats[leaf.start + leaf.size - free],
        };
        any_flats = any_flats.max(flats);
        leaf.prior = Prior { flats, any_flats };
    }
}

/// The [`Model::flats`] of a turn at each source bit.
fn flats(form: &AffineForm, checks: &Checks, parameters: &[f64], model: &Model) -> Vec<f32> {
    let length = form.mother_length;
    let channel = log2(parameter(rate(form)));
    let (mut all, mut chance, mut dynamic) = (vec![None; length], 0.0f64, 0.0);
    let mut crowd = 0.0f64;
    for position in (0..length).rev().filter(|&at| parameters[at] > 0.0) {
        // These are logarithms: of the bit's own parameter, and of the number and size of its flats.
        let (own, mut count, mut size) = (log2(parameters[position]), 0.0, 0.0);
        for is_one in (0..length.ilog2()).map(|level| position >> level & 1 == 1) {
            if is_one {
                size += 1.0
            } else {
                count += size + 1.0
            }
        }
        // The cube root of their share allows for the heavier words that come with them.
        let flats = (count + exp2(size) * channel - own).min(0.0) / 3.0 - dynamic;
        all[position] = Some((flats as f32, chance as f32));
        let is_dynamic = f64::from(checks.ending_at[position].is_some());
        chance +=
            log2(1.0 + parameters[position]) - f64::from(checks.zeros.get(position)) - is_dynamic;
        dynamic += is_dynamic;
        crowd = crowd.max(-chance - dynamic);
    }
    let prior = |(flats, chance)| model.flats(flats, chance, crowd as f32);
    all.iter()
        .map(|bounds| bounds.map_or(f32::NEG_INFINITY, prior))
        .collect()
}
