//! On any mix of cells and junk, the 5G scanner makes progress, reports finite estimates, and
//! finds the same blocks however the stream is cut.
#![no_main]

use arbitrary::Arbitrary;
use num_complex::Complex32;
use polarssd::{NrBlock, NrScanner};
use polarssd_fuzz::soft_value;

/// Complex int8 samples at `RATE` around `CENTER`, with blocks at `SSB`.
const RECORDING: &[u8] = include_bytes!("../../gr-polarssd/examples/recording/cells.sigmf-data");
const RATE: f64 = 10e6;
const CENTER: f64 = 2140e6;
const SSB: f64 = 2137.45e6;

#[derive(Arbitrary, Debug)]
enum Piece<'a> {
    /// Its start and length, in hundreds of samples.
    Recording(u8, u8),
    /// Repeated that many times, which makes tones.
    Junk(&'a [u8], u8),
    Silence(u8),
    /// This changes all later pieces.
    Gain(u8, u8),
}

#[derive(Arbitrary, Debug)]
struct Case<'a> {
    /// The rate, the center and the SSB frequency, if they are not the recording's.
    tuning: Option<[u16; 3]>,
    wide: bool,
    cut: u16,
    pieces: Vec<Piece<'a>>,
}

fn stream(pieces: &[Piece]) -> Vec<Complex32> {
    let (mut gain, mut samples) = (Complex32::ONE, Vec::new());
    for piece in pieces.iter().take(6) {
        let mut parts = Vec::new();
        match *piece {
            Piece::Recording(start, length) => {
                let bytes = RECORDING[200 * usize::from(start)..].iter();
                let bytes = bytes.take(200 * usize::from(length));
                parts.extend(bytes.map(|&byte| f32::from(byte as i8)));
            }
            Piece::Junk(bytes, times) => {
                let bytes = bytes[..bytes.len().min(64)].repeat(times.into());
                parts.extend(bytes.into_iter().map(soft_value));
            }
            Piece::Silence(count) => parts.resize(16 * usize::from(count), 0.0),
            Piece::Gain(i, q) => gain = Complex32::new(soft_value(i), soft_value(q)),
        }
        let pairs = parts.chunks_exact(2);
        samples.extend(pairs.map(|pair| gain * Complex32::new(pair[0], pair[1])));
    }
    samples
}

fn scan(mut scanner: NrScanner, mut rest: &[Complex32], cut: usize) -> Vec<NrBlock> {
    let (total, mut blocks) = (rest.len() as u64, Vec::<NrBlock>::new());
    while !rest.is_empty() {
        let taken = scanner.push_complex(&rest[..rest.len().min(cut)]);
        assert!(taken > 0);
        rest = &rest[taken..];
        if rest.is_empty() {
            scanner.finish();
        }
        blocks.extend(std::iter::from_fn(|| scanner.pull()));
    }
    for block in &blocks {
        assert!(block.snr_db.abs() <= 60.0 && block.frequency_offset.is_finite());
        assert!(block.offset < total && block.pci < 1008, "{block:?}");
    }
    assert!(blocks.is_sorted_by_key(|block| block.offset));
    blocks
}

libfuzzer_sys::fuzz_target!(|case: Case| {
    let [rate, center, ssb] = case
        .tuning
        .map_or([RATE, CENTER, SSB], |[rate, center, ssb]| {
            let center = f64::from(center) * 110e3;
            [
                f64::from(rate) * 501.0,
                center,
                center + f64::from(ssb as i16) * 99.0,
            ]
        });
    let scanner = || NrScanner::new(rate, center, Some(ssb), Some(15_000 << u8::from(case.wide)));
    if let (Ok(whole), Ok(cut)) = (scanner(), scanner()) {
        let samples = stream(&case.pieces);
        let expected = scan(whole, &samples, usize::MAX);
        assert_eq!(scan(cut, &samples, usize::from(case.cut) + 1), expected);
    }
});
