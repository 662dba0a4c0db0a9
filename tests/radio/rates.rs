//! How many bursts are found, and how many are invented. `--nocapture` prints the counts.

use polarssd::Decoder;

use crate::signal::{Outcome, SYNC_16, SYNC_32, SYNC_64, Signal, receive};

/// The frames that a decoder gets right when it is told their place, phase and frequency.
fn ideal(spec: &str, frames: usize, ebn0: f64) -> usize {
    let mut signal = Signal::new(spec, SYNC_16);
    let (n, k) = (signal.code.length(), signal.code.message_length());
    let (sent, mut codewords) = (signal.random_bits(frames * k), vec![0; frames * n]);
    signal.code.encode(&sent, &mut codewords).unwrap();
    let symbol = |&bit: &u8| (1.0 - 2.0 * f32::from(bit)).into();
    signal.samples.extend(
        codewords
            .iter()
            .map(symbol)
            .collect::<Vec<num_complex::Complex32>>(),
    );
    signal.noise(ebn0);
    let soft: Vec<f32> = signal.samples.iter().map(|sample| sample.re).collect();
    let mut decoded = vec![0; sent.len()];
    (Decoder::new(&signal.code).decode(&soft, &mut decoded, None)).unwrap();
    let pairs = sent.chunks(k).zip(decoded.chunks(k));
    pairs.filter(|(sent, decoded)| sent == decoded).count()
}

/// Sends bursts with the largest frequency offset, and checks what is lost beyond the ideal.
fn check(spec: &str, sync: &str, real: bool, ebn0: f64, shape: [usize; 3], most_lost: f64) {
    let [bursts, frames, longest_gap] = shape;
    let mut signal = Signal::new(spec, sync);
    (signal.real, signal.frames_per_burst) = (real, frames as u32);
    signal.frequency = if real { 0.0 } else { 5e-4 };
    signal.bursts(bursts, longest_gap);
    signal.noise(ebn0);
    let (outcome, total) = (signal.outcome(), bursts * frames);
    let ideal = ideal(spec, total, ebn0);
    println!("{spec} {sync} real={real} {ebn0} dB {shape:?}: {outcome:?}, ideal {ideal}");
    let lost = (ideal as f64 - outcome.right as f64) / total as f64;
    assert!(lost <= most_lost, "{spec} {sync}: {lost} lost");
    assert!(outcome.misplaced <= total / 500, "{spec} {sync}");
}

#[test]
fn a_short_sync_word_costs_at_most_6_percent_of_bursts_and_a_long_one_3_in_1000() {
    for (sync, most_lost) in [(SYNC_64, 0.002), (SYNC_32, 0.003), (SYNC_16, 0.06)] {
        for real in [false, true] {
            check("rm:64:42", sync, real, 4.5, [10_000, 1, 300], most_lost);
        }
    }
}

#[test]
fn longer_sync_words_reach_weaker_signals() {
    for (sync, esn0) in [(SYNC_64, -3.0), (SYNC_32, -1.0), (SYNC_16, 3.0)] {
        // At a rate of 1/16, Eb/N0 is 12.04 dB above Es/N0.
        check(
            "polar:256:16",
            sync,
            false,
            esn0 + 12.04,
            [2000, 1, 300],
            0.01,
        );
    }
}

#[test]
fn bursts_may_follow_each_other_at_once() {
    check("rm:64:42", SYNC_64, false, 4.5, [5000, 1, 0], 0.002);
    check("rm:64:57", SYNC_16, false, 6.0, [5000, 1, 0], 0.01);
    check("rm:64:57", SYNC_16, true, 6.0, [5000, 1, 0], 0.01);
}

#[test]
fn long_bursts_stay_locked() {
    check("rm:64:42", SYNC_64, false, 4.5, [10, 1000, 300], 0.002);
    check("rm:64:57", SYNC_32, false, 4.0, [100, 100, 0], 0.02);
    check("rm:64:57", SYNC_32, true, 4.0, [100, 100, 0], 0.02);
    check("polar:8:4", SYNC_32, false, 6.0, [100, 100, 50], 0.005);
    check(
        "polar:256:64,design=nr,crc=crc11",
        SYNC_64,
        false,
        3.0,
        [10, 50, 300],
        0.01,
    );
}

#[test]
fn codes_of_2_to_4001_bits_are_received_within_2_percent_of_the_ideal() {
    for (spec, ebn0) in [
        ("polar:2:1", 12.0),
        ("polar:16:16", 11.0),
        ("pac:128:64", 4.0),
        ("polar:256:64,design=nr,crc=crc11", 3.0),
        ("polar:1024:512,design=nr", 5.0),
        ("golay:24:12", 7.0),
        ("bch:82:61", 6.0),
        ("nr-dci:108:40", 6.0),
        ("nr-uci:75:14", 6.0),
        ("nr-uci:4001:300", 9.0),
        ("nr-bch:864:32", 11.0),
    ] {
        check(spec, SYNC_64, false, ebn0, [300, 1, 300], 0.02);
    }
}

#[test]
fn poor_sync_words_lean_on_the_code() {
    for sync in [
        "AAAAAAAAAAAAAAAA",
        "5555",
        "FFFFFFFF",
        "00000001",
        "FF00",
        "7E7E7E7E",
    ] {
        check("rm:64:42", sync, false, 7.0, [500, 1, 100], 0.02);
        check("rm:64:42", sync, false, 7.0, [500, 1, 0], 0.02);
    }
}

#[test]
fn noise_holds_no_bursts() {
    for (spec, sync) in [("rm:64:42", SYNC_64), ("rm:64:57", SYNC_16)] {
        for real in [false, true] {
            let mut signal = Signal::new(spec, sync);
            signal.real = real;
            signal.gap(5_000_000);
            signal.noise(0.0);
            assert_eq!(signal.receive().len(), 0, "{spec} {sync} real={real}");
        }
    }
}

#[test]
fn noise_with_a_dc_offset_is_not_the_all_zero_codeword() {
    for (spec, real) in [("pac:128:64", false), ("polar:256:16", true)] {
        let mut signal = Signal::new(spec, SYNC_16);
        signal.real = real;
        signal.gap(2_000_000);
        let deviation = 10f32.powf(-signal.noise(0.0) as f32 / 20.0);
        for (step, samples) in signal.samples.chunks_mut(200_000).enumerate() {
            let dc = 0.2 * step as f32 * deviation;
            samples.iter_mut().for_each(|sample| sample.re += dc);
        }
        assert_eq!(signal.receive().len(), 0, "{spec}");
    }
}

#[test]
fn at_least_98_percent_of_all_zero_messages_are_found() {
    for (spec, sync, ebn0) in [("rm:64:42", SYNC_16, 4.5), ("polar:256:32", SYNC_64, 6.0)] {
        let mut signal = Signal::new(spec, sync);
        for _ in 0..1000 {
            signal.gap(30);
            signal.burst_of(&vec![0; signal.code.message_length()]);
        }
        signal.noise(ebn0);
        let outcome = signal.outcome();
        println!("{spec} {sync} zeros: {outcome:?}");
        assert!(outcome.right >= 980 && outcome.misplaced <= 3);
    }
}

#[test]
fn unrelated_symbols_pass_only_as_often_as_the_false_alarm_setting_allows() {
    for (sync, most) in [(SYNC_64, 0), (SYNC_32, 1), (SYNC_16, 100)] {
        let mut signal = Signal::new("rm:64:42", sync);
        let bits = signal.random_bits(1_000_000);
        signal.bits(&bits);
        signal.noise(8.0);
        let outcome = signal.outcome();
        println!("{sync} in a million random symbols: {outcome:?}");
        assert!(outcome.misplaced <= most);
    }

    // True sync words with random symbols after them: only the decoder's test can tell.
    let mut signal = Signal::new("rm:64:42", SYNC_64);
    for _ in 0..5000 {
        let junk = signal.random_bits(64);
        let bits: Vec<u8> = signal.sync.bits().chain(junk).collect();
        signal.bits(&bits);
    }
    signal.noise(3.0);
    let mut receiver = signal.receiver();
    receiver.set_false_alarm(0.02).unwrap();
    let frames = receive(&mut receiver, &signal.samples, || usize::MAX);
    let Outcome { misplaced, .. } = signal.judge(&frames);
    println!("{misplaced} of {} accepted at 0.02", frames.len());
    // 130 is three standard deviations above the 100 that the setting allows.
    assert!(frames.len() > 4500 && misplaced <= 130);
}

#[test]
fn snr_and_frequency_are_estimated() {
    for (real, ebn0) in [(false, 4.5), (true, 4.5), (false, 25.0)] {
        let mut signal = Signal::new("rm:64:42", SYNC_64);
        (signal.real, signal.frames_per_burst) = (real, 200);
        signal.frequency = if real { 0.0 } else { -5e-4 };
        signal.bursts(1, 0);
        let esn0 = signal.noise(ebn0);
        let frames = signal.receive();
        let mean = frames.iter().map(|(_, it)| it.snr_db).sum::<f64>() / 200.0;
        assert!((mean - esn0).abs() < 0.4, "{mean} for {esn0}");
        let last = frames[199].1;
        assert!((last.frequency - signal.frequency).abs() < 5e-5, "{last:?}");
        assert_eq!((last.burst_offset, last.index), (0, 199));
    }
}
