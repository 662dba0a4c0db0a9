//! 5G NR cells in a stream of samples: from the antenna to the MIB.
//!
//! The `scanner` cuts the stream into overlapping segments, and takes each through these stages:
//!
//! | Stage | Job |
//! |---|---|
//! | `raster` | The frequencies and spacings to try |
//! | `tuner` | The segment at one of them, at 256 samples a symbol |
//! | `pss` | Places in time and frequency that resemble a primary synchronisation signal |
//! | `sss` | The cell's identity, if a secondary one follows |
//! | `pbch` | The block's index, soft bits, and our decoder |
//! | `payload` | From the decoded bits to the MIB |
//! | `cancel` | Measures a decoded block, and subtracts it to uncover weaker cells |
//! | `locate` | The raster point that it was sent on, and its frequency error |
//!
//! `finder` runs the stages from `pss` to `cancel`. They share the `layout` of a block, its `sequences`,
//! the `ofdm` demodulator and the `channel` estimator.

mod block;
mod cancel;
mod channel;
mod fft;
mod finder;
mod layout;
mod locate;
mod ofdm;
mod payload;
mod pbch;
mod pss;
mod raster;
mod scanner;
mod sequences;
mod sss;
mod tuner;

pub use block::NrBlock;
pub use scanner::NrScanner;
