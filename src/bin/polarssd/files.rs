//! Inputs and outputs. Their errors name the file, and a refused run destroys nothing.

use std::fs::{self, File};
use std::io::{self, IsTerminal, Read, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use same_file::Handle;

/// The name of standard input or output.
const STANDARD: &str = "-";

fn is_standard(path: &Path) -> bool {
    path == Path::new(STANDARD)
}

fn name(path: &Path, standard: &str) -> String {
    match is_standard(path) {
        true => standard.to_owned(),
        false => path.display().to_string(),
    }
}

/// The identity of a regular file. Pipes and devices have none: they can be shared.
fn identity(path: &Path, standard: fn() -> io::Result<Handle>) -> Option<Handle> {
    if is_standard(path) {
        let is_file = |handle: &Handle| handle.as_file().metadata().is_ok_and(|m| m.is_file());
        return standard().ok().filter(is_file);
    }
    path.is_file().then(|| Handle::from_path(path).ok())?
}

/// A file or standard input.
pub struct Input {
    path: PathBuf,
    reader: Box<dyn Read>,
}

impl Input {
    pub fn open(path: Option<&Path>) -> Result<Self> {
        let path = path.unwrap_or(Path::new(STANDARD)).to_owned();
        let reader: Box<dyn Read> = if is_standard(&path) {
            if io::stdin().is_terminal() {
                crate::note("reading from the terminal; end with Ctrl-D, or name a file");
            }
            Box::new(io::stdin().lock())
        } else {
            let context = || format!("cannot read {}", path.display());
            ensure!(!path.is_dir(), "{}: it is a directory", context());
            Box::new(File::open(&path).with_context(context)?)
        };
        Ok(Self { path, reader })
    }

    /// Its path, or `-`.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// What to call it in a message.
    pub fn name(&self) -> String {
        name(&self.path, "standard input")
    }
}

impl Read for Input {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            match self.reader.read(buffer) {
                // A terminal would wait for a second Ctrl-D.
                Ok(0) if !buffer.is_empty() => {
                    self.reader = Box::new(io::empty());
                    return Ok(0);
                }
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                outcome => return outcome,
            }
        }
    }
}

/// A file or standard output. It is not buffered, so write whole blocks.
///
/// A file that exists is kept until [`Self::finish`]: meanwhile the output goes to
/// `NAME.PID.partial` beside it. Dropping an unfinished output removes that, and removes a
/// new file that is still empty.
pub struct Output {
    path: PathBuf,
    writer: Box<dyn Write>,
    state: State,
}

enum State {
    /// Nothing is left to do or to undo.
    Direct,
    /// The file is new, and empty so far.
    Created,
    /// `partial` is written, and will replace `target`.
    Staged { partial: PathBuf, target: PathBuf },
}

impl Output {
    /// Opens `path`, unless it is one of the files `in_use`, where `-` is standard input.
    pub fn open<'a>(
        path: Option<&Path>,
        in_use: impl IntoIterator<Item = &'a Path>,
    ) -> Result<Self> {
        let path = path.unwrap_or(Path::new(STANDARD)).to_owned();
        let context = format!("cannot write {}", name(&path, "standard output"));
        if let Some(own) = identity(&path, Handle::stdout) {
            let is_own = |other: &&Path| identity(other, Handle::stdin).as_ref() == Some(&own);
            if let Some(other) = in_use.into_iter().find(is_own) {
                let other = name(other, "standard input");
                bail!("{context}: it is the same file as {other}, which this run also uses");
            }
        }
        let (writer, state) = Self::create(&path).context(context)?;
        Ok(Self {
            path,
            writer,
            state,
        })
    }

    /// Opens a second output, which must also differ from this one.
    pub fn beside<'a>(
        &'a self,
        path: &Path,
        in_use: impl IntoIterator<Item = &'a Path>,
    ) -> Result<Self> {
        self.keep_apart(path)?;
        Self::open(Some(path), in_use)
    }

    /// Refuses another file that the run writes, if it is this one.
    pub fn keep_apart(&self, path: &Path) -> Result<()> {
        let own = identity(&self.path, Handle::stdout);
        let is_shared = (is_standard(path) && is_standard(&self.path))
            || (own.is_some() && own == identity(path, Handle::stdout));
        let name = name(path, "standard output");
        ensure!(!is_shared, "two outputs cannot both go to {name}");
        Ok(())
    }

    fn create(path: &Path) -> Result<(Box<dyn Write>, State)> {
        if is_standard(path) {
            return Ok((Box::new(io::stdout()), State::Direct));
        }
        if !path.exists() {
            let is_link = path.is_symlink();
            let state = if is_link {
                State::Direct
            } else {
                State::Created
            };
            return Ok((Box::new(File::create(path)?), state));
        }
        // This also refuses a file that may not be written, which a rename would replace.
        let existing = File::options().append(true).open(path)?;
        let metadata = existing.metadata()?;
        // `/dev/stdout` may lead to a file that the shell opened, and that must stay in place.
        let own = Handle::from_file(existing.try_clone()?).ok();
        let is_redirected = [Handle::stdout().ok(), Handle::stderr().ok()].contains(&own);
        if !metadata.is_file() || metadata.len() == 0 || (own.is_some() && is_redirected) {
            return Ok((Box::new(existing), State::Direct));
        }
        let target = path.canonicalize()?;
        let mut partial = target.clone().into_os_string();
        partial.push(format!(".{}.partial", std::process::id()));
        let partial = PathBuf::from(partial);
        let file = File::create_new(&partial)
            .with_context(|| format!("its new contents go to {} first", partial.display()))?;
        // Some file systems have no permissions to copy.
        let _ = file.set_permissions(metadata.permissions());
        Ok((Box::new(file), State::Staged { partial, target }))
    }

    /// Its path, unless it is standard output.
    pub fn path(&self) -> Option<&Path> {
        Some(self.path.as_path()).filter(|path| !is_standard(path))
    }

    /// Puts the file in place now, and keeps it whatever follows. For a run that may never end.
    pub fn commit(&mut self) -> io::Result<()> {
        if let State::Staged { partial, target } = &self.state {
            fs::rename(partial, target).map_err(|error| self.named(error))?;
        }
        self.state = State::Direct;
        Ok(())
    }

    pub fn finish(mut self) -> io::Result<()> {
        self.flush()?;
        self.commit()
    }

    fn named(&self, error: io::Error) -> io::Error {
        let name = name(&self.path, "standard output");
        io::Error::new(error.kind(), format!("cannot write {name}: {error}"))
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let written = self.writer.write(bytes).map_err(|e| self.named(e))?;
        if written > 0 && matches!(self.state, State::Created) {
            self.state = State::Direct;
        }
        // Standard output holds back what follows the last line feed; a live pipe needs it.
        self.flush()?;
        Ok(written)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush().map_err(|error| self.named(error))
    }
}

impl Drop for Output {
    fn drop(&mut self) {
        let _ = match &self.state {
            State::Direct => Ok(()),
            State::Created => fs::remove_file(&self.path),
            State::Staged { partial, .. } => fs::remove_file(partial),
        };
    }
}
