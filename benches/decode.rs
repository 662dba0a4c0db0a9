//! Decoding speed, for comparing one version with the next: `cargo bench --bench decode`.
//! `make bench` has the comparison with gr-fec.

mod link;

use criterion::{
    BenchmarkId, Criterion, SamplingMode, Throughput, criterion_group, criterion_main,
};
use polarssd::{Code, Decoder};
use rand::SeedableRng;
use rand::rngs::StdRng;

/// Effort is heavy-tailed, and a processor learns the branches of a short stream.
const FRAMES: usize = 20_480;

fn decode(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("decode");
    group
        .throughput(Throughput::Elements(FRAMES as u64))
        .sampling_mode(SamplingMode::Flat)
        .sample_size(20);
    for (spec, ebn0_db) in [
        ("polar:64:57", 5.0),
        ("rm:64:57", 5.0),
        ("rm:64:42", 4.0),
        ("polar:128:64,design=nr", 3.0),
        ("rm:128:64", 3.0),
        ("polar:128:64,design=nr,crc=0xE5", 3.15),
        ("pac:128:64", 3.15),
        ("golay:24:12", 3.0),
        ("bch:63:45", 4.0),
    ] {
        let code = Code::parse(spec).expect("a valid spec");
        let (mut messages, soft) =
            link::frames(&code, ebn0_db, FRAMES, &mut StdRng::seed_from_u64(1));
        let mut decoder = Decoder::new(&code);
        for per_call in [256, 1] {
            group.bench_function(BenchmarkId::new(spec, per_call), |bencher| {
                bencher.iter(|| {
                    let outputs = messages.chunks_mut(per_call * code.message_length());
                    for (soft, message) in soft.chunks(per_call * code.length()).zip(outputs) {
                        decoder.decode(soft, message, None).expect("whole frames");
                    }
                })
            });
        }
    }
    group.finish();
}

criterion_group!(benches, decode);
criterion_main!(benches);
