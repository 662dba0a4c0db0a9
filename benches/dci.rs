//! What a DCI receiver accepts, and how long it takes: `cargo bench --bench dci`.

mod link;

use polarssd::{Code, Decoder, FrameInfo, Result};
use rand::rngs::StdRng;
use rand::{RngExt, SeedableRng};
use std::time::Instant;

const OURS: u16 = 0x4601;
const FALSE_ALARM: f64 = 1e-6;
const BUDGET: u64 = 20_000;
/// Each row has this many transmitters, and this many frames from each.
const TRANSMITTERS: usize = 64;
const FRAMES: usize = 160;
/// So far down that only noise is left.
const NO_SIGNAL_DB: f32 = -100.0;

/// A table cell: the frames accepted, and the time for each frame.
fn receive(spec: &str, ebn0_db: f32, mut rnti: impl FnMut(usize) -> u16) -> Result<String> {
    let code = |rnti: u16| Code::parse(&format!("{spec},rnti={rnti:#x}"));
    let mut decoder = Decoder::new(&code(OURS)?);
    decoder.set_false_alarm(FALSE_ALARM)?;
    decoder.set_budget(BUDGET);
    let mut random = StdRng::seed_from_u64(1);
    let (mut accepted, mut seconds) = (0, 0.0);
    for transmitter in 0..TRANSMITTERS {
        let (mut messages, soft) =
            link::frames(&code(rnti(transmitter))?, ebn0_db, FRAMES, &mut random);
        let mut info = [FrameInfo::default(); FRAMES];
        let start = Instant::now();
        decoder.decode(&soft, &mut messages, Some(&mut info))?;
        seconds += start.elapsed().as_secs_f64();
        accepted += info.iter().filter(|info| !info.is_rejected()).count();
    }
    Ok(format!(
        "{accepted} ({:.0} µs)",
        1e6 * seconds / (TRANSMITTERS * FRAMES) as f64
    ))
}

fn main() -> Result<()> {
    println!(
        "Accepted of {} frames, at a setting of {FALSE_ALARM:e} and a budget of {BUDGET}\n",
        TRANSMITTERS * FRAMES
    );
    println!(
        "| Code | Eb/N0 | Our RNTI | One bit off | Random RNTI | Noise |\n|---|---|---|---|---|---|"
    );
    let mut random = StdRng::seed_from_u64(2);
    for spec in ["nr-dci:108:39", "nr-dci:432:39"] {
        let noise = receive(spec, NO_SIGNAL_DB, |_| OURS)?;
        for ebn0_db in [3.0, 4.0, 5.0, 6.0, 10.0] {
            println!(
                "| `{spec}` | {ebn0_db} dB | {} | {} | {} | {noise} |",
                receive(spec, ebn0_db, |_| OURS)?,
                receive(spec, ebn0_db, |transmitter| OURS ^ 1 << (transmitter % 16))?,
                receive(spec, ebn0_db, |_| OURS ^ random.random_range(1..=u16::MAX))?,
            );
        }
        let mut decoder = Decoder::new(&Code::parse(spec)?);
        let start = Instant::now();
        (0..=u16::MAX).try_for_each(|rnti| decoder.set_rnti(rnti))?;
        eprintln!(
            "{spec}: {:.0} ns to change the RNTI",
            1e9 * start.elapsed().as_secs_f64() / 65536.0
        );
    }
    Ok(())
}
