//! Constructions from their arguments.

use std::error::Error;

use anyhow::{Context, Result, anyhow, bail, ensure};
use prs_bounds::prs_constructions::{Error as ConstructionError, parse_integer};
use prs_bounds::prs_core::CpuLevel;
use prs_bounds::{BigInt, Construction, Curve, Point, Polynomial, Prime, Sequence};

use crate::args::ConstructionArgs;

/// An error quotes at most this much of an argument.
const QUOTED_CHARACTERS: usize = 60;

/// None, one, or the members of a family.
pub(crate) fn build(args: &ConstructionArgs, cpu: CpuLevel) -> Result<Vec<Construction>> {
    let constructions = match (args.paper_family, args.member) {
        (Some(family), Some(member)) => vec![family.members().swap_remove(member.into())],
        (Some(family), None) => family.members(),
        (None, _) => single(args)?.into_iter().collect(),
    };
    Ok(constructions
        .into_iter()
        .map(|construction| construction.cpu(cpu))
        .collect())
}

pub(crate) fn only<T>(mut constructions: Vec<T>) -> Result<T> {
    ensure!(
        constructions.len() < 2,
        "this command takes one sequence; choose it with --member"
    );
    constructions
        .pop()
        .context("no construction: give --legendre, --inverse or --elliptic")
}

fn single(args: &ConstructionArgs) -> Result<Option<Construction>> {
    Ok(Some(if let Some(text) = &args.legendre {
        Construction::legendre(parse("--legendre", text, str::parse)?, modulus(args)?)?
    } else if let Some(text) = &args.inverse {
        Construction::inverse(parse("--inverse", text, str::parse)?, modulus(args)?)?
    } else if let Some(text) = &args.elliptic {
        let function = parse("--elliptic", text, str::parse)?;
        let curve = curve(args)?;
        let (x, y) = pair("--point", "X,Y", args.point.as_deref())?;
        Construction::elliptic(function, curve, Point::new(x, y))?
    } else if let Some(text) = &args.periodic {
        Construction::periodic(&parse("--periodic", text, str::parse::<Sequence>)?)?
    } else if let Some(text) = &args.lfsr {
        register(parse("--lfsr", text, str::parse)?, args.state.as_deref())?
    } else if args.thue_morse {
        Construction::thue_morse()
    } else if args.rudin_shapiro {
        Construction::rudin_shapiro()
    } else {
        return Ok(None);
    }))
}

fn modulus(args: &ConstructionArgs) -> Result<Prime> {
    let prime = prime(
        args.prime
            .as_deref()
            .context("this construction needs --prime P")?,
    )?;
    let factors = args
        .factors
        .iter()
        .map(|text| integer("--factors", text))
        .collect::<Result<Vec<BigInt>>>()?;
    Ok(if factors.is_empty() {
        prime
    } else {
        prime.with_factors(factors)
    })
}

fn curve(args: &ConstructionArgs) -> Result<Curve> {
    let (a, b) = pair("--curve", "A,B", args.curve.as_deref())?;
    let curve = Curve::new(modulus(args)?, a, b)?;
    Ok(match &args.order {
        Some(text) => curve.with_order(integer("--order", text)?)?,
        None => curve,
    })
}

fn register(polynomial: Polynomial, state: Option<&str>) -> Result<Construction> {
    let degree = polynomial.degree(&Prime::new(2)?).unwrap_or(0);
    let state: Sequence = parse("--state", state.unwrap_or(&"1".repeat(degree)), str::parse)?;
    Ok(Construction::lfsr(polynomial, &state)?)
}

fn pair(option: &str, shape: &str, text: Option<&str>) -> Result<(BigInt, BigInt)> {
    match text.map(|text| {
        text.trim()
            .trim_start_matches('(')
            .trim_end_matches(')')
            .split_once(',')
    }) {
        Some(Some((first, second))) => Ok((integer(option, first)?, integer(option, second)?)),
        Some(None) => bail!("{option} takes two numbers with a comma between them: {shape}"),
        None => bail!("--elliptic needs {option}={shape}"),
    }
}

pub(crate) fn prime(text: &str) -> Result<Prime> {
    Prime::new(integer("--prime", text)?).context("--prime")
}

pub(crate) fn integer(option: &str, text: &str) -> Result<BigInt> {
    parse(option, text, parse_integer)
}

fn parse<T, E: Error + Send + Sync + 'static>(
    option: &str,
    text: &str,
    parser: fn(&str) -> Result<T, E>,
) -> Result<T> {
    parser(text).with_context(|| match text.char_indices().nth(QUOTED_CHARACTERS) {
        Some((end, _)) => format!("cannot parse {option} \"{}…\"", &text[..end]),
        None => format!("cannot parse {option} \"{text}\""),
    })
}

/// Names the option that supplies a missing order.
pub(crate) fn with_remedy(error: prs_bounds::Error) -> anyhow::Error {
    match error {
        prs_bounds::Error::Construction(ConstructionError::Unknown(doubt)) => {
            anyhow!("the order of the point is not known: {doubt}; give --order or --factors")
        }
        other => other.into(),
    }
}
