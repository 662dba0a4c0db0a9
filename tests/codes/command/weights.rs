//! `info --weights`.

use super::run;

#[test]
fn info_counts_the_lowest_weights() {
    let text = run("info --code golay:24:12 --weights 9", b"").text();
    let lines: Vec<_> = text
        .lines()
        .filter(|line| line.starts_with("weight"))
        .collect();
    let expected = [
        "8: 759 words",
        "12: 2576 words",
        "16: 759 words",
        "24: 1 word",
    ];
    assert_eq!(lines, expected.map(|line| format!("weight  {line}")));

    let json = run("info --weights --format json --code bch:64:36", b"").text();
    assert!(
        json.contains(r#""weights":[{"weight":12,"count":30240,"complete":true}]"#),
        "{json}"
    );
    assert!(
        !run("info --code rm:8:4 --format json", b"")
            .text()
            .contains("weights")
    );
}

#[test]
fn a_bad_count_of_weights_is_refused() {
    run("info --code rm:8:4 --weights 0", b"").refused("from 1 to 256");
    run("info --code rm:8:4 --weights 257", b"").refused("from 1 to 256");
    run("info --code rm:8:4 --weights --format frozen", b"").refused("--weights");
}
