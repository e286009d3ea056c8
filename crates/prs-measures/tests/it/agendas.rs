//! Many values of a family, whole and in parts.

use prs_core::parts::PartError;
use prs_measures::agenda::{Agenda, Quantity, Reading, Tasks};
use prs_measures::{Budget, Error, Measure, Part, Search, Sequence, Share};

use crate::random;

fn agenda(names: &str) -> Agenda {
    let quantities = names
        .split(',')
        .map(|name| name.parse::<Quantity>().unwrap());
    Agenda::new(quantities.chain([Quantity::Lags(vec![0, 2, 5])]))
}

fn everything() -> Agenda {
    agenda("W,C2,Q2,N3,L,S,E,Phi2,family-complexity,distance,avalanche,collisions")
}

fn members(count: u64) -> Vec<Sequence> {
    (0..count).map(|seed| random(seed, 60)).collect()
}

fn shares(
    agenda: &Agenda,
    members: &[Sequence],
    search: &Search,
    count: usize,
) -> Vec<Share<Tasks>> {
    let saved = |part| {
        let share = agenda.run_part(members, search, part).unwrap();
        serde_json::from_str(&serde_json::to_string(&share).unwrap()).unwrap()
    };
    Part::all(count).unwrap().into_iter().map(saved).collect()
}

fn assert_encloses(partial: &[Reading], whole: &[Reading]) {
    assert_eq!(partial.len(), whole.len());
    for (partial, whole) in partial.iter().zip(whole) {
        let value = whole.exact().unwrap();
        assert!(
            partial.lower <= *value && *value <= partial.upper,
            "{partial:?}"
        );
    }
}

#[test]
fn a_reading_is_the_finding_of_its_measure() {
    let members = members(2);
    let readings = everything().run(&members, &Search::new()).unwrap();
    let findings = readings
        .iter()
        .filter_map(|reading| Some((reading.member?, reading.finding()?)));
    assert_eq!(findings.clone().count(), 2 * 7);
    for (member, finding) in findings {
        assert_eq!(
            Search::new().measure(&members[member], finding.measure),
            Ok(finding)
        );
    }
}

#[test]
fn saved_parts_merge_to_the_whole_and_fewer_enclose_it() {
    let search = Search::new();
    // With 13 members, whole ones are dealt.
    for (size, count) in [(2, 1), (3, 2), (3, 5), (13, 3)] {
        let members = members(size);
        let whole = everything().run(&members, &search).unwrap();
        let shares = shares(&everything(), &members, &search, count);
        assert_eq!(Share::merge(shares.clone()).unwrap().result, whole);
        for absent in (0..count).filter(|_| count > 1) {
            let mut others = shares.clone();
            let _ = others.remove(absent);
            let partial = Share::merge(others).unwrap().result;
            assert_ne!(partial, whole);
            assert_encloses(&partial, &whole);
        }
    }
}

#[test]
fn parts_that_were_cut_short_are_resumed() {
    let members = [random(1, 700), random(2, 700)];
    let agenda = agenda("C3,L,Phi2").max_lag(300);
    let whole = agenda.run(&members, &Search::new()).unwrap();
    let cut = shares(&agenda, &members, &Search::new().budget(Budget::work(0)), 2);
    assert!(cut.iter().all(|share| !share.state().is_finished()));
    assert_encloses(&Share::merge(cut.clone()).unwrap().result, &whole);
    let resumed = cut
        .iter()
        .map(|share| agenda.resume(&members, &Search::new(), share).unwrap());
    assert_eq!(Share::merge(resumed).unwrap().result, whole);

    let foreign = agenda.resume(&members[..1], &Search::new(), &cut[0]);
    assert_eq!(foreign, Err(PartError::DifferentInputs.into()));
    let of_others = everything().resume(&members, &Search::new(), &cut[0]);
    assert!(matches!(
        of_others,
        Err(Error::Part(PartError::DifferentWork(..)))
    ));
}

#[test]
fn what_cannot_be_found_is_named() {
    let error = |agenda: Agenda, members: &[Sequence]| {
        agenda.run(members, &Search::new()).unwrap_err().to_string()
    };
    assert!(error(agenda("C61"), &members(1)).starts_with("C61: order 61 needs"));
    assert!(error(agenda("distance"), &members(1)).starts_with("distance: the family needs"));
    assert!(error(agenda("W"), &[]).contains("but has 0"));
    let no_lags = Error::NoLags.to_string();
    assert_eq!(error(agenda("W").max_lag(3), &members(1)), no_lags);
    let small_w = Agenda::new([Quantity::UpToLag(Measure::WellDistribution, 3)]);
    assert!(error(small_w, &members(1)).ends_with(&no_lags));
}

#[test]
fn every_short_sequence_keeps_to_the_range_of_every_measure() {
    for measure in (1..=3).flat_map(Measure::all) {
        for len in (1..=7).filter(|&len| measure.validate(len).is_ok()) {
            let (least, greatest) = measure.range(len).into_inner();
            for code in 0..1u32 << len {
                let sequence: Sequence = (0..len).map(|place| code >> place & 1 == 1).collect();
                let value = Search::new().measure(&sequence, measure).unwrap().lower;
                assert!(
                    value >= least.clone().into() && value <= greatest.clone().into(),
                    "{measure} of {sequence}"
                );
            }
        }
    }
}
