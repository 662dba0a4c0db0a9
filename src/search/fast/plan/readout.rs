//! From codewords to message bytes.

use super::checks::Checks;
use super::with_size;
use crate::code::affine::AffineForm;
use crate::code::word::{Word, transform};
use crate::search::lanes::Narrow;
use crate::search::linear_map::LinearMap;

pub(in super::super) struct Readout {
    /// The 64-bit limbs of a codeword.
    pub limbs: usize,
    pub message_length: usize,
    /// From the source block to the message.
    message: LinearMap,
    /// The source bits that are always zero.
    zeros: Word,
    /// From the source block to the checks that it fails.
    failed: LinearMap,
}

impl Readout {
    pub(super) fn new(form: &AffineForm, checks: &Checks) -> Self {
        let mut messages = vec![Word::default(); form.mother_length];
        let mut failed = messages.clone();
        for bit in &form.free {
            messages[bit.position] = bit.message;
        }
        for (index, check) in checks.ending_at.iter().flatten().enumerate() {
            check.ones().for_each(|bit| failed[bit].flip(index));
        }
        Self {
            limbs: form.mother_length.div_ceil(64),
            message_length: form.free.len(),
            message: LinearMap::new(&messages),
            zeros: checks.zeros,
            failed: LinearMap::new(&failed),
        }
    }

    /// Whether a word belongs to the code.
    #[inline(always)]
    pub fn is_codeword(&self, word: &Word) -> bool {
        with_size!(self.limbs, LIMBS => {
        let (mut source, mut failed) = ([[0]; LIMBS], [[0]; LIMBS]);
        transform(word.0.as_chunks().0, &mut source);
        if source.iter().zip(&self.zeros.0).any(|([bits], zeros)| bits & zeros != 0) {
            return false;
        }
        self.failed.apply(&source, &mut failed);
        failed == [[0]; LIMBS]
        })
    }

    /// Writes the message of one codeword.
    #[inline(always)]
    pub fn write<V: Narrow>(&self, word: &Word, message: &mut [u8]) {
        with_size!(self.limbs, LIMBS => self.write_many::<V, 1>(word.0.as_chunks().0, &mut [[0]; LIMBS], &mut [[0]; LIMBS], message));
    }

    /// Fills `messages` from up to `COUNT` codewords, given limb by limb. `source` and `packed` are
    /// scratch for [`Self::limbs`] limbs.
    #[inline(always)]
    pub fn write_many<V: Narrow, const COUNT: usize>(
        &self,
        words: &[[u64; COUNT]],
        source: &mut [[u64; COUNT]],
        packed: &mut [[u64; COUNT]],
        messages: &mut [u8],
    ) {
        let packed = &mut packed[..self.message_length.div_ceil(64)];
        transform(words, source);
        self.message.apply(source, packed);
        // What the last limb spills into the next message is overwritten after it.
        for (index, limbs) in packed.iter().enumerate().rev() {
            let mut rest = &mut messages[64 * index..];
            for &limb in limbs {
                match rest.first_chunk_mut() {
                    Some(bytes) => *bytes = V::unpack(limb),
                    None => write_bits::<V>(limb, rest),
                }
                if rest.len() <= self.message_length {
                    break;
                }
                rest = &mut rest[self.message_length..];
            }
        }
    }
}

/// Fills fewer than 64 bytes, with two writes that may overlap.
#[inline(always)]
fn write_bits<V: Narrow>(bits: u64, bytes: &mut [u8]) {
    let length = bytes.len();
    macro_rules! write {
        ($($size:literal)*) => {$(
            if length >= $size {
                bytes[..$size].copy_from_slice(&V::unpack(bits)[..$size]);
                let last = length - $size;
                return bytes[last..].copy_from_slice(&V::unpack(bits >> last)[..$size]);
            }
        )*};
    }
    write!(32 16 8 4 2 1);
}
