//! The search for a proof. Each method has its own test beside it.

use std::time::Duration;

use prs_measures::{
    AnyWitness, Budget, Cancel, Error, Refutation, Refuter, Search, Sequence, Testimony, Wave,
    Witness,
};

use crate::{assert_no_more_often_than_the_level, on_every_level, on_threads, random, within};

fn quick() -> Refuter {
    within(Search::new(), 1 << 39)
}

/// x^89 + x^38 + 1, with one bit in 16 flipped.
fn noisy_lfsr(seed: u64, len: usize) -> Sequence {
    let mut bits = random(seed, 89).to_bools();
    (0..len - 89).for_each(|n| bits.push(bits[n] ^ bits[n + 38]));
    let noise = random(seed + 1, 4 * len).to_bools();
    let flips = noise.chunks(4).map(|coins| coins == [true; 4]);
    bits.into_iter()
        .zip(flips)
        .map(|(bit, flip)| bit ^ flip)
        .collect()
}

/// Lowest bit first.
fn of_words(words: impl IntoIterator<Item = u64>, size: usize) -> Sequence {
    let bits = |word: u64| (0..size).map(move |place| word >> place & 1 == 1);
    words.into_iter().flat_map(bits).collect()
}

fn lagged(size: usize, [short, long]: [usize; 2], combine: fn(u64, u64) -> u64) -> Sequence {
    let mut words = random(3, 64 * long).as_words().to_vec();
    (long..6000).for_each(|n| words.push(combine(words[n - short], words[n - long])));
    of_words(words, size)
}

fn finding(sequence: &Sequence) -> Testimony {
    let refutation = quick().refute(sequence).unwrap();
    for finding in refutation.findings() {
        assert_eq!(&finding.witness().testify(sequence).unwrap(), finding);
        assert!(finding.log10_p() <= -9.0);
    }
    assert!(refutation.findings().is_sorted_by_key(Testimony::log10_p));
    refutation.findings()[0].clone()
}

fn lags(finding: &Testimony) -> &[usize] {
    match finding.witness() {
        AnyWitness::Parity(parity) => parity.lags(),
        other => panic!("{other}"),
    }
}

#[test]
fn a_finding_is_the_simplest_relation_and_holds_on_fresh_data() {
    let found = finding(&noisy_lfsr(1, 1 << 16));
    assert_eq!(lags(&found), [0, 38, 89]);
    let on = |sequence: Sequence| found.witness().testify(&sequence).unwrap();
    assert!(on(noisy_lfsr(5, 1 << 16)).refutes_at(1e-100));
    assert_eq!(on(random(5, 1 << 16)).log10_p(), 0.0);
}

#[test]
fn words_of_any_size_are_named() {
    for size in [12, 31, 48, 53] {
        let sentence = finding(&lagged(size, [32, 521], |x, y| x ^ y)).to_string();
        let expected = format!(
            "with words of {size} bits, the same bit of words n, n + 489 and n + 521 has even parity"
        );
        assert!(sentence.starts_with(&expected), "{sentence}");
    }
    let sentence = finding(&lagged(31, [24, 55], u64::wrapping_add)).to_string();
    assert!(
        sentence.starts_with(
            "with words of 31 bits, bit 0 of words n, n + 31 and n + 55 has even parity"
        ),
        "{sentence}"
    );
}

#[test]
fn a_dense_recurrence_is_shortened() {
    let xorshift = |&x: &u64| {
        let x = x ^ x << 13;
        let x = x ^ x >> 7;
        Some(x ^ x << 17)
    };
    let words = std::iter::successors(Some(0x9E37_79B9), xorshift).take(2000);
    assert_eq!(lags(&finding(&of_words(words, 64))).len(), 3);
}

#[test]
fn sentences_give_the_parity_of_the_bits() {
    let ones: Sequence = (0..400).map(|_| true).collect();
    for (sequence, start, step, lags, sentence) in [
        (&ones, 0, 1, &[0][..], "bit n is 1 in 10 of 10 cases"),
        (
            &ones.negated(),
            9,
            1,
            &[0],
            "bit n is 0 in 10 of 10 cases, from bit 9 on",
        ),
        (
            &ones,
            0,
            1,
            &[0, 5],
            "bits n and n + 5 are equal in 10 of 10 cases",
        ),
        (
            &ones,
            0,
            1,
            &[0, 2, 6],
            "bits n, n + 2 and n + 6 have odd parity in 10 of 10 cases",
        ),
        (
            &ones.negated(),
            7,
            8,
            &[0, 8, 24],
            "with words of 8 bits, bit 7 of words n, n + 1 and n + 3 has even parity in 10 of 10 cases",
        ),
        (
            &ones,
            17,
            8,
            &[0, 2, 9],
            "with words of 8 bits, bits 1 and 3 of word n and bit 2 of word n + 1 have odd parity in 10 of 10 cases, from word 2 on",
        ),
    ] {
        let witness = AnyWitness::from(Witness::new(start, step, 10, lags.to_vec()).unwrap());
        assert_eq!(witness.testify(sequence).unwrap().to_string(), sentence);
    }
}

/// The search is run at a level that any sum with p < 1 meets, and its p-value is noted.
#[test]
fn good_data_is_refuted_no_more_often_than_the_level() {
    const RUNS: usize = 200;
    let refuter = within(Search::new(), 1 << 32).alpha(0.999).unwrap();
    let log10_p = |seed: usize| {
        let refutation = refuter
            .refute(&random(seed as u64, 64 << (seed % 7)))
            .unwrap();
        refutation
            .findings()
            .first()
            .map_or(0.0, Testimony::log10_p)
    };
    let all: Vec<f64> = (0..RUNS).map(log10_p).collect();
    assert_no_more_often_than_the_level(&all);
}

/// No search can do better than all witnesses. Over all 2^N sequences, the shares are exact chances.
#[test]
fn the_best_of_all_short_witnesses_keeps_every_level() {
    const LEN: usize = 18;
    let mut witnesses: Vec<AnyWitness> = Vec::new();
    for terms in 12..=LEN {
        witnesses.extend(
            [vec![0], vec![0, 1], vec![0, 2]]
                .map(|lags| Witness::new(0, 1, terms, lags).unwrap().into()),
        );
    }
    witnesses.retain(|witness| witness.needed_len() <= LEN);
    let least_log10_p = |bits: u64| {
        let sequence = of_words([bits], LEN);
        let all = witnesses
            .iter()
            .map(|witness| witness.testify(&sequence).unwrap().log10_p());
        all.fold(0.0, f64::min)
    };
    let mut all: Vec<f64> = (0..1 << LEN)
        .map(least_log10_p)
        .filter(|&log10_p| log10_p < 0.0)
        .collect();
    all.sort_by(f64::total_cmp);
    assert!(!all.is_empty());
    for (index, log10_p) in all.into_iter().enumerate() {
        assert!((index + 1) as f64 / (1u64 << LEN) as f64 <= 10f64.powf(log10_p));
    }
}

#[test]
fn the_level_decides_at_the_p_value() {
    // 64 equal terms have the tail 2⁻⁶³, and their witness takes 11 bits.
    let ones = of_words([u64::MAX], 64);
    let is_refuted = |alpha: f64| {
        quick()
            .alpha(alpha)
            .unwrap()
            .refute(&ones)
            .unwrap()
            .is_refuted()
    };
    assert!(is_refuted(1.01 * 0.5f64.powi(52)));
    assert!(!is_refuted(0.99 * 0.5f64.powi(52)));
}

#[test]
fn threads_and_levels_change_nothing() {
    for sequence in [
        noisy_lfsr(2, 30_000),
        lagged(12, [5, 17], u64::wrapping_add),
        random(2, 30_000),
    ] {
        let run = |search: Search| within(search, 1 << 36).refute(&sequence).unwrap();
        let refutation = on_every_level(run);
        for threads in [1, 5] {
            assert_eq!(on_threads(threads, || run(Search::new())), refutation);
        }
    }
}

#[test]
fn a_stream_is_read_only_as_far_as_needed_and_gives_what_the_whole_does() {
    let whole = noisy_lfsr(3, 1 << 22);
    let mut taken = 0;
    let read = |len: usize| {
        let first = taken;
        taken = whole.len().min(first + len.min(5003));
        Ok::<_, Error>(whole.slice(first..taken).unwrap().to_sequence())
    };
    let refutation = quick().refute_stream(read).unwrap();
    assert_eq!(refutation, quick().refute(&whole).unwrap());
    assert!(refutation.proof_len().unwrap() <= taken && taken < whole.len());
}

#[test]
fn a_fault_of_the_source_is_the_result() {
    let mut parts = [Ok(random(1, 5000)), Err(Error::OutsideSequence)].into_iter();
    assert_eq!(
        quick().refute_stream(|_| parts.next().unwrap()),
        Err(Error::OutsideSequence)
    );
    assert_eq!(
        quick().refute_stream(|_| Ok(Sequence::new())),
        Err(Error::Empty)
    );
}

#[test]
fn short_input_is_searched_to_the_end() {
    for len in [1, 2, 3, 31, 64, 65, 127, 129, 200] {
        let refutation = within(Search::new(), u64::MAX)
            .refute(&random(4, len))
            .unwrap();
        assert!(
            refutation.is_exhausted() && !refutation.is_refuted(),
            "{len}"
        );
    }
}

#[test]
fn a_cancelled_search_or_an_empty_budget_claims_nothing() {
    let cancel = Cancel::new();
    cancel.cancel();
    let searches = [
        Search::new().cancel(cancel),
        Search::new().budget(Budget::time(Duration::ZERO)),
        Search::new().budget(Budget::work(0)),
    ];
    for search in searches {
        let refutation: Refutation = Refuter::new()
            .search(search)
            .refute(&random(1, 1 << 16))
            .unwrap();
        assert!(
            !refutation.is_refuted()
                && !refutation.is_exhausted()
                && refutation.searched().is_empty()
        );
        assert!(std::panic::catch_unwind(|| refutation.assert_not_refuted()).is_err());
    }
}

#[test]
fn a_search_replaces_the_budget_only_if_it_has_one() {
    let ones: Sequence = std::iter::repeat_n(true, 1 << 16).collect();
    let is_refuted = |search: Search| {
        let refuter = Refuter::new().budget(Budget::work(0)).search(search);
        refuter.refute(&ones).unwrap().is_refuted()
    };
    assert!(!is_refuted(Search::new()));
    assert!(is_refuted(Search::new().budget(Budget::work(1 << 32))));
}

#[test]
fn bad_levels_and_waves_are_refused() {
    for alpha in [0.0, 1.0, -0.1, f64::NAN] {
        assert_eq!(Refuter::new().alpha(alpha).unwrap_err(), Error::BadAlpha);
    }
    for (frequency, phase) in [
        (1.0, 0.0),
        (-0.1, 0.0),
        (f64::NAN, 0.0),
        (0.1, f64::INFINITY),
    ] {
        assert_eq!(Wave::new(0, 8, frequency, phase), Err(Error::BadWave));
    }
    let far = [
        AnyWitness::from(Wave::new(usize::MAX, 9, 0.1, 0.0).unwrap()),
        Witness::new(5, usize::MAX, 3, vec![0]).unwrap().into(),
    ];
    for witness in far {
        assert_eq!(
            witness.testify(&random(1, 100)),
            Err(Error::OutsideSequence)
        );
    }
}

#[test]
fn budgeted_measures_start_from_what_the_methods_find() {
    let search = Search::new().budget(Budget::work(1 << 37));
    let c3 = search
        .correlation_lower_bound(&noisy_lfsr(4, 1 << 16), 3)
        .unwrap();
    assert_eq!(c3.witness.lags(), [0, 38, 89]);
    let q3 = search
        .combined(&lagged(32, [24, 55], u64::wrapping_add), 3)
        .unwrap();
    assert_eq!(q3.witness().lags(), [0, 32 * 31, 32 * 55]);
    assert!(q3.lower() >= 6000 - 55);
}

#[test]
fn the_allowance_of_a_median_is_the_inverse_chance_of_its_balance() {
    use prs_measures::Allowance;
    use prs_measures::prs_core::io::{ReadOptions, Reader, Threshold};

    let mut binomials = vec![1.0_f64];
    for count in 1..=200 {
        binomials.push(0.0);
        (1..=count)
            .rev()
            .for_each(|k| binomials[k] += binomials[k - 1]);
        let file: String = (0..count).map(|number| format!("{number}.5\n")).collect();
        let options = ReadOptions::new().threshold(Threshold::Median);
        let layout = Reader::new(file.as_bytes(), options).unwrap().layout();
        let exact = (2_f64.powi(count as i32) / binomials[count / 2]).log10();
        let excess = Allowance::of_median(layout.median.unwrap()).log10() - exact;
        assert!((0.0..1e-9).contains(&excess), "{count}");
    }

    let stuck = Sequence::from_bytes(&[0; 10], Default::default());
    let is_refuted = |log10: f64| {
        let refuter = quick().allowance(Allowance::from_log10(log10).unwrap());
        refuter.refute(&stuck).unwrap().is_refuted()
    };
    let room = -9.0 - finding(&stuck).log10_p();
    assert!(is_refuted(room - 0.01) && !is_refuted(room + 0.01));
}
