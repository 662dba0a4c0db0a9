//! From words with a frame in each lane to words of 64-bit limbs, and on to their messages.

use super::super::plan::{LIMB, Readout};
use crate::code::word::LIMBS;
use crate::search::lanes::Narrow;

/// The frames whose messages are read out together.
pub(super) const TILE: usize = 16;

/// The words of that many frames, limb by limb.
pub(super) type Tile = [[u64; TILE]; LIMBS];

/// The vectors that a tile takes, at most.
pub(super) const TILE_ROOM: usize = size_of::<Tile>() / size_of::<[i16; 16]>();

#[inline(always)]
pub(super) fn tiles_in<V: Narrow>(memory: &mut [V]) -> &mut [Tile] {
    let rows = bytemuck::cast_slice_mut(memory).as_chunks_mut().0;
    rows.as_chunks_mut().0
}

/// Fills a tile from the lanes of `limbs` that have this number among the tiles of a vector.
#[inline(always)]
pub(super) fn fill<V: Narrow>(tile: &mut Tile, limbs: &[V], number: usize) {
    for (wholes, limbs) in tile.iter_mut().zip(limbs.chunks(64 / LIMB)) {
        let limb = |index: usize| limbs.get(index).copied().unwrap_or(V::zero());
        let ((a, b), (c, d)) = (limb(0).zip(limb(2)), limb(1).zip(limb(3)));
        // In each group of lanes, these hold two frames each.
        let pairs = [a.zip(c).0, a.zip(c).1, b.zip(d).0, b.zip(d).1];
        for (index, pair) in wholes.as_chunks_mut().0.iter_mut().enumerate() {
            *pair = bytemuck::cast_slice::<V, [u64; 2]>(&pairs[index % 4..][..1])
                [(2 * number + index / 4) % (V::LANES / 8)];
        }
    }
}

/// Puts the codewords in the lanes of `limbs` into tiles, and fills `messages` from the first of them.
#[inline(always)]
pub(super) fn read_out<V: Narrow>(
    readout: &Readout,
    limbs: &[V],
    tiles: &mut [Tile],
    [source, packed]: &mut [Tile; 2],
    messages: &mut [u8],
) {
    V::apart(
        #[inline(always)]
        || {
            let messages = messages.chunks_mut(TILE * readout.message_length);
            for (number, (tile, messages)) in tiles.iter_mut().zip(messages).enumerate() {
                fill(tile, limbs, number);
                readout.write_many::<V, TILE>(tile, &mut source[..readout.limbs], packed, messages);
            }
        },
    );
}
