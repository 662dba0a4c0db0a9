//! Error rates and search effort over BPSK and AWGN, for the command, the Python package and the
//! examples. This module is no part of the stable interface.
//!
//! A frame depends only on the seed, the Eb/N0 and its own number, and frames are counted in
//! order. So the counts are the same for any number of threads or machines, and however often a
//! run is stopped and resumed.

mod campaign;
mod channel;
mod checkpoint;
mod counts;
mod link;
#[cfg(feature = "cli")]
mod plot;
mod point;
mod random;
mod run;
mod settings;

pub use campaign::{Campaign, Row};
pub use counts::{Counts, Rate};
#[cfg(feature = "cli")]
pub use plot::{Curve, Plot, Sample};
pub use point::{MAX_EBN0_DB, MAX_FRAMES, Outcome, Point, TICKS_PER_DB};
pub use run::{MAX_THREADS, simulate};
pub use settings::{MAX_POINTS, Settings};
