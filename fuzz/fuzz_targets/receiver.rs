//! On any mix of bursts and junk, the receiver makes progress, reports finite estimates, and
//! finds the same frames however the stream is cut.
#![no_main]

use arbitrary::Arbitrary;
use num_complex::Complex32;
use polarssd::{Code, Receiver, SyncWord};
use polarssd_fuzz::{Spec, encode, message_from, soft_value};

#[derive(Arbitrary, Debug)]
enum Piece<'a> {
    Sync,
    Frame(&'a [u8]),
    Junk(&'a [u8]),
    Silence(u8),
    /// These change all later pieces.
    Gain(u8, u8),
    Frequency(i8),
    Noise(&'a [u8]),
    Bias(u8),
}

#[derive(Arbitrary, Debug)]
struct Case<'a> {
    spec: Spec,
    sync: u64,
    sync_digits: u8,
    frames_per_burst: u8,
    reject: bool,
    risk: bool,
    real: bool,
    cut: u8,
    pieces: Vec<Piece<'a>>,
}

fn symbols(bits: impl IntoIterator<Item = u8>) -> Vec<f32> {
    bits.into_iter()
        .map(|bit| 1.0 - 2.0 * f32::from(bit))
        .collect()
}

fn stream(pieces: &[Piece], code: &Code, sync: &SyncWord) -> Vec<Complex32> {
    let (mut gain, mut turn, mut bias) = (Complex32::ONE, Complex32::ONE, 0.0);
    let mut noise: &[u8] = &[];
    let mut samples = Vec::new();
    for piece in pieces.iter().take(24) {
        let mut values = Vec::new();
        match *piece {
            Piece::Sync => values = symbols(sync.bits()),
            Piece::Frame(bytes) => values = symbols(encode(code, &message_from(code, bytes))),
            Piece::Junk(bytes) => values.extend(bytes.iter().copied().map(soft_value)),
            Piece::Silence(count) => values.resize(count.into(), 0.0),
            Piece::Gain(i, q) => gain = Complex32::new(soft_value(i), soft_value(q)),
            Piece::Frequency(step) => turn = Complex32::cis(f32::from(step) * 1e-4),
            Piece::Noise(bytes) => noise = bytes,
            Piece::Bias(byte) => bias = soft_value(byte),
        }
        for value in values {
            let byte = noise.get(samples.len() % noise.len().max(1));
            gain *= turn;
            samples.push(gain * (value + byte.map_or(0.0, |&it| soft_value(it) / 4.0)) + bias);
        }
    }
    samples
}

fn receive(mut receiver: Receiver, mut rest: &[Complex32], real: bool, cut: usize) -> Vec<String> {
    let (total, mut frames) = (rest.len(), Vec::new());
    let length = receiver.code().length() as u64;
    loop {
        let offered = &rest[..rest.len().min(cut)];
        let taken = if rest.is_empty() {
            receiver.finish();
            0
        } else if real {
            receiver.push_real(&offered.iter().map(|it| it.re).collect::<Vec<_>>())
        } else {
            receiver.push_complex(offered)
        };
        while let Some((message, frame)) = receiver.pull() {
            assert!(message.iter().all(|&bit| bit <= 1));
            assert!(frame.snr_db.is_finite() && frame.frequency.is_finite());
            assert!(frame.burst_offset < frame.offset && frame.offset + length <= total as u64);
            assert!((0.0..=1.0).contains(&frame.error_probability.unwrap()));
            assert!(frames.len() < total);
            frames.push(format!("{message:?} {frame:?}"));
        }
        if rest.is_empty() {
            return frames;
        }
        assert!(taken > 0);
        rest = &rest[taken..];
    }
}

libfuzzer_sys::fuzz_target!(|case: Case| {
    let Ok(code) = Code::parse(&case.spec.0) else {
        return;
    };
    let digits = format!("{:016x}", case.sync ^ 0x034776C7272895B0);
    let Ok(sync) = digits[usize::from(case.sync_digits % 13)..].parse::<SyncWord>() else {
        return;
    };
    let samples = stream(&case.pieces, &code, &sync);
    let frames = |cut| {
        let mut receiver = Receiver::new(&code, &sync);
        let per_burst = u32::from(case.frames_per_burst) + 1;
        receiver.set_frames_per_burst(per_burst).unwrap();
        receiver
            .set_false_alarm(if case.reject { 1e-3 } else { 1.0 })
            .unwrap();
        receiver.set_budget(200);
        (receiver.set_risk(if case.risk { 1e-3 } else { 0.0 })).unwrap();
        receiver.set_confidence(true);
        receive(receiver, &samples, case.real, cut)
    };
    assert_eq!(frames(usize::MAX), frames(usize::from(case.cut) + 1));
});
