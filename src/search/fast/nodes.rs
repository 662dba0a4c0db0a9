//! The arithmetic of min-sum successive cancellation, for any number of lanes.
//!
//! A path's `word` holds, for each finished subtree, the code bits decided there, and for each
//! leaf still to come, the word that its frozen bits force.

use super::plan::{Kind, Node};
use crate::code::word::FIRST_HALVES;
use crate::search::lanes::{Lanes, SIGN};

/// The cost of a path that does not exist.
pub(super) const NEVER: u32 = f32::INFINITY.to_bits();

/// Runs `$body` with the constant `$size` = 2^`$level`, or 2^`$top` for higher levels. The
/// lanes in scope must be called `V`.
macro_rules! with_size {
    ($level:expr, [$($case:literal)*] $top:literal, $size:ident => $body:expr) => {
        match $level {
            $($case => { const $size: usize = 1 << $case; V::apart(#[inline(always)] || $body) })*
            _ => { const $size: usize = 1 << $top; V::apart(#[inline(always)] || $body) }
        }
    };
}

pub(super) use with_size;

/// The LLRs of the left child, at `level`, from those of its parent.
#[inline(always)]
pub(super) fn left<V: Lanes>(level: u32, parent: &[V::Stored], child: &mut [V::Stored]) {
    with_size!(level, [0 1 2 3] 4, SIZE => {
        let half = if SIZE < 16 { SIZE } else { 1 << level };
        for start in 0..half / SIZE {
            let start = start * SIZE;
            let (a, b) = (&parent[start..][..SIZE], &parent[half + start..][..SIZE]);
            let mut llrs = [a[0]; SIZE];
            for index in 0..SIZE {
                let (a, b) = (V::load(&a[index]), V::load(&b[index]));
                llrs[index] = a.min_abs(b).or(a.xor(b).and(V::splat(SIGN))).stored();
            }
            child[start..][..SIZE].copy_from_slice(&llrs);
        }
    })
}

/// How [`right`] gets the LLRs of a parent and keeps those of its child.
pub(super) trait Route<V: Lanes> {
    type Parent;

    fn read(&self, llr: &Self::Parent) -> V;

    #[inline(always)]
    fn merge(&self, _old: &V::Stored, new: V) -> V {
        new
    }
}

/// Each lane's parent is in the same lane.
pub(super) struct Straight;

impl<V: Lanes> Route<V> for Straight {
    type Parent = V::Stored;

    #[inline(always)]
    fn read(&self, llr: &V::Stored) -> V {
        V::load(llr)
    }
}

/// The LLRs of the right child, which has `2^level` bits from `start`.
#[inline(always)]
pub(super) fn right<V: Lanes, R: Route<V>>(
    route: R,
    (level, start): (u32, usize),
    word: &[V::Stored],
    parent: &[R::Parent],
    child: &mut [V::Stored],
) {
    with_size!(level, [0 1 2 3] 4, SIZE => {
        let half = if SIZE < 16 { SIZE } else { 1 << level };
        for offset in 0..half / SIZE {
            let offset = offset * SIZE;
            let sibling = start - half + offset;
            let bits = V::load(&word[sibling / 32]).shr(sibling as u32 % 32);
            let (a, b) = (&parent[offset..][..SIZE], &parent[half + offset..][..SIZE]);
            let child = &mut child[offset..][..SIZE];
            let mut llrs = [child[0]; SIZE];
            for index in 0..SIZE {
                let llr = flip(route.read(&a[index]), bits, index).add_float(route.read(&b[index]));
                llrs[index] = route.merge(&child[index], llr).stored();
            }
            child.copy_from_slice(&llrs);
        }
    })
}

/// `llr`, negated where bit `index` of `bits` is set.
#[inline(always)]
fn flip<V: Lanes>(llr: V, bits: V, index: usize) -> V {
    llr.xor(bits.shl(31 - index as u32).and(V::splat(SIGN)))
}

/// Joins the finished subtree at `level` that ends at `end` with its left siblings, while it is
/// a right child and below level `top`.
#[inline(always)]
pub(super) fn combine<V: Lanes>(word: &mut [V::Stored], end: usize, level: u32, top: u32) {
    let top = Ord::min(top, end.trailing_zeros());
    if level >= top {
        return;
    }
    let last = (end - 1) / 32;
    let mut limb = V::load(&word[last]);
    for level in level..Ord::min(top, 5) {
        let half = 1 << level;
        let first_half = ((1 << half) - 1) << ((end as u32 - 2 * half) % 32);
        limb = limb.xor(limb.shr(half).and(V::splat(first_half)));
    }
    word[last] = limb.stored();
    for level in Ord::max(level, 5)..top {
        let half = 1 << (level - 5);
        for index in last + 1 - half..last + 1 {
            word[index - half] = V::load(&word[index - half])
                .xor(V::load(&word[index]))
                .stored();
        }
    }
}

/// The source block of a codeword.
#[inline(always)]
pub(super) fn transform<V: Lanes>(word: &[V::Stored], source: &mut [V::Stored]) {
    with_size!(word.len().trailing_zeros(), [0 1 2 3 4] 5, LIMBS => {
        let (word, mut limbs) = (&word[..LIMBS], [V::splat(0); LIMBS]);
        for index in 0..LIMBS {
            limbs[index] = V::load(&word[index]);
            for (level, &mask) in FIRST_HALVES.iter().enumerate() {
                limbs[index] = limbs[index].xor(limbs[index].shr(1 << level).and(V::splat(mask)));
            }
        }
        for level in 0..LIMBS.trailing_zeros() {
            for index in 0..LIMBS {
                if index >> level & 1 == 0 {
                    limbs[index] = limbs[index].xor(limbs[(index | 1 << level) & (LIMBS - 1)]);
                }
            }
        }
        for (stored, limb) in source[..LIMBS].iter_mut().zip(limbs) {
            *stored = limb.stored();
        }
    })
}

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
    // Eight running sums fill a vector in one lane, and fit the registers in many.
    let (mut kept, mut inverted) = ([bits; 8], [bits; 8]);
    for index in 0..SIZE {
        let llr = flip(V::load(&llrs[index]), bits, index);
        let against = llr.abs().and(llr.sign_fill());
        let (with, slot) = (llr.abs().xor(against), index % 8);
        kept[slot] = if index < 8 {
            against
        } else {
            kept[slot].add_float(against)
        };
        inverted[slot] = if index < 8 {
            with
        } else {
            inverted[slot].add_float(with)
        };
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
