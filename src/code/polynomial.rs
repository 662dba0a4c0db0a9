//! Polynomials over GF(2): the cyclic codes that they generate, and the fields of primitive ones.

use super::word::Word;

/// The systematic generator of the multiples of a polynomial, whose bit `i` is the coefficient of
/// `x^i`. A word is the message, highest power first, and then its remainder.
pub(super) fn systematic_rows(polynomial: &Word, message_length: usize) -> Vec<Word> {
    let degree = polynomial.ones().last().unwrap_or_default();
    let mut rows = vec![Word::default(); message_length];
    let mut remainder = Word::unit(degree);
    for (bit, row) in rows.iter_mut().enumerate().rev() {
        if remainder.get(degree) {
            remainder ^= polynomial;
        }
        let places = remainder
            .ones()
            .map(|power| message_length + degree - 1 - power);
        *row = places.chain([bit]).collect();
        remainder = remainder.ones().map(|power| power + 1).collect();
    }
    rows
}

/// `α^0`, `α^1` and so on until they repeat, for a root α of a polynomial with a constant term.
/// If it is primitive, they are all elements of its field but zero.
pub(super) fn powers(polynomial: usize) -> Vec<usize> {
    let next = |&power: &usize| {
        let product = (power << 1).min(power << 1 ^ polynomial);
        (product != 1).then_some(product)
    };
    std::iter::successors(Some(1), next).collect()
}
