//! Soft output against exact posteriors, and against the errors that really happen.

use super::oracle::{self, all_codewords};
use super::signals::{SIGNALS, Source, sigma};
use super::*;

/// The LLRs of the bits sent, and of the message bits.
fn decode_soft(decoder: &mut Decoder, soft: &[f32]) -> [Vec<f32>; 2] {
    let frames = soft.len() / decoder.code().length();
    let (mut word, mut message) = (
        vec![f32::NAN; soft.len()],
        vec![f32::NAN; frames * decoder.code().message_length()],
    );
    decoder
        .decode_soft(soft, Some(&mut word), Some(&mut message), None)
        .unwrap();
    [word, message]
}

/// A decoder whose input is true LLRs.
fn on_llrs(code: &Code, setup: Setup) -> Decoder {
    let mut decoder = Decoder::with_setup(code, setup);
    decoder.set_channel(1.0, 2.0).unwrap();
    decoder
}

fn usual(code: &Code) -> Decoder {
    on_llrs(code, Setup::new(InstructionSet::chosen()))
}

/// The words and the messages of some frames, and their true LLRs.
fn transmit(
    source: &mut Source,
    code: &Code,
    ebn0_db: f32,
    frames: usize,
) -> ([Vec<u8>; 2], Vec<f32>) {
    let (messages, soft) = source.frames(code, ebn0_db, frames);
    let words = messages
        .chunks(code.message_length())
        .flat_map(|message| oracle::encode(code, message))
        .collect();
    let scale = 2.0 / sigma(code, ebn0_db).powi(2);
    (
        [words, messages],
        soft.iter().map(|value| value * scale).collect(),
    )
}

fn cross_entropy(llrs: &[f32], bits: &[u8]) -> f64 {
    let against = llrs
        .iter()
        .zip(bits)
        .map(|(&llr, &bit)| f64::from(if bit == 1 { llr } else { -llr }));
    against
        .map(|llr| llr.max(0.0) + (-llr.abs()).exp().ln_1p())
        .sum()
}

/// The exact LLRs of one frame, from all codewords in the order of their messages.
fn enumerate(codewords: &[Vec<u8>], llrs: &[f32]) -> [Vec<f32>; 2] {
    let (mut word, mut message) = (
        vec![[0.0; 2]; llrs.len()],
        vec![[0.0; 2]; codewords.len().ilog2() as usize],
    );
    for (number, codeword) in codewords.iter().enumerate() {
        let weight = (-oracle::cost(llrs, codeword)).exp();
        word.iter_mut()
            .zip(codeword)
            .for_each(|(sums, &bit)| sums[usize::from(bit)] += weight);
        message
            .iter_mut()
            .enumerate()
            .for_each(|(bit, sums)| sums[number >> bit & 1] += weight);
    }
    [word, message].map(|sums| {
        sums.iter()
            .map(|[zero, one]: &[f64; 2]| (zero / one).ln() as f32)
            .collect()
    })
}

/// The exact LLRs of the bits sent, from the words of the dual code (Hartmann and Rudolph, 1976).
fn by_dual_code(columns: &[usize], llrs: &[f32]) -> Vec<f32> {
    let means: Vec<f64> = llrs
        .iter()
        .map(|&llr| (f64::from(llr) / 2.0).tanh())
        .collect();
    let (mut total, mut sums) = (0.0, vec![0.0; llrs.len()]);
    for checks in 0..(columns.iter().max().unwrap() + 1).next_power_of_two() {
        let is_in = |at: usize| (columns[at] & checks).count_ones() % 2 == 1;
        let product: f64 = (0..llrs.len())
            .filter(|&at| is_in(at))
            .map(|at| means[at])
            .product();
        total += product;
        for (at, sum) in sums.iter_mut().enumerate() {
            *sum += if is_in(at) {
                product / means[at]
            } else {
                product * means[at]
            };
        }
    }
    let most = 1.0 - 1e-12;
    sums.iter()
        .map(|sum| 2.0 * (sum / total).clamp(-most, most).atanh() as f32)
        .collect()
}

#[test]
fn codes_with_few_words_come_within_six_percent_of_enumeration() {
    let mut source = Source::new(51);
    let random = source.linear(30, 9).to_string();
    for (spec, ebn0_db) in [
        ("bch:21:11,mask=5A5A58", 1.0),
        ("rm:32:6", 0.0),
        ("polar:48:9,design=nr,crc=crc6", 1.0),
        ("polar:11:8,design=nr,systematic", 2.0),
        ("polar:70:5,design=nr", 0.0),
        ("nr-dci:54:8,rnti=0x4601", 1.0),
        (&random, 1.0),
    ] {
        let (code, codewords) = (code(spec), all_codewords(&code(spec)));
        let (sent, llrs) = transmit(&mut source, &code, ebn0_db, 600);
        let exact: Vec<_> = llrs
            .chunks(code.length())
            .map(|frame| enumerate(&codewords, frame))
            .collect();
        for setup in setups() {
            let found = decode_soft(&mut on_llrs(&code, setup), &llrs);
            for kind in 0..2 {
                let exact: Vec<f32> = exact.iter().flat_map(|frame| frame[kind].clone()).collect();
                let ratio =
                    cross_entropy(&found[kind], &sent[kind]) / cross_entropy(&exact, &sent[kind]);
                // The first tree alone has no good estimate for a code without structure.
                assert!(
                    ratio
                        < if setup.lead == Some(Lead::Alone) {
                            1.25
                        } else {
                            1.06
                        },
                    "{spec}, {:?}, {kind}: {ratio}",
                    setup.lead
                );
            }
        }
    }
}

#[test]
fn the_bound_holds_where_few_frames_are_lost() {
    let mut source = Source::new(58);
    for (spec, ebn0_db) in [("nr-dci:54:8,rnti=0x4601", 3.5), ("bch:32:6", 5.0)] {
        let (code, codewords) = (code(spec), all_codewords(&code(spec)));
        let (_, llrs) = transmit(&mut source, &code, ebn0_db, 6000);
        let [found, _] = decode_soft(&mut usual(&code), &llrs);
        let exact: Vec<f32> = llrs
            .chunks(code.length())
            .flat_map(|frame| enumerate(&codewords, frame)[0].clone())
            .collect();
        // Too few bits are wrong to count, so each value of a bit counts with its exact probability.
        let expected = |llrs: &[f32]| -> f64 {
            let of_bit = |(&llr, &exact): (&f32, &f32)| {
                let chance = |exact: f32| 1.0 / (1.0 + f64::from(-exact).exp());
                chance(exact) * cross_entropy(&[llr], &[0])
                    + chance(-exact) * cross_entropy(&[llr], &[1])
            };
            let bits = llrs.iter().zip(&exact);
            bits.filter(|(llr, _)| llr.is_finite()).map(of_bit).sum()
        };
        let ratio = expected(&found) / expected(&exact);
        assert!((0.999..1.06).contains(&ratio), "{spec}: {ratio}");
    }
}

#[test]
fn codes_with_few_checks_come_within_six_percent_of_the_dual_code() {
    let mut source = Source::new(52);
    for (spec, ebn0_db) in [
        ("bch:64:57", 2.5),
        ("bch:32:21", 2.0),
        ("polar:64:57", 3.0),
        ("cyclic:40:32,poly=0x107", 3.0),
    ] {
        let code = code(spec);
        let oracle::Oracle::Trellis {
            columns,
            syndrome: 0,
        } = oracle::Oracle::new(&code)
        else {
            panic!("{spec} is linear, and has few checks");
        };
        let ([words, _], llrs) = transmit(&mut source, &code, ebn0_db, 1000);
        let exact: Vec<f32> = llrs
            .chunks(code.length())
            .flat_map(|frame| by_dual_code(&columns, frame))
            .collect();
        let ratio = cross_entropy(&decode_soft(&mut usual(&code), &llrs)[0], &words)
            / cross_entropy(&exact, &words);
        assert!((0.97..1.06).contains(&ratio), "{spec}: {ratio}");
    }
}

#[test]
fn bits_of_longer_codes_are_wrong_about_as_often_as_they_say() {
    let mut source = Source::new(53);
    for (spec, ebn0_db, frames) in [
        ("rm:64:42", 2.0, 12_000),
        ("rm:128:64", 1.5, 5000),
        ("bch:127:99", 2.5, 4000),
        ("pac:128:64", 1.0, 3000),
        ("ft8:174:91", 1.5, 2500),
    ] {
        let (code, mut decoder) = (code(spec), usual(&code(spec)));
        decoder.set_budget(30_000);
        let ([words, _], llrs) = transmit(&mut source, &code, ebn0_db, frames);
        let [found, _] = decode_soft(&mut decoder, &llrs);
        for level in [1e-1, 1e-2, 1e-3] {
            let (mut expected, mut wrong) = (0.0, 0.0);
            for (&llr, &bit) in found.iter().zip(&words) {
                let probability = 1.0 / (1.0 + f64::from(llr.abs()).exp());
                if (level / 2.0..level * 2.0).contains(&probability) {
                    expected += probability;
                    wrong += f64::from((llr < 0.0) != (bit == 1));
                }
            }
            // A frame that fails has about eight such bits wrong at once.
            let chance = (8.0 * expected).sqrt();
            assert!(
                (expected / 2.0 - chance..2.0 * expected + chance).contains(&wrong),
                "{spec} at {level}: {wrong} for {expected}"
            );
        }
    }
}

#[test]
fn only_certain_bits_are_infinite() {
    let mut source = Source::new(54);
    for spec in [
        "bch:64:57",
        "polar:128:64,design=nr",
        "ccsds:128:64",
        "ft8:174:91",
    ] {
        let (code, n) = (code(spec), code(spec).length());
        let mut soft: Vec<f32> = SIGNALS
            .into_iter()
            .flat_map(|signal| source.frame(&code, 4.0, signal))
            .collect();
        soft.extend(
            [0.0, f32::NAN, 1e30, -1e30, f32::MAX]
                .iter()
                .flat_map(|&value| vec![value; n]),
        );
        for mut decoder in [usual(&code), Decoder::new(&code)] {
            decoder.set_budget(5000);
            let [word, message] = decode_soft(&mut decoder, &soft);
            assert!(!message.iter().any(|llr| llr.is_nan()), "{spec}");
            for (&llr, &value) in word.iter().zip(&soft) {
                assert!(
                    if value.is_infinite() {
                        llr == value
                    } else {
                        llr.is_finite()
                    },
                    "{spec}: {llr} from {value}"
                );
            }
            // Erasures say nothing of any bit.
            assert!(
                word[SIGNALS.len() * n..][..2 * n]
                    .iter()
                    .all(|llr| llr.abs() < 0.01),
                "{spec}"
            );
        }
    }
    // The code makes its last bit zero, and the mask makes that one.
    let [word, _] = decode_soft(
        &mut usual(&code("linear:4:2,generator=A/6,mask=1")),
        &[1.0; 4],
    );
    assert_eq!(word[3], f32::NEG_INFINITY);
}

#[test]
fn a_frame_that_is_lost_says_nothing_of_its_message() {
    let mut source = Source::new(59);
    for spec in ["pac:128:64", "nr-uci:300:20", "nr-dci:54:8", "rm:128:64"] {
        let (code, n) = (code(spec), code(spec).length());
        for mut decoder in [usual(&code), Decoder::new(&code)] {
            let [_, message] =
                decode_soft(&mut decoder, &[vec![0.0; n], vec![f32::NAN; n]].concat());
            assert!(message.iter().all(|&llr| llr == 0.0), "{spec}");
        }
        // To know nothing costs one bit of cross-entropy, and the LLRs must do no worse.
        let mut decoder = usual(&code);
        decoder.set_budget(5000);
        let ([_, sent], llrs) = transmit(&mut source, &code, -20.0, 200);
        let [_, message] = decode_soft(&mut decoder, &llrs);
        let bits = cross_entropy(&message, &sent) / sent.len() as f64 / std::f64::consts::LN_2;
        assert!(bits < 1.02, "{spec}: {bits}");
    }
}

#[test]
fn certain_bits_and_erasures_need_no_channel() {
    let mut source = Source::new(60);
    for spec in ["rm:8:4", "golay:24:12", "pac:128:64", "ccsds:128:64"] {
        let code = code(spec);
        let ([word, sent], _) = transmit(&mut source, &code, 0.0, 1);
        let certain = |&bit: &u8| [f32::INFINITY, f32::NEG_INFINITY][usize::from(bit)];
        let mut soft: Vec<f32> = word.iter().map(certain).collect();
        soft[3] = 0.0;
        let (mut decoder, mut found, mut wrong) = (Decoder::new(&code), sent.clone(), [1.0]);
        let [_, message] = decode_soft(&mut decoder, &soft);
        assert!(cross_entropy(&message, &sent) < 1e-9, "{spec}");
        decoder
            .decode_with_confidence(&soft, &mut found, None, &mut wrong)
            .unwrap();
        assert!(found == sent && wrong[0] < 1e-9, "{spec}: {wrong:?}");
    }
}

#[test]
fn large_inputs_keep_their_extrinsic_values() {
    for spec in ["bch:64:57", "ccsds:128:64"] {
        let (code, mut decoder) = (code(spec), usual(&code(spec)));
        for size in [30.0, 1e3, 1e5] {
            // All the other bits vouch for each bit, and for the erased one too.
            let mut llrs = vec![size; code.length()];
            llrs[5] = 0.0;
            let [word, _] = decode_soft(&mut decoder, &llrs);
            for (at, (llr, own)) in word.iter().zip(&llrs).enumerate() {
                assert!(
                    (20.0..50.0).contains(&(llr - own)),
                    "{spec}, bit {at}: {llr} from {own}"
                );
            }
        }
    }
}

#[test]
fn llrs_have_the_sign_of_the_input_and_either_output_stands_alone() {
    let mut source = Source::new(55);
    for spec in ["bch:31:21,mask=12345678", "nr-uci:300:20"] {
        let (code, mut decoder) = (code(spec), usual(&code(spec)));
        let llrs = transmit(&mut source, &code, 2.0, 70).1;
        let [word, message] = decode_soft(&mut decoder, &llrs);
        let negated = |values: &[f32]| Vec::from_iter(values.iter().map(|value| -value));
        decoder.set_positive_bit(1).unwrap();
        let (mut other_word, mut other_message) = (vec![0.0; word.len()], vec![0.0; message.len()]);
        decoder
            .decode_soft(&negated(&llrs), Some(&mut other_word), None, None)
            .unwrap();
        decoder
            .decode_soft(&negated(&llrs), None, Some(&mut other_message), None)
            .unwrap();
        assert_eq!(
            [negated(&other_word), negated(&other_message)],
            [word, message],
            "{spec}"
        );
        let error = decoder
            .decode_soft(&llrs, Some(&mut other_word[1..]), None, None)
            .unwrap_err();
        assert!(error.to_string().contains("word_llr"), "{error}");
    }
}

#[test]
fn a_budget_too_small_for_any_search_leaves_the_llrs_of_the_channel() {
    let (code, mut source) = (code("ft8:174:91"), Source::new(56));
    let (_, llrs) = transmit(&mut source, &code, 3.0, 5);
    let mut decoder = usual(&code);
    decoder.set_budget(1);
    assert_eq!(decode_soft(&mut decoder, &llrs)[0], llrs);
    decoder.reset_channel();
    let [found, _] = decode_soft(&mut decoder, &llrs);
    assert!(
        found
            .iter()
            .zip(&llrs)
            .all(|(found, llr)| (0.05..2.0).contains(&(found / llr)))
    );
}

#[test]
fn info_is_that_of_decode_and_changes_no_llr() {
    let mut source = Source::new(57);
    for spec in ["golay:24:12", "pac:128:64"] {
        let (code, mut decoder) = (code(spec), usual(&code(spec)));
        let soft: Vec<f32> = SIGNALS
            .iter()
            .flat_map(|&signal| source.frame(&code, 3.0, signal))
            .collect();
        decoder.set_budget(5000);
        let [alone, _] = decode_soft(&mut decoder, &soft);
        assert_eq!(decoder.stats().frames, SIGNALS.len() as u64);
        let (mut llrs, mut info) = (vec![0.0; soft.len()], [FrameInfo::default(); SIGNALS.len()]);
        decoder
            .decode_soft(&soft, Some(&mut llrs), None, Some(&mut info))
            .unwrap();
        assert!(
            llrs == alone && decode(&mut decoder, &soft).1 == info,
            "{spec}"
        );
        assert_eq!(decoder.stats().frames, 3 * SIGNALS.len() as u64);
    }
}
