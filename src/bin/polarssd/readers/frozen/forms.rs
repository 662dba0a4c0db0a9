//! What the entries of a frozen file can mean: positions, a mask, or an order of reliability.

use anyhow::{Result, bail, ensure};
use clap::ValueEnum;

use super::entry::Entry;

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum FrozenFormat {
    /// The frozen positions, counted from 0
    ZeroBased,
    /// The frozen positions, counted from 1, as in MATLAB
    OneBased,
    /// N zeros and ones, with 1 for a frozen position
    Mask,
    /// N zeros and ones, with 0 for a frozen position
    InfoMask,
    /// All positions of this N or a longer one, least reliable first
    WorstFirst,
    /// The same, most reliable first
    BestFirst,
}

pub struct Frozen {
    /// Counted from 0, in any order.
    pub positions: Vec<u32>,
    /// Which reading was chosen, of two that were possible.
    pub note: Option<String>,
    pub warning: Option<String>,
}

impl From<Vec<u32>> for Frozen {
    fn from(positions: Vec<u32>) -> Self {
        Self {
            positions,
            note: None,
            warning: None,
        }
    }
}

/// A frozen set of `count` positions out of `length`.
#[derive(Clone, Copy)]
pub struct Wanted {
    pub length: usize,
    pub count: usize,
    pub format: Option<FrozenFormat>,
}

impl Wanted {
    pub fn read(self, entries: &[Entry]) -> Result<Frozen> {
        use FrozenFormat::*;
        let is_order = entries.len() >= self.length && entries.len().is_power_of_two();
        match (self.format, self.marks(entries)) {
            (Some(Mask | InfoMask), None) => {
                bail!("a mask must be {} zeros and ones", self.length)
            }
            (Some(ZeroBased | OneBased), _) => self.list(entries),
            (Some(WorstFirst | BestFirst), _) => self.order(entries),
            (None, _) if entries.len() == self.count => {
                let marks = self.marks(entries);
                (self.list(entries)).or_else(|error| marks.map_or(Err(error), |it| self.mask(&it)))
            }
            // For N = 2, this may be an order too. The one sensible code is the same in both.
            (_, Some(marks)) => self.mask(&marks),
            (None, None) if is_order => self.order(entries),
            (None, None) => self.list(entries),
        }
    }

    fn list(self, entries: &[Entry]) -> Result<Frozen> {
        let (length, count) = (self.length, self.count);
        let found = indices(entries)?;
        if found.len() != count {
            let hint = match found.len() {
                size if size > 2 && found.iter().all(|&entry| entry <= 1) => {
                    format!("; a mask needs N = {length} entries")
                }
                size if size + count == length => "; are these the unfrozen positions?".into(),
                size if size + 1 >= length => {
                    "; an order of reliability ranks all positions of this N or a longer one".into()
                }
                _ => String::new(),
            };
            bail!(
                "it lists {} number(s), but the code has {count} frozen position(s){hint}",
                found.len()
            );
        }
        let is_open = self.format.is_none() && count > 0 && !found.contains(&0);
        let is_one_based = self.format == Some(FrozenFormat::OneBased)
            || (is_open && found.contains(&1) && found.contains(&(length as u32)));
        let mut frozen = Frozen::from(positions(entries, length, is_one_based.into())?);
        if is_open && !is_one_based {
            frozen.warning = Some(
                "it leaves position 0, the least reliable, unfrozen; indices count from 0 unless \
                 --frozen-format one-based is given"
                    .into(),
            );
        }
        Ok(frozen)
    }

    /// The entries as N truth values, if they are that. They may be digits in a row.
    fn marks(self, entries: &[Entry]) -> Option<Vec<bool>> {
        let mut marks = Vec::new();
        for entry in entries {
            if entry.text.bytes().all(|digit| b"01".contains(&digit)) {
                marks.extend(entry.text.bytes().map(|digit| digit == b'1'));
            } else {
                let number = || entry.index().ok().filter(|&it| it <= 1).map(|it| it == 1);
                marks.push(entry.truth().or_else(number)?);
            }
        }
        (marks.len() == self.length).then_some(marks)
    }

    fn mask(self, marks: &[bool]) -> Result<Frozen> {
        let marked = |mark: bool| -> Vec<u32> {
            let places = (0..).zip(marks).filter(|(_, own)| **own == mark);
            places.map(|(position, _)| position).collect()
        };
        let is_even = 2 * self.count == self.length;
        let mark = match self.format {
            Some(format) => format == FrozenFormat::Mask,
            // Any sensible code freezes its first position, and not its last.
            None if is_even => marks[0],
            None => marked(true).len() == self.count,
        };
        let mut frozen = Frozen::from(marked(mark));
        ensure!(
            frozen.positions.len() == self.count,
            "the mask has {} one(s) and {} zero(s), but the code has {} frozen position(s)",
            marked(true).len(),
            marked(false).len(),
            self.count
        );
        let flags = "--frozen-format mask or info-mask";
        if self.format.is_some() {
            return Ok(frozen);
        } else if is_even {
            ensure!(
                marks[self.length - 1] != mark,
                "the mask has as many ones as zeros; say which is frozen with {flags}"
            );
            frozen.note = Some(format!(
                "{} is taken to mean frozen, as position 0 has it; {flags} says which",
                u8::from(mark)
            ));
        } else if self.count > 0 && marks[0] != mark {
            bail!(
                "by their number, the mask's {}s are the frozen positions, but position 0, the \
                 least reliable, is not among them; check K, or say which is frozen with {flags}",
                u8::from(mark)
            );
        }
        Ok(frozen)
    }

    /// The least reliable of an order's positions below N.
    fn order(self, entries: &[Entry]) -> Result<Frozen> {
        let (size, length) = (entries.len(), self.length);
        ensure!(
            size >= length,
            "it ranks {size} position(s), but must rank all {length}"
        );
        let first = u32::from(!indices(entries)?.contains(&0));
        let mut order = positions(entries, size, first)?;
        let half = |position: usize| order[size / 2..].contains(&(position as u32));
        let is_best_first = match (self.format, half(0), half(size - 1)) {
            (Some(format), ..) => format == FrozenFormat::BestFirst,
            (None, has_worst_late, has_best_late) if has_worst_late != has_best_late => {
                has_worst_late
            }
            _ => bail!(
                "it ranks all positions, but which end is the reliable one? \
                 Say --frozen-format worst-first or best-first"
            ),
        };
        if is_best_first {
            order.reverse();
        }
        let warning = (self.format.is_none() && !is_reliability(&order)).then(|| {
            "it is no usual order of reliability; if it gives each position's rank, sort the \
             positions by it, and if it is right, say --frozen-format worst-first or best-first"
                .into()
        });
        order.retain(|&position| (position as usize) < length);
        order.truncate(self.count);
        Ok(Frozen {
            warning,
            ..order.into()
        })
    }
}

/// Whether setting a bit of a position nearly always makes it more reliable, as on any channel.
/// Designs break the rule only where rounding ties them. Plain counting keeps it, but is no design.
fn is_reliability(worst_first: &[u32]) -> bool {
    let size = worst_first.len();
    let mut ranks = vec![0; size];
    (0..)
        .zip(worst_first)
        .for_each(|(rank, &position)| ranks[position as usize] = rank);
    let breaks = |position: &usize| {
        (0..size.ilog2()).any(|bit| ranks[position | 1 << bit] < ranks[*position])
    };
    let is_count = size > 4 && worst_first.is_sorted();
    !is_count && 4 * (0..size).filter(breaks).count() <= size
}

fn indices(entries: &[Entry]) -> Result<Vec<u32>> {
    entries.iter().map(Entry::index).collect()
}

/// Distinct positions below `length`, from entries that count from `first`.
fn positions(entries: &[Entry], length: usize, first: u32) -> Result<Vec<u32>> {
    let mut seen = vec![false; length];
    let position = |entry: &Entry| {
        let (place, index) = (entry.place(), entry.index()?);
        let position = index.wrapping_sub(first);
        let Some(seen) = seen.get_mut(position as usize) else {
            let last = length - 1 + first as usize;
            bail!("{place}position {index} must be from {first} to {last}; see --frozen-format");
        };
        ensure!(!*seen, "{place}position {index} is repeated");
        *seen = true;
        Ok(position)
    };
    entries.iter().map(position).collect()
}
