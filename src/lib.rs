//! Exact maximum-likelihood decoding of short block codes, with soft output.
//!
//! A [`Code`] is named by a spec such as `pac:128:64`, and encodes. A [`Decoder`] turns frames of
//! soft values back into messages, and says in each [`FrameInfo`] whether the answer is proven to
//! be the most likely. A [`Receiver`] first finds the frames in a stream of samples.
//!
//! Bits are one byte each. **A positive soft value means 0**, unless
//! [`Decoder::set_positive_bit`] says otherwise.

#![warn(missing_docs)]

mod code;
mod decoder;
mod error;
mod ffi;
mod radio;
mod search;
#[cfg(feature = "simulation")]
#[doc(hidden)]
pub mod simulation;

pub use code::Code;
pub use decoder::{Decoder, FrameInfo, MAX_WEIGHTS, Stats, Weight, WeightProgress, lowest_weights};
pub use error::{Error, ErrorKind, Result};
#[doc(hidden)]
pub use ffi::float_modes::DefaultModes;
#[cfg(feature = "nr-scan")]
pub use radio::nr::{NrBlock, NrScanner};
pub use radio::{ReceivedFrame, Receiver, SyncWord};
pub use search::{Metric, Search};
#[doc(hidden)]
pub use search::{fast::Lead, weighing::Model};
