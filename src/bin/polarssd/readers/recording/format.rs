//! How samples are stored as bytes.

use std::fmt;

use anyhow::{Result, bail};
use clap::ValueEnum;
use num_complex::Complex32;

use crate::readers::number::{Kind, Number};

/// The formats that can be named on the command line, and written. All are little-endian.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Format {
    /// Real float32
    #[value(aliases = ["rf32", "rf32_le"])]
    F32,
    /// Complex float32, as in GNU Radio
    #[value(aliases = ["cf32_le", "fc32"])]
    Cf32,
    /// Complex float64, as in NumPy and MATLAB
    #[value(aliases = ["cf64_le", "fc64"])]
    Cf64,
    /// Complex int16, as from a USRP or bladeRF
    #[value(aliases = ["ci16_le", "cs16", "sc16"])]
    Ci16,
    /// Complex int8, as from a HackRF
    #[value(aliases = ["cs8", "sc8"])]
    Ci8,
    /// Complex uint8 centred on 127.5, as from an RTL-SDR
    Cu8,
}

impl Format {
    pub fn datatype(self) -> Datatype {
        let part = match self {
            Self::F32 | Self::Cf32 => Number::F32,
            Self::Cf64 => Number::F64,
            Self::Ci16 => Number::I16,
            Self::Ci8 => Number::I8,
            Self::Cu8 => Number::U8,
        };
        Datatype {
            complex: self != Self::F32,
            part,
        }
    }

    /// Appends a sample. In an integer format, 1 is full scale and larger values are clipped.
    pub fn write(self, sample: Complex32, bytes: &mut Vec<u8>) {
        let parts = [sample.re, sample.im];
        match self {
            Self::F32 => bytes.extend(sample.re.to_le_bytes()),
            Self::Cf32 => bytes.extend(parts.map(f32::to_le_bytes).as_flattened()),
            Self::Cf64 => bytes.extend(parts.map(|x| f64::from(x).to_le_bytes()).as_flattened()),
            Self::Ci16 => {
                let parts = parts.map(|x| ((x * 32767.0).round() as i16).to_le_bytes());
                bytes.extend(parts.as_flattened());
            }
            Self::Ci8 => bytes.extend(parts.map(|x| (x * 127.0).round() as i8 as u8)),
            Self::Cu8 => bytes.extend(parts.map(|x| (x * 127.5 + 127.5).round() as u8)),
        }
    }
}

/// Any way of storing a sample that SigMF, WAV or NumPy can declare.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Datatype {
    pub(super) complex: bool,
    /// A number of 1 to 4 bytes, or of 8.
    pub(super) part: Number,
}

impl Datatype {
    /// Reads SigMF's name for a datatype, or UHD's or SoapySDR's. Without a byte order, it is
    /// little-endian.
    pub fn parse(name: &str) -> Result<Self> {
        let lower = name.trim().to_ascii_lowercase();
        let (kind, order) = lower.split_once('_').unwrap_or((&lower, "le"));
        let kind = (kind.replace("fc", "cf").replace("sc", "ci")).replace("cs", "ci");
        let part = match (kind.strip_prefix(['c', 'r']), order) {
            (Some("f64"), "le" | "be") => Number::F64,
            (Some("f32"), "le" | "be") => Number::F32,
            (Some("i32"), "le" | "be") => Number::new(Kind::Signed, 4),
            (Some("i16"), "le" | "be") => Number::I16,
            (Some("i8"), "le" | "be") => Number::I8,
            (Some("u32"), "le" | "be") => Number::new(Kind::Unsigned, 4),
            (Some("u16"), "le" | "be") => Number::U16,
            (Some("u8"), "le" | "be") => Number::U8,
            _ => bail!(
                "the datatype {name:?} is not supported: it must be c or r, then f64, f32, i32, \
                 i16, i8, u32, u16 or u8, then _le or _be"
            ),
        };
        Ok(Self {
            complex: kind.starts_with('c'),
            part: part.ordered(order == "be"),
        })
    }

    pub fn is_complex(self) -> bool {
        self.complex
    }

    pub fn is_float(self) -> bool {
        self.part.kind == Kind::Float
    }

    pub fn sample_bytes(self) -> usize {
        self.part.bytes << usize::from(self.complex)
    }

    /// Appends the whole samples in `bytes`, at any scale, and real ones with no imaginary part.
    pub fn read(self, bytes: &[u8], samples: &mut Vec<Complex32>) {
        match self.part.bytes {
            1 => self.read_sized::<1>(bytes, samples),
            2 => self.read_sized::<2>(bytes, samples),
            3 => self.read_sized::<3>(bytes, samples),
            4 => self.read_sized::<4>(bytes, samples),
            _ => self.read_sized::<8>(bytes, samples),
        }
    }

    fn read_sized<const BYTES: usize>(self, bytes: &[u8], samples: &mut Vec<Complex32>) {
        let middle = self.part.middle();
        let value = |part: &[u8; BYTES]| (self.part.value(part) - middle) as f32;
        let (parts, _) = bytes.as_chunks::<BYTES>();
        if self.complex {
            let (pairs, _) = parts.as_chunks();
            samples.extend((pairs.iter()).map(|[re, im]| Complex32::new(value(re), value(im))));
        } else {
            samples.extend(parts.iter().map(|part| Complex32::from(value(part))));
        }
    }
}

/// SigMF's name.
impl fmt::Display for Datatype {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let field = if self.complex { 'c' } else { 'r' };
        let number = match self.part.kind {
            Kind::Float => 'f',
            Kind::Signed => 'i',
            Kind::Unsigned => 'u',
        };
        let order = match (self.part.bytes, self.part.big_endian) {
            (1, _) => "",
            (_, false) => "_le",
            (_, true) => "_be",
        };
        write!(f, "{field}{number}{}{order}", 8 * self.part.bytes)
    }
}
