//! `PROVEN_ML` against the oracles.

use super::oracle::{self, Oracle, is_same};
use super::signals::{SIGNALS, Signal, Source};
use super::*;
use rand::RngExt;

/// Frames of each given kind, with their least costs.
struct Trial {
    code: Code,
    signals: Vec<Signal>,
    soft: Vec<f32>,
    least: Vec<f64>,
}

impl Trial {
    fn new(
        source: &mut Source,
        spec: &str,
        ebn0_db: f32,
        signals: &[Signal],
        repeats: usize,
    ) -> Self {
        let (code, signals) = (code(spec), signals.repeat(repeats));
        let soft: Vec<f32> = signals
            .iter()
            .flat_map(|&signal| source.frame(&code, ebn0_db, signal))
            .collect();
        let oracle = Oracle::new(&code);
        let least = soft
            .chunks(code.length())
            .map(|soft| oracle.least_cost(soft))
            .collect();
        Self {
            code,
            signals,
            soft,
            least,
        }
    }

    /// Checks every claim that the decoder makes, and returns the signals of unproven frames.
    fn check(&self, decoder: &mut Decoder) -> Vec<Signal> {
        let (messages, infos) = decode(decoder, &self.soft);
        let mut unproven = Vec::new();
        for (frame, soft) in self.soft.chunks(self.code.length()).enumerate() {
            let (info, least, k) = (infos[frame], self.least[frame], self.code.message_length());
            let codeword = oracle::encode(&self.code, &messages[frame * k..][..k]);
            let cost = oracle::cost(soft, &codeword);
            let context = || {
                format!("{decoder:?}, frame {frame}, {info:?}, {cost:e} for {least:e}, {soft:?}")
            };
            assert!(is_same(info.cost, cost), "{}", context());
            assert_eq!(
                info.corrected,
                oracle::corrected(soft, &codeword),
                "{}",
                context()
            );
            assert_eq!(
                info.had_nan(),
                soft.iter().any(|value| value.is_nan()),
                "{}",
                context()
            );
            if info.is_proven() {
                assert!(is_same(cost, least), "{}", context());
            } else {
                unproven.push(self.signals[frame]);
            }
        }
        unproven
    }

    fn prove(&self, decoder: &mut Decoder) {
        assert_eq!(self.check(decoder), [], "{decoder:?}");
    }

    fn prove_on_every_vector_path(&self) {
        for setup in setups() {
            let mut decoder = Decoder::with_setup(&self.code, setup);
            // Only the code's own choice of trees has to get by with the default budget.
            if setup.lead.is_some() {
                decoder.set_budget(2_000_000);
                self.check(&mut decoder);
                assert!(
                    decoder.stats().proven > decoder.stats().frames / 2,
                    "{decoder:?}"
                );
            } else {
                self.prove(&mut decoder);
            }
        }
    }

    fn prove_with_every_metric(&self, search: Search) {
        let mut decoder = Decoder::new(&self.code);
        decoder.set_search(search);
        decoder.set_channel(0.9, 0.4).unwrap();
        for metric in [Metric::M0, Metric::M1, Metric::M2, Metric::M3] {
            decoder.set_metric(metric);
            self.prove(&mut decoder);
        }
    }
}

#[test]
fn every_search_and_metric_is_exact_on_random_codes() {
    let mut source = Source::new(1);
    for round in 0..72 {
        let n = 2 << (round % 6);
        let k = source.0.random_range(1..=n.min(8));
        let spec = source.spec(n, k);
        let trial = Trial::new(&mut source, &spec, 1.0, &SIGNALS, 2);
        trial.prove_on_every_vector_path();
        for search in [Search::Fast, Search::Bounded, Search::Stack] {
            trial.prove_with_every_metric(search);
        }
    }
}

#[test]
fn fast_is_exact_on_random_high_rate_codes() {
    let mut source = Source::new(2);
    let (mut frames, mut unproven) = (0, 0);
    for round in 0..60 {
        let n = 16 << (round % 3);
        let k = n - source.0.random_range(0..=7);
        let spec = source.spec(n, k);
        let trial = Trial::new(&mut source, &spec, 4.0, &SIGNALS, 2);
        for setup in setups() {
            let left = trial.check(&mut Decoder::with_setup(&trial.code, setup));
            if setup.lead.is_none() {
                (frames, unproven) = (frames + trial.least.len(), unproven + left.len());
            }
        }
    }
    // A frozen bit late in the tree is hard on the first tree, and values of many scales on the second.
    assert!(
        unproven < frames / 50,
        "{unproven} of {frames} frames are unproven"
    );
}

#[test]
fn fast_is_exact_on_the_designed_families() {
    let mut source = Source::new(3);
    for (spec, ebn0_db, repeats) in [
        ("polar:64:57", 3.0, 100),
        ("rm:64:57,systematic", 3.0, 100),
        ("rm:32:16,order=natural", 0.0, 2),
        ("rm:128:8", -2.0, 10),
        ("rm:128:120", 5.0, 10),
        ("rm:1024:11", -2.0, 1),
        ("polar:32:22,design=ga,crc=crc6,systematic", 3.0, 10),
        ("polar:256:10,design=nr,crc=crc11", 0.0, 2),
        ("pac:32:26", 2.0, 30),
        ("pac:128:12,design=nr", 0.0, 2),
    ] {
        Trial::new(&mut source, spec, ebn0_db, &SIGNALS, repeats).prove_on_every_vector_path();
    }
    for spec in [
        "polar:512:502",
        "rm:1024:1013",
        "polar:128:115,design=nr,crc=crc6",
    ] {
        Trial::new(
            &mut source,
            spec,
            6.5,
            &[Signal::Gaussian, Signal::Scaled],
            12,
        )
        .prove_on_every_vector_path();
    }
}

#[test]
fn subtrees_that_shortening_decides_can_be_skipped() {
    let mut source = Source::new(15);
    let signals = [Signal::Gaussian, Signal::Scaled, Signal::FullScale];
    for spec in [
        "polar:40:33,design=nr",
        "polar:66:58,design=nr",
        "nr-uci:160:147",
        "nr-uci:320:308",
    ] {
        Trial::new(&mut source, spec, 5.5, &signals, 8).prove_on_every_vector_path();
    }
}

#[test]
fn rate_matched_codes_are_decoded_exactly_as_sent() {
    let mut source = Source::new(4);
    // Shortening, puncturing and repetition, in turn.
    for spec in [
        "nr-uci:28:12",
        "nr-uci:100:12",
        "nr-uci:280:12",
        "nr-dci:54:12",
        "nr-dci:108:12,rnti=0x4601",
        "nr-dci:540:12",
        "polar:11:8,design=nr,systematic",
        "polar:48:9,design=nr,crc=crc6",
        "polar:70:5,design=nr",
    ] {
        let trial = Trial::new(&mut source, spec, 4.0, &SIGNALS, 2);
        trial.prove_on_every_vector_path();
        let trial = Trial::new(&mut source, spec, 10.0, &[Signal::Gaussian], 1);
        let mut decoder = Decoder::new(&trial.code);
        decoder.set_search(Search::Bounded);
        trial.prove(&mut decoder);
    }
}

#[test]
fn other_linear_codes_are_decoded_exactly() {
    let mut source = Source::new(12);
    for (spec, ebn0_db) in [
        ("golay:23:12", 1.0),
        ("golay:24:12", 1.0),
        ("bch:7:4", 1.0),
        ("bch:20:10", 1.0),
        ("nr-uci:17:11", 2.0),
        ("nr-uci:45:3", 0.0),
        ("linear:1:1,generator=8", 0.0),
        ("linear:9:3,generator=C00/3B0/0E8", 0.0),
        (
            "linear:21:9,checks=A7C318/5B0E90/E3D4A8/19F6C0/7C2B58/D05E38/26A9F0/8F7140/4DE288/B318D0/6A85E8/F1BC20",
            1.0,
        ),
    ] {
        let trial = Trial::new(&mut source, spec, ebn0_db, &SIGNALS, 2);
        trial.prove_on_every_vector_path();
        trial.prove_with_every_metric(Search::Bounded);
        trial.prove_with_every_metric(Search::Stack);
    }
    for (spec, ebn0_db) in [
        ("bch:32:21", 2.0),
        ("bch:63:10", 0.0),
        ("bch:63:51", 3.0),
        ("bch:100:93", 5.0),
        ("bch:255:9", 0.0),
        ("bch:256:247", 6.0),
        ("nr-uci:8192:5", 0.0),
    ] {
        Trial::new(&mut source, spec, ebn0_db, &SIGNALS, 3).prove_on_every_vector_path();
    }
}

/// Sparse generators have columns that are zero or alike.
#[test]
fn random_linear_codes_are_decoded_exactly() {
    let mut source = Source::new(13);
    for round in 0..24 {
        let (n, k) = (source.0.random_range(7..=70), source.0.random_range(1..=7));
        let density = [0.1, 0.5][round % 2];
        let mut bit = |at: usize| match at % n < k {
            true => at % n == at / n,
            false => source.0.random_bool(density),
        };
        let rows: Vec<u8> = (0..n * k).map(|at| bit(at).into()).collect();
        let spec = Code::from_generator(n, &rows).unwrap().to_string();
        Trial::new(&mut source, &spec, 1.0, &SIGNALS, 2).prove_on_every_vector_path();
    }
}

#[test]
fn the_papers_searches_are_exact_on_its_codes() {
    let mut source = Source::new(5);
    for spec in ["polar:64:57", "rm:64:57"] {
        let trial = Trial::new(&mut source, spec, 5.0, &[Signal::Gaussian], 60);
        let mut decoder = Decoder::new(&trial.code);
        for search in [Search::Bounded, Search::Stack] {
            decoder.set_search(search);
            trial.prove(&mut decoder);
        }
    }
}

#[test]
fn searches_stay_exact_when_their_memory_is_full() {
    let mut source = Source::new(6);
    for spec in [
        "polar:64:12,design=nr,crc=crc11",
        "polar:32:12,design=nr,crc=crc16",
    ] {
        let trial = Trial::new(&mut source, spec, -3.0, &SIGNALS, 2);
        for (_, vectors) in InstructionSet::available() {
            let mut decoder = Decoder::with_setup(&trial.code, Setup::small(vectors, 32));
            decoder.set_budget(0);
            trial.prove(&mut decoder);
            assert_eq!(decoder.stats().peak_stack, 32);
        }
        let (form, mut decoder) = (trial.code.form(), Decoder::new(&trial.code));
        decoder.set_budget(0);
        decoder.set_search(Search::Bounded);
        decoder.paper = Some(Box::new(Paper::with_room(form, 40)));
        trial.prove(&mut decoder);
        assert!(decoder.stats().peak_stack <= 40 + trial.code.length() as u64);
    }
}

#[test]
fn a_spent_budget_gives_a_codeword_and_no_false_promise() {
    let mut source = Source::new(7);
    let trial = Trial::new(
        &mut source,
        "polar:64:12,design=nr,crc=crc11",
        -1.0,
        &SIGNALS,
        4,
    );
    for search in [Search::Fast, Search::Bounded, Search::Stack] {
        for budget in [1, 30, 70, 200] {
            let mut decoder = Decoder::new(&trial.code);
            decoder.set_search(search);
            decoder.set_budget(budget);
            let unproven = trial.check(&mut decoder).len() as u64;
            assert!(unproven > 0);
            assert_eq!(decoder.stats().out_of_budget, unproven);
            assert!(decoder.stats().max_nodes <= budget.max(30));
        }
    }
}

/// Near the threshold, first passes go wrong and several sweeps are needed, each cut short
/// where it can be.
#[test]
fn fast_is_exact_where_sweeps_overflow() {
    let mut source = Source::new(8);
    for (spec, ebn0_db) in [
        ("polar:32:10,design=nr,crc=crc11", 0.0),
        ("pac:64:11,design=nr", -1.0),
        ("pac:32:22,design=nr", 0.0),
        ("polar:64:53,design=nr,crc=0x13", 2.0),
    ] {
        let signals = [
            Signal::Gaussian,
            Signal::Gaussian,
            Signal::Quantised,
            Signal::Contradictory,
        ];
        Trial::new(&mut source, spec, ebn0_db, &signals, 500).prove_on_every_vector_path();
    }
}

/// Each word pays one large value, and 16-bit steps of that size round the others to zero.
#[test]
fn words_that_differ_only_in_tiny_values_are_told_apart() {
    let mut source = Source::new(9);
    let mut trial = Trial::new(
        &mut source,
        "polar:64:59,frozen=0/1/2/3/4,order=natural",
        3.0,
        &[Signal::Gaussian],
        40,
    );
    let oracle = Oracle::new(&trial.code);
    for (soft, least) in trial.soft.chunks_mut(64).zip(&mut trial.least) {
        // The odd positions of a codeword have even weight. Here they have not.
        let ones = soft
            .iter()
            .skip(1)
            .step_by(2)
            .filter(|&&value| value < 0.0)
            .count();
        soft[1] *= if ones % 2 == 1 { 1.0 } else { -1.0 };
        soft.iter_mut().step_by(2).for_each(|value| *value *= 1e-6);
        *least = oracle.least_cost(soft);
    }
    trial.prove_on_every_vector_path();
}

#[test]
fn long_and_rate_matched_codes_are_exact_in_batches() {
    let mut source = Source::new(10);
    for (spec, ebn0_db) in [
        ("polar:128:116,design=nr,crc=crc6", 4.0),
        ("pac:256:247,order=natural", 6.0),
        ("polar:512:502,systematic", 6.0),
        ("nr-uci:60:12", 2.0),
        ("nr-uci:131:12", 2.0),
        ("nr-dci:1728:7,rnti=0x4601", 6.0),
    ] {
        let signals = [
            Signal::Gaussian,
            Signal::Gaussian,
            Signal::FullScale,
            Signal::OneSpike,
            Signal::DeepFades,
        ];
        Trial::new(&mut source, spec, ebn0_db, &signals, 8).prove_on_every_vector_path();
    }
}

/// These codes have too many words and too many checks for the other oracles.
#[test]
fn long_codes_agree_with_the_plain_search() {
    let mut source = Source::new(16);
    for (spec, ebn0_db, frames) in [
        ("rm:64:42", 2.0, 300),
        ("polar:128:64,design=nr", 2.0, 200),
        ("polar:128:64,design=nr,crc=crc11", 3.0, 60),
        ("rm:128:64", 2.5, 60),
        ("nr-dci:216:41,rnti=0x4601", 4.5, 20),
        ("nr-uci:128:60", 3.5, 30),
        ("bch:127:64", 4.5, 20),
    ] {
        let code = code(spec);
        let (sent, soft) = source.frames(&code, ebn0_db, frames);
        let frames = soft
            .chunks(code.length())
            .zip(sent.chunks(code.message_length()));
        let least = frames
            .map(|(soft, sent)| reference::least_cost(&code, soft, sent))
            .collect();
        let signals = vec![Signal::Gaussian; sent.len() / code.message_length()];
        Trial {
            code,
            signals,
            soft,
            least,
        }
        .prove_on_every_vector_path();
    }
}

#[test]
fn the_two_trees_prove_the_same_costs() {
    let mut source = Source::new(17);
    let random = source.linear(48, 24).to_string();
    for (spec, ebn0_db) in [
        (&*random, 3.0),
        ("bch:63:36", 2.0),
        ("bch:127:99", 4.0),
        ("nr-uci:80:40", 2.0),
        ("ccsds:128:64", 5.0),
    ] {
        let code = code(spec);
        let soft: Vec<f32> = SIGNALS
            .repeat(8)
            .into_iter()
            .flat_map(|signal| source.frame(&code, ebn0_db, signal))
            .collect();
        for (_, vectors) in InstructionSet::available() {
            let [first, second] = [Lead::Alone, Lead::Second].map(|lead| {
                let setup = Setup {
                    lead: Some(lead),
                    ..Setup::new(vectors)
                };
                decode(&mut Decoder::with_setup(&code, setup), &soft).1
            });
            let both: Vec<_> = first
                .iter()
                .zip(&second)
                .filter(|(a, b)| a.is_proven() && b.is_proven())
                .collect();
            assert!(both.len() > first.len() / 2, "{spec}: {}", both.len());
            for (first, second) in both {
                assert!(
                    is_same(first.cost, second.cost),
                    "{spec}: {first:?}, {second:?}"
                );
            }
        }
    }
}
