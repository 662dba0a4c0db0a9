//! The scanner on real recordings.

use std::collections::HashSet;

use polarssd::NrBlock;

use crate::captures::{CAPTURES, Capture, level_db, retune, without_block};
use crate::signal::scan;

/// The capture's own block is there once. Any others are of cells nearby: they differ in identity
/// or beam, and are in step with it.
fn check(capture: &Capture, blocks: &[NrBlock], offset: f64, rate: f64) -> NrBlock {
    let own: Vec<_> = (blocks.iter().filter(|block| capture.matches(block))).collect();
    assert_eq!(own.len(), 1, "{} at {rate}: {blocks:#?}", capture.name);
    let late = (own[0].offset as f64 - offset) / rate;
    assert!(late.abs() < 2e-7, "{} at {rate}: {late}", capture.name);
    let distinct: HashSet<_> = blocks.iter().map(|it| (it.pci, it.ssb_index)).collect();
    assert_eq!(distinct.len(), blocks.len());
    assert!(blocks.iter().all(|block| block.sfn == own[0].sfn));
    *own[0]
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs POLARSSD_TEST_DATA")]
fn a_blind_scan_finds_each_block() {
    for capture in &CAPTURES {
        let air = capture.load();
        let block = check(
            capture,
            &air.scan(None, None),
            capture.offset as f64,
            air.rate,
        );
        assert!(block.frequency_offset.abs() < 200.0 && block.info.is_proven());
    }
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs POLARSSD_TEST_DATA")]
fn other_rates_centers_and_clocks_give_the_same() {
    for capture in &CAPTURES {
        let air = capture.load();
        let radios = [
            (7.68e6, 0.0, 20e-6),
            (10e6, -1.1e6, -20e-6),
            (20e6, 4.321e6, 11e-6),
        ];
        for (rate, away, clock) in radios {
            let error = clock * capture.frequency();
            let blocks = retune(&air, rate, capture.frequency() + away, error).scan(None, None);
            let block = check(
                capture,
                &blocks,
                capture.offset as f64 * rate / air.rate,
                rate,
            );
            assert!((block.frequency_offset - error).abs() < 200.0, "{block:?}");
        }
    }
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs POLARSSD_TEST_DATA")]
fn other_channels_give_nothing() {
    let air = without_block();
    assert_eq!(air.scan(None, None), []);
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs POLARSSD_TEST_DATA")]
fn nine_blocks_in_ten_are_decoded_at_minus_6_db() {
    let capture = &CAPTURES[0];
    let stored = capture.load();
    let mut air = retune(&stored, 7.68e6, capture.frequency(), 0.0);
    air.samples = air.samples.repeat(100);
    air.noise(level_db(capture, &stored) + 6.0);
    let mut scanner = air.scanner(Some(capture.frequency()), None);
    let blocks = scan(&mut scanner, &air.samples, || usize::MAX);
    assert!(blocks.iter().all(|block| capture.matches(block)));
    assert!((90..=100).contains(&blocks.len()), "{}", blocks.len());
}
