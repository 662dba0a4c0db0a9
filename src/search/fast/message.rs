//! From codewords to message bytes.

use super::plan::Plan;
use crate::code::word::Word;
use crate::search::lanes::{Lanes, Vector};

/// The packed message of a source block.
#[inline(always)]
pub(super) fn read<V: Lanes>(plan: &Plan, source: &[V::Stored], message: &mut [V::Stored]) {
    for limb in message.iter_mut() {
        *limb = V::splat(0).stored();
    }
    plan.readout.add::<V>(source, message);
}

/// Writes the message of one source block.
#[inline(always)]
pub(super) fn write<V: Vector>(plan: &Plan, source: &Word, message: &mut [u8]) {
    let mut packed = Word::default();
    plan.readout.add::<u32>(&source.0, &mut packed.0);
    unpack::<V>(|limb| packed.0[limb], message);
}

/// Writes the bits of the limbs, a byte each, until `message` is full.
#[inline(always)]
pub(super) fn unpack<V: Vector>(limb: impl Fn(usize) -> u32, message: &mut [u8]) {
    let (wholes, rest) = (message.len() / 32, message.len() % 32);
    for (index, bits) in message.as_chunks_mut().0.iter_mut().enumerate() {
        *bits = V::unpack(limb(index));
    }
    if rest == 0 {
        return;
    }
    match message.last_chunk_mut() {
        Some(bits) => *bits = V::unpack(limb(wholes - 1) >> rest | limb(wholes) << (32 - rest)),
        None => message.copy_from_slice(&V::unpack(limb(0))[..rest]),
    }
}
