//! `polarssd receive`.

use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::Args;
use polarssd::{ReceivedFrame, Receiver};
use serde_json::json;

use crate::args::{CodeArgs, IoArgs, SearchLimits};
use crate::bits::BitWriter;
use crate::burst::BurstArgs;
use crate::files::Output;
use crate::readers::BitFormat;
use crate::recording::Format;
use crate::source::Source;

const INPUTS: &str = "\
IN has one sample per symbol. It holds raw samples, or is a WAV file (mono, or stereo IQ), a .npy
array, a SigMF archive (.sigmf) or either file of a SigMF pair (.sigmf-meta, .sigmf-data).";

/// Find bursts in samples, and write the message bits of their frames
///
/// Raw samples are little-endian. There is a warning if they seem to have the other signedness or
/// precision, though near full scale it can be mistaken.
///
/// A SigMF recording may have any datatype, header and trailing bytes, and marks of lost samples.
/// Several channels or recordings, unknown required extensions, compression and metadata over
/// 64 MiB are refused. `core:sha512` is neither written nor checked.
///
/// A WAV file is mono, or has I on the left and Q on the right. PCM of 8 to 32 bits, floats and
/// RF64 are read, even if the header states a wrong size. More channels, compression and
/// big-endian files are refused.
///
/// A .npy array is complex or real, and has one axis. I and Q in two columns are refused, unless
/// --format names their type. CSV and .mat files are refused, with a command that converts them.
#[derive(Args)]
#[command(after_help = INPUTS)]
pub struct Receive {
    #[command(flatten)]
    code: CodeArgs,

    #[command(flatten)]
    burst: BurstArgs,

    /// How raw samples are stored; SigMF, WAV and .npy say so themselves
    #[arg(short, long, value_name = "FMT", value_enum, ignore_case = true)]
    format: Option<Format>,

    #[command(flatten)]
    io: IoArgs,

    /// How message bits are written
    #[arg(long, value_name = "FORMAT", value_enum, default_value_t)]
    bits: BitFormat,

    /// Write a line of JSON for each frame, with its message, offset, SNR and error probability;
    /// not with --bits
    #[arg(long, conflicts_with = "bits")]
    json: bool,

    /// With --json, write rejected frames too
    #[arg(long, requires = "json")]
    rejected: bool,

    #[command(flatten)]
    limits: SearchLimits,
}

impl Receive {
    pub fn run(self) -> Result<()> {
        let code = self.code.build()?;
        let mut receiver = Receiver::new(&code, &self.burst.sync);
        receiver.set_frames_per_burst(self.burst.frames_per_burst)?;
        (receiver.set_false_alarm(self.limits.false_alarm)).context("--false-alarm")?;
        receiver.set_risk(self.limits.risk).context("--risk")?;
        receiver.set_confidence(self.json);
        if let Some(nodes) = self.limits.budget {
            receiver.set_budget(nodes);
        }
        self.burst.check_sync();
        let mut source = Source::open(self.io.input.as_deref(), self.format)?;
        let in_use = (source.files.iter().map(PathBuf::as_path)).chain(self.code.files());
        let mut output = Output::open(self.io.output.as_deref(), in_use)?;
        // Nothing is left to refuse, and a live stream ends only when the command is killed.
        if source.is_live() {
            output.commit()?;
        }
        let mut sink = match self.json {
            true => Sink::Json(output, self.rejected),
            false => Sink::Bits(BitWriter::new(output, self.bits, code.message_length())),
        };

        let mut tally = Tally::default();
        let mut samples = 0;
        let mut drain = |receiver: &mut Receiver| -> io::Result<()> {
            while let Some((message, frame)) = receiver.pull() {
                tally.add(&frame);
                sink.write(message, &frame)?;
            }
            Ok(())
        };
        while let Some(block) = (source.reader.next_block()).with_context(|| source.name.clone())? {
            if block.after_break {
                receiver.finish();
                drain(&mut receiver)?;
            }
            samples += block.samples.len() as u64;
            let mut rest = block.samples;
            while !rest.is_empty() {
                rest = &rest[receiver.push_complex(rest)..];
                drain(&mut receiver)?;
            }
            if let Some(warning) = source.reader.early_warning() {
                crate::warn(warning);
            }
        }
        receiver.finish();
        drain(&mut receiver)?;
        sink.finish()?;

        if let Some(warning) = source.reader.warning() {
            crate::warn(warning);
        }
        if tally.accepted > 0 {
            crate::note(tally.summary(samples, &self.limits));
            if tally.misfits(code.length()) {
                crate::warn(
                    "more bits were corrected than the noise explains, so these frames may be \
                     wrong: check --code and --format, and set --false-alarm to reject such frames",
                );
            } else {
                (self.limits).suggest_risk(tally.out_of_budget, tally.accepted);
            }
        } else {
            let span = (self.burst.sync.length() + code.length()) as u64;
            let causes = self.explain(&tally, samples, span, &source);
            crate::warn(format_args!("no frames found in {samples} samples{causes}"));
        }
        Ok(())
    }

    /// Why nothing was accepted, if a burst has at least `span` samples.
    fn explain(&self, tally: &Tally, samples: u64, span: u64, source: &Source) -> String {
        let (sync, datatype) = (&self.burst.sync, source.reader.datatype());
        if samples < span {
            format!(": the input is too short, as a sync word and one frame take {span}")
        } else if tally.rejected > 0 {
            format!(
                ": the sync word is there, but all {} frame(s) were rejected. Likely causes:\n  \
                 - --code is not the transmitter's, or differs in order=, design= or crc=\n  \
                 - --false-alarm is too strict for this code and signal",
                tally.rejected
            )
        } else {
            format!(
                ". Likely causes:\n  \
                 - the sync word is not {sync}, most significant bit first\n  \
                 - the sample format is not {datatype}\n  \
                 - there is more than one sample per symbol: filter and recover timing first\n  \
                 - the frequency offset is well above 5e-4 cycles per symbol\n  \
                 - --code is not the transmitter's\n  \
                 - the signal is too weak, or absent"
            )
        }
    }
}

/// Where frames go. Each is written at once, for the sake of a live pipe.
enum Sink {
    Bits(BitWriter),
    /// The flag asks for rejected frames too.
    Json(Output, bool),
}

impl Sink {
    fn write(&mut self, message: &[u8], frame: &ReceivedFrame) -> io::Result<()> {
        let accepted = !frame.info.is_rejected();
        match self {
            Self::Bits(writer) if accepted => writer.write(message),
            Self::Json(output, all) if accepted || *all => {
                output.write_all(json_line(message, frame).as_bytes())
            }
            _ => Ok(()),
        }
    }

    fn finish(self) -> io::Result<()> {
        match self {
            Self::Bits(writer) => writer.finish(),
            Self::Json(output, _) => output.finish(),
        }
    }
}

fn json_line(message: &[u8], frame: &ReceivedFrame) -> String {
    let rounded = |value: f64, scale: f64| (value * scale).round() / scale + 0.0;
    let digits: String = message.iter().map(|bit| char::from(b'0' + bit)).collect();
    let line = json!({
        "format_version": crate::FORMAT_VERSION,
        "offset": frame.offset,
        "burst_offset": frame.burst_offset,
        "index": frame.index,
        "snr_db": rounded(frame.snr_db, 1e2),
        "frequency": rounded(frame.frequency, 1e7),
        "proven": frame.info.is_proven(),
        "rejected": frame.info.is_rejected(),
        "had_nan": frame.info.had_nan(),
        "corrected": frame.info.corrected,
        "cost": rounded(frame.info.cost, 1e4),
        "nodes": frame.info.nodes,
        "message": digits,
        "likely": frame.info.is_likely(),
        "error_probability": frame.error_probability,
    });
    format!("{line}\n")
}

/// Counts of frames, and sums over the accepted ones.
#[derive(Default)]
struct Tally {
    accepted: u64,
    rejected: u64,
    likely: u64,
    out_of_budget: u64,
    corrected: u64,
    snr_db: f64,
    /// The chances that Gaussian noise at a frame's SNR flips a given bit.
    flips: f64,
}

impl Tally {
    fn add(&mut self, frame: &ReceivedFrame) {
        if frame.info.is_rejected() {
            self.rejected += 1;
            return;
        }
        self.accepted += 1;
        self.likely += u64::from(frame.info.is_likely());
        self.out_of_budget += u64::from(!frame.info.is_proven() && !frame.info.is_likely());
        self.corrected += u64::from(frame.info.corrected);
        self.snr_db += frame.snr_db;
        self.flips += libm::erfc(10f64.powf(frame.snr_db / 20.0)) / 2.0;
    }

    /// Whether frames of this `length` were, on the whole, no noisy codewords.
    fn misfits(&self, length: usize) -> bool {
        let expected = self.flips * length as f64;
        self.corrected as f64 > 1.3 * expected + 4.0 * expected.sqrt() + 10.0
    }

    fn summary(&self, samples: u64, limits: &SearchLimits) -> String {
        format!(
            "{} frame(s) in {samples} samples, {} of them out of budget{}; {} more rejected; \
             on average Es/N0 {:.1} dB and {:.1} bits corrected",
            self.accepted,
            self.out_of_budget,
            limits.count_likely(self.likely),
            self.rejected,
            self.snr_db / self.accepted as f64,
            self.corrected as f64 / self.accepted as f64,
        )
    }
}
