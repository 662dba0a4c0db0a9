//! Awkward streams: cuts, gains, offsets, wild samples, and bursts in bad places.

use num_complex::Complex32;
use polarssd::SyncWord;
use rand::RngExt;

use crate::signal::{Outcome, SYNC_16, SYNC_32, SYNC_64, Signal, drain, receive};

const WILD: [f32; 6] = [
    f32::NAN,
    f32::INFINITY,
    f32::NEG_INFINITY,
    3e38,
    -3e38,
    1e-45,
];

fn noisy_bursts(sync: &str, count: usize, ebn0: f64) -> Signal {
    let mut signal = Signal::new("rm:64:42", sync);
    signal.bursts(count, 200);
    signal.noise(ebn0);
    signal
}

#[test]
fn cuts_between_buffers_change_nothing() {
    for (spec, sync) in [
        ("rm:64:42", SYNC_16),
        ("rm:8:4", SYNC_64),
        ("rm:32:26", "AAAAA"),
    ] {
        let mut signal = Signal::new(spec, sync);
        (signal.frames_per_burst, signal.frequency) = (3, 5e-4);
        for index in 0..150 {
            signal.bursts(1, 100);
            signal.burst(index % 3);
        }
        signal.noise(4.0);
        for value in WILD.repeat(10) {
            let index = signal.random.random_range(0..signal.samples.len());
            signal.samples[index].im = value;
        }
        let whole = signal.receive();
        assert!(whole.len() > 400, "{spec}: {}", whole.len());
        for most in [1, 7, 300, 20_000] {
            let mut receiver = signal.receiver();
            let size = || signal.random.random_range(1..=most);
            let cut = receive(&mut receiver, &signal.samples, size);
            assert!(format!("{cut:?}") == format!("{whole:?}"), "{spec} {most}");
        }
    }
}

#[test]
fn receiving_allocates_nothing() {
    let signal = noisy_bursts(SYNC_16, 500, 4.5);
    let (mut receiver, mut frames) = (signal.receiver(), 0);
    receiver.set_confidence(true);
    let used = allocation_counter::measure(|| {
        for samples in signal.samples.chunks(5000) {
            assert_eq!(receiver.push_complex(samples), samples.len());
            while receiver.pull().is_some() {
                frames += 1;
            }
        }
    });
    assert!(frames > 490);
    assert_eq!(used.count_total, 0);
}

#[test]
fn gain_may_be_anything_and_change_between_bursts() {
    let mut signal = Signal::new("rm:64:42", SYNC_32);
    signal.bursts(140, 0);
    signal.noise(7.0);
    let gains = [1e-38, 1.0, 3e37, 1e-20, 1e4, 1e-3, 1e30].iter().cycle();
    for (burst, gain) in signal.samples.chunks_mut(96).zip(gains) {
        burst.iter_mut().for_each(|sample| *sample *= gain);
    }
    assert_eq!(signal.outcome(), Outcome::perfect(140));
}

#[test]
fn gain_may_jump_within_a_burst() {
    for gain in [0.1, 10.0] {
        let mut signal = Signal::new("rm:64:42", SYNC_64);
        (signal.frames_per_burst, signal.frequency) = (20, 5e-4);
        signal.bursts(1, 0);
        signal.noise(8.0);
        (signal.samples[6 * 64..].iter_mut()).for_each(|sample| *sample *= gain);
        assert_eq!(signal.outcome(), Outcome::perfect(20), "{gain}");
    }
}

#[test]
fn a_dc_offset_is_removed() {
    for sync in [SYNC_64, SYNC_16] {
        let plain = noisy_bursts(sync, 2000, 4.5).outcome();
        for dc in [0.1, 0.3, 1.0, 1000.0] {
            let mut signal = noisy_bursts(sync, 2000, 4.5);
            (signal.samples.iter_mut()).for_each(|sample| *sample += Complex32::new(dc, -dc));
            let outcome = signal.outcome();
            assert!(outcome.right + 10 >= plain.right, "{dc}: {outcome:?}");
        }
    }
}

#[test]
fn constant_codewords_are_not_taken_for_dc() {
    let mut signal = Signal::new("rm:64:42", SYNC_32);
    signal.frames_per_burst = 100;
    for last in [0, 1] {
        let mut message = [0; 42];
        message[41] = last;
        signal.burst_of(&message.repeat(100));
    }
    assert_eq!(signal.outcome(), Outcome::perfect(200));
    signal.noise(7.0);
    assert_eq!(signal.outcome(), Outcome::perfect(200));
}

#[test]
fn silence_dc_tones_and_wild_values_hold_no_bursts() {
    for sync in [SYNC_64, SYNC_16] {
        let mut signal = Signal::new("rm:64:57", sync);
        for value in WILD.into_iter().chain([0.0, 0.1, -127.5]) {
            (signal.samples).extend([Complex32::new(value, value); 1000]);
            signal.gap(100);
        }
        assert_eq!(signal.receive().len(), 0, "{sync}");
        for step in 0..200 {
            let tone = |time| Complex32::cis(0.0157 * (step * time) as f32);
            signal.samples = (0..1000).map(tone).collect();
            assert_eq!(signal.receive().len(), 0, "{sync} {step}");
        }
    }
}

#[test]
fn wild_samples_in_a_frame_are_erased() {
    for value in WILD {
        let mut signal = noisy_bursts(SYNC_64, 50, 8.0);
        for offset in signal.sent.keys().map(|&offset| offset as usize) {
            signal.samples[offset + 3].re = value;
            signal.samples[offset + 63].im = value;
            signal.samples[offset - 9].re = f32::NAN;
        }
        let frames = signal.receive();
        assert_eq!(signal.judge(&frames), Outcome::perfect(50), "{value}");
        for (_, frame) in frames {
            assert_eq!(frame.info.had_nan(), !value.is_finite());
            assert!((2.0..11.0).contains(&frame.snr_db), "{frame:?}");
        }
    }
}

#[test]
fn a_burst_may_fill_the_stream_and_comes_out_with_its_last_sample() {
    for sync in [SYNC_16, SYNC_32, SYNC_64] {
        let mut signal = Signal::new("rm:64:42", sync);
        signal.real = true;
        signal.burst(1);
        let real: Vec<f32> = signal.samples.iter().map(|sample| sample.re).collect();
        let (mut receiver, mut frames) = (signal.receiver(), Vec::new());
        assert_eq!(receiver.push_real(&real), real.len());
        drain(&mut receiver, &mut frames);
        assert_eq!(signal.judge(&frames), Outcome::perfect(1), "{sync}");
        signal.samples.pop();
        assert_eq!(signal.receive().len(), 0);
    }
}

#[test]
fn a_false_sync_word_does_not_hide_the_burst_after_it() {
    for (sync, frames) in [(SYNC_64, 1), (SYNC_16, 1), (SYNC_32, 5)] {
        let mut signal = Signal::new("rm:64:42", sync);
        signal.frames_per_burst = frames;
        let decoy: Vec<u8> = signal.sync.bits().collect();
        for distance in 0..200 {
            signal.bits(&decoy);
            signal.gap(distance);
            signal.burst(frames as usize);
        }
        signal.noise(8.0);
        let outcome = signal.outcome();
        assert_eq!(outcome.right, signal.sent.len(), "{sync}: {outcome:?}");
        assert!(outcome.misplaced <= 5, "{sync}: {outcome:?}");
    }
}

#[test]
fn a_message_may_hold_the_sync_word() {
    for frames in [1, 4] {
        let mut signal = Signal::new("polar:128:120,systematic,order=natural", SYNC_32);
        signal.frames_per_burst = frames;
        for place in 40..88 {
            let mut message = signal.random_bits(120);
            message.splice(place..place + 32, signal.sync.bits());
            signal.burst_of(&message.repeat(frames as usize));
        }
        signal.noise(12.0);
        assert_eq!(signal.outcome(), Outcome::perfect(signal.sent.len()));
    }
}

#[test]
fn a_burst_that_ends_early_gives_no_false_frames_and_hides_nothing() {
    for ebn0 in [7.0, 100.0] {
        let mut signal = Signal::new("rm:64:42", SYNC_64);
        signal.frames_per_burst = u32::MAX;
        for gap in 0..400 {
            signal.burst(1 + gap % 4);
            signal.gap(gap);
        }
        signal.noise(ebn0);
        assert_eq!(signal.outcome(), Outcome::perfect(1000), "{ebn0}");
    }
}

#[test]
fn a_burst_survives_a_dropout() {
    for value in [0.0, f32::NAN] {
        let mut signal = Signal::new("rm:64:42", SYNC_64);
        (signal.frames_per_burst, signal.frequency) = (20, 5e-4);
        signal.bursts(1, 0);
        signal.noise(7.0);
        signal.samples[6 * 64..9 * 64].fill(value.into());
        let frames = signal.receive();
        assert_eq!(
            (frames.len(), signal.judge(&frames)),
            (20, Outcome::perfect(17))
        );
    }
}

#[test]
fn frames_that_the_decoder_gives_up_on_do_not_end_a_burst() {
    let mut signal = Signal::new("pac:128:64", SYNC_64);
    (signal.frames_per_burst, signal.frequency) = (500, 5e-4);
    signal.bursts(1, 0);
    signal.noise(3.0);
    let mut receiver = signal.receiver();
    receiver.set_budget(1);
    receiver.set_false_alarm(1e-8).unwrap();
    let frames = receive(&mut receiver, &signal.samples, || usize::MAX);
    let outcome = signal.judge(&frames);
    assert_eq!((frames.len(), outcome.wrong), (500, 0));
    assert!((20..400).contains(&outcome.right), "{outcome:?}");
}

#[test]
fn a_break_ends_the_burst_and_offsets_go_on() {
    let mut signal = Signal::new("rm:64:42", SYNC_64);
    signal.frames_per_burst = 3;
    signal.bursts(2, 0);
    let (before, after) = signal.samples.split_at(150);
    let mut receiver = signal.receiver();
    let mut frames = receive(&mut receiver, before, || 64);
    receiver.finish();
    assert_eq!(receiver.push_complex(after), 0);
    assert!(receiver.pull().is_none());
    frames.extend(receive(&mut receiver, after, || 64));
    assert_eq!(signal.judge(&frames), Outcome::perfect(4));
}

#[test]
fn bad_settings_are_refused_with_the_cause() {
    for (text, cause) in [
        ("", "0 bits"),
        ("0xABC", "12 bits"),
        ("12345678901234567", "68 bits"),
        ("+ABCD", "'+'"),
        ("12é4", "'é'"),
    ] {
        let error = text.parse::<SyncWord>().unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
    let mut receiver = Signal::new("rm:8:4", " 0X00f3 ").receiver();
    assert!(receiver.set_frames_per_burst(0).is_err());
    assert!(receiver.set_false_alarm(f64::NAN).is_err());
}
