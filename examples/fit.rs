//! Fits the constants of the model of unseen words, and shows what each is worth.
//!
//! `cargo run --release --example fit -- [ROUNDS]` starts from the constants in use. In each round it moves
//! every constant up or down while that lowers its loss by a thousandth. Then it prints each with the loss
//! that would be added without it. A round takes a few minutes.

use anyhow::Result;
use polarssd::{Code, Decoder, FrameInfo, Model};
use rand::rngs::StdRng;
use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;

/// Codes, each with an Eb/N0 at which it loses a few frames in a hundred, and a number of frames.
const CODES: [(&str, f64, usize); 15] = [
    ("golay:24:12", 3.5, 50_000),
    ("bch:32:26", 3.0, 20_000),
    ("bch:127:99", 3.0, 3000),
    ("bch:64:57", 4.0, 20_000),
    ("rm:64:42", 2.5, 20_000),
    ("rm:128:64", 2.0, 8000),
    ("pac:128:64", 1.5, 3000),
    ("nr-uci:160:60", 1.3, 3000),
    ("nr-uci:300:20", 0.5, 10_000),
    ("polar:256:128,design=nr,crc=crc11", 1.5, 3000),
    ("polar:512:256,design=nr", 2.0, 5000),
    ("polar:1024:512,design=nr,crc=crc11", 1.5, 1000),
    ("nr-uci:80:40", 2.0, 5000),
    ("rm:512:382", 3.0, 1500),
    ("ft8:174:91", 2.0, 2000),
];

/// A small budget leaves much to the model.
const BUDGET: u64 = 10_000;

/// The errors among frames with a lower probability than this are also counted apart.
const SURE: f64 = 1e-2;

/// The risk of [`Loss::Risk`], and what a share of that size of missed frames adds to its loss.
const RISK: f64 = 3e-3;
const PENALTY: f64 = 1.0;

#[derive(Clone, Copy, Debug)]
enum Loss {
    /// The logarithm of the cross-entropy of the error probabilities, and the squared logarithm of their sum
    /// over the errors. It is the mean with the channel told and without.
    Frames,
    /// The logarithm of the cross-entropy of the soft output.
    Bits,
    /// The logarithm of the nodes at a risk, with a penalty for likely words that cost more than the one sent.
    Risk,
}

/// A constant's name and place, its loss, and its step. Each has no effect at 0.
type Constant = (&'static str, fn(&mut Model) -> &mut f32, Loss, f32);

const CONSTANTS: [Constant; 13] = [
    ("per_path", |it| &mut it.per_path, Loss::Frames, 0.05),
    ("coin_share", |it| &mut it.coin_share, Loss::Frames, 0.06),
    ("few_paths", |it| &mut it.few_paths, Loss::Frames, 4.0),
    (
        "per_doubling",
        |it| &mut it.per_doubling,
        Loss::Frames,
        0.125,
    ),
    ("doubt", |it| &mut it.doubt, Loss::Frames, 0.1),
    ("middle", |it| &mut it.middle, Loss::Frames, 1.5),
    ("scale_gain", |it| &mut it.scale_gain, Loss::Frames, 2.0),
    ("per_growth", |it| &mut it.per_growth, Loss::Bits, 1.0),
    ("tilt", |it| &mut it.tilt, Loss::Bits, 0.1),
    ("per_rival", |it| &mut it.per_rival, Loss::Bits, 8.0),
    ("caution", |it| &mut it.caution, Loss::Risk, 1.5),
    ("per_length", |it| &mut it.per_length, Loss::Risk, 0.5),
    ("light_share", |it| &mut it.light_share, Loss::Risk, 0.02),
];

/// Frames of one code after Gaussian noise.
struct Sample {
    code: Code,
    variance: f64,
    messages: Vec<u8>,
    words: Vec<u8>,
    soft: Vec<f32>,
}

impl Sample {
    fn new((spec, ebn0_db, frames): (&str, f64, usize)) -> Result<Self> {
        let (code, mut random) = (Code::parse(spec)?, StdRng::seed_from_u64(1));
        let (n, k) = (code.length(), code.message_length());
        let variance = n as f64 / (2.0 * k as f64 * 10f64.powf(ebn0_db / 10.0));
        let messages: Vec<u8> = (0..frames * k).map(|_| random.random_range(0..2)).collect();
        let mut words = vec![0; frames * n];
        code.encode(&messages, &mut words)?;
        let mut noisy = |&bit: &u8| {
            1.0 - 2.0 * f64::from(bit) + variance.sqrt() * random.sample::<f64, _>(StandardNormal)
        };
        let soft = words.iter().map(|bit| noisy(bit) as f32).collect();
        Ok(Self {
            code,
            variance,
            messages,
            words,
            soft,
        })
    }

    fn loss(&self, model: Model, loss: Loss) -> Result<f64> {
        let mut decoder = Decoder::with_model(&self.code, model);
        decoder.set_budget(BUDGET);
        if let Loss::Risk = loss {
            return self.risk_loss(&mut decoder);
        }
        decoder.set_risk(1e-4)?;
        if let Loss::Bits = loss {
            decoder.set_channel(1.0, self.variance)?;
            return self.bit_loss(&mut decoder);
        }
        let estimated = self.frame_loss(&mut decoder)?;
        decoder.set_channel(1.0, self.variance)?;
        Ok((estimated + self.frame_loss(&mut decoder)?) / 2.0)
    }

    fn frames(&self) -> usize {
        self.soft.len() / self.code.length()
    }

    fn frame_loss(&self, decoder: &mut Decoder) -> Result<f64> {
        let (mut messages, mut probabilities) = (self.messages.clone(), vec![0.0; self.frames()]);
        decoder.decode_with_confidence(&self.soft, &mut messages, None, &mut probabilities)?;
        let k = self.code.message_length();
        // The sums are of probabilities and of errors, over the frames that seem sure and over the others.
        let (mut entropy, mut sums) = (0.0, [[1.0; 2]; 2]);
        for ((found, sent), &wrong) in messages
            .chunks(k)
            .zip(self.messages.chunks(k))
            .zip(&probabilities)
        {
            entropy -= if found == sent { 1.0 - wrong } else { wrong }
                .max(1e-9)
                .ln();
            let [expected, errors] = &mut sums[usize::from(wrong < SURE)];
            (*expected, *errors) = (*expected + wrong, *errors + f64::from(found != sent));
        }
        let [all, sure] = sums.map(|[expected, errors]| (expected / errors).ln().powi(2));
        Ok(entropy.ln() + all + sure / 4.0)
    }

    fn bit_loss(&self, decoder: &mut Decoder) -> Result<f64> {
        let mut llrs = self.soft.clone();
        decoder.decode_soft(&self.soft, Some(&mut llrs), None, None)?;
        let against = llrs
            .iter()
            .zip(&self.words)
            .map(|(&llr, &bit)| f64::from(if bit == 1 { llr } else { -llr }));
        let entropy: f64 = against
            .map(|llr| llr.max(0.0) + (-llr.abs()).exp().ln_1p())
            .sum();
        Ok(entropy.ln())
    }

    fn risk_loss(&self, decoder: &mut Decoder) -> Result<f64> {
        let (mut messages, mut infos) = (
            self.messages.clone(),
            vec![FrameInfo::default(); self.frames()],
        );
        decoder.set_risk(RISK)?;
        decoder.decode(&self.soft, &mut messages, Some(&mut infos))?;
        let n = self.code.length();
        let costs = self
            .soft
            .chunks(n)
            .zip(self.words.chunks(n))
            .map(|(soft, word)| {
                let wrong = soft
                    .iter()
                    .zip(word)
                    .filter(|&(&value, &bit)| (value < 0.0) != (bit == 1));
                wrong.map(|(value, _)| f64::from(value.abs())).sum::<f64>()
            });
        let missed = infos
            .iter()
            .zip(costs)
            .filter(|(info, sent)| info.is_likely() && info.cost > sent + 1e-9);
        let share = missed.count() as f64 / self.frames() as f64;
        Ok((decoder.stats().nodes as f64).ln() + PENALTY * share / RISK)
    }
}

fn main() -> Result<()> {
    let rounds: u32 = std::env::args().nth(1).map_or(Ok(1), |text| text.parse())?;
    let samples = CODES
        .into_iter()
        .map(Sample::new)
        .collect::<Result<Vec<_>>>()?;
    let mean_loss = |model: Model, loss: Loss| -> Result<f64> {
        let sum: Result<f64> = samples.iter().map(|sample| sample.loss(model, loss)).sum();
        Ok(sum? / samples.len() as f64)
    };
    let with = |mut model: Model, place: fn(&mut Model) -> &mut f32, value: f32| {
        *place(&mut model) = value;
        model
    };
    let mut model = Model::FITTED;
    for _ in 0..rounds {
        for (_, place, loss, step) in CONSTANTS {
            let mut least = mean_loss(model, loss)?;
            for step in [step, -step] {
                loop {
                    let value = *place(&mut model) + step;
                    let moved = with(model, place, value);
                    let found = mean_loss(moved, loss)?;
                    // A loss that is NaN is no better either.
                    if found < least - 1e-3 {
                        (model, least) = (moved, found);
                    } else {
                        break;
                    }
                }
            }
        }
    }
    println!("constant | loss | in use | fitted | loss added without it");
    for (name, place, loss, _) in CONSTANTS {
        let added = mean_loss(with(model, place, 0.0), loss)? - mean_loss(model, loss)?;
        let (in_use, fitted) = (*place(&mut Model::FITTED.clone()), *place(&mut model));
        println!(
            "{name} | {loss:?} | {in_use} | {fitted:.3} | {:.1}%",
            100.0 * added
        );
    }
    Ok(())
}
