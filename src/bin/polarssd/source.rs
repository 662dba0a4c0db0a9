//! Works out what kind of recording a command was given, and opens it.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};

use crate::files::Input;
use crate::recording::sigmf::{self, ARCHIVE, DATA, META, Metadata};
use crate::recording::{Format, Layout, SampleReader, read_header};

/// Samples, and where they come from.
pub struct Source {
    pub reader: SampleReader<Box<dyn Read>>,
    /// What to call it in a message.
    pub name: String,
    /// The files that it consists of.
    pub files: Vec<PathBuf>,
}

impl Source {
    /// Opens a file or standard input. A recording's own datatype overrides `format`.
    pub fn open(path: Option<&Path>, format: Option<Format>) -> Result<Self> {
        let source = match path.and_then(find_metadata) {
            Some(metadata) => Self::open_pair(metadata)?,
            None => Self::open_single(Input::open(path)?, format)?,
        };
        let datatype = source.reader.datatype();
        if format.is_some_and(|format| format.datatype() != datatype) {
            crate::warn(format_args!(
                "--format is ignored: {} declares its samples to be {datatype}",
                source.name
            ));
        }
        Ok(source)
    }

    /// Whether the samples come from a pipe or a device.
    pub fn is_live(&self) -> bool {
        !self.files.iter().all(|path| path.is_file())
    }

    fn open_pair(path: PathBuf) -> Result<Self> {
        let input = Input::open(Some(&path))?;
        let name = input.name();
        let metadata = Metadata::read(input).context(name.clone())?;
        let dataset = match metadata.dataset() {
            Some(file) => path.with_file_name(file),
            None => path.with_extension(DATA),
        };
        let size = dataset.metadata().ok().filter(|file| file.is_file());
        let samples = Input::open(Some(&dataset)).context(format!("the dataset of {name}"))?;
        let layout = (metadata.layout(size.map(|file| file.len()))).context(name.clone())?;
        Ok(Self {
            reader: SampleReader::new(Box::new(samples), layout),
            name,
            files: vec![path, dataset],
        })
    }

    fn open_single(input: Input, format: Option<Format>) -> Result<Self> {
        let (name, path) = (input.name(), input.path().to_owned());
        let (samples, layout) = read_start(input, &path, format).context(name.clone())?;
        Ok(Self {
            reader: SampleReader::new(samples, layout),
            name,
            files: vec![path],
        })
    }
}

/// The metadata of the SigMF pair that `path` names by either file, or by their common stem.
fn find_metadata(path: &Path) -> Option<PathBuf> {
    if has_extension(path, META) {
        return Some(path.to_owned());
    }
    let mut beside = path.as_os_str().to_owned();
    beside.push(format!(".{META}"));
    let candidate = match has_extension(path, DATA) {
        true => path.with_extension(META),
        false if path.exists() => return None,
        false => beside.into(),
    };
    candidate.exists().then_some(candidate)
}

pub fn has_extension(path: &Path, extension: &str) -> bool {
    (path.extension()).is_some_and(|own| own.eq_ignore_ascii_case(extension))
}

/// Reads whatever comes before the samples of a single file.
fn read_start(
    input: Input,
    path: &Path,
    format: Option<Format>,
) -> Result<(Box<dyn Read>, Layout)> {
    if has_extension(path, ARCHIVE) {
        let (samples, layout) = sigmf::open_archive(File::open(path)?)?;
        return Ok((Box::new(samples), layout));
    }
    if has_extension(path, "sigmf-collection") {
        bail!("SigMF collections are not supported; name one of its recordings");
    }
    if (["gz", "xz", "zip", "bz2", "zst"].iter()).any(|kind| has_extension(path, kind)) {
        bail!("compressed files are not supported; unpack it first");
    }
    let ending = path.extension().unwrap_or_default().to_ascii_lowercase();
    read_header(input, ending.to_str().unwrap_or_default(), format)
}
