//! Parts and resumed searches give the values and witnesses of one whole search.

use proptest::prelude::*;
use prs_core::parts::PartError;
use prs_core::strategy;
use prs_measures::agenda::{Agenda, Attainment, Quantity};
use prs_measures::{
    BigRational, Budget, Cancel, CpuLevel, Error, Family, FamilyMeasure, Finding, Measure, Part,
    Screen, Search, Sequence, Share, Stage,
};
use serde_json::{Value, json};

use crate::{on_every_level, on_threads, random};

fn measure(name: &str) -> Measure {
    name.parse().unwrap()
}

fn shares(search: &Search, sequence: &Sequence, name: &str, count: usize) -> Vec<Share<Stage>> {
    let share = |part| search.measure_part(sequence, measure(name), part).unwrap();
    Part::all(count).unwrap().into_iter().map(share).collect()
}

fn whole(sequence: &Sequence, name: &str) -> Finding {
    Search::new().measure(sequence, measure(name)).unwrap()
}

fn saved(share: &Share<Stage>) -> Share<Stage> {
    serde_json::from_str(&serde_json::to_string(share).unwrap()).unwrap()
}

/// A saved share need not have one, and is then checked by its content alone.
fn without_checksum(share: &Share<Stage>) -> Value {
    let mut written = serde_json::to_value(share).unwrap();
    written.as_object_mut().unwrap().remove("checksum").unwrap();
    written
}

/// Random terms, but for a stretch whose product at these lags is constant.
fn planted(seed: u64, len: usize, lags: &[usize], terms: usize) -> Sequence {
    let mut bits = random(seed, len).to_bools();
    let (&last, others) = lags.split_last().unwrap();
    for n in 0..terms {
        bits[n + last] = others.iter().fold(true, |sum, lag| sum ^ bits[n + lag]);
    }
    Sequence::from_bools(&bits)
}

proptest! {
    #![proptest_config(strategy::seeded(150))]

    #[test]
    fn parts_merge_to_the_whole(sequence in strategy::mixed(4..70), count in 1..12usize, turn in 0..12usize) {
        for name in ["W", "C1", "C2", "C3", "C4", "Q1", "Q2", "Q3", "S", "N2", "L", "E"] {
            let mut shares = on_every_level(|search| shares(&search, &sequence, name, count));
            shares.rotate_left(turn % count);
            let expected = whole(&sequence, name);
            let merged = Share::merge(shares.iter().map(saved)).unwrap();
            prop_assert_eq!((&merged.result, merged.missing), (&expected, vec![]));

            let left_out = shares.remove(0).part();
            if let Ok(partial) = Share::merge(shares) {
                prop_assert_eq!(partial.missing, [left_out]);
                prop_assert!(partial.result.lower <= expected.lower && expected.upper <= partial.result.upper);
            }
        }
    }

    #[test]
    fn so_do_those_of_longer_sequences(sequence in strategy::mixed(300..3000), count in 2..9usize) {
        for name in ["W", "C2", "Q2", "S"] {
            let merged = Share::merge(shares(&Search::new(), &sequence, name, count)).unwrap();
            prop_assert_eq!(merged.result, whole(&sequence, name));
        }
    }

    #[test]
    fn and_those_of_families_and_small_lags(
        members in (1..14usize).prop_flat_map(|size| prop::collection::vec(strategy::mixed(20), size)),
        order in 1..4usize,
        count in 2..5usize,
    ) {
        let family = Family::new(&members).unwrap();
        let search = Search::new();
        let merged = |quantity: Quantity, members: &[Sequence]| {
            let agenda = Agenda::new([quantity]);
            let share = |part| agenda.run_part(members, &search, part).unwrap();
            Share::merge(Part::all(count).unwrap().into_iter().map(share)).unwrap().result.remove(0)
        };
        let whole = |value: usize| BigRational::from_integer(value.into());
        let cross = family.cross_correlation(order, &search).unwrap();
        let found = merged(FamilyMeasure::CrossCorrelation(order).into(), &members);
        prop_assert_eq!((found.upper, found.witness), (whole(cross.lower()), Some(Attainment::Cross(cross.witness().clone()))));

        let small = search.combined_up_to_lag(&members[0], order + 1, 6).unwrap();
        let found = merged(Quantity::UpToLag(Measure::Combined(order + 1), 6), &members[..1]);
        prop_assert_eq!(found.exact(), Some(&whole(small.lower())));
    }
}

#[test]
fn a_sum_at_any_lag_is_found_by_exactly_one_part() {
    let finders = |sequence: &Sequence, name: &str, search: &Search| {
        let expected = whole(sequence, name);
        let has_it = |share: &Share<Stage>| {
            Share::merge([share.clone()]).unwrap().result.witness == expected.witness
        };
        let shares = shares(search, sequence, name, 3);
        shares.iter().filter(|share| has_it(share)).count()
    };
    let search = Search::new();
    for lag in 2..1100 {
        let sequence = planted(1, 1500, &[0, lag], 400);
        assert_eq!(finders(&sequence, "C2", &search), 1, "{lag}");
    }
    for lag in 2..150 {
        let sequence = planted(2, 700, &[0, lag, 301], 300);
        assert_eq!(finders(&sequence, "C3", &search), 1, "{lag}");
    }
    // The runs of three parts are 3392 lags wide.
    let by_transforms = Search::new().screen(Screen::Transforms);
    for lag in [3392, 3393, 6784, 6785, 20_352, 20_353, 37_000] {
        let sequence = planted(3, 40_000, &[0, lag], 2500);
        assert_eq!(finders(&sequence, "C2", &by_transforms), 1, "{lag}");
    }
}

#[test]
fn long_parts_merge_to_the_whole() {
    for (seed, name, len) in [(1, "S", 70_000), (2, "C2", 70_000), (3, "Q2", 9000)] {
        let sequence = random(seed, len);
        let merged = Share::merge(shares(&Search::new(), &sequence, name, 5)).unwrap();
        assert_eq!(merged.result, whole(&sequence, name));
    }
    // From this length on, each part first looks at the small steps.
    for seed in 0..12 {
        let sequence = random(seed, 3 * 53_760);
        let merged = Share::merge(shares(&Search::new(), &sequence, "W", 4)).unwrap();
        assert_eq!(merged.result, whole(&sequence, "W"));
    }
}

#[test]
fn slices_of_work_on_any_threads_and_level_reach_the_whole() {
    let cases = [
        ("W", 3_000_000),
        ("C2", 60_000),
        ("C3", 1800),
        ("C4", 330),
        ("Q2", 9000),
        ("Q3", 500),
        ("S", 60_000),
    ];
    for (name, len) in cases {
        let sequence = random(len as u64, len);
        let slice = Search::new().budget(Budget::work(150_000_000));
        let expected = whole(&sequence, name);
        let mut shares = shares(&slice, &sequence, name, 2);
        let mut rounds = 0;
        while !shares.iter().all(|share| share.state().is_finished()) {
            let so_far = Share::merge(shares.clone()).unwrap().result;
            assert!(so_far.lower <= expected.lower && expected.upper <= so_far.upper);
            let levels = CpuLevel::available();
            let slice = slice.clone().cpu(levels[rounds % levels.len()]);
            for share in &mut shares {
                *share =
                    on_threads(1 + rounds % 2, || slice.resume(&sequence, &saved(share))).unwrap();
            }
            rounds += 1;
            assert!(rounds < 1000, "{name} makes no progress");
        }
        assert!(rounds > 1, "{name} was not cut short");
        assert_eq!(Share::merge(shares).unwrap().result, expected);
    }
}

#[test]
fn a_cancelled_search_is_resumed() {
    let sequence = random(5, 2500);
    let cancel = Cancel::new();
    let flag = cancel.clone();
    let search = Search::new().cancel(cancel).progress(move |progress| {
        if progress.done > 0.2 * progress.total {
            flag.cancel();
        }
    });
    let share = search
        .measure_part(&sequence, measure("C3"), Part::WHOLE)
        .unwrap();
    assert!(!share.state().is_finished());
    let share = Search::new().resume(&sequence, &share).unwrap();
    assert_eq!(
        Share::merge([share]).unwrap().result,
        whole(&sequence, "C3")
    );
}

#[test]
fn shares_that_do_not_belong_together_are_refused() {
    let search = Search::new();
    let [own, other] = [random(1, 200), random(2, 200)];
    let first = shares(&search, &own, "C2", 2).remove(0);
    let with = |sequence: &Sequence, name: &str, count: usize, index: usize| {
        let second = shares(&search, sequence, name, count).remove(index);
        Share::merge([first.clone(), second])
            .unwrap_err()
            .to_string()
    };
    assert_eq!(with(&own, "C2", 2, 0), "part 1/2 is given twice");
    assert_eq!(with(&other, "C2", 2, 1), "the parts have different inputs");
    assert_eq!(
        with(&own, "C3", 2, 1),
        "the parts do different work: C2 and C3"
    );
    assert_eq!(
        with(&own, "C2", 3, 1),
        "the parts 1/2 and 2/3 come from different splits"
    );
    assert_eq!(
        search.resume(&other, &first),
        Err(Error::Part(PartError::DifferentInputs))
    );
}

#[test]
fn a_damaged_share_is_refused_and_never_panics() {
    let sequence = random(7, 300);
    let stopped = Search::new().budget(Budget::work(0));
    let numbers = [0, 1, 2, 299, 300, 601, u64::MAX].map(Value::from);
    let lists = [
        json!([]),
        json!([0]),
        json!([1, 0]),
        json!([1, 0, 0, 0, 0]),
        json!([u64::MAX]),
    ];
    for name in ["W", "C2", "Q3", "S"] {
        let share = without_checksum(&shares(&stopped, &sequence, name, 1)[0]);
        let members = [
            "best/value",
            "best/step",
            "best/skipped",
            "best/terms",
            "best/positions",
            "best/positions/0",
            "rest/place",
            "rest/place/0",
        ];
        let mut refused = 0;
        for member in members {
            for value in numbers.iter().chain(&lists) {
                let mut damaged = share.clone();
                let pointer = format!("/state/reached/frontier/{member}");
                *damaged.pointer_mut(&pointer).unwrap() = value.clone();
                let Ok(damaged) = serde_json::from_value::<Share<Stage>>(damaged) else {
                    continue;
                };
                let resumed = stopped.resume(&sequence, &damaged);
                if member == "best/value" && share.pointer(&pointer) != Some(value) {
                    assert_eq!(resumed, Err(Error::Part(PartError::Damaged)));
                }
                refused += usize::from(Share::merge([damaged]).is_err());
            }
        }
        assert!(refused > 10, "{name}");
    }
}

#[test]
fn a_changed_share_gives_no_exact_value() {
    let sequence = random(7, 271);
    let is_refused = |mut written: Value, member: &str, value: Value| {
        let pointer = format!("/state/reached/{member}");
        *written.pointer_mut(&pointer).unwrap() = value;
        let changed: Share<Stage> = serde_json::from_value(written).unwrap();
        let resumed = Search::new().resume(&sequence, &changed);
        assert_eq!(resumed, Err(Error::Part(PartError::Damaged)));
        Share::merge([changed]).is_err()
    };
    let finished = shares(&Search::new(), &sequence, "C2", 1).remove(0);
    let written = json!(finished);
    let best = written["state"]["reached"]["frontier"]["best"]["value"].as_u64();
    let smaller = json!(best.unwrap() - 2);
    assert!(is_refused(written, "frontier/best/value", smaller.clone()));
    // With no checksum it takes the sequence to see this one.
    is_refused(without_checksum(&finished), "frontier/best/value", smaller);

    let stopped = Search::new().budget(Budget::work(0));
    for name in ["W", "C2", "C3", "Q2", "S"] {
        let unfinished = without_checksum(&shares(&stopped, &sequence, name, 1)[0]);
        assert!(is_refused(unfinished, "frontier/rest/ceiling", json!(0)));
    }
    let of_l = without_checksum(&shares(&Search::new(), &sequence, "L", 1)[0]);
    assert!(is_refused(of_l, "finding", json!(whole(&sequence, "W"))));
}

/// Parts of two releases must fit together, so what falls to each is pinned.
#[test]
fn shares_of_version_1_open_and_the_deal_is_theirs() {
    let stored: Vec<Share<Stage>> =
        serde_json::from_str(include_str!("../figures/shares-1.json")).unwrap();
    let sequence = random(11, 1200);
    for (name, stored) in ["W", "C2", "C3", "Q2", "S", "L"]
        .into_iter()
        .zip(stored.chunks(4))
    {
        let (stopped, finished) = stored.split_last().unwrap();
        let alone = |share: &Share<Stage>| Share::merge([share.clone()]).unwrap().result;
        for (stored, fresh) in finished
            .iter()
            .zip(shares(&Search::new(), &sequence, name, 3))
        {
            assert_eq!(alone(stored), alone(&fresh), "{stored}");
        }
        let resumed = Search::new().resume(&sequence, stopped).unwrap();
        assert_eq!(alone(&resumed), whole(&sequence, name));
    }
    let mut later = serde_json::to_value(&stored[0]).unwrap();
    later["version"] = 2.into();
    let error = serde_json::from_value::<Share<Stage>>(later).unwrap_err();
    assert_eq!(
        error.to_string(),
        "its version is 2, and this prs reads only 1"
    );
}
