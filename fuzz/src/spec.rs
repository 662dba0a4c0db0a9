//! Specs of any family, size and options.

use arbitrary::{Arbitrary, Result, Unstructured};
use polarssd::Code;

/// Codes with up to this many message bits meet the exhaustive search.
pub const SMALL: usize = 9;

/// A spec that most often names a code.
#[derive(Debug)]
pub struct Spec(pub String);

impl Arbitrary<'_> for Spec {
    fn arbitrary(bytes: &mut Unstructured) -> Result<Self> {
        Ok(Self(match bytes.int_in_range(0..=7)? {
            0 | 1 => polar(bytes)?,
            2 | 3 => nr(bytes)?,
            4 | 5 => algebraic(bytes)?,
            6 => linear(bytes)?,
            _ => (*bytes.choose(&[
                "ft8:174:91",
                "ft8:174:77",
                "ccsds:128:64",
                "ccsds:256:128",
                "nr-bch:864:32",
            ])?)
            .into(),
        }))
    }
}

/// A number of message bits up to `most`, which is small half of the time.
fn message_length(bytes: &mut Unstructured, most: usize) -> Result<usize> {
    let most = *bytes.choose(&[most.min(SMALL), most])?;
    bytes.int_in_range(1..=most)
}

/// Each of these options or not, with its comma.
fn some_of(bytes: &mut Unstructured, options: &[&str]) -> Result<String> {
    let mut chosen = String::new();
    for option in options {
        if bytes.int_in_range(0..=2)? == 2 {
            chosen += &format!(",{option}");
        }
    }
    Ok(chosen)
}

/// A row of `n` bits in hex, with zeros to fill the last digit.
fn row(bytes: &mut Unstructured, n: usize) -> Result<String> {
    let mut random = crate::Random::arbitrary(bytes)?;
    let ones = *bytes.choose(&[0.5, 0.1])?;
    let mut bit = |at: usize| u32::from(at < n && random.uniform() < ones);
    let digit = |first: usize| (first..first + 4).fold(0, |digit, at| digit << 1 | bit(at));
    let digits = (0..n).step_by(4).map(digit);
    Ok(digits.map(|digit| format!("{digit:X}")).collect())
}

fn polar(bytes: &mut Unstructured) -> Result<String> {
    let depth: usize = bytes.int_in_range(1..=10)?;
    let (n, mut k) = (1 << depth, message_length(bytes, 1 << depth)?);
    let design = *bytes.choose(&["nr", "ga", "bhattacharyya,design-snr=3"])?;
    let crc = format!("crc={}", bytes.choose(&["0x3", "crc6", "crc11", "crc24c"])?);
    let spec = match bytes.int_in_range(0..=3)? {
        0 => format!("polar:{n}:{k},design={design}"),
        1 => format!(
            "pac:{n}:{k},design={design},conv=1{:b}",
            u8::arbitrary(bytes)?
        ),
        2 => {
            let sent = k + bytes.int_in_range(0..=2 * n)?;
            let options = some_of(bytes, &[&crc, "systematic"])?;
            return Ok(format!("polar:{sent}:{k},design=nr{options}"));
        }
        _ => {
            let order = bytes.int_in_range(0..=depth as u32)?;
            k = (0..n).filter(|row| row.count_ones() <= order).count();
            format!("rm:{n}:{k}")
        }
    };
    let pattern = u32::arbitrary(bytes)?;
    let value = |at: usize| (pattern >> (at % 32) & 1).to_string();
    let values = format!("frozen-values={}", String::from_iter((0..n - k).map(value)));
    // A CRC changes the number of frozen values.
    let frozen = *bytes.choose(&[&values, &crc])?;
    Ok(spec + &some_of(bytes, &[frozen, "systematic", "order=natural"])?)
}

/// A code of TS 38.212, which punctures, shortens or repeats bits by its length.
fn nr(bytes: &mut Unstructured) -> Result<String> {
    let k = message_length(bytes, 140)?;
    let most = *bytes.choose(&[30, 300, 3000])?;
    let n = k + bytes.int_in_range(0..=most)?;
    Ok(match bytes.arbitrary()? {
        true => format!("nr-uci:{}:{k}", n + 12),
        false => format!("nr-dci:{}:{k},rnti={}", n + 36, u16::arbitrary(bytes)?),
    })
}

fn algebraic(bytes: &mut Unstructured) -> Result<String> {
    let (n, spec) = match bytes.int_in_range(0..=3)? {
        0 => {
            let n = bytes.int_in_range(4..=256)?;
            // Few dimensions belong to a BCH code, so the next one that does is taken.
            let k = message_length(bytes, n)?;
            let mut specs = (k..n).chain((1..k).rev()).map(|k| format!("bch:{n}:{k}"));
            (
                n,
                specs.find(|it| Code::parse(it).is_ok()).unwrap_or_default(),
            )
        }
        1 => {
            let (k, degree) = (message_length(bytes, 190)?, bytes.int_in_range(0..=60)?);
            let poly = 1 << degree | u64::arbitrary(bytes)? & ((1 << degree) - 1);
            let n = k + degree + bytes.int_in_range(0..=1)?;
            (n, format!("cyclic:{n}:{k},poly={poly:#X}"))
        }
        2 => {
            let field: usize = *bytes.choose(&[0xB, 0x13, 0x43, 0x11D])?;
            let size = field.ilog2() as usize;
            let symbols = bytes.int_in_range(2..=((1 << size) - 1).min(256 / size))?;
            let (n, k) = (size * symbols, size * bytes.int_in_range(1..=symbols - 1)?);
            (n, format!("rs:{n}:{k},field={field:#X}"))
        }
        _ => {
            let n = bytes.int_in_range(23..=24)?;
            (n, format!("golay:{n}:12"))
        }
    };
    let mask = format!("mask={}", row(bytes, n)?);
    let own = if spec.starts_with("rs") {
        "first-root=0"
    } else {
        "mirrored"
    };
    Ok(spec + &some_of(bytes, &[own, &mask])?)
}

/// A code of random rows, which may be sparse, and may leave positions that are always zero.
fn linear(bytes: &mut Unstructured) -> Result<String> {
    let n = bytes.int_in_range(1..=96)?;
    let count = message_length(bytes, n)?;
    let rows: Result<Vec<_>> = (0..count).map(|_| row(bytes, n)).collect();
    let (role, k) = *bytes.choose(&[("generator", count), ("checks", n - count)])?;
    let spec = format!("linear:{n}:{k},{role}={}", rows?.join("/"));
    let mask = format!("mask={}", row(bytes, n)?);
    let options = [&mask, "message=last"];
    Ok(spec + &some_of(bytes, &options[..1 + usize::from(role == "checks")])?)
}
