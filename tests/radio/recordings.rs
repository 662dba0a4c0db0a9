//! SigMF, WAV and `.npy`. `tests/sigmf` holds the tests against SigMF's own library.

use serde_json::{Value, json};

use crate::command::{Bench, messages};

/// Five bursts with no gaps, as messages and as ci16 samples.
pub fn signal(bench: &Bench) -> (Vec<u8>, Vec<u8>) {
    let sent = messages(5);
    let samples = bench.output("transmit -f ci16 --phase random --ebn0 9", &sent);
    (sent, samples)
}

pub fn metadata(mut global: Value, captures: Value) -> String {
    let fields = global.as_object_mut().unwrap();
    fields.entry("core:datatype").or_insert("ci16_le".into());
    json!({"global": global, "captures": captures, "annotations": []}).to_string()
}

#[test]
fn a_sigmf_pair_is_found_by_any_of_its_names() {
    let (bench, sent) = (Bench::new("pair"), messages(5));
    bench.output("transmit -f ci8 --gap 10 -o 1.5GHz.sigmf-meta", &sent);
    for name in ["1.5GHz.sigmf-meta", "1.5GHz.sigmf-data", "1.5GHz"] {
        assert_eq!(bench.output(&format!("receive {name}"), &[]), sent);
    }
    bench.warns("receive -f cf32 1.5GHz.sigmf-data", &[], &sent, "to be ci8");
    bench.refuses("receive 1.5GHz -o 1.5GHz.sigmf-data", &[], "same file");

    let text = String::from_utf8(bench.read("1.5GHz.sigmf-meta")).unwrap();
    let marked = format!("\u{FEFF}{}", text.replace('\n', "\r\n"));
    let utf16 = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [utf16, marked.into_bytes()] {
        bench.write("1.5GHz.sigmf-meta", bytes);
        assert_eq!(bench.output("receive 1.5GHz", &[]), sent);
    }
}

#[test]
fn sigmf_headers_and_trailers_are_skipped() {
    let bench = Bench::new("headers");
    let (sent, samples) = signal(&bench);
    // The second header falls within a frame, and the trailer would be a burst.
    let parts = [
        &[7; 5],
        &samples[..400],
        &[7; 1001],
        &samples[400..],
        &samples[..512],
    ];
    bench.write("raw.dat", parts.concat());
    let global = json!({"core:dataset": "raw.dat", "core:trailing_bytes": 512.0});
    let captures = json!([
        {"core:sample_start": 0, "core:header_bytes": 5},
        {"core:sample_start": 100, "core:header_bytes": 1001},
    ]);
    bench.write("x.sigmf-meta", metadata(global, captures));
    assert_eq!(bench.output("receive x.sigmf-meta", &[]), sent);
}

#[test]
fn no_frame_spans_samples_that_sigmf_says_were_lost() {
    let bench = Bench::new("lost");
    let (sent, samples) = signal(&bench);
    bench.write("x.sigmf-data", [&samples[..400], &samples[448..]].concat());
    let captures = json!([
        {"core:sample_start": 0, "core:global_index": 1000},
        {"core:sample_start": 100, "core:global_index": 1112},
        {"core:sample_start": 200, "core:global_index": 1212},
    ]);
    bench.write("x.sigmf-meta", metadata(json!({}), captures));
    assert_eq!(bench.output("receive x", &[]), sent[42..]);
}

#[test]
fn unsupported_sigmf_is_named() {
    let bench = Bench::new("unsupported");
    bench.write("x.sigmf-data", signal(&bench).1);
    let needed = |name| json!([{"name": name, "version": "1.0.0", "optional": false}]);
    for (key, value, cause) in [
        ("core:datatype", json!("cf16_le"), "cf16_le"),
        ("core:num_channels", json!(2), "core:num_channels is 2"),
        ("core:metadata_only", json!(true), "no samples"),
        (
            "core:dataset",
            json!("../x.sigmf-data"),
            "beside the metadata",
        ),
        ("core:dataset", json!("gone.dat"), "gone.dat"),
        ("core:trailing_bytes", json!(u64::MAX), "too few"),
        ("core:trailing_bytes", json!(-4), "whole number"),
        ("core:extensions", needed("exotic"), "exotic"),
        (
            "core:extensions",
            needed("signal_scrambler"),
            "signal_scrambler",
        ),
    ] {
        bench.write("x.sigmf-meta", metadata(json!({key: value}), json!([])));
        bench.refuses("receive x", &[], cause);
    }
    let unsorted = json!([{"core:sample_start": 9}, {"core:sample_start": 3}]);
    bench.write("x.sigmf-meta", metadata(json!({}), unsorted));
    bench.refuses("receive x", &[], "ascending");
    bench.write("x.sigmf-meta", r#"{"global": {}}"#);
    bench.refuses("receive x", &[], "core:datatype");
    bench.write("x.sigmf", [b'x'; 2000]);
    bench.refuses("receive x.sigmf", &[], "tar");
}

pub fn chunk(name: &[u8; 4], body: &[u8]) -> Vec<u8> {
    let size = (body.len() as u32).to_le_bytes();
    [name, &size, body, &[0][..body.len() % 2]].concat()
}

pub fn format_body(tag: u16, channels: u16, bits: u16) -> Vec<u8> {
    let fields = [tag, channels, 48_000, 0, 0, 0, channels * bits / 8, bits];
    fields.map(u16::to_le_bytes).concat()
}

pub fn wav(format: &[u8], rest: &[u8]) -> Vec<u8> {
    let (odd, format) = (chunk(b"auxi", &[1; 165]), chunk(b"fmt ", format));
    chunk(b"RIFF", &[b"WAVE", &odd[..], &format, rest].concat())
}

#[test]
fn wav_is_read_at_every_depth() {
    let bench = Bench::new("depths");
    let (sent, samples) = signal(&bench);
    let values = samples
        .as_chunks()
        .0
        .iter()
        .copied()
        .map(i16::from_le_bytes);
    for (tag, bits) in [(1, 8), (1, 16), (1, 24), (1, 32), (3, 32), (3, 64)] {
        let store = |value: i16| match (tag, bits) {
            (1, 8) => vec![(value / 256 + 128) as u8],
            (1, _) => (i32::from(value) << 16).to_le_bytes()[4 - bits / 8..].to_vec(),
            (_, 32) => f32::from(value).to_le_bytes().to_vec(),
            _ => f64::from(value).to_le_bytes().to_vec(),
        };
        let data: Vec<u8> = values.clone().flat_map(store).collect();
        // What follows the data chunk is not samples, however much it looks like them.
        let rest = [chunk(b"data", &data), chunk(b"LIST", &data)].concat();
        let mut extensible = format_body(0xFFFE, 2, bits as u16);
        extensible.extend([22, 0, bits as u8, 0, 3, 0, 0, 0, tag as u8]);
        extensible.resize(40, 0);
        for format in [format_body(tag, 2, bits as u16), extensible] {
            assert_eq!(bench.output("receive", &wav(&format, &rest)), sent);
        }
    }
}

#[test]
fn unfinished_and_long_wav_is_read_and_the_rest_refused() {
    let bench = Bench::new("wav");
    let (sent, samples) = signal(&bench);
    let stereo = format_body(1, 2, 16);
    let sized = |size: u32| [b"data", &size.to_le_bytes(), &samples[..]].concat();
    for size in [0, u32::MAX] {
        assert_eq!(bench.output("receive", &wav(&stereo, &sized(size))), sent);
    }
    let long = chunk(b"ds64", &[0, 1024, 256].map(u64::to_le_bytes).concat());
    let mut rf64 = wav(&stereo, &[long, sized(u32::MAX)].concat());
    rf64[..4].copy_from_slice(b"RF64");
    bench.warns(
        "receive",
        &rf64,
        &sent[..84],
        "1536 bytes after its samples",
    );

    let whole = wav(&stereo, &chunk(b"data", &samples));
    bench.warns(
        "receive",
        &whole[..whole.len() - 4],
        &sent[..168],
        "fewer samples",
    );
    bench.warns(
        "receive",
        &whole[..whole.len() - 5],
        &sent[..168],
        "mid-sample",
    );
    bench.refuses("receive", &whole[..100], "ends before");
    bench.refuses(
        "receive",
        &wav(&format_body(1, 4, 16), &sized(0)),
        "4 channels",
    );
    bench.refuses("receive", &wav(&format_body(7, 2, 8), &sized(0)), "0x0007");
}

fn npy(kind: &str, shape: &str, data: &[u8]) -> Vec<u8> {
    let header = format!("{{'descr': '{kind}', 'fortran_order': False, 'shape': ({shape}), }}\n");
    let size = (header.len() as u16).to_le_bytes();
    [b"\x93NUMPY\x01\x00", &size[..], header.as_bytes(), data].concat()
}

#[test]
fn an_array_is_read_by_its_type_and_raw_doubles_are_pointed_out() {
    let (bench, sent) = (Bench::new("arrays"), messages(5));
    let samples = |format: &str| bench.output(&format!("transmit -f {format} --ebn0 9"), &sent);
    for (format, kind) in [("cf32", "<c8"), ("cf64", "<c16"), ("f32", "<f4")] {
        let array = npy(kind, "640,", &samples(format));
        assert_eq!(bench.output("receive", &array), sent, "{kind}");
        bench.warns("receive -f ci8", &array, &sent, "--format is ignored");
    }
    let pairs = npy("<f4", "640, 2", &samples("cf32"));
    bench.refuses("receive", &pairs, "save i + 1j * q");
    assert_eq!(bench.output("receive -f cf32", &pairs), sent);
    for (stored, read_as) in [("cf64", "cf32"), ("cf32", "cf64")] {
        let said = bench
            .run(&format!("receive -f {read_as}"), &samples(stored))
            .errors;
        assert!(said.contains(&format!("use --format {stored}")), "{said}");
    }
}

#[test]
fn tables_and_containers_are_not_taken_for_samples() {
    let bench = Bench::new("tables");
    let table = format!("i,q\n{}", "0.25,-1.5e-3\n".repeat(500));
    bench.refuses("receive -f cf32", table.as_bytes(), "it is text");
    bench.refuses(
        "receive -f cf32",
        b"MATLAB 5.0 MAT-file\0\0",
        "scipy.io.loadmat",
    );
}
