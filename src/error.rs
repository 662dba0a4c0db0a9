//! The one error type of the library.

use std::fmt;

/// The result of a call that can be refused.
pub type Result<T> = std::result::Result<T, Error>;

/// What kind of input was refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A code spec, or a frozen set, that names no code.
    InvalidSpec,
    /// A value outside its range.
    InvalidArgument,
    /// A buffer that does not hold the right number of whole frames.
    InvalidLength,
}

/// A refused call. Its text names the value at fault and what is allowed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    message: String,
}

impl Error {
    pub(crate) fn spec(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::InvalidSpec, message.into())
    }

    pub(crate) fn argument(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::InvalidArgument, message.into())
    }

    pub(crate) fn length(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::InvalidLength, message.into())
    }

    fn new(kind: ErrorKind, message: String) -> Self {
        Self { kind, message }
    }

    /// What kind of input was refused.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

/// A buffer: its name, its length, and the items in a frame.
type Shape<'a> = (&'a str, usize, usize);

/// The number of frames in an input and an output buffer.
#[inline]
pub(crate) fn count_frames(input: Shape, output: Shape) -> Result<usize> {
    let ((_, input_len, input_frame), (_, output_len, output_frame)) = (input, output);
    let frames = if input_len == input_frame {
        1
    } else {
        input_len / input_frame
    };
    if frames * input_frame == input_len && frames.checked_mul(output_frame) == Some(output_len) {
        Ok(frames)
    } else {
        Err(mismatch(input, output))
    }
}

#[cold]
fn mismatch(
    (input, input_len, input_frame): Shape,
    (output, output_len, output_frame): Shape,
) -> Error {
    let frames = input_len / input_frame;
    Error::length(if frames * input_frame != input_len {
        format!(
            "{input} has {input_len} items, which is no whole number of frames of {input_frame}"
        )
    } else {
        format!(
            "{output} has {output_len} items, but {frames} frame(s) of {output_frame} need {}",
            frames.saturating_mul(output_frame)
        )
    })
}
