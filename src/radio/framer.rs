//! Walks along the stream, and chooses between bursts that overlap.
//!
//! A decoded frame is held until the search for sync words has passed its end, because a false
//! sync word can lie just before a true one. Every step waits for the samples that it needs and
//! depends on no others, which is why the cuts between buffers make no difference.

use num_complex::Complex32;

use super::correlator::Correlator;
use super::examiner::{CONVINCING, Examined, Examiner};
use super::fit::Offset;
use super::frame::ReceivedFrame;
use super::sync::SyncWord;
use super::window::Window;
use crate::Code;

/// Room for new samples, beyond those that must be kept.
const ROOM: usize = 8192;

/// A burst is over after this many frames in a row without signal.
const MOST_ABSENT: u32 = 4;

/// By how many nats a sync word may be worse than a convincing one, and still be tried.
const CLOSE: f64 = 4.0;

/// The samples that a step needs have not arrived.
struct Starved;

pub(super) struct Framer {
    pub examiner: Examiner,
    pub frames_per_burst: u64,
    sync_length: usize,
    frame_length: usize,
    window: Window,
    correlator: Correlator,
    finishing: bool,
    /// The next position at which to look for a sync word. Nothing before it is needed.
    cursor: u64,
    /// The frame that comes out next unless a rival beats it, and its message.
    held: Option<Examined>,
    message: Vec<u8>,
    /// The frame that came out last, if its burst goes on.
    previous: Option<Examined>,
    absent_frames: u32,
    /// The end of the last frame that came out with its signal.
    claimed: u64,
    offset: Offset,
}

impl Framer {
    pub fn new(code: &Code, sync: &SyncWord) -> Self {
        let span = sync.length() + code.length();
        // A closer look takes time in proportion to the span, so noise may ask for one once in
        // eight spans. A long sync word can afford to be stricter.
        let nats = (8.0 * span as f64).ln().max(sync.length() as f64 / 7.0);
        Self {
            examiner: Examiner::new(code, sync),
            frames_per_burst: 1,
            sync_length: sync.length(),
            frame_length: code.length(),
            window: Window::new(span + ROOM),
            correlator: Correlator::new(sync, nats),
            finishing: false,
            cursor: 0,
            held: None,
            message: vec![0; code.message_length()],
            previous: None,
            absent_frames: 0,
            claimed: 0,
            offset: Offset::default(),
        }
    }

    pub fn push(&mut self, samples: impl ExactSizeIterator<Item = Complex32>) -> usize {
        match self.finishing {
            true => 0,
            false => self.window.extend(self.cursor, samples),
        }
    }

    pub fn finish(&mut self) {
        self.finishing = true;
    }

    pub fn pull(&mut self) -> Option<(&[u8], ReceivedFrame)> {
        if self.advance().is_err() && !self.finishing {
            return None;
        }
        if let Some(held) = self.held.take() {
            let frame = self.release(held);
            return Some((&self.message, frame));
        }
        (self.finishing, self.previous, self.cursor) = (false, None, self.window.end());
        None
    }

    /// Goes on until a frame is held that no rival can beat any more.
    fn advance(&mut self) -> Result<(), Starved> {
        if let Some(previous) = &self.previous {
            let start = self.end_of(previous);
            let samples = self.window.get(start, self.frame_length).ok_or(Starved)?;
            let next = self.examiner.next(samples, previous);
            self.previous = None;
            // A sound frame in mid-burst has no rivals, even if it holds the sync word.
            if !next.is_doubtful() {
                self.cursor = self.cursor.max(self.past_rivals(&next));
            }
            self.hold(next);
        }
        loop {
            let wanted = (self.held.as_ref()).map_or(u64::MAX, |held| self.past_rivals(held));
            let arrived = (self.window.end() + 1).saturating_sub(self.sync_length as u64);
            let end = wanted.min(arrived);
            let Some(position) = self.correlator.find(&self.window, self.cursor..end) else {
                self.cursor = self.cursor.max(end);
                return if end == wanted { Ok(()) } else { Err(Starved) };
            };
            self.cursor = position;
            self.try_burst(position)?;
            self.cursor += 1;
        }
    }

    /// Holds the first frame of the burst at `position`, if there is one and it is the best.
    fn try_burst(&mut self, position: u64) -> Result<(), Starved> {
        let sync = &self.window.tail(position)[..self.sync_length];
        let usual = self.offset.significant();
        let Some(acquisition) = self.examiner.demodulator.acquire(sync, usual) else {
            return Ok(());
        };
        // This spares most frames the wait for a hopeless rival's samples.
        if let Some(held) = self.held.as_ref().filter(|held| !held.is_doubtful())
            && let Some(claim) = held.claim
            && claim.over_symbols >= CONVINCING
            && acquisition.over_symbols < claim.sync - CLOSE
        {
            return Ok(());
        }
        let span = self.sync_length + self.frame_length;
        let samples = self.window.get(position, span).ok_or(Starved)?;
        if let Some(rival) = self.examiner.first(samples, position, &acquisition)
            && self.prevails(&rival)
        {
            self.hold(rival);
        }
        Ok(())
    }

    /// Whether the first frame of a new burst should displace whatever it overlaps.
    fn prevails(&self, rival: &Examined) -> bool {
        let Some(claim) = rival.claim else {
            return false;
        };
        let convincing = claim.over_symbols >= CONVINCING;
        let beats = |held: &Examined| match held.claim {
            Some(theirs) => claim.beats(&theirs, self.sync_length + self.frame_length),
            None => convincing || held.verdict.absent,
        };
        (convincing || rival.frame.burst_offset >= self.claimed)
            && self.held.as_ref().is_none_or(beats)
    }

    fn hold(&mut self, examined: Examined) {
        self.message.copy_from_slice(&self.examiner.message);
        self.held = Some(examined);
    }

    /// Lets a frame out, and learns from it.
    fn release(&mut self, mut held: Examined) -> ReceivedFrame {
        let frame = held.frame;
        self.cursor = self.cursor.max(self.past_rivals(&held));
        if frame.index == 0 || !held.verdict.absent {
            self.absent_frames = 0;
        }
        if held.verdict.absent {
            self.absent_frames += 1;
        } else {
            self.claimed = self.end_of(&held);
        }
        if let Some(offset) = held.verdict.offset.filter(|_| !held.is_doubtful()) {
            self.offset.merge(offset);
            held.link.dc = self.offset.significant();
        }
        let goes_on = frame.index + 1 < self.frames_per_burst
            && self.absent_frames < MOST_ABSENT
            && !held.link.carrier.is_lost();
        self.previous = goes_on.then_some(held);
        frame
    }

    fn end_of(&self, examined: &Examined) -> u64 {
        examined.frame.offset + self.frame_length as u64
    }

    /// The first position at which a sync word is no rival to a frame. A sound frame does not
    /// wait for the samples of words that reach beyond it. Those are found afterwards.
    fn past_rivals(&self, examined: &Examined) -> u64 {
        match examined.is_doubtful() {
            true => self.end_of(examined),
            false => self.end_of(examined) + 1 - self.sync_length as u64,
        }
    }
}
