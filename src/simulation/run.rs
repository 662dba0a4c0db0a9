//! One point of a curve, on many threads.
//!
//! Each thread claims a few milliseconds' worth of consecutive frames at a time. A ledger adds
//! up the finished claims in order, and ends the point at the very frame that meets its goal.

use std::collections::BTreeMap;
use std::ops::{ControlFlow, Range};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use super::counts::Counts;
use super::link::{Link, Tally};
use super::point::{Outcome, Point};
use crate::{Decoder, Error, Result};

/// The most threads in a run.
pub const MAX_THREADS: u16 = 1024;

/// Claims grow or shrink to take about this long.
const CLAIM_TIME: Duration = Duration::from_millis(4);
/// The finished claims that may wait for an earlier, slower one.
const MAX_WAITING: usize = 1024;
const WATCH_INTERVAL: Duration = Duration::from_millis(50);

/// Runs a point with one thread for each decoder. All must have the same code and settings;
/// their channel is set here. `watch` sees the progress every 50 ms, and can stop the run, even
/// in the middle of a frame.
pub fn simulate(
    decoders: &mut [Decoder],
    point: &Point,
    mut watch: impl FnMut(&Outcome) -> ControlFlow<()>,
) -> Result<Outcome> {
    point.check()?;
    if decoders.is_empty() {
        return Err(Error::argument("a simulation needs a decoder"));
    }
    let start = Instant::now();
    let run = &Run {
        point: *point,
        ledger: Mutex::default(),
        advanced: Condvar::new(),
        ended: Condvar::new(),
        is_abandoned: Arc::default(),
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
    /// Cuts the searches short. It is set only once the ledger takes no more claims.
    is_abandoned: Arc<AtomicBool>,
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
        self.is_abandoned.store(true, Ordering::Release);
        self.advanced.notify_all();
        self.ended.notify_all();
    }

    fn ends_within(&self, time: Duration) -> bool {
        let waited = (self.ended).wait_timeout_while(self.ledger(), time, |l| !l.ended);
        waited.unwrap_or_else(PoisonError::into_inner).0.ended
    }

    /// The next frames, at most `size`, or `None` once the run has ended.
    fn claim(&self, size: u64) -> Option<Range<u64>> {
        let all = self.point.max_frames;
        let idle = |l: &mut Ledger| !l.ended && (l.claimed == all || l.waiting.len() > MAX_WAITING);
        let waited = self.advanced.wait_while(self.ledger(), idle);
        let mut ledger = waited.unwrap_or_else(PoisonError::into_inner);
        let (first, count) = (ledger.claimed, size.min(all - ledger.claimed));
        ledger.claimed += count;
        let first = self.point.first_frame + first;
        (!ledger.ended).then_some(first..first + count)
    }

    fn work(&self, decoder: &mut Decoder) -> Result<()> {
        let _end = EndOnDrop(self);
        let is_abandoned = Arc::clone(&self.is_abandoned);
        decoder.set_interrupt(Some(Arc::new(move || is_abandoned.load(Ordering::Acquire))));
        let worked = Link::new(decoder, &self.point).and_then(|link| self.take_claims(link));
        decoder.set_interrupt(None);
        worked
    }

    fn take_claims(&self, mut link: Link) -> Result<()> {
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

#[derive(Default)]
struct Ledger {
    outcome: Outcome,
    /// How many frames were handed out.
    claimed: u64,
    /// Finished claims that are not yet counted, by first frame.
    waiting: BTreeMap<u64, Tally>,
    ended: bool,
}

impl Ledger {
    fn enter(&mut self, first: u64, tally: Tally, point: &Point) {
        if self.ended {
            return;
        }
        let times = Outcome {
            counts: Counts::default(),
            ..tally.outcome
        };
        self.outcome = self.outcome + times;
        self.waiting.insert(first, tally);
        let counts = &mut self.outcome.counts;
        while let Some(rest) = point.after(counts) {
            let Some(next) = self.waiting.remove(&rest.first_frame) else {
                return;
            };
            let last = usize::try_from(rest.max_errors - 1).ok();
            let at_goal = last.and_then(|last| next.at_errors.get(last));
            *counts += *at_goal.unwrap_or(&next.outcome.counts);
        }
        self.ended = true;
    }
}
