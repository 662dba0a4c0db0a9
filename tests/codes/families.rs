//! Codes as radios define them: by a polynomial, a field or a standard, and in their bit orders.

use polarssd::{Code, Decoder, FrameInfo, Search};
use rand::prelude::*;

use crate::linear::{generator, simulate};
use crate::{bits, code, encode, outside, random_bits};

/// The bits of digits in a radix of `2^width`, highest first.
fn digits(text: &str, width: u32) -> Vec<u8> {
    let value = |digit: char| digit.to_digit(1 << width).unwrap();
    let bits = |value: u32| (0..width).rev().map(move |bit| (value >> bit & 1) as u8);
    text.chars().map(value).flat_map(bits).collect()
}

fn reversed(bits: &[u8]) -> Vec<u8> {
    bits.iter().rev().copied().collect()
}

fn sum(left: &[u8], right: &[u8]) -> Vec<u8> {
    left.iter().zip(right).map(|(a, b)| a ^ b).collect()
}

/// The messages of hard words, each of which must be proven to lie `errors` bits from a codeword.
fn decode(code: &Code, words: &[u8], errors: u32) -> Vec<u8> {
    let soft = Vec::from_iter(words.iter().map(|&bit| 1.0 - 2.0 * f32::from(bit)));
    let mut info = vec![FrameInfo::default(); words.len() / code.length()];
    let mut messages = vec![9; info.len() * code.message_length()];
    let mut decoder = Decoder::new(code);
    decoder
        .decode(&soft, &mut messages, Some(&mut info))
        .unwrap();
    for info in info {
        assert!(
            info.is_proven() && info.corrected == errors,
            "{code}: {info:?}"
        );
    }
    messages
}

#[test]
fn standard_codes_have_their_published_rows() {
    for (spec, bit, checks) in [
        (
            "ft8:174:77",
            0,
            &digits("AFE0C6A3E922F29E564D37F88", 4)[..97],
        ),
        ("ccsds:128:64", 0, &digits("0E69166BEF4C0BC2", 4)),
        (
            "ccsds:256:128",
            0,
            &digits("73F5E8390220CE5136ED68E9F39EB162", 4),
        ),
        (
            "rs:144:72,field=0x43",
            5,
            &digits("624403251416270353043647", 3),
        ),
        ("rs:96:72,field=0x11D", 71, &digits("0E3840", 4)),
    ] {
        let code = code(spec);
        let message = Vec::from_iter((0..code.message_length()).map(|at| u8::from(at == bit)));
        assert_eq!(
            encode(&code, &message),
            [&message, checks].concat(),
            "{spec}"
        );
    }
}

#[test]
fn ft8_with_its_crc_is_a_subcode_of_ft8() {
    let whole = code("ft8:174:91");
    for row in generator(&code("ft8:174:77")) {
        assert_eq!(encode(&whole, &row[..91]), row);
    }
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs POLARSSD_TEST_DATA")]
fn ft8_has_the_checks_of_ft8_lib() {
    let mut checks = outside::read("radio/ft8-checks.txt");
    checks.retain(u8::is_ascii_digit);
    let published = Code::from_checks(174, &bits(str::from_utf8(&checks).unwrap())).unwrap();
    assert_eq!(generator(&code("ft8:174:91")), generator(&published));
}

#[test]
fn words_in_other_conventions_give_their_messages() {
    for (name, spec) in [
        ("bch-low-power-first", "bch:63:45,mirrored"),
        ("golay-ae3", "cyclic:24:12,poly=0xAE3"),
        ("rds-no-offset", "cyclic:26:16,poly=0x5B9"),
        ("ccsds-tc", "cyclic:63:56,poly=0xC5,mask=00000000000000FE"),
    ] {
        let [words, messages] = ["txt", "expected"].map(|ending| {
            let path = format!("{}/tests/cases/{name}.{ending}", env!("CARGO_MANIFEST_DIR"));
            bits(&std::fs::read_to_string(path).unwrap().replace('\n', ""))
        });
        let code = code(spec);
        assert_eq!(encode(&code, &messages), words, "{spec}");
        assert_eq!(decode(&code, &words, 0), messages, "{spec}");
    }
}

/// The sum of each symbol times its power of `point`, with the highest power first.
fn evaluate(word: &[u8], width: usize, field: u32, point: u32) -> u32 {
    let symbol = |bits: &[u8]| bits.iter().fold(0, |all, &bit| all << 1 | u32::from(bit));
    let symbols = word.chunks(width).map(symbol);
    symbols.fold(0, |value, symbol| product(value, point, field) ^ symbol)
}

/// The product of two polynomials, and then its remainder by `field`.
fn product(left: u32, right: u32, field: u32) -> u32 {
    let terms = (0..16).filter(|bit| right >> bit & 1 == 1);
    let mut product = terms.fold(0, |sum, bit| sum ^ left << bit);
    while product >> field.ilog2() != 0 {
        product ^= field << (product.ilog2() - field.ilog2());
    }
    product
}

#[test]
fn codewords_start_with_the_message_and_have_the_roots_of_their_field() {
    for (spec, field, width, roots) in [
        ("rs:6:2,field=0x7", 0x7, 2, 1..3),
        ("rs:21:9,field=0xD,first-root=0", 0xD, 3, 0..4),
        ("rs:60:44,field=0x13,first-root=28", 0x13, 4, 28..32),
        ("rs:256:208,field=0x187,first-root=120", 0x187, 8, 120..126),
        ("rs:64:32,field=0x1100B", 0x1100B, 16, 1..3),
        ("bch:127:106,field=0x83", 0x83, 1, 1..7),
        ("bch:40:28,field=0x61", 0x61, 1, 1..5),
    ] {
        let code = code(spec);
        let message = random_bits(&mut StdRng::seed_from_u64(1), code.message_length());
        let word = encode(&code, &message);
        assert!(word.starts_with(&message), "{spec}");
        for exponent in roots {
            let root = (0..exponent).fold(1, |power, _| product(power, 2, field));
            assert_eq!(
                evaluate(&word, width, field, root),
                0,
                "{spec}: α^{exponent}"
            );
        }
    }
}

#[test]
fn mirroring_reverses_the_message_and_the_word_but_not_the_parity_bit() {
    let mut rng = StdRng::seed_from_u64(2);
    for (spec, parity_bits) in [
        ("bch:31:16", 0),
        ("bch:32:16,field=0x29", 1),
        ("bch:20:10", 0),
        ("golay:23:12", 0),
        ("golay:24:12", 1),
        ("cyclic:20:8,poly=0xC75", 1),
        ("cyclic:26:16,poly=0x5B9", 0),
    ] {
        let (plain, mirrored) = (code(spec), code(&format!("{spec},mirrored")));
        let messages = random_bits(&mut rng, 8 * plain.message_length());
        for message in messages.chunks(plain.message_length()) {
            let mut expected = encode(&plain, &reversed(message));
            expected[..plain.length() - parity_bits].reverse();
            assert_eq!(encode(&mirrored, message), expected, "{spec}");
            expected[3] ^= 1;
            assert_eq!(decode(&mirrored, &expected, 1), message, "{spec}");
        }
    }
}

#[test]
fn a_mask_is_added_to_the_word_as_sent_and_taken_off_in_decoding() {
    let mut rng = StdRng::seed_from_u64(3);
    for (spec, mask) in [
        ("bch:15:5", "A824"),
        ("bch:20:10,mirrored", "FFFFF"),
        ("golay:23:12,mirrored", "C0FFEE"),
        ("cyclic:26:16,poly=0x5B9", "00003F0"),
        ("rs:96:72,field=0x11D", "000000000000000000969696"),
        ("linear:7:4,checks=96/5C/2E,message=last", "82"),
    ] {
        let (plain, masked) = (code(spec), code(&format!("{spec},mask={mask}")));
        let message = random_bits(&mut rng, plain.message_length());
        let mut word = encode(&masked, &message);
        assert_eq!(
            word,
            sum(&encode(&plain, &message), &digits(mask, 4)),
            "{spec}"
        );
        assert_eq!(decode(&masked, &word, 0), message, "{spec}");
        word[2] ^= 1;
        assert_eq!(decode(&masked, &word, 1), message, "{spec}");
    }
}

#[test]
fn a_message_stands_at_any_positions_that_fix_a_codeword_and_at_no_others() {
    let checks = bits("110110010110100111001");
    let words = generator(&Code::from_checks(7, &checks).unwrap());
    let mut accepted = 0;
    for set in (0..128u32).filter(|set| set.count_ones() == 4) {
        let mut positions = Vec::from_iter((0..7).filter(|at| set >> at & 1 == 1));
        positions.rotate_left(set as usize % 4);
        let list = Vec::from_iter(positions.iter().map(usize::to_string)).join("/");
        match Code::from_checks_with_message(7, &checks, &list) {
            Err(error) => assert!(error.to_string().contains("do not fix a codeword")),
            Ok(placed) => {
                for word in &words {
                    let message = Vec::from_iter(positions.iter().map(|&at| word[at]));
                    assert_eq!(&encode(&code(&placed.to_string()), &message), word);
                    assert_eq!(decode(&placed, word, 0), message);
                }
                assert_eq!(placed.message_positions(), Some(positions));
                accepted += 1;
            }
        }
    }
    // Of the 35 sets, seven are the zeros of a codeword of weight three.
    assert_eq!(accepted, 28);
}

#[test]
fn the_positions_of_the_message_are_known_where_it_is_sent() {
    let run = |start: usize, end| Some(Vec::from_iter(start..end));
    for (spec, positions) in [
        ("ft8:174:77", run(0, 77)),
        ("golay:24:12,mirrored", run(11, 23)),
        ("bch:63:45,mirrored,mask=FFFFFFFFFFFFFFFE", run(18, 63)),
        ("linear:4:1,checks=C/6/3,message=2,mask=F", run(2, 3)),
        ("linear:4:2,checks=C/3", Some(vec![0, 2])),
        ("linear:7:4,checks=96/5C/2E,message=last", run(3, 7)),
        ("rm:8:4,systematic,order=natural", Some(vec![3, 5, 6, 7])),
        ("rm:8:4", None),
        ("nr-dci:108:39", None),
    ] {
        assert_eq!(code(spec).message_positions(), positions, "{spec}");
    }
}

#[test]
fn a_bch_code_takes_the_same_nodes_by_its_polynomial_as_by_its_name() {
    for (name, polynomial) in [
        ("bch:63:45", "cyclic:63:45,poly=0x782CF"),
        ("bch:32:21", "cyclic:32:21,poly=0x769"),
        ("bch:82:61,mirrored", "cyclic:82:61,poly=0x26D9E3,mirrored"),
        ("bch:127:120,field=0x83", "cyclic:127:120,poly=0x83"),
    ] {
        let [named, given] = [name, polynomial].map(code);
        assert_eq!(generator(&named), generator(&given), "{name}");
        let [named, given] = [named, given].map(|code| simulate(&code, 3.0, 200).1.nodes);
        assert_eq!(named, given, "{name}");
    }
}

/// A mask only turns signs, so it must change no result of any call or setting.
#[test]
fn a_masked_code_gives_the_plain_codes_results_with_each_setting() {
    type Setting = fn(&mut Decoder);
    let settings: [Setting; 7] = [
        |_| {},
        |decoder| decoder.set_search(Search::Stack),
        |decoder| decoder.set_search(Search::Bounded),
        |decoder| decoder.set_risk(1e-3).unwrap(),
        |decoder| decoder.set_false_alarm(0.05).unwrap(),
        |decoder| decoder.set_positive_bit(1).unwrap(),
        |decoder| decoder.set_channel(1.0, 0.5).unwrap(),
    ];
    let results = |code: &Code, set: Setting, soft: &[f32]| {
        let (k, mut decoder) = (code.message_length(), Decoder::new(code));
        set(&mut decoder);
        let (mut message, mut list) = (vec![9; k], vec![9; 3 * k]);
        let (mut info, mut chance) = ([FrameInfo::default()], [0.0]);
        (decoder.decode_with_confidence(soft, &mut message, Some(&mut info), &mut chance)).unwrap();
        decoder.decode_list(soft, 3, &mut list, None).unwrap();
        (message, list, info[0].flags, info[0].corrected, chance)
    };
    let mut rng = StdRng::seed_from_u64(4);
    for (spec, mask) in [
        ("bch:15:7,field=0x19,mirrored", "A824"),
        ("cyclic:16:7,poly=0x139", "0FF1"),
        ("rs:15:9,field=0xB", "FFFE"),
        ("linear:7:4,checks=96/5C/2E,message=last", "82"),
    ] {
        let (plain, masked) = (code(spec), code(&format!("{spec},mask={mask}")));
        for set in settings.repeat(20) {
            let word = encode(&plain, &random_bits(&mut rng, plain.message_length()));
            let mut receive = |&bit| 1.0 - 2.0 * f32::from(bit) + rng.random_range(-1.5..1.5);
            let soft = Vec::from_iter(word.iter().map(&mut receive));
            let turn = |(&value, bit): (&f32, u8)| if bit == 1 { -value } else { value };
            let turned = Vec::from_iter(soft.iter().zip(digits(mask, 4)).map(turn));
            assert_eq!(
                results(&masked, set, &turned),
                results(&plain, set, &soft),
                "{spec}"
            );
        }
    }
}

#[test]
#[cfg(feature = "cli")]
fn a_checkpoint_serves_its_own_code_and_refuses_one_that_differs_by_an_option() {
    let pairs = [
        ["bch:15:7,field=0x19", "bch:15:7"],
        ["golay:24:12,mirrored", "golay:24:12"],
        ["cyclic:7:4,poly=0xB,mask=0E", "cyclic:7:4,poly=0xB"],
        ["rs:15:9,field=0xB,first-root=0", "rs:15:9,field=0xB"],
        ["linear:3:2,checks=E,message=2/0", "linear:3:2,checks=E"],
        ["ft8:174:77", "ft8:174:91"],
    ];
    for [own, other] in pairs {
        let folder = tempfile::tempdir().unwrap();
        let [first, again, changed] = [own, own, other].map(|spec| {
            std::process::Command::new(env!("CARGO_BIN_EXE_polarssd"))
                .args("simulate --ebn0 9 --frames 20 --checkpoint run.json --code".split(' '))
                .arg(spec)
                .current_dir(folder.path())
                .output()
                .unwrap()
        });
        assert!(first.status.success() && again.status.success(), "{own}");
        let refusal = String::from_utf8_lossy(&changed.stderr);
        assert!(
            !changed.status.success() && refusal.contains(own),
            "{own}: {refusal}"
        );
    }
}
