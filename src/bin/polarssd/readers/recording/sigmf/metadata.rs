//! The metadata of a SigMF recording.
//!
//! It may stray from the standard as recorders' does:
//!
//! - `core:sample_start` is missing (SDRangel), or `captures` is a single object (MATLAB).
//! - Counts are written as `16.0` or `"16"`, other fields hold `NaN`, or old bytes follow the object.
//! - The datatype has no byte order, or UHD's or SoapySDR's name, such as `sc16`.
//! - `core:dataset` is an absolute path. The file of that name beside the metadata is read.
//! - An extension that only describes the recording, such as `antenna`, is marked as required.

use std::collections::VecDeque;
use std::io::{BufReader, Read};
use std::path::{Component, Path};

use anyhow::{Context, Result, bail, ensure};
use serde::Deserialize;

use super::lenient::{Count, Mended, list};
use crate::readers::recording::format::Datatype;
use crate::readers::recording::layout::{Layout, Run};
use crate::readers::recording::tuning::{Hertz, Tuning};
use crate::readers::text::unmarked;

const MOST_METADATA_BYTES: u64 = 64 << 20;

/// Extensions that only describe a recording, though recorders may mark them as required. So do all
/// of NTIA's, whose names start with `ntia-`.
const DESCRIPTIVE: [&str; 8] = [
    "adsb",
    "antenna",
    "capture_details",
    "sdrangel",
    "signal",
    "spatial",
    "traceability",
    "wifi",
];

/// The fields that bear on reading the samples.
#[derive(Deserialize)]
#[serde(expecting = "an object with the key \"global\"")]
pub struct Metadata {
    global: Global,
    #[serde(default, deserialize_with = "list")]
    captures: Vec<Capture>,
}

#[derive(Deserialize)]
#[serde(expecting = "an object with the key \"core:datatype\"")]
struct Global {
    #[serde(rename = "core:datatype")]
    datatype: String,
    #[serde(default, rename = "core:sample_rate")]
    sample_rate: Hertz,
    #[serde(rename = "core:dataset")]
    dataset: Option<String>,
    #[serde(rename = "core:metadata_only")]
    metadata_only: Option<bool>,
    #[serde(default, rename = "core:num_channels")]
    channels: Count,
    #[serde(default, rename = "core:offset")]
    offset: Count,
    #[serde(default, rename = "core:trailing_bytes")]
    trailing_bytes: Count,
    #[serde(rename = "core:extensions")]
    extensions: Option<serde_json::Value>,
}

#[derive(Deserialize)]
#[serde(expecting = "a capture: an object with the key \"core:sample_start\"")]
struct Capture {
    #[serde(default, rename = "core:sample_start")]
    start: Count,
    #[serde(default, rename = "core:frequency")]
    frequency: Hertz,
    /// From before SigMF 1.0.
    #[serde(default, rename = "core:length")]
    length: Count,
    #[serde(default, rename = "core:header_bytes")]
    header_bytes: Count,
    #[serde(default, rename = "core:global_index")]
    global_index: Count,
}

impl Metadata {
    /// Reads JSON in UTF-8, or in UTF-16 with a byte-order mark.
    pub fn read(source: impl Read) -> Result<Self> {
        let mut limited = source.take(MOST_METADATA_BYTES + 1);
        let text = BufReader::new(Mended::new(unmarked(&mut limited)));
        // What follows the object is left unread: recorders that rewrite the file leave old bytes.
        let metadata = Self::deserialize(&mut serde_json::Deserializer::from_reader(text));
        ensure!(
            limited.limit() > 0,
            "SigMF metadata of more than {} MiB is not supported",
            MOST_METADATA_BYTES >> 20
        );
        let metadata: Self = metadata.context("this is no valid SigMF metadata")?;
        metadata.global.check()?;
        Ok(metadata)
    }

    /// The name of the dataset, if it is not the usual one. It lies beside the metadata.
    pub fn dataset(&self) -> Option<&str> {
        self.global.dataset()
    }

    /// Where the samples lie in a dataset of `size` bytes, which a pipe does not have.
    pub fn layout(&self, size: Option<u64>) -> Result<Layout> {
        let datatype = Datatype::parse(&self.global.datatype)?;
        let captures = &self.captures;
        // Writers differ on whether the captures count from core:offset or from 0.
        let first = captures
            .first()
            .map_or(0, |capture| capture.start.or_zero());
        let offset = self.global.offset.or_zero();
        let mut start = if first >= offset { offset } else { 0 };

        let (origin, mut tuning) = (start, Tuning::default());
        tuning.sample_rate = self.global.sample_rate.0;
        let mut runs = VecDeque::new();
        let (mut header, mut after_break) = (0, false);
        let (mut used, mut lost) = (0u64, 0);
        let mut length = 0;
        for capture in captures {
            // SDRangel leaves out any number that is 0.
            let own_start = capture.start.0.unwrap_or(start.saturating_add(length));
            length = capture.length.or_zero();
            let samples = (own_start.checked_sub(start))
                .context("the captures are not in ascending order of core:sample_start")?;
            let bytes = samples.saturating_mul(datatype.sample_bytes() as u64);
            runs.push_back(Run {
                header,
                bytes: Some(bytes),
                after_break,
            });
            (start, header) = (own_start, capture.header_bytes.or_zero());
            tuning.add_capture(start - origin, capture.frequency);
            used = used.saturating_add(bytes).saturating_add(header);
            let lost_now = (capture.global_index.0).map_or(lost, |index| index.wrapping_sub(start));
            after_break = std::mem::replace(&mut lost, lost_now) != lost_now;
        }
        let bytes = match (self.global.trailing_bytes.or_zero(), size) {
            (0, _) => None,
            (_, None) => bail!("core:trailing_bytes is not supported if the dataset is a pipe"),
            (trailing, Some(size)) => {
                let rest = size.checked_sub(used.saturating_add(trailing));
                Some(rest.with_context(|| {
                    format!(
                        "the dataset has {size} bytes, too few for its captures and \
                         core:trailing_bytes of {trailing}"
                    )
                })?)
            }
        };
        runs.push_back(Run {
            header,
            bytes,
            after_break,
        });
        Ok(Layout {
            datatype,
            tuning,
            runs,
            sequel: None,
        })
    }
}

impl Global {
    /// Recorders write the path that the dataset had on their own machine, or an empty one.
    fn dataset(&self) -> Option<&str> {
        let name = self.dataset.as_deref().filter(|name| !name.is_empty())?;
        let is_absolute = name.starts_with(['/', '\\']) || name.get(1..2) == Some(":");
        match is_absolute {
            true => name.rsplit(['/', '\\']).next(),
            false => Some(name.trim_start_matches("./")),
        }
    }

    fn check(&self) -> Result<()> {
        let channels = self.channels.or_zero();
        ensure!(
            channels <= 1,
            "core:num_channels is {channels}, but only one channel is supported"
        );
        if let Some(name) = self.dataset() {
            let parts: Vec<_> = Path::new(name).components().collect();
            ensure!(
                matches!(parts[..], [Component::Normal(_)]),
                "core:dataset is {name:?}, but must name a file beside the metadata"
            );
        } else if self.metadata_only == Some(true) {
            bail!("core:metadata_only is set, so this recording has no samples");
        }
        // Before SigMF 1.0 this was an object, which says nothing that can be checked.
        let extensions = self.extensions.as_ref().and_then(|list| list.as_array());
        let is_needed = |extension: &&serde_json::Value| {
            let name = extension["name"].as_str().unwrap_or_default();
            let is_descriptive = DESCRIPTIVE.contains(&name) || name.starts_with("ntia-");
            extension["optional"] == false && !is_descriptive
        };
        if let Some(needed) = (extensions.into_iter().flatten()).find(is_needed) {
            let name = &needed["name"];
            bail!("the recording needs the SigMF extension {name}, which is not supported");
        }
        Ok(())
    }
}
