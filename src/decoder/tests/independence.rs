//! A frame's result depends on the frame alone.

use super::signals::{SIGNALS, Signal, Source};
use super::*;

const SPECS: [(&str, f32); 10] = [
    ("polar:4:2", 0.0),
    ("rm:16:11,order=natural", 2.0),
    ("polar:32:32", 2.0),
    ("polar:64:57,frozen-values=0010110", 6.0),
    ("rm:128:64,systematic", 2.0),
    ("pac:128:64,order=natural", 2.0),
    ("polar:1024:900,design=nr,crc=crc11", 4.5),
    ("nr-uci:64:19", 2.0),
    ("nr-dci:216:41", 3.0),
    ("nr-uci:160:128", 3.5),
];

#[test]
fn results_do_not_depend_on_neighbours_vectors_or_what_memory_holds() {
    let mut source = Source::new(11);
    for (spec, ebn0_db) in SPECS {
        let code = code(spec);
        let signals = [&SIGNALS[..], &[Signal::Gaussian; 10]].concat().repeat(2);
        let soft: Vec<f32> = signals
            .iter()
            .flat_map(|&signal| source.frame(&code, ebn0_db, signal))
            .collect();
        for false_alarm in [1.0, 0.01] {
            let mut results = Vec::new();
            for (_, vectors) in InstructionSet::available() {
                for (frames_per_call, byte) in [(1, 0), (5, 0xC3), (100, 0x7F), (100, 0x80)] {
                    let mut decoder = Decoder::with_setup(&code, Setup::new(vectors));
                    decoder.fast.soil(byte);
                    decoder.set_budget(10_000);
                    decoder.set_false_alarm(false_alarm).unwrap();
                    let (mut messages, mut infos) = (Vec::new(), Vec::new());
                    for soft in soft.chunks(frames_per_call * code.length()) {
                        let (message, info) = decode(&mut decoder, soft);
                        messages.extend(message);
                        infos.extend(info);
                    }
                    let stats = decoder.stats();
                    let mut without_info = vec![9; messages.len()];
                    decoder.reset_stats();
                    decoder.decode(&soft, &mut without_info, None).unwrap();
                    assert_eq!(
                        (&without_info, decoder.stats()),
                        (&messages, stats),
                        "{spec}"
                    );
                    results.push((infos, messages, stats));
                }
            }
            assert!(results.iter().all(|result| *result == results[0]), "{spec}");
        }
    }
}

#[test]
fn decisions_do_not_depend_on_scale_or_sign_convention() {
    let mut source = Source::new(12);
    for (spec, ebn0_db) in SPECS {
        let code = code(spec);
        let soft = source.frames(&code, ebn0_db + 1.0, 40).1;
        let mut decoder = Decoder::new(&code);
        let expected = decode(&mut decoder, &soft).0;
        for scale in [1e-36, 3e-9, 127.0, 1e37, -1.0, -1e30] {
            let scaled: Vec<f32> = soft.iter().map(|value| value * scale).collect();
            decoder.set_positive_bit((scale < 0.0).into()).unwrap();
            assert!(
                decode(&mut decoder, &scaled).0 == expected,
                "{spec} at {scale}"
            );
        }
    }
}

#[test]
fn every_remainder_of_a_batch_decodes_alike() {
    let mut source = Source::new(13);
    for spec in ["rm:16:5", "pac:64:22", "nr-uci:75:20"] {
        let code = code(spec);
        let soft = source.frames(&code, 2.0, 330).1;
        let (n, k) = (code.length(), code.message_length());
        let mut alone = Decoder::new(&code);
        let (messages, infos): (Vec<_>, Vec<_>) =
            soft.chunks(n).map(|soft| decode(&mut alone, soft)).unzip();
        let (messages, infos) = (messages.concat(), infos.concat());
        for (_, vectors) in InstructionSet::available() {
            let mut decoder = Decoder::with_setup(&code, Setup::new(vectors));
            for count in (0..=70).chain([255, 256, 257, 330]) {
                let found = decode(&mut decoder, &soft[..count * n]);
                assert!(
                    found.0 == messages[..count * k] && found.1 == infos[..count],
                    "{spec}: {count}"
                );
            }
        }
    }
}

#[test]
fn eight_bit_values_decode_as_the_same_floats() {
    let mut source = Source::new(14);
    for (spec, ebn0_db) in SPECS {
        let code = code(spec);
        let frames = if code.length() > 128 { 40 } else { 300 };
        let mut floats: Vec<f32> = (0..frames)
            .flat_map(|_| source.frame(&code, ebn0_db + 1.0, Signal::FullScale))
            .collect();
        floats[..code.length()].fill(-128.0);
        let bytes: Vec<i8> = floats.iter().map(|&value| value as i8).collect();
        for (bit, (_, vectors)) in [1, 0, 1].into_iter().zip(InstructionSet::available()) {
            let mut decoder = Decoder::with_setup(&code, Setup::new(vectors));
            decoder.set_positive_bit(bit).unwrap();
            decoder.set_budget(5_000);
            let expected = decode(&mut decoder, &floats);
            let mut found = (
                vec![9; expected.0.len()],
                vec![FrameInfo::default(); frames],
            );
            decoder
                .decode_i8(&bytes, &mut found.0, Some(&mut found.1))
                .unwrap();
            assert!(found == expected, "{spec}");
        }
    }
}
