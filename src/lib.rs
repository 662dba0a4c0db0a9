//! Exact maximum-likelihood decoding of short polar codes.

#![warn(missing_docs)]

mod code;
mod error;

pub use code::Code;
pub use error::{Error, ErrorKind, Result};
