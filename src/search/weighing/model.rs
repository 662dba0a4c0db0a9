//! The model of what a search has not seen, with every constant of it that is fitted.
//!
//! `cargo run --release --example fit` fits them again, and shows what each is worth. The fit sees
//! no times and no risk below 3e-3, so check its values with the `calibration` example and the benchmark
//! before they replace those in use. No proof depends on any of them.
//!
//! Logarithms are to the base 2 here, and their unit is the *bit*.
//!
//! # Coins
//!
//! With true LLRs, a path on the SC tree has the probability `exp(-cost - excess)`, where its *excess* is
//! the sum of `ln(1 + exp(-|LLR|))` over its bits. That is the paper's metric M1. If each of the `f`
//! frozen bits ahead of a dropped path is a fair coin, its codewords have `2^-f` of that (Yuan, Duffy and
//! Médard, soft-output successive cancellation list decoding). The second tree takes its checks for
//! coins in the same way. That much needs no constant. The rest corrects it in five ways.
//!
//! 1. **Dropped paths are counted, not added up.** Most of their weight lies just beyond the cost from
//!    which they were dropped. So all that a leaf drops stands for some number of paths at that cost.
//! 2. **Frozen zeros are no coins.** Every affine flat that starts with a turn is then a codeword. In
//!    codes like Reed-Muller codes, those are far more than coins would leave. So a dropped path has
//!    the better of two prospects: that of the coins, and one that rests on the number of flats.
//! 3. **What is only estimated is drawn towards the middle,** since low odds tend to be too low.
//! 4. **Light words disguise a wrong answer** on the second tree: see [`Model::disguise`].
//! 5. **Rivals come in clusters** there, so soft output expects more of them: see [`Model::per_rival`].

/// The constants. They are fitted to error probabilities, unless they are for a risk or for soft output.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Model {
    /// What a leaf drops counts as so many paths for each that stays.
    pub per_path: f32,
    /// For soft output, each path that stays counts for so many more, times the square of the growth.
    pub per_growth: f32,
    /// The share of the coins' prospect that counts in that of the flats.
    pub coin_share: f32,
    /// Beyond 2 to this many paths near the right one, a search often ends on a flat nearby.
    pub few_paths: f32,
    /// The bits that each further doubling of those paths adds to the flats.
    pub per_doubling: f32,
    /// The share of the logarithm of estimated odds that is taken back.
    pub doubt: f32,
    /// The logarithm of the odds that they are drawn towards.
    pub middle: f32,
    /// How much an estimated scale is raised, as a multiple of its relative variance. Noisy frames are
    /// most in doubt already, and taking their noise at face value would count it twice.
    pub scale_gain: f32,
    /// The bits that a search at a risk adds to the flats. It is fitted to the frames that a risk loses.
    pub caution: f32,
    /// The bits that such a search takes off what it drops, for each doubling of N beyond 128. In a long
    /// code few of those paths end up ahead of the best. It is fitted likewise.
    pub per_length: f32,
    /// A word is light if it differs in less than this share of the pivots. It is fitted likewise.
    pub light_share: f32,
    /// A word that a deep search on the second tree has not seen has errors at bits that seem reliable. Soft
    /// output discounts this share of a bit's LLR for such words.
    pub tilt: f32,
    /// Rivals that the second tree has met tell of a cluster of words, which goes on beyond its walk. Soft
    /// output takes the unseen ones to have this many times their odds, times the tail.
    pub per_rival: f32,
}

impl Model {
    /// The constants in use.
    pub const FITTED: Self = Self {
        per_path: 0.15,
        per_growth: 4.5,
        coin_share: 0.25,
        few_paths: 7.0,
        per_doubling: 0.375,
        doubt: 0.3,
        middle: -4.5,
        scale_gain: 6.0,
        caution: 3.0,
        per_length: 1.0,
        light_share: 0.2,
        tilt: 0.3,
        per_rival: 16.0,
    };

    /// How much better than the best word a dropped path may fare in the rest of the tree, in bits.
    /// `coins` is that if each frozen bit ahead were a coin, and `flats` comes from [`Self::flats`].
    #[inline(always)]
    pub(crate) fn prospect(&self, coins: f32, flats: f32) -> f32 {
        let structured = flats + self.coin_share * coins;
        if coins < structured {
            structured
        } else {
            coins
        }
    }

    /// The part of [`Self::prospect`] that the code fixes. `words` and `coins` are the union bounds, in
    /// bits, on the flats of a turn and on the words of a random code. The right path typically has 2 to
    /// `paths` others near it.
    pub(crate) fn flats(&self, words: f32, coins: f32, paths: f32) -> f32 {
        let crowding = self.per_doubling * (paths - self.few_paths).max(0.0);
        words - self.coin_share * coins.max(words) + crowding
    }

    /// The bits to add to [`Self::flats`]. Those are rough, so a search that only has to know when to stop
    /// errs on the safe side.
    #[inline(always)]
    pub(crate) fn flat_offset(&self, counts_rivals: bool) -> f32 {
        if counts_rivals { 0.0 } else { self.caution }
    }

    /// The bits to take off the odds of what a sweep drops from a code of this mother length.
    #[inline(always)]
    pub(crate) fn length_offset(&self, counts_rivals: bool, length: usize) -> f32 {
        let doublings = if counts_rivals {
            0
        } else {
            length.ilog2().saturating_sub(7)
        };
        self.per_length * doublings as f32
    }

    /// The paths at its limit that a leaf's dropped ones count as, if this many stay.
    #[inline(always)]
    pub(crate) fn dropped_paths(&self, staying: f32) -> f32 {
        self.per_path * staying
    }

    /// The paths that soft output adds to those, if the ones that stay span this many bits of cost. Where
    /// their number doubles with each bit, most of the weight lies well beyond the limit. That hardly moves an
    /// error probability, which is high by then, but it sets the LLRs of the bits on which all rivals agree.
    /// Frozen bits hold the growth back, so `freedom` is the code's rate, lessened while any lie ahead.
    #[inline(always)]
    pub(crate) fn crowded_paths(&self, staying: f32, bits: f32, freedom: f32) -> f32 {
        // The bits of a float are close to its logarithm.
        let doublings =
            ((staying + 0.5).max(1.0).to_bits() - 1f32.to_bits()) as f32 / (1 << 23) as f32;
        let growth = if doublings < 2.0 * bits {
            doublings / bits
        } else {
            2.0
        };
        self.per_growth * freedom * staying * growth * growth
    }

    /// The factor that draws estimated odds towards the middle.
    #[inline(always)]
    pub(crate) fn temper(&self, odds: f64) -> f64 {
        let bits = libm::log2(odds.clamp(1e-12, 1e12)) - f64::from(self.middle);
        libm::exp2(-f64::from(self.doubt) * bits)
    }

    /// On the second tree, the word sent may be unseen because one reliable bit is wrong. Its neighbour
    /// without that flip is then met, and differs from it in some of the pivots. This is the chance that the
    /// neighbour fits so well that the coins take it for the word sent.
    pub(crate) fn disguise(&self, pivots: u32, checks: usize) -> f64 {
        let beyond = f64::from(pivots) - f64::from(self.light_share) * checks as f64;
        1.0 / (1.0 + libm::exp2(beyond))
    }
}
