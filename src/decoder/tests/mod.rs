mod confidence;
mod exactness;
mod independence;
mod lists;
mod oracle;
mod rejection;
mod settings;
mod signals;

use super::*;

fn code(spec: &str) -> Code {
    Code::parse(spec).unwrap()
}

fn decode(decoder: &mut Decoder, soft: &[f32]) -> (Vec<u8>, Vec<FrameInfo>) {
    let frames = soft.len() / decoder.code().length();
    let mut messages = vec![9; frames * decoder.code().message_length()];
    let mut infos = vec![FrameInfo::default(); frames];
    decoder
        .decode(soft, &mut messages, Some(&mut infos))
        .unwrap();
    (messages, infos)
}
