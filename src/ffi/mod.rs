//! The C ABI: checks and conversion only. cbindgen turns this module into `include/polarssd.h`,
//! so the doc comments on `pub` items are written for C programmers.
//!
//! Every export runs inside a guard from [`guard`], and reaches memory through [`pointer`].
//! All share one safety contract, the rules at the top of the header (see `cbindgen.toml`): a
//! pointer is NULL or valid for its length, and no other thread uses an object being changed.

#![allow(non_camel_case_types)]

mod code;
mod decoder;
pub(crate) mod float_modes;
mod guard;
mod list;
#[cfg(feature = "nr-scan")]
mod nr_scanner;
mod pointer;
mod receiver;
mod soft;
mod status;
mod strings;
