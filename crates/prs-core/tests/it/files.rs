//! Files in every format are read and written without loss.

use std::io::{self, Read};

use proptest::prelude::*;
use prs_core::io::{Format, ReadError, ReadOptions, Reader, Writer};
use prs_core::strategy::{mixed, seeded, uniform};
use prs_core::{BitOrder, CpuLevel, Sequence};
use rand_chacha::ChaCha8Rng;
use rand_core::SeedableRng;

const FORMATS: [Format; 5] = [
    Format::Binary,
    Format::Ascii,
    Format::Hex,
    Format::Signs,
    Format::Bytes,
];

pub(crate) fn read(bytes: impl Read, options: ReadOptions) -> Result<Sequence, String> {
    Reader::new(bytes, options)
        .and_then(|mut reader| reader.read_to_end())
        .map_err(|error| error.to_string())
}

fn written(sequence: &Sequence, format: Format, order: BitOrder, split: usize) -> Vec<u8> {
    let mut writer = Writer::new(Vec::new(), format, order);
    let split = split.min(sequence.len());
    writer.write(sequence.slice(..split).unwrap()).unwrap();
    writer.write(sequence.slice(split..).unwrap()).unwrap();
    writer.finish().unwrap()
}

fn spelled(sequence: &Sequence, [minus, plus]: [&str; 2], separator: &str, width: usize) -> String {
    let values: Vec<&str> = sequence
        .iter()
        .map(|sign| if sign.is_plus() { plus } else { minus })
        .collect();
    values
        .chunks(width)
        .map(|line| line.join(separator) + "\n")
        .collect()
}

/// The ways in which people write one sequence, whose length is a multiple of 32.
fn spellings(sequence: &Sequence) -> Vec<String> {
    let hex = |prefix: &str, separator: &str| {
        let bytes = sequence.to_bytes(BitOrder::MsbFirst);
        bytes
            .iter()
            .map(|byte| format!("{prefix}{byte:02x}"))
            .collect::<Vec<_>>()
            .join(separator)
    };
    let mut texts = vec![
        hex("", ""),
        hex("", " ").to_uppercase(),
        hex("0x", ", "),
        format!("0x{}", hex("", "")),
    ];
    for separator in [" ", "\t", ",", ";", ", "] {
        for alphabet in [
            ["0", "1"],
            ["-1", "1"],
            ["-1", "+1"],
            ["−1", "1"],
            ["\"0\"", "\"1\""],
            ["  -1.0000000e+00", "   1.0000000e+00"],
            ["0.000000000000000000e+00", "1.000000000000000000e+00"],
        ] {
            texts.push(spelled(sequence, alphabet, separator, 9));
        }
    }
    for width in [1, 25, 1000] {
        texts.push(spelled(sequence, ["0", "1"], "", width));
        texts.push(spelled(sequence, ["-", "+"], "", width));
        texts.push(format!(
            "[{}]",
            spelled(sequence, ["-1.", "1."], ", ", width)
        ));
    }
    texts
}

/// The ways in which programs save one text.
fn savings(text: &str) -> Vec<Vec<u8>> {
    let utf16 = |text: String, bytes: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>()
    };
    let mut files: Vec<Vec<u8>> = [
        text.to_owned(),
        text.replace('\n', "\r\n"),
        text.replace('\n', "\r"),
        text.replace('\n', " # 101 é\n\n"),
        format!("\u{FEFF}{text}"),
        format!("\n# seed 1011\n% 11\n{text}\n\n"),
        format!("Run 101 of 2011, 1000 bits\n=====\n{text}"),
        format!("bit\n{text}"),
        format!("\"e_n\",\"x1\"\r\n{text}"),
        format!("数据 10\n{text}"),
    ]
    .map(String::into_bytes)
    .into();
    files.push([b"Donn\xE9es 11\n", text.as_bytes()].concat());
    files.push(utf16(
        format!("\u{FEFF}Title 1\r\n{text}"),
        u16::to_le_bytes,
    ));
    files.push(utf16(format!("\u{FEFF}{text}"), u16::to_be_bytes));
    files.push(utf16(text.to_owned(), u16::to_le_bytes));
    files.push(
        format!("\u{FEFF}{text}")
            .chars()
            .flat_map(|unit| u32::from(unit).to_le_bytes())
            .collect(),
    );
    files
}

pub(crate) fn random(len: usize) -> Sequence {
    Sequence::random(&mut ChaCha8Rng::seed_from_u64(len as u64), len)
}

#[test]
fn every_spelling_and_saving_gives_the_same_sequence() {
    let sequence = random(256);
    for file in spellings(&sequence).iter().flat_map(|text| savings(text)) {
        let found = read(file.as_slice(), ReadOptions::new());
        assert_eq!(
            found.as_ref(),
            Ok(&sequence),
            "{}",
            String::from_utf8_lossy(&file)
        );
    }
}

#[test]
fn headers_that_look_like_hex_are_skipped() {
    for (file, expected) in [
        ("e\n1\n0\n1\n", "+-+"),
        ("a,b\n1,-1\n", "+-"),
        ("face\n+-\n-+", "+--+"),
        ("bits\n----\n1\n0", "+-"),
    ] {
        assert_eq!(
            read(file.as_bytes(), ReadOptions::new())
                .unwrap()
                .to_string(),
            expected
        );
    }
    assert_eq!(
        read("face\n12ab\n".as_bytes(), ReadOptions::new())
            .unwrap()
            .len(),
        32
    );
}

/// Moves the reader's own 64 KiB boundary over every place in a stretch of each kind of text.
#[test]
fn chunk_boundaries_fall_anywhere() {
    let sequence = random(3200);
    for text in spellings(&sequence).iter().step_by(4) {
        let text = text.replace('\n', " # é\r\n");
        let padding = (1_usize << 16).saturating_sub(text.len() * 3 / 4);
        for shift in 0..70 {
            let file = format!("#{}\n{text}", "1".repeat(padding + shift));
            assert_eq!(
                read(file.as_bytes(), ReadOptions::new()).as_ref(),
                Ok(&sequence),
                "{shift}"
            );
        }
    }
    let long_preamble = format!("{}{sequence:b}", "# 0110\n".repeat(40_000));
    assert_eq!(
        read(long_preamble.as_bytes(), ReadOptions::new()),
        Ok(sequence)
    );
}

#[test]
fn streams_lose_no_bits_and_are_never_padded() {
    let sequence = random(1_000_000);
    for format in FORMATS {
        let file = written(&sequence, format, BitOrder::MsbFirst, 0);
        let mut reader = Reader::new(file.as_slice(), ReadOptions::new()).unwrap();
        assert_eq!(reader.layout().format, format);
        for block in sequence.blocks(100_003).unwrap() {
            assert_eq!(reader.read_exact(100_003).unwrap(), block);
        }
        let error = reader.read_exact(100_003).unwrap_err();
        assert!(matches!(
            error,
            ReadError::TooShort {
                wanted: 1_000_030,
                found: 1_000_000
            }
        ));
    }
}

#[test]
fn endless_input_is_read_in_part_and_a_huge_request_is_refused() {
    let mut reader = Reader::new(io::repeat(0xA5), ReadOptions::new()).unwrap();
    assert_eq!(reader.read_exact(12).unwrap().to_string(), "+-+--+-++-+-");
    assert!(matches!(
        reader.read_exact(usize::MAX),
        Err(ReadError::TooLong)
    ));
}

fn text_like() -> impl Strategy<Value = Vec<u8>> {
    let pieces = [
        "0", "1", "0110", "1", " ", ",", "\n", "\r", "\r\n", ";", "\t", "-", "#", "2", "x", "−",
        "[", "]", ".", "e", "%",
    ];
    let piece = prop_oneof![60 => 0..11_usize, 1 => 0..pieces.len()];
    prop::collection::vec(piece, 0..200).prop_map(move |chosen| {
        chosen
            .iter()
            .flat_map(|&index| pieces[index].bytes())
            .collect()
    })
}

/// 0/1 text read straight from its rules, with the place of the first fault.
fn plain_ascii(text: &str) -> Result<Sequence, String> {
    let mut terms = Sequence::new();
    for (line, characters) in text.replace("\r\n", "\n").split(['\n', '\r']).enumerate() {
        let mut delimiters = None;
        for (column, character) in characters.chars().enumerate() {
            match character {
                '0' | '1' if delimiters < Some(2) => {
                    terms.push((character == '1').into());
                    delimiters = Some(0);
                }
                ',' | ';' => delimiters = delimiters.map(|count| count + 1),
                ' ' | '\t' => {}
                _ => return Err(format!("line {}, column {}", line + 1, column + 1)),
            }
        }
    }
    Ok(terms)
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn written_files_read_back(sequence in mixed(1..900), split in 0..900_usize, lsb: bool) {
        let order = if lsb { BitOrder::LsbFirst } else { BitOrder::MsbFirst };
        for format in FORMATS {
            let file = written(&sequence, format, order, split);
            let found = read(file.as_slice(), ReadOptions::new().format(format).bit_order(order)).unwrap();
            prop_assert_eq!(found.slice(..sequence.len()).unwrap(), sequence.view());
            prop_assert!(found.len() < sequence.len() + 8 && found.count_plus() == sequence.count_plus());
        }
    }

    #[test]
    fn written_files_are_detected(sequence in uniform(512)) {
        for format in FORMATS {
            let file = written(&sequence, format, BitOrder::MsbFirst, 0);
            prop_assert_eq!(read(file.as_slice(), ReadOptions::new()), Ok(sequence.clone()));
        }
    }

    #[test]
    fn any_bytes_give_one_answer_for_every_split(file in prop_oneof![text_like(), any::<Vec<u8>>()]) {
        let whole = read(file.as_slice(), ReadOptions::new());
        for split in 0..file.len() {
            prop_assert_eq!(&read(file[..split].chain(&file[split..]), ReadOptions::new()), &whole);
        }
        for format in FORMATS {
            let found = read(file.as_slice(), ReadOptions::new().format(format));
            prop_assert!(found.map_or_else(|message| !message.contains('\n'), |terms| !terms.is_empty()));
        }
    }

    #[test]
    fn the_vector_reader_agrees_with_the_plain_one(pieces in prop::collection::vec(0..2000_usize, 0..600)) {
        let common = ["0", "1", "0110", "1,", "0 ;", " ", "\n", "\r", "\r\n", "\t", "1, "];
        let rare = [",", "2", " , ", &" ".repeat(70)].map(str::to_owned);
        let piece = |index: usize| rare.get(index / 3).map_or(common[index % common.len()], String::as_str);
        let text: String = ["0"].into_iter().chain(pieces.into_iter().map(piece)).collect();
        for &cpu in CpuLevel::available() {
            let found = read(text.as_bytes(), ReadOptions::new().format(Format::Ascii).skip_lines(0).cpu(cpu));
            let found = found.map_err(|message| message.split(':').next().unwrap().to_owned());
            prop_assert_eq!(found, plain_ascii(&text));
        }
    }
}

#[test]
fn streams_and_looking_ahead_lose_no_term() {
    let sequence: Sequence = (0..1_200_007u64).map(|n| n * n % 1009 < 500).collect();
    let text = format!("{sequence:b}");
    for (ahead, len) in [(0, 1), (5, 70_001), (700_000, 1000), (2_000_000, 600_000)] {
        let mut reader = Reader::new(text.as_bytes(), ReadOptions::new()).unwrap();
        let mut joined = reader.read_exact(3).unwrap();
        assert_eq!(
            reader.look_ahead(ahead).unwrap(),
            ahead.min(sequence.len() - 3)
        );
        for stream in reader.streams(len).unwrap().map(Result::unwrap) {
            assert_eq!(stream.len(), len);
            joined.append(&stream);
        }
        assert_eq!(reader.position(), joined.len() as u64);
        assert_eq!(sequence.len() - joined.len(), (sequence.len() - 3) % len);
        joined.append(&reader.read_to_end().unwrap());
        assert!(joined == sequence);
        assert!(reader.streams(0).is_err());
    }
}
