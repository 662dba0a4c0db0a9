//! Seeded frames for the benchmarks.

use polarssd::Code;
use rand::RngExt;
use rand::rngs::StdRng;
use rand_distr::StandardNormal;

/// Random messages, and what is received for them over BPSK and AWGN.
pub fn frames(code: &Code, ebn0_db: f32, count: usize, random: &mut StdRng) -> (Vec<u8>, Vec<f32>) {
    let (n, k) = (code.length(), code.message_length());
    let messages: Vec<u8> = (0..count * k).map(|_| random.random_range(0..2)).collect();
    let mut codewords = vec![0; count * n];
    code.encode(&messages, &mut codewords)
        .expect("whole frames");
    let deviation = (n as f32 / (2.0 * k as f32 * 10f32.powf(ebn0_db / 10.0))).sqrt();
    let receive = |&bit: &u8| {
        1.0 - 2.0 * f32::from(bit) + deviation * random.sample::<f32, _>(StandardNormal)
    };
    let soft = codewords.iter().map(receive).collect();
    (messages, soft)
}
