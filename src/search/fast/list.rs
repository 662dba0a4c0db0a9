//! The cheapest codewords of one frame, in order.
//!
//! A list starts as the best codeword and any others. Its dearest entry sets the radius of a search, which
//! finds cheaper ones, until a search leaves nothing unseen inside that radius.

use super::job::{Job, Rules, Source};
use super::schedule::{Progress, Rounding, Schedule};
use super::sphere::Sphere;
use super::{Fast, Parts};
use crate::code::affine::AffineForm;
use crate::code::word::{LIMBS, Word};
use crate::search::input::TrueCost;
use crate::search::lanes::{Kernel, Memory, Narrow};
use crate::search::ordered::{Aim, Found, Ordered, Quest};
use crate::search::{Ending, Outcome};
use std::collections::BTreeMap;

/// How much wider each sweep is than the last.
const GROWTH: u32 = 4;

pub(crate) struct List<'a> {
    source: Source<'a>,
    /// What every word pays, beside its cost on the mother code.
    unavoidable: f64,
    /// The answer of the search for the best codeword. It stays ahead of all that tie with it.
    first: Word,
    /// The keys sort by cost on the bits as sent, whose bits are in the order of its value.
    entries: BTreeMap<(u64, bool, [u64; LIMBS]), TrueCost>,
    /// No codeword that is missing costs less than this.
    floor: f64,
    /// This is the outcome of the search for the best codeword, with the effort since.
    effort: Outcome,
}

impl<'a> List<'a> {
    /// The word that this outcome belongs to and others, `count` in all or as many as the code has.
    fn new(
        form: &AffineForm,
        source: Source<'a>,
        first: Word,
        effort: Outcome,
        count: usize,
    ) -> Self {
        let rows = form
            .free
            .iter()
            .take(count.next_power_of_two().ilog2() as usize);
        let mut words = vec![first];
        for row in rows.map(|bit| bit.source.transformed()) {
            let half = words.len();
            words.extend_from_within(..half.min(count - half));
            words[half..].iter_mut().for_each(|word| *word ^= &row);
        }
        let unavoidable = source.input.unavoidable(source.soft);
        let floor = if words.len().ilog2() as usize == form.free.len() {
            f64::INFINITY
        } else if effort.ending == Ending::Proven {
            source.input.cost(source.soft, &first).sum.max(unavoidable)
        } else {
            unavoidable
        };
        let mut list = Self {
            source,
            unavoidable,
            first,
            entries: BTreeMap::new(),
            floor,
            effort,
        };
        for word in &words {
            list.insert(word, source.input.cost(source.soft, word));
        }
        list
    }

    /// Adds a word, and says whether it is new.
    fn insert(&mut self, word: &Word, cost: TrueCost) -> bool {
        self.entries
            .insert((cost.sum.to_bits(), *word != self.first, word.0), cost)
            .is_none()
    }

    /// Lets a word take the place of the dearest entry if it is cheaper, and returns its cost.
    fn offer(&mut self, word: &Word) -> f64 {
        let cost = self.source.input.cost(self.source.soft, word);
        if cost.sum < self.dearest() && self.insert(word, cost) {
            self.entries.pop_last();
        }
        cost.sum
    }

    fn dearest(&self) -> f64 {
        self.entries
            .last_key_value()
            .map_or(0.0, |(_, cost)| cost.sum)
    }

    /// The cost on the mother code from which words cannot enter.
    fn radius(&self) -> f64 {
        match self.unavoidable > 0.0 {
            true => (self.dearest() - self.unavoidable).next_up().max(0.0),
            false => self.dearest(),
        }
    }

    fn is_proven(&self) -> bool {
        self.floor >= self.dearest()
    }

    /// Takes note that no missing word costs less than this on the mother code.
    fn raise_floor(&mut self, floor: f64) {
        self.floor = self.floor.max(floor + self.unavoidable);
    }

    /// The words with their outcomes, best first.
    pub fn entries(&self) -> impl DoubleEndedIterator<Item = (Word, Outcome)> {
        self.entries.iter().map(|(&(_, _, word), &cost)| {
            let ending = if cost.sum <= self.floor {
                Ending::Proven
            } else {
                Ending::OutOfBudget
            };
            (
                Word(word),
                Outcome {
                    ending,
                    cost,
                    ..self.effort
                },
            )
        })
    }
}

impl Fast {
    /// The `count` cheapest codewords of the first frame of `source`, or as many as the code has. A search
    /// wide enough to fill the list always runs, whatever the budget.
    pub fn list<'a>(
        &mut self,
        form: &AffineForm,
        source: Source<'a>,
        count: usize,
        budget: u64,
    ) -> List<'a> {
        let mut message = vec![0; form.free.len()];
        let (_, effort) = self.search(Job::one(source, &mut message, budget)).listed[0];
        let mut list = List::new(form, source, self.word(), effort, count);
        if count > 1 {
            let first_width = (2 * count as u32).max(16);
            let owed = effort.nodes + u64::from(first_width) * self.plan.depth;
            self.improve(&mut list, first_width, budget.max(owed));
        }
        list
    }

    /// Searches until the list is proven or the budget is used up.
    fn improve(&mut self, list: &mut List, first_width: u32, budget: u64) {
        let mut schedule = Schedule {
            nodes: list.effort.nodes,
            ..Schedule::default()
        };
        let mut radius = 0.0;
        while !list.is_proven() && (schedule.width == 0 || !self.interrupt.is_raised()) {
            let rules = Rules {
                plan: &self.plan,
                layout: &self.layout,
                source: list.source,
                weighing: None,
                weighs_sweeps: false,
                budget,
                max_widths: self.max_widths,
            };
            let mut is_paid =
                schedule.widen((schedule.width * GROWTH).max(first_width), false, &rules);
            if let Some(stake) = self.trees.stake(&schedule, is_paid, &rules)
                && (stake.is_final || !schedule.is_first)
            {
                let (known, source) = (list.radius(), list.source);
                let mut take = |word: &Word| {
                    list.offer(word);
                    list.radius()
                };
                let quest = Quest {
                    aim: Aim::List(&mut take),
                    known,
                    reach: f64::INFINITY,
                    budget: stake.budget,
                    patience: stake.patience,
                    interrupt: &self.interrupt,
                };
                let found = self.vectors.run(OnSecondTree {
                    ordered: self.trees.second(),
                    source,
                    quest,
                    memory: &mut self.memory,
                });
                list.raise_floor(if found.ending == Ending::Proven {
                    f64::INFINITY
                } else {
                    found.floor
                });
                is_paid =
                    schedule.end_try(&found, stake) && is_paid && schedule.fit_to_budget(&rules);
            }
            if !is_paid || list.is_proven() {
                break;
            }
            // Parts are cut for one radius.
            if schedule.parts.as_ref().is_none_or(Parts::is_first) {
                radius = list.radius();
            }
            let progress = self.sweep_for_list(list, radius, &mut schedule);
            schedule.adapt(&progress, GROWTH, self.max_widths);
        }
        list.effort.nodes = schedule.nodes;
        list.effort.peak_paths = list.effort.peak_paths.max(schedule.peak_paths.into());
    }

    /// Adds what the scheduled sweep finds within this radius.
    fn sweep_for_list(
        &mut self,
        list: &mut List,
        radius: f64,
        schedule: &mut Schedule,
    ) -> Progress {
        let (before, mut close_words) = (list.radius(), 0);
        let (source, dearest) = (list.source, list.dearest());
        let swept = self.sweep(Sphere {
            source,
            radius,
            width: schedule.width,
            is_precise: schedule.rounding == Rounding::Precise,
            parts: schedule.parts.as_mut(),
            meet: &mut |word, _| close_words += u32::from(list.offer(word) > dearest),
        });
        if !schedule.end_sweep(&swept.course) {
            list.raise_floor(f64::INFINITY);
        } else if schedule.parts.is_none() {
            list.raise_floor(swept.floor);
        }
        // A list improves too often for its parts to start over each time.
        Progress {
            before,
            after: list.radius(),
            has_improved: false,
            close_words,
        }
    }
}

/// A search of the first frame of `source` on the second tree.
struct OnSecondTree<'a> {
    ordered: &'a mut Ordered,
    source: Source<'a>,
    quest: Quest<'a>,
    memory: &'a mut Memory,
}

impl Kernel for OnSecondTree<'_> {
    type Output = Found;

    fn run<V: Narrow>(self) -> Found {
        self.ordered.search::<V::Row>(
            self.source.input,
            self.source.frame(0),
            self.quest,
            self.memory.as_mut(),
        )
    }
}
