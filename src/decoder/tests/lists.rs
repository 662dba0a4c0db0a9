//! Lists and weights against all codewords.

use super::oracle::{self, all_codewords, is_same};
use super::signals::{SIGNALS, Source};
use super::*;
use std::collections::{BTreeMap, HashSet};
use std::ops::ControlFlow;

const SPECS: [&str; 7] = [
    "polar:4:3",
    "rm:32:6,systematic",
    "pac:64:11,design=nr",
    "polar:32:10,design=nr,crc=crc11",
    "polar:16:9,frozen-values=0110101",
    "nr-uci:28:12",
    "nr-dci:540:7,rnti=0x4601",
];

fn list(decoder: &mut Decoder, soft: &[f32], count: usize) -> (Vec<u8>, Vec<FrameInfo>) {
    let mut messages = vec![9; count * decoder.code().message_length()];
    let mut infos = vec![FrameInfo::default(); count];
    decoder
        .decode_list(soft, count, &mut messages, Some(&mut infos))
        .unwrap();
    (messages, infos)
}

/// Checks every claim of a list against the costs of all codewords, and counts its proven entries.
fn check(decoder: &mut Decoder, soft: &[f32], count: usize, costs: &[f64]) -> usize {
    let (code, (messages, infos)) = (decoder.code().clone(), list(decoder, soft, count));
    let mut seen = HashSet::new();
    for (index, (message, info)) in messages
        .chunks(code.message_length())
        .zip(&infos)
        .enumerate()
    {
        let context = || format!("{decoder:?}, entry {index} of {count}, {info:?}, {soft:?}");
        let Some(&least) = costs.get(index) else {
            assert!(info.is_rejected() && !info.is_proven() && info.cost == f64::INFINITY);
            assert!(message.iter().all(|&bit| bit == 0));
            continue;
        };
        let cost = oracle::cost(soft, &oracle::encode(&code, message));
        assert!(
            seen.insert(message) && is_same(cost, info.cost),
            "{}",
            context()
        );
        assert!(!info.is_proven() || is_same(cost, least), "{}", context());
    }
    assert!(infos.is_sorted_by(|a, b| a.cost <= b.cost));
    infos.iter().filter(|info| info.is_proven()).count()
}

fn sorted_costs(soft: &[f32], codewords: &[Vec<u8>]) -> Vec<f64> {
    let mut costs: Vec<f64> = codewords
        .iter()
        .map(|word| oracle::cost(soft, word))
        .collect();
    costs.sort_by(f64::total_cmp);
    costs
}

#[test]
fn lists_agree_with_exhaustive_search() {
    let mut source = Source::new(21);
    for spec in SPECS {
        let (code, codewords) = (code(spec), all_codewords(&code(spec)));
        for signal in SIGNALS.repeat(2) {
            let soft = source.frame(&code, 1.0, signal);
            let costs = sorted_costs(&soft, &codewords);
            for setup in setups() {
                let mut decoder = Decoder::with_setup(&code, setup);
                decoder.set_budget(0);
                for count in [1, 2, 7, 8, 100] {
                    assert_eq!(
                        check(&mut decoder, &soft, count, &costs),
                        count.min(costs.len())
                    );
                }
            }
        }
    }
}

#[test]
fn lists_stay_true_when_the_budget_or_the_memory_is_short() {
    let mut source = Source::new(22);
    let code = code("polar:64:12,design=nr,crc=crc11");
    let (codewords, mut proven) = (all_codewords(&code), 0);
    for signal in SIGNALS.repeat(2) {
        let soft = source.frame(&code, 2.0, signal);
        let (costs, mut decoder) = (sorted_costs(&soft, &codewords), Decoder::new(&code));
        for budget in [1, 300, 3000] {
            decoder.set_budget(budget);
            proven += check(&mut decoder, &soft, 6, &costs);
        }
        let mut decoder = Decoder::with_setup(&code, Setup::small(InstructionSet::chosen(), 2048));
        decoder.set_budget(0);
        assert_eq!(check(&mut decoder, &soft, 6, &costs), 6);
        decoder.set_search(Search::Stack);
        decoder.reset_budget();
        check(&mut decoder, &soft, 3, &costs);
    }
    assert!((20..26 * 3 * 5).contains(&proven), "{proven}");
}

#[test]
fn a_list_does_not_depend_on_the_search() {
    let code = code("pac:128:64");
    let (soft, mut decoder) = (Source::new(23).frames(&code, 2.0, 1).1, Decoder::new(&code));
    let expected = list(&mut decoder, &soft, 2000);
    decoder.set_search(Search::Bounded);
    assert!(list(&mut decoder, &soft, 2000) == expected);
}

#[test]
fn bad_lists_are_refused() {
    let mut decoder = Decoder::new(&code("rm:8:4"));
    for (soft, count, bits, cause) in [
        (8, 0, 0, "the count is 0"),
        (8, 4097, 4 * 4097, "from 1 to 4096"),
        (8, usize::MAX, 4, "from 1 to 4096"),
        (16, 2, 8, "soft has length 16"),
        (8, 2, 4, "messages has length 4"),
    ] {
        let mut messages = vec![9; bits];
        let error = decoder
            .decode_list(&vec![1.0; soft], count, &mut messages, None)
            .unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
        assert!(messages.iter().all(|&bit| bit == 9));
    }
    for count in [0, MAX_WEIGHTS + 1] {
        assert!(lowest_weights(decoder.code(), count, |_| ControlFlow::Continue(())).is_err());
    }
}

fn weights(spec: &str, count: usize) -> Vec<(usize, u64)> {
    let weights = lowest_weights(&code(spec), count, |_| ControlFlow::Continue(())).unwrap();
    assert!(weights.iter().all(|weight| weight.complete));
    weights.iter().map(|it| (it.weight, it.count)).collect()
}

#[test]
fn weights_agree_with_all_codewords() {
    for spec in SPECS
        .into_iter()
        .chain(["rm:32:16", "polar:64:13,design=nr,crc=crc6"])
    {
        let (codewords, mut expected) = (all_codewords(&code(spec)), BTreeMap::new());
        for word in &codewords[1..] {
            let distance = word
                .iter()
                .zip(&codewords[0])
                .filter(|(a, b)| a != b)
                .count();
            *expected.entry(distance).or_default() += 1;
        }
        assert_eq!(
            weights(spec, MAX_WEIGHTS),
            Vec::from_iter(expected),
            "{spec}"
        );
    }
}

#[test]
fn weights_agree_with_published_ones() {
    assert_eq!(weights("rm:128:64", 1), [(16, 94_488)]);
    assert_eq!(weights("pac:128:64", 1), [(16, 3120)]);
    assert_eq!(weights("polar:128:64,design=nr", 1), [(8, 304)]);
}

#[test]
fn a_count_that_is_cut_short_says_so() {
    let weights = lowest_weights(&code("rm:256:163"), 2, |progress| match progress.count {
        0 => ControlFlow::Continue(()),
        _ => ControlFlow::Break(()),
    });
    let first = weights.unwrap()[0];
    assert_eq!((first.weight, first.complete), (16, false));
    assert!((1..3_212_592).contains(&first.count));
}
