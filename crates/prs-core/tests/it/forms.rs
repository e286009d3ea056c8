//! Words, dumps, logs, tables and containers give the right bits, at once or by their remedy.

use std::num::NonZeroUsize;

use proptest::prelude::*;
use prs_core::io::{Format, ReadError, ReadOptions, Reader, Writer};
use prs_core::strategy::seeded;
use prs_core::{BitOrder, Sequence, Sign};

use crate::files::{random, read};
use crate::samples::*;

/// The terms, if the file is read with no warning.
fn read_quietly(file: &[u8], options: ReadOptions) -> Result<Sequence, String> {
    let mut reader = Reader::new(file, options).map_err(|error| error.to_string())?;
    match reader.warnings() {
        [] => reader.read_to_end().map_err(|error| error.to_string()),
        warnings => Err(warnings[0].to_string()),
    }
}

fn remedy(file: &[u8], options: ReadOptions) -> Option<ReadOptions> {
    match Reader::new(file, options) {
        Ok(reader) => reader.warnings().first()?.options(),
        Err(error) => error.doubt()?.options(),
    }
}

/// The second is longer than one chunk in nearly every form.
const LENGTHS: [usize; 2] = [192 * 24, 192 * 1500];

#[test]
fn plain_forms_need_no_option() {
    for sequence in LENGTHS.map(random) {
        for Sample { name, file } in plain_samples(&sequence) {
            assert_eq!(
                read_quietly(&file, ReadOptions::new()).as_ref(),
                Ok(&sequence),
                "{name}"
            );
        }
    }
}

#[test]
fn the_one_remedy_gives_the_right_bits() {
    for sequence in LENGTHS.map(random) {
        for Sample { name, file } in doubtful_samples(&sequence) {
            let options = remedy(&file, ReadOptions::new()).expect(&name);
            assert_eq!(
                read_quietly(&file, options).as_ref(),
                Ok(&sequence),
                "{name}: {options:?}"
            );
        }
    }
}

#[test]
fn a_wrong_format_is_doubted_too() {
    let sequence = random(LENGTHS[0]);
    let bytes = sequence.to_bytes(BitOrder::MsbFirst);
    let decimals = lines(&sequence, 32, |_, word| word.to_string());
    for (file, format) in [
        (decimals.clone().into_bytes(), Format::Hex),
        (decimals.into_bytes(), Format::Ascii),
        (base64(&bytes).into_bytes(), Format::Binary),
        (base64(&bytes).into_bytes(), Format::Hex),
        (gzip(&bytes), Format::Binary),
        (
            lines(&sequence, 8, |_, word| format!("{word:x}")).into_bytes(),
            Format::Hex,
        ),
    ] {
        let options = remedy(&file, ReadOptions::new().format(format)).unwrap();
        assert_eq!(
            read_quietly(&file, options).as_ref(),
            Ok(&sequence),
            "{format}"
        );
    }
}

#[test]
fn every_form_of_text_may_be_saved_in_any_way() {
    let sequence = random(LENGTHS[0]);
    for Sample { name, file } in plain_samples(&sequence) {
        let Some(text) = String::from_utf8(file).ok() else {
            continue;
        };
        let utf16 = format!("\u{FEFF}{}", text.replace('\n', "\r\n"));
        let utf16: Vec<u8> = utf16.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let mut files = vec![
            utf16,
            text.replace('\n', "\r").into_bytes(),
            gzip(text.as_bytes()),
        ];
        // The reader's own boundary at 64 KiB falls on each place of a line.
        let padding = (1_usize << 16) - text.len().min(4000) * 3 / 4;
        let shifted = |shift: usize| format!("#{}\n{text}", " ".repeat(padding + shift));
        files.extend(
            (0..90)
                .step_by(7)
                .map(|shift| shifted(shift).replace('\n', "\r\n").into_bytes()),
        );
        for file in files {
            assert_eq!(
                read_quietly(&file, ReadOptions::new()).as_ref(),
                Ok(&sequence),
                "{name}"
            );
        }
    }
}

#[test]
fn every_line_that_is_passed_over_is_counted() {
    let data = "6d25cf73\n".repeat(10_000);
    for (file, passed) in [
        (data.clone(), 0),
        (
            format!("{BANNER}{data}# part 2\n\n{data}{CLOSING}\n"),
            5 + 1 + 2,
        ),
        (format!("// a\n@0\n{data}// b\n@4000\n{data}"), 4),
        (
            format!("x = [\n{}];\nprint(x)\n", data.replace('\n', ",\n")),
            1,
        ),
    ] {
        let mut reader = Reader::new(file.as_bytes(), ReadOptions::new()).unwrap();
        reader.read_to_end().unwrap();
        assert_eq!(reader.layout().passed_lines, passed);
    }
}

#[test]
fn a_star_may_stand_for_more_than_memory_holds() {
    let dump = "0000000 00 ff 00 01\n0000004 a5 a5 a5 a5\n*\n1000000000000\n";
    let mut reader = Reader::new(dump.as_bytes(), ReadOptions::new()).unwrap();
    assert_eq!(reader.skip(1 << 24).unwrap(), 1 << 24);
    assert_eq!(format!("{:b}", reader.read_exact(8).unwrap()), "10100101");
}

#[test]
fn columns_are_chosen_by_name_or_range() {
    let options = ReadOptions::new();
    let [second, third] = [2, 3].map(|number| NonZeroUsize::new(number).unwrap());
    for (file, options, expected) in [
        (
            "Time [s];the bit\ns;1\n0.5;0\n0.7;1\n",
            options.column_named("The Bit"),
            "101",
        ),
        (
            "bit,note\n1,a b\n0,\n1,\"x, y\"\nDone\n",
            options.column_named("bit"),
            "101",
        ),
        ("# t bit\n0 1\n1 0\n", options.column_named("bit"), "10"),
        (",0\n0,1\n1,0\n2,0\n", options.column_named("0"), "100"),
        (
            "a=1 b=0\na=1 b=1\na=0 b=1\n",
            options.column_named("b"),
            "011",
        ),
        ("7 1 0 9\n8 0 0 9\n", options.columns(second, third), "1000"),
    ] {
        assert_eq!(
            read(file.as_bytes(), options)
                .map(|terms| format!("{terms:b}"))
                .as_deref(),
            Ok(expected),
            "{file}"
        );
    }
    for (file, cause) in [
        ("clk,data\n0,1\n1,1\n", "the names are \"clk\", \"data\""),
        ("0,1\n1,1\n", "no header"),
        ("bit,bit\n0,1\n", "several"),
        ("n,bit\n0,1\n1,\n2,0\n", "line 3"),
        ("n,bit\n0,1\n1,0,1\n2,0\n", "line 3"),
        ("n,bit\n0,1\n1,(1)\n2,1\n", "may stand for -1"),
    ] {
        let message = read(file.as_bytes(), options.column_named("bit")).unwrap_err();
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn a_stuck_response_is_not_hidden_by_its_challenges() {
    let challenges = random(64 * 100);
    for header in ["", "challenge,response\n"] {
        let file = header.to_owned() + &lines(&challenges, 64, |_, word| format!("{word:064b},1"));
        let error = Reader::new(file.as_bytes(), ReadOptions::new()).unwrap_err();
        let options = error.doubt().unwrap().options().unwrap();
        assert_eq!(
            read(file.as_bytes(), options),
            Ok(Sequence::constant(Sign::Plus, 100))
        );
    }
    let file = "challenge,response\n".to_owned()
        + &lines(&challenges, 64, |_, word| format!("{word:064b},ERR"));
    let error = Reader::new(file.as_bytes(), ReadOptions::new()).unwrap_err();
    assert_eq!(error.doubt().unwrap().options(), None);
}

#[test]
fn a_bad_generator_is_read_as_it_is() {
    let zeros = Sequence::constant(Sign::Minus, 8000);
    assert_eq!(
        read_quietly(&[0; 1000], ReadOptions::new()),
        Ok(zeros.clone())
    );
    let decimals = ReadOptions::new().word_bits(8);
    assert_eq!(
        read_quietly("0\n".repeat(1000).as_bytes(), decimals),
        Ok(zeros)
    );
    let stuck = "b0,b1,b2\n".to_owned()
        + &lines(&random(200), 1, |index, bit| {
            format!("{bit},1,{}", index % 2)
        });
    assert_eq!(
        read_quietly(stuck.as_bytes(), ReadOptions::new())
            .unwrap()
            .len(),
        600
    );
}

#[test]
fn odd_packed_bytes_are_read_with_a_warning() {
    let bytes = random(8 * 20_000).to_bytes(BitOrder::MsbFirst);
    let mapped =
        |map: fn(u8) -> Vec<u8>| -> Vec<u8> { bytes.iter().copied().flat_map(map).collect() };
    for (file, finding) in [
        (
            mapped(|byte| char::from(byte).to_string().into_bytes()),
            "iconv",
        ),
        (
            String::from_utf8_lossy(&bytes).as_bytes().to_vec(),
            "cannot be undone",
        ),
        (
            mapped(|byte| {
                if byte == b'\n' {
                    b"\r\n".to_vec()
                } else {
                    vec![byte]
                }
            }),
            "CR before",
        ),
        (
            mapped(|byte| vec![if byte == b'\r' { b'\n' } else { byte }]),
            "[13] never occur",
        ),
        (mapped(|byte| vec![byte | 1]), "8 of every 64 bit positions"),
    ] {
        let mut reader = Reader::new(file.as_slice(), ReadOptions::new()).unwrap();
        assert!(
            reader.warnings()[0].to_string().contains(finding),
            "{finding}"
        );
        assert_eq!(reader.read_to_end().unwrap().len(), 8 * file.len());
    }
}

#[test]
fn containers_are_named_and_their_first_bytes_alone_are_not() {
    let body = random(8 * 600).to_bytes(BitOrder::MsbFirst);
    let tar = [&body[..257], b"ustar\0"].concat();
    for (start, short_start, name) in [
        (&b"\xFD7zXZ\0"[..], &b"\xFD7z"[..], "xz"),
        (b"BZh91AY&SY", b"BZh9", "bzip2"),
        (b"\x28\xB5\x2F\xFD", b"\x28\xB5\x2F", "zstd"),
        (b"PK\x03\x04", b"PK", "zip"),
        (&tar, b"ustar", "tar"),
        (b"MATLAB 5.0 MAT-file", b"MATLAB", "MAT"),
        (b"RIFF\0\0\0\0WAVEfmt ", b"RIFF", "WAV"),
        (&gzip(&[&tar[..], &body].concat()), b"\x1F\x8B", "tar"),
    ] {
        let file = if start[0] == 0x1F {
            start.to_vec()
        } else {
            [start, &body].concat()
        };
        let error = Reader::new(file.as_slice(), ReadOptions::new()).unwrap_err();
        assert!(
            matches!(error, ReadError::Foreign(kind) if kind.contains(name)),
            "{error}"
        );
        assert!(read_quietly(&[short_start, &body].concat(), ReadOptions::new()).is_ok());
    }
}

#[test]
fn each_line_may_be_a_stream() {
    let sequence = random(128 * 3000);
    let bytes = sequence.to_bytes(BitOrder::MsbFirst);
    let keys = |spell: &dyn Fn(&[u8]) -> String| -> String {
        bytes.chunks(16).map(|key| spell(key) + "\r\n").collect()
    };
    let number = |key: &[u8]| u128::from_be_bytes(key.try_into().unwrap());
    let options = ReadOptions::new().line_streams();
    for (file, options) in [
        (
            keys(&|key| format!("{:032x}", number(key))).into_bytes(),
            options,
        ),
        (
            keys(&|key| format!("key: {:0128b}", number(key))).into_bytes(),
            options,
        ),
        (
            keys(&|key| base64(key).replace('=', "")).into_bytes(),
            options,
        ),
        (
            keys(&|key| number(key).to_string()).into_bytes(),
            options.word_bits(128),
        ),
        (npy("|u1", "(3000, 16)", &bytes), options),
    ] {
        let mut reader = Reader::new(file.as_slice(), options).unwrap();
        assert_eq!(reader.layout().line_terms, Some(128));
        assert_eq!(reader.read_to_end().unwrap(), sequence);
    }
    let uneven = read("0110\n\n1001\n101\n0000".as_bytes(), options).unwrap_err();
    assert!(
        uneven.starts_with("line 4") && uneven.contains("3 bits"),
        "{uneven}"
    );
    assert!(matches!(
        Reader::new(bytes.as_slice(), options),
        Err(ReadError::NotText(_))
    ));
}

#[test]
fn the_new_formats_are_not_written() {
    assert!(
        Writer::new(Vec::new(), Format::Dump, BitOrder::MsbFirst)
            .finish()
            .is_err()
    );
}

proptest! {
    #![proptest_config(seeded(300))]

    /// Runs of equal rows, and last rows of any length.
    #[test]
    fn dumps_and_base64_read_back(first: [u8; 32], runs in prop::collection::vec((any::<u8>(), prop_oneof![1..4_usize, 1..80_usize]), 1..40)) {
        let bytes: Vec<u8> = first.into_iter().chain(runs.into_iter().flat_map(|(byte, len)| vec![byte; len])).collect();
        let mut files = dumps(&bytes);
        files.push(Sample { name: "base64".to_owned(), file: base64(&bytes).into_bytes() });
        for Sample { name, file } in files {
            let format = if name == "base64" { Format::Base64 } else { Format::Dump };
            let found = read(file.as_slice(), ReadOptions::new().format(format));
            prop_assert_eq!(found.map(|terms| terms.to_bytes(BitOrder::MsbFirst)), Ok(bytes.clone()), "{}", name);
        }
    }

    #[test]
    fn random_data_raises_no_doubt(seed in 0..10_000_usize, columns in 2..12_usize) {
        let sequence = random(8 * (32 + seed));
        let bytes = sequence.to_bytes(BitOrder::MsbFirst);
        prop_assert_eq!(read_quietly(&bytes, ReadOptions::new()), Ok(sequence));
        let table = |spell: fn(&u8) -> String| -> String {
            let row = |row: &[u8]| row.iter().map(spell).collect::<Vec<_>>().join("\t") + "\n";
            bytes.chunks(columns).map(row).collect()
        };
        let hex = table(|byte| format!("{byte:02x}"));
        prop_assert!(read_quietly(hex.as_bytes(), ReadOptions::new()).is_ok());
        prop_assert!(read_quietly(table(|byte| (byte & 1).to_string()).as_bytes(), ReadOptions::new()).is_ok());
        prop_assert!(read_quietly(table(u8::to_string).as_bytes(), ReadOptions::new().word_bits(8)).is_ok());
    }
}
