//! Sequences and views, against vectors of terms.

use std::hash::{BuildHasher, RandomState};

use proptest::prelude::*;
use prs_core::strategy::{mixed, seeded};
use prs_core::{BitOrder, CpuLevel, Error, Sequence, Sign, View, internal, with_cpu};
use rand_chacha::ChaCha8Rng;
use rand_core::{Rng, SeedableRng};
use serde_test::{Configure, Token};

fn slice_of(whole: &Sequence, skip: usize, drop: usize) -> View<'_> {
    let start = skip.min(whole.len());
    whole
        .slice(start..whole.len().saturating_sub(drop).max(start))
        .unwrap()
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn views_agree_with_plain_vectors(whole in mixed(0..700), skip in 0..130_usize, drop in 0..130_usize) {
        let view = slice_of(&whole, skip, drop);
        let signs: Vec<i8> = whole.to_signs().into_iter().skip(skip).take(view.len()).collect();
        prop_assert_eq!(view.to_signs(), signs.clone());
        prop_assert_eq!(view.to_sequence(), Sequence::from_signs(&signs).unwrap());
        prop_assert_eq!(view.sum(), signs.iter().map(|&sign| i64::from(sign)).sum::<i64>());
        prop_assert_eq!(view.negated().to_signs(), signs.iter().map(|sign| -sign).collect::<Vec<_>>());
        prop_assert_eq!(view.reversed(), view.iter().rev().collect::<Sequence>());
        prop_assert_eq!(view.get(view.len()), None);
        let other = whole.slice(..view.len()).unwrap();
        let product: Sequence = view.iter().zip(other).map(|(left, right)| left * right).collect();
        prop_assert_eq!(view.product(other).unwrap(), product);
        prop_assert_eq!(view.cmp(&whole.view()), signs.cmp(&whole.to_signs()));
        let hasher = RandomState::new();
        prop_assert_eq!(hasher.hash_one(view), hasher.hash_one(view.to_sequence().view()));
    }

    #[test]
    fn extremes_are_the_first_highest_and_lowest_prefix_sums(sequence in mixed(0..2000)) {
        let mut sums = vec![0_i64];
        sequence.iter().for_each(|sign| sums.push(sums[sums.len() - 1] + i64::from(sign.value())));
        let max = *sums.iter().max().unwrap();
        let min = *sums.iter().min().unwrap();
        let first = |value: i64| sums.iter().position(|&sum| sum == value).unwrap();
        for &cpu in CpuLevel::available() {
            let range = (max - min) as usize;
            let found = with_cpu!(cpu, _ => internal::extremes_reaching(sequence.as_words(), sequence.len(), range));
            prop_assert_eq!(found, Some(sequence.extremes()));
        }
        let found = sequence.extremes();
        prop_assert_eq!((found.max, found.max_at, found.min, found.min_at), (max, first(max), min, first(min)));
        prop_assert_eq!(found.sum, sequence.sum());
    }

    #[test]
    fn blocks_and_remainder_make_the_whole(sequence: Sequence, block_len in 1..100_usize) {
        let blocks = sequence.blocks(block_len).unwrap();
        let mut joined = Sequence::new();
        blocks.clone().for_each(|block| joined.append(block));
        prop_assert_eq!(joined.len(), sequence.len() / block_len * block_len);
        joined.append(blocks.remainder());
        prop_assert_eq!(joined, sequence);
    }

    #[test]
    fn conversions_round_trip(sequence: Sequence) {
        prop_assert_eq!(&sequence.to_string().parse::<Sequence>().unwrap(), &sequence);
        prop_assert_eq!(&format!("{sequence:b}").parse::<Sequence>().unwrap(), &sequence);
        prop_assert_eq!(&Sequence::from_bools(&sequence.to_bools()), &sequence);
        prop_assert_eq!(&sequence.clone().into_iter().collect::<Sequence>(), &sequence);
        let json = serde_json::to_string(&sequence).unwrap();
        prop_assert_eq!(&serde_json::from_str::<Sequence>(&json).unwrap(), &sequence);
        for order in [BitOrder::MsbFirst, BitOrder::LsbFirst] {
            let mut unpacked = Sequence::from_bytes(&sequence.to_bytes(order), order);
            unpacked.truncate(sequence.len());
            prop_assert_eq!(&unpacked, &sequence);
        }
    }
}

#[test]
fn bad_arguments_are_errors() {
    let mut sequence: Sequence = "+-+".parse().unwrap();
    assert_eq!(
        sequence.slice(2..5),
        Err(Error::OutOfRange {
            start: 2,
            end: 5,
            len: 3
        })
    );
    assert!(sequence.slice(..=usize::MAX).is_err());
    assert!(sequence.set(3, Sign::Plus).is_err());
    assert_eq!(sequence.blocks(0).unwrap_err(), Error::ZeroBlockLength);
    assert_eq!(
        sequence.product(&Sequence::new()),
        Err(Error::LengthMismatch { left: 3, right: 0 })
    );
    assert_eq!(
        Sequence::from_signs(&[1, 0]),
        Err(Error::InvalidSign { index: 1, value: 0 })
    );
    assert_eq!(
        "1 -1".parse::<Sequence>(),
        Err(Error::InvalidCharacter {
            index: 2,
            character: '-'
        })
    );
    assert!(Sequence::from_words(vec![0], 65).is_err());
}

#[test]
fn stored_forms_are_stable() {
    let sequence: Sequence = "1101".parse().unwrap();
    serde_test::assert_tokens(&sequence.clone().readable(), &[Token::Str("1101")]);
    let compact = |len: u64| {
        [
            Token::Tuple { len: 2 },
            Token::U64(len),
            Token::Seq { len: Some(1) },
            Token::U64(0b1011),
            Token::SeqEnd,
            Token::TupleEnd,
        ]
    };
    serde_test::assert_tokens(&sequence.compact(), &compact(4));
    serde_test::assert_de_tokens_error::<serde_test::Compact<Sequence>>(
        &compact(65),
        "1 words do not make 65 terms",
    );
}

#[test]
fn random_terms_are_the_generators_words() {
    let mut sequence = Sequence::constant(Sign::Plus, 70);
    sequence.fill(&mut ChaCha8Rng::seed_from_u64(7));
    let mut rng = ChaCha8Rng::seed_from_u64(7);
    assert_eq!(sequence.as_words(), [rng.next_u64(), rng.next_u64() & 63]);
}

#[test]
#[cfg(target_pointer_width = "64")]
fn lengths_past_32_bits_work() {
    let len = (1 << 32) + 100;
    let mut sequence = Sequence::constant(Sign::Minus, len);
    sequence.set(len - 2, Sign::Plus).unwrap();
    assert_eq!(sequence.as_words().len(), len.div_ceil(64));
    assert_eq!(sequence.sum(), 2 - len as i64);
    assert_eq!(sequence.slice(len - 3..).unwrap().to_string(), "-+-");
    assert_eq!(sequence.extremes().min_at, len - 2);
}

#[test]
fn lists_parse_as_runs_do() {
    for text in ["1,1,-1", "[1, +1, −1]", "(1 1 -1)", "{1,1,0,}", "+, +, -"] {
        assert_eq!(text.parse(), "++-".parse::<Sequence>(), "{text}");
    }
    for (text, index, character) in [
        ("1,0,-1", 4, '-'),
        ("[1,,1]", 3, ','),
        ("1,10", 2, '1'),
        ("(-1)", 0, '('),
    ] {
        assert_eq!(
            text.parse::<Sequence>(),
            Err(prs_core::Error::InvalidCharacter { index, character })
        );
    }
}
