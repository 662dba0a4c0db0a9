//! `--generator-file` and `--checks-file`.

use serde_json::Value;

use super::soft_formats::npy;
use super::{Ran, Scratch, run, utf16};

const HAMMING: &str = "linear:7:4,checks=D8/B4/72";
const ROWS: &str = "1 1 0 1 1 0 0\n1 0 1 1 0 1 0\n0 1 1 1 0 0 1\n";

/// The parts of an alist of the same.
const HEAD: &str = "7 3\n3 4\n";
const WEIGHTS: &str = "2 2 2 3 1 1 1\n4 4 4\n";
const BY_COLUMNS: &str = "1 2 0\n1 3 0\n2 3 0\n1 2 3\n1 0 0\n2 0 0\n3 0 0\n";
const BY_ROWS: &str = "1 2 4 5\n1 3 4 6\n2 3 4 7\n";

fn alist() -> String {
    [HEAD, WEIGHTS, BY_COLUMNS, BY_ROWS].concat()
}

fn info(role: &str, file: impl AsRef<[u8]>) -> Ran {
    let scratch = Scratch::new();
    scratch.write("matrix", file);
    scratch.run(&format!("info --{role}-file matrix --format json"), b"")
}

fn field(json: &[u8], name: &str) -> Value {
    serde_json::from_slice::<Value>(json).unwrap()[name].take()
}

#[test]
fn rows_are_read_as_people_save_them() {
    let texts = [
        ROWS.to_owned(),
        ROWS.replace(' ', ""),
        ROWS.replace(' ', ",").replace('\n', "\r\n"),
        ROWS.replace(' ', ";").replace('\n', "\r"),
        ROWS.replace(' ', ".000000000000000000e+00 "),
        ROWS.replace(' ', ",0;").replace('\n', ",0\n"),
        ROWS.replace('0', "."),
        ROWS.replace('0', "False").replace('1', "True"),
        format!("# Hamming\n\nParity checks\n{ROWS}\n"),
        format!("3 7\n{ROWS}"),
        format!("{ROWS}0 1 1 0 1 1 0\n0 0 0 0 0 0 0\n"),
        ",0,1,2,3,4,5,6\n0,1,1,0,1,1,0,0\n1,1,0,1,1,0,1,0\n2,0,1,1,1,0,0,1\n".to_owned(),
        r#"["1101100", "1011010", "0111001"]"#.to_owned(),
        "[1 1 0 1\n  1 0 0]\n[1 0 1 1\n  0 1 0]\n[0 1 1 1\n  0 0 1]\n".to_owned(),
        format!("# name: H\n# type: matrix\n# rows: 3\n# columns: 7\n{ROWS}"),
        "1101|100\n1011|010\n0111|001".to_owned(),
        "H = [1 1 0 1 1 0 0; 1 0 1 1 0 1 0\n     0 1 1 1 0 0 1]; % Hamming".to_owned(),
        "array([[1, 1, 0, 1,\n 1, 0, 0],\n [1, 0, 1, 1, 0, 1, 0], [0, 1, 1, 1, 0, 0, 1]], dtype=uint8)".to_owned(),
    ];
    let bits = Vec::from_iter(ROWS.split_whitespace().map(|bit| u8::from(bit == "1")));
    let by_columns = Vec::from_iter((0..21).map(|at| bits[at % 3 * 7 + at / 3]));
    let others = [
        utf16(ROWS, u16::to_le_bytes),
        npy("'|u1'", false, "3, 7", &bits),
        npy("'|b1'", true, "3, 7", &by_columns),
    ];
    for file in texts.map(String::into_bytes).into_iter().chain(others) {
        let json = info("checks", &file).quiet();
        assert_eq!(field(&json, "code"), HAMMING, "{}", file.escape_ascii());
    }
    info("checks", ROWS.replace(' ', ",").replace('\n', ",\n")).saying("left out of N = 7");
}

#[test]
fn alists_are_read_with_their_quirks() {
    for file in [
        alist(),
        alist().replace(" 0", ""),
        alist().replace(' ', "\t").replace('\n', " \r\n\r\n"),
        alist().replace("1 2 3", "3 1 2"),
        alist().replace("2 2 2 3 1", "2 2 2 3\n1"),
        format!("# Hamming\n{}", alist().replace("4 4 4", "4 4 4 # rows")),
        [HEAD, WEIGHTS, BY_COLUMNS].concat(),
        [HEAD, BY_COLUMNS].concat(),
        [HEAD, BY_COLUMNS, BY_ROWS].concat(),
    ] {
        assert_eq!(
            field(&info("checks", &file).quiet(), "code"),
            HAMMING,
            "{file}"
        );
    }
    let rows_first = ["3 7\n4 3\n4 4 4\n2 2 2 3 1 1 1\n", BY_ROWS, BY_COLUMNS].concat();
    let json = info("checks", rows_first).saying("read as 3 rows of N = 7 bits");
    assert_eq!(field(&json, "code"), HAMMING);
    let json = info("checks", ROWS.repeat(3)).saying("read as 9 checks on N = 7 bits");
    assert_eq!(field(&json, "code"), HAMMING);
    // An empty column has an empty line.
    let json = info("generator", "3 1\n1 2\n1 0 1\n2\n1\n\n1\n1 3\n").quiet();
    assert_eq!(field(&json, "code"), "linear:3:1,generator=A");
}

#[test]
fn matrix_market_files_are_read_by_their_rules() {
    let bits = Vec::from_iter(ROWS.split_whitespace());
    let ones = (0..21).filter(|&at| bits[at] == "1");
    let places = String::from_iter(ones.map(|at| format!("{} {}\n", at / 7 + 1, at % 7 + 1)));
    let file = |kind: &str, body: &str| format!("%%MatrixMarket matrix {kind}\n%\n{body}");
    let pattern = file("coordinate pattern general", &format!("3 7 12\n{places}"));
    let valued = format!("3 7 13\n3 1 0\n{}", places.replace('\n', " 1.0e0\n"));
    let by_columns =
        String::from_iter((0..21).map(|at| format!("{}\n", bits[at % 3 * 7 + at / 3])));
    for text in [
        pattern.replace('\n', "\r\n"),
        file("coordinate real general", &valued),
        file("array integer general", &format!("3 7\n{by_columns}")),
    ] {
        assert_eq!(
            field(&info("checks", &text).quiet(), "code"),
            HAMMING,
            "{text}"
        );
    }
    let lower = file("coordinate pattern symmetric", "3 3 3\n1 1\n2 1\n3 3\n");
    let json = info("generator", lower).quiet();
    assert_eq!(field(&json, "code"), "linear:3:3,generator=C/8/2");
    for (text, cause) in [
        (
            pattern.replace("7 12", "7 13"),
            "12 entries, but declares 13",
        ),
        (pattern.replace("3 7\n", "3 8\n"), "no index from 1 to 7"),
        (pattern.replace("3 7\n", "3 4\n"), "listed twice"),
        (pattern.replace("3 7 12", "3 7000 12"), "N is 7000"),
        (
            file("coordinate real general", "3 7 1\n1 1 2\n"),
            "not binary",
        ),
    ] {
        info("checks", text).refused(cause);
    }
}

#[test]
fn qc_files_shift_the_identity_to_the_right() {
    const QC: &str = "3 2 4\n\n0 1 -1\n-1 3 2\n";
    let rows = "840/420/210/180/012/081/048/024";
    let expected = format!("linear:12:4,checks={rows}");
    assert_eq!(field(&info("checks", QC).quiet(), "code"), expected);
    let json = info("checks", format!("{QC}\n0 1 1\n")).saying("punctures");
    assert_eq!(field(&json, "code"), expected);
    info("checks", QC.replace("3 2\n", "3\n")).refused("line 4 has 2 shifts");
    info("checks", QC.replace("3 2 4", "3 2 400")).refused("N is 1200");
}

#[test]
fn the_message_stands_where_the_flag_or_the_file_puts_it() {
    let scratch = Scratch::new();
    let heading = "# Positions of the information bits in the codewords:";
    scratch.write("h", alist());
    scratch.write("other", "1001101\n0101011\n0010111\n");
    scratch.write("listed", format!("{}{heading}\n4\n5 4 2 0\n", alist()));
    for (arguments, message) in [
        ("other --message last", "1010\n"),
        ("h --message 3/1/2/0", "1011\n"),
        ("listed --message 0/2/1/3", "1101\n"),
    ] {
        let decode = format!("decode --bits text --format bits --checks-file {arguments}");
        assert_eq!(
            scratch.run(&decode, b"1011010").text(),
            message,
            "{arguments}"
        );
    }
    let listed = scratch.run("decode --format bits --checks-file listed", b"1011010");
    assert_eq!(listed.saying("at positions 5 4 2 0;"), [1, 0, 1, 1]);
    let json = scratch.run("info --checks-file other --message last --format json", b"");
    assert_eq!(
        field(&json.quiet(), "message_positions"),
        serde_json::json!([3, 4, 5, 6])
    );
    (scratch.run("info --checks-file h --message 0/1/3/4", b"")).refused("do not fix a codeword");
    run("info --code bch:7:4 --message last", b"").refused("cannot be used with");
    info("checks", format!("{}{heading}\n4\n6 5 4\n", alist())).refused("lists 3 positions");

    // AFF3CT writes a generator with its columns first.
    let transposed = ["3 7\n4 3\n4 4 4\n2 2 2 3 1 1 1\n", BY_ROWS, BY_COLUMNS].concat();
    let json = info("generator", format!("{transposed}{heading}\n3\n4 5 6\n")).saying("N = 7");
    assert_eq!(field(&json, "code"), "linear:7:3,generator=D8/B4/72");
}

#[test]
fn printouts_and_containers_are_refused_by_name() {
    const GENERATOR: &str = "1 0 0 0 1 1 0\n0 1 0 0 1 0 1\n0 0 1 0 0 1 1\n0 0 0 1 1 1 1\n";
    let octave = |name: &str, rows: &str| format!("# name: {name}\n# type: matrix\n{rows}\n\n");
    for (file, cause) in [
        ("1101100 1011010 0111001".to_owned(), "may be rows"),
        (octave("G", GENERATOR) + &octave("H", ROWS), "two matrices"),
        (format!("{GENERATOR}\n{ROWS}"), "two matrices"),
        (format!("G = [{GENERATOR}]\nH = [{ROWS}]"), "two matrices"),
        (format!("7 4\n{ROWS}"), "if it holds N and K"),
        (
            "H =\n\n  Columns 1 through 3\n\n 1 1 0\n 0 1 1\n\n  Column 4\n\n 1\n 0\n".to_owned(),
            "printout of MATLAB",
        ),
        (
            "[ [ Z(2)^0, 0*Z(2) ],\n [ Z(2)^0, Z(2)^0 ] ]".to_owned(),
            "printout of GAP",
        ),
        (
            "GF([[1, 1, 0],\n    [0, 1, 1]], order=2)".to_owned(),
            "galois",
        ),
        (
            "[3, 2, 2] Linear Code over GF(2)\nGenerator matrix:\n[1 0 1]\n[0 1 1]\n".to_owned(),
            "Magma",
        ),
    ] {
        info("checks", file).refused(cause);
    }
    info("checks", b"PK\x03\x04\x14\0").refused("numpy.load(FILE)");
    info("checks", b"MATLAB 5.0 MAT-file\0").refused("scipy.io.loadmat");
    info("checks", b"\x1F\x8B\x08\x08\0").refused("gunzip");
}

#[test]
fn refusals_name_the_cause() {
    for (file, cause) in [
        (String::new(), "holds no matrix"),
        ("\0\u{1}\0\u{1}".to_owned(), "not text"),
        (
            ROWS.replace("1 0 1 1 0 1 0", "1 0 1 1 0 1"),
            "line 2: the rows are ragged",
        ),
        (
            ROWS.replace("0 0 1", "0 0 2"),
            "line 3: the matrix is not binary",
        ),
        (ROWS.replace("0 0 1", "0 10"), "not binary"),
        (ROWS.replace("0 0 1", "0 ... 1"), "leaves values out"),
        (ROWS.replace("0 0 1", "0 x 1"), "neither 0 nor 1"),
        (
            format!("#N/A 1 0 1 1 0 0\n{ROWS}"),
            "line 1 has a spreadsheet's error",
        ),
        ("1,,0,1\n0,,1,1\n".to_owned(), "line 1 has an empty cell"),
        (",1,0,1\n0,1,1,1\n1,1,1,0\n".to_owned(), "empty cell"),
        ("1,1,0,1\n0,1,1,\n".to_owned(), "line 2 is short of values"),
        ("[[1, 1, 0], [1, 0".to_owned(), "cut short"),
        ("1 0\n0 1\n".to_owned(), "no message bit"),
        ("1 ".repeat(257), "N is 257, but the limit"),
        ("1 0 1\n".repeat(1 << 20), "over 4 MiB"),
        ("8000 4000\n3 6\n".to_owned(), "N is 8000, but the limit"),
        ("7 99999999999\n3 6\n".to_owned(), "but the limit"),
        (
            alist().replace("7 3\n", "7 3 64\n"),
            "not binary: its first line says that it is over GF(64)",
        ),
        (alist().replace("2 3 4 7\n", ""), "cut short"),
        (alist().replace("4 4 4", "4 4 5"), "add up to 12"),
        (
            alist().replace("2 3 4 7", "2 3 4 6"),
            "row 3 and of column 6 disagree",
        ),
        (
            alist().replace("3 0 0", "4 0 0"),
            "line 11: row 4 is out of range",
        ),
        (
            alist().replace("1 2 3", "1 2 2"),
            "line 8: row 2 is listed twice",
        ),
        (
            alist().replace("1 2 3", "1 2 x"),
            "line 8: \"x\" is no whole number",
        ),
    ] {
        info("checks", file).refused(cause);
    }
    info("generator", format!("{ROWS}0 1 1 0 1 1 0\n"))
        .refused("dependent, with rank 3 of 4: row 4");
    info("generator", "10\n01\n11\n").refused("transpose");
    run("info --checks-file absent", b"").refused("--checks-file absent");
    run("info", b"").refused("--generator-file");
    run("info --code rm:8:4 --checks-file h", b"").refused("cannot be used with");
    run("info --checks-file h --frozen-file f", b"").refused("cannot be used with");
    run("info --code bch:7:4 --format frozen", b"").refused("has no frozen set");
}

#[test]
fn a_file_serves_as_a_code_and_is_never_written_over() {
    let scratch = Scratch::new();
    scratch.write("h", ROWS);
    let table = scratch.run("info --checks-file h", b"").text();
    assert_eq!(
        table.split_once("search  ").unwrap().0,
        format!(
            "spec    {HAMMING}\nN       7\nK       4\nrate    0.5714\nmessage at positions 0-3\n"
        )
    );
    let word = scratch
        .run("encode --checks-file h --bits text", b"1011")
        .text();
    assert_eq!(word, "1011010\n");
    let decode = "decode --checks-file h --bits text --format text";
    assert_eq!(
        scratch
            .run(decode, b"-1 -0.1 -1 -1 1 -1 1")
            .saying("at positions 0-3"),
        b"1011\n"
    );
    scratch
        .run("info --checks-file h -o h", b"")
        .refused("the same file");
    assert_eq!(scratch.read("h"), ROWS);
}

fn published(name: &str) -> Vec<u8> {
    crate::outside::read(&format!("matrices/{name}"))
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs POLARSSD_TEST_DATA")]
fn published_files_give_their_codes() {
    for (name, role, n, k, is_unstructured) in [
        ("bch-63-45.txt", "checks", 63, 45, false),
        ("polar-128-64.txt", "checks", 128, 64, false),
        ("array-49-24.alist", "checks", 49, 24, false),
        ("mackay-96-48.alist", "checks", 96, 48, true),
        ("ccsds-128-64.alist", "checks", 128, 64, false),
        ("bch-63-36.alist", "checks", 63, 36, false),
        ("ebch-128-64.txt", "checks", 128, 64, false),
        ("ldpc-32-16.alist", "checks", 32, 16, false),
        ("golay-23-12-short.alist", "checks", 23, 12, false),
        ("generator-8-4.alist", "generator", 8, 4, false),
    ] {
        let json = info(role, published(name)).quiet();
        assert_eq!(
            [field(&json, "length"), field(&json, "message_length")],
            [n, k],
            "{name}"
        );
        assert_eq!(field(&json, "unstructured"), is_unstructured, "{name}");
    }
    info("checks", published("gf64-16-8.alist")).refused("GF(64)");
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs POLARSSD_TEST_DATA")]
fn real_satellite_words_decode() {
    let names = [
        "ax100-golay.txt",
        "ax100-golay.f32",
        "ax100-golay-messages.txt",
    ];
    let [checks, soft, listed] = names.map(published);
    let as_bits = |hex| format!("{:012b}", u16::from_str_radix(hex, 16).unwrap());
    let listed = Vec::from_iter(str::from_utf8(&listed).unwrap().lines().map(as_bits));
    assert_eq!(listed.len(), 81);

    let scratch = Scratch::new();
    scratch.write("h", checks);
    let words = scratch
        .run("decode --checks-file h --bits text --write word", &soft)
        .text();
    assert_eq!(
        Vec::from_iter(words.lines().map(|word| &word[12..])),
        listed
    );

    // The manual's spec has the message where the radio has it.
    let manual = include_str!("../../../docs/linear-codes.md");
    let spec = manual
        .split('`')
        .find(|it| it.starts_with("linear:24:12"))
        .unwrap();
    let messages = run(&format!("decode --code {spec} --bits text"), &soft).text();
    assert_eq!(Vec::from_iter(messages.lines()), listed);
}
