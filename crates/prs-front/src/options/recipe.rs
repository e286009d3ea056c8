//! The faults of a recipe, in the words of the caller.

use anyhow::{Error, anyhow};
use prs_bounds::Recipe;
use prs_bounds::prs_constructions::RecipeError;

use super::unparsable;
use crate::caller::Dialect;

pub fn explain_recipe(error: RecipeError, recipe: &Recipe, dialect: Dialect) -> Error {
    let kind = recipe.kind();
    let name = |parameter: &str| match dialect {
        Dialect::Python => format!("the {parameter}"),
        // The flag of a construction takes its first parameter.
        Dialect::Command if recipe.parameters().next() == Some(parameter) => dialect.option(kind),
        Dialect::Command => dialect.option(parameter),
    };
    let pair = |parameter: &str| if parameter == "point" { "X,Y" } else { "A,B" };
    match (error, dialect) {
        (
            RecipeError::Unreadable {
                parameter,
                text,
                cause,
            },
            _,
        ) => anyhow!(cause).context(unparsable(&name(parameter), &text)),
        (RecipeError::Missing("prime"), Dialect::Command) => {
            anyhow!("this construction needs --prime P")
        }
        (RecipeError::Missing(parameter @ ("curve" | "point")), Dialect::Command) => {
            anyhow!("--{kind} needs --{parameter}={}", pair(parameter))
        }
        (RecipeError::Missing(parameter), Dialect::Command) => {
            anyhow!("--{kind} needs --{parameter}")
        }
        (RecipeError::NotAPair(parameter), Dialect::Command) => {
            anyhow!(
                "--{parameter} takes two numbers with a comma between them: {}",
                pair(parameter)
            )
        }
        (RecipeError::Modulus(cause), Dialect::Command) => Error::from(cause).context("--prime"),
        (other, _) => other.into(),
    }
}
