//! The command, run as its users run it.

mod checkpoint;
mod confidence;
mod doubts;
mod frozen_files;
mod info;
mod matrix_files;
mod simulate;
mod soft_formats;
mod streams;
mod weights;

use std::io::Write;
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};

/// An empty directory in which the command runs.
struct Scratch(tempfile::TempDir);

struct Ran {
    status: Option<i32>,
    stdout: Vec<u8>,
    stderr: String,
}

impl Scratch {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), contents).unwrap();
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    fn file_count(&self) -> usize {
        self.0.path().read_dir().unwrap().count()
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_polarssd"));
        command
            .args(arguments.split(' '))
            .current_dir(self.0.path());
        command
    }

    fn spawn(&self, arguments: &str) -> Child {
        self.command(arguments)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap()
    }

    fn run(&self, arguments: &str, input: &[u8]) -> Ran {
        let mut child = self.spawn(arguments);
        let mut stdin = child.stdin.take().unwrap();
        std::thread::scope(|scope| {
            // A refused run does not read its input.
            scope.spawn(move || stdin.write_all(input).ok());
            Ran::of(child)
        })
    }
}

fn run(arguments: &str, input: &[u8]) -> Ran {
    Scratch::new().run(arguments, input)
}

impl Ran {
    fn of(child: Child) -> Self {
        let output = child.wait_with_output().unwrap();
        Self {
            status: output.status.code(),
            stdout: output.stdout,
            stderr: String::from_utf8(output.stderr).unwrap(),
        }
    }

    /// After Ctrl-C.
    #[cfg(unix)]
    fn interrupted(child: Child) -> Self {
        let mut kill = Command::new("sh");
        kill.args(["-c", &format!("kill -INT {}", child.id())]);
        assert!(kill.status().unwrap().success());
        Self::of(child)
    }

    /// The output of a run that succeeded without a word.
    #[track_caller]
    fn quiet(self) -> Vec<u8> {
        assert_eq!((self.status, self.stderr.as_str()), (Some(0), ""));
        self.stdout
    }

    #[track_caller]
    fn text(self) -> String {
        String::from_utf8(self.quiet()).unwrap()
    }

    /// The output of a run that succeeded and said this.
    #[track_caller]
    fn saying(self, words: &str) -> Vec<u8> {
        assert_eq!(self.status, Some(0), "{}", self.stderr);
        assert!(self.stderr.contains(words), "{words}: {}", self.stderr);
        self.stdout
    }

    #[track_caller]
    fn refused(self, cause: &str) {
        assert!(matches!(self.status, Some(1 | 2)), "{:?}", self.status);
        assert!(self.stderr.contains(cause), "{}", self.stderr);
    }
}

/// A file of `tests/cases`.
fn case(name: &str) -> Vec<u8> {
    std::fs::read(format!("{}/tests/cases/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn floats(values: impl IntoIterator<Item = f32>) -> Vec<u8> {
    values.into_iter().flat_map(f32::to_le_bytes).collect()
}

/// The numbers under a heading of a CSV file.
fn column(csv: &str, heading: &str) -> Vec<f64> {
    let mut rows = csv.lines().map(|line| line.split(','));
    let index = rows.next().unwrap().position(|cell| cell == heading);
    rows.map(|mut row| row.nth(index.unwrap()).unwrap().parse().unwrap())
        .collect()
}

fn utf16(text: &str, order: fn(u16) -> [u8; 2]) -> Vec<u8> {
    let marked = format!("\u{FEFF}{text}");
    marked.encode_utf16().flat_map(order).collect()
}
