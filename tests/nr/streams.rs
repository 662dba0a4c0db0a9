//! How the scanner takes its samples, and what it refuses.

use num_complex::Complex32;
use polarssd::{ErrorKind, NrScanner};
use rand::RngExt;

use crate::cells::{N1, N78, assert_all_found, series};
use crate::signal::{Air, Ssb, scan};

fn noisy(seconds: f64, level_db: f64) -> Air {
    let mut air = Air::new(4e6, N1, seconds);
    series(&mut air, N1, 15_000, |ssb, _| Ssb { level_db, ..ssb });
    air.noise(0.0);
    air
}

#[test]
fn the_cuts_between_buffers_do_not_matter() {
    let mut air = noisy(0.02, -7.0);
    let whole = air.scan(Some(N1), None);
    assert!(whole.len() > 10);
    for most in [1, 100, 30_000] {
        let mut scanner = air.scanner(Some(N1), None);
        let cut = scan(&mut scanner, &air.samples, || {
            air.random.random_range(0..=most)
        });
        assert_eq!(cut, whole);
    }
}

#[test]
fn a_block_on_the_seam_of_two_segments_comes_once() {
    // Segments begin every 2.8 ms.
    let mut air = Air::new(3.84e6, N1, 0.0028 * 26.0);
    for seam in 1..=25 {
        let time = 0.0028 * f64::from(seam) + f64::from(seam - 13) * 1.3e-7;
        let ssb = Ssb::random(&mut air.random, N1, 15_000);
        air.send(time, ssb.clone());
        let (pci, level_db) = ((ssb.pci + 1) % 1008, -3.0);
        air.send(
            time + f64::from(seam % 3 - 1) * 2e-6,
            Ssb {
                pci,
                level_db,
                ..ssb
            },
        );
    }
    air.noise(-10.0);
    assert_all_found(&air, &air.scan(Some(N1), None));
}

#[test]
fn a_block_may_begin_and_end_with_the_stream() {
    let mut air = Air::new(3.84e6, N1, (4.0 * 274.0 - 18.0) / 3.84e6);
    air.send(0.0, Ssb::new(1007, N1, 15_000));
    assert_all_found(&air, &air.scan(Some(N1), None));
}

#[test]
fn offsets_keep_counting_after_a_break() {
    let air = noisy(4e-3, 10.0);
    let mut scanner = air.scanner(Some(N1), None);
    assert_eq!(scan(&mut scanner, &[], || 1), []);
    let first = scan(&mut scanner, &air.samples, || 999);
    assert_all_found(&air, &first);
    let mut second = scan(&mut scanner, &air.samples, || 999);
    second.iter_mut().for_each(|block| block.offset -= 16_000);
    assert_eq!(second, first);
}

#[test]
fn a_block_comes_out_within_4_ms() {
    let air = noisy(0.03, 10.0);
    let (mut scanner, mut blocks) = (air.scanner(Some(N1), None), 0);
    for (position, sample) in (0..).zip(&air.samples) {
        assert_eq!(scanner.push_complex(&[*sample]), 1);
        while let Some(block) = scanner.pull() {
            assert!(position - block.offset < 16_000 + 1_100);
            blocks += 1;
        }
    }
    assert!(blocks >= 26);
}

#[test]
fn samples_that_are_not_finite_are_counted_and_passed_over() {
    let mut air = noisy(3e-3, 10.0);
    let inside = air.sent[1].0 as usize + 300;
    air.samples[inside].re = f32::NAN;
    air.samples[7] = Complex32::new(0.0, f32::NEG_INFINITY);
    let mut scanner = air.scanner(Some(N1), None);
    assert_all_found(&air, &scan(&mut scanner, &air.samples, || 5000));
    assert_eq!(scanner.non_finite_samples(), 2);
}

#[test]
fn memory_does_not_grow() {
    let air = noisy(0.01, 10.0);
    let mut scanner = air.scanner(Some(N1), None);
    let mut run = |count: usize| {
        (0..count).for_each(|_| assert_eq!(scan(&mut scanner, &air.samples, || 4096).len(), 10));
    };
    run(1);
    assert_eq!(allocation_counter::measure(|| run(5)).bytes_current, 0);
}

#[test]
fn it_says_what_it_searches() {
    let searched = |rate, center| {
        NrScanner::new(rate, center, None, None)
            .unwrap()
            .to_string()
    };
    assert_eq!(searched(3.7e6, 887.02e6), "887.05 MHz at 15 kHz");
    assert_eq!(
        searched(8e6, 3000e6),
        "6 raster points from 2997.85 to 3001.44 MHz at 15 kHz, and 3000 MHz at 30 kHz"
    );
    assert_eq!(searched(3.7e6, 921.45e6), "921.45 MHz at 15 kHz");
    assert_eq!(searched(7.68e6, N78), "3525.6 MHz at 30 kHz");
    assert!(!searched(10e6, 1842e6).contains("30 kHz"));
    // A spacing that the band lacks is searched if it is asked for, or if no other fits.
    let asked = NrScanner::new(7.68e6, N78, None, Some(15_000)).unwrap();
    assert!(asked.to_string().ends_with("at 15 kHz"));
    assert_eq!(searched(3.84e6, N78), "3525.6 MHz at 15 kHz");
    // A center of the caller's own choice serves with a given frequency.
    for (center, ssb) in [(0.0, 2e5), (1.0, 1.0), (1e6, 1.2e6)] {
        NrScanner::new(5e6, center, Some(ssb), None).unwrap();
    }
}

#[test]
fn bad_settings_are_named() {
    for (rate, center, ssb, scs, words) in [
        (f64::NAN, N1, None, None, "sample rate is NaN"),
        (-1.0, N1, None, None, "sample rate is -1"),
        (1e12, N1, None, None, "to 500 MHz"),
        (0.0, N1, None, None, "3.6 MHz wide"),
        (2.4e6, N1, None, None, "3.6 MHz wide"),
        (5e6, N1, None, Some(30_000), "7.2 MHz wide"),
        (5e6, N1, None, Some(15), "15000 or 30000"),
        (20e6, 3427.5, None, None, "must be in Hz"),
        (20e6, 3427.5, Some(3426.24), None, "must be in Hz"),
        (20e6, 628_500.0, None, None, "ARFCN"),
        (20e6, 3_427_500.0, None, None, "kHz"),
        (5e6, 28e9, None, None, "to 7125 MHz"),
        (5e6, N1, Some(f64::INFINITY), None, "SSB frequency is inf"),
        (5e6, 2150e6, Some(N1), None, "2147.5 to 2152.5 MHz"),
        (
            3.84e6,
            2155.8e6,
            None,
            None,
            "any point of the synchronisation raster",
        ),
    ] {
        let error = NrScanner::new(rate, center, ssb, scs).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::InvalidArgument);
        assert!(error.to_string().contains(words), "{error}");
    }
}
