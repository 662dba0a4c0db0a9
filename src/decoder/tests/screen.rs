//! The screen changes no result: a batch decodes as its frames do alone, which the screen never sees.

use super::oracle::{self, all_codewords, is_same};
use super::signals::{SIGNALS, Signal, Source, pick};
use super::*;
use crate::search::fast::Screening;
use crate::search::lanes::Value;
use rand::RngExt;

/// Codes with each kind of leaf, dynamic bits, offsets, and punctured and shortened bits, and an Eb/N0 at
/// which about one frame in ten needs a sweep.
const SPECS: [(&str, f32); 12] = [
    ("rm:16:11,order=natural", 3.0),
    ("polar:32:32", 4.0),
    ("rm:32:6", 3.0),
    ("golay:23:12", 4.0),
    ("polar:64:57,frozen-values=0010110", 4.0),
    ("bch:63:45", 5.0),
    ("rm:128:1", 6.0),
    ("pac:128:64", 4.5),
    ("nr-uci:80:64", 6.0),
    ("nr-uci:100:20", 5.0),
    ("nr-dci:108:41,rnti=4660", 7.0),
    ("polar:1024:900,design=nr,crc=crc11", 5.5),
];

fn unsettled<T: Value>(decoder: &mut Decoder, values: &[T]) -> Vec<usize> {
    let frames = values.len() / decoder.code.length();
    let mut unsettled = Vec::new();
    decoder.fast.screen(Screening {
        input: &decoder.input,
        values,
        frames,
        messages: &mut vec![0; frames * decoder.code.message_length()],
        costs: None,
        unsettled: &mut unsettled,
    });
    unsettled
}

fn quantised(soft: &[f32], steps: f32) -> Vec<i8> {
    soft.iter()
        .map(|value| (value * steps).round() as i8)
        .collect()
}

#[test]
fn most_clean_frames_are_settled() {
    let mut source = Source::new(40);
    for (spec, ebn0_db) in SPECS {
        let code = code(spec);
        let soft = source.frames(&code, ebn0_db + 2.0, 100).1;
        for (_, vectors) in InstructionSet::available() {
            let mut decoder = Decoder::with_setup(&code, Setup::new(vectors));
            let left = [
                unsettled(&mut decoder, &soft),
                unsettled(&mut decoder, &quantised(&soft, 16.0)),
            ];
            // The one leaf of a repetition code has costs that no byte holds.
            assert!(
                spec == "rm:128:1" || left.iter().all(|it| it.len() < 25),
                "{spec}: {left:?}"
            );
        }
    }
}

#[test]
fn a_settled_frame_has_one_best_codeword() {
    let mut source = Source::new(41);
    for spec in [
        "rm:16:11",
        "rm:32:6",
        "pac:32:10,design=nr",
        "polar:21:9,design=nr",
    ] {
        let code = code(spec);
        let (words, mut decoder) = (all_codewords(&code), Decoder::new(&code));
        for steps in [2.0, 30.0, 100.0] {
            let bytes = quantised(&source.frames(&code, 1.0, 200).1, steps);
            let soft: Vec<f32> = bytes.iter().map(|&byte| byte.into()).collect();
            let left = [
                unsettled(&mut decoder, &bytes),
                unsettled(&mut decoder, &soft),
            ];
            let infos = decode(&mut decoder, &soft).1;
            for (number, soft) in soft.chunks(code.length()).enumerate() {
                if left.iter().any(|left| !left.contains(&number)) {
                    let mut costs: Vec<f64> =
                        words.iter().map(|word| oracle::cost(soft, word)).collect();
                    costs.sort_by(f64::total_cmp);
                    assert!(
                        is_same(infos[number].cost, costs[0]) && costs[0] < costs[1],
                        "{spec}"
                    );
                }
            }
        }
    }
}

/// Mostly frames of one kind and scale, with a few of any other.
fn draw_frames(source: &mut Source, code: &Code, ebn0_db: f32) -> Vec<f32> {
    use Signal::*;
    let usual = pick(
        source,
        &[
            Gaussian, Gaussian, Hard, Quantised, NearTies, DeepFades, FullScale,
        ],
    );
    let scale = pick(source, &[1.0, 1.0, 1.4, 3e-28, 1e-26, 1e28]);
    let frames = source
        .0
        .random_range(32..=(20_000 / code.length()).clamp(70, 300));
    let mut soft = Vec::new();
    for _ in 0..frames {
        let signal = if source.0.random_bool(0.01) {
            pick(source, &SIGNALS)
        } else {
            usual
        };
        let gain = *[0.2, 0.2, 0.2, 30.0]
            .get(source.0.random_range(0..80))
            .unwrap_or(&1.0);
        soft.extend(
            source
                .frame(code, ebn0_db, signal)
                .iter()
                .map(|value| value * scale * gain),
        );
    }
    soft
}

#[test]
fn batches_decode_as_their_frames_do_alone() {
    let mut source = Source::new(42);
    for (spec, ebn0_db) in SPECS.repeat(4) {
        let code = code(spec);
        let (bit, risk) = (
            source.0.random_range(0..2),
            pick(&mut source, &[0.0, 1e-4, 0.1]),
        );
        let decoder = |vectors| {
            let mut decoder = Decoder::with_setup(
                &code,
                Setup {
                    always_weighs: true,
                    ..Setup::new(vectors)
                },
            );
            decoder.set_positive_bit(bit).unwrap();
            decoder.set_risk(risk).unwrap();
            decoder.set_budget(2000);
            decoder.fast.soil(0x81);
            decoder
        };
        let alone = |soft: &[f32]| {
            let mut decoder = decoder(InstructionSet::chosen());
            let (messages, infos): (Vec<_>, Vec<_>) = soft
                .chunks(code.length())
                .map(|soft| decode(&mut decoder, soft))
                .unzip();
            (messages.concat(), infos.concat(), decoder.stats())
        };
        let sign = 1.0 - 2.0 * f32::from(bit);
        let soft: Vec<f32> = draw_frames(&mut source, &code, ebn0_db)
            .iter()
            .map(|value| sign * value)
            .collect();
        let steps = pick(&mut source, &[1.0, 4.0, 32.0, 100.0]);
        let bytes = quantised(&source.frames(&code, ebn0_db, 75).1, sign * steps);
        let expected = [
            alone(&soft),
            alone(&bytes.iter().map(|&byte| byte.into()).collect::<Vec<_>>()),
        ];
        for (_, vectors) in InstructionSet::available() {
            for (kind, (messages, infos, stats)) in expected.iter().enumerate() {
                for has_info in [false, true] {
                    let mut decoder = decoder(vectors);
                    let mut found = (
                        vec![9; messages.len()],
                        vec![FrameInfo::default(); infos.len()],
                    );
                    let info = has_info.then_some(&mut found.1[..]);
                    match kind {
                        0 => decoder.decode(&soft, &mut found.0, info).unwrap(),
                        _ => decoder.decode_i8(&bytes, &mut found.0, info).unwrap(),
                    }
                    assert!(
                        found.0 == *messages && (!has_info || found.1 == *infos),
                        "{spec}, {kind}"
                    );
                    assert_eq!(decoder.stats(), *stats, "{spec}, {kind}");
                }
            }
        }
    }
}

#[test]
fn a_last_frame_that_sets_another_scale_spoils_no_frame_before_it() {
    let (code, mut source) = (code("rm:64:42"), Source::new(43));
    for frames in [33, 50, 65, 100] {
        let (sent, mut soft) = source.frames(&code, 8.0, frames);
        soft[(frames - 1) * 64..]
            .iter_mut()
            .for_each(|value| *value *= 1000.0);
        for (_, vectors) in InstructionSet::available() {
            let mut decoder = Decoder::with_setup(&code, Setup::new(vectors));
            assert!(decode(&mut decoder, &soft).0 == sent, "{frames}");
        }
    }
}
