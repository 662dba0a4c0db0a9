//! The second tree: sphere decoding with each frame's positions in their own order of reliability.
//!
//! It needs no structure in the code. Its relatives are A* decoding (Han, Hartmann and Chen, 1993) and
//! locally constrained ordered statistics (Liang, Wang, Cai and Ma).
//!
//! | Stage | Job |
//! |---|---|
//! | [`plan`] | Once for each code: its columns, and a first basis. |
//! | [`reception`] | A frame's magnitudes and hard decisions, and their order. |
//! | [`basis`] | The checks, eliminated so that their pivots are the least reliable columns. |
//! | [`tree`] | The flips of the other columns. Each set of them makes one codeword. |
//! | [`table`] | For a few *local* checks, the least that the remaining flips must cost. |
//! | [`walk`] | All codewords whose cost at the flips and the local pivots is below a limit. |
//! | [`rounds`] | Walks with ever higher limits and more local checks, until there is a verdict. |
//! | [`forecast`], [`odds`] | How long a walk will be, and how probable all that it leaves unseen. |
//!
//! [`frame`] holds the results of the first stages, and [`keeper`] the words that the walks meet.
//!
//! **Why a proof holds.** A word's local cost is part of its cost, and rounding only lowers it. So a
//! complete walk whose limit has reached the radius has met every cheaper word. Those that it meets
//! are compared in double precision.

mod basis;
mod bits;
mod forecast;
mod frame;
mod keeper;
mod odds;
mod plan;
mod reception;
mod rivals;
mod rounds;
mod table;
mod tree;
mod walk;

use super::input::Input;
use super::interrupt::Interrupt;
use super::lanes::Row;
use super::weighing::{Model, Weighing};
use super::{Confidence, Ending};
use crate::code::affine::AffineForm;
use crate::code::word::Word;
use bits::Bits;
use frame::Frame;
use keeper::Keeper;
use plan::Plan;
use rivals::Rivals;
use rounds::Rounds;

/// The bytes of memory that a search borrows.
pub(crate) const MEMORY: usize = (table::ROOM + walk::ROOM) * size_of::<[i16; 16]>();

/// The nodes that take a few milliseconds. They pay for a visit to all 2^16 words of a small code.
pub(crate) const DEFAULT_BUDGET: u64 = 250_000;

/// What a search is after.
pub(crate) enum Aim<'a> {
    /// A proof of the best codeword.
    Proof,
    /// That, or low enough odds against it. The flag asks for all words that tie with it.
    Odds(Weighing, bool),
    /// All codewords within the radius. The function takes each, perhaps more than once, and returns
    /// the new radius.
    List(&'a mut dyn FnMut(&Word) -> f64),
}

/// One frame's search. Costs are on the mother code.
pub(crate) struct Quest<'a> {
    pub aim: Aim<'a>,
    /// The cost of a codeword that the caller has, or infinity.
    pub known: f64,
    /// Codewords that cost this much or more are of no interest.
    pub reach: f64,
    /// The most nodes.
    pub budget: u64,
    /// The most nodes for rounds that can find a better word, but are not expected to end the search.
    pub patience: u64,
    pub interrupt: &'a Interrupt,
}

/// What a search found.
pub(crate) struct Found {
    /// A proof is one for the cheaper of its best word and the known one, or else that nothing is
    /// within reach.
    pub ending: Ending,
    pub nodes: u64,
    pub peak_paths: u32,
    /// The cost of its best word.
    pub cost: f64,
    /// Every word that costs less than this and the radius was met.
    pub floor: f64,
    /// Whether it gave up early, since too many words were within rounding of the radius.
    pub is_blurred: bool,
    pub confidence: Confidence,
}

pub(crate) struct Ordered {
    frame: Frame,
    /// The pattern of the best word of the current frame, and its rivals.
    best: Bits,
    rivals: Rivals,
}

impl Ordered {
    /// `None` for a code of more than 256 different bits.
    pub fn new(form: &AffineForm, input: &Input, model: &Model) -> Option<Box<Self>> {
        Some(Box::new(Self {
            frame: Frame::new(Plan::new(form, input, model)?),
            best: Bits::default(),
            rivals: Rivals::new(),
        }))
    }

    /// The nodes that every search counts for putting a frame in order.
    #[inline(always)]
    pub fn first_nodes(&self) -> u64 {
        self.frame.basis.length() as u64
    }

    /// Searches a frame. The quest's budget is at least [`Self::first_nodes`], and `memory` has [`MEMORY`].
    pub fn search<V: Row>(
        &mut self,
        input: &Input,
        soft: &[f32],
        quest: Quest,
        memory: &mut [V],
    ) -> Found {
        let wants_others = match quest.aim {
            Aim::Proof => false,
            Aim::Odds(weighing, _) => weighing.counts_rivals,
            Aim::List(_) => true,
        };
        V::apart(
            #[inline(always)]
            || self.frame.prepare::<V>(input, soft, wants_others),
        );
        V::apart(
            #[inline(always)]
            || {
                let keeper = Keeper::new(&self.frame, &mut self.best, &mut self.rivals, quest);
                Rounds::new::<V>(&mut self.frame, input, keeper, &mut None).run(memory)
            },
        )
    }

    /// After a search, its best word as a mother codeword.
    #[inline(always)]
    pub fn word(&self) -> Word {
        self.frame.mother_word(&self.best)
    }

    /// After a search that counted rivals, the best word's rivals with their odds against it.
    #[inline(always)]
    pub fn for_each_rival(&self, mut take: impl FnMut(&Word, f64)) {
        self.rivals.for_each(
            &self.best,
            #[inline(always)]
            |pattern, odds| take(&self.frame.mother_word(pattern), odds),
        );
    }
}
