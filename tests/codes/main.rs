//! Codes, their encoder and the command.

#[cfg(feature = "cli")]
mod command;
mod construction;
mod families;
mod linear;
#[path = "../outside/mod.rs"]
mod outside;
mod real_frames;
mod second_tree;
mod specs;
mod vectors;

use polarssd::Code;
use rand::prelude::*;

fn code(spec: &str) -> Code {
    Code::parse(spec).unwrap_or_else(|error| panic!("{spec}: {error}"))
}

fn bits(digits: &str) -> Vec<u8> {
    digits.bytes().map(|digit| digit - b'0').collect()
}

fn random_bits(rng: &mut StdRng, count: usize) -> Vec<u8> {
    (0..count).map(|_| rng.random_range(0..2)).collect()
}

fn encode(code: &Code, message: &[u8]) -> Vec<u8> {
    let mut codeword = vec![9; message.len() / code.message_length() * code.length()];
    code.encode(message, &mut codeword).unwrap();
    codeword
}
