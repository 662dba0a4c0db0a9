//! Notices frames that fit the code no better than noise would.
//!
//! A decoder finds the likeliest codeword for any input, so words of another code come out as
//! proven as any. But they are no nearer to a codeword than random signs are. The [`chance`] that
//! random signs come as near as a frame did is then a half or more on average. With the right code
//! it averages about the block error rate, or less. Wald's sequential test tells the two apart.

use anyhow::Result;
use polarssd::{Code, FrameInfo};

/// The mean chance that divides the right code from a wrong one.
const DIVIDE: f64 = 0.4;

/// The excess over that mean, summed over frames, which settles the question either way.
const SETTLED: f64 = 5.0;

/// The excess that earns a warning if the input ends first. It takes three frames or more.
const SUSPECT: f64 = 1.25;

/// So many different messages with the very same errors point to a mask, if each has a chance above
/// `MASKED`.
const ALIKE: u32 = 12;
const MASKED: f64 = 0.1;

pub struct FitCheck {
    code: Code,
    /// The frames so far, and the next one to weigh. The steps grow, so long inputs pay nothing.
    frames: u64,
    next: u64,
    excess: f64,
    repeats: Repeats,
}

impl FitCheck {
    pub fn new(code: &Code) -> Self {
        Self {
            code: code.clone(),
            frames: 0,
            next: 0,
            excess: 0.0,
            repeats: Repeats::default(),
        }
    }

    /// Takes decoded frames, and says whether they fit the code once that is settled.
    pub fn add(
        &mut self,
        soft: &[f32],
        messages: &[u8],
        info: &[FrameInfo],
    ) -> Result<Option<bool>> {
        let (n, k) = (self.code.length(), self.code.message_length());
        let first = self.frames;
        self.frames += info.len() as u64;
        while self.next < self.frames {
            let index = (self.next - first) as usize;
            self.next += 1 + self.next / 32;
            let frame = &soft[index * n..][..n];
            let Some(chance) = chance(frame, k, info[index].cost) else {
                continue;
            };
            self.excess += chance - DIVIDE;
            let mut word = vec![0; n];
            self.code.encode(&messages[index * k..][..k], &mut word)?;
            // With few checks, a masked word lies beside a codeword, as noise often does too.
            let is_masked = self.repeats.add(frame, word) >= ALIKE && chance > MASKED;
            if is_masked || self.excess.abs() >= SETTLED {
                return Ok(Some(!is_masked && self.excess < 0.0));
            }
        }
        Ok(None)
    }

    /// Whether the frames fit the code, for an input that ended before that was settled.
    pub fn fits(&self) -> bool {
        self.excess < SUSPECT
    }
}

/// Counts the frames in a row that have different codewords, but errors in the same places.
#[derive(Default)]
struct Repeats {
    word: Vec<u8>,
    errors: Vec<bool>,
    count: u32,
}

impl Repeats {
    fn add(&mut self, frame: &[f32], word: Vec<u8>) -> u32 {
        let differs = |(&value, &bit): (&f32, &u8)| u8::from(value < 0.0) != bit;
        let errors: Vec<bool> = frame.iter().zip(&word).map(differs).collect();
        self.count = match errors == self.errors {
            true => self.count + u32::from(word != self.word),
            false => 1,
        };
        (self.word, self.errors) = (word, errors);
        self.count
    }
}

/// The chance that random signs on the magnitudes of `frame` come within `cost` of one of 2^`k`
/// words, by the union bound. It is `None` if erasures leave nothing to check.
///
/// The cost of one word is the sum of a random half of the magnitudes. Its lower tail comes from the
/// saddlepoint approximation, which counts an equal cost only in part.
fn chance(frame: &[f32], k: usize, cost: f64) -> Option<f64> {
    let sizes = frame.iter().map(|value| f64::from(value.abs()));
    let sizes: Vec<f64> = sizes.filter(|&size| size > 0.0).collect();
    if sizes.len() <= k || !cost.is_finite() {
        return None;
    } else if cost == 0.0 {
        return Some(0.0);
    }
    let ln_share = (k as f64 - sizes.len() as f64) * std::f64::consts::LN_2;
    // In units of the cost, and at a tilt t, a bit of size s is wrong with the odds e^(-t·s).
    let sizes = || {
        sizes
            .iter()
            .map(|size| size / cost)
            .filter(|it| it.is_finite())
    };
    let wrong = |tilt: f64, size: f64| 1.0 / (1.0 + (tilt * size).exp());
    let (mut low, mut high) = (1e-3f64, 1e5f64);
    for _ in 0..16 {
        let tilt = (low * high).sqrt();
        match sizes().map(|size| size * wrong(tilt, size)).sum::<f64>() > 1.0 {
            true => low = tilt,
            false => high = tilt,
        }
    }
    let (mut ln_count, mut variance) = (low, 0.0);
    for size in sizes() {
        let wrong = wrong(low, size);
        ln_count -= (1.0 - wrong).ln();
        variance += size * size * wrong * (1.0 - wrong);
    }
    let spread = low * (std::f64::consts::TAU * variance).sqrt();
    Some(((ln_share + ln_count).exp() / spread.max(2.0)).min(1.0))
}
