//! What the fuzz targets share.

mod frames;
mod spec;

use arbitrary::Arbitrary;
use polarssd::{Code, Decoder};

pub use frames::Frames;
pub use spec::{SMALL, Spec};

/// Random numbers from a seed, for what would take too many of the fuzzer's bytes.
#[derive(Arbitrary, Debug)]
struct Random(u32);

impl Random {
    /// A number from 0 to below 1.
    fn uniform(&mut self) -> f32 {
        self.0 = self.0.wrapping_mul(747_796_405).wrapping_add(2_891_336_453);
        (self.0 >> 8) as f32 / (1 << 24) as f32
    }

    /// Bell-shaped noise of variance 1.
    fn bell(&mut self) -> f32 {
        2.0 * (self.uniform() + self.uniform() + self.uniform()) - 3.0
    }
}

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
