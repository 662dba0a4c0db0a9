//! From the 32 decoded bits to the MIB (TS 38.212 7.1.1 and 7.1.2, TS 38.331 6.2.2).

use super::block::NrBlock;
use super::raster::Point;
use super::sequences::gold;

pub(super) const PAYLOAD_BITS: usize = 32;

/// Table 7.1.1-1: where the bits are sent, by what they hold. The first bit of each is highest.
const SFN: [usize; 10] = [16, 23, 18, 17, 8, 30, 10, 6, 24, 7];
const HALF_FRAME: usize = 0;
const K_SSB_HIGH: usize = 5;
/// In shared spectrum, the candidate index over 8. At 15 kHz it has only the last.
const INDEX_HIGH: [usize; 2] = [3, 2];
const OTHERS: [usize; 18] = [
    1, 4, 9, 11, 12, 13, 14, 15, 19, 20, 21, 22, 25, 26, 27, 28, 29, 31,
];

/// The bits that are sent unscrambled, as those of an index are too. The first two choose the
/// scrambling of the others.
const CLEAR: [usize; 3] = [SFN[7], SFN[8], HALF_FRAME];
const SCRAMBLED: usize = PAYLOAD_BITS - CLEAR.len();

/// The fields that a message sets, or `None` if it is an extension and no MIB. `ssb_index` lacks
/// its three lowest bits.
pub(super) fn read(mut bits: [u8; PAYLOAD_BITS], pci: u32, point: Point) -> Option<NrBlock> {
    let shared = point.is_shared();
    let index_high = match shared {
        true => &INDEX_HIGH[usize::from(point.scs == 15_000)..],
        false => &[],
    };
    let part = usize::from(2 * bits[CLEAR[0]] + bits[CLEAR[1]]);
    let scrambled = (0..PAYLOAD_BITS).filter(|it| !CLEAR.contains(it) && !index_high.contains(it));
    let start = part * (SCRAMBLED - index_high.len());
    for (place, flip) in scrambled.zip(gold::<SCRAMBLED>(pci, start)) {
        bits[place] ^= flip;
    }
    let number = |places: &[usize]| {
        (places.iter()).fold(0, |number, &place| number << 1 | u32::from(bits[place]))
    };

    let sfn = number(&SFN);
    let mib = number(&OTHERS[..1]) << 23 | (sfn >> 4) << 17 | number(&OTHERS[1..]);
    let field = |first: u32, width: u32| mib >> (24 - first - width) & ((1 << width) - 1);
    // Shared spectrum gives the common spacing's bit, and the lowest of k_SSB, another use
    // (TS 38.213 4.1, TS 38.211 7.4.3.1).
    let k_ssb = number(&[K_SSB_HIGH]) << 4 | field(8, 4);
    (field(0, 1) == 0).then(|| NrBlock {
        pci,
        ssb_index: 8 * number(index_high),
        sfn,
        half_frame: number(&[HALF_FRAME]),
        mib,
        scs_common: if shared {
            point.scs
        } else {
            15_000 << field(7, 1)
        },
        k_ssb: k_ssb & !u32::from(shared && k_ssb < 24),
        dmrs_type_a_position: 2 + field(12, 1),
        coreset_zero: field(13, 4),
        search_space_zero: field(17, 4),
        barred: field(21, 1) == 0,
        intra_frequency_reselection: field(22, 1) == 0,
        ..NrBlock::default()
    })
}
