//! Searches that are cut short, cancelled, or share a budget.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use proptest::prelude::*;
use prs_core::strategy::{mixed, seeded};
use prs_measures::{Budget, Cancel, Evidence, Family, Job, Measure, Outcome, Progress, Search};

use crate::{on_every_level, on_threads, random};

fn encloses<W, P>(partial: &Outcome<W, P>, exact: &Outcome<W, P>) -> bool {
    exact.is_exact() && partial.lower() <= exact.lower() && exact.lower() <= partial.upper()
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn an_interval_holds_the_value(head in mixed(300..1000), tail in mixed(300..1000), power in 0..32u32) {
        let mut sequence = head;
        sequence.append(&tail);
        let short = Search::new().budget(Budget::work(1 << power));
        let whole = Search::new();
        for (order, any_step) in [(1, true), (2, false), (2, true), (3, false)] {
            let run = |search: &Search| if any_step { search.combined(&sequence, order) } else { search.correlation(&sequence, order) };
            let partial = run(&short)?;
            prop_assert!(encloses(&partial, &run(&whole)?));
            prop_assert_eq!(partial.witness().evaluate(&sequence)?.unsigned_abs() as usize, partial.lower());
        }
        prop_assert!(encloses(&short.symmetry(&sequence)?, &whole.symmetry(&sequence)?));
        prop_assert!(encloses(&short.linear_complexity(&sequence)?, &whole.linear_complexity(&sequence)?));
        prop_assert!(encloses(&short.expansion_complexity(&sequence)?, &whole.expansion_complexity(&sequence)?));
        let family = Family::new(sequence.blocks(9)?)?;
        prop_assert!(encloses(&family.cross_correlation(2, &short)?, &family.cross_correlation(2, &whole)?));
        prop_assert!(encloses(&family.complexity(&short), &family.complexity(&whole)));
        prop_assert!(encloses(&family.distance_minimum(&short)?, &family.distance_minimum(&whole)?));
    }
}

#[test]
fn the_upper_bound_covers_a_sum_that_comes_late() {
    // Lag 20000 gives 20000, and no search reaches it early.
    let mut sequence = random(4, 20_000);
    sequence.append(&sequence.clone());
    let mut uppers = Vec::new();
    for eighths in 0..8 {
        let found = Search::new()
            .budget(Budget::work(eighths * 75_000_000))
            .correlation(&sequence, 2)
            .unwrap();
        assert!(found.upper() >= 20_000 && !found.is_exact());
        uppers.push(found.upper());
    }
    assert!(
        uppers.is_sorted_by(|earlier, later| earlier > later),
        "{uppers:?}"
    );
}

#[test]
fn a_work_budget_gives_one_result_everywhere() {
    let sequence = random(5, 20_000);
    let run = || {
        on_every_level(|search| {
            search
                .budget(Budget::work(1 << 31))
                .combined(&sequence, 3)
                .unwrap()
        })
    };
    let found = on_threads(1, run);
    assert!(!found.is_exact());
    assert_eq!(on_threads(4, run), found);
}

#[test]
fn hopeless_requests_end_with_their_time() {
    let sequence = random(6, 1_000_000);
    let search = Search::new().budget(Budget::time(Duration::from_millis(50)));
    for order in [5, 100, 20_000, 999_000] {
        let found = search.correlation(&sequence, order).unwrap();
        assert!(!found.is_exact());
        assert_eq!(
            found.witness().evaluate(&sequence).unwrap().unsigned_abs() as usize,
            found.lower()
        );
    }
    assert!(!search.expansion_complexity(&sequence).unwrap().is_exact());
}

#[test]
fn a_listener_sees_progress_and_can_cancel() {
    let cancel = Cancel::new();
    let seen = Arc::new(Mutex::new(Vec::<Progress>::new()));
    let flag = cancel.clone();
    let log = Arc::clone(&seen);
    let search = Search::new().cancel(cancel).progress(move |progress| {
        log.lock().unwrap().push(progress);
        if progress.done > 1e10 {
            flag.cancel();
        }
    });
    let found = search.correlation(&random(7, 100_000), 4).unwrap();
    let seen = seen.lock().unwrap();
    assert!(!found.is_exact() && seen.len() > 3);
    assert!(seen.is_sorted_by_key(|progress| progress.done));
    assert_eq!(seen.last().unwrap().lower, found.lower());
}

#[test]
fn estimates_are_near_the_work_done() {
    let sequence = random(8, 20_000);
    for (name, len) in [
        ("W", 20_000),
        ("C2", 20_000),
        ("C3", 3000),
        ("Q2", 8000),
        ("S", 20_000),
        ("L", 20_000),
    ] {
        let measure = name.parse::<Measure>().unwrap();
        let part = sequence.slice(..len).unwrap();
        let is_exact = |factor: f64| {
            let search = Search::new().budget(Budget::work((factor * measure.work(len)) as u64));
            match measure {
                Measure::Correlation(order) => search.correlation(part, order).unwrap().is_exact(),
                Measure::Combined(order) => search.combined(part, order).unwrap().is_exact(),
                Measure::Symmetry => search.symmetry(part).unwrap().is_exact(),
                Measure::LinearComplexity => search.linear_complexity(part).unwrap().is_exact(),
                _ => search.well_distribution(part).unwrap().is_exact(),
            }
        };
        assert!(is_exact(5.0) && !is_exact(0.2), "{measure}");
    }
}

#[test]
fn normality_of_a_long_sequence_keeps_to_the_budget() {
    let sequence = random(9, 5 << 20);
    let cancel = Cancel::new();
    cancel.cancel();
    for order in [3, 9] {
        let measure = Measure::Normality(order);
        let exact = Search::new().measure(&sequence, measure).unwrap();
        assert_eq!(
            exact.exact(),
            Some(&Search::new().normality(&sequence, order).unwrap().value)
        );
        let stopped = [
            Search::new().budget(Budget::work(0)),
            Search::new().budget(Budget::time(Duration::ZERO)),
            Search::new().cancel(cancel.clone()),
        ];
        for search in stopped {
            let found = search.measure(&sequence, measure).unwrap();
            assert!(found.lower <= exact.lower && exact.lower < found.upper);
            let Some(Evidence::Pattern(witness)) = found.witness else {
                panic!("no witness")
            };
            let deviation = witness.evaluate(&sequence).unwrap();
            assert!(deviation == found.lower || -deviation == found.lower);
            let short = search
                .measure(sequence.slice(..1 << 20).unwrap(), measure)
                .unwrap();
            assert!(short.exact().is_some());
        }
    }
}

#[test]
fn quick_jobs_get_all_the_time_that_is_left_and_long_ones_a_slice() {
    let hour = Duration::from_secs(3600);
    let mut budget = Budget::time(hour);
    budget.work = Some(4000);
    let share = |len: usize| {
        Job::of_measure(Measure::Correlation(2), len, |search| {
            Ok::<_, ()>(search.current_budget())
        })
    };
    let jobs = [1_000_000, 1000, 1_000_000, 1000].map(share);
    let shares = Search::new().budget(budget).run_all(jobs).unwrap();
    let halves_of_an_hour =
        |share: &Budget| (2.0 * share.time.unwrap().div_duration_f64(hour)).round();
    assert!(
        shares
            .iter()
            .map(halves_of_an_hour)
            .eq([1.0, 2.0, 2.0, 2.0])
    );
    assert!(shares.iter().all(|share| share.work == Some(1000)));
}
