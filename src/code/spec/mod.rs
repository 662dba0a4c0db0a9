//! The parser of specs: `FAMILY:N:K[,OPTION...]`.

mod linear;
mod options;
mod polar;
mod values;

use super::bch::BchSpec;
use super::ccsds::CcsdsSpec;
use super::cyclic::CyclicSpec;
use super::family::Spec;
use super::field::Field;
use super::ft8::Ft8Spec;
use super::golay::GolaySpec;
use super::nr::{Channel, NrSpec};
use super::reed_solomon::ReedSolomonSpec;
use super::word::Word;
use crate::error::{Error, Result};
pub(super) use linear::place;
use options::Options;
pub(super) use values::quoted;
use values::{bad_value, hex, number, polynomial, row};

/// The longest spec, in bytes. The largest generator needs 16,700.
const MAX_SPEC_BYTES: usize = 65_536;
const DEFAULT_RNTI: u16 = 0xFFFF;
const DEFAULT_FIRST_ROOT: u32 = 1;

const FAMILIES: [&str; 13] = [
    "polar", "rm", "pac", "bch", "golay", "cyclic", "rs", "ft8", "ccsds", "linear", "nr-uci",
    "nr-dci", "nr-bch",
];

/// The spec in `text`, and its RNTI, which is 0 for a family that has none.
pub(super) fn parse(text: &str) -> Result<(Spec, u16)> {
    if text.len() > MAX_SPEC_BYTES {
        return Err(Error::spec(format!(
            "the spec has {} bytes, but can have at most {MAX_SPEC_BYTES}",
            text.len()
        )));
    }
    let mut parts = text.split(',').map(str::trim);
    let head = parts.next().unwrap_or_default();
    let [family, n, k] = head.split(':').map(str::trim).collect::<Vec<_>>()[..] else {
        return Err(Error::spec(format!(
            "{} is no code spec: write FAMILY:N:K[,OPTION...], as in polar:64:57",
            quoted(text)
        )));
    };
    let name = family.to_ascii_lowercase();
    if !FAMILIES.contains(&name.as_str()) {
        return Err(Error::spec(format!(
            "unknown family {}: the families are {}",
            quoted(family),
            FAMILIES.join(", ")
        )));
    }
    let length = number("N", n)? as usize;
    let message_length = number("K", k)? as usize;
    let options = Options::parse(&name, parts)?;

    let spec = of_family(&name, length, message_length, &options)?;
    let rnti = match &spec {
        Spec::Nr(NrSpec {
            channel: Channel::Dci,
            ..
        }) => options.get("rnti").map_or(Ok(DEFAULT_RNTI), rnti)?,
        _ => 0,
    };
    // The families that take a mask have checked N by now.
    let mask = options.get("mask").map(|text| row("mask", text, length));
    let spec = match mask.transpose()?.filter(|&mask| mask != Word::default()) {
        Some(mask) => Spec::Masked {
            plain: Box::new(spec),
            length,
            mask,
        },
        None => spec,
    };
    Ok((spec, rnti))
}

/// The spec without its mask and its RNTI.
fn of_family(family: &str, n: usize, k: usize, options: &Options) -> Result<Spec> {
    if let Some(channel) = Channel::ALL.into_iter().find(|nr| nr.family() == family) {
        return Ok(Spec::Nr(NrSpec {
            channel,
            length: n,
            message_length: k,
        }));
    }
    let mirrored = options.has("mirrored");
    let field = options.get("field").map(field).transpose()?;
    Ok(match family {
        "bch" => Spec::Bch(BchSpec::new(n, k, field, mirrored)?),
        "golay" => Spec::Golay(GolaySpec::new(n, k, mirrored)?),
        "cyclic" => {
            let text = options.get("poly").ok_or_else(|| {
                Error::spec(
                    "a cyclic code needs poly=, its generator polynomial in hex, \
                     as in cyclic:26:16,poly=0x5B9",
                )
            })?;
            Spec::Cyclic(CyclicSpec::new(n, k, polynomial("poly", text)?, mirrored)?)
        }
        "rs" => {
            let field = field.ok_or_else(|| {
                Error::spec(
                    "an rs code needs field=, the primitive polynomial of its symbols in hex, \
                     as in rs:144:72,field=0x43",
                )
            })?;
            let first_root = options.get("first-root").map(|it| number("first-root", it));
            let first_root = first_root.unwrap_or(Ok(DEFAULT_FIRST_ROOT))?;
            Spec::ReedSolomon(ReedSolomonSpec::new(n, k, field, first_root)?)
        }
        "ft8" => Spec::Ft8(Ft8Spec::new(n, k)?),
        "ccsds" => Spec::Ccsds(CcsdsSpec::new(n, k)?),
        "linear" => Spec::Linear(linear::linear(n, k, options)?),
        _ => Spec::Polar(polar::polar(family, n, k, options)?),
    })
}

fn field(text: &str) -> Result<Field> {
    let allowed = "a primitive polynomial in hex, with its leading term, as in 0x11D";
    Field::new(hex(text).ok_or_else(|| bad_value("field", text, allowed))?)
}

fn rnti(text: &str) -> Result<u16> {
    let value = hex(text).or_else(|| text.parse().ok());
    value
        .and_then(|value| value.try_into().ok())
        .ok_or_else(|| bad_value("rnti", text, "from 0 to 65535, or from 0x0000 to 0xFFFF"))
}
