//! The header, and the C, C++ and Rust programs that use the library, built and run.
//! `make test` runs the C programs again under Valgrind, against the release build.
#![cfg(target_os = "linux")]

mod adsb;
#[allow(dead_code, reason = "other tests use more of it")]
#[path = "../outside/mod.rs"]
mod outside;

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

const STRICT: [&str; 4] = ["-Wall", "-Wextra", "-pedantic", "-Werror"];

/// The standard output of a command that must succeed.
fn run(command: &mut Command) -> String {
    let output = command.output();
    let output = output.unwrap_or_else(|error| panic!("{command:?}: {error}"));
    let errors = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "{command:?}: {errors}");
    String::from_utf8(output.stdout).unwrap()
}

/// Cargo builds the libraries beside this test.
fn library_dir() -> PathBuf {
    env::current_exe().unwrap().parent().unwrap().to_owned()
}

/// Compiles a C99 or C++11 program against the shared library.
fn build(source: &str) -> Command {
    let (variable, compiler, standard) = match source.ends_with(".c") {
        true => ("CC", "cc", "-std=c99"),
        false => ("CXX", "c++", "-std=c++11"),
    };
    let scratch = Path::new(env!("CARGO_TARGET_TMPDIR")).join(source.replace(['/', '.'], "-"));
    let library = scratch.join("libpolarssd.so.1");
    fs::create_dir_all(&scratch).unwrap();
    fs::copy(library_dir().join("libpolarssd.so"), &library).unwrap();

    run(Command::new(env::var(variable).unwrap_or(compiler.into()))
        .args([standard, "-O1", "-pthread", "-Iinclude", source])
        .args(STRICT)
        .arg(library)
        .args(["-lm", "-o"])
        .arg(scratch.join("program")));
    let mut program = Command::new(scratch.join("program"));
    program.env("LD_LIBRARY_PATH", scratch);
    program
}

/// ML decoding of rm:64:57 at 4 dB loses 6.39% of frames; SC decoding loses over 10%.
fn assert_ml_error_rate(rate: Option<&str>) {
    let rate: f64 = rate.unwrap().trim().parse().unwrap();
    assert!((0.057..0.071).contains(&rate), "block error rate {rate}");
}

fn labelled_rate(output: &str) -> Option<&str> {
    let mut lines = output.lines();
    lines.find_map(|line| line.strip_prefix("block error rate:"))
}

#[test]
fn header_is_current() {
    let mut generated = Vec::new();
    cbindgen::Builder::new()
        .with_config(cbindgen::Config::from_file("cbindgen.toml").unwrap())
        .with_src("src/ffi/mod.rs")
        .generate()
        .unwrap()
        .write(&mut generated);
    if env::var_os("POLARSSD_WRITE_HEADER").is_some() {
        fs::write("include/polarssd.h", &generated).unwrap();
    }
    let committed = fs::read("include/polarssd.h").unwrap();
    assert!(committed == generated, "stale header: run `make header`");
}

#[test]
fn the_library_exports_what_the_header_declares_and_no_more() {
    let library = library_dir().join("libpolarssd.so");
    let symbols = run(Command::new("nm")
        .arg("-D")
        .arg("--defined-only")
        .arg(library));
    let mut exported: Vec<_> = symbols
        .lines()
        .filter_map(|line| line.rsplit(' ').next())
        .collect();

    let header = run(Command::new("cc").args(["-E", "-P", "include/polarssd.h"]));
    let mut declared: Vec<_> = (header.split_inclusive('('))
        .filter_map(|before| before.strip_suffix('(')?.rsplit([' ', '*', '\n']).next())
        .filter(|name| name.starts_with("polarssd_"))
        .collect();
    exported.sort_unstable();
    declared.sort_unstable();
    assert!(declared.contains(&"polarssd_decode"));
    assert_eq!(exported, declared);
}

#[test]
fn calls_work_and_bad_ones_are_refused() {
    run(&mut build("tests/c_abi/calls.c"));
}

#[test]
fn the_receiver_finds_frames_and_refuses_bad_calls() {
    run(&mut build("tests/c_abi/receiver.c"));
}

#[test]
#[cfg(feature = "nr-scan")]
fn the_scanner_finds_a_cell_and_refuses_bad_calls() {
    run(&mut build("tests/c_abi/nr_scanner.c"));
}

#[test]
fn threads_share_a_code() {
    run(&mut build("tests/c_abi/threads.c"));
}

#[test]
fn the_hosts_floating_point_modes_change_nothing() {
    run(&mut build("tests/c_abi/float_modes.c"));
}

#[test]
fn a_program_written_for_version_1_0_still_runs() {
    run(&mut build("tests/c_abi/version_1_0.c"));
}

#[test]
fn the_c_example_reaches_the_ml_error_rate() {
    let output = run(build("examples/chain.c").args(["rm:64:57", "4"]));
    assert_ml_error_rate(output.lines().last().unwrap().split_whitespace().nth(2));
}

#[test]
fn the_cpp_example_reaches_the_ml_error_rate() {
    assert_ml_error_rate(labelled_rate(&run(&mut build("examples/chain.cpp"))));
}

#[test]
fn the_rust_example_reaches_the_ml_error_rate() {
    let arguments = ["run", "--quiet", "--offline", "--example", "chain"];
    let profile = (!cfg!(debug_assertions)).then_some("--release");
    let output = run(Command::new(env!("CARGO")).args(arguments).args(profile));
    assert_ml_error_rate(labelled_rate(&output));
}
