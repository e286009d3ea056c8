//! `claim`: an inequality of the user's, on one sequence or in a search for a counterexample.

mod claimed;

use std::ops::RangeInclusive;
use std::time::Duration;

use anyhow::{Context, Result, bail};
use prs_bounds::{BigInt, Budget, Claim, Prime, Sequence, Survey};
use serde_json::{Value, json};

pub use self::claimed::Claimed;
use super::course::{Course, PrimeChoice, clamped_ends};
use crate::caller::Dialect;
use crate::options::unparsable;
use crate::source::Input;

/// What the claim is tried on.
pub enum Scope {
    One(Sequence, Box<Input>),
    AllSequences(RangeInclusive<BigInt>),
    AllLegendre {
        degree: usize,
        choice: PrimeChoice,
        start: Option<BigInt>,
    },
    Along(Course),
}

pub fn parse(text: &str) -> Result<Claim> {
    text.parse().with_context(|| unparsable("the claim", text))
}

impl Scope {
    pub fn default_budget(&self) -> Budget {
        let seconds = match self {
            Self::One(..) => 10,
            Self::AllSequences(_) | Self::AllLegendre { .. } | Self::Along(_) => 60,
        };
        Budget::time(Duration::from_secs(seconds))
    }

    pub fn survey(&self, claim: Claim, dialect: Dialect) -> Result<Survey> {
        let starting = |claim: Claim, start: &Option<BigInt>| {
            start.clone().into_iter().fold(claim, Claim::start)
        };
        let at_primes = |claim: Claim, choice: &PrimeChoice| {
            choice.length.clone().into_iter().fold(claim, Claim::length)
        };
        match self {
            Self::One(sequence, input) => {
                let decision = match input.construction() {
                    Some(construction) => claim.check_window(construction, sequence)?,
                    None => claim.check(sequence)?,
                };
                Ok(Survey::of_one(&input.name, decision))
            }
            Self::AllSequences(ends) => Ok(claim.over_sequences(clamped_ends(ends))?),
            Self::AllLegendre {
                degree,
                choice,
                start,
            } => Ok(at_primes(starting(claim, start), choice)
                .over_legendre(*degree, choice.primes())?),
            Self::Along(course @ Course::Primes { choice, members }) => {
                let member = only(members, dialect)?;
                let claim = at_primes(starting(claim, &member.start), choice);
                let survey =
                    claim.over_primes(choice.primes(), |prime: Prime| member.maker.at(&prime));
                survey.map_err(|error| course.explain(error, dialect))
            }
            Self::Along(Course::Lengths {
                lengths, members, ..
            }) => {
                let member = only(members, dialect)?;
                Ok(starting(claim, &member.start)
                    .over_lengths(lengths.lengths(), &member.construction)?)
            }
        }
    }

    fn subject(&self) -> Subject {
        let searching = |line: String, size: &'static str, json: Value| Subject {
            line,
            size: Some(size),
            json,
            warnings: Vec::new(),
        };
        match self {
            Self::One(_, input) => Subject {
                line: input.to_string(),
                size: None,
                json: json!({ "input": input.json() }),
                warnings: input.warnings(),
            },
            Self::AllSequences(ends) => {
                let [least, most] = [ends.start(), ends.end()].map(BigInt::to_string);
                let line = format!("all sequences of each length from {least} to {most}");
                searching(line, "length", json!({ "all_sequences": [least, most] }))
            }
            Self::AllLegendre {
                degree,
                choice,
                start,
            } => {
                let from = start
                    .as_ref()
                    .map(|start| format!(", from n = {start}"))
                    .unwrap_or_default();
                let line = format!(
                    "Legendre sequence of each monic squarefree f of degree {degree}{from}: {choice}"
                );
                let mut json = choice.json();
                json["all_legendre"] = (*degree).into();
                json["start"] = start.as_ref().map(BigInt::to_string).into();
                searching(line, "prime", json)
            }
            Self::Along(course) => {
                let size = match course {
                    Course::Primes { .. } => "prime",
                    Course::Lengths { .. } => "length",
                };
                let line = format!("{}: {course}", course.names().concat());
                Subject {
                    warnings: course.warnings(),
                    ..searching(line, size, course.json())
                }
            }
        }
    }
}

fn only<T>(members: &[T], dialect: Dialect) -> Result<&T> {
    match (members, dialect) {
        ([member], _) => Ok(member),
        (_, Dialect::Command) => bail!("a claim takes one construction; choose it with --member"),
        (_, Dialect::Python) => bail!("a claim takes one construction"),
    }
}

/// A [`Scope`], as each form of output names it.
struct Subject {
    line: String,
    /// What a size is, unless there is just one sequence.
    size: Option<&'static str>,
    json: Value,
    warnings: Vec<String>,
}
