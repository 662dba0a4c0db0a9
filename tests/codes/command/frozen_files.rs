//! `info` and `--frozen-file`.

use serde_json::{Value, json};

use super::soft_formats::npy;
use super::{Ran, Scratch, case, run, utf16};
use crate::code;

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
    let table = run("info --code rm:8:4", b"").text();
    assert_eq!(
        table.split_once("search  ").unwrap().0,
        "spec    rm:8:4,order=reversed\nN       8\nK       4\nrate    0.5000\n\
         message not in the codeword: the code is not systematic\nfrozen  0 1 2 4\n"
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
        "{\"from\": \"a//b 3\", \"info\": [3, 4], \"frozen\": [0, 1, 2, 12], \"by\": \"me\"}",
        "{'n': 16, 'positions': [0, 1, 2, 12], 'name': 'mine'}",
        "N = 16\nfrozen = 0 1 2 12\nfrozen_values = 0 0 0 0",
        "Frozen set for N 16\n0 1 2 12",
        ",0\n0,0\n1,1\n2,2\n3,12\n",
        "0,1,2,3\n0,1,2,12\n",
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
fn a_pc_file_without_its_first_line_is_named() {
    info("polar:8:4", case("no-n.pc")).refused("first line is missing");
    info("polar:8:4", "awgn\n*\n7 6 5 3 4 2 1 0").refused("first line is missing");
}

#[test]
fn masks_are_read_with_either_mark() {
    for file in [
        "1 1 1 0 0 0 0 0",
        "0,0,0,1,1,1,1,1",
        "11100000",
        "1.0e+00\n1\n1\n0\n0\n0\n0\n0.0",
        "array([ True, True, True, False, False, False, False, False], dtype=bool)",
        "{\"mask\": [true, true, true, false, false, false, false, false]}",
    ] {
        assert_eq!(info("polar:8:5", file).text(), "0 1 2\n");
    }
    let array = npy("'|b1'", false, "8,", &[1, 1, 1, 0, 0, 0, 0, 0]);
    assert_eq!(info("polar:8:5", array).text(), "0 1 2\n");
    // At rate 1/2, either mark would do.
    for file in ["11101000", "00010111"] {
        assert_eq!(
            info("polar:8:4", file).saying("--frozen-format"),
            b"0 1 2 4\n"
        );
    }
    info("polar:8:4", "11100001").refused("--frozen-format");
    assert_eq!(
        info("polar:8:4 --frozen-format mask", "00010111").text(),
        "3 5 6 7\n"
    );
    assert_eq!(
        info("polar:8:4 --frozen-format info-mask", "00010111").text(),
        "0 1 2 4\n"
    );
}

#[test]
fn a_list_counts_from_1_if_the_flag_says_so_or_it_must() {
    assert_eq!(
        info("polar:8:4 --frozen-format one-based", "1 2 3 5").text(),
        "0 1 2 4\n"
    );
    assert_eq!(info("polar:8:4", "1 2 3 8").text(), "0 1 2 7\n");
    assert_eq!(
        info("polar:8:4", "1 2 3 5").saying("--frozen-format one-based"),
        b"1 2 3 5\n"
    );
    assert_eq!(
        info("polar:8:4 --frozen-format zero-based", "1 2 3 5").text(),
        "1 2 3 5\n"
    );
    info("polar:8:4 --frozen-format one-based", "0 1 2 4").refused("from 1 to 8");
}

#[test]
fn an_order_of_reliability_serves_any_shorter_code() {
    // The 5G sequence: each smaller K freezes one more position.
    let mut order: Vec<u32> = Vec::new();
    for k in (1..256).rev() {
        let frozen = code(&format!("polar:256:{k},design=nr")).frozen().to_vec();
        order.extend(frozen.into_iter().find(|it| !order.contains(it)));
    }
    order.push(255);
    let lines = |line: &dyn Fn(usize) -> String| (0..256).map(line).collect::<Vec<_>>().join("\n");
    let best_first = lines(&|rank| order[255 - rank].to_string());
    for spec in ["polar:256:100", "polar:32:16", "pac:16:8"] {
        let expected = run(
            &format!("info --code {spec},design=nr --format frozen"),
            b"",
        )
        .text();
        for file in [
            lines(&|rank| order[rank].to_string()),
            lines(&|rank| (order[rank] + 1).to_string()),
            lines(&|rank| format!("{rank};{}", order[rank])),
            format!("256\nawgn\n*\n{best_first}"),
            best_first.clone(),
        ] {
            assert_eq!(info(spec, file).text(), expected);
        }
    }
    let ranks = lines(&|position| {
        order
            .iter()
            .position(|&it| it as usize == position)
            .unwrap()
            .to_string()
    });
    info("polar:256:100", ranks).saying("each position's rank");
    let named = info("polar:8:5 --frozen-format worst-first", "3 0 7 1 2 4 5 6");
    assert_eq!(named.text(), "0 3 7\n");
}

#[test]
fn doubtful_lists_are_refused_with_the_cause() {
    for (file, cause) in [
        ("", "lists 0 number(s), but the code has 3"),
        ("3 4 5 6 7", "unfrozen"),
        ("1 1 0 0 0 0 0 0", "the mask has 2 one(s) and 6 zero(s)"),
        ("1 1 1 0", "a mask needs N = 8"),
        ("1 1 1 1 1 0 0 0", "--frozen-format mask or info-mask"),
        (
            "3 0 7 1 2 4 5 6",
            "--frozen-format worst-first or best-first",
        ),
        ("0 1 2 4 3 5 6 6", "position 6 is repeated"),
        ("{\"a\": [0, 1, 2], \"b\": [0, 1, 4]}", "several lists"),
        ("0:2", "\"0:2\" is no index"),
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
