//! What `--frame-info` writes.

use std::io::Write;

use anyhow::Result;
use polarssd::FrameInfo;

use crate::FORMAT_VERSION;
use crate::files::Output;

/// One line of CSV for each frame.
pub struct FrameLog {
    output: Output,
    frames: u64,
    /// The error probabilities of the frames to write next.
    probabilities: Vec<f64>,
    text: Vec<u8>,
}

impl FrameLog {
    pub fn new(output: Output) -> Self {
        let header = "format_version,frame,cost,corrected,nodes,proven,rejected,had_nan,\
                      error_probability,likely\n";
        Self {
            output,
            frames: 0,
            probabilities: Vec::new(),
            text: header.into(),
        }
    }

    /// Room for the error probabilities of the next frames.
    pub fn probabilities(&mut self, frames: usize) -> &mut [f64] {
        self.probabilities.resize(frames, 1.0);
        &mut self.probabilities
    }

    pub fn write(&mut self, frames: &[FrameInfo]) -> Result<()> {
        for (info, probability) in frames.iter().zip(&self.probabilities) {
            let [proven, likely, rejected, had_nan] = [
                info.is_proven(),
                info.is_likely(),
                info.is_rejected(),
                info.had_nan(),
            ]
            .map(u8::from);
            writeln!(
                self.text,
                "{FORMAT_VERSION},{},{:?},{},{},{proven},{rejected},{had_nan},\
                 {probability:?},{likely}",
                self.frames, info.cost, info.corrected, info.nodes
            )?;
            self.frames += 1;
        }
        self.output.write_all(&self.text)?;
        self.text.clear();
        Ok(())
    }

    pub fn finish(mut self) -> Result<()> {
        self.write(&[])?;
        Ok(self.output.finish()?)
    }
}
