//! The witnesses that read whole words.
//!
//! A relation has all the members of a parity and of repeats. So those two refuse its other members,
//! and a relation that is damaged is an error and no other witness.

use num_bigint::BigInt;
use num_traits::ToPrimitive;
use serde::de::IgnoredAny;
use serde::{Deserialize, Deserializer, Serialize};

use crate::{Error, Relation, Repeats, Words, WordsError};

/// A member that must not be there.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Absent;

impl<'de> Deserialize<'de> for Absent {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        IgnoredAny::deserialize(deserializer)?;
        Err(serde::de::Error::custom("a member of a relation"))
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct RepeatsRecord {
    start: usize,
    step: usize,
    terms: usize,
    width: usize,
    #[serde(default, skip_serializing)]
    lags: Absent,
    #[serde(default, skip_serializing)]
    coefficients: Absent,
}

impl From<&Repeats> for RepeatsRecord {
    fn from(repeats: &Repeats) -> Self {
        let words = repeats.words();
        Self {
            start: words.start(),
            step: words.step(),
            terms: words.terms(),
            width: words.width(),
            lags: Absent,
            coefficients: Absent,
        }
    }
}

impl TryFrom<RepeatsRecord> for Repeats {
    type Error = Error;

    fn try_from(record: RepeatsRecord) -> Result<Self, Error> {
        Words::new(record.start, record.step, record.terms, record.width).map(Self::new)
    }
}

/// It is written as a string, as many readers of JSON round a number above 2⁵³.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
enum Integer {
    Text(String),
    Signed(i64),
    Unsigned(u64),
}

impl Integer {
    fn of(number: impl ToString) -> Self {
        Self::Text(number.to_string())
    }

    fn value(&self, member: &str) -> Result<BigInt, String> {
        match self {
            Self::Text(text) => text
                .parse()
                .map_err(|_| format!("\"{member}\" takes whole numbers, and not {text:?}")),
            &Self::Signed(number) => Ok(number.into()),
            &Self::Unsigned(number) => Ok(number.into()),
        }
    }

    /// Modulo 2⁶⁴, which is a multiple of every modulus.
    fn residue(&self, member: &str) -> Result<u64, String> {
        let residue = self.value(member)? & BigInt::from(u64::MAX);
        Ok(residue.to_u64().expect("it has 64 bits"))
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct RelationRecord {
    start: usize,
    step: usize,
    terms: usize,
    width: usize,
    order: String,
    lags: Vec<usize>,
    coefficients: Vec<Integer>,
    offset: Integer,
    span: Integer,
}

impl From<&Relation> for RelationRecord {
    fn from(relation: &Relation) -> Self {
        let words = relation.words();
        Self {
            start: words.start(),
            step: words.step(),
            terms: words.terms(),
            width: words.width(),
            order: relation.order().to_string(),
            lags: relation.lags().to_vec(),
            coefficients: relation.coefficients().iter().map(Integer::of).collect(),
            offset: Integer::of(relation.offset()),
            span: Integer::of(relation.span()),
        }
    }
}

impl TryFrom<RelationRecord> for Relation {
    type Error = String;

    fn try_from(record: RelationRecord) -> Result<Self, String> {
        if record.lags.len() != record.coefficients.len() {
            return Err("a relation needs one coefficient for each lag".to_owned());
        }
        let signed = |factor: &Integer| factor.residue("coefficients").map(u64::cast_signed);
        let coefficients = record.coefficients.iter().map(signed);
        let coefficients: Vec<i64> = coefficients.collect::<Result<_, _>>()?;
        let offset = record.offset.residue("offset")?;
        let span = record.span.value("span")?.to_u64();
        let checked = || {
            let words = Words::new(record.start, record.step, record.terms, record.width)?;
            let summands = std::iter::zip(record.lags, coefficients);
            let span = span.ok_or(WordsError::Span)?;
            Self::new(words, record.order.parse()?, summands, offset, span)
        };
        checked().map_err(|error| error.to_string())
    }
}
