//! Samples in a `.npy` file.

use std::io::Read;

use anyhow::{Result, ensure};

use super::format::{Datatype, Format};
use super::layout::Layout;
use crate::readers::npy::Header;

/// Reads up to the first sample. A real array holds I and Q in turn if `format` names its type.
pub fn read_header(source: &mut impl Read, format: Option<Format>) -> Result<Layout> {
    let header = Header::read_any(source)?;
    let (part, shape) = (header.number, &header.shape);
    ensure!(
        !header.is_bool && part.bytes <= 8,
        "the array holds truth values or long doubles; save it with astype(\"complex64\")"
    );
    let named = format.map(Format::datatype).filter(|it| it.part == part);
    let has_pairs = !header.is_complex && named.is_some_and(Datatype::is_complex);
    // The rows of a table are in order of time only if the format was named to fit it.
    let is_in_order =
        !header.is_fortran && named.is_some() && (!has_pairs || shape.last() == Some(&2));
    ensure!(
        shape.len() <= 1 || is_in_order,
        "the array has the shape {shape:?}, but must have one axis; if it holds I and Q apart, \
         save i + 1j * q"
    );
    let bytes = (header.values * part.bytes as u64) << u8::from(header.is_complex);
    let complex = header.is_complex || has_pairs;
    Ok(Layout::plain(Datatype { complex, part }, Some(bytes)))
}
