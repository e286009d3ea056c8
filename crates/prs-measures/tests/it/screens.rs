//! The screens by transforms and by adders against that by popcounts: the same values and the same witnesses.

use std::fmt::Debug;
use std::sync::{Arc, Mutex};

use proptest::prelude::*;
use prs_core::strategy::{mixed, seeded};
use prs_measures::{Budget, Cancel, Family, Progress, Screen, Search, Sequence, plain};

use crate::{on_every_level, on_threads, periodic, random, thue_morse};

fn with_every_screen<T: PartialEq + Debug>(measure: impl Fn(Search) -> T) -> T {
    let result = measure(Search::new().screen(Screen::Popcounts));
    for screen in [Screen::Transforms, Screen::Adders, Screen::Fastest] {
        let found = on_every_level(|search| measure(search.screen(screen)));
        assert_eq!(found, result, "{screen:?}");
    }
    result
}

proptest! {
    #![proptest_config(seeded(30))]

    #[test]
    fn short_sequences_have_the_values_of_the_plain_twins(head in mixed(200..1500), tail in mixed(200..1500), max_lag in 1..3000usize) {
        let mut sequence = head;
        sequence.append(&tail);
        let terms = sequence.to_signs();
        let c2 = with_every_screen(|search| search.correlation_up_to_lag(&sequence, 2, max_lag));
        prop_assert_eq!(c2?.lower(), plain::correlation(&terms, 2, max_lag));
        let c3 = with_every_screen(|search| search.correlation_up_to_lag(&sequence, 3, 20));
        prop_assert_eq!(c3?.lower(), plain::correlation(&terms, 3, 20));
        let q2 = with_every_screen(|search| search.combined(&sequence, 2));
        prop_assert_eq!(q2?.lower(), plain::combined(&terms, 2, terms.len()));

        let s = with_every_screen(|search| search.symmetry(&sequence))?;
        prop_assert_eq!(s.witness().evaluate(&sequence)?.unsigned_abs() as usize, s.lower());
        let family = Family::new(sequence.blocks(sequence.len() / 3)?)?;
        let phi = with_every_screen(|search| family.cross_correlation(2, &search))?;
        prop_assert_eq!(phi.witness().evaluate(&family)?.unsigned_abs() as usize, phi.lower());
    }
}

#[test]
fn long_sequences_have_one_witness_with_ties_and_without() {
    let len = 70_001;
    let mut with_late_repeat = random(2, len - 1500);
    with_late_repeat.append(with_late_repeat.clone().slice(3..1503).unwrap());
    let mut with_late_mirror = random(3, len - 1100);
    with_late_mirror.append(with_late_mirror.reversed().slice(..1100).unwrap());
    let mut with_early_mirror = with_late_mirror.reversed();
    with_early_mirror.append(&random(4, 77));
    let tying = periodic(&random(5, 40_000).to_bools(), len);
    let sequences: [Sequence; 6] = [
        random(1, len),
        with_late_repeat,
        with_late_mirror,
        with_early_mirror,
        thue_morse(len),
        tying,
    ];
    for sequence in &sequences {
        let both = |search: Search| (search.correlation(sequence, 2), search.symmetry(sequence));
        let found = on_threads(3, || with_every_screen(both));
        assert_eq!(
            on_threads(1, || both(Search::new().screen(Screen::Transforms))),
            found
        );
    }
}

/// A whole period of the shift register with x(n + degree) = x(n + tap) + x(n).
fn shift_register(degree: usize, tap: usize) -> Vec<bool> {
    let mut bits = random(8, degree).to_bools();
    for n in 0..(1 << degree) - 1 - degree {
        bits.push(bits[n] ^ bits[n + tap]);
    }
    bits
}

#[test]
fn of_many_lags_that_tie_or_nearly_do_the_first_best_one_wins() {
    let period = shift_register(15, 1);
    let mut flipped = period.clone();
    flipped[20_000] ^= true;
    let reversed = Vec::from_iter(shift_register(15, 4).into_iter().rev());
    for bits in [
        &period,
        &flipped,
        &reversed,
        &shift_register(17, 3)[..50_000],
    ] {
        let sequence = Sequence::from_iter(bits.iter().copied());
        let c2 = |search: Search| search.correlation(&sequence, 2).unwrap();
        let found = on_threads(3, || with_every_screen(c2));
        let plain = plain::correlation(&sequence.to_signs(), 2, sequence.len());
        assert_eq!(found.lower(), plain);
    }
    let whole = Sequence::from_iter(period);
    let family = Family::new(whole.blocks(16_000).unwrap()).unwrap();
    let phi = with_every_screen(|search| family.cross_correlation(2, &search));
    assert!(phi.unwrap().is_exact());
}

#[test]
fn the_adders_serve_higher_orders_and_steps() {
    let sequence = random(9, 12_000);
    let q2 = with_every_screen(|search| search.combined(&sequence, 2));
    let c3 = with_every_screen(|search| search.correlation(sequence.slice(..2200).unwrap(), 3));
    assert!(q2.unwrap().is_exact() && c3.unwrap().is_exact());
}

#[test]
fn a_work_budget_ends_at_the_same_lag() {
    let sequence = random(6, 100_000);
    let budget = Budget::work(1 << 31);
    let found = with_every_screen(|search| search.budget(budget).correlation(&sequence, 2));
    let found = found.unwrap();
    assert!((60_000..90_000).contains(&found.upper()), "{found:?}");
}

#[test]
fn a_band_reports_its_progress_and_can_be_cancelled() {
    // The last wave has the lags from about 200000 on, and 3·10¹¹ of the 5·10¹¹ units.
    let sequence = random(7, 1_000_000);
    let cancel = Cancel::new();
    let flag = cancel.clone();
    let seen = Arc::new(Mutex::new(Vec::<Progress>::new()));
    let log = Arc::clone(&seen);
    let search = Search::new().cancel(cancel).progress(move |progress| {
        log.lock().unwrap().push(progress);
        if progress.done > 2.5e11 {
            flag.cancel();
        }
    });
    let found = search.correlation(&sequence, 2).unwrap();
    assert!(!found.is_exact() && found.upper() > 700_000, "{found:?}");
    assert!(
        seen.lock()
            .unwrap()
            .is_sorted_by_key(|progress| progress.done)
    );
}
