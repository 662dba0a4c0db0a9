//! The formats that `decode` reads.

use std::io::{Read, Write};

use super::{Ran, Scratch, case, run, utf16};

const DECODE: &str = "decode --code rm:8:4 --bits text";

/// The `rm:8:4` codewords of 0111 and 0011, each with one weak error.
const FRAMES: [[f64; 8]; 2] = [
    [-1.5, -1.25, 1.5, -0.25, 1.75, 1.5, -1.25, -1.5],
    [1.5, 1.25, -0.5, 1.5, -1.5, -1.75, -1.25, -1.5],
];
const MESSAGES: &str = "0111\n0011\n";

/// The messages of the files `llr*`.
const LLR_MESSAGES: &str = "11001101010111011010111010111111\n10101010000100000010001110100010\n";

fn decode_file(name: &str, contents: impl AsRef<[u8]>) -> Ran {
    let scratch = Scratch::new();
    scratch.write(name, contents);
    scratch.run(&format!("{DECODE} {name}"), b"")
}

/// [`FRAMES`] as text, with `{}` in `cell` standing for a value.
fn table(cell: &str, between_cells: &str, between_rows: &str) -> String {
    let row = |row: [f64; 8]| {
        row.map(|it| cell.replace("{}", &it.to_string()))
            .join(between_cells)
    };
    FRAMES.map(row).join(between_rows)
}

pub fn npy(kind: &str, is_fortran: bool, shape: &str, data: &[u8]) -> Vec<u8> {
    let order = if is_fortran { "True" } else { "False" };
    let header = format!("{{'descr': {kind}, 'fortran_order': {order}, 'shape': ({shape}), }}\n");
    let size = (header.len() as u16).to_le_bytes();
    [b"\x93NUMPY\x01\x00", &size[..], header.as_bytes(), data].concat()
}

fn doubles() -> Vec<u8> {
    (FRAMES.as_flattened().iter().flat_map(|it| it.to_le_bytes())).collect()
}

#[test]
fn a_file_is_read_by_its_ending_and_a_pipe_by_the_flag() {
    let decode = "decode --code polar:64:32 --bits text";
    for (name, format, look) in [
        ("llr.f32", "f32", ""),
        (
            "llr.f64",
            "f64",
            "looks like float64, but is read as float32; use --format f64",
        ),
        ("llr.i8", "i8", "but is read as float32; use --format i8"),
        ("llr.npy", "npy", "read as with --format npy"),
        ("llr-bom.csv", "text", "read as with --format text"),
    ] {
        let (scratch, bytes) = (Scratch::new(), case(name));
        scratch.write(name, &bytes);
        assert_eq!(
            scratch.run(&format!("{decode} {name}"), b"").text(),
            LLR_MESSAGES
        );
        assert_eq!(
            run(&format!("{decode} --format {format}"), &bytes).text(),
            LLR_MESSAGES
        );
        let unnamed = run(decode, &bytes).saying(look);
        assert_eq!(
            unnamed == LLR_MESSAGES.as_bytes(),
            !["f64", "i8"].contains(&format)
        );
    }
    let shorts = FRAMES
        .as_flattened()
        .iter()
        .flat_map(|it| ((it * 1e3) as i16).to_le_bytes());
    assert_eq!(
        decode_file("soft.I16", shorts.collect::<Vec<u8>>()).text(),
        MESSAGES
    );
}

#[test]
fn float32_is_read_under_any_name() {
    let (scratch, soft) = (Scratch::new(), case("llr.f32"));
    for name in [
        "x.npy", "x.txt", "x.csv", "x.bits", "x.i8", "x.i16", "x.f64",
    ] {
        scratch.write(name, &soft);
        let ran = scratch.run(
            &format!("decode --code polar:64:32 --bits text {name}"),
            b"",
        );
        assert!(!ran.stderr.contains("warning"), "{name}: {}", ran.stderr);
        assert_eq!(ran.stdout, LLR_MESSAGES.as_bytes(), "{name}");
    }
    // These bytes are the letters "fff?".
    assert_eq!(
        run(DECODE, &0.9f32.to_le_bytes().repeat(8)).text(),
        "0000\n"
    );
}

#[test]
fn npy_is_read_in_any_type_and_order() {
    let values = FRAMES.as_flattened().iter();
    let columns = (0..16).map(|place| FRAMES[place % 2][place / 2]);
    let fortran: Vec<u8> = columns.flat_map(f64::to_le_bytes).collect();
    let mut files = vec![
        npy("'<f8'", false, "16,", &doubles()),
        npy("'<f8'", false, "1, 2, 8, 1", &doubles()),
        npy("'<f8'", true, "2, 8", &fortran),
        npy("'<f8'", false, "2L, 8L", &doubles()),
        npy("'=f8'", false, "2, 8", &doubles()),
        npy("'f8'", false, "2, 8", &doubles()),
        npy("'float64'", false, "2, 8", &doubles()),
        doubles()
            .chunks(64)
            .flat_map(|row| npy("'<f8'", false, "8,", row))
            .collect(),
    ];
    let places = (0..16).map(|place| FRAMES[place % 2][place / 2 % 2 * 4 + place / 4]);
    let cube: Vec<u8> = places.flat_map(f64::to_le_bytes).collect();
    files.push(npy("'<f8'", true, "2, 2, 4", &cube));
    for kind in ["f2", "f4", "f8", "i1", "i2", "i4", "i8"] {
        let store = |value: &f64| match (kind, value.to_bits()) {
            ("f2", bits) => {
                let magnitude = ((bits << 1 >> 43) - (1008 << 10)) as u16;
                (magnitude | ((bits >> 63) as u16) << 15)
                    .to_le_bytes()
                    .to_vec()
            }
            ("f4", _) => (*value as f32).to_le_bytes().to_vec(),
            ("f8", _) => value.to_le_bytes().to_vec(),
            _ => ((value * 8.0) as i64).to_le_bytes()[..kind[1..].parse().unwrap()].to_vec(),
        };
        let little: Vec<u8> = values.clone().flat_map(store).collect();
        let big: Vec<u8> = values
            .clone()
            .flat_map(|it| store(it).into_iter().rev())
            .collect();
        files.push(npy(&format!("'<{kind}'"), false, "2, 8", &little));
        files.push(npy(&format!("'>{kind}'"), false, "2, 8", &big));
    }
    if cfg!(target_arch = "x86_64") {
        let extend = |value: &f64| {
            let bits = u128::from(value.to_bits());
            let exponent = (bits >> 52 & 0x7FF) + 15360;
            (0xAB << 80 | bits >> 63 << 79 | exponent << 64 | 1 << 63 | (bits % (1 << 52)) << 11)
                .to_le_bytes()
        };
        files.push(npy(
            "'<f16'",
            false,
            "16,",
            &values.flat_map(extend).collect::<Vec<u8>>(),
        ));
    }
    for file in files {
        assert_eq!(decode_file("soft.npy", file).text(), MESSAGES);
    }
}

#[test]
fn doubtful_npy_is_named() {
    let data = doubles();
    let nested = format!("{}8,{}", "(".repeat(500), ")".repeat(500));
    for (file, cause) in [
        (npy("'<c16'", false, "8,", &data), "complex"),
        (npy("'|O'", false, "8,", &data), "must be real numbers"),
        (npy("[('a', '<f8')]", false, "16,", &data), "records"),
        (npy("'<f8'", false, &nested, &data), "no valid shape"),
        (
            npy("'<f8'", false, "4294967296, 4294967296", &data),
            "no valid shape",
        ),
        (npy("'<f8'", true, "1000000000, 8", &data), "limit"),
        (npy("'<f8'", true, "3, 8", &data), "no frame is whole"),
        (b"\x93NUMPY\x02\x00\xFF\xFF\xFF\xFF".to_vec(), "64 KiB"),
        (
            b"\x93NUMPY\x01\x00\x70\x00{".to_vec(),
            "ends within its header",
        ),
        (b"PK\x03\x04".repeat(8), ".npz"),
    ] {
        decode_file("soft.npy", file).refused(cause);
    }
    decode_file("soft.npy", npy("'<f8'", false, "8, 2", &data)).saying("transpose");
    decode_file("soft.npy", npy("'<f8'", false, "4, 4", &data)).saying("rows of 4 values");
    let cut = decode_file("soft.npy", npy("'<f8'", false, "3, 8", &data));
    assert_eq!(cut.saying("lacks 64 bytes"), MESSAGES.as_bytes());
    let long = decode_file("soft.npy", npy("'<f8'", false, "8,", &data));
    assert_eq!(long.saying("the rest is not read"), b"0111\n");
}

#[test]
fn text_is_read_as_people_save_it() {
    let (plain, german) = (
        table("{}", ",", "\n"),
        table("{}", ";", "\r\n").replace('.', ","),
    );
    let numbered = |row: usize| format!("{row},{}", plain.lines().nth(row).unwrap());
    let texts = [
        table("{}", " ", "\n"),
        table("{}", "\t", "\r"),
        table("{}", "\n", "\n\n"),
        table("{}", ",", ","),
        table("{}e+00", "|", "|\n"),
        table("{}D0", "\u{A0}", "\n").replace('-', "−"),
        table("\"{}\"", ",", "\n"),
        table("\"{}\"", ",", "\n").replace('.', ","),
        table("{}", "\n", "\n").replace('.', ","),
        table("{}", " ", "\n").replace('.', ","),
        plain
            .replace('.', "")
            .replace("15", "150")
            .replace("-05", "-50"),
        format!("\u{FEFF}sep=;\r\nRun 3 at 2,5 dB\r\n\r\na;b;c;d;e;f;g;h\r\n{german}\r\n;;;\r\n"),
        format!(
            "# rm:8:4 [soft]\nllr 0,llr 1\n{}",
            table("{}", ",", " % one\n// two\n")
        ),
        format!("0,1,2,3,4,5,6,7\n{plain}"),
        format!(",0,1,2,3,4,5,6,7\n{}\n{}\n", numbered(0), numbered(1)),
        format!("frame,a,b,c,d,e,f,g,h\n{}\n{}\n", numbered(0), numbered(1)),
        format!("{{\"n\": 8, \"llr\": [[{}]]}}", table("{}", ",\n", "], [")),
        format!("array([[{}]], dtype=float32)", table("{}", ", ", "],\n [")),
        format!("[{}]", table("np.float64({})", ", ", ", ")),
        format!("y = [{}];", table("{}", " ", ";\n")),
    ];
    let wide = [u16::to_le_bytes, u16::to_be_bytes].map(|order| utf16(&german, order));
    for file in texts.map(Vec::from).into_iter().chain(wide) {
        let shown = file.escape_ascii().to_string();
        assert_eq!(decode_file("soft.csv", &file).text(), MESSAGES, "{shown}");
        assert_eq!(
            run(DECODE, &file).saying("--format text"),
            MESSAGES.as_bytes()
        );
    }
    let special = "-inf -1 NaN 1 +1 Infinity -1 -1";
    assert_eq!(
        decode_file("soft.txt", special).saying("held NaN"),
        b"0111\n"
    );
}

#[test]
fn text_that_could_be_misread_is_refused_or_warned_of() {
    for (text, cause) in [
        ("1,2,3\n1,,3", "line 2: a cell is empty"),
        (",2,3,4,5,6,7,8\n1,2,3,4,5,6,7,8", "line 1: a cell is empty"),
        ("1;2;3;4;5;6;7;8\n;2;3;4;5;6;7;8", "line 2: a cell is empty"),
        ("1.5\t\t3\t4\t5\t6\t7\t8\n", "line 1: a cell is empty"),
        ("1.5,0.5+2j", "is complex"),
        ("1\n2\n\"\"\n3", "line 3: a cell is empty"),
        ("a,b\r\n#N/A,1.5", "line 2: found #N/A"),
        ("1.5,abc,2.5", "line 1: \"abc\" is no number"),
        ("llr\nabout 1.5\n2.5", "\"about\" is no number"),
        ("1.5 50% 2.5", "\"50%\" is no number"),
        ("1.5,(2.5)", "minus sign"),
        ("1,5;2,5\n1.234;2,5", "line 1 has a decimal comma"),
        ("1,5\n2,-5", "decimal comma"),
        ("[1.5 ... 2.5]", "save the whole array"),
        ("llr,snr\n", "no values"),
        (&"1\0.\0e\0 \0".repeat(8), "byte-order mark"),
    ] {
        decode_file("soft.csv", text).refused(cause);
    }
    let plain = table("{}", ",", "\n");
    for (text, cause) in [
        (
            table("{}", ",", ",1\n") + ",1",
            "line 1 ends a row of 9 value(s)",
        ),
        (
            format!("{plain}\n1,-1\n{plain}"),
            "line 3 ends a row of 2 value(s)",
        ),
        ("1 -1 1 -1\n".repeat(4), "a frame has 8"),
        (
            format!("0\n{}", table("{}", "\n", "\n")),
            "the column's name",
        ),
        (table("{}e-60", ",", "\n"), "outside the range of float32"),
    ] {
        decode_file("soft.csv", text).saying(cause);
    }
}

#[test]
fn hard_bits_are_read_in_any_form() {
    // One bit of each codeword is wrong.
    let bits = crate::bits("1101001100101111");
    let floats: Vec<u8> = bits
        .iter()
        .flat_map(|&it| f32::from(it).to_le_bytes())
        .collect();
    let longs: Vec<u8> = bits
        .iter()
        .flat_map(|&it| i64::from(it).to_le_bytes())
        .collect();
    let (lines, bools) = (b"11010011\n00101111\n", npy("'|b1'", false, "2, 8", &bits));
    for file in [&bits[..], lines, &bools] {
        assert_eq!(run(DECODE, file).saying("looks like"), MESSAGES.as_bytes());
    }
    let array = npy("'<i8'", false, "16,", &longs);
    let cells = b"1,1,0,1,0,0,1,1\n0,0,1,0,1,1,1,1";
    for file in [&bits[..], lines, cells, &floats, &bools, &array] {
        let arguments = format!("{DECODE} --format bits --positive-bit 1");
        assert_eq!(run(&arguments, file).text(), MESSAGES);
    }
    let packed = "decode --code rm:8:4 --format bits --bits packed";
    assert_eq!(run(packed, &[0xD3, 0x2F]).quiet(), [0x73]);
    assert_eq!(run(packed, &[0; 16]).quiet(), [0; 8]);
    assert_eq!(run(packed, &bits).saying("only sets the output"), [0x73]);
    let soft = npy("'<f8'", false, "16,", &doubles());
    run(&format!("{DECODE} --format bits"), &soft).refused("only 0 and 1");
}

#[test]
fn unsigned_values_are_centred_and_run_from_0_to_1() {
    let values = || FRAMES.as_flattened().iter();
    let bytes = Vec::from_iter(values().map(|it| (127.5 - 60.0 * it) as u8));
    let shorts =
        Vec::from_iter(values().flat_map(|it| ((32767.5 - 9e3 * it) as u16).to_le_bytes()));
    for (format, file) in [("u8", bytes), ("u16", shorts)] {
        let messages = decode_file(&format!("soft.{format}"), &file).saying("taken to mean 1");
        assert_eq!(messages, MESSAGES.as_bytes());
        let inverted = Vec::from_iter(file.iter().map(|byte| !byte));
        let arguments = format!("{DECODE} --format {format} --positive-bit 0");
        assert_eq!(run(&arguments, &inverted).text(), MESSAGES);
    }
}

#[test]
fn hex_words_are_read_with_their_first_bit_highest() {
    let hex = format!("{DECODE} --format hex");
    for text in [
        "D3\n2F\n",
        "0xd3\r\n\r\n0X2f",
        "# words\n*D3;\n2 F # second\n",
    ] {
        assert_eq!(run(&hex, text.as_bytes()).text(), MESSAGES, "{text}");
    }
    run(&hex, b"D3\nF\n").refused("line 2: it has 1 hex digits, but a word of 8 bits has 2");
    run(&hex, b"D3\nG3\n").refused("\"G3\" is not hex");
    let short = "decode --code bch:7:4 --bits text --format hex";
    assert_eq!(run(short, b"FE").text(), "1111\n");
    run(short, b"7F").refused("shift it left");

    // These are POCSAG's sync and idle words.
    let (decode, words) = (
        "decode --code bch:32:21 --bits text",
        b"7CD215D8\n7A89C197\n",
    );
    run(decode, words).refused("use --format hex");
    run(&format!("{decode} --format bits"), words).refused("use --format hex");
    assert_eq!(
        run(&format!("{decode} --format hex"), words).text(),
        "011111001101001000010\n011110101000100111000\n"
    );
}

#[test]
fn the_corrected_word_is_written_as_it_was_sent() {
    let decode = "decode --code rm:8:4 --format f64 --write word";
    assert_eq!(
        run(&format!("{decode} --bits text"), &doubles()).text(),
        "11000011\n00001111\n"
    );
    assert_eq!(
        run(&format!("{decode} --bits packed"), &doubles()).quiet(),
        [0xC3, 0x0F]
    );
    let masked = "decode --code bch:7:4,mask=0E --format bits --bits text --write word";
    assert_eq!(run(masked, b"0100111").text(), "0000111\n");
    // The second word is as far from the code as any can be.
    let dropping =
        "decode -c golay:24:12 -f hex --bits text --write word --false-alarm 0.01 --drop-rejected";
    assert_eq!(
        run(dropping, b"FFFFFE\nF00000\n").saying("left out"),
        b"111111111111111111111111\n"
    );
}

#[test]
fn every_format_works_on_a_live_pipe() {
    let line = table("{}", ",", "\n").lines().next().unwrap().to_owned();
    for (flag, frame) in [
        ("", format!("{line}\n").into_bytes()),
        ("", format!("a,b\n{line}\r").into_bytes()),
        (
            " --format text",
            line.replace(',', " ")
                .into_bytes()
                .into_iter()
                .chain(*b" ")
                .collect(),
        ),
        ("", npy("'<f8'", false, "1000, 8", &doubles()[..64])),
        (" --format f64", doubles()[..64].to_vec()),
        (" --format bits", crate::bits("11000011")),
        (" --format bits", b"11000011".to_vec()),
        (" --format hex", b"C3\n".to_vec()),
    ] {
        let scratch = Scratch::new();
        let mut child = scratch.spawn(&format!("{DECODE}{flag}"));
        let mut stdin = child.stdin.take().unwrap();
        frame
            .chunks(3)
            .for_each(|bytes| stdin.write_all(bytes).unwrap());
        let mut message = [0; 5];
        child
            .stdout
            .as_mut()
            .unwrap()
            .read_exact(&mut message)
            .unwrap();
        assert_eq!(&message, b"0111\n");
        drop(stdin);
        assert_eq!(Ran::of(child).status, Some(0));
    }
}

#[test]
fn endless_input_past_a_limit_is_refused() {
    for (start, repeated, cause) in [
        ("1.5 2.5 ", "1", "1024 bytes"),
        ("", "x", "1 MiB"),
        ("", " ", "1 MiB"),
        ("#", "x", "1 MiB"),
        ("", "title\n", "1 MiB"),
    ] {
        let scratch = Scratch::new();
        let mut child = scratch.spawn(&format!("{DECODE} --format text"));
        let (mut stdin, block) = (child.stdin.take().unwrap(), repeated.repeat(4096));
        stdin.write_all(start.as_bytes()).unwrap();
        assert!((0..1000).any(|_| stdin.write_all(block.as_bytes()).is_err()));
        Ran::of(child).refused(cause);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_longer_input_takes_no_more_memory() {
    let line = table("{}", ",", ",") + ",";
    for (start, frames) in [
        (b"llr\n".to_vec(), line.into_bytes()),
        (npy("'<f8'", false, "1000000000, 8", &[]), doubles()),
    ] {
        let scratch = Scratch::new();
        let mut child = scratch.spawn(&format!("{DECODE} -o /dev/null"));
        let (mut stdin, block) = (child.stdin.take().unwrap(), frames.repeat(10_000));
        stdin.write_all(&start).unwrap();
        let peaks = [2, 18].map(|blocks| {
            (0..blocks).for_each(|_| stdin.write_all(&block).unwrap());
            let status = std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap();
            let mut words = status
                .split_whitespace()
                .skip_while(|&word| word != "VmHWM:");
            words.nth(1).unwrap().parse::<u64>().unwrap()
        });
        assert!(peaks[1] < peaks[0] + 1024, "{peaks:?} KiB");
        drop(stdin);
        assert_eq!(Ran::of(child).status, Some(0));
    }
}
