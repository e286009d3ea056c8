//! The primes of a sweep.

use std::fmt;
use std::ops::{Range, RangeInclusive};

use num_traits::{Signed, Zero};
use prs_constructions::Answer;
use prs_core::Cancel;
use prs_core::internal::sort_by;

use super::{Skipped, Sweep};
use crate::{BigInt, Doubt, Error, Prime};

/// Below 2⁶⁴ this many numbers are tried in milliseconds. They are tried even after a cancellation,
/// so that a short range still has all its primes listed.
const NUMBERS_ALWAYS_TRIED: u32 = 1 << 13;

/// The primes of a range or of a list, or some of them. They are taken in rising order, each once.
///
/// A range converts into it, and so does an array or a `Vec`, as a list.
///
/// ```
/// use prs_bounds::sweep::Primes;
/// assert_eq!(Primes::from(3..=30).congruent(3, 4).to_string(), "3..30 congruent to 3 mod 4");
/// assert_eq!(Primes::from([101, 7, 7]).to_string(), "7,101");
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Primes {
    pool: Pool,
    classes: Vec<Class>,
    is_restricted: bool,
}

#[derive(Clone, Debug)]
enum Pool {
    Range(RangeInclusive<BigInt>),
    /// It rises.
    List(Vec<BigInt>),
}

#[derive(Clone, Debug)]
struct Class {
    residue: BigInt,
    modulus: BigInt,
}

impl Class {
    fn has(&self, number: &BigInt) -> bool {
        ((number - &self.residue) % &self.modulus).is_zero()
    }
}

impl Primes {
    fn of(pool: Pool) -> Self {
        Self {
            pool,
            classes: Vec::new(),
            is_restricted: false,
        }
    }

    /// The primes of a list. Any other number among them is refused when they are used.
    pub fn list(primes: impl IntoIterator<Item = impl Into<BigInt>>) -> Self {
        let mut primes = Vec::from_iter(primes.into_iter().map(Into::into));
        sort_by(&mut primes, Ord::cmp);
        primes.dedup();
        Self::of(Pool::List(primes))
    }

    /// Keeps to the primes p ≡ `residue` modulo `modulus`, which must be positive.
    pub fn congruent(mut self, residue: impl Into<BigInt>, modulus: impl Into<BigInt>) -> Self {
        self.classes.push(Class {
            residue: residue.into(),
            modulus: modulus.into(),
        });
        self
    }

    /// Keeps to the primes with 2 as a primitive root. One at which that stays unknown is skipped.
    pub fn with_primitive_root_two(self) -> Self {
        Self {
            is_restricted: true,
            ..self
        }
    }

    /// The ends of the range, or the least and the greatest of the list.
    pub(crate) fn ends(&self) -> RangeInclusive<BigInt> {
        let or_zero = |end: Option<&BigInt>| end.cloned().unwrap_or_default();
        match &self.pool {
            Pool::Range(range) => range.clone(),
            Pool::List(list) => or_zero(list.first())..=or_zero(list.last()),
        }
    }

    /// Refuses what cannot be listed. It tests no number of a range but the last.
    pub(super) fn validate(&self) -> Result<(), Error> {
        if self
            .classes
            .iter()
            .any(|class| !class.modulus.is_positive())
        {
            return Err(Error::ClassModulus);
        }
        match &self.pool {
            Pool::Range(range) if range.end() - range.start() > Sweep::MAX_WIDTH.into() => {
                Err(Error::WideRange)
            }
            Pool::Range(range) if range.end().bits() > Prime::MAX_BITS => {
                Ok(Prime::new(range.end().clone()).map(drop)?)
            }
            Pool::Range(_) => Ok(()),
            Pool::List(list) => Ok(list
                .iter()
                .try_for_each(|number| Prime::new(number.clone()).map(drop))?),
        }
    }

    pub(super) fn refuse_if_empty(&self, cancel: &Cancel) -> Result<(), Error> {
        match self.iter(cancel.clone()).next() {
            Some(_) => Ok(()),
            None if !self.classes.is_empty() => Err(Error::NoPrimeInClass),
            None if self.is_restricted => Err(Error::NoPrimeWithPrimitiveRootTwo),
            None => Err(Error::NoPrime),
        }
    }

    fn numbers(&self) -> Box<dyn Iterator<Item = BigInt> + '_> {
        match &self.pool {
            Pool::Range(range) => {
                let from_least =
                    std::iter::successors(Some(range.start().clone()), |number| Some(number + 1));
                Box::new(from_least.take_while(|number| range.contains(number)))
            }
            Pool::List(list) => Box::new(list.iter().cloned()),
        }
    }

    /// The primes that are dealt to the parts. If `cancel` is raised, the last item says where.
    pub(super) fn iter(&self, cancel: Cancel) -> impl Iterator<Item = Result<Prime, Skipped>> + '_ {
        let (least, _) = self.ends().into_inner();
        let is_quick = move |number: &BigInt| {
            number.bits() <= u64::BITS.into() && number - &least < NUMBERS_ALWAYS_TRIED.into()
        };
        let mut numbers = self
            .numbers()
            .filter(|number| number.bit(0) || *number == 2.into());
        let mut has_stopped = false;
        std::iter::from_fn(move || {
            while !has_stopped {
                let number = numbers.next()?;
                has_stopped = cancel.is_cancelled() && !is_quick(&number);
                if has_stopped {
                    return Some(Err(Skipped {
                        prime: number.into_parts().1,
                        reason: "the sweep was cancelled, and tried no number from this one on"
                            .to_owned(),
                        len: None,
                    }));
                }
                if self.classes.iter().all(|class| class.has(&number))
                    && let Ok(prime) = Prime::new(number)
                    && (!self.is_restricted || prime.has_primitive_root_two() != Answer::No)
                {
                    return Some(Ok(prime));
                }
            }
            None
        })
    }

    /// Why a prime of [`iter`](Self::iter) may not belong to them.
    pub(super) fn doubt(&self, prime: &Prime) -> Option<Doubt> {
        match self.is_restricted.then(|| prime.has_primitive_root_two())? {
            Answer::Unknown(Doubt::ProbablePrime) | Answer::Yes | Answer::No => None,
            Answer::Unknown(doubt) => Some(doubt),
        }
    }
}

impl<T: Into<BigInt>> From<RangeInclusive<T>> for Primes {
    fn from(range: RangeInclusive<T>) -> Self {
        let (least, most) = range.into_inner();
        Self::of(Pool::Range(least.into().max(BigInt::ZERO)..=most.into()))
    }
}

impl<T: Into<BigInt>> From<Range<T>> for Primes {
    fn from(range: Range<T>) -> Self {
        Self::from(range.start.into()..=range.end.into() - 1u8)
    }
}

impl<T: Into<BigInt>> From<Vec<T>> for Primes {
    fn from(primes: Vec<T>) -> Self {
        Self::list(primes)
    }
}

impl<T: Into<BigInt>, const COUNT: usize> From<[T; COUNT]> for Primes {
    fn from(primes: [T; COUNT]) -> Self {
        Self::list(primes)
    }
}

/// Saved shares hold these words.
impl fmt::Display for Primes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.pool {
            Pool::Range(range) => write!(f, "{}..{}", range.start(), range.end())?,
            Pool::List(list) => {
                f.write_str(&Vec::from_iter(list.iter().map(BigInt::to_string)).join(","))?
            }
        }
        for Class { residue, modulus } in &self.classes {
            write!(f, " congruent to {residue} mod {modulus}")?;
        }
        if self.is_restricted {
            f.write_str(" with 2 primitive")?;
        }
        Ok(())
    }
}
