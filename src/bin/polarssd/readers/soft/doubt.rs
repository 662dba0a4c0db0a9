//! Raw numbers that look like something other than they are read as.

use crate::readers::number::{Kind, Number};
use crate::readers::{container, guess, npy};

pub const FOR_COMPLEX: &str = "for BPSK, save their real parts, or let `polarssd receive` find \
                               bursts in them; only QPSK can be read as it is";

/// What to warn of, if a `sample` of the input does not look like the type that it is `read_as`.
pub fn doubt(sample: &[u8], read_as: Number) -> Option<String> {
    if let Err(refusal) = container::refuse(sample) {
        return Some(format!("the input is read as {read_as}, but {refusal}"));
    }
    let (look, advice) = look(sample, read_as)?;
    Some(format!(
        "the input looks like {look}, but is read as {read_as}; {advice}"
    ))
}

/// What else `sample` looks like, and what to do then.
fn look(sample: &[u8], read_as: Number) -> Option<(String, String)> {
    let named = |look: &str, format: &str| Some((look.into(), format!("use --format {format}")));
    if sample.starts_with(npy::MAGIC) {
        return named("a .npy file", "npy");
    } else if guess::is_bit_bytes(sample) {
        return named("bits", "bits");
    } else if sample.len() >= 16 && guess::text(sample).is_some() {
        return named("text", "text");
    } else if guess::float_bits(sample) == Some(read_as) {
        return None;
    }
    let other = guess::other_number(sample, read_as);
    let mut number = other.unwrap_or(read_as);
    let bits = 8 * number.bytes;
    if number.kind != Kind::Float && number.bytes <= 2 && !number.big_endian {
        match guess::integer_kind(sample, number.bytes) {
            Some(kind) => number.kind = kind,
            None if other.is_none() => {}
            None => {
                let middle = Number::new(Kind::Unsigned, number.bytes).middle();
                let formats = format!(
                    "i{bits} if they are signed, or --format u{bits} if they are centred on {middle}"
                );
                return named(&format!("integers of {bits} bits"), &formats);
            }
        }
    }
    let look = number.to_string();
    match number {
        _ if number == read_as => {
            let values: Vec<f64> = (number.values(sample).map(|it| it - number.middle())).collect();
            let look = "complex numbers, with no signal in every second value";
            guess::is_complex(&values).then(|| (look.into(), FOR_COMPLEX.into()))
        }
        Number::F32 | Number::F64 => named(&look, &format!("f{bits}")),
        Number::I8 | Number::I16 => named(&look, &format!("i{bits}")),
        Number::U8 | Number::U16 => named(&look, &format!("u{bits}")),
        _ => Some((look, "no --format reads that, so save it as .npy".into())),
    }
}
