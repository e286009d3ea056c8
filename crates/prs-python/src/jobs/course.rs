//! The primes or the lengths of `sweep` and `claim`, and their members.

use std::num::NonZeroUsize;
use std::ops::RangeInclusive;

use anyhow::{Context, Result, bail, ensure};
use prs_bounds::prs_measures::Cancel;
use prs_bounds::sweep::{Length, Member};
use prs_bounds::{BigInt, Construction, Prime, Recipe, Sequence};
use prs_front::caller::Dialect;
use prs_front::jobs::course::{AtAnyPrime, Course, Maker, Numbers, PrimeChoice};
use prs_front::options::{explain_recipe, length_in_p, named_integer, unparsable};
use prs_front::source::Terms;
use serde::Deserialize;

use crate::call::Asker;
use crate::terms::all_of;

#[derive(Deserialize)]
pub(super) struct CourseOptions {
    members: Vec<MemberOptions>,
    warnings: Vec<String>,
    primes: Option<NumberOptions>,
    lengths: Option<NumberOptions>,
    two_primitive: bool,
    start: Option<String>,
    length: Option<LengthOptions>,
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum MemberOptions {
    Recipe(Recipe),
    /// The name of a member whose terms the caller is asked for.
    Asked(String),
}

#[derive(Deserialize)]
#[serde(untagged)]
enum NumberOptions {
    Range {
        ends: [String; 2],
        step: NonZeroUsize,
    },
    List(Vec<String>),
}

#[derive(Deserialize)]
#[serde(untagged)]
enum LengthOptions {
    Fixed(usize),
    InP(String),
}

pub(super) fn ends(noun: &str, [least, most]: &[String; 2]) -> Result<RangeInclusive<BigInt>> {
    Ok(named_integer(&format!("the least {noun}"), least)?
        ..=named_integer(&format!("the greatest {noun}"), most)?)
}

impl NumberOptions {
    fn numbers(&self, noun: &str) -> Result<Numbers> {
        Ok(match self {
            Self::Range { ends: texts, step } => Numbers::Range {
                ends: ends(noun, texts)?,
                step: step.get(),
            },
            Self::List(list) => {
                let number = |text: &String| named_integer(&format!("the {noun}"), text);
                Numbers::List(list.iter().map(number).collect::<Result<_>>()?)
            }
        })
    }
}

impl CourseOptions {
    pub(super) fn start(&self) -> Result<Option<BigInt>> {
        self.start
            .as_ref()
            .map(|start| named_integer("the start", start))
            .transpose()
    }

    pub(super) fn prime_choice(&self) -> Result<PrimeChoice> {
        let length = |length: &LengthOptions| match length {
            LengthOptions::Fixed(len) => Ok(Length::from(*len)),
            LengthOptions::InP(text) => {
                length_in_p(text).with_context(|| unparsable("the length", text))
            }
        };
        Ok(PrimeChoice {
            numbers: self
                .primes
                .as_ref()
                .context("primes are needed")?
                .numbers("prime")?,
            class: None,
            two_primitive: self.two_primitive,
            length: self.length.as_ref().map(length).transpose()?,
        })
    }

    pub(super) fn course(&self, asker: &Asker, cancel: &Cancel) -> Result<Course> {
        let members = self.members.iter().enumerate();
        let Some(lengths) = &self.lengths else {
            let at_any_prime = |(index, member): (usize, &MemberOptions)| {
                Ok(AtAnyPrime {
                    maker: member.maker(index, asker, cancel)?,
                    start: self.start()?,
                })
            };
            return Ok(Course::Primes {
                members: members.map(at_any_prime).collect::<Result<_>>()?,
                choice: self.prime_choice()?,
            });
        };
        let lengths = lengths.numbers("length")?;
        let (_, longest) = lengths.ends().into_inner();
        let members = members.map(|(index, member)| member.held(asker.ask(index, None), &longest));
        Ok(Course::Lengths {
            members: members.collect::<Result<_>>()?,
            lengths,
            warnings: self.warnings.clone(),
        })
    }
}

impl MemberOptions {
    fn maker(&self, index: usize, asker: &Asker, cancel: &Cancel) -> Result<Maker> {
        match self {
            Self::Recipe(recipe) => {
                recipe
                    .validate()
                    .map_err(|error| explain_recipe(error, recipe, Dialect::Python))?;
                Ok(Maker::Recipe(recipe.clone()))
            }
            Self::Asked(name) => {
                let asker = asker.clone();
                let cancel = cancel.clone();
                let terms = move |prime: &Prime| {
                    let terms = asker
                        .ask(index, Some(prime.value().clone()))
                        .ok_or("the function returns None")?;
                    let sequence = all_of(&terms, &cancel).map_err(|error| error.to_string())?;
                    Ok(Sequence::clone(&sequence))
                };
                Ok(Maker::Function {
                    name: name.clone(),
                    terms: Box::new(terms),
                })
            }
        }
    }

    /// For a sweep over lengths up to `longest`.
    fn held(&self, terms: Option<Terms>, longest: &BigInt) -> Result<Member> {
        let (Self::Asked(name), Some(terms)) = (self, terms) else {
            bail!("lengths need a Sequence");
        };
        let count = terms.count();
        ensure!(
            *longest <= count.into(),
            "the lengths go up to {longest}, but there are only {count} terms"
        );
        Ok(match terms {
            Terms::Packed { sequence, .. } => Member {
                construction: Construction::from_terms(name, None, Sequence::clone(&sequence))?,
                start: None,
            },
            Terms::Window {
                construction,
                start,
                ..
            } => Member {
                start: Some(start).filter(|start| *start != construction.first_index().into()),
                construction: Construction::clone(&construction),
            },
        })
    }
}
