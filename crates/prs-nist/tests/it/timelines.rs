//! Which streams fail, and the ones along a source.

use prs_nist::{Battery, Error, Parameters, Sequence, Tally, Test};

use crate::random;

const LEN: usize = 256;

/// Those of these numbers are all ones.
fn stream(number: u64, stuck: &[u64]) -> Sequence {
    let terms = random(number, LEN).to_bools().into_iter();
    terms.map(|bit| bit || stuck.contains(&number)).collect()
}

fn tally(numbers: impl Iterator<Item = u64>, stuck: &[u64]) -> Tally {
    let parameters = Parameters::new().tests([Test::Frequency, Test::Runs]);
    let streams = numbers.map(|number| Ok::<_, Error>((number, stream(number, stuck))));
    let battery = Battery::new(LEN, &parameters).unwrap();
    battery.tally(streams, |_, _| Ok(())).unwrap()
}

#[test]
fn the_streams_that_fail_are_named_and_no_others() {
    let failing = tally(0..100, &[3, 50, 51]).failing().unwrap();
    let runs = failing.iter().map(|run| (run.streams.clone(), run.worst));
    assert_eq!(Vec::from_iter(runs), [(3..4, 3), (50..52, 50)]);

    let good = tally(0..100, &[]);
    assert_eq!((good.failing(), good.most_biased()), (Some(vec![]), None));
    assert_eq!(
        tally(0..100, &[50, 51]).most_biased().unwrap().streams,
        50..52
    );
}

#[test]
fn many_streams_share_bins_whose_ones_are_those_of_a_plain_count() {
    let tally = tally(0..3000, &[2001]);
    let balances = tally.balances().unwrap();
    assert_eq!(balances.len(), 750);
    for balance in balances {
        let ones = balance
            .streams
            .clone()
            .map(|number| stream(number, &[2001]).count_plus());
        assert_eq!(balance.ones, ones.sum::<usize>() as u64);
    }
    let failing = &tally.failing().unwrap()[0];
    assert_eq!((failing.streams.clone(), failing.worst), (2000..2004, 2001));
}

#[test]
fn stored_parts_merge_to_the_whole_in_either_order() {
    let whole = tally(0..2500, &[7, 2400]);
    let stored = |numbers| -> Tally {
        let json = serde_json::to_string(&tally(numbers, &[7, 2400])).unwrap();
        serde_json::from_str(&json).unwrap()
    };
    for [first, second] in [[0..901, 901..2500], [901..2500, 0..901]] {
        let mut merged = stored(first);
        merged.merge(&stored(second)).unwrap();
        assert_eq!(merged.failing(), whole.failing());
        assert_eq!(merged.balances(), whole.balances());
    }
}
