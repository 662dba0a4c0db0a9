//! Bursts in a stream of samples: finding them, following their carrier and decoding them.
//!
//! A burst is a sync word and then codewords, in BPSK with 0 as +1, at one sample per symbol.
//!
//! 1. The `correlator` takes the share of each window's energy that the sync word explains. Gain,
//!    phase and DC offset drop out of it.
//! 2. Where that share is high, the `demodulator` fits the gain and any DC offset to the sync word,
//!    and follows the `carrier`. It erases NaN, infinities and impulses. It removes no offset if
//!    fewer than a quarter of the word's bits are ones, or zeros.
//! 3. The `examiner` decodes the first frame, and weighs the evidence for a burst.
//! 4. Of bursts that overlap, the `framer` keeps the likelier, so a message may hold the sync word.
//! 5. A later frame whose signal has gone is rejected. Four such frames in a row end the burst, and
//!    so does a new sync word in place of a frame.
//!
//! The decoder's test against noise needs signs that were not fitted to the data. So phase,
//! frequency and gain are followed in a way that no change of sign in the frame can alter. The one
//! exception is the DC offset. It is removed only when it is clearly there, and is estimated from
//! the sync word and from earlier frames.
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
