//! Each method alone, on a flaw of its kind that is planted in good bits.

mod words;

use std::f64::consts::TAU;

use prs_core::Sequence;
use rand_chacha::ChaCha8Rng;
use rand_core::{Rng, SeedableRng};

use super::*;
use crate::refutation::method::Scope;
use crate::refutation::sample::Sample;
use crate::refutation::schedule::strongest;
use crate::{AnyWitness, Refuter, Testimony, Witness};

/// No test needs more passes, so a method that fails is given up soon.
const LEVELS: u32 = 13;

/// Bit n is `flaw`(n, the bits before it), or fair where that is `None`, and is then flipped with the
/// chance `noise`.
fn planted(len: usize, noise: f64, flaw: impl Fn(usize, &[bool]) -> Option<bool>) -> Sequence {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    let mut coin = |chance: f64| f64::from(rng.next_u32()) < chance * f64::from(u32::MAX);
    let mut bits = Vec::new();
    for n in 0..len {
        bits.push(flaw(n, &bits).unwrap_or_else(|| coin(0.5)));
    }
    bits.into_iter().map(|bit| bit ^ coin(noise)).collect()
}

/// The bits at `lags` have even parity wherever the last one stands at a place that `holds`.
fn related(len: usize, noise: f64, lags: &[usize], holds: impl Fn(usize) -> bool) -> Sequence {
    let (last, earlier) = lags.split_last().unwrap();
    planted(len, noise, |n, bits| {
        (n >= *last && holds(n)).then(|| {
            earlier
                .iter()
                .fold(false, |sum, lag| sum ^ bits[n - last + lag])
        })
    })
}

/// The first proof, which must be true and the same on every CPU level.
fn proof(method: impl Method, sequence: &Sequence) -> Testimony {
    let mut proofs = Vec::new();
    Sample::on_every_level(sequence, |sample| {
        let mut done = Scope::default();
        proofs.push((0..LEVELS).find_map(|level| {
            let scope = method.scope(level, sample.len);
            let tasks = method.tasks(scope, std::mem::replace(&mut done, scope));
            let mut found = tasks
                .iter()
                .filter_map(|task| strongest(task, sample.up_to(scope.len)));
            found.find(|testimony| testimony.refutes_at(Refuter::DEFAULT_ALPHA))
        }));
    });
    assert!(proofs.iter().all(|proof| *proof == proofs[0]));
    let proof = proofs.remove(0).expect("no proof");
    assert_eq!(proof.witness().testify(sequence).unwrap(), proof);
    proof
}

fn parity(method: impl Method, sequence: &Sequence) -> Witness {
    proof(method, sequence).parity().unwrap().clone()
}

#[test]
fn bias_in_one_lane_of_any_step() {
    for step in [1, 12, 31, 53, 64] {
        let sequence = planted(1 << 16, 0.2, |n, _| (n % step == step - 1).then_some(true));
        let found = parity(Bias(Steps::ONE_AND_WORDS), &sequence);
        assert_eq!(
            (found.step(), found.start() % step, found.lags()),
            (step, step - 1, &[0][..])
        );
    }
}

#[test]
fn windows_find_a_stuck_stretch_an_echo_and_a_stuck_lane() {
    let is_inside = |n: usize, len: usize| (40_000..40_000 + len).contains(&n);
    let stuck = planted(1 << 17, 0.0, |n, _| is_inside(n, 150).then_some(false));
    let found = parity(Windows::Terms, &stuck);
    assert!(
        found.start().abs_diff(40_000) < 20 && found.terms().abs_diff(150) < 30,
        "{found}"
    );
    let echo = related(1 << 17, 0.0, &[0, 43], |n| is_inside(n, 300));
    assert_eq!(parity(Windows::Products, &echo).lags(), [0, 43]);
    let lane = planted(1 << 17, 0.0, |n, _| {
        (is_inside(n, 31 * 160) && n % 31 == 5).then_some(true)
    });
    let found = parity(Windows::Lanes, &lane);
    assert_eq!((found.step(), found.start() % 31), (31, 5));
}

#[test]
fn pairs_find_crosstalk() {
    for (method, lag) in [(Pairs::Near, 5), (Pairs::Far, 77)] {
        let found = parity(method, &related(1 << 16, 0.1, &[0, lag], |n| n % 48 == 17));
        assert_eq!((found.step(), found.lags()), (48, &[0, lag][..]));
    }
}

#[test]
fn waves_find_the_period_of_a_hum() {
    let is_high = |n: usize| (TAU * n as f64 / 137.3).sin() > 0.0;
    let steady = planted(1 << 16, 0.45, |n, _| Some(is_high(n)));
    let burst = planted(1 << 16, 0.3, |n, _| (n / 5000 == 7).then(|| is_high(n)));
    for (method, sequence, tolerance) in [
        (Waves::Steady, steady, 0.2),
        (Waves::Bursts(1 << 12), burst, 1.5),
    ] {
        let AnyWitness::Wave(wave) = proof(method, &sequence).witness().clone() else {
            panic!("not a wave");
        };
        assert!((1.0 / wave.frequency() - 137.3).abs() < tolerance, "{wave}");
    }
}

#[test]
fn autocorrelation_finds_a_noisy_copy_at_a_long_lag() {
    let sequence = related(1 << 16, 0.3, &[0, 40_001], |_| true);
    assert_eq!(
        parity(Autocorrelation(Steps::ONE), &sequence).lags(),
        [0, 40_001]
    );
    let in_lane = related(1 << 16, 0.1, &[0, 12 * 3001], |n| n % 12 == 7);
    assert_eq!(
        parity(Autocorrelation(Steps::only(12)), &in_lane).lags(),
        [0, 12 * 3001]
    );
}

#[test]
fn echoes_find_a_lag_that_lasts_for_a_while() {
    let sequence = related(1 << 17, 0.15, &[0, 1500], |n| n / 2500 == 30);
    assert_eq!(
        parity(Echoes { points: 1 << 13 }, &sequence).lags(),
        [0, 1500]
    );
}

#[test]
fn repeats_find_a_short_copy_and_a_noisy_one() {
    for (len, noise) in [(200, 0.0), (3000, 0.05)] {
        let sequence = related(1 << 17, noise, &[0, 77_777], |n| {
            (100_000..100_000 + len).contains(&n)
        });
        assert_eq!(
            parity(Repeats { sparseness: 4 }, &sequence).lags(),
            [0, 77_777]
        );
    }
}

#[test]
fn patterns_find_a_noisy_parity_of_high_order() {
    let lags = [0, 1, 3, 4, 6, 7, 9];
    assert_eq!(
        parity(
            Patterns::Runs,
            &related(1 << 14, 0.02, &lags, |n| n % 3 == 0)
        )
        .lags(),
        lags
    );
    let found = parity(
        Patterns::Words,
        &related(1 << 14, 0.02, &lags, |n| n % 13 == 2),
    );
    assert_eq!((found.step(), found.lags()), (13, &lags[..]));
}

#[test]
fn cubes_break_the_top_bits_of_a_congruential_generator() {
    let states =
        std::iter::successors(Some(1u32), |x| Some(x.wrapping_mul(69_069).wrapping_add(1)));
    let bits = states.flat_map(|x| (27..32).map(move |place| x >> place & 1 == 1));
    let found = parity(Cubes, &bits.take(1 << 17).collect());
    assert!(
        found.lags().iter().all(|lag| lag % (5 * 64) == 0),
        "{found}"
    );
}

#[test]
fn recurrences_are_found_in_a_lane_and_in_a_window() {
    // Irreducible, so that no shorter one holds.
    let taps = [0, 3, 6, 7, 163];
    let lags = taps.map(|tap| 24 * tap);
    for (tried, lane) in [(Tried::All, 13), (Tried::Edges, 7), (Tried::First, 0)] {
        let sequence = related(1 << 15, 0.0, &lags, |n| n % 24 == lane);
        assert_eq!(
            parity(Recurrences::Leading(Steps::WORDS, tried), &sequence).lags(),
            lags
        );
    }
    let local = related(1 << 16, 0.0, &taps, |n| n / 1200 == 31);
    assert_eq!(
        parity(Recurrences::Scattered(Steps::ONE, 512), &local).lags(),
        taps
    );
}

#[test]
fn elimination_finds_a_relation_across_lanes() {
    let lags = [0, 5, 40, 333, 334, 700, 901];
    let found = parity(
        Elimination(Steps::WORDS, Lanes::All),
        &related(1 << 17, 0.0, &lags, |n| n % 53 == 9),
    );
    assert_eq!((found.step(), found.lags()), (53, &lags[..]));
    // Every bit is linear, so a few lanes show it.
    let linear = related(1 << 15, 0.0, &lags[..5], |_| true);
    assert!(proof(Elimination(Steps::only(31), Lanes::Few), &linear).log10_p() < -30.0);
}

#[test]
fn elimination_finds_a_relation_that_only_a_few_lanes_have() {
    // All lanes together would need more words than there are.
    let lags = [1, 32 * 170, 32 * 300 + 2];
    let sequence = related(1 << 17, 0.0, &lags, |n| n % 32 == 22);
    let found = parity(Elimination(Steps::only(32), Lanes::LaterGroups), &sequence);
    assert_eq!(found.lags(), lags.map(|lag| lag - 1));
}

#[test]
fn tuples_find_sparse_relations_under_noise() {
    for (step, lags) in [
        (1, &[0, 38, 89][..]),
        (1, &[0, 9, 30, 41]),
        (1, &[0, 4, 11, 19, 31]),
        (12, &[0, 36, 372]),
    ] {
        let sequence = related(1 << 16, 0.15, lags, |n| n % step == 0);
        let method = Tuples {
            order: lags.len(),
            steps: Steps::only(step),
            growth: Growth::Lags { terms: 4096 },
        };
        let found = parity(method, &sequence);
        // Its square is as good.
        let scale = found.last_lag() / lags[lags.len() - 1];
        assert!(
            found
                .lags()
                .iter()
                .copied()
                .eq(lags.iter().map(|lag| lag * scale)),
            "{found}"
        );
    }
}

#[test]
fn collisions_find_long_and_dense_relations_under_noise() {
    for (among, step, lags) in [
        (Among::Words(Steps::ONE), 1, &[0, 4187, 7001][..]),
        (Among::Words(Steps::ONE), 1, &[0, 30, 64, 97, 120]),
        (Among::Words(Steps::ONE), 1, &[0, 3, 8, 15, 22, 31, 35]),
        (Among::Words(Steps::only(12)), 12, &[0, 101, 400]),
        (Among::Lanes(Steps::only(5)), 5, &[0, 500, 2000]),
    ] {
        let sequence = related(1 << 16, 0.02, lags, |n| n % step == 0);
        let found = parity(
            Collisions {
                half: lags.len() / 2,
                among,
            },
            &sequence,
        );
        assert!(
            found.lags().len() <= lags.len() && found.last_lag() >= lags[lags.len() - 1],
            "{found}"
        );
    }
}

#[test]
fn collisions_of_neighbours_see_through_the_carries_of_a_sum() {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    let mut words: Vec<u32> = (0..55).map(|_| rng.next_u32()).collect();
    (0..5000).for_each(|n| words.push(words[n].wrapping_add(words[n + 31])));
    let top_bits = words
        .iter()
        .flat_map(|word| (24..32).map(move |place| word >> place & 1 == 1));
    let found = parity(
        Collisions {
            half: 1,
            among: Among::Neighbours,
        },
        &top_bits.collect(),
    );
    assert_eq!(found.lags(), [0, 1, 248, 249, 440, 441]);
}
