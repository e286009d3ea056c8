//! Distinct flaws with their sizes and places, what is ruled out, and tolerances.

use prs_core::Numbering;
use prs_measures::refutation::{Diagnosis, Ruling};
use prs_measures::{Refutation, Refuter, Search, Sequence};
use rand_chacha::ChaCha8Rng;
use rand_core::{Rng, SeedableRng};

use crate::{on_every_level, on_threads, random, thue_morse, within};

const WORDS: usize = 1 << 15;
const WORK: u64 = 1 << 37;

/// Words of 64 bits. `spoil` gets the number of each, the word, and a coin that is true in so many of 100.
fn device(
    seed: u64,
    mut spoil: impl FnMut(usize, u64, &mut dyn FnMut(u32) -> bool) -> u64,
) -> Sequence {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let word = |n| {
        let word = rng.next_u64();
        spoil(n, word, &mut |percent| rng.next_u32() % 100 < percent)
    };
    Sequence::from_words((0..WORDS).map(word).collect(), 64 * WORDS).unwrap()
}

fn biased(seed: u64) -> Sequence {
    device(seed, |_, word, coin| word | u64::from(coin(20)) << 5)
}

fn two_flaws(seed: u64) -> Sequence {
    device(seed, |_, word, coin| {
        let tie = ((word >> 11 ^ word >> 20) & u64::from(coin(12))) << 20;
        word ^ tie | u64::from(coin(40)) << 5
    })
}

fn refuter() -> Refuter {
    within(Search::new(), WORK)
}

fn sentences(diagnosis: &Diagnosis) -> Vec<String> {
    let flaws = diagnosis.flaws().iter();
    flaws
        .map(|flaw| flaw.measured().explain(Numbering::LOW_FIRST))
        .collect()
}

#[test]
fn two_flaws_are_listed_once_each_with_their_true_chances() {
    for seed in 0..4 {
        let sequence = two_flaws(seed);
        let diagnosis = refuter().diagnose(&sequence).unwrap();
        let said = sentences(&diagnosis);
        assert_eq!(said.len(), 2, "{said:?}");
        assert!(said[0].contains("bit 5 is 1"), "{said:?}");
        assert!(said[1].contains("bits 11 and 20"), "{said:?}");
        for (flaw, chance) in diagnosis.flaws().iter().zip([0.7, 0.56]) {
            let size = flaw.size();
            assert!(size.lower < chance && chance < size.upper && size.upper - size.lower < 0.06);
            assert!(flaw.is_throughout() && !flaw.is_pervasive());
            let again = flaw.finding().witness().testify(&sequence).unwrap();
            assert!(again == *flaw.finding() && again.refutes_at(1e-9));
        }
    }
}

#[test]
fn the_consequences_of_a_flaw_are_no_further_flaws() {
    let mut last = 0;
    let stuck = device(1, |_, word, _| word | 1 << 40);
    let heavy = device(2, |_, word, coin| {
        (0..64).fold(word, |word, bit| word | u64::from(coin(20)) << bit)
    });
    let slow = device(3, |_, word, coin| {
        last = if coin(50) { word & !8 | last & 8 } else { word };
        last
    });
    let short_of_one = device(4, |_, word, coin| {
        let mut other = || (0..7).fold(0, |byte, _| 2 * byte + u8::from(coin(50)));
        u64::from_le_bytes(
            word.to_le_bytes()
                .map(|byte| if byte > 247 { other() } else { byte }),
        )
    });
    for sequence in [stuck, heavy, slow, short_of_one, thue_morse(1 << 21)] {
        let refuter = within(Search::new(), 8 * WORK);
        let said = sentences(&refuter.diagnose(&sequence).unwrap());
        assert_eq!(said.len(), 1, "{said:?}");
    }
}

#[test]
fn a_local_flaw_has_its_stretches() {
    let is_dead = |n: usize| (9000..9050).contains(&n) || (20_000..20_020).contains(&n);
    let sequence = device(5, |n, word, _| if is_dead(n) { 0 } else { word });
    let diagnosis = refuter().diagnose(&sequence).unwrap();
    let [flaw] = diagnosis.flaws() else {
        panic!("{diagnosis}")
    };
    let in_words = |bit: usize| (bit + 32) / 64;
    let stretches = flaw.stretches().into_iter();
    let ends = stretches.map(|stretch| (in_words(stretch.start), in_words(stretch.end)));
    assert_eq!(Vec::from_iter(ends), [(9000, 9050), (20_000, 20_020)]);
    let least = diagnosis
        .ones_along_input()
        .slices()
        .min_by(|a, b| a.share.total_cmp(&b.share));
    assert!(least.unwrap().terms.contains(&(64 * 9020)));
}

#[test]
fn a_replayed_buffer_hides_no_other_flaw() {
    let mut words = biased(6).as_words().to_vec();
    words.copy_within(100..200, 30_000);
    let diagnosis = refuter().diagnose(&Sequence::from_words(words, 64 * WORDS).unwrap());
    let diagnosis = diagnosis.unwrap();
    assert_eq!(diagnosis.flaws().len(), 2, "{diagnosis}");
    assert!(!diagnosis.flaws().iter().any(|flaw| flaw.is_pervasive()));
}

#[test]
fn what_is_ruled_out_is_more_than_the_source_has_and_shrinks_with_the_data() {
    let refuter = within(Search::new(), 1 << 30);
    let ruled_out = |len| {
        refuter
            .diagnose(&random(1, len))
            .unwrap()
            .ruled_out()
            .clone()
    };
    let (short, long) = (ruled_out(1 << 12), ruled_out(1 << 20));
    assert!(long.bias() < short.bias() / 10.0 && long.bias() < 0.005);
    assert!(long.correlation() < short.correlation() / 10.0 && long.correlation() < 0.012);

    // One bit of 64 is 1 with the chance 0.6.
    let of_biased = refuter.diagnose(&biased(1)).unwrap();
    assert!(of_biased.ruled_out().bias() > 0.1 / 64.0);
}

#[test]
fn a_tolerance_covers_only_what_is_proven_small() {
    let ruling = |sequence: &Sequence, tolerance| {
        let refuter = refuter().tolerance(tolerance).unwrap();
        refuter.diagnose(sequence).unwrap().ruling()
    };
    assert_eq!(ruling(&biased(1), 0.14), Ruling::Tolerated);
    // The share is 0.6, but its interval reaches further.
    assert_eq!(ruling(&biased(1), 0.11), Ruling::Refuted);
    assert_eq!(ruling(&two_flaws(1), 0.14), Ruling::Refuted);
    assert_eq!(ruling(&random(1, 4096), 0.2), Ruling::NotRefuted);
    assert_eq!(ruling(&random(1, 4096), 0.01), Ruling::NoVerdict);
    for bad in [0.0, 0.5, -0.1, f64::NAN] {
        assert!(refuter().tolerance(bad).is_err());
    }
}

#[test]
fn threads_and_levels_change_nothing() {
    let sequence = two_flaws(1);
    let diagnose = |search| within(search, WORK / 4).diagnose(&sequence).unwrap();
    assert_eq!(
        on_every_level(diagnose),
        on_threads(1, || diagnose(Search::new()))
    );
}

#[test]
fn a_diagnosis_reads_back_unless_it_contradicts_itself() {
    for sequence in [two_flaws(1), random(1, 1), random(1, 500)] {
        let diagnosis = refuter()
            .tolerance(0.01)
            .unwrap()
            .diagnose(&sequence)
            .unwrap();
        let json = serde_json::to_string(&diagnosis).unwrap();
        assert_eq!(serde_json::from_str::<Diagnosis>(&json).unwrap(), diagnosis);
        assert_eq!(
            serde_json::from_str::<Refutation>(&json).unwrap(),
            *diagnosis.refutation()
        );

        let mut changed = serde_json::to_value(&diagnosis).unwrap();
        changed["verdict"] = "tolerated".into();
        assert!(serde_json::from_value::<Diagnosis>(changed).is_err());
    }
}
