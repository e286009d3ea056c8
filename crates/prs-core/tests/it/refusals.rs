//! Damaged and ambiguous files are refused, with the cause.

use std::num::NonZeroUsize;

use prs_core::io::{Format, ReadOptions};

use crate::files::read;

#[test]
fn wrong_or_ambiguous_text_is_refused_at_its_place() {
    for (file, place, advice) in [
        ("0101\n0121\n", "line 2, column 3", "mend"),
        ("0101010a01010101\n0101\n", "line 1, column 8", "mend"),
        ("0101x0101\n0101\n", "line 1, column 5", "mend"),
        ("O1010101\n0101\n", "line 1, column 1", "mend"),
        ("1 0 x 1\n0 1 0 1\n", "line 1, column 5", "mend"),
        ("0101\nsecond part\n0101\n", "line 2, column 1", "mend"),
        ("1 0 -1 1", "line 1, column 5", "mixes 0 and -1"),
        ("1 -1\r\n0 1", "line 2, column 1", "mixes 0 and -1"),
        ("NaN\n1\n-1\n", "line 1, column 1", "NaN"),
        ("0.25\n0.75\n", "line 1, column 1", "decimal number"),
        ("1.0 -1.0 0.1", "line 1, column 10", "decimal number"),
        (
            "1 -1 1.00000000000000000001",
            "line 1, column 6",
            "decimal number",
        ),
        (
            "17 203 99 4\n",
            "line 1, column 1",
            "format(Format::Decimal) ReadOptions::word_bits(8)",
        ),
        (
            "1,00\n0,00\n1,00\n1,00\n",
            "line 1, column 1",
            "decimal comma",
        ),
        ("n,bit\n0,1\n1,0\n2,1\n", "line 2, column 1", "column(2)"),
        ("1 1\n-1 2\n1 3\n", "line 1, column 3", "column(1)"),
        ("1,0,,1\n", "line 1, column 6", "missing"),
        (
            "10\n1\n0\n1\n1\n0\n1\n0\n0\n1\n1\n",
            "line 1, column 1",
            "skip_lines(1)",
        ),
        ("[1, -1, 1", "line 1, column 10", "truncated"),
        ("[ 1 -1 ... 1 -1]", "line 1, column 8", "..."),
        ("1 -1 1 -", "line 1, column 8", "\"-\""),
        (
            "0x1f 0x3 0xab",
            "line 1, column 1",
            "format(Format::Hex) ReadOptions::word_bits(8)",
        ),
        ("0110:0110\n", "line 1, column 5", "\":\""),
        ("0000000 7ce3 17c0\n", "line 1, column 9", "widths"),
        ("1\n0\n#N/A\n1\n", "line 3, column 1", "#N/A"),
        ("#DIV/0!,1\n0,1\n", "line 1, column 1", "#DIV/0!"),
        ("1,-1,#VALUE!\n", "line 1, column 6", "#VALUE!"),
        ("1,(1),(1),1\n", "line 1, column 3", "may stand for -1"),
        (
            "about 1,0,0,1,1,0\n1,1,0,1,0,0\n",
            "line 1, column 1",
            "skip_lines(1)",
        ),
        (
            "1,yes\n0,no\n1,yes\n",
            "line 1, column 3",
            "ReadOptions::column",
        ),
        ("Just some words.\n", "line 1, column 1", "no line of bits"),
        ("UUUUUUUU", "line 1, column 1", "format(Format::Binary)"),
        ("0101010101\u{0}0101\n", "line 1, column 11", "mend"),
    ] {
        let message = read(file.as_bytes(), ReadOptions::new()).expect_err(file);
        assert!(
            message.starts_with(&format!("{place}:")) && message.contains(advice),
            "{file:?}: {message}"
        );
    }
}

#[test]
fn wrong_bytes_are_refused() {
    let damaged = [[0, 1].repeat(100), vec![2]].concat();
    for (file, advice) in [
        (&b""[..], "empty"),
        (b"\xFF\xFE1\x000\x001", "truncated"),
        (b"\x93NUMPY\x01\x00\x76\x00", "NumPy"),
        (b"\xFD7zXZ\0\0\x04", "xz -dc FILE"),
        (&damaged, "byte 201 is 2"),
    ] {
        let message = read(file, ReadOptions::new()).unwrap_err();
        assert!(message.contains(advice), "{message}");
    }
}

#[test]
fn the_named_option_settles_the_reading() {
    let options = ReadOptions::new();
    let second = options.column(NonZeroUsize::new(2).unwrap());
    for (file, options, expected) in [
        ("n,bit\n0,1\n1,0\n2,1\n", second, "101"),
        (",0\n0,1\n1,-1\n", second.skip_lines(1), "10"),
        ("name,bit\nrun,1\nrun,0\nrun,1\n", second, "101"),
        ("a,b\nrun 1\nrun 0", second, "10"),
        ("e\nbit: 1\nbit: 0\nbit: 0\n", second, "100"),
        ("=====\nrun, 0xC\nend, 0x5\n", second, "11000101"),
        ("#NAME of the run\n#\n0110 # #N/A\n", options, "0110"),
        ("17 20", options.format(Format::Hex), "0001011100100000"),
        ("0x1f 0x3", options.format(Format::Hex), "000111110011"),
        ("U", options.format(Format::Binary), "01010101"),
        (
            "10\n1\n0\n1\n1\n0\n1\n0\n0\n",
            options.skip_lines(1),
            "10110100",
        ),
    ] {
        assert_eq!(
            format!("{:b}", read(file.as_bytes(), options).unwrap()),
            expected
        );
    }
    assert!(
        read("run,1\n2,0\n".as_bytes(), second)
            .unwrap_err()
            .contains("title or data")
    );
    assert!(
        read("0,1\n1\n".as_bytes(), second)
            .unwrap_err()
            .starts_with("line 2")
    );
    assert!(
        read("0,1,1\n1,,0\n".as_bytes(), second)
            .unwrap_err()
            .contains("missing")
    );
}
