//! Codes and the encoder.

use std::ffi::CString;
use std::ptr;
use std::sync::OnceLock;

use libc::c_char;

use super::guard::{guard, guard_or, refuse};
use super::pointer::{create, destroy, disjoint, exclusive, input, output, shared, span, text};
use super::status::polarssd_status;
use crate::error::count_frames;
use crate::{Code, Error};

/// A code. It never changes, and can be shared between threads.
pub struct polarssd_code {
    pub(super) code: Code,
    spec: OnceLock<CString>,
}

impl From<Code> for polarssd_code {
    fn from(code: Code) -> Self {
        let spec = OnceLock::new();
        Self { code, spec }
    }
}

/// Builds the code that `spec` names: "FAMILY:N:K[,OPTION...]", such as "rm:64:42" or
/// "polar:128:64,design=nr,crc=crc11". Free `*out` with polarssd_code_destroy.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polarssd_code_parse(
    spec: *const c_char,
    out: *mut *mut polarssd_code,
) -> polarssd_status {
    // SAFETY: the header's pointer rules.
    guard(|| unsafe { create(out, || Ok(Code::parse(text("spec", spec)?)?.into())) })
}

/// Builds the polar code of `length` bits, a power of two from 2 to 1024, that freezes `count`
/// positions to zero. Positions are zero-based, in any order. Codewords are in reversed order,
/// as in GNU Radio. Free `*out` with polarssd_code_destroy.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polarssd_code_create(
    length: usize,
    frozen: *const u32,
    count: usize,
    out: *mut *mut polarssd_code,
) -> polarssd_status {
    // SAFETY: the header's pointer rules.
    guard(|| unsafe {
        let frozen = input("frozen", frozen, count)?;
        create(out, || Ok(Code::from_frozen(length, frozen)?.into()))
    })
}

/// Makes the same nr-dci code for another RNTI, from 0 to 0xFFFF, without constructing it again.
/// Refused for other families. Free `*out` with polarssd_code_destroy.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polarssd_code_with_rnti(
    code: *const polarssd_code,
    rnti: u32,
    out: *mut *mut polarssd_code,
) -> polarssd_status {
    // SAFETY: the header's pointer rules.
    guard(|| unsafe {
        let code = &shared("code", code)?.code;
        create(out, || Ok(code.with_rnti(narrow_rnti(rnti)?)?.into()))
    })
}

/// Writes the RNTI of an nr-dci code. Refused for other families.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polarssd_code_rnti(
    code: *const polarssd_code,
    out: *mut u32,
) -> polarssd_status {
    // SAFETY: the header's pointer rules.
    guard(|| unsafe {
        let rnti = shared("code", code)?.code.rnti();
        let rnti = rnti.ok_or_else(|| Error::argument("only nr-dci codes have an RNTI"))?;
        *exclusive("out", out)? = rnti.into();
        Ok(())
    })
}

pub(super) fn narrow_rnti(rnti: u32) -> crate::Result<u16> {
    u16::try_from(rnti).map_err(|_| refuse("rnti", rnti, "0 to 65535"))
}

/// N, the number of bits sent per frame. 0 for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polarssd_code_length(code: *const polarssd_code) -> usize {
    // SAFETY: the header's pointer rules.
    let code = || unsafe { shared("code", code) };
    guard_or(0, || code().map_or(0, |it| it.code.length()))
}

/// K, the number of message bits per frame, CRC not counted. 0 for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polarssd_code_message_length(code: *const polarssd_code) -> usize {
    // SAFETY: the header's pointer rules.
    let code = || unsafe { shared("code", code) };
    guard_or(0, || code().map_or(0, |it| it.code.message_length()))
}

/// The spec in full, which parses back to the same code. It lives as long as `code`.
/// Empty for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polarssd_code_spec(code: *const polarssd_code) -> *const c_char {
    guard_or(c"".as_ptr(), || {
        // SAFETY: the header's pointer rules.
        let Ok(it) = (unsafe { shared("code", code) }) else {
            return c"".as_ptr();
        };
        let spell = || CString::new(it.code.to_string()).unwrap_or_default();
        it.spec.get_or_init(spell).as_ptr()
    })
}

/// Points `*frozen` at the `*count` frozen positions, ascending, or at NULL if there are none.
/// They live as long as `code`. For the 5G families they are positions in the mother code.
/// Only polar, rm, pac and the 5G families have a frozen set, and nr-uci only from 12 bits on.
/// Any other code is refused.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polarssd_code_frozen(
    code: *const polarssd_code,
    frozen: *mut *const u32,
    count: *mut usize,
) -> polarssd_status {
    // SAFETY: the header's pointer rules.
    guard(|| unsafe {
        let positions = shared("code", code)?.code.try_frozen()?;
        let (frozen, count) = (exclusive("frozen", frozen)?, exclusive("count", count)?);
        *count = positions.len();
        *frozen = match positions {
            [] => ptr::null(),
            _ => positions.as_ptr(),
        };
        Ok(())
    })
}

/// Frees a code. Decoders made from it keep working.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polarssd_code_destroy(code: *mut polarssd_code) {
    // SAFETY: the header's ownership rules.
    unsafe { destroy(code) }
}

/// Encodes any whole number of frames: K bits of `message` to N bits of `codeword` each.
/// A message byte other than 0 or 1 is refused.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polarssd_encode(
    code: *const polarssd_code,
    message: *const u8,
    message_len: usize,
    codeword: *mut u8,
    codeword_len: usize,
) -> polarssd_status {
    // SAFETY: the header's pointer rules, and the buffers are checked not to overlap.
    guard(|| unsafe {
        let code = &shared("code", code)?.code;
        count_frames(
            ("message", message_len, code.message_length()),
            ("codeword", codeword_len, code.length()),
        )?;
        disjoint(
            ("message", &span(message, message_len)),
            ("codeword", &span(codeword, codeword_len)),
        )?;
        let message = input("message", message, message_len)?;
        Ok(code.encode(message, output("codeword", codeword, codeword_len)?)?)
    })
}
