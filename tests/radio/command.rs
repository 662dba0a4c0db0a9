//! `polarssd transmit` and `polarssd receive`, on pipes and raw files.

use std::collections::HashSet;
use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use serde_json::Value;

use crate::signal::{SYNC_64, Signal};

const FORMATS: [&str; 6] = ["f32", "cf32", "cf64", "ci16", "ci8", "cu8"];

/// A folder in which to run the command with rm:64:42 and the 64-bit sync word.
pub struct Bench(PathBuf);

pub struct Run {
    pub succeeded: bool,
    pub output: Vec<u8>,
    pub errors: String,
}

impl Bench {
    pub fn new(name: &str) -> Self {
        let folder = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(format!("radio-{name}"));
        let _ = fs::remove_dir_all(&folder);
        fs::create_dir_all(&folder).unwrap();
        Self(folder)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::write(self.0.join(name), bytes).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.0.join(name)).unwrap()
    }

    fn start(&self, line: &str) -> Child {
        let mut command = Command::new(env!("CARGO_BIN_EXE_polarssd"));
        command.current_dir(&self.0).args(line.split(' '));
        command.args(["--code", "rm:64:42", "--sync", SYNC_64]);
        command.stdin(Stdio::piped()).stdout(Stdio::piped());
        command.stderr(Stdio::piped()).spawn().unwrap()
    }

    pub fn run(&self, line: &str, input: &[u8]) -> Run {
        let mut child = self.start(line);
        let mut pipe = child.stdin.take().unwrap();
        let done = thread::scope(|scope| {
            // A refused run closes the pipe unread.
            scope.spawn(move || pipe.write_all(input).ok());
            child.wait_with_output().unwrap()
        });
        let errors = String::from_utf8(done.stderr).unwrap();
        assert!(!errors.contains("panicked"), "{line}: {errors}");
        Run {
            succeeded: done.status.success(),
            output: done.stdout,
            errors,
        }
    }

    pub fn output(&self, line: &str, input: &[u8]) -> Vec<u8> {
        let run = self.run(line, input);
        assert!(run.succeeded, "{line}: {}", run.errors);
        run.output
    }

    /// Checks that a run gives `expected` and says `remark`.
    pub fn warns(&self, line: &str, input: &[u8], expected: &[u8], remark: &str) {
        let run = self.run(line, input);
        assert!(
            run.succeeded && run.errors.contains(remark),
            "{line}: {}",
            run.errors
        );
        assert!(run.output == expected, "{line}: {} bytes", run.output.len());
    }

    pub fn refuses(&self, line: &str, input: &[u8], cause: &str) {
        let run = self.run(line, input);
        assert!(!run.succeeded && run.output.is_empty(), "{line}");
        assert!(run.errors.contains(cause), "{line}: {}", run.errors);
    }
}

pub fn messages(frames: usize) -> Vec<u8> {
    Signal::new("rm:64:42", SYNC_64).random_bits(42 * frames)
}

fn json_lines(output: &[u8]) -> Vec<Value> {
    let lines = output
        .lines()
        .map(|line| serde_json::from_str(&line.unwrap()));
    lines.map(Result::unwrap).collect()
}

#[test]
fn every_format_delivers_99_percent_of_bursts_at_4_5_db() {
    const BURSTS: usize = 10_000;
    let (bench, sent) = (Bench::new("rates"), messages(BURSTS));
    let known: HashSet<&[u8]> = sent.chunks(42).collect();
    for format in FORMATS {
        let channel = "--ebn0 4.5 --gap 0:300 --phase random";
        let samples = bench.output(&format!("transmit --format {format} {channel}"), &sent);
        let received = bench.output(&format!("receive --format {format}"), &samples);
        let frames: HashSet<&[u8]> = received.chunks(42).collect();
        let right = frames.intersection(&known).count();
        let wrong = received.len() / 42 - right;
        println!("{format}: {right} of {BURSTS} decoded, {wrong} false frames");
        assert!(
            right * 100 >= BURSTS * 99 && wrong * 100 < BURSTS,
            "{format}"
        );
    }
}

#[test]
fn a_burst_is_the_sync_word_and_then_codewords_with_0_as_plus_1() {
    let mut signal = Signal::new("rm:64:42", SYNC_64);
    let (bench, sent) = (Bench::new("burst"), signal.random_bits(84));
    let mut codewords = vec![0; 128];
    signal.code.encode(&sent, &mut codewords).unwrap();
    let sync = (0..64)
        .rev()
        .map(|bit| (0x0347_76C7_2728_95B0_u64 >> bit & 1) as u8);
    let bits: Vec<u8> = sync.chain(codewords).collect();
    let doubles = [[1.0, 0.0], [-1.0, 0.0]].map(|parts| parts.map(f64::to_le_bytes));
    let symbols: [[&[u8]; 2]; 6] = [
        [&[0, 0, 0x80, 0x3F], &[0, 0, 0x80, 0xBF]],
        [
            &[0, 0, 0x80, 0x3F, 0, 0, 0, 0],
            &[0, 0, 0x80, 0xBF, 0, 0, 0, 0],
        ],
        [doubles[0].as_flattened(), doubles[1].as_flattened()],
        [&[0xFF, 0x7F, 0, 0], &[0x01, 0x80, 0, 0]],
        [&[0x7F, 0], &[0x81, 0]],
        [&[255, 128], &[0, 128]],
    ];
    for (format, symbols) in FORMATS.into_iter().zip(symbols) {
        let line = format!("transmit --format {format} --frames-per-burst 2 --amplitude 1");
        let expected = bits.iter().flat_map(|&bit| symbols[usize::from(bit)]);
        assert!(bench.output(&line, &sent).iter().eq(expected), "{format}");
    }
}

#[test]
fn json_lines_say_where_and_how_well() {
    let (bench, sent) = (Bench::new("json"), messages(99));
    let channel = "--gap 200 --ebn0 10 --phase -70 --frequency-offset -4e-4";
    let line = format!("transmit -f ci16 --frames-per-burst 50 {channel}");
    let samples = bench.output(&line, &sent);
    let line = "receive -f ci16 --frames-per-burst 50 --json";
    let frames = json_lines(&bench.output(line, &samples));
    assert_eq!(frames.len(), 99);
    for (number, (frame, message)) in frames.iter().zip(sent.chunks(42)).enumerate() {
        let (start, index) = (200 + number / 50 * (200 + 51 * 64), number % 50);
        assert_eq!(frame["format_version"], 1);
        assert_eq!(
            (&frame["burst_offset"], &frame["index"]),
            (&start.into(), &index.into())
        );
        assert_eq!(frame["offset"], start + 64 + 64 * index);
        assert_eq!(
            frame["message"],
            message.iter().map(u8::to_string).collect::<String>()
        );
        assert!(
            (frame["snr_db"].as_f64().unwrap() - 8.17).abs() < 2.5,
            "{frame}"
        );
    }
    assert!((frames[98]["frequency"].as_f64().unwrap() + 4e-4).abs() < 5e-5);
    // The second burst is one frame short.
    let all = json_lines(&bench.output(&format!("{line} --rejected"), &samples));
    assert_eq!((all.len(), &all[99]["rejected"]), (100, &true.into()));
}

#[test]
fn a_risk_is_suggested_and_its_frames_are_shown_as_likely() {
    let bench = Bench::new("risk");
    let samples = bench.output("transmit -f cf32 --ebn0 3", &messages(300));
    let starved = bench.run("receive -f cf32 --budget 1", &samples).errors;
    assert_eq!(starved.matches("--risk").count(), 1, "{starved}");

    let run = bench.run("receive -f cf32 --risk 1e-2 --json", &samples);
    let frames = json_lines(&run.output);
    let likely = frames.iter().filter(|it| it["likely"] == true).count();
    let summary = format!(" 0 of them out of budget, {likely} likely");
    assert!(
        likely > 0 && run.errors.contains(&summary),
        "{}",
        run.errors
    );
    let probability = |frame: &Value| frame["error_probability"].as_f64().unwrap();
    let errors: f64 = frames.iter().map(probability).sum();
    assert!((0.1..30.0).contains(&errors), "{errors}");
}

#[test]
fn a_frame_comes_out_while_the_pipe_is_open() {
    let bench = Bench::new("live");
    let burst = bench.output("transmit -f cu8 --ebn0 8 --phase 40", &messages(1));
    for option in ["--json", "--bits=text"] {
        let mut child = bench.start(&format!("receive -f cu8 {option}"));
        let (mut pipe, output) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
        let (sender, lines) = mpsc::channel();
        thread::spawn(move || {
            BufReader::new(output)
                .lines()
                .try_for_each(|it| sender.send(it))
        });
        for _ in 0..3 {
            // The writes cut samples in two.
            (burst.chunks(7)).for_each(|bytes| pipe.write_all(bytes).unwrap());
            let line = lines.recv_timeout(Duration::from_secs(60)).unwrap();
            assert!(line.unwrap().len() >= 42);
        }
        drop(pipe);
        assert!(child.wait().unwrap().success());
    }
}

#[test]
fn short_inputs_keep_their_whole_frames_and_warn() {
    let (bench, sent) = (Bench::new("short"), messages(3));
    let samples = bench.output("transmit -f cf32", &sent);
    let cut = &samples[..samples.len() - 3];
    bench.warns("receive -f cf32", cut, &sent[..84], "mid-sample");
    bench.warns("transmit -f cf32", &sent[..100], &samples[..2048], "--pad");
    bench.warns("receive -f cf32", &[], &[], "too short");

    let samples = bench.output("transmit -f cf32 --bits packed --pad", b"polar codes");
    let text = bench.output("receive -f cf32 --bits packed", &samples);
    assert_eq!(text, b"polar codes\0\0\0\0\0");
}

#[test]
fn finding_nothing_names_the_likely_causes() {
    let bench = Bench::new("nothing");
    let samples = bench.output("transmit -f cf32 --ebn0 8 --gap 50", &messages(20));
    bench.warns("receive -f ci16", &samples, &[], "format is not ci16_le");
    bench.warns(
        "receive -f cf32 --false-alarm 1e-30",
        &samples,
        &[],
        "too strict",
    );
}

#[test]
fn frames_that_do_not_fit_the_code_get_a_warning() {
    let mut signal = Signal::new("polar:64:42", SYNC_64);
    signal.bursts(50, 20);
    signal.noise(10.0);
    let parts = signal.samples.iter().flat_map(|it| [it.re, it.im]);
    let foreign: Vec<u8> = parts.flat_map(f32::to_le_bytes).collect();
    let bench = Bench::new("misfit");
    let own = bench.output("transmit -f cf32 --ebn0 2", &messages(2000));
    for (samples, warned) in [(foreign, true), (own, false)] {
        let errors = bench.run("receive -f cf32", &samples).errors;
        assert_eq!(errors.contains("check --code"), warned, "{errors}");
    }
}

#[test]
fn refused_runs_name_the_cause_and_destroy_nothing() {
    let bench = Bench::new("refused");
    for name in ["kept", "kept.sigmf-data", "kept.sigmf-meta"] {
        bench.write(name, [1; 42]);
    }
    for (line, cause) in [
        ("receive -o kept", "--format"),
        ("receive -f cf32 kept -o kept", "same file"),
        ("receive -f cf32 missing -o kept", "missing"),
        ("receive -f cf32 --false-alarm 2 -o kept", "2"),
        ("receive -f cf32 --risk 1 -o kept", "--risk"),
        (
            "receive -f cf32 --frames-per-burst 0 -o kept",
            "frames-per-burst",
        ),
        ("transmit -f cf32 kept -o kept", "same file"),
        (
            "transmit -f cf32 kept.sigmf-meta -o kept.sigmf-data",
            "same file",
        ),
        ("transmit -f cf32 -o kept.sigmf-data", "--bits"),
        ("transmit -f cf32 -o new.wav", "only read"),
        ("transmit -f f32 --phase 90 -o kept", "real samples"),
        ("transmit -f cf32 --ebn0 nan -o kept", "--ebn0"),
        ("transmit -f cf32 --gap 9:3 -o kept", "MIN:MAX"),
        ("transmit -f cf32 --amplitude 0 -o kept", "--amplitude"),
        (
            "transmit -f cf32 --frequency-offset 1000 -o kept",
            "cycles per symbol",
        ),
    ] {
        bench.refuses(line, b"these are no bits", cause);
    }
    let files: Vec<_> = fs::read_dir(&bench.0)
        .unwrap()
        .map(Result::unwrap)
        .collect();
    assert_eq!(files.len(), 3);
    assert!(
        files
            .iter()
            .all(|file| fs::read(file.path()).unwrap() == [1; 42])
    );
}
