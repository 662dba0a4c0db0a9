//! AFF3CT's `.pc` files: N, a channel, its noise, then all N positions, most reliable first.

use anyhow::{Context, Result, anyhow, ensure};

use super::entry::Entry;
use super::forms::{Frozen, FrozenFormat, Wanted};

const CHANNELS: [&str; 3] = ["awgn", "bec", "bsc"];

/// The frozen set, if `words` have the header of a `.pc` file or part of one.
pub fn read(words: &[Entry], wanted: Wanted) -> Option<Result<Frozen>> {
    let is_length = |n: u32| n > 1 && n.is_power_of_two();
    match words {
        [n, channel, _noise, order @ ..] if n.index().is_ok_and(is_length) && channel.is_word() => {
            Some(read_order(n, order, wanted).context("read as an AFF3CT .pc file"))
        }
        [channel, _noise, order @ ..]
            if CHANNELS.contains(&channel.text.to_lowercase().as_str())
                && order.len() >= wanted.length
                && order.len().is_power_of_two() =>
        {
            Some(Err(anyhow!(
                "it looks like an AFF3CT .pc file whose first line is missing; \
                 that line must hold N, here {}",
                order.len()
            )))
        }
        _ => None,
    }
}

fn read_order(n: &Entry, order: &[Entry], wanted: Wanted) -> Result<Frozen> {
    let (n, length) = (n.index()? as usize, wanted.length);
    ensure!(
        n >= length,
        "it is for N = {n}, but the code has N = {length}"
    );
    ensure!(
        order.len() == n,
        "it ranks {} position(s), but must rank all {n}",
        order.len()
    );
    let format = wanted.format.or(Some(FrozenFormat::BestFirst));
    Wanted { format, ..wanted }.read(order)
}
