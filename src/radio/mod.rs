//! Bursts in a stream of samples: finding them, following their carrier and decoding them.
//!
//! A burst is a sync word and then codewords, in BPSK with 0 as +1, at one sample per symbol.
//! The `correlator` points at places that resemble the sync word, the `demodulator` turns each
//! into soft values, the `examiner` decodes them and weighs the evidence for a burst, and the
//! `framer` chooses between bursts that overlap.
//!
//! The scanner for 5G cells stands apart from these, in `nr`.

mod carrier;
mod correlator;
mod demodulator;
mod examiner;
mod fit;
mod frame;
mod framer;
mod level;
#[cfg(feature = "nr-scan")]
pub mod nr;
mod receiver;
mod sync;
mod window;

pub use frame::ReceivedFrame;
pub use receiver::Receiver;
pub use sync::SyncWord;
