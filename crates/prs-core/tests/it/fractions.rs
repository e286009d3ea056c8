//! Numbers in [0, 1) give their first binary places, and a warning if they do not have so many.

use proptest::prelude::*;
use prs_core::io::{ReadOptions, Reader};
use prs_core::strategy::seeded;
use prs_core::{BitOrder, Numbering, Omission, Sequence};

use crate::files::{random, read};

/// By doubling.
fn plain_places(mut number: f64, places: usize) -> Vec<bool> {
    let next = |_| {
        number *= 2.0;
        let is_one = number >= 1.0;
        number = number.fract();
        is_one
    };
    (0..places).map(next).collect()
}

fn uniform(places: u32) -> Vec<f64> {
    let scaled = |word: &u64| (word >> (64 - places)) as f64 / 2_f64.powi(places as i32);
    random(64 * 4000).as_words().iter().map(scaled).collect()
}

fn text(numbers: &[f64], spell: impl Fn(f64) -> String) -> Vec<u8> {
    let lines = numbers.iter().map(|&number| spell(number) + "\n");
    lines.collect::<String>().into_bytes()
}

fn warnings(file: &[u8], options: ReadOptions) -> Vec<String> {
    let mut reader = Reader::new(file, options).unwrap();
    reader.read_to_end().unwrap();
    reader.warnings().iter().map(ToString::to_string).collect()
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn text_and_arrays_agree_with_the_plain_rule(
        numbers in prop::collection::vec(prop_oneof![0.0..1.0, 0.0..1e-9, Just(0.0), Just(1.0_f64.next_down())], 1..100),
        places in 1..=53_usize, lsb: bool,
    ) {
        let order = if lsb { BitOrder::LsbFirst } else { BitOrder::MsbFirst };
        let word = |&number: &f64| {
            let mut bits = plain_places(number, places);
            if lsb { bits.reverse(); }
            bits
        };
        let plain: Sequence = numbers.iter().flat_map(word).collect();
        let options = ReadOptions::new().fraction_bits(places).bit_order(order);
        for spell in [|x: f64| x.to_string(), |x: f64| format!("{x:e}"), |x: f64| format!("{x:.18E}")] {
            prop_assert_eq!(read(&text(&numbers, spell)[..], options), Ok(plain.clone()));
        }
        let array = Vec::from_iter(numbers.iter().flat_map(|number| number.to_be_bytes()));
        prop_assert_eq!(read(&array[..], options.dtype("float64be".parse()?)), Ok(plain));
    }

    #[test]
    fn a_bit_is_named_by_its_weight(weight in 0..32_usize, lost in 0..32_usize, lsb: bool) {
        let order = if lsb { BitOrder::LsbFirst } else { BitOrder::MsbFirst };
        let word = 1u32 << weight;
        let options = ReadOptions::new().bit_order(order);
        let files = [
            (word.to_le_bytes().to_vec(), options.format(prs_core::io::Format::Binary)),
            (word.to_be_bytes().to_vec(), options.dtype("uint32be".parse()?).word_bits(32)),
            (format!("{word}").into_bytes(), options.format(prs_core::io::Format::Decimal).word_bits(32)),
            (format!("{}", f64::from(word) / 2_f64.powi(32)).into_bytes(), options.fraction_bits(32)),
            (format!("{word:08x}").into_bytes(), ReadOptions::new().format(prs_core::io::Format::Hex)),
        ];
        for (file, options) in files {
            let mut reader = Reader::new(&file[..], options)?;
            let terms = reader.read_to_end()?;
            let name = |terms: &Sequence, numbering: Numbering| {
                let place = terms.to_bools().iter().position(|&bit| bit)?;
                Some(numbering.name(place, terms.len()))
            };
            let numbering = reader.layout().numbering(0);
            prop_assert_eq!(name(&terms, numbering), Some(weight));
            let numbering = numbering.without(Omission::new(32, [lost])?);
            let left = numbering.omission().unwrap().apply(&terms);
            prop_assert_eq!(name(&left, numbering), (lost != weight).then_some(weight));
        }
    }
}

#[test]
fn other_numbers_and_options_are_refused() {
    let options = ReadOptions::new().fraction_bits(8);
    for bad in ["1", "1.0", "-0.25", "7", "0.99999999999999999999"] {
        let error = read(format!("0.5\n0.25\n{bad}\n").as_bytes(), options).unwrap_err();
        assert!(
            error.contains("line 3") && error.contains("from 0 to below 1"),
            "{error}"
        );
    }
    let array = [0.5, f32::NAN].map(f32::to_le_bytes).concat();
    let error = read(&array[..], options.dtype("float32".parse().unwrap())).unwrap_err();
    assert!(error.contains("number 2"), "{error}");
    for (options, cause) in [
        (options.fraction_bits(0), "from 1 to 53"),
        (options.fraction_bits(54), "from 1 to 53"),
        (options.word_bits(8), "no other number of bits"),
        (options.range(0..=9), "no range"),
    ] {
        assert!(read("0.5".as_bytes(), options).unwrap_err().contains(cause));
    }
}

#[test]
fn more_places_than_the_numbers_have_give_a_warning() {
    let plain = ReadOptions::new();
    let single = plain.dtype("float32".parse().unwrap());
    let array =
        |numbers: Vec<f64>| Vec::from_iter(numbers.iter().flat_map(|&x| (x as f32).to_le_bytes()));
    let cut = |x: &f64| (x * 1e3).floor() / 1e3;
    for (file, options, most, cause) in [
        (
            text(&uniform(32), |x| x.to_string()),
            plain,
            32,
            "32 binary places",
        ),
        (
            text(&uniform(8), |x| x.to_string()),
            plain,
            8,
            "8 binary places",
        ),
        (array(uniform(53)), single, 24, "24 binary places"),
        (
            text(&uniform(53), |x| format!("{x:.6}")),
            plain,
            14,
            "6 decimals",
        ),
        (
            text(&uniform(53), |x| format!("{x:.15}")),
            plain,
            44,
            "15 decimals",
        ),
        (
            array(uniform(53).iter().map(cut).collect()),
            single,
            4,
            "3 decimals",
        ),
    ] {
        assert_eq!(
            warnings(&file, options.fraction_bits(most)),
            [""; 0],
            "{cause}"
        );
        let [warning] = &warnings(&file, options.fraction_bits(most + 1))[..] else {
            panic!("{cause}")
        };
        assert!(warning.contains(cause), "{warning}");
        assert!(
            warning.contains(&format!("fraction_bits({most})")),
            "{warning}"
        );
    }
    let whole = text(&uniform(53), |x| x.to_string());
    assert_eq!(warnings(&whole, plain.fraction_bits(53)), [""; 0]);
}
