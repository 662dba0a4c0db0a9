//! The form that the searches see, against the encoder. `tests/codes` has the public side.

use super::*;

/// The sent bits of a choice of free bits, and the message that the form reads from it.
fn sent_and_message(form: &AffineForm, offset: Word, chosen: &[u8]) -> (Vec<u8>, Vec<u8>) {
    let (mut source, mut message) = (Word::default(), Word::default());
    for (bit, _) in form.free.iter().zip(chosen).filter(|&(_, &on)| on == 1) {
        source ^= &bit.source;
        message ^= &bit.message;
    }
    let mut mother = source.transformed();
    mother ^= &offset;
    let sent = form.sent.iter().map(|&at| mother.get(at.into()).into());
    let message = (0..form.free.len()).map(|bit| message.get(bit).into());
    (sent.collect(), message.collect())
}

fn encode(code: &Code, message: &[u8]) -> Vec<u8> {
    let mut codeword = vec![0; code.length()];
    code.encode(message, &mut codeword).unwrap();
    codeword
}

fn pattern(length: usize, seed: usize) -> Vec<u8> {
    let bit = |index: usize| ((index * 7919 + seed * 104_729).count_ones() % 2) as u8;
    (0..length).map(bit).collect()
}

#[test]
fn the_form_and_the_encoder_are_one_code() {
    for spec in [
        "polar:2:1",
        "polar:1024:1024",
        "polar:8:4,frozen=0/3/5/6,frozen-values=1011,systematic",
        "polar:64:20,design=ga,crc=0x104C11DB7,systematic",
        "polar:100:40,design=nr,crc=crc6,systematic",
        "pac:128:58,crc=crc6,order=natural",
        "bch:63:45",
        "bch:200:168",
        "golay:23:12",
        "golay:23:12,mirrored,mask=C0FFEE",
        "cyclic:26:16,poly=0x5B9,mask=00003F0",
        "rs:21:9,field=0xB",
        "linear:7:4,checks=96/5C/2E,message=last",
        "linear:7:4,checks=D8/B4/72",
        "nr-uci:20:11",
        "nr-uci:216:12",
        "nr-uci:120:64",
        "nr-dci:108:8,rnti=0x8421",
        "nr-bch:864:32",
    ] {
        let code = Code::parse(spec).unwrap();
        for seed in 0..8 {
            let chosen = pattern(code.message_length(), seed);
            let (sent, message) = sent_and_message(code.form(), code.offset(), &chosen);
            assert_eq!(sent, encode(&code, &message), "{spec}");
        }
    }
}

#[test]
fn the_form_of_any_rnti_ends_in_the_rnti() {
    let code = Code::parse("nr-dci:216:41").unwrap();
    let form = code.any_rnti_form().unwrap();
    for seed in 0..8 {
        let (sent, message) = sent_and_message(&form, form.offset, &pattern(41 + 16, seed));
        let (payload, rnti) = message.split_at(41);
        let rnti = rnti.iter().fold(0, |all, &bit| all << 1 | u16::from(bit));
        let changed = code.with_rnti(rnti).unwrap();
        let parsed = Code::parse(&format!("nr-dci:216:41,rnti={rnti}")).unwrap();
        assert_eq!(sent, encode(&changed, payload));
        assert_eq!(changed.to_string(), parsed.to_string());
        assert_eq!(changed.offset(), parsed.offset());
    }
}

#[test]
fn only_dci_has_an_rnti() {
    let code = Code::parse("nr-bch:864:32").unwrap();
    assert!(code.rnti().is_none() && code.any_rnti_form().is_none());
    let error = code.with_rnti(1).unwrap_err();
    assert!(error.to_string().contains("nr-bch:864:32"), "{error}");
}

#[test]
fn another_frozen_set_keeps_the_options() {
    let changed = |spec, frozen: &[u32]| {
        let code = Code::parse(spec).unwrap().with_frozen(frozen);
        code.map_or_else(|error| error.to_string(), |code| code.to_string())
    };
    assert_eq!(
        changed(
            "rm:8:4,frozen-values=1111,order=natural,systematic",
            &[1, 0]
        ),
        "polar:8:6,frozen=0/1,order=natural,systematic"
    );
    assert_eq!(
        changed("pac:8:2,crc=0x7,conv=11", &[0]),
        "pac:8:5,frozen=0,conv=11,crc=0x7,order=reversed"
    );
    assert!(changed("polar:8:1,crc=crc6", &[0, 1]).contains("at most 1"));
    assert!(changed("nr-uci:32:12", &[0]).contains("TS 38.212"));
    assert!(changed("polar:48:12,design=nr", &[0]).contains("TS 38.212"));
}

/// The decoder could not tell two messages apart that rate matching sends alike.
#[test]
fn rate_matching_loses_no_message_bit() {
    let mut accepted = 0;
    for (family, k) in [
        ("uci", 12),
        ("uci", 19),
        ("uci", 45),
        ("dci", 1),
        ("dci", 70),
    ] {
        for n in k..270 {
            let Ok(code) = Code::parse(&format!("nr-{family}:{n}:{k}")) else {
                continue;
            };
            let form = code.any_rnti_form().unwrap_or_else(|| code.form().clone());
            let as_sent = |bit: &affine::FreeBit| -> Word {
                let mother = bit.source.transformed();
                (0..n)
                    .filter(|&i| mother.get(form.sent[i].into()))
                    .collect()
            };
            // This panics on rows that are not independent.
            affine::row_reduce(&form.free.iter().map(as_sent).collect::<Vec<_>>());
            accepted += 1;
        }
    }
    // Every N from 21, 28, 56, 36 and 94 on.
    assert_eq!(accepted, 5 * 270 - (21 + 28 + 56 + 36 + 94));
}
