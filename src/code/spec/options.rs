//! The options of a spec: which there are, and which families take them.

use super::values::quoted;
use crate::error::{Error, Result};

/// Every option, and the families that take it.
const OPTIONS: [(&str, &[&str]); 17] = [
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
    ("message", &["linear"]),
    ("poly", &["cyclic"]),
    ("field", &["bch", "rs"]),
    ("first-root", &["rs"]),
    ("mirrored", &["bch", "golay", "cyclic"]),
    ("mask", &["bch", "golay", "cyclic", "rs", "linear"]),
];

/// The options that take no value.
const FLAGS: [&str; 2] = ["systematic", "mirrored"];

/// Names and values of options that the family takes, each given once.
pub(super) struct Options<'a>(Vec<(&'static str, &'a str)>);

impl<'a> Options<'a> {
    pub fn parse(family: &str, parts: impl Iterator<Item = &'a str>) -> Result<Self> {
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
            let fault = match (FLAGS.contains(&name), value) {
                _ if options.get(name).is_some() => "is given twice",
                (true, Some(_)) => "takes no value: give it alone, or leave it out",
                (true, None) | (false, Some(_)) => {
                    options.0.push((name, value.unwrap_or_default()));
                    continue;
                }
                (false, None) => "needs a value, after '='",
            };
            return Err(Error::spec(format!("the option {name} {fault}")));
        }
        Ok(options)
    }

    pub fn get(&self, name: &str) -> Option<&'a str> {
        let found = self.0.iter().find(|(given, _)| *given == name);
        found.map(|&(_, value)| value)
    }

    pub fn has(&self, name: &str) -> bool {
        self.get(name).is_some()
    }
}

fn unknown_option(name: &str, family: &str) -> Error {
    let is_row = !name.is_empty() && name.chars().all(|c| c.is_ascii_hexdigit());
    let taken = OPTIONS
        .iter()
        .filter(|(_, families)| families.contains(&family));
    let taken: Vec<&str> = taken.map(|&(name, _)| name).collect();
    let help = if family == "linear" && is_row {
        "rows and positions are separated by '/', as in generator=8C/4A/26/1E".to_owned()
    } else if taken.contains(&"frozen") && name.parse::<u32>().is_ok() {
        "frozen positions are separated by '/', as in frozen=0/1/2/4".to_owned()
    } else if taken.is_empty() {
        format!("{family} takes none")
    } else {
        format!("{family} takes {}", taken.join(", "))
    };
    Error::spec(format!("unknown option {}: {help}", quoted(name)))
}

fn misplaced_option(name: &str, family: &str, families: &[&str]) -> Error {
    let reason = match name {
        _ if !families.contains(&"polar") => "",
        _ if family == "rm" => ", whose frozen set follows from N and K",
        _ if family.starts_with("nr-") => ", whose construction TS 38.212 fixes",
        _ => "",
    };
    Error::spec(format!(
        "the option {name} does not apply to {family}{reason}: it is for {}",
        families.join(", ")
    ))
}
