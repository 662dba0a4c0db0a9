//! The sequences of TS 38.211: PSS (7.4.2.2), SSS (7.4.2.3) and the Gold sequence (5.2.1).

use std::iter;

use super::layout::{DMRS_BITS, sign};

/// The length of the PSS and the SSS.
pub(super) const LENGTH: usize = 127;

/// The values of N_ID^(2), which the PSS tells, and of N_ID^(1), which the SSS adds.
pub(super) const SECTORS: u32 = 3;
pub(super) const GROUPS: u32 = 336;

/// The shifts of the SSS's second factor.
pub(super) const SSS_SHIFTS: usize = 112;

const PSS: [f32; 2 * LENGTH] = m_sequence(0b111_0110, 4);
const SSS_FIRST: [f32; 2 * LENGTH] = m_sequence(1, 4);
pub(super) const SSS_SECOND: [f32; 2 * LENGTH] = m_sequence(1, 1);

/// Two periods of x(i + 7) = x(i + tap) + x(i), as signs. Bit i of `state` is x(i).
const fn m_sequence(mut state: u8, tap: u32) -> [f32; 2 * LENGTH] {
    let mut signs = [0.0; 2 * LENGTH];
    let mut i = 0;
    while i < signs.len() {
        signs[i] = sign(state & 1);
        state = state >> 1 | ((state ^ state >> tap) & 1) << 6;
        i += 1;
    }
    signs
}

pub(super) fn pss(sector: u32) -> impl Iterator<Item = f32> {
    PSS[43 * sector as usize..][..LENGTH].iter().copied()
}

/// The factor of the SSS that is the same for `SSS_SHIFTS` groups in a row.
pub(super) fn sss_first_factor(pci: u32) -> &'static [f32] {
    let (group, sector) = ((pci / SECTORS) as usize, (pci % SECTORS) as usize);
    &SSS_FIRST[15 * (group / SSS_SHIFTS) + 5 * sector..][..LENGTH]
}

pub(super) fn sss(pci: u32) -> impl Iterator<Item = f32> {
    let second = &SSS_SECOND[(pci / SECTORS) as usize % SSS_SHIFTS..];
    iter::zip(sss_first_factor(pci), second).map(|(first, second)| first * second)
}

/// The bits of the Gold sequence for `seed`, from number `start` on.
pub(super) fn gold<const COUNT: usize>(seed: u32, start: usize) -> [u8; COUNT] {
    /// The registers' taps allow this many bits at once.
    const STRIDE: usize = 28;
    let advance = |(x1, x2): (u32, u32), bits: usize| {
        let shift = |x: u32, feedback: u32| x >> bits | (feedback << (31 - bits)) & 0x7fff_ffff;
        let feedback = (x1 ^ x1 >> 3, x2 ^ x2 >> 1 ^ x2 >> 2 ^ x2 >> 3);
        (shift(x1, feedback.0), shift(x2, feedback.1))
    };
    let skipped = 1600 + start;
    let first = advance((1, seed), skipped % STRIDE);
    let mut state = (0..skipped / STRIDE).fold(first, |state, _| advance(state, STRIDE));
    let mut bits = [0; COUNT];
    for stride in bits.chunks_mut(STRIDE) {
        for (place, bit) in stride.iter_mut().enumerate() {
            *bit = ((state.0 ^ state.1) >> place) as u8 & 1;
        }
        state = advance(state, STRIDE);
    }
    bits
}

/// The bits of the PBCH's DM-RS (7.4.1.4.1), for an `index` from 0 to 7.
pub(super) fn dmrs(pci: u32, index: u32) -> [u8; DMRS_BITS] {
    let seed = (((index + 1) * (pci / 4 + 1)) << 11) + ((index + 1) << 6) + pci % 4;
    gold(seed, 0)
}
