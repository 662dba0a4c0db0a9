//! Designs, systematic form, CRCs and the encoder's checks.

use polarssd::{Code, ErrorKind};
use rand::prelude::*;

use crate::{bits, code, encode, random_bits};

#[test]
fn the_papers_codes_freeze_what_it_says() {
    assert_eq!(code("polar:64:57").frozen(), [0, 1, 2, 3, 4, 8, 16]);
    assert_eq!(code("rm:64:57").frozen(), [0, 1, 2, 4, 8, 16, 32]);
}

/// On any channel, a position gains from setting a bit of its index, or moving one up.
#[test]
fn designs_keep_the_universal_partial_order_at_any_snr() {
    for design in ["bhattacharyya", "ga"] {
        for snr in [-100, -20, 0, 20, 100] {
            for k in [40, 333, 700, 1000] {
                let code = code(&format!("polar:1024:{k},design={design},design-snr={snr}"));
                let is_frozen = |position: u32| code.frozen().contains(&position);
                for &position in code.frozen() {
                    for bit in (0..10).map(|shift| 1 << shift) {
                        let cleared = position & !bit;
                        let moved_down = cleared | (position & bit) >> 1;
                        assert!(is_frozen(cleared) && is_frozen(moved_down), "{code}");
                    }
                }
            }
        }
    }
}

#[test]
fn designs_for_a_clean_channel_are_reed_muller_codes() {
    for design in ["bhattacharyya", "ga"] {
        let code = code(&format!("polar:1024:386,design={design},design-snr=60"));
        assert!(code.frozen().iter().all(|row| row.count_ones() < 6));
    }
}

/// With Z = 1/2 and N = 64, every Z is a whole number of 2^-64ths.
#[test]
fn the_default_design_agrees_with_exact_arithmetic() {
    let mut channels = vec![1u128 << 63];
    while channels.len() < 64 {
        let split = |&z: &u128| [2 * z - ((z * z) >> 64), (z * z) >> 64];
        channels = channels.iter().flat_map(split).collect();
    }
    let mut worst_first = Vec::from_iter(0..64);
    worst_first.sort_by_key(|&position| u128::MAX - channels[position as usize]);
    for k in 1..=64 {
        let mut frozen: Vec<u32> = worst_first[..64 - k].to_vec();
        frozen.sort_unstable();
        assert_eq!(code(&format!("polar:64:{k}")).frozen(), frozen);
    }
}

#[test]
fn the_gaussian_design_is_near_the_nr_sequence() {
    let gaussian = code("polar:1024:512,design=ga,design-snr=-1");
    let nr = code("polar:1024:512,design=nr");
    let others = gaussian
        .frozen()
        .iter()
        .filter(|p| !nr.frozen().contains(p));
    assert!(others.count() < 8);
}

/// Message and CRC, by long division.
fn with_crc(message: &[u8], polynomial: &[u8]) -> Vec<u8> {
    let mut rest = [message, &vec![0; polynomial.len() - 1]].concat();
    for start in 0..message.len() {
        let lead = rest[start];
        for (bit, tap) in rest[start..].iter_mut().zip(polynomial) {
            *bit ^= lead & tap;
        }
    }
    [message, &rest[message.len()..]].concat()
}

#[test]
fn systematic_form_holds_for_any_frozen_set() {
    let mut rng = StdRng::seed_from_u64(1);
    let mut systematic_pac_codes = 0;
    for round in 0..400 {
        let n: usize = 4 << rng.random_range(0..5);
        let degree = rng.random_range(1..=32.min(n / 2));
        let k = rng.random_range(1..=n - degree);
        let mut positions = Vec::from_iter(0..n);
        positions.shuffle(&mut rng);
        let (unfrozen, frozen) = positions.split_at_mut(k + degree);
        unfrozen.sort_unstable();
        let polynomial = 1u64 << degree | rng.random_range(0..1u64 << degree);
        let values = random_bits(&mut rng, frozen.len());
        let spec = format!(
            "{}:{n}:{{K}},order=natural,frozen={},frozen-values={}",
            ["polar", "pac"][round % 2],
            frozen
                .iter()
                .map(usize::to_string)
                .collect::<Vec<_>>()
                .join("/"),
            values.iter().map(u8::to_string).collect::<String>(),
        );
        let sized = |k: usize| spec.replace("{K}", &k.to_string());
        let systematic = match Code::parse(&format!("{},crc={polynomial:#x},systematic", sized(k)))
        {
            Ok(code) => code,
            Err(error) => {
                assert!(round % 2 == 1 && error.to_string().contains("no systematic form"));
                continue;
            }
        };
        systematic_pac_codes += round % 2;

        let message = random_bits(&mut rng, k);
        let codeword = encode(&systematic, &message);
        let shown: Vec<u8> = unfrozen.iter().map(|&at| codeword[at]).collect();
        assert_eq!(shown, with_crc(&message, &bits(&format!("{polynomial:b}"))));

        // It is a word of the same code: undo F and the taps, and encode what is unfrozen.
        let mut source = encode(&code(&format!("polar:{n}:{n},order=natural")), &codeword);
        for at in (0..n).filter(|_| round % 2 == 1) {
            for delay in [2, 3, 5, 6].into_iter().filter(|&delay| delay <= at) {
                source[at] ^= source[at - delay];
            }
        }
        let block: Vec<u8> = unfrozen.iter().map(|&at| source[at]).collect();
        assert_eq!(encode(&code(&sized(k + degree)), &block), codeword);
    }
    assert!(systematic_pac_codes > 20);
}

#[test]
fn many_frames_encode_like_one_at_a_time() {
    let mut rng = StdRng::seed_from_u64(2);
    for spec in [
        "polar:2:1",
        "polar:64:57",
        "nr-dci:109:39,rnti=7",
        "nr-uci:8192:359",
    ] {
        let code = code(spec);
        let messages = random_bits(&mut rng, 5 * code.message_length());
        let singly = messages.chunks(code.message_length());
        let singly: Vec<u8> = singly.flat_map(|message| encode(&code, message)).collect();
        assert_eq!(encode(&code, &messages), singly);
    }
}

#[test]
fn a_refused_call_writes_nothing() {
    let (code, mut codewords) = (code("rm:8:4"), [9; 16]);
    let error = code
        .encode(b"\0\0\0\0\0\x001\0", &mut codewords)
        .unwrap_err();
    assert!(error.to_string().contains("byte 6 is 49"), "{error}");
    for length in [4, 7] {
        let error = code.encode(&vec![0; length], &mut codewords).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::InvalidLength);
    }
    assert_eq!(codewords, [9; 16]);
}
