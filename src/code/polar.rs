//! The `polar`, `rm` and `pac` families: a frozen set, and perhaps a CRC and a convolution.

use std::fmt;

use super::Construction;
use super::crc::Crc;
use super::design::Design;
use super::nr::{MAX_SENT, RateMatching};
use super::word::{MAX_LENGTH, Word, bit_reversed};
use crate::error::{Error, Result};

/// How the frozen positions are chosen.
#[derive(Clone, Debug)]
pub(super) enum Profile {
    /// The least reliable ones.
    Design(Design),
    /// Those of the lightest rows of F.
    ReedMuller,
    /// As listed.
    Listed(Vec<u32>),
}

/// A code of these families, as it was asked for. [`Self::construct`] checks it.
#[derive(Clone, Debug)]
pub(super) struct PolarSpec {
    pub length: usize,
    pub message_length: usize,
    pub profile: Profile,
    /// By ascending position. `None` is all zeros.
    pub frozen_values: Option<Vec<bool>>,
    pub reversed: bool,
    pub systematic: bool,
    pub crc: Option<Crc>,
    /// The taps of a PAC code.
    pub conv: Option<Vec<bool>>,
}

impl PolarSpec {
    /// `polar:N:N`, with every default.
    pub fn plain(length: usize) -> Self {
        Self {
            length,
            message_length: length,
            profile: Profile::Design(Design::Bhattacharyya { snr: None }),
            frozen_values: None,
            reversed: true,
            systematic: false,
            crc: None,
            conv: None,
        }
    }

    /// The same, with zeros at these positions and a message that fills the rest.
    pub fn with_frozen(&self, frozen: &[u32]) -> Self {
        // A list longer than any code has its fault among the entries that are kept.
        let frozen = &frozen[..frozen.len().min(MAX_LENGTH + 1)];
        Self {
            message_length: self.length.saturating_sub(frozen.len() + self.crc_bits()),
            profile: Profile::Listed(frozen.to_vec()),
            frozen_values: None,
            ..self.clone()
        }
    }

    fn crc_bits(&self) -> usize {
        self.crc.map_or(0, Crc::degree)
    }

    /// Whether the code has its length by the rate matching of 5G, which also fixes its order.
    pub fn is_rate_matched(&self) -> bool {
        let is_nr = matches!(self.profile, Profile::Design(Design::Nr));
        let is_whole = self.length.is_power_of_two() && self.length <= MAX_LENGTH;
        is_nr && self.conv.is_none() && !is_whole
    }

    pub fn construct(&self) -> Result<Construction> {
        if self.is_rate_matched() {
            return self.rate_matched();
        }
        let (length, frozen) = (self.length, self.frozen_set()?);
        let order = |index| match self.reversed {
            true => bit_reversed(index, length) as u16,
            false => index as u16,
        };
        self.on_mother_code(length, frozen, (0..length).map(order).collect())
    }

    /// The uplink's mother code and bit selection (TS 38.212, 5.3.1 and 5.4.1.1 to 5.4.1.2).
    fn rate_matched(&self) -> Result<Construction> {
        let (n, k) = (self.length, self.message_length);
        if !(2..=MAX_SENT).contains(&n) {
            return Err(Error::spec(format!(
                "N is {n}, but must be from 2 to {MAX_SENT}"
            )));
        }
        let block = n - self.frozen_count()?;
        let matching = RateMatching::new(block, n, MAX_LENGTH);
        let (length, usable) = (matching.mother_length, matching.usable_positions());
        let Some(unused) = usable.len().checked_sub(block) else {
            return Err(Error::spec(format!(
                "K = {k}{} is too many for the {} usable positions of the mother code",
                self.with_this_crc(),
                usable.len()
            )));
        };
        let frozen = (0..length).filter(|position| !usable[unused..].contains(position));
        let frozen = frozen.map(|position| position as u32).collect();
        self.on_mother_code(length, frozen, matching.selected())
    }

    fn on_mother_code(
        &self,
        length: usize,
        frozen: Vec<u32>,
        sent: Vec<u16>,
    ) -> Result<Construction> {
        let unfrozen: Vec<usize> = (0..length)
            .filter(|&position| frozen.binary_search(&(position as u32)).is_err())
            .collect();

        // What each bit of the message and of its CRC adds.
        let mut rows: Vec<Word> = unfrozen.iter().map(|&at| self.codeword_of(at)).collect();
        let mut offset = self.frozen_part(&frozen)?;
        if self.systematic {
            make_systematic(&mut rows, &mut offset, &unfrozen)?;
        }
        if let Some(crc) = self.crc {
            let blocks = crc.generator(self.message_length).into_iter();
            rows = blocks
                .map(|block| sum(block.ones().map(|bit| rows[bit])))
                .collect();
        }
        Ok(Construction {
            mother_length: length,
            frozen: Some(frozen),
            crc_bits: self.crc_bits(),
            generator: rows,
            rnti_generator: Vec::new(),
            offset,
            sent,
        })
    }

    /// The codeword of a single one in the block that goes into the convolution.
    fn codeword_of(&self, position: usize) -> Word {
        let Some(taps) = &self.conv else {
            return Word::unit(position).transformed();
        };
        let reached = (position..self.length).zip(taps);
        let source: Word = reached.filter_map(|(at, &tap)| tap.then_some(at)).collect();
        source.transformed()
    }

    /// What the frozen values add to every codeword.
    fn frozen_part(&self, frozen: &[u32]) -> Result<Word> {
        let Some(values) = &self.frozen_values else {
            return Ok(Word::default());
        };
        if values.len() != frozen.len() {
            return Err(Error::spec(format!(
                "frozen-values has {} bit(s), but the code has {} frozen position(s)",
                values.len(),
                frozen.len()
            )));
        }
        let set = frozen.iter().zip(values).filter(|&(_, &value)| value);
        Ok(sum(set.map(|(&at, _)| self.codeword_of(at as usize))))
    }

    /// The frozen positions, ascending.
    fn frozen_set(&self) -> Result<Vec<u32>> {
        let length = self.length;
        if !length.is_power_of_two() || !(2..=MAX_LENGTH).contains(&length) {
            return Err(Error::spec(format!(
                "N is {length}, but must be a power of two from 2 to {MAX_LENGTH}; \
                 only polar codes with design=nr have other lengths"
            )));
        }
        let mut frozen = match &self.profile {
            Profile::Design(design) => design.ranking(length)[..self.frozen_count()?].to_vec(),
            Profile::ReedMuller => self.reed_muller()?,
            Profile::Listed(listed) => self.check_list(listed).map(|()| listed.clone())?,
        };
        frozen.sort_unstable();
        Ok(frozen)
    }

    fn frozen_count(&self) -> Result<usize> {
        let (n, k, crc) = (self.length, self.message_length, self.crc_bits());
        let most = n.saturating_sub(crc);
        if (1..=most).contains(&k) {
            return Ok(most - k);
        }
        Err(Error::spec(match (crc, most) {
            (0, _) => format!("K is {k}, but must be from 1 to N = {n}"),
            (_, 0) => format!("a CRC of {crc} bits leaves no room for a message in N = {n}"),
            _ => format!("K is {k}, but must be from 1 to {most}: N = {n} less {crc} CRC bit(s)"),
        }))
    }

    fn check_list(&self, listed: &[u32]) -> Result<()> {
        let (n, crc, count) = (self.length, self.crc_bits(), listed.len());
        let mut seen = vec![false; n];
        for &position in listed {
            let fault = match seen.get_mut(position as usize) {
                None => "is out of range",
                Some(true) => "is repeated",
                Some(seen) => {
                    *seen = true;
                    continue;
                }
            };
            return Err(Error::spec(format!(
                "frozen position {position} {fault}: \
                 with N = {n}, positions run from 0 to {} and come once each",
                n - 1
            )));
        }
        if count + crc >= n && crc < n {
            return Err(Error::spec(format!(
                "{count} frozen positions leave no message bit: this code can have at most {}",
                n - crc - 1
            )));
        }
        let needed = self.frozen_count()?;
        if count != needed {
            return Err(Error::spec(format!(
                "{count} frozen position(s) are listed, but N = {n} and K = {}{} need {needed}",
                self.message_length,
                self.with_this_crc()
            )));
        }
        Ok(())
    }

    fn reed_muller(&self) -> Result<Vec<u32>> {
        let count = self.frozen_count()?;
        let length = self.length as u32;
        let lighter = |weight| (0..length).filter(move |at| at.count_ones() < weight);
        let sets = || (0..=length.ilog2()).rev().map(lighter);
        if let Some(set) = sets().find(|set| set.clone().count() == count) {
            return Ok(set.collect());
        }
        let valid: Vec<String> = sets()
            .map(|set| (self.length - set.count()).saturating_sub(self.crc_bits()))
            .filter(|&k| k > 0)
            .map(|k| k.to_string())
            .collect();
        let remedy = match self.conv {
            Some(_) => "; for any other K, give design= or frozen=",
            None => "",
        };
        Err(Error::spec(format!(
            "K = {}{} is no Reed-Muller dimension for N = {length}: K can be {}{remedy}",
            self.message_length,
            self.with_this_crc(),
            valid.join(", ")
        )))
    }

    fn with_this_crc(&self) -> String {
        let words = |crc: Crc| format!(" with {} CRC bit(s)", crc.degree());
        self.crc.map(words).unwrap_or_default()
    }
}

fn sum(words: impl Iterator<Item = Word>) -> Word {
    let mut total = Word::default();
    words.for_each(|word| total ^= &word);
    total
}

/// Changes the basis so that, among `positions`, row `i` has a one at the `i`th alone and the
/// offset has none.
///
/// Without a convolution this works for every frozen set, because F is triangular there.
fn make_systematic(rows: &mut [Word], offset: &mut Word, positions: &[usize]) -> Result<()> {
    for (index, &position) in positions.iter().enumerate() {
        let Some(found) = rows[index..].iter().position(|row| row.get(position)) else {
            return Err(Error::spec(format!(
                "this pac code has no systematic form: its taps make codeword bit {position} \
                 follow from the unfrozen bits before it; change conv or drop systematic"
            )));
        };
        rows.swap(index, index + found);
        let pivot = rows[index];
        for word in rows.iter_mut().chain([&mut *offset]) {
            if word.get(position) {
                *word ^= &pivot;
            }
        }
        rows[index] = pivot;
    }
    Ok(())
}

impl fmt::Display for PolarSpec {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let digits = |bits: &[bool]| -> String {
            bits.iter()
                .map(|&bit| if bit { '1' } else { '0' })
                .collect()
        };
        let family = match (&self.conv, &self.profile) {
            (Some(_), _) => "pac",
            (None, Profile::ReedMuller) => "rm",
            (None, _) => "polar",
        };
        write!(f, "{family}:{}:{}", self.length, self.message_length)?;
        match &self.profile {
            Profile::ReedMuller => {}
            Profile::Design(Design::Nr) => write!(f, ",design=nr")?,
            Profile::Design(Design::Gaussian { snr }) => write!(f, ",design=ga,design-snr={snr}")?,
            Profile::Design(Design::Bhattacharyya { snr }) => {
                write!(f, ",design=bhattacharyya")?;
                if let Some(snr) = snr {
                    write!(f, ",design-snr={snr}")?;
                }
            }
            Profile::Listed(listed) => {
                let mut sorted = listed.clone();
                sorted.sort_unstable();
                let positions: Vec<String> = sorted.iter().map(u32::to_string).collect();
                write!(f, ",frozen={}", positions.join("/"))?;
            }
        }
        if let Some(values) = &self.frozen_values {
            write!(f, ",frozen-values={}", digits(values))?;
        }
        if let Some(taps) = &self.conv {
            write!(f, ",conv={}", digits(taps))?;
        }
        if let Some(crc) = self.crc {
            write!(f, ",crc={crc}")?;
        }
        let order = match self.reversed {
            _ if self.is_rate_matched() => "",
            true => ",order=reversed",
            false => ",order=natural",
        };
        let systematic = if self.systematic { ",systematic" } else { "" };
        write!(f, "{order}{systematic}")
    }
}
