//! What the fuzz targets share.

use polarssd::{Code, Decoder};

/// One small code of each kind, and the extremes of length and rate.
pub const SPECS: [&str; 18] = [
    "rm:8:4",
    "rm:32:16,order=natural",
    "polar:2:1",
    "polar:4:4",
    "polar:16:8,frozen-values=01100101",
    "polar:64:57,systematic",
    "polar:64:32,design=nr,crc=crc6",
    "pac:64:22",
    "rm:128:1",
    "polar:256:250",
    "polar:1024:512",
    "nr-uci:48:12",
    "nr-uci:300:20",
    "nr-dci:108:20",
    "nr-uci:20:7",
    "bch:31:21",
    "bch:12:4",
    "linear:7:4,checks=D8/B4/72",
];

/// A byte as a soft value: mostly a small number, at times one of the floats that break code.
pub fn soft_value(byte: u8) -> f32 {
    const EXTREMES: [f32; 6] = [f32::NAN, f32::INFINITY, f32::MAX, 1e-45, 1e-20, 1e20];
    let (magnitude, sign) = (
        usize::from(byte >> 1),
        if byte & 1 == 0 { 1.0 } else { -1.0 },
    );
    sign * EXTREMES
        .get(127 - magnitude)
        .copied()
        .unwrap_or(magnitude as f32 / 32.0)
}

/// The codeword of a message.
pub fn encode(code: &Code, message: &[u8]) -> Vec<u8> {
    let mut codeword = vec![0; message.len() / code.message_length() * code.length()];
    code.encode(message, &mut codeword).unwrap();
    codeword
}

/// A message made of the low bits of `bytes`, repeated as needed.
pub fn message_from(code: &Code, bytes: &[u8]) -> Vec<u8> {
    let bits = bytes.iter().chain(&[1]).map(|byte| byte & 1).cycle();
    bits.take(code.message_length()).collect()
}

/// A clean codeword must decode to its message.
pub fn assert_round_trip(code: &Code, message: &[u8]) {
    let symbol = |bit: u8| 1.0 - 2.0 * f32::from(bit);
    let soft: Vec<f32> = encode(code, message).into_iter().map(symbol).collect();
    let mut decoded = vec![2; message.len()];
    let mut decoder = Decoder::new(code);
    decoder.decode(&soft, &mut decoded, None).unwrap();
    assert_eq!(decoded, message, "{code}");
}
