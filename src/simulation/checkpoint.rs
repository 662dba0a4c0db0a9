//! The file from which a run resumes: its settings, and the counts of each point so far, as JSON.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::point::Outcome;
use super::settings::Settings;

/// It rises if a field changes its meaning or goes, or if a seed changes its frames.
const VERSION: u64 = 1;
/// Several times the size of the largest checkpoint.
const MAX_BYTES: u64 = 4 << 20;
/// A setting that is longer than this is cut short in a message.
const MAX_SHOWN: usize = 100;

#[derive(Serialize, Deserialize)]
struct Contents {
    polarssd_checkpoint: u64,
    /// The release that began the run.
    polarssd_version: String,
    settings: Settings,
    ebn0_db: Vec<f64>,
    points: Vec<Outcome>,
}

pub(super) struct Checkpoint {
    /// As it was given.
    name: String,
    /// Absolute, and with links followed, so that a link stays one.
    path: PathBuf,
    contents: Contents,
}

impl Checkpoint {
    /// Reads the file, and writes nothing. One that is missing or empty starts a new run.
    pub fn open(path: &Path, settings: &Settings, ebn0_db: &[f64]) -> io::Result<Self> {
        let name = path.display().to_string();
        let named = |error| failure(&name, "cannot use", error);
        let path = path.canonicalize().or_else(|_| std::path::absolute(path));
        let mut checkpoint = Self {
            path: path.map_err(named)?,
            name: name.clone(),
            contents: Contents {
                polarssd_checkpoint: VERSION,
                polarssd_version: env!("CARGO_PKG_VERSION").to_owned(),
                settings: settings.clone(),
                ebn0_db: ebn0_db.to_vec(),
                points: vec![Outcome::default(); ebn0_db.len()],
            },
        };
        checkpoint.read().map_err(named)?;
        Ok(checkpoint)
    }

    /// The budget of the run. One that another release began keeps its own, unless the caller names one.
    pub fn budget(&self) -> u64 {
        self.contents.settings.budget
    }

    /// What was last read or written, by point.
    pub fn points(&self) -> &[Outcome] {
        &self.contents.points
    }

    fn read(&mut self) -> io::Result<()> {
        let metadata = match fs::metadata(&self.path) {
            Err(error) if error.kind() == ErrorKind::NotFound => return Ok(()),
            metadata => metadata?,
        };
        if !metadata.is_file() {
            return Err(refusal("it is no regular file"));
        }
        let bytes = match metadata.len() {
            0 => return Ok(()),
            1..=MAX_BYTES => fs::read(&self.path)?,
            _ => return Err(refusal("it is too large to be one")),
        };
        let stored = parse(&bytes)?;
        let own = &mut self.contents;
        if own.settings.is_default_budget && stored.polarssd_version != own.polarssd_version {
            own.settings.budget = stored.settings.budget;
        }
        own.polarssd_version.clone_from(&stored.polarssd_version);
        let differences = differences(&stored, &self.contents);
        if !differences.is_empty() {
            return Err(refusal(format!(
                "it is from other settings: {}",
                differences.join("; ")
            )));
        }
        if !stored.is_possible() {
            return Err(refusal("it is damaged: its counts are impossible"));
        }
        self.contents.points = stored.points;
        Ok(())
    }

    /// Whenever the process or the machine dies, the file is either the old one or the new.
    pub fn write(&mut self, points: &[Outcome]) -> io::Result<()> {
        self.contents.points = points.to_vec();
        let mut partial = self.path.clone().into_os_string();
        partial.push(format!(".{}.partial", std::process::id()));
        let replace = || {
            // A killed process with the same number may have left one.
            let _ = fs::remove_file(&partial);
            let mut file = File::create_new(&partial)?;
            if let Ok(old) = fs::metadata(&self.path) {
                // Some file systems have no permissions to copy.
                let _ = file.set_permissions(old.permissions());
            }
            file.write_all(format!("{:#}\n", json!(self.contents)).as_bytes())?;
            file.sync_all()?;
            fs::rename(&partial, &self.path)
        };
        replace().map_err(|error| {
            let _ = fs::remove_file(&partial);
            failure(&self.name, "cannot write", error)
        })
    }
}

impl Contents {
    fn is_possible(&self) -> bool {
        let is_possible = |(outcome, &ebn0_db): (&Outcome, _)| {
            let (counts, point) = (&outcome.counts, self.settings.point(ebn0_db));
            counts.are_possible(self.settings.message_length)
                && counts.frames <= point.max_frames
                && counts.block_errors <= point.max_errors
        };
        self.points.len() == self.ebn0_db.len()
            && self.points.iter().zip(&self.ebn0_db).all(is_possible)
    }
}

fn parse(bytes: &[u8]) -> io::Result<Contents> {
    // An editor may have added a byte-order mark.
    let bytes = bytes.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(bytes);
    let stored: Value = serde_json::from_slice(bytes)
        .map_err(|error| refusal(format!("it is damaged, or is no checkpoint: {error}")))?;
    match &stored["polarssd_checkpoint"] {
        Value::Null => Err(refusal("it is no checkpoint of polarssd")),
        version if version != VERSION => Err(refusal(format!(
            "its format has the version {}, and this polarssd reads only {VERSION}",
            shown(version)
        ))),
        _ => Contents::deserialize(stored).map_err(|e| refusal(format!("it is damaged: {e}"))),
    }
}

/// A phrase for each setting that differs.
fn differences(stored: &Contents, own: &Contents) -> Vec<String> {
    let [stored, own] = [stored, own].map(|contents| {
        let mut settings = json!(contents.settings);
        settings["ebn0_db"] = json!(contents.ebn0_db);
        settings
    });
    let settings = own.as_object().into_iter().flatten();
    settings
        .filter(|&(name, value)| stored[name] != *value)
        .map(|(name, value)| {
            let (there, here) = (shown(&stored[name]), shown(value));
            format!("{name} is {there} there, and {here} here")
        })
        .collect()
}

fn shown(value: &Value) -> String {
    let text = match value {
        Value::Null => "not set".to_owned(),
        value => value.to_string(),
    };
    match text.char_indices().nth(MAX_SHOWN) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text,
    }
}

fn refusal(cause: impl Into<String>) -> io::Error {
    io::Error::new(ErrorKind::InvalidData, cause.into())
}

fn failure(name: &str, what: &str, error: io::Error) -> io::Error {
    io::Error::new(
        error.kind(),
        format!("{what} the checkpoint {name}: {error}"),
    )
}
