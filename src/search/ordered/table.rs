//! The least that a path must still pay, by the state of its local checks.
//!
//! A pattern's *state* is its bits at the local pivots, and its *local cost* is what it pays at those
//! and at the free places. The table holds, for each state and each flip, the least local cost that is
//! added by taking that flip and then any lesser ones. It is the Viterbi algorithm on the trellis of
//! the local checks, with each state's entries side by side so that a vector can compare them.

use super::bits::{Bits, MAX_COLUMNS};
use super::tree::{MAX_LOCAL, Tree};
use crate::search::lanes::{Row, lanes, lanes_mut, transposed};

/// The flips whose entries share a cache line.
pub(super) const LINE: usize = 32;

/// The entries that a table can have. With many flips, this limits the local checks.
const MAX_ENTRIES: usize = 1 << 20;

/// The vectors of memory that a table needs.
pub(super) const ROOM: usize = (MAX_ENTRIES + (10 << MAX_LOCAL)) / 16 + 16;

/// The most local checks that a tree can have.
#[inline(always)]
pub(super) fn most_local(tree: &Tree) -> usize {
    let fitting = MAX_ENTRIES / tree.flips.max(1).next_multiple_of(LINE);
    tree.checks.min(MAX_LOCAL).min(fitting.ilog2() as usize)
}

pub(super) struct Table<'a, V> {
    /// The flips that it covers. Any others alone reach the limit that it was made for.
    pub flips: usize,
    /// The state of the root, and what each flip adds to a state.
    pub root: u16,
    pub states: [u16; MAX_COLUMNS],
    /// The logarithm of the lines for each [`LINE`] flips, and the lines.
    shift: u32,
    lines: &'a [[V; 2]],
}

impl<'a, V: Row> Table<'a, V> {
    /// The table of a rounded tree with so many local checks, for local costs below `limit`.
    #[inline(always)]
    pub fn new(tree: &Tree, local: usize, limit: i32, memory: &'a mut [V]) -> Self {
        let is_affordable = |&flip: &usize| i32::from(tree.weight_of(flip)) < limit;
        let flips = (0..tree.flips)
            .rfind(is_affordable)
            .map_or(0, |last| last + 1);
        let (pivots, mut states) = (&tree.strongest[..local], [0; MAX_COLUMNS]);
        for (bit, &pivot) in pivots.iter().enumerate() {
            for (state, pattern) in states.iter_mut().zip(&tree.patterns[..flips]) {
                *state |= u16::from(pattern.get(pivot.into())) << bit;
            }
        }
        // With fewer than four local checks, the states repeat to fill a vector.
        let (shift, blocks) = (local.max(4) as u32, 1 << local.saturating_sub(4));
        let (mut least, memory) = memory.split_at_mut(blocks);
        let (mut next, memory) = memory.split_at_mut(blocks);
        let (rows, memory) = memory.split_at_mut(8 * blocks);
        let (rows, lines) = (rows.as_chunks_mut::<8>().0, memory.as_chunks_mut::<2>().0);
        price_states(tree, pivots, least);
        for first in (0..flips).step_by(8) {
            for row in 0..8.min(flips - first) {
                let (weight, state) = (tree.weight_of(first + row), states[first + row]);
                add_flip(weight, state.into(), least, next, (rows, row));
                std::mem::swap(&mut least, &mut next);
            }
            file(
                rows,
                &mut lines[(first / LINE) << shift..],
                first % LINE / 8,
            );
        }
        Self {
            flips,
            root: state_of(&tree.root, pivots),
            states,
            shift,
            lines,
        }
    }

    /// A bit for each of the [`LINE`] flips of a line that adds less than `slack` to a path in this
    /// state. The bits of flips that the table does not cover mean nothing.
    #[inline(always)]
    pub fn affordable(&self, line: usize, state: u16, slack: V) -> u32 {
        let [low, high] = self.lines[(line << self.shift) + usize::from(state)];
        low.less(slack).bits_with(high.less(slack))
    }
}

#[inline(always)]
fn state_of(pattern: &Bits, pivots: &[u8]) -> u16 {
    let bits = pivots.iter().rev().map(|&pivot| pattern.get(pivot.into()));
    bits.fold(0, |state, bit| state << 1 | u16::from(bit))
}

/// Sets each state's cost to that of its own pivots, which is what a path pays if it flips no more.
#[inline(always)]
fn price_states<V: Row>(tree: &Tree, pivots: &[u8], costs: &mut [V]) {
    costs[0] = V::zero();
    for (bit, &pivot) in pivots.iter().enumerate() {
        let weight = V::splat(tree.weights[usize::from(pivot)].into());
        if bit < 4 {
            costs[0] = costs[0].add(weight.and(V::numbers().has_bit(bit)));
        } else {
            let (known, new) = costs.split_at_mut(1 << (bit - 4));
            for (new, known) in new.iter_mut().zip(known) {
                *new = known.add(weight);
            }
        }
    }
}

/// One step of the trellis. `least` is the least cost from each state with the lesser flips alone, and
/// `next` becomes that with this flip too. Its own entries go into one of the eight `rows`.
#[inline(always)]
fn add_flip<V: Row>(
    weight: i16,
    state: usize,
    least: &[V],
    next: &mut [V],
    (rows, row): (&mut [[V; 8]], usize),
) {
    let weight = V::splat(weight.into());
    for (block, ((kept, next), rows)) in least.iter().zip(next).zip(rows).enumerate() {
        let flipped = least[block ^ (state / 16)].exchange(state % 16).add(weight);
        (rows[row % 8], *next) = (flipped, kept.min(flipped));
    }
}

/// Moves the entries of eight flips into one quarter of each state's line.
#[inline(always)]
fn file<V: Row>(rows: &[[V; 8]], lines: &mut [[V; 2]], quarter: usize) {
    for (&rows, lines) in rows.iter().zip(lines.as_chunks_mut::<16>().0) {
        let columns = transposed(rows);
        for (index, &entries) in lanes(&columns).as_chunks::<8>().0.iter().enumerate() {
            let state = index / 2 + index % 2 * 8;
            lanes_mut(&mut lines[state]).as_chunks_mut().0[quarter % 4] = entries;
        }
    }
}
