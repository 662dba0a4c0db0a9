//! SigMF: the metadata that says how a dataset's samples are stored, and archives of both.

use std::collections::VecDeque;
use std::io::{BufReader, Read, Seek, SeekFrom};
use std::path::{Component, Path};

use anyhow::{Context, Result, bail, ensure};
use encoding_rs_io::DecodeReaderBytesBuilder;
use serde::de::Error;
use serde::{Deserialize, Deserializer};

use super::{Datatype, Layout, Run};

/// File name extensions.
pub const META: &str = "sigmf-meta";
pub const DATA: &str = "sigmf-data";
pub const ARCHIVE: &str = "sigmf";

const MOST_METADATA_BYTES: u64 = 64 << 20;
const MOST_ARCHIVE_ENTRIES: usize = 1000;

/// The fields that bear on reading the samples.
#[derive(Deserialize)]
#[serde(expecting = "an object with the key \"global\"")]
pub struct Metadata {
    global: Global,
    captures: Option<Vec<Capture>>,
}

#[derive(Deserialize)]
#[serde(expecting = "an object with the key \"core:datatype\"")]
struct Global {
    #[serde(rename = "core:datatype")]
    datatype: String,
    #[serde(rename = "core:dataset")]
    dataset: Option<String>,
    #[serde(rename = "core:metadata_only")]
    metadata_only: Option<bool>,
    #[serde(rename = "core:num_channels")]
    channels: Option<Count>,
    #[serde(rename = "core:offset")]
    offset: Option<Count>,
    #[serde(rename = "core:trailing_bytes")]
    trailing_bytes: Option<Count>,
    #[serde(rename = "core:extensions")]
    extensions: Option<serde_json::Value>,
}

#[derive(Deserialize)]
#[serde(expecting = "a capture: an object with the key \"core:sample_start\"")]
struct Capture {
    #[serde(rename = "core:sample_start")]
    start: Count,
    #[serde(rename = "core:header_bytes")]
    header_bytes: Option<Count>,
    #[serde(rename = "core:global_index")]
    global_index: Option<Count>,
}

/// A whole number, which MATLAB and NumPy may write as `16.0`.
#[derive(Clone, Copy)]
struct Count(u64);

impl<'de> Deserialize<'de> for Count {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let number = serde_json::Number::deserialize(deserializer)?;
        let float = (number.as_f64()).filter(|&x| x == x as u64 as f64);
        let whole = number.as_u64().or(float.map(|x| x as u64));
        let error = || D::Error::custom(format!("{number} must be a whole number, 0 or more,"));
        whole.map(Self).ok_or_else(error)
    }
}

fn or_zero(count: Option<Count>) -> u64 {
    count.map_or(0, |count| count.0)
}

impl Metadata {
    /// Reads JSON in UTF-8, or in UTF-16 with a byte-order mark.
    pub fn read(source: impl Read) -> Result<Self> {
        let mut limited = source.take(MOST_METADATA_BYTES + 1);
        let mut decoder = DecodeReaderBytesBuilder::new();
        let text = (decoder.utf8_passthru(true).strip_bom(true)).build(&mut limited);
        let metadata = serde_json::from_reader(BufReader::new(text));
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
        self.global.dataset.as_deref()
    }

    /// Where the samples lie in a dataset of `size` bytes, which a pipe does not have.
    pub fn layout(&self, size: Option<u64>) -> Result<Layout> {
        let datatype = Datatype::parse(&self.global.datatype)?;
        let captures = self.captures.as_deref().unwrap_or_default();
        // Writers differ on whether the captures count from core:offset or from 0.
        let first = captures.first().map_or(0, |capture| capture.start.0);
        let offset = or_zero(self.global.offset);
        let mut start = if first >= offset { offset } else { 0 };

        let mut runs = VecDeque::new();
        let (mut header, mut after_break) = (0, false);
        let (mut used, mut lost) = (0u64, 0);
        for capture in captures {
            let samples = (capture.start.0.checked_sub(start))
                .context("the captures are not in ascending order of core:sample_start")?;
            let bytes = samples.saturating_mul(datatype.sample_bytes() as u64);
            runs.push_back(Run {
                header,
                bytes: Some(bytes),
                after_break,
            });
            (start, header) = (capture.start.0, or_zero(capture.header_bytes));
            used = used.saturating_add(bytes).saturating_add(header);
            let lost_now = (capture.global_index).map_or(lost, |index| index.0.wrapping_sub(start));
            after_break = std::mem::replace(&mut lost, lost_now) != lost_now;
        }
        let bytes = match (or_zero(self.global.trailing_bytes), size) {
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
        Ok(Layout { datatype, runs })
    }
}

impl Global {
    fn check(&self) -> Result<()> {
        let channels = self.channels.map_or(1, |count| count.0);
        ensure!(
            channels == 1,
            "core:num_channels is {channels}, but only one channel is supported"
        );
        if let Some(name) = &self.dataset {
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
        if let Some(needed) = (extensions.into_iter().flatten()).find(|it| it["optional"] == false)
        {
            let name = &needed["name"];
            bail!("the recording needs the SigMF extension {name}, which is not supported");
        }
        Ok(())
    }
}

/// The dataset of the one recording in an uncompressed archive, and its layout.
pub fn open_archive<R: Read + Seek>(mut source: R) -> Result<(impl Read, Layout)> {
    const DAMAGED: &str = "this is no valid SigMF archive, which is an uncompressed tar file";
    let length = source.seek(SeekFrom::End(0))?;
    source.rewind()?;
    let mut archive = tar::Archive::new(source);
    let (mut recording, mut files) = (None, Vec::new());
    for entry in archive.entries_with_seek().context(DAMAGED)? {
        // The cause would quote the file's bytes.
        let entry = entry.ok().context(DAMAGED)?;
        let path = entry.path().context(DAMAGED)?.into_owned();
        let place = entry.raw_file_position();
        files.push((path.clone(), place, entry.size()));
        ensure!(
            files.len() <= MOST_ARCHIVE_ENTRIES,
            "archives of more than {MOST_ARCHIVE_ENTRIES} files are not supported"
        );
        let is_cut = entry.size() > length.saturating_sub(place);
        // The tar of macOS adds a ._NAME to each file.
        let name = path.file_name().unwrap_or_default().as_encoded_bytes();
        if path.extension().is_some_and(|it| it == META) && !name.starts_with(b"._") {
            ensure!(
                recording.is_none(),
                "the archive holds several recordings; unpack it with tar, and name one"
            );
            recording = Some((Metadata::read(entry)?, path));
        }
        if is_cut {
            break;
        }
    }
    let (metadata, path) = recording.context("the archive holds no .sigmf-meta file")?;
    let wanted = match metadata.dataset() {
        Some(name) => path.with_file_name(name),
        None => path.with_extension(DATA),
    };
    let &(_, place, size) = (files.iter().find(|(path, ..)| *path == wanted))
        .with_context(|| format!("the archive lacks the dataset {wanted:?}"))?;
    let mut source = archive.into_inner();
    source.seek(SeekFrom::Start(place))?;
    Ok((source.take(size), metadata.layout(Some(size))?))
}
