//! Numbers become the bits that their rule says, and what does not fit it is refused.

use proptest::prelude::*;
use prs_core::io::{Format, ReadOptions, Reader, Threshold};
use prs_core::strategy::seeded;
use prs_core::{BitOrder, CpuLevel, Sequence};

use crate::files::{random, read};
use crate::samples::lines;

type Spell = fn(u128) -> String;

/// The low bits of each number in two's complement, one at a time.
fn plain_bits(numbers: &[i128], kept: usize, order: BitOrder) -> Sequence {
    let bit = |number: i128, index: usize| match order {
        BitOrder::MsbFirst => number >> (kept - 1 - index) & 1 == 1,
        BitOrder::LsbFirst => number >> index & 1 == 1,
    };
    let bits = numbers
        .iter()
        .flat_map(|&number| (0..kept).map(move |index| bit(number, index)));
    bits.collect()
}

fn bits(file: &str, options: ReadOptions) -> Result<String, String> {
    read(file.as_bytes(), options).map(|terms| format!("{terms:b}"))
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn text_agrees_with_the_plain_rule(raw in prop::collection::vec(any::<i128>(), 1..200), width in 1..=127_usize, low in 0..127_usize, is_signed: bool, lsb: bool) {
        let cut = |number: &i128| if is_signed { number >> (128 - width) } else { (*number as u128 >> (128 - width)) as i128 };
        let numbers: Vec<i128> = raw.iter().map(cut).collect();
        let order = if lsb { BitOrder::LsbFirst } else { BitOrder::MsbFirst };
        let kept = low % width + 1;
        let spellings: [(Format, Spell); 3] = [
            (Format::Decimal, |magnitude| magnitude.to_string()),
            (Format::Hex, |magnitude| format!("{magnitude:#x}")),
            (Format::Ascii, |magnitude| format!("{magnitude:b}")),
        ];
        for (format, spell) in spellings {
            let line = |number: &i128| format!("{}{}\n", if *number < 0 { "-" } else { "" }, spell(number.unsigned_abs()));
            let file: String = numbers.iter().map(line).collect();
            for &cpu in CpuLevel::available() {
                let options = ReadOptions::new().format(format).skip_lines(0).bit_order(order).cpu(cpu);
                prop_assert_eq!(read(file.as_bytes(), options.word_bits(width)), Ok(plain_bits(&numbers, width, order)));
                prop_assert_eq!(read(file.as_bytes(), options.low_bits(kept)), Ok(plain_bits(&numbers, kept, order)));
            }
        }
    }

    #[test]
    fn arrays_agree_with_the_plain_rule(raw in prop::collection::vec(any::<i64>(), 1..200), power in 0..4_usize, is_signed: bool, is_big: bool) {
        let size = 1 << power;
        let width = 8 * size;
        let numbers: Vec<i128> = raw.iter().map(|&number| (number >> (64 - width)).into()).collect();
        let element = |number: &i128| if is_big { number.to_be_bytes()[16 - size..].to_vec() } else { number.to_le_bytes()[..size].to_vec() };
        let file: Vec<u8> = numbers.iter().flat_map(element).collect();
        let code = format!("{}{}{size}", if is_big { '>' } else { '<' }, if is_signed { 'i' } else { 'u' });
        let options = ReadOptions::new().dtype(code.parse().unwrap());
        prop_assert_eq!(read(file.as_slice(), options.word_bits(width)), Ok(plain_bits(&numbers, width, BitOrder::MsbFirst)));
        let signs: Sequence = numbers.iter().map(|&number| number >= 0 || !is_signed).collect();
        prop_assert_eq!(read(file.as_slice(), options.threshold(Threshold::Value(0.0))), Ok(signs));
    }

    /// No other level divides the numbers more evenly.
    #[test]
    fn the_median_divides_as_evenly_as_can_be(numbers in prop::collection::vec(-9..9_i32, 1..60)) {
        let file: String = numbers.iter().map(|number| format!("{number}.5\n")).collect();
        let values: Vec<f64> = file.lines().map(|line| line.parse().unwrap()).collect();
        let found = read(file.as_bytes(), ReadOptions::new().threshold(Threshold::Median)).unwrap();
        let cuts: Vec<Sequence> = (-10..=10).map(|level| values.iter().map(|&value| value >= level.into()).collect()).collect();
        prop_assert!(cuts.contains(&found));
        prop_assert_eq!(Some(found.sum().abs()), cuts.iter().map(|cut| cut.sum().abs()).min());
    }
}

#[test]
fn a_number_that_does_not_fit_is_refused_at_its_line() {
    let byte = ReadOptions::new().word_bits(8);
    assert_eq!(bits("255\n0\n", byte).as_deref(), Ok("1111111100000000"));
    assert_eq!(bits("-128\n127\n", byte).as_deref(), Ok("1000000001111111"));
    let many = "17\n".repeat(50_000);
    for (last, cause) in [
        ("256", "256 does not fit in 8 bits"),
        ("-129", "-129 does not fit in 8 bits"),
        ("-1 200", "with a sign or without"),
        ("2.5", "not a whole number"),
        ("1.2e2", "not a whole number"),
        ("18446744073709551616", "does not fit"),
        ("nan", "does not belong"),
    ] {
        let message = bits(&format!("{many}{last}\n{many}"), byte).unwrap_err();
        assert!(
            message.starts_with("line 50001,") && message.contains(cause),
            "{message}"
        );
    }
    let symbols = ReadOptions::new().format(Format::Bytes).word_bits(4);
    assert_eq!(
        read(&[3_u8, 15, 16][..], symbols),
        Err("number 3: 16 does not fit in 4 bits".to_owned())
    );
    let floats = ReadOptions::new()
        .dtype("float32".parse().unwrap())
        .threshold(Threshold::Median);
    assert!(
        read(&f32::NAN.to_le_bytes()[..], floats)
            .unwrap_err()
            .contains("not a finite")
    );
    assert!(
        read(&[0_u8; 5][..], floats)
            .unwrap_err()
            .contains("truncated")
    );
}

#[test]
fn values_that_fill_no_power_of_two_are_said_to() {
    let source = random(32 * 3000);
    let options = ReadOptions::new().format(Format::Decimal);
    for modulus in [6, 7, 1000, 1_000_000] {
        let file = lines(&source, 32, |_, word| (word % modulus).to_string());
        let error = Reader::new(file.as_bytes(), options).unwrap_err();
        assert!(
            error.to_string().contains("do not fill a power of two"),
            "{error}"
        );
        assert_eq!(
            error.doubt().unwrap().options(),
            Some(options.range(0..=modulus as i128 - 1))
        );
        let reader = Reader::new(file.as_bytes(), options.word_bits(20)).unwrap();
        assert!(reader.warnings()[0].to_string().contains("do not fill"));
    }
    // Neither a bias nor two lines that have run together change the width.
    let biased = lines(&source, 64, |_, word| (word >> 32 & word).to_string());
    let damaged = lines(&source, 32, |index, word| {
        word.to_string().repeat(if index == 50 { 2 } else { 1 })
    });
    for (file, remedy, end) in [
        (biased, Some(options.word_bits(32)), "word_bits(32)"),
        (damaged, None, "does not fit in 32 bits"),
    ] {
        let error = Reader::new(file.as_bytes(), options).unwrap_err();
        let message = error.to_string();
        assert_eq!(error.doubt().unwrap().options(), remedy, "{message}");
        assert!(
            message.contains("words of 32 bits") && message.ends_with(end),
            "{message}"
        );
    }
}

#[test]
fn options_that_do_not_go_together_are_refused() {
    let options = ReadOptions::new();
    for (options, cause) in [
        (options.word_bits(0), "from 1 to"),
        (options.low_bits(usize::MAX), "from 1 to"),
        (options.word_bits(4).low_bits(5), "more low bits"),
        (
            options.word_bits(4).threshold(Threshold::Median),
            "threshold",
        ),
        (options.threshold(Threshold::Value(f64::NAN)), "finite"),
        (options.range(3..=3), "fewer than two values"),
        (options.range(0..=1_i128 << 64), "2^64 values"),
        (options.range(1..=6).low_bits(1), "no number of bits"),
        (options.column_named(&"é".repeat(41)), "80 bytes"),
        (
            options.format(Format::Hex).dtype("uint8".parse().unwrap()),
            "no type",
        ),
    ] {
        assert!(bits("1 0", options).unwrap_err().contains(cause), "{cause}");
    }
}

#[test]
fn a_range_wastes_few_bits_and_refuses_what_is_outside() {
    let source = random(64 * 3000);
    for size in [2_u64, 3, 6, 100, 129, 32_700, (1 << 63) + 1] {
        let file = lines(&source, 64, |_, word| (word % size).to_string());
        let options = ReadOptions::new()
            .format(Format::Decimal)
            .range(0..=size - 1);
        let len = read(file.as_bytes(), options).unwrap().len() as f64;
        let entropy = 3000.0 * (size as f64).log2();
        assert!((0.98 * entropy..=entropy).contains(&len), "{size}: {len}");
    }
    let dice = ReadOptions::new().range(1..=6);
    for (last, cause) in [
        ("7", "7 is outside the range 1..6"),
        ("0", "0 is outside"),
        ("2.5", "not a whole number"),
    ] {
        let message = bits(&format!("{}{last}\n", "3\n5\n".repeat(50)), dice).unwrap_err();
        assert!(
            message.starts_with("line 101,") && message.contains(cause),
            "{message}"
        );
    }
    let nibbles = ReadOptions::new().range(-8..=7);
    assert_eq!(bits("-8\n7\n-3\n", nibbles).as_deref(), Ok("000011110101"));
}
