//! The search on the SC tree in its shortest form: depth first, bit by bit, in double precision.
//!
//! It shares no code with the real searches, and reaches codes that are too large for the other oracles.
//! It takes finite soft values, and codes that send each bit of the mother code at most once.

use super::oracle::{cost, encode};
use crate::Code;

/// The least cost of any codeword. The word of the message `sent` gives the search its first radius.
pub fn least_cost(code: &Code, soft: &[f32], sent: &[u8]) -> f64 {
    let (form, zero) = (code.form(), encode(code, &vec![0; sent.len()]));
    let mut channel = vec![0.0; form.mother_length];
    for ((&position, &soft), &bit) in form.sent.iter().zip(soft).zip(&zero) {
        assert_eq!(channel[usize::from(position)], 0.0, "{code} repeats a bit");
        channel[usize::from(position)] = f64::from(if bit == 1 { -soft } else { soft });
    }
    let mut rows = vec![None; form.mother_length];
    for bit in &form.free {
        rows[bit.position] = Some(
            (0..form.mother_length)
                .map(|at| bit.source.get(at))
                .collect(),
        );
    }
    let mut search = Search {
        channel,
        rows,
        radius: cost(soft, &encode(code, sent)),
    };
    search.extend(&vec![false; form.mother_length], 0, 0.0);
    search.radius
}

struct Search {
    channel: Vec<f64>,
    /// For each free bit of the source block, what a one there adds to the block.
    rows: Vec<Option<Vec<bool>>>,
    /// The cost of the best codeword so far.
    radius: f64,
}

impl Search {
    /// Follows a path that has decided the source bits before `position`, and has paid `cost` for them.
    fn extend(&mut self, source: &[bool], position: usize, cost: f64) {
        if cost >= self.radius {
            return;
        }
        if position == source.len() {
            self.radius = cost;
            return;
        }
        let llr = llr(&self.channel, &source[..position]);
        let mut children = vec![source.to_vec()];
        children.extend(self.rows[position].iter().map(|row| add(source, row)));
        // A bit that goes against the sign of its LLR pays the magnitude. The other goes first.
        let price = |child: &Vec<bool>| {
            if child[position] == (llr < 0.0) {
                0.0
            } else {
                llr.abs()
            }
        };
        children.sort_by(|a, b| price(a).total_cmp(&price(b)));
        for child in &children {
            self.extend(child, position + 1, cost + price(child));
        }
    }
}

/// The min-sum LLR of the source bit that follows these.
fn llr(channel: &[f64], decided: &[bool]) -> f64 {
    if let [only] = *channel {
        return only;
    }
    let half = channel.len() / 2;
    let pairs = channel[..half].iter().zip(&channel[half..]);
    if decided.len() < half {
        let left = pairs.map(|(a, b)| a.abs().min(b.abs()).copysign(a * b));
        return llr(&Vec::from_iter(left), decided);
    }
    let right = pairs
        .zip(transform(&decided[..half]))
        .map(|((a, b), bit)| if bit { b - a } else { b + a });
    llr(&Vec::from_iter(right), &decided[half..])
}

/// The codeword of a source block.
fn transform(source: &[bool]) -> Vec<bool> {
    let mut word = source.to_vec();
    for half in (0..word.len().ilog2()).map(|level| 1 << level) {
        for at in (0..word.len()).filter(|at| at & half == 0) {
            word[at] ^= word[at + half];
        }
    }
    word
}

fn add(first: &[bool], second: &[bool]) -> Vec<bool> {
    first.iter().zip(second).map(|(a, b)| a ^ b).collect()
}
