use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_traits::Signed;
use prs_constructions::Construction;
use prs_measures::Measure;

use crate::algebra::Algebra;
use crate::error::check_range;
use crate::{Bound, Enclosure, Error, Sizes, Theorem, formulas};

/// What is known about a sequence, as numbers. It evaluates any theorem with no sequence at hand.
///
/// A measure that is not given has its trivial range, narrowed by C_k ≤ Q_k and Q₁ = W. The bound is
/// then a wide [`Enclosure`], whose [`guarantee`](Bound::guarantee) is still sure.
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
    psi_squared: BTreeMap<usize, Enclosure>,
    pub(crate) algebra: Algebra,
}

impl Facts {
    /// Only the length N.
    pub fn new(len: impl Into<BigInt>) -> Self {
        Self {
            len: len.into(),
            sizes: Sizes::new(),
            measures: BTreeMap::new(),
            psi_squared: BTreeMap::new(),
            algebra: Algebra::None,
        }
    }

    /// The block and pattern lengths.
    pub fn sizes(self, sizes: Sizes) -> Self {
        Self { sizes, ..self }
    }

    /// The value of a measure, or an interval for it.
    pub fn measure(mut self, measure: Measure, value: impl Into<Enclosure>) -> Self {
        self.measures.insert(canonical(measure), value.into());
        self
    }

    /// The value of ψ² for patterns of `pattern_len` terms. Without it, N_m bounds it.
    pub fn psi_squared(mut self, pattern_len: usize, value: impl Into<Enclosure>) -> Self {
        self.psi_squared.insert(pattern_len, value.into());
        self
    }

    /// The sequence is a window of this construction, or its negative. Hypotheses are then proven.
    pub fn construction(self, construction: &Construction) -> Self {
        Self {
            algebra: Algebra::Of(Box::new(construction.clone())),
            ..self
        }
    }

    /// In place of a construction, only p and the degree k, with T = p. What the theorems ask of
    /// p, f and the curve is then [assumed](crate::Status::Assumed).
    pub fn modulus(self, p: impl Into<BigInt>, degree: usize) -> Self {
        let p = p.into();
        self.group(p.clone(), p, degree)
    }

    /// The same for a curve over the field of p elements with T points.
    pub fn group(self, p: impl Into<BigInt>, order: impl Into<BigInt>, degree: usize) -> Self {
        Self {
            algebra: Algebra::Numbers {
                p: p.into(),
                order: order.into(),
                degree,
            },
            ..self
        }
    }

    /// Evaluates `theorem`. That takes microseconds, apart from proving hypotheses.
    ///
    /// # Errors
    /// A length below 1, a negative value, or a size, order or modulus outside its range.
    pub fn bound(&self, theorem: Theorem) -> Result<Bound, Error> {
        theorem.validate()?;
        self.sizes.validate()?;
        if !self.len.is_positive() {
            return Err(Error::Empty);
        }
        if matches!(&self.algebra, Algebra::Numbers { p, order, .. } if *p.min(order) < 3.into()) {
            return Err(Error::SmallModulus);
        }
        for &measure in self.measures.keys() {
            if let Measure::Correlation(order)
            | Measure::Combined(order)
            | Measure::Normality(order) = measure
            {
                check_range(
                    "order of a measure",
                    order,
                    1,
                    usize::try_from(&self.len).unwrap_or(usize::MAX),
                )?;
            }
        }
        let measures = self
            .measures
            .iter()
            .map(|(&measure, value)| (Some(measure), value));
        match measures
            .chain(self.psi_squared.values().map(|value| (None, value)))
            .find(|(_, value)| value.lower.is_negative())
        {
            Some((measure, _)) => Err(Error::Negative(measure)),
            None => formulas::bound(self, theorem),
        }
    }

    /// The most products that a sum of this order can have.
    pub(crate) fn positions(&self, order: usize) -> BigInt {
        &self.len + 1u8 - order
    }

    /// All that is known of a measure whose order is at most N.
    pub(crate) fn value(&self, measure: Measure) -> Enclosure {
        let given = |measure: Measure| self.measures.get(&canonical(measure));
        let (least, order, below, above) = match canonical(measure) {
            Measure::WellDistribution => (1, 1, given(Measure::Correlation(1)), None),
            Measure::Combined(order) => (1, order, given(Measure::Correlation(order)), None),
            Measure::Correlation(order) => (1, order, None, given(Measure::Combined(order))),
            Measure::Normality(order) => (0, order, None, None),
            _ => (0, 1, None, None),
        };
        let trivial = || Enclosure::from(least).up_to(self.positions(order));
        let mut value = given(measure).cloned().unwrap_or_else(trivial);
        if let Some(below) = below {
            value.lower = below.lower.clone().clamp(value.lower, value.upper.clone());
        }
        if let Some(above) = above {
            value.upper = above.upper.clone().clamp(value.lower.clone(), value.upper);
        }
        value
    }

    /// Takes in a witness for `measure`.
    pub(crate) fn raise(&mut self, measure: Measure, sum: u64) {
        let Enclosure { lower, upper } = self.value(measure);
        let lower = Enclosure::from(sum).lower.clamp(lower, upper.clone());
        self.measures
            .insert(canonical(measure), Enclosure { lower, upper });
    }

    pub(crate) fn psi_squared_value(&self, pattern_len: usize) -> Enclosure {
        self.psi_squared
            .get(&pattern_len)
            .cloned()
            .unwrap_or_else(|| Enclosure::from(0).up_to(formulas::serial_bound(self, pattern_len)))
    }
}

fn canonical(measure: Measure) -> Measure {
    if measure == Measure::Combined(1) {
        Measure::WellDistribution
    } else {
        measure
    }
}
