//! Holds the error probabilities against the errors that really happen.
//!
//! `cargo run --release --example calibration -- DIRECTORY` draws the figure there as SVG, and
//! prints the tables of `docs/confidence.md`. It takes about a minute.

use std::path::PathBuf;

use anyhow::{Context, Result};
use polarssd::simulation::{Curve, Plot, Rate, Sample};
use polarssd::{Code, Decoder};
use rand::rngs::StdRng;
use rand::{RngExt, SeedableRng};
use rand_distr::{Exp1, StandardNormal};

const RISK: f64 = 1e-4;

/// Codes, with an Eb/N0 and a number of frames.
const CODES: [(&str, f64, usize); 8] = [
    ("rm:64:42", 3.5, 200_000),
    ("polar:64:32,design=nr,crc=crc6", 3.0, 100_000),
    ("rm:128:64", 2.6, 100_000),
    ("pac:128:64", 2.2, 60_000),
    ("nr-uci:160:60", 1.9, 40_000),
    ("polar:256:128,design=nr,crc=crc11", 1.75, 40_000),
    ("nr-uci:300:20", 0.5, 40_000),
    ("polar:512:256,design=nr", 2.5, 100_000),
];

/// The code for the other channels, and one that is mistaken for it.
const USUAL: &str = "polar:128:64,design=nr,crc=crc6";
const OTHER: &str = "pac:128:64";

#[derive(Clone, Copy, PartialEq)]
enum Channel {
    Gaussian,
    /// Rayleigh fading of each symbol, with the soft value weighted by it or not.
    Fading {
        is_known: bool,
    },
    /// One such gain for the frame.
    BlockFading,
    Hard,
    /// Eight bits, with this many steps to the amplitude.
    Clipped(f64),
    WrongCode,
}

const CHANNELS: [(&str, Channel, f64); 8] = [
    ("Gaussian", Channel::Gaussian, 2.5),
    (
        "Fading of each symbol, weighted",
        Channel::Fading { is_known: true },
        4.5,
    ),
    (
        "The same, not weighted",
        Channel::Fading { is_known: false },
        5.5,
    ),
    ("Fading of whole frames", Channel::BlockFading, 15.0),
    ("Hard decisions", Channel::Hard, 4.5),
    (
        "8 bits, clipped at twice the amplitude",
        Channel::Clipped(64.0),
        2.5,
    ),
    (
        "8 bits, clipped at the amplitude",
        Channel::Clipped(128.0),
        2.5,
    ),
    ("Frames of another code", Channel::WrongCode, 6.0),
];

fn main() -> Result<()> {
    let directory = std::env::args_os().nth(1).unwrap_or("target".into());
    let path = PathBuf::from(directory).join("calibration.svg");
    let (mut told, mut estimated) = (Vec::new(), Vec::new());
    println!("code | Eb/N0 | frames | lost with a proof | at the risk | told | estimated");
    for (spec, ebn0_db, frames) in CODES {
        let link = Link::new(spec, Channel::Gaussian, ebn0_db, frames)?;
        let runs = [link.decode(true)?, link.decode(false)?];
        let [known, unknown] = runs.each_ref().map(|run| summary(run));
        let (proof, risk) = (link.lost_with_a_proof()?, lost(&runs[1]));
        println!("{spec} | {ebn0_db} | {frames} | {proof} | {risk} | {known} | {unknown}");
        told.extend(&runs[0]);
        estimated.extend(&runs[1]);
    }
    println!("\nchannel | Eb/N0 | frames | lost with a proof | at the risk | estimated | told");
    for (name, channel, ebn0_db) in CHANNELS {
        let frames = if channel == Channel::WrongCode {
            1000
        } else {
            40_000
        };
        let link = Link::new(USUAL, channel, ebn0_db, frames)?;
        let (proof, run) = (link.lost_with_a_proof()?, link.decode(false)?);
        // Elsewhere no amplitude and variance would give the LLRs.
        let has_llrs = matches!(
            channel,
            Channel::Gaussian | Channel::Fading { is_known: true } | Channel::WrongCode
        );
        let told = if has_llrs {
            summary(&link.decode(true)?)
        } else {
            String::new()
        };
        println!(
            "{name} | {ebn0_db} | {frames} | {proof} | {} | {} | {told}",
            lost(&run),
            summary(&run)
        );
    }
    let exact = [1e-5, 1.0].map(|x| Sample {
        x,
        value: x,
        interval: None,
    });
    let curves = [
        ("channel told", by_decade(&told)),
        ("channel estimated from each frame", by_decade(&estimated)),
        ("exact prediction", exact.to_vec()),
    ];
    let curve = |(style, (label, samples)): (usize, (&str, _))| Curve {
        label: label.to_owned(),
        style,
        dashed: style == 2,
        samples,
    };
    let plot = Plot {
        title: "Frames of eight codes, by their error probability".to_owned(),
        quantity: "Share that is wrong".to_owned(),
        across: Some("Mean error probability".to_owned()),
        curves: curves.into_iter().enumerate().map(curve).collect(),
    };
    std::fs::write(&path, plot.to_svg()?)
        .with_context(|| format!("cannot write {}", path.display()))
}

/// A frame's error probability, and whether it is wrong.
type Verdict = (f64, bool);

struct Link {
    code: Code,
    variance: f64,
    messages: Vec<u8>,
    soft: Vec<f32>,
}

impl Link {
    fn new(spec: &str, channel: Channel, ebn0_db: f64, frames: usize) -> Result<Self> {
        let (code, mut random) = (Code::parse(spec)?, StdRng::seed_from_u64(1));
        let (n, k) = (code.length(), code.message_length());
        let variance = n as f64 / (2.0 * k as f64 * 10f64.powf(ebn0_db / 10.0));
        let messages: Vec<u8> = (0..frames * k).map(|_| random.random_range(0..2)).collect();
        let mut bits = vec![0; frames * n];
        Code::parse(if channel == Channel::WrongCode {
            OTHER
        } else {
            spec
        })?
        .encode(&messages, &mut bits)?;
        let mut gain = 1.0;
        let receive = |(index, &bit): (usize, &u8)| {
            if matches!(channel, Channel::Fading { .. })
                || channel == Channel::BlockFading && index % n == 0
            {
                gain = random.sample::<f64, _>(Exp1).sqrt();
            }
            let y = gain * (1.0 - 2.0 * f64::from(bit))
                + variance.sqrt() * random.sample::<f64, _>(StandardNormal);
            (match channel {
                Channel::Fading { is_known: true } => gain * y,
                Channel::Hard => y.signum(),
                Channel::Clipped(steps) => (steps * y).round().clamp(-128.0, 127.0),
                _ => y,
            }) as f32
        };
        let soft = bits.iter().enumerate().map(receive).collect();
        Ok(Self {
            code,
            variance,
            messages,
            soft,
        })
    }

    fn wrong<'a>(&'a self, decoded: &'a [u8]) -> impl Iterator<Item = bool> + 'a {
        let k = self.code.message_length();
        decoded
            .chunks(k)
            .zip(self.messages.chunks(k))
            .map(|(decoded, sent)| decoded != sent)
    }

    fn lost_with_a_proof(&self) -> Result<usize> {
        let mut decoded = self.messages.clone();
        Decoder::new(&self.code).decode(&self.soft, &mut decoded, None)?;
        Ok(self.wrong(&decoded).filter(|&is_wrong| is_wrong).count())
    }

    fn decode(&self, is_told: bool) -> Result<Vec<Verdict>> {
        let mut decoder = Decoder::new(&self.code);
        decoder.set_risk(RISK)?;
        if is_told {
            decoder.set_channel(1.0, self.variance)?;
        }
        let mut decoded = self.messages.clone();
        let mut probabilities = vec![0.0; self.soft.len() / self.code.length()];
        decoder.decode_with_confidence(&self.soft, &mut decoded, None, &mut probabilities)?;
        Ok(probabilities
            .into_iter()
            .zip(self.wrong(&decoded))
            .collect())
    }
}

fn lost(verdicts: &[Verdict]) -> usize {
    verdicts.iter().filter(|(_, is_wrong)| *is_wrong).count()
}

fn predicted(verdicts: &[Verdict]) -> f64 {
    verdicts.iter().map(|(probability, _)| probability).sum()
}

fn within(verdicts: &[Verdict], low: f64, high: f64) -> Vec<Verdict> {
    let is_within = |(probability, _): &Verdict| (low..high).contains(probability);
    verdicts.iter().copied().filter(is_within).collect()
}

/// Predicted over real errors, and the errors among the frames that were given less than 1e-3.
fn summary(verdicts: &[Verdict]) -> String {
    let (ratio, sure) = (
        predicted(verdicts) / lost(verdicts) as f64,
        within(verdicts, 0.0, 1e-3),
    );
    format!("{ratio:.2}, {} of {}", lost(&sure), sure.len())
}

/// The first group has all frames below 1e-4, and the last all from 0.32.
fn by_decade(verdicts: &[Verdict]) -> Vec<Sample> {
    let edges = [0.0, 1e-4, 1e-3, 3.2e-3, 1e-2, 3.2e-2, 0.1, 0.32, 2.0];
    let groups = edges
        .windows(2)
        .map(|edges| within(verdicts, edges[0], edges[1]));
    let sample = |group: Vec<Verdict>| {
        let rate = Rate::new(lost(&group) as u64, group.len() as u64);
        Sample::of_rate(predicted(&group) / group.len() as f64, rate)
    };
    groups.map(sample).collect()
}
