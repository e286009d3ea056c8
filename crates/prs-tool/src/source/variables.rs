//! `--for`: letters in a construction, and their values for each member of a family.

use anyhow::{Context, Result, ensure};
use prs_bounds::prs_constructions::Letters;
use prs_bounds::{BigInt, Recipe};

use crate::args::values;

pub(crate) const MAX_MEMBERS: usize = 1 << 16;

/// The letters of each member. The last of `variables` changes fastest.
pub(super) fn all_members(
    variables: &[String],
    recipe: &Recipe,
    start: Option<&str>,
) -> Result<Vec<Letters>> {
    let start = without_exponents(start.unwrap_or_default());
    let is_used = |letter: char| recipe.has_letter(letter) || start.contains(letter);
    let mut members = vec![Letters::new()];
    for text in variables {
        members =
            with_variable(&members, text, is_used).with_context(|| format!("--for {text}"))?;
    }
    Ok(members)
}

/// An index, which may be written as 1e6.
pub(super) fn in_index(letters: &Letters, text: &str) -> String {
    letters.in_formula(&without_exponents(text))
}

/// With `*10^` for an e between two digits, which is no variable, unless the number is hexadecimal.
fn without_exponents(text: &str) -> String {
    let is_digit_at = |index: usize| text.as_bytes().get(index).is_some_and(u8::is_ascii_digit);
    let is_hex = text.to_lowercase().contains("0x");
    let spelled = |(index, character): (usize, char)| match character {
        'e' | 'E' if !is_hex && index > 0 && is_digit_at(index - 1) && is_digit_at(index + 1) => {
            "*10^".into()
        }
        other => other.to_string(),
    };
    text.char_indices().map(spelled).collect()
}

/// Each of `members` with each value that `text` gives its letter.
fn with_variable(
    members: &[Letters],
    text: &str,
    is_used: impl Fn(char) -> bool,
) -> Result<Vec<Letters>> {
    let (name, values) = text
        .split_once('=')
        .context("write it as i=1..20 or i=2,3,5")?;
    let is_free = |letter: &char| letter.is_ascii_alphabetic() && !"xyXY".contains(*letter);
    let letter = name.trim().parse().ok().filter(is_free);
    let letter = letter.context("the name must be one letter, and not x or y")?;
    ensure!(!members[0].has(letter), "{letter} has values already");
    let with_each = |count: BigInt, with: &dyn Fn(Letters, usize) -> Letters| {
        let total = check_count(&count * members.len())?;
        ensure!(is_used(letter), "the construction has no {letter}");
        let count = total / members.len();
        Ok((0..total)
            .map(|place| with(members[place / count].clone(), place % count))
            .collect())
    };
    if values.contains("..") {
        let (first, last) = values::range(values)?.into_inner();
        return with_each(last - &first + 1, &|member, step| {
            member.number(letter, &first + step)
        });
    }
    let items = Vec::from_iter(values.split(',').map(str::trim));
    ensure!(!items.contains(&""), "a value is missing");
    with_each(items.len().into(), &|member, place| {
        member.text(letter, items[place])
    })
}

fn check_count(count: BigInt) -> Result<usize> {
    let count = count.try_into().ok().filter(|&count| count <= MAX_MEMBERS);
    count.with_context(|| format!("a family is limited to {MAX_MEMBERS} members"))
}
