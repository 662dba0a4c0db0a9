//! The ADS-B receiver of `examples/adsb.c`, on signals of our own and on a recording.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::{LazyLock, mpsc};
use std::thread;
use std::time::Duration;

use rand::prelude::*;
use rand_distr::StandardNormal;

use crate::{build, outside};

/// An identification and a position of real aircraft, which are widely used as examples.
const KLM_1023: u128 = 0x8D4840D6202CC371C32CE0576098;
const POSITION: u128 = 0x8D40621D58C382D690C8AC2863A7;

fn spawn() -> (Child, ChildStdin) {
    static BUILT: LazyLock<Command> = LazyLock::new(|| build("examples/adsb.c"));
    let mut child = Command::new(BUILT.get_program())
        .envs(BUILT.get_envs().map(|(name, value)| (name, value.unwrap())))
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let stdin = child.stdin.take().unwrap();
    (child, stdin)
}

/// The lines that the program prints until its input ends.
fn lines_of(child: Child) -> Vec<String> {
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success());
    output.stdout.lines().map(Result::unwrap).collect()
}

fn receive(samples: &[u8]) -> Vec<String> {
    let (child, mut stdin) = spawn();
    thread::scope(|scope| {
        scope.spawn(move || stdin.write_all(samples).unwrap());
        lines_of(child)
    })
}

fn line(word: u128) -> String {
    format!("*{word:028X};")
}

/// A word of this format and address, with a random payload and its CRC by long division.
fn squitter(format: u8, address: u32, rng: &mut StdRng) -> u128 {
    let head = u128::from(format) << 27 | u128::from(address);
    let word = (head << 56 | u128::from(rng.next_u64() >> 8)) << 24;
    let divide = |rest: u128, shift: u32| rest.min(rest ^ 0x1FF_F409 << shift);
    word | (0..88).rev().fold(word, divide)
}

/// The amplitudes of a word's 240 half bits, with the preamble.
fn pulses(word: u128, amplitude: f32) -> Vec<f32> {
    let preamble = (0..16).map(|at| [0, 2, 7, 9].contains(&at));
    let bits = (0..112).rev().map(|bit| word >> bit & 1 == 1);
    let halves = preamble.chain(bits.flat_map(|bit| [bit, !bit]));
    halves.map(|on| f32::from(on) * amplitude).collect()
}

/// The samples of an RTL-SDR that is tuned 50 kHz off, with the pulses delayed by part of a sample.
fn sample(pulses: &[f32], delay: f32) -> Vec<u8> {
    let before = [0.0].iter().chain(pulses);
    let magnitudes = (pulses.iter().zip(before)).map(|(own, last)| own + delay * (last - own));
    let parts = magnitudes.enumerate().flat_map(|(at, magnitude)| {
        let (sin, cos) = (std::f32::consts::TAU * (at % 40) as f32 / 40.0).sin_cos();
        [cos, sin].map(|part| (127.5 + magnitude * part).round() as u8)
    });
    parts.collect()
}

fn with_noise(samples: &[u8], deviation: f32, rng: &mut StdRng) -> Vec<u8> {
    let mut noise = || deviation * rng.sample::<f32, _>(StandardNormal);
    let noisy = samples.iter().map(|&part| f32::from(part) + noise());
    noisy.map(|part| part.round() as u8).collect()
}

#[test]
fn squitters_are_printed_once_from_the_first_sample_to_the_last() {
    let words = [KLM_1023, POSITION, POSITION, KLM_1023];
    let mut samples = sample(&words.map(|word| pulses(word, 60.0)).concat(), 0.0);
    assert_eq!(receive(&samples), words.map(line));
    samples.push(127);
    assert_eq!(receive(&samples), words.map(line));
    assert_eq!(receive(&samples[..700]), [line(KLM_1023)]);
    assert!(receive(&[]).is_empty());
}

#[test]
fn only_the_formats_17_and_18_are_printed() {
    let mut rng = StdRng::seed_from_u64(1);
    let words = Vec::from_iter((0..32).map(|format| squitter(format, 0xABCDEF, &mut rng)));
    let air = Vec::from_iter(words.iter().flat_map(|&word| pulses(word, 60.0)));
    assert_eq!(
        receive(&sample(&air, 0.0)),
        [words[17], words[18]].map(line)
    );
}

#[test]
fn many_aircraft_are_heard_at_other_levels_and_between_samples() {
    let mut rng = StdRng::seed_from_u64(2);
    let (mut samples, mut sent) = (Vec::new(), Vec::new());
    for _ in 0..2000 {
        let word = squitter(17, rng.random_range(0..1 << 24), &mut rng);
        let mut air = vec![0.0; rng.random_range(0..50)];
        air.extend(pulses(word, rng.random_range(40.0..120.0)));
        // A delay of ndelay a whole sample makes a pulse leak into the sample before its own.
        let offset: f32 = rng.random_range(-0.25..0.25);
        air.push(0.0);
        samples.extend(sample(&air, offset.rem_euclid(1.0)));
        sent.push(line(word));
    }
    assert_eq!(receive(&with_noise(&samples, 2.0, &mut rng)), sent);
}

#[test]
fn four_wrong_bits_are_corrected_once_the_address_was_heard() {
    let mut damaged = pulses(POSITION, 60.0);
    for (bit, doubt) in [(12, 4.0), (40, 5.0), (41, 6.0), (100, 7.0)] {
        for half in &mut damaged[16 + 2 * bit..][..2] {
            *half = if *half > 0.0 {
                30.0
            } else {
                30.0 + 3.0 * doubt
            };
        }
    }
    let air = [damaged.clone(), pulses(POSITION, 60.0), damaged].concat();
    assert_eq!(receive(&sample(&air, 0.0)), [POSITION; 2].map(line));
}

#[test]
fn a_live_pipe_gets_a_message_before_it_closes() {
    let (mut child, mut stdin) = spawn();
    let air = [pulses(KLM_1023, 60.0), vec![0.0]].concat();
    stdin.write_all(&sample(&air, 0.0)).unwrap();
    let (sender, first) = mpsc::channel();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
    thread::spawn(move || sender.send(lines.next().unwrap().unwrap()));
    let first = first.recv_timeout(Duration::from_secs(60));
    drop(stdin);
    assert!(child.wait().unwrap().success());
    assert_eq!(first, Ok(line(KLM_1023)));
}

#[test]
fn a_minute_of_noise_gives_at_most_one_message_and_takes_no_more_memory_than_a_second() {
    let mut rng = StdRng::seed_from_u64(3);
    let gaussian = with_noise(&[127; 1 << 16], 14.0, &mut rng);
    // A linear congruential generator picks from that table, since 240 million draws take time.
    let mut state = rng.next_u64();
    let mut draw = |_| {
        state = state.wrapping_mul(0x5851_F42D_4C95_7F2D).wrapping_add(1);
        gaussian[(state >> 48) as usize]
    };
    let (child, mut stdin) = spawn();
    let [first, last] = [1, 59].map(|seconds| {
        for _ in 0..seconds {
            let second = Vec::from_iter((0..4_000_000).map(&mut draw));
            stdin.write_all(&second).unwrap();
        }
        let status = std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap();
        let mut words = status.split_whitespace().skip_while(|&it| it != "VmHWM:");
        words.nth(1).unwrap().parse::<u64>().unwrap()
    });
    drop(stdin);
    assert!(lines_of(child).len() <= 1);
    assert!(last < first + 1024, "{first} and {last} KiB");
}

/// The recording is `modes1.bin` of dump1090, whose extended squitters all come from one aircraft.
#[test]
#[cfg_attr(not(test_data), ignore = "needs POLARSSD_TEST_DATA")]
fn a_recording_gives_150_messages_and_45_with_noise_added() {
    let samples = outside::read("radio/adsb.cu8");
    let clean = receive(&samples);
    assert!(clean.len() >= 150, "{}", clean.len());
    assert!(clean.iter().all(|line| &line[3..9] == "4D2023"));
    for seed in 0..10 {
        let noisy = receive(&with_noise(
            &samples,
            14.0,
            &mut StdRng::seed_from_u64(seed),
        ));
        let right = noisy.iter().filter(|line| clean.contains(line)).count();
        assert!(
            right >= 45 && noisy.len() <= right + 1,
            "{right} of {noisy:?}"
        );
    }
}
