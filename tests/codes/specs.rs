//! What specs mean, and which are refused.

use polarssd::{Code, ErrorKind};

use crate::code;

#[test]
fn the_full_spec_spells_out_every_default() {
    for (spec, full) in [
        (
            " Polar : 64 : 57 ",
            "polar:64:57,design=bhattacharyya,order=reversed",
        ),
        (
            "polar:8:4,DESIGN = GA",
            "polar:8:4,design=ga,design-snr=0,order=reversed",
        ),
        (
            "polar:8:4,design-snr=-1.5",
            "polar:8:4,design=bhattacharyya,design-snr=-1.5,order=reversed",
        ),
        (
            "polar:8:5,frozen= 4 / 0/1",
            "polar:8:5,frozen=0/1/4,order=reversed",
        ),
        ("polar:2:2,frozen=", "polar:2:2,frozen=,order=reversed"),
        (
            "RM:32:10,Systematic,crc=CRC6,order=Natural",
            "rm:32:10,crc=0x61,order=natural,systematic",
        ),
        (
            "polar:48:24,design=nr,order=natural",
            "polar:48:24,design=nr",
        ),
        ("polar:2048:1024,design=nr", "polar:2048:1024,design=nr"),
        ("pac:128:64", "pac:128:64,conv=1011011,order=reversed"),
        ("BCH : 63 : 45", "bch:63:45"),
        ("Golay:24:12", "golay:24:12"),
        (
            "linear:7:2,Generator = 0x8c / 4a",
            "linear:7:2,generator=8C/4A",
        ),
        ("linear:4:2,checks=C/0/6/A/C", "linear:4:2,checks=C/6"),
        ("linear:3:3,checks=", "linear:3:3,checks="),
        ("bch:127:64,field=0x89", "bch:127:64"),
        (
            "bch:15:7,Mirrored,field=0x19",
            "bch:15:7,field=0x19,mirrored",
        ),
        (
            "golay:23:12,mask=0xc0ffee,mirrored",
            "golay:23:12,mirrored,mask=C0FFEE",
        ),
        (
            "cyclic:26:16,poly=0x05b9,mask=0000000",
            "cyclic:26:16,poly=0x5B9",
        ),
        ("cyclic:4:3,poly=0x1", "cyclic:4:3,poly=0x1"),
        (
            "cyclic:80:8,poly=0x1000000000000000021",
            "cyclic:80:8,poly=0x1000000000000000021",
        ),
        ("RS:21:9,field=0xb", "rs:21:9,field=0xB,first-root=1"),
        (
            "rs:6:6,field=0x7,first-root=0",
            "rs:6:6,field=0x7,first-root=0",
        ),
        ("FT8:174:77", "ft8:174:77"),
        ("CCSDS:128:64", "ccsds:128:64"),
        (
            "linear:4:2,message=Last,checks=A/5/F,mask=8",
            "linear:4:2,checks=A/5,message=last,mask=8",
        ),
        (
            "linear:4:2,checks=C/3,message=3 / 0",
            "linear:4:2,checks=C/3,message=3/0",
        ),
        ("NR-DCI:108:39", "nr-dci:108:39,rnti=0xFFFF"),
        ("nr-dci:108:39,rnti=17921", "nr-dci:108:39,rnti=0x4601"),
    ] {
        assert_eq!(code(spec).to_string(), full);
        assert_eq!(code(full).to_string(), full);
    }
}

#[test]
fn refusals_name_the_cause() {
    for (spec, cause) in [
        ("", "FAMILY:N:K"),
        ("polar:64", "FAMILY:N:K"),
        ("ldpc:64:32", "'ldpc'"),
        (
            "polar:48:24",
            "N is 48, but must be a power of two from 2 to 1024",
        ),
        ("pac:48:24,design=nr", "only polar codes with design=nr"),
        ("polar:48:24,design=nr,order=reversed", "does not apply"),
        ("polar:48:40,design=nr,crc=crc11", "from 1 to 37"),
        ("polar:0:0,design=nr", "from 2 to 8192"),
        ("polar:8193:24,design=nr", "from 2 to 8192"),
        ("polar:2000:1025,design=nr", "the 1024 usable positions"),
        ("polar:1:1", "N is 1,"),
        ("polar:2048:1", "N is 2048"),
        ("polar:-8:1", "N is '-8'"),
        ("polar:8:99999999999999999999", "K is '9999"),
        ("polar:8:0", "K is 0"),
        ("polar:8:9", "K is 9, but must be from 1 to N = 8"),
        ("polar:16:11,crc=crc6", "from 1 to 10"),
        ("polar:8:1,crc=crc11", "no room"),
        ("rm:64:40", "1, 7, 22, 42, 57, 63, 64"),
        ("rm:64:42,crc=crc6", "1, 16, 36, 51, 57, 58"),
        ("pac:64:32", "give design= or frozen="),
        ("polar:8:4,", "unknown option ''"),
        ("polar:8:4,colour=red", "unknown option 'colour'"),
        ("polar:8:4,frozen=0,1,2,4", "separated by '/'"),
        ("polar:8:4,frozen=0/1/2/8", "position 8 is out of range"),
        ("polar:8:4,frozen=0/1/2/2", "position 2 is repeated"),
        ("polar:8:4,frozen=0/1/2", "need 4"),
        (
            "polar:8:4,frozen=0/1/2/4,design=nr",
            "cannot go with design",
        ),
        ("polar:8:4,frozen-values=001", "3 bit(s)"),
        ("polar:8:4,frozen-values=0012", "'0012'"),
        ("polar:8:4,design=best", "bhattacharyya, ga or nr"),
        ("polar:8:4,design", "needs a value"),
        ("polar:8:4,design=nr,design-snr=1", "design-snr needs"),
        ("pac:8:4,design-snr=1", "design-snr needs"),
        ("polar:8:4,design-snr=nan", "from -100 to 100"),
        ("polar:8:4,design-snr=101", "from -100 to 100"),
        ("polar:8:4,order=natural,order=natural", "twice"),
        ("polar:8:4,systematic=0", "takes no value"),
        ("polar:64:8,crc=11", "in hex"),
        ("polar:64:8,crc=0x1", "degree 1 to 32"),
        ("polar:64:8,crc=0x200000001", "degree 1 to 32"),
        ("polar:8:4,conv=11", "it is for pac"),
        ("pac:8:4,conv=011", "start with 1"),
        ("pac:2:1,frozen=1,conv=11,systematic", "no systematic form"),
        ("rm:8:4,design=nr", "does not apply to rm"),
        (
            "bch:63:44",
            "K can be 1, 7, 10, 16, 18, 24, 30, 36, 39, 45, 51, 57",
        ),
        ("bch:20:11", "K can be 5, 10, 15"),
        ("bch:8:8", "K can be 1, 4"),
        ("bch:3:1", "from 4 to 256"),
        ("bch:511:502", "from 4 to 256"),
        ("bch:15:7,systematic", "does not apply to bch:"),
        ("golay:24:11", "golay:23:12 and golay:24:12"),
        ("golay:20:8", "is cyclic:20:8,poly=0xC75"),
        ("golay:17:6,mirrored", "is cyclic:17:6,poly=0xC75,mirrored"),
        ("golay:24:12,mirrored=1", "takes no value"),
        (
            "golay:24:12,mask=FF",
            "mask is 'FF', but must be 6 hex digit(s): N = 24",
        ),
        ("golay:23:12,mask=FFFFFF", "filled with zeros at the end"),
        ("golay:2000:12,mask=F", "golay:23:12 and golay:24:12"),
        ("rm:8:4,mask=FF", "it is for bch, golay, cyclic, rs, linear"),
        (
            "bch:63:45,field=0x83",
            "has degree 7, but N = 63 needs degree 6",
        ),
        (
            "bch:63:45,field=0x49",
            "not primitive: the powers of x repeat after 9, not 63",
        ),
        (
            "bch:63:45,field=0x42",
            "not primitive: it has no constant term",
        ),
        (
            "bch:63:45,field=67",
            "field is '67', but must be a primitive polynomial in hex",
        ),
        ("bch:63:45,poly=0x43", "it is for cyclic"),
        ("cyclic:26:16", "needs poly="),
        (
            "cyclic:26:16,poly=0x1B9",
            "degree 8, but N = 26 and K = 16 need degree 10, or 9",
        ),
        ("cyclic:26:16,poly=2671", "poly is '2671', but must be"),
        ("cyclic:26:16,poly=0x", "poly is '0x', but must be"),
        ("cyclic:26:16,poly=0x0", "poly is zero"),
        (
            &format!("cyclic:26:16,poly=0x{}", "F".repeat(300)),
            "a degree below 256",
        ),
        ("cyclic:26:0,poly=0x5B9", "K is 0"),
        ("cyclic:26:27,poly=0x5B9", "K is 27"),
        ("cyclic:257:247,poly=0x5B9", "from 1 to 256"),
        ("rs:144:72", "needs field="),
        ("rs:24:16,field=0x43", "K is 16, which is not whole symbols"),
        ("rs:12:9,field=0x11D", "N is 12, which is not whole symbols"),
        (
            "rs:24:12,field=0xB",
            "8 symbols of 3 bits, but a code over field=0xB has at most 7",
        ),
        ("rs:12:9,field=0x11D", "12 and 9 symbols is rs:96:72"),
        ("rs:255:223,field=0x11D", "255 symbols would be 2040 bits"),
        ("rs:96:72,field=0x11B", "repeat after 51, not 255"),
        ("rs:96:72,field=0x0", "of degree 2 to 16"),
        ("rs:96:72,field=0x100000001B", "of degree 2 to 16"),
        ("rs:2040:1784,field=0x11D", "from 1 to 256"),
        ("rs:96:72,field=0x11D,first-root=-1", "first-root is '-1'"),
        (
            "rs:96:72,field=0x11D,mirrored",
            "it is for bch, golay, cyclic",
        ),
        ("ft8:174:87", "ft8:174:91, and ft8:174:77"),
        ("ft8:174:91,colour=red", "ft8 takes none"),
        ("ccsds:512:256", "ccsds:128:64 and ccsds:256:128"),
        ("linear:4:1,generator=F,message=last", "goes with checks"),
        (
            "linear:4:2,checks=C/3,message=last",
            "position 3 follows from the checks",
        ),
        (
            "linear:4:2,checks=C/3,message=0",
            "lists 1 position(s), but K is 2",
        ),
        (
            "linear:4:2,checks=C/3,message=0/0",
            "position 0 is repeated",
        ),
        (
            "linear:4:2,checks=C/3,message=0/4000",
            "position 4000 is out of range",
        ),
        (
            "linear:4:2,checks=C/3,message=end",
            "message is 'end', but must be last, or",
        ),
        ("linear:4:2,checks=C/3,message=0,2", "separated by '/'"),
        ("linear:7:4", "either generator= or checks="),
        (
            "linear:4:1,generator=F,checks=C/6/3",
            "either generator= or checks=",
        ),
        ("linear:0:0,checks=", "N is 0"),
        ("linear:257:1,generator=8", "from 1 to 256"),
        ("linear:4:0,generator=", "no rows"),
        (
            "linear:4:2,generator=F",
            "K is 2, but the generator has 1 row(s)",
        ),
        ("linear:4:3,generator=C/6/A", "rank 2 of 3: row 3"),
        ("linear:4:2,generator=0/F", "row 1 is zero"),
        ("linear:4:1,checks=C/6/A", "leaves K = 2"),
        ("linear:2:0,checks=8/4", "no message bit"),
        (
            "linear:7:2,generator=8C/4",
            "row 2 of generator is '4', but must be 2 hex",
        ),
        ("linear:7:1,generator=8D", "filled with zeros at the end"),
        ("linear:7:1,generator=8G", "'8G'"),
        ("linear:7:2,generator=8C,4A", "separated by '/'"),
        ("polar:4:1,generator=F", "it is for linear"),
        ("nr-uci:64:2", "at least 3"),
        ("nr-uci:16:11", "at least 17"),
        ("nr-uci:0:3", "share a codeword"),
        ("nr-uci:8193:3", "at most 8192"),
        ("nr-uci:1088:360", "two code block segments"),
        ("nr-uci:1087:1013", "two code block segments"),
        ("nr-uci:20:12", "at least 21"),
        ("nr-uci:30:20", "at least 31"),
        ("nr-uci:8193:20", "at most 8192"),
        ("nr-uci:64:20,rnti=1", "it is for nr-dci"),
        ("nr-dci:35:1", "at least 36"),
        ("nr-dci:108:0", "1 to 140"),
        ("nr-dci:864:141", "1 to 140"),
        ("nr-dci:108:39,rnti=0x10000", "0xFFFF"),
        ("nr-dci:108:39,crc=crc6", "TS 38.212 fixes"),
        ("nr-bch:864:32,order=natural", "TS 38.212 fixes"),
        ("nr-bch:432:32", "nr-bch:864:32"),
        (&"x".repeat(1000), "xxx...'"),
        (&" ".repeat(70_000), "at most 65536"),
    ] {
        let error = Code::parse(spec).expect_err(spec);
        assert_eq!(error.kind(), ErrorKind::InvalidSpec);
        assert!(error.to_string().contains(cause), "{spec}: {error}");
    }
}

#[test]
fn a_frozen_set_alone_names_a_code() {
    let listed = Code::from_frozen(8, &[4, 0, 2, 1]).unwrap();
    assert_eq!(
        listed.to_string(),
        "polar:8:4,frozen=0/1/2/4,order=reversed"
    );
    let refusal =
        |length, frozen: &[u32]| Code::from_frozen(length, frozen).unwrap_err().to_string();
    assert!(refusal(2, &[0, 1]).contains("at most 1"));
    assert!(refusal(0, &[]).contains("N is 0"));
    assert!(refusal(usize::MAX, &[]).contains("power of two"));
    assert!(refusal(1024, &Vec::from_iter(0..5000)).contains("1024 is out of range"));
}
