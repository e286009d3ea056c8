//! Reading each format from memory.

use prs_core::BitOrder;
use prs_core::io::{Format, ReadOptions, Reader, Writer};

use super::inputs::random;
use super::{Case, Group};

const FILE_BYTES: usize = 10_000_000;

pub(super) fn groups() -> Vec<Group> {
    vec![Group::differing("reading/10 MB", || {
        let digits = format!("{:b}", random(FILE_BYTES));
        let lines = |width: usize, start: &str, end: &str| -> Vec<u8> {
            digits
                .as_bytes()
                .chunks(width)
                .flat_map(|line| [start.as_bytes(), line, end.as_bytes()].concat())
                .collect()
        };
        vec![
            #[cfg(feature = "peers")]
            super::peers::bare_transform(1_000_000),
            case("0/1 in one line", lines(FILE_BYTES, "", "")),
            case("0/1 in lines of 80", lines(80, "", "\r\n")),
            case("0/1 as NIST's samples", lines(25, "   ", "\n")),
            case("0/1 one a line", lines(1, "", "\n")),
            case("0/1 with commas", lines(1, "", ",")),
            case("hex", written(Format::Hex, 4)),
            case("signs", written(Format::Signs, 1)),
            case(
                "1 -1",
                digits.replace('1', "1 ").replace('0', "-1 ").into_bytes(),
            ),
            case("packed", written(Format::Binary, 8)),
            words("decimal, 8 bits", 8, |_, word| format!("{word}\n")),
            words("decimal, 16 bits, signed, with commas", 16, |_, word| {
                format!("{}, ", word as i16)
            }),
            words("decimal, 32 bits", 32, |_, word| format!("{word}\n")),
            words("decimal, 64 bits", 64, |_, word| format!("{word}\r\n")),
            words("decimal, 32 bits, after a label", 32, |_, word| {
                format!("Random: {word}\n")
            }),
            words("decimal, 32 bits, in pandas' CSV", 32, |row, word| {
                format!("{}{row},{word}\n", if row == 0 { ",0\n" } else { "" })
            }),
            words("hex without zeros, 32 bits", 32, |_, word| {
                format!("{word:x}\n")
            }),
        ]
    })]
}

fn written(format: Format, bits_per_byte: usize) -> Vec<u8> {
    let mut writer = Writer::new(Vec::new(), format, BitOrder::MsbFirst);
    writer
        .write(&random(bits_per_byte * FILE_BYTES))
        .and_then(|()| writer.finish())
        .expect("memory can be written")
}

fn case(name: &str, mut file: Vec<u8>) -> Case {
    file.truncate(FILE_BYTES);
    file.pop_if(|last| *last == b'-' && name == "1 -1");
    reading(name, file, ReadOptions::new())
}

/// Random words of `bits` bits, each as `spell` writes it from its number and its value.
fn words(name: &str, bits: usize, spell: fn(usize, u64) -> String) -> Case {
    let mut file = String::new();
    let words = random(64 * FILE_BYTES / 2);
    for (index, word) in words.as_words().iter().enumerate() {
        if file.len() >= FILE_BYTES {
            break;
        }
        file.push_str(&spell(index, word >> (64 - bits)));
    }
    reading(name, file.into_bytes(), ReadOptions::new().word_bits(bits))
}

fn reading(name: &str, file: Vec<u8>, options: ReadOptions) -> Case {
    Case::new(name, move || {
        let sequence = Reader::new(&file[..], options).and_then(|mut reader| reader.read_to_end());
        sequence.expect("the file is valid").len() as u64
    })
}
