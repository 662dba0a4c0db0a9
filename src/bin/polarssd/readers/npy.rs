//! NumPy's `.npy` files.

use std::io::Read;

use anyhow::{Context, Result, bail, ensure};
use npyz::{DType, Endianness, NpyHeader, Order, TypeChar};

use super::number::{Kind, Number};

pub const MAGIC: &[u8] = b"\x93NUMPY";

const MOST_HEADER_BYTES: usize = 1 << 16;

/// The most values of an array in Fortran order, which must be held whole.
const MOST_FORTRAN_VALUES: u64 = 1 << 28;

/// What the header says of an array.
pub struct Header {
    pub number: Number,
    pub is_bool: bool,
    /// Without its axes of length 1.
    pub shape: Vec<u64>,
    pub values: u64,
    /// Whether the first axis varies fastest, and there is another.
    pub is_fortran: bool,
}

impl Header {
    /// Reads from the start of an array up to its first value.
    pub fn read(source: &mut impl Read) -> Result<Self> {
        let bytes = header_bytes(source)?;
        let header = NpyHeader::from_reader(&bytes[..]).ok();
        let header = header.context("the .npy header is damaged")?;
        let DType::Plain(stored) = header.dtype() else {
            bail!(RECORDS)
        };
        let size = stored.size_field() as usize;
        let kind = match (stored.type_char(), size) {
            (TypeChar::Float, 2 | 4 | 8 | 12 | 16) => Kind::Float,
            (TypeChar::Int, 1 | 2 | 4 | 8) => Kind::Signed,
            (TypeChar::Uint | TypeChar::Bool, 1 | 2 | 4 | 8) => Kind::Unsigned,
            (TypeChar::Complex, _) => {
                bail!("the array is complex ({stored}); save its real part, or demodulate it first")
            }
            _ => bail!("the array's type is {stored}, but must be real numbers; use astype(float)"),
        };
        let shape: Vec<u64> = header
            .shape()
            .iter()
            .copied()
            .filter(|&it| it != 1)
            .collect();
        let is_fortran = header.order() == Order::Fortran && shape.len() > 1;
        ensure!(
            !is_fortran || header.len() <= MOST_FORTRAN_VALUES,
            "the array is in Fortran order, where the limit is {MOST_FORTRAN_VALUES} values; \
             save numpy.ascontiguousarray() of it"
        );
        Ok(Self {
            number: Number::new(kind, size).ordered(stored.endianness() == Endianness::Big),
            is_bool: stored.type_char() == TypeChar::Bool,
            shape,
            values: header.len(),
            is_fortran,
        })
    }

    /// The values as they are stored, from all that follows the header.
    pub fn all_values(&self, rest: &[u8]) -> Result<impl Iterator<Item = f64>> {
        ensure!(
            rest.len() as u64 == self.values * self.number.bytes as u64,
            "the .npy file does not hold the {} value(s) that it declares",
            self.values
        );
        Ok(self.number.values(rest))
    }

    /// Where the value at `index` in C order is stored in Fortran order.
    pub fn fortran_place(&self, mut index: u64) -> u64 {
        self.shape.iter().rev().fold(0, |place, &length| {
            let place = place * length + index % length;
            index /= length;
            place
        })
    }
}

const RECORDS: &str =
    "the array holds records, but must hold plain numbers; save one of its fields";

/// The whole header, if it is safe to parse. `npyz` allocates whatever size is stated, takes
/// exponential time on nested brackets, and multiplies the shape unchecked.
fn header_bytes(source: &mut impl Read) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let mut read = |size: usize, bytes: &mut Vec<u8>| -> Result<()> {
        let found = source.by_ref().take(size as u64).read_to_end(bytes)?;
        ensure!(
            bytes.starts_with(MAGIC),
            "it does not start as a .npy file does"
        );
        ensure!(found == size, "the .npy file ends within its header");
        Ok(())
    };
    read(8, &mut bytes)?;
    let field = if bytes[6] == 1 { 2 } else { 4 };
    read(field, &mut bytes)?;
    let size = Number::new(Kind::Unsigned, field).value(&bytes[8..]) as usize;
    ensure!(
        size <= MOST_HEADER_BYTES,
        "the .npy header has {size} bytes, but the limit is 64 KiB"
    );
    read(size, &mut bytes)?;

    let text = String::from_utf8_lossy(&bytes[8 + field..]);
    ensure!(!text.contains('['), RECORDS);
    let shape = text.split(['(', ')']).nth(1).unwrap_or_default().split(',');
    let mut lengths = shape.map(str::trim).filter(|length| !length.is_empty());
    let most_bytes = lengths.try_fold(16u64, |product, length| {
        product.checked_mul(length.parse::<u64>().ok()?.max(1))
    });
    ensure!(
        most_bytes.is_some() && text.matches(['(', '{']).count() == 2,
        "the .npy header is damaged: it has no valid shape"
    );
    Ok(bytes)
}
