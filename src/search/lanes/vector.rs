//! What the search asks of a vector.

use super::arithmetic::Arithmetic;
use super::bytes::Bytewise;
use bytemuck::{Pod, Zeroable};

/// The most lanes in any vector.
pub(crate) const MAX_LANES: usize = 32;

/// The arithmetic of a lane.
pub(crate) trait Int: Pod + Ord + Into<i32> {
    const BITS: u32;
    /// Where sums saturate. As a cost, it marks a path that does not exist.
    const MAX: i32;

    /// [`MAX_LANES`] zeros, and as many of [`Self::MAX`].
    const STAIR: &[Self; 2 * MAX_LANES];

    /// The low bits of `value`.
    fn new(value: i32) -> Self;
}

const fn stair<T: Copy>(low: T, high: T) -> [T; 2 * MAX_LANES] {
    let (mut lanes, mut lane) = ([high; 2 * MAX_LANES], 0);
    while lane < MAX_LANES {
        lanes[lane] = low;
        lane += 1;
    }
    lanes
}

impl Int for i16 {
    const BITS: u32 = 16;
    const MAX: i32 = i16::MAX as i32;
    const STAIR: &[Self; 2 * MAX_LANES] = &stair(0, i16::MAX);

    #[inline(always)]
    fn new(value: i32) -> Self {
        value as i16
    }
}

impl Int for i32 {
    const BITS: u32 = 32;
    const MAX: i32 = i32::MAX;
    const STAIR: &[Self; 2 * MAX_LANES] = &stair(0, i32::MAX);

    #[inline(always)]
    fn new(value: i32) -> Self {
        value
    }
}

/// The values of items, such as paths. For each block of [`Vector::LANES`] items, there are
/// `2 * half` vectors.
#[derive(Clone, Copy)]
pub(crate) struct Table<'a, V> {
    pub vectors: &'a [V],
    pub half: usize,
}

impl<'a, V> Table<'a, V> {
    /// One chunk of each half of a block's values.
    #[inline(always)]
    pub(super) fn chunk<const COUNT: usize>(&self, block: usize, chunk: usize) -> [&'a [V]; 2] {
        let values = &self.vectors[2 * self.half * block + COUNT * chunk..];
        [&values[..COUNT], &values[self.half..][..COUNT]]
    }
}

/// A table of sixteen 16-bit entries: their low bytes, then their high bytes. The first entry is 0.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(transparent)]
pub(crate) struct Nibbles([[u8; 16]; 2]);

impl Nibbles {
    pub fn new(entries: [u16; 16]) -> Self {
        assert_eq!(entries[0], 0);
        Self([0, 8].map(|shift| entries.map(|entry| (entry >> shift) as u8)))
    }

    /// The low bytes of the entries for `part` 0, and the high bytes for 1.
    #[inline(always)]
    pub(super) fn bytes(&self, part: usize) -> &[u8; 16] {
        &self.0[part]
    }

    /// The entry that the low four bits name.
    #[inline(always)]
    pub fn get(&self, index: usize) -> u16 {
        u16::from_le_bytes(self.0.each_ref().map(|bytes| bytes[index % 16]))
    }
}

/// Lanes of 16 or 32 bits side by side, in *groups* of eight.
pub(crate) trait Vector: Arithmetic {
    type Int: Int;
    /// Sixteen such lanes, which can hold a limb of one path's LLRs.
    type Limb: Vector<Int = Self::Int>;
    /// How [`Self::branch`] moves lanes.
    type Branching;
    const LANES: usize;

    fn wrapping_mul(self, other: Self) -> Self;
    /// The product, shifted right by 16. `other` is within ±32767.
    fn mul_high(self, other: Self) -> Self;
    fn shl(self, count: u32) -> Self;
    /// Shifts zeros in.
    fn shr(self, count: u32) -> Self;
    /// A mask as one bit for each lane.
    fn bits(self) -> u32;
    /// In each group, the lanes of `self` and `other` in turn: their first four, then their last.
    fn zip(self, other: Self) -> (Self, Self);
    /// The least lane. None may be negative.
    fn least(self) -> i32;
    /// The table entry that the low four bits of each lane name.
    fn lookup(self, table: &Nibbles) -> Self;

    /// Fetches the values of the first [`Self::LANES`] `items`, which never fall, and hands them to
    /// `take` in numbered chunks: `COUNT` from each half of an item's values. The time grows with the
    /// distance from the first item to the last.
    fn gather<const COUNT: usize>(
        items: &[Self::Int],
        table: Table<Self>,
        take: impl FnMut(usize, [[Self; COUNT]; 2]),
    );

    /// The values of such items in `COUNT` rows that start `stride` apart. Each row has
    /// [`MAX_LANES`] more values after that of the last item.
    fn pick<const COUNT: usize>(
        items: &[Self::Int],
        rows: &[Self::Int],
        stride: usize,
    ) -> [Self; COUNT];

    /// The move that takes, lane after lane, the first vector's value if the mask `first` has the
    /// lane and then the second's if `second` has; and the number of those values.
    fn branching(first: Self, second: Self) -> (Self::Branching, usize);
    /// Writes those values to the start of `out`, and anything to the rest of its first two vectors.
    fn branch(self, second: Self, branching: &Self::Branching, out: &mut [Self::Int]);

    #[inline(always)]
    fn load(from: &[Self::Int]) -> Self {
        bytemuck::pod_read_unaligned(bytemuck::cast_slice(&from[..Self::LANES]))
    }

    #[inline(always)]
    fn store(self, to: &mut [Self::Int]) {
        to[..Self::LANES].copy_from_slice(lanes(&[self]));
    }

    /// 0 in the first `count` lanes, and [`Int::MAX`] in the rest. `count` is from 1 to
    /// [`Self::LANES`]; any other gives anything.
    #[inline(always)]
    fn top_from(count: usize) -> Self {
        Self::load(&Self::Int::STAIR[count.wrapping_neg() % MAX_LANES..])
    }

    /// Each lane's own number.
    #[inline(always)]
    fn numbers() -> Self {
        Self::from_fn(|lane| lane as i32)
    }

    /// For constants.
    #[inline(always)]
    fn from_fn(value: impl Fn(usize) -> i32) -> Self {
        let mut vector = [Self::zeroed()];
        for (number, lane) in lanes_mut(&mut vector).iter_mut().enumerate() {
            *lane = Int::new(value(number));
        }
        vector[0]
    }

    /// The first `size` bits as a mask, repeated to fill the vector.
    #[inline(always)]
    fn mask_of(bits: u16, size: usize) -> Self {
        let own = Self::from_fn(|lane| 1 << (lane % size));
        Self::splat(bits.into()).and(own).equal(own)
    }

    /// The mask of the lanes that have bit `index` set.
    #[inline(always)]
    fn has_bit(self, index: usize) -> Self {
        self.shl(Self::Int::BITS - 1 - index as u32).negative()
    }

    /// `self + other`, or `self - other` where `word` has bit `index` set.
    #[inline(always)]
    fn add_or_sub(self, other: Self, word: Self, index: usize) -> Self {
        self.add(other.negated_where(word.has_bit(index)))
    }

    /// The number of lanes in a mask.
    #[inline(always)]
    fn count(self) -> u32 {
        self.bits().count_ones()
    }

    /// Whether a mask has any lane.
    #[inline(always)]
    fn any(self) -> bool {
        self.bits() != 0
    }
}

/// Vectors of 16-bit lanes. Ordinary frames are searched in them.
pub(crate) trait Narrow: Vector<Int = i16> + Bytewise {
    /// The same instruction set's vector of sixteen lanes, for work that fills no more.
    type Row: Row;

    /// Products, rounded towards zero and clipped. Group `g` of the result is `values(g)` times
    /// `scales[g]`. A product that is not within ±2³¹ gives anything.
    fn round<'a>(values: impl Fn(usize) -> &'a [f32; 8], scales: &[[f32; 8]]) -> Self;

    /// Each bit in a byte of its own, lowest first.
    fn unpack(bits: u64) -> [u8; 64];
}

/// Sixteen narrow lanes, which can hold a node of one frame.
pub(crate) trait Row: Narrow {
    /// Trades lanes `i` and `i ^ distance`. The distance is 1, 2, 4 or 8.
    fn swap(self, distance: usize) -> Self;

    /// Trades lanes `i` and `i ^ distance`, for any distance below 16 and one not known in advance.
    #[inline(always)]
    fn exchange(mut self, distance: usize) -> Self {
        for part in [1, 2, 4, 8] {
            if distance & part != 0 {
                self = self.swap(part);
            }
        }
        self
    }

    /// The saturating sum of the lanes. None may be negative.
    #[inline(always)]
    fn total(mut self) -> i32 {
        for distance in [8, 4, 2, 1] {
            self = self.add(self.swap(distance));
        }
        lanes(&[self])[0].into()
    }

    /// The bits of this mask, followed by those of the next.
    #[inline(always)]
    fn bits_with(self, next: Self) -> u32 {
        self.bits() | next.bits() << 16
    }
}

#[inline(always)]
pub(crate) fn lanes<V: Vector>(vectors: &[V]) -> &[V::Int] {
    bytemuck::must_cast_slice(vectors)
}

#[inline(always)]
pub(crate) fn lanes_mut<V: Vector>(vectors: &mut [V]) -> &mut [V::Int] {
    bytemuck::must_cast_slice_mut(vectors)
}

/// Transposes each group of lanes.
#[inline(always)]
pub(crate) fn transposed<V: Vector>(mut rows: [V; 8]) -> [V; 8] {
    for _ in 0..3 {
        let unmixed = rows;
        for index in 0..4 {
            (rows[2 * index], rows[2 * index + 1]) = unmixed[index].zip(unmixed[index + 4]);
        }
    }
    rows
}

/// The indices of the bits that are set, ascending.
#[inline(always)]
pub(crate) fn ones(bits: impl Into<u64>) -> impl Iterator<Item = usize> {
    let mut bits: u64 = bits.into();
    std::iter::from_fn(move || {
        let one = (bits != 0).then(|| bits.trailing_zeros() as usize)?;
        bits &= bits - 1;
        Some(one)
    })
}
