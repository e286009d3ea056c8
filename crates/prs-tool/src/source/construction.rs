//! Constructions from their arguments.

use std::cmp::Ordering;

use anyhow::{Context, Result, bail, ensure};
use prs_bounds::prs_constructions::parse_integer;
use prs_bounds::prs_core::CpuLevel;
use prs_bounds::sweep::Member;
use prs_bounds::{BigInt, Construction, Point, Polynomial, Prime, Sequence};
use prs_front::options::{self, parse};
use prs_front::source::Modular;

use super::variables::Bindings;
use crate::args::ConstructionArgs;

/// None, one, or the members of a family, each with the `start` that was given.
pub(crate) fn build(
    args: &ConstructionArgs,
    start: Option<&str>,
    cpu: CpuLevel,
) -> Result<Vec<Member>> {
    let member = |construction: Construction, bindings: &Bindings| {
        Ok(Member {
            construction: construction.cpu(cpu),
            start: first_index(start, bindings)?,
        })
    };
    if let Some(family) = args.paper_family {
        let members = chosen(family.members(), args)?.into_iter();
        return members
            .map(|construction| member(construction, &Bindings::default()))
            .collect();
    }
    let mut members = Vec::new();
    for bindings in chosen(Bindings::all(args, start)?, args)? {
        if let Some(construction) = bindings.explain(single(args, &bindings))? {
            members.push(bindings.explain(member(construction, &bindings))?);
        }
    }
    Ok(members)
}

/// All members, or the one that `--member` names.
pub(crate) fn chosen<T>(mut members: Vec<T>, args: &ConstructionArgs) -> Result<Vec<T>> {
    let Some(member) = args.member else {
        return Ok(members);
    };
    let last = members.len() - 1;
    ensure!(
        member <= last,
        "--member {member} is not in 0..{last}, the members of the family"
    );
    Ok(vec![members.swap_remove(member)])
}

pub(crate) fn first_index(start: Option<&str>, bindings: &Bindings) -> Result<Option<BigInt>> {
    start
        .map(|text| index(&bindings.in_index(text)))
        .transpose()
}

/// The value of `--start`, which may be written as a length is.
pub(crate) fn index(text: &str) -> Result<BigInt> {
    options::integer(text).map_or_else(|| integer("--start", text), Ok)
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

pub(crate) fn modular(args: &ConstructionArgs, bindings: &Bindings) -> Result<Option<Modular>> {
    Ok(Some(if let Some(text) = &args.legendre {
        Modular::Legendre(parse("--legendre", &bindings.in_formula(text), str::parse)?)
    } else if let Some(text) = &args.inverse {
        Modular::Inverse(parse("--inverse", &bindings.in_formula(text), str::parse)?)
    } else if let Some(text) = &args.elliptic {
        let function = parse("--elliptic", &bindings.in_formula(text), str::parse)?;
        let curve = pair("--curve", "A,B", args.curve.as_deref(), bindings)?;
        let (x, y) = pair("--point", "X,Y", args.point.as_deref(), bindings)?;
        let point = Point::new(x, y);
        Modular::Elliptic {
            function,
            curve,
            point,
        }
    } else {
        return Ok(None);
    }))
}

fn single(args: &ConstructionArgs, bindings: &Bindings) -> Result<Option<Construction>> {
    Ok(Some(if let Some(modular) = modular(args, bindings)? {
        let order = args
            .order
            .as_ref()
            .map(|text| integer("--order", &bindings.in_formula(text)));
        modular.at(modulus(args, bindings)?, order.transpose()?)?
    } else if let Some(text) = &args.periodic {
        let pattern = bindings.in_pattern(text, 0);
        Construction::periodic(&parse("--periodic", &pattern, str::parse::<Sequence>)?)?
    } else if let Some(text) = &args.lfsr {
        let polynomial = parse("--lfsr", &bindings.in_formula(text), str::parse)?;
        register(polynomial, args.state.as_deref(), bindings)?
    } else if args.thue_morse {
        Construction::thue_morse()
    } else if args.rudin_shapiro {
        Construction::rudin_shapiro()
    } else {
        return Ok(None);
    }))
}

fn modulus(args: &ConstructionArgs, bindings: &Bindings) -> Result<Prime> {
    let text = args
        .prime
        .as_deref()
        .context("this construction needs --prime P")?;
    let prime = prime(&bindings.in_formula(text))?;
    let factors = args
        .factors
        .iter()
        .map(|text| integer("--factors", &bindings.in_formula(text)))
        .collect::<Result<Vec<BigInt>>>()?;
    Ok(if factors.is_empty() {
        prime
    } else {
        prime.with_factors(factors)
    })
}

fn register(
    polynomial: Polynomial,
    state: Option<&str>,
    bindings: &Bindings,
) -> Result<Construction> {
    let degree = polynomial.degree(&Prime::new(2)?).unwrap_or(0);
    let bits = state.map_or("1".repeat(degree), |text| bindings.in_pattern(text, degree));
    let state: Sequence = parse("--state", &bits, str::parse)?;
    Ok(Construction::lfsr(polynomial, &state)?)
}

fn pair(
    option: &str,
    shape: &str,
    text: Option<&str>,
    bindings: &Bindings,
) -> Result<(BigInt, BigInt)> {
    let Some(text) = text else {
        bail!("--elliptic needs {option}={shape}");
    };
    let Some((first, second)) = text.split_once(',') else {
        bail!("{option} takes two numbers with a comma between them: {shape}");
    };
    let number = |text: &str| {
        integer(
            option,
            &bindings.in_formula(without_outer_parentheses(text)),
        )
    };
    Ok((number(first)?, number(second)?))
}

/// One half of `(A,B)`, without the parentheses of the pair.
fn without_outer_parentheses(half: &str) -> &str {
    let mut half = half.trim();
    loop {
        let inner = match half.matches('(').count().cmp(&half.matches(')').count()) {
            Ordering::Greater => half.strip_prefix('('),
            Ordering::Less => half.strip_suffix(')'),
            Ordering::Equal => None,
        };
        match inner {
            Some(inner) => half = inner,
            None => return half,
        }
    }
}

pub(crate) fn prime(text: &str) -> Result<Prime> {
    Prime::new(integer("--prime", text)?).context("--prime")
}

pub(crate) fn integer(option: &str, text: &str) -> Result<BigInt> {
    parse(option, text, parse_integer)
}
