//! Recordings as recorders really write them.

use std::fs;
use std::io::Write;
use std::process::{Command, Stdio};

use serde_json::json;

use crate::command::{Bench, messages};
use crate::recordings::{chunk, format_body, metadata, signal, wav};

const CASES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cases");
const TEXT: &str = "field test, 20 bytes";

/// Receives on the link of the files in `tests/cases`. Returns the text and the remarks.
fn receive(arguments: &[&str], input: &[(&[u8], usize)]) -> (String, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_polarssd"));
    command.args("receive -c polar:64:32 -s 1ACFFC1D --bits packed".split(' '));
    command
        .args(arguments)
        .current_dir(CASES)
        .stdin(Stdio::piped());
    let mut child = (command
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn())
    .unwrap();
    for &(bytes, times) in input {
        (0..times).for_each(|_| child.stdin.as_mut().unwrap().write_all(bytes).unwrap());
    }
    let done = child.wait_with_output().unwrap();
    let [text, remarks] = [done.stdout, done.stderr].map(|it| String::from_utf8_lossy(&it).into());
    assert!(done.status.success(), "{remarks}");
    (text, remarks)
}

#[test]
fn mono_wav_and_sigmf_without_a_sample_start_are_read() {
    for name in ["mono.wav", "no-sample-start.sigmf-meta"] {
        let (text, remarks) = receive(&[name], &[]);
        assert!(text == TEXT && !remarks.contains("warning"), "{remarks}");
    }
}

#[test]
fn a_wav_size_that_wrapped_loses_no_frame() {
    let [header, bursts] = ["wrapped-header.bin", "bursts.ci16"]
        .map(|name| fs::read(format!("{CASES}/{name}")).unwrap());
    // As float64, the 4 GiB are a quarter of the samples.
    let widen = |part: &[u8; 2]| f64::from(i16::from_le_bytes(*part)).to_le_bytes();
    let bursts: Vec<u8> = bursts.as_chunks().0.iter().flat_map(widen).collect();
    let size = 2 * bursts.len() as u32;
    let (format, tail) = (format_body(3, 2, 64), chunk(b"note", &bursts));
    let riff = (36 + size + tail.len() as u32).to_le_bytes();
    let header = [
        b"RIFF",
        &riff,
        &header[8..20],
        &format,
        b"data",
        &size.to_le_bytes(),
    ]
    .concat();
    let zeros = vec![0; 1 << 20];
    let parts = [
        (&header[..], 1),
        (&bursts, 1),
        (&zeros, 4096),
        (&bursts, 1),
        (&tail, 1),
    ];
    let (text, remarks) = receive(&[], &parts);
    assert!(
        text == TEXT.repeat(2) && !remarks.contains("warning"),
        "{text} {remarks}"
    );
}

#[test]
fn a_wav_size_that_is_a_placeholder_or_stale_loses_no_frame() {
    let bench = Bench::new("sizes");
    let (sent, samples) = signal(&bench);
    let sized = |size: u32| {
        let data = [b"data", &size.to_le_bytes(), &samples[..]].concat();
        let mut file = wav(&format_body(1, 2, 16), &data);
        let riff = size.wrapping_add((file.len() - samples.len() - 8) as u32);
        file[4..8].copy_from_slice(&riff.to_le_bytes());
        file
    };
    for size in [0, 0x7FFF_EFFC, 0x7FFF_0000, 0x8000_0000, 0xFFFF_FFDB] {
        let run = bench.run("receive", &sized(size));
        assert!(
            run.output == sent && !run.errors.contains("warning"),
            "{}",
            run.errors
        );
    }
    for size in [1024, 1027] {
        bench.warns("receive", &sized(size), &sent, "more than it declares");
    }
    let whole = sized(samples.len() as u32);
    let tagged = bench.run(
        "receive",
        &[whole.clone(), chunk(b"LIST", &samples)].concat(),
    );
    assert!(tagged.output == sent && !tagged.errors.contains("warning"));
    let rest = [chunk(b"data", &samples), chunk(b"data", &samples)].concat();
    bench.warns(
        "receive",
        &wav(&format_body(1, 2, 16), &rest),
        &sent,
        "are not read",
    );
}

#[test]
fn sigmf_is_read_with_its_writers_quirks() {
    let bench = Bench::new("quirks");
    let (sent, samples) = signal(&bench);
    bench.write("x.sigmf-data", samples);
    let start = json!([{"core:sample_start": 0}]);
    let needed = json!([{"name": "antenna", "version": "1.0.0", "optional": false}]);
    let lengths = json!([{"core:length": 100}, {"core:length": 100}, {"core:sample_start": 200}]);
    for text in [
        metadata(json!({}), lengths),
        metadata(json!({}), start[0].clone()),
        metadata(json!({}), json!(null)),
        metadata(
            json!({"core:num_channels": 0, "core:dataset": ""}),
            json!([{}]),
        ),
        metadata(
            json!({"core:num_channels": "1", "core:offset": []}),
            start.clone(),
        ),
        metadata(
            json!({"core:datatype": "sc16", "core:extensions": needed}),
            start.clone(),
        ),
        metadata(json!({"core:dataset": "./x.sigmf-data"}), start.clone()),
        metadata(
            json!({"core:dataset": "C:\\radio\\x.sigmf-data"}),
            start.clone(),
        ),
        metadata(json!({"a": [7, "NaN \" 8"]}), start.clone()).replace('7', "NaN, -Infinity"),
        metadata(json!({"a": "7"}), start.clone()).replace('7', "\t") + "  ]\n}\0",
    ] {
        bench.write("x.sigmf-meta", &text);
        let run = bench.run("receive x", &[]);
        assert!(
            run.output == sent && !run.errors.contains("warning"),
            "{text}: {}",
            run.errors
        );
    }
}

/// A SigMF archive whose members have exactly these names.
fn archive(names: [&str; 2], samples: &[u8]) -> Vec<u8> {
    let mut archive = tar::Builder::new(Vec::new());
    let text = metadata(json!({}), json!([]));
    for (name, bytes) in names.into_iter().zip([text.as_bytes(), samples]) {
        let mut header = tar::Header::new_ustar();
        header.as_old_mut().name[..name.len()].copy_from_slice(name.as_bytes());
        header.set_size(bytes.len() as u64);
        header.set_cksum();
        archive.append(&header, bytes).unwrap();
    }
    archive.into_inner().unwrap()
}

#[test]
fn a_sigmf_archive_is_read_however_it_spells_its_paths() {
    let bench = Bench::new("paths");
    let (sent, samples) = signal(&bench);
    for names in [
        ["./x.sigmf-meta", "x.sigmf-data"],
        ["a/x.sigmf-meta", "/a/./x.sigmf-data"],
    ] {
        bench.write("x.sigmf", archive(names, &samples));
        assert_eq!(bench.output("receive x.sigmf", &[]), sent);
    }
}

#[test]
fn a_sigmf_archive_that_was_cut_short_says_so() {
    let bench = Bench::new("cut");
    let (sent, samples) = signal(&bench);
    let whole = archive(["x.sigmf-meta", "x.sigmf-data"], &samples);
    bench.write("x.sigmf", &whole[..5 * 512]);
    bench.warns("receive x.sigmf", &[], &sent[..84], "fewer samples");
}

#[test]
fn signed_samples_read_as_unsigned_are_pointed_out_and_the_reverse() {
    let (_, remarks) = receive(&["-f", "cu8", "signed.ci8"], &[]);
    assert!(
        remarks.contains("look signed") && remarks.contains("--format ci8"),
        "{remarks}"
    );
    let bench = Bench::new("signed");
    for (own, other) in [("ci8", "cu8"), ("cu8", "ci8")] {
        for (channel, frames, is_plain) in [
            ("--ebn0 6 --phase random", 5, true),
            ("--ebn0 6 --phase random --gap 500", 100, true),
            ("--amplitude 0.02 --ebn0 10", 5, true),
            ("--amplitude 0.5 --gap 50", 5, true),
            ("--amplitude 1 --phase 20", 5, false),
            ("--amplitude 1 --phase random --ebn0 10", 20, false),
        ] {
            let samples = bench.output(&format!("transmit -f {own} {channel}"), &messages(frames));
            let doubts = |format| {
                let errors = bench.run(&format!("receive -f {format}"), &samples).errors;
                errors.matches("samples look").count()
            };
            assert_eq!(doubts(own), 0, "{own} {channel}");
            assert!(!is_plain || doubts(other) == 1, "{own} {channel}");
        }
    }
}
