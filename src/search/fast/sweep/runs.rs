//! Finding where each frame's paths lie, and the cheapest of them.

use super::paths::{Field, Paths, place};
use super::scope::MAX_FRAMES;
use crate::search::lanes::Vector;

/// For each byte, where its ones are.
static ONES: [[u16; 8]; 256] = {
    let (mut table, mut index) = ([[0; 8]; 256], 0usize);
    while index < 256 * 8 {
        let (byte, bit) = (index / 8, index % 8);
        table[byte][(byte % (1 << bit)).count_ones() as usize] = bit as u16;
        index += 1;
    }
    table
};

/// Calls `take` with each frame that has paths, the first of them, their number, and their least cost.
#[inline(always)]
pub(super) fn for_each_frame<V: Vector>(
    paths: &Paths<V>,
    mut take: impl FnMut(usize, usize, usize, i32),
) {
    // A loop over all frames is mispredicted once, and one for each block would be each time.
    let (mut ends, mut found) = ([0u16; 2 * MAX_FRAMES + 8], 0);
    let mut firsts = [1u16; 8];
    for at in paths.blocks() {
        let lasts = paths
            .get(Field::Frame, at)
            .less(V::load(&paths.from(Field::Frame, at)[1..]));
        for &lasts in &lasts.bits().to_le_bytes()[..V::LANES / 8] {
            let ones = &ONES[usize::from(lasts)];
            let places: [u16; 8] =
                std::array::from_fn(|index| ones[index].wrapping_add(firsts[index]));
            ends[found % (2 * MAX_FRAMES)..][..8].copy_from_slice(&places);
            found += lasts.count_ones() as usize;
            firsts = firsts.map(|first| first.wrapping_add(8));
        }
    }
    let mut first = 0;
    for &end in &ends[..found] {
        let (start, number) = (place(first), usize::from(end) - first);
        let mut least = paths.get(Field::Cost, start).max(V::top_from(number));
        if number > V::LANES {
            least = paths.get(Field::Cost, start + number - V::LANES);
            for block in 0..number / V::LANES {
                least = least.min(paths.get(Field::Cost, start + block * V::LANES));
            }
        }
        take(
            paths.value(Field::Frame, start) as usize % MAX_FRAMES,
            start,
            number,
            least.least(),
        );
        first = end.into();
    }
}
