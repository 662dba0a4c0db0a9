//! Demodulates and decodes the broadcast channel of a likely block (TS 38.211 7.3.3).
//!
//! The PSS plays no part here: a third of all other cells send the same one.

use std::array;
use std::f32::consts::SQRT_2;
use std::iter::zip;

use num_complex::Complex32;

use super::block::NrBlock;
use super::channel::{Channel, Estimator};
use super::fft::{correlate, energy};
use super::layout::{
    DMRS_BITS, EMPTY, Grid, PBCH_BITS, SSS_SYMBOL, SUBCARRIERS, SYMBOLS, SYNC, data_elements,
    dmrs_elements, map_qpsk, qpsk, sign, sync_symbol,
};
use super::ofdm::{Ofdm, Place};
use super::payload::{self, PAYLOAD_BITS};
use super::raster::Point;
use super::sequences::{self, gold};
use super::sss::{Candidate, SYNC_PATHS};
use crate::{Code, Decoder, FrameInfo};

/// The evidence of SSS and DM-RS, in nats, that is worth the time to decode.
const WORTH_DECODING: f32 = 18.0;

/// By how much the DM-RS of a second index may fit worse than the best, and still be tried.
const CLOSE: f32 = 3.0;

/// The share of noise that may pass for a codeword. Little noise gets as far as the decoder, but
/// a blind scan looks at hundreds of points.
const FALSE_ALARM: f64 = 1e-8;

/// The share of the decoder's default budget that a block gets: about 0.3 ms. More gains little, as
/// blocks that need it seldom get this far.
const BUDGET_DIVISOR: u64 = 64;

/// The paths that SSS and DM-RS together are worth.
const PATHS: usize = 16;

/// A decoded block.
pub(super) struct Decoded {
    /// What it says. Where it lies is yet to be filled in.
    pub block: NrBlock,
    pub place: Place,
    /// All its elements but the PSS.
    pub sent: Grid,
    /// The angle by which each symbol is turned against the one before.
    pub turn: f32,
}

/// Why a candidate gave no block.
pub(super) enum Failure {
    Unlikely,
    /// It took the decoder's time.
    Undecodable,
}

/// One of the eight DM-RS sequences, and how it fits.
struct Pilots {
    index: u32,
    turn: f32,
    evidence: f32,
}

pub(super) struct Pbch {
    decoder: Decoder,
}

impl Pbch {
    pub fn new() -> Self {
        const VALID: &str = "the spec and the probability are valid";
        let mut decoder = Decoder::new(&Code::parse("nr-bch:864:32").expect(VALID));
        decoder.set_false_alarm(FALSE_ALARM).expect(VALID);
        decoder.set_budget(decoder.budget().div_ceil(BUDGET_DIVISOR));
        Self { decoder }
    }

    pub fn receive(
        &mut self,
        (ofdm, estimator): (&mut Ofdm, &mut Estimator),
        samples: &[Complex32],
        candidate: Candidate,
        point: Point,
    ) -> Result<Decoded, Failure> {
        let Candidate { mut place, pci, .. } = candidate;
        let demodulate = |ofdm: &mut Ofdm, place: Place| {
            let mut grid: Grid = array::from_fn(|symbol| ofdm.demodulate(samples, place, symbol));
            mute_interference(&mut grid);
            grid
        };
        let received = demodulate(ofdm, place);
        let ranked = rank_pilots(estimator, &received, pci);
        let needed = (WORTH_DECODING - candidate.score).max(ranked[0].evidence - CLOSE);

        let mut failure = Failure::Unlikely;
        for pilots in ranked.iter().take(2).filter(|it| it.evidence >= needed) {
            failure = Failure::Undecodable;
            let (mut sent, mut turn) = ([EMPTY; SYMBOLS], pilots.turn);
            sent[SSS_SYMBOL] = sync_symbol(sequences::sss(pci));
            let dmrs = sequences::dmrs(pci, pilots.index);
            map_qpsk(&mut sent, dmrs_elements(pci), &dmrs);
            let (_, model) = fit(estimator, &received, &sent, &mut turn, SYNC_PATHS);
            place.frequency = candidate.place.frequency + ofdm.frequency_error(&received, &model);
            let received = demodulate(ofdm, place);
            let (channel, _) = fit(estimator, &received, &sent, &mut turn, PATHS);
            let soft = soft_bits(&received, &channel, turn, pci);

            // In a burst of four, the DM-RS's highest bit is the half frame (7.4.1.4.1).
            let mut indices = [pilots.index % 4, pilots.index];
            indices.rotate_left(usize::from(point.usually_has_eight()));
            for &ssb_index in &indices[..if pilots.index < 4 { 1 } else { 2 }] {
                let Some((block, bits)) = self.decode(soft, pci, ssb_index, point) else {
                    continue;
                };
                if ssb_index == pilots.index || block.half_frame == 1 {
                    map_qpsk(&mut sent, data_elements(pci), &bits);
                    return Ok(Decoded {
                        block,
                        place,
                        sent,
                        turn,
                    });
                }
            }
        }
        Err(failure)
    }

    /// The block, and its bits as they were sent.
    fn decode(
        &mut self,
        mut soft: [f32; PBCH_BITS],
        pci: u32,
        ssb_index: u32,
        point: Point,
    ) -> Option<(NrBlock, [u8; PBCH_BITS])> {
        const SIZED: &str = "the buffers hold one frame";
        let scrambling: [u8; PBCH_BITS] = gold(pci, ssb_index as usize * PBCH_BITS);
        zip(&mut soft, scrambling).for_each(|(soft, flip)| *soft *= sign(flip));
        let (mut message, mut info) = ([0; PAYLOAD_BITS], [FrameInfo::default()]);
        (self.decoder.decode(&soft, &mut message, Some(&mut info))).expect(SIZED);
        let [info] = info;
        if info.is_rejected() {
            return None;
        }
        let mut block = payload::read(message, pci, point)?;
        block.ssb_index += ssb_index;
        block.info = info;
        let mut bits = [0; PBCH_BITS];
        (self.decoder.code().encode(&message, &mut bits)).expect(SIZED);
        zip(&mut bits, scrambling).for_each(|(bit, flip)| *bit ^= flip);
        Some((block, bits))
    }
}

/// Fits a channel to the PBCH's symbols, and improves `turn`. It returns the channel, and what
/// that makes of the elements `sent`.
pub(super) fn fit(
    estimator: &mut Estimator,
    received: &Grid,
    sent: &Grid,
    turn: &mut f32,
    most_paths: usize,
) -> (Channel, Grid) {
    let channel = estimator.fit(&received[1..], &turned(sent, *turn)[1..], most_paths);
    let faded: Grid = array::from_fn(|symbol| channel.pass(&sent[symbol]));
    *turn = (correlate(&received[3], &faded[3]) + correlate(&faded[1], &received[1])).arg();
    (channel, turned(&faded, *turn))
}

/// A transmitter starts each symbol at a phase that depends on its frequency (5.4), and a
/// frequency error adds to that. Both turn each symbol by the same angle against the last.
fn rotation(turn: f32, symbol: usize) -> Complex32 {
    Complex32::cis(turn * (symbol as f32 - SSS_SYMBOL as f32))
}

fn turned(grid: &Grid, turn: f32) -> Grid {
    let mut turned = *grid;
    for (symbol, elements) in turned.iter_mut().enumerate() {
        let rotation = rotation(turn, symbol);
        elements.iter_mut().for_each(|element| *element *= rotation);
    }
    turned
}

/// The DM-RS sequences, best first, as the channel of the SSS shows them.
fn rank_pilots(estimator: &mut Estimator, received: &Grid, pci: u32) -> [Pilots; 8] {
    let sss = sync_symbol(sequences::sss(pci));
    let channel = estimator.fit(&[received[SSS_SYMBOL]], &[sss], SYNC_PATHS);
    // Outside the SSS, that channel holds only as far as it has a single path.
    let outside = channel.dominance.powi(3);
    let mut matched = [(0, Complex32::ZERO); DMRS_BITS / 2];
    for (matched, (symbol, k)) in zip(&mut matched, dmrs_elements(pci)) {
        let response = channel.response[k] * if SYNC.contains(&k) { 1.0 } else { outside };
        *matched = (symbol, received[symbol][k] * response.conj());
    }
    let noise: f32 = matched.iter().map(|(_, value)| value.norm_sqr()).sum();

    let mut ranked: [Pilots; 8] = array::from_fn(|index| {
        let (index, mut sums) = (index as u32, [Complex32::ZERO; SYMBOLS]);
        for (&(symbol, value), sent) in zip(&matched, qpsk(&sequences::dmrs(pci, index))) {
            sums[symbol] += value * sent.conj();
        }
        let (strength, turn) = (sums[3] + sums[1].conj()).to_polar();
        let strength = (strength + sums[SSS_SYMBOL].re).max(0.0);
        Pilots {
            index,
            turn,
            evidence: strength * strength / noise.max(f32::MIN_POSITIVE),
        }
    });
    ranked.sort_by(|a, b| b.evidence.total_cmp(&a.evidence));
    ranked
}

/// Turns down the resource blocks of a symbol that hold much more power than most.
fn mute_interference(grid: &mut Grid) {
    const WIDTH: usize = 12;
    const PARTS: usize = 3 * SUBCARRIERS / WIDTH;
    let elements = grid[1..].as_flattened_mut();
    let mut powers: [f32; PARTS] =
        array::from_fn(|part| energy(&elements[part * WIDTH..][..WIDTH]));
    let limit = 2.5 * *(powers.select_nth_unstable_by(PARTS / 2, f32::total_cmp)).1;
    for part in elements.chunks_exact_mut(WIDTH) {
        let gain = (limit / energy(part)).min(1.0);
        part.iter_mut().for_each(|element| *element *= gain);
    }
}

/// The log-likelihood ratios of the bits, still scrambled.
fn soft_bits(received: &Grid, channel: &Channel, turn: f32, pci: u32) -> [f32; PBCH_BITS] {
    let rotations: [_; SYMBOLS] = array::from_fn(|symbol| rotation(turn, symbol));
    let mut soft = [0.0; PBCH_BITS];
    for (pair, (symbol, k)) in zip(soft.chunks_exact_mut(2), data_elements(pci)) {
        let matched = received[symbol][k] * (channel.response[k] * rotations[symbol]).conj();
        let ratio = matched / channel.noise * (2.0 * SQRT_2);
        pair.copy_from_slice(&[ratio.re, ratio.im]);
    }
    soft
}
