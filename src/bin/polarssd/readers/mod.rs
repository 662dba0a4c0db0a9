//! Readers of users' files, a format to a file. They use nothing else of the command, so that a
//! fuzz target can include them.

mod bits;
mod container;
mod frozen;
mod guess;
mod matrix;
mod npy;
mod number;
pub mod recording;
mod rows;
mod soft;
mod text;

pub use bits::{BitFormat, BitReader};
pub use frozen::{FrozenFormat, read_frozen};
pub use matrix::{Matrix, read_matrix};
pub use soft::{SoftFormat, SoftOptions, SoftReader};
