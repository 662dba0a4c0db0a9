//! The cheapest words of the special nodes, for any number of lanes.

use super::plan::{Kind, Node};
use super::tree::with_size;
use crate::search::lanes::{Lanes, SIGN};

/// The cost of a path that does not exist.
pub(super) const NEVER: u32 = f32::INFINITY.to_bits();

/// The cheapest word of a node.
pub(super) struct Choice<V> {
    /// The limb of the path's word, with this word in place.
    pub limb: V,
    pub cost: V,
    /// The cost of the second-cheapest word.
    pub runner_up: V,
}

/// Solves a node, given its LLRs and the limb of the path's word that holds it.
#[inline(always)]
pub(super) fn solve<V: Lanes>(node: Node, llrs: &[V::Stored], limb: V) -> Choice<V> {
    let shift = node.start as u32 % 32;
    let forced = limb.shr(shift);
    let mut choice = match node.kind {
        Kind::Rate0 => with_size!(node.level, [0 1 2 3 4] 5, SIZE => Choice {
            limb: V::splat(0),
            cost: both_costs::<V, SIZE>(llrs, forced).0,
            runner_up: V::splat(NEVER),
        }),
        Kind::Repetition => with_size!(node.level, [0 1 2 3 4] 5, SIZE => {
            let (kept, inverted) = both_costs::<V, SIZE>(llrs, forced);
            Choice {
                limb: inverted.sub(kept).sign_fill(),
                cost: kept.min(inverted),
                runner_up: kept.max(inverted),
            }
        }),
        Kind::Parity => with_size!(node.level, [2 3 4] 5, SIZE => parity::<V, SIZE>(llrs, forced)),
        Kind::Rate1 => with_size!(node.level, [1 2 3 4] 5, SIZE => {
            let llrs = &llrs[..SIZE];
            let mut least = V::splat(NEVER);
            for llr in llrs {
                least = least.min_abs(V::load(llr));
            }
            Choice { limb: V::signs(llrs), cost: V::splat(0), runner_up: least }
        }),
    };
    // Up to here, `limb` is the change to the node's own bits.
    choice.limb = limb.xor(choice.limb.shl(shift).and(V::splat(node.mask())));
    choice
}

/// The costs of the word `bits` and of its complement.
#[inline(always)]
fn both_costs<V: Lanes, const SIZE: usize>(llrs: &[V::Stored], bits: V) -> (V, V) {
    let llrs = &llrs[..SIZE];
    let (mut kept, mut inverted) = ([bits; 8], [bits; 8]);
    // Eight running sums fill a vector in one lane, and fit the registers in many.
    let width = Ord::min(SIZE, 8);
    for row in 0..SIZE / width {
        for slot in 0..width {
            let index = row * width + slot;
            let llr = V::load(&llrs[index]).flip(bits, index);
            let against = llr.abs().and(llr.sign_fill());
            let with = llr.abs().xor(against);
            kept[slot] = if row == 0 {
                against
            } else {
                kept[slot].add_float(against)
            };
            inverted[slot] = if row == 0 {
                with
            } else {
                inverted[slot].add_float(with)
            };
        }
    }
    (sum(kept, SIZE), sum(inverted, SIZE))
}

/// The sum of the first `count` terms, or of all, by halves.
#[inline(always)]
pub(super) fn sum<V: Lanes, const SIZE: usize>(mut terms: [V; SIZE], count: usize) -> V {
    macro_rules! fold {
        ($($half:literal)*) => {$(
            for index in 0..if $half < Ord::min(count, SIZE) { $half } else { 0 } {
                terms[index] = terms[index].add_float(terms[index + $half]);
            }
        )*};
    }
    fold!(8 4 2 1);
    terms[0]
}

const KEY_MAGNITUDE: u32 = !SIGN & !31;

/// The magnitudes of a node in rising order, as keys: the low five bits of each make way for
/// its index. That only lowers it.
struct Weakest<V, const SIZE: usize> {
    keys: [V; SIZE],
    key: V,
}

impl<V: Lanes, const SIZE: usize> Weakest<V, SIZE> {
    #[inline(always)]
    fn of(llrs: &[V::Stored]) -> Self {
        let (llrs, mut key) = (&llrs[..SIZE], V::splat(u32::MAX));
        let mut keys = [key; SIZE];
        for index in 0..SIZE {
            keys[index] = V::load(&llrs[index])
                .and(V::splat(KEY_MAGNITUDE))
                .or(V::splat(index as u32));
            key = key.min(keys[index]);
        }
        Self { keys, key }
    }

    #[inline(always)]
    fn advance(&mut self) {
        // Counted from just above the current key, the keys up to it wrap round to the top.
        let above = self.key.sub(V::splat(u32::MAX));
        let mut gap = V::splat(u32::MAX);
        for key in self.keys {
            gap = gap.min(key.sub(above));
        }
        self.key = gap.sub(V::splat(0).sub(above));
    }

    #[inline(always)]
    fn magnitude(&self) -> V {
        self.key.and(V::splat(KEY_MAGNITUDE))
    }

    #[inline(always)]
    fn bit(&self) -> V {
        V::splat(1).shl_each(self.key.and(V::splat(31)))
    }
}

/// All ones where the hard decisions on a parity node fail its check. Its frozen bit, bit 0 of
/// `forced`, is the parity that they must have.
#[inline(always)]
fn is_odd<V: Lanes>(signs: V, size: usize, forced: V) -> V {
    signs.parity(size).xor(forced).shl(31).sign_fill()
}

#[inline(always)]
fn parity<V: Lanes, const SIZE: usize>(llrs: &[V::Stored], forced: V) -> Choice<V> {
    let llrs = &llrs[..SIZE];
    let signs = V::signs(llrs);
    let (mut weakest, odd) = (Weakest::<V, SIZE>::of(llrs), is_odd(signs, SIZE, forced));
    let (first, mended) = (weakest.magnitude(), weakest.bit().and(odd));
    weakest.advance();
    let cost = first.and(odd);
    Choice {
        limb: signs.xor(mended).xor(forced),
        cost,
        runner_up: weakest.magnitude().add_float(first.xor(cost)),
    }
}

/// The second-cheapest word of a node, whose cost is [`Choice::runner_up`].
pub(super) struct Second<V> {
    /// The bits of the limb in which it differs from the cheapest.
    pub inversion: V,
    /// No third word costs less than this.
    pub third: V,
}

/// Takes what [`solve`] takes.
#[inline(always)]
pub(super) fn second<V: Lanes>(node: Node, llrs: &[V::Stored], limb: V) -> Second<V> {
    let shift = node.start as u32 % 32;
    if matches!(node.kind, Kind::Rate0 | Kind::Repetition) {
        return Second {
            inversion: V::splat(node.mask()),
            third: V::splat(NEVER),
        };
    }
    with_size!(node.level - 1, [0 1 2 3] 4, HALF => {
        let llrs = &llrs[..2 * HALF];
        let mut weakest = Weakest::<V, { 2 * HALF }>::of(llrs);
        let (mut inversion, mut paid) = (weakest.bit(), V::splat(0));
        if node.kind == Kind::Parity {
            let even = is_odd(V::signs(llrs), 2 * HALF, limb.shr(shift)).xor(V::splat(u32::MAX));
            paid = weakest.magnitude().and(even);
            weakest.advance();
            inversion = inversion.xor(weakest.bit());
        }
        weakest.advance();
        Second { inversion: inversion.shl(shift), third: weakest.magnitude().add_float(paid) }
    })
}
