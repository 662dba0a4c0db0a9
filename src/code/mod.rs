//! What a code is: its spec, its construction and its encoder.

pub(crate) mod affine;
pub(crate) mod word;
