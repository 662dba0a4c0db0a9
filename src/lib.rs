//! Exact maximum-likelihood decoding of short polar codes.

#![warn(missing_docs)]

mod code;
mod decoder;
mod error;
mod ffi;
mod radio;
mod search;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod simulation;

pub use code::Code;
pub use decoder::{Decoder, FrameInfo, Stats};
pub use error::{Error, ErrorKind, Result};
pub use radio::{ReceivedFrame, Receiver, SyncWord};
pub use search::{Metric, Search};
