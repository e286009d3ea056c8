//! Chooses the plan of a band, or popcounts, by an estimate of their time.
//!
//! Longer blocks need fewer transforms and leave more suspects. The estimate counts those as if the
//! products were random, and learns from each band how far off that is. Its constants are cycles,
//! fitted to the benchmarks. Nothing here decides more than how long a search takes.

use std::f64::consts::SQRT_2;
use std::ops::Range;
use std::sync::{Mutex, MutexGuard, PoisonError};

use prs_core::CpuLevel;
use prs_core::internal::is_available;

use super::climbs::Tally;
use super::pair::PIECE;
use super::plan::Plan;
use super::{Pair, Screen};
use crate::Search;
use crate::adders::Crowd;

/// A bound exceeds a true rise by less than the terms of the walk, so that it fits a lane.
const MAX_TERMS: usize = 1 << 30;

/// The best range of random terms stays below this many times √N. One above it comes from structure,
/// which says little about the other shifts, and so does not make the blocks longer.
const MAX_RANGE_OVER_ROOT: f64 = 6.0;

/// The memory of a band, for each term of the moving operand.
const BYTES_PER_TERM: usize = 8;

/// A band may always have this much.
const LEAST_BYTES: usize = 1 << 21;

/// Until a band has told otherwise, the best range is taken to be at least this many deviations.
const LEAST_BEST_DEVIATIONS: f64 = 4.0;

/// Transforms are chosen below this share of the time of popcounts, as the estimates are rough.
const SURE_SHARE: f64 = 0.75;

/// One band changes the spread by at most this many steps of this factor.
const MAX_SPREAD_STEPS: i32 = 48;
const SPREAD_STEP: f64 = 1.03;

/// Counts below about this say nothing of the spread.
const FEW: f64 = 20.0;

/// What the steps take on one CPU level.
struct Costs {
    /// One product in the popcount screen.
    screened: f64,
    /// One product in the screen by adders.
    added: f64,
    /// One point of a transform, for each of its log₂ M levels.
    butterfly: f64,
    /// The climbs of one shift in one block.
    update: f64,
    /// Counting one piece of one walk.
    piece: f64,
}

impl Costs {
    const PORTABLE: Self = Self {
        screened: 1.0 / 20.0,
        added: 1.0 / 90.0,
        butterfly: 0.3,
        update: 2.5,
        piece: 35.0,
    };
    const AVX2: Self = Self {
        screened: 1.0 / 100.0,
        added: 1.0 / 240.0,
        butterfly: 0.13,
        update: 0.7,
        piece: 15.0,
    };
    /// Transforms wait for memory, so only the popcounts gain much from the wider registers.
    const AVX512: Self = Self {
        screened: 1.0 / 300.0,
        added: 1.0 / 380.0,
        ..Self::AVX2
    };

    /// A forward transform over an inverse one.
    const FORWARD: f64 = 1.7;
    /// Taking up a suspect, before any piece is counted.
    const SUSPECT: f64 = 80.0;
    /// One term of the exact scan.
    const SCANNED: f64 = 1.0 / 20.0;
    /// One byte of fresh memory.
    const BYTE: f64 = 1.0;
    /// The tables of a transform, for each point.
    const TABLES: f64 = 20.0;

    fn on(cpu: CpuLevel) -> Self {
        match cpu.min(CpuLevel::detect()) {
            CpuLevel::Portable => Self::PORTABLE,
            CpuLevel::Avx2 => Self::AVX2,
            _ => Self::AVX512,
        }
    }
}

/// What the bands of one search have learnt.
#[derive(Default)]
pub(crate) struct Planner {
    spread: Mutex<Option<Spread>>,
    pub(crate) crowd: Crowd,
}

/// The deviation of a walk over that of a random one. The walks of the Legendre symbol come back
/// to 0 after a period, so theirs is less, and not by the same factor for both purposes.
#[derive(Clone, Copy, Debug)]
struct Spread {
    /// As it shows in the number of suspects.
    of_rises: f64,
    /// As it shows in the number of walks that are counted whole.
    of_ranges: f64,
}

impl Planner {
    fn spread(&self) -> MutexGuard<'_, Option<Spread>> {
        self.spread.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The fastest band from the first of `shifts` on, or `None` if counting is faster.
    pub(super) fn choose(
        &self,
        pair: Pair<'_>,
        shifts: Range<usize>,
        best: usize,
        search: &Search,
        takes_adders: bool,
    ) -> Option<Plan> {
        let costs = Costs::on(search.cpu);
        let to_beat = match search.screen {
            Screen::Fastest if takes_adders => SURE_SHARE * costs.added,
            Screen::Fastest => SURE_SHARE * costs.screened,
            Screen::Popcounts | Screen::Adders => return None,
            Screen::Transforms => f64::INFINITY,
        };
        if pair.moving.len > MAX_TERMS {
            return None;
        }
        let natural = MAX_RANGE_OVER_ROOT * (pair.moving.len as f64).sqrt();
        let range = best.min(natural as usize);
        let bytes = LEAST_BYTES.max(pair.moving.len.saturating_mul(BYTES_PER_TERM));
        let spread = self
            .spread()
            .unwrap_or(first_spread(pair, shifts.start, best));
        let cycles = |plan: Plan| {
            Model::new(plan, pair, shifts.start, range).cycles_per_product(spread, &costs)
        };
        let (least_cycles, plan) = Plan::all(shifts.len(), pair.terms(shifts.start))
            .filter(|plan| plan.can_screen(range))
            .filter_map(|plan| plan.within(bytes))
            .map(|plan| (cycles(plan), plan))
            .min_by(|left, right| left.0.total_cmp(&right.0))?;
        (least_cycles < to_beat && is_available(plan.bytes())).then_some(plan)
    }

    /// Takes the spread that explains the `tally` of a band from `first_shift` on.
    pub(super) fn learn(
        &self,
        plan: Plan,
        pair: Pair<'_>,
        first_shift: usize,
        range: usize,
        tally: Tally,
    ) {
        let mut learnt = self.spread();
        let spread = learnt.unwrap_or(first_spread(pair, first_shift, range));
        let model = Model::new(plan, pair, first_shift, range);
        let shifts = plan.shifts as f64;
        let suspects = |spread: f64| shifts * model.blocks() * model.share_of_suspects(spread);
        let whole_walks = |spread: f64| shifts * model.share_counted_whole(spread);
        *learnt = Some(Spread {
            of_rises: fitted(spread.of_rises, &suspects, tally.suspects),
            of_ranges: fitted(spread.of_ranges, &whole_walks, tally.whole_walks),
        });
    }
}

fn first_spread(pair: Pair<'_>, shift: usize, best: usize) -> Spread {
    let deviation = (pair.terms(shift) as f64).sqrt();
    let spread = (best as f64 / (LEAST_BEST_DEVIATIONS * deviation)).min(1.0);
    Spread {
        of_rises: spread,
        of_ranges: spread,
    }
}

/// The spread nearest to `known` for which about `count` is `expected`.
fn fitted(known: f64, expected: &dyn Fn(f64) -> f64, count: usize) -> f64 {
    let after = |steps: i32| known * SPREAD_STEP.powi(steps);
    let misfit = |steps: i32| {
        let ratio = (expected(after(steps)) + FEW) / (count as f64 + FEW);
        // In whole tenths, so that those that fit about equally well tie.
        (10.0 * ratio.ln().abs()) as u32
    };
    let steps = -MAX_SPREAD_STEPS..=MAX_SPREAD_STEPS;
    steps
        .min_by_key(|&steps| (misfit(steps), steps.abs()))
        .map_or(known, after)
}

/// The chance that the last rise or fall of a random walk is `height` deviations or more.
fn tail(height: f64) -> f64 {
    2.0 * libm::erfc(height / SQRT_2)
}

/// A band whose walks are all like the one in its middle.
struct Model {
    plan: Plan,
    terms: f64,
    range: f64,
}

impl Model {
    fn new(plan: Plan, pair: Pair<'_>, first_shift: usize, range: usize) -> Self {
        Self {
            plan,
            terms: pair.terms(first_shift + plan.shifts / 2).max(1) as f64,
            range: (range - plan.drift) as f64,
        }
    }

    fn blocks(&self) -> f64 {
        self.terms / self.plan.block_len as f64 + 1.0
    }

    /// What a true rise has to reach for a bound with this much `slack`, in deviations.
    fn height(&self, slack: usize, spread: f64) -> f64 {
        (self.range - slack as f64) / (spread * self.terms.sqrt())
    }

    /// The mean of the tail at r over the blocks of a walk is about 2/(r² + 2) of that at its end.
    fn share_of_suspects(&self, spread: f64) -> f64 {
        let height = self.height(self.plan.block_len, spread);
        tail(height) * 2.0 / (height.powi(2) + 2.0)
    }

    /// A range reaches a height twice as often as the last rise or fall does.
    fn share_of_ranges(&self, slack: usize, spread: f64) -> f64 {
        (2.0 * tail(self.height(slack, spread))).min(1.0)
    }

    /// Once its block is counted, a suspect has the slack of half a piece at the end of its window,
    /// and still half a block at the start.
    fn share_counted_whole(&self, spread: f64) -> f64 {
        let block_len = self.plan.block_len;
        self.share_of_ranges((block_len + block_len.min(PIECE)) / 2, spread)
    }

    fn cycles_per_product(&self, spread: Spread, costs: &Costs) -> f64 {
        let plan = self.plan;
        let points = plan.points as f64;

        let forward = Costs::FORWARD * (2.0 * self.blocks() + plan.segments() as f64);
        let inverse = self.blocks() * plan.strips() as f64;
        let of_transforms = (forward + inverse) * points * points.log2() * costs.butterfly;
        let of_setup = Costs::TABLES * points + Costs::BYTE * plan.bytes() as f64;
        let of_band = of_transforms + of_setup;

        // Every second step accounts for some of the excess of a suspect, whose mean is about this.
        let deviation = spread.of_rises * self.terms.sqrt();
        let excess = deviation / (self.height(plan.block_len, spread.of_rises) + 1.0);
        let pieces = 1.0 + (2.0 * excess).min(plan.block_len as f64) / PIECE as f64;
        let of_suspect = Costs::SUSPECT + pieces * costs.piece;
        let of_block = costs.update + self.share_of_suspects(spread.of_rises) * of_suspect;

        let counted = self.share_counted_whole(spread.of_ranges);
        let scanned = self.share_of_ranges(plan.block_len.min(PIECE), spread.of_ranges);
        let of_term = counted * costs.piece / PIECE as f64 + scanned * Costs::SCANNED;

        let of_shift = self.blocks() * of_block + of_band / plan.shifts as f64;
        of_shift / self.terms + of_term
    }
}
