//! The statuses that exports return.

/// The outcome of a call: POLARSSD_OK or a POLARSSD_ERROR_ value. Later versions may add errors.
pub type polarssd_status = i32;

/// The call succeeded.
pub const POLARSSD_OK: polarssd_status = 0;
/// A pointer that is needed was NULL.
pub const POLARSSD_ERROR_NULL: polarssd_status = 1;
/// A spec or a frozen set names no code.
pub const POLARSSD_ERROR_SPEC: polarssd_status = 2;
/// A value is outside its range, or a buffer is misaligned or overlaps another.
pub const POLARSSD_ERROR_ARGUMENT: polarssd_status = 3;
/// A buffer does not hold the right number of whole frames.
pub const POLARSSD_ERROR_LENGTH: polarssd_status = 4;
/// A bug in the library stopped the call. Ignore its outputs and destroy the object.
pub const POLARSSD_ERROR_INTERNAL: polarssd_status = 5;
