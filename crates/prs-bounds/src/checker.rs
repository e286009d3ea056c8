use std::collections::BTreeSet;

use prs_constructions::Construction;
use prs_core::View;
use prs_measures::{Budget, Measure, Search};
use prs_nist::Parameters;

use crate::formulas::bounded_measure;
use crate::{Error, Facts, Report, Sizes, Status, Theorem, statistics, witnesses};

/// Enough for an exact C₂ of 10⁶ terms, among the seven measures that share it.
const DEFAULT_WORK: u64 = 1 << 42;

/// Checks every [general theorem](Theorem::GENERAL) on a sequence, with a default [`Checker`].
///
/// ```
/// let sequence: prs_bounds::Sequence = (0..5000u64).map(|n| n.pow(4) % 10007 < 5004).collect();
/// prs_bounds::check(&sequence)?.assert_holds();
/// # Ok::<(), prs_bounds::Error>(())
/// ```
///
/// # Errors
/// [`Error::Empty`].
pub fn check<'a>(sequence: impl Into<View<'a>>) -> Result<Report, Error> {
    Checker::new().check(sequence)
}

/// Generates one period of a construction, and checks the general theorems and its own.
///
/// # Errors
/// Those of [`Construction::sequence`].
pub fn check_construction(construction: &Construction) -> Result<Report, Error> {
    Checker::new()
        .construction(construction)
        .check(&construction.sequence()?)
}

/// Checks theorems against sequences. Each measure is computed once, and all share one budget.
///
/// The general theorems are decided by witnesses in about linear time, whatever the budget, once L
/// is known. A bound on W or C_ℓ that is not vacuous needs the whole search. The default budget is
/// one of work, so that results are the same on every machine; it takes a few seconds at most.
///
/// ```
/// use prs_bounds::{Checker, Construction, Prime, Theorem, Verdict};
/// let legendre = Construction::legendre("x^2 + 1".parse()?, Prime::new(271)?)?;
/// let checker = Checker::new().construction(&legendre).theorems([Theorem::RefutedRemark(2)]);
/// assert_eq!(checker.check(&legendre.sequence()?)?.checks()[0].verdict, Verdict::Violated);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Checker {
    search: Search,
    sizes: Sizes,
    construction: Option<Construction>,
    theorems: Option<Vec<Theorem>>,
}

impl Default for Checker {
    fn default() -> Self {
        Self {
            search: Search::new().budget(Budget::work(DEFAULT_WORK)),
            sizes: Sizes::new(),
            construction: None,
            theorems: None,
        }
    }
}

impl Checker {
    /// The general theorems, with the default sizes and budget.
    pub fn new() -> Self {
        Self::default()
    }

    /// The budget of each call of [`check`](Self::check).
    pub fn budget(self, budget: Budget) -> Self {
        Self {
            search: self.search.budget(budget),
            ..self
        }
    }

    /// The budget together with cancellation, progress and the CPU level.
    pub fn search(self, search: Search) -> Self {
        Self { search, ..self }
    }

    /// The block and pattern lengths.
    pub fn sizes(self, sizes: Sizes) -> Self {
        Self { sizes, ..self }
    }

    /// The caller's word that each sequence is a window of this construction, or its negative.
    /// That adds the [theorems about it](Theorem::about) with ℓ = 2.
    pub fn construction(self, construction: &Construction) -> Self {
        Self {
            construction: Some(construction.clone()),
            ..self
        }
    }

    /// Exactly these theorems, in this order.
    pub fn theorems(self, theorems: impl IntoIterator<Item = Theorem>) -> Self {
        Self {
            theorems: Some(theorems.into_iter().collect()),
            ..self
        }
    }

    /// Computes both sides of each theorem for `sequence`.
    ///
    /// # Errors
    /// [`Error::Empty`] and [`Error::OutOfRange`].
    pub fn check<'a>(&self, sequence: impl Into<View<'a>>) -> Result<Report, Error> {
        let sequence = sequence.into();
        let mut facts = self.construction.iter().fold(
            Facts::new(sequence.len()).sizes(self.sizes),
            Facts::construction,
        );
        let own = self
            .construction
            .iter()
            .flat_map(|construction| Theorem::about(construction, &[2]));
        let theorems = self
            .theorems
            .clone()
            .unwrap_or_else(|| Theorem::GENERAL.iter().copied().chain(own).collect());
        let mut applicable = BTreeSet::new();
        for &theorem in &theorems {
            applicable
                .extend((facts.bound(theorem)?.status() != Status::NotMet).then_some(theorem));
        }

        let needed: BTreeSet<Measure> = applicable
            .iter()
            .flat_map(|&theorem| needed_measures(&facts, theorem))
            .collect();
        let findings = self.search.measure_all(sequence, &Vec::from_iter(needed))?;
        facts = findings.iter().fold(facts, |facts, finding| {
            facts.measure(finding.measure, finding)
        });
        for &theorem in &applicable {
            witnesses::gather(&mut facts, theorem, sequence, &findings, &self.search)?;
        }
        for (theorem, pattern_len) in [
            (Theorem::SerialDifferences, self.sizes.serial_len),
            (Theorem::ApproximateEntropy, self.sizes.entropy_len + 1),
        ] {
            if applicable.contains(&theorem) {
                facts =
                    facts.psi_squared(pattern_len, statistics::psi_squared(sequence, pattern_len)?);
            }
        }

        let parameters = Parameters::new().cpu(self.search.current_cpu());
        let check = |theorem: Theorem| {
            let lhs = match bounded_measure(&facts, theorem) {
                _ if !applicable.contains(&theorem) => None,
                Some(measure) => Some(facts.value(measure)),
                None => statistics::left_side(theorem, sequence, &self.sizes, &parameters)?,
            };
            Ok(facts.bound(theorem)?.against(lhs))
        };
        Ok(Report {
            checks: theorems
                .into_iter()
                .map(check)
                .collect::<Result<_, Error>>()?,
            findings,
        })
    }
}

/// The measures that are searched for `theorem`. Witnesses stand in for the others.
fn needed_measures(facts: &Facts, theorem: Theorem) -> Vec<Measure> {
    let on_the_right = match theorem {
        Theorem::One | Theorem::OneSharp | Theorem::Frequency | Theorem::CumulativeSums => {
            vec![Measure::WellDistribution, Measure::Correlation(1)]
        }
        Theorem::Runs => vec![Measure::Correlation(1), Measure::Correlation(2)],
        Theorem::Serial => vec![Measure::Normality(facts.sizes.serial_len)],
        Theorem::NonOverlappingTemplate => vec![Measure::Normality(facts.sizes.template_len)],
        Theorem::RefutedRemark(order) => vec![Measure::Correlation(order)],
        _ => Vec::new(),
    };
    on_the_right
        .into_iter()
        .chain(bounded_measure(facts, theorem))
        .collect()
}
