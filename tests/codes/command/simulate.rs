//! `simulate`.

use serde_json::Value;

use super::{Scratch, run};

pub fn points(arguments: &str) -> Vec<Value> {
    let output = run(&format!("simulate --format json {arguments}"), b"").quiet();
    let results: Value = serde_json::from_slice(&output).unwrap();
    assert_eq!(results["format_version"], 1);
    results["points"].as_array().unwrap().clone()
}

fn number(point: &Value, name: &str) -> f64 {
    point[name].as_f64().unwrap()
}

/// A point without its timings.
pub fn counts(point: &Value) -> Value {
    let mut fields = point.as_object().unwrap().clone();
    fields.retain(|name, _| !name.contains("second") && !name.contains("_us_"));
    fields.into()
}

#[test]
fn error_rates_are_those_of_ml_decoding() {
    let found = points("--code polar:64:57 --ebn0 3,5 --errors 3000");
    for (point, expected) in found.iter().zip([0.292, 0.0192]) {
        let [low, bler, high] = ["bler_low", "bler", "bler_high"].map(|name| number(point, name));
        assert!((bler / expected - 1.0).abs() < 0.06, "{point}");
        assert!(low < bler && bler < high && high < 1.1 * low, "{point}");
        assert!(number(point, "ber_high") < bler, "{point}");
        assert_eq!(point["block_errors"], 3000);
        assert_eq!(point["proven"], point["frames"]);
    }
}

/// A small part of what `examples/paper` checks.
#[test]
fn the_papers_searches_take_the_effort_of_an_independent_prototype() {
    for (settings, expected) in [
        ("bounded --metric m1 --ebn0 4 --frames 4000", 135.0),
        ("bounded --metric m2 --ebn0 4 --frames 4000", 114.0),
        ("stack --metric m0 --ebn0 6 --frames 100", 123_000.0),
    ] {
        let point = &points(&format!("--code polar:64:57 --search {settings}"))[0];
        assert!(
            (number(point, "mean_nodes") / expected - 1.0).abs() < 0.3,
            "{point}"
        );
    }
}

#[test]
fn counts_depend_on_the_seed_and_not_on_threads_or_other_points() {
    for goal in ["--errors 300", "--frames 5001"] {
        let last = |rest: &str| {
            counts(
                points(&format!("--code nr-uci:35:12 {goal} {rest}"))
                    .last()
                    .unwrap(),
            )
        };
        let alone = last("--ebn0 2.3 --threads 1");
        assert_eq!(last("--ebn0 2.3 --threads 7"), alone);
        assert_eq!(last("--ebn0 2:0.1:2.3 --threads 2"), alone);
        assert_ne!(last("--ebn0 2.3 --seed 2"), alone);
    }
}

#[test]
fn rejected_and_undetected_errors_are_counted_apart() {
    let settings = "--code polar:64:32,design=nr,crc=crc6 --false-alarm 0.05 --frames 4000";
    let signal = &points(&format!("{settings} --ebn0 1"))[0];
    let [rejected, undetected] = ["rejected", "undetected"].map(|name| number(signal, name));
    assert!(rejected > 0.0 && undetected > 0.0, "{signal}");
    assert_eq!(rejected + undetected, number(signal, "block_errors"));

    let noise = &points(&format!("{settings} --noise-only"))[0];
    assert_eq!(
        number(noise, "rejected") + number(noise, "block_errors"),
        4000.0
    );
    assert!(
        number(noise, "bler") > 0.0 && number(noise, "bler_low") < 0.05,
        "{noise}"
    );
    assert!(noise["ber"].is_null());
}

#[test]
fn a_risk_is_suggested_once_and_its_frames_are_counted_as_likely() {
    let settings = "--code polar:256:128,design=nr,crc=crc11 --frames 100";
    let ran = run(
        &format!("simulate {settings} --ebn0 2,2.5 --budget 300"),
        b"",
    );
    assert_eq!(ran.stderr.matches("--risk").count(), 1, "{}", ran.stderr);

    let point = &points(&format!("{settings} --ebn0 3 --risk 1e-3"))[0];
    let ends = ["proven", "likely", "out_of_budget"].map(|name| number(point, name));
    assert!(
        ends[1] > 0.0 && ends.iter().sum::<f64>() == 100.0,
        "{point}"
    );
    let csv = format!("simulate {settings} --ebn0 3 --risk 1e-3 --format csv");
    let csv = run(&csv, b"").text();
    assert!(csv.contains(",threads,ebn0_db,") && csv.contains(",seconds,likely,risk\n"));
    assert!(csv.ends_with(&format!(",{},0.001\n", ends[1])), "{csv}");
}

#[test]
fn the_table_the_csv_and_the_plot_show_each_point() {
    let (scratch, simulate) = (
        Scratch::new(),
        "simulate --code rm:8:4 --ebn0 -1:1:1 --frames 500",
    );
    let table = scratch.run(simulate, b"").text();
    let firsts = table
        .lines()
        .map(|line| line.split_whitespace().next().unwrap());
    assert_eq!(
        firsts.collect::<Vec<_>>(),
        ["#", "#", "Eb/N0", "-1.00", "0.00", "1.00"]
    );

    scratch
        .run(&format!("{simulate} -o out.csv --plot out.svg"), b"")
        .quiet();
    let csv = scratch
        .read("out.csv")
        .replace("\"rm:8:4,order=reversed\"", "spec");
    let rows: Vec<Vec<&str>> = csv.lines().map(|line| line.split(',').collect()).collect();
    assert!(rows.len() == 4 && rows.iter().all(|row| row.len() == rows[0].len()));
    let cell = |name| rows[1][rows[0].iter().position(|&heading| heading == name).unwrap()];
    let cells = ["format_version", "code", "ebn0_db", "frames"].map(cell);
    assert_eq!(cells, ["1", "spec", "-1.0", "500"]);
    // Three points and a key on each of two curves.
    assert_eq!(scratch.read("out.svg").matches("<circle").count(), 8);

    let no_errors = "simulate --code rm:8:4 --ebn0 30 --frames 9 --plot out.svg";
    scratch.run(no_errors, b"").saying("without errors");
}

#[test]
fn bad_settings_are_refused() {
    for (arguments, cause) in [
        ("--ebn0 2:6", "START:STEP:STOP"),
        ("--ebn0 2:6:0.5", "START:STEP:STOP"),
        ("--ebn0 0:6:0.5", "START:STEP:STOP"),
        ("--ebn0 2:0:6", "does not lead to its end"),
        ("--ebn0 0:0.001:6", "at most 1000"),
        ("--ebn0 nan", "from -100 to 100"),
        ("--ebn0 1 --frames 0", "from 1 to"),
        ("--ebn0 1 --errors 1.5", "whole number"),
        ("--ebn0 1 --threads 0", "--threads"),
        ("--ebn0 1 -o plot.svg", "--plot"),
        ("--ebn0 1 --risk 1", "below 1"),
        ("--ebn0 1 --risk nan", "--risk"),
        ("--ebn0 1 --risk 0.1 --search stack", "--search fast"),
        ("--noise-only", "--false-alarm"),
    ] {
        run(&format!("simulate --code rm:8:4 {arguments}"), b"").refused(cause);
    }
}

#[cfg(unix)]
#[test]
fn ctrl_c_keeps_the_finished_points() {
    use std::io::{BufRead, BufReader};

    // The second point would never end.
    let scratch = Scratch::new();
    let mut child = scratch.spawn("simulate --code rm:8:4 --ebn0 0,40 --errors 10 --plot out.svg");
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
    assert!(lines.nth(3).unwrap().unwrap().starts_with(" 0.00"));
    let ran = super::Ran::interrupted(child);
    assert_eq!(ran.status, Some(130));
    assert!(ran.stderr.contains("1 of 2 point(s)"), "{}", ran.stderr);
    assert!(lines.next().is_none());
    assert_eq!(scratch.read("out.svg").matches("<circle").count(), 4);
}
