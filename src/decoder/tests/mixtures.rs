//! Families, sizes, settings, calls and kinds of frame, all drawn together.

use super::oracle::{self, all_codewords, is_same};
use super::signals::{SIGNALS, Signal, Source, pick};
use super::*;
use rand::RngExt;

/// Codes with up to this many message bits meet the exhaustive search.
const SMALL: usize = 11;

/// A spec of any family. It may name a code that does not exist.
fn draw_spec(source: &mut Source) -> String {
    let (bits, extra) = (
        source.0.random_range(1..=8u32),
        source.0.random_range(0..=40),
    );
    let n = 1usize << bits;
    let most = pick(source, &[SMALL, SMALL, n]).min(n);
    let k = source.0.random_range(1..=most);
    let sent = k + source.0.random_range(0..=3usize.pow(bits.min(7)));
    let mask: String = (0..(n - 1).div_ceil(4))
        .map(|at| if at == 0 { "4" } else { "0" })
        .collect();
    match source.0.random_range(0..14) {
        0 => source.spec(n, k),
        1 => format!(
            "polar:{}:{k},design=nr,crc={}",
            4 * n,
            pick(source, &["crc6", "crc11", "crc24c"])
        ),
        2 => format!(
            "polar:{sent}:{k},design=nr{}",
            pick(source, &["", ",systematic"])
        ),
        3 => format!(
            "rm:{n}:{}",
            pick(source, &[1, 1 + bits, 1 + bits * (bits + 1) / 2])
        ),
        4 => format!("pac:{n}:{k},design=nr"),
        5 | 6 => format!("nr-uci:{}:{k}", sent + 12),
        7 => format!("nr-dci:{}:{k},rnti={extra}", sent + 36),
        8 => format!(
            "bch:{}:{k}{}",
            n - 1,
            pick(
                source,
                &["", ",mirrored", ",message=last", &format!(",mask={mask}")]
            )
        ),
        9 => format!(
            "cyclic:{}:{k},poly=0x{:X}",
            k + extra,
            1u64 << extra | source.0.random_range(0..1u64 << extra) | 1
        ),
        10 => format!(
            "rs:{}:{},field=0x13",
            4 * (2 + extra % 14),
            4 * k.div_ceil(4)
        ),
        11 => pick(
            source,
            &[
                "golay:23:12",
                "golay:24:12",
                "nr-bch:864:32",
                "ft8:174:91",
                "ccsds:128:64",
                "ccsds:256:128",
            ],
        )
        .into(),
        _ => source.linear((k + extra).min(96), k.min(96)).to_string(),
    }
}

/// A decoder of any settings. The budget is never unlimited, since some frames are noise.
fn draw_decoder(source: &mut Source, code: &Code) -> Decoder {
    let setup = Setup {
        lead: pick(
            source,
            &[
                None,
                None,
                Some(Lead::Alone),
                Some(Lead::First),
                Some(Lead::Both),
                Some(Lead::Second),
            ],
        ),
        max_width: pick(source, &[32, 2048]),
        always_weighs: source.0.random(),
        ..Setup::new(pick(source, &InstructionSet::available()).1)
    };
    let mut decoder = Decoder::with_setup(code, setup);
    decoder.set_search(pick(
        source,
        &[
            [Search::Fast; 6].as_slice(),
            &[Search::Bounded, Search::Stack],
        ]
        .concat(),
    ));
    decoder.set_metric(pick(
        source,
        &[Metric::M0, Metric::M1, Metric::M2, Metric::M3],
    ));
    decoder.set_budget(pick(source, &[1, 40, 300, 2000, 10_000]));
    decoder
        .set_risk(pick(source, &[0.0, 0.0, 1e-300, 1e-4, 0.5]))
        .unwrap();
    decoder
        .set_false_alarm(pick(source, &[1.0, 1.0, 0.3, 1e-6, 1e-300]))
        .unwrap();
    decoder.set_positive_bit(pick(source, &[0, 1])).unwrap();
    if source.0.random() {
        let variance = pick(source, &[1e-300, 1e-3, 0.5, 0.5, 1e3, 1e300]);
        decoder.set_channel(1.0, variance).unwrap();
    }
    decoder
}

/// Frames of any kind, and noise, in the decoder's own sense of signs.
fn draw_frames(source: &mut Source, decoder: &Decoder) -> Vec<f32> {
    let kinds = [
        pick(source, &SIGNALS),
        pick(source, &SIGNALS),
        Signal::Gaussian,
    ];
    let sign = if decoder.settings.positive_is_one {
        -1.0
    } else {
        1.0
    };
    let mut soft = Vec::new();
    for _ in 0..pick(source, &[1, 3, 7, 19, 35]) {
        let (ebn0_db, signal) = (
            pick(source, &[-40.0, 0.0, 3.0, 6.0, 12.0]),
            pick(source, &kinds),
        );
        soft.extend(
            source
                .frame(decoder.code(), ebn0_db, signal)
                .iter()
                .map(|value| sign * value),
        );
    }
    soft
}

/// What a decoder says of a batch, in every way of asking.
#[derive(Debug, PartialEq)]
struct Answer {
    messages: Vec<u8>,
    infos: Vec<FrameInfo>,
    probabilities: Vec<f64>,
    word_llrs: Vec<f32>,
    message_llrs: Vec<f32>,
}

fn ask(decoder: &mut Decoder, soft: &[f32]) -> Answer {
    let (messages, infos) = decode(decoder, soft);
    let (mut again, mut again_infos) = (
        vec![9; messages.len()],
        vec![FrameInfo::default(); infos.len()],
    );
    decoder.decode(soft, &mut again, None).unwrap();
    assert_eq!(again, messages, "{decoder:?} without info");
    let mut probabilities = vec![9.0; infos.len()];
    decoder
        .decode_with_confidence(soft, &mut again, Some(&mut again_infos), &mut probabilities)
        .unwrap();
    assert_eq!(
        (&again, &again_infos),
        (&messages, &infos),
        "{decoder:?} with confidence"
    );
    assert!(
        probabilities.iter().all(|it| (0.0..=1.0).contains(it)),
        "{decoder:?}: {probabilities:?}"
    );
    let (mut word_llrs, mut message_llrs) =
        (vec![f32::NAN; soft.len()], vec![f32::NAN; messages.len()]);
    decoder
        .decode_soft(
            soft,
            Some(&mut word_llrs),
            Some(&mut message_llrs),
            Some(&mut again_infos),
        )
        .unwrap();
    assert_eq!(again_infos, infos, "{decoder:?} with soft output");
    assert!(
        !word_llrs
            .iter()
            .chain(&message_llrs)
            .any(|llr| llr.is_nan()),
        "{decoder:?}: {soft:?}"
    );
    let bytes: Vec<i8> = soft.iter().map(|&value| value as i8).collect();
    if bytes
        .iter()
        .zip(soft)
        .all(|(&byte, &value)| f32::from(byte) == value)
    {
        decoder
            .decode_i8(&bytes, &mut again, Some(&mut again_infos))
            .unwrap();
        assert_eq!(
            (&again, &again_infos),
            (&messages, &infos),
            "{decoder:?} on bytes"
        );
    }
    Answer {
        messages,
        infos,
        probabilities,
        word_llrs,
        message_llrs,
    }
}

/// Checks one frame's answer and its list. `codewords` is empty unless the code is small.
fn check_frame(
    decoder: &mut Decoder,
    soft: &[f32],
    answer: &Answer,
    count: usize,
    codewords: &[Vec<u8>],
) {
    let (code, sign) = (
        decoder.code().clone(),
        if decoder.settings.positive_is_one {
            -1.0
        } else {
            1.0
        },
    );
    let signed: Vec<f32> = soft.iter().map(|value| sign * value).collect();
    let mut costs: Vec<f64> = codewords
        .iter()
        .map(|word| oracle::cost(&signed, word))
        .collect();
    costs.sort_by(f64::total_cmp);
    let (mut list, mut infos) = (
        vec![9; count * code.message_length()],
        vec![FrameInfo::default(); count],
    );
    decoder
        .decode_list(soft, count, &mut list, Some(&mut infos))
        .unwrap();
    let listed = list
        .chunks(code.message_length())
        .zip(&infos)
        .enumerate()
        .filter(|(_, (_, info))| !info.is_rejected());
    for (rank, (message, info)) in [(0, (&answer.messages[..], &answer.infos[0]))]
        .into_iter()
        .chain(listed)
    {
        let cost = oracle::cost(&signed, &oracle::encode(&code, message));
        let context = || format!("{decoder:?}, rank {rank} of {count}, {info:?}, {soft:?}");
        assert!(is_same(cost, info.cost), "{}", context());
        assert!(
            !info.is_proven() || costs.get(rank).is_none_or(|&least| is_same(cost, least)),
            "{}",
            context()
        );
    }
}

fn try_mixture(seed: u64) {
    let source = &mut Source::new(seed);
    let code = std::iter::repeat_with(|| Code::parse(&draw_spec(source)))
        .find_map(Result::ok)
        .unwrap();
    let codewords = if code.message_length() <= SMALL {
        all_codewords(&code)
    } else {
        Vec::new()
    };
    for _ in 0..4 {
        let mut decoder = draw_decoder(source, &code);
        let soft = draw_frames(source, &decoder);
        let (batch, k) = (ask(&mut decoder, &soft), code.message_length());
        for (frame, soft) in soft.chunks(code.length()).enumerate() {
            let alone = ask(&mut decoder, soft);
            let in_batch = Answer {
                messages: batch.messages[frame * k..][..k].to_vec(),
                infos: vec![batch.infos[frame]],
                probabilities: vec![batch.probabilities[frame]],
                word_llrs: batch.word_llrs[frame * soft.len()..][..soft.len()].to_vec(),
                message_llrs: batch.message_llrs[frame * k..][..k].to_vec(),
            };
            assert_eq!(alone, in_batch, "{decoder:?}, {soft:?}");
            check_frame(
                &mut decoder,
                soft,
                &alone,
                pick(source, &[1, 2, 5, 40]),
                &codewords,
            );
        }
    }
}

/// `POLARSSD_MIXTURES` sets the number of codes, for a longer run.
#[test]
fn no_mixture_panics_proves_falsely_or_depends_on_the_call() {
    let count = std::env::var("POLARSSD_MIXTURES").map_or(400, |count| count.parse().unwrap());
    for seed in 0..count {
        let result = std::panic::catch_unwind(|| try_mixture(seed));
        assert!(result.is_ok(), "the mixture of seed {seed} fails");
    }
}

/// Repeats that disagree cost every word more than rejection allows, which leaves no room for a radius.
#[test]
fn noise_in_repeated_bits_is_rejected() {
    let mut source = Source::new(41);
    for spec in ["nr-uci:864:11", "nr-dci:1728:42"] {
        let mut decoder = Decoder::new(&code(spec));
        decoder.set_false_alarm(1e-6).unwrap();
        let soft: Vec<f32> = (0..16 * decoder.code().length())
            .map(|_| source.gaussian())
            .collect();
        assert!(
            ask(&mut decoder, &soft)
                .infos
                .iter()
                .all(FrameInfo::is_rejected),
            "{spec}"
        );
    }
}

/// The first pass often contradicts a certain bit here, and the second tree then finds a word that does not.
#[test]
fn sweeps_can_start_over_after_the_second_tree() {
    let (mut source, code) = (Source::new(42), code("nr-uci:58:16"));
    let soft: Vec<f32> = (0..3000)
        .flat_map(|_| source.frame(&code, -3.0, Signal::Certain))
        .collect();
    let answer = ask(&mut Decoder::new(&code), &soft);
    assert!(answer.infos.iter().all(|info| info.cost.is_finite()));
}
