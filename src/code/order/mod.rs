//! Where the bits of a linear code go in a mother code.
//!
//! Any order of positions gives the same code and the same proven answers, but a good one can be
//! thousands of times quicker to search. [`starts`] proposes orders from known structures, [`climb`]
//! improves the best of them, and [`score`] is the judge. The arithmetic rounds alike everywhere, so
//! a spec always gets the same order.

mod climb;
mod score;
mod starts;

use super::Construction;
use super::matrix::{MAX_COLUMNS, Matrix};
use super::word::Word;
use climb::{Order, improve};
use score::Scorer;
use starts::starts;

/// Above this score, the default budget no longer proves nearly all frames where the code works.
const MOST_PROVABLE: f64 = 2e6;

impl Construction {
    /// The code of independent rows, of which the first `sent` columns are sent. Any others are
    /// punctured. `checks` may hint at a good order.
    pub(super) fn of_generator(generator: &Matrix, sent: usize, checks: &[Word]) -> Self {
        let mut order = best_order(generator, sent, checks);
        // A parity bit that is not sent may complete a structure, as it does in a BCH code.
        let (mut rows, extended) = (&generator.rows, generator.extended());
        let has_room = !generator.columns.is_power_of_two();
        if has_room && extended.rows != generator.rows {
            let other = best_order(&extended, sent, checks);
            if other.score < order.score {
                (rows, order) = (&extended.rows, other);
            }
        }
        let mut positions = [0; MAX_COLUMNS];
        for (position, &column) in (0..).zip(&order.columns) {
            positions[usize::from(column)] = position;
        }
        let placed = |row: &Word| row.ones().map(|at| usize::from(positions[at])).collect();
        Self {
            mother_length: order.columns.len(),
            frozen: None,
            crc_bits: 0,
            is_unstructured: order.score > MOST_PROVABLE,
            generator: rows.iter().map(placed).collect(),
            rnti_generator: Vec::new(),
            offset: Word::default(),
            sent: positions[..sent].to_vec(),
        }
    }
}

fn best_order(generator: &Matrix, sent: usize, checks: &[Word]) -> Order {
    let scorer = Scorer::new(generator, sent);
    let scored = starts(generator, checks).into_iter().map(|columns| Order {
        score: scorer.score(&columns),
        columns,
    });
    let start = scored.min_by(|a, b| a.score.total_cmp(&b.score));
    improve(&start.expect("the natural order is always there"), &scorer)
}
