//! The steps of min-sum successive cancellation between leaves, for any number of lanes.
//!
//! A path's `word` holds, for each finished subtree, the code bits decided there, and for each
//! leaf still to come, the word that its frozen bits force.

use crate::code::word::FIRST_HALVES;
use crate::search::lanes::{Lanes, SIGN};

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
                let llr = route.read(&a[index]).flip(bits, index).add_float(route.read(&b[index]));
                llrs[index] = route.merge(&child[index], llr).stored();
            }
            child.copy_from_slice(&llrs);
        }
    })
}

/// Adds the word of the right child at `level` from `start` to that of its sibling.
#[inline(always)]
pub(super) fn join<V: Lanes>(word: &mut [V::Stored], start: usize, level: u32) {
    if level < 5 {
        let (half, limb) = (1 << level, &mut word[start / 32]);
        let sibling = ((1 << half) - 1) << ((start as u32 - half) % 32);
        *limb = V::load(limb)
            .xor(V::load(limb).shr(half).and(V::splat(sibling)))
            .stored();
    } else {
        let half = 1 << (level - 5);
        let mut index = start / 32;
        // One limb at a time: there are too few to pay for a vectorised loop.
        loop {
            word[index - half] = V::load(&word[index - half])
                .xor(V::load(&word[index]))
                .stored();
            index += 1;
            if index & (half - 1) == 0 {
                break;
            }
        }
    }
}

/// Joins the finished subtree at `level` that ends at `end` with its left siblings, while it is
/// a right child and below level `top`.
#[inline(always)]
pub(super) fn combine<V: Lanes>(word: &mut [V::Stored], end: usize, mut level: u32, top: u32) {
    while level < top && end >> level & 1 == 0 {
        join::<V>(word, end - (1 << level), level);
        level += 1;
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
