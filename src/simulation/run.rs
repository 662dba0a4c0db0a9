//! One point of a curve, on many threads.
//!
//! Each thread claims a few milliseconds' worth of consecutive frames at a time. A ledger adds
//! up the finished claims in order, and ends the point at the very frame that meets its goal.

use std::collections::BTreeMap;
use std::ops::{ControlFlow, Range};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use super::channel::{Channel, noise_variance};
use super::counts::Counts;
use crate::{Decoder, Error, FrameInfo, Result};

/// The largest Eb/N0, in dB, of either sign.
pub const MAX_EBN0_DB: f64 = 100.0;
/// The most frames in a point. Their samples must have distinct 64-bit numbers.
pub const MAX_FRAMES: u64 = 1_000_000_000_000_000;

/// Claims grow or shrink to take about this long.
const CLAIM_TIME: Duration = Duration::from_millis(4);
/// The samples in one call of the decoder, few enough to stay in the cache.
const BATCH_SAMPLES: usize = 1 << 13;
/// The finished claims that may wait for an earlier, slower one.
const MAX_WAITING: usize = 1024;
const WATCH_INTERVAL: Duration = Duration::from_millis(50);

/// What to simulate, and when to stop.
#[derive(Clone, Copy, Debug)]
pub struct Point {
    /// Eb/N0 in dB.
    pub ebn0_db: f64,
    /// Stop after this many frames,
    pub max_frames: u64,
    /// or after this many block errors.
    pub max_errors: u64,
    /// Chooses the messages and the noise.
    pub seed: u64,
    /// Send nothing, so that every accepted frame is a false alarm.
    pub noise_only: bool,
}

impl Point {
    /// So many frames, whatever their errors, from the seed 1.
    pub fn new(ebn0_db: f64, frames: u64) -> Self {
        Self {
            ebn0_db,
            max_frames: frames,
            max_errors: u64::MAX,
            seed: 1,
            noise_only: false,
        }
    }
}

/// What came of a point.
#[derive(Clone, Copy, Debug, Default)]
pub struct Outcome {
    /// The totals over its first frames, with none left out.
    pub counts: Counts,
    /// Whether it met its goal, and was not stopped before.
    finished: bool,
    /// From start to end, by the clock.
    pub elapsed: Duration,
    /// The time inside the decoders, summed over the threads.
    decoder_time: Duration,
    /// The same for the noise generator.
    noise_time: Duration,
    /// The frames in that time. Some may lie beyond the end of the point.
    decoded: u64,
}

impl Outcome {
    /// The time of one decoder for one frame, without the encoder and the channel.
    pub fn decoder_seconds_per_frame(&self) -> f64 {
        self.decoder_time.as_secs_f64() / self.decoded.max(1) as f64
    }

    /// The time of one thread for the noise of one frame.
    pub fn noise_seconds_per_frame(&self) -> f64 {
        self.noise_time.as_secs_f64() / self.decoded.max(1) as f64
    }

    /// The speed of the whole simulation, on all its threads.
    pub fn frames_per_second(&self) -> f64 {
        self.counts.frames as f64 / self.elapsed.as_secs_f64().max(1e-9)
    }
}

/// Runs a point with one thread for each decoder. All must have the same code and settings;
/// their channel is set here. `watch` sees the progress every 50 ms, and can stop the run.
pub fn simulate(
    decoders: &mut [Decoder],
    point: &Point,
    mut watch: impl FnMut(&Outcome) -> ControlFlow<()>,
) -> Result<Outcome> {
    let in_range = point.ebn0_db.abs() <= MAX_EBN0_DB
        && (1..=MAX_FRAMES).contains(&point.max_frames)
        && point.max_errors > 0;
    if decoders.is_empty() || !in_range {
        return Err(Error::argument(format!(
            "a simulation needs a decoder, an Eb/N0 within ±{MAX_EBN0_DB} dB, 1 to {MAX_FRAMES} \
             frames and a goal of at least one error, but got {point:?}"
        )));
    }
    let start = Instant::now();
    let run = &Run {
        point: *point,
        ledger: Mutex::default(),
        advanced: Condvar::new(),
        ended: Condvar::new(),
    };
    let outcome = || Outcome {
        elapsed: start.elapsed(),
        ..run.ledger().outcome
    };
    thread::scope(|scope| {
        let _end = EndOnDrop(run);
        let mut workers = Vec::new();
        for decoder in decoders {
            let worker = thread::Builder::new().spawn_scoped(scope, || run.work(decoder));
            workers.push(worker.map_err(|e| Error::argument(format!("too many threads: {e}")))?);
        }
        while !run.ends_within(WATCH_INTERVAL) && watch(&outcome()).is_continue() {}
        run.end();
        workers.into_iter().try_for_each(|worker| {
            let joined = worker.join();
            joined.unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        })
    })?;
    Ok(outcome())
}

/// What the threads share.
struct Run {
    point: Point,
    ledger: Mutex<Ledger>,
    /// Wakes the workers that are too far ahead.
    advanced: Condvar,
    /// Wakes the watcher.
    ended: Condvar,
}

/// Ends the run however its thread leaves, so that no other waits for it.
struct EndOnDrop<'a>(&'a Run);

impl Drop for EndOnDrop<'_> {
    fn drop(&mut self) {
        self.0.end();
    }
}

impl Run {
    fn ledger(&self) -> MutexGuard<'_, Ledger> {
        self.ledger.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn end(&self) {
        self.ledger().ended = true;
        self.advanced.notify_all();
        self.ended.notify_all();
    }

    fn ends_within(&self, time: Duration) -> bool {
        let waited = (self.ended).wait_timeout_while(self.ledger(), time, |l| !l.ended);
        waited.unwrap_or_else(PoisonError::into_inner).0.ended
    }

    /// The next frames, at most `size`, or `None` once the run has ended.
    fn claim(&self, size: u64) -> Option<Range<u64>> {
        let last = self.point.max_frames;
        let idle =
            |l: &mut Ledger| !l.ended && (l.claimed == last || l.waiting.len() > MAX_WAITING);
        let waited = self.advanced.wait_while(self.ledger(), idle);
        let mut ledger = waited.unwrap_or_else(PoisonError::into_inner);
        let frames = ledger.claimed..last.min(ledger.claimed + size);
        ledger.claimed = frames.end;
        (!ledger.ended).then_some(frames)
    }

    fn work(&self, decoder: &mut Decoder) -> Result<()> {
        let _end = EndOnDrop(self);
        let mut link = Link::new(decoder, &self.point)?;
        let mut size = 1;
        while let Some(frames) = self.claim(size) {
            let start = Instant::now();
            let tally = link.run(frames.clone())?;
            size = match start.elapsed() {
                time if time < CLAIM_TIME / 2 => size * 2,
                time if time > CLAIM_TIME * 2 => size.div_ceil(2),
                _ => size,
            };
            self.ledger().enter(frames.start, tally, &self.point);
            self.advanced.notify_all();
        }
        Ok(())
    }
}

/// The counts of one claim.
#[derive(Default)]
struct Tally {
    counts: Counts,
    /// The counts as they stood after each block error.
    at_errors: Vec<Counts>,
    decoder_time: Duration,
    noise_time: Duration,
}

#[derive(Default)]
struct Ledger {
    outcome: Outcome,
    /// The frames that were handed out.
    claimed: u64,
    /// Finished claims that are not yet counted, by first frame.
    waiting: BTreeMap<u64, Tally>,
    ended: bool,
}

impl Ledger {
    fn enter(&mut self, first: u64, tally: Tally, point: &Point) {
        let outcome = &mut self.outcome;
        outcome.decoder_time += tally.decoder_time;
        outcome.noise_time += tally.noise_time;
        outcome.decoded += tally.counts.frames;
        self.waiting.insert(first, tally);
        while !outcome.finished
            && let Some(next) = self.waiting.remove(&outcome.counts.frames)
        {
            let missing = point.max_errors - outcome.counts.block_errors;
            let last = usize::try_from(missing - 1).ok();
            let at_goal = last.and_then(|last| next.at_errors.get(last));
            outcome.counts += *at_goal.unwrap_or(&next.counts);
            outcome.finished = at_goal.is_some() || outcome.counts.frames == point.max_frames;
        }
        self.ended |= outcome.finished;
    }
}

/// One thread's channel and decoder.
struct Link<'a> {
    channel: Channel,
    decoder: &'a mut Decoder,
    noise_only: bool,
    decoded: Vec<u8>,
    info: Vec<FrameInfo>,
}

impl<'a> Link<'a> {
    fn new(decoder: &'a mut Decoder, point: &Point) -> Result<Self> {
        let code = decoder.code().clone();
        decoder.set_channel(1.0, noise_variance(&code, point.ebn0_db))?;
        let batch = (BATCH_SAMPLES / code.length()).max(1).next_multiple_of(16);
        Ok(Self {
            channel: Channel::new(&code, point),
            decoder,
            noise_only: point.noise_only,
            decoded: vec![0; batch * code.message_length()],
            info: vec![FrameInfo::default(); batch],
        })
    }

    fn run(&mut self, frames: Range<u64>) -> Result<Tally> {
        let (k, batch) = (self.decoder.code().message_length(), self.info.len());
        let mut tally = Tally::default();
        for first in frames.clone().step_by(batch) {
            let end = frames.end.min(first + batch as u64);
            let (sent, soft) = self.channel.transmit(first..end)?;
            let decoded = &mut self.decoded[..sent.len()];
            let info = &mut self.info[..sent.len() / k];
            let start = Instant::now();
            self.decoder.decode(soft, decoded, Some(info))?;
            tally.decoder_time += start.elapsed();

            for ((sent, decoded), info) in sent.chunks(k).zip(decoded.chunks(k)).zip(info) {
                let before = tally.counts.block_errors;
                let wrong_bits = (!self.noise_only).then(|| distance(sent, decoded));
                tally.counts.record(info, wrong_bits);
                if tally.counts.block_errors > before {
                    tally.at_errors.push(tally.counts);
                }
            }
        }
        tally.noise_time = std::mem::take(&mut self.channel.noise_time);
        Ok(tally)
    }
}

#[inline]
fn distance(a: &[u8], b: &[u8]) -> u64 {
    if a == b {
        return 0;
    }
    a.iter().zip(b).map(|(a, b)| u64::from(a ^ b)).sum()
}
