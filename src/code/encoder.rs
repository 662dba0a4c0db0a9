//! The encoder of every family: a product with the generator matrix, four bits at a time.

use super::Construction;
use super::word::{MAX_LENGTH, Word};

/// The message bits, and the 16 of an RNTI, in groups of four.
const MAX_NIBBLES: usize = MAX_LENGTH / 4 + 4;

/// Tables of what each group of four input bits adds to each run of 64 sent bits.
pub(super) struct Encoder {
    length: usize,
    message_length: usize,
    /// The number of groups: those of the message, then those of the RNTI.
    nibbles: usize,
    /// By run, then by group, then by the group's value. The first group holds the offset too.
    sums: Vec<[u64; 16]>,
}

impl Encoder {
    pub fn new(code: &Construction) -> Self {
        // With the RNTI's least significant bit first, its groups are its own hex digits.
        let rnti: Vec<Word> = code.rnti_generator.iter().rev().copied().collect();
        let groups: Vec<&[Word]> = code.generator.chunks(4).chain(rnti.chunks(4)).collect();
        let mut sums = Vec::new();
        for run in code.sent.chunks(64) {
            let as_sent = |word: &Word| {
                let bits = run.iter().rev().map(|&at| word.get(at.into()));
                bits.fold(0, |packed, bit| packed << 1 | u64::from(bit))
            };
            for (index, rows) in groups.iter().enumerate() {
                let mut sum = [if index == 0 { as_sent(&code.offset) } else { 0 }; 16];
                for (bit, row) in rows.iter().map(as_sent).enumerate() {
                    for lower in 0..1 << bit {
                        sum[1 << bit | lower] = sum[lower] ^ row;
                    }
                }
                sums.push(sum);
            }
        }
        Self {
            length: code.sent.len(),
            message_length: code.generator.len(),
            nibbles: groups.len(),
            sums,
        }
    }

    /// Encodes whole frames, whose bytes are all 0 or 1.
    pub fn encode(&self, messages: &[u8], rnti: u16, codewords: &mut [u8]) {
        let mut nibbles = [0; MAX_NIBBLES];
        let rnti_digits = [0, 4, 8, 12].map(|shift| (rnti >> shift) as u8);
        nibbles[self.message_length.div_ceil(4)..][..4].copy_from_slice(&rnti_digits);

        let messages = messages.chunks_exact(self.message_length);
        for (message, codeword) in messages.zip(codewords.chunks_exact_mut(self.length)) {
            pack(message, &mut nibbles);
            for (run, sums) in codeword.chunks_mut(64).zip(self.sums.chunks(self.nibbles)) {
                let terms = sums.iter().zip(&nibbles);
                let bits = terms.fold(0, |all, (sum, nibble)| all ^ sum[usize::from(nibble & 15)]);
                unpack(bits, run);
            }
        }
    }
}

/// Gathers bits into groups of four, first bit lowest.
#[inline]
fn pack(bits: &[u8], nibbles: &mut [u8]) {
    let (fours, rest) = bits.as_chunks();
    for (nibble, four) in nibbles.iter_mut().zip(fours) {
        // The product moves bit 0 of byte i to bit 24 + i.
        *nibble = (u32::from_le_bytes(*four).wrapping_mul(0x0102_0408) >> 24) as u8;
    }
    if !rest.is_empty() {
        nibbles[fours.len()] = rest.iter().rev().fold(0, |nibble, bit| nibble << 1 | bit);
    }
}

/// Spreads up to 64 bits over bytes, lowest bit first.
#[inline]
pub(crate) fn unpack(mut packed: u64, bits: &mut [u8]) {
    let (eights, rest) = bits.as_chunks_mut();
    for eight in eights {
        // Byte i keeps bit i of its copy; the sum carries that bit to the top of the byte.
        let kept = ((packed & 0xFF) * 0x0101_0101_0101_0101) & 0x8040_2010_0804_0201;
        *eight = ((kept + 0x7F7F_7F7F_7F7F_7F7F) >> 7 & 0x0101_0101_0101_0101).to_le_bytes();
        packed >>= 8;
    }
    for (index, bit) in rest.iter_mut().enumerate() {
        *bit = (packed >> index & 1) as u8;
    }
}
