//! NumPy's arrays as slices, without a copy.

use std::ptr::NonNull;

use pyo3::buffer::{Element, PyBuffer};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

/// The items of a contiguous array. PyO3 has checked their type and alignment.
fn items<T: Element>(buffer: &PyBuffer<T>) -> PyResult<NonNull<[T]>> {
    let items = buffer.as_slice_ptr();
    items.ok_or_else(|| PyValueError::new_err("the array is not contiguous"))
}

pub fn input<T: Element>(buffer: &PyBuffer<T>) -> PyResult<&[T]> {
    // SAFETY: the memory stays while the buffer is held. As with NumPy's own functions, no other
    // thread may write to an array that a call is reading.
    Ok(unsafe { items(buffer)?.as_ref() })
}

pub fn output<T: Element>(buffer: &mut PyBuffer<T>) -> PyResult<&mut [T]> {
    if buffer.readonly() {
        return Err(PyValueError::new_err("the array is read-only"));
    }
    // SAFETY: the memory stays while the buffer is held. The package makes each output for its
    // call, so nothing else refers to it.
    Ok(unsafe { items(buffer)?.as_mut() })
}
