//! Where the paths of a sweep find the LLRs of their ancestors, which stay where they were written.

use super::tree::Route;
use crate::search::lanes::{Block, LANES, Lanes, Mask, Vector};

/// The lanes whose origin is in block `source`.
#[inline(always)]
pub(super) fn lanes_from<V: Vector>(origins: V, source: usize) -> Mask {
    origins
        .xor(V::splat((source * LANES) as u32))
        .less(V::splat(LANES as u32))
}

/// All lanes have the same parent.
pub(super) struct Shared;

impl<V: Lanes> Route<V> for Shared {
    type Parent = u32;

    #[inline(always)]
    fn read(&self, llr: &u32) -> V {
        V::splat(*llr)
    }
}

/// Each lane has its parent in the lane named.
pub(super) struct Moved<V>(pub V);

impl<V: Vector> Route<V> for Moved<V> {
    type Parent = Block;

    #[inline(always)]
    fn read(&self, llr: &Block) -> V {
        V::load(llr).permute(self.0)
    }
}

/// Like [`Moved`], for the lanes of the mask. The others keep their LLRs.
pub(super) struct Partly<V>(pub V, pub Mask);

impl<V: Vector> Route<V> for Partly<V> {
    type Parent = Block;

    #[inline(always)]
    fn read(&self, llr: &Block) -> V {
        V::load(llr).permute(self.0)
    }

    #[inline(always)]
    fn merge(&self, old: &Block, new: V) -> V {
        V::load(old).replace(self.1, new)
    }
}
