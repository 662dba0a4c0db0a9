//! Each of the command's readers ends on any bytes, and gives no more than they can hold.
#![no_main]

#[allow(dead_code, unused_imports)]
#[path = "../../src/bin/polarssd/readers/mod.rs"]
mod readers;

use std::io::{Cursor, Read};

use readers::recording::{Layout, SampleReader, sigmf, wav};
use readers::{BitFormat, BitReader, read_frozen};

fn drain(source: impl Read, layout: Layout, bytes: usize) {
    let mut reader = SampleReader::new(source, layout);
    let mut samples = 0;
    while let Ok(Some(block)) = reader.next_block() {
        samples += block.samples.len();
    }
    assert!(samples * reader.datatype().sample_bytes() <= bytes);
    reader.warning();
}

libfuzzer_sys::fuzz_target!(|file: &[u8]| {
    if let Ok(frozen) = read_frozen(file, 8, 4) {
        assert_eq!(frozen.len(), 4);
    }
    for format in [BitFormat::Bytes, BitFormat::Packed, BitFormat::Text] {
        let mut reader = BitReader::new(file, format, 5);
        while let Ok(Some(bits)) = reader.next_frames() {
            assert!(!bits.is_empty() && bits.len() % 5 == 0 && bits.iter().all(|&bit| bit <= 1));
        }
        reader.warning();
    }

    let mut rest = file;
    if wav::is_wav(file)
        && let Ok(layout) = wav::read_header(&mut rest)
    {
        drain(rest, layout, file.len());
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
