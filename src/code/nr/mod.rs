//! The control channels of 5G NR (3GPP TS 38.212), from payload to rate-matched bits.
//!
//! Names follow the standard: a payload of A bits becomes a block of K with its CRC, is coded
//! to N bits, and rate-matched to E. Section numbers are the standard's.

mod rate_matching;
mod small_block;
mod tables;

use std::fmt;

use super::Construction;
use super::crc::Crc;
use super::word::Word;
use crate::error::{Error, Result};
pub(super) use rate_matching::RateMatching;
use rate_matching::channel_interleaved;
use tables::INPUT_INTERLEAVER;
pub(super) use tables::RELIABILITY;

/// The largest E (5.4.1.3).
pub(super) const MAX_SENT: usize = 8192;
/// The shortest payload that is polar coded. DCI is padded to it.
const MIN_PAYLOAD: usize = 12;
/// Shorter uplink payloads are coded together with their modulation.
const MIN_UCI_PAYLOAD: usize = 3;
const MAX_DCI_PAYLOAD: usize = 140;
const RNTI_BITS: usize = 16;

/// What the chain carries.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Channel {
    /// Uplink control information (6.3.1).
    Uci,
    /// Downlink control information (7.3).
    Dci,
    /// The broadcast channel (7.1), after payload scrambling.
    Bch,
}

impl Channel {
    pub const ALL: [Self; 3] = [Self::Uci, Self::Dci, Self::Bch];

    pub fn family(self) -> &'static str {
        match self {
            Self::Uci => "nr-uci",
            Self::Dci => "nr-dci",
            Self::Bch => "nr-bch",
        }
    }
}

/// A chain, as it was asked for. [`Self::construct`] checks it.
#[derive(Clone, Copy, Debug)]
pub(super) struct NrSpec {
    pub channel: Channel,
    /// E.
    pub length: usize,
    /// A.
    pub message_length: usize,
}

impl NrSpec {
    pub fn construct(&self) -> Result<Construction> {
        self.check_sizes()?;
        let uplink = self.channel == Channel::Uci;
        if self.is_small_block() {
            return small_block::construct(self.message_length, self.length).map_err(|least| {
                self.refusal(&format!(
                    "N must be at least {least}, or two messages would share a codeword"
                ))
            });
        }
        let (k, e) = (self.block_length(), self.length);
        let matching = RateMatching::new(k, e, if uplink { 1024 } else { 512 });
        let layout = Layout::new(&matching, k, self.parity_checks(), e)
            .ok_or_else(|| self.refusal("rate matching leaves too few positions; raise N"))?;

        let order = if uplink {
            (0..k).collect()
        } else {
            input_interleaver(k)
        };
        let encode = |block: &Word| layout.encode(order.iter().map(|&bit| block.get(bit)));
        let (payload, constant) = self.crc_attachment();
        let masked = match self.channel {
            Channel::Dci => k - RNTI_BITS..k,
            Channel::Uci | Channel::Bch => 0..0,
        };
        let selected = matching.selected();
        Ok(Construction {
            mother_length: matching.mother_length,
            frozen: Some(layout.frozen(matching.mother_length)),
            crc_bits: self.crc().degree(),
            generator: payload.iter().map(encode).collect(),
            rnti_generator: masked.map(|bit| encode(&Word::unit(bit))).collect(),
            offset: encode(&constant),
            sent: if uplink {
                channel_interleaved(&selected)
            } else {
                selected
            },
        })
    }

    fn is_small_block(&self) -> bool {
        self.channel == Channel::Uci && self.message_length < MIN_PAYLOAD
    }

    fn crc(&self) -> Crc {
        match self.channel {
            Channel::Uci if self.message_length < 20 => Crc::CRC6,
            Channel::Uci => Crc::CRC11,
            Channel::Dci | Channel::Bch => Crc::CRC24C,
        }
    }

    fn parity_checks(&self) -> usize {
        if self.crc() == Crc::CRC6 { 3 } else { 0 }
    }

    /// K.
    fn block_length(&self) -> usize {
        self.message_length.max(MIN_PAYLOAD) + self.crc().degree()
    }

    /// What each payload bit adds to the block, and the block of the all-zero payload.
    fn crc_attachment(&self) -> (Vec<Word>, Word) {
        // The CRC of DCI is taken as if 24 ones came before the payload (7.3.2).
        let ones = if self.channel == Channel::Dci { 24 } else { 0 };
        let padded = self.message_length.max(MIN_PAYLOAD);
        let rows = self.crc().generator(ones + padded);
        let (leading, payload) = rows.split_at(ones);
        let block = |rows: &[Word]| -> Word {
            let bits = rows.iter().flat_map(Word::ones);
            bits.filter_map(|bit| bit.checked_sub(ones)).collect()
        };
        let payload = payload.chunks(1).take(self.message_length).map(block);
        (payload.collect(), block(leading))
    }

    fn check_sizes(&self) -> Result<()> {
        let (a, e) = (self.message_length, self.length);
        let reason = match self.channel {
            Channel::Bch if (e, a) != (864, 32) => {
                "the broadcast channel has one size, nr-bch:864:32".to_owned()
            }
            Channel::Dci if !(1..=MAX_DCI_PAYLOAD).contains(&a) => {
                format!("a DCI payload has 1 to {MAX_DCI_PAYLOAD} bits")
            }
            Channel::Uci if a < MIN_UCI_PAYLOAD => format!(
                "K must be at least {MIN_UCI_PAYLOAD}, as the coding of shorter uplink payloads \
                 depends on the modulation"
            ),
            Channel::Uci if a >= 1013 || (a >= 360 && e >= 1088) => {
                "it needs two code block segments, which are not supported: \
                 K must be under 1013, and under 360 when N is 1088 or more"
                    .to_owned()
            }
            _ if e > MAX_SENT => format!("at most {MAX_SENT} bits can be sent"),
            _ if self.is_small_block() => return Ok(()),
            _ => match self.block_length() + self.parity_checks() {
                least if e < least => {
                    format!("N must be at least {least}, to hold the payload and its check bits")
                }
                _ => return Ok(()),
            },
        };
        Err(self.refusal(&reason))
    }

    fn refusal(&self, reason: &str) -> Error {
        Error::spec(format!("{self} is refused: {reason}"))
    }
}

impl fmt::Display for NrSpec {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let family = self.channel.family();
        write!(f, "{family}:{}:{}", self.length, self.message_length)
    }
}

/// For each bit of an interleaved block of `k`, the bit of the block that it is (5.3.1.1).
fn input_interleaver(k: usize) -> Vec<usize> {
    let unused = INPUT_INTERLEAVER.len() - k;
    let all = INPUT_INTERLEAVER.iter();
    all.filter_map(|&bit| usize::from(bit).checked_sub(unused))
        .collect()
}

/// Where the block and its parity-check bits lie in the source block (5.3.1.2).
struct Layout {
    /// Ascending.
    information: Vec<usize>,
    parity: Vec<usize>,
}

impl Layout {
    fn new(matching: &RateMatching, k: usize, parity_checks: usize, e: usize) -> Option<Self> {
        let usable = matching.usable_positions();
        // Least reliable first, like `usable`.
        let chosen = &usable[usable.len().checked_sub(k + parity_checks)?..];
        let (weakest, others) = chosen.split_at(parity_checks);
        let mut parity = weakest.to_vec();
        if let Some(last) = parity.last_mut().filter(|_| e - k + 3 > 192) {
            // One check moves to the most reliable of the lightest rows.
            *last = *others.iter().rev().min_by_key(|row| row.count_ones())?;
        }
        let mut information = chosen.to_vec();
        information.retain(|position| !parity.contains(position));
        information.sort_unstable();
        Some(Self {
            information,
            parity,
        })
    }

    fn frozen(&self, mother_length: usize) -> Vec<u32> {
        let used: Word = self
            .information
            .iter()
            .chain(&self.parity)
            .copied()
            .collect();
        let frozen = (0..mother_length).filter(|&position| !used.get(position));
        frozen.map(|position| position as u32).collect()
    }

    /// The mother codeword of an interleaved block.
    fn encode(&self, block: impl Iterator<Item = bool>) -> Word {
        let mut source = Word::default();
        for (&position, _) in self.information.iter().zip(block).filter(|&(_, bit)| bit) {
            source.flip(position);
            // The standard's cyclic register of five bits comes to this.
            let checks = self.parity.iter();
            for &check in checks.filter(|&&check| check > position && check % 5 == position % 5) {
                source.flip(check);
            }
        }
        source.transformed()
    }
}
