//! Damage amid the data is an error, and no damage at all makes a reader panic.

use std::sync::LazyLock;

use proptest::prelude::*;
use prs_core::io::{Format, ReadOptions, Reader, Threshold};
use prs_core::strategy::seeded;
use prs_core::{BitOrder, CpuLevel};

use crate::files::{random, read};
use crate::samples::*;

const LEN: usize = 192 * 24;

#[test]
fn a_damaged_line_amid_a_log_or_dump_is_an_error_at_that_line() {
    let sequence = random(LEN);
    let bytes = sequence.to_bytes(BitOrder::MsbFirst);
    let mut samples = logs(&sequence);
    samples.extend(dumps(&bytes));
    let in_base64: String = bytes.chunks(18).map(|line| base64(line) + "\n").collect();
    samples.push(Sample {
        name: "base64".to_owned(),
        file: in_base64.into_bytes(),
    });
    for Sample { name, file } in samples {
        let text = String::from_utf8(file).unwrap();
        let lines: Vec<&str> = text.lines().collect();
        for place in [3, lines.len() - 4] {
            let line = lines[place];
            let end = line.len().min(24);
            let mistyped = format!("{}?{}", &line[..end - 2], &line[end - 1..]);
            let doubled = format!("{line}{line}");
            for damaged in ["Guru Meditation Error", "Error: 12", &mistyped, &doubled] {
                let file = [&lines[..place], &[damaged], &lines[place + 1..]]
                    .concat()
                    .join("\n");
                let message = read(file.as_bytes(), ReadOptions::new())
                    .expect_err(&format!("{name}: {damaged}"));
                assert!(
                    message.starts_with(&format!("line {},", place + 1)),
                    "{name}: {damaged}: {message}"
                );
            }
        }
    }
}

#[test]
fn a_lost_row_of_a_dump_is_an_error() {
    for Sample { name, file } in dumps(&random(LEN).to_bytes(BitOrder::MsbFirst)) {
        let mut lines: Vec<&[u8]> = file.split_inclusive(|&byte| byte == b'\n').collect();
        lines.remove(9);
        let message = read(lines.concat().as_slice(), ReadOptions::new()).unwrap_err();
        assert!(
            message.starts_with("line 10,") && message.contains("offset"),
            "{name}: {message}"
        );
    }
}

#[test]
fn what_is_cut_or_goes_on_too_far_is_an_error() {
    let bytes = random(LEN).to_bytes(BitOrder::MsbFirst);
    let packed = gzip(&bytes);
    let mut flipped = packed.clone();
    flipped[100] ^= 1;
    let column_major = npy("|u1", "(2, 2)", &[0, 1, 1, 0]);
    let place = column_major
        .windows(5)
        .position(|word| word == b"False")
        .unwrap();
    let column_major = [&column_major[..place], b"True ", &column_major[place + 5..]].concat();
    for (file, cause) in [
        (&packed[..packed.len() - 9], "truncated"),
        (&flipped, "damaged"),
        (&npy("|u1", "(5,)", &[0, 1, 1, 0]), "4 of its 5"),
        (&npy("|u1", "(3,)", &[0, 1, 1, 0]), "goes on"),
        (&npy("<U1", "(1,)", b"1\0\0\0"), "\"<U1\""),
        (&column_major, "column by column"),
        (
            b"0000000 01 02 03 04\n0000004 00 00 00 00\n*\n",
            "truncated",
        ),
        (b" 6d 25 cf\n 00 00 00\n*\n 73 4c 49\n", "od -v"),
        (b"// memory\n@8\n6d25\n@4\ncf73\n", "address"),
        (b"// memory\n6d25\nxxxx\ncf73\n", "line 3"),
        (b"6d25cf73\n4c49a1dd\n273e4dzz\n", "line 3"),
        (b"t;U\n0;0,512\n1;3,013\n", "tr , ."),
    ] {
        let message = read(file, ReadOptions::new()).expect_err(cause);
        assert!(message.contains(cause), "{message}");
    }
}

static SAMPLES: LazyLock<Vec<Sample>> = LazyLock::new(|| {
    let sequence = random(192 * 2);
    plain_samples(&sequence)
        .into_iter()
        .chain(doubtful_samples(&sequence))
        .collect()
});

fn options() -> impl Strategy<Value = ReadOptions> {
    let new = ReadOptions::new();
    let [second, last] = [2, usize::MAX].map(|number| number.try_into().unwrap());
    let steps = vec![
        new,
        new,
        new,
        new,
        new.word_bits(32),
        new.low_bits(70).bit_order(BitOrder::LsbFirst),
        new.threshold(Threshold::Median),
        new.column(second),
        new.columns(second, last).word_bits(8),
        new.column_named("data"),
        new.line_streams(),
        new.skip_lines(1),
        new.dtype("float16".parse().unwrap()),
        new.format(Format::Dump),
        new.format(Format::Base64),
        new.format(Format::Hex),
    ];
    prop::sample::select(steps)
}

proptest! {
    #![proptest_config(seeded(3000))]

    /// A small fuzzer: bytes are put in, taken out and replaced, with a liking for those that mean
    /// something to a reader.
    #[test]
    fn any_damage_gives_terms_or_one_line_on_every_level(
        sample in 0..SAMPLES.len(),
        edits in prop::collection::vec((any::<prop::sample::Index>(), 0..12_usize, prop_oneof![any::<u8>(), prop::sample::select(&b"\n\r ,;\t#%/*@_=:'\"[]().-01ex"[..])]), 1..6),
        is_near_start: bool,
        options in options(),
    ) {
        let mut file = SAMPLES[sample].file.clone();
        for (place, removed, byte) in edits {
            let start = place.index(if is_near_start { file.len().min(100) } else { file.len() });
            file.splice(start..(start + removed / 4).min(file.len()), [byte]);
        }
        let outcome = |cpu: CpuLevel| {
            let mut reader = Reader::new(file.as_slice(), options.cpu(cpu))?;
            reader.read_up_to(1 << 20)
        };
        let portable = outcome(CpuLevel::Portable).map_err(|error| error.to_string());
        prop_assert!(portable.as_ref().map_or_else(|message| !message.contains('\n'), |terms| !terms.is_empty()));
        for &cpu in CpuLevel::available() {
            prop_assert_eq!(&outcome(cpu).map_err(|error| error.to_string()), &portable);
        }
    }
}
