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

impl Construction {
    /// The code of independent rows, of which the first `sent` columns are sent. Any others are
    /// punctured. `checks` may hint at a good order.
    pub(super) fn of_generator(generator: &Matrix, sent: usize, checks: &[Word]) -> Self {
        // Positions to spare are shortened. Or one is a parity bit, which completes a BCH code. Or all
        // are fillers, which suits a Golay code.
        let spare = generator.columns.next_power_of_two() - generator.columns;
        let extended = generator.extended();
        let ways = [
            Some((generator, 0)),
            (spare > 0 && extended.rows != generator.rows).then_some((&extended, 0)),
            (spare > 1).then_some((generator, spare)),
        ];
        let tried = ways.into_iter().flatten().map(|(generator, fillers)| {
            (
                best_order(generator, sent, fillers, checks),
                generator,
                fillers,
            )
        });
        let best = tried.min_by(|a, b| a.0.score.total_cmp(&b.0.score));
        let (order, generator, fillers) = best.expect("the first way is always there");

        let mut positions = [0; MAX_COLUMNS];
        for (position, &column) in (0..).zip(&order.columns) {
            positions[usize::from(column)] = position;
        }
        let placed = |row: &Word| {
            let word: Word = row.ones().map(|at| usize::from(positions[at])).collect();
            let source: Word = word
                .transformed()
                .ones()
                .filter(|&at| at >= fillers)
                .collect();
            source.transformed()
        };
        Self {
            mother_length: order.columns.len(),
            frozen: None,
            crc_bits: 0,
            generator: generator.rows.iter().map(placed).collect(),
            rnti_generator: Vec::new(),
            offset: Word::default(),
            sent: positions[..sent].to_vec(),
        }
    }
}

fn best_order(generator: &Matrix, sent: usize, fillers: usize, checks: &[Word]) -> Order {
    let scorer = Scorer::new(generator, sent, fillers);
    let scored = starts(generator, checks).into_iter().map(|mut columns| {
        columns.rotate_right(fillers);
        let score = scorer.score(&columns);
        Order { columns, score }
    });
    let start = scored.min_by(|a, b| a.score.total_cmp(&b.score));
    improve(&start.expect("the natural order is always there"), &scorer)
}
