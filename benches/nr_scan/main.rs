//! The figures of `docs/nr-scan.md`: `cargo bench --bench nr_scan -- [WHAT]`.
//!
//! | `WHAT` | Measures |
//! |---|---|
//! | `speed`, the default | The time of a scan, over that of the signal |
//! | `snr [FILE.svg]` | The share of blocks that are decoded |
//! | `false` | The blocks that a blind scan finds in 1e9 samples of noise and other traffic |

#[allow(dead_code, reason = "the tests use more of it")]
#[path = "../../tests/nr/captures.rs"]
mod captures;
#[path = "../../tests/outside/mod.rs"]
mod outside;
mod sensitivity;
#[allow(dead_code, reason = "the tests use more of it")]
#[path = "../../tests/nr/signal.rs"]
mod signal;

use std::error::Error;
use std::time::Instant;
use std::{env, fs};

use signal::{Air, Ssb, scan};

const N1: f64 = 2155.25e6;
const N78: f64 = 3525.6e6;

/// The seconds of CPU that `work` takes, or those of the clock where the system does not tell.
fn time(work: impl FnOnce()) -> f64 {
    let used = || -> Option<f64> {
        let text = fs::read_to_string("/proc/thread-self/schedstat").ok()?;
        Some(text.split(' ').next()?.parse::<f64>().ok()? * 1e-9)
    };
    let (before, start) = (used(), Instant::now());
    work();
    (before.zip(used())).map_or(start.elapsed().as_secs_f64(), |(from, to)| to - from)
}

/// Each band holds noise, and every 20 ms the bursts of two cells.
fn speed() {
    println!("MS/s  Blocks  Times real time  Searching");
    for (rate, frequency, scs, is_given, spacing, seconds) in [
        (7.68e6, N1, 15_000, true, Some(15_000), 0.4),
        (7.68e6, N1, 15_000, true, None, 0.4),
        (7.68e6, N78, 30_000, true, Some(30_000), 0.4),
        (7.68e6, N78, 30_000, true, None, 0.4),
        (20e6, N1, 15_000, false, None, 0.04),
        (20e6, N78, 30_000, false, None, 0.04),
    ] {
        let mut air = Air::new(rate, frequency, seconds);
        for period in 0..(seconds / 0.02).round() as u32 {
            for (pci, level_db) in [(1, 20.0), (2, 5.0)] {
                for index in 0..4 {
                    let ssb = Ssb {
                        index,
                        level_db,
                        ..Ssb::new(pci, frequency, scs)
                    };
                    air.send(f64::from(period) * 0.02 + f64::from(index + 1) * 5e-4, ssb);
                }
            }
        }
        air.noise(0.0);
        let (mut scanner, mut found) = (air.scanner(is_given.then_some(frequency), spacing), 0);
        let mut run = || time(|| found = scan(&mut scanner, &air.samples, || 8192).len());
        let mut times: [f64; 5] = std::array::from_fn(|_| run() / seconds);
        times.sort_by(f64::total_cmp);
        println!("{:>4}  {found:6}  {:15.2}  {scanner}", rate / 1e6, times[2]);
    }
}

/// Half the samples are noise alone, and the others have traffic at one spacing or the other.
fn false_blocks() {
    let mut air = Air::new(7.68e6, N1, 0.1);
    let (mut scanner, mut samples, mut found) = (air.scanner(None, None), 0, 0);
    for traffic in [None, Some(15_000), None, Some(30_000)].into_iter().cycle() {
        air.samples.fill(Default::default());
        air.noise(0.0);
        if let Some(scs) = traffic {
            air.traffic(scs, 20.0);
        }
        found += scan(&mut scanner, &air.samples, || usize::MAX).len();
        samples += air.samples.len();
        if samples >= 1_000_000_000 {
            break;
        }
    }
    println!("{found} blocks in {samples} samples, searching {scanner}");
}

fn main() -> Result<(), Box<dyn Error>> {
    let words: Vec<String> = (env::args().skip(1).filter(|word| word != "--bench")).collect();
    match words.first().map_or("speed", String::as_str) {
        "speed" => speed(),
        "snr" => sensitivity::run(words.get(1))?,
        "false" => false_blocks(),
        other => return Err(format!("{other} is none of speed, snr and false").into()),
    }
    Ok(())
}
