//! The work at each prime. Small primes are done side by side, and a large one on all threads.

use num_traits::ToPrimitive;
use prs_core::internal::map_all;
use prs_core::parts::Part;

use super::{Row, Skipped, Sweep};
use crate::certificate::best_on;
use crate::error::check_range;
use crate::{BigInt, BigUint, Construction, Error, Facts, Measure, Prime};

/// About a quarter of a second of one core. A batch is closed when it has this much.
const BATCH_WORK: f64 = 2.5e11;

/// The work of a prime beside its searches, which is mostly that of the bounds.
const WORK_OF_ANY_PRIME: f64 = 1e9;

/// The same past 2⁶⁴, where it is mostly that of proving it prime.
const WORK_OF_LARGE_PRIME: f64 = 2e10;

/// The work of a term, for each pair of words of the prime. Below 2³¹ it is too little to count.
const WORK_OF_TERM: f64 = 1e5;

/// One sequence to measure at a prime.
#[derive(Clone, Debug)]
pub struct Member {
    /// Its formula.
    pub construction: Construction,
    /// Its first index, unless that is the usual one.
    pub start: Option<BigInt>,
}

/// The members of a family at a prime, or for each the reason that it is not defined.
type Family<'a> = dyn Fn(&Prime) -> Vec<Result<Member, String>> + Sync + 'a;

/// The results of one prime.
#[derive(Debug)]
pub struct AtPrime {
    /// How many primes of the whole sweep come before it.
    pub index: u64,
    /// The modulus.
    pub prime: BigUint,
    /// For each member, a row for each measure.
    pub members: Vec<Result<Vec<Row>, Skipped>>,
}

impl Sweep {
    /// The results of the primes of `part` from the index `from` on, a few at a time.
    ///
    /// Primes are dealt forth and back, as the work grows steadily with them. Saved parts rely on that.
    #[doc(hidden)]
    pub fn batches<'a>(
        &'a self,
        family: &'a Family<'a>,
        part: Part,
        from: u64,
    ) -> Result<impl Iterator<Item = Vec<AtPrime>> + 'a, Error> {
        self.validate()?;
        // Every part is told where a cancelled search stopped.
        let is_left = move |(index, found): &(u64, Result<Prime, Skipped>)| {
            found.is_err() || *index >= from && part.is_dealt(*index)
        };
        let mut primes = (0..).zip(self.primes()).filter(is_left);
        Ok(std::iter::from_fn(move || {
            let mut batch = Vec::new();
            let mut stop = None;
            let mut work = 0.0;
            while work < BATCH_WORK
                && let Some((index, found)) = primes.next()
            {
                match found {
                    Ok(prime) => {
                        let members = family(&prime);
                        work += self.work_at(&prime) * members.len() as f64;
                        batch.push((index, prime, members));
                    }
                    Err(skipped) => {
                        stop = Some(AtPrime {
                            index,
                            prime: skipped.prime.clone(),
                            members: vec![Err(skipped)],
                        });
                    }
                }
            }
            let at_prime =
                |(index, prime, members): (u64, Prime, Vec<Result<Member, String>>)| AtPrime {
                    index,
                    members: members
                        .into_iter()
                        .map(|member| self.of_member(&prime, member))
                        .collect(),
                    prime: prime.value().clone(),
                };
            let mut results = map_all(batch, at_prime);
            results.extend(stop);
            (!results.is_empty()).then_some(results)
        }))
    }

    fn work_at(&self, prime: &Prime) -> f64 {
        let len = self
            .len
            .or(prime.value().to_usize())
            .unwrap_or(Self::MAX_LEN);
        let searches: f64 = self.measures.iter().map(|measure| measure.work(len)).sum();
        let words = prime.value().bits().div_ceil(u64::BITS.into());
        let generation = len as f64 * WORK_OF_TERM * words.pow(2) as f64;
        match prime.value().bits() {
            ..=31 => WORK_OF_ANY_PRIME + searches,
            32..=64 => WORK_OF_ANY_PRIME + searches + generation,
            65.. => WORK_OF_LARGE_PRIME + searches + generation,
        }
    }

    fn of_member(
        &self,
        prime: &Prime,
        member: Result<Member, String>,
    ) -> Result<Vec<Row>, Skipped> {
        let rows = match (self.doubt(prime), member) {
            (Some(doubt), _) => Err(format!("it is not known if 2 is a primitive root: {doubt}")),
            (None, _) if self.search.is_cancelled() => Err("the sweep was cancelled".to_owned()),
            (None, Err(reason)) => Err(reason),
            (None, Ok(member)) => self.rows(prime, &member).map_err(|error| error.to_string()),
        };
        rows.map_err(|reason| Skipped {
            prime: prime.value().clone(),
            reason,
        })
    }

    fn rows(&self, prime: &Prime, member: &Member) -> Result<Vec<Row>, Error> {
        let construction = &member.construction;
        let len = match self.len {
            Some(len) => len,
            None => construction.period()?.to_usize().unwrap_or(usize::MAX),
        };
        check_range("length", len, 1, Self::MAX_LEN)?;
        let start = member
            .start
            .clone()
            .unwrap_or(construction.first_index().into());
        let sequence =
            construction.cancellable_window(start, len, &self.search.current_cancel())?;
        let facts = Facts::new(len).construction(construction);

        let mut rows = Vec::new();
        for mut finding in self.search.measure_all(&sequence, &self.measures)? {
            let measure = finding.measure;
            finding
                .witness
                .take_if(|_| measure == Measure::LinearComplexity);
            rows.push(Row {
                prime: prime.value().clone(),
                len,
                finding,
                typical: measure.typical(len),
                bound: best_on(construction, &facts, measure),
            });
        }
        Ok(rows)
    }
}
