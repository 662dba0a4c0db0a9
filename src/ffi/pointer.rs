//! Checked conversion of C pointers. `name` is the parameter's name in the header.
//!
//! # Safety
//!
//! Each unsafe function here needs a pointer that is NULL, or valid for its length and for `'a`.
//! What can be checked is checked: NULL, alignment, and lengths that no buffer can have.

use std::ffi::CStr;
use std::mem::MaybeUninit;
use std::ops::Range;
use std::slice;

use libc::c_char;

use super::guard::{Failure, guard_or};
use super::status::{POLARSSD_ERROR_ARGUMENT, POLARSSD_ERROR_LENGTH, POLARSSD_ERROR_NULL};

#[inline(always)]
fn check<T>(name: &str, pointer: *const T, len: usize) -> Result<(), Failure> {
    if !pointer.is_null() && pointer.is_aligned() && len <= isize::MAX as usize / size_of::<T>() {
        Ok(())
    } else {
        Err(explain(name, pointer.addr(), align_of::<T>(), len))
    }
}

#[cold]
fn explain(name: &str, address: usize, align: usize, len: usize) -> Failure {
    if address == 0 {
        Failure::new(POLARSSD_ERROR_NULL, &format!("{name} is NULL"))
    } else if !address.is_multiple_of(align) {
        let message = format!("{name} is at {address:#x}, but must be aligned to {align} bytes");
        Failure::new(POLARSSD_ERROR_ARGUMENT, &message)
    } else {
        let message = format!("{name} has a length of {len}, which is more than memory can hold");
        Failure::new(POLARSSD_ERROR_LENGTH, &message)
    }
}

/// An object that the call only reads.
#[inline(always)]
pub(super) unsafe fn shared<'a, T>(name: &str, pointer: *const T) -> Result<&'a T, Failure> {
    check(name, pointer, 1)?;
    // SAFETY: not NULL and aligned, so valid by the contract above.
    Ok(unsafe { &*pointer })
}

/// An object that the call changes.
#[inline(always)]
pub(super) unsafe fn exclusive<'a, T>(name: &str, pointer: *mut T) -> Result<&'a mut T, Failure> {
    check(name, pointer, 1)?;
    // SAFETY: as in `shared`, and an object belongs to one thread at a time.
    Ok(unsafe { &mut *pointer })
}

/// A buffer that the call only reads.
#[inline(always)]
pub(super) unsafe fn input<'a, T>(
    name: &str,
    pointer: *const T,
    len: usize,
) -> Result<&'a [T], Failure> {
    if len == 0 {
        return Ok(&[]);
    }
    check(name, pointer, len)?;
    // SAFETY: not NULL, aligned and of a possible length, so valid by the contract above.
    Ok(unsafe { slice::from_raw_parts(pointer, len) })
}

/// A buffer that the call writes. It must overlap no other: see [`disjoint`].
#[inline(always)]
pub(super) unsafe fn output<'a, T>(
    name: &str,
    pointer: *mut T,
    len: usize,
) -> Result<&'a mut [T], Failure> {
    if len == 0 {
        return Ok(&mut []);
    }
    check(name, pointer, len)?;
    // SAFETY: as in `input`, and nothing else refers to the buffer.
    Ok(unsafe { slice::from_raw_parts_mut(pointer, len) })
}

/// A buffer as for [`output`], if the caller wants it. `len` is `None` if not.
#[inline(always)]
pub(super) unsafe fn optional_output<'a, T>(
    name: &str,
    pointer: *mut T,
    len: Option<usize>,
) -> Result<Option<&'a mut [T]>, Failure> {
    // SAFETY: passed on to the caller.
    len.map(|len| unsafe { output(name, pointer, len) })
        .transpose()
}

/// A NUL-terminated string in UTF-8.
pub(super) unsafe fn text<'a>(name: &str, pointer: *const c_char) -> Result<&'a str, Failure> {
    check(name, pointer, 1)?;
    // SAFETY: not NULL, so a terminated string by the contract above.
    let bytes = unsafe { CStr::from_ptr(pointer) };
    bytes.to_str().map_err(|error| {
        let message = format!("{name} is not UTF-8 text at byte {}", error.valid_up_to());
        Failure::new(POLARSSD_ERROR_ARGUMENT, &message)
    })
}

/// Hands the object that `make` builds to C. `*out` is written only on success.
pub(super) unsafe fn create<T>(
    out: *mut *mut T,
    make: impl FnOnce() -> Result<T, Failure>,
) -> Result<(), Failure> {
    // SAFETY: the contract above; `*out` need not be initialised.
    let out = unsafe { exclusive("out", out.cast::<MaybeUninit<*mut T>>()) }?;
    out.write(Box::into_raw(Box::new(make()?)));
    Ok(())
}

/// The whole body of a destroy function, guard included.
pub(super) unsafe fn destroy<T>(object: *mut T) {
    if !object.is_null() {
        // SAFETY: `create` boxed the object, and the caller frees it once.
        guard_or((), || drop(unsafe { Box::from_raw(object) }));
    }
}

/// The addresses of a buffer, for [`disjoint`]. NULL has none.
#[inline(always)]
pub(super) fn span<T>(pointer: *const T, len: usize) -> Range<usize> {
    let len = if pointer.is_null() { 0 } else { len };
    // A length that wraps is left for `check` to refuse.
    pointer.addr()..pointer.wrapping_add(len).addr()
}

/// Refuses two named buffers that share a byte.
#[inline(always)]
pub(super) fn disjoint(
    (first, a): (&str, &Range<usize>),
    (second, b): (&str, &Range<usize>),
) -> Result<(), Failure> {
    #[cold]
    fn overlap(first: &str, second: &str) -> Failure {
        let message = format!("{first} and {second} overlap, but must be separate buffers");
        Failure::new(POLARSSD_ERROR_ARGUMENT, &message)
    }
    if a.start.max(b.start) < a.end.min(b.end) {
        return Err(overlap(first, second));
    }
    Ok(())
}

/// Refuses named buffers of which any two share a byte.
pub(super) fn all_disjoint(buffers: &[(&str, Range<usize>)]) -> Result<(), Failure> {
    for (index, (second, b)) in buffers.iter().enumerate() {
        for (first, a) in &buffers[..index] {
            disjoint((first, a), (second, b))?;
        }
    }
    Ok(())
}

/// Copies a struct that may grow to a caller who was compiled with `size` bytes of it.
/// `first_size` is its size when it was first released. Bytes that `T` lacks are zeroed.
pub(super) unsafe fn write_sized<T: Copy>(
    value: T,
    out: *mut T,
    size: usize,
    first_size: usize,
) -> Result<(), Failure> {
    const MOST: usize = 4096;
    check("out", out, 1)?;
    if !(first_size..=MOST).contains(&size) {
        let message = format!("size is {size}, but must be sizeof(*out): {first_size} to {MOST}");
        return Err(Failure::new(POLARSSD_ERROR_LENGTH, &message));
    }
    let (from, to) = ((&raw const value).cast::<u8>(), out.cast::<u8>());
    // SAFETY: `out` holds `size` bytes by the contract above, and `value` is a local.
    unsafe {
        to.write_bytes(0, size);
        to.copy_from_nonoverlapping(from, size.min(size_of::<T>()));
    }
    Ok(())
}
