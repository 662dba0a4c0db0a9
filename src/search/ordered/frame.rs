//! The current frame, from its soft values to its tree.

use super::basis::Basis;
use super::bits::Bits;
use super::plan::Plan;
use super::reception::{Ranking, Reception};
use super::tree::Tree;
use crate::code::word::Word;
use crate::search::input::Input;
use crate::search::lanes::Row;

pub(super) struct Frame {
    pub plan: Plan,
    pub reception: Reception,
    pub ranking: Ranking,
    pub basis: Basis,
    pub tree: Tree,
}

impl Frame {
    pub fn new(plan: Plan) -> Self {
        Self {
            reception: Reception::new(&plan),
            ranking: Ranking::default(),
            basis: plan.basis.clone(),
            tree: Tree::new(plan.basis.checks),
            plan,
        }
    }

    /// Takes a frame through the stages. If its hard decisions are a codeword, its tree is that word
    /// alone, unless `wants_others` asks for all.
    #[inline(always)]
    pub fn prepare<V: Row>(&mut self, input: &Input, soft: &[f32], wants_others: bool) {
        self.reception.read::<V>(&self.plan, input, soft);
        let syndrome = self.plan.syndrome(&self.reception.hard);
        if syndrome == Bits::default() && !wants_others {
            (self.tree.root, self.tree.flips) = (syndrome, 0);
            return;
        }
        V::apart(
            #[inline(always)]
            || self.reception.rank::<V>(&mut self.ranking),
        );
        self.basis.restart(&self.plan.basis, &syndrome);
        V::apart(
            #[inline(always)]
            || self.basis.eliminate(&self.ranking),
        );
        self.tree
            .grow(&self.basis, &self.reception, &self.ranking, wants_others);
    }

    /// The mother codeword of a pattern.
    #[inline(always)]
    pub fn mother_word(&self, pattern: &Bits) -> Word {
        self.plan
            .mother_word(&self.basis.columns_at(pattern).xor(self.reception.hard))
    }
}
