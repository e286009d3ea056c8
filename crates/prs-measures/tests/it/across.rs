//! Searches across streams, and on the output of any generator.

use prs_measures::{
    Budget, Error, FamilyFinding, FamilyRefutation, FamilyWitness, Generator, Layout, Omission,
    Refutation, Refuter, Search, Sequence, Witness,
};
use serde_json::{from_value, json, to_value};

use crate::{assert_no_more_often_than_the_level, on_every_level, on_threads, random, within};

const LEN: usize = 1 << 15;

fn quick() -> Refuter {
    within(Search::new(), 1 << 40)
}

fn good(count: u64) -> Vec<Sequence> {
    (0..count).map(|seed| random(seed, LEN)).collect()
}

/// Bit 4 of each word of 32 is the same in streams 4 and 11.
fn sharing_a_bit() -> Vec<Sequence> {
    let mut streams = good(16);
    for position in (4..LEN).step_by(32) {
        let shared = streams[4][position];
        streams[11].set(position, shared).unwrap();
    }
    streams
}

fn proof(streams: &[Sequence]) -> FamilyFinding {
    let refutation = quick().refute_across(streams).unwrap();
    let proof = refutation.proof().unwrap();
    assert_eq!(&proof.witness().testify(streams).unwrap(), proof);
    proof.clone()
}

/// O'Neill's PCG32, whose increment is chosen by `stream`.
fn pcg32(stream: u64) -> Generator<'static> {
    let advance = move |state: u64| {
        state
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(2 * stream + 1)
    };
    let mut state = advance(42 + 2 * stream + 1);
    Generator::of_u32(move || {
        let old = state;
        state = advance(old);
        (((old >> 18 ^ old) >> 27) as u32).rotate_right((old >> 59) as u32)
    })
}

/// Blackman and Vigna's xoshiro256+.
fn xoshiro_plus() -> Generator<'static> {
    let mut s: [u64; 4] = random(1, 256).as_words().try_into().unwrap();
    Generator::of_u64(move || {
        let [a, b, c, d] = s;
        s = [
            a ^ b ^ d,
            a ^ b ^ c,
            a ^ c ^ b << 17,
            (b ^ d).rotate_left(45),
        ];
        a.wrapping_add(d)
    })
}

#[test]
fn a_shared_bit_is_named_and_pays_for_its_pair() {
    let streams = sharing_a_bit();
    let found = proof(&streams);
    assert_eq!(
        found.to_string(),
        "with words of 32 bits, bit 4 of each word is equal in stream 4 and stream 11, in 1024 of 1024 cases"
    );
    let alone = found
        .witness()
        .witness
        .testify(&found.layout().apply(&streams).unwrap())
        .unwrap();
    let factor = found.testimony().log10_p() - alone.log10_p();
    assert!((factor - (3.0 * 120f64).log10()).abs() < 0.002);
}

#[test]
fn a_shifted_copy_is_traced_to_its_streams_whatever_their_lengths() {
    let mut streams: Vec<Sequence> = (0..12)
        .map(|seed| random(seed, LEN - 999 * seed as usize))
        .collect();
    streams[9] = streams[2].slice(5001..).unwrap().to_sequence();
    streams[5] = random(5, 3);
    let found = proof(&streams);
    let [first, second] = found.places() else {
        panic!("{found}");
    };
    assert_eq!(
        (
            first.member,
            second.member,
            first.position - second.position
        ),
        (2, 9, 5001)
    );
    assert!(found.to_string().ends_with(&format!(
        "of stream 2 and bit {} of stream 9",
        second.position
    )));
}

#[test]
fn two_equal_streams_are_named_on_every_layout() {
    let mut streams = good(40);
    streams[39] = streams[1].clone();
    assert_eq!(proof(&streams).layout(), Layout::Xor { members: (1, 39) });
    // Only one product in 40 is of those two.
    let over_all = Witness::new(0, 1, 39 * LEN, vec![0, 38 * 32]).unwrap();
    let diluted = FamilyWitness::new(Layout::Interleaved { width: 32 }, over_all);
    let found = diluted.testify(&streams).unwrap();
    assert!(
        found.places().iter().map(|place| place.member).eq([1, 39]),
        "{found}"
    );
}

#[test]
fn the_streams_of_pcg_fall_together_and_not_alone() {
    let across = quick().refute_seeds(64, LEN, pcg32).unwrap();
    assert!(matches!(
        across.proof().unwrap().layout(),
        Layout::Interleaved { .. }
    ));
    assert!(std::panic::catch_unwind(|| across.assert_not_refuted()).is_err());
    within(Search::new(), 1 << 37)
        .refute_output(pcg32(0))
        .unwrap()
        .assert_not_refuted();
}

#[test]
fn threads_and_levels_change_nothing() {
    for streams in [sharing_a_bit(), good(5)] {
        let run = |search: Search| within(search, 1 << 37).refute_across(&streams).unwrap();
        let refutation = on_every_level(run);
        assert_eq!(on_threads(5, || run(Search::new())), refutation);
        assert_eq!(
            from_value::<FamilyRefutation>(to_value(&refutation).unwrap()).unwrap(),
            refutation
        );
    }
}

/// The search is run at a level that any sum with p < 1 meets, and its p-value is noted.
#[test]
fn good_streams_are_refuted_no_more_often_than_the_level() {
    const RUNS: u64 = 100;
    let refuter = within(Search::new(), 1 << 34).alpha(0.999).unwrap();
    let log10_p = |run: u64| {
        let streams =
            Vec::from_iter((0..2 + run % 7).map(|seed| random(100 * run + seed, 64 << (run % 6))));
        let refutation = refuter.refute_across(&streams).unwrap();
        assert!(refutation.is_refuted() || refutation.searched().len() > 3);
        refutation
            .proof()
            .map_or(0.0, |proof| proof.testimony().log10_p())
    };
    let all: Vec<f64> = (0..RUNS).map(log10_p).collect();
    assert_no_more_often_than_the_level(&all);
}

#[test]
fn short_streams_are_searched_to_the_end_and_no_budget_claims_nothing() {
    let streams = [random(1, 1), random(2, 70), random(3, 33)];
    let endless = Refuter::new().budget(Budget::UNLIMITED);
    endless
        .refute_across(&streams)
        .unwrap()
        .assert_not_refuted();
    for work in [0, 1, 1000] {
        let idle = within(Search::new(), work)
            .refute_across(&sharing_a_bit())
            .unwrap();
        assert!(!idle.is_refuted() && idle.searched().is_empty());
        assert!(std::panic::catch_unwind(|| idle.assert_not_refuted()).is_err());
    }
}

#[test]
fn bad_streams_and_layouts_are_refused() {
    let too_few = Error::TooFewMembers {
        needed: 2,
        found: 1,
    };
    assert_eq!(quick().refute_across(&good(1)), Err(too_few));
    assert_eq!(
        quick().refute_across(&[random(1, 9), Sequence::new()]),
        Err(Error::Empty)
    );
    assert_eq!(
        quick().refute_seeds(u64::MAX, 9, pcg32),
        Err(Error::TooManyStreams)
    );
    let on = |layout: Layout, terms: usize| {
        FamilyWitness::new(layout, Witness::new(0, 1, terms, vec![0]).unwrap()).testify(&good(3))
    };
    for layout in [
        Layout::Interleaved { width: 0 },
        Layout::Xor { members: (1, 1) },
        Layout::Xor { members: (0, 3) },
    ] {
        assert_eq!(on(layout, 9), Err(Error::BadLayout { streams: 3 }));
    }
    assert_eq!(on(Layout::Joined, 3 * LEN + 1), Err(Error::OutsideSequence));
    assert!(on(Layout::Interleaved { width: usize::MAX }, 3 * LEN).is_ok());
}

/// Version 1, which must stay readable.
#[test]
fn a_saved_finding_has_its_layout() {
    let witness = json!({ "start": 4, "step": 32, "terms": 1024, "lags": [0] });
    for layout in [
        json!({ "kind": "joined" }),
        json!({ "kind": "interleaved", "width": 32 }),
        json!({ "kind": "xor", "members": [4, 11] }),
    ] {
        let saved: FamilyWitness =
            from_value(json!({ "layout": layout, "witness": witness })).unwrap();
        let again = quick().retry_across(&sharing_a_bit(), &[saved]).unwrap();
        assert_eq!(again.is_refuted(), layout["kind"] == "xor");
        let written = to_value(&again.findings()[0]).unwrap();
        assert_eq!(
            (&written["layout"], &written["witness"]),
            (&layout, &witness)
        );
        assert_eq!(
            from_value::<FamilyFinding>(written).unwrap(),
            again.findings()[0]
        );
    }
}

#[test]
fn a_known_flaw_can_be_set_aside() {
    let refuter = within(Search::new(), 1 << 38);
    let whole = refuter.refute_output(xoshiro_plus()).unwrap().to_string();
    assert!(whole.contains("with words of 64 bits, bit 0 of"), "{whole}");
    let omission = Omission::new(64, 0..3).unwrap();
    refuter
        .refute_output(xoshiro_plus().without(omission))
        .unwrap()
        .assert_not_refuted();

    let mut words = random(1, 1 << 22).as_words().to_vec().into_iter().cycle();
    let stuck = Generator::of_u64(move || words.next().unwrap() | 1 << 40 | 1).without(omission);
    let refutation = refuter.refute_output(stuck).unwrap();
    let text = refutation.to_string();
    assert!(
        text.contains("with words of 61 bits, bit 37 is 1") && text.ends_with("were bits 3..63."),
        "{text}"
    );
    assert_eq!(
        from_value::<Refutation>(to_value(&refutation).unwrap()).unwrap(),
        refutation
    );
}

#[test]
fn the_fault_of_a_generator_is_the_result() {
    let failing = || Generator::try_of_u32(|| Err("no entropy"));
    for error in [
        quick().refute_output(failing()).unwrap_err(),
        quick().refute_seeds(4, 99, |_| failing()).unwrap_err(),
    ] {
        assert_eq!(error.to_string(), "the generator has failed: no entropy");
    }
}
