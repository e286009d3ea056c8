//! No line is dropped, no reading is picked from two, and no remedy fails.

use prs_core::io::{Doubt, Format, ReadOptions, Reader, Threshold};
use prs_core::{BitOrder, Sequence};

use crate::files::{random, read};
use crate::samples::{gzip, lines, npy};

fn bits(file: &str, options: ReadOptions) -> Result<String, String> {
    read(file.as_bytes(), options).map(|terms| format!("{terms:b}"))
}

/// The message of the refusal, and its remedy.
fn refusal(file: &str, options: ReadOptions) -> (String, Option<ReadOptions>) {
    let read = Reader::new(file.as_bytes(), options).and_then(|mut reader| reader.read_to_end());
    let error = read.expect_err(&file[..file.len().min(60)]);
    (error.to_string(), error.doubt().and_then(Doubt::options))
}

#[test]
fn csv_has_its_grammar() {
    let [by_name, by_number] = [
        ReadOptions::new().column_named("bit"),
        ReadOptions::new().column(2.try_into().unwrap()),
    ];
    for file in [
        "tag,bit\n#a1,1\nrun,0\n# part 2\n%RH,1\n",
        "load %;bit\n50%;1\n7 %;0\nnone;1\n",
        "#,bit\n#1,1\n#2,0\n#3,1\n",
        "note, bit\n\"so, \"\"far\"\"\n0,0\", 1\n5\" disk, 0\n \"x, y\", 1\n",
        "note\tbit\n\"a\r\nb\"\t1\r\nok\t0\r\n\"c\r\nd\"\t\"1\"",
        "day,bit\n2024-01-01,1\n2024-01-02,0\n2024-01-03,1\nTotal,2\n",
        "time,bit\nms,V\n0,1\n1,0\n2,1\n",
    ] {
        for options in [by_name, by_number] {
            assert_eq!(
                bits(file, options).as_deref(),
                Ok("101"),
                "{file:?} {options:?}"
            );
        }
    }
    let first = ReadOptions::new().column(1.try_into().unwrap());
    let of_excel = "sep=,\nbit,who\n1,Al\n0,Bo\n1,Cy\n";
    assert_eq!(bits(of_excel, first).as_deref(), Ok("101"));
    for (file, cause) in [
        ("bit,note\n1,a\n0,\"b\n1,c\n0,d\n", "no partner"),
        ("tag,bit\nrun,1\nrun,#\nrun,0\n", "line 3"),
        ("bit,tag\n1,run\n#0,run\n1,run\n", "line 3"),
        ("tag,bit\nrun0,#DIV/0!\nrun1,1\nrun2,0\n", "line 2"),
        ("tag,bit\nAl Bo,ERR\nx,1\nok,0\n", "line 2"),
        ("tag,bit\nAl Bo,z\nx,1\nok,0\n", "line 2"),
        ("tag,bit\nAl Bo,1\nx,1\nokz0\n", "line 4"),
    ] {
        let (message, _) = refusal(file, by_name);
        assert!(message.contains(cause), "{file:?}: {message}");
    }
}

#[test]
fn a_number_is_never_split_at_its_commas() {
    let options = ReadOptions::new().low_bits(2);
    let by_name = options.column_named("x");
    let late = "17\n".repeat(30_000) + "\"1,234\"\n";
    let late_in_cells = format!("n;x\n{}0;3,5\n", "0;17\n".repeat(30_000));
    for (file, options, cause) in [
        (
            "n,x\n0,\"0,75\"\n1,\"0,5\"\n",
            by_name,
            "2 numbers, or one with a decimal comma; read",
        ),
        (
            "n,x\n0,\"1,234\"\n1,\"1,234,567\"\n",
            by_name,
            "between its thousands; read",
        ),
        ("n,x\n0,\"-1.234,5\"\n", by_name, "decimal comma"),
        ("n,x\n0,12 345\n1,1 045 567\n", by_name, "thousands"),
        ("1'234'567\n22'045'567\n", options, "thousands"),
        ("1,234,567\n22,045,567\n7,001,002\n", options, "thousands"),
        (&late, options, "line 30001, column 2"),
        (&late_in_cells, by_name, "line 30002, column 3"),
    ] {
        let (message, _) = refusal(file, options);
        assert!(message.contains(cause), "{message}");
    }
    assert_eq!(
        bits("n,x\n0,\"1,2,3\"\n1,\"0, 1\"\n", by_name).as_deref(),
        Ok("0110110001")
    );
}

#[test]
fn what_is_not_read_is_named() {
    let zeros = |cells: &str, end: &str| format!("0000000{}\n*\n{end}\n", cells.repeat(8));
    for (file, cause) in [
        ("12'q33\n12'q17\n", "base other than"),
        ("8'h1f\n8'd25\n", "another base"),
        ("10'h3ff\n12'h3ff\n", "another base or size"),
        ("@0\n6d25 cf73\n@1\n4c49\n", "second write"),
        (
            "// no first address\n6d25\ncf73\n@1\n4c49\n",
            "second write",
        ),
        ("6d25cf73\n4c49#1dd\n273e4d8f\n", "line 2, column 5"),
        ("17u\n203u\n99l\n4u\n", "line 3"),
        ("00000000: 80818283 84858687  ........\n", "byte order"),
        (
            &zeros(" 0000", "0400000"),
            "4194304 bytes in base 16, and 131072 in base 8",
        ),
        ("[0] 109 [1] 37 [2] 207\n", "index of a value"),
        ("Output of the generator, as printed\nb'6d25'\n", "Python"),
        ("key = b'\\x01m%'\n", "Python"),
        ("> x\n [1] 0 1 1\n [4] 1 0 0\n", "as R prints"),
        (
            "     [,1] [,2]\n[1,]    0    1\n[2,]    1    1\n",
            "matrix as R prints",
        ),
        ("? v\n%12 = Vecsmall([1, -1, 1])\n", "PARI/GP"),
        ("0000000   m   % 317\n0000003\n", "dump by od"),
    ] {
        let (message, remedy) = refusal(file, ReadOptions::new());
        assert!(
            message.contains(cause) && remedy.is_none(),
            "{file:?}: {message}"
        );
    }
    let sizes = ReadOptions::new()
        .column(1.try_into().unwrap())
        .word_bits(12);
    assert!(
        refusal("12'o3322\n12'o2717\n", sizes)
            .0
            .contains("no value")
    );
    let unordered = read(npy("u2", "(1,)", &[0, 1]).as_slice(), ReadOptions::new());
    assert!(unordered.unwrap_err().contains("byte order"));

    // Here the offsets settle their base, or leave only one that needs an option of od.
    for (file, bytes, warnings) in [
        (zeros(" 0000", "00a0000"), 0xa0000, 0),
        (zeros(" 00 00", "0131072"), 131_072, 0),
        (zeros(" 00 00", "0400000"), 131_072, 1),
    ] {
        let mut reader = Reader::new(file.as_bytes(), ReadOptions::new()).unwrap();
        assert_eq!(reader.read_to_end().unwrap().len(), 8 * bytes);
        assert_eq!(reader.warnings().len(), warnings);
    }
}

#[test]
fn a_table_with_two_readings_shows_both() {
    let source = random(24 * 100);
    let options = ReadOptions::new().low_bits(4);
    let table = |header: &str, row: &dyn Fn(usize, [u64; 6]) -> String| {
        let balls = |word: u64| [0, 4, 8, 12, 16, 20].map(|shift| 10 + (word >> shift & 15));
        format!("{header}\n") + &lines(&source, 24, |index, word| row(index, balls(word)))
    };
    let joined =
        |balls: &[u64], mark: &str| Vec::from_iter(balls.iter().map(u64::to_string)).join(mark);
    let rising = table("Date,Draw,Numbers", &|index, balls| {
        format!("1/2/2020,{},{}", 100 + index, joined(&balls, " "))
    });
    let (message, remedy) = refusal(&rising, options);
    assert!(
        message.contains("\"Numbers\" begins")
            && message.contains("\"Draw\" begins \"100 101 102\"")
    );
    assert_eq!(remedy, Some(options.column_named("Numbers")));
    for file in [
        table("Date,Draw,Numbers", &|index, balls| {
            format!("1/2/2020,{},{}", 900 - index, joined(&balls, "-"))
        }),
        table("Date,Numbers,Bonus", &|_, balls| {
            format!("1/2/2020,{},{}", joined(&balls[1..], " "), balls[0])
        }),
        table("B1,B2,B3,B4,B5,Bonus", &|_, balls| joined(&balls, ",")),
    ] {
        let (message, remedy) = refusal(&file, options);
        assert_eq!(remedy, None, "{message}");
    }
}

#[test]
fn a_remedy_has_read_the_whole_input() {
    let bytes = lines(&random(8 * 40_000), 8, |_, byte| byte.to_string());
    let (message, remedy) = refusal(&format!("{bytes}nan\n{bytes}"), ReadOptions::new());
    assert!(
        message.contains("stops at line 40001") && remedy.is_none(),
        "{message}"
    );

    let indexed = lines(&random(40_000), 1, |index, bit| format!("{index},{bit}"));
    let (message, _) = refusal(&format!("{indexed}7,\n"), ReadOptions::new());
    assert!(
        message.contains("stops at line 40001") && !message.contains("ReadOptions"),
        "{message}"
    );

    // That of a warning is withdrawn as the input is read.
    let mut nibbles = random(8 * 100_000).to_bytes(BitOrder::MsbFirst);
    nibbles[..90_000].iter_mut().for_each(|byte| *byte %= 16);
    let mut reader = Reader::new(nibbles.as_slice(), ReadOptions::new()).unwrap();
    assert!(reader.warnings()[0].options().is_some());
    reader.read_to_end().unwrap();
    assert_eq!(reader.warnings()[0].options(), None);
}

#[test]
fn legendre_symbols_with_zeros_get_a_threshold() {
    let at_zero = ReadOptions::new().threshold(Threshold::Value(0.0));
    for (p, first) in [(11_u64, 0), (1009, 1), (100_003, 0), (100_003, 1)] {
        let mut symbols = vec![-1; p as usize];
        (1..p).for_each(|n| symbols[(n * n % p) as usize] = 1);
        symbols[0] = 0;
        symbols.rotate_left(first);
        let file = format!("{symbols:?}");
        assert_eq!(refusal(&file, ReadOptions::new()).1, Some(at_zero), "{p}");
        let right: Sequence = symbols.iter().map(|&symbol| symbol >= 0).collect();
        assert_eq!(read(file.as_bytes(), at_zero), Ok(right));
    }
    let halves = "0\n1\n".repeat(100) + &"-1\n1\n".repeat(100);
    assert_eq!(refusal(&halves, ReadOptions::new()).1, None);
}

#[test]
fn a_source_that_is_stuck_at_zero_keeps_its_one_word() {
    let file = "6d25cf73\n".to_owned() + &"0\n".repeat(500);
    let words = ReadOptions::new().format(Format::Hex).word_bits(32);
    assert_eq!(refusal(&file, ReadOptions::new()).1, Some(words));
}

#[test]
fn zeros_may_follow_gzip_and_nothing_else() {
    let padded = [gzip(b"0110"), vec![0; 70_000], gzip(b"1\n"), vec![0; 3]].concat();
    assert_eq!(
        read(padded.as_slice(), ReadOptions::new()),
        "01101".parse().map_err(|_| String::new())
    );
    let trailed = [padded, b"and some more".to_vec()].concat();
    assert!(
        read(trailed.as_slice(), ReadOptions::new())
            .unwrap_err()
            .contains("damaged")
    );
}
