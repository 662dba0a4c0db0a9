//! Error rates and search effort over BPSK and AWGN, for the command and the examples.
//! This module is no part of the stable interface.
//!
//! A frame depends only on the seed, the Eb/N0 and its own number, and frames are counted in
//! order. So the counts are the same for any number of threads.

mod channel;
mod counts;
mod plot;
mod random;
mod run;

pub use counts::{Counts, Rate};
pub use plot::{Curve, Plot, Sample};
pub use run::{MAX_EBN0_DB, MAX_FRAMES, Outcome, Point, simulate};
