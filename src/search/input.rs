//! From soft values as they were sent to soft values of the linear mother code, and the cost
//! of a codeword on the former.

use crate::code::affine::AffineForm;
use crate::code::word::{MAX_LENGTH, Word};

/// The magnitude that stands for infinity. It outweighs any sum of finite `f32` values.
pub(crate) const CERTAIN: f64 = (1u128 << 100) as f64 * (1u128 << 100) as f64;

/// The magnitude of a soft value: 0 for NaN, and [`CERTAIN`] for infinity.
#[inline]
pub(crate) fn magnitude(soft: f32) -> f64 {
    // `max` turns NaN into 0, which `clamp` would not.
    #[allow(clippy::manual_clamp)]
    f64::from(soft).abs().max(0.0).min(CERTAIN)
}

/// The true cost of a codeword: where it disagrees with the hard decisions. Erasures have none.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct TrueCost {
    /// The sum of the magnitudes there, with [`CERTAIN`] for each infinity.
    pub sum: f64,
    pub corrected: u32,
}

impl TrueCost {
    #[inline(always)]
    pub fn pay(&mut self, magnitude: f64) {
        self.sum += magnitude;
        self.corrected += u32::from(magnitude > 0.0);
    }
}

/// How the soft values of a frame relate to the mother code.
pub(crate) struct Input {
    /// For each soft value, its position in the mother code.
    pub sent: Vec<u16>,
    /// The indices of the soft values by position, and where each position starts among them.
    sends: Vec<u16>,
    starts: Vec<u16>,
    /// The positions that are sent at all.
    pub received: Word,
    /// The limbs of a mother codeword.
    pub limbs: usize,
    /// The most soft values that any position has.
    pub most_sends: usize,
    /// The mean number of a position's soft values: over the positions that have any, and over the
    /// soft values.
    pub mean_sends: f64,
    pub weighted_sends: f64,
    /// At those positions, the codeword of the zero message. It is taken out by negating values.
    pub offset: Word,
    pub has_offset: bool,
    pub positive_is_one: bool,
}

impl Input {
    /// The relation for a zero offset, and positive values that mean 0.
    pub fn new(form: &AffineForm) -> Self {
        let position = |&index: &u16| usize::from(form.sent[usize::from(index)]);
        let mut sends: Vec<u16> = (0..form.sent.len() as u16).collect();
        sends.sort_by_key(position);
        let start = |at: usize| sends.partition_point(|index| position(index) < at) as u16;
        let starts: Vec<u16> = (0..=MAX_LENGTH).map(start).collect();
        let count = |at: usize| usize::from(starts[at + 1] - starts[at]);
        let sent = form.sent.len() as f64;
        Self {
            sent: form.sent.clone(),
            limbs: form.mother_length.div_ceil(64),
            received: (0..MAX_LENGTH).filter(|&at| count(at) > 0).collect(),
            most_sends: (0..MAX_LENGTH).map(count).fold(1, Ord::max),
            mean_sends: sent / (0..MAX_LENGTH).filter(|&at| count(at) > 0).count() as f64,
            weighted_sends: (0..MAX_LENGTH).map(|at| count(at).pow(2)).sum::<usize>() as f64 / sent,
            sends,
            starts,
            offset: Word::default(),
            has_offset: false,
            positive_is_one: false,
        }
    }

    /// Sets the codeword of the zero message, and whether positive values mean 1.
    pub fn set_signs(&mut self, offset: &Word, positive_is_one: bool) {
        self.offset.0 = std::array::from_fn(|limb| offset.0[limb] & self.received.0[limb]);
        (self.has_offset, self.positive_is_one) = (self.offset != Word::default(), positive_is_one);
    }

    /// The indices of a position's soft values, ascending.
    #[inline(always)]
    pub fn sends(&self, position: usize) -> &[u16] {
        &self.sends[self.starts[position].into()..self.starts[position + 1].into()]
    }

    /// The positions at which this limb of a mother codeword is sent as negative values.
    #[inline(always)]
    pub fn negatives(&self, limb: usize, bits: u64) -> u64 {
        bits ^ self.offset.0[limb] ^ if self.positive_is_one { u64::MAX } else { 0 }
    }

    /// The bit that a soft value at `position` speaks for.
    #[inline(always)]
    fn hard_bit(&self, soft: f32, position: usize) -> bool {
        soft.is_sign_negative() ^ self.positive_is_one ^ self.offset.get(position)
    }

    /// What a position's soft values weigh for 0 and for 1.
    #[inline(always)]
    fn votes(&self, soft: &[f32], position: usize) -> (f64, f64) {
        let (mut zero, mut one) = (0.0, 0.0);
        for &index in self.sends(position) {
            let value = soft[usize::from(index)];
            let for_one = magnitude(value) * f64::from(self.hard_bit(value, position));
            (zero, one) = (zero + (magnitude(value) - for_one), one + for_one);
        }
        (zero, one)
    }

    /// The soft value of a position of the mother code, positive for 0. Repeats are summed, and
    /// a bit that was not sent is an erasure.
    #[inline(always)]
    pub fn value(&self, soft: &[f32], position: usize) -> f64 {
        if let &[index] = self.sends(position) {
            let value = soft[usize::from(index)];
            return f64::from_bits(
                magnitude(value).to_bits() | u64::from(self.hard_bit(value, position)) << 63,
            );
        }
        let (zero, one) = self.votes(soft, position);
        zero - one
    }

    /// What every word pays where repeats disagree, on top of its cost on the [`Self::value`]s.
    pub fn unavoidable(&self, soft: &[f32]) -> f64 {
        if self.most_sends == 1 {
            return 0.0;
        }
        let votes = self
            .received
            .ones()
            .map(|position| self.votes(soft, position));
        votes.map(|(zero, one)| zero.min(one)).sum()
    }

    /// The cost of a mother codeword on the bits as sent.
    pub fn cost(&self, soft: &[f32], word: &Word) -> TrueCost {
        let mut cost = TrueCost::default();
        for (&value, &position) in soft.iter().zip(&self.sent) {
            let wrong = self.hard_bit(value, position.into()) != word.get(position.into());
            cost.pay(magnitude(value) * f64::from(wrong));
        }
        cost
    }
}

pub(crate) fn has_nan(soft: &[f32]) -> bool {
    soft.iter().any(|value| value.is_nan())
}
