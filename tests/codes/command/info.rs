//! What `info` says about the search must be what then happens.

use serde_json::Value;

use super::run;
use crate::code;
use crate::linear::simulate;

fn facts(spec: &str) -> Value {
    let json = run(&format!("info --code {spec} --format json"), b"").quiet();
    serde_json::from_slice(&json).unwrap()
}

#[test]
fn the_tree_is_named() {
    for (spec, tree, words) in [
        ("polar:1024:512", "first", "search  on the first tree"),
        ("pac:128:64", "mostly-first", "also tries the second"),
        ("bch:255:191", "both", "then on the second"),
        ("ft8:174:91", "second", "search  on the second tree"),
    ] {
        let (facts, table) = (facts(spec), run(&format!("info --code {spec}"), b"").text());
        assert_eq!(facts["tree"], tree, "{spec}");
        assert_eq!(facts["unstructured"], tree == "second", "{spec}");
        assert!(table.contains(words), "{table}");
    }
}

/// The frames here are others than those that `info` tries.
#[test]
fn proofs_begin_where_info_says_and_it_warns_if_that_is_late() {
    for (spec, warns) in [
        ("golay:24:12", false),
        ("polar:64:64", false),
        ("bch:128:64", false),
        ("ccsds:128:64", false),
        ("bch:255:71", true),
        ("ccsds:256:128", true),
    ] {
        let (facts, table) = (facts(spec), run(&format!("info --code {spec}"), b"").text());
        let proven_of_100 = |key: &str| {
            let db = facts[key].as_f64().unwrap() as f32;
            simulate(&code(spec), db, 100).1.proven
        };
        assert_eq!(table.contains("warning"), warns, "{table}");
        assert!(table.contains(&format!(" {} dB", facts["proven_from_db"])));
        assert!(proven_of_100("proven_from_db") >= 90, "{spec}");
        assert_eq!(proven_of_100("works_from_db") < 90, warns, "{spec}");
    }
}
