//! A code's successive-cancellation tree, cut into leaves that are each solved in one step.

use super::linear::LinearMap;
use super::program::{self, Step};
use crate::code::affine::AffineForm;
use crate::code::word::Word;

/// Leaves have at most 2⁵ bits, so each lies within one limb of a word.
pub(super) const TOP_LEAF_LEVEL: u32 = 5;

/// Which bits of a node are free.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// None.
    Rate0,
    /// The last.
    Repetition,
    /// All but the first: a single parity check.
    Parity,
    /// All.
    Rate1,
}

/// The subtree of `2^level` source bits from `start`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Node {
    pub kind: Kind,
    pub level: u32,
    pub start: usize,
}

impl Node {
    /// A node, named a repetition if it has only one free bit.
    #[inline(always)]
    pub fn new(kind: Kind, level: u32, start: usize) -> Self {
        let kind = match (kind, level) {
            (Kind::Rate1, 0) | (Kind::Parity, 1) => Kind::Repetition,
            _ => kind,
        };
        Self { kind, level, start }
    }

    #[inline(always)]
    pub fn end(self) -> usize {
        self.start + (1 << self.level)
    }

    #[inline(always)]
    pub fn free_bits(self) -> usize {
        match self.kind {
            Kind::Rate0 => 0,
            Kind::Repetition => 1,
            Kind::Parity => (1 << self.level) - 1,
            Kind::Rate1 => 1 << self.level,
        }
    }

    /// The node's bits within limb `start / 32`.
    #[inline(always)]
    pub fn mask(self) -> u32 {
        u32::MAX >> (32 - (1 << self.level)) << (self.start % 32)
    }
}

pub(super) struct Leaf {
    pub node: Node,
    /// What the leaf's word adds to later leaves, through their dynamic frozen bits.
    pub feed: LinearMap<2>,
    /// By how many mean magnitudes a path may trail the cheapest here in a first sweep. After a
    /// wrong first pass the radius is wide, and paths further back would only slow the way to
    /// a better one. It shrinks with the frozen bits to come, at which the leader may yet pay.
    /// `None` where none are to come.
    pub window: Option<f32>,
}

pub(super) struct Plan {
    /// log₂ of the mother length.
    pub levels: u32,
    /// The limbs in a codeword.
    pub limbs: usize,
    pub leaves: Vec<Leaf>,
    pub program: Vec<Step>,
    /// The source bits that are always zero.
    pub zeros: Word,
    /// From a source block to a word that is zero if its dynamic frozen bits are right.
    pub checks: LinearMap<8>,
    /// From the source block to the message.
    pub readout: LinearMap<8>,
    pub message_length: usize,
    /// The limbs in a message.
    pub message_limbs: usize,
}

impl Plan {
    pub fn new(form: &AffineForm) -> Self {
        let length = form.mother_length;
        let levels = length.trailing_zeros();
        let free: Word = form.free.iter().map(|bit| bit.position).collect();
        let mut nodes = Vec::new();
        cut(&free, levels, 0, &mut nodes);

        let (mut feeds, mut messages) =
            (vec![Word::default(); length], vec![Word::default(); length]);
        let (mut zeros, mut checks) = ((0..length).collect::<Word>(), messages.clone());
        zeros ^= &free;
        for bit in &form.free {
            messages[bit.position] = bit.message;
            for dependent in bit.source.ones().skip(1) {
                checks[bit.position].flip(dependent);
                if zeros.get(dependent) {
                    zeros.flip(dependent);
                    checks[dependent].flip(dependent);
                }
            }
            // Within its leaf, a source bit is the sum of the code bits whose index covers its own.
            let leaf = leaf_at(&nodes, bit.position);
            let effect = leaf_words(&nodes, bit.source.ones().skip(1));
            for index in
                (bit.position..leaf.end()).filter(|index| index & bit.position == bit.position)
            {
                feeds[index] ^= &effect;
            }
        }
        let frozen_from =
            |start: usize| (start..length).filter(|&index| !free.get(index)).count() as f32;
        let leaf = |node: Node| Leaf {
            node,
            window: Some(frozen_from(node.end()))
                .filter(|&to_come| to_come > 0.0)
                .map(|to_come| 1.0 + 4.0 * to_come / frozen_from(0)),
            feed: LinearMap::new(node.start, &feeds[node.start..node.end()]),
        };
        let leaves: Vec<Leaf> = nodes.into_iter().map(leaf).collect();
        Self {
            levels,
            limbs: length.div_ceil(32),
            program: program::compile(&leaves, levels),
            leaves,
            zeros,
            checks: LinearMap::new(0, &checks),
            readout: LinearMap::new(0, &messages),
            message_length: form.free.len(),
            message_limbs: form.free.len().div_ceil(32),
        }
    }

    #[inline(always)]
    pub fn length(&self) -> usize {
        1 << self.levels
    }

    /// Whether a source block belongs to the code.
    #[inline(always)]
    pub fn allows(&self, source: &[u32]) -> bool {
        if source
            .iter()
            .zip(&self.zeros.0)
            .fold(0, |wrong, (bits, zeros)| wrong | bits & zeros)
            != 0
        {
            return false;
        }
        let mut failed = Word::default();
        self.checks.add::<u32>(source, &mut failed.0);
        failed.0[..source.len()].iter().all(|&bits| bits == 0)
    }

    /// The nodes that one path visits on its way to a codeword.
    #[inline(always)]
    pub fn depth(&self) -> u64 {
        self.leaves.len() as u64
    }
}

/// Appends the largest special nodes of a subtree. In each, the frozen bits come first, so
/// they depend on earlier leaves alone.
fn cut(free: &Word, level: u32, start: usize, nodes: &mut Vec<Node>) {
    let size = 1 << level;
    let frozen = (0..size)
        .take_while(|index| !free.get(start + index))
        .count();
    let special = level <= TOP_LEAF_LEVEL && (frozen..size).all(|index| free.get(start + index));
    let kind = match (frozen, size - frozen) {
        _ if !special => None,
        (_, 0) => Some(Kind::Rate0),
        (_, 1) => Some(Kind::Repetition),
        (0, _) => Some(Kind::Rate1),
        (1, _) => Some(Kind::Parity),
        _ => None,
    };
    if let Some(kind) = kind {
        nodes.push(Node::new(kind, level, start));
    } else {
        cut(free, level - 1, start, nodes);
        cut(free, level - 1, start + size / 2, nodes);
    }
}

fn leaf_at(nodes: &[Node], position: usize) -> Node {
    nodes[nodes.partition_point(|node| node.end() <= position)]
}

/// The word that the given source bits make in each leaf, side by side.
fn leaf_words(nodes: &[Node], source: impl Iterator<Item = usize>) -> Word {
    let row = |position: usize| {
        (leaf_at(nodes, position).start..=position).filter(move |index| index & position == *index)
    };
    source.flat_map(row).collect()
}
