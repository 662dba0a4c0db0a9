//! Frozen sets as people save them. A file gives entries, and `forms` says what they mean.
//!
//! Titles, comments and a first column that numbers the rows are skipped. Of several named lists,
//! the one with `frozen` in its name is taken.

mod entry;
mod forms;
mod json;
mod pc;
mod text;

pub use forms::{Frozen, FrozenFormat};

use std::io::Read;

use anyhow::{Result, ensure};

use super::npy;
use super::text::unmarked;
use entry::Entry;
use forms::Wanted;

const MAX_BYTES: u64 = 1 << 20;

/// The `count` frozen positions of a code of this `length`. Without a `format`, the entries must
/// show what they are.
pub fn read_frozen(
    file: impl Read,
    length: usize,
    count: usize,
    format: Option<FrozenFormat>,
) -> Result<Frozen> {
    let wanted = Wanted {
        length,
        count,
        format,
    };
    let mut bytes = Vec::new();
    unmarked(file).take(MAX_BYTES + 1).read_to_end(&mut bytes)?;
    ensure!(
        bytes.len() as u64 <= MAX_BYTES,
        "it is over 1 MiB, the limit for a frozen file"
    );
    if bytes.starts_with(npy::MAGIC) {
        return wanted.read(&array(&bytes)?);
    }
    ensure!(
        !bytes.contains(&0),
        "it is not text: save it as UTF-8, or as UTF-16 with a byte-order mark"
    );
    let text = String::from_utf8_lossy(&bytes).replace("\r\n", "\n");
    if let Some(entries) = json::entries(&text)? {
        return wanted.read(&entries);
    }
    let words = text::words(&text);
    pc::read(&words, wanted).unwrap_or_else(|| text::read(&words, wanted))
}

/// The entries of a `.npy` file.
fn array(mut file: &[u8]) -> Result<Vec<Entry>> {
    let header = npy::Header::read(&mut file)?;
    ensure!(
        header.shape.len() <= 1,
        "the array has the shape {:?}, but must have one axis",
        header.shape
    );
    Ok(header.all_values(file)?.map(Entry::unplaced).collect())
}
