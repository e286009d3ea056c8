//! Any measure by its name, with results of one type.

use std::fmt;
use std::hash::{Hash, Hasher};

use num_rational::BigRational;
use num_traits::ToPrimitive;
use prs_core::View;
use prs_core::internal::Fingerprinter;

use crate::decimal::{brief, short_ends};
use crate::{
    Annihilator, Error, Job, Measure, Mirror, Outcome, PatternCount, Recurrence, Search, Witness,
};

/// What is proven about one [`Measure`]: `lower` ≤ value ≤ `upper`.
#[derive(Clone, Debug)]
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
    /// The number of terms. A saved finding may not have it.
    pub(crate) len: Option<usize>,
}

impl Finding {
    /// The true value, if the search finished. [`ToPrimitive`](crate::ToPrimitive) makes it a float.
    ///
    /// ```
    /// use prs_measures::{Search, Sequence, ToPrimitive};
    /// let finding = Search::new().measure(&"100000111100".parse::<Sequence>()?, "N2".parse()?)?;
    /// assert_eq!(finding.exact().and_then(|value| value.to_f64()), Some(2.75));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn exact(&self) -> Option<&BigRational> {
        (self.lower == self.upper).then_some(&self.lower)
    }

    /// The [exact](Self::exact) value, if it is a whole number, as that of every measure but N_k is.
    ///
    /// ```
    /// use prs_measures::{Search, Sequence};
    /// let finding = Search::new().measure(&"+-+-+-+".parse::<Sequence>()?, "W".parse()?)?;
    /// assert_eq!(finding.to_u64(), Some(4));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn to_u64(&self) -> Option<u64> {
        self.exact().filter(|value| value.is_integer())?.to_u64()
    }

    /// The number of terms of the sequence. A finding that was read back may not know it.
    pub fn sequence_len(&self) -> Option<usize> {
        self.len
    }

    /// Its part in the checksum of a [`Share`](crate::Share).
    #[doc(hidden)]
    pub fn add_to(&self, checksum: &mut Fingerprinter) {
        checksum.add_text(&self.measure.to_string());
        checksum.add_text(&self.lower.to_string());
        checksum.add_text(&self.upper.to_string());
        checksum.add_list(
            match &self.witness {
                Some(Evidence::Sum(sum)) => {
                    [&[sum.start(), sum.step(), sum.terms()], sum.lags()].concat()
                }
                Some(Evidence::Pattern(found)) => {
                    let terms = found.pattern.to_bools().into_iter().map(usize::from);
                    terms.chain([found.positions, found.count]).collect()
                }
                Some(Evidence::Recurrence(recurrence)) => {
                    let jumps = recurrence.jumps().map(|(len, _)| len);
                    jumps.chain(recurrence.taps()).collect()
                }
                Some(Evidence::Mirror(mirror)) => vec![mirror.left, mirror.right],
                Some(Evidence::Annihilator(polynomial)) => {
                    let monomials = polynomial.monomials().iter();
                    monomials.flat_map(|&(i, j)| [i, j]).collect()
                }
                None => Vec::new(),
            }
            .as_slice(),
        );
    }

    fn claim(&self) -> (Measure, &BigRational, &BigRational, &Option<Evidence>) {
        (self.measure, &self.lower, &self.upper, &self.witness)
    }

    pub(crate) fn of_sum(measure: Measure, len: usize, outcome: Outcome<Witness>) -> Self {
        let partial = |witness: Witness| Some(Evidence::Sum(witness));
        Self::of(measure, len, outcome, Evidence::Sum, partial)
    }

    /// `exact` and `partial` turn the two kinds of witness into evidence.
    pub(crate) fn of<W, P>(
        measure: Measure,
        len: usize,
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
            len: Some(len),
        }
    }
}

/// By the public fields alone, so that findings of sequences of different lengths can be equal.
impl PartialEq for Finding {
    fn eq(&self, other: &Self) -> bool {
        self.claim() == other.claim()
    }
}

impl Eq for Finding {}

impl Hash for Finding {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.claim().hash(state);
    }
}

/// Prints as `C2 = 12 (start=3 step=1 terms=14 lags=0;5)`, or with `12 <= C2 <= 29` if it is not exact.
impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let measure = self.measure;
        match self.exact() {
            Some(value) => write!(f, "{measure} = {}", brief(value))?,
            None => {
                let [lower, upper] = short_ends(&self.lower, &self.upper);
                write!(f, "{lower} <= {measure} <= {upper}")?;
            }
        }
        match &self.witness {
            Some(witness) => write!(f, " ({witness})"),
            None => Ok(()),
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
    /// Computes the measure of this name, at the cost that [`Measure::work`] estimates.
    ///
    /// Unlike [`normality`](Self::normality), it also keeps N_k within the budget, past the first
    /// 2²² terms.
    ///
    /// ```
    /// use prs_measures::{Search, Sequence};
    /// let finding = Search::new().measure(&"100000111100".parse::<Sequence>()?, "N2".parse()?)?;
    /// assert_eq!(finding.exact().unwrap().to_string(), "11/4");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`Measure::validate`].
    pub fn measure<'a>(
        &self,
        sequence: impl Into<View<'a>>,
        measure: Measure,
    ) -> Result<Finding, Error> {
        measure.definition().find(self, sequence.into())
    }

    /// Computes several measures, which share the budget, and returns them in the order given.
    ///
    /// They share it as in [`run_all`](Self::run_all).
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
        let sequence = sequence.into();
        for measure in measures {
            measure.validate(sequence.len())?;
        }
        self.run_all(measures.iter().map(|&measure| {
            Job::of_measure(measure, sequence.len(), move |search| {
                search.measure(sequence, measure)
            })
        }))
    }
}
