//! The `polarssd` command. Data goes to standard output, everything else to standard error.

mod args;
mod bits;
mod burst;
mod decode;
mod encode;
mod files;
mod impair;
mod info;
mod nr_scan;
mod progress;
mod readers;
mod receive;
mod simulate;
mod source;
mod transmit;

use std::fmt::Display;
use std::io::{self, Write};
use std::process::ExitCode;

use clap::{Parser, Subcommand};

use readers::recording;

/// The version of the CSV and JSON results. New fields leave it alone; it rises only if a
/// field changes its meaning or goes.
const FORMAT_VERSION: u32 = 1;

/// Exact maximum-likelihood decoding of short block codes: polar, BCH, LDPC and others
#[derive(Parser)]
#[command(version, max_term_width = 100, after_help = AFTER_HELP)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

const AFTER_HELP: &str = "\
Examples:
  polarssd info --code polar:64:57
  polarssd simulate --code rm:64:57 --ebn0 2:0.5:6
  echo 0111 | polarssd encode --code rm:8:4 --bits text
  polarssd decode --code polar:128:64,design=nr,crc=crc11 soft.f32 -o message.bits

The exit status is 0 on success, warnings included; 1 for a refused code, value or file; 2 for bad
usage; and 130 for an interrupted simulation.";

#[derive(Subcommand)]
enum Command {
    Encode(encode::Encode),
    Decode(decode::Decode),
    Simulate(simulate::Simulate),
    Info(info::Info),
    Transmit(transmit::Transmit),
    Receive(receive::Receive),
    NrScan(nr_scan::NrScan),
}

fn main() -> ExitCode {
    let outcome = match Cli::parse().command {
        Command::Encode(command) => command.run(),
        Command::Decode(command) => command.run(),
        Command::Simulate(command) => command.run(),
        Command::Info(command) => command.run(),
        Command::Transmit(command) => command.run(),
        Command::Receive(command) => command.run(),
        Command::NrScan(command) => command.run(),
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) if is_closed_pipe(&error) => ExitCode::SUCCESS,
        Err(error) => {
            note(format_args!("error: {error:#}"));
            ExitCode::FAILURE
        }
    }
}

fn is_closed_pipe(error: &anyhow::Error) -> bool {
    let mut causes = error.chain().filter_map(|e| e.downcast_ref::<io::Error>());
    causes.any(|cause| cause.kind() == io::ErrorKind::BrokenPipe)
}

/// Writes a line to standard error. Unlike `eprintln!`, it survives that being closed.
fn note(text: impl Display) {
    let _ = writeln!(io::stderr(), "polarssd: {text}");
}

fn warn(text: impl Display) {
    note(format_args!("warning: {text}"));
}
