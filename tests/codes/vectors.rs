//! The encoder against other encoders.

use crate::{bits, code, encode};

#[test]
fn every_vector_matches_also_from_the_full_spec() {
    let lines = include_str!("encoding.txt").lines();
    let mut checked = 0;
    for line in lines.filter(|line| !line.starts_with('#')) {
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
        checked += 1;
    }
    assert_eq!(checked, 74);
}
