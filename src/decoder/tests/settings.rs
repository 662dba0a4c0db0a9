//! Settings, refusals and statistics.

use super::signals::Source;
use super::*;
use crate::ErrorKind;

#[test]
fn a_refused_call_names_its_cause_and_changes_nothing() {
    let mut decoder = Decoder::new(&code("rm:8:4"));
    let before = format!("{decoder:?}");
    let (mut message, mut info) = ([9; 8], [FrameInfo::default(); 3]);
    let refusals = [
        (
            decoder.decode(&[1.0; 15], &mut message, None),
            "soft has 15",
        ),
        (
            decoder.decode(&[1.0; 8], &mut message, None),
            "message has 8",
        ),
        (
            decoder.decode(&[1.0; 16], &mut message, Some(&mut info)),
            "info has 3",
        ),
        (
            decoder.decode_i8(&[1; 15], &mut message, None),
            "soft has 15",
        ),
        (decoder.set_channel(2.0, f64::NAN), "noise variance is NaN"),
        (decoder.set_channel(0.0, 2.0), "amplitude is 0"),
        (decoder.set_positive_bit(2), "is 2"),
        (decoder.set_false_alarm(0.0), "is 0"),
        (decoder.set_false_alarm(1.5), "is 1.5"),
        (decoder.set_frozen(&[0, 8]), "8"),
        (decoder.set_rnti(1), "nr-dci"),
    ];
    assert_eq!(
        refusals[0].0.as_ref().unwrap_err().kind(),
        ErrorKind::InvalidLength
    );
    for (result, cause) in refusals {
        let text = result.unwrap_err().to_string();
        assert!(text.contains(cause), "{text}");
    }
    assert_eq!((message, format!("{decoder:?}")), ([9; 8], before));
    assert_eq!(decoder.stats(), Stats::default());
}

#[test]
fn a_new_frozen_set_keeps_the_order_and_the_settings() {
    let mut decoder = Decoder::new(&code("polar:16:8,order=natural"));
    decoder.set_positive_bit(1).unwrap();
    decoder.set_budget(777);
    decoder.set_frozen(&[8, 0, 1, 2, 4]).unwrap();
    let (sent, soft) = Source::new(31).frames(&code("rm:16:11,order=natural"), 12.0, 20);
    let inverted: Vec<f32> = soft.iter().map(|value| -value).collect();
    assert_eq!(decode(&mut decoder, &inverted).0, sent);
    assert_eq!(decoder.budget(), 777);
    decoder.reset_budget();
    assert_eq!(decoder.budget(), Decoder::new(decoder.code()).budget());
}

#[test]
fn statistics_are_the_totals_of_the_frames() {
    let code = code("pac:128:64");
    let mut decoder = Decoder::new(&code);
    decoder.set_budget(500);
    decoder.set_false_alarm(0.1).unwrap();
    let infos = decode(&mut decoder, &Source::new(32).frames(&code, 1.5, 300).1).1;
    let count =
        |test: fn(&FrameInfo) -> bool| infos.iter().filter(|info| test(info)).count() as u64;
    let (stats, nodes) = (decoder.stats(), infos.iter().map(|info| info.nodes));
    assert_eq!(
        (stats.frames, stats.proven, stats.rejected),
        (
            300,
            count(FrameInfo::is_proven),
            count(FrameInfo::is_rejected)
        )
    );
    assert_eq!(
        (stats.nodes, Some(stats.max_nodes)),
        (nodes.clone().sum(), nodes.max())
    );
    assert!(stats.proven > 0 && stats.rejected > 0 && stats.peak_stack > 1);
    assert!(stats.out_of_budget >= count(|info| info.flags == 0).max(1));
}

#[test]
fn the_default_budget_proves_the_usual_operating_points() {
    for (spec, ebn0_db) in [
        ("polar:64:57", 5.0),
        ("rm:64:57", 5.0),
        ("rm:64:42", 4.0),
        ("polar:128:64,design=nr", 3.0),
        ("rm:128:64", 3.0),
        ("polar:128:64,design=nr,crc=0xE5", 3.15),
        ("pac:128:64", 3.15),
    ] {
        let mut decoder = Decoder::new(&code(spec));
        let soft = Source::new(33).frames(decoder.code(), ebn0_db, 10_000).1;
        decode(&mut decoder, &soft);
        assert!(
            decoder.stats().proven >= 9_990,
            "{spec}: {:?}",
            decoder.stats()
        );
    }
}
