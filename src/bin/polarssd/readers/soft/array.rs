//! The values of a `.npy` file, in C order.

use std::io::{Cursor, Read};

use anyhow::{Context, Result, ensure};

use super::raw::Numbers;
use super::source::{BLOCK_VALUES, Source, Values};
use crate::readers::npy::{Header, MAGIC};

/// One array, or several that were saved to the same file one after the other.
pub struct Arrays<R> {
    input: R,
    frame: usize,
    header: Header,
    numbers: Numbers,
    /// The bytes of this array that are still to be read.
    bytes_left: u64,
    /// An array in Fortran order, and how many of its values have been passed on.
    held: Values,
    passed: u64,
    has_misfit: bool,
}

impl<R: Read> Arrays<R> {
    pub fn open(mut input: R, frame: usize, warn: fn(&str)) -> Result<Self> {
        let header = Header::read(&mut input)?;
        let mut arrays = Self {
            input,
            frame,
            numbers: Numbers::new(header.number, frame),
            bytes_left: 0,
            header,
            held: Values::new(warn),
            passed: 0,
            has_misfit: false,
        };
        arrays.start();
        Ok(arrays)
    }

    pub fn is_bool(&self) -> bool {
        self.header.is_bool
    }

    fn start(&mut self) {
        self.bytes_left = self.header.values * self.header.number.bytes as u64;
        self.held.list.clear();
        self.passed = 0;
        if !self.has_misfit
            && let Some(misfit) = misfit(&self.header.shape, self.frame as u64)
        {
            self.has_misfit = true;
            (self.held.warn)(&misfit);
        }
    }

    /// Goes on to the next array, if there is one.
    fn next_array(&mut self) -> Result<bool> {
        let mut start = Vec::new();
        (self.input.by_ref().take(MAGIC.len() as u64)).read_to_end(&mut start)?;
        if start != MAGIC {
            if !start.is_empty() {
                (self.held.warn)("the .npy file goes on after its array; the rest is not read");
            }
            return Ok(false);
        }
        let header = Header::read(&mut Cursor::new(start).chain(&mut self.input))?;
        ensure!(
            header.is_bool == self.header.is_bool,
            "the .npy file holds arrays of both bits and numbers"
        );
        if header.number != self.header.number {
            self.numbers = Numbers::new(header.number, self.frame);
        }
        self.header = header;
        self.start();
        Ok(true)
    }

    fn read_stored(&mut self, values: &mut Values) -> Result<bool> {
        let is_held = self.header.is_fortran;
        if is_held {
            let room = self.held.list.try_reserve(16 * self.frame + BLOCK_VALUES);
            room.context("an array in Fortran order must fit in memory")?;
        }
        let target = if is_held { &mut self.held } else { values };
        let mut input = self.input.by_ref().take(self.bytes_left);
        let size = self.numbers.read(&mut input, target, |_| {})?;
        self.bytes_left -= size as u64;
        if size == 0 {
            let cut = format!(
                "the .npy file is truncated: it lacks {} bytes",
                self.bytes_left
            );
            ensure!(!is_held, "{cut}, and in Fortran order no frame is whole");
            (self.held.warn)(&cut);
        }
        Ok(size > 0)
    }
}

impl<R: Read> Source for Arrays<R> {
    fn read(&mut self, values: &mut Values) -> Result<bool> {
        let held = self.held.list.len() as u64;
        if self.bytes_left > 0 {
            self.read_stored(values)
        } else if self.passed < held {
            let end = held.min(self.passed + BLOCK_VALUES as u64);
            let value = |index| self.held.list[self.header.fortran_place(index) as usize];
            values.list.extend((self.passed..end).map(value));
            self.passed = end;
            Ok(true)
        } else {
            self.next_array()
        }
    }
}

/// What to warn of, if the array has several axes and its last ones do not make up a frame.
fn misfit(shape: &[u64], frame: u64) -> Option<String> {
    let is_frame = |first: usize| shape[first..].iter().product::<u64>() == frame;
    if shape.len() < 2 || (0..shape.len()).any(is_frame) {
        return None;
    }
    let advice = match shape.contains(&frame) {
        true => "if the frames are its columns, transpose it",
        false => "check --code",
    };
    Some(format!(
        "the array has the shape {shape:?}, so rows of {} values, but a frame has {frame}; they \
         are regrouped into frames: {advice}",
        shape[shape.len() - 1]
    ))
}
