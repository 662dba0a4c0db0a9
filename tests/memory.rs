//! Decoding allocates nothing, and a decoder stays within 32 MiB, or 64 with the paper's searches.

use polarssd::{Code, Decoder, FrameInfo, Search};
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
