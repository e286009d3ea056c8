//! The surveys of all sequences of a length, and of all Legendre sequences of a degree.

use std::ops::RangeInclusive;

use prs_constructions::Answer;
use prs_core::Cancel;

use super::account::Account;
use super::census::{Population, row_of};
use super::trial::Origin;
use super::{Claim, Row, Survey};
use crate::error::check_range;
use crate::sweep::course::{Course, Lengths, Station};
use crate::sweep::{Member, Primes, family_of_one};
use crate::{BigInt, BigUint, Construction, Error, Polynomial, Prime, Sequence};

/// Takes `rows` until one ends the survey.
fn survey(claim: &Claim, rows: impl Iterator<Item = Result<Row, Error>>) -> Result<Survey, Error> {
    let mut taken = Vec::new();
    for row in rows {
        taken.push(row?);
        if taken.last().is_some_and(Row::is_last) {
            break;
        }
    }
    Ok(Survey::of(claim.text.clone(), taken))
}

pub(super) fn all_sequences(
    claim: &Claim,
    lengths: RangeInclusive<usize>,
) -> Result<Survey, Error> {
    if *lengths.end() > Claim::MAX_CASES.ilog2() as usize {
        return Err(Error::TooManyCases);
    }
    Lengths::new(lengths.clone()).validate()?;
    let mut account = Account::new(
        claim,
        BigInt::from(*lengths.start())..=BigInt::from(*lengths.end()),
    );
    let dealt = (0..)
        .zip(lengths)
        .filter(|&(index, _)| claim.part.is_dealt(index));
    survey(
        claim,
        dealt.map(|(_, len)| row_of(claim, &AllSequences { len }, &mut account)),
    )
}

/// The terms of a sequence are the binary digits of its index, from the highest down.
struct AllSequences {
    len: usize,
}

impl AllSequences {
    fn sequence(&self, index: u64) -> Sequence {
        let word = index.reverse_bits() >> (u64::BITS as usize - self.len);
        prs_core::internal::sequence_of(vec![word], self.len)
    }
}

impl Population for AllSequences {
    fn size(&self) -> BigUint {
        self.len.into()
    }

    fn origin(&self) -> Origin {
        Origin::default()
    }

    fn sequence_len(&self) -> usize {
        self.len
    }

    fn indices(&self) -> u64 {
        1 << self.len
    }

    fn work(&self) -> f64 {
        0.0
    }

    fn terms(&self, index: u64) -> Result<Option<Sequence>, Error> {
        Ok(Some(self.sequence(index)))
    }

    fn example(&self, index: u64) -> String {
        self.sequence(index).to_string()
    }
}

pub(super) fn all_legendre(claim: &Claim, degree: usize, primes: &Primes) -> Result<Survey, Error> {
    check_range("degree", degree, 1, Polynomial::MAX_DEGREE)?;
    // The sequence of x stands for all at its prime: each has the same length, or the same obstacle.
    let x = Polynomial::new([0, 1])?;
    let course = Course::Primes {
        primes,
        length: claim.length.as_ref(),
        family: &family_of_one(
            |prime| Construction::legendre(x.clone(), prime),
            &claim.start,
        ),
    };
    let cancel = claim.search.current_cancel();
    course.validate(&cancel)?;
    if primes.ends().end().pow(degree as u32) > Claim::MAX_CASES.into() {
        return Err(Error::TooManyCases);
    }
    let mut account = Account::new(claim, primes.ends());
    let at_station = |station: Station| {
        let size = station.size.clone();
        match AllLegendre::at(station, degree) {
            _ if claim.search.is_cancelled() => Ok(Row::not_reached(size)),
            Ok(population) => row_of(claim, &population, &mut account),
            Err(reason) => Ok(Row::not_applicable(size, reason)),
        }
    };
    survey(
        claim,
        course.stations(claim.part, 0, cancel).map(at_station),
    )
}

/// The coefficients of f below its leading 1 are the digits of its index in the base p.
struct AllLegendre {
    prime: Prime,
    p: u64,
    degree: usize,
    start: Option<BigInt>,
    len: usize,
}

impl AllLegendre {
    /// The work of testing a polynomial and setting out on its terms, and that of each term.
    const WORK: f64 = 1e7;
    const TERM_WORK: f64 = 1e3;

    /// Or the reason that the station has no sequences.
    fn at(station: Station, degree: usize) -> Result<Self, String> {
        let member = station.only_member()?;
        let prime = member
            .construction
            .prime()
            .expect("a Legendre sequence has a prime");
        let reason = |cause: Error| cause.to_string();
        let len = member.sequence_len(station.len).map_err(reason)?;
        // One term shows whether the start is allowed.
        member.terms(Some(1), &Cancel::new()).map_err(reason)?;
        Ok(Self {
            p: prime.to_u64().expect("the number of cases is limited"),
            prime,
            degree,
            start: member.start,
            len,
        })
    }

    fn polynomial(&self, index: u64) -> Polynomial {
        let digits = (0..self.degree as u32).map(|place| index / self.p.pow(place) % self.p);
        Polynomial::new(digits.chain([1])).expect("the degree is within the limit")
    }
}

impl Population for AllLegendre {
    fn size(&self) -> BigUint {
        self.p.into()
    }

    fn origin(&self) -> Origin {
        Origin {
            prime: Some(self.p.into()),
            degree: Some(self.degree),
        }
    }

    fn sequence_len(&self) -> usize {
        self.len
    }

    fn indices(&self) -> u64 {
        self.p.pow(self.degree as u32)
    }

    fn work(&self) -> f64 {
        Self::WORK + Self::TERM_WORK * self.len as f64
    }

    fn terms(&self, index: u64) -> Result<Option<Sequence>, Error> {
        let polynomial = self.polynomial(index);
        if polynomial.is_squarefree(&self.prime) != Answer::Yes {
            return Ok(None);
        }
        let member = Member {
            construction: Construction::legendre(polynomial, self.prime.clone())?,
            start: self.start.clone(),
        };
        member.terms(Some(self.len), &Cancel::new()).map(Some)
    }

    fn example(&self, index: u64) -> String {
        self.polynomial(index).to_string()
    }
}
