//! The false-alarm promise, and its price in good frames.

use super::signals::{Source, sigma};
use super::*;
use rand::RngExt;

fn rejecting(code: &Code, false_alarm: f64) -> Decoder {
    let mut decoder = Decoder::new(code);
    decoder.set_false_alarm(false_alarm).unwrap();
    decoder
}

fn accepted(decoder: &mut Decoder, soft: &[f32]) -> usize {
    decode(decoder, soft)
        .1
        .iter()
        .filter(|info| !info.is_rejected())
        .count()
}

/// All 2¹⁶ sign patterns make the share exact, so it can be held to the setting itself.
#[test]
fn the_share_of_all_sign_patterns_accepted_is_within_the_setting() {
    let mut source = Source::new(21);
    let gaussian: Vec<f32> = (0..16).map(|_| source.gaussian()).collect();
    let heavy: Vec<f32> = gaussian
        .iter()
        .map(|value| value / source.gaussian())
        .collect();
    let mut hostile = gaussian.clone();
    hostile[..4].copy_from_slice(&[0.0, f32::NAN, f32::INFINITY, 3e38]);
    let code = code("polar:16:4,crc=0x7");
    for magnitudes in [gaussian, heavy, hostile, vec![1e-20; 16]] {
        let signed = |signs: usize| {
            magnitudes
                .iter()
                .enumerate()
                .map(move |(bit, &y)| if signs >> bit & 1 == 1 { -y } else { y })
        };
        let soft: Vec<f32> = (0..1 << 16).flat_map(signed).collect();
        for (setting, search) in [(0.01, Search::Fast), (0.1, Search::Bounded)] {
            let mut decoder = rejecting(&code, setting);
            decoder.set_search(search);
            let share = accepted(&mut decoder, &soft) as f64 / 65536.0;
            assert!(
                share <= setting && share > setting / 8.0,
                "{share} at {setting} on {magnitudes:?}"
            );
        }
    }
}

#[test]
fn noise_of_any_kind_and_scale_is_rejected() {
    let mut source = Source::new(22);
    let (frames, setting) = (4_000, 0.03);
    let expected = frames as f64 * setting;
    for spec in [
        "polar:64:32,design=nr,crc=crc6",
        "nr-uci:140:12",
        "bch:40:22",
    ] {
        let code = code(spec);
        let noises: [fn(&mut Source) -> f32; 4] = [
            |source| f32::INFINITY * source.gaussian().signum(),
            |source| 1e30 * source.gaussian(),
            |source| 1e-30 * source.gaussian() / source.gaussian(),
            |source| if source.0.random() { 0.3 } else { -0.3 },
        ];
        for noise in noises {
            let soft: Vec<f32> = (0..frames * code.length())
                .map(|_| noise(&mut source))
                .collect();
            let count = accepted(&mut rejecting(&code, setting), &soft) as f64;
            assert!(count <= expected + 3.0 * expected.sqrt(), "{spec}: {count}");
        }
        assert_eq!(
            accepted(&mut rejecting(&code, 0.5), &vec![0.0; code.length()]),
            0
        );
    }
}

#[test]
fn few_good_frames_are_lost_and_the_rest_are_unchanged() {
    let code = code("polar:128:64,design=nr,crc=crc11");
    let soft = Source::new(23).frames(&code, 3.0, 20_000).1;
    let (plain, _) = decode(&mut Decoder::new(&code), &soft);
    let mut decoder = rejecting(&code, 1e-3);
    let (messages, infos) = decode(&mut decoder, &soft);
    assert!(
        (1..=100).contains(&decoder.stats().rejected),
        "{:?}",
        decoder.stats()
    );
    for ((plain, message), info) in plain.chunks(64).zip(messages.chunks(64)).zip(infos) {
        assert!(info.is_rejected() || info.is_proven() && plain == message);
    }
}

#[test]
fn rejection_shortens_the_search_on_noise() {
    let (code, mut source) = (code("polar:128:64,design=nr,crc=crc11"), Source::new(24));
    let soft: Vec<f32> = (0..100 * 128).map(|_| source.gaussian()).collect();
    let [with, without] = [1e-3, 1.0].map(|setting| {
        let mut decoder = rejecting(&code, setting);
        decode(&mut decoder, &soft);
        decoder.stats().nodes
    });
    assert!(3 * with < without, "{with} against {without}");
}

#[test]
fn a_frame_for_another_rnti_is_rejected() {
    let (ours, mut source) = (code("nr-dci:432:40,rnti=0x4601"), Source::new(25));
    let mut decoder = rejecting(&ours, 1e-6);
    decoder.set_budget(20_000);
    let ebn0_db = 6.0;
    assert!(sigma(&ours, ebn0_db) > 1.0);
    for bit in 0..16 {
        let rnti = 0x4601 ^ 1 << bit;
        let (sent, soft) = source.frames(&ours.with_rnti(rnti).unwrap(), ebn0_db, 10);
        decoder.set_rnti(0x4601).unwrap();
        assert_eq!(accepted(&mut decoder, &soft), 0, "{rnti:#x}");
        decoder.set_rnti(rnti).unwrap();
        let (messages, infos) = decode(&mut decoder, &soft);
        assert!(
            messages == sent && infos.iter().all(|info| !info.is_rejected()),
            "{rnti:#x}"
        );
    }
}

/// All frames of hard decisions have one threshold, which lies between two possible costs.
#[test]
fn hard_decisions_are_accepted_right_up_to_the_threshold() {
    let code = code("polar:128:40,design=nr,crc=crc11");
    let soft = Source::new(26).frames(&code, 3.0, 400).1;
    let hard: Vec<f32> = soft.iter().map(|value| value.signum()).collect();
    let plain = decode(&mut Decoder::new(&code), &hard).1;
    let tested = decode(&mut rejecting(&code, 0.1), &hard).1;
    let accepted = tested.iter().filter(|info| !info.is_rejected());
    let threshold = accepted.map(|info| info.cost).fold(0.0, f64::max);
    assert!(tested.iter().any(FrameInfo::is_rejected));
    for (plain, tested) in plain
        .iter()
        .zip(tested)
        .filter(|(plain, _)| plain.is_proven())
    {
        assert_eq!(tested.is_rejected(), plain.cost > threshold, "{plain:?}");
    }
}
