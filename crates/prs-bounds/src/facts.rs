//! What is known about a sequence as numbers, from which the right sides are evaluated.

use std::collections::BTreeMap;
use std::sync::Arc;

use num_bigint::BigInt;
use num_traits::Signed;
use prs_constructions::Construction;
use prs_measures::Measure;

use crate::draft::Draft;
use crate::error::check_range;
use crate::examined::Examined;
use crate::family::kinship::Kinship;
use crate::setting::{ClaimedPrime, LEAST_MODULUS, Numbers, Origin};
use crate::theorems::Lesson;
use crate::{Bound, ConstructionKind, Enclosure, Error, Sizes, Theorem};

/// For longer patterns, 1 − 2^−k is taken as 1, and 2^m·N as no limit.
const MAX_EXPONENT: usize = 64;

/// What is known about a sequence, as numbers. It evaluates any theorem with no sequence at hand.
///
/// A measure that is not given has its trivial range, narrowed by C_k ≤ Q_k and Q₁ = W. The bound is
/// then a wide [`Enclosure`], whose [`guarantee`](Bound::guarantee) is still sure. A hypothesis that the
/// numbers leave open is assumed, and one that they contradict, as a composite p does, is not met. A value
/// that no sequence of the length can have is an error.
///
/// ```
/// use prs_bounds::{Facts, Measure, Theorem};
/// let facts = Facts::new(1_000_000).measure(Measure::WellDistribution, 1386);
/// assert!(facts.bound(Theorem::Frequency)?.forces_pass(0.01));
/// assert_eq!(Facts::new(100_003).modulus(100_003, 31).bound(Theorem::LegendreW)?.vacuous, Some(true));
/// # Ok::<(), prs_bounds::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Facts {
    pub(crate) len: BigInt,
    pub(crate) sizes: Sizes,
    pub(crate) measures: BTreeMap<Measure, Enclosure>,
    pub(crate) psi_squared: BTreeMap<usize, Enclosure>,
    pub(crate) origin: Origin,
    pub(crate) kind: Option<ConstructionKind>,
    pub(crate) start: Option<BigInt>,
    /// Then the origin has the p and k of all its members.
    pub(crate) family: Option<Arc<Kinship>>,
}

impl Facts {
    /// Only the length N.
    pub fn new(len: impl Into<BigInt>) -> Self {
        Self {
            len: len.into(),
            sizes: Sizes::new(),
            measures: BTreeMap::new(),
            psi_squared: BTreeMap::new(),
            origin: Origin::Unknown,
            kind: None,
            start: None,
            family: None,
        }
    }

    /// The block and pattern lengths.
    pub fn sizes(self, sizes: Sizes) -> Self {
        Self { sizes, ..self }
    }

    /// The value of a measure, or an interval for it. An upper bound B is the interval from 0 to B.
    pub fn measure(mut self, measure: Measure, value: impl Into<Enclosure>) -> Self {
        self.measures.insert(canonical(measure), value.into());
        self
    }

    /// The value of ψ² for patterns of `pattern_len` terms. Without it, N_m bounds it.
    pub fn psi_squared(mut self, pattern_len: usize, value: impl Into<Enclosure>) -> Self {
        self.psi_squared.insert(pattern_len, value.into());
        self
    }

    /// The sequence is a window of this construction, or its negative. Hypotheses are then proven,
    /// each once for these facts and their clones.
    pub fn construction(self, construction: &Construction) -> Self {
        Self {
            origin: Origin::Construction(Arc::new(Examined::new(construction))),
            ..self
        }
    }

    /// The index n of the first term of that window. Without it, a bound is for every start.
    ///
    /// ```
    /// use prs_bounds::{Construction, Facts, Status, Theorem};
    /// let facts = Facts::new(19).construction(&Construction::legendre("x".parse()?, "19".parse()?)?);
    /// assert_eq!(facts.bound(Theorem::LinearLegendreL)?.status(), Status::NotMet);
    /// assert_eq!(facts.start(1).bound(Theorem::LinearLegendreL)?.value, Some(9.into()));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn start(self, start: impl Into<BigInt>) -> Self {
        Self {
            start: Some(start.into()),
            ..self
        }
    }

    /// In place of a construction, only p and the degree k, with T = p. What the theorems ask of
    /// p, f and the curve is then [assumed](crate::Status::Assumed), unless the numbers refute it, as
    /// a composite p does. A theorem about all constructions takes it for a Legendre sequence, unless
    /// its [`kind`](Self::kind) is given.
    pub fn modulus(self, p: impl Into<BigInt>, degree: usize) -> Self {
        let p = ClaimedPrime::tested(p.into());
        self.numbers([p.clone(), p], degree, ConstructionKind::Legendre)
    }

    /// Gives the parameters of an elliptic sequence: a curve over the field of p elements with T points. The
    /// function is taken for u(x) + v(x)·y, unless its [`kind`](Self::kind) is given.
    pub fn group(self, p: impl Into<BigInt>, order: impl Into<BigInt>, degree: usize) -> Self {
        let primes = [p.into(), order.into()].map(ClaimedPrime::tested);
        self.numbers(primes, degree, ConstructionKind::Elliptic)
    }

    /// What the numbers of [`modulus`](Self::modulus) or [`group`](Self::group) stand for.
    pub fn kind(self, kind: ConstructionKind) -> Self {
        Self {
            kind: Some(kind),
            ..self
        }
    }

    pub(crate) fn numbers(
        self,
        [p, order]: [ClaimedPrime; 2],
        degree: usize,
        usual_kind: ConstructionKind,
    ) -> Self {
        let origin = Origin::Numbers(Numbers {
            p,
            order,
            degree,
            usual_kind,
        });
        Self { origin, ..self }
    }

    /// Evaluates `theorem`, whose entry has the formula. That takes microseconds, apart from proving
    /// hypotheses.
    ///
    /// ```
    /// use prs_bounds::{Facts, Measure, Theorem};
    /// let facts = Facts::new(100).measure(Measure::Correlation(2), 30);
    /// assert_eq!(facts.bound(Theorem::Runs)?.guarantee().unwrap().to_string(), "15");
    /// # Ok::<(), prs_bounds::Error>(())
    /// ```
    ///
    /// # Errors
    /// A length below 1, a value that no sequence of the length has, or a size, order or modulus
    /// outside its range.
    pub fn bound(&self, theorem: Theorem) -> Result<Bound, Error> {
        self.check_ranges(theorem)?;
        self.check_values()?;
        theorem.definition().bound(Draft {
            facts: self,
            theorem,
        })
    }

    fn check_ranges(&self, theorem: Theorem) -> Result<(), Error> {
        theorem.validate()?;
        self.sizes.validate()?;
        if !self.len.is_positive() {
            return Err(Error::Empty);
        }
        if let Origin::Numbers(numbers) = &self.origin
            && numbers.p.value().min(numbers.order.value()) < LEAST_MODULUS.into()
        {
            return Err(Error::SmallModulus);
        }
        let highest = usize::try_from(&self.len).unwrap_or(usize::MAX);
        for measure in self.measures.keys() {
            if let Measure::Correlation(order)
            | Measure::Combined(order)
            | Measure::Normality(order) = *measure
            {
                check_range("order of a measure", order, 1, highest)?;
            }
        }
        Ok(())
    }

    fn check_values(&self) -> Result<(), Error> {
        for (&measure, value) in &self.measures {
            if value.lower.is_negative() {
                return Err(Error::Negative(Some(measure)));
            }
            if !self.is_possible(measure, value) {
                return Err(Error::Impossible(Some(measure)));
            }
        }
        for (&measure, value) in &self.measures {
            if let Measure::Correlation(order) = measure
                && self
                    .given(Measure::Combined(order))
                    .is_some_and(|above| value.lower > above.upper)
            {
                return Err(Error::CorrelationAboveCombined { order });
            }
        }
        for (&pattern_len, value) in &self.psi_squared {
            if value.lower.is_negative() {
                return Err(Error::Negative(None));
            }
            if pattern_len <= MAX_EXPONENT
                && value.lower > self.greatest_psi_squared(pattern_len).upper
            {
                return Err(Error::Impossible(None));
            }
        }
        Ok(())
    }

    /// Whether `value` holds a number of the measure's range, and a whole one if all its values are.
    fn is_possible(&self, measure: Measure, value: &Enclosure) -> bool {
        if let Measure::Normality(order) = measure {
            return value.lower <= self.greatest_normality(order).upper;
        }
        let range = self.trivial_range(measure);
        if !measure.is_whole() {
            return value.lower <= range.upper;
        }
        value.lower.ceil().max(range.lower) <= value.upper.floor().min(range.upper)
    }

    /// The most products that a sum of this order can have.
    pub(crate) fn positions(&self, order: usize) -> BigInt {
        &self.len + 1u8 - order
    }

    /// N_k of a constant sequence: (1 − 2^−k)·(N + 1 − k).
    pub(crate) fn greatest_normality(&self, order: usize) -> Enclosure {
        let positions = Enclosure::from(self.positions(order));
        if order > MAX_EXPONENT {
            return positions;
        }
        &positions - &positions / (1u128 << order)
    }

    /// ψ²_m of a constant sequence: (2^m − 1)·N.
    pub(crate) fn greatest_psi_squared(&self, pattern_len: usize) -> Enclosure {
        ((&self.len << pattern_len) - &self.len).into()
    }

    fn trivial_range(&self, measure: Measure) -> Enclosure {
        let (least, greatest) = measure.range(self.len.clone()).into_inner();
        Enclosure::from(least).up_to(greatest)
    }

    fn given(&self, measure: Measure) -> Option<&Enclosure> {
        self.measures.get(&canonical(measure))
    }

    /// All that is known of a measure whose order is at most N, with C_k ≤ Q_k.
    pub(crate) fn value(&self, measure: Measure) -> Enclosure {
        let mut value = self
            .given(measure)
            .cloned()
            .unwrap_or_else(|| self.trivial_range(measure));
        let measure = if measure == Measure::WellDistribution {
            Measure::Combined(1)
        } else {
            measure
        };
        if let Measure::Combined(order) = measure
            && let Some(below) = self.given(Measure::Correlation(order))
        {
            value.lower = below.lower.clone().clamp(value.lower, value.upper.clone());
        }
        if let Measure::Correlation(order) = measure
            && let Some(above) = self.given(Measure::Combined(order))
        {
            value.upper = above.upper.clone().clamp(value.lower.clone(), value.upper);
        }
        value
    }

    /// Σ C(n, r)·`term`(r) over r = 1..n. The terms are whole, which spares a gcd for each term.
    pub(crate) fn binomial_sum(&self, n: usize, term: &dyn Fn(usize) -> Enclosure) -> Enclosure {
        let mut binomial = BigInt::from(1);
        let mut lower = BigInt::ZERO;
        let mut upper = BigInt::ZERO;
        for order in 1..=n {
            binomial = binomial * (n + 1 - order) / order;
            let value = term(order);
            lower += &binomial * value.lower.to_integer();
            upper += &binomial * value.upper.to_integer();
        }
        Enclosure::from(lower).up_to(upper)
    }

    pub(crate) fn learn(self, lesson: Lesson) -> Self {
        match lesson {
            Lesson::Witness { measure, sum } => {
                let Enclosure { lower, upper } = self.value(measure);
                let lower = Enclosure::from(sum).lower.clamp(lower, upper.clone());
                self.measure(measure, Enclosure { lower, upper })
            }
            Lesson::PsiSquared { pattern_len, value } => self.psi_squared(pattern_len, value),
        }
    }
}

/// Q₁ is W.
fn canonical(measure: Measure) -> Measure {
    if measure == Measure::Combined(1) {
        Measure::WellDistribution
    } else {
        measure
    }
}
