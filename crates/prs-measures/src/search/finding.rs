//! Any measure by its name, with results of one type.

use std::fmt;
use std::time::Instant;

use num_rational::BigRational;
use prs_core::View;

use crate::{
    Annihilator, Budget, Error, Measure, Mirror, Outcome, PatternCount, Recurrence, Search, Witness,
};

/// What is proven about one [`Measure`]: `lower` ≤ value ≤ `upper`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Finding {
    /// The measure.
    pub measure: Measure,
    /// The value is at least this.
    pub lower: BigRational,
    /// The value is at most this.
    pub upper: BigRational,
    /// What attains `lower`. L and E have none until they are exact.
    pub witness: Option<Evidence>,
}

impl Finding {
    /// The true value, if the search finished.
    pub fn exact(&self) -> Option<&BigRational> {
        (self.lower == self.upper).then_some(&self.lower)
    }

    fn of<W, P>(
        measure: Measure,
        outcome: Outcome<W, P>,
        exact: fn(W) -> Evidence,
        partial: fn(P) -> Option<Evidence>,
    ) -> Self {
        let [lower, upper] =
            [outcome.lower(), outcome.upper()].map(|end| BigRational::from_integer(end.into()));
        let witness = match outcome {
            Outcome::Exact(measured) => Some(exact(measured.witness)),
            Outcome::CutShort(interval) => partial(interval.witness),
        };
        Self {
            measure,
            lower,
            upper,
            witness,
        }
    }
}

/// The witness of any [`Measure`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Evidence {
    /// Of W, C_k and Q_k.
    Sum(Witness),
    /// Of N_k.
    Pattern(PatternCount),
    /// Of L.
    Recurrence(Recurrence),
    /// Of S.
    Mirror(Mirror),
    /// Of the expansion complexity.
    Annihilator(Annihilator),
}

impl fmt::Display for Evidence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Sum(witness) => witness.fmt(f),
            Self::Pattern(witness) => witness.fmt(f),
            Self::Recurrence(witness) => witness.fmt(f),
            Self::Mirror(witness) => witness.fmt(f),
            Self::Annihilator(witness) => witness.fmt(f),
        }
    }
}

impl Search {
    /// Computes the measure of this name.
    ///
    /// # Errors
    /// Those of [`Measure::validate`].
    pub fn measure<'a>(
        &self,
        sequence: impl Into<View<'a>>,
        measure: Measure,
    ) -> Result<Finding, Error> {
        let sum = |outcome: Outcome<Witness>| {
            Finding::of(measure, outcome, Evidence::Sum, |witness| {
                Some(Evidence::Sum(witness))
            })
        };
        Ok(match measure {
            Measure::WellDistribution => sum(self.well_distribution(sequence)?),
            Measure::Correlation(order) => sum(self.correlation(sequence, order)?),
            Measure::Combined(order) => sum(self.combined(sequence, order)?),
            Measure::Normality(order) => {
                let found = self.normality(sequence, order)?;
                Finding {
                    measure,
                    lower: found.value.clone(),
                    upper: found.value,
                    witness: Some(Evidence::Pattern(found.witness)),
                }
            }
            Measure::LinearComplexity => Finding::of(
                measure,
                self.linear_complexity(sequence)?,
                Evidence::Recurrence,
                |()| None,
            ),
            Measure::Symmetry => Finding::of(
                measure,
                self.symmetry(sequence)?,
                Evidence::Mirror,
                |witness| Some(Evidence::Mirror(witness)),
            ),
            Measure::ExpansionComplexity => Finding::of(
                measure,
                self.expansion_complexity(sequence)?,
                Evidence::Annihilator,
                |()| None,
            ),
        })
    }

    /// Computes several measures, which share the budget, and returns them in the order given.
    ///
    /// Each has an equal share of the work. The cheap ones run first and leave their time to the rest.
    ///
    /// ```
    /// use prs_measures::{Search, Sequence};
    /// let sequence: Sequence = "+--++--++".parse()?;
    /// let findings = Search::new().measure_all(&sequence, &["C2".parse()?, "N2".parse()?])?;
    /// assert_eq!(findings[0].exact().unwrap().to_string(), "7");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`Measure::validate`], before any search starts.
    pub fn measure_all<'a>(
        &self,
        sequence: impl Into<View<'a>>,
        measures: &[Measure],
    ) -> Result<Vec<Finding>, Error> {
        let (sequence, started) = (sequence.into(), Instant::now());
        measures
            .iter()
            .try_for_each(|measure| measure.validate(sequence.len()))?;
        let mut order: Vec<usize> = (0..measures.len()).collect();
        order.sort_by(|&left, &right| {
            measures[left]
                .work(sequence.len())
                .total_cmp(&measures[right].work(sequence.len()))
        });
        let mut findings = Vec::new();
        for (done, index) in order.into_iter().enumerate() {
            let time = self.budget.time.map(|time| {
                time.saturating_sub(started.elapsed()) / (measures.len() - done) as u32
            });
            let search = self.clone().budget(Budget {
                time,
                ..self.budget.share(measures.len() as u32)
            });
            findings.push((index, search.measure(sequence, measures[index])?));
        }
        findings.sort_by_key(|&(index, _)| index);
        Ok(findings.into_iter().map(|(_, finding)| finding).collect())
    }
}
