//! Constructions from their parameters.

use anyhow::{Context, Result, anyhow};
use prs_bounds::prs_constructions::{Error as ConstructionError, PaperFamily, parse_integer};
use prs_bounds::{BigInt, Construction, Point, Polynomial, Prime, Sequence};
use prs_front::options::parse;
use prs_front::source::{Modular, Terms as Inner};
use prs_front::views::construction;
use pyo3::prelude::*;
use serde::Deserialize;

use crate::call;
use crate::terms::Terms;

/// The object `construction` of the JSON schema, with what helps to prove its hypotheses. Pickles
/// hold it.
#[derive(Deserialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
enum Recipe {
    ThueMorse,
    RudinShapiro,
    Periodic {
        pattern: Sequence,
    },
    Lfsr {
        polynomial: String,
        /// `None` is all ones.
        state: Option<Sequence>,
    },
    #[serde(untagged)]
    Modular {
        #[serde(flatten)]
        formula: Formula,
        prime: String,
        order: Option<String>,
        #[serde(default)]
        factors: Vec<String>,
    },
}

/// A construction that still needs its prime.
#[derive(Deserialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub(crate) enum Formula {
    Legendre {
        polynomial: String,
    },
    Inverse {
        polynomial: String,
    },
    Elliptic {
        function: String,
        curve: [String; 2],
        point: [String; 2],
    },
}

pub(crate) fn integer(name: &str, text: &str) -> Result<BigInt> {
    parse(&format!("the {name}"), text, parse_integer)
}

impl Formula {
    pub(crate) fn parse(&self) -> Result<Modular> {
        Ok(match self {
            Self::Legendre { polynomial } => {
                Modular::Legendre(parse("the polynomial", polynomial, str::parse)?)
            }
            Self::Inverse { polynomial } => {
                Modular::Inverse(parse("the polynomial", polynomial, str::parse)?)
            }
            Self::Elliptic {
                function,
                curve: [a, b],
                point: [x, y],
            } => Modular::Elliptic {
                function: parse("the function", function, str::parse)?,
                curve: (integer("curve", a)?, integer("curve", b)?),
                point: Point::new(integer("point", x)?, integer("point", y)?),
            },
        })
    }
}

impl Recipe {
    fn build(&self) -> Result<Construction> {
        Ok(match self {
            Self::ThueMorse => Construction::thue_morse(),
            Self::RudinShapiro => Construction::rudin_shapiro(),
            Self::Periodic { pattern } => Construction::periodic(pattern)?,
            Self::Lfsr { polynomial, state } => {
                let polynomial: Polynomial = parse("the polynomial", polynomial, str::parse)?;
                let degree = polynomial.degree(&Prime::new(2)?).unwrap_or(0);
                let ones = || std::iter::repeat_n(true, degree).collect();
                Construction::lfsr(polynomial, &state.clone().unwrap_or_else(ones))?
            }
            Self::Modular {
                formula,
                prime,
                order,
                factors,
            } => {
                let modular = formula.parse()?;
                let mut prime = Prime::new(integer("prime", prime)?)?;
                if !factors.is_empty() {
                    let factors = factors.iter().map(|factor| integer("factor", factor));
                    prime = prime.with_factors(factors.collect::<Result<Vec<BigInt>>>()?);
                }
                let order = order.as_ref().map(|order| integer("order", order));
                modular.at(prime, order.transpose()?)?
            }
        })
    }
}

/// A window of a construction: by default one period from its first index. Nothing is generated.
#[pyfunction]
pub(crate) fn construct(
    py: Python<'_>,
    recipe: String,
    start: Option<BigInt>,
    length: Option<BigInt>,
) -> PyResult<Terms> {
    call::run(py, None, move |_| {
        let construction = call::parse::<Recipe>(&recipe)?.build()?;
        let start = start.unwrap_or(construction.first_index().into());
        construction.window(start.clone(), 0).context("start")?;
        let len = match length {
            Some(len) => len,
            None => construction.period().map_err(with_remedy)?.into(),
        };
        Ok(Terms(Inner::Window {
            construction: construction.into(),
            start,
            len,
        }))
    })
}

fn with_remedy(error: ConstructionError) -> anyhow::Error {
    match error {
        ConstructionError::Unknown(_) => anyhow!("{error}; give order=, factors= or length="),
        _ => anyhow!("{error}; give length="),
    }
}

/// The recipe of each member.
#[pyfunction]
pub(crate) fn paper_family(py: Python<'_>, name: String) -> PyResult<Vec<String>> {
    call::run(py, None, move |_| {
        let members = name.parse::<PaperFamily>()?.members();
        Ok(members
            .iter()
            .map(|member| construction::json(member).to_string())
            .collect())
    })
}
