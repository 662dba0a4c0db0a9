//! Binary numbers.

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Float,
    Signed,
    Unsigned,
}

/// A way to store a real number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Number {
    pub kind: Kind,
    /// 1 to 4 or 8 for an integer; 2, 4, 8 or 16 for a float.
    pub bytes: usize,
    pub big_endian: bool,
}

impl Number {
    pub const F32: Self = Self::new(Kind::Float, 4);
    pub const F64: Self = Self::new(Kind::Float, 8);
    pub const I8: Self = Self::new(Kind::Signed, 1);
    pub const I16: Self = Self::new(Kind::Signed, 2);
    pub const U8: Self = Self::new(Kind::Unsigned, 1);
    pub const U16: Self = Self::new(Kind::Unsigned, 2);

    /// A little-endian one.
    pub const fn new(kind: Kind, bytes: usize) -> Self {
        Self {
            kind,
            bytes,
            big_endian: false,
        }
    }

    /// The same in a given byte order. A single byte has none.
    pub const fn ordered(self, big_endian: bool) -> Self {
        Self {
            big_endian: big_endian && self.bytes > 1,
            ..self
        }
    }

    /// The value that stands for 0 in a signal: the middle of an unsigned range.
    pub fn middle(self) -> f64 {
        match self.kind {
            Kind::Unsigned => (u64::MAX >> (64 - 8 * self.bytes)) as f64 / 2.0,
            Kind::Signed | Kind::Float => 0.0,
        }
    }

    /// The whole numbers in `bytes`.
    pub fn values(self, bytes: &[u8]) -> impl Iterator<Item = f64> {
        (bytes.chunks_exact(self.bytes)).map(move |stored| self.value(stored))
    }

    /// The value of `self.bytes` bytes. Inlined, it is quick for an array of known length.
    #[inline(always)]
    pub fn value(self, stored: &[u8]) -> f64 {
        let append = |word: u128, byte: &u8| word << 8 | u128::from(*byte);
        let word = match self.big_endian {
            true => stored.iter().fold(0, append),
            false => stored.iter().rev().fold(0, append),
        };
        match (self.kind, stored.len()) {
            (Kind::Unsigned, _) => word as u64 as f64,
            (Kind::Signed, bytes) => ((word as i64) << (64 - 8 * bytes) >> (64 - 8 * bytes)) as f64,
            (Kind::Float, 4) => f32::from_bits(word as u32).into(),
            (Kind::Float, 8) => f64::from_bits(word as u64),
            (Kind::Float, 2) => float(word, 5, 10),
            // A long double does not say what it is. Like NumPy, take it as this machine's: on x86,
            // 80 bits with the leading one written out.
            (Kind::Float, _) if cfg!(any(target_arch = "x86", target_arch = "x86_64")) => float(
                (word >> 64 << 63) | (word & (u64::MAX >> 1) as u128),
                15,
                63,
            ),
            (Kind::Float, _) => float(word, 15, 112),
        }
    }
}

/// The IEEE 754 number in the low bits of `word`.
fn float(word: u128, exponent_bits: u32, fraction_bits: u32) -> f64 {
    let (top, one) = ((1 << exponent_bits) - 1, 1u128 << fraction_bits);
    let fraction = (word % one) as f64 / one as f64;
    let magnitude = match (word >> fraction_bits) as i32 & top {
        0 => fraction * 2f64.powi(1 - top / 2),
        exponent if exponent < top => (1.0 + fraction) * 2f64.powi(exponent - top / 2),
        _ if fraction == 0.0 => f64::INFINITY,
        _ => f64::NAN,
    };
    match word >> (exponent_bits + fraction_bits) & 1 {
        0 => magnitude,
        _ => -magnitude,
    }
}

/// NumPy's name, with the byte order in words.
impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let order = if self.big_endian { "big-endian " } else { "" };
        let kind = match self.kind {
            Kind::Float => "float",
            Kind::Signed => "int",
            Kind::Unsigned => "uint",
        };
        write!(f, "{order}{kind}{}", 8 * self.bytes)
    }
}
