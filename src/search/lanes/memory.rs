//! Memory for vectors.

use bytemuck::Pod;

/// The size and alignment of a cache line, and of the largest vector.
const LINE: usize = 64;

/// Zeroed memory whose pages the system provides only when they are first used.
pub(crate) struct Memory {
    bytes: Vec<u8>,
    /// The first aligned byte.
    start: usize,
}

impl Memory {
    pub fn new(bytes: usize) -> Self {
        // A zeroed vector of an aligned type would be written in full by the allocator.
        let bytes = vec![0; bytes.next_multiple_of(LINE) + LINE];
        Self {
            start: bytes.as_ptr().addr().wrapping_neg() % LINE,
            bytes,
        }
    }

    #[inline(always)]
    pub fn as_mut<T: Pod>(&mut self) -> &mut [T] {
        let length = self.bytes.len() - LINE;
        bytemuck::cast_slice_mut(&mut self.bytes[self.start..][..length / LINE * LINE])
    }
}

/// Asks for a value to be brought into the cache, where there is a way to ask.
#[inline(always)]
pub(crate) fn prefetch<T>(value: &T) {
    // SAFETY: a prefetch changes nothing, and every x86-64 processor has it.
    #[cfg(target_arch = "x86_64")]
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(std::ptr::from_ref(value).cast());
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = value;
}
