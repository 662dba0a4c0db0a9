//! Makes the recording of three 5G cells that `make cells` scans:
//! `cargo run --example nr_recording -- gr-polarssd/examples/recording/cells`.

use std::error::Error;
use std::{env, fs};

#[allow(dead_code, reason = "the tests use more of it")]
#[path = "../tests/nr/signal.rs"]
mod signal;

use signal::{Air, Ssb};

const RATE: f64 = 10e6;
const CENTER: f64 = 2140e6;

/// A cell's identity, frequency, MIB and SNR in dB, the microseconds that its signal takes, and
/// the beams that reach us.
type Cell = (u32, f64, u32, f64, f64, &'static [u32]);

/// The second lies under the first.
const CELLS: [Cell; 3] = [
    (42, 2137.45e6, 0x002394, 18.0, 1.0, &[0, 1, 2, 3]),
    (317, 2137.45e6, 0x002394, 4.0, 2.5, &[1, 2]),
    (808, 2142.05e6, 0x000e24, -4.0, 9.0, &[0]),
];

fn main() -> Result<(), Box<dyn Error>> {
    let name = (env::args().nth(1)).ok_or("give the recording's path, without its ending")?;
    let mut air = Air::new(RATE, CENTER, 4e-3);
    air.ppm = 8.0;
    for (pci, frequency, mib, level_db, delay, beams) in CELLS {
        for &index in beams {
            let ssb = Ssb {
                index,
                sfn: 500,
                mib,
                level_db,
                ..Ssb::new(pci, frequency, 15_000)
            };
            // Case A of TS 38.213 4.1, in a frame that starts 1 ms into the recording.
            let symbol = f64::from([2, 8, 16, 22][index as usize]);
            air.send(1e-3 + symbol / 14e3 + delay * 1e-6, ssb);
        }
    }
    air.noise(0.0);

    fs::write(format!("{name}.sigmf-data"), air.bytes(3.0))?;
    let metadata = format!(
        r#"{{
  "global": {{
    "core:datatype": "ci8",
    "core:version": "1.2.0",
    "core:sample_rate": {RATE},
    "core:description": "Three simulated 5G cells in noise, with a clock 8 ppm fast"
  }},
  "captures": [{{"core:sample_start": 0, "core:frequency": {CENTER}}}],
  "annotations": []
}}
"#
    );
    Ok(fs::write(format!("{name}.sigmf-meta"), metadata)?)
}
