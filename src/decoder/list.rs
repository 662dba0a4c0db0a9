//! The likeliest messages of one frame, in order.
//!
//! The list starts as the best codeword and any others. Its dearest entry sets the radius of a sweep,
//! which finds cheaper ones, until a sweep drops nothing inside that radius.

use super::{Decoder, Engine, FrameInfo};
use crate::code::affine::AffineForm;
use crate::code::word::Word;
use crate::error::{Error, Result};
use crate::search::fast::{Fast, Job, Parts, Source, Sphere};
use crate::search::input::TrueCost;
use crate::search::{Ending, Outcome};

/// How much wider each sweep is than the last.
const GROWTH: u32 = 4;

/// A sweep of this many times the first width may be failing for near ties, and gets finer steps.
const PRECISE_FROM: u32 = 256;

impl Decoder {
    /// The longest list.
    pub const MAX_LIST: usize = 4096;

    /// The `count` likeliest messages of one frame, best first: `count · K` bits, and `count` entries
    /// of `info`. An entry has [`FrameInfo::PROVEN_ML`] if no codeword missing from the list costs less.
    ///
    /// `count` is from 1 to [`Self::MAX_LIST`]. A code has only 2^K messages: entries after those are
    /// all zero, with an infinite cost and the flag [`FrameInfo::REJECTED`].
    ///
    /// The budget is for the whole list, but a sweep wide enough to fill it always runs. It is the fast
    /// search's, whatever the search, the risk and the false-alarm setting. Unlike [`Self::decode`],
    /// this allocates.
    pub fn decode_list(
        &mut self,
        soft: &[f32],
        count: usize,
        messages: &mut [u8],
        mut info: Option<&mut [FrameInfo]>,
    ) -> Result<()> {
        self.check_list(
            count,
            soft.len(),
            messages.len(),
            info.as_ref().map(|info| info.len()),
        )?;
        let mut own;
        let search: &mut Fast = match &mut self.engine {
            Engine::Fast(fast) => fast,
            Engine::Paper(paper) => {
                own = Fast::new(self.code.form(), &self.input, self.settings.vectors);
                own.interrupt = paper.interrupt.clone();
                &mut own
            }
        };
        let budget = self.settings.most_nodes(search.default_budget());
        let (form, k) = (self.code.form(), self.code.message_length());
        let source = Source {
            input: &self.input,
            soft,
        };
        let mut list = List::start(search, form, source, budget, count, &mut messages[..k]);
        list.improve(search, budget);

        messages.fill(0);
        for (index, message) in messages.chunks_exact_mut(k).enumerate() {
            let entry = list.entries.get(index);
            if let Some(entry) = entry {
                search.write_message(&entry.word, message);
            }
            if let Some(info) = &mut info {
                info[index] = FrameInfo::new(&list.outcome(entry), entry.is_none());
            }
        }
        self.stats.add(1, &list.outcome(list.entries.last()), false);
        Ok(())
    }

    /// Refuses a count out of range, and buffers that do not fit it.
    pub(crate) fn check_list(
        &self,
        count: usize,
        soft: usize,
        messages: usize,
        info: Option<usize>,
    ) -> Result<()> {
        if !(1..=Self::MAX_LIST).contains(&count) {
            let most = Self::MAX_LIST;
            return Err(Error::argument(format!(
                "the count is {count}, but must be from 1 to {most}"
            )));
        }
        let (n, k) = (self.code.length(), self.code.message_length());
        for (name, length, wanted, reason) in [
            ("soft", soft, n, "one frame"),
            ("messages", messages, count * k, "the count times K"),
            ("info", info.unwrap_or(count), count, "the count"),
        ] {
            if length != wanted {
                return Err(Error::length(format!(
                    "{name} has length {length}, but must have {wanted}: {reason}"
                )));
            }
        }
        Ok(())
    }
}

struct Entry {
    word: Word,
    /// On the bits as sent.
    cost: TrueCost,
}

struct List<'a> {
    source: Source<'a>,
    /// What every word pays, beside its cost on the mother code.
    unavoidable: f64,
    /// Distinct, and by cost.
    entries: Vec<Entry>,
    /// No codeword that is missing costs less than this.
    floor: f64,
    /// That of the search for the best codeword, with the effort since.
    effort: Outcome,
}

impl<'a> List<'a> {
    /// The best codeword and others, `count` in all or as many as the code has. `message` is scratch.
    fn start(
        search: &mut Fast,
        form: &AffineForm,
        source: Source<'a>,
        budget: u64,
        count: usize,
        message: &mut [u8],
    ) -> Self {
        let job = Job {
            source,
            frames: 1,
            messages: message,
            budget,
            reach: None,
            weighing: None,
            lists_all: true,
        };
        let (_, effort) = search.search(job).listed[0];
        let rows = form
            .free
            .iter()
            .take(count.next_power_of_two().ilog2() as usize);
        let mut words = vec![search.word()];
        for row in rows.map(|bit| bit.source.transformed()) {
            let half = words.len();
            words.extend_from_within(..half.min(count - half));
            words[half..].iter_mut().for_each(|word| *word ^= &row);
        }
        let unavoidable = source.input.unavoidable(source.soft);
        let mut list = Self {
            source,
            unavoidable,
            floor: match words.len().ilog2() as usize == form.free.len() {
                true => f64::INFINITY,
                false => unavoidable,
            },
            entries: Vec::new(),
            effort,
        };
        list.entries = words.into_iter().map(|word| list.entry(word)).collect();
        if effort.ending == Ending::Proven {
            list.floor = list.floor.max(list.entries[0].cost.sum);
        }
        list.add(Vec::new());
        list
    }

    fn entry(&self, word: Word) -> Entry {
        Entry {
            word,
            cost: self.source.input.cost(self.source.soft, &word),
        }
    }

    /// Keeps the cheapest of the entries and these. Among ties, the older stay.
    fn add(&mut self, found: Vec<Entry>) {
        let count = self.entries.len();
        self.entries.extend(found);
        self.entries
            .sort_by(|a, b| a.cost.sum.total_cmp(&b.cost.sum));
        self.entries.truncate(count);
    }

    fn dearest(&self) -> f64 {
        self.entries[self.entries.len() - 1].cost.sum
    }

    /// Sweeps until the list is proven or the budget is used up.
    fn improve(&mut self, search: &mut Fast, budget: u64) {
        let first_width = (2 * self.entries.len() as u32).max(16);
        let (mut wanted, mut parts, mut radius) = (first_width, None::<Parts>, 0.0);
        let mut is_owed = self.entries.len() > 1;
        while self.floor < self.dearest() && (is_owed || !search.interrupt.is_raised()) {
            let is_precise = wanted >= PRECISE_FROM * first_width;
            let width = wanted.min(search.max_width(is_precise));
            if !is_owed
                && budget.saturating_sub(self.effort.nodes) < u64::from(width) * search.depth()
            {
                return;
            }
            // Parts are cut for one radius.
            if parts.is_none() {
                radius = (self.dearest() - self.unavoidable).next_up();
            }
            let before = self.dearest();
            let floor = self.sweep(search, radius, (width, is_precise), parts.as_mut());
            let is_open = parts.as_mut().map_or(floor.is_some(), Parts::advance);
            if !is_open {
                self.floor = f64::INFINITY;
            } else if let Some(floor) = floor {
                self.floor = self.floor.max(floor + self.unavoidable);
            }
            if self.dearest() < before / 16.0 {
                // The steps were too coarse for so small a radius.
                (wanted, parts) = (first_width, None);
            } else if is_precise && width < wanted {
                parts.get_or_insert_default();
            } else {
                // Past the widest narrow sweep, the next is precise.
                (wanted, is_owed) = (
                    if width < wanted {
                        wanted * PRECISE_FROM
                    } else {
                        wanted * GROWTH
                    },
                    false,
                );
            }
        }
    }

    /// Adds what one sweep finds, and returns its [floor](crate::search::fast::Fast::sweep).
    fn sweep(
        &mut self,
        search: &mut Fast,
        radius: f64,
        (width, is_precise): (u32, bool),
        parts: Option<&mut Parts>,
    ) -> Option<f64> {
        let (mut found, dearest) = (Vec::new(), self.dearest());
        let mut meet = |word: &Word, _: f64| {
            let entry = self.entry(*word);
            let first = self
                .entries
                .partition_point(|known| known.cost.sum < entry.cost.sum);
            let mut ties = self.entries[first..]
                .iter()
                .take_while(|known| known.cost.sum == entry.cost.sum);
            if entry.cost.sum < dearest && ties.all(|known| known.word != entry.word) {
                found.push(entry);
            }
        };
        let swept = search.sweep(Sphere {
            source: self.source,
            radius,
            width,
            is_precise,
            parts,
            meet: &mut meet,
        });
        self.add(found);
        self.effort.nodes += swept.nodes;
        self.effort.peak_paths = self.effort.peak_paths.max(swept.peak_paths);
        swept.floor
    }

    fn outcome(&self, entry: Option<&Entry>) -> Outcome {
        let (ending, cost) = match entry {
            Some(entry) if entry.cost.sum <= self.floor => (Ending::Proven, entry.cost),
            Some(entry) => (Ending::OutOfBudget, entry.cost),
            None => (
                Ending::NothingInReach,
                TrueCost {
                    sum: f64::INFINITY,
                    corrected: 0,
                },
            ),
        };
        Outcome {
            ending,
            cost,
            ..self.effort
        }
    }
}
