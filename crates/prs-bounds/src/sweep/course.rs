//! The sequences that a sweep or a claim goes through: those of one prime or one length after another.

use std::ops::RangeInclusive;

use num_traits::ToPrimitive;
use prs_core::Cancel;
use prs_core::internal::sort_by;
use prs_core::parts::Part;

use super::{Length, Primes, Sweep};
use crate::error::check_range;
use crate::{BigInt, BigUint, Construction, Error, Measure, Prime, Sequence};

const MAX_LENGTHS: usize = 1_000_000;

/// About a quarter of a second of one core. A batch is closed when it has this much.
pub(crate) const BATCH_WORK: f64 = 2.5e11;

/// The work of a sequence beside its searches, which is mostly that of the bounds.
const WORK_OF_ANY_PRIME: f64 = 1e9;

/// The same past 2⁶⁴, where it is mostly that of proving it prime.
const WORK_OF_LARGE_PRIME: f64 = 2e10;

/// The work of a term, for each pair of words of the prime. Below 2³¹ it is too little to count.
const WORK_OF_TERM: f64 = 1e5;

/// One sequence to measure.
#[derive(Clone, Debug)]
pub struct Member {
    /// The formula of the sequence.
    pub construction: Construction,
    /// The first index of the sequence, unless that is the usual one.
    pub start: Option<BigInt>,
}

impl Member {
    /// `len`, or else one period, if that is within the limit.
    pub(crate) fn sequence_len(&self, len: Option<usize>) -> Result<usize, Error> {
        let len = match len {
            Some(len) => len,
            None => self
                .construction
                .sequence_len()?
                .to_usize()
                .unwrap_or(usize::MAX),
        };
        check_range("length", len, 1, Sweep::MAX_LEN).map(|()| len)
    }

    /// [So many](Self::sequence_len) terms.
    pub(crate) fn terms(&self, len: Option<usize>, cancel: &Cancel) -> Result<Sequence, Error> {
        let construction = &self.construction;
        let len = self.sequence_len(len)?;
        Ok(construction.cancellable_window(self.first_index(), len, cancel)?)
    }

    pub(crate) fn first_index(&self) -> BigInt {
        let usual = self.construction.first_index();
        self.start.clone().unwrap_or(usual.into())
    }

    /// 0 if it has none.
    pub(super) fn prime(&self) -> BigUint {
        let prime = self.construction.prime();
        prime.map(|prime| prime.value().clone()).unwrap_or_default()
    }
}

/// The members of a family at a prime, or for each the reason that it is not defined.
pub(crate) type Family<'a> = dyn Fn(&Prime) -> Vec<Result<Member, String>> + Sync + 'a;

pub(crate) enum Course<'a> {
    Primes {
        primes: &'a Primes,
        /// `None` is one period.
        length: Option<&'a Length>,
        family: &'a Family<'a>,
    },
    Lengths {
        lengths: &'a Lengths,
        members: &'a [Member],
    },
}

/// One prime or one length of a [`Course`].
pub(crate) struct Station {
    /// How many of the whole course come before it.
    pub(crate) index: u64,
    /// The prime or the length.
    pub(crate) size: BigUint,
    /// `None` on a course of lengths, and where the search for primes was cancelled.
    pub(crate) prime: Option<Prime>,
    /// `None` is one period.
    pub(crate) len: Option<usize>,
    pub(crate) members: Vec<Result<Member, String>>,
    /// Why no member is taken here, whether or not it is defined.
    pub(crate) obstacle: Option<String>,
}

impl Station {
    /// Of a course with one member, or the reason that it is not defined here.
    pub(crate) fn only_member(&self) -> Result<Member, String> {
        self.obstacle
            .clone()
            .map_or_else(|| self.members[0].clone(), Err)
    }

    /// About the work of generating all members and finding `measures` of each.
    pub(crate) fn work(&self, measures: &[Measure]) -> f64 {
        let of_member = |member: &Result<Member, String>| {
            let Ok(member) = member else {
                return WORK_OF_ANY_PRIME;
            };
            // The order of a point takes long to find, and is about p.
            let period = member
                .construction
                .evident_period()
                .unwrap_or(self.size.clone());
            let len = self.len.or(period.to_usize()).unwrap_or(Sweep::MAX_LEN);
            let searches: f64 = measures.iter().map(|measure| measure.work(len)).sum();
            let bits = member.prime().bits();
            let words = bits.div_ceil(u64::BITS.into());
            let generation = len as f64 * WORK_OF_TERM * words.pow(2) as f64;
            match bits {
                ..=31 => WORK_OF_ANY_PRIME + searches,
                32..=64 => WORK_OF_ANY_PRIME + searches + generation,
                65.. => WORK_OF_LARGE_PRIME + searches + generation,
            }
        };
        self.members.iter().map(of_member).sum()
    }
}

impl<'a> Course<'a> {
    /// Bounds on the sizes of its stations.
    pub(crate) fn ends(&self) -> RangeInclusive<BigInt> {
        let or_zero = |end: Option<&usize>| BigInt::from(end.copied().unwrap_or(0));
        match *self {
            Self::Primes { primes, .. } => primes.ends(),
            Self::Lengths { lengths, .. } => or_zero(lengths.0.first())..=or_zero(lengths.0.last()),
        }
    }

    /// Refuses what cannot be done at any station.
    pub(crate) fn validate(&self, cancel: &Cancel) -> Result<(), Error> {
        match *self {
            Self::Primes { primes, length, .. } => {
                primes.validate()?;
                let (_, most) = primes.ends().into_inner();
                let longest = match length {
                    Some(length) if length.fixed().is_some() => length.at_number(most)?,
                    // Where the expression gives no length, only that prime is skipped.
                    Some(length) => length.at_number(most).unwrap_or(1).max(1),
                    None => most.max(1.into()).to_usize().unwrap_or(usize::MAX),
                };
                check_range("length", longest, 1, Sweep::MAX_LEN)?;
                primes.refuse_if_empty(cancel)
            }
            Self::Lengths { lengths, .. } => lengths.validate(),
        }
    }

    /// Those of `part`, from the index `from` on.
    ///
    /// They are dealt forth and back, as the work grows steadily with them. Saved parts rely on that.
    pub(crate) fn stations(
        &self,
        part: Part,
        from: u64,
        cancel: Cancel,
    ) -> Box<dyn Iterator<Item = Station> + 'a> {
        let is_wanted = move |index: u64| index >= from && part.is_dealt(index);
        match *self {
            Self::Primes {
                primes,
                length,
                family,
            } => {
                let found = (0..).zip(primes.iter(cancel));
                Box::new(found.filter_map(move |(index, found)| match found {
                    Ok(prime) => {
                        is_wanted(index).then(|| at_prime(index, prime, primes, length, family))
                    }
                    // Every part is told where a cancelled search stopped.
                    Err(stop) => Some(Station {
                        index,
                        size: stop.prime,
                        prime: None,
                        len: None,
                        members: vec![Err(stop.reason.clone())],
                        obstacle: Some(stop.reason),
                    }),
                }))
            }
            Self::Lengths { lengths, members } => {
                let wanted = (0..)
                    .zip(&lengths.0)
                    .filter(move |&(index, _)| is_wanted(index));
                Box::new(wanted.map(move |(index, &len)| Station {
                    index,
                    size: len.into(),
                    prime: None,
                    len: Some(len),
                    members: members.iter().cloned().map(Ok).collect(),
                    obstacle: None,
                }))
            }
        }
    }
}

fn at_prime(
    index: u64,
    prime: Prime,
    primes: &Primes,
    length: Option<&Length>,
    family: &Family<'_>,
) -> Station {
    let len = length.map(|length| length.at(&prime)).transpose();
    let obstacle = match (primes.doubt(&prime), &len) {
        (Some(doubt), _) => Some(format!("it is not known if 2 is a primitive root: {doubt}")),
        (None, Err(error)) => Some(format!("the length has no value: {error}")),
        (None, Ok(_)) => None,
    };

    Station {
        index,
        size: prime.value().clone(),
        len: len.unwrap_or_default(),
        members: family(&prime),
        obstacle,
        prime: Some(prime),
    }
}

/// Lengths N in rising order, each once.
#[derive(Clone, Debug)]
pub(crate) struct Lengths(pub(crate) Vec<usize>);

impl Lengths {
    pub(crate) fn new(lengths: impl IntoIterator<Item = usize>) -> Self {
        let mut lengths = Vec::from_iter(lengths.into_iter().take(MAX_LENGTHS + 1));
        // A list that was cut off has to stay too long.
        if lengths.len() <= MAX_LENGTHS {
            sort_by(&mut lengths, Ord::cmp);
            lengths.dedup();
        }
        Self(lengths)
    }

    pub(crate) fn validate(&self) -> Result<(), Error> {
        if !(1..=MAX_LENGTHS).contains(&self.0.len()) {
            return Err(Error::NumberOfLengths { most: MAX_LENGTHS });
        }
        self.0
            .iter()
            .try_for_each(|&len| check_range("length", len, 1, Sweep::MAX_LEN))
    }
}
