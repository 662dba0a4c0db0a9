//! The encoder against other encoders.

use crate::{bits, code, encode};

/// Checks each line, also through its spec in full, and counts them.
fn matching_lines(vectors: &str) -> usize {
    let lines = vectors.lines().filter(|line| !line.starts_with('#'));
    for line in lines.clone() {
        let [spec, message, codeword] = line.split(' ').collect::<Vec<_>>()[..] else {
            panic!("malformed line: {line}");
        };
        for spec in [spec, &code(spec).to_string()] {
            assert_eq!(
                encode(&code(spec), &bits(message)),
                bits(codeword),
                "{spec}"
            );
        }
    }
    lines.count()
}

#[test]
fn every_family_matches() {
    assert_eq!(matching_lines(include_str!("encoding.txt")), 74);
}

#[test]
fn nr_matches_on_both_sides_of_each_rule() {
    assert_eq!(matching_lines(include_str!("nr-boundaries.txt")), 46);
}
