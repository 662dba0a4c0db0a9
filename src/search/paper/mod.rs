//! The `stack` and `bounded` searches: stack sphere decoding as in Niu, Chen and Lin,
//! "Low-Complexity Sphere Decoding of Polar Codes based on Optimum Path Metric" (arXiv:1308.2894).

mod metric;
mod tree;

pub(crate) use metric::Channel;

use super::input::{Input, has_nan};
use super::interrupt::Interrupt;
use super::{Confidence, Ending, Limits, Metric, Outcome};
use crate::code::affine::AffineForm;
use crate::code::word::{MAX_LENGTH, Word};
use metric::Symbol;
use std::cmp::Ordering;
use std::collections::BinaryHeap;
use tree::{Level, PathId, Paths, ROOT};

/// Enough for nearly all frames of the paper's codes under M0.
pub(crate) const DEFAULT_BUDGET: u64 = 1 << 23;
/// The most branches to hold in the metric's order. With their stack entries they take 32 MiB.
const MAX_BRANCHES: usize = 1 << 20;

/// What a path is held against.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Radius {
    /// The squared distance of its decided symbols, as in the paper.
    Distance,
    /// Its cost, which also counts the least that its undecided symbols must add.
    Cost,
}

/// A path on the stack.
#[derive(Clone, Copy)]
struct Entry {
    metric: f64,
    /// Of paths with equal metrics, the longer is on top, and then the one that ends in 0.
    rank: u32,
    path: PathId,
}

impl Ord for Entry {
    fn cmp(&self, other: &Self) -> Ordering {
        self.metric
            .total_cmp(&other.metric)
            .then(self.rank.cmp(&other.rank))
    }
}

impl PartialOrd for Entry {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Entry {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Entry {}

pub(crate) struct Paper {
    pub interrupt: Interrupt,
    levels: Vec<Level>,
    /// By depth.
    symbols: Vec<Symbol>,
    /// By depth, the part of the radius that the test of a path's cost must leave out.
    undecided: Vec<f64>,
    paths: Paths,
    stack: BinaryHeap<Entry>,
    /// Takes the place of the stack while memory is full. It is emptied last in, first out, so
    /// it holds at most one path per depth, and the answer stays exact.
    overflow: Vec<Entry>,
    max_branches: usize,
    best: Word,
}

impl Paper {
    pub fn new(form: &AffineForm) -> Self {
        Self::with_room(form, MAX_BRANCHES)
    }

    pub fn with_room(form: &AffineForm, max_branches: usize) -> Self {
        let length = form.mother_length;
        let capacity = max_branches + 4 * MAX_LENGTH;
        Self {
            interrupt: Interrupt::default(),
            levels: tree::levels(form),
            symbols: vec![Symbol::default(); length],
            undecided: vec![0.0; length + 1],
            paths: Paths::with_capacity(capacity),
            stack: BinaryHeap::with_capacity(capacity),
            overflow: Vec::with_capacity(length + 2),
            max_branches,
            best: Word::default(),
        }
    }

    /// Makes a frame the current one, and fills its tables.
    pub fn load(
        &mut self,
        input: &Input,
        soft: &[f32],
        radius: Radius,
        metric: Metric,
        channel: Channel,
    ) {
        for (depth, level) in self.levels.iter().enumerate().rev() {
            let y = input.value(soft, level.position);
            self.symbols[depth] = Symbol::new(y, metric, channel);
            self.undecided[depth] = match radius {
                Radius::Distance => self.undecided[depth + 1] + metric::least_distance(y, channel),
                Radius::Cost => 0.0,
            };
        }
    }

    /// The paper's six steps, on the current frame. A node is a path that is popped while still
    /// inside the radius.
    pub fn search(&mut self, input: &Input, soft: &[f32], limits: Limits) -> Outcome {
        // Step 1, initialization: an unlimited radius, and the null path on the stack.
        let mut radius = (limits.cost - input.unavoidable(soft)).next_up();
        let (mut found, mut nodes, mut peak_paths) = (false, 0, 1);
        self.paths.reset();
        self.stack.clear();
        self.overflow.clear();
        self.stack.push(Entry {
            metric: 0.0,
            rank: 0,
            path: ROOT,
        });

        let ending = loop {
            // Step 6, stopping, and step 2, popping.
            let Some(entry) = self.overflow.pop().or_else(|| self.stack.pop()) else {
                break if found {
                    Ending::Proven
                } else {
                    Ending::NothingInReach
                };
            };
            let branch = self.paths.get(entry.path);
            let depth = usize::from(branch.depth);
            if !self.is_inside(branch.cost, depth, radius) {
                self.paths.release(entry.path);
                continue;
            }
            if nodes == limits.nodes || (nodes % (1 << 16) == 0 && self.interrupt.is_raised()) {
                break Ending::OutOfBudget;
            }
            nodes += 1;
            self.paths.seek(entry.path, &self.levels);
            if depth == self.levels.len() {
                (self.best, radius, found) = (self.paths.word, branch.cost, true);
                continue;
            }
            let full = !self.overflow.is_empty() || self.paths.in_use() >= self.max_branches;

            // Step 3, expanding. The wrong value of a frozen bit is infinitely far away.
            let (level, symbol) = (&self.levels[depth], self.symbols[depth]);
            for set in [true, false]
                .into_iter()
                .filter(|&set| !set || level.row.is_some())
            {
                let bit = usize::from(self.paths.word.get(level.position) ^ set);
                let cost = branch.cost + symbol.cost[bit];
                // Step 4, pushing, and step 5, sorting, which the heap does as it takes the path.
                if self.is_inside(cost, depth + 1, radius) {
                    let child = Entry {
                        metric: entry.metric + symbol.metric[bit],
                        rank: 2 * depth as u32 + u32::from(!set),
                        path: self.paths.extend(entry.path, set, cost),
                    };
                    if full {
                        self.overflow.push(child)
                    } else {
                        self.stack.push(child)
                    }
                }
            }
            if let (true, [.., one, zero]) = (full, &mut self.overflow[..])
                && one.rank / 2 == zero.rank / 2
                && one > zero
            {
                std::mem::swap(one, zero);
            }
            peak_paths = peak_paths.max(self.stack.len() + self.overflow.len());
        };
        if !found {
            self.complete_last_path();
        }
        Outcome {
            ending,
            nodes,
            peak_paths: peak_paths as u64,
            cost: input.cost(soft, &self.best),
            had_nan: has_nan(soft),
            confidence: Confidence::default(),
        }
    }

    /// The paper's `D < r²`, with both sides less the least distance of the decided symbols.
    fn is_inside(&self, cost: f64, depth: usize, radius: f64) -> bool {
        cost - radius < self.undecided[depth]
    }

    /// Makes a codeword of the last path visited, by following the hard decisions from there.
    fn complete_last_path(&mut self) {
        self.best = self.paths.word;
        for (level, symbol) in self
            .levels
            .iter()
            .zip(&self.symbols)
            .skip(self.paths.depth())
        {
            if let (true, Some(row)) = (
                symbol.cost[usize::from(self.best.get(level.position))] > 0.0,
                &level.row,
            ) {
                self.best ^= &row.word;
            }
        }
    }

    /// Writes the message of the codeword found.
    pub fn write_message(&self, message: &mut [u8]) {
        let (mut rest, mut packed) = (self.best, Word::default());
        for level in &self.levels {
            if let (true, Some(row)) = (rest.get(level.position), &level.row) {
                rest ^= &row.word;
                packed ^= &row.message;
            }
        }
        for (index, bit) in message.iter_mut().enumerate() {
            *bit = packed.get(index).into();
        }
    }
}
