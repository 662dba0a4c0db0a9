//! The rounds of one frame's search: each makes a table and walks it, until there is a verdict.
//!
//! A round has an *effort*, in nodes. If the forecast says that a few times as much reaches the *goal*,
//! the limit that would end the search, it goes for that. Otherwise it *scouts*: it takes the highest
//! limit that it can afford, in the hope of a better word and so a nearer goal.
//!
//! **Why the search ends.** Every round has more effort than the last, or has doubled the floor.
//! The tree is finite, so some round can afford the radius. A budget ends it sooner.

use super::forecast::{BINS, Forecast};
use super::frame::Frame;
use super::keeper::Keeper;
use super::odds::Odds;
use super::table::{self, Table};
use super::walk::{self, Walk};
use super::{Aim, Found};
use crate::search::Ending;
use crate::search::input::Input;
use crate::search::lanes::Row;
use crate::search::step::Step;

/// How much more effort each round gets than the last.
const GROWTH: f64 = 4.0;

/// A round goes for the goal if that takes no more than this many times its effort.
const STRETCH: f64 = 4.0;

/// A walk is cut short at this many times the nodes that were forecast, or its round's effort.
const OVERRUN: f64 = 4.0;

/// The paths that a first walk is expected to take for each word, and the table entries that take as long as one path.
const PATHS_PER_WORD: f64 = 2.0;
const ENTRIES_PER_NODE: usize = 160;

/// A walk that is forecast to meet fewer words than this says little of the next.
const FEW_WORDS: f64 = 32.0;

/// The most steps in a radius. A round rounds anew once the radius has fewer than the least.
const MOST_STEPS: i32 = i16::MAX as i32 - 2;
const LEAST_STEPS: i32 = MOST_STEPS / 8;

/// From this many nodes on, it pays to look for a grid that the magnitudes lie on.
const GRID_FROM: u64 = 2048;

/// A forecast reaches to this many flips of a typical weak column, or to twice the floor.
const FLIPS_IN_RANGE: f64 = 6.0;

/// What a round is to do.
struct Round {
    local: usize,
    forecast: Forecast,
    /// Its limit, in bins of the forecast, and the tail beyond that.
    bins: usize,
    tail: f64,
    /// The most nodes for its walk.
    most_nodes: f64,
}

pub(super) struct Rounds<'a, 'b> {
    frame: &'a mut Frame,
    keeper: Keeper<'a, 'b>,
    /// Every word that costs less than this has been met.
    floor: f64,
    /// This is `None` unless the search may stop at its odds. It is a reference because the optimiser reads
    /// ahead in an empty `Option`, which Valgrind then reports to users.
    odds: Option<&'a mut Odds>,
    /// The paths that a walk is expected to take for each word that is forecast. Sparse checks let far more
    /// patterns pass than coins would, and deep fades far fewer, so each walk corrects this for the next.
    paths_per_word: f64,
    /// The nodes of all rounds, and of the latest.
    nodes: u64,
    latest: u64,
    peak_paths: usize,
}

impl<'a, 'b> Rounds<'a, 'b> {
    #[inline(always)]
    pub fn new<V: Row>(
        frame: &'a mut Frame,
        input: &Input,
        keeper: Keeper<'a, 'b>,
        room: &'a mut Option<Odds>,
    ) -> Self {
        let mut rounds = Self {
            nodes: frame.basis.length() as u64,
            // Every word but the root has a flip.
            floor: frame.tree.lightest(),
            frame,
            keeper,
            odds: None,
            latest: 0,
            paths_per_word: PATHS_PER_WORD,
            peak_paths: 1,
        };
        let Self { frame, keeper, .. } = &rounds;
        let is_paid = rounds.nodes + frame.tree.flips as u64 <= keeper.quest.budget;
        if rounds.floor < rounds.radius() && is_paid && !keeper.counts_rivals() {
            rounds.try_each_flip::<V>();
        }
        if let Aim::Odds(weighing, _) = rounds.keeper.quest.aim
            && (weighing.counts_rivals || rounds.floor < rounds.radius())
        {
            let odds = Odds::new(rounds.frame, input, weighing, rounds.keeper.least());
            rounds.keeper.slack = odds.slack(rounds.frame);
            rounds.odds = Some(room.insert(odds));
        }
        rounds
    }

    /// Meets the words of one flip. That often finds the best, and in a clean frame it is all the search.
    #[inline(always)]
    fn try_each_flip<V: Row>(&mut self) {
        let step = Step::finest(self.keeper.radius(), MOST_STEPS);
        self.frame.tree.round(step, self.frame.basis.length());
        let (frame, keeper) = (&*self.frame, &mut self.keeper);
        self.nodes += walk::try_each_flip::<V>(
            &frame.tree,
            step.bound(keeper.radius()),
            #[inline(always)]
            |pattern| {
                keeper.meet(frame, pattern);
                step.bound(keeper.radius())
            },
        );
        // Every word that is left has two flips.
        self.floor *= 2.0;
    }

    #[inline(always)]
    pub fn run<V: Row>(mut self, memory: &mut [V]) -> Found {
        let mut effort = self.frame.basis.length() as f64 / 2.0;
        let mut is_blurred = false;
        let ending = loop {
            // The odds of what lies beyond the radius come from a round, however near the radius is.
            let is_owed = self.latest == 0 && self.keeper.slack > 0.0;
            if self.floor >= self.radius() && !is_owed {
                break Ending::Proven;
            }
            if self.is_sure() {
                break Ending::Likely;
            }
            let Some(round) = V::apart(
                #[inline(always)]
                || self.plan(effort),
            ) else {
                break Ending::OutOfBudget;
            };
            let (before, is_complete) = (self.radius(), self.walk(&round, memory));
            // A much smaller radius gets finer steps in the next round.
            is_blurred = self.keeper.is_blurred()
                && self.radius() > before / 2.0
                && self.floor < self.radius();
            if is_blurred {
                break Ending::OutOfBudget;
            }
            // A round that the forecast's range held back has doubled the floor without spending its effort.
            if !is_complete || round.bins < BINS || round.forecast.covers(BINS, self.radius()) {
                effort *= GROWTH;
            }
        };
        Found {
            ending,
            nodes: self.nodes,
            peak_paths: self.peak_paths as u32,
            cost: self.keeper.cost.sum,
            floor: self.floor,
            is_blurred,
            confidence: self.odds.map(|odds| odds.confidence()).unwrap_or_default(),
        }
    }

    /// The floor that is a proof.
    #[inline(always)]
    fn radius(&self) -> f64 {
        Step::reduced(self.keeper.radius())
    }

    /// The floor that the search must have before it may stop at its odds.
    #[inline(always)]
    fn least_floor(&self) -> f64 {
        match self.keeper.quest.aim {
            Aim::Odds(_, true) => (self.keeper.least() * (1.0 + 1e-3)).next_up(),
            _ => 0.0,
        }
    }

    #[inline(always)]
    fn is_sure(&self) -> bool {
        let is_unlikely = |odds: &Odds| odds.tail < odds.allowed_tail();
        self.odds.as_deref().is_some_and(is_unlikely) && self.floor >= self.least_floor()
    }

    /// The nodes that a table with so many local checks counts for.
    #[inline(always)]
    fn table_nodes(&self, local: usize) -> f64 {
        (8 + (self.frame.tree.flips << local) / ENTRIES_PER_NODE) as f64
    }

    /// The next round, if the budget pays for one.
    #[inline(always)]
    fn plan(&self, effort: f64) -> Option<Round> {
        let quest = &self.keeper.quest;
        let [left, spare] =
            [quest.budget, quest.patience].map(|it| it.saturating_sub(self.nodes) as f64);
        if left <= self.table_nodes(4) || quest.interrupt.is_raised() {
            return None;
        }
        // The last scout gets all that is left, rather than have one just short of it go first.
        let is_last = spare < effort * (1.0 + GROWTH / 2.0);
        let (effort, mut most) = match is_last {
            true => (spare, left),
            false => (effort, left.min(STRETCH * effort)),
        };
        loop {
            let mut round = self.draft(effort.max(most / STRETCH));
            if self.aim_at_goal(&mut round, most, left) {
                return Some(round);
            }
            if most <= STRETCH * effort {
                // A scout with fewer nodes than the last round took would only repeat it.
                return self
                    .scout(round, effort, spare)
                    .filter(|_| spare > self.latest as f64);
            }
            most = STRETCH * effort;
        }
    }

    /// A round whose table takes up to half of this effort, and which has no limit yet.
    #[inline(always)]
    fn draft(&self, effort: f64) -> Round {
        let (tree, radius) = (&self.frame.tree, self.radius());
        let most = table::most_local(tree);
        let fits = |&local: &usize| self.table_nodes(local) <= effort / 2.0;
        let local = (4..=most).rfind(fits).unwrap_or(most.min(4));
        let weak = tree.magnitude_of(tree.flips.saturating_sub(1).min(7));
        // A range that rounding cannot tell from nothing would not raise the floor.
        let range = (FLIPS_IN_RANGE * weak)
            .max(2.0 * self.floor)
            .max(radius / 64.0);
        Round {
            local,
            forecast: Forecast::new(tree, local, range.min(radius)),
            bins: 0,
            tail: 1.0,
            most_nodes: 0.0,
        }
    }

    /// Gives a round the limit that ends the search, and says whether that takes at most `most` nodes.
    #[inline(always)]
    fn aim_at_goal(&self, round: &mut Round, most: f64, left: f64) -> bool {
        let (forecast, mut local) = (&round.forecast, round.local);
        let mut goal = forecast.covers(BINS, self.radius()).then_some((BINS, 0.0));
        if let Some(odds) = &self.odds {
            let tails = self.tails(forecast, odds);
            let least = forecast.bins_below(self.least_floor().max(self.floor)) + 1;
            // The margin spares a further round when the estimate of the scale moves a little.
            let allowed = odds.allowed_tail() / 1.5;
            let bins = (least..=BINS).find(|&bins| tails[bins] < allowed);
            goal = bins.or(goal.map(|_| BINS)).map(|bins| (bins, tails[bins]));
        }
        let Some((bins, tail)) = goal else {
            return false;
        };
        // Fewer local checks cover more with the same limit, so the tail is no larger with them.
        let mut walk = self.paths_per_word * forecast.patterns(bins) / f64::from(1 << local);
        // Each path is a codeword, and a small code has few.
        walk = walk.min(libm::ldexp(1.0, self.frame.tree.flips as i32));
        while local > 4 && walk < self.table_nodes(local) / 4.0 && !self.keeper.counts_rivals() {
            (local, walk) = (local - 1, 2.0 * walk);
        }
        let table = self.table_nodes(local);
        if table + walk > most {
            return false;
        }
        (round.local, round.bins, round.tail) = (local, bins, tail);
        round.most_nodes = (OVERRUN * walk).max(most).min(left - table);
        true
    }

    /// Gives a round the highest limit that its effort pays for, if that pays for any.
    #[inline(always)]
    fn scout(&self, mut round: Round, effort: f64, spare: f64) -> Option<Round> {
        let (forecast, table) = (&round.forecast, self.table_nodes(round.local));
        let words = (effort - table).max(0.0) / 2.0 / self.paths_per_word;
        let bins = forecast.bins_for(words * f64::from(1 << round.local));
        round.bins = bins.max(forecast.bins_below(self.floor) + 1).min(BINS);
        round.tail = self
            .odds
            .as_ref()
            .map_or(0.0, |odds| self.tails(forecast, odds)[round.bins]);
        round.most_nodes = (OVERRUN * effort).min(spare - table);
        (round.most_nodes >= 1.0).then_some(round)
    }

    /// The tails of a forecast. Words beyond the radius matter only as rivals.
    #[inline(always)]
    fn tails(&self, forecast: &Forecast, odds: &Odds) -> [f64; BINS + 1] {
        let mut tails = forecast.tails(odds.llr_scale);
        if !self.keeper.counts_rivals() && forecast.covers(BINS, self.radius()) {
            let beyond = tails[BINS];
            tails.iter_mut().for_each(|tail| *tail -= beyond);
        }
        tails
    }

    /// The steps for a round. The tree is rounded anew unless its steps still suit the radius.
    #[inline(always)]
    fn step_for(&mut self, round: &Round) -> Step {
        let (radius, length) = (self.keeper.radius(), self.frame.basis.length());
        let (tree, mut step) = (&mut self.frame.tree, Step::finest(radius, MOST_STEPS));
        if round.most_nodes >= GRID_FROM as f64 {
            step = step.on_grid(tree.magnitudes[..length].iter().copied());
        } else if let Some(old) = tree.step
            && (LEAST_STEPS..=MOST_STEPS).contains(&old.bound(radius))
        {
            return old;
        }
        tree.round(step, length);
        step
    }

    /// Makes a round's table, walks it, and takes in what that showed. Says whether it was complete.
    #[inline(always)]
    fn walk<V: Row>(&mut self, round: &Round, memory: &mut [V]) -> bool {
        self.keeper.begin_walk();
        let (step, before) = (self.step_for(round), self.keeper.least());
        let bound = step.bound(self.keeper.radius());
        let limit = match round.forecast.covers(round.bins, self.radius()) {
            true => bound,
            false => ((round.forecast.limit(round.bins) / step.0).ceil() as i32).min(bound),
        };
        let (frame, keeper) = (&*self.frame, &mut self.keeper);
        let (forks, memory) = memory.split_at_mut(walk::ROOM);
        let table = V::apart(
            #[inline(always)]
            || Table::new(&frame.tree, round.local, limit, memory),
        );
        let walk = Walk {
            tree: &frame.tree,
            table: &table,
            limit,
            bound,
            most_nodes: round.most_nodes as u64,
            interrupt: keeper.quest.interrupt,
        };
        let mut walked = V::apart(
            #[inline(always)]
            || {
                walk.run(
                    forks,
                    #[inline(always)]
                    |pattern| {
                        keeper.meet(frame, pattern);
                        if keeper.is_blurred() {
                            0
                        } else {
                            step.bound(keeper.radius())
                        }
                    },
                )
            },
        );
        // A bound of 0 has cut the walk short.
        walked.is_complete &= !self.keeper.is_blurred();
        self.latest = walked.nodes + self.table_nodes(round.local) as u64;
        self.nodes += self.latest;
        self.peak_paths = self.peak_paths.max(walked.peak_paths);
        let words = round.forecast.patterns(round.bins) / f64::from(1 << round.local);
        let paths = walked.nodes as f64 * if walked.is_complete { 1.0 } else { OVERRUN };
        self.paths_per_word = (paths + PATHS_PER_WORD * FEW_WORDS) / (words + FEW_WORDS);
        let floor = match limit >= step.bound(self.keeper.radius()) {
            true => self.radius(),
            false => f64::from(limit) * step.0,
        };
        if walked.is_complete {
            self.floor = self.floor.max(floor);
        }
        self.weigh(round, before, walked.is_complete.then_some(floor));
        walked.is_complete
    }

    /// Brings the odds up to date after a round, which had this floor if it was complete. `before` is
    /// the cost of the best word when it was planned.
    #[inline(always)]
    fn weigh(&mut self, round: &Round, before: f64, floor: Option<f64>) {
        let (Some(odds), least) = (&mut self.odds, self.keeper.least()) else {
            return;
        };
        let keeper = &mut self.keeper;
        odds.set_best(self.frame, least);
        if keeper.counts_rivals() {
            odds.met = keeper.rivals.weigh(keeper.best, least, odds.llr_scale);
        }
        if least < before {
            keeper.slack = odds.slack(self.frame);
        }
        if let Some(floor) = floor {
            odds.tail = match least < before || keeper.rivals.ceiling.is_finite() {
                true => round.forecast.tails(odds.llr_scale)
                    [round.forecast.bins_below(floor).min(round.bins)],
                false => round.tail,
            };
        }
    }
}
