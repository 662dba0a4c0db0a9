//! Notices input that has the other sign.
//!
//! Where the complement of a codeword is one too, as in plain polar codes, nothing can tell.
//! Elsewhere a few frames are decoded again with both signs and the same small budget, so that on
//! noise each sign wins as often as the other.

use anyhow::Result;
use polarssd::{Code, Decoder, FrameInfo};

/// The nodes for each trial, as a multiple of N.
const BUDGET: u64 = 32;

/// One frame is proof enough if noise would fit the code so well only this often.
const CHANCE: f64 = 1e-6;

/// The lead in frames at which the given sign is taken as right.
const LEAD: u32 = 16;

pub struct SignCheck {
    code: Code,
    positive_bit: u8,
    /// Made for the first frame that needs it.
    trial: Option<Trial>,
    /// The frames so far, and the next one to try. The steps grow, so long inputs pay nothing.
    frames: u64,
    next: u64,
    /// The frames that the other sign fitted better, and worse.
    wins: u32,
    losses: u32,
    is_over: bool,
}

impl SignCheck {
    pub fn new(code: &Code, positive_bit: u8) -> Self {
        Self {
            code: code.clone(),
            positive_bit,
            trial: None,
            frames: 0,
            next: 0,
            wins: 0,
            losses: 0,
            is_over: false,
        }
    }

    /// Takes decoded frames. Returns true, once, when the other sign has proved far better.
    pub fn add(&mut self, soft: &[f32], info: &[FrameInfo]) -> Result<bool> {
        let (first, n) = (self.frames, self.code.length());
        self.frames += info.len() as u64;
        while self.next < self.frames && !self.is_over {
            let index = (self.next - first) as usize;
            self.next += 1 + self.next / 32;
            if info[index].cost > 0.0
                && self.is_other_better(&soft[index * n..][..n], info[index].cost)?
            {
                self.is_over = true;
                return Ok(true);
            }
            // Only the right sign gives a codeword as it stands. Silence fits either.
            let has_signal = || soft[index * n..][..n].iter().any(|value| value.abs() > 0.0);
            self.losses += u32::from(info[index].cost == 0.0 && has_signal());
            self.is_over |= self.losses >= self.wins + LEAD && self.losses > 3 * self.wins;
        }
        Ok(false)
    }

    /// `cost` is what the frame came to with the whole budget.
    fn is_other_better(&mut self, frame: &[f32], cost: f64) -> Result<bool> {
        let trial = match &mut self.trial {
            Some(trial) => trial,
            none => none.insert(Trial::new(&self.code)?),
        };
        if trial.is_symmetric {
            self.is_over = true;
            return Ok(false);
        }
        let own = trial.decode(frame, self.positive_bit)?;
        let other = trial.decode(frame, 1 - self.positive_bit)?;
        self.wins += u32::from(other.cost < own.cost);
        self.losses += u32::from(other.cost > own.cost);
        let stands_out = !other.is_rejected() && other.cost < 0.75 * own.cost.min(cost);
        let (wins, losses) = (f64::from(self.wins), f64::from(self.losses));
        Ok((stands_out && (trial.is_strict || self.losses == 0))
            || (wins > losses && wins - losses >= 4.0 * (wins + losses).sqrt()))
    }
}

struct Trial {
    decoder: Decoder,
    message: Vec<u8>,
    is_symmetric: bool,
    /// Whether the code has enough redundancy to test at [`CHANCE`].
    is_strict: bool,
}

impl Trial {
    fn new(code: &Code) -> Result<Self> {
        let (n, k) = (code.length(), code.message_length());
        let mut trial = Self {
            decoder: Decoder::new(code),
            message: vec![0; k],
            is_symmetric: false,
            is_strict: false,
        };
        trial.decoder.set_budget(BUDGET * n as u64);
        let mut codeword = vec![0; n];
        code.encode(&trial.message, &mut codeword)?;
        let symbols: Vec<f32> = codeword
            .iter()
            .map(|&bit| 1.0 - 2.0 * f32::from(bit))
            .collect();
        trial.is_symmetric = trial.decode(&symbols, 1)?.cost == 0.0;
        if !trial.is_symmetric {
            let least = 4.0 * 0.5f64.powi((n - k) as i32);
            trial.is_strict = least <= CHANCE;
            trial.decoder.set_false_alarm(least.clamp(CHANCE, 1e-3))?;
        }
        Ok(trial)
    }

    fn decode(&mut self, frame: &[f32], positive_bit: u8) -> Result<FrameInfo> {
        let mut info = [FrameInfo::default()];
        self.decoder.set_positive_bit(positive_bit)?;
        (self.decoder).decode(frame, &mut self.message, Some(&mut info))?;
        Ok(info[0])
    }
}
