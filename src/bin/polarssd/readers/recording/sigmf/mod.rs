//! SigMF: metadata that says how a dataset's samples are stored, and archives of both.

mod archive;
mod lenient;
mod metadata;
mod names;

pub use archive::open_archive;
pub use metadata::Metadata;
pub use names::{ARCHIVE, DATA, META};
