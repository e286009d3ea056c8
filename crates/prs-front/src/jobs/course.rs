//! The primes or the lengths that `sweep` and `claim` go through, and the sequences at each.

use std::fmt;
use std::ops::RangeInclusive;

use anyhow::anyhow;
use num_traits::{Signed, ToPrimitive};
use prs_bounds::sweep::{Length, Member, Primes};
use prs_bounds::{BigInt, Construction, Error, Prime, Recipe, Sequence};
use serde_json::{Value, json};

use crate::caller::Dialect;

/// A report names this many numbers of a list.
const SHOWN_NUMBERS: usize = 8;

pub enum Course {
    Primes {
        choice: PrimeChoice,
        members: Vec<AtAnyPrime>,
    },
    Lengths {
        lengths: Numbers,
        members: Vec<Member>,
        /// The doubts about how the members were read.
        warnings: Vec<String>,
    },
}

#[derive(Clone)]
pub enum Numbers {
    Range {
        ends: RangeInclusive<BigInt>,
        step: usize,
    },
    List(Vec<BigInt>),
}

/// Which primes, and how many terms at each.
pub struct PrimeChoice {
    /// A step makes a residue class.
    pub numbers: Numbers,
    /// The residue and the modulus.
    pub class: Option<(BigInt, BigInt)>,
    /// Whether it keeps to the primes with 2 as a primitive root.
    pub two_primitive: bool,
    /// `None` is one period.
    pub length: Option<Length>,
}

/// One member of a family.
pub struct AtAnyPrime {
    pub maker: Maker,
    pub start: Option<BigInt>,
}

/// The terms at a prime, or the reason that there are none.
pub type Function = Box<dyn Fn(&Prime) -> Result<Sequence, String> + Send + Sync>;

pub enum Maker {
    Recipe(Recipe),
    Function { name: String, terms: Function },
}

impl Numbers {
    /// One that no `usize` holds becomes 0 or the greatest, and is refused as that.
    pub fn lengths(&self) -> Box<dyn Iterator<Item = usize> + '_> {
        match self {
            Self::Range { ends, step } => Box::new(clamped_ends(ends).step_by(*step)),
            Self::List(list) => Box::new(list.iter().map(clamped)),
        }
    }

    pub fn ends(&self) -> RangeInclusive<BigInt> {
        let or_zero = |end: Option<&BigInt>| end.cloned().unwrap_or_default();
        match self {
            Self::Range { ends, .. } => ends.clone(),
            Self::List(list) => or_zero(list.iter().min())..=or_zero(list.iter().max()),
        }
    }

    fn json(&self) -> Value {
        let texts = |numbers: &[&BigInt]| Vec::from_iter(numbers.iter().map(ToString::to_string));
        match self {
            Self::Range { ends, step } => {
                json!({ "ends": texts(&[ends.start(), ends.end()]), "step": step })
            }
            Self::List(list) => json!({ "list": texts(&Vec::from_iter(list)) }),
        }
    }
}

fn clamped(number: &BigInt) -> usize {
    let nearest_end = if number.is_negative() { 0 } else { usize::MAX };
    number.to_usize().unwrap_or(nearest_end)
}

pub fn clamped_ends(ends: &RangeInclusive<BigInt>) -> RangeInclusive<usize> {
    clamped(ends.start())..=clamped(ends.end())
}

/// As in "for each prime p from 3 to 99".
impl fmt::Display for Numbers {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Range { ends, step: 1 } => write!(f, "from {} to {}", ends.start(), ends.end()),
            Self::Range { ends, step } => write!(
                f,
                "from {} to {} in steps of {step}",
                ends.start(),
                ends.end()
            ),
            Self::List(list) => {
                let shown = Vec::from_iter(list.iter().take(SHOWN_NUMBERS).map(BigInt::to_string));
                let more = if list.len() > shown.len() {
                    ", …"
                } else {
                    ""
                };
                write!(f, "of {}{more}", shown.join(", "))
            }
        }
    }
}

impl PrimeChoice {
    pub fn primes(&self) -> Primes {
        let mut primes = match &self.numbers {
            Numbers::Range { ends, step: 1 } => Primes::from(ends.clone()),
            Numbers::Range { ends, step } => {
                Primes::from(ends.clone()).congruent(ends.start().clone(), *step)
            }
            Numbers::List(list) => Primes::from(list.clone()),
        };
        if let Some((residue, modulus)) = self.class.clone() {
            primes = primes.congruent(residue, modulus);
        }
        if self.two_primitive {
            primes = primes.with_primitive_root_two();
        }
        primes
    }

    /// Each member that says nothing new is left out.
    pub fn json(&self) -> Value {
        let ends = self.numbers.ends();
        let mut json = json!({
            "primes": [ends.start().to_string(), ends.end().to_string()],
            "two_primitive": self.two_primitive,
        });
        if !matches!(self.numbers, Numbers::Range { step: 1, .. }) {
            json["among"] = self.numbers.json();
        }
        if let Some((residue, modulus)) = &self.class {
            json["residue"] = residue.to_string().into();
            json["modulus"] = modulus.to_string().into();
        }
        json
    }
}

impl fmt::Display for PrimeChoice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.length {
            Some(length) => write!(f, "{length} terms")?,
            None => f.write_str("one period")?,
        }
        write!(f, " for each prime p {}", self.numbers)?;
        if let Some((residue, modulus)) = &self.class {
            write!(f, " that is {residue} mod {modulus}")?;
        }
        f.write_str(if self.two_primitive {
            " with 2 primitive"
        } else {
            ""
        })
    }
}

impl Maker {
    pub fn at(&self, prime: &Prime) -> Result<Construction, String> {
        match self {
            Self::Recipe(recipe) => recipe.at(prime).map_err(|error| error.to_string()),
            Self::Function { name, terms } => {
                Construction::from_terms(name, prime.clone(), terms(prime)?)
                    .map_err(|error| error.to_string())
            }
        }
    }
}

/// How reports name one member.
struct Label<'a> {
    name: String,
    recipe: Value,
    start: &'a Option<BigInt>,
}

impl Course {
    fn labels(&self) -> Vec<Label<'_>> {
        let mut labels = Vec::new();
        match self {
            Self::Primes { members, .. } => {
                for AtAnyPrime { maker, start } in members {
                    let (name, recipe) = match maker {
                        Maker::Recipe(recipe) => (recipe.title(), json!(recipe)),
                        Maker::Function { name, .. } => {
                            (name.clone(), json!({ "kind": "own", "name": name }))
                        }
                    };
                    labels.push(Label {
                        name,
                        recipe,
                        start,
                    });
                }
            }
            Self::Lengths { members, .. } => {
                labels.extend(members.iter().map(
                    |Member {
                         construction,
                         start,
                     }| Label {
                        name: construction.to_string(),
                        recipe: json!(construction.recipe()),
                        start,
                    },
                ));
            }
        }
        labels
    }

    pub fn ends(&self) -> RangeInclusive<BigInt> {
        match self {
            Self::Primes { choice, .. } => choice.numbers.ends(),
            Self::Lengths { lengths, .. } => lengths.ends(),
        }
    }

    pub fn warnings(&self) -> Vec<String> {
        match self {
            Self::Primes { .. } => Vec::new(),
            Self::Lengths { warnings, .. } => warnings.clone(),
        }
    }

    /// One for each member.
    pub fn names(&self) -> Vec<String> {
        let name = |label: Label<'_>| match label.start {
            Some(start) => format!("{}, from n = {start}", label.name),
            None => label.name,
        };
        self.labels().into_iter().map(name).collect()
    }

    pub fn json(&self) -> Value {
        let member = |Label {
                          mut recipe, start, ..
                      }: Label<'_>| {
            recipe["start"] = start.as_ref().map(BigInt::to_string).into();
            recipe
        };
        let mut json =
            json!({ "constructions": Vec::from_iter(self.labels().into_iter().map(member)) });
        let of_sizes = match self {
            Self::Primes { choice, .. } => choice.json(),
            Self::Lengths { lengths, .. } => json!({ "lengths": lengths.json() }),
        };
        for (key, value) in of_sizes.as_object().into_iter().flatten() {
            json[key] = value.clone();
        }
        json
    }

    /// With what is done about a period that is too long.
    pub fn explain(&self, error: Error, dialect: Dialect) -> anyhow::Error {
        match (error, self) {
            (
                Error::OutOfRange {
                    name: "length",
                    most,
                    ..
                },
                Self::Primes { .. },
            ) => anyhow!(
                "a sequence is limited to {most} terms; take a part of each with {}",
                dialect.option("length")
            ),
            (other, _) => other.into(),
        }
    }
}

/// What is taken of each member.
impl fmt::Display for Course {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Primes { choice, .. } => choice.fmt(f),
            Self::Lengths { lengths, .. } => write!(f, "N terms for each N {lengths}"),
        }
    }
}
