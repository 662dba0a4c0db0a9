//! For soft output: the odds of the rivals that a search meets, added up at each bit where they differ
//! from the best word.

use super::plan::Readout;
use crate::code::affine::AffineForm;
use crate::code::word::Word;
use crate::search::lanes::Portable;

/// The sums of the frames of a job. They are valid for a frame whose confidence has
/// [met](crate::search::Confidence::met) any rival.
pub(crate) struct Tally {
    /// Each frame's best codeword.
    bests: Vec<Word>,
    /// For each frame, a sum for each position of the mother code, and then any for the message bits.
    sums: Vec<f32>,
    positions: usize,
    /// Scratch for a message. It is empty if message bits get no sums of their own.
    message: Vec<u8>,
}

impl Tally {
    /// The most frames in a job with a tally.
    pub const MAX_JOB: usize = 64;

    /// A message that is part of the codeword needs no sums of its own.
    pub fn new(form: &AffineForm, is_systematic: bool) -> Self {
        let message_length = if is_systematic { 0 } else { form.free.len() };
        Self {
            bests: vec![Word::default(); Self::MAX_JOB],
            sums: vec![0.0; Self::MAX_JOB * (form.mother_length + message_length)],
            positions: form.mother_length,
            message: vec![0; message_length],
        }
    }

    /// A frame's best word, its sums by position, and its sums by message bit.
    #[inline(always)]
    pub fn frame(&self, number: usize) -> (&Word, &[f32], &[f32]) {
        let (positions, message) = self.sums[self.range(number)].split_at(self.positions);
        (&self.bests[number], positions, message)
    }

    #[inline(always)]
    fn range(&self, number: usize) -> std::ops::Range<usize> {
        let length = self.positions + self.message.len();
        number * length..(number + 1) * length
    }

    /// Forgets a frame's rivals, before a search meets them again.
    #[inline(always)]
    pub(super) fn clear(&mut self, number: usize) {
        let range = self.range(number);
        self.sums[range].fill(0.0);
    }

    /// Adds a rival with these odds against the best word.
    #[inline(always)]
    pub(super) fn add(
        &mut self,
        number: usize,
        [best, rival]: [&Word; 2],
        odds: f64,
        readout: &Readout,
    ) {
        let (range, odds) = (self.range(number), odds as f32);
        let (positions, message) = self.sums[range].split_at_mut(self.positions);
        for (limb, sums) in positions.chunks_mut(64).enumerate() {
            let mut rest = best.0[limb] ^ rival.0[limb];
            while rest != 0 {
                sums[rest.trailing_zeros() as usize] += odds;
                rest &= rest - 1;
            }
        }
        if !message.is_empty() {
            let mut difference = *best;
            difference ^= rival;
            readout.write::<Portable>(&difference, &mut self.message);
            for (sum, &bit) in message.iter_mut().zip(&self.message) {
                *sum += f32::from(bit) * odds;
            }
        }
    }

    /// Takes in the word that a frame ends on.
    #[inline(always)]
    pub(super) fn close(&mut self, number: usize, best: &Word) {
        self.bests[number] = *best;
    }
}
