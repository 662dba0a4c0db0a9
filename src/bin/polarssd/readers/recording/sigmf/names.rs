//! The endings of SigMF's files.

pub const META: &str = "sigmf-meta";
pub const DATA: &str = "sigmf-data";
pub const ARCHIVE: &str = "sigmf";
