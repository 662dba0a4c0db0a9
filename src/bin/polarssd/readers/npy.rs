//! NumPy's `.npy` files, as `numpy.lib.format` describes them.

use std::io::Read;

use anyhow::{Context, Result, bail, ensure};

use super::number::{Kind, Number};
use super::text::quoted;

pub const MAGIC: &[u8] = b"\x93NUMPY";

const MOST_HEADER_BYTES: usize = 1 << 16;

/// The most values of an array in Fortran order, which must be held whole.
const MOST_FORTRAN_VALUES: u64 = 1 << 28;

/// What the header says of an array.
pub struct Header {
    /// The type of a value, or of each of its parts if it is complex.
    pub number: Number,
    pub is_bool: bool,
    pub is_complex: bool,
    /// Without its axes of length 1.
    pub shape: Vec<u64>,
    pub values: u64,
    /// Whether the first axis varies fastest, and there is another.
    pub is_fortran: bool,
}

impl Header {
    /// Reads from the start of a real array up to its first value.
    pub fn read(source: &mut impl Read) -> Result<Self> {
        let header = Self::read_any(source)?;
        ensure!(
            !header.is_complex,
            "the array is complex; save its real part, or demodulate it first"
        );
        ensure!(
            !header.is_fortran || header.values <= MOST_FORTRAN_VALUES,
            "the array is in Fortran order, where the limit is {MOST_FORTRAN_VALUES} values; \
             save numpy.ascontiguousarray() of it"
        );
        Ok(header)
    }

    /// Reads from the start of a real or complex array up to its first value.
    pub fn read_any(source: &mut impl Read) -> Result<Self> {
        let text = header_text(source)?;
        let (letter, number) = stored_type(&text)?;
        let shape = shape(&text).context("the .npy header is damaged: it has no valid shape")?;
        let is_fortran = match entry(&text, "fortran_order") {
            Some(value) if value.starts_with("True") => true,
            Some(value) if value.starts_with("False") => false,
            _ => bail!("the .npy header is damaged: it has no valid fortran_order"),
        };
        Ok(Self {
            number,
            is_bool: letter == 'b',
            is_complex: letter == 'c',
            values: shape.iter().product(),
            is_fortran: is_fortran && shape.len() > 1,
            shape,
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

/// NumPy's other names for types, each with the code that `numpy.save` writes.
const TYPE_NAMES: [(&[&str], &str); 14] = [
    (&["bool", "?"], "b1"),
    (&["int8", "b"], "i1"),
    (&["int16", "h"], "i2"),
    (&["int32", "i"], "i4"),
    (&["int64", "q"], "i8"),
    (&["uint8", "B"], "u1"),
    (&["uint16", "H"], "u2"),
    (&["uint32", "I"], "u4"),
    (&["uint64", "Q"], "u8"),
    (&["float16", "half", "e"], "f2"),
    (&["float32", "single", "f"], "f4"),
    (&["float64", "double", "float", "d"], "f8"),
    (&["complex64", "F"], "c8"),
    (&["complex128", "complex", "D"], "c16"),
];

/// The header's text from the value of `key` on. The header is a dictionary in Python's syntax.
fn entry<'a>(text: &'a str, key: &str) -> Option<&'a str> {
    let after = |quote: char| text.split_once(&format!("{quote}{key}{quote}"));
    let (_, rest) = after('\'').or_else(|| after('"'))?;
    Some(rest.trim_start().strip_prefix(':')?.trim_start())
}

/// The letter of the type's kind, and how a value or each of its parts is stored.
fn stored_type(text: &str) -> Result<(char, Number)> {
    let value = entry(text, "descr").unwrap_or_default();
    ensure!(
        !value.starts_with(['[', '(']),
        "the array holds records, but must hold plain numbers; save one of its fields"
    );
    let name = value.split(['\'', '"']).nth(1);
    let name = name.context("the .npy header is damaged: it has no valid type")?;
    let code = name.strip_prefix(['<', '>', '=', '|']).unwrap_or(name);
    let named = TYPE_NAMES.iter().find(|(names, _)| names.contains(&code));
    let mut code = named.map_or(code, |&(_, code)| code).chars();
    let letter = code.next().unwrap_or_default();
    let number = match (letter, code.as_str().parse().unwrap_or(0)) {
        ('f', size @ (2 | 4 | 8 | 16)) => Number::new(Kind::Float, size),
        ('c', size @ (8 | 16 | 32)) => Number::new(Kind::Float, size / 2),
        ('i', size @ (1 | 2 | 4 | 8)) => Number::new(Kind::Signed, size),
        ('u', size @ (1 | 2 | 4 | 8)) | ('b', size @ 1) => Number::new(Kind::Unsigned, size),
        _ => bail!(
            "the array's type is {}, but must be real numbers of a stated size; use astype(float)",
            quoted(name)
        ),
    };
    let is_native_big = cfg!(target_endian = "big") && !name.starts_with('<');
    Ok((
        letter,
        number.ordered(name.starts_with('>') || is_native_big),
    ))
}

/// The axes that are not of length 1, if the array's size in bytes is sure to fit in 64 bits.
fn shape(text: &str) -> Option<Vec<u64>> {
    let (tuple, _) = entry(text, "shape")?.strip_prefix('(')?.split_once(')')?;
    let lengths = tuple.split(',').map(str::trim).filter(|it| !it.is_empty());
    // Python 2 wrote an L after a long integer.
    let lengths = lengths.map(|length| length.trim_end_matches('L').parse().ok());
    let mut shape: Vec<u64> = lengths.collect::<Option<_>>()?;
    shape.retain(|&length| length != 1);
    (shape.iter()).try_fold(32u64, |bytes, &length| bytes.checked_mul(length.max(1)))?;
    Some(shape)
}

fn header_text(source: &mut impl Read) -> Result<String> {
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
    let version = bytes[6];
    ensure!(
        (1..=3).contains(&version),
        "the .npy file has version {version}, but only 1 to 3 are known"
    );
    let field = if version == 1 { 2 } else { 4 };
    read(field, &mut bytes)?;
    let size = Number::new(Kind::Unsigned, field).value(&bytes[8..]) as usize;
    ensure!(
        size <= MOST_HEADER_BYTES,
        "the .npy header has {size} bytes, but the limit is 64 KiB"
    );
    read(size, &mut bytes)?;
    Ok(String::from_utf8_lossy(&bytes[8 + field..]).into_owned())
}
