//! A frame's try on the second tree, in place of a sweep or before one.

use super::super::belief::Belief;
use super::super::trees::Stake;
use super::super::verdict::Verdict;
use super::Run;
use crate::code::word::Word;
use crate::search::Ending;
use crate::search::lanes::Row;
use crate::search::ordered::{Aim, Quest};

impl Run<'_, '_> {
    /// Searches an open frame on the second tree, keeps any cheaper word, and says whether that
    /// search has ended the frame's.
    pub(super) fn try_second_tree<V: Row>(&mut self, slot: usize, stake: Stake) -> Verdict {
        let (rules, job, frame) = (&self.rules, &mut *self.job, &mut self.slots.frames[slot]);
        let (input, soft) = (rules.source.input, rules.source.frame(frame.number));
        let ordered = self.trees.second();
        V::apart(
            #[inline(always)]
            || {
                let before = frame.best.true_cost(soft, rules).sum;
                let quest = Quest {
                    aim: job.weighing.map_or(Aim::Proof, |weighing| {
                        Aim::Odds(weighing, job.may_tie(frame.number))
                    }),
                    // Rivals must be weighed against a word that the search has met itself.
                    known: if job.counts_rivals() {
                        f64::INFINITY
                    } else {
                        before
                    },
                    reach: frame.reach,
                    budget: stake.budget,
                    patience: stake.patience,
                    interrupt: self.interrupt,
                };
                let found = ordered.search::<V>(input, soft, quest, self.memory.as_mut());
                let verdict = match frame.schedule.end_try(&found, stake) {
                    true => Verdict::Open,
                    false => Verdict::End(found.ending),
                };
                if found.cost >= before && !job.counts_rivals() {
                    return verdict;
                }
                let word = ordered.word();
                let cost = frame.best.cost_of(&word, soft, rules);
                if frame.best.offer(&word, cost, soft, rules) {
                    frame.follow_new_best(before, rules);
                }
                if job.counts_rivals() && (verdict != Verdict::Open || frame.belief.is_none()) {
                    frame.belief = Some(Belief::settled(found.confidence, cost.sum));
                    if let Some(tally) = &mut job.tally {
                        tally.clear(frame.number);
                        let mut add = |rival: &Word, odds: f64| {
                            tally.add(
                                frame.number,
                                [&frame.best.word, rival],
                                odds,
                                &rules.plan.readout,
                            )
                        };
                        // The frame keeps its own word in a tie, and the second tree's is then a rival.
                        add(&word, 1.0);
                        ordered.for_each_rival(add);
                    }
                }
                match verdict {
                    Verdict::Open if frame.radius() <= 0.0 => Verdict::End(Ending::Proven),
                    verdict => verdict,
                }
            },
        )
    }
}
