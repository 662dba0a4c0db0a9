//! What the scanner finds, in simulated cells.

use std::f64::consts::TAU;

use num_complex::{Complex32, Complex64};
use polarssd::NrBlock;
use rand::RngExt;

use crate::signal::{Air, Ssb, narrow};

pub const N1: f64 = 2155.25e6;
pub const N78: f64 = 3525.6e6;

/// Each block that was sent is there once, and nothing else.
#[track_caller]
pub fn assert_all_found(air: &Air, blocks: &[NrBlock]) {
    for block in blocks {
        let (_, ssb) = (air.source(block)).unwrap_or_else(|| panic!("not sent: {block:?}"));
        assert_eq!(block.ssb_frequency, ssb.frequency, "{block:?}");
    }
    for sent in &air.sent {
        let is_this = |block: &&NrBlock| air.source(block).is_some_and(|it| std::ptr::eq(it, sent));
        assert_eq!(blocks.iter().filter(is_this).count(), 1, "{sent:?}");
    }
    assert!(blocks.is_sorted_by_key(|block| block.offset));
}

/// A random block in each millisecond, with no noise yet.
pub fn series(air: &mut Air, frequency: f64, scs: u32, change: impl Fn(Ssb, &mut Air) -> Ssb) {
    for millisecond in 0..(air.samples.len() as f64 / air.rate * 1e3).round() as u32 {
        let ssb = Ssb::random(&mut air.random, frequency, scs);
        let ssb = change(ssb, air);
        let time = (f64::from(millisecond) + air.random.random_range(0.05..0.65)) * 1e-3;
        air.send(time, ssb);
    }
}

#[test]
fn every_field_of_any_cell_comes_out() {
    for (frequency, scs) in [(N1, 15_000), (N1, 30_000), (N78, 15_000), (N78, 30_000)] {
        let mut air = Air::new(7.68e6, frequency, 0.03);
        series(&mut air, frequency, scs, |ssb, _| ssb);
        air.noise(0.0);
        assert_all_found(&air, &air.scan(Some(frequency), None));
    }
}

#[test]
fn the_mib_is_read_as_ts_38_331_has_it() {
    let mut air = Air::new(3.84e6, N1, 2e-3);
    // Spacing, subcarrier offset, DM-RS position, CORESET, search space, barring, reselection.
    #[allow(clippy::unusual_byte_groupings)]
    let mibs = [0b1_0110_0_1100_0011_0_1_0, 0b0_1001_1_0001_1110_1_0_0];
    for (k_ssb_high, mib) in (0..).zip(mibs) {
        let ssb = Ssb::new(7, N1, 15_000);
        air.send(
            1e-4 + 1e-3 * f64::from(k_ssb_high),
            Ssb {
                mib,
                k_ssb_high,
                ..ssb
            },
        );
    }
    let read = |it: &NrBlock| {
        let numbers = [
            it.scs_common,
            it.k_ssb,
            it.dmrs_type_a_position,
            it.coreset_zero,
        ];
        (
            numbers,
            it.search_space_zero,
            it.barred,
            it.intra_frequency_reselection,
        )
    };
    let fields: Vec<_> = air.scan(Some(N1), None).iter().map(read).collect();
    assert_eq!(
        fields,
        [
            ([30_000, 6, 2, 12], 3, true, false),
            ([15_000, 25, 3, 1], 14, false, true)
        ]
    );
}

#[test]
fn shared_spectrum_has_longer_bursts_and_its_own_payload() {
    const N46: f64 = 5155.68e6;
    for (scs, burst) in [(30_000, 20), (15_000, 10)] {
        let mut air = Air::new(7.68e6, N46, 0.02);
        series(&mut air, N46, scs, |ssb, air| Ssb {
            burst,
            index: air.sent.len() as u32 % burst,
            ..ssb
        });
        let blocks = air.scan(Some(N46), Some(scs));
        assert_eq!(blocks.len(), 20);
        for (block, (_, ssb)) in blocks.iter().zip(&air.sent) {
            let place = (block.ssb_index, block.sfn, block.half_frame);
            assert_eq!(place, (ssb.index, ssb.sfn, ssb.half_frame));
            assert_eq!((block.mib, block.scs_common), (ssb.full_mib(), scs));
            let sent = ssb.k_ssb_high << 4 | ssb.mib >> 12 & 15;
            assert_eq!(block.k_ssb, if sent < 24 { sent / 2 * 2 } else { sent });
        }
    }
}

#[test]
fn a_message_that_is_no_mib_is_left_out() {
    let mut air = Air::new(3.84e6, N1, 1e-3);
    air.send(
        1e-4,
        Ssb {
            mib: 1 << 23,
            ..Ssb::new(7, N1, 15_000)
        },
    );
    assert_eq!(air.scan(Some(N1), None), []);
}

#[test]
fn any_rate_and_clock_give_the_place_the_error_and_the_snr() {
    for (rate, away, ppm, frequency, scs) in [
        (3.6e6, 0.0, 0.0, N1, 15_000),
        (4e6, 0.1e6, 20.0, 632.45e6, 15_000),
        (5_000_011.0, -333_333.0, -20.0, N1, 15_000),
        (8e6, 0.3e6, -20.0, 4900.8e6, 30_000),
        (10e6, -1e6, 20.0, N78, 30_000),
        (100e6 / 7.0, 2.5e6, 3.0, 7000.32e6, 30_000),
        (20e6, 8e6, -13.0, N1, 15_000),
    ] {
        let mut air = Air::new(rate, frequency + away, 4e-3);
        air.ppm = ppm;
        series(&mut air, frequency, scs, |ssb, _| ssb);
        air.noise(0.0);
        let blocks = air.scan(None, Some(scs));
        assert_all_found(&air, &blocks);
        for block in blocks {
            let snr_db = 10.0 - 10.0 * (f64::from(scs) / 15e3).log10();
            assert!((block.offset as f64 - air.source(&block).unwrap().0).abs() < 1.0);
            assert!(
                (block.frequency_offset + ppm * 1e-6 * frequency).abs() < 200.0,
                "{block:?}"
            );
            assert!((block.snr_db - snr_db).abs() < 1.0, "{block:?}");
        }
    }
}

#[test]
fn a_block_nearer_to_the_next_raster_point_keeps_its_own() {
    for ppm in [-20.0, 20.0] {
        let mut air = Air::new(5e6, 2670e6, 4e-3);
        air.ppm = ppm;
        series(&mut air, 2670.15e6, 15_000, |ssb, _| ssb);
        air.noise(0.0);
        assert_all_found(&air, &air.scan(None, None));
    }
}

#[test]
fn a_transmitter_may_leave_out_the_turn_between_symbols() {
    let mut air = Air::new(3.84e6, N1, 5e-3);
    air.ppm = 5.0;
    series(&mut air, N1, 15_000, |ssb, _| Ssb {
        turns: false,
        ..ssb
    });
    air.noise(-10.0);
    let blocks = air.scan(None, None);
    assert_all_found(&air, &blocks);
    assert!((blocks.iter()).all(|block| (block.frequency_offset + 5e-6 * N1).abs() < 200.0));
}

#[test]
fn a_block_off_the_raster_needs_its_frequency() {
    let mut air = Air::new(7.68e6, N1, 2e-3);
    series(&mut air, 2155.705e6, 15_000, |ssb, _| ssb);
    air.noise(0.0);
    assert_all_found(&air, &air.scan(Some(2155.705e6), None));
    assert_eq!(air.scan(None, None), []);
    assert_eq!(air.scan(Some(2155.705e6), Some(15_000)).len(), 2);
}

#[test]
fn cells_on_several_frequencies_and_spacings_are_told_apart() {
    let mut air = Air::new(20e6, 2140e6, 1e-3);
    air.ppm = -9.0;
    for (frequency, scs, level_db) in [
        (2132.65e6, 15_000, 40.0),
        (2137.25e6, 15_000, 0.0),
        (2144.55e6, 30_000, 10.0),
    ] {
        air.send(
            2e-4,
            Ssb {
                level_db,
                ..Ssb::new(99, frequency, scs)
            },
        );
    }
    air.noise(0.0);
    let blocks = air.scan(None, None);
    let mut places: Vec<_> = blocks
        .iter()
        .map(|it| (it.ssb_frequency as u64, it.scs))
        .collect();
    places.sort_unstable();
    assert_eq!(
        places,
        [
            (2_132_650_000, 15_000),
            (2_137_250_000, 15_000),
            (2_144_550_000, 30_000)
        ]
    );
}

#[test]
fn cells_that_send_at_once_on_one_frequency_are_all_found() {
    let mut air = Air::new(3.84e6, N1, 4e-3);
    // In the second and the last set, all send the same PSS.
    let sets = [
        [(30, 20.0), (31, 20.0), (32, 20.0)],
        [(30, 20.0), (333, 17.0), (906, 14.0)],
        [(4, 40.0), (500, 22.0), (9, 4.0)],
        [(4, 35.0), (16, 20.0), (1000, 5.0)],
    ];
    for (millisecond, set) in (0..).zip(sets) {
        for (delay, (pci, level_db)) in (0..).zip(set) {
            let time = 1e-4 + 1e-3 * f64::from(millisecond) + 4e-7 * f64::from(delay);
            air.send(
                time,
                Ssb {
                    level_db,
                    ..Ssb::new(pci, N1, 15_000)
                },
            );
        }
    }
    air.noise(0.0);
    assert_all_found(&air, &air.scan(None, None));
}

#[test]
fn echoes_give_no_second_block() {
    let mut air = Air::new(3.84e6, N1, 0.04);
    series(&mut air, N1, 15_000, |ssb, air| {
        let mut ssb = ssb.with_echoes(&mut air.random);
        ssb.paths.push((
            air.random.random_range(5e-6..5e-5),
            Complex64::new(0.0, 0.5),
        ));
        ssb
    });
    air.noise(-15.0);
    let blocks = air.scan(Some(N1), None);
    assert_eq!(blocks.len(), air.sent.len());
    assert!((blocks.iter().zip(&air.sent)).all(|(block, (_, ssb))| ssb.matches(block)));
}

#[test]
fn weak_blocks_are_right_or_absent() {
    for (level_db, least) in [(-6.0, 90), (-9.0, 15)] {
        let mut air = Air::new(3.84e6, N1, 0.1);
        air.ppm = 17.0;
        series(&mut air, N1, 15_000, |ssb, _| Ssb { level_db, ..ssb });
        air.noise(0.0);
        let blocks = air.scan(Some(N1), None);
        assert!(blocks.iter().all(|block| air.source(block).is_some()));
        assert!(blocks.len() >= least, "{} at {level_db} dB", blocks.len());
    }
}

#[test]
fn dc_a_tone_and_glitches_do_no_harm() {
    let mut air = Air::new(7.68e6, N1 - 2e5, 0.01);
    series(&mut air, N1, 15_000, |ssb, _| Ssb {
        level_db: 0.0,
        ..ssb
    });
    air.noise(0.0);
    // Each is 30 dB above the whole block.
    for (n, sample) in air.samples.iter_mut().enumerate() {
        *sample += narrow(500.0 * (1.0 + Complex64::cis(TAU * 0.0567 * n as f64)));
    }
    air.samples[30_000] = Complex32::new(3e38, -3e38);
    air.samples[30_001] = Complex32::new(1e20, 0.0);
    assert_all_found(&air, &air.scan(Some(N1), None));
}

#[test]
fn a_block_is_found_among_traffic() {
    let mut air = Air::new(7.68e6, N1, 0.01);
    series(&mut air, N1, 15_000, |ssb, _| ssb);
    air.traffic(15_000, 10.0);
    air.noise(0.0);
    assert_all_found(&air, &air.scan(Some(N1), None));
}

#[test]
fn the_scale_does_not_matter() {
    let mut air = Air::new(3.84e6, N1, 2e-3);
    series(&mut air, N1, 15_000, |ssb, _| ssb);
    air.noise(0.0);
    for scale in [1e-33, 1e34, 1e33] {
        air.samples.iter_mut().for_each(|sample| *sample *= scale);
        assert_all_found(&air, &air.scan(Some(N1), None));
    }
}

#[test]
fn noise_traffic_and_patterns_give_nothing() {
    let mut air = Air::new(7.68e6, N1, 0.05);
    air.noise(0.0);
    assert_eq!(air.scan(Some(N1), None), []);
    air.traffic(15_000, 20.0);
    assert_eq!(air.scan(Some(N1), None), []);
    let patterns: [fn(usize) -> f32; 5] = [
        |_| 0.0,
        |_| 0.1,
        |n| (n % 2) as f32,
        |n| f32::from(n % 548 == 0),
        |n| ((n * n % 100_003) as f32 * 1e-3).sin(),
    ];
    for pattern in patterns {
        air.samples = (0..50_000).map(|n| pattern(n).into()).collect();
        assert_eq!(air.scan(Some(N1), None), []);
    }
}

#[test]
fn true_pilots_around_random_bits_give_nothing() {
    let mut air = Air::new(3.84e6, N1, 0.04);
    series(&mut air, N1, 15_000, |ssb, air| {
        let level_db = air.random.random_range(-8.0..25.0);
        Ssb {
            level_db,
            coded: false,
            ..ssb
        }
    });
    air.noise(0.0);
    assert_eq!(air.scan(Some(N1), None), []);
}

#[test]
fn off_the_raster_a_weak_block_is_found_once_wherever_the_band_holds_it() {
    for (rate, scs) in [(5e6, 15_000), (9e6, 30_000)] {
        let mut air = Air::new(rate, N1, 0.012);
        let room = (rate - 240.0 * f64::from(scs)) / 2.0;
        series(&mut air, N1, scs, |ssb, air| Ssb {
            frequency: N1 + room * (air.sent.len() as f64 / 5.5 - 1.0),
            ..ssb
        });
        air.noise(if scs == 15_000 { 2.0 } else { -1.0 });
        let mut scanner = polarssd::NrScanner::off_raster(rate, N1, None).unwrap();
        let blocks = crate::signal::scan(&mut scanner, &air.samples, || usize::MAX);
        assert_eq!(blocks.len(), air.sent.len());
        for (block, (_, ssb)) in blocks.iter().zip(&air.sent) {
            assert_eq!(
                (block.pci, block.scs, block.mib),
                (ssb.pci, scs, ssb.full_mib())
            );
            let error = block.ssb_frequency + block.frequency_offset - ssb.frequency;
            assert!(error.abs() < 0.05 * f64::from(scs), "{error}");
        }
    }
}
