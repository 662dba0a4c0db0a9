//! Input that is probably something else gets a warning, and ordinary input gets none.

use rand::prelude::*;
use rand_distr::StandardNormal;

use super::{case, run};
use crate::{code, encode, random_bits};

/// Noisy symbols of random messages.
fn received(spec: &str, frames: usize, noise: f64) -> Vec<f64> {
    let (code, mut rng) = (code(spec), StdRng::seed_from_u64(frames as u64));
    let messages = random_bits(&mut rng, frames * code.message_length());
    let symbols = encode(&code, &messages)
        .into_iter()
        .map(|bit| 1.0 - 2.0 * f64::from(bit));
    symbols
        .map(|it| it + noise * rng.sample::<f64, _>(StandardNormal))
        .collect()
}

fn stored<const BYTES: usize>(values: &[f64], store: impl Fn(f64) -> [u8; BYTES]) -> Vec<u8> {
    values.iter().copied().flat_map(store).collect()
}

fn floats(values: &[f64], change: impl Fn(f64) -> f64) -> Vec<u8> {
    stored(values, |it| (change(it) as f32).to_le_bytes())
}

const DECODE: &str = "decode --code polar:64:32";

#[test]
fn another_number_format_is_named() {
    for (frames, noise) in [(2, 0.0), (2, 0.5), (40, 0.0), (40, 0.5)] {
        let soft = received("polar:64:32", frames, noise);
        for (bytes, advice) in [
            (stored(&soft, f64::to_le_bytes), "--format f64"),
            (stored(&soft, |it| (it * 0.7).to_le_bytes()), "--format f64"),
            (stored(&soft, |it| [(it * 8.0) as i8 as u8]), "--format i8"),
            (stored(&soft, |it| [(it * 64.0) as i8 as u8]), "--format i8"),
            (
                stored(&soft, |it| ((it * 1e3) as i16).to_le_bytes()),
                "--format i16",
            ),
            (
                stored(&soft, |it| ((it * 1e2) as i32).to_le_bytes()),
                "like int32",
            ),
            (
                stored(&soft, |it| (it as f32).to_be_bytes()),
                "big-endian float32",
            ),
            (
                stored(&soft, |it| u64::from((it as f32).to_bits()).to_le_bytes()),
                "complex",
            ),
        ] {
            run(DECODE, &bytes).saying(advice);
            // Silence before the signal hides nothing.
            run(DECODE, &[vec![0; 1 << 17], bytes].concat()).saying(advice);
        }
        for format in ["f64", "i8", "i16"] {
            let arguments = format!("{DECODE} --format {format}");
            run(&arguments, &floats(&soft, |it| it * 1.1)).saying("--format f32");
        }
    }
    run(&format!("{DECODE} --format f32"), &case("llr.npy")).saying("--format npy");
    run(&format!("{DECODE} --format f32"), &case("llr-bom.csv")).saying("--format text");
}

#[test]
fn signed_and_unsigned_integers_are_told_apart() {
    let soft = received("polar:64:32", 80, 0.5);
    // The larger scale clips many values.
    for scale in [0.3, 0.7] {
        let bytes = stored(&soft, |it| [(128.0 + 128.0 * scale * it) as u8]);
        let shorts = stored(&soft, |it| {
            ((32768.0 * (1.0 + scale * it)) as u16).to_le_bytes()
        });
        for (bits, unsigned) in [(8, bytes), (16, shorts)] {
            let mut signed = unsigned.clone();
            signed
                .chunks_mut(bits / 8)
                .for_each(|it| it[bits / 8 - 1] ^= 0x80);
            for (right, wrong, file) in [('u', 'i', unsigned), ('i', 'u', signed)] {
                let read_as = |kind| format!("{DECODE} --positive-bit 0 --format {kind}{bits}");
                let advice = format!("use --format {right}{bits}\n");
                run(DECODE, &file).saying(&advice);
                run(&read_as(wrong), &file).saying(&advice);
                run(&read_as(right), &file).quiet();
            }
        }
    }
}

#[test]
fn complex_values_are_pointed_out() {
    let soft = received("polar:64:32", 20, 0.4);
    let mut rng = StdRng::seed_from_u64(2);
    let pair = |&it: &f64| [it, 0.4 * rng.sample::<f64, _>(StandardNormal)];
    let pairs = Vec::from_iter(soft.iter().flat_map(pair));
    run(DECODE, &floats(&pairs, |it| it)).saying("complex numbers");
    let doubles = stored(&pairs, f64::to_le_bytes);
    run(&format!("{DECODE} --format f64"), &doubles).saying("save their real parts");
    let scratch = super::Scratch::new();
    scratch.write("x.cf32", floats(&soft, |it| it));
    (scratch.run(&format!("{DECODE} x.cf32"), b"")).saying("a .cf32 file holds complex numbers");
}

#[test]
fn ordinary_input_gets_no_warning() {
    let changes: [fn(f64) -> f64; 8] = [
        |it| it,
        |it| it * 0.7,
        |it| it * 1e-30,
        |it| it * 3e4,
        |it| (it * 4.0).round(),
        |it| (it * 9.0).clamp(-3.0, 3.0),
        |it| if it > 1.2 { 1e9 } else { it },
        |it| if it.abs() < 0.7 { 0.0 } else { it },
    ];
    for (frames, noise) in [(1, 0.0), (1, 0.5), (40, 0.0), (40, 0.5)] {
        let soft = received("polar:64:32", frames, noise);
        for change in changes {
            run(DECODE, &floats(&soft, change)).quiet();
        }
        for (format, bytes) in [
            ("f64", stored(&soft, f64::to_le_bytes)),
            ("i8", stored(&soft, |it| [(it * 30.0) as i8 as u8])),
            ("i16", stored(&soft, |it| ((it * 2e4) as i16).to_le_bytes())),
        ] {
            run(&format!("{DECODE} --format {format}"), &bytes).quiet();
        }
    }
    run(DECODE, &floats(&[1.0; 640], |it| it)).quiet();
}

#[test]
fn values_of_one_sign_are_pointed_out() {
    let hard = case("hard-bits.f32");
    run(DECODE, &hard)
        .saying("no value is negative: all are 0 or 1; for hard bits, use --format bits");
    let messages = run(&format!("{DECODE} --format bits"), &hard).quiet();
    let codewords = encode(&code("polar:64:32"), &messages);
    assert!(
        codewords
            .iter()
            .flat_map(|&bit| f32::from(bit).to_le_bytes())
            .eq(hard)
    );

    let soft = received("polar:64:32", 2, 0.5);
    run(DECODE, &floats(&soft, |it| 128.0 + 20.0 * it)).saying("no value is negative");
    run(DECODE, &floats(&soft, |it| -it.abs())).saying("no value is positive");
    run(DECODE, &floats(&soft, |_| 0.0)).saying("every value is 0");
}

#[test]
fn the_other_sign_is_pointed_out_where_the_code_can_tell() {
    let decode = "decode --code nr-bch:864:32 --false-alarm 1e-15 --bits text";
    let inverted = case("inverted-pbch.f32");
    run(decode, &inverted).saying("--positive-bit 1");
    let right = run(&format!("{decode} --positive-bit 1"), &inverted);
    assert_eq!(right.text(), "11001011001111100111101111010111\n");

    for (spec, frames) in [
        ("polar:128:64,crc=crc11", 1),
        ("nr-dci:108:40", 1),
        ("polar:16:6,crc=crc6", 40),
    ] {
        let decode = format!("decode --code {spec}");
        let soft = floats(&received(spec, frames, 0.4), |it| it);
        run(&decode, &soft).quiet();
        run(&format!("{decode} --positive-bit 1"), &soft).saying("try --positive-bit 0");
        let noise = floats(&received(spec, 300, 100.0), |it| it);
        let said = run(&format!("{decode} --budget 1000"), &noise).stderr;
        assert!(!said.contains("other sign"), "{spec}");
    }
}

const MISFIT: &str = "no better than noise";

#[test]
fn words_of_another_code_are_pointed_out() {
    for (name, wrong, right) in [
        ("bch-low-power-first", "bch:63:45", "bch:63:45,mirrored"),
        ("golay-ae3", "golay:24:12", "cyclic:24:12,poly=0xAE3"),
        ("rds-no-offset", "bch:26:16", "cyclic:26:16,poly=0x5B9"),
        (
            "ccsds-tc",
            "cyclic:63:56,poly=0xC5",
            "cyclic:63:56,poly=0xC5,mask=00000000000000FE",
        ),
    ] {
        let words = case(&format!("{name}.txt"));
        let decode = |spec| run(&format!("decode -c {spec} -f bits --bits text"), &words);
        decode(wrong).saying(MISFIT);
        assert_eq!(decode(right).quiet(), case(&format!("{name}.expected")));
    }
    for (wrong, right, frames) in [
        ("rm:64:42", "bch:64:45", 30),
        ("bch:63:51", "bch:63:51,field=0x67", 3000),
        ("bch:127:64 --budget 3000", "bch:127:64,mirrored", 5),
    ] {
        let soft = floats(&received(right, frames, 0.2), |it| it);
        let said = run(&format!("decode --code {wrong}"), &soft).stderr;
        assert_eq!(said.matches(MISFIT).count(), 1, "{wrong}: {said}");
    }
}

#[test]
fn frames_of_the_right_code_fit_it_even_where_one_in_ten_is_lost() {
    for (spec, noise) in [
        ("golay:24:12", 0.87),
        ("bch:7:4", 0.8),
        ("rm:64:57", 0.5),
        ("rm:8:7", 0.55),
        ("polar:8:8", 0.5),
        ("nr-uci:200:20", 2.0),
    ] {
        for frames in [1, 2, 3, 5, 10, 30, 300] {
            let (soft, decode) = (
                received(spec, frames, noise),
                format!("decode -c {spec} -f f32"),
            );
            let said = run(&decode, &floats(&soft, |it| it)).stderr;
            assert!(!said.contains(MISFIT), "{frames} of {spec}");
        }
    }
    let noise = floats(&received("golay:24:12", 100, 100.0), |it| it);
    run("decode -c golay:24:12", &noise).saying(MISFIT);
    assert!(
        !run("decode -c golay:24:12 --false-alarm 0.01", &noise)
            .stderr
            .contains(MISFIT)
    );
    // Silence says nothing either way.
    run("decode -c golay:24:12", &[vec![0; 960], noise].concat()).saying(MISFIT);
}

/// Here the complement of a codeword is nearly another, and a small budget finds neither surely.
#[test]
fn a_weak_trial_does_not_blame_the_sign() {
    let mut rng = StdRng::seed_from_u64(1);
    for _ in 0..6 {
        let rows = Vec::from_iter((0..256 * 11).map(|_| u8::from(rng.random_bool(0.9))));
        let spec = polarssd::Code::from_generator(256, &rows)
            .unwrap()
            .to_string();
        let soft = floats(&received(&spec, 20, 3.4), |it| it);
        run(&format!("decode --code {spec}"), &soft).quiet();
    }
}

#[test]
fn a_poly_without_its_leading_term_is_pointed_out() {
    // Its degree is one less, so the code exists, with a parity bit at the end.
    run("info --code cyclic:112:88,poly=0xFFF409", b"").saying("write poly=0x1FFF409");
    run("info --code cyclic:48:32,poly=0x1021", b"").refused("write poly=0x11021");
    for spec in [
        "112:88,poly=0x1FFF409",
        "26:16,poly=0x5B9",
        "32:21,poly=0x769",
        "24:12,poly=0xAE3",
        "20:8,poly=0xC75",
        "16:7,poly=0x139",
        "15:11,poly=0x1D",
        "111:88,poly=0xFFF409",
    ] {
        run(&format!("info --code cyclic:{spec}"), b"").quiet();
    }
}

#[test]
fn a_crc_in_another_notation_keeps_its_meaning_and_is_pointed_out() {
    let (spec, soft) = (
        "polar:128:32,design=nr,order=natural,systematic",
        case("crc16-frames.f32"),
    );
    assert_eq!(
        run(
            &format!("decode --code {spec},crc=0x11021 --bits text"),
            &soft
        )
        .text(),
        "00000111100101111110100111111110\n01100000101110000010001000111011\n"
    );
    run(&format!("decode --code {spec},crc=0x1021"), &soft).saying("write crc=0x11021");
    for (given, bits, meant) in [
        ("0x1021", 12, "0x11021"),
        ("0x07", 2, "0x107"),
        ("0X04c11db7", 26, "0x104C11DB7"),
        ("0xA001", 15, "0x18005"),
        ("0x8810", 15, "0x11021"),
    ] {
        let table = run(&format!("info --code {spec},crc={given}"), b"").saying(meant);
        assert!(
            String::from_utf8(table)
                .unwrap()
                .contains(&format!("CRC     {bits} bits\n"))
        );
    }
    run("info --code rm:64:26,crc=0x1021", b"").refused("write crc=0x11021");
    for (spec, bits) in [
        ("polar:64:32,crc=crc6", 6),
        ("nr-uci:94:11", 0),
        ("nr-uci:94:12", 6),
        ("nr-uci:94:24", 11),
        ("nr-bch:864:32", 24),
    ] {
        let object = run(&format!("info --code {spec} --format json"), b"").text();
        assert!(
            object.contains(&format!("\"crc_bits\":{bits},")),
            "{object}"
        );
    }
}

#[test]
fn bits_that_would_be_regrouped_are_pointed_out() {
    let transmit = "transmit --code rm:8:4 --sync EB90 --format f32 --pad";
    for command in ["encode --code rm:8:4", transmit] {
        for (format, input, cause) in [
            (
                "text",
                case("rows-of-five.txt"),
                "a row of 5 bit(s), but a frame has 4",
            ),
            ("text", case("empty-last-column.csv"), "an empty cell"),
            ("text", b"0111\n011\n01111".to_vec(), "line 2"),
            (
                "text",
                b"1,0;0,0;1,0;1,0\n0,0;0,0;1,0;1,0".to_vec(),
                "a row of 8",
            ),
            ("bytes", case("bits-int64.bin"), "int64"),
            ("bytes", [0, 0, 0, 1].repeat(8), "int32"),
            ("packed", crate::bits("01110011"), "--bits bytes"),
            ("packed", b"0111\n0011\n".to_vec(), "--bits text"),
        ] {
            run(&format!("{command} --bits {format}"), &input).saying(cause);
        }
    }
    run("encode --code rm:8:4", &floats(&[0.0, 1.0], |it| it)).refused("floats");
    run("encode --code rm:8:4", &crate::bits("1000000000000000")).quiet();
}
