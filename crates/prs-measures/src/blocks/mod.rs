//! Rules out the shifts of a long walk by Fourier transforms, in time N^1.5·log N for N shifts.
//!
//! The walk of a shift s goes over the products `fixed[n]`·`moving[n + s]`. Cut n into blocks of B
//! terms. One transform gives the sum of one block for thousands of shifts at once, and those sums
//! give the range of each walk to within B. On random terms the best range is about 5√N, so that B
//! can be over 2√N.
//!
//! | step | looks at | module |
//! |---|---|---|
//! | choose B and the length of the transform, or popcounts instead | | [`planner`], [`plan`] |
//! | transform | every block, for every shift | [`band`] |
//! | bound the windows that end in a block | the sum of the block | [`climbs`] |
//! | count the terms, if that bound reaches the best | the end of that block | [`pair`] |
//! | count all terms, if it still does, and then scan them | the whole walk | [`pair`] |
//!
//! Only the last step offers a sum, by the exact scan that the popcount screen ends in as well. The
//! other steps drop only shifts whose range is proven to be below the best. So no plan changes a
//! value or a witness.
//!
//! The transforms run in f32, and `Correlator::error_bound` proves a bound on their error. Up to about 10⁸
//! terms it is below 1, so that rounding gives the exact counts. Beyond that, the most that the errors of
//! all blocks can add up to is taken off the best value before a shift is ruled out.

mod band;
mod climbs;
mod pair;
mod plan;
mod planner;
#[cfg(test)]
mod tests;

use std::ops::Range;

pub(crate) use self::pair::{Pair, Start};
pub(crate) use self::planner::Planner;
use crate::adders::MAX_LANES;
use crate::search::waves::{GRAIN, Scan, WAVE};
use crate::shifts::SHIFTS;

/// On shorter walks the popcount screen wins on every CPU level.
const LEAST_TERMS: usize = 1 << 15;

/// A band of about this many times √N shifts shares its spectra so widely that they cost little.
const BAND_OVER_ROOT: f64 = 512.0;

/// How a search rules out shifts. None changes a result.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Screen {
    /// Whichever is estimated to take less time.
    #[default]
    Fastest,
    /// Only popcounts.
    Popcounts,
    /// Transforms wherever they can rule out anything.
    Transforms,
    /// No transforms: adders where they serve, and else popcounts.
    Adders,
}

/// The walks of a measure over one [`Pair`], and its own ways to search them.
pub(crate) trait Shifted: Sync {
    fn pair(&self) -> Pair<'_>;

    /// Whether [`by_counting`](Self::by_counting) takes the [adders](crate::adders), and not popcounts.
    fn takes_adders(&self, _scan: &Scan<'_>) -> bool {
        false
    }

    /// Offers every sum of these shifts that reaches the best, without transforms.
    fn by_counting(&self, shifts: Range<usize>, scan: &mut Scan<'_>) -> Option<()>;

    /// Offers the best sum of one shift, if it reaches the best.
    fn exactly(&self, shift: usize, scan: &mut Scan<'_>) -> Option<()>;
}

/// Whether walks of `terms` terms should go through [`search`], as many at once as there are.
pub(crate) fn are_long(terms: usize, screen: Screen) -> bool {
    terms >= LEAST_TERMS || screen == Screen::Transforms
}

/// The work of a wave that holds a whole band for each of `pairs` pairs of `terms` terms.
pub(crate) fn wave(terms: usize, pairs: usize) -> f64 {
    let shifts = BAND_OVER_ROOT * (terms as f64).sqrt();
    WAVE.max(pairs as f64 * shifts * terms as f64)
}

/// Offers every sum of `shifts` that reaches the best, on all threads. `None` if it was interrupted.
pub(crate) fn search(
    walks: &dyn Shifted,
    shifts: Range<usize>,
    planner: &Planner,
    scan: &mut Scan<'_>,
) -> Option<()> {
    let pair = walks.pair();
    let mut first = shifts.start;
    // A later shift has no more terms, and one with fewer than the best sum cannot reach it.
    while first < shifts.end && pair.terms(first) >= scan.best() {
        let left = first..shifts.end;
        let best = scan.best();
        let Some(plan) = planner.choose(
            pair,
            left.clone(),
            best,
            scan.search(),
            walks.takes_adders(scan),
        ) else {
            first += count_a_wave(walks, left, scan)?;
            continue;
        };
        let tally = band::search(walks, first, plan, scan)?;
        planner.learn(plan, pair, first, best.midpoint(scan.best()), tally);
        first += plan.shifts;
    }
    Some(())
}

/// Screens the first of `shifts` without transforms, and returns how many.
fn count_a_wave(walks: &dyn Shifted, shifts: Range<usize>, scan: &mut Scan<'_>) -> Option<usize> {
    let each = walks.pair().terms(shifts.start).max(1) as f64;
    // Whole passes, and no larger pieces than that takes, so that many threads have work.
    let pass = if walks.takes_adders(scan) {
        MAX_LANES
    } else {
        SHIFTS
    };
    let filling = |work: f64| ((work / each).ceil() as usize).next_multiple_of(pass);
    let count = filling(WAVE).min(shifts.len());
    let end = shifts.start + count;
    let in_piece = filling(GRAIN);
    let pieces = (shifts.start..end).step_by(in_piece);
    scan.share(pieces.collect(), |first, scan| {
        walks.by_counting(first..end.min(first + in_piece), scan)
    })?;
    scan.advance(each * count as f64);
    Some(count)
}
