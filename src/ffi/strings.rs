//! The strings that the library hands out: statuses in words, the last error and the version.

use libc::c_char;

use super::guard::{guard_or, last_error};
use super::status::{
    POLARSSD_ERROR_ARGUMENT, POLARSSD_ERROR_INTERNAL, POLARSSD_ERROR_LENGTH, POLARSSD_ERROR_NULL,
    POLARSSD_ERROR_SPEC, POLARSSD_OK, polarssd_status,
};

/// A fixed, short description of any status. Never NULL.
#[unsafe(no_mangle)]
pub extern "C" fn polarssd_status_string(status: polarssd_status) -> *const c_char {
    let describe = || match status {
        POLARSSD_OK => c"success",
        POLARSSD_ERROR_NULL => c"null pointer",
        POLARSSD_ERROR_SPEC => c"invalid code",
        POLARSSD_ERROR_ARGUMENT => c"invalid argument",
        POLARSSD_ERROR_LENGTH => c"invalid length",
        POLARSSD_ERROR_INTERNAL => c"internal error",
        _ => c"unknown status",
    };
    guard_or(c"", describe).as_ptr()
}

/// This thread's last failure, in UTF-8: the value at fault and what is allowed.
///
/// Empty before the first failure, never NULL. A call that succeeds leaves it as it is. The next
/// failure on this thread overwrites it, and it is freed when the thread ends.
#[unsafe(no_mangle)]
pub extern "C" fn polarssd_last_error() -> *const c_char {
    guard_or(c"".as_ptr(), last_error)
}

/// The version of the library in use, as "MAJOR.MINOR.PATCH". MAJOR is that of the SONAME.
#[unsafe(no_mangle)]
pub extern "C" fn polarssd_version() -> *const c_char {
    let version = || concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast();
    guard_or(c"".as_ptr(), version)
}
