//! The options of the `polar`, `rm` and `pac` families.

use super::options::Options;
use super::values::{bad_value, bits, hex, numbers};
use crate::code::crc::Crc;
use crate::code::design::{Design, MAX_DESIGN_SNR};
use crate::code::polar::{PolarSpec, Profile};
use crate::error::{Error, Result};

const DEFAULT_CONV: &str = "1011011";
const DEFAULT_GA_SNR: f64 = 0.0;

pub(super) fn polar(family: &str, length: usize, k: usize, options: &Options) -> Result<PolarSpec> {
    let reversed = match options.get("order") {
        None => true,
        Some(order) if order.eq_ignore_ascii_case("reversed") => true,
        Some(order) if order.eq_ignore_ascii_case("natural") => false,
        Some(order) => return Err(bad_value("order", order, "natural or reversed")),
    };
    let frozen_values = options.get("frozen-values");
    let taps = options.get("conv").unwrap_or(DEFAULT_CONV);
    let polar = PolarSpec {
        length,
        message_length: k,
        profile: profile(family, options)?,
        frozen_values: frozen_values
            .map(|values| bits("frozen-values", values))
            .transpose()?,
        reversed,
        systematic: options.has("systematic"),
        crc: options.get("crc").map(crc).transpose()?,
        conv: (family == "pac").then(|| conv(taps)).transpose()?,
    };
    if polar.is_rate_matched() && reversed && options.has("order") {
        return Err(Error::spec(format!(
            "order=reversed does not apply at N = {length}, where the bits are sent in the \
             order of the rate matching of TS 38.212"
        )));
    }
    Ok(polar)
}

fn profile(family: &str, options: &Options) -> Result<Profile> {
    let design = options.get("design");
    let snr = options.get("design-snr").map(design_snr).transpose()?;
    if let Some(list) = options.get("frozen") {
        if design.is_some() || snr.is_some() {
            return Err(Error::spec(
                "frozen lists the positions themselves, so it cannot go with design or design-snr",
            ));
        }
        return numbers("a frozen position", list).map(Profile::Listed);
    }
    let design = match (design.map(str::to_ascii_lowercase).as_deref(), snr) {
        (None, None) if family != "polar" => return Ok(Profile::ReedMuller),
        (None, _) if family == "polar" => Design::Bhattacharyya { snr },
        (Some("bhattacharyya"), _) => Design::Bhattacharyya { snr },
        (Some("ga"), _) => Design::Gaussian {
            snr: snr.unwrap_or(DEFAULT_GA_SNR),
        },
        (Some("nr"), None) => Design::Nr,
        (Some("nr") | None, _) => {
            return Err(Error::spec(
                "design-snr needs design=bhattacharyya or design=ga: \
                 the 5G sequence and the RM profile do not depend on it",
            ));
        }
        (Some(_), _) => {
            let given = design.unwrap_or_default();
            return Err(bad_value("design", given, "bhattacharyya, ga or nr"));
        }
    };
    Ok(Profile::Design(design))
}

fn design_snr(text: &str) -> Result<f64> {
    let snr = text.parse().ok();
    snr.filter(|snr: &f64| snr.abs() <= MAX_DESIGN_SNR)
        .ok_or_else(|| {
            let allowed = format!("a number of dB from -{MAX_DESIGN_SNR} to {MAX_DESIGN_SNR}");
            bad_value("design-snr", text, &allowed)
        })
}

fn crc(text: &str) -> Result<Crc> {
    let named = Crc::NAMED.iter().find(|n| n.0.eq_ignore_ascii_case(text));
    let crc = named.map(|n| n.1).or_else(|| Crc::new(hex(text)?));
    crc.ok_or_else(|| {
        let allowed = format!(
            "{} or a polynomial of degree 1 to 32 in hex, with its leading term, as in 0xE21",
            Crc::NAMED.map(|named| named.0).join(", ")
        );
        bad_value("crc", text, &allowed)
    })
}

fn conv(text: &str) -> Result<Vec<bool>> {
    let taps = bits("conv", text).ok().filter(|_| text.starts_with('1'));
    let allowed = "binary taps that start with 1, as in 1011011 (133 in octal)";
    taps.ok_or_else(|| bad_value("conv", text, allowed))
}
