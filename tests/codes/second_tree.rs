//! Published codes and real frames that need the second tree: a risk must hold on them, too.

use std::collections::BTreeSet;

use polarssd::{Code, Decoder, FrameInfo};
use rand::prelude::*;
use rand_distr::StandardNormal;

use crate::{bits, code, encode, outside, random_bits};

const RISK: f64 = 1e-4;

fn text(name: &str) -> String {
    String::from_utf8(outside::read(name)).unwrap()
}

/// The file is an alist, whose last lines list the positions of each check, from 1.
fn mackay() -> Code {
    let alist = text("matrices/mackay-96-48.alist");
    let mut checks = vec![0; 48 * 96];
    for (check, line) in checks.chunks_mut(96).zip(alist.lines().skip(4 + 96)) {
        for position in line.split_whitespace() {
            check[position.parse::<usize>().unwrap() - 1] = 1;
        }
    }
    let code = Code::from_checks(96, &checks).unwrap();
    assert_eq!(code.message_length(), 48);
    code
}

fn product() -> Code {
    let rows = text("matrices/product-195-96.txt");
    Code::from_generator(195, &Vec::from_iter(rows.lines().flat_map(bits))).unwrap()
}

/// Decodes the same frames with a proof and at the risk, with the channel told. The risk may lose
/// 3 more in 10,000, and each run's error probabilities add up to its errors within a factor of 2.
fn check_risk(code: &Code, ebn0_db: f32, frames: usize) {
    let (n, k) = (code.length(), code.message_length());
    let mut rng = StdRng::seed_from_u64(1);
    let variance = n as f32 / (2.0 * k as f32 * 10f32.powf(ebn0_db / 10.0));
    let sent = random_bits(&mut rng, frames * k);
    let receive =
        |bit| 1.0 - 2.0 * f32::from(bit) + variance.sqrt() * rng.sample::<f32, _>(StandardNormal);
    let soft: Vec<f32> = encode(code, &sent).into_iter().map(receive).collect();
    let mut decoder = Decoder::new(code);
    decoder.set_channel(1.0, variance.into()).unwrap();
    let [with_proof, at_risk] = [0.0, RISK].map(|risk| {
        let (mut decoded, mut chances) = (vec![0; sent.len()], vec![0.0; frames]);
        decoder.set_risk(risk).unwrap();
        (decoder.decode_with_confidence(&soft, &mut decoded, None, &mut chances)).unwrap();
        let pairs = sent.chunks(k).zip(decoded.chunks(k));
        let errors = pairs.filter(|(a, b)| a != b).count();
        let expected: f64 = chances.iter().sum();
        println!("risk {risk}: {errors} errors, and {expected:.1} expected");
        assert!((0.5..=2.0).contains(&(expected / errors as f64)));
        errors
    });
    assert!(decoder.stats().likely > 0, "the risk ended no search");
    assert!(at_risk <= with_proof + 3 * frames / 10_000);
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs POLARSSD_TEST_DATA")]
fn a_risk_and_the_error_probabilities_hold_on_mackays_code() {
    // At 4 dB the errors are too few to hold the probabilities against.
    check_risk(&mackay(), 3.0, 20_000);
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs POLARSSD_TEST_DATA")]
fn a_risk_and_the_error_probabilities_hold_on_a_product_code() {
    check_risk(&product(), 4.0, 10_000);
}

/// The frames are all the candidates of ft8_lib's demodulator in 19 recordings. A line of the list
/// has a frame's recording, its message or `-`, and 1 if belief propagation decoded it.
#[test]
#[cfg_attr(not(test_data), ignore = "needs POLARSSD_TEST_DATA")]
fn real_ft8_frames_give_more_messages_than_belief_propagation() {
    let (soft, list) = (outside::floats("radio/ft8.f32"), text("radio/ft8.txt"));
    let frames = list.lines().count();
    let mut decoder = Decoder::new(&code("ft8:174:77"));
    decoder.set_risk(RISK).unwrap();
    decoder.set_false_alarm(1e-4).unwrap();
    let (mut messages, mut info) = (vec![0; frames * 77], vec![FrameInfo::default(); frames]);
    (decoder.decode(&soft, &mut messages, Some(&mut info))).unwrap();

    let [mut known, mut propagated, mut found] = [const { BTreeSet::new() }; 3];
    let (mut wrong, mut unknown) = (0, 0);
    for ((line, message), info) in list.lines().zip(messages.chunks(77)).zip(info) {
        let [recording, hex, by_propagation] = Vec::from_iter(line.split(' '))[..] else {
            panic!("{line}");
        };
        if hex == "-" {
            unknown += usize::from(!info.is_rejected());
            continue;
        }
        // Twenty digits hold the message and then three zeros.
        let expected = u128::from_str_radix(hex, 16).unwrap() >> 3;
        let decoded = (message.iter()).fold(0, |all, &bit| all << 1 | u128::from(bit));
        known.insert((recording, hex));
        if by_propagation == "1" {
            propagated.insert((recording, hex));
        }
        if !info.is_rejected() && decoded == expected {
            found.insert((recording, hex));
        }
        wrong += usize::from(!info.is_rejected() && decoded != expected);
    }
    let (missed, found) = (propagated.difference(&found).count(), found.len());
    println!("{found} found, {missed} missed, {wrong} wrong, {unknown} accepted but not known");
    assert_eq!((known.len(), propagated.len()), (383, 358));
    assert_eq!((missed, wrong), (0, 0));
    assert!(found >= 375 && unknown <= 30);
}
