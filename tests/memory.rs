//! Decoding allocates nothing, and a decoder stays within 32 MiB, or 64 with the paper's searches.

use polarssd::{Code, Decoder, FrameInfo, Lead, Search};
use rand::rngs::StdRng;
use rand::{RngExt, SeedableRng};

#[test]
fn memory_is_bounded_and_taken_before_decoding() {
    let mut random = StdRng::seed_from_u64(1);
    for spec in [
        "polar:2:1",
        "rm:64:42",
        "pac:128:64",
        "polar:1024:512,design=nr,crc=crc24c,systematic",
        "nr-dci:1728:140",
        "nr-dci:8192:140",
    ] {
        let code = Code::parse(spec).unwrap();
        let (frames, n, k) = (21, code.length(), code.message_length());
        let mut soft: Vec<f32> = (0..frames * n)
            .map(|_| random.random_range(-1.0..1.0))
            .collect();
        soft[..2].copy_from_slice(&[f32::NAN, f32::INFINITY]);
        let mut message = vec![0; frames * k];
        let mut info = vec![FrameInfo::default(); frames];
        for (search, false_alarm) in [
            (Search::Fast, 1.0),
            (Search::Fast, 0.9),
            (Search::Bounded, 0.9),
            (Search::Stack, 1.0),
        ] {
            let mut made = None;
            let making = allocation_counter::measure(|| {
                let decoder = made.insert(Decoder::new(&code));
                decoder.set_search(search);
                decoder.set_false_alarm(false_alarm).unwrap();
                decoder.set_budget(20_000);
            });
            let most = if search == Search::Fast {
                32 << 20
            } else {
                64 << 20
            };
            assert!(
                (1..=most).contains(&making.bytes_current),
                "{spec}: {making:?}"
            );
            let mut decoder = made.unwrap();
            let decoding = allocation_counter::measure(|| {
                decoder
                    .decode(&soft, &mut message, Some(&mut info))
                    .unwrap();
                if spec.starts_with("nr-dci") {
                    decoder.set_rnti(7).unwrap();
                }
                decoder.decode(&soft, &mut message, None).unwrap();
                for risk in [0.0, 1e-3] {
                    decoder.set_risk(risk).unwrap();
                    let (soft, message) = (&soft[..3 * n], &mut message[..3 * k]);
                    (decoder.decode_with_confidence(soft, message, None, &mut [0.0; 3])).unwrap();
                }
            });
            assert_eq!(decoding.count_total, 0, "{spec}, {search:?}");
        }
    }
}

/// Among them are the extremes of K, and a code that uses both trees.
#[test]
fn the_second_tree_and_soft_output_take_their_memory_before_decoding() {
    let mut random = StdRng::seed_from_u64(2);
    let mut random_code = |k: usize| {
        let rows = Vec::from_iter((0..k * 256).map(|_| random.random_range(0..2)));
        Code::from_generator(256, &rows).unwrap()
    };
    let named = [
        "ccsds:256:128",
        "ft8:174:77",
        "rs:144:72,field=0x43",
        "bch:255:191",
        "cyclic:112:88,poly=0x1FFF409",
    ];
    let mut codes = vec![random_code(16), random_code(232)];
    codes.extend(named.map(|spec| Code::parse(spec).unwrap()));
    for code in codes {
        let (frames, n, k) = (3, code.length(), code.message_length());
        // The first frame is a noisy zero word, and the others are noise that uses up the budget.
        let level = |at| if at < n { 0.8 } else { 0.0 };
        let mut soft =
            Vec::from_iter((0..frames * n).map(|at| level(at) + random.random_range(-1.0..1.0f32)));
        soft[n..n + 2].copy_from_slice(&[f32::NAN, f32::INFINITY]);
        let bytes = Vec::from_iter(soft.iter().map(|value| (40.0 * value) as i8));
        let (mut message, mut info) = (vec![0; frames * k], vec![FrameInfo::default(); frames]);
        let (mut word_llr, mut message_llr) = (vec![0.0; frames * n], vec![0.0; frames * k]);
        for false_alarm in [1.0, 1e-2] {
            let mut made = None;
            let making = allocation_counter::measure(|| {
                let decoder = made.insert(Decoder::new(&code));
                decoder.set_false_alarm(false_alarm).unwrap();
            });
            assert!(making.bytes_max < 32 << 20, "({n}, {k}): {making:?}");
            let mut decoder = made.unwrap();
            assert_ne!(decoder.lead(), Lead::Alone, "({n}, {k})");
            let decoding = allocation_counter::measure(|| {
                for risk in [0.0, 1e-4] {
                    decoder.set_risk(risk).unwrap();
                    (decoder.decode_i8(&bytes, &mut message, Some(&mut info))).unwrap();
                    (decoder.decode_with_confidence(&soft, &mut message, None, &mut [0.0; 3]))
                        .unwrap();
                    let (word, message) = (Some(&mut word_llr[..]), Some(&mut message_llr[..]));
                    decoder.decode_soft(&soft, word, message, None).unwrap();
                }
            });
            assert_eq!(decoding.count_total, 0, "({n}, {k}), {false_alarm}");
        }
    }
}
