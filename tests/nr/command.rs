//! `polarssd nr-scan`.

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};
use std::thread;

use serde_json::{Value, json};

use crate::cells::N1;
use crate::signal::{Air, Ssb};

const EXAMPLE: &str = "gr-polarssd/examples/recording/cells.sigmf-meta";
const RAW: &str = "--format ci8 --sample-rate 5M --center-frequency 2155e6";

struct Run {
    succeeded: bool,
    output: String,
    errors: String,
}

impl Run {
    fn blocks(&self) -> Vec<Value> {
        assert!(self.succeeded, "{}", self.errors);
        let lines = self.output.lines();
        lines.map(|line| line.parse().unwrap()).collect()
    }

    #[track_caller]
    fn says(&self, words: &str) -> &Self {
        assert!(self.errors.contains(words), "{}", self.errors);
        self
    }
}

fn start<'a>(words: impl IntoIterator<Item = &'a str>) -> Child {
    let mut command = Command::new(env!("CARGO_BIN_EXE_polarssd"));
    command.arg("nr-scan").args(words).stdin(Stdio::piped());
    command.stdout(Stdio::piped()).stderr(Stdio::piped());
    command.spawn().unwrap()
}

fn run_words<'a>(words: impl IntoIterator<Item = &'a str>, input: &[u8]) -> Run {
    let mut child = start(words);
    let mut pipe = child.stdin.take().unwrap();
    let done = thread::scope(|scope| {
        // A refused run closes the pipe unread.
        scope.spawn(move || pipe.write_all(input).ok());
        child.wait_with_output().unwrap()
    });
    Run {
        succeeded: done.status.success(),
        output: String::from_utf8(done.stdout).unwrap(),
        errors: String::from_utf8(done.stderr).unwrap(),
    }
}

fn run(line: &str, input: &[u8]) -> Run {
    run_words(line.split(' '), input)
}

/// Scans a SigMF recording in `ci8` at 5 MS/s.
fn run_sigmf(samples: &[u8], captures: Value, line: &str) -> Run {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("air.sigmf-meta");
    let global = json!({"core:datatype": "ci8", "core:sample_rate": 5e6});
    fs::write(
        &path,
        json!({"global": global, "captures": captures}).to_string(),
    )
    .unwrap();
    fs::write(path.with_extension("sigmf-data"), samples).unwrap();
    run_words(line.split(' ').chain(path.to_str()), &[])
}

/// 1 ms at 5 MS/s, with a block at sample 1000.
fn one_cell(center: f64, frequency: f64) -> Air {
    let mut air = Air::new(5e6, center, 1e-3);
    let ssb = Ssb::new(321, frequency, 15_000);
    air.send(
        2e-4,
        Ssb {
            index: 2,
            half_frame: 1,
            sfn: 37,
            ..ssb
        },
    );
    air.noise(-5.0);
    air
}

#[test]
fn the_example_gives_a_row_for_each_cell() {
    let run = run(EXAMPLE, &[]);
    let start = |line| {
        str::split_whitespace(line)
            .take(5)
            .collect::<Vec<_>>()
            .join(" ")
    };
    let rows: Vec<_> = run.output.lines().skip(1).map(start).collect();
    assert_eq!(
        rows,
        [
            "42 2137.45 15 4 0,1,2,3",
            "317 2137.45 15 2 1,2",
            "808 2142.05 15 1 0"
        ]
    );
    run.says("3 cell(s) and 7 block(s) in 40000 samples");
}

#[test]
fn json_has_every_field() {
    let [mut block] = run(&format!("{RAW} --json"), &one_cell(2155e6, N1).bytes(20.0))
        .blocks()
        .try_into()
        .unwrap();
    assert!(block["frequency_offset"].take().as_f64().unwrap().abs() < 100.0);
    assert!((block["snr_db"].take().as_f64().unwrap() - 15.0).abs() < 1.0);
    let expected = json!({
        "format_version": 1, "offset": 1000, "pci": 321, "ssb_index": 2, "sfn": 37, "half_frame": 1,
        "ssb_frequency": 2_155_250_000_u64, "scs": 15_000, "frequency_offset": null,
        "mib": "042394", "k_ssb": 2, "scs_common": 15_000, "dmrs_type_a_position": 2,
        "coreset_zero": 7, "search_space_zero": 2, "barred": false,
        "intra_frequency_reselection": true, "snr_db": null, "corrected": 0, "proven": true,
    });
    assert_eq!(block, expected);
}

#[test]
fn a_wav_file_tells_its_rate() {
    let samples: Vec<u8> = one_cell(2155e6, N1)
        .bytes(0.0)
        .iter()
        .map(|byte| byte ^ 128)
        .collect();
    let size = samples.len() as u32;
    let format = [16, 0x2_0001, 5_000_000, 10_000_000, 0x8_0002].map(u32::to_le_bytes);
    let header = [
        b"RIFF",
        &(36 + size).to_le_bytes()[..],
        b"WAVEfmt ",
        format.as_flattened(),
        b"data",
    ];
    let wav = [&header.concat()[..], &size.to_le_bytes(), &samples].concat();
    assert_eq!(
        run("--json --center-frequency 2.155GHz", &wav).blocks()[0]["offset"],
        1000
    );
    run("--json", &wav).says("does not state its center frequency: give --center-frequency");
}

#[test]
fn real_samples_hold_the_band_above_the_center() {
    let mut air = Air::new(12e6, N1 - 3e6, 1e-3);
    air.send(2e-4, Ssb::new(5, N1, 15_000));
    let bytes: Vec<u8> = air
        .samples
        .iter()
        .flat_map(|x| x.re.to_le_bytes())
        .collect();
    let line = "--format f32 --sample-rate 12M --center-frequency 2152.25M --scs 15 --json";
    let [block] = run(line, &bytes).blocks().try_into().unwrap();
    assert_eq!(block["pci"], 5);
}

#[test]
fn a_recording_may_be_retuned() {
    let parts = [
        one_cell(2155e6, N1),
        one_cell(887e6, 887.05e6),
        one_cell(2155e6, N1),
    ];
    let samples = parts.map(|air| air.bytes(0.0)).concat();
    let capture =
        |start: u64, center: f64| json!({"core:sample_start": start, "core:frequency": center});
    let captures = json!([
        capture(0, 2155e6),
        capture(5000, 887e6),
        capture(10_000, 2155e6)
    ]);
    let places = |run: &Run| -> Value {
        let place = |block: &Value| {
            json!([
                block["offset"],
                block["ssb_frequency"].as_f64().unwrap() / 1e6
            ])
        };
        run.blocks().iter().map(place).collect()
    };
    let all = run_sigmf(&samples, captures.clone(), "--json");
    assert_eq!(
        places(&all),
        json!([[1000, 2155.25], [6000, 887.05], [11_000, 2155.25]])
    );
    let one = run_sigmf(&samples, captures, "--json --ssb-frequency 887.05M");
    assert_eq!(
        places(one.says("from sample 10000 on is skipped")),
        json!([[6000, 887.05]])
    );
}

#[test]
fn a_flag_corrects_the_recording() {
    let samples = one_cell(2155e6, N1).bytes(0.0);
    let wrong = json!([{"core:sample_start": 0, "core:frequency": 433e6}]);
    assert_eq!(
        run_sigmf(&samples, wrong, "--json --center-frequency 2155M")
            .blocks()
            .len(),
        1
    );
    let unknown = json!([{"core:sample_start": 0, "core:frequency": null}]);
    run_sigmf(&samples, unknown, "--json").says("does not state its center frequency");
}

#[test]
fn swapped_samples_are_found_with_the_flag_that_the_message_names() {
    let mut samples = one_cell(2155e6, N1).bytes(0.0);
    samples.chunks_mut(2).for_each(<[u8]>::reverse);
    assert!(run(RAW, &samples).says("try --swap-iq").output.is_empty());
    let blocks = run(&format!("{RAW} --json --swap-iq"), &samples).blocks();
    assert_eq!([&blocks[0]["pci"], &blocks[0]["offset"]], [321, 1000]);
    run(&format!("{} --swap-iq", RAW.replace("ci8", "f32")), &[]).says("needs complex samples");
}

#[test]
fn off_the_raster_the_center_may_be_wrong_or_left_out() {
    let samples = one_cell(2155.33e6, N1).bytes(0.0);
    assert!(
        run(RAW, &samples)
            .says("try --off-raster")
            .output
            .is_empty()
    );
    for (line, frequency) in [
        (RAW, 2_154_920_000_i64),
        ("-f ci8 --sample-rate 5M", -80_000),
    ] {
        let found = run(&format!("{line} --json --off-raster"), &samples).blocks();
        let [block] = found.try_into().unwrap();
        assert_eq!([&block["pci"], &block["ssb_frequency"]], [321, frequency]);
        assert!(block["frequency_offset"].as_f64().unwrap().abs() < 300.0);
    }
}

#[test]
fn a_cell_between_two_frequencies_has_one_row() {
    let blocks = [2e3, 3e3].map(|away| one_cell(2155e6, N1 + away).bytes(0.0));
    run(&format!("{RAW} --off-raster"), &blocks.concat()).says("1 cell(s) and 2 block(s)");
}

#[test]
fn a_cell_without_sib1_shows_no_coreset() {
    for (low_bits, shown) in [(7, ["23", "7", "2"]), (8, ["24", "-", "-"])] {
        let (mut air, ssb) = (Air::new(5e6, 2155e6, 1e-3), Ssb::new(9, N1, 15_000));
        let mib = ssb.mib & !(15 << 12) | low_bits << 12;
        air.send(
            2e-4,
            Ssb {
                mib,
                k_ssb_high: 1,
                ..ssb
            },
        );
        let table = run(RAW, &air.bytes(0.0)).output;
        let row = Vec::from_iter(table.lines().nth(1).unwrap().split_whitespace());
        assert_eq!(row[9..12], shown);
    }
}

#[test]
fn finding_nothing_is_said_in_words() {
    for input in [&[][..], &[1; 3000]] {
        let run = run(RAW, input);
        assert!(run.succeeded && run.output.is_empty());
        run.says("no cells found").says("too short");
        run.says("searched 3 raster points from 2155.25 to 2155.45 MHz at 15 kHz");
    }
}

#[test]
fn a_nan_is_named_and_the_rest_is_scanned() {
    let mut air = one_cell(2155e6, N1);
    air.samples[1234].im = f32::NAN;
    let parts = air.samples.iter().flat_map(|x| [x.re, x.im]);
    let bytes: Vec<u8> = parts.flat_map(f32::to_le_bytes).collect();
    let run = run(&format!("{} --json", RAW.replace("ci8", "cf32")), &bytes);
    assert_eq!(run.says("sample 1234 is NaN").blocks().len(), 1);
}

#[test]
fn bad_arguments_are_refused_with_their_cause() {
    for (line, words) in [
        ("-f ci8", "give --sample-rate and --center-frequency"),
        (
            "-f ci8 --center-frequency 2G",
            "its sample rate: give --sample-rate",
        ),
        (
            "-f cu8 --sample-rate 2.4M --center-frequency 2G",
            "cannot hold an SS/PBCH block",
        ),
        ("-f ci8 --sample-rate fast", "such as 7680000"),
        ("-f ci8 --sample-rate nan", "such as 7680000"),
        (
            "-f ci8 --sample-rate -5e6 --center-frequency 2G",
            "must be from 0",
        ),
        (
            "-f ci8 --sample-rate 20M --center-frequency 3427.5",
            "must be in Hz",
        ),
        (&format!("{RAW} --scs 60"), "15 or 30"),
        (
            &format!("{RAW} --ssb-frequency 2155.25"),
            "recorded band, 2152.5 to 2157.5 MHz",
        ),
    ] {
        assert!(!run(line, &[0; 100]).says(words).succeeded);
    }
}

#[test]
#[cfg(unix)]
fn a_live_pipe_shows_cells_at_once_and_the_table_after_ctrl_c() {
    let mut child = start(RAW.split(' '));
    let mut pipe = child.stdin.take().unwrap();
    let samples = one_cell(2155e6, N1).bytes(0.0);
    // It writes until the command has gone.
    let radio = thread::spawn(move || while pipe.write_all(&samples).is_ok() {});
    let mut notes = BufReader::new(child.stderr.take().unwrap()).lines();
    assert!(
        notes
            .next()
            .unwrap()
            .unwrap()
            .contains("found PCI 321 at 2155.25 MHz")
    );
    let interrupt = format!("kill -INT {}", child.id());
    assert!(
        Command::new("sh")
            .args(["-c", &interrupt])
            .status()
            .unwrap()
            .success()
    );
    let done = child.wait_with_output().unwrap();
    radio.join().unwrap();
    assert_eq!(done.status.code(), Some(130));
    assert!(
        String::from_utf8(done.stdout)
            .unwrap()
            .contains("321  2155.25")
    );
}
