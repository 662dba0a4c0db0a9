//! From soft values as they were sent to soft values of the linear mother code, and the cost
//! of a codeword on the former.

use super::lanes::SIGN;
use crate::code::affine::AffineForm;
use crate::code::word::{Word, bit_reversed};

/// The magnitude that stands for infinity. It outweighs any sum of finite `f32` values.
pub(crate) const CERTAIN: f64 = (1u128 << 100) as f64 * (1u128 << 100) as f64;

/// The magnitude of a soft value: 0 for NaN, and [`CERTAIN`] for infinity.
#[inline]
pub(crate) fn magnitude(soft: f32) -> f64 {
    match f64::from(soft).abs() {
        value if value.is_nan() => 0.0,
        value => value.min(CERTAIN),
    }
}

/// Where a codeword disagrees with the hard decisions. Erasures have none.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Tally {
    /// With [`CERTAIN`] for each infinity.
    pub cost: f64,
    pub corrected: u32,
}

impl Tally {
    #[inline(always)]
    fn add(&mut self, magnitude: f64) {
        self.cost += magnitude;
        self.corrected += u32::from(magnitude > 0.0);
    }

    /// That of a word against the hard decisions, summed by rising position.
    #[inline(always)]
    pub fn of(word: &Word, hard: &Word, length: usize, magnitude: impl Fn(usize) -> f64) -> Self {
        let mut tally = Self::default();
        // Two limbs at a time, since the end of each inner loop is hard to predict.
        let pairs = word
            .0
            .as_chunks::<2>()
            .0
            .iter()
            .zip(hard.0.as_chunks::<2>().0);
        for (index, (word, hard)) in pairs.take(length.div_ceil(64)).enumerate() {
            let mut errors = u64::from(word[0] ^ hard[0]) | u64::from(word[1] ^ hard[1]) << 32;
            while errors != 0 {
                tally.add(magnitude(64 * index + errors.trailing_zeros() as usize));
                errors &= errors - 1;
            }
        }
        tally
    }
}

/// The order in which the positions of the mother code are sent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Order {
    Natural,
    Reversed,
    Other,
}

/// How the soft values of a frame relate to the mother code.
pub(crate) struct Input {
    /// For each soft value, its position in the mother code.
    pub sent: Vec<u16>,
    pub order: Order,
    /// For each position, the index of its soft value, if each position is sent exactly once.
    pub sources: Option<Vec<u16>>,
    /// For each position, [`SIGN`] if its soft values are to be negated, else 0.
    pub flips: Vec<u32>,
}

impl Input {
    /// The relation for a zero offset, and positive values that mean 0.
    pub fn new(form: &AffineForm) -> Self {
        let mut sources: Vec<u16> = (0..form.sent.len() as u16).collect();
        sources.sort_by_key(|&index| form.sent[usize::from(index)]);
        let positions = sources.iter().map(|&index| form.sent[usize::from(index)]);
        let once_each = positions.eq(0..form.mother_length as u16);
        let (length, sent) = (
            form.mother_length,
            form.sent.iter().map(|&position| usize::from(position)),
        );
        let order = if sent.clone().eq(0..length) {
            Order::Natural
        } else if sent.eq((0..length).map(|index| bit_reversed(index, length))) {
            Order::Reversed
        } else {
            Order::Other
        };
        Self {
            sent: form.sent.clone(),
            order,
            sources: once_each.then_some(sources),
            flips: vec![0; form.mother_length],
        }
    }

    /// Sets the codeword of the zero message, and whether positive values mean 1.
    pub fn set_signs(&mut self, offset: &Word, positive_is_one: bool) {
        let inversion = if positive_is_one { u32::MAX } else { 0 };
        for (flips, limb) in self.flips.chunks_mut(32).zip(offset.0) {
            for (bit, flip) in flips.iter_mut().enumerate() {
                *flip = (limb ^ inversion) << (31 - bit) & SIGN;
            }
        }
    }

    /// The bit that a soft value at `position` speaks for.
    #[inline]
    fn hard_bit(&self, soft: f32, position: usize) -> bool {
        (soft.to_bits() ^ self.flips[position]) & SIGN != 0
    }

    /// The cost of a mother codeword on the bits as sent.
    pub fn tally(&self, soft: &[f32], word: &Word) -> Tally {
        let mut tally = Tally::default();
        for (&value, &position) in soft.iter().zip(&self.sent) {
            let wrong = self.hard_bit(value, position.into()) != word.get(position.into());
            tally.add(magnitude(value) * f64::from(wrong));
        }
        tally
    }
}

/// Any frame as soft values of the mother code, in double precision: repeats are summed, and
/// bits that were not sent are erasures.
pub(crate) struct Folded {
    /// Positive for 0.
    pub values: Vec<f64>,
    /// What every word pays where repeats disagree, on top of its cost on `values`.
    pub unavoidable: f64,
    pub had_nan: bool,
    /// For each position, the weight of the votes for 0 and for 1.
    votes: Vec<[f64; 2]>,
}

impl Folded {
    pub fn new(mother_length: usize) -> Self {
        Self {
            values: vec![0.0; mother_length],
            unavoidable: 0.0,
            had_nan: false,
            votes: vec![[0.0; 2]; mother_length],
        }
    }

    pub fn load(&mut self, input: &Input, soft: &[f32]) {
        self.votes.fill([0.0; 2]);
        for (&value, &position) in soft.iter().zip(&input.sent) {
            let bit = input.hard_bit(value, position.into());
            self.votes[usize::from(position)][usize::from(bit)] += magnitude(value);
        }
        self.had_nan = soft.iter().any(|value| value.is_nan());
        self.unavoidable = 0.0;
        for (value, &[zero, one]) in self.values.iter_mut().zip(&self.votes) {
            *value = zero - one;
            self.unavoidable += zero.min(one);
        }
    }
}
