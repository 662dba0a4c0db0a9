//! A BPSK-over-AWGN chain: random bits, encoder, noise, decoder, error rate.
//!
//! `cargo run --release --example chain -- [SPEC [EBN0_DB]]`

use std::error::Error;
use std::process::ExitCode;

use polarssd::{Code, Decoder};
use rand::prelude::*;
use rand_distr::Normal;

const FRAMES: usize = 20_000;

fn run(spec: &str, ebn0_db: &str) -> Result<(), Box<dyn Error>> {
    let code = Code::parse(spec)?;
    let mut decoder = Decoder::new(&code);
    let (n, k) = (code.length(), code.message_length());

    let mut random = StdRng::seed_from_u64(1);
    let message: Vec<u8> = (0..FRAMES * k).map(|_| random.random_range(0..2)).collect();
    let mut codeword = vec![0; FRAMES * n];
    code.encode(&message, &mut codeword)?;

    // 0 is sent as +1: a positive soft value means 0.
    let ebn0 = 10f32.powf(ebn0_db.parse::<f32>()? / 10.0);
    let noise = Normal::new(0.0, (n as f32 / (2.0 * k as f32 * ebn0)).sqrt())?;
    let receive = |&bit: &u8| 1.0 - 2.0 * f32::from(bit) + noise.sample(&mut random);
    let soft: Vec<f32> = codeword.iter().map(receive).collect();

    let mut decoded = vec![0; FRAMES * k];
    decoder.decode(&soft, &mut decoded, None)?;

    let frames = message.chunks(k).zip(decoded.chunks(k));
    let errors = frames.filter(|(sent, got)| sent != got).count();
    let share = |count: u64| count as f64 / FRAMES as f64;
    println!("{spec} at {ebn0_db} dB, {FRAMES} frames");
    println!("block error rate: {}", share(errors as u64));
    println!("share proven ML: {}", share(decoder.stats().proven));
    Ok(())
}

fn main() -> ExitCode {
    let argument = |place, default: &str| std::env::args().nth(place).unwrap_or(default.into());
    match run(&argument(1, "rm:64:57"), &argument(2, "4")) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("chain: {error}\nusage: chain [SPEC [EBN0_DB]]");
            ExitCode::FAILURE
        }
    }
}
