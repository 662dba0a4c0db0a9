//! Someone else's static library, with a Rust runtime of its own.

/// Whether a panic still unwinds and is caught.
#[unsafe(no_mangle)]
pub extern "C" fn other_catches_a_panic() -> bool {
    std::panic::catch_unwind(|| std::panic::resume_unwind(Box::new(()))).is_err()
}
