//! Checks theorems against a sequence: it computes what their definitions ask for, within a budget.

use std::collections::{BTreeMap, BTreeSet};

use prs_constructions::Construction;
use prs_core::View;
use prs_core::internal::sort_by;
use prs_measures::{Budget, Finding, Search};

use crate::running::Running;
use crate::sample::Sample;
use crate::setting::Kind;
use crate::theorems::linear_legendre::aligned_start;
use crate::theorems::{LeftSide, Lesson};
use crate::{Enclosure, Error, Facts, Report, Sizes, Status, Theorem};

/// Up to this length all linear passes together take a few hundredths of a second, and are outside
/// the budget.
const FREE_PASS_LEN: usize = 1 << 22;

/// The work of a theorem's passes for each term: they take a few tenths of a nanosecond.
const PASS_WORK: u64 = 256;

/// Enough for an exact C₂ of 10⁶ terms, among the seven measures that share it.
const DEFAULT_WORK: u64 = 1 << 42;

/// Up to this length an exact Q₂ takes a few seconds at most, and its bound is in the default set.
const MOST_LEN_WITH_Q2: usize = 1 << 17;

/// Checks every [general theorem](Theorem::GENERAL) on a sequence, with a default [`Checker`].
/// It takes a few seconds at most.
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
/// The time is that of generating it and of [`check`].
///
/// ```
/// use prs_bounds::{Construction, Prime, check_construction};
/// check_construction(&Construction::legendre("x^2 + 1".parse()?, Prime::new(1019)?)?)?.assert_holds();
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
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
/// The general theorems are decided by witnesses in about linear time, once L is known. Up to 2²²
/// terms those passes are made whatever the budget. For more they come out of it, and a theorem that
/// it does not reach is undecided. A bound on W or C_ℓ that is not vacuous needs the whole search.
///
/// The default budget is one of work, so that results are the same on every machine. It takes a
/// few seconds at most.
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
    pub(crate) search: Search,
    sizes: Sizes,
    construction: Option<Construction>,
    pub(crate) theorems: Option<Vec<Theorem>>,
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

    /// Cancellation, progress and the CPU level, and the budget if one is set in `search`.
    pub fn search(self, search: Search) -> Self {
        let search = search.or_budget(self.search.current_budget());
        Self { search, ..self }
    }

    /// The block and pattern lengths.
    pub fn sizes(self, sizes: Sizes) -> Self {
        Self { sizes, ..self }
    }

    /// The caller's word that each sequence is a window of this construction, or its negative.
    /// That adds the [theorems about it](Theorem::about) and the [sharper ones](Theorem::weil), with ℓ = 2.
    /// The bound on Q₂ is added only up to 2¹⁷ terms. A Legendre sequence of degree 1 also gets
    /// [its own](Theorem::LINEAR_LEGENDRE); whether its window is aligned is read from its terms.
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

    /// Computes both sides of each theorem for `sequence`, within the budget.
    ///
    /// ```
    /// use prs_bounds::{Checker, Sequence, Theorem};
    /// let sequence: Sequence = "1011010101".parse()?;
    /// let report = Checker::new().theorems([Theorem::Frequency]).check(&sequence)?;
    /// assert_eq!(report.checks()[0].lhs, Some(2.into()));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Empty`] and [`Error::OutOfRange`].
    pub fn check<'a>(&self, sequence: impl Into<View<'a>>) -> Result<Report, Error> {
        self.check_view(sequence.into())
    }

    fn check_view(&self, sequence: View<'_>) -> Result<Report, Error> {
        let theorems = self
            .theorems
            .clone()
            .unwrap_or_else(|| self.default_theorems(sequence.len()));
        let mut facts = self.facts(sequence, &theorems);
        let mut applicable = BTreeSet::new();
        for &theorem in &theorems {
            if facts.bound(theorem)?.status() != Status::NotMet {
                applicable.insert(theorem);
            }
        }

        // The passes come first, because a search uses all the time that it gets.
        let sample = Sample::new(sequence, self.sizes, &self.search);
        let mut allowance = Allowance::new(&self.search, sequence.len());
        let mut observations = BTreeMap::new();
        for &theorem in &applicable {
            let observation = if allowance.pays_for_pass() {
                observe(theorem, &sample)?
            } else {
                Observation::default()
            };
            observations.insert(theorem, observation);
        }
        let findings = self.find_measures(sequence, &applicable, allowance.left_for_searches())?;

        for finding in &findings {
            facts = facts.measure(finding.measure, finding);
        }
        for (&theorem, observation) in &mut observations {
            let mut lessons = std::mem::take(&mut observation.lessons);
            let definition = theorem.definition();
            if let LeftSide::Measure(measure) = definition.left_side(&self.sizes)
                && let Some(finding) = findings.iter().find(|finding| finding.measure == measure)
            {
                lessons.extend(definition.lessons_of_finding(&sample, finding)?);
            }
            facts = lessons.into_iter().fold(facts, Facts::learn);
        }

        let mut checks = Vec::new();
        for theorem in theorems {
            let left_side = theorem.definition().left_side(&self.sizes);
            let lhs = match (observations.get(&theorem), left_side) {
                (None, _) | (Some(_), LeftSide::OfFamily(_)) => None,
                (Some(_), LeftSide::Measure(measure)) => Some(facts.value(measure)),
                (Some(_), LeftSide::Formula(text)) => facts.evaluate(&text)?,
                (Some(observation), LeftSide::Statistic(_)) => observation.statistic.clone(),
            };
            checks.push(facts.bound(theorem)?.against(lhs));
        }
        let optional = if self.theorems.is_none() {
            [&Theorem::weil(&[2]), Theorem::LINEAR_LEGENDRE].concat()
        } else {
            Vec::new()
        };
        Ok(Report {
            checks,
            findings,
            optional,
            #[cfg(feature = "proptest")]
            signs: Some(crate::signs::spelled(
                &crate::signs::head_of(sequence),
                sequence.len(),
            )),
        })
    }

    /// What is known before anything is measured.
    fn facts(&self, sequence: View<'_>, theorems: &[Theorem]) -> Facts {
        let facts = Facts::new(sequence.len()).sizes(self.sizes);
        let Some(construction) = &self.construction else {
            return facts;
        };
        let mut facts = facts.construction(construction);
        if theorems
            .iter()
            .any(|theorem| Theorem::LINEAR_LEGENDRE.contains(theorem))
        {
            let cancel = self.search.current_cancel();
            facts.start = aligned_start(&facts, construction, sequence, &cancel);
        }
        facts
    }

    fn default_theorems(&self, len: usize) -> Vec<Theorem> {
        let mut theorems = Theorem::GENERAL.to_vec();
        if let Some(construction) = &self.construction {
            theorems.extend(Theorem::about(construction, &[2]));
            if Kind::of_construction(construction).is_some() {
                theorems.extend(Theorem::weil(&[2]));
            }
            theorems.extend(Theorem::of_linear(construction));
        }
        theorems.retain(|&theorem| theorem != Theorem::WeilQ(2) || len <= MOST_LEN_WITH_Q2);
        // The order of the variants keeps each row in its place when theorems are added.
        sort_by(&mut theorems, Ord::cmp);
        theorems
    }

    /// Each measure on either side of `theorems` that is searched, once.
    fn find_measures(
        &self,
        sequence: View<'_>,
        theorems: &BTreeSet<Theorem>,
        budget: Budget,
    ) -> Result<Vec<Finding>, Error> {
        let mut measures = BTreeSet::new();
        for definition in theorems.iter().map(|theorem| theorem.definition()) {
            measures.extend(definition.searched_measures(&self.sizes));
            if let LeftSide::Measure(measure) = definition.left_side(&self.sizes) {
                measures.insert(measure);
            }
        }
        let search = self.search.clone().budget(budget);
        Ok(search.measure_all(sequence, &Vec::from_iter(measures))?)
    }
}

/// What the passes of one theorem found.
#[derive(Default)]
struct Observation {
    statistic: Option<Enclosure>,
    lessons: Vec<Lesson>,
}

fn observe(theorem: Theorem, sample: &Sample<'_>) -> Result<Observation, Error> {
    let definition = theorem.definition();
    let statistic = match definition.left_side(&sample.sizes) {
        LeftSide::Measure(_) | LeftSide::Formula(_) | LeftSide::OfFamily(_) => None,
        LeftSide::Statistic(compute) => Some(compute(sample)?),
    };
    let lessons = definition.lessons(sample)?;
    Ok(Observation { statistic, lessons })
}

/// The budget, as the linear passes draw on it.
struct Allowance<'a> {
    running: Running<'a>,
    len: usize,
    work: u64,
}

impl<'a> Allowance<'a> {
    fn new(search: &'a Search, len: usize) -> Self {
        Self {
            running: Running::new(search),
            len,
            work: 0,
        }
    }

    fn pays_for_pass(&mut self) -> bool {
        if self.len <= FREE_PASS_LEN {
            return true;
        }
        self.work += PASS_WORK * self.len as u64;
        let limit = self.running.search.current_budget().work;
        limit.is_none_or(|limit| self.work <= limit) && !self.running.is_interrupted()
    }

    /// Their work is not lowered, so that where a search stops does not depend on the passes.
    fn left_for_searches(&self) -> Budget {
        if self.len > FREE_PASS_LEN {
            self.running.budget_left()
        } else {
            self.running.search.current_budget()
        }
    }
}
