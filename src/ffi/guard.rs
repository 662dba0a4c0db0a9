//! The guard around every export. It turns errors and panics into a status and a message, and
//! keeps the host's floating-point modes away from the library.

use std::any::Any;
use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};

use libc::c_char;

use super::float_modes::DefaultModes;
use super::status::{
    POLARSSD_ERROR_ARGUMENT, POLARSSD_ERROR_INTERNAL, POLARSSD_ERROR_LENGTH, POLARSSD_ERROR_SPEC,
    POLARSSD_OK, polarssd_status,
};
use crate::error::{Error, ErrorKind};

const MESSAGE_BYTES: usize = 1024;

thread_local! {
    // A plain array has no destructor, so it still works while a thread or the process ends.
    static LAST_ERROR: Cell<[u8; MESSAGE_BYTES]> = const { Cell::new([0; MESSAGE_BYTES]) };
}

/// A failed call whose message is already stored for `polarssd_last_error`.
#[derive(Debug)]
pub(super) struct Failure(polarssd_status);

impl Failure {
    #[cold]
    pub(super) fn new(status: polarssd_status, message: &str) -> Self {
        let text = shorten(&message.replace('\0', "\\0"));
        let mut bytes = [0; MESSAGE_BYTES];
        bytes[..text.len()].copy_from_slice(text.as_bytes());
        LAST_ERROR.set(bytes);
        Self(status)
    }

    #[cold]
    fn from_panic(payload: Box<dyn Any + Send>) -> Self {
        let cause = (payload.downcast_ref::<&str>().copied())
            .or_else(|| payload.downcast_ref::<String>().map(String::as_str))
            .unwrap_or("no cause given");
        let message = format!("a bug in polarssd stopped this call: {cause}");
        Self::new(POLARSSD_ERROR_INTERNAL, &message)
    }
}

impl From<Error> for Failure {
    #[cold]
    fn from(error: Error) -> Self {
        let status = match error.kind() {
            ErrorKind::InvalidSpec => POLARSSD_ERROR_SPEC,
            ErrorKind::InvalidArgument => POLARSSD_ERROR_ARGUMENT,
            ErrorKind::InvalidLength => POLARSSD_ERROR_LENGTH,
        };
        Self::new(status, &error.to_string())
    }
}

/// The error for a choice that C can spell and Rust's types cannot.
pub(super) fn refuse(name: &str, value: u32, allowed: &str) -> Error {
    Error::argument(format!("{name} is {value}, but must be {allowed}"))
}

/// Cuts the middle out of a message that does not fit: its end says what is allowed.
fn shorten(message: &str) -> String {
    if message.len() < MESSAGE_BYTES {
        return message.to_owned();
    }
    let part = MESSAGE_BYTES / 2 - 8;
    let boundary = |from: usize| (from..).find(|&at| message.is_char_boundary(at));
    let head = boundary(part).unwrap_or(0);
    let tail = boundary(message.len() - part).unwrap_or(message.len());
    format!("{} ... {}", &message[..head], &message[tail..])
}

pub(super) fn last_error() -> *const c_char {
    LAST_ERROR.with(|message| message.as_ptr().cast_const().cast())
}

/// Runs the body of an export that returns a status.
#[inline(always)]
pub(super) fn guard(call: impl FnOnce() -> Result<(), Failure>) -> polarssd_status {
    guard_or(POLARSSD_ERROR_INTERNAL, || match call() {
        Ok(()) => POLARSSD_OK,
        Err(Failure(status)) => status,
    })
}

/// Runs the body of any other export, which returns `fallback` after a panic.
#[inline(always)]
pub(super) fn guard_or<T>(fallback: T, call: impl FnOnce() -> T) -> T {
    let _modes = DefaultModes::enter();
    catch_unwind(AssertUnwindSafe(call)).unwrap_or_else(|payload| {
        Failure::from_panic(payload);
        fallback
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn message() -> String {
        let bytes = LAST_ERROR.get();
        let text = std::ffi::CStr::from_bytes_until_nul(&bytes).unwrap();
        text.to_str().unwrap().to_owned()
    }

    #[test]
    fn a_panic_becomes_a_status_and_a_message() {
        assert_eq!(guard(|| panic!("fixed text")), POLARSSD_ERROR_INTERNAL);
        assert!(message().ends_with("fixed text"));
        let index = std::hint::black_box(7);
        assert_eq!(guard_or(3, || panic!("index {index}")), 3);
        assert!(message().ends_with("index 7"));
    }

    #[test]
    fn a_long_message_keeps_both_ends_and_whole_characters() {
        for padding in ["", "x", "xx"] {
            let long = format!("start{padding}{}{padding}end", "€".repeat(2000));
            assert_eq!(guard(|| Err(Error::spec(long).into())), POLARSSD_ERROR_SPEC);
            assert!(message().starts_with("start") && message().ends_with("end"));
        }
    }
}
