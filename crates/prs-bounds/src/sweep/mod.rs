//! Measures of a construction at many primes or lengths, beside their typical values and bounds.
//!
//! A [`Sweep`] goes through [`Primes`], and a [`LengthSweep`] through lengths N.
//!
//! ```
//! use prs_bounds::sweep::Sweep;
//! use prs_bounds::{Construction, Measure, Polynomial};
//!
//! let f: Polynomial = "x^2 + 1".parse()?;
//! let sweep = Sweep::new(1000..=1100, [Measure::WellDistribution, Measure::Correlation(2)]);
//! let table = sweep.run(|prime| Construction::legendre(f.clone(), prime))?;
//! assert_eq!(table.rows.len(), 2 * 16);
//! assert!(table.rows.iter().all(|row| row.ratio() < 5.0));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod batch;
pub(crate) mod course;
mod length;
mod lengths;
mod primes;
mod table;

use std::fmt::Display;
use std::ops::RangeInclusive;

use prs_constructions::Error as ConstructionError;
use prs_core::parts::{Part, Share};

#[doc(hidden)]
pub use self::batch::AtPrime;
use self::batch::Gauge;
#[doc(hidden)]
pub use self::course::Member;
use self::course::{Course, Family};
pub use self::length::Length;
pub use self::lengths::LengthSweep;
pub use self::primes::Primes;
pub use self::table::{Row, Skipped, Table};
use crate::{BigInt, Construction, Error, Measure, Prime, Recipe, Search};

/// Which measures to compute at which primes.
#[derive(Clone, Debug)]
#[must_use]
pub struct Sweep {
    primes: Primes,
    length: Option<Length>,
    start: Option<BigInt>,
    gauge: Gauge,
}

impl Sweep {
    /// How far apart the ends of the range may be.
    pub const MAX_WIDTH: u64 = 100_000_000;

    /// The most terms of one sequence.
    pub const MAX_LEN: usize = 1 << 30;

    /// A sweep of one whole period at each prime of the range, with no limit on the searches.
    pub fn new(
        primes: RangeInclusive<impl Into<BigInt>>,
        measures: impl IntoIterator<Item = Measure>,
    ) -> Self {
        Self::over(primes, measures)
    }

    /// A sweep of one whole period at each of any [`Primes`], with no limit on the searches.
    ///
    /// ```
    /// use prs_bounds::sweep::{Primes, Sweep};
    /// let sweep = Sweep::over(Primes::from(100..=130).congruent(3, 4), ["W".parse()?]);
    /// let table = sweep.length("p/2".parse()?).run_recipe(&"legendre; polynomial = x".parse()?)?;
    /// assert!(table.rows.iter().map(|row| row.len).eq([51, 53, 63]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn over(primes: impl Into<Primes>, measures: impl IntoIterator<Item = Measure>) -> Self {
        Self {
            primes: primes.into(),
            length: None,
            start: None,
            gauge: Gauge::new(measures),
        }
    }

    /// Keeps to the primes with 2 as a primitive root. One at which that stays unknown is skipped.
    pub fn with_primitive_root_two(self) -> Self {
        Self {
            primes: self.primes.with_primitive_root_two(),
            ..self
        }
    }

    /// Takes `len` terms in place of one period.
    pub fn sequence_len(self, len: usize) -> Self {
        self.length(len.into())
    }

    /// Measures a number of terms that may depend on the prime.
    pub fn length(self, length: Length) -> Self {
        Self {
            length: Some(length),
            ..self
        }
    }

    /// Begins at this index in place of the [first](Construction::first_index).
    pub fn start(self, start: impl Into<BigInt>) -> Self {
        Self {
            start: Some(start.into()),
            ..self
        }
    }

    /// The settings of the searches. Each prime has the whole budget. Once the search is cancelled,
    /// the primes that are left have only trivial intervals, or are skipped. In a long range the last
    /// [`Skipped`] then names the number at which the search for primes stopped.
    pub fn search(mut self, search: Search) -> Self {
        self.gauge.search = search;
        self
    }

    /// Computes the measures of what `construct` makes of each prime, on all threads. A prime that it
    /// refuses, or whose sequence is too short for a measure, is [skipped](Table::skipped).
    ///
    /// # Errors
    /// A range that is too wide or has no prime, a length past the limit, a measure that no length
    /// allows, or [`Error::AllSkipped`].
    pub fn run(
        &self,
        construct: impl Fn(Prime) -> Result<Construction, ConstructionError> + Sync,
    ) -> Result<Table, Error> {
        self.gauge
            .whole_table(&self.course(&family_of_one(construct, &self.start)))
    }

    /// [`run`](Self::run) for a recipe, which is taken [at](Recipe::at) each prime.
    ///
    /// ```
    /// use prs_bounds::sweep::Sweep;
    /// let recipe = "inverse; polynomial = x^3 + x".parse()?;
    /// let table = Sweep::new(100..=120, ["C2".parse()?]).run_recipe(&recipe)?;
    /// assert_eq!(table.rows.len(), 5);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// As [`run`](Self::run), and those of [`Recipe::validate`].
    pub fn run_recipe(&self, recipe: &Recipe) -> Result<Table, Error> {
        recipe.validate()?;
        let family = family_of_one(|prime| recipe.at(&prime), &self.start);
        self.gauge.whole_table(&self.course(&family))
    }

    /// Does one part of [`run`](Self::run), which is a share of the primes. [`Share::merge`] gives
    /// the table of one whole run, and refuses parts that differ in their construction at any prime.
    ///
    /// For that, each part calls `construct` at all primes. Of a construction of one's own it also
    /// generates all terms, since nothing else tells two closures apart.
    ///
    /// ```
    /// use prs_bounds::sweep::Sweep;
    /// use prs_bounds::{Construction, Measure, Part, Polynomial, Share};
    /// let f: Polynomial = "x^3 + x".parse()?;
    /// let inverse = |prime| Construction::inverse(f.clone(), prime);
    /// let sweep = Sweep::new(100..=300, [Measure::Correlation(2)]).with_primitive_root_two();
    /// let mut shares = Vec::new();
    /// for part in Part::all(3)? {
    ///     shares.push(sweep.run_part(inverse, part)?);
    /// }
    /// assert_eq!(Share::merge(shares)?.result, sweep.run(inverse)?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// As [`run`](Self::run), but a part may skip all its primes.
    pub fn run_part(
        &self,
        construct: impl Fn(Prime) -> Result<Construction, ConstructionError> + Sync,
        part: Part,
    ) -> Result<Share<Table>, Error> {
        let family = family_of_one(construct, &self.start);
        self.gauge
            .share(&self.course(&family), part, self.description())
    }

    /// The results of the primes of `part` from the index `from` on, a few at a time.
    #[doc(hidden)]
    pub fn batches<'a>(
        &'a self,
        family: &'a Family<'a>,
        part: Part,
        from: u64,
    ) -> Result<impl Iterator<Item = Vec<AtPrime>> + 'a, Error> {
        self.gauge.batches(&self.course(family), part, from)
    }

    fn course<'a>(&'a self, family: &'a Family<'a>) -> Course<'a> {
        Course::Primes {
            primes: &self.primes,
            length: self.length.as_ref(),
            family,
        }
    }

    /// Saved shares hold these words.
    fn description(&self) -> String {
        let mut words = format!("{} for p in {}", self.gauge.names(), self.primes);
        words.extend(self.length.as_ref().map(|length| format!(", N = {length}")));
        words.extend(self.start.as_ref().map(|start| format!(", from {start}")));
        words
    }
}

/// The [`Family`] whose only member is what `construct` makes.
pub(crate) fn family_of_one<E: Display>(
    construct: impl Fn(Prime) -> Result<Construction, E> + Sync,
    start: &Option<BigInt>,
) -> impl Fn(&Prime) -> Vec<Result<Member, String>> + Sync {
    move |prime| {
        let member = construct(prime.clone()).map(|construction| Member {
            construction,
            start: start.clone(),
        });
        vec![member.map_err(|error| error.to_string())]
    }
}
