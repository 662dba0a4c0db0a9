//! What follows a first pass that is not proven: ever wider sweeps, until one loses nothing.

use super::frame::Frame;
use super::paths::Workspace;
use super::plan::Plan;
use super::sweep::{Prefix, Scope, Sweep};
use crate::code::word::Word;
use crate::search::lanes::{Kernel, LANES, Vector};

/// The best codeword so far.
#[derive(Default)]
pub(super) struct Best {
    pub word: Word,
    pub cost: f64,
}

/// The sweeps to come.
pub(super) struct Schedule {
    /// That of the last sweep.
    width: u32,
    max_width: u32,
    /// The part of the tree to sweep, once the widest sweep has proved too narrow for all of it.
    pub prefix: Prefix,
}

impl Schedule {
    pub fn new(max_width: u32) -> Self {
        Self {
            width: 0,
            max_width,
            prefix: Prefix::default(),
        }
    }

    /// The width of the next sweep, if the budget pays for one that can do more than the last.
    pub fn next_width(&mut self, affordable: u64, improved: bool) -> Option<u32> {
        let wanted =
            (self.width * if improved { 4 } else { 8 }).clamp(LANES as u32, self.max_width);
        let width = affordable.min(wanted.into()) as u32;
        let worthwhile = width == self.max_width || width > (self.width + self.width / 2).max(1);
        self.width = width;
        worthwhile.then_some(width)
    }

    /// Moves on after a sweep, and says whether any of the tree is left.
    pub fn advance(&mut self, lost_nothing: bool) -> bool {
        let prefix = &mut self.prefix;
        if !lost_nothing {
            // With all free bits fixed a sweep holds one path, so this ends.
            prefix.length += usize::from(self.width == self.max_width);
            return true;
        }
        while prefix.length > 0 {
            prefix.bits.flip(prefix.length - 1);
            if prefix.bits.get(prefix.length - 1) {
                return true;
            }
            prefix.length -= 1;
        }
        false
    }
}

/// One sweep, which leaves any better codeword in `best`.
pub(super) struct RunSweep<'a, const ONE: bool> {
    pub plan: &'a Plan,
    pub frame: &'a mut Frame,
    pub workspace: &'a mut Workspace,
    pub best: &'a mut Best,
    /// Codewords that cost this much or more are of no interest.
    pub reach: f64,
    pub width: u32,
    pub window: f32,
    pub prefix: &'a Prefix,
}

pub(super) struct Swept {
    pub lost_nothing: bool,
    pub nodes: u64,
    pub peak_paths: u32,
}

impl<const ONE: bool> Kernel for RunSweep<'_, ONE> {
    type Output = Swept;

    #[inline(always)]
    fn run<V: Vector>(self) -> Swept {
        let Self {
            plan,
            frame,
            best,
            reach,
            width,
            prefix,
            ..
        } = self;
        frame.descend(0);
        let mut bound = frame.bound(best.cost.min(reach));
        let scope = Scope {
            bound,
            width,
            window: self.window,
            prefix,
        };
        let sweep = Sweep::<V, ONE>::run(plan, &frame.spine, self.workspace, scope);
        let mut word = Word::default();
        for (costs, limbs) in sweep.survivors() {
            let mut waiting = V::load(costs).less(V::splat(bound));
            while waiting != 0 {
                let lane = waiting.trailing_zeros() as usize;
                let mut same = true;
                for ((bits, limb), known) in word.0.iter_mut().zip(limbs).zip(best.word.0) {
                    *bits = limb.0[lane];
                    same &= *bits == known;
                }
                let cost = if same { best.cost } else { frame.cost(&word) };
                if cost < best.cost {
                    *best = Best { word, cost };
                    bound = frame.bound(cost.min(reach));
                }
                waiting &= (waiting - 1) & V::load(costs).less(V::splat(bound));
            }
        }
        Swept {
            lost_nothing: sweep.floor() >= bound,
            nodes: sweep.nodes,
            peak_paths: sweep.peak_paths,
        }
    }
}
