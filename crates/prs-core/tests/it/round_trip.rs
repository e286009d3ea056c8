//! Known bits in random spellings of every form come back, and with a damaged character they come
//! back or are refused.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use prs_core::Sequence;
use prs_core::io::{ReadOptions, Reader, Threshold};
use prs_core::strategy::seeded;
use rand_chacha::ChaCha8Rng;
use rand_core::SeedableRng;

use crate::files::read;
use crate::samples::{Sample, doubtful_samples, lines, plain_samples, words};

const TITLES: [&str; 8] = [
    "",
    "",
    "bits\n",
    "data\n",
    "mt19937\n\n",
    "Run 7 of 12\n=====\n",
    "# seed 1011\n",
    "TRNG v1.2\n",
];
const CLOSINGS: [&str; 6] = [
    "",
    "",
    "Done\n",
    "END",
    "\nTotal: 4096 bits in 12 ms\n",
    "$ ",
];

/// None is a digit of any form. A `z` is one of base64.
const STRAYS: [char; 5] = ['?', '!', '&', 'z', 'Z'];

#[derive(Clone, Debug)]
struct Style {
    separator: &'static str,
    delimiter: &'static str,
    per_line: usize,
    width: usize,
    is_upper: bool,
}

fn style() -> impl Strategy<Value = Style> {
    let separators = select(&[" ", ",", ", ", ";", "\t"][..]);
    let delimiters = select(&[",", ";", "\t", "|"][..]);
    let widths = select(&[8, 12, 16, 24, 32, 64][..]);
    (separators, delimiters, 1..9_usize, widths, any::<bool>()).prop_map(
        |(separator, delimiter, per_line, width, is_upper)| Style {
            separator,
            delimiter,
            per_line,
            width,
            is_upper,
        },
    )
}

/// The texts whose spelling varies, each with the options that it needs.
fn styled(sequence: &Sequence, style: &Style) -> Vec<(String, ReadOptions)> {
    let Style {
        width, delimiter, ..
    } = *style;
    let digits = width / 4;
    let rows =
        |bits: usize, separator: &str, per_line: usize, spell: &dyn Fn(u64) -> String| -> String {
            let cased = |text: String| {
                if style.is_upper {
                    text.to_uppercase()
                } else {
                    text
                }
            };
            let values = Vec::from_iter(words(sequence, bits).into_iter().map(spell).map(cased));
            values
                .chunks(per_line)
                .map(|row| row.join(separator) + "\n")
                .collect()
        };
    let list = |bits: usize, spell: &dyn Fn(u64) -> String| {
        rows(bits, style.separator, style.per_line, spell)
    };
    let apart = |pair: [&'static str; 2]| list(1, &|bit| pair[bit as usize].to_owned());
    let run = |pair: [&'static str; 2]| {
        rows(1, "", 8 * style.per_line, &|bit| {
            pair[bit as usize].to_owned()
        })
    };
    let table = |header: &str, bits: usize, cells: &dyn Fn(usize, u64) -> [String; 2]| {
        header.replace(',', delimiter)
            + &lines(sequence, bits, |index, word| {
                cells(index, word).join(delimiter)
            })
    };
    let noted = |notes: [&'static str; 3]| {
        table("note,bit\n", 1, &|index, bit| {
            [notes[index % 3].to_owned(), bit.to_string()]
        })
    };
    let none = ReadOptions::new();
    let [as_words, by_name] = [none.word_bits(width), none.column_named("bit")];
    let by_number = none.column(2.try_into().unwrap());
    let fraction = |bit: u64| format!("0.{}5f", 2 + 5 * bit);
    vec![
        (run(["0", "1"]), none),
        (run(["-", "+"]), none),
        (run(["t", "h"]), none),
        (apart(["0", "1"]), none),
        (apart(["-1", "1"]), none),
        (apart(["-1.0", "+1.0"]), none),
        (apart(["false", "true"]), none),
        (apart(["t", "h"]), none),
        (list(width, &|word| format!("{word:0digits$x}")), none),
        (list(width, &|word| format!("0x{word:0digits$x}")), none),
        (list(width, &|word| format!("0x{word:0digits$x}ul")), none),
        (list(width, &|word| format!("0b{word:0width$b}")), none),
        (
            list(width, &|word| format!("{width}'sh{word:0digits$x}")),
            none,
        ),
        (list(width, &|word| format!("{width}'o{word:o}")), none),
        (list(width, &|word| format!("{width}'d{word}")), none),
        (list(width, &|word| word.to_string()), as_words),
        (list(width, &|word| format!("{word}u")), as_words),
        (list(1, &fraction), none.threshold(Threshold::Value(0.5))),
        (noted(["run", "#run", "%run"]), by_name),
        (noted(["#run", "run", "run"]), by_number),
        (noted(["\"a, \"\"b\"\"\nc\"", "ok", "\"d; e\""]), by_name),
        (
            table("time,bit\nms,A\n", width, &|index, word| {
                [index.to_string(), word.to_string()]
            }),
            by_name.word_bits(width),
        ),
    ]
}

/// A sample of text, with its remedy if it needs one.
fn with_options(Sample { file, .. }: Sample) -> Option<(String, ReadOptions)> {
    let text = String::from_utf8(file)
        .ok()
        .filter(|text| !text.contains('\0'))?;
    let reader = Reader::new(text.as_bytes(), ReadOptions::new());
    let remedy = match &reader {
        Ok(reader) if !reader.layout().format.is_text() => return None,
        Ok(reader) => reader.warnings().first(),
        Err(error) => error.doubt(),
    };
    let options = remedy.and_then(|doubt| doubt.options());
    Some((text, options.unwrap_or_default()))
}

/// Known bits, a text of them, and its options.
fn spelled() -> impl Strategy<Value = (Sequence, String, ReadOptions)> {
    (any::<u64>(), style(), any::<bool>(), any::<Index>()).prop_map(
        |(seed, style, is_styled, form)| {
            let sequence = Sequence::random(&mut ChaCha8Rng::seed_from_u64(seed), 192 * 16);
            let (text, options) = if is_styled {
                let mut all = styled(&sequence, &style);
                all.swap_remove(form.index(all.len()))
            } else {
                let mut all = plain_samples(&sequence);
                all.extend(doubtful_samples(&sequence));
                let first = form.index(all.len());
                all.rotate_left(first);
                all.into_iter().find_map(with_options).unwrap()
            };
            (sequence, text, options)
        },
    )
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn every_spelling_gives_the_bits((sequence, text, options) in spelled(), title in select(&TITLES[..]), closing in select(&CLOSINGS[..]), end in select(&["\n", "\r\n", "\n\n"][..])) {
        // dieharder's header comes first.
        let title = if text.starts_with("#==") { "" } else { title };
        let file = format!("{title}{}\n{closing}", text.trim_end()).replace('\n', end);
        prop_assert_eq!(read(file.as_bytes(), options), Ok(sequence));
    }

    /// The first and the last lines are where damage could pass for a remark.
    #[test]
    fn a_damaged_character_gives_the_bits_or_a_refusal((sequence, text, options) in spelled(), line in prop_oneof![0..3_usize, Just(usize::MAX), 0..3000_usize], column: Index, stray in select(&STRAYS[..])) {
        let format = Reader::new(text.as_bytes(), options).unwrap().layout().format;
        let stray = if format == prs_core::io::Format::Base64 { '?' } else { stray };
        let mut lines: Vec<Vec<char>> = text.lines().map(|line| line.chars().collect()).collect();
        let last = lines.len() - 1;
        let line = &mut lines[line.min(last)];
        if !line.is_empty() {
            let place = column.index(line.len());
            line[place] = stray;
        }
        let shown = String::from_iter(line.iter().take(100));
        let file: String = lines.iter().flat_map(|line| line.iter().chain(&['\n'])).collect();
        if let Ok(found) = read(file.as_bytes(), options) {
            prop_assert!(found == sequence, "{}", shown);
        }
    }
}
