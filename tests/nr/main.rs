//! The scanner for 5G cells, and the command `nr-scan`.

mod captures;
mod cells;
#[cfg(feature = "cli")]
mod command;
#[path = "../outside/mod.rs"]
mod outside;
mod real;
mod signal;
mod streams;
