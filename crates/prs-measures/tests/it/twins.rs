//! Every fast routine against its plain twin, on every CPU level.

use proptest::prelude::*;
use prs_core::strategy::{mixed, seeded};
use prs_measures::{BigRational, Outcome, Search, Sequence, View, Witness, plain};

use crate::{on_every_level, on_threads, random, thue_morse};

const ANY_LAG: usize = usize::MAX;

/// The exact value, after checking its witness term by term.
fn witnessed(sequence: View<'_>, order: usize, outcome: Outcome<Witness>) -> usize {
    let found = outcome.exact().unwrap();
    let witness = found.witness;
    let signs = sequence.to_signs();
    let product = |j: usize| {
        witness
            .lags()
            .iter()
            .map(|lag| i64::from(signs[witness.start() + j * witness.step() + lag]))
            .product::<i64>()
    };
    let sum: i64 = (0..witness.terms()).map(product).sum();
    assert_eq!(witness.evaluate(sequence), Ok(sum));
    assert_eq!(
        (sum.unsigned_abs() as usize, witness.lags().len()),
        (found.value, order)
    );
    found.value
}

fn check_correlation(sequence: View<'_>, order: usize, max_lag: usize) {
    let outcome = on_every_level(|search| {
        search
            .correlation_up_to_lag(sequence, order, max_lag)
            .unwrap()
    });
    assert!(outcome.witness().step() == 1 && outcome.witness().lags()[order - 1] <= max_lag);
    assert_eq!(
        witnessed(sequence, order, outcome),
        plain::correlation(&sequence.to_signs(), order, max_lag)
    );
}

fn check_combined(sequence: View<'_>, order: usize, max_lag: usize) {
    let outcome =
        on_every_level(|search| search.combined_up_to_lag(sequence, order, max_lag).unwrap());
    assert_eq!(
        witnessed(sequence, order, outcome),
        plain::combined(&sequence.to_signs(), order, max_lag)
    );
}

fn check_normality(sequence: View<'_>, order: usize) {
    let found = on_every_level(|search| search.normality(sequence, order).unwrap());
    let expected = BigRational::new(
        plain::normality(&sequence.to_signs(), order).into(),
        (1u128 << order).into(),
    );
    let deviation = found.witness.evaluate(sequence).unwrap();
    assert_eq!(found.value, expected);
    assert_eq!(deviation.clone().max(-deviation), expected);
}

fn check_symmetry(sequence: View<'_>) {
    let found = on_every_level(|search| search.symmetry(sequence).unwrap())
        .exact()
        .unwrap();
    assert_eq!(found.value, plain::symmetry(&sequence.to_signs()));
    assert!(found.witness.left < found.witness.right);
    assert_eq!(
        found.witness.evaluate(sequence).unwrap().unsigned_abs() as usize,
        found.value
    );
}

fn check_linear_complexity(sequence: View<'_>) {
    let found = on_every_level(|search| search.linear_complexity(sequence).unwrap())
        .exact()
        .unwrap();
    let bits = sequence.to_bools();
    let taps = found.witness.taps();
    let profile = plain::linear_complexity_profile(&bits);
    assert_eq!(
        (profile.last(), taps.last()),
        (Some(&found.value), Some(&found.value))
    );
    assert!(found.witness.profile().eq(profile));
    let equations = bits.len() - found.value;
    assert!((0..equations).all(|n| !taps.iter().fold(false, |sum, tap| sum ^ bits[n + tap])));
    assert_eq!(
        found
            .witness
            .to_witness()
            .evaluate(sequence)
            .unwrap()
            .unsigned_abs() as usize,
        equations
    );
}

fn check_expansion(sequence: View<'_>) {
    let found = on_every_level(|search| search.expansion_complexity(sequence).unwrap())
        .exact()
        .unwrap();
    assert_eq!(
        found.value,
        plain::expansion_complexity(&sequence.to_bools())
    );
    assert_eq!(
        found
            .witness
            .monomials()
            .iter()
            .map(|(i, j)| i + j)
            .max()
            .unwrap_or(0),
        found.value
    );
    assert!(found.witness.annihilates(sequence));
}

#[test]
fn all_short_sequences() {
    for len in 1..=9 {
        for word in 0..1 << len {
            let sequence = Sequence::from_words(vec![word], len).unwrap();
            for order in 1..=len {
                check_correlation(sequence.view(), order, ANY_LAG);
                check_combined(sequence.view(), order, ANY_LAG);
                check_normality(sequence.view(), order);
            }
            check_linear_complexity(sequence.view());
            check_expansion(sequence.view());
            if len > 1 {
                check_symmetry(sequence.view());
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn well_distribution(sequence in mixed(70..30_000), offset in 0..69usize) {
        check_combined(sequence.slice(offset..)?, 1, ANY_LAG);
    }

    #[test]
    fn order_two(sequence in mixed(72..4000), offset in 0..70usize) {
        check_correlation(sequence.slice(offset..)?, 2, ANY_LAG);
        check_combined(sequence.slice(..sequence.len() / 3)?, 2, ANY_LAG);
    }

    #[test]
    fn higher_orders(sequence in mixed(60..500)) {
        check_correlation(sequence.view(), 3, ANY_LAG);
        check_combined(sequence.slice(..sequence.len() / 2)?, 3, ANY_LAG);
        check_correlation(sequence.slice(..sequence.len() / 4)?, 4, ANY_LAG);
        check_combined(sequence.slice(..sequence.len() / 12)?, 5, ANY_LAG);
    }

    #[test]
    fn limited_lags(sequence in mixed(4..3000), order in 1..=4usize, spare in 0..12usize) {
        check_correlation(sequence.view(), order, order - 1 + 6 * spare);
        check_combined(sequence.view(), order, order - 1 + spare);
    }

    #[test]
    fn chosen_lags(sequence in mixed(300..2000), lags in proptest::collection::btree_set(0..299usize, 1..6)) {
        let lags = Vec::from_iter(lags);
        let signs = sequence.to_signs();
        let products: Vec<i8> = (0..).map_while(|n| lags.iter().map(|lag| signs.get(n + lag)).product()).collect();
        let along = on_every_level(|search| search.well_distribution_with_lags(&sequence, &lags).unwrap());
        prop_assert_eq!(witnessed(sequence.view(), lags.len(), along), plain::well_distribution(&products));
        let window = Outcome::Exact(on_every_level(|search| search.correlation_with_lags(&sequence, &lags).unwrap()));
        prop_assert_eq!(witnessed(sequence.view(), lags.len(), window), plain::correlation(&products, 1, 0));
    }

    #[test]
    fn normality(sequence in mixed(64..1500), short in 1..=11usize, long in 12..=64usize) {
        check_normality(sequence.view(), short);
        check_normality(sequence.view(), long);
    }

    #[test]
    fn symmetry(sequence in mixed(5..900)) {
        check_symmetry(sequence.slice(3..)?);
    }

    #[test]
    fn linear_complexity(head in mixed(2..2000), tail in mixed(0..2000)) {
        let mut sequence = head;
        sequence.append(&tail);
        check_linear_complexity(sequence.slice(1..)?);
    }

    #[test]
    fn expansion_complexity(sequence in mixed(1..700)) {
        check_expansion(sequence.view());
    }
}

#[test]
fn sizes_that_reach_threads_and_polynomial_products() {
    let sequence = random(1, 100_000);
    check_normality(sequence.view(), 3);
    check_normality(sequence.view(), 7);
    check_correlation(sequence.slice(..20_000).unwrap(), 2, ANY_LAG);
    check_correlation(sequence.slice(..1200).unwrap(), 3, ANY_LAG);
    check_linear_complexity(sequence.slice(..20_000).unwrap());
    check_combined(random(2, 500_000).view(), 1, ANY_LAG);
    check_correlation(sequence.slice(..200).unwrap(), 198, ANY_LAG);
}

#[test]
fn an_annihilator_fails_on_a_changed_sequence() {
    let mut sequence = thue_morse(3000);
    let witness = prs_measures::expansion_complexity(&sequence)
        .unwrap()
        .witness;
    sequence.set(1000, -sequence[1000]).unwrap();
    assert!(!witness.annihilates(&sequence));
}

#[test]
fn witnesses_do_not_depend_on_the_thread_count() {
    for sequence in [random(3, 30_000), thue_morse(30_000)] {
        let search = Search::new();
        let short = sequence.slice(..1500).unwrap();
        let all = || {
            let maxima = [
                search.well_distribution(&sequence),
                search.correlation(&sequence, 2),
                search.correlation(short, 3),
                search.combined(short, 2),
            ];
            (
                maxima,
                search.symmetry(&sequence),
                search.linear_complexity(&sequence),
            )
        };
        assert_eq!(on_threads(1, all), on_threads(5, all));
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn the_code_for_one_word_gives_the_plain_values(sequence in mixed(1..=64), order in 1..=4usize, noise: u64) {
        use prs_measures::Measure;
        let len = sequence.len();
        let bits = sequence.as_words()[0] | noise.unbounded_shl(len as u32);
        let signs = sequence.to_signs();
        let if_defined = |value: &dyn Fn() -> usize| (order <= len).then(value);
        prop_assert_eq!(Measure::WellDistribution.of_word(bits, len), Some(plain::well_distribution(&signs)));
        prop_assert_eq!(Measure::Correlation(order).of_word(bits, len), if_defined(&|| plain::correlation(&signs, order, ANY_LAG)));
        prop_assert_eq!(Measure::Combined(order).of_word(bits, len), if_defined(&|| plain::combined(&signs, order, ANY_LAG)));
        prop_assert_eq!([Measure::Symmetry.of_word(bits, len), Measure::WellDistribution.of_word(bits, 65)], [None; 2]);
    }
}
