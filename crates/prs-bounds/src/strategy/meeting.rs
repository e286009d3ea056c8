//! Constructions that meet the hypotheses of a theorem, at sizes where its bound says something.

use std::fmt::Debug;
use std::marker::PhantomData;
use std::ops::Range;

use proptest::prelude::{BoxedStrategy, Just, Strategy};
use proptest::strategy::{NewTree, Union};
use proptest::test_runner::TestRunner;

use super::{drawn, elliptic, inverse, legendre, mixed};
use crate::theorems::LeftSide;
use crate::{
    BigInt, Bound, Checker, Construction, ConstructionKind, Facts, Measure, Polynomial, Sizes,
    Theorem, least_useful_prime_for,
};

/// A case has at most this many terms, and its search at most this work: a few tenths of a second.
const MOST_TERMS: u64 = 1 << 21;
const MOST_WORK: f64 = 2.5e11;

/// Sizes go from the least at which the bound is not vacuous to this many times that.
const SPREAD: u64 = 3;

/// Where no constant sets a least size, it is this.
const SMALL: u64 = 100;

/// Up to this many terms, structured sequences are drawn too.
const MOST_STRUCTURED: u64 = 1 << 12;

const MOST_DEGREE: usize = 3;

/// Constructions whose whole period meets the hypotheses of `theorem`, with a bound that is not vacuous
/// for the default [`Sizes`].
///
/// They are of each kind that the theorem concerns, and of each degree up to 3 that takes a few tenths of
/// a second at most. A theorem about every sequence gets Legendre sequences, and
/// [`mixed`](super::mixed) patterns if short ones will do. [`Report::require`](crate::Report::require)
/// has an example.
///
/// [`Checker::theorems`] checks the one theorem much faster than
/// [`check_construction`](crate::check_construction) checks all.
///
/// A bound on N_k, on L or M by C_k or on the χ² of blocks is proven from single sums, and its true value stays
/// open. A case then counts unless those sums show it to be vacuous.
///
/// Some theorems cannot be tested so:
///
/// | theorem | why not |
/// |---|---|
/// | `theorem-b-…`, `theorem-c-…`, `c2-c3` | They state no constant. Their hypotheses are met, for the [ratio](crate::Check::ratio), but `require` rejects every case |
/// | `theorem-a-c3`, `theorem-e-c3`, `weil-c6`, `weil-q6` and higher orders | They are vacuous wherever the measure can be found in time |
/// | `theorem-2` | It is vacuous below millions of terms. `theorem-2-sharp`, which can be tested, implies it |
/// | `example-7-1` | It is about one sequence, whose period is too short for it |
///
/// For the last three rows nothing can be drawn, and the test fails at once with that reason.
pub fn meeting(theorem: Theorem) -> BoxedStrategy<Construction> {
    let sources = sources(theorem);
    if sources.is_empty() {
        return Untestable::new(theorem).boxed();
    }
    let reason = format!("{theorem} is vacuous or not applicable");
    let is_telling = move |construction: &Construction| is_telling(theorem, construction);
    Union::new(sources).prop_filter(reason, is_telling).boxed()
}

fn sources(theorem: Theorem) -> Vec<BoxedStrategy<Construction>> {
    let small = moduli_from(SMALL, theorem).into_iter();
    match theorem {
        _ if theorem.is_general() => of_any_sequence(theorem),
        Theorem::InverseW | Theorem::InverseC(_) => small
            .map(|moduli| inverse(moduli, 1..=MOST_DEGREE))
            .collect(),
        Theorem::InverseOnlyRootC(_) => small.map(inverse_with_root_zero).collect(),
        Theorem::RefutedRemark(_) => small
            .map(|moduli| legendre(moduli, 1..=MOST_DEGREE))
            .collect(),
        Theorem::Fft
        | Theorem::LinearLegendreL
        | Theorem::PolyaVinogradov
        | Theorem::LinearLegendreLeastW => small.map(|moduli| legendre(moduli, 1..=1)).collect(),
        _ => past_thresholds(theorem),
    }
}

/// `None` if the longest of those sequences would take too long.
fn moduli_from(least: u64, theorem: Theorem) -> Option<Range<u64>> {
    let most = least
        .checked_mul(SPREAD)
        .filter(|&most| most <= MOST_TERMS)?;
    let definition = theorem.definition();
    let work_of = |measure: Measure| measure.work(most as usize);
    let work = match definition.left_side(&Sizes::new()) {
        LeftSide::Measure(measure) => work_of(measure),
        LeftSide::Formula(_) => definition
            .searched_measures(&Sizes::new())
            .into_iter()
            .map(work_of)
            .sum(),
        LeftSide::Statistic(_) => 0.0,
        LeftSide::OfFamily(_) => return None,
    };
    (work <= MOST_WORK).then_some(least..most)
}

/// For a bound that is explicit in p and k.
fn past_thresholds(theorem: Theorem) -> Vec<BoxedStrategy<Construction>> {
    let source = |kind: ConstructionKind, degree: usize| {
        let moduli = |k: usize| {
            moduli_from(
                least_useful_prime_for(kind, theorem, k).ok()?.to_u64()?,
                theorem,
            )
        };
        match kind {
            ConstructionKind::Legendre => Some(legendre(moduli(degree)?, degree..=degree)),
            ConstructionKind::Inverse => Some(inverse(moduli(degree)?, degree..=degree)),
            // On a curve x has the degree 2, and y the degree 3.
            ConstructionKind::Elliptic => {
                Some(elliptic(moduli((2 * degree).max(3))?, degree..=degree))
            }
            ConstructionKind::EllipticQuotient => None,
        }
    };
    let kinds = theorem.definition().explicit_for().iter();
    kinds
        .flat_map(|&kind| (1..=MOST_DEGREE).filter_map(move |degree| source(kind, degree)))
        .collect()
}

/// The bound depends on measured values, so its least length is found by doubling that of one typical sequence.
fn of_any_sequence(theorem: Theorem) -> Vec<BoxedStrategy<Construction>> {
    let is_long_enough = |moduli: &Range<u64>| {
        let typical = legendre(moduli.start..moduli.start + 1, MOST_DEGREE..=MOST_DEGREE);
        let drawn = typical.new_tree(&mut TestRunner::deterministic());
        drawn.is_ok_and(|tree| is_telling(theorem, &tree.current()))
    };
    let mut doubled = (0..).map_while(|doublings| moduli_from(SMALL << doublings, theorem));
    let Some(moduli) = doubled.find(is_long_enough) else {
        return Vec::new();
    };
    let patterns = (moduli.end <= MOST_STRUCTURED).then(|| {
        let pattern = mixed(moduli.start as usize..moduli.end as usize);
        pattern
            .prop_filter_map("the pattern is empty", |pattern| {
                Construction::periodic(&pattern).ok()
            })
            .boxed()
    });
    [legendre(moduli, 1..=MOST_DEGREE)]
        .into_iter()
        .chain(patterns)
        .collect()
}

/// Of f = x·g. At least a third of these have no other root.
fn inverse_with_root_zero(moduli: Range<u64>) -> BoxedStrategy<Construction> {
    drawn(moduli, 2..=MOST_DEGREE, |g, prime, _| {
        let f = Polynomial::new([BigInt::ZERO].iter().chain(g.coefficients()).cloned())?;
        Construction::inverse(f, prime)
    })
}

fn is_telling(theorem: Theorem, construction: &Construction) -> bool {
    bound_of(theorem, construction)
        .is_some_and(|bound| bound.status().is_granted() && bound.vacuous != Some(true))
}

fn bound_of(theorem: Theorem, construction: &Construction) -> Option<Bound> {
    if theorem.is_general() {
        let report = Checker::new()
            .theorems([theorem])
            .check(&construction.sequence().ok()?)
            .ok()?;
        return Some(report.get(theorem)?.bound.clone());
    }
    let facts = Facts::new(construction.period().ok()?).construction(construction);
    facts.start(construction.first_index()).bound(theorem).ok()
}

/// A strategy that draws nothing.
#[derive(Debug)]
pub(super) struct Untestable<T>(Theorem, PhantomData<T>);

impl<T> Untestable<T> {
    pub(super) fn new(theorem: Theorem) -> Self {
        Self(theorem, PhantomData)
    }
}

impl<T: Clone + Debug> Strategy for Untestable<T> {
    type Tree = Just<T>;
    type Value = T;

    fn new_tree(&self, _: &mut TestRunner) -> NewTree<Self> {
        let reason = format!(
            "{} says nothing of a whole period that can be checked in time",
            self.0
        );
        Err(reason.into())
    }
}
