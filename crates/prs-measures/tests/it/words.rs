//! The witnesses that read whole words: their hypotheses, sentences, stored form and false alarms.

use prs_measures::prs_core::BitOrder;
use prs_measures::{
    AnyWitness, Error, Refuter, Relation, Repeats, Search, Sequence, Testimony, Witness, WordOrder,
    Words, WordsError,
};
use rand_core::{Infallible, TryRng, utils};
use serde_json::{Value, from_value, json, to_value};

use crate::{on_every_level, on_threads, random, within};

fn quick(search: Search) -> Refuter {
    within(search, 1 << 39)
}

fn finding(sequence: &Sequence) -> Testimony {
    let refutation = quick(Search::new()).refute(sequence).unwrap();
    let finding = &refutation.findings()[0];
    assert_eq!(&finding.witness().testify(sequence).unwrap(), finding);
    finding.clone()
}

fn of_bytes(bytes: impl IntoIterator<Item = u8>) -> Sequence {
    Sequence::from_bytes(&Vec::from_iter(bytes), BitOrder::MsbFirst)
}

/// The top halves of x(n) = x(n − 273) + x(n − 607), little-endian.
fn lagged_sum(seed: u64) -> Sequence {
    let mut words = random(seed, 64 * 607).as_words().to_vec();
    (607..8192).for_each(|n| words.push(words[n - 273].wrapping_add(words[n - 607])));
    of_bytes(
        words
            .iter()
            .flat_map(|word| ((word >> 32) as u32).to_le_bytes()),
    )
}

struct WithCarry(u128);

impl TryRng for WithCarry {
    type Error = Infallible;
    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        self.try_next_u64().map(|word| word as u32)
    }
    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        self.0 = 0xFFEB_B71D_94FC_DAF9 * u128::from(self.0 as u64) + (self.0 >> 64);
        Ok(self.0 as u64)
    }
    fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
        utils::fill_bytes_via_next_word(bytes, || self.try_next_u64())
    }
}

#[test]
fn a_lagged_sum_is_named_and_holds_on_fresh_data() {
    let found = finding(&lagged_sum(1));
    assert_eq!(
        found.to_string(),
        "with 32-bit words, x[n] - x[n-273] - x[n-607] is 0 or 1 in 4096 of 4096 cases"
    );
    let on = |sequence: Sequence| found.witness().testify(&sequence).unwrap();
    assert_eq!(on(lagged_sum(2)), found);
    assert_eq!(on(random(2, 1 << 18)).log10_p(), 0.0);
}

#[test]
fn a_generator_is_refuted_alike_with_any_threads_and_level() {
    let run = |search: Search| quick(search).refute_generator(&mut WithCarry(1 << 70 | 5));
    let refutation = on_every_level(run);
    assert_eq!(on_threads(5, || run(Search::new())), refutation);
    let AnyWitness::Relation(relation) = refutation.findings()[0].witness() else {
        panic!("{refutation:?}");
    };
    assert_eq!(
        (relation.order(), relation.words().width()),
        (WordOrder::Reversed, 64)
    );
}

#[test]
fn a_value_is_named_in_the_words_that_show_it_best() {
    let bytes = random(1, 1 << 20).to_bytes(BitOrder::MsbFirst);
    let missing = finding(&of_bytes(bytes.into_iter().filter(|&byte| byte != 77))).to_string();
    assert!(
        missing.starts_with("with 8-bit words, no word is 77, where"),
        "{missing}"
    );
}

#[test]
fn dull_input_and_input_that_turns_dull_end_in_true_findings() {
    let good = random(1, 1 << 15).to_bytes(BitOrder::MsbFirst);
    let counter = (0..4096u32).flat_map(u32::to_le_bytes);
    for sequence in [
        of_bytes([0; 5000]),
        of_bytes(counter),
        of_bytes([0xFF; 900].into_iter().chain(good.clone())),
        of_bytes(good[..40].repeat(200)),
    ] {
        assert!(finding(&sequence).refutes_at(1e-100));
    }
}

#[test]
fn sentences_give_the_sum_its_values_and_what_chance_gives() {
    let counter = of_bytes(0..=255);
    let relation = |[start, step, terms]: [usize; 3], summands: &[(usize, i64)], offset, span| {
        let words = Words::new(start, step, terms, 8).unwrap();
        let summands = summands.iter().copied();
        Relation::new(words, WordOrder::Big, summands, offset, span)
            .unwrap()
            .into()
    };
    let repeats =
        |step, terms, width| Repeats::new(Words::new(0, step, terms, width).unwrap()).into();
    let many = Vec::from_iter((0..14).map(|lag| (8 * lag, if lag % 2 == 0 { -1 } else { 1 })));
    let cases: [(AnyWitness, &str); 7] = [
        (
            relation([0, 8, 99], &[(0, 1)], 200, 1),
            "with 8-bit words, no word is 200, where chance gives none among 99",
        ),
        (
            relation([16, 8, 128], &[(0, 1)], 254, 10),
            "with 8-bit words, 6 words are from -2 to 7, where chance gives 5 among 128, from word 2 on",
        ),
        (
            relation([0, 24, 50], &[(8, -6), (0, 3), (16, 3)], 255, 2),
            "with 8-bit words, 3*x[n] + 3*x[n-2] - 6*x[n-1] is -1 or 0 in 50 of 50 cases at one n in 3",
        ),
        (
            relation([8, 16, 64], &[(0, 1), (16, -1)], 0, 128),
            "with 8-bit words that start 16 bits apart, -x[n] + x[n-1] is from 0 to 127 in 0 of 64 cases, where chance gives 32, from bit 8 on",
        ),
        (
            relation([0, 8, 9], &many, 7, 1),
            "with 8-bit words, a sum of multiples of 14 words from x[n-13] to x[n] is 7 in 9 of 9 cases",
        ),
        (
            repeats(8, 256, 8),
            "with 8-bit words, no word equals an earlier one, where chance gives 94 among 256",
        ),
        (
            repeats(8, 2, 7),
            "with 7-bit words that start 8 bits apart, 1 word equals an earlier one, where chance gives none among 2",
        ),
    ];
    for (witness, sentence) in cases {
        assert_eq!(witness.testify(&counter).unwrap().to_string(), sentence);
    }
}

#[test]
fn a_witness_that_breaks_a_hypothesis_is_refused() {
    let relation = |width, order, summands: &[(usize, i64)], span| {
        let words = Words::new(0, 64, 9, width)?;
        Relation::new(words, order, summands.iter().copied(), 0, span)
    };
    let big = WordOrder::Big;
    for (refused, cause) in [
        (relation(0, big, &[(0, 1)], 1), WordsError::Width),
        (relation(65, big, &[(0, 1)], 1), WordsError::Width),
        (relation(8, big, &[], 1), WordsError::NoLags),
        (relation(8, big, &[(0, 1), (7, 1)], 1), WordsError::LastLag),
        (
            relation(8, big, &[(9, 1), (0, 1), (16, 1)], 1),
            WordsError::LastLag,
        ),
        (relation(8, big, &[(16, 1), (0, 1)], 1), WordsError::LastLag),
        (
            relation(8, big, &[(0, 1), (8, -512)], 1),
            WordsError::LastCoefficient,
        ),
        (relation(8, big, &[(0, 1)], 0), WordsError::Span),
        (relation(8, big, &[(0, 1)], 256), WordsError::Span),
        (
            relation(12, WordOrder::Little, &[(0, 1)], 1),
            WordsError::PartOfByte,
        ),
    ] {
        assert_eq!(refused, Err(Error::Words(cause)));
    }
    assert_eq!(Words::new(0, 7, 9, 8), Err(WordsError::Step.into()));

    let far = Words::new(5, usize::MAX, usize::MAX, 64).unwrap();
    let long = relation(8, big, &[(0, 1), (usize::MAX, 1)], 1).unwrap();
    for witness in [AnyWitness::from(Repeats::new(far)), long.into()] {
        assert_eq!(
            witness.testify(&random(1, 999)),
            Err(Error::OutsideSequence)
        );
    }
}

/// Version 1 of both, which must stay readable.
fn stored() -> [Value; 2] {
    [
        json!({
            "start": 0, "step": 64, "terms": 9, "width": 64, "order": "little", "lags": [0, 64],
            "coefficients": ["-9223372036854775807", "1"], "offset": "18446744073709551615", "span": "2",
        }),
        json!({ "start": 0, "step": 8, "terms": 40, "width": 8 }),
    ]
}

#[test]
fn witnesses_and_findings_read_back() {
    for (stored, kind) in stored().into_iter().zip(["relation", "repeats"]) {
        let witness: AnyWitness = from_value(stored.clone()).unwrap();
        assert_eq!(
            (witness.kind(), to_value(&witness).unwrap()),
            (kind, stored)
        );
        let finding = witness.testify(&of_bytes([0; 80])).unwrap();
        let mut saved = to_value(&finding).unwrap();
        assert_eq!(from_value::<Testimony>(saved.clone()).unwrap(), finding);
        for sum in [json!(-1), json!(40), json!(8.5), json!(8)] {
            saved["sum"] = sum;
            assert!(from_value::<Testimony>(saved.clone()).is_err(), "{saved}");
        }
    }
}

#[test]
fn a_relation_is_never_read_as_another_witness() {
    let [relation, _] = stored();
    assert!(from_value::<Witness>(relation.clone()).is_err());
    for member in relation.as_object().unwrap().keys() {
        for damage in [
            None,
            Some(json!(null)),
            Some(json!("x")),
            Some(json!([0.5])),
        ] {
            let mut damaged = relation.clone();
            match damage {
                None => damaged.as_object_mut().unwrap().remove(member),
                Some(value) => Some(std::mem::replace(&mut damaged[member], value)),
            };
            assert!(
                from_value::<AnyWitness>(damaged.clone()).is_err(),
                "{damaged}"
            );
        }
    }
}

/// The search is run at a level that any sum with p < 1 meets, with work for a few passes of each method.
#[test]
fn the_search_of_words_raises_no_false_alarm() {
    let refuter = within(Search::new(), 1 << 35).alpha(0.999).unwrap();
    for seed in 0..20 {
        let refutation = refuter.refute(&random(seed, 1 << 14)).unwrap();
        let mut methods = refutation.searched().iter().map(|searched| searched.method);
        assert!(methods.any(|method| method == "equal words"));
        // The chance of this in any of the runs is at most 2 in 1000.
        assert!(
            refutation
                .findings()
                .iter()
                .all(|finding| !finding.refutes_at(1e-4))
        );
    }
}
