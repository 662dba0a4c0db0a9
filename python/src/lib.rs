//! `polarssd._native`: the library, for the Python package around it. Conversion only.
//!
//! The package checks types and shapes, and allocates the results. Every call here runs inside a
//! guard from [`guard`], and reaches arrays through [`buffer`]. `_native.pyi` has the signatures.

mod buffer;
mod code;
mod decoder;
mod guard;
mod simulation;

#[pyo3::pymodule]
mod _native {
    use polarssd::{FrameInfo, simulation};

    #[pymodule_export]
    use crate::{code::Code, decoder::Decoder, guard::DefaultModes, simulation::Campaign};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
    #[pymodule_export]
    const PROVEN_ML: u32 = FrameInfo::PROVEN_ML;
    #[pymodule_export]
    const LIKELY_ML: u32 = FrameInfo::LIKELY_ML;
    #[pymodule_export]
    const REJECTED: u32 = FrameInfo::REJECTED;
    #[pymodule_export]
    const HAD_NAN: u32 = FrameInfo::HAD_NAN;
    #[pymodule_export]
    const MAX_LIST: usize = polarssd::Decoder::MAX_LIST;
    #[pymodule_export]
    const MAX_WEIGHTS: usize = polarssd::MAX_WEIGHTS;
    #[pymodule_export]
    const MAX_EBN0_DB: f64 = simulation::MAX_EBN0_DB;
    #[pymodule_export]
    const MAX_FRAMES: u64 = simulation::MAX_FRAMES;
    #[pymodule_export]
    const MAX_POINTS: usize = simulation::MAX_POINTS;
    #[pymodule_export]
    const MAX_THREADS: u16 = simulation::MAX_THREADS;
}
