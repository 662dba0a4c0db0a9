//! How sure an answer is. Both trees *weigh* all that they did not see against their best codeword.
//!
//! Odds are probabilities as multiples of the best word's. A *rival* is a codeword that costs no less
//! than the best, and so cannot change the answer, but may have been sent.
//!
//! [`model`] states the assumptions, and [`moments`] estimates the scale of LLRs that the caller did not tell.

mod model;
mod moments;

pub use model::Model;
pub(crate) use moments::Moments;

/// Beside rivals with some odds, a search may leave this share of as much unseen.
pub(crate) const BESIDE_RIVALS: f64 = 1.0 / 8.0;

/// The odds of the risk that most callers take.
pub(crate) const USUAL_ODDS: f64 = 1e-4;

/// What a job asks of the estimate.
#[derive(Clone, Copy)]
pub(crate) struct Weighing {
    /// A search may stop once the odds of what it has not seen are below this.
    pub odds: f64,
    /// The LLR of a soft value of 1, if the channel is known.
    pub llr_scale: Option<f64>,
    /// Whether rivals count too, or only the words that may beat the best.
    pub counts_rivals: bool,
    /// For soft output, the odds of all unseen words that a search may leave beside rivals with odds of 1.
    pub soft_share: Option<f64>,
}

impl Weighing {
    /// The [`Self::soft_share`] of a code with this many checks. With few, they decide little of a dropped
    /// path's fate, so the estimate is good and need not be replaced by meeting the words.
    pub fn soft_share(checks: usize) -> f64 {
        f64::from(1 << 13usize.saturating_sub(checks)) / 4.0
    }

    /// The odds that a search may leave unseen, beside rivals with these.
    #[inline(always)]
    pub fn allowed_unseen(&self, rivals: f64) -> f64 {
        self.odds + rivals * self.soft_share.unwrap_or(BESIDE_RIVALS)
    }
}
