//! The parser of specs: `FAMILY:N:K[,OPTION...]`.

use std::fmt;

use super::bch::BchSpec;
use super::crc::Crc;
use super::design::{Design, MAX_DESIGN_SNR};
use super::golay::GolaySpec;
use super::linear::{LinearSpec, Role};
use super::matrix::Matrix;
use super::nr::{Channel, NrSpec};
use super::polar::{PolarSpec, Profile};
use super::word::Word;
use crate::error::{Error, Result};

/// The longest spec, in bytes. The largest generator needs 16,700.
const MAX_SPEC_BYTES: usize = 65_536;
const DEFAULT_CONV: &str = "1011011";
const DEFAULT_RNTI: u16 = 0xFFFF;
const DEFAULT_GA_SNR: f64 = 0.0;

const FAMILIES: [&str; 9] = [
    "polar", "rm", "pac", "bch", "golay", "linear", "nr-uci", "nr-dci", "nr-bch",
];

/// Every option, and the families that take it.
const OPTIONS: [(&str, &[&str]); 11] = [
    ("design", &["polar", "pac"]),
    ("design-snr", &["polar", "pac"]),
    ("frozen", &["polar", "pac"]),
    ("frozen-values", &["polar", "rm", "pac"]),
    ("order", &["polar", "rm", "pac"]),
    ("systematic", &["polar", "rm", "pac"]),
    ("crc", &["polar", "rm", "pac"]),
    ("conv", &["pac"]),
    ("rnti", &["nr-dci"]),
    ("generator", &["linear"]),
    ("checks", &["linear"]),
];

/// A spec whose parts are each well formed. Its family checks that they fit together.
pub(super) enum Spec {
    Polar(PolarSpec),
    Nr(NrSpec),
    Bch(BchSpec),
    Golay(GolaySpec),
    Linear(LinearSpec),
}

impl fmt::Display for Spec {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Polar(polar) => polar.fmt(f),
            Self::Nr(nr) => nr.fmt(f),
            Self::Bch(bch) => bch.fmt(f),
            Self::Golay(golay) => golay.fmt(f),
            Self::Linear(linear) => linear.fmt(f),
        }
    }
}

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

    let channel = Channel::ALL.into_iter().find(|nr| nr.family() == name);
    let rnti = match channel {
        Some(Channel::Dci) => options.get("rnti").map_or(Ok(DEFAULT_RNTI), rnti)?,
        _ => 0,
    };
    let spec = match (channel, name.as_str()) {
        (Some(channel), _) => Spec::Nr(NrSpec {
            channel,
            length,
            message_length,
        }),
        (_, "bch") => Spec::Bch(BchSpec {
            length,
            message_length,
        }),
        (_, "golay") => Spec::Golay(GolaySpec {
            length,
            message_length,
        }),
        (_, "linear") => Spec::Linear(linear(length, message_length, &options)?),
        _ => Spec::Polar(polar(&name, length, message_length, &options)?),
    };
    Ok((spec, rnti))
}

/// Names and values of options that the family takes, each given once.
struct Options<'a>(Vec<(&'static str, &'a str)>);

impl<'a> Options<'a> {
    fn parse(family: &str, parts: impl Iterator<Item = &'a str>) -> Result<Self> {
        let mut options = Self(Vec::new());
        for part in parts {
            let (name, value) = match part.split_once('=') {
                Some((name, value)) => (name.trim(), Some(value.trim())),
                None => (part, None),
            };
            let known = OPTIONS.iter().find(|o| o.0.eq_ignore_ascii_case(name));
            let &(name, families) = known.ok_or_else(|| unknown_option(name, family))?;
            if !families.contains(&family) {
                return Err(misplaced_option(name, family, families));
            }
            let fault = match (name, value) {
                _ if options.get(name).is_some() => "is given twice",
                ("systematic", Some(_)) => "takes no value: give it alone, or leave it out",
                ("systematic", None) | (_, Some(_)) => {
                    options.0.push((name, value.unwrap_or_default()));
                    continue;
                }
                (_, None) => "needs a value, after '='",
            };
            return Err(Error::spec(format!("the option {name} {fault}")));
        }
        Ok(options)
    }

    fn get(&self, name: &str) -> Option<&'a str> {
        let found = self.0.iter().find(|(given, _)| *given == name);
        found.map(|&(_, value)| value)
    }
}

fn unknown_option(name: &str, family: &str) -> Error {
    let is_row = !name.is_empty() && name.chars().all(|c| c.is_ascii_hexdigit());
    let help = if family == "linear" && is_row {
        "rows are separated by '/', as in generator=8C/4A/26/1E".to_owned()
    } else if name.parse::<u32>().is_ok() {
        "frozen positions are separated by '/', as in frozen=0/1/2/4".to_owned()
    } else {
        format!("the options are {}", OPTIONS.map(|o| o.0).join(", "))
    };
    Error::spec(format!("unknown option {}: {help}", quoted(name)))
}

fn misplaced_option(name: &str, family: &str, families: &[&str]) -> Error {
    let reason = match name {
        "conv" | "rnti" | "generator" | "checks" => "",
        _ if family == "rm" => ", whose frozen set follows from N and K",
        _ if family.starts_with("nr-") => ", whose construction TS 38.212 fixes",
        _ => "",
    };
    Error::spec(format!(
        "the option {name} does not apply to {family}{reason}: it is for {}",
        families.join(", ")
    ))
}

fn polar(family: &str, length: usize, k: usize, options: &Options) -> Result<PolarSpec> {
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
        systematic: options.get("systematic").is_some(),
        crc: options.get("crc").map(crc).transpose()?,
        conv: (family == "pac").then(|| conv(taps)).transpose()?,
    };
    if polar.is_rate_matched() && reversed && options.get("order").is_some() {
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
        let entries = list.split('/').filter(|_| !list.is_empty());
        let positions = entries.map(|entry| number("a frozen position", entry.trim()));
        return positions.collect::<Result<_>>().map(Profile::Listed);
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

fn linear(length: usize, k: usize, options: &Options) -> Result<LinearSpec> {
    LinearSpec::check_length(length)?;
    let (role, list) = match (options.get("generator"), options.get("checks")) {
        (Some(list), None) => (Role::Generator, list),
        (None, Some(list)) => (Role::Checks, list),
        _ => {
            return Err(Error::spec(
                "a linear code needs either generator= or checks=, with rows in hex, \
                 as in linear:7:4,generator=8C/4A/26/1E",
            ));
        }
    };
    let entries = (1..).zip(list.split('/').filter(|_| !list.is_empty()));
    let rows = entries.map(|(number, text)| {
        row(text.trim(), length).ok_or_else(|| {
            let allowed = format!(
                "{} hex digit(s): N = {length} bits, first bit highest, filled with zeros at the end",
                length.div_ceil(4)
            );
            bad_value(&format!("row {number} of {}", role.name()), text, &allowed)
        })
    });
    let rows = rows.collect::<Result<_>>()?;
    let linear = LinearSpec::new(
        role,
        &Matrix {
            columns: length,
            rows,
        },
    )?;
    let found = linear.message_length();
    match role {
        _ if found == k => Ok(linear),
        Role::Generator => Err(Error::spec(format!(
            "K is {k}, but the generator has {found} row(s)"
        ))),
        Role::Checks => Err(Error::spec(format!(
            "K is {k}, but the checks have rank {}, which leaves K = {found}",
            length - found
        ))),
    }
}

fn row(text: &str, length: usize) -> Option<Word> {
    let digits = text
        .strip_prefix("0x")
        .or(text.strip_prefix("0X"))
        .unwrap_or(text);
    let digits: Vec<u32> = digits
        .chars()
        .map(|c| c.to_digit(16))
        .collect::<Option<_>>()?;
    let is_set = |&at: &usize| digits[at / 4] & 8 >> (at % 4) != 0;
    let fits =
        digits.len() == length.div_ceil(4) && !(length..4 * digits.len()).any(|at| is_set(&at));
    fits.then(|| (0..length).filter(is_set).collect())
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

fn rnti(text: &str) -> Result<u16> {
    let value = hex(text).or_else(|| text.parse().ok());
    value
        .and_then(|value| value.try_into().ok())
        .ok_or_else(|| bad_value("rnti", text, "from 0 to 65535, or from 0x0000 to 0xFFFF"))
}

fn bits(name: &str, text: &str) -> Result<Vec<bool>> {
    let bit = |digit| match digit {
        '0' | '1' => Ok(digit == '1'),
        _ => Err(bad_value(name, text, "a string of the digits 0 and 1")),
    };
    text.chars().map(bit).collect()
}

fn hex(text: &str) -> Option<u64> {
    let digits = text.strip_prefix("0x").or(text.strip_prefix("0X"))?;
    u64::from_str_radix(digits, 16).ok()
}

fn number(name: &str, text: &str) -> Result<u32> {
    text.parse()
        .map_err(|_| bad_value(name, text, "a whole number, without a sign and below 2^32"))
}

fn bad_value(name: &str, text: &str, allowed: &str) -> Error {
    Error::spec(format!("{name} is {}, but must be {allowed}", quoted(text)))
}

/// The start of a user's text, in quotes, fit for one line of an error message.
pub(super) fn quoted(text: &str) -> String {
    let start: String = text.chars().take(48).collect();
    let more = if start.len() < text.len() { "..." } else { "" };
    format!("'{}{more}'", start.escape_debug())
}
