//! The walk over all patterns whose local cost is below a limit.
//!
//! A path takes its flips from the most reliable down, so each pattern has one path. Every path is a
//! codeword. A path takes a further flip only if the [table](super::table) says that some pattern
//! below the limit starts that way. So a walk that is not cut short meets all those patterns, and
//! never runs into a dead end.
//!
//! Several paths are extended in turn, so that their reads of the table overlap.

use super::bits::{Bits, MAX_COLUMNS};
use super::table::{LINE, Table};
use super::tree::Tree;
use crate::search::interrupt::Interrupt;
use crate::search::lanes::Row;
use bytemuck::{Pod, Zeroable};

/// The paths that are extended in turn.
const BATCH: usize = 16;

/// A path makes at most this many forks.
const FORKS_PER_PATH: usize = MAX_COLUMNS / LINE;

/// With this many forks waiting, the walk extends one path at a time. That is depth first, and adds
/// the forks of at most one path for each flip.
const CROWDED: usize = 1024;
const MAX_FORKS: usize = 4096;
const _: () = assert!(CROWDED + (BATCH + MAX_COLUMNS) * FORKS_PER_PATH < MAX_FORKS);

/// The vectors of memory that a walk needs.
pub(super) const ROOM: usize = MAX_FORKS * size_of::<Fork>() / size_of::<[i16; 16]>();

/// The nodes between two looks at the interrupt.
const ATTENTION: u64 = 1 << 16;

/// A path, with some flips that it has yet to take.
#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(C)]
struct Fork {
    pattern: Bits,
    /// The weights of its flips' own places.
    cost: i32,
    state: u32,
    /// A bit for each of those flips, counted from `first`.
    flips: u32,
    first: u32,
}

pub(super) struct Walk<'a, V> {
    pub tree: &'a Tree,
    pub table: &'a Table<'a, V>,
    /// Local costs from here on are left unseen. It falls with `bound`.
    pub limit: i32,
    /// Words of this integer cost or more are of no interest.
    pub bound: i32,
    pub most_nodes: u64,
    pub interrupt: &'a Interrupt,
}

/// What a walk did.
pub(super) struct Walked {
    pub nodes: u64,
    pub peak_paths: usize,
    /// Whether it met every pattern whose local cost is below both its limit and its last bound.
    pub is_complete: bool,
}

impl<V: Row> Walk<'_, V> {
    /// Hands each pattern of interest but the root's to `meet`, which returns the new bound.
    #[inline(always)]
    pub fn run(mut self, memory: &mut [V], mut meet: impl FnMut(&Bits) -> i32) -> Walked {
        debug_assert!((0..=self.bound).contains(&self.limit) && self.bound <= i16::MAX.into());
        let forks: &mut [Fork; MAX_FORKS] = bytemuck::cast_slice_mut(&mut memory[..ROOM])
            .try_into()
            .expect("there is room");
        let pivots = pivot_weights::<V>(self.tree);
        let pivots = &pivots[..self.tree.checks.div_ceil(16)];
        let root = Fork {
            pattern: self.tree.root,
            state: self.table.root.into(),
            first: self.table.flips as u32,
            ..Fork::default()
        };
        let mut waiting = self.push_forks(&root, forks, 0);
        let (mut nodes, mut peak_paths, mut next_look) = (0, 1, ATTENTION);
        let mut paths = [Fork::default(); BATCH];
        while waiting > 0 && nodes < self.most_nodes {
            peak_paths = peak_paths.max(waiting);
            let most = if waiting < CROWDED { BATCH } else { 1 };
            let count = (self.most_nodes - nodes).min(waiting.min(most) as u64) as usize;
            waiting = self.extend(forks, waiting, &mut paths[..count]);
            for path in &paths[..count] {
                if path.cost + pivot_cost(&path.pattern, pivots) < self.bound {
                    self.bound = meet(&path.pattern);
                    self.limit = self.limit.min(self.bound);
                }
                waiting = self.push_forks(path, forks, waiting);
            }
            nodes += count as u64;
            if nodes >= next_look {
                if self.interrupt.is_raised() {
                    break;
                }
                next_look += ATTENTION;
            }
        }
        Walked {
            nodes,
            peak_paths,
            is_complete: waiting == 0,
        }
    }

    /// Fills `paths` with one new path from each of the last forks. Each gets its latest flip as
    /// `first`. Returns the number of the forks that are left.
    #[inline(always)]
    fn extend(&self, forks: &mut [Fork; MAX_FORKS], waiting: usize, paths: &mut [Fork]) -> usize {
        let start = waiting - paths.len();
        let mut kept = start;
        for (index, path) in paths.iter_mut().enumerate() {
            let fork = forks[(start + index) % MAX_FORKS];
            let flip = (fork.first + fork.flips.trailing_zeros()) as usize % MAX_COLUMNS;
            *path = Fork {
                pattern: fork.pattern.xor(self.tree.patterns[flip]),
                cost: fork.cost + i32::from(self.tree.weight_of(flip)),
                state: fork.state ^ u32::from(self.table.states[flip]),
                flips: 0,
                first: flip as u32,
            };
            let flips = fork.flips & fork.flips.wrapping_sub(1);
            forks[kept % MAX_FORKS] = Fork { flips, ..fork };
            kept += usize::from(flips != 0);
        }
        kept
    }

    /// Adds the forks of a new path, whose `first` is its latest flip, and returns the new number.
    #[inline(always)]
    fn push_forks(&self, path: &Fork, forks: &mut [Fork; MAX_FORKS], mut waiting: usize) -> usize {
        // The cost was below a limit when the flip was chosen, so the difference fits a lane.
        let (slack, lesser) = (V::splat(self.limit - path.cost), path.first as usize);
        let mut first = 0;
        loop {
            let covered = !(u64::MAX << (lesser - first).min(LINE)) as u32;
            let flips = self
                .table
                .affordable(first / LINE, path.state as u16, slack)
                & covered;
            forks[waiting % MAX_FORKS] = Fork {
                flips,
                first: first as u32,
                ..*path
            };
            waiting += usize::from(flips != 0);
            first += LINE;
            if first >= lesser {
                return waiting;
            }
        }
    }
}

/// A walk that needs no table: it hands `meet` each pattern of one flip whose cost is below `bound`. Returns
/// the nodes.
#[inline(always)]
pub(super) fn try_each_flip<V: Row>(
    tree: &Tree,
    mut bound: i32,
    mut meet: impl FnMut(&Bits) -> i32,
) -> u64 {
    let (pivots, mut nodes) = (pivot_weights::<V>(tree), 0);
    for flip in 0..tree.flips {
        let weight = i32::from(tree.weight_of(flip));
        if weight < bound {
            let pattern = tree.root.xor(tree.patterns[flip]);
            if weight + pivot_cost(&pattern, &pivots[..tree.checks.div_ceil(16)]) < bound {
                bound = meet(&pattern);
            }
            nodes += 1;
        }
    }
    nodes
}

/// The weights of the pivots, and zeros after them.
#[inline(always)]
fn pivot_weights<V: Row>(tree: &Tree) -> [V; MAX_COLUMNS / 16] {
    let mut weights = [V::zero(); MAX_COLUMNS / 16];
    for (index, weights) in weights
        .iter_mut()
        .enumerate()
        .take(tree.checks.div_ceil(16))
    {
        let is_pivot = V::numbers().less(V::splat((tree.checks - 16 * index) as i32));
        *weights = V::load(&tree.weights[16 * index..]).and(is_pivot);
    }
    weights
}

/// The sum of the weights of a pattern's pivots. It saturates.
#[inline(always)]
fn pivot_cost<V: Row>(pattern: &Bits, weights: &[V]) -> i32 {
    let (mut sum, limbs) = (V::zero(), bytemuck::must_cast_slice::<u64, u16>(&pattern.0));
    for (&weights, &limb) in weights.iter().zip(limbs) {
        sum = sum.add(weights.and(V::mask_of(limb, 16)));
    }
    sum.total()
}
