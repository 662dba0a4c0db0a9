//! BCH, Golay and other linear codes: what they are, and that they are quick to decode.

use polarssd::{Code, Decoder, FrameInfo, Stats};
use rand::prelude::*;
use rand_distr::StandardNormal;

use crate::{bits, code, encode, random_bits};

type Rows = Vec<Vec<u8>>;

pub fn generator(code: &Code) -> Rows {
    let k = code.message_length();
    let unit = |bit: usize| Vec::from_iter((0..k).map(|at| u8::from(at == bit)));
    (0..k).map(|bit| encode(code, &unit(bit))).collect()
}

fn linear(option: &str, n: usize, k: usize, rows: &[Vec<u8>]) -> polarssd::Result<Code> {
    let digit = |bits: &[u8]| (0..4).fold(0, |all, at| all << 1 | bits.get(at).unwrap_or(&0));
    let hex = |row: &Vec<u8>| String::from_iter(row.chunks(4).map(|it| format!("{:x}", digit(it))));
    let rows = Vec::from_iter(rows.iter().map(hex)).join("/");
    Code::parse(&format!("linear:{n}:{k},{option}={rows}"))
}

fn numbered(number: usize, length: usize) -> Vec<u8> {
    (0..length)
        .rev()
        .map(|bit| (number >> bit & 1) as u8)
        .collect()
}

/// All codewords, by ascending message.
fn codewords(code: &Code) -> Rows {
    let k = code.message_length();
    (0..1 << k)
        .map(|number| encode(code, &numbered(number, k)))
        .collect()
}

fn weight(word: &[u8]) -> usize {
    word.iter().map(|&bit| usize::from(bit)).sum()
}

/// The block errors and the statistics of a run over BPSK and AWGN.
pub fn simulate(code: &Code, ebn0_db: f32, frames: usize) -> (usize, Stats) {
    let (n, k, mut rng) = (
        code.length(),
        code.message_length(),
        StdRng::seed_from_u64(1),
    );
    let deviation = (n as f32 / (2.0 * k as f32 * 10f32.powf(ebn0_db / 10.0))).sqrt();
    let sent = random_bits(&mut rng, frames * k);
    let mut receive =
        |bit| 1.0 - 2.0 * f32::from(bit) + deviation * rng.sample::<f32, _>(StandardNormal);
    let soft: Vec<f32> = encode(code, &sent).into_iter().map(&mut receive).collect();
    let (mut decoder, mut decoded) = (Decoder::new(code), vec![0; sent.len()]);
    decoder.decode(&soft, &mut decoded, None).unwrap();
    let errors = sent
        .chunks(k)
        .zip(decoded.chunks(k))
        .filter(|(a, b)| a != b);
    (errors.count(), decoder.stats())
}

/// In octal, as in the tables of Stenbit (1964) and of Lin and Costello.
#[test]
fn bch_codes_have_the_published_generator_polynomials() {
    for (n, k, polynomial) in [
        (7, 4, 0o13u128),
        (7, 1, 0o177),
        (15, 7, 0o721),
        (15, 5, 0o2467),
        (31, 16, 0o107657),
        (63, 45, 0o1701317),
        (63, 36, 0o1033500423),
        (63, 7, 0o5231045543503271737),
        (127, 106, 0o11554743),
        (127, 64, 0o1206534025570773100045),
        (255, 239, 0o267543),
        (255, 223, 0o75626641375),
    ] {
        let last = generator(&code(&format!("bch:{n}:{k}"))).pop().unwrap();
        assert_eq!(last, bits(&format!("{polynomial:0n$b}")), "({n}, {k})");
    }
}

#[test]
fn other_lengths_are_extended_or_shortened() {
    let whole = generator(&code("bch:31:16"));
    let with_parity = |row: &Vec<u8>| [&row[..], &[weight(row) as u8 % 2]].concat();
    assert_eq!(
        generator(&code("bch:32:16")),
        Vec::from_iter(whole.iter().map(with_parity))
    );
    for cut in [1, 9, 14] {
        let shortened = Vec::from_iter(whole[cut..].iter().map(|row| row[cut..].to_vec()));
        assert_eq!(
            generator(&code(&format!("bch:{}:{}", 31 - cut, 16 - cut))),
            shortened
        );
    }
    let golay = generator(&code("golay:23:12"));
    assert_eq!(
        generator(&code("golay:24:12")),
        Vec::from_iter(golay.iter().map(with_parity))
    );
}

#[test]
fn codes_have_their_known_lightest_words() {
    for (spec, distance, count) in [
        ("golay:23:12", 7, 253),
        ("golay:24:12", 8, 759),
        ("bch:31:11", 11, 186),
        ("bch:255:9", 127, 255),
        ("nr-uci:32:6", 16, 62),
        ("nr-uci:32:10", 12, 240),
    ] {
        let weights = Vec::from_iter(codewords(&code(spec))[1..].iter().map(|word| weight(word)));
        assert_eq!(weights.iter().min(), Some(&distance), "{spec}");
        assert_eq!(
            weights.iter().filter(|&&it| it == distance).count(),
            count,
            "{spec}"
        );
    }
}

#[test]
fn short_uplink_payloads_use_the_table_cut_or_repeated() {
    let whole = generator(&code("nr-uci:32:11"));
    for (index, row) in [
        (0, "11000000001"),
        (9, "10111010011"),
        (19, "10000110000"),
        (31, "10000000000"),
    ] {
        assert_eq!(
            Vec::from_iter(whole.iter().map(|sequence| sequence[index])),
            bits(row)
        );
    }
    for (n, k) in [(4, 3), (17, 11), (31, 7), (33, 3), (8192, 11)] {
        let repeated = |row: &Vec<u8>| Vec::from_iter(row.iter().copied().cycle().take(n));
        let rows = Vec::from_iter(whole[..k].iter().map(repeated));
        assert_eq!(generator(&code(&format!("nr-uci:{n}:{k}"))), rows);
    }
}

#[test]
fn checks_give_their_solutions_by_the_leftmost_information_set() {
    let mut rng = StdRng::seed_from_u64(3);
    for _ in 0..200 {
        let n = rng.random_range(1..=10);
        let count = rng.random_range(0..=n + 1);
        let sparse = |_| Vec::from_iter((0..n).map(|_| u8::from(rng.random_bool(0.3))));
        let checks: Rows = (0..count).map(sparse).collect();
        let passes = |word: &Vec<u8>| {
            let sum = |check: &Vec<u8>| check.iter().zip(word).fold(0, |sum, (a, b)| sum ^ a & b);
            checks.iter().all(|check| sum(check) == 0)
        };
        // At the leftmost information set, messages and codewords sort alike.
        let solutions =
            Vec::from_iter((0..1 << n).map(|number| numbered(number, n)).filter(passes));
        match linear("checks", n, solutions.len().ilog2() as usize, &checks) {
            Ok(code) => {
                assert_eq!(codewords(&code), solutions, "{code}");
                assert_eq!(codewords(&crate::code(&code.to_string())), solutions);
            }
            Err(error) => assert_eq!(solutions.len(), 1, "{error}"),
        }
    }
}

#[test]
fn a_generator_encodes_as_it_is_given_at_any_size() {
    let mut rng = StdRng::seed_from_u64(4);
    for (n, k) in [
        (1, 1),
        (2, 2),
        (5, 1),
        (65, 64),
        (129, 3),
        (255, 254),
        (256, 256),
    ] {
        // Triangular, so that the rows are independent.
        let row = |index: usize| {
            [
                vec![0; index],
                vec![1],
                random_bits(&mut rng, n - index - 1),
            ]
            .concat()
        };
        let mut rows: Rows = (0..k).map(row).collect();
        rows.shuffle(&mut rng);
        let code = linear("generator", n, k, &rows).unwrap();
        assert_eq!(generator(&code), rows);
        let (errors, stats) = simulate(&code, 13.0, 40);
        assert_eq!((errors, stats.proven), (0, 40), "({n}, {k})");
    }
}

/// In a poor order, each of these takes far more nodes.
#[test]
fn structure_is_found_in_a_bare_matrix() {
    type Change = fn(&mut Vec<u8>);
    let shuffle: Change = |row| row.shuffle(&mut StdRng::seed_from_u64(5));
    let changes: [(&str, Change); 11] = [
        ("bch:63:36", |_| {}),
        ("bch:63:36", |row| row.reverse()),
        // Every fifth power of α is the same code on another primitive polynomial.
        ("bch:63:36", |row| {
            *row = (0..63).map(|at| row[5 * at % 63]).collect()
        }),
        ("bch:64:36", |row| row.reverse()),
        ("bch:64:36", |row| row[36..].rotate_right(1)),
        ("bch:128:57", |row| row.rotate_right(1)),
        ("bch:50:32", |row| row.reverse()),
        ("polar:128:64,design=nr", |_| {}),
        ("pac:64:32,design=nr,order=natural", |_| {}),
        ("rm:256:9", shuffle),
        ("golay:24:12", shuffle),
    ];
    for (spec, change) in changes {
        let mut rows = generator(&code(spec));
        rows.iter_mut().for_each(change);
        let bare = linear("generator", rows[0].len(), rows.len(), &rows).unwrap();
        let (_, stats) = simulate(&bare, 4.0, 500);
        assert!(
            stats.proven == 500 && stats.nodes < 500 * 100,
            "{spec}: {stats:?}"
        );
    }
}

#[test]
fn a_code_that_is_built_twice_takes_the_same_nodes() {
    let effort = || simulate(&code("golay:23:12"), 1.0, 500).1.nodes;
    assert_eq!(effort(), effort());
}

/// The rates are from the Kaiserslautern database of ML results, and good to 20%.
#[test]
fn error_rates_are_within_25_percent_of_the_published_ones() {
    for (spec, published, frames) in [
        ("golay:24:12", 1.11e-2, 50_000),
        ("bch:63:45", 2.60e-2, 25_000),
        ("bch:63:36", 3.92e-3, 100_000),
    ] {
        let (errors, stats) = simulate(&code(spec), 3.0, frames);
        assert_eq!(stats.proven, stats.frames);
        let rate = errors as f64 / frames as f64;
        assert!((rate / published - 1.0).abs() < 0.25, "{spec}: {rate}");
    }
}

#[test]
fn a_code_without_structure_gets_its_best_word_unproven() {
    let mut rng = StdRng::seed_from_u64(6);
    let checks: Rows = (0..48).map(|_| random_bits(&mut rng, 96)).collect();
    let mut decoder = Decoder::new(&linear("checks", 96, 48, &checks).unwrap());
    decoder.set_budget(5000);
    let soft = Vec::from_iter((0..96).map(|_| rng.random_range(-1.0..1.0f32)));
    let (mut message, mut info) = ([0; 48], [FrameInfo::default()]);
    decoder
        .decode(&soft, &mut message, Some(&mut info))
        .unwrap();
    let word = encode(decoder.code(), &message);
    let wrong = soft
        .iter()
        .zip(word)
        .filter(|&(&y, bit)| u8::from(y < 0.0) != bit);
    let cost: f64 = wrong.map(|(y, _)| f64::from(y.abs())).sum();
    assert!(!info[0].is_proven() && (info[0].cost - cost).abs() < 1e-9);
}

#[test]
fn these_codes_have_no_frozen_set() {
    for spec in [
        "bch:15:7",
        "golay:24:12",
        "linear:4:3,checks=F",
        "nr-uci:32:5",
    ] {
        let mut decoder = Decoder::new(&code(spec));
        let error = decoder.set_frozen(&[0]).unwrap_err().to_string();
        assert!(
            error.contains(spec) && error.contains("has no frozen set"),
            "{error}"
        );
        assert!(decoder.code().frozen().is_empty());
    }
}

/// The estimated error probabilities add up to the errors that are made, also where positions of
/// the mother code are shortened, punctured or repeated.
#[test]
fn error_probabilities_add_up_within_40_percent_and_a_risk_holds() {
    let (frames, mut rng) = (20_000, StdRng::seed_from_u64(7));
    for (spec, deviation) in [
        ("golay:23:12", 0.75),
        ("bch:63:45", 0.6),
        ("bch:40:28", 0.62),
        ("nr-uci:20:9", 0.85),
        ("nr-uci:70:11", 1.4),
    ] {
        let code = code(spec);
        let (k, sent) = (
            code.message_length(),
            random_bits(&mut rng, frames * code.message_length()),
        );
        let receive =
            |bit| 1.0 - 2.0 * f32::from(bit) + deviation * rng.sample::<f32, _>(StandardNormal);
        let soft: Vec<f32> = encode(&code, &sent).into_iter().map(receive).collect();
        let mut decoder = Decoder::new(&code);
        decoder
            .set_channel(1.0, f64::from(deviation * deviation))
            .unwrap();
        let mut run = |risk| {
            let (mut decoded, mut chances) = (vec![0; sent.len()], vec![0.0; frames]);
            decoder.set_risk(risk).unwrap();
            decoder
                .decode_with_confidence(&soft, &mut decoded, None, &mut chances)
                .unwrap();
            let errors = sent
                .chunks(k)
                .zip(decoded.chunks(k))
                .filter(|(a, b)| a != b);
            (errors.count() as f64, chances.iter().sum::<f64>())
        };
        let ((errors, expected), (at_risk, expected_at_risk)) = (run(0.0), run(1e-3));
        for ratio in [expected / errors, expected_at_risk / at_risk] {
            assert!((0.7..1.4).contains(&ratio), "{spec}: {ratio}");
        }
        assert!(
            at_risk - errors <= 1e-3 * frames as f64,
            "{spec}: {at_risk} for {errors}"
        );
    }
}
