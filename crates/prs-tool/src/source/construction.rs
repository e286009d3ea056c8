//! Constructions from their arguments.

use anyhow::{Context, Result, anyhow, ensure};
use prs_bounds::prs_constructions::{Letters, RecipeError};
use prs_bounds::prs_core::CpuLevel;
use prs_bounds::sweep::Member;
use prs_bounds::{BigInt, Error, Prime, Recipe};
use prs_front::caller::Dialect;
use prs_front::options::{self, explain_recipe, named_integer};

use super::variables::{all_members, in_index};
use crate::args::ConstructionArgs;
use crate::report::notes::tell;

/// These pass beside a construction that lacks them, since scripts may rely on that.
const IGNORED_IF_USELESS: [&str; 6] = ["curve", "point", "order", "factors", "state", "feedback"];

/// None, one, or the members of a family, each with the `start` that was given.
pub(crate) fn build(
    args: &ConstructionArgs,
    start: Option<&str>,
    cpu: CpuLevel,
) -> Result<Vec<Member>> {
    let members = match (args.paper_family, recipe(args)?) {
        (Some(family), _) => {
            let members = chosen(family.members(), args)?;
            let start = start.map(index).transpose()?;
            Vec::from_iter(members.into_iter().map(|member| (member, start.clone())))
        }
        (None, Some(recipe)) => members(&recipe, args, start, Recipe::build)?,
        (None, None) => Vec::new(),
    };
    let members = members.into_iter().map(|(construction, start)| Member {
        construction: construction.cpu(cpu),
        start,
    });
    Ok(members.collect())
}

/// With its letters, if it is that of a family.
pub(crate) fn recipe(args: &ConstructionArgs) -> Result<Option<Recipe>> {
    let Some((kind, formula)) = &args.kind.0 else {
        return Ok(None);
    };
    let mut recipe = Recipe::new(kind)?;
    if let Some((first, formula)) = recipe.parameters().next().zip(formula.as_ref()) {
        recipe = recipe.with(first, formula)?;
    }
    for (name, text) in args.parameters() {
        if recipe.parameters().any(|own| own == name) {
            recipe = recipe.with(name, text)?;
        } else {
            let fault = format!("--{kind} has no use for --{name}");
            ensure!(IGNORED_IF_USELESS.contains(&name), fault);
            tell("warning", &fault);
        }
    }
    Ok(Some(recipe))
}

/// What `make` makes of the recipe of each member that is asked for, with its start.
pub(crate) fn members<T>(
    family: &Recipe,
    args: &ConstructionArgs,
    start: Option<&str>,
    make: impl Fn(&Recipe) -> Result<T, RecipeError>,
) -> Result<Vec<(T, Option<BigInt>)>> {
    let member = |letters: &Letters| {
        let recipe = family.replacing(letters);
        let made =
            make(&recipe).map_err(|error| explain_recipe(error, &recipe, Dialect::Command))?;
        let start = start.map(|text| index(&in_index(letters, text)));
        Ok((made, start.transpose()?))
    };
    let named_in_error = |letters: &Letters| -> Result<_> {
        match member(letters) {
            Err(error) if !args.variables.is_empty() => {
                Err(anyhow::Error::context(error, format!("with {letters}")))
            }
            result => result,
        }
    };
    let all = all_members(&args.variables, family, start)?;
    chosen(all, args)?.iter().map(named_in_error).collect()
}

/// All members, or the one that `--member` names.
fn chosen<T>(mut members: Vec<T>, args: &ConstructionArgs) -> Result<Vec<T>> {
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

/// The value of `--start`, which may be written as a length is.
pub(crate) fn index(text: &str) -> Result<BigInt> {
    options::integer(text).map_or_else(|| named_integer("--start", text), Ok)
}

pub(crate) fn only<T>(mut constructions: Vec<T>) -> Result<T> {
    ensure!(
        constructions.len() < 2,
        "this command takes one sequence; choose it with --member"
    );
    constructions
        .pop()
        .context("no construction: give one such as --legendre")
}

/// That of `--prime`, with the help of `--factors`.
pub(crate) fn prime(args: &ConstructionArgs) -> Result<Prime> {
    let mut recipe = Recipe::new("legendre")?.with("polynomial", "x")?;
    for (name, text) in args.parameters() {
        recipe = recipe.with(name, text)?;
    }
    let linear = recipe
        .build()
        .map_err(|error| explain_recipe(error, &recipe, Dialect::Command))?;
    linear.prime().context("give --prime")
}

/// Adds the remedy for members that no theorem on a family is about.
pub(crate) fn or_one_member(error: anyhow::Error) -> anyhow::Error {
    match error.downcast_ref() {
        Some(Error::NoFamily) => anyhow!("{error}; choose one sequence with --member"),
        _ => error,
    }
}
