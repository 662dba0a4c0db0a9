//! Frames that were demodulated from real transmitters.

use polarssd::{Decoder, FrameInfo};

use crate::{bits, code, outside};

/// Checks that a file of one frame gives this message, proven and not rejected.
fn check(name: &str, spec: &str, expected: &str) {
    let mut decoder = Decoder::new(&code(spec));
    decoder.set_false_alarm(1e-6).unwrap();
    let (mut message, mut info) = (vec![9; expected.len()], [FrameInfo::default()]);
    let soft = outside::floats(&format!("nr/{name}.f32"));
    decoder
        .decode(&soft, &mut message, Some(&mut info))
        .unwrap();
    assert_eq!(message, bits(expected), "{name}");
    assert_eq!(info[0].flags, FrameInfo::PROVEN_ML, "{name}");
}

/// The frames come from the test data of Sni5Gect. The first two are of commercial cells.
#[test]
#[cfg_attr(not(test_data), ignore = "needs POLARSSD_TEST_DATA")]
fn real_dcis_give_their_payloads() {
    for (name, length, payload) in [
        ("singtel", 864, "100000110011011000000000000000000000000"),
        ("starhub", 432, "00011000001000000001001000000000000000000"),
        ("amarisoft", 432, "001010010010000000110110000000000000000"),
        ("oai", 432, "010110100000001000100000000000000000000"),
        ("effnet", 432, "0011101110000000010000000000000000000"),
    ] {
        let spec = format!("nr-dci:{length}:{}", payload.len());
        check(&format!("dci-{name}"), &spec, payload);
    }
}

/// The frames come from captures in the test data of srsRAN 4G.
#[test]
#[cfg_attr(not(test_data), ignore = "needs POLARSSD_TEST_DATA")]
fn real_broadcast_frames_give_their_payloads() {
    for (name, payload) in [
        ("pbch-usrp-n78", "00110000101000111001011110110100"),
        ("pbch-n3", "00001101111101011011111100000010"),
    ] {
        check(name, "nr-bch:864:32", payload);
    }
}
