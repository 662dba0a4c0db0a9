//! Soft output: the a posteriori LLR of every bit (Yuan, Duffy and Médard, soft-output successive
//! cancellation list decoding).
//!
//! The search for the [error probability](super::estimate) meets the best word's rivals, and weighs all that
//! it leaves unseen. Each word that it met votes on every bit, with its odds. The unseen odds are shared out
//! by the bit's own channel probability, if it is sent.

use super::estimate::is_quantised;
use super::frames::{Outputs, part};
use super::{Decoder, FrameInfo};
use crate::code::Code;
use crate::code::word::{MAX_LENGTH, Word};
use crate::error::{Result, count_frames};
use crate::search::Confidence;
use crate::search::exponential::{MOST_NATS, exp_of_minus, ln_of_ratio};
use crate::search::fast::{Job, Source, Tally};
use crate::search::input::{CERTAIN, Input};
use crate::search::weighing::{Model, Weighing};

/// The unseen odds are held within these. The least clips an extrinsic value to about 35.
const LEAST_UNSEEN: f64 = 1e-15;
const MOST_UNSEEN: f64 = 1e18;

/// The discount of [`Model::tilt`] is at most the logarithm of the search's tail, which counts as at least this.
const LEAST_TAIL: f64 = 1e-3;

/// The words that were met are no guide to unseen ones with much more than this many times their odds.
const GUIDED: f32 = 100.0;

/// What a decoder keeps for soft output.
pub(super) struct Soft {
    tally: Tally,
    bits: Bits,
}

/// The bits of one frame, on their way from the tally to their LLRs.
struct Bits {
    /// If the message is part of the codeword, the index of each of its bits among those sent.
    message_indices: Option<Vec<usize>>,
    /// The indices of the bits sent that are the same in every codeword.
    fixed: Vec<usize>,
    /// By position and then by index among the bits sent: the odds of the rivals that differ from the best
    /// word, with the sign that the best word gives the bit.
    by_position: Box<[f32; MAX_LENGTH]>,
    against: Vec<f32>,
    /// The LLR that the channel gives each bit.
    channel: Vec<f32>,
    /// The LLRs of the bits sent.
    llrs: Vec<f32>,
}

impl Soft {
    pub fn new(code: &Code) -> Self {
        let (form, message_indices) = (code.form(), code.message_positions());
        let mut varying = Word::default();
        for row in form.free.iter().map(|bit| bit.source.transformed()) {
            varying
                .0
                .iter_mut()
                .zip(row.0)
                .for_each(|(all, ones)| *all |= ones);
        }
        let (n, is_fixed) = (code.length(), |index: &usize| {
            !varying.get(form.sent[*index].into())
        });
        Self {
            tally: Tally::new(form, message_indices.is_some()),
            bits: Bits {
                message_indices,
                fixed: (0..n).filter(is_fixed).collect(),
                by_position: Box::new([0.0; MAX_LENGTH]),
                channel: vec![0.0; n],
                against: vec![0.0; n],
                llrs: vec![0.0; n],
            },
        }
    }

    /// Writes the LLRs of a frame of the latest job. `message` is that of its best word.
    #[inline(always)]
    fn write(&mut self, number: usize, frame: Weighed, message: &[u8], outputs: &mut Llrs) {
        let Self { tally, bits, .. } = self;
        let ((best, by_position, by_message_bit), input) = (tally.frame(number), frame.input);
        let (votes, n, k) = (Votes::new(&frame), frame.soft.len(), message.len());
        if outputs.word.is_some() || bits.message_indices.is_some() {
            bits.read(&frame, best, by_position);
            bits.vote(&votes, &frame);
        }
        if let Some(llrs) = &mut outputs.word {
            llrs[number * n..][..n].copy_from_slice(&bits.llrs);
        }
        let Some(llrs) = &mut outputs.message else {
            return;
        };
        let llrs = llrs[number * k..][..k].iter_mut();
        if let Some(indices) = &bits.message_indices {
            // A mask inverts a bit that is sent, but not the message bit that it carries.
            let sign = |index: usize| {
                if input.offset.get(input.sent[index].into()) {
                    -1.0
                } else {
                    1.0
                }
            };
            llrs.zip(indices)
                .for_each(|(llr, &index)| *llr = sign(index) * bits.llrs[index]);
        } else {
            for ((llr, &bit), &against) in llrs.zip(message).zip(by_message_bit) {
                *llr = sign_of(bit == 1, input) * votes.llr_of_unsent(against);
            }
        }
    }
}

/// The outputs for the frames of a job.
struct Llrs<'a> {
    word: Option<&'a mut [f32]>,
    message: Option<&'a mut [f32]>,
}

/// A frame whose rivals have been weighed.
#[derive(Clone, Copy)]
struct Weighed<'a> {
    input: &'a Input,
    soft: &'a [f32],
    confidence: Confidence,
    model: &'a Model,
}

#[inline(always)]
fn sign_of(is_one: bool, input: &Input) -> f32 {
    f32::from_bits(1f32.to_bits() | u32::from(is_one != input.positive_is_one) << 31)
}

impl Bits {
    /// Puts a frame and its tally in the order of the bits sent. Only a certain bit gets an infinite LLR.
    #[inline(always)]
    fn read(&mut self, frame: &Weighed, best: &Word, by_position: &[f32]) {
        let (Weighed { input, soft, .. }, scale) = (*frame, frame.confidence.llr_scale);
        let limbs = self.by_position.chunks_mut(32).zip(by_position.chunks(32));
        for (half, (signed, sums)) in limbs.enumerate() {
            let bits = input.negatives(half / 2, best.0[half / 2]) >> (half % 2 * 32);
            for (bit, (signed, sum)) in (0..32).zip(signed.iter_mut().zip(sums)) {
                *signed = f32::from_bits(sum.to_bits() | (bits as u32 >> bit) << 31);
            }
        }
        for (against, &position) in self.against.iter_mut().zip(&input.sent) {
            *against = self.by_position[usize::from(position) % MAX_LENGTH];
        }
        let scaled = |value: f64, is_certain: bool| match is_certain {
            true => f32::INFINITY.copysign(value as f32),
            false => ((value * scale) as f32).clamp(f32::MIN, f32::MAX),
        };
        if input.most_sends == 1 {
            for (llr, &value) in self.channel.iter_mut().zip(soft) {
                *llr = scaled(
                    if value.is_nan() { 0.0 } else { value.into() },
                    value.is_infinite(),
                );
            }
            return;
        }
        for position in input.received.ones() {
            let value =
                input.value(soft, position) * f64::from(sign_of(input.offset.get(position), input));
            let llr = scaled(value, value.abs() > CERTAIN / 2.0);
            input
                .sends(position)
                .iter()
                .for_each(|&index| self.channel[usize::from(index)] = llr);
        }
    }

    #[inline(always)]
    fn vote(&mut self, votes: &Votes, frame: &Weighed) {
        let bits = self.channel.iter().zip(&self.against);
        for (llr, (&channel, &against)) in self.llrs.iter_mut().zip(bits) {
            let sign = 1f32.copysign(against);
            let voted = sign * votes.llr(sign * channel, against.abs());
            *llr = if channel.is_infinite() || votes.is_blind {
                channel
            } else {
                voted
            };
        }
        for &index in &self.fixed {
            let bit = frame.input.offset.get(frame.input.sent[index].into());
            self.llrs[index] = sign_of(bit, frame.input) * f32::INFINITY;
        }
    }
}

/// The odds of a frame's words, with the best word's as 1.
struct Votes {
    /// The odds of the rivals that were met, and of all words that were not.
    rivals: f32,
    unseen: f32,
    /// The share of a bit's LLR that does not hold for unseen words, and the most nats that this takes off.
    tilt: f32,
    most_tilt: f32,
    /// Whether the words that were met count for nothing beside the others, or all words tie.
    is_blind: bool,
}

impl Votes {
    #[inline(always)]
    fn new(frame: &Weighed) -> Self {
        let (confidence, model) = (frame.confidence, frame.model);
        // Odds that are NaN have been infinite. `min` makes them the most, which `clamp` would not.
        #[allow(clippy::manual_clamp)]
        let unseen = (confidence.odds - confidence.met)
            .min(MOST_UNSEEN)
            .max(LEAST_UNSEEN);
        Self {
            rivals: confidence.met as f32,
            unseen: unseen as f32,
            tilt: model.tilt,
            most_tilt: ln_of_ratio(1.0, confidence.tail.clamp(LEAST_TAIL, 1.0) as f32),
            is_blind: unseen == MOST_UNSEEN || !frame.soft.iter().any(|value| value.abs() > 0.0),
        }
    }

    /// A sum from the tally, which holds nothing of a frame whose search has met no rival.
    #[inline(always)]
    fn valid(&self, sum: f32) -> f32 {
        if self.rivals > 0.0 { sum } else { 0.0 }
    }

    /// The LLR for the best word's value of a bit that is not sent, where the rivals that differ have the
    /// odds `against`. Up to half of the unseen words are taken to do as the rivals do, and the rest to toss a coin.
    #[inline(always)]
    fn llr_of_unsent(&self, against: f32) -> f32 {
        let (against, rivals) = (self.valid(against), self.rivals);
        let share = if rivals > 0.0 {
            let following = 0.5 / (1.0 + self.unseen / (GUIDED * (1.0 + rivals)));
            0.5 + following * ((against / rivals).min(1.0) - 0.5)
        } else {
            0.5
        };
        let agreeing = (1.0 + rivals - against).max(1.0);
        let llr = ln_of_ratio(
            agreeing + self.unseen * (1.0 - share),
            against + self.unseen * share,
        );
        if self.is_blind { 0.0 } else { llr }
    }

    /// The LLR for the best word's value of a bit. The channel gives that value the finite LLR `own`, and the
    /// rivals that differ there have the odds `against`.
    #[inline(always)]
    fn llr(&self, own: f32, against: f32) -> f32 {
        let against = self.valid(against);
        let own = own - (self.tilt * own).max(-self.most_tilt).min(self.most_tilt);
        let (nats, agreeing) = (
            own.abs().min(MOST_NATS),
            (1.0 + self.rivals - against).max(1.0),
        );
        let ratio = exp_of_minus(nats);
        let (share_for, share_against) = if own < 0.0 {
            (ratio, 1.0)
        } else {
            (1.0, ratio)
        };
        let llr = ln_of_ratio(
            agreeing * (1.0 + ratio) + self.unseen * share_for,
            against * (1.0 + ratio) + self.unseen * share_against,
        );
        // If only unseen words differ, the part of a large LLR that was cut off carries straight through.
        llr + if against == 0.0 {
            (own - MOST_NATS).max(0.0)
        } else {
            0.0
        }
    }
}

impl Decoder {
    /// For each frame, the a posteriori LLRs of the N bits sent and of the K message bits. Either output may
    /// be left out. `info` is that of [`Self::decode`].
    ///
    /// The LLRs are natural logarithms, with the sign convention of the input. Their scale is that of the
    /// channel that was told, or else an estimate from each frame. For true LLRs, tell an amplitude of 1 and a
    /// noise variance of 2: `word_llr − soft` is then the extrinsic value, which is clipped to about 35,
    /// as is the LLR of a message bit that is not sent.
    /// A bit that is sent several times has the same LLR each time. An output is never NaN, and is infinite
    /// only if the input or the code makes its bit certain.
    ///
    /// The LLRs take a search of their own, which seeks no proof. That of [`Self::decode`] runs too if there is
    /// `info` or a false-alarm test, and the statistics then count it instead. Rejected frames get LLRs too.
    pub fn decode_soft(
        &mut self,
        soft: &[f32],
        mut word_llr: Option<&mut [f32]>,
        mut message_llr: Option<&mut [f32]>,
        mut info: Option<&mut [FrameInfo]>,
    ) -> Result<()> {
        let (n, k) = (self.code.length(), self.code.message_length());
        let frames = self.check_soft(
            soft.len(),
            [&word_llr, &message_llr].map(|it| it.as_ref().map(|it| it.len())),
            info.as_ref().map(|it| it.len()),
        )?;
        let decodes_too = info.is_some() || self.rejection.is_some();
        for first in (0..frames).step_by(Tally::MAX_JOB) {
            let (count, soft) = (Tally::MAX_JOB.min(frames - first), &soft[first * n..]);
            if decodes_too {
                let mut messages = std::mem::take(&mut self.estimate.messages);
                let info = part(&mut info, first, count, 1);
                self.decode_job(
                    count,
                    soft,
                    &mut Outputs {
                        message: &mut messages[..count * k],
                        info,
                    },
                );
                self.estimate.messages = messages;
            }
            let mut llrs = Llrs {
                word: part(&mut word_llr, first, count, n),
                message: part(&mut message_llr, first, count, k),
            };
            self.weigh_bits(count, soft, &mut llrs, !decodes_too);
        }
        Ok(())
    }

    /// Writes the LLRs of the first frames of `soft`. Their search goes into the statistics if it `counts`.
    fn weigh_bits(&mut self, frames: usize, soft: &[f32], llrs: &mut Llrs, counts: bool) {
        let (n, k) = (self.code.length(), self.code.message_length());
        let Self {
            settings,
            input,
            fast,
            estimate,
            stats,
            ..
        } = self;
        let source = Source { input, soft };
        // To meet all words that tie takes as long as a proof.
        for (number, may_tie) in estimate.may_tie[..frames].iter_mut().enumerate() {
            *may_tie = fast.is_quick_to_prove() && is_quantised(source.frame(number));
        }
        let share = Some(Weighing::soft_share(n - k));
        let job = Job {
            tally: Some(&mut self.soft.tally),
            ..estimate.job(source, frames, settings, fast.default_budget(), share)
        };
        let listed = fast.search(job).listed;
        settings.setup.vectors.vectorised(
            #[inline(always)]
            || {
                for (number, outcome) in listed {
                    if counts {
                        stats.add(1, outcome, false);
                    }
                    let frame = Weighed {
                        input,
                        soft: source.frame(*number),
                        confidence: outcome.confidence,
                        model: &settings.setup.model,
                    };
                    self.soft
                        .write(*number, frame, &estimate.messages[number * k..][..k], llrs);
                }
            },
        );
    }

    /// The number of frames in a call for soft output, if the lengths of its buffers agree.
    pub(crate) fn check_soft(
        &self,
        soft: usize,
        [word, message]: [Option<usize>; 2],
        info: Option<usize>,
    ) -> Result<usize> {
        let (n, k) = (self.code.length(), self.code.message_length());
        let frames = soft / n;
        for (name, length, size) in [
            ("word_llr", word, n),
            ("message_llr", message, k),
            ("info", info, 1),
        ] {
            count_frames(
                ("soft", soft, n),
                (name, length.unwrap_or(frames * size), size),
            )?;
        }
        Ok(frames)
    }
}
