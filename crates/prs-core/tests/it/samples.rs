//! One sequence in the forms that people have, written here without the library.

use std::io::Write;

use flate2::Compression;
use flate2::write::GzEncoder;
use prs_core::{BitOrder, Sequence};

pub(crate) struct Sample {
    pub(crate) name: String,
    pub(crate) file: Vec<u8>,
}

fn sample(name: &str, file: impl Into<Vec<u8>>) -> Sample {
    Sample {
        name: name.to_owned(),
        file: file.into(),
    }
}

pub(crate) const BANNER: &str =
    "rst:0x1 (POWERON_RESET),boot:0x13\n\n=====\nTRNG v1.2\nBaud 115200\n";
pub(crate) const CLOSING: &str = "=====\nDone: 4096 bits in 12 ms\n";

pub(crate) fn words(sequence: &Sequence, bits: usize) -> Vec<u64> {
    let append = |word: u64, &bit: &bool| word << 1 | u64::from(bit);
    let bools = sequence.to_bools();
    bools
        .chunks(bits)
        .map(|word| word.iter().fold(0, append))
        .collect()
}

/// A line for each word, from its number and its value.
pub(crate) fn lines(
    sequence: &Sequence,
    bits: usize,
    spell: impl Fn(usize, u64) -> String,
) -> String {
    let numbered = words(sequence, bits).into_iter().enumerate();
    numbered
        .map(|(index, word)| spell(index, word) + "\n")
        .collect()
}

fn array<const N: usize>(
    sequence: &Sequence,
    bits: usize,
    spell: impl Fn(u64) -> [u8; N],
) -> Vec<u8> {
    words(sequence, bits).into_iter().flat_map(spell).collect()
}

pub(crate) fn npy(descr: &str, shape: &str, body: &[u8]) -> Vec<u8> {
    let header = format!("{{'descr': '{descr}', 'fortran_order': False, 'shape': {shape}, }}");
    [
        b"\x93NUMPY\x01\x00\x76\x00",
        format!("{header:117}\n").as_bytes(),
        body,
    ]
    .concat()
}

pub(crate) fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

pub(crate) fn base64(bytes: &[u8]) -> String {
    let alphabet = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    let mut text = String::new();
    for group in bytes.chunks(3) {
        let byte = |index: usize| u32::from(group.get(index).copied().unwrap_or(0));
        let word = byte(0) << 16 | byte(1) << 8 | byte(2);
        for digit in 0..4 {
            let character = alphabet[(word >> (18 - 6 * digit) & 63) as usize];
            text.push(if digit <= group.len() {
                character.into()
            } else {
                '='
            });
        }
    }
    text
}

fn wrapped(text: &str, width: usize) -> String {
    let lines = text.as_bytes().chunks(width);
    lines
        .map(|line| format!("{}\n", str::from_utf8(line).unwrap()))
        .collect()
}

/// The dumps of `bytes` as their tools write them, with `*` for repeated rows.
pub(crate) fn dumps(bytes: &[u8]) -> Vec<Sample> {
    let text = |row: &[u8]| -> String {
        let shown = |&byte: &u8| {
            if (32..127).contains(&byte) {
                char::from(byte)
            } else {
                '.'
            }
        };
        row.iter().map(shown).collect()
    };
    let hex = |row: &[u8], gap: &str| -> String {
        row.iter().map(|byte| format!("{gap}{byte:02x}")).collect()
    };
    let little = |row: &[u8], size: usize, spell: fn(u64) -> String| -> String {
        let word = |cell: &[u8]| {
            cell.iter()
                .rev()
                .fold(0, |word, &byte| word << 8 | u64::from(byte))
        };
        row.chunks(size).map(|cell| spell(word(cell))).collect()
    };
    let dump = |name: &str,
                offset: fn(usize) -> String,
                has_end: bool,
                cells: &dyn Fn(&[u8]) -> String| {
        let rows: Vec<&[u8]> = bytes.chunks(16).collect();
        let mut file = String::new();
        for (index, row) in rows.iter().enumerate() {
            if index == 0 || *row != rows[index - 1] || !has_end && index + 1 == rows.len() {
                file += &format!("{}{}\n", offset(16 * index), cells(row));
            } else if !file.ends_with("\n*\n") {
                file += "*\n";
            }
        }
        file.extend(has_end.then(|| offset(bytes.len()) + "\n"));
        sample(name, file)
    };
    vec![
        dump("xxd -a", |at| format!("{at:08x}:"), false, &|row| {
            let cells: String = row
                .chunks(2)
                .map(|pair| format!(" {}", hex(pair, "")))
                .collect();
            format!("{cells:40}  {}", text(row))
        }),
        dump("hexdump -C", |at| format!("{at:08x}"), true, &|row| {
            let (left, right) = row.split_at(row.len().min(8));
            format!(
                " {:24} {:24}  |{}|",
                hex(left, " "),
                hex(right, " "),
                text(row)
            )
        }),
        dump("hexdump", |at| format!("{at:07x}"), true, &|row| {
            little(row, 2, |word| format!(" {word:04x}"))
        }),
        dump("od", |at| format!("{at:07o}"), true, &|row| {
            little(row, 2, |word| format!(" {word:06o}"))
        }),
        dump("od -x", |at| format!("{at:07o}"), true, &|row| {
            little(row, 2, |word| format!(" {word:04x}"))
        }),
        dump("od -Ad -tu4", |at| format!("{at:07}"), true, &|row| {
            little(row, 4, |word| format!(" {word:10}"))
        }),
        dump("od -Ax -tx1z", |at| format!("{at:06x}"), true, &|row| {
            format!("{:48}  >{}<", hex(row, " "), text(row))
        }),
    ]
}

/// Logs with a label on each line.
pub(crate) fn logs(sequence: &Sequence) -> Vec<Sample> {
    let spellings: [fn(usize, u64) -> String; 7] = [
        |_, word| format!("Random: 0x{word:08X}"),
        |_, word| format!("rnd={word:08x}"),
        |index, word| format!("Sample #{index}: {word:032b}"),
        |index, word| format!("I ({}) TRNG: {word:08x}", 300 + 10 * index),
        |index, word| format!("data[{index}] = 0x{word:08x}"),
        |index, word| format!("0x{:08x}: 0x{word:08x}", 0x2000_0000 + 4 * index),
        |_, word| format!("RNG: {:04x} {:04x}", word >> 16, word & 0xFFFF),
    ];
    let log = |spell: fn(usize, u64) -> String| sample(&spell(0, 0), lines(sequence, 32, spell));
    spellings.map(log).into()
}

/// Files that need no option. The length is a multiple of 192.
pub(crate) fn plain_samples(sequence: &Sequence) -> Vec<Sample> {
    let bytes = sequence.to_bytes(BitOrder::MsbFirst);
    let len = sequence.len();
    let bits = |spell: fn(usize, u64) -> String| lines(sequence, 1, spell);
    let long_words = |spell: fn(usize, u64) -> String| lines(sequence, 32, spell);
    let nibbles = |word: u64| {
        format!(
            "{},{},{},{}",
            word >> 3,
            word >> 2 & 1,
            word >> 1 & 1,
            word & 1
        )
    };
    let mut samples = vec![
        sample(
            "dieharder",
            "#==\ntype: d\ncount: 9\nnumbit: 32\n".to_owned()
                + &long_words(|_, word| format!("{word:10}")),
        ),
        sample("0b", long_words(|_, word| format!("0b{word:032b}"))),
        sample(
            "writememh",
            long_words(|index, word| {
                format!(
                    "{}{word:08x}",
                    if index % 16 == 0 { "// 0x10\n" } else { "" }
                )
            }),
        ),
        sample(
            "readmemh",
            "/* a\n b */\n".to_owned()
                + &long_words(|index, word| {
                    format!(
                        "@{index:x} {:04x}_{:04x} // word",
                        word >> 16,
                        word & 0xFFFF
                    )
                }),
        ),
        sample(
            "banner and closing",
            format!(
                "{BANNER}{}{CLOSING}",
                long_words(|_, word| format!("{word:08x}"))
            ),
        ),
        sample("one long label", format!("Bits: {sequence:b}\n")),
        sample(
            "C array",
            format!(
                "int x[] = {{\n{}}};\nint n = 4;\n",
                long_words(|_, word| format!("0x{word:08x},"))
            ),
        ),
        sample(
            "JSON",
            format!(
                "{{\"n\": 5, \"data\": {:?}, \"ok\": true}}",
                words(sequence, 1)
            ),
        ),
        sample("base64", wrapped(&base64(&bytes), 76) + "Done\n"),
        sample(
            "base64 in one line",
            base64(&bytes).replace('+', "-").replace('/', "_"),
        ),
        sample(
            "PEM",
            format!(
                "-----BEGIN X-----\n{}-----END X-----\n",
                wrapped(&base64(&bytes), 50)
            ),
        ),
        sample(
            "keys in base64",
            bytes
                .chunks(8)
                .map(|key| base64(key) + "\n")
                .collect::<String>(),
        ),
        sample(
            "numbered header",
            "b0,b1,b2,b3\n".to_owned() + &lines(sequence, 4, |_, word| nibbles(word)),
        ),
        sample(
            "pandas",
            ",0\n".to_owned() + &bits(|index, bit| format!("{index},{bit}")),
        ),
        sample(
            "pandas matrix",
            ",0,1,2,3\n".to_owned()
                + &lines(sequence, 4, |index, word| {
                    format!("{index},{}", nibbles(word))
                }),
        ),
        sample(
            "pandas booleans",
            ",x\n".to_owned()
                + &bits(|index, bit| format!("{index},{}", ["False", "True"][bit as usize])),
        ),
        sample(
            "signed bytes",
            array(sequence, 1, |bit| [(2 * bit as i8 - 1) as u8]),
        ),
        sample(
            "npy of bool",
            npy(
                "|b1",
                &format!("({len},)"),
                &array(sequence, 1, |bit| [bit as u8]),
            ),
        ),
        sample(
            "npy of ±1.0",
            npy(
                ">f4",
                &format!("({}, 8)", len / 8),
                &array(sequence, 1, |bit| (2.0 * bit as f32 - 1.0).to_be_bytes()),
            ),
        ),
        sample(
            "npy of float16",
            npy(
                "<f2",
                &format!("({len},)"),
                &array(sequence, 1, |bit| [0, 0x3C * bit as u8]),
            ),
        ),
        sample(
            "npy of words",
            npy(
                "<u4",
                &format!("({},)", len / 32),
                &array(sequence, 32, |word| (word as u32).to_le_bytes()),
            ),
        ),
        sample(
            "gzip in two members",
            [gzip(&bytes[..9]), gzip(&bytes[9..])].concat(),
        ),
        sample("gzip of text", gzip(format!("{sequence:b}").as_bytes())),
    ];
    samples.extend(dumps(&bytes));
    for log in logs(sequence) {
        let file = [BANNER.as_bytes(), &log.file, CLOSING.as_bytes()].concat();
        samples.extend([sample(&format!("{} in a banner", log.name), file), log]);
    }
    samples
}

/// Files that are refused or warned of. The length is a multiple of 192.
pub(crate) fn doubtful_samples(sequence: &Sequence) -> Vec<Sample> {
    let bits = |spell: &dyn Fn(usize, u64) -> String| lines(sequence, 1, spell);
    let noise = |index: usize| (index as u64 + 1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    let fraction = |index: usize| (noise(index) >> 54) as f64 / 1025.0;
    vec![
        sample("u32", lines(sequence, 32, |_, word| word.to_string())),
        sample("u64 as a list", format!("{:?}", words(sequence, 64))),
        sample(
            "12 bits",
            "adc\n".to_owned() + &lines(sequence, 12, |_, word| word.to_string()),
        ),
        sample(
            "i16",
            lines(sequence, 16, |_, word| (word as i16).to_string()),
        ),
        sample(
            "numpy.savetxt",
            lines(sequence, 32, |_, word| format!("{:.18e}", word as f64)),
        ),
        sample(
            "timer",
            lines(sequence, 8, |index, word| {
                // Readings crowd in the middle, unlike the values of a range.
                let delay = (noise(index) >> 59) + (noise(index) >> 54) % 32;
                format!(
                    "{} {}",
                    1024 + 256 * delay + word,
                    900 + (noise(index) >> 54)
                )
            }),
        ),
        sample(
            "hex without zeros",
            lines(sequence, 32, |_, word| format!("{word:#x}")),
        ),
        sample(
            "binary without zeros",
            lines(sequence, 8, |_, word| format!("{word:b}")),
        ),
        sample(
            "0b without zeros",
            lines(sequence, 16, |_, word| format!("{word:#b}")),
        ),
        sample(
            "uniform floats",
            bits(&|index, bit| format!("{:.4}", (bit as f64 + fraction(index)) / 2.0)),
        ),
        sample(
            "voltages",
            "t,U\n".to_owned()
                + &bits(&|index, bit| {
                    format!("{index}e-6,{:.3}", 3.3 * bit as f64 + fraction(index) / 9.0)
                }),
        ),
        sample(
            "label and decimal",
            lines(sequence, 32, |index, word| {
                format!("12:00:{index:02}.5 -> {word}")
            }),
        ),
        sample(
            "6 bits in hex",
            lines(sequence, 6, |_, word| format!("{word:02x}")),
        ),
        sample(
            "bytes in wide hex",
            lines(sequence, 8, |_, word| format!("{word:08x}")),
        ),
        sample(
            "12 bits in 16",
            lines(sequence, 12, |_, word| format!("{word:016b}")),
        ),
        sample("nibbles", array(sequence, 4, |word| [word as u8])),
        sample("0 and 255", array(sequence, 1, |bit| [255 * bit as u8])),
        sample("int64", array(sequence, 1, u64::to_le_bytes)),
        sample(
            "±1 as int32",
            array(sequence, 1, |bit| (2 * bit as i32 - 1).to_le_bytes()),
        ),
        sample(
            "float64",
            array(sequence, 1, |bit| (bit as f64).to_le_bytes()),
        ),
        sample(
            "0 and 1023",
            array(sequence, 1, |bit| (1023 * bit as u16).to_le_bytes()),
        ),
        sample(
            "12 bits, big-endian",
            array(sequence, 12, |word| (word as u16).to_be_bytes()),
        ),
        sample(
            "npy of small int64",
            npy(
                "<i8",
                &format!("({},)", sequence.len() / 8),
                &array(sequence, 8, u64::to_le_bytes),
            ),
        ),
        sample(
            "clock",
            "clk,data\n".to_owned() + &bits(&|index, bit| format!("{},{bit}", index % 2)),
        ),
        sample(
            "clock without header",
            bits(&|index, bit| format!("{bit} {}", index % 2)),
        ),
        sample(
            "challenges",
            bits(&|index, bit| format!("{:064b},{bit}", noise(index))),
        ),
        sample(
            "addresses",
            lines(sequence, 32, |index, word| {
                format!("{:08X} {word:08X}", 4 * index)
            }),
        ),
        sample(
            "free text",
            "who,the bit\n".to_owned()
                + &bits(&|index, bit| format!("{},{bit}", ["Al Bo", "x", "\"y, z\""][index % 3])),
        ),
    ]
}
