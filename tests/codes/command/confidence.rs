//! `decode` with a risk, its error probabilities and its LLRs. They must be those of the library.

use polarssd::{Decoder, FrameInfo, Search};
use rand::prelude::*;
use rand_distr::StandardNormal;

use super::{Scratch, column, floats, run};
use crate::{code, encode, random_bits};

const FRAMES: usize = 300;

/// Symbols of amplitude 20, with a noise variance of 196.
fn received(spec: &str) -> Vec<f32> {
    let (code, mut rng) = (code(spec), StdRng::seed_from_u64(12));
    let messages = random_bits(&mut rng, FRAMES * code.message_length());
    let symbol = |bit| 20.0 - 40.0 * f32::from(bit) + 14.0 * rng.sample::<f32, _>(StandardNormal);
    encode(&code, &messages).into_iter().map(symbol).collect()
}

/// Holds the command's `flags` against a decoder's `settings`, and returns its standard error.
#[track_caller]
fn compare(spec: &str, flags: &str, settings: impl FnOnce(&mut Decoder)) -> String {
    let (soft, mut decoder) = (received(spec), Decoder::new(&code(spec)));
    settings(&mut decoder);
    let mut messages = vec![0; FRAMES * decoder.code().message_length()];
    let (mut info, mut wrong) = ([FrameInfo::default(); FRAMES], [0.0; FRAMES]);
    (decoder.decode_with_confidence(&soft, &mut messages, Some(&mut info), &mut wrong)).unwrap();

    let scratch = Scratch::new();
    let arguments = format!("decode --code {spec} --frame-info log.csv {flags}");
    let ran = scratch.run(&arguments, &floats(soft));
    assert!(ran.stdout == messages, "{}", ran.stderr);
    let log = scratch.read("log.csv");
    assert_eq!(column(&log, "error_probability"), wrong);
    assert_eq!(column(&log, "nodes"), info.map(|it| it.nodes as f64));
    let likely = info.map(|it| f64::from(it.is_likely()));
    assert_eq!(column(&log, "likely"), likely);
    ran.stderr
}

#[test]
fn the_channel_is_estimated_unless_it_is_given() {
    const SPEC: &str = "rm:16:11";
    compare(SPEC, "--stats", |_| ());
    compare(SPEC, "--amplitude 20", |_| ());
    compare(SPEC, "--noise-variance 1", |it| {
        it.set_channel(1.0, 1.0).unwrap()
    });
    compare(SPEC, "--amplitude 20 --noise-variance 196", |it| {
        it.set_channel(20.0, 196.0).unwrap();
    });
    compare(SPEC, "--search bounded --metric m2", |it| {
        it.set_search(Search::Bounded)
    });
    compare(SPEC, "--search stack --amplitude 20", |it| {
        it.set_search(Search::Stack);
        it.set_channel(20.0, 1.0).unwrap();
    });
    run("decode --code rm:8:4 --amplitude -3", b"").refused("-3");
}

#[test]
fn llrs_are_written_as_floats_or_text_and_rejected_frames_can_be_dropped() {
    const SPEC: &str = "bch:31:16";
    let soft: Vec<f32> = received(SPEC).into_iter().map(|value| -value).collect();
    let mut decoder = Decoder::new(&code(SPEC));
    decoder.set_positive_bit(1).unwrap();
    decoder.set_channel(20.0, 196.0).unwrap();
    let (mut word, mut message) = (vec![0.0; FRAMES * 31], vec![0.0; FRAMES * 16]);
    (decoder.decode_soft(&soft, Some(&mut word), Some(&mut message), None)).unwrap();

    let (scratch, input) = (Scratch::new(), floats(soft));
    for (what, llrs, size) in [("word-llr", word, 31), ("message-llr", message, 16)] {
        let decode = |flags: &str| {
            let channel = "--positive-bit 1 --amplitude 20 --noise-variance 196";
            let arguments = format!("decode --code {SPEC} {channel} --write {what} {flags}");
            scratch.run(&arguments, &input)
        };
        assert!(decode("--stats").saying("300 frame(s)") == floats(llrs.clone()));

        let parse = |line: &str| line.split(' ').map(|it| it.parse().unwrap()).collect();
        let lines: Vec<Vec<f32>> = decode("--bits text").text().lines().map(parse).collect();
        assert!(lines.iter().eq(llrs.chunks(size)));

        let kept = decode("--false-alarm 0.05 --drop-rejected --frame-info log.csv");
        let rejected = column(&scratch.read("log.csv"), "rejected");
        let count = rejected.iter().filter(|&&flag| flag == 1.0).count();
        assert!((1..FRAMES).contains(&count));
        let frames = llrs.chunks(size).zip(rejected).filter(|it| it.1 == 0.0);
        let expected = floats(frames.flat_map(|it| it.0.to_vec()));
        assert!(kept.saying(&format!("{count} of 300 frame(s) were rejected")) == expected);
    }
}

#[test]
fn an_ending_that_promises_more_than_raw_llrs_gets_a_warning() {
    let (scratch, soft) = (Scratch::new(), floats(received("rm:16:11")));
    let decode = |flags: &str| {
        let arguments = format!("decode --code rm:16:11 --write word-llr {flags}");
        scratch.run(&arguments, &soft)
    };
    decode("-o llr.npy").saying("numpy.fromfile");
    decode("-o llr.CSV").saying("--bits text");
    for flags in ["-o llr.f32", "-o llr.txt --bits text"] {
        assert_eq!(decode(flags).stderr, "");
    }
}

#[test]
fn llrs_come_with_the_warning_of_a_misfit() {
    let soft = floats(received("rm:64:42"));
    run("decode --code bch:64:24 --write word-llr", &soft).saying("no better than noise");
}

#[test]
fn a_risk_is_suggested_and_gives_likely_frames() {
    const SPEC: &str = "polar:256:128,design=nr,crc=crc11";
    let said = compare(SPEC, "--budget 300", |it| it.set_budget(300));
    assert_eq!(said.matches("--risk").count(), 1, "{said}");

    let said = compare(SPEC, "--risk 1e-3 --stats", |it| it.set_risk(1e-3).unwrap());
    assert!(
        said.contains(" likely") && !said.contains(" 0 likely"),
        "{said}"
    );
    assert!(!said.contains("--risk"), "{said}");
    for risk in ["1", "-1e-4", "nan"] {
        run(&format!("decode --code rm:8:4 --risk {risk}"), b"").refused("below 1");
    }
}

/// Repeated bits, rejection and error probabilities together leave a search no radius on noise.
#[test]
fn noise_is_rejected_and_logged_on_codes_that_repeat_their_bits() {
    let transmit = "transmit --code rm:8:4 --sync EB90 --format f32 --ebn0 0 --gap 13824 --seed 1";
    let noise = run(transmit, b"").stdout;
    assert_eq!(noise.len(), 4 * 13824);
    for (spec, frames) in [("nr-uci:864:11", 16), ("nr-dci:1728:42", 8)] {
        let scratch = Scratch::new();
        scratch.write("z.f32", &noise);
        let decode = format!("decode --code {spec} --false-alarm 1e-6 --frame-info log.csv z.f32");
        let ran = scratch.run(&decode, b"");
        assert_eq!(ran.status, Some(0), "{spec}: {}", ran.stderr);
        let log = scratch.read("log.csv");
        assert_eq!(column(&log, "rejected"), vec![1.0; frames], "{spec}");
        let chances = column(&log, "error_probability");
        assert!(chances.iter().all(|it| (0.0..=1.0).contains(it)), "{log}");
    }
}
