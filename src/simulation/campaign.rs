//! A whole curve: how far each of its points has come, and its rows of results.

use std::io::{self, ErrorKind};
use std::ops::ControlFlow;
use std::path::Path;
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use super::checkpoint::Checkpoint;
use super::counts::Rate;
use super::point::{Outcome, Point, TICKS_PER_DB};
use super::run::simulate;
use super::settings::Settings;
use crate::{Decoder, Error};

/// The time from one checkpoint to the next.
const SAVE_INTERVAL: Duration = Duration::from_secs(1);

/// The points of a run, which are named by their index.
///
/// Errors of the kinds [`ErrorKind::InvalidInput`] and [`ErrorKind::InvalidData`] are refusals,
/// of a setting and of a checkpoint. The others come from the system.
pub struct Campaign {
    settings: Settings,
    points: Vec<Point>,
    outcomes: Vec<Outcome>,
    checkpoint: Option<Checkpoint>,
    saved: Instant,
}

impl Campaign {
    /// Starts a run, or resumes it from its checkpoint. It writes nothing yet. The decoders must then be given
    /// the budget of [`Self::settings`].
    pub fn open(settings: Settings, ebn0_db: &[f64], path: Option<&Path>) -> io::Result<Self> {
        let mut settings = settings.with_goal();
        // Adding zero turns -0 into 0.
        let round = |db: &f64| (db * TICKS_PER_DB).round() / TICKS_PER_DB + 0.0;
        let ebn0_db: Vec<f64> = ebn0_db.iter().map(round).collect();
        let points: Vec<Point> = ebn0_db.iter().map(|&db| settings.point(db)).collect();
        points.iter().try_for_each(Point::check).map_err(refusal)?;
        let checkpoint = path.map(|path| Checkpoint::open(path, &settings, &ebn0_db));
        let checkpoint = checkpoint.transpose()?;
        settings.budget = checkpoint
            .as_ref()
            .map_or(settings.budget, Checkpoint::budget);
        Ok(Self {
            outcomes: match &checkpoint {
                Some(checkpoint) => checkpoint.points().to_vec(),
                None => vec![Outcome::default(); points.len()],
            },
            settings,
            points,
            checkpoint,
            saved: Instant::now(),
        })
    }

    /// The settings, with their defaults filled in.
    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// What a point still lacks, if anything.
    pub fn rest(&self, index: usize) -> Option<Point> {
        self.points[index].after(&self.outcomes[index].counts)
    }

    /// The results of a point so far.
    pub fn row(&self, index: usize) -> Row {
        let (point, outcome) = (&self.points[index], self.outcomes[index]);
        let message_length = self.settings.message_length;
        Row {
            ebn0_db: point.ebn0_db,
            outcome,
            progress: point.progress(&outcome.counts),
            bler: outcome.counts.block_error_rate(),
            ber: (!point.noise_only).then(|| outcome.counts.bit_error_rate(message_length)),
            message_length,
        }
    }

    /// Counts the next frames of a point, which were run elsewhere.
    pub fn add(&mut self, index: usize, part: Outcome) -> io::Result<()> {
        self.update(index, self.outcomes[index] + part)
    }

    /// Runs the rest of a point, as [`simulate`] does.
    pub fn run(
        &mut self,
        index: usize,
        decoders: &mut [Decoder],
        mut watch: impl FnMut(&Row) -> ControlFlow<()>,
    ) -> io::Result<()> {
        let Some(rest) = self.rest(index) else {
            return Ok(());
        };
        let (before, mut updated) = (self.outcomes[index], Ok(()));
        let part = simulate(decoders, &rest, |part| {
            updated = self.update(index, before + *part);
            match updated {
                Ok(()) => watch(&self.row(index)),
                Err(_) => ControlFlow::Break(()),
            }
        });
        updated?;
        self.update(index, before + part.map_err(refusal)?)
    }

    fn update(&mut self, index: usize, outcome: Outcome) -> io::Result<()> {
        self.outcomes[index] = outcome;
        if self.saved.elapsed() >= SAVE_INTERVAL {
            self.save()?;
        }
        Ok(())
    }

    /// Writes the checkpoint, if there is one. While frames are counted, that happens by itself.
    pub fn save(&mut self) -> io::Result<()> {
        if let Some(checkpoint) = &mut self.checkpoint {
            checkpoint.write(&self.outcomes)?;
        }
        self.saved = Instant::now();
        Ok(())
    }
}

fn refusal(error: Error) -> io::Error {
    io::Error::new(ErrorKind::InvalidInput, error)
}

/// The results of a point.
pub struct Row {
    /// Eb/N0 in dB.
    pub ebn0_db: f64,
    /// Its counts and times.
    pub outcome: Outcome,
    /// How near it is to its end, from 0 to 1.
    pub progress: f64,
    /// The block error rate.
    pub bler: Rate,
    /// The bit error rate. Noise has no bits to get wrong.
    pub ber: Option<Rate>,
    message_length: usize,
}

impl Row {
    /// The object that stands for it in CSV, in JSON and in Python.
    pub fn fields(&self) -> Value {
        let (outcome, counts) = (&self.outcome, &self.outcome.counts);
        json!({
            "ebn0_db": self.ebn0_db,
            "frames": counts.frames,
            "block_errors": counts.block_errors,
            "rejected": counts.rejected,
            "undetected": counts.undetected,
            "bler": self.bler.value,
            "bler_low": self.bler.low,
            "bler_high": self.bler.high,
            "bit_errors": self.ber.map(|_| counts.bit_errors),
            "ber": self.ber.map(|ber| ber.value),
            "ber_low": self.ber.map(|ber| ber.low),
            "ber_high": self.ber.map(|ber| ber.high),
            "mean_nodes": counts.per_frame(counts.nodes),
            "max_nodes": counts.max_nodes,
            "proven": counts.proven,
            "proven_share": counts.per_frame(counts.proven),
            "out_of_budget": counts.out_of_budget,
            "decoder_us_per_frame": outcome.decoder_seconds_per_frame() * 1e6,
            "frames_per_second": outcome.frames_per_second(),
            "message_bits_per_second": outcome.frames_per_second() * self.message_length as f64,
            "seconds": outcome.elapsed.as_secs_f64(),
            "likely": counts.likely,
        })
    }

    /// Where it stands, in a few words.
    pub fn state(&self) -> String {
        let counts = &self.outcome.counts;
        format!(
            "{} dB: {} errors in {} frames",
            self.ebn0_db, counts.block_errors, counts.frames
        )
    }

    /// The same, with its progress and its time.
    pub fn progress_line(&self) -> String {
        let (percent, seconds) = (100.0 * self.progress, self.outcome.elapsed.as_secs());
        format!("{}, {percent:.0}%, {seconds} s", self.state())
    }
}
