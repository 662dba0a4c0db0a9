//! The receiver's speed on one core, in symbols a second: while it searches noise, and while
//! it decodes bursts that follow each other at once.

use std::hint::black_box;
use std::time::Instant;

#[allow(dead_code, reason = "the tests use more of it")]
#[path = "../tests/radio/signal.rs"]
mod signal;

use signal::{SYNC_16, SYNC_64, Signal, receive};

const SYMBOLS: usize = 1 << 20;

/// Prints the median of 15 runs.
fn measure(name: &str, signal: &Signal, buffer: usize) {
    let mut receiver = signal.receiver();
    let mut seconds = [(); 15].map(|()| {
        let start = Instant::now();
        black_box(receive(&mut receiver, black_box(&signal.samples), || {
            buffer
        }));
        start.elapsed().as_secs_f64()
    });
    seconds.sort_by(f64::total_cmp);
    let rate = signal.samples.len() as f64 / seconds[seconds.len() / 2];
    println!("{:6.1} M symbols/s  {name}", rate / 1e6);
}

fn noise() {
    for (spec, sync, real, buffer) in [
        ("rm:64:42", SYNC_64, false, 4096),
        ("rm:64:42", SYNC_64, true, 4096),
        ("rm:64:42", SYNC_64, false, 64),
        ("rm:64:42", SYNC_16, false, 4096),
        ("polar:1024:512", SYNC_16, false, 4096),
    ] {
        let mut signal = Signal::new(spec, sync);
        signal.real = real;
        signal.gap(SYMBOLS);
        signal.noise(0.0);
        let (kind, bits) = (if real { "real" } else { "complex" }, signal.sync.length());
        let name = format!("{kind} noise, {spec}, {bits}-bit sync, buffers of {buffer}");
        measure(&name, &signal, buffer);
    }
}

fn bursts() {
    for frames in [1, 100] {
        let mut signal = Signal::new("rm:64:42", SYNC_64);
        (signal.frames_per_burst, signal.frequency) = (frames, 5e-4);
        signal.bursts(SYMBOLS / 64 / (frames as usize + 1), 0);
        signal.noise(4.5);
        let name = format!("bursts of {frames}, rm:64:42 at 4.5 dB");
        measure(&name, &signal, 4096);
    }
}

fn main() {
    noise();
    bursts();
}
