//! The risk and the error probabilities against the errors that really happen.

use super::oracle::{self, Oracle};
use super::signals::{SIGNALS, Signal, Source, sigma};
use super::*;

fn estimate(decoder: &mut Decoder, soft: &[f32]) -> (Vec<u8>, Vec<FrameInfo>, Vec<f64>) {
    let frames = soft.len() / decoder.code().length();
    let mut messages = vec![9; frames * decoder.code().message_length()];
    let (mut infos, mut probabilities) = (vec![FrameInfo::default(); frames], vec![9.0; frames]);
    decoder
        .decode_with_confidence(soft, &mut messages, Some(&mut infos), &mut probabilities)
        .unwrap();
    (messages, infos, probabilities)
}

fn wrong(code: &Code, sent: &[u8], decoded: &[u8]) -> Vec<bool> {
    let k = code.message_length();
    sent.chunks(k)
        .zip(decoded.chunks(k))
        .map(|(sent, decoded)| sent != decoded)
        .collect()
}

fn count(flags: impl IntoIterator<Item = bool>) -> f64 {
    flags.into_iter().filter(|&flag| flag).count() as f64
}

#[test]
fn probabilities_add_up_to_the_errors() {
    let mut source = Source::new(31);
    for (spec, ebn0_db, frames, budget) in [
        ("rm:64:42", 3.0, 8000, 0),
        ("rm:128:64", 3.0, 3000, 1),
        ("pac:64:32,design=nr", 2.0, 6000, 0),
        ("polar:512:256,design=nr", 2.0, 4000, 20_000),
        ("polar:256:128,design=nr,crc=crc11", 1.5, 2000, 2000),
        ("nr-uci:80:40", 1.7, 3000, 0),
        ("nr-uci:300:20", 0.5, 20_000, 0),
        ("rm:512:382", 3.0, 2000, 100_000),
        ("ft8:174:91", 1.0, 600, 20_000),
        ("ccsds:128:64", 1.5, 2500, 20_000),
        ("cyclic:112:88,poly=0x1FFF409", 2.5, 1500, 0),
    ] {
        let code = code(spec);
        let (sent, soft) = source.frames(&code, ebn0_db, frames);
        let soft: Vec<f32> = soft.iter().map(|value| value * 3e4).collect();
        let mut decoder = Decoder::new(&code);
        decoder.set_budget(budget);
        decoder.set_risk(1e-4).unwrap();
        for factor in [2.0, 1.5] {
            let (messages, _, probabilities) = estimate(&mut decoder, &soft);
            let wrong = wrong(&code, &sent, &messages);
            let (real, predicted) = (count(wrong.clone()), probabilities.iter().sum::<f64>());
            assert!(real > 80.0, "{spec}: {real}");
            assert!(
                (1.0 / factor..factor).contains(&(predicted / real)),
                "{spec}: {predicted} for {real}"
            );
            let sure = || {
                wrong
                    .iter()
                    .zip(&probabilities)
                    .filter(|&(_, &it)| it < 1e-3)
            };
            assert!(
                count(sure().map(|(&wrong, _)| wrong)) <= 1.0 + 1e-3 * sure().count() as f64,
                "{spec}"
            );
            decoder
                .set_channel(3e4, f64::from(3e4 * sigma(&code, ebn0_db)).powi(2))
                .unwrap();
        }
    }
}

#[test]
fn a_risk_saves_nodes_on_long_codes_and_loses_few_frames() {
    let mut source = Source::new(32);
    for (spec, ebn0_db, frames, share) in [
        ("ft8:174:91", 3.5, 1000, 0.3),
        ("polar:256:128,design=nr", 2.5, 10_000, 0.8),
        ("polar:512:256,design=nr,crc=crc11", 2.15, 400, 0.1),
    ] {
        let code = code(spec);
        let (sent, soft) = source.frames(&code, ebn0_db, frames);
        let [(proof_errors, proof), (errors, stats)] = [0.0, 1e-4].map(|risk| {
            let mut decoder = Decoder::new(&code);
            decoder.set_risk(risk).unwrap();
            let (messages, infos) = decode(&mut decoder, &soft);
            assert_eq!(
                count(infos.iter().map(FrameInfo::is_likely)),
                decoder.stats().likely as f64
            );
            assert!(
                infos
                    .iter()
                    .all(|info| !(info.is_likely() && info.is_proven()))
            );
            (count(wrong(&code, &sent, &messages)), decoder.stats())
        });
        assert_eq!(proof.likely, 0);
        assert!(
            stats.likely > 0 && stats.out_of_budget <= stats.frames / 100,
            "{spec}: {stats:?}"
        );
        assert!(
            (stats.nodes as f64) < share * proof.nodes as f64,
            "{spec}: {stats:?}, {proof:?}"
        );
        assert!(
            errors <= proof_errors + 3e-4 * frames as f64,
            "{spec}: {errors}, {proof_errors}"
        );
    }
}

#[test]
fn no_risk_buys_a_false_proof_and_no_frame_a_false_probability() {
    let mut source = Source::new(33);
    for spec in [
        "polar:2:1",
        "polar:8:8",
        "rm:64:57",
        "pac:64:11,design=nr",
        "nr-uci:28:12",
        "nr-dci:540:7",
    ] {
        let (code, n) = (code(spec), code(spec).length());
        let mut soft: Vec<f32> = SIGNALS
            .repeat(6)
            .into_iter()
            .flat_map(|signal| source.frame(&code, 1.0, signal))
            .collect();
        soft.extend(
            [0.0, f32::NAN, f32::INFINITY, -1.0]
                .iter()
                .flat_map(|&value| vec![value; n]),
        );
        soft.extend((0..4 * n).map(|_| source.gaussian()));
        let oracle = Oracle::new(&code);
        let least: Vec<f64> = soft.chunks(n).map(|soft| oracle.least_cost(soft)).collect();
        for (risk, variance, false_alarm) in [
            (0.0, 0.0, 1.0),
            (1e-300, 0.0, 1.0),
            (1e-3, 0.0, 0.01),
            (0.1, 1e-300, 1.0),
            (0.999, 1e300, 1.0),
        ] {
            let mut decoder = Decoder::new(&code);
            decoder.set_risk(risk).unwrap();
            decoder.set_budget(20_000);
            decoder.set_false_alarm(false_alarm).unwrap();
            if variance > 0.0 {
                decoder.set_channel(1.0, variance).unwrap();
            }
            let (messages, infos, probabilities) = estimate(&mut decoder, &soft);
            assert!(
                probabilities.iter().all(|it| (0.0..=1.0).contains(it)),
                "{decoder:?}"
            );
            // A frame of erasures is a guess.
            assert!(probabilities[6 * SIGNALS.len()] > 0.4, "{decoder:?}");
            for (frame, message) in messages.chunks(code.message_length()).enumerate() {
                let cost = oracle::cost(&soft[frame * n..][..n], &oracle::encode(&code, message));
                assert!(
                    !infos[frame].is_proven() || cost <= least[frame] * (1.0 + 1e-13),
                    "{decoder:?}, frame {frame}"
                );
            }
        }
    }
}

#[test]
fn asking_for_probabilities_changes_nothing_else() {
    let mut source = Source::new(34);
    for (spec, ebn0_db) in [
        ("rm:128:64", 2.0),
        ("nr-dci:216:41", 3.0),
        ("nr-uci:320:256", 3.5),
    ] {
        let code = code(spec);
        let mut soft = source.frames(&code, ebn0_db, 70).1;
        soft.extend(
            SIGNALS
                .into_iter()
                .flat_map(|signal| source.frame(&code, ebn0_db, signal)),
        );
        for risk in [0.0, 1e-3] {
            let mut results = Vec::new();
            for (_, vectors) in InstructionSet::available() {
                let mut decoder = Decoder::with_setup(&code, Setup::new(vectors));
                decoder.set_risk(risk).unwrap();
                decoder.set_budget(10_000);
                let (messages, infos, probabilities) = estimate(&mut decoder, &soft);
                let (stats, mut plain) = (decoder.stats(), vec![9; messages.len()]);
                decoder.reset_stats();
                decoder.decode(&soft, &mut plain, None).unwrap();
                assert!(plain == messages && decoder.stats() == stats, "{spec}");
                for (frame, soft) in soft.chunks(code.length()).enumerate() {
                    let (_, info, probability) = estimate(&mut decoder, soft);
                    assert_eq!(
                        (info[0], probability[0]),
                        (infos[frame], probabilities[frame]),
                        "{spec}"
                    );
                }
                results.push((messages, infos, probabilities));
            }
            assert!(results.iter().all(|result| *result == results[0]), "{spec}");
        }
    }
}

#[test]
fn a_frame_of_another_code_is_in_doubt() {
    let soft = Source::new(35).frames(&code("nr-bch:864:32"), 6.0, 20).1;
    let mut decoder = Decoder::new(&code("nr-uci:864:20"));
    let mut probabilities = estimate(&mut decoder, &soft).2;
    probabilities.sort_by(f64::total_cmp);
    assert!(probabilities[3] > 0.1, "{probabilities:?}");
}

#[test]
fn the_papers_searches_give_the_same_probabilities() {
    let code = code("rm:32:16");
    let (soft, mut decoder) = (
        Source::new(36).frames(&code, 2.0, 100).1,
        Decoder::new(&code),
    );
    let expected = estimate(&mut decoder, &soft).2;
    decoder.set_search(Search::Bounded);
    for (found, expected) in estimate(&mut decoder, &soft).2.iter().zip(expected) {
        assert!((found - expected).abs() <= 1e-9 * expected);
    }
}

#[test]
fn a_risk_outside_its_range_is_refused() {
    let mut decoder = Decoder::new(&code("rm:8:4"));
    for risk in [-1e-9, 1.0, f64::NAN, f64::INFINITY] {
        assert!(
            decoder
                .set_risk(risk)
                .unwrap_err()
                .to_string()
                .contains("at least 0 and below 1")
        );
    }
}

#[test]
fn words_that_tie_count_in_full() {
    // Six codewords are at distance 4 from any word of that weight.
    let soft: Vec<f32> = "101000000100000000100000"
        .bytes()
        .map(|bit| if bit == b'1' { -1.0 } else { 1.0 })
        .collect();
    for setup in setups() {
        let mut decoder = Decoder::with_setup(&code("golay:24:12"), setup);
        for variance in [None, Some(0.5), Some(1e-3)] {
            variance.inspect(|&variance| decoder.set_channel(1.0, variance).unwrap());
            let probability = estimate(&mut decoder, &soft).2[0];
            assert!(
                probability >= 5.0 / 6.0 - 1e-9,
                "{setup:?}, {variance:?}: {probability}"
            );
        }
    }
}

#[test]
fn a_tie_in_hard_decisions_is_never_better_than_a_toss_up() {
    let mut source = Source::new(36);
    for spec in [
        "bch:15:7",
        "rm:32:6",
        "bch:20:10",
        "nr-uci:28:12",
        "polar:16:9,frozen-values=0110101",
    ] {
        let (code, mut ties) = (code(spec), 0);
        let codewords = oracle::all_codewords(&code);
        let mut decoders: Vec<_> = setups()
            .map(|setup| Decoder::with_setup(&code, setup))
            .collect();
        for _ in 0..60 {
            let soft = source.frame(&code, 0.0, Signal::Hard);
            let costs: Vec<f64> = codewords
                .iter()
                .map(|word| oracle::cost(&soft, word))
                .collect();
            let least = costs.iter().copied().fold(f64::INFINITY, f64::min);
            let tied = count(costs.iter().map(|&cost| cost == least));
            ties += u32::from(tied > 1.0);
            for decoder in &mut decoders {
                let probability = estimate(decoder, &soft).2[0];
                assert!(
                    probability >= (1.0 - 1.0 / tied).min(0.94) - 1e-9,
                    "{decoder:?}: {probability} for {tied}"
                );
            }
        }
        assert!(ties > 3, "{spec}: {ties}");
    }
}
