//! `encode` and `decode`.

use std::io::{Read, Write};

use rand::prelude::*;

use super::{Ran, Scratch, column, floats, run, utf16};
use crate::{bits, code, encode, random_bits};

/// The `rm:8:4` codeword of 0111, with one weak error.
const RECEIVED: [f32; 8] = [-1.0, -1.0, 1.0, -0.25, 1.0, 1.0, -1.0, -1.0];

#[test]
fn bytes_survive_the_round_trip_across_many_blocks() {
    let mut rng = StdRng::seed_from_u64(1);
    for spec in ["polar:64:57", "pac:128:64", "nr-dci:109:39,rnti=5"] {
        let messages = random_bits(&mut rng, 1000 * code(spec).message_length());
        let codewords = run(&format!("encode --code {spec}"), &messages).quiet();
        assert_eq!(codewords, encode(&code(spec), &messages));
        let symbols = run(&format!("encode --code {spec} --bpsk"), &messages).quiet();
        assert_eq!(
            run(&format!("decode --code {spec}"), &symbols).quiet(),
            messages
        );
    }
}

#[test]
fn packed_bits_are_one_stream_with_the_first_bit_highest() {
    assert_eq!(
        run("encode --code rm:8:4 --bits packed", &[0x73]).quiet(),
        [0xC3, 0x0F]
    );
    // Three frames of seven bits, and three bits of padding.
    let messages = [0xAB, 0xCD, 0xE8];
    let symbols = run("encode --code rm:8:7 --bits packed --bpsk", &messages).quiet();
    assert_eq!(
        run("decode --code rm:8:7 --bits packed", &symbols).quiet(),
        messages
    );
}

#[test]
fn text_bits_are_read_as_people_save_them() {
    let texts = [
        "01110011",
        "0\n1\n1\n1\n\n0\n0\n1\n1",
        "[[0 1\n 1 1]\n [0 0\n 1 1]]",
        "Messages of run 7\nb0;b1;b2;b3\n0;1;1;1;\n0;0;1;1;",
        ",0,1,2,3\n0,0,1,1,1\n1,0,0,1,1\n",
        "bits = [0, 1, 1, 1, 0, 0, 1, 1]",
        "0#a first bit\n1\n1\n1\n0\n0\n1\n1",
        "\u{FEFF}0111\r\n0011\r\n",
        "[0, 1, 1, 1] # frame 1\n[0\u{A0}0 1 1]",
        "0.000e+00 1.000e+00 1. 1.0\n0011",
    ];
    for input in texts
        .map(Vec::from)
        .into_iter()
        .chain([utf16("0111 0011", u16::to_le_bytes)])
    {
        assert_eq!(
            run("encode --code rm:8:4 --bits text", &input).text(),
            "11000011\n00001111\n"
        );
    }
    run("encode --code rm:8:4 --bits text", b"0111\r\n0121").refused("line 2: found '2'");
    run("encode --code rm:8:4 --bits text", b"0.1 1 1").refused("line 1");
    run("encode --code rm:8:4 --bits text", b",,,\n0,,1,1").refused("line 2: a cell is empty");
    run("encode --code rm:8:4 --bits text", b"0,#N/A,1,1").refused("found #N/A");
    run("encode --code rm:8:4", b"0111").refused("--bits text");
}

#[test]
fn a_truncated_frame_is_left_out_with_a_warning() {
    let encoded = run("encode --code rm:8:4", &bits("011100")).saying("2 of 4 bits");
    assert_eq!(encoded, bits("11000011"));
    let soft = floats(RECEIVED.repeat(2));
    assert_eq!(
        run("decode --code rm:8:4", &soft[..63]).saying("31 of 32 bytes"),
        bits("0111")
    );
}

#[test]
fn input_that_is_no_soft_values_is_pointed_out() {
    run("decode --code rm:8:4", b"").saying("empty");
    run("decode --code rm:8:4", &[0, 1].repeat(16)).saying("looks like bits");
    run("decode --code rm:8:4", &b"1.0 ".repeat(8)).saying("looks like text");
    run("decode --code rm:8:4", &floats([f32::NAN; 8])).saying("1 of 1 frame(s) held NaN");
}

#[test]
fn every_decoder_setting_has_a_flag() {
    let inverted = floats(RECEIVED.map(|value| -value));
    for (search, metric) in [
        ("fast", "m2"),
        ("bounded", "M1"),
        ("stack", "m0"),
        ("stack", "m3"),
    ] {
        let arguments = format!(
            "decode --code rm:8:4 --bits text --positive-bit 1 --search {search} \
             --metric {metric} --budget 1e4 --amplitude 0.9 --noise-variance 0.5 --stats"
        );
        assert_eq!(run(&arguments, &inverted).saying("1 proven"), b"0111\n");
    }
    let soft = floats(RECEIVED);
    run("decode --code rm:8:4 --search stack --budget 1", &soft).saying("ran out of budget");
    run("decode --code rm:8:4 --noise-variance -1", &soft).refused("-1");
    run("decode --code rm:8:4 --positive-bit 2", &soft).refused("2");
    run("decode --code rm:8:4 --false-alarm 2", &soft).refused("--false-alarm");
}

#[test]
fn rejected_frames_are_logged_and_can_be_dropped() {
    let mut rng = StdRng::seed_from_u64(2);
    let noise = floats((0..64).map(|_| rng.random_range(-1.0..1.0)));
    let mut clean = [1.0; 64];
    clean[9] = -0.5;
    let soft = [noise, floats(clean)].concat();
    let (scratch, decode) = (Scratch::new(), "decode --code rm:64:22 --false-alarm 1e-6");
    assert_eq!(
        scratch
            .run(decode, &soft)
            .saying("1 of 2 frame(s) were rejected")
            .len(),
        44
    );
    let dropping = format!("{decode} --drop-rejected --frame-info log.csv");
    assert_eq!(scratch.run(&dropping, &soft).saying("left out"), [0; 22]);
    let log = scratch.read("log.csv");
    let lines: Vec<&str> = log.lines().collect();
    assert_eq!(
        lines[0],
        "format_version,frame,cost,corrected,nodes,proven,rejected,had_nan,error_probability,likely"
    );
    assert!(lines[2].starts_with("1,1,0.5,1,"), "{log}");
    assert_eq!(column(&log, "proven")[1], 1.0);
    assert_eq!(column(&log, "rejected"), [1.0, 0.0]);
    assert_eq!(column(&log, "had_nan"), [0.0, 0.0]);
}

#[test]
fn a_refused_run_destroys_nothing() {
    let scratch = Scratch::new();
    scratch.write("old", "0 1 2 4");
    let late_fault = [vec![0; 100_000], vec![2]].concat();
    for (arguments, cause) in [
        ("encode --code rm:8:5 -o old", "Reed-Muller"),
        ("encode --code rm:8:4 absent -o old", "cannot read absent"),
        ("encode --code rm:8:4 -o old", "byte 100000 is 2"),
        ("encode --code rm:8:4 --bits text -o new", "line 1"),
        ("encode --code rm:8:4 old -o ./old", "same file"),
        (
            "encode --code polar:8:4 --frozen-file old -o old",
            "same file",
        ),
        (
            "decode --code rm:8:4 old -o new --frame-info old",
            "same file",
        ),
        (
            "decode --code rm:8:4 -o new --frame-info new",
            "two outputs",
        ),
        (
            "simulate --code rm:8:4 --ebn0 1 -o old --plot absent/plot.svg",
            "absent/plot.svg",
        ),
    ] {
        scratch.run(arguments, &late_fault).refused(cause);
        assert_eq!(
            (scratch.read("old").as_str(), scratch.file_count()),
            ("0 1 2 4", 1)
        );
    }
    scratch
        .run("encode --code rm:8:4 --bits text -o old", b"0111")
        .quiet();
    assert_eq!(
        (scratch.read("old").as_str(), scratch.file_count()),
        ("11000011\n", 1)
    );
}

#[test]
fn a_live_pipe_gets_each_frame_at_once_and_may_close() {
    let scratch = Scratch::new();
    let mut child = scratch.spawn("decode --code rm:8:4");
    let (mut stdin, mut stdout) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
    stdin.write_all(&floats(RECEIVED)).unwrap();
    let mut message = [9; 4];
    stdout.read_exact(&mut message).unwrap();
    assert_eq!(message, [0, 1, 1, 1]);
    drop(stdout);
    while stdin.write_all(&floats(RECEIVED)).is_ok() {}
    Ran::of(child).quiet();
}

#[cfg(target_os = "linux")]
#[test]
fn a_file_that_the_shell_appends_to_is_not_replaced() {
    let scratch = Scratch::new();
    scratch.write("log", "earlier\n");
    let log = std::fs::File::options()
        .append(true)
        .open(scratch.path("log"));
    let mut command = scratch.command("info --code rm:8:4 --format frozen -o /dev/stdout");
    assert!(command.stdout(log.unwrap()).status().unwrap().success());
    assert_eq!(scratch.read("log"), "earlier\n0 1 2 4\n");
}
