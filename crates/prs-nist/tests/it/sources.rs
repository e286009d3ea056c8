//! The ways to give streams to an assessment, and assessments in parts.

use std::rc::Rc;

use prs_nist::prs_core::BitOrder;
use prs_nist::prs_core::io::{ReadOptions, Reader};
use prs_nist::prs_core::parts::PartError;
use prs_nist::{
    Assessment, Battery, Collection, Deal, Error, Parameters, Part, Sequence, Share, Tally, Test,
};
use rand_chacha::ChaCha8Rng;
use rand_core::SeedableRng;

use crate::random;

const LEN: usize = 6400;

fn one_by_one(battery: &Battery, sequence: &Sequence) -> Assessment {
    let mut assessment = Assessment::new(battery);
    for stream in sequence.blocks(LEN).unwrap() {
        assessment.add(&battery.run(stream).unwrap()).unwrap();
    }
    assessment
}

#[test]
fn each_source_is_one_line() -> Result<(), Box<dyn std::error::Error>> {
    let battery = Battery::new(LEN, &Parameters::new())?;
    let sequence = random(3, 40 * LEN);
    let expected = one_by_one(&battery, &sequence);

    assert_eq!(
        battery.assess_generator(&mut ChaCha8Rng::seed_from_u64(3), 40)?,
        expected
    );
    assert_eq!(battery.assess_all(sequence.blocks(LEN)?)?, expected);
    let owned: Vec<Sequence> = sequence.blocks(LEN)?.map(Sequence::from).collect();
    assert_eq!(battery.assess_all(&owned)?, expected);
    let bytes = sequence.to_bytes(BitOrder::MsbFirst);
    assert_eq!(
        battery.assess_reader(&mut Reader::new(&bytes[..], ReadOptions::new())?)?,
        expected
    );

    // Neither the source nor its error can go to another thread.
    let shared = Rc::new(owned);
    let streams =
        (0..40).map(move |index| Ok::<_, Box<dyn std::error::Error>>(shared[index].clone()));
    assert_eq!(battery.assess(streams, |_| Ok(()))?, expected);
    Ok(())
}

#[test]
fn parts_merge_to_the_whole_in_any_order() {
    let battery = Battery::new(LEN, &Parameters::new()).unwrap();
    let sequence = random(4, 11 * LEN + 17);
    let whole = one_by_one(&battery, &sequence);
    for count in [1, 2, 5, 13] {
        let share = |part| battery.assess_part(&sequence, part).unwrap();
        let shares: Vec<_> = Part::all(count)
            .unwrap()
            .into_iter()
            .rev()
            .map(share)
            .collect();
        let saved = serde_json::to_string(&shares).unwrap();
        let read: Vec<Share<Assessment>> = serde_json::from_str(&saved).unwrap();
        let merged = Share::merge(read).unwrap();
        assert_eq!((merged.result, merged.missing), (whole.clone(), vec![]));
    }
}

#[test]
fn wrong_merges_are_refused_and_a_missing_part_is_named() {
    let share = |seed, parameters: Parameters, number| {
        let battery = Battery::new(LEN, &parameters).unwrap();
        battery
            .assess_part(&random(seed, 6 * LEN), Part::new(number, 3).unwrap())
            .unwrap()
    };
    let first = share(1, Parameters::new(), 1);
    let with = |other| Share::merge([first.clone(), other]);
    assert_eq!(
        with(share(2, Parameters::new(), 2)),
        Err(PartError::DifferentInputs)
    );
    assert_eq!(with(first.clone()), Err(PartError::Doubled(first.part())));
    let other_work = with(share(1, Parameters::new().serial_len(5), 2));
    assert!(matches!(other_work, Err(PartError::DifferentWork(..))));
    let partial = with(share(1, Parameters::new(), 3)).unwrap();
    assert_eq!(partial.result.streams(), 4);
    assert!(
        partial
            .to_string()
            .starts_with("partial, without 2/3:\nFrequency: ")
    );

    let battery = Battery::new(LEN, &Parameters::new()).unwrap();
    let short = battery.assess_part(&random(1, 9), Part::WHOLE);
    assert_eq!(
        short,
        Err(Error::Length {
            planned: LEN,
            found: 9
        })
    );
}

#[test]
fn every_deal_gives_each_stream_to_one_part() {
    for (parts, source, count) in [
        (1, 0, Some(5)),
        (4, 0, Some(10)),
        (4, 3, Some(1)),
        (3, 0, None),
        (3, 2, None),
    ] {
        let total = count.unwrap_or(20);
        let mut dealt = Vec::new();
        for part in Part::all(parts).unwrap() {
            let deal = Deal::new(part, count).of_source(source);
            let own = Vec::from_iter(
                deal.streams()
                    .take_while(|&stream| count.is_some() || stream < total),
            );
            assert!(own.len() as u64 <= deal.most_of(total));
            dealt.extend(own);
        }
        dealt.sort_unstable();
        assert_eq!(dealt, Vec::from_iter(0..total));
    }
}

fn tally(battery: &Battery, stream: u64, terms: Sequence) -> Tally {
    battery
        .tally([Ok::<_, Error>((stream, terms))], |_, _| Ok(()))
        .unwrap()
}

#[test]
fn tallies_keep_the_excuses_of_the_first_stream_in_any_order() {
    let battery = Battery::new(LEN, &Parameters::new()).unwrap();
    let first = tally(&battery, 2, std::iter::repeat_n(true, LEN).collect());
    let later = tally(&battery, 5, random(1, LEN));
    let excuse = |tally: &Tally| tally.excuse(Test::RandomExcursions).map(str::to_owned);
    assert_ne!(excuse(&first), excuse(&later));
    for [mut one, other] in [[first.clone(), later.clone()], [later, first.clone()]] {
        one.merge(&other).unwrap();
        assert_eq!(
            (one.assessment.streams(), excuse(&one)),
            (2, excuse(&first))
        );
    }
}

#[test]
fn one_source_fails_a_collection_only_below_alpha_over_their_number() {
    let with_ones = |len: usize, ones: usize| {
        let battery = Battery::new(len, &Parameters::new().tests([Test::Frequency])).unwrap();
        tally(&battery, 0, (0..len).map(|n| n < ones).collect())
    };
    // 2.8 standard deviations, or p = 0.0051.
    let mut collection = Collection::new();
    assert!(!collection.is_pass() && !collection.is_failure());
    collection.add(&with_ones(10_000, 5140)).unwrap();
    assert!(collection.is_failure() && collection.rejected() == Some(0));
    collection.add(&with_ones(20_000, 10_010)).unwrap();
    assert!(collection.is_pass() && collection.verdicts()[0].is_failure());
    assert_eq!(
        (collection.together(), collection.shortest_len()),
        (None, Some(10_000))
    );
    collection.add(&with_ones(10_000, 5200)).unwrap();
    assert!(collection.is_failure() && collection.rejected() == Some(2));
}
