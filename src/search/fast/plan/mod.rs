//! What is worked out once for each code: its tree cut into nodes, its dynamic frozen bits, and
//! how the message is read out of a codeword.

mod checks;
mod likeness;
mod priors;
mod readout;

pub(super) use checks::Lookup;
pub(super) use likeness::Likeness;
pub(super) use priors::Prior;
pub(super) use readout::Readout;

use crate::code::affine::AffineForm;
use crate::code::word::Word;
use crate::search::weighing::Model;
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
    /// The size of the largest node that it is the last leaf of.
    pub completes: usize,
    /// Whether a sweep drops paths here. Where they cannot branch, that can wait for the next leaf.
    pub prunes: bool,
    /// The nodes of the budget that a path has passed with it, since the last leaf that prunes.
    pub nodes: u32,
    /// The share, in 32767ths, of what the right path typically pays that comes after it. It is 0 only
    /// if no frozen bit does.
    pub cost_ahead: i16,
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
    /// A bit for each limb of the tree whose word they make zero. It has no leaves.
    pub void: u64,
    /// A first sweep's window, in mean magnitudes. A code of lower rate works in more noise, where
    /// the right path pays more.
    pub window: f32,
    /// Where the code begins to fail, the cost of the word that was sent as a share of all magnitudes.
    pub cost_share: f64,
    /// The code's rate, repeats aside.
    pub rate: f32,
    pub likeness: Likeness,
    pub readout: Readout,
    pub model: Model,
}

impl Plan {
    pub fn new(form: &AffineForm, model: &Model) -> Self {
        let length = form.mother_length.max(LIMB);
        let free: Word = form.free.iter().map(|bit| bit.position).collect();
        let shortened = shortened(form, length);
        let parameters = priors::parameters(form, &shortened, length);
        let is_frozen = |at: &usize| !free.get(*at) && parameters[*at] > 0.0;
        // The right path pays most at the least reliable frozen bits.
        let cost_from = |start: usize| {
            (start..length)
                .filter(is_frozen)
                .map(|at| parameters[at].sqrt())
                .sum::<f64>()
        };
        let whole_cost = cost_from(0).max(f64::MIN_POSITIVE);
        let mut leaves = Vec::new();
        cut(&free, 0, length, &mut leaves);
        let void = void_limbs(&shortened, length);
        leaves.retain(|leaf| void >> (leaf.start / LIMB) & 1 == 0);
        let ends: Vec<usize> = leaves
            .iter()
            .skip(1)
            .map(|leaf| leaf.start)
            .chain([length])
            .collect();
        let mut waiting = 0;
        for (leaf, end) in leaves.iter_mut().zip(ends) {
            leaf.completes = 1 << end.trailing_zeros();
            leaf.prunes |= end == length;
            waiting += leaf.nodes * u32::from(leaf.start < form.mother_length);
            leaf.nodes = if leaf.prunes {
                std::mem::take(&mut waiting)
            } else {
                0
            };
            leaf.checks = (leaf.start..leaf.start + leaf.size)
                .filter(is_frozen)
                .count() as i32;
            leaf.cost_ahead = (cost_from(end) / whole_cost * 32767.0).ceil() as i16;
        }
        let checks = Checks::new(form, length);
        priors::set(form, &checks, &parameters, model, &mut leaves);
        let likeness = Likeness::new(form, &checks, &parameters);
        let mut slots = checks.slots();
        for leaf in &mut leaves {
            (leaf.forced, leaf.syndrome) = slots.pass(leaf.start, leaf.size);
        }
        Self {
            model: *model,
            rate: priors::rate(form) as f32,
            likeness,
            length,
            depth: leaves.iter().map(|leaf| u64::from(leaf.nodes)).sum(),
            leaves,
            syndrome_limbs: slots.count().div_ceil(LIMB),
            shortened,
            void,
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
            completes: size,
            prunes: kind != Kind::Rate0,
            nodes: 1,
            cost_ahead: 0,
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

/// See [`Plan::void`]. A right child's word is the second half of its parent's, and a left child's
/// the sum of both halves.
fn void_limbs(shortened: &Word, length: usize) -> u64 {
    let (limbs, is_zero) = (length / LIMB, |limb: usize| {
        (0..LIMB).all(|at| shortened.get(limb * LIMB + at))
    });
    let is_void = |&limb: &usize| {
        (limb..limbs)
            .filter(|other| other & limb == limb)
            .all(is_zero)
    };
    (1..limbs).filter(is_void).map(|limb| 1 << limb).sum()
}
