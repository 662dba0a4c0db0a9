//! `info` and `--frozen-file`.

use serde_json::{Value, json};

use super::{Ran, Scratch, run, utf16};

fn info(spec: &str, file: impl AsRef<[u8]>) -> Ran {
    let scratch = Scratch::new();
    scratch.write("set", file);
    scratch.run(
        &format!("info --code {spec} --frozen-file set --format frozen"),
        b"",
    )
}

#[test]
fn info_shows_the_code() {
    assert_eq!(
        run("info --code rm:8:4", b"").text(),
        "spec    rm:8:4,order=reversed\nN       8\nK       4\nrate    0.5000\nfrozen  0 1 2 4\n"
    );
    let object = run("info --code rm:8:4 --format json", b"").quiet();
    let object: Value = serde_json::from_slice(&object).unwrap();
    assert_eq!(object["format_version"], 1);
    assert_eq!(object["frozen"], json!([0, 1, 2, 4]));
}

#[test]
fn lists_are_read_as_people_save_them() {
    let texts = [
        "0 1 2 12",
        "12,2,1,0,\n",
        "\u{FEFF}0\r\n1\r\n2\r\n12\r\n",
        "0\r1 # first two\r2\r12",
        "0/1/2/12",
        "# N = 16, K = 12\n[0, 1, // two more: 3 4\n 2, /* 5\n6 */ 12] % 7",
        "frozen_bit_positions = (0;1;2;12);",
        "{\"frozen\": [0, 1, 2, 12]}",
        "index\n\"0\"\n\"1\"\n\n\"2\"\n\"12\"\n",
        "array([ 0,  1,  2, 12], dtype=int32)",
        "[np.int64(0), np.int64(1), np.int64(2), np.int64(12)]",
        "0.000000000000000000e+00\n1.0\n2.\n1.200000000000000000e+01\n",
    ];
    let wide = [u16::to_le_bytes, u16::to_be_bytes].map(|order| utf16("0, 1\r\n2, 12", order));
    for file in texts.map(Vec::from).into_iter().chain(wide) {
        assert_eq!(info("polar:16:12", file).text(), "0 1 2 12\n");
    }
}

#[test]
fn a_pc_file_ranks_the_most_reliable_first() {
    let file = "8\nawgn\n0.5\n7 6 5 3 4 2 1 0 \n";
    assert_eq!(info("polar:8:4", file).text(), "0 1 2 4\n");
    assert_eq!(info("polar:8:4,crc=0x7", file).text(), "0 1\n");
    assert_eq!(info("pac:8:5", file).text(), "0 1 2\n");
    info("polar:16:4", file).refused("N = 16");
    info("polar:8:4", "8\nawgn\n0.5\n7 6 5 3").refused("must rank all 8");
}

#[test]
fn doubtful_lists_are_refused_with_the_cause() {
    for (file, cause) in [
        ("", "lists 0 number(s), but the code has 3"),
        ("3 4 5 6 7", "unfrozen"),
        ("1 1 1 0 0 0 0 0", "mask"),
        ("0\n1\n8", "line 3: position 8"),
        ("0\n1\n1", "line 3: position 1 is repeated"),
        ("-1 0 1", "\"-1\" is no index"),
        ("0 1 2.5", "\"2.5\" is no index"),
        ("0-2", "\"0-2\" is no index"),
        ("0 1 2 three", "\"three\" is no index"),
        ("0 one 2 3", "\"one\""),
        ("0\0\0\0", "not text"),
        (&"0 ".repeat(600_000), "1 MiB"),
    ] {
        info("polar:8:5", file).refused(cause);
    }
    info("rm:8:4", "0 1 2 4").refused("does not apply to rm");
    info("polar:8:5", "1 2 3").saying("indices count from 0");
    run("info --code polar:8:4 --frozen-file absent", b"").refused("absent");
}
