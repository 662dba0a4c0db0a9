//! Each of the command's readers ends on any bytes, and gives no more than they can hold.
#![no_main]

#[allow(dead_code, unused_imports)]
#[path = "../../src/bin/polarssd/readers/mod.rs"]
mod readers;

use std::io::{Cursor, Read};

use clap::ValueEnum;
use readers::recording::{Format, Layout, SampleReader, read_header, sigmf};
use readers::{
    BitFormat, BitReader, FrozenFormat, SoftFormat, SoftOptions, SoftReader, read_frozen,
    read_matrix,
};

fn drain(source: impl Read, layout: Layout, bytes: usize) {
    let mut reader = SampleReader::new(source, layout);
    let mut samples = 0;
    while let Ok(Some(block)) = reader.next_block() {
        samples += block.samples.len();
        reader.early_warning();
    }
    assert!(samples * reader.datatype().sample_bytes() <= bytes);
    reader.warning();
}

/// Gives its bytes three at a time, as a slow pipe may.
struct Trickle<'a>(&'a [u8]);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        self.0.by_ref().take(3).read(buffer)
    }
}

/// The bit patterns of all values, unless the input is refused.
fn soft_values(source: impl Read, format: Option<SoftFormat>, packed: bool) -> Option<Vec<u32>> {
    let options = SoftOptions {
        format,
        ending: "",
        packed,
        frame: 4,
        note: |_| {},
        warn: |_| {},
    };
    let (mut reader, mut values) = (SoftReader::open(source, &options).ok()?, Vec::new());
    while let Some(frames) = reader.next_frames().ok()? {
        assert!(!frames.is_empty() && frames.len() % 4 == 0);
        values.extend(frames.iter().map(|value| value.to_bits()));
    }
    Some(values)
}

/// Each of a flag's values, and its absence.
fn choices<T: ValueEnum + 'static>() -> impl Iterator<Item = Option<T>> {
    T::value_variants().iter().cloned().map(Some).chain([None])
}

libfuzzer_sys::fuzz_target!(|file: &[u8]| {
    for format in choices::<FrozenFormat>() {
        if let Ok(frozen) = read_frozen(file, 8, 4, format) {
            let mut positions = frozen.positions;
            positions.sort_unstable();
            assert!(positions.len() == 4 && positions.is_sorted_by(|a, b| a < b && *b < 8));
        }
    }
    if let Ok(matrix) = read_matrix(file) {
        assert!(matrix.rows() > 0 && matrix.bits.iter().all(|&bit| bit <= 1));
        assert_eq!(matrix.transposed().transposed().bits, matrix.bits);
    }
    for format in choices::<SoftFormat>() {
        let values = soft_values(file, format, file.len() % 2 == 1);
        assert!(values.as_ref().map_or(0, Vec::len) <= 8 * file.len());
        // Once the format is named, it does not matter how a pipe cuts the bytes.
        if matches!(
            format,
            Some(SoftFormat::Npy | SoftFormat::F64 | SoftFormat::Text | SoftFormat::Hex)
        ) && let (Some(values), Some(slow)) = (values, soft_values(Trickle(file), format, false))
        {
            assert_eq!(values, slow);
        }
    }
    for format in [BitFormat::Bytes, BitFormat::Packed, BitFormat::Text] {
        let Ok(mut reader) = BitReader::open(file, format, 5, |_| {}) else {
            continue;
        };
        while let Ok(Some(bits)) = reader.next_frames() {
            assert!(!bits.is_empty() && bits.len() % 5 == 0 && bits.iter().all(|&bit| bit <= 1));
        }
        reader.warning();
    }

    for format in [None, Some(Format::Cf32), Some(Format::Cf64)] {
        if let Ok((samples, layout)) = read_header(file, "", format) {
            drain(samples, layout, file.len());
        }
    }
    if let Ok(metadata) = sigmf::Metadata::read(file) {
        // The metadata serves as its own dataset, from a file and from a pipe.
        for size in [Some(file.len() as u64), None] {
            if let Ok(layout) = metadata.layout(size) {
                drain(file, layout, file.len());
            }
        }
    }
    if let Ok((dataset, layout)) = sigmf::open_archive(Cursor::new(file)) {
        drain(dataset, layout, file.len());
    }
});
