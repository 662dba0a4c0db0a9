//! From codewords to message bytes.

use super::plan::Plan;
use crate::code::word::Word;
use crate::search::lanes::Lanes;

/// Each byte's bits, a byte each, lowest first.
const UNPACKED: [[u8; 8]; 256] = {
    let mut table = [[0; 8]; 256];
    let mut index = 0;
    while index < 256 * 8 {
        table[index / 8][index % 8] = ((index / 8) >> (index % 8) & 1) as u8;
        index += 1;
    }
    table
};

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
pub(super) fn write(plan: &Plan, source: &Word, message: &mut [u8]) {
    let mut packed = Word::default();
    plan.readout.add::<u32>(&source.0, &mut packed.0);
    unpack(|limb| packed.0[limb], message);
}

/// Writes the bits of the limbs, a byte each, until `message` is full.
#[inline(always)]
pub(super) fn unpack(limb: impl Fn(usize) -> u32, message: &mut [u8]) {
    let length = message.len();
    let byte = |start: usize| {
        let pair = u64::from(limb(start / 32)) | u64::from(limb((start + 7) / 32)) << 32;
        UNPACKED[usize::from((pair >> (start % 32)) as u8)]
    };
    let (wholes, rest) = message.as_chunks_mut::<32>();
    for (index, whole) in wholes.iter_mut().enumerate() {
        let bytes = limb(index).to_le_bytes();
        for (bits, byte) in whole.as_chunks_mut().0.iter_mut().zip(bytes) {
            *bits = UNPACKED[usize::from(byte)];
        }
    }
    if rest.is_empty() {
        return;
    }
    let last = limb(length / 32).to_le_bytes();
    for (bits, byte) in rest.as_chunks_mut().0.iter_mut().zip(last) {
        *bits = UNPACKED[usize::from(byte)];
    }
    match message.last_chunk_mut() {
        Some(bits) => *bits = byte(length - 8),
        None => message.copy_from_slice(&UNPACKED[usize::from(last[0])][..length]),
    }
}
