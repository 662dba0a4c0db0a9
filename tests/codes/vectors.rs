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
fn polar_rm_pac_and_5g_codes_match_other_encoders() {
    assert_eq!(matching_lines(include_str!("encoding.txt")), 74);
}

#[test]
fn nr_matches_on_both_sides_of_each_rule() {
    assert_eq!(matching_lines(include_str!("nr-boundaries.txt")), 46);
}

/// From 20 bits on, the uplink chain is this code and then the channel interleaver.
#[test]
fn nr_design_at_any_length_is_the_uplink_before_its_interleaver() {
    let vectors = [
        include_str!("encoding.txt"),
        include_str!("nr-boundaries.txt"),
    ]
    .concat();
    let mut checked = 0;
    for line in vectors.lines().filter(|line| line.starts_with("nr-uci")) {
        let parts: Vec<&str> = line.split(' ').collect();
        let (message, codeword) = (bits(parts[1]), bits(parts[2]));
        let (n, k) = (codeword.len(), message.len());
        if k < 20 || n.is_power_of_two() {
            continue;
        }
        let polar = code(&format!("polar:{n}:{k},design=nr,crc=crc11"));
        let side = (1..).find(|side| side * (side + 1) / 2 >= n).unwrap();
        let cells = (0..side).flat_map(|row| (0..side - row).map(move |column| (column, row)));
        let mut triangle: Vec<_> = cells.zip(encode(&polar, &message)).collect();
        triangle.sort_unstable();
        let by_columns: Vec<u8> = triangle.into_iter().map(|(_, bit)| bit).collect();
        assert_eq!(by_columns, codeword, "{polar}");
        checked += 1;
    }
    assert!(checked >= 12, "{checked}");
}

#[test]
fn the_words_of_real_protocols_are_codewords() {
    assert_eq!(matching_lines(include_str!("protocols.txt")), 40);
}

#[test]
fn algebraic_codes_and_ft8_match_other_encoders() {
    assert_eq!(matching_lines(include_str!("tools.txt")), 16);
}
