//! The decoder: settings, budget and statistics, and the one way into the searches.

mod batches;
mod estimate;
mod frames;
mod gate;
mod list;
mod rejection;
mod report;
mod soft;
mod weights;

pub use report::{FrameInfo, Stats};
pub use weights::{MAX_WEIGHTS, Weight, WeightProgress, lowest_weights};

use crate::code::Code;
use crate::error::{Error, Result};
use crate::search::fast::{Fast, Lead, Setup};
use crate::search::input::Input;
use crate::search::interrupt::Interrupt;
use crate::search::lanes::InstructionSet;
use crate::search::paper::{self, Channel, Paper};
use crate::search::weighing::Model;
use crate::search::{Metric, Search};
use batches::Batches;
use estimate::Estimate;
use frames::Outputs;
use rejection::Rejection;
use soft::Soft;
use std::fmt;
use std::panic::RefUnwindSafe;
use std::sync::Arc;

/// A maximum-likelihood decoder for one code.
///
/// It belongs to one thread at a time, and allocates nothing while it decodes. A refused call
/// changes neither the decoder nor the outputs.
///
/// ```
/// use polarssd::{Code, Decoder, FrameInfo};
///
/// let mut decoder = Decoder::new(&Code::parse("rm:8:4")?);
/// // The codeword 11000011, with its third value received wrong. Positive means 0.
/// let soft = [-1.0, -0.8, -0.25, 1.1, 0.9, 1.3, -0.7, -1.2];
/// let (mut message, mut info) = ([0; 4], [FrameInfo::default()]);
/// decoder.decode(&soft, &mut message, Some(&mut info))?;
/// assert_eq!(message, [0, 1, 1, 1]);
/// assert!(info[0].is_proven());
/// assert_eq!((info[0].cost, info[0].corrected), (0.25, 1));
/// # Ok::<(), polarssd::Error>(())
/// ```
pub struct Decoder {
    code: Code,
    settings: Settings,
    input: Input,
    /// The paper's searches leave lists and estimates to the fast one.
    fast: Box<Fast>,
    /// This is set if and only if the search is one of the paper's.
    paper: Option<Box<Paper>>,
    rejection: Option<Rejection>,
    batches: Batches,
    estimate: Estimate,
    soft: Soft,
    stats: Stats,
}

#[derive(Clone, Copy, Debug)]
struct Settings {
    metric: Metric,
    search: Search,
    /// `None` until it is told.
    channel: Option<Channel>,
    risk: f64,
    positive_is_one: bool,
    /// `None` for the default of the code and the search.
    budget: Option<u64>,
    false_alarm: f64,
    setup: Setup,
}

impl Settings {
    /// The budget as a limit, with this default.
    #[inline]
    fn most_nodes(&self, default: u64) -> u64 {
        match self.budget.unwrap_or(default) {
            0 => u64::MAX,
            nodes => nodes,
        }
    }

    /// The LLR of a soft value of 1, if the channel was told. It is kept where no product overflows.
    #[inline]
    fn llr_scale(&self) -> Option<f64> {
        self.channel
            .map(|channel| (2.0 * channel.amplitude / channel.noise_variance).clamp(1e-100, 1e100))
    }

    fn paper(&self, code: &Code) -> Option<Box<Paper>> {
        (self.search != Search::Fast).then(|| Box::new(Paper::new(code.form())))
    }
}

impl Decoder {
    /// A decoder with the default settings: the fast search, a finite budget, positive values
    /// for 0, and no frame rejection.
    pub fn new(code: &Code) -> Self {
        Self::with_setup(code, Setup::new(InstructionSet::chosen()))
    }

    /// A decoder whose estimates use other constants, for the program that fits them.
    #[doc(hidden)]
    pub fn with_model(code: &Code, model: Model) -> Self {
        Self::with_setup(
            code,
            Setup {
                model,
                always_weighs: true,
                ..Setup::new(InstructionSet::chosen())
            },
        )
    }

    /// The trees that the fast search has chosen for the code.
    #[doc(hidden)]
    pub fn lead(&self) -> Lead {
        self.fast.lead()
    }

    pub(crate) fn with_setup(code: &Code, setup: Setup) -> Self {
        let settings = Settings {
            metric: Metric::default(),
            search: Search::default(),
            channel: None,
            risk: 0.0,
            positive_is_one: false,
            budget: None,
            false_alarm: 1.0,
            setup,
        };
        Self::build(code.clone(), settings, Stats::default())
    }

    fn build(code: Code, settings: Settings, stats: Stats) -> Self {
        let input = Input::new(code.form());
        let fast = Box::new(Fast::new(code.form(), &input, &settings.setup));
        let mut decoder = Self {
            paper: settings.paper(&code),
            rejection: Rejection::new(&code, &input, settings.false_alarm, settings.setup.vectors),
            estimate: Estimate::new(&code),
            soft: Soft::new(&code),
            input,
            batches: Batches::new(&code, fast.can_screen()),
            fast,
            code,
            settings,
            stats,
        };
        decoder.update_signs();
        decoder
    }

    fn update_signs(&mut self) {
        self.input
            .set_signs(&self.code.offset(), self.settings.positive_is_one);
    }

    /// The code being decoded.
    pub fn code(&self) -> &Code {
        &self.code
    }

    /// Changes the frozen positions, and freezes them to zero. N, the order, the CRC, the
    /// precoder and the settings stay. The message length follows: see [`Self::code`].
    pub fn set_frozen(&mut self, frozen: &[u32]) -> Result<()> {
        *self = Self::build(self.code.with_frozen(frozen)?, self.settings, self.stats);
        Ok(())
    }

    /// Changes the RNTI of an `nr-dci` code. It is cheap enough to do before every frame.
    pub fn set_rnti(&mut self, rnti: u16) -> Result<()> {
        self.code = self.code.with_rnti(rnti)?;
        self.update_signs();
        Ok(())
    }

    /// Chooses which path the search extends next.
    pub fn set_metric(&mut self, metric: Metric) {
        self.settings.metric = metric;
    }

    /// Chooses the search.
    pub fn set_search(&mut self, search: Search) {
        if std::mem::replace(&mut self.settings.search, search) != search {
            self.paper = self.settings.paper(&self.code);
        }
    }

    /// Describes the channel. The LLR of a soft value `y` is then `2 · amplitude · y / noise_variance`,
    /// so (1, 2) takes the input as LLRs.
    ///
    /// The risk and the error probabilities use it, and estimate it from each frame until it is told.
    /// M1, M3 and the radius of [`Search::Stack`] use it too, with 1 and 1 until then. It never
    /// changes the cost of a proven answer.
    pub fn set_channel(&mut self, amplitude: f64, noise_variance: f64) -> Result<()> {
        for (name, value) in [("amplitude", amplitude), ("noise variance", noise_variance)] {
            if !(value.is_finite() && value > 0.0) {
                return Err(Error::argument(format!(
                    "the {name} is {value:?}, but must be positive and finite"
                )));
            }
        }
        self.settings.channel = Some(Channel {
            amplitude,
            noise_variance,
        });
        Ok(())
    }

    /// Forgets the channel, so that the scale is again estimated from each frame.
    pub fn reset_channel(&mut self) {
        self.settings.channel = None;
    }

    /// Lets the fast search stop once the estimated chance of a likelier codeword than its best is
    /// below `probability`. Such a frame is [`FrameInfo::LIKELY_ML`]. 0, the default, searches for a proof.
    /// So does a risk that is too small to save the code any time.
    pub fn set_risk(&mut self, probability: f64) -> Result<()> {
        if !(0.0..1.0).contains(&probability) {
            return Err(Error::argument(format!(
                "the risk is {probability:?}, but must be at least 0 and below 1"
            )));
        }
        self.settings.risk = probability;
        Ok(())
    }

    /// Says which bit a positive soft value means: 0, the default, or 1 as in GNU Radio.
    ///
    /// The wrong choice raises no error, and usually flips just one message bit.
    pub fn set_positive_bit(&mut self, bit: u8) -> Result<()> {
        if bit > 1 {
            return Err(Error::argument(format!(
                "the positive bit is {bit}, but must be 0 or 1"
            )));
        }
        self.settings.positive_is_one = bit == 1;
        self.update_signs();
        Ok(())
    }

    /// Limits the nodes visited per frame. 0 lifts the limit, and with it the bound on time.
    ///
    /// When the budget ends, the best codeword so far is returned, unproven. The fast search
    /// always completes its first pass, which visits at most N nodes.
    pub fn set_budget(&mut self, nodes: u64) {
        self.settings.budget = Some(nodes);
    }

    /// Returns to the default budget, which depends on the code and the search.
    pub fn reset_budget(&mut self) {
        self.settings.budget = None;
    }

    /// The budget in force, or 0 if it is lifted.
    #[inline]
    pub fn budget(&self) -> u64 {
        self.settings.budget.unwrap_or(self.default_budget())
    }

    #[inline]
    fn default_budget(&self) -> u64 {
        match self.paper {
            Some(_) => paper::DEFAULT_BUDGET,
            None => self.fast.default_budget(),
        }
    }

    /// Ends each search, unproven, once `is_raised` says so. It is asked often, and holds until the
    /// search or the code is changed. This is for Ctrl-C, and no part of the stable interface.
    #[doc(hidden)]
    pub fn set_interrupt(
        &mut self,
        is_raised: Option<Arc<dyn Fn() -> bool + Send + Sync + RefUnwindSafe>>,
    ) {
        self.fast.interrupt = Interrupt(is_raised);
        if let Some(paper) = &mut self.paper {
            paper.interrupt = self.fast.interrupt.clone();
        }
    }

    /// Rejects frames so that at most this share of noise frames is accepted. 1, the default,
    /// accepts all.
    ///
    /// The promise holds for any frames whose signs are independent fair coins, whatever their
    /// magnitudes. For `nr-dci`, frames that fit another RNTI better are rejected too.
    pub fn set_false_alarm(&mut self, probability: f64) -> Result<()> {
        if !(probability > 0.0 && probability <= 1.0) {
            return Err(Error::argument(format!(
                "the false-alarm probability is {probability:?}, but must be above 0 and at most 1"
            )));
        }
        if std::mem::replace(&mut self.settings.false_alarm, probability) != probability {
            self.rejection = Rejection::new(
                &self.code,
                &self.input,
                probability,
                self.settings.setup.vectors,
            );
        }
        Ok(())
    }

    /// Decodes any whole number of frames into message bits, one byte each. `info`, if given,
    /// has one entry per frame.
    ///
    /// Soft values are samples or LLRs at any positive scale. 0 and NaN are erasures, and
    /// infinity is a certain bit. Some hundred frames in a call decode fastest. A frame's
    /// result never depends on the others.
    #[inline]
    pub fn decode(
        &mut self,
        soft: &[f32],
        message: &mut [u8],
        info: Option<&mut [FrameInfo]>,
    ) -> Result<()> {
        self.decode_values(soft, Outputs { message, info })
    }

    /// As [`Self::decode`], and for each frame the estimated probability that its message is wrong.
    /// Asking for it changes no message and no flag.
    pub fn decode_with_confidence(
        &mut self,
        soft: &[f32],
        message: &mut [u8],
        info: Option<&mut [FrameInfo]>,
        error_probability: &mut [f64],
    ) -> Result<()> {
        self.decode_and_estimate(soft, Outputs { message, info }, error_probability)
    }

    /// As [`Self::decode`], for the 8-bit soft values of modems and 5G stacks. The result is that of
    /// the same values as floats, so -128 is a value like any other.
    pub fn decode_i8(
        &mut self,
        soft: &[i8],
        message: &mut [u8],
        info: Option<&mut [FrameInfo]>,
    ) -> Result<()> {
        self.decode_values(soft, Outputs { message, info })
    }

    /// As [`Self::decode_with_confidence`], for 8-bit soft values.
    pub fn decode_i8_with_confidence(
        &mut self,
        soft: &[i8],
        message: &mut [u8],
        info: Option<&mut [FrameInfo]>,
        error_probability: &mut [f64],
    ) -> Result<()> {
        self.decode_and_estimate(soft, Outputs { message, info }, error_probability)
    }

    /// The totals so far.
    pub fn stats(&self) -> Stats {
        self.stats
    }

    /// Sets the totals to zero.
    pub fn reset_stats(&mut self) {
        self.stats = Stats::default();
    }
}

impl fmt::Debug for Decoder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Decoder")
            .field("code", &self.code)
            .field("settings", &self.settings)
            .finish_non_exhaustive()
    }
}

#[cfg(test)]
mod tests;
