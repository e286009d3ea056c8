//! A band with any plan against the ranges of the walks from their definition.

use std::sync::Mutex;

use proptest::prelude::*;
use prs_core::strategy::{mixed, seeded};
use prs_core::{CpuLevel, Sequence};
use prs_fft::Signs;
use rand_chacha::ChaCha8Rng;
use rand_core::SeedableRng;

use super::climbs::miscount;
use super::pair::PIECE;
use super::plan::Plan;
use super::*;
use crate::Search;
use crate::measures::well_distribution::plain_range;
use crate::search::meter::Meter;
use crate::search::waves::{Candidate, Shared};

/// Notes the shifts that come to the exact scan, and never raises the best.
struct Recorder<'a> {
    fixed: &'a Sequence,
    moving: &'a Sequence,
    start: Start,
    scanned: Mutex<Vec<usize>>,
}

impl Shifted for Recorder<'_> {
    fn pair(&self) -> Pair<'_> {
        Pair {
            fixed: self.fixed.as_words(),
            moving: Signs {
                words: self.moving.as_words(),
                len: self.moving.len(),
            },
            start: self.start,
        }
    }

    fn by_counting(&self, _: Range<usize>, _: &mut Scan<'_>) -> Option<()> {
        unreachable!("a band has no use for them")
    }

    fn exactly(&self, shift: usize, _: &mut Scan<'_>) -> Option<()> {
        self.scanned.lock().unwrap().push(shift);
        Some(())
    }
}

impl<'a> Recorder<'a> {
    fn new(fixed: &'a Sequence, moving: &'a Sequence, start: Start) -> Self {
        let scanned = Mutex::default();
        Self {
            fixed,
            moving,
            start,
            scanned,
        }
    }

    fn range(&self, shift: usize) -> usize {
        let product = |n: usize| {
            if self.fixed[n] == self.moving[n + shift] {
                1
            } else {
                -1
            }
        };
        plain_range(self.pair().positions(shift).map(product))
    }

    fn survivors(&self, first: usize, plan: Plan, best: usize, cpu: CpuLevel) -> Vec<usize> {
        let search = Search::new().cpu(cpu);
        let meter = Meter::new(&search, 0.0);
        let leader = Candidate {
            value: best,
            step: 1,
            positions: Vec::new(),
            skipped: 0,
            terms: best,
        };
        band::search(
            self,
            first,
            plan,
            &mut Shared::new(&meter, leader, 0.0).scan(),
        )
        .unwrap();
        let mut scanned = std::mem::take(&mut *self.scanned.lock().unwrap());
        scanned.sort_unstable();
        scanned
    }
}

fn random(seed: u64, len: usize) -> Sequence {
    Sequence::random(&mut ChaCha8Rng::seed_from_u64(seed), len)
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn a_shift_survives_once_if_it_reaches_the_best_and_not_if_it_is_far_below(
        pieces in prop::collection::vec(mixed(1..2500), 2..6),
        (power, strip_blocks) in (9..12u32, 1..=5usize),
        (first, shifts) in (0..300usize, 1..2500usize),
        is_halfway: bool,
        chosen: prop::sample::Index,
    ) {
        let mut moving = random(1, 400);
        pieces.iter().for_each(|piece| moving.append(piece));
        let fixed = if first % 3 == 0 { moving.reversed() } else { moving.clone() };
        let walks = Recorder::new(&fixed, &moving, if is_halfway { Start::Halfway } else { Start::Zero });
        let shifts = shifts.min(moving.len() - first);
        let plan = Plan::new(1 << power, strip_blocks, shifts, walks.pair().terms(first));
        let ranges: Vec<usize> = (first..first + shifts).map(|shift| walks.range(shift)).collect();
        // A best that some shift only just reaches.
        let best = ranges[chosen.index(shifts)].max(plan.block_len + plan.drift + 1);
        for &cpu in CpuLevel::available() {
            let survivors = walks.survivors(first, plan, best, cpu);
            prop_assert!(survivors.is_sorted_by(|earlier, later| earlier < later));
            prop_assert!(survivors.iter().all(|shift| (first..first + shifts).contains(shift)));
            for (shift, &range) in (first..).zip(&ranges) {
                let survives = survivors.binary_search(&shift).is_ok();
                prop_assert!(survives || range < best, "{shift} is lost on {cpu}");
                prop_assert!(!survives || range + PIECE + 64 >= best, "{shift} is kept on {cpu}");
            }
        }
    }
}

/// A window of equal products that begins with a block leaves the bounds no slack. One of odd length
/// at the end of a walk also has a half to round.
#[test]
fn a_run_survives_its_own_length_in_every_place() {
    let len = 3000usize;
    let fixed: Sequence = (0..len).map(|_| true).collect();
    let at_the_end = (700..712).map(|terms| len - terms..len);
    for run in at_the_end.chain([1100..1800, 0..1000]) {
        for is_rise in [true, false] {
            // For a block before the run the walk goes the other way, and elsewhere to and fro.
            let before = run.start.saturating_sub(256)..run.start;
            let is_like_run =
                |n: usize| run.contains(&n) || (!before.contains(&n) && n.is_multiple_of(2));
            let moving: Sequence = (0..len).map(|n| is_like_run(n) == is_rise).collect();
            let walks = Recorder::new(&fixed, &moving, Start::Zero);
            let plan = Plan::new(512, 1, 300, len);
            let reaching = |&shift: &usize| walks.range(shift) >= run.len();
            let reaching: Vec<usize> = (0..plan.shifts).filter(reaching).collect();
            assert!(!reaching.is_empty());
            for &cpu in CpuLevel::available() {
                let survivors = walks.survivors(0, plan, run.len(), cpu);
                let is_kept = |shift: &usize| survivors.contains(shift);
                assert!(reaching.iter().all(is_kept), "{run:?} {is_rise} {cpu}");
            }
        }
    }
}

#[test]
fn so_it_does_with_a_transform_too_long_for_exact_counts() {
    let len = 700_000;
    let shift = 12_345;
    let fixed = random(2, len);
    let mut moving = random(3, shift);
    moving.append(fixed.slice(..400_001).unwrap());
    moving.append(&random(4, len - moving.len()));
    let walks = Recorder::new(&fixed, &moving, Start::Zero);
    let plan = Plan::new(1 << 20, 3, 20_000, len);
    assert!(miscount(plan.points, plan.block_len) > 0);
    let best = walks.range(shift);
    for &cpu in CpuLevel::available() {
        assert_eq!(walks.survivors(0, plan, best, cpu), [shift]);
    }
}

#[test]
fn bands_keep_to_their_memory() {
    let bytes = 1 << 23;
    let plans = Plan::all(1_000_000, 1_000_000).filter_map(|plan| plan.within(bytes));
    let plans: Vec<Plan> = plans.collect();
    assert!(plans.len() > 20);
    assert!(
        plans
            .iter()
            .all(|plan| plan.bytes() <= bytes && plan.shifts < 1_000_000)
    );
}
