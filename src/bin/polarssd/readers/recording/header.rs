//! Works out from its first bytes how a single file holds its samples.

use std::io::{Cursor, Read};

use anyhow::{Context, Result, ensure};

use super::format::Format;
use super::layout::Layout;
use super::sigmf::META;
use super::{array, wav};
use crate::readers::{container, guess, npy};

/// Reads whatever comes before the samples, and gives the rest. `ending` is that of the file's
/// name, in lower case, and `format` is for raw samples.
pub fn read_header<'a>(
    mut input: impl Read + 'a,
    ending: &str,
    format: Option<Format>,
) -> Result<(Box<dyn Read + 'a>, Layout)> {
    let is_binary = |byte: &u8| !byte.is_ascii_graphic() && !byte.is_ascii_whitespace();
    let is_enough = |start: &[u8]| start.len() >= wav::MAGIC_BYTES && start.iter().any(is_binary);
    let start = guess::look_ahead(&mut input, is_enough)?;
    let mut samples = Box::new(Cursor::new(start.clone()).chain(input));
    let layout = if wav::is_wav(&start) || ending == "wav" {
        wav::read_header(&mut samples)?
    } else if start.starts_with(npy::MAGIC) {
        array::read_header(&mut samples, format)?
    } else {
        container::refuse(&start)?;
        // Version 4 of that format has no mark.
        ensure!(
            ending != "mat",
            "it is a MATLAB .mat file; {}",
            container::CONVERT_MAT
        );
        ensure!(
            !is_text(&start),
            "it is text, such as CSV, but samples must be binary; in Python, read I and Q with \
             numpy.loadtxt, and then numpy.save(\"out.npy\", i + 1j * q)"
        );
        let format = format.with_context(|| {
            format!(
                "it has no WAV or .npy header and no .{META} file, so say how its samples are \
                 stored: --format f32, cf32, cf64, ci16, ci8 or cu8"
            )
        })?;
        Layout::plain(format.datatype(), None)
    };
    Ok((samples, layout))
}

/// Whether these bytes spell out numbers. Samples can be printable, but not with so many digits.
fn is_text(start: &[u8]) -> bool {
    guess::text(start).is_some_and(|text| {
        let digits = text.iter().filter(|byte| byte.is_ascii_digit()).count();
        digits >= 16 && 5 * digits > text.len() && text.iter().any(|it| b",;\t\n\r ".contains(it))
    })
}
