//! Arguments that several subcommands share.

mod crc;
mod matrix;

use std::fs::File;
use std::path::{Path, PathBuf};
use std::sync::Once;

use anyhow::{Context, Result, ensure};
use clap::{ArgGroup, Args, ValueEnum};
use polarssd::{Code, Decoder, Metric, Search};

use crate::files::{Input, Output};
use crate::readers::{FrozenFormat, read_frozen};
use matrix::{code_of_checks, code_of_generator};

const SPEC_HELP: &str = "\
The code: FAMILY:N:K[,OPTION...], with N bits sent for K message bits.

Families: polar, rm, pac, bch, golay, cyclic, rs, ft8, ccsds, linear, nr-uci, nr-dci, nr-bch

Options:
  design=bhattacharyya|ga|nr  how the frozen set is chosen
  design-snr=DB               design Es/N0, for bhattacharyya and ga
  frozen=0/1/2/4              the frozen positions themselves
  frozen-values=0010          their values, by ascending position
  order=reversed|natural      reversed (the default) as in GNU Radio; natural as in AFF3CT and Sionna
  systematic                  the message appears in the codeword
  crc=0xE21                   a polynomial with its leading term, or crc6, crc11, crc16 or crc24c
  conv=1011011                the taps of a pac code
  rnti=0xFFFF                 for nr-dci
  generator=8C/4A/26/1E       the rows of a linear code in hex, filled with zeros at their end
  checks=D8/B4/72             or its parity checks
  message=last|3/5/6/7        where the message stands in a code with checks
  poly=0x5B9                  the generator polynomial of a cyclic code, with its leading term
  field=0x43                  the primitive polynomial of a bch or rs code
  first-root=1                the power of the first root of an rs code
  mirrored                    lowest power first, for bch, golay and cyclic
  mask=00FE                   N bits in hex that are XORed onto every codeword";

/// Which code.
#[derive(Args)]
#[command(group = ArgGroup::new("the_code").required(true))]
pub struct CodeArgs {
    /// The code, as in polar:64:57 or polar:128:64,design=nr,crc=crc11
    #[arg(short, long, value_name = "SPEC", long_help = SPEC_HELP, group = "the_code")]
    code: Option<String>,

    /// In place of --code: a generator matrix, in any of the forms of --checks-file
    #[arg(
        long,
        value_name = "FILE",
        group = "the_code",
        conflicts_with = "frozen_file"
    )]
    generator_file: Option<PathBuf>,

    /// In place of --code: parity checks, as rows of 0 and 1, or an alist, QC, MatrixMarket or
    /// .npy file
    #[arg(
        long,
        value_name = "FILE",
        group = "the_code",
        conflicts_with = "frozen_file"
    )]
    checks_file: Option<PathBuf>,

    /// Where the message stands with --checks-file: last, or its positions from 0, as in 3/5/6/7
    #[arg(long, value_name = "PLACE", conflicts_with_all = ["code", "generator_file"])]
    message: Option<String>,

    /// Take the frozen set from a list of indices, a mask, an order of reliability or a .pc file
    ///
    /// The file is text, JSON or .npy, of up to 1 MiB.
    #[arg(long, value_name = "FILE")]
    frozen_file: Option<PathBuf>,

    /// What the frozen file holds, where its content cannot tell
    ///
    /// Without this flag, positions count from 0, unless they include 1 and N. In a mask, frozen is
    /// the mark that occurs as often as the code has frozen positions, or at rate 1/2 that of
    /// position 0. In an order of reliability, position 0 marks the unreliable end.
    #[arg(long, value_name = "FORM", value_enum, requires = "frozen_file")]
    frozen_format: Option<FrozenFormat>,
}

impl CodeArgs {
    pub fn build(&self) -> Result<Code> {
        if let Some(path) = &self.generator_file {
            return code_of_generator(path)
                .with_context(|| format!("--generator-file {}", path.display()));
        } else if let Some(path) = &self.checks_file {
            return code_of_checks(path, self.message.as_deref())
                .with_context(|| format!("--checks-file {}", path.display()));
        }
        let spec = self.code.as_deref().unwrap_or_default();
        let code = self.construct(spec);
        // A CRC of the wrong size may be just why the spec is refused.
        let redundancy = |code: &Code| code.length() - code.message_length();
        if let Some(doubt) = crc::doubt(spec, code.as_ref().map_or(usize::MAX, redundancy)) {
            crate::warn(doubt);
        }
        code
    }

    fn construct(&self, spec: &str) -> Result<Code> {
        match &self.frozen_file {
            None => Ok(Code::parse(spec)?),
            Some(path) => {
                // The sizes come from the spec. A pac code has any K only with a design.
                let sized = Code::parse(spec).or_else(|error| {
                    Code::parse(&format!("{spec},design=nr")).map_err(|_| error)
                })?;
                self.with_frozen_file(spec, &sized, path)
                    .with_context(|| format!("--frozen-file {}", path.display()))
            }
        }
    }

    fn with_frozen_file(&self, spec: &str, sized: &Code, path: &Path) -> Result<Code> {
        let listing = |frozen: &[u32]| {
            let positions: Vec<String> = frozen.iter().map(u32::to_string).collect();
            Code::parse(&format!("{spec},frozen={}", positions.join("/")))
        };
        // A spec that takes no list is refused as such, whatever the file holds.
        listing(sized.frozen())?;
        let (length, count) = (sized.length(), sized.frozen().len());
        let frozen = read_frozen(File::open(path)?, length, count, self.frozen_format)?;
        let code = listing(&frozen.positions)?;
        if let Some(note) = frozen.note {
            crate::note(format_args!("{}: {note}", path.display()));
        }
        if let Some(warning) = frozen.warning {
            crate::warn(format_args!("{}: {warning}", path.display()));
        }
        Ok(code)
    }

    /// Whether the code is a file of checks, and the user has not said where its message stands.
    pub fn leaves_message_open(&self) -> bool {
        self.checks_file.is_some() && self.message.is_none()
    }

    /// The files that the code is read from, which no output may replace.
    pub fn files(&self) -> impl Iterator<Item = &Path> {
        let files = [&self.frozen_file, &self.generator_file, &self.checks_file];
        files.into_iter().filter_map(Option::as_deref)
    }
}

/// Where from and where to.
#[derive(Args)]
pub struct IoArgs {
    /// The input file [default: standard input]
    #[arg(value_name = "IN")]
    pub input: Option<PathBuf>,

    /// The output file [default: standard output]
    #[arg(short, long, value_name = "OUT")]
    pub output: Option<PathBuf>,
}

impl IoArgs {
    /// Opens both ends. Refuses an output that is the input or a file of the code.
    pub fn open(&self, code: &CodeArgs) -> Result<(Input, Output)> {
        let input = Input::open(self.input.as_deref())?;
        let output = Output::open(self.output.as_deref(), code.files().chain([input.path()]))?;
        Ok((input, output))
    }
}

/// When a search gives up, and when a frame is rejected.
#[derive(Args)]
#[command(next_help_heading = "Decoder")]
pub struct SearchLimits {
    /// The most tree nodes for one frame; 0 lifts the limit [default: by code and search]
    #[arg(long, value_name = "NODES", value_parser = count)]
    pub budget: Option<u64>,

    /// Reject frames, so that at most this share of noise is accepted; 1 accepts all
    #[arg(
        long,
        value_name = "P",
        default_value_t = 1.0,
        allow_negative_numbers = true
    )]
    pub false_alarm: f64,

    /// Stop a search once the chance of a likelier codeword is below this; 0 searches for a proof
    #[arg(
        long,
        value_name = "P",
        default_value_t = 0.0,
        allow_hyphen_values = true
    )]
    pub risk: f64,
}

impl SearchLimits {
    /// What a summary adds to its counts of frames if there is a risk.
    pub fn count_likely(&self, likely: u64) -> String {
        match self.risk > 0.0 {
            true => format!(", {likely} likely"),
            false => String::new(),
        }
    }

    /// Advises a risk, once, if there is none and one frame in a hundred ran out of budget.
    pub fn suggest_risk(&self, out_of_budget: u64, frames: u64) {
        static SAID: Once = Once::new();
        if self.risk == 0.0 && out_of_budget >= frames.div_ceil(100).max(1) {
            SAID.call_once(|| {
                crate::note(
                    "many frames ran out of budget in search of a proof; --risk 1e-4 stops \
                     when the answer is nearly sure, which is far quicker",
                );
            });
        }
    }
}

/// How to decode.
#[derive(Args)]
#[command(next_help_heading = "Decoder")]
pub struct DecoderArgs {
    /// The search; within its budget, each finds the ML codeword
    #[arg(long, value_enum, ignore_case = true, default_value = "fast")]
    pub search: SearchName,

    /// The path metric, which orders the paper's searches
    #[arg(long, value_enum, ignore_case = true, default_value = "m2")]
    pub metric: MetricName,

    #[command(flatten)]
    pub limits: SearchLimits,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum SearchName {
    /// On the successive-cancellation tree, for real use
    Fast,
    /// The paper's, with a tighter radius
    Bounded,
    /// The paper's, to the letter
    Stack,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum MetricName {
    /// The length of the path
    M0,
    /// The ML rule
    M1,
    /// Its approximation for high SNR
    M2,
    /// Its approximation for low SNR
    M3,
}

impl DecoderArgs {
    pub fn build(&self, code: &Code) -> Result<Decoder> {
        let mut decoder = Decoder::new(code);
        decoder.set_search(match self.search {
            SearchName::Fast => Search::Fast,
            SearchName::Bounded => Search::Bounded,
            SearchName::Stack => Search::Stack,
        });
        decoder.set_metric(match self.metric {
            MetricName::M0 => Metric::M0,
            MetricName::M1 => Metric::M1,
            MetricName::M2 => Metric::M2,
            MetricName::M3 => Metric::M3,
        });
        if let Some(nodes) = self.limits.budget {
            decoder.set_budget(nodes);
        }
        let false_alarm = decoder.set_false_alarm(self.limits.false_alarm);
        false_alarm.context("--false-alarm")?;
        decoder.set_risk(self.limits.risk).context("--risk")?;
        ensure!(
            self.limits.risk == 0.0 || self.search == SearchName::Fast,
            "--risk needs --search fast: the paper's searches always seek a proof"
        );
        Ok(decoder)
    }

    /// As [`SearchLimits::suggest_risk`], for the search that takes one.
    pub fn suggest_risk(&self, out_of_budget: u64, frames: u64) {
        if self.search == SearchName::Fast {
            self.limits.suggest_risk(out_of_budget, frames);
        }
    }
}

/// A whole number, which may be written as `1e6` or `1_000_000`.
pub fn count(text: &str) -> Result<u64> {
    let digits = text.replace('_', "");
    let is_whole = |value: &f64| value.fract() == 0.0 && (0.0..u64::MAX as f64).contains(value);
    let scientific = || Some(digits.parse().ok().filter(is_whole)? as u64);
    let count = digits.parse().ok().or_else(scientific);
    count.context("it must be a whole number, such as 5000 or 1e6")
}
