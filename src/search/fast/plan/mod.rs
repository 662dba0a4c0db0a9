//! What is worked out once for each code: its tree cut into nodes, its dynamic frozen bits, and
//! how the message is read out of a codeword.

mod checks;
mod linear;
mod priors;
mod readout;

pub(super) use checks::Lookup;
pub(super) use priors::{Prior, outlook};
pub(super) use readout::Readout;

use crate::code::affine::AffineForm;
use crate::code::word::Word;
use checks::Checks;

/// The bits of a word that one lane holds. No leaf is larger, and no tree is smaller.
pub(super) const LIMB: usize = 16;

/// Budgets count nodes of up to this many bits. One larger than [`LIMB`] is taken as two leaves.
const LARGEST_NODE: usize = 32;

/// Evaluates `$body` with a size as a constant: a power of two, or 16 for any larger.
macro_rules! with_size {
    ($size:expr, $name:ident => $body:expr) => {
        with_size!($size, $name => $body; 1 2 4 8; 16)
    };
    ($size:expr, $name:ident => $body:expr; $($small:literal)*; $largest:literal) => {
        match $size {
            $($small => {
                const $name: usize = $small;
                $body
            })*
            _ => {
                const $name: usize = $largest;
                $body
            }
        }
    };
}
pub(super) use with_size;

/// Which bits of a leaf are free.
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

/// A subtree that is solved in one step. Its frozen bits come first, so they depend on earlier
/// leaves alone.
pub(super) struct Leaf {
    pub kind: Kind,
    pub start: usize,
    pub size: usize,
    /// Whether a sweep drops paths here. Where they cannot branch, that can wait for the next leaf.
    pub prunes: bool,
    /// The nodes of the budget that a path has passed with it, since the last leaf that prunes.
    pub nodes: u32,
    /// The share of the code's frozen bits that come after it, in 32767ths.
    pub frozen_ahead: i16,
    /// Its own frozen bits, less those that shortening decides.
    pub checks: i32,
    pub prior: Prior,
    /// From a path's syndrome to the word that the leaf's frozen bits make.
    pub forced: Vec<Lookup>,
    /// From the leaf's word to what it adds to the syndrome.
    pub syndrome: Vec<Lookup>,
}

impl Leaf {
    #[inline(always)]
    pub fn free_bits(&self) -> usize {
        match self.kind {
            Kind::Rate0 => 0,
            Kind::Repetition => 1,
            Kind::Parity => self.size - 1,
            Kind::Rate1 => self.size,
        }
    }
}

pub(super) struct Plan {
    /// The mother length. A code shorter than [`LIMB`] is filled up with shortened bits.
    pub length: usize,
    pub leaves: Vec<Leaf>,
    /// The nodes that one path visits on its way to a codeword.
    pub depth: u64,
    /// The limbs of a path's syndrome: the sums that its dynamic frozen bits must still take.
    pub syndrome_limbs: usize,
    /// The positions that are not sent because they are zero in every codeword.
    pub shortened: Word,
    /// A first sweep's window, in mean magnitudes. A code of lower rate works in more noise, where
    /// the right path pays more.
    pub window: f32,
    /// Where the code begins to fail, the cost of the word that was sent as a share of all magnitudes.
    pub cost_share: f64,
    pub readout: Readout,
}

impl Plan {
    pub fn new(form: &AffineForm) -> Self {
        let length = form.mother_length.max(LIMB);
        let free: Word = form.free.iter().map(|bit| bit.position).collect();
        let shortened = shortened(form, length);
        let decided = decided_by(&shortened, length);
        let frozen_from = |start: usize| {
            (start..length)
                .filter(|&at| !free.get(at) && !decided[at])
                .count()
        };
        let mut leaves = Vec::new();
        cut(&free, 0, length, &mut leaves);
        let mut waiting = 0;
        for leaf in &mut leaves {
            leaf.prunes |= leaf.start + leaf.size == length;
            waiting += leaf.nodes * u32::from(leaf.start < form.mother_length);
            leaf.nodes = if leaf.prunes {
                std::mem::take(&mut waiting)
            } else {
                0
            };
            leaf.checks = (frozen_from(leaf.start) - frozen_from(leaf.start + leaf.size)) as i32;
            leaf.frozen_ahead =
                (0x7FFF * frozen_from(leaf.start + leaf.size) / frozen_from(0).max(1)) as i16;
        }
        let checks = Checks::new(form, length);
        priors::set(form, &checks, &mut leaves);
        let mut slots = checks.slots();
        for leaf in &mut leaves {
            (leaf.forced, leaf.syndrome) = slots.pass(leaf.start, leaf.size);
        }
        Self {
            length,
            depth: leaves.iter().map(|leaf| u64::from(leaf.nodes)).sum(),
            leaves,
            syndrome_limbs: slots.count().div_ceil(LIMB),
            shortened,
            window: (0.55 * form.sent.len().min(length) as f32 / form.free.len() as f32).min(4.0),
            cost_share: priors::cost_share(form),
            readout: Readout::new(form, &checks),
        }
    }
}

/// Appends the leaves of a subtree.
fn cut(free: &Word, start: usize, size: usize, leaves: &mut Vec<Leaf>) {
    let kind = kind_of(free, start, size);
    if let Some(kind) = kind.filter(|_| size <= LIMB) {
        leaves.push(Leaf {
            kind,
            start,
            size,
            prunes: kind != Kind::Rate0,
            nodes: 1,
            frozen_ahead: 0,
            checks: 0,
            prior: Prior::default(),
            forced: Vec::new(),
            syndrome: Vec::new(),
        });
        return;
    }
    let first = leaves.len();
    cut(free, start, size / 2, leaves);
    cut(free, start + size / 2, size / 2, leaves);
    if kind.is_some() && size == LARGEST_NODE {
        leaves[first].nodes = 0;
    }
}

fn kind_of(free: &Word, start: usize, size: usize) -> Option<Kind> {
    let frozen = (0..size).take_while(|at| !free.get(start + at)).count();
    match (frozen, size - frozen) {
        _ if (frozen..size).any(|at| !free.get(start + at)) => None,
        (_, 0) => Some(Kind::Rate0),
        (_, 1) => Some(Kind::Repetition),
        (0, _) => Some(Kind::Rate1),
        (1, _) => Some(Kind::Parity),
        _ => None,
    }
}

fn shortened(form: &AffineForm, length: usize) -> Word {
    let mut used = vec![false; length];
    for bit in &form.free {
        bit.source
            .transformed()
            .ones()
            .for_each(|at| used[at] = true);
    }
    form.sent
        .iter()
        .for_each(|&at| used[usize::from(at)] = true);
    (0..length).filter(|&at| !used[at]).collect()
}

/// The source bits that follow from the bits before them once the shortened positions are known.
fn decided_by(shortened: &Word, length: usize) -> Vec<bool> {
    let mut known: Vec<bool> = (0..length).map(|at| shortened.get(at)).collect();
    for half in (0..length.ilog2()).rev().map(|level| 1 << level) {
        for at in (0..length).filter(|at| at & half == 0) {
            let (first, second) = (known[at], known[at + half]);
            (known[at], known[at + half]) = (first && second, first || second);
        }
    }
    known
}
