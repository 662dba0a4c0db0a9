//! A local search for a better order. Its moves are seeded and counted, never timed.

use super::score::Scorer;

/// The most work for one start, about 50 ms. Scoring an order counts as `N·(K + 32)`.
const MOST_WORK: usize = 80_000_000;

/// An order that is easy already gets fewer moves: this many for each path that its score expects.
const MOVES_PER_PATH: f64 = 400.0;

/// A lower score counts as better only by this factor, so that no order is given up for nothing.
const GAIN: f64 = 0.999;

#[derive(Clone)]
pub(super) struct Order {
    /// The column at each position of the mother code.
    pub columns: Vec<u8>,
    pub score: f64,
}

/// The best order found in climbs from `start`, for as long as the moves last.
pub(super) fn improve(start: &Order, scorer: &Scorer) -> Order {
    let length = start.columns.len();
    let affordable = MOST_WORK / (length * (scorer.message_length + 32));
    let worthwhile = MOVES_PER_PATH * (start.score / length as f64 - 1.0);
    let mut climber = Climber {
        scorer,
        moves: affordable.min(worthwhile as usize),
        random: Random(1),
    };
    let mut best = start.clone();
    while climber.moves > 0 {
        let sheared = climber.climb(start.clone(), 2 * length, shear);
        let swapped = climber.climb(sheared, length * length, swap);
        if swapped.score < GAIN * best.score {
            best = swapped;
        }
    }
    best
}

struct Climber<'a> {
    scorer: &'a Scorer,
    /// Those that are left.
    moves: usize,
    random: Random,
}

impl Climber<'_> {
    /// Keeps each change that is no worse, until `patience` of them in a row are no better.
    fn climb(
        &mut self,
        mut best: Order,
        patience: usize,
        change: fn(&mut [u8], &mut Random),
    ) -> Order {
        let (mut current, mut idle) = (best.columns.clone(), 0);
        while idle < patience && self.moves > 0 {
            (idle, self.moves) = (idle + 1, self.moves - 1);
            let mut columns = current.clone();
            change(&mut columns, &mut self.random);
            let score = self.scorer.score(&columns);
            if GAIN * score <= best.score {
                current.copy_from_slice(&columns);
            }
            if score < GAIN * best.score {
                (best, idle) = (Order { columns, score }, 0);
            }
        }
        best
    }
}

/// Swaps two columns, or at times two whole groups whose positions differ in one binary digit.
fn swap(columns: &mut [u8], random: &mut Random) {
    let length = columns.len();
    let (first, second) = (random.below(length), random.below(length));
    if random.below(3) > 0 {
        return columns.swap(first, second);
    }
    let digit = 1 << random.below(length.ilog2() as usize);
    let fixed = second | digit;
    for position in (0..length).filter(|at| (at ^ first) & fixed == 0) {
        columns.swap(position, position ^ digit);
    }
}

/// Adds one binary digit of every position to another, a few times over. That maps a Reed-Muller
/// code to itself, and so keeps what a field order has won.
fn shear(columns: &mut [u8], random: &mut Random) {
    let digits = columns.len().ilog2() as usize;
    for _ in 0..=random.below(4) {
        let (from, to) = (1 << random.below(digits), 1 << random.below(digits));
        for position in (0..columns.len()).filter(|at| at & from != 0 && at & to == 0) {
            columns.swap(position, position | to);
        }
    }
}

/// Knuth's linear congruential generator for 64 bits.
struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        let product = self.0.wrapping_mul(6_364_136_223_846_793_005);
        self.0 = product.wrapping_add(1_442_695_040_888_963_407);
        (((self.0 >> 32) * bound as u64) >> 32) as usize
    }
}
