//! The CCSDS LDPC codes from 1 to 5 dB, beside the min-sum decoder of the `labrador-ldpc` crate.
//!
//! `cargo bench --bench ldpc` prints error rates and times, and fails if polarssd loses more of the
//! same frames at any point. With `-- DIRECTORY` it runs longer, and draws the rates there as SVG.

mod link;

use std::path::PathBuf;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use labrador_ldpc::LDPCCode;
use polarssd::simulation::{Curve, Plot, Rate, Sample};
use polarssd::{Code, Decoder};
use rand::SeedableRng;
use rand::rngs::StdRng;

const CODES: [(&str, LDPCCode); 2] = [
    ("ccsds:128:64", LDPCCode::TC128),
    ("ccsds:256:128", LDPCCode::TC256),
];
const ITERATIONS: usize = 50;
const RISK: f64 = 1e-4;

/// The frames in one call.
const BATCH: usize = 64;
/// A run ends at so many errors.
const ENOUGH_ERRORS: u64 = 100;
/// A rate from fewer errors is not drawn.
const FEWEST_DRAWN: u64 = 5;

/// What else ends a run. Neither is a time, so the counts are the same on any machine.
struct Effort {
    frames: usize,
    /// The nodes of polarssd, as a multiple of its budget for one frame.
    budgets: u64,
}

const FOR_TABLE: Effort = Effort {
    frames: 20_000,
    budgets: 100,
};
const FOR_PLOT: Effort = Effort {
    frames: 200_000,
    budgets: 600,
};

/// One decoder at one point. All runs of a point get the same frames, as far as each goes.
struct Run {
    /// The frames lost up to the end of each batch.
    errors: Vec<u64>,
    time: Duration,
}

impl Run {
    /// `decode` writes the messages of a batch, and says whether it may have another.
    fn new(
        code: &Code,
        ebn0_db: f32,
        effort: &Effort,
        mut decode: impl FnMut(&[f32], &mut [u8]) -> Result<bool>,
    ) -> Result<Self> {
        let k = code.message_length();
        let mut random = StdRng::seed_from_u64(ebn0_db.to_bits().into());
        let (mut errors, mut time) = (Vec::new(), Duration::ZERO);
        let (mut decoded, mut lost, mut goes_on) = (vec![0; BATCH * k], 0, true);
        while goes_on && lost < ENOUGH_ERRORS && errors.len() * BATCH < effort.frames {
            let (sent, soft) = link::frames(code, ebn0_db, BATCH, &mut random);
            let start = Instant::now();
            goes_on = decode(&soft, &mut decoded)?;
            time += start.elapsed();
            let pairs = sent.chunks(k).zip(decoded.chunks(k));
            lost += pairs.filter(|(a, b)| a != b).count() as u64;
            errors.push(lost);
        }
        Ok(Self { errors, time })
    }

    fn of_polarssd(code: &Code, risk: f64, ebn0_db: f32, effort: &Effort) -> Result<Self> {
        let mut decoder = Decoder::new(code);
        decoder.set_risk(risk)?;
        Self::new(code, ebn0_db, effort, |soft, messages| {
            decoder.decode(soft, messages, None)?;
            Ok(decoder.stats().nodes < effort.budgets * decoder.budget())
        })
    }

    /// A frame that does not converge still counts as right if its message bits are.
    fn of_min_sum(code: &Code, peer: LDPCCode, ebn0_db: f32, effort: &Effort) -> Result<Self> {
        let mut word = vec![0; peer.output_len()];
        let mut floats = vec![0.0; peer.decode_ms_working_len()];
        let mut bytes = vec![0; peer.decode_ms_working_u8_len()];
        Self::new(code, ebn0_db, effort, |soft, messages| {
            for (soft, message) in soft.chunks(peer.n()).zip(messages.chunks_mut(peer.k())) {
                peer.decode_ms(soft, &mut word, &mut floats, &mut bytes, ITERATIONS);
                for (at, bit) in message.iter_mut().enumerate() {
                    *bit = word[at / 8] >> (7 - at % 8) & 1;
                }
            }
            Ok(true)
        })
    }

    fn frames(&self) -> u64 {
        (self.errors.len() * BATCH) as u64
    }

    fn lost(&self) -> u64 {
        self.errors.last().copied().unwrap_or(0)
    }

    /// Whether it lost more than `other` of the frames that both decoded.
    fn is_worse_than(&self, other: &Self) -> bool {
        let both = self.errors.iter().zip(&other.errors).next_back();
        both.is_some_and(|(own, others)| own > others)
    }

    fn cells(&self) -> String {
        let microseconds = 1e6 * self.time.as_secs_f64() / self.frames() as f64;
        format!("{:7} {:5} {microseconds:8.1}", self.frames(), self.lost())
    }

    fn sample(&self, ebn0_db: f32) -> Option<Sample> {
        let rate = Rate::new(self.lost(), self.frames());
        (self.lost() >= FEWEST_DRAWN).then(|| Sample::of_rate(ebn0_db.into(), rate))
    }
}

fn main() -> Result<()> {
    // Cargo adds the argument `--bench`.
    let directory = std::env::args_os().skip(1).find(|it| it != "--bench");
    let effort = directory.as_ref().map_or(FOR_TABLE, |_| FOR_PLOT);
    let (mut curves, mut worse) = (Vec::new(), Vec::new());
    println!("\nLDPC codes beside labrador-ldpc. Times in us per frame.");
    let names = [
        format!("min-sum, {ITERATIONS} iterations"),
        "polarssd, defaults".to_owned(),
        format!("polarssd, risk {RISK:e}"),
    ];
    let heads = names.map(|name| format!(" | {name:22}")).concat();
    println!("{:19}{}", "", heads.trim_end());
    println!(
        "code          Eb/N0{}",
        " |  frames  lost       us".repeat(3)
    );
    for (style, (spec, peer)) in CODES.into_iter().enumerate() {
        let code = Code::parse(spec)?;
        let curve = |name: &str, dashed| Curve {
            label: format!("{spec}, {name}"),
            style,
            dashed,
            samples: Vec::new(),
        };
        let (mut ours, mut theirs) = (curve("polarssd", false), curve("min-sum", true));
        for ebn0_db in (2..=10).map(|halves| halves as f32 / 2.0) {
            let min_sum = Run::of_min_sum(&code, peer, ebn0_db, &effort)?;
            let default = Run::of_polarssd(&code, 0.0, ebn0_db, &effort)?;
            let at_risk = Run::of_polarssd(&code, RISK, ebn0_db, &effort)?;
            let cells = [&min_sum, &default, &at_risk].map(Run::cells).join(" | ");
            println!("{spec:13} {ebn0_db:5.1} | {cells}");
            if default.is_worse_than(&min_sum) || at_risk.is_worse_than(&min_sum) {
                worse.push(format!("{spec} at {ebn0_db} dB"));
            }
            ours.samples.extend(at_risk.sample(ebn0_db));
            theirs.samples.extend(min_sum.sample(ebn0_db));
        }
        curves.extend([ours, theirs]);
    }
    if let Some(directory) = directory {
        let plot = Plot {
            title: format!("The CCSDS LDPC codes: a risk of {RISK:e}, and belief propagation"),
            quantity: "Block error rate".to_owned(),
            across: None,
            curves,
        };
        let path = PathBuf::from(directory).join("ldpc.svg");
        std::fs::write(&path, plot.to_svg()?)
            .with_context(|| format!("cannot write {}", path.display()))?;
    }
    ensure!(worse.is_empty(), "min-sum lost fewer frames: {worse:?}");
    println!("At no point did polarssd lose more of the same frames.");
    Ok(())
}
