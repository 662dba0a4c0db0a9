//! Each vector's operations against their definitions, lane by lane.

use super::*;
use rand::rngs::StdRng;
use rand::{RngExt, SeedableRng};

fn values<V: Vector>(vector: V) -> Vec<i32> {
    lanes(&[vector]).iter().map(|&lane| lane.into()).collect()
}

fn vector<V: Vector>(values: &[i32]) -> V {
    V::from_fn(|lane| values[lane])
}

/// Lanes of any size, with many at the ends of the range.
fn random<V: Vector>(source: &mut StdRng) -> V {
    let edges = [0, 1, -1, V::Int::MAX, -V::Int::MAX, -V::Int::MAX - 1];
    let mut lane = || {
        *edges
            .get(source.random_range(0..12))
            .unwrap_or(&source.random())
    };
    vector(&(0..V::LANES).map(|_| lane()).collect::<Vec<_>>())
}

fn check_arithmetic<V: Vector>(source: &mut StdRng) {
    let (a, b) = (random::<V>(source), random::<V>(source));
    let (top, bit) = (i64::from(V::Int::MAX), source.random_range(0..16));
    let clip = |value: i64| value.clamp(-top - 1, top);
    let mut table: [u16; 16] = source.random();
    table[0] = 0;
    let check = |name: &str, found: V, expected: &dyn Fn(i64, i64) -> i64| {
        let pairs = values(a).into_iter().zip(values(b));
        let expected: Vec<i32> = pairs
            .map(|(a, b)| expected(a.into(), b.into()) as i32)
            .collect();
        assert_eq!(values(found), values(vector::<V>(&expected)), "{name}");
    };
    check("logic", a.and(b).or(a.xor(V::splat(5))), &|a, b| {
        a & b | a ^ 5
    });
    check("add", a.add(b), &|a, b| clip(a + b));
    check("sub", a.sub(b), &|a, b| clip(a - b));
    check("wrapping_sub", a.wrapping_sub(b), &|a, b| a - b);
    let short = b.min(V::splat(0x7FFF)).max(V::splat(-0x7FFF));
    check("mul_high", a.mul_high(short), &|a, b| {
        (a * b.clamp(-0x7FFF, 0x7FFF)) >> 16
    });
    check("wrapping_mul", a.wrapping_mul(b), &|a, b| a * b);
    check("min", a.min(b), &Ord::min);
    check("max", a.max(b), &Ord::max);
    check("abs", a.abs(), &|a, _| clip(a.abs()));
    check("shl", a.shl(bit), &|a, _| a << bit);
    check("shr", a.shr(bit), &|a, _| (a & (2 * top + 1)) >> bit);
    check("less", a.less(b), &|a, b| -i64::from(a < b));
    check("equal", a.equal(b), &|a, b| -i64::from(a == b));
    check("has_bit", a.has_bit(bit as usize), &|a, _| -(a >> bit & 1));
    check("lookup", a.lookup(&Nibbles::new(table)), &|a, _| {
        table[a as usize % 16].into()
    });
    check("add_or_sub", a.add_or_sub(b, a, bit as usize), &|a, b| {
        clip(a + if a >> bit & 1 == 1 { clip(-b) } else { b })
    });

    let negative = (0..V::LANES).filter(|&lane| values(a)[lane] < 0);
    let bits: u32 = negative.map(|lane| 1 << lane).sum();
    let mask = a.negative();
    assert_eq!((mask.bits(), mask.count()), (bits, bits.count_ones()));
    assert!(mask.any() == (bits != 0) && !V::zero().any());
    let magnitudes = a.abs().or(b.abs());
    assert_eq!(
        Some(magnitudes.least()),
        values(magnitudes).into_iter().min()
    );
}

fn check_moves<V: Vector>(source: &mut StdRng) {
    let table: Vec<V> = (0..8 * 9).map(|_| random(source)).collect();
    let start = source.random_range(0..9 * V::LANES);
    let span = start..=source.random_range(start..9 * V::LANES);
    let mut items: Vec<usize> = (0..V::LANES)
        .map(|_| source.random_range(span.clone()))
        .collect();
    items.sort();
    let numbers = [V::from_fn(|lane| items[lane] as i32)];
    let mut gathered = [V::zero(); 8];
    let whole = Table {
        vectors: &table,
        half: 4,
    };
    V::gather::<2>(lanes(&numbers), whole, |chunk, [first, second]| {
        gathered[2 * chunk..][..2].copy_from_slice(&first);
        gathered[4 + 2 * chunk..][..2].copy_from_slice(&second);
    });
    let rows = &lanes(&table)[..100 + items[V::LANES - 1] + 1 + MAX_LANES];
    let picked = V::pick::<2>(lanes(&numbers), rows, 100);
    for (lane, &item) in items.iter().enumerate() {
        let (block, place) = (item / V::LANES, item % V::LANES);
        for (index, &row) in gathered.iter().enumerate() {
            assert_eq!(values(row)[lane], values(table[8 * block + index])[place]);
        }
        for (index, &row) in picked.iter().enumerate() {
            assert_eq!(values(row)[lane], rows[100 * index + item].into());
        }
    }

    let both = [random::<V>(source), random::<V>(source)];
    let (low, high) = both[0].zip(both[1]);
    for lane in 0..V::LANES {
        let from = |first: usize| values(both[lane % 2])[lane / 8 * 8 + first + lane % 8 / 2];
        assert_eq!((values(low)[lane], values(high)[lane]), (from(0), from(4)));
    }

    let all = u32::MAX >> (32 - V::LANES);
    let masks =
        [(); 2].map(|()| [all, 0, source.random::<u32>() & all][source.random_range(0..5).min(2)]);
    let turns = (0..V::LANES).flat_map(|lane| [(lane, 0), (lane, 1)]);
    let kept = turns.filter(|&(lane, which)| masks[which] >> lane & 1 == 1);
    let expected: Vec<V::Int> = kept
        .map(|(lane, which)| lanes(&table[which..])[lane])
        .collect();
    let mut out = [V::zero(); 2];
    let [first, second] = masks.map(|mask| V::from_fn(|lane| -((mask >> lane & 1) as i32)));
    let (branching, count) = V::branching(first, second);
    table[0].branch(table[1], &branching, lanes_mut(&mut out));
    assert!(lanes(&out)[..count] == expected);
}

fn check_narrow<V: Narrow>(source: &mut StdRng) {
    let floats: [[f32; 8]; 4] = [(); 4].map(|()| [(); 8].map(|()| source.random_range(-9.0..9.0)));
    let scales = [[1.0; 8], [-4096.0; 8], [8192.0; 8], [0.25; 8]];
    let products = floats.as_flattened().iter().zip(scales.as_flattened());
    let expected: Vec<i32> = products
        .map(|(value, scale)| ((value * scale) as i16).into())
        .collect();
    assert_eq!(
        values(V::round(|group| &floats[group], &scales)),
        expected[..V::LANES]
    );

    let bits: u64 = source.random();
    assert_eq!(
        V::unpack(bits),
        std::array::from_fn(|bit| (bits >> bit & 1) as u8)
    );
    let row = random::<V::Row>(source);
    let masks = [row.negative(), row.has_bit(0)];
    assert_eq!(
        masks[0].bits_with(masks[1]),
        masks[0].bits() | masks[1].bits() << 16
    );
    for distance in 0..16 {
        let expected: Vec<i32> = (0..16).map(|lane| values(row)[lane ^ distance]).collect();
        assert_eq!(values(row.exchange(distance)), expected);
        assert!(!distance.is_power_of_two() || values(row.swap(distance)) == expected);
    }
    let sizes = row.abs().shr(source.random_range(0..6));
    assert_eq!(sizes.total(), values(sizes).iter().sum::<i32>().min(0x7FFF));
}

fn check_bytes<V: Narrow>(source: &mut StdRng) {
    let bytes = |vector: V| bytemuck::cast_slice::<V, i8>(&[vector]).to_vec();
    let [a, b] = [(); 2].map(|()| Bytes(random::<V>(source)));
    let check = |name: &str, found: Bytes<V>, expected: &dyn Fn(i8, i8) -> i8| {
        let pairs = bytes(a.0).into_iter().zip(bytes(b.0));
        let expected: Vec<i8> = pairs.map(|(a, b)| expected(a, b)).collect();
        assert_eq!(bytes(found.0), expected, "{name}");
    };
    check("splat", Bytes::splat(-3), &|_, _| -3);
    check("add", a.add(b), &i8::saturating_add);
    check("sub", a.sub(b), &i8::saturating_sub);
    check("wrapping_sub", a.wrapping_sub(b), &i8::wrapping_sub);
    check("min", a.min(b), &Ord::min);
    check("max", a.max(b), &Ord::max);
    check("less", a.less(b), &|a, b| -i8::from(a < b));
    check("equal", a.equal(b), &|a, b| -i8::from(a == b));

    let stride = source.random_range(16..20);
    let floats: Vec<f32> = (0..Bytes::<V>::LANES * stride)
        .map(|_| source.random_range(-9.0..9.0))
        .collect();
    let rounded: Vec<i8> = floats.iter().map(|value| (value * 16.0) as i8).collect();
    let mut columns = [[Bytes::<V>::zero(); 16]; 2];
    Bytes::transpose(&floats, stride, 16.0, |index, column| {
        columns[0][index] = column
    });
    Bytes::transpose(&rounded, stride, 1.0, |index, column| {
        columns[1][index] = column
    });
    for (index, column) in columns.as_flattened().iter().enumerate() {
        let expected = rounded[index % 16..]
            .iter()
            .step_by(stride)
            .map(|&byte| i32::from(byte as u8));
        assert!(
            column
                .halves()
                .map(values)
                .concat()
                .into_iter()
                .eq(expected)
        );
    }

    // Bits in 8-bit lanes must do as those in 16-bit lanes.
    let masks: [Bytes<V>; 16] = columns[0].map(Arithmetic::negative);
    let (bit, half) = (source.random_range(0..16), 1 << source.random_range(0..4));
    let mut table: [u16; 16] = source.random();
    table[0] = 0;
    fn work<L: Arithmetic, B: Bits<L>>(
        masks: [L; 16],
        bit: usize,
        half: usize,
        table: &Nibbles,
    ) -> [B; 5] {
        let (all, some) = (
            B::of_masks(16, |index| masks[index]),
            B::of_masks(half, |index| masks[15 - index]),
        );
        let rest = all.without(B::every((1 << bit) - 1));
        [
            all.plus(some),
            rest.lowest(),
            some.raised(half),
            all.only_in(all.mask(bit)),
            all.entry(bit as u32 & 12, table),
        ]
    }
    let found: [ByteBits<V>; 5] = work(masks, bit, half, &Nibbles::new(table));
    for part in 0..2 {
        let masks = masks.map(|mask| V::zero().less(mask.halves()[part]));
        let expected: [V; 5] = work(masks, bit, half, &Nibbles::new(table));
        assert_eq!(
            found.map(|bits| values(bits.halves()[part])),
            expected.map(values)
        );
    }
}

#[test]
fn every_vector_does_as_defined() {
    struct Check<'a>(&'a mut StdRng);
    impl Kernel for Check<'_> {
        type Output = ();

        fn run<V: Narrow>(self) {
            check_arithmetic::<V>(self.0);
            check_moves::<V>(self.0);
            check_narrow::<V>(self.0);
            check_bytes::<V>(self.0);
        }
    }
    let mut source = StdRng::seed_from_u64(1);
    for _ in 0..300 {
        check_arithmetic::<Precise>(&mut source);
        check_moves::<Precise>(&mut source);
        for (_, vectors) in InstructionSet::available() {
            vectors.run(Check(&mut source));
        }
    }
}
