//! The vectors that the fast search is written in, and the choice of instruction set.
//!
//! A lane holds an integer: an LLR, a cost, an index, or some bits of a word. Every operation gives
//! the same lanes on every instruction set, so a result never depends on the processor.

mod arithmetic;
#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod bytes;
mod dispatch;
mod memory;
#[cfg(all(target_arch = "aarch64", target_endian = "little"))]
mod neon;
mod portable;
#[cfg(any(
    target_arch = "x86_64",
    all(target_arch = "aarch64", target_endian = "little")
))]
mod shuffles;
#[cfg(test)]
mod tests;
mod vector;

pub(crate) use arithmetic::{Arithmetic, Bits, for_each_bit};
pub(crate) use bytes::{ByteBits, Bytes, Value};
pub(crate) use dispatch::{InstructionSet, Kernel};
pub(crate) use memory::{Memory, prefetch};
pub(crate) use portable::{Portable, Precise};
pub(crate) use vector::{
    Int, MAX_LANES, Narrow, Nibbles, Row, Table, Vector, lanes, lanes_mut, ones, transposed,
};
