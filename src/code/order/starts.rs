//! Orders that bring out a structure which codes often have.

use crate::code::matrix::{MAX_COLUMNS, Matrix};
use crate::code::polynomial::powers;
use crate::code::word::{Word, bit_reversed};

/// The most orders of each kind. Only a degenerate code has more.
const MOST: usize = 32;

/// Orders for the columns of a generator, each as the column at every position of a mother code.
/// Columns past the generator's are zero. `checks` are any parity checks that are known.
pub(super) fn starts(generator: &Matrix, checks: &[Word]) -> Vec<Vec<u8>> {
    let count = generator.columns;
    let length = count.next_power_of_two().max(2);
    // Polar and Reed-Muller codes come in one of these two.
    let natural = (0..count).collect();
    let reversed = (0..count).map(|at| bit_reversed(at, length)).collect();
    let numbered = [&generator.rows, checks].map(|rows| numbered_by_rows(rows, count, length));
    let all = [(length, natural), (length, reversed)].into_iter();
    let all = all.chain(field_orders(generator).take(MOST));
    let all = all.chain(numbered.into_iter().flat_map(|orders| orders.take(MOST)));
    all.filter_map(|(length, positions)| invert(length, &positions))
        .collect()
}

/// A mother length, and the position of each column.
type Placement = (usize, Vec<usize>);

/// The coefficient of `x^i` goes to the position `α^i`, and the parity bit to 0. That makes an
/// extended BCH code a subcode of a Reed-Muller code.
///
/// Each primitive α is tried that is a root of the code, with the parity bit in any column or
/// none. A mirrored code is found as well, by the inverse of its α.
fn field_orders(generator: &Matrix) -> impl Iterator<Item = Placement> {
    let count = generator.columns;
    let fields = (0b1011..2 * MAX_COLUMNS)
        .step_by(2)
        .filter_map(move |polynomial| {
            let (size, powers) = (1 << polynomial.ilog2(), powers(polynomial));
            (size >= count && powers.len() == size - 1).then_some((size, powers))
        });
    let placements = fields.flat_map(move |(size, powers)| {
        (0..=count.min(size - 1)).map(move |parity| {
            let all = powers[..parity].iter().chain(&[0]).chain(&powers[parity..]);
            (size, all.take(count).copied().collect::<Vec<_>>())
        })
    });
    placements.filter(|(_, positions)| {
        let is_root = |row: &Word| row.ones().fold(0, |sum, at| sum ^ positions[at]) == 0;
        generator.rows.iter().all(is_root)
    })
}

/// Some rows in a run are taken as the binary digits of the position. Such rows are the checks of
/// a Hamming code, and the first order of a Reed-Muller code, however the columns are shuffled.
fn numbered_by_rows(rows: &[Word], count: usize, length: usize) -> impl Iterator<Item = Placement> {
    let placements = rows.windows(length.ilog2() as usize).map(move |digits| {
        let number = |at| {
            digits
                .iter()
                .fold(0, |all, row| all << 1 | usize::from(row.get(at)))
        };
        (length, (0..count).map(number).collect::<Vec<_>>())
    });
    placements.filter(|(length, positions)| invert(*length, positions).is_some())
}

/// The column at each position, unless two have the same.
fn invert(length: usize, positions: &[usize]) -> Option<Vec<u8>> {
    let mut order = vec![None; length];
    for (column, &position) in positions.iter().enumerate() {
        if order[position].replace(column).is_some() {
            return None;
        }
    }
    let mut zeros = positions.len()..;
    let filled = order
        .into_iter()
        .map(|column| column.or_else(|| zeros.next()));
    filled.map(|column| u8::try_from(column?).ok()).collect()
}
