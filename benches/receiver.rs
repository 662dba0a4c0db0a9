//! The receiver's speed on one core, in symbols a second: while it searches noise, and while
//! it decodes bursts that follow each other at once.

use std::hint::black_box;

use criterion::{Criterion, Throughput, criterion_group, criterion_main};

#[allow(dead_code, reason = "the tests use more of it")]
#[path = "../tests/radio/signal.rs"]
mod signal;

use signal::{SYNC_16, SYNC_64, Signal, receive};

const SYMBOLS: usize = 1 << 20;

fn measure(criterion: &mut Criterion, name: &str, signal: &Signal, buffer: usize) {
    let mut group = criterion.benchmark_group("receiver");
    group.sample_size(20);
    group.throughput(Throughput::Elements(signal.samples.len() as u64));
    let mut receiver = signal.receiver();
    group.bench_function(name, |bencher| {
        bencher.iter(|| receive(&mut receiver, black_box(&signal.samples), || buffer))
    });
}

fn noise(criterion: &mut Criterion) {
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
        measure(criterion, &name, &signal, buffer);
    }
}

fn bursts(criterion: &mut Criterion) {
    for frames in [1, 100] {
        let mut signal = Signal::new("rm:64:42", SYNC_64);
        (signal.frames_per_burst, signal.frequency) = (frames, 5e-4);
        signal.bursts(SYMBOLS / 64 / (frames as usize + 1), 0);
        signal.noise(4.5);
        let name = format!("bursts of {frames}, rm:64:42 at 4.5 dB");
        measure(criterion, &name, &signal, 4096);
    }
}

criterion_group!(benches, noise, bursts);
criterion_main!(benches);
