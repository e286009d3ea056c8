//! Measures of a construction for every prime of a range, beside their typical values and bounds.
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
mod primes;
mod table;

use std::ops::RangeInclusive;

use num_traits::ToPrimitive;
use prs_constructions::Error as ConstructionError;
use prs_core::internal::Fingerprint;
use prs_core::parts::{Part, Share};

#[doc(hidden)]
pub use self::batch::{AtPrime, Member};
pub use self::table::{Row, Skipped, Table};
use crate::error::check_range;
use crate::{BigInt, Construction, Error, Measure, Prime, Recipe, Search};

const MAX_MEASURES: usize = 1000;

/// The construction at a prime, or the reason that there is none.
type Construct<'a> = dyn Fn(&Prime) -> Result<Construction, String> + Sync + 'a;

/// Which measures to compute at which primes.
#[derive(Clone, Debug)]
#[must_use]
pub struct Sweep {
    primes: RangeInclusive<BigInt>,
    measures: Vec<Measure>,
    is_restricted: bool,
    len: Option<usize>,
    start: Option<BigInt>,
    search: Search,
}

impl Sweep {
    /// How far apart the ends of the range may be.
    pub const MAX_WIDTH: u64 = 100_000_000;

    /// The most terms of one sequence.
    pub const MAX_LEN: usize = 1 << 30;

    /// For one whole period at each prime of the range, with no limit on the searches.
    pub fn new(
        primes: RangeInclusive<impl Into<BigInt>>,
        measures: impl IntoIterator<Item = Measure>,
    ) -> Self {
        let (least, most) = primes.into_inner();
        Self {
            primes: least.into().max(BigInt::ZERO)..=most.into(),
            measures: measures.into_iter().collect(),
            is_restricted: false,
            len: None,
            start: None,
            search: Search::new(),
        }
    }

    /// Keeps to the primes with 2 as a primitive root. One at which that stays unknown is skipped.
    pub fn with_primitive_root_two(self) -> Self {
        Self {
            is_restricted: true,
            ..self
        }
    }

    /// Takes `len` terms in place of one period.
    pub fn sequence_len(self, len: usize) -> Self {
        Self {
            len: Some(len),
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
    pub fn search(self, search: Search) -> Self {
        Self { search, ..self }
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
        self.whole_table(&|prime| construct(prime.clone()).map_err(|error| error.to_string()))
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
        self.whole_table(&|prime| recipe.at(prime).map_err(|error| error.to_string()))
    }

    fn whole_table(&self, construct: &Construct<'_>) -> Result<Table, Error> {
        let mut table = self.table(construct, Part::WHOLE)?;
        match table.skipped.pop_if(|_| table.rows.is_empty()) {
            Some(last) => Err(Error::AllSkipped(Box::new(last))),
            None => Ok(table),
        }
    }

    /// Does one part of [`run`](Self::run), which is a share of the primes. [`Share::merge`] gives
    /// the table of one whole run. It tells constructions apart by the first of each sweep.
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
        self.validate()?;
        let construct = |prime: &Prime| construct(prime.clone()).map_err(|error| error.to_string());
        let first = self
            .primes()
            .flatten()
            .find_map(|prime| construct(&prime).ok());
        let table = self.table(&construct, part)?;
        let input = Fingerprint::of_text(&first.map(|first| first.to_string()).unwrap_or_default());
        Ok(Share::new(self.description(), input, part, table))
    }

    fn table(&self, construct: &Construct<'_>, part: Part) -> Result<Table, Error> {
        let member = |prime: &Prime| {
            Ok(Member {
                construction: construct(prime)?,
                start: self.start.clone(),
            })
        };
        let mut table = Table::default();
        for batch in self.batches(&|prime| vec![member(prime)], part, 0)? {
            for result in batch.into_iter().flat_map(|at_prime| at_prime.members) {
                match result {
                    Ok(rows) => table.rows.extend(rows),
                    Err(skipped) => table.skipped.push(skipped),
                }
            }
        }
        Ok(table)
    }

    /// Refuses what cannot be done at any prime.
    fn validate(&self) -> Result<(), Error> {
        let most = self.primes.end();
        if most - self.primes.start() > Self::MAX_WIDTH.into() {
            return Err(Error::WideRange);
        }
        if let Err(error) = Prime::new(most.clone())
            && most.bits() > Prime::MAX_BITS
        {
            return Err(error.into());
        }
        let longest = self
            .len
            .unwrap_or(most.to_usize().unwrap_or(usize::MAX).max(1));
        check_range("length", longest, 1, Self::MAX_LEN)?;
        check_range("number of measures", self.measures.len(), 1, MAX_MEASURES)?;
        if let Some(len) = self.len {
            self.measures
                .iter()
                .try_for_each(|measure| measure.validate(len))?;
        }
        match self.primes().next() {
            Some(_) => Ok(()),
            None if self.is_restricted => Err(Error::NoPrimeWithPrimitiveRootTwo),
            None => Err(Error::NoPrime),
        }
    }

    /// Saved shares hold these words.
    fn description(&self) -> String {
        let measures: Vec<String> = self.measures.iter().map(Measure::to_string).collect();
        let mut words = format!(
            "{} for p in {}..{}",
            measures.join(","),
            self.primes.start(),
            self.primes.end()
        );
        if self.is_restricted {
            words += " with 2 primitive";
        }
        words.extend(self.len.map(|len| format!(", N = {len}")));
        words.extend(self.start.as_ref().map(|start| format!(", from {start}")));
        words
    }
}
