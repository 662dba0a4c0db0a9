//! `simulate --checkpoint`.

use std::process::Child;
use std::time::Duration;

use serde_json::{Value, json};

use super::Scratch;
use super::simulate::{counts, points};

const SMALL: &str = "simulate --code rm:8:4 --ebn0 1,2 --checkpoint run.json";

fn stored(scratch: &Scratch) -> Value {
    serde_json::from_str(&scratch.read("run.json")).unwrap()
}

/// Starts a run that would never end, and waits until its checkpoint is as wanted. Whenever the
/// file is there, it must be whole.
fn endless(scratch: &Scratch, arguments: &str, is_wanted: impl Fn(&Value) -> bool) -> Child {
    let mut child = scratch.spawn(&format!("simulate {arguments} --checkpoint run.json"));
    for _ in 0..10_000 {
        if scratch.path("run.json").exists() && is_wanted(&stored(scratch)) {
            return child;
        }
        assert!(child.try_wait().unwrap().is_none(), "the run ended");
        std::thread::sleep(Duration::from_millis(5));
    }
    child.kill().unwrap();
    child.wait().unwrap();
    panic!("the checkpoint did not come");
}

#[test]
fn a_killed_run_resumes_to_the_same_counts() {
    let (scratch, settings) = (Scratch::new(), "--code rm:32:16 --ebn0 3 --seed 5");
    let errors = |file: &Value| {
        file["points"][0]["counts"]["block_errors"]
            .as_u64()
            .unwrap()
    };
    let arguments = format!("{settings} --errors 1e15 --threads 1");
    let mut child = endless(&scratch, &arguments, |file| errors(file) > 0);
    child.kill().unwrap();
    child.wait().unwrap();

    // As if its goal had been a little further on.
    let mut file = stored(&scratch);
    let goal = errors(&file) + 100;
    file["settings"]["max_errors"] = goal.into();
    file["points"][0]["seconds"] = 1000.into();
    scratch.write("run.json", file.to_string());
    let settings = format!("{settings} --errors {goal}");
    let checkpoint = scratch.path("run.json");
    let resume = format!(
        "{settings} --threads 3 --checkpoint {}",
        checkpoint.display()
    );

    let (resumed, expected) = (points(&resume), counts(&points(&settings)[0]));
    assert_eq!(counts(&resumed[0]), expected);
    assert!(resumed[0]["seconds"].as_f64().unwrap() > 1000.0);
    assert_eq!(errors(&stored(&scratch)), goal);
    assert_eq!(counts(&points(&resume)[0]), expected);
}

#[cfg(unix)]
#[test]
fn ctrl_c_ends_a_frame_without_a_budget_and_does_not_count_it() {
    let scratch = Scratch::new();
    let arguments = "--code rm:512:256 --ebn0 20,-20 --frames 50 --budget 0";
    let child = endless(&scratch, arguments, |file| {
        file["points"][0]["counts"]["frames"] == 50
    });
    assert_eq!(super::Ran::interrupted(child).status, Some(130));
    assert_eq!(stored(&scratch)["points"][1]["counts"]["frames"], 0);
}

#[test]
fn other_settings_are_refused_by_name() {
    let scratch = Scratch::new();
    // A number that only a careful parser reads back to its last bit.
    let first = format!("{SMALL} --false-alarm 0.9856906946328695");
    let table = scratch.run(&first, b"").text();
    let before = scratch.read("run.json");
    for (arguments, cause) in [
        (format!("{first} --seed 2"), "seed is 1 there, and 2 here"),
        (
            format!("{first} --errors 100"),
            "max_frames is 1000000 there, and not set here",
        ),
        (format!("{first} --risk 1e-3"), "risk is"),
        (format!("{first} --budget 99"), "budget is"),
        (format!("{first} --search stack"), "search is"),
        (format!("{first} --metric m1"), "metric is"),
        (format!("{first} --noise-only"), "noise_only is"),
        (SMALL.to_owned(), "false_alarm is"),
        (first.replace("1,2", "1,2,3"), "ebn0_db is [1.0,2.0] there"),
        (first.replace("rm:8:4", "rm:8:4,systematic"), "code is"),
    ] {
        scratch
            .run(&format!("{arguments} -o out.csv"), b"")
            .refused(cause);
        assert_eq!(
            (scratch.read("run.json"), scratch.file_count()),
            (before.clone(), 1)
        );
    }
    assert_eq!(
        scratch.run(&first, b"").text().lines().count(),
        table.lines().count()
    );
}

#[test]
fn a_file_that_is_no_sound_checkpoint_is_refused_and_kept() {
    let scratch = Scratch::new();
    // As `mktemp` leaves it.
    scratch.write("run.json", "");
    scratch.run(SMALL, b"").quiet();
    let sound = stored(&scratch);
    let with = |pointer: &str, value: Value| {
        let mut file = sound.clone();
        *file.pointer_mut(pointer).unwrap() = value;
        file.to_string()
    };
    for (contents, cause) in [
        ("my notes".to_owned(), "no checkpoint"),
        ("[1, 2]".to_owned(), "no checkpoint"),
        (sound.to_string()[..200].to_owned(), "damaged"),
        (" ".repeat(5 << 20), "too large"),
        (with("/polarssd_checkpoint", json!(2)), "version 2"),
        (with("/points", json!([])), "damaged"),
        (with("/points/0/seconds", json!(-1)), "damaged"),
        (with("/points/0/counts/frames", json!(5)), "damaged"),
        (with("/points/0/counts/frames", json!(u64::MAX)), "damaged"),
        (with("/points/0/counts/block_errors", json!(101)), "damaged"),
    ] {
        scratch.write("run.json", &contents);
        scratch.run(SMALL, b"").refused(cause);
        assert!(scratch.read("run.json") == contents);
    }
}

#[test]
fn a_checkpoint_needs_a_place_of_its_own() {
    let scratch = Scratch::new();
    for (arguments, cause) in [
        (format!("{SMALL} -o run.json"), "cannot both go to"),
        (format!("{SMALL} --plot ./run.json"), "cannot both go to"),
        (SMALL.replace("run.json", "no/run.json"), "cannot write"),
        (SMALL.replace("run.json", "."), "no regular file"),
        (SMALL.replace("run.json", "-"), "needs a file"),
    ] {
        scratch.run(&arguments, b"").refused(cause);
        assert_eq!(scratch.file_count(), 0);
    }
}

#[test]
fn the_first_version_of_the_file_still_resumes() {
    let scratch = Scratch::new();
    scratch.write("run.json", super::case("checkpoint-1.json"));
    let settings = "--code rm:32:16 --ebn0 2,3 --errors 100 --budget 100000";
    let checkpoint = scratch.path("run.json");
    let resumed = points(&format!("{settings} --checkpoint {}", checkpoint.display()));
    for (resumed, fresh) in resumed.iter().zip(points(settings)) {
        for field in ["frames", "block_errors", "bit_errors", "ber_high"] {
            assert_eq!(resumed[field], fresh[field]);
        }
    }
}

#[test]
fn a_run_of_another_release_keeps_its_default_budget() {
    let scratch = Scratch::new();
    scratch.write(
        "run.json",
        super::case("checkpoint-1.1-default-budget.json"),
    );
    let run = "--code nr-uci:80:64 --ebn0 3,4 --frames 300000 --checkpoint";
    let path = scratch.path("run.json");
    // The second run reads the file that the first has written.
    for _ in 0..2 {
        let resumed = points(&format!("{run} {}", path.display()));
        assert!(resumed.iter().all(|point| point["frames"] == 300_000));
        assert!(
            std::fs::read_to_string(&path)
                .unwrap()
                .contains("\"budget\": 169260")
        );
    }
    let arguments = format!("simulate {run} run.json --budget 250000");
    scratch
        .run(&arguments, b"")
        .refused("budget is 169260 there");
}
