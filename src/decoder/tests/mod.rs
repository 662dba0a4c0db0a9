mod confidence;
mod exactness;
mod independence;
mod lists;
mod mixtures;
mod oracle;
mod reference;
mod rejection;
mod screen;
mod settings;
mod signals;
mod soft;

use super::*;

/// The setups of every vector path, with the trees that the code chooses and with each tree alone.
fn setups() -> impl Iterator<Item = Setup> {
    InstructionSet::available()
        .into_iter()
        .flat_map(|(_, vectors)| {
            [None, Some(Lead::Alone), Some(Lead::Second)].map(|lead| Setup {
                lead,
                always_weighs: lead.is_some(),
                ..Setup::new(vectors)
            })
        })
}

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
