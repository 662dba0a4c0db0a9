use super::*;

/// The operations that cross lanes, against their definitions. The lane-wise ones are compared
/// through whole decodes, in the decoder's tests.
struct CrossLane;

impl Kernel for CrossLane {
    type Output = ();

    fn run<V: Vector>(self) {
        for mask in (0..=Mask::MAX).step_by(17) {
            let draw = |salt: u32| {
                let hash = |lane: u32| (u32::from(mask) ^ lane << 16).wrapping_mul(salt) >> 9;
                Block(LANE_NUMBERS.0.map(hash))
            };
            let (a, b) = (draw(0x9E37_79B9), draw(0x85EB_CA6B));
            let (x, y) = (V::load(&a), V::load(&b));
            let (low, high) = x.zip(y);
            let zipped = [low.stored().0, high.stored().0].concat();
            let mut listed = V::lanes_of(mask).stored().0.into_iter();
            assert_eq!(
                x.spread_least().stored().0,
                [a.0.into_iter().min().unwrap(); LANES]
            );
            assert_eq!(
                V::unpack(a.0[0] << 9 | b.0[0]),
                std::array::from_fn(|bit| ((a.0[0] << 9 | b.0[0]) >> bit & 1) as u8)
            );
            for lane in 0..LANES {
                let set = mask >> lane & 1 == 1;
                assert_eq!(x.less(y) >> lane & 1 == 1, a.0[lane] < b.0[lane]);
                assert_eq!(
                    x.replace(mask, y).stored().0[lane],
                    [a, b][usize::from(set)].0[lane]
                );
                assert_eq!(
                    x.permute(y).stored().0[lane],
                    a.0[b.0[lane] as usize % LANES]
                );
                assert_eq!(zipped[2 * lane..][..2], [a.0[lane], b.0[lane]]);
                if set {
                    assert_eq!(listed.next(), Some(lane as u32));
                }
            }
            assert!(listed.all(|lane| lane < LANES as u32));
        }
    }
}

#[test]
fn cross_lane_operations_match_their_definitions() {
    for (_, set) in InstructionSet::available() {
        set.run(CrossLane);
    }
}
