//! Codes, their encoder and the command.

mod vectors;

use polarssd::Code;

fn code(spec: &str) -> Code {
    Code::parse(spec).unwrap_or_else(|error| panic!("{spec}: {error}"))
}

fn bits(digits: &str) -> Vec<u8> {
    digits.bytes().map(|digit| digit - b'0').collect()
}

fn encode(code: &Code, message: &[u8]) -> Vec<u8> {
    let mut codeword = vec![9; message.len() / code.message_length() * code.length()];
    code.encode(message, &mut codeword).unwrap();
    codeword
}
