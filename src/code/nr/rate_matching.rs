//! Rate matching (TS 38.212, 5.4.1): which E bits of the mother code are sent.

use super::tables::{RELIABILITY, SUB_BLOCK_INTERLEAVER};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Mode {
    /// The buffer is read round and round. This includes E = N.
    Repetition,
    /// Its start is left out.
    Puncturing,
    /// Its end, which is all zeros, is left out.
    Shortening,
}

pub(in crate::code) struct RateMatching {
    /// N.
    pub mother_length: usize,
    /// E.
    length: usize,
    mode: Mode,
}

impl RateMatching {
    /// For a block of `k` bits, CRC included, sent as `e` (5.3.1 and 5.4.1.2).
    pub fn new(k: usize, e: usize, max_mother_length: usize) -> Self {
        let above = e.next_power_of_two();
        let slightly_repeated = 16 * e <= 9 * above && 16 * k < 9 * e;
        let by_length = if slightly_repeated { above / 2 } else { above };
        let by_rate = (8 * k).next_power_of_two();
        let mother_length = by_length.min(by_rate).clamp(32, max_mother_length);
        let mode = if e >= mother_length {
            Mode::Repetition
        } else if 16 * k <= 7 * e {
            Mode::Puncturing
        } else {
            Mode::Shortening
        };
        Self {
            mother_length,
            length: e,
            mode,
        }
    }

    /// The position in the mother codeword of a bit of the circular buffer (5.4.1.1).
    fn buffered(&self, index: usize) -> usize {
        let size = self.mother_length / SUB_BLOCK_INTERLEAVER.len();
        usize::from(SUB_BLOCK_INTERLEAVER[index / size]) * size + index % size
    }

    /// The position in the mother codeword of each selected bit (5.4.1.2).
    pub fn selected(&self) -> Vec<u16> {
        let (n, e) = (self.mother_length, self.length);
        let start = match self.mode {
            Mode::Puncturing => n - e,
            Mode::Repetition | Mode::Shortening => 0,
        };
        (start..start + e)
            .map(|index| self.buffered(index % n) as u16)
            .collect()
    }

    /// The positions of the source block that may carry bits, least reliable first (5.4.1.1).
    pub fn usable_positions(&self) -> Vec<usize> {
        let (n, e) = (self.mother_length, self.length);
        let lowest = match self.mode {
            Mode::Puncturing if 4 * e >= 3 * n => (3 * n - 2 * e).div_ceil(4),
            Mode::Puncturing => (9 * n - 4 * e).div_ceil(16),
            Mode::Repetition | Mode::Shortening => 0,
        };
        let mut is_sent = [false; RELIABILITY.len()];
        for position in self.selected() {
            is_sent[usize::from(position)] = true;
        }
        let all = RELIABILITY.iter().map(|&position| usize::from(position));
        all.filter(|&position| position >= lowest && is_sent[position])
            .collect()
    }
}

/// The uplink's interleaver: written into a triangle by rows, read by columns (5.4.1.3).
pub(super) fn channel_interleaved(bits: &[u16]) -> Vec<u16> {
    let mut side = 0;
    while side * (side + 1) / 2 < bits.len() {
        side += 1;
    }
    let row_start = |row: usize| row * (2 * side + 1 - row) / 2;
    (0..side)
        .flat_map(|column| (0..side - column).map(move |row| row_start(row) + column))
        .filter_map(|index| bits.get(index).copied())
        .collect()
}
