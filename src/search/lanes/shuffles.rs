//! [`Vector::branch`](super::Vector::branch) by byte shuffles, four lanes at a time.

/// For four lanes of the first vector followed by four of the second, the bytes to keep. The
/// index has the first vector's bits in its low half.
static SHUFFLES: [[u8; 16]; 256] = {
    let mut shuffles = [[0; 16]; 256];
    let mut index = 0;
    while index < 256 {
        let (mut turn, mut kept) = (0, 0);
        while turn < 8 {
            let lane = turn / 2 + turn % 2 * 4;
            if index >> lane & 1 == 1 {
                shuffles[index][2 * kept] = 2 * lane;
                shuffles[index][2 * kept + 1] = 2 * lane + 1;
                kept += 1;
            }
            turn += 1;
        }
        index += 1;
    }
    shuffles
};

/// For each quarter of sixteen lanes, its shuffle, and the lane at which its values go: 24 at most.
/// `indices` has a byte for each quarter.
#[inline(always)]
pub(super) fn quarters(indices: u32) -> ([&'static [u8; 16]; 4], [usize; 4]) {
    let shuffle = |quarter: u32| &SHUFFLES[(indices >> (8 * quarter)) as usize % 256];
    let start = |quarter: u32| (indices & ((1 << (8 * quarter)) - 1)).count_ones() as usize;
    (
        [shuffle(0), shuffle(1), shuffle(2), shuffle(3)],
        [0, start(1), start(2), start(3)],
    )
}
