//! An inequality of one's own: decided for a sequence, or searched for its least counterexample.
//!
//! ```
//! use prs_bounds::{Claim, Construction, Prime, Sequence, Verdict};
//!
//! // One sequence.
//! let claim: Claim = "Q2 <= C2 + 1".parse()?;
//! assert_eq!(claim.check(&"+--+-+++".parse::<Sequence>()?)?.verdict, Verdict::Holds);
//!
//! // All sequences, from the shortest on.
//! let survey = claim.over_sequences(2..=20)?;
//! assert_eq!(survey.counterexample().unwrap().example, "-----+-+---+---");
//!
//! // A construction of one's own, at each prime.
//! let cubes = |prime: Prime| {
//!     let p = prime.to_u64().unwrap();
//!     Construction::from_fn("cubes", prime, move |n| n.pow(3) % p < p / 2)
//! };
//! "C2 <= 6*sqrt(p*log(p))".parse::<Claim>()?.over_primes(100..=500, cubes)?.assert_holds();
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod account;
mod along;
mod census;
mod decision;
mod populations;
mod pursuit;
mod survey;
mod trial;

use std::fmt::{self, Display};
use std::ops::RangeInclusive;
use std::str::FromStr;
use std::sync::Arc;

pub use self::account::Advance;
pub use self::decision::{Decision, Parameter};
pub use self::survey::{Case, Row, Survey};
use self::trial::Origin;
use crate::enclosure::Precision;
use crate::formula::{Inequality, Name};
use crate::sweep::course::{Course, Lengths};
use crate::sweep::{Length, Member, Primes, family_of_one};
use crate::{BigInt, Budget, Construction, Error, FormulaError, Part, Prime, Search, Sizes, View};

/// An inequality between the measures of a sequence, with the settings of its searches.
///
/// It parses from text, and prints as that text. One of `<`, `<=`, `>` and `>=` stands between two
/// expressions, which are made of these:
///
/// | | |
/// |---|---|
/// | numbers | `12`, `0.75`, `2e4`, all exact |
/// | operators | `+ - * / ^` and brackets. `-2^2` is −4, `2^3^2` is 2⁹, and `3sqrt(p)` is a product |
/// | functions | `sqrt`, `log` (natural), `log2`, `floor`, and `min` and `max` of two or more |
/// | `W`, `C2`, `Q3`, `N4`, `L`, `S`, `E` | any [`Measure`](crate::Measure) |
/// | `N` | the length |
/// | `X1`, `X2` | the χ² of BlockFrequency and LongestRun, for the block lengths of [`sizes`](Self::sizes) |
/// | `p`, `k` | the [prime](Construction::prime) and the [degree](Construction::degree) of a construction |
///
/// A verdict is a proof. Each name is an [`Enclosure`](crate::Enclosure), and so is each side. Roots,
/// logarithms and powers are exact where they are rational, and are otherwise refined until they decide,
/// up to [`MAX_PLACES`](Self::MAX_PLACES). So equal irrational sides, as in `sqrt(2)^2 <= 2`, stay
/// undecided. A side that is not defined, or passes [`Enclosure::MAX_BITS`](crate::Enclosure::MAX_BITS),
/// is an error that gives the column.
///
/// Each method that begins with `over` gives a [`Survey`], which ends at the first size with a
/// counterexample. It works on all threads, and their number changes no result.
#[derive(Clone)]
#[must_use]
pub struct Claim {
    text: String,
    inequality: Inequality,
    /// Each once, in order.
    names: Vec<Name>,
    sizes: Sizes,
    search: Search,
    listener: Option<Arc<dyn Fn(Advance) + Send + Sync>>,
    length: Option<Length>,
    start: Option<BigInt>,
    part: Part,
}

impl Claim {
    /// The most binary places to which an irrational number is computed.
    pub const MAX_PLACES: usize = Precision::FINEST;

    /// The most sequences of one size that a survey goes through.
    pub const MAX_CASES: u64 = 1 << 40;

    /// The limit of each check, and of each survey as a whole. By default there is none.
    ///
    /// A survey books the [estimated work](crate::Measure::work) of each sequence, and a fixed amount
    /// beside it.
    pub fn budget(self, budget: Budget) -> Self {
        Self {
            search: self.search.budget(budget),
            ..self
        }
    }

    /// Cancellation, the CPU level and the progress of each measure, and the budget if one is set in `search`.
    pub fn search(self, search: Search) -> Self {
        let search = search.or_budget(self.search.current_budget());
        Self { search, ..self }
    }

    /// Calls `listener` several times a second while a survey runs.
    pub fn progress(self, listener: impl Fn(Advance) + Send + Sync + 'static) -> Self {
        Self {
            listener: Some(Arc::new(listener)),
            ..self
        }
    }

    /// The block lengths of X₁ and X₂. By default that of X₁ meets the hypothesis of Theorem 1.
    pub fn sizes(self, sizes: Sizes) -> Self {
        Self { sizes, ..self }
    }

    /// Takes so many terms of each construction, where it would take one period.
    pub fn length(self, length: Length) -> Self {
        Self {
            length: Some(length),
            ..self
        }
    }

    /// Begins each construction at this index in place of its [first](Construction::first_index).
    pub fn start(self, start: impl Into<BigInt>) -> Self {
        Self {
            start: Some(start.into()),
            ..self
        }
    }

    /// A survey then has only the sizes that are dealt to `part`, for [`Survey::join`].
    #[doc(hidden)]
    pub fn part(self, part: Part) -> Self {
        Self { part, ..self }
    }

    /// Decides it for one sequence.
    ///
    /// A measure that takes about a tenth of a second or less is exact. A longer search runs in rounds of
    /// growing work, and stops after the one whose interval decides the claim. The last round, which
    /// finds the exact value, has at most 64 times the work of the one before.
    ///
    /// ```
    /// use prs_bounds::{Claim, Sequence, Verdict};
    /// let sequence: Sequence = (0..5000u64).map(|n| n.pow(4) % 10007 < 5004).collect();
    /// // The exact C7 would take years.
    /// let decision = "C7 > 100".parse::<Claim>()?.check(&sequence)?;
    /// assert_eq!((decision.verdict, decision.findings[0].exact()), (Verdict::Holds, None));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Empty`], a block length out of its range, or [`Error::Formula`] for a side that is not
    /// defined and for the names p and k.
    pub fn check<'a>(&self, sequence: impl Into<View<'a>>) -> Result<Decision, Error> {
        self.decide(sequence.into(), &Origin::default(), &self.search)
    }

    /// Decides the claim for one period of a construction, or its [`length`](Self::length). The construction
    /// gives p and k.
    ///
    /// ```
    /// use prs_bounds::{Claim, Construction, Prime};
    /// let legendre = Construction::legendre("x^2 + 10x + 5".parse()?, Prime::new(11)?)?;
    /// let decision = "C2 <= 3*sqrt(p)".parse::<Claim>()?.check_construction(&legendre)?;
    /// assert!(decision.to_string().starts_with("C2 <= 3*sqrt(p) is violated: the sides are 10 and ~9.94987"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`check`](Self::check) and of [`Construction::sequence`], and a length that is not defined or
    /// is past [the limit](crate::sweep::Sweep::MAX_LEN).
    pub fn check_construction(&self, construction: &Construction) -> Result<Decision, Error> {
        let len = self
            .length
            .as_ref()
            .map(|length| length.of(construction))
            .transpose()?;
        let terms = self
            .member(construction)
            .terms(len, &self.search.current_cancel())?;
        self.check_window(construction, &terms)
    }

    /// Decides the claim for any terms that the caller has taken from a construction.
    ///
    /// # Errors
    /// As [`check`](Self::check).
    pub fn check_window<'a>(
        &self,
        construction: &Construction,
        window: impl Into<View<'a>>,
    ) -> Result<Decision, Error> {
        self.decide(window.into(), &Origin::of(construction), &self.search)
    }

    /// Tries all 2^N sequences of each length N, in the order of the alphabet with − before +.
    ///
    /// A sequence takes a few hundred nanoseconds of one core for a claim on W and C₂, and microseconds if the claim
    /// names any measure but W, C_k and Q_k.
    ///
    /// ```
    /// use prs_bounds::Claim;
    /// // The tightest case of each length has its least C2.
    /// let survey = "C2 >= 1".parse::<Claim>()?.over_sequences(11..=12)?;
    /// let least = survey.rows.iter().map(|row| row.tightest.as_ref().unwrap().decision.findings[0].to_u64());
    /// assert!(least.eq([Some(3), Some(4)]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// No length, a length of 0 or with more than [`MAX_CASES`](Self::MAX_CASES), and those of
    /// [`check`](Self::check) for any sequence.
    pub fn over_sequences(&self, lengths: RangeInclusive<usize>) -> Result<Survey, Error> {
        populations::all_sequences(self, lengths)
    }

    /// Tries the Legendre sequence of every monic squarefree f of this degree, at each prime. They come in
    /// the order of their coefficients, from the highest down, and each takes a few microseconds
    /// beside its searches.
    ///
    /// ```
    /// let survey = "C2 <= 3*sqrt(p)".parse::<prs_bounds::Claim>()?.over_legendre(2, 3..=100)?;
    /// assert_eq!(survey.rows.last().unwrap().size, 11u8.into());
    /// assert_eq!(survey.counterexample().unwrap().example, "x^2 + 10x + 5");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// A degree of 0, more than [`MAX_CASES`](Self::MAX_CASES) polynomials at the end of the primes, and
    /// those of [`over_primes`](Self::over_primes).
    pub fn over_legendre(&self, degree: usize, primes: impl Into<Primes>) -> Result<Survey, Error> {
        populations::all_legendre(self, degree, &primes.into())
    }

    /// Tries what `construct` makes of each prime. Where that is an error, the claim is not applicable.
    /// The [module](self) has an example.
    ///
    /// # Errors
    /// Primes or a length that a [`Sweep`](crate::sweep::Sweep) would refuse, and those of
    /// [`check`](Self::check) for any sequence.
    pub fn over_primes<E: Display>(
        &self,
        primes: impl Into<Primes>,
        construct: impl Fn(Prime) -> Result<Construction, E> + Sync,
    ) -> Result<Survey, Error> {
        let course = Course::Primes {
            primes: &primes.into(),
            length: self.length.as_ref(),
            family: &family_of_one(construct, &self.start),
        };
        along::survey(self, &course)
    }

    /// Tries the first N terms of a construction, for each N of `lengths`.
    ///
    /// ```
    /// use prs_bounds::{Claim, Construction};
    /// let survey = "W <= 3*sqrt(N)".parse::<Claim>()?.over_lengths(1..=1000, &Construction::thue_morse())?;
    /// assert_eq!(survey.rows.last().unwrap().size, 223u8.into());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// Lengths that a [`LengthSweep`](crate::sweep::LengthSweep) would refuse, and those of
    /// [`check`](Self::check) for any of them.
    pub fn over_lengths(
        &self,
        lengths: impl IntoIterator<Item = usize>,
        construction: &Construction,
    ) -> Result<Survey, Error> {
        let course = Course::Lengths {
            lengths: &Lengths::new(lengths),
            members: &[self.member(construction)],
        };
        along::survey(self, &course)
    }

    fn member(&self, construction: &Construction) -> Member {
        Member {
            construction: construction.clone(),
            start: self.start.clone(),
        }
    }
}

impl FromStr for Claim {
    type Err = FormulaError;

    fn from_str(text: &str) -> Result<Self, FormulaError> {
        let inequality = Inequality::parse(text)?;
        let mut names = Vec::new();
        for (name, _) in inequality.names() {
            if !names.contains(&name) {
                names.push(name);
            }
        }
        Ok(Self {
            text: Vec::from_iter(text.split_whitespace()).join(" "),
            inequality,
            names,
            sizes: Sizes::new(),
            search: Search::new(),
            listener: None,
            length: None,
            start: None,
            part: Part::WHOLE,
        })
    }
}

impl fmt::Display for Claim {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.text)
    }
}

impl fmt::Debug for Claim {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Claim({self})")
    }
}
