//! The kinds of value in a spec. A refusal quotes the text and says what is allowed.

use crate::code::matrix::MAX_COLUMNS;
use crate::code::word::Word;
use crate::error::{Error, Result};

/// Exactly `length` bits in hex, first bit highest. The caller has checked that they fit a word.
pub(super) fn row(name: &str, text: &str, length: usize) -> Result<Word> {
    let count = length.div_ceil(4);
    let bits = hex_bits(after_prefix(text).unwrap_or(text));
    let bits = bits.filter(|bits| bits.len() == 4 * count && !bits[length..].contains(&true));
    let bits = bits.ok_or_else(|| {
        let allowed = format!(
            "{count} hex digit(s): N = {length} bits, first bit highest, filled with zeros at the end"
        );
        bad_value(name, text, &allowed)
    })?;
    Ok((0..length).filter(|&at| bits[at]).collect())
}

/// A binary polynomial in hex. Bit `i` of the result is the coefficient of `x^i`.
pub(super) fn polynomial(name: &str, text: &str) -> Result<Word> {
    let bits = after_prefix(text).and_then(hex_bits).unwrap_or_default();
    let powers = (0..bits.len()).filter(|power| bits[bits.len() - 1 - power]);
    if bits.is_empty() || powers.clone().any(|power| power >= MAX_COLUMNS) {
        let allowed = format!(
            "a polynomial of a degree below {MAX_COLUMNS} in hex, with its leading term, as in 0x5B9"
        );
        return Err(bad_value(name, text, &allowed));
    }
    Ok(powers.collect())
}

/// A number in hex, which must start with `0x`.
pub(super) fn hex(text: &str) -> Option<u64> {
    u64::from_str_radix(after_prefix(text)?, 16).ok()
}

fn after_prefix(text: &str) -> Option<&str> {
    text.strip_prefix("0x").or(text.strip_prefix("0X"))
}

/// The bits of hex digits, highest first.
fn hex_bits(digits: &str) -> Option<Vec<bool>> {
    let bits = |digit: char| {
        digit
            .to_digit(16)
            .map(|it| [8, 4, 2, 1].map(|bit| it & bit != 0))
    };
    Some(
        digits
            .chars()
            .map(bits)
            .collect::<Option<Vec<_>>>()?
            .concat(),
    )
}

pub(super) fn bits(name: &str, text: &str) -> Result<Vec<bool>> {
    let bit = |digit| match digit {
        '0' | '1' => Ok(digit == '1'),
        _ => Err(bad_value(name, text, "a string of the digits 0 and 1")),
    };
    text.chars().map(bit).collect()
}

pub(super) fn number(name: &str, text: &str) -> Result<u32> {
    text.parse()
        .map_err(|_| bad_value(name, text, "a whole number, without a sign and below 2^32"))
}

/// Numbers between slashes, or none.
pub(super) fn numbers(name: &str, list: &str) -> Result<Vec<u32>> {
    let entries = list.split('/').filter(|_| !list.is_empty());
    entries.map(|entry| number(name, entry.trim())).collect()
}

pub(super) fn bad_value(name: &str, text: &str, allowed: &str) -> Error {
    Error::spec(format!("{name} is {}, but must be {allowed}", quoted(text)))
}

/// The start of a user's text, in quotes, fit for one line of an error message.
pub(in crate::code) fn quoted(text: &str) -> String {
    let start: String = text.chars().take(48).collect();
    let more = if start.len() < text.len() { "..." } else { "" };
    format!("'{}{more}'", start.escape_debug())
}
