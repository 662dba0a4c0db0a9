//! The options of the `linear` family.

use super::options::Options;
use super::values::{bad_value, numbers, row};
use crate::code::linear::{LinearSpec, Role};
use crate::code::matrix::{Matrix, check_length};
use crate::code::message::Place;
use crate::error::{Error, Result};

pub(super) fn linear(length: usize, k: usize, options: &Options) -> Result<LinearSpec> {
    check_length("a linear", length)?;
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
    let name = |number: usize| format!("row {number} of {}", role.name());
    let rows = entries.map(|(number, text)| row(&name(number), text.trim(), length));
    let matrix = Matrix {
        columns: length,
        rows: rows.collect::<Result<_>>()?,
    };
    let linear = LinearSpec::new(role, &matrix)?;
    let found = linear.message_length();
    match role {
        _ if found == k => match options.get("message") {
            Some(text) => linear.with_message(place(text)?),
            None => Ok(linear),
        },
        Role::Generator => Err(Error::spec(format!(
            "K is {k}, but the generator has {found} row(s)"
        ))),
        Role::Checks => Err(Error::spec(format!(
            "K is {k}, but the checks have rank {}, which leaves K = {found}",
            length - found
        ))),
    }
}

/// The value of the option `message`.
pub(in crate::code) fn place(text: &str) -> Result<Place> {
    if text.trim().eq_ignore_ascii_case("last") {
        return Ok(Place::Last);
    }
    let allowed = "last, or the positions of the message bits, from 0, as in 3/5/6/7";
    let positions = numbers("message", text).map_err(|_| bad_value("message", text, allowed))?;
    Ok(Place::Listed(
        positions.into_iter().map(|at| at as usize).collect(),
    ))
}
