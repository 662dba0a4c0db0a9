//! The progress of a long run.

use std::io::{self, IsTerminal, Write};

/// A line on standard error that is written over, if that is a terminal.
pub struct Progress(bool);

impl Progress {
    pub fn new() -> Self {
        Self(io::stderr().is_terminal())
    }

    pub fn is_shown(&self) -> bool {
        self.0
    }

    pub fn replace(&self, line: &str) {
        if self.0 {
            let _ = io::stderr().write_all(format!("\r{line}\x1B[K").as_bytes());
        }
    }
}
