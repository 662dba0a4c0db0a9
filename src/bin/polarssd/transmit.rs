//! `polarssd transmit`.

use std::io::{self, Write};
use std::ops::Range;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use clap::Args;
use polarssd::Code;
use serde_json::{Value, json};

use crate::args::{CodeArgs, IoArgs};
use crate::burst::BurstArgs;
use crate::files::{Input, Output};
use crate::impair::{ImpairArgs, Impairments};
use crate::readers::{BitFormat, BitReader};
use crate::recording::Format;
use crate::recording::sigmf::{ARCHIVE, DATA, META};
use crate::source::has_extension;

const BLOCK_BYTES: usize = 1 << 16;

/// Later bursts get no SigMF annotation, so that memory stays bounded.
const MOST_ANNOTATIONS: usize = 10_000;

const OUTPUTS: &str = "\
A burst is the sync word and then codewords, in BPSK with 0 as +1, at one sample per symbol.
If OUT ends in .sigmf-data or .sigmf-meta, both files of a SigMF recording are written.";

/// Turn message bits into bursts of samples
#[derive(Args)]
#[command(after_help = OUTPUTS)]
pub struct Transmit {
    #[command(flatten)]
    code: CodeArgs,

    #[command(flatten)]
    burst: BurstArgs,

    /// How samples are stored
    #[arg(short, long, value_name = "FMT", value_enum, ignore_case = true)]
    format: Format,

    #[command(flatten)]
    io: IoArgs,

    /// How message bits are read
    #[arg(long, value_name = "FORMAT", value_enum, default_value_t)]
    bits: BitFormat,

    /// Fill an incomplete last frame with zeros, instead of leaving it out
    #[arg(long)]
    pad: bool,

    /// The sample rate to state in SigMF metadata
    #[arg(long, value_name = "HZ")]
    sample_rate: Option<f64>,

    #[command(flatten)]
    impair: ImpairArgs,
}

impl Transmit {
    pub fn run(self) -> Result<()> {
        let code = self.code.build()?;
        let k = code.message_length();
        let channel = self.impair.build(&code, self.format.datatype())?;
        let input = Input::open(self.io.input.as_deref())?;
        let (output, meta) = self.open_outputs(&input)?;
        self.burst.check_sync();
        let name = input.name();
        let reader = BitReader::open(input, self.bits, k, |text| crate::warn(text));
        let mut reader = reader.with_context(|| name.clone())?;
        let mut modulator = Modulator::new(&self, &code, channel, output);

        while let Some(bits) = reader.next_frames().with_context(|| name.clone())? {
            for message in bits.chunks_exact(k) {
                modulator.frame(message)?;
            }
            modulator.flush()?;
        }
        let is_padded = self.pad && !reader.rest().is_empty();
        if is_padded {
            let mut message = reader.rest().to_vec();
            message.resize(k, 0);
            modulator.frame(&message)?;
        }
        let bursts = modulator.finish()?;
        if let Some(mut meta) = meta {
            meta.write_all(format!("{:#}\n", self.metadata(&code, &bursts)).as_bytes())?;
            meta.finish()?;
        }
        if let Some(warning) = reader.warning().filter(|_| !is_padded) {
            let hint = warning.contains("truncated").then_some("; --pad sends it");
            crate::warn(warning + hint.unwrap_or_default());
        }
        Ok(())
    }

    /// The outputs for the samples and, if the name asks for SigMF, for the metadata.
    fn open_outputs(&self, input: &Input) -> Result<(Output, Option<Output>)> {
        let path = self.io.output.as_deref().unwrap_or(Path::new("-"));
        ensure!(
            !(has_extension(path, ARCHIVE) || has_extension(path, "wav")),
            "cannot write {}: WAV files and SigMF archives are only read; \
             end the name in .{DATA} for a SigMF recording",
            path.display()
        );
        let in_use = || self.code.files().chain([input.path()]);
        if !(has_extension(path, DATA) || has_extension(path, META)) {
            ensure!(
                self.sample_rate.is_none(),
                "--sample-rate only goes into SigMF metadata, so it needs -o NAME.{DATA}"
            );
            return Ok((Output::open(Some(path), in_use())?, None));
        }
        if let Some(rate) = self.sample_rate {
            ensure!(
                (1.0..=1e12).contains(&rate),
                "--sample-rate is {rate}, but must be from 1 to 1e12"
            );
        }
        let (data, meta) = (path.with_extension(DATA), path.with_extension(META));
        let samples = Output::open(Some(&data), in_use())?;
        let metadata = Output::open(Some(&meta), in_use().chain([data.as_path()]))?;
        Ok((samples, Some(metadata)))
    }

    fn metadata(&self, code: &Code, bursts: &[Range<u64>]) -> Value {
        let description = format!(
            "BPSK bursts at one sample per symbol: --code {code} --sync {} --frames-per-burst {}",
            self.burst.sync, self.burst.frames_per_burst
        );
        let mut global = json!({
            "core:datatype": self.format.datatype().to_string(),
            "core:version": "1.2.0",
            "core:recorder": concat!("polarssd ", env!("CARGO_PKG_VERSION")),
            "core:description": description,
        });
        if let Some(rate) = self.sample_rate {
            global["core:sample_rate"] = rate.into();
        }
        let annotate = |burst: &Range<u64>| {
            json!({
                "core:sample_start": burst.start,
                "core:sample_count": burst.end - burst.start,
                "core:label": "burst",
            })
        };
        json!({
            "global": global,
            "captures": [{ "core:sample_start": 0 }],
            "annotations": bursts.iter().map(annotate).collect::<Value>(),
        })
    }
}

/// Puts frames into bursts, and writes their samples.
struct Modulator<'a> {
    code: &'a Code,
    burst: &'a BurstArgs,
    format: Format,
    channel: Impairments,
    output: Output,
    bytes: Vec<u8>,
    frames: u64,
    samples: u64,
    /// The samples that lie outside full scale.
    loud: u64,
    bursts: Vec<Range<u64>>,
}

impl<'a> Modulator<'a> {
    fn new(args: &'a Transmit, code: &'a Code, channel: Impairments, output: Output) -> Self {
        Self {
            code,
            burst: &args.burst,
            format: args.format,
            channel,
            output,
            bytes: Vec::new(),
            frames: 0,
            samples: 0,
            loud: 0,
            bursts: Vec::new(),
        }
    }

    fn frame(&mut self, message: &[u8]) -> Result<()> {
        let per_burst = u64::from(self.burst.frames_per_burst);
        let burst = usize::try_from(self.frames / per_burst).unwrap_or(usize::MAX);
        if self.frames.is_multiple_of(per_burst) {
            self.gap()?;
            if burst < MOST_ANNOTATIONS {
                self.bursts.push(self.samples..self.samples);
            }
            self.channel.start_burst();
            self.bits(self.burst.sync.bits())?;
        }
        let mut codeword = vec![0; self.code.length()];
        self.code.encode(message, &mut codeword)?;
        self.bits(codeword.into_iter())?;
        self.frames += 1;
        if let Some(burst) = self.bursts.get_mut(burst) {
            burst.end = self.samples;
        }
        Ok(())
    }

    fn gap(&mut self) -> io::Result<()> {
        (0..self.channel.gap()).try_for_each(|_| self.symbol(0.0))
    }

    fn bits(&mut self, mut bits: impl Iterator<Item = u8>) -> io::Result<()> {
        bits.try_for_each(|bit| self.symbol(1.0 - 2.0 * f64::from(bit)))
    }

    fn symbol(&mut self, symbol: f64) -> io::Result<()> {
        let sample = self.channel.sample(symbol);
        self.loud += u64::from(sample.re.abs().max(sample.im.abs()) > 1.0);
        self.samples += 1;
        self.format.write(sample, &mut self.bytes);
        match self.bytes.len() < BLOCK_BYTES {
            true => Ok(()),
            false => self.flush(),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        self.output.write_all(&self.bytes)?;
        self.bytes.clear();
        Ok(())
    }

    /// Ends the signal, and returns where its first bursts lie.
    fn finish(mut self) -> io::Result<Vec<Range<u64>>> {
        self.gap()?;
        self.flush()?;
        self.output.finish()?;
        let per_burst = self.burst.frames_per_burst;
        let left = self.frames % u64::from(per_burst);
        if left > 0 {
            crate::warn(format_args!(
                "the last burst has only {left} of {per_burst} frames"
            ));
        }
        if !self.format.datatype().is_float() && self.loud > self.samples / 1000 {
            crate::warn(format_args!(
                "{} of {} samples are clipped; lower --amplitude",
                self.loud, self.samples
            ));
        }
        Ok(self.bursts)
    }
}
