//! `--for`: letters in a construction, and their values for each member of a family.

use std::fmt;

use anyhow::{Context, Result, ensure};
use prs_bounds::BigInt;

use crate::args::{ConstructionArgs, values};

pub(crate) const MAX_MEMBERS: usize = 1 << 16;

#[derive(Clone)]
enum Value {
    /// From a range.
    Number(BigInt),
    /// From a list, as it was typed.
    Text(String),
}

/// The value of each letter for one member.
#[derive(Clone, Default)]
pub(crate) struct Bindings(Vec<(char, Value)>);

impl Bindings {
    /// One for each member. The last letter changes fastest.
    pub(crate) fn all(args: &ConstructionArgs, start: Option<&str>) -> Result<Vec<Self>> {
        let mut members = vec![Self::default()];
        for text in &args.variables {
            let extended = variable(text).and_then(|(letter, values)| {
                ensure!(
                    members[0].get(letter).is_none(),
                    "{letter} has values already"
                );
                let is_used = texts(args).any(|text| text.contains(letter))
                    || start.is_some_and(|start| without_exponents(start).contains(letter));
                ensure!(is_used, "the construction has no {letter}");
                check_count((members.len() * values.len()).into())?;
                let with_each = |member: &Self| {
                    let with =
                        |value: &Value| Self([&member.0[..], &[(letter, value.clone())]].concat());
                    Vec::from_iter(values.iter().map(with))
                };
                Ok(members.iter().flat_map(with_each).collect())
            });
            members = extended.with_context(|| format!("--for {text}"))?;
        }
        Ok(members)
    }

    /// Names the member in an error.
    pub(crate) fn explain<T>(&self, result: Result<T>) -> Result<T> {
        if self.0.is_empty() {
            return result;
        }
        result.with_context(|| format!("with {self}"))
    }

    fn get(&self, letter: char) -> Option<&Value> {
        let found = self.0.iter().find(|(own, _)| *own == letter);
        found.map(|(_, value)| value)
    }

    fn replace(&self, text: &str, spell: impl Fn(&Value) -> String) -> String {
        let spelled = |letter: char| self.get(letter).map_or(letter.to_string(), &spell);
        text.chars().map(spelled).collect()
    }

    /// A number or a polynomial, with each value in parentheses.
    pub(crate) fn in_formula(&self, text: &str) -> String {
        self.replace(text, |value| format!("({value})"))
    }

    /// An index, which may be written as 1e6.
    pub(crate) fn in_index(&self, text: &str) -> String {
        self.in_formula(&without_exponents(text))
    }

    /// A string of bits. A number is written in binary, with at least `digits` if it stands alone.
    pub(crate) fn in_pattern(&self, text: &str, digits: usize) -> String {
        let digits = if text.trim().len() == 1 { digits } else { 0 };
        self.replace(text, |value| match value {
            // A minus sign would be read as a term.
            Value::Number(number) if *number < BigInt::ZERO => format!("({number})"),
            Value::Number(number) => {
                let binary = number.to_str_radix(2);
                "0".repeat(digits.saturating_sub(binary.len())) + &binary
            }
            Value::Text(text) => text.clone(),
        })
    }
}

/// With `*10^` for an e between two digits, which is no variable.
fn without_exponents(text: &str) -> String {
    let is_digit_at = |index: usize| text.as_bytes().get(index).is_some_and(u8::is_ascii_digit);
    let spelled = |(index, character): (usize, char)| match character {
        'e' | 'E' if index > 0 && is_digit_at(index - 1) && is_digit_at(index + 1) => "*10^".into(),
        other => other.to_string(),
    };
    text.char_indices().map(spelled).collect()
}

fn variable(text: &str) -> Result<(char, Vec<Value>)> {
    let (name, values) = text
        .split_once('=')
        .context("write it as i=1..20 or i=2,3,5")?;
    let is_free = |letter: &char| letter.is_ascii_alphabetic() && !"xyXY".contains(*letter);
    let letter = name.trim().parse().ok().filter(is_free);
    let letter = letter.context("the name must be one letter, and not x or y")?;
    if !values.contains("..") {
        let items = values.split(',').map(str::trim);
        ensure!(
            items.clone().all(|item| !item.is_empty()),
            "a value is missing"
        );
        return Ok((
            letter,
            items.map(|item| Value::Text(item.to_owned())).collect(),
        ));
    }
    let (first, last) = values::range(values)?.into_inner();
    let count = check_count(last - &first + 1)?;
    Ok((
        letter,
        (0..count)
            .map(|step| Value::Number(&first + step))
            .collect(),
    ))
}

fn check_count(count: BigInt) -> Result<usize> {
    let count = count.try_into().ok().filter(|&count| count <= MAX_MEMBERS);
    count.with_context(|| format!("a family is limited to {MAX_MEMBERS} members"))
}

/// Where a letter may stand.
fn texts(args: &ConstructionArgs) -> impl Iterator<Item = &str> {
    let formulas = [
        &args.legendre,
        &args.inverse,
        &args.elliptic,
        &args.periodic,
        &args.lfsr,
    ];
    let parameters = [
        &args.prime,
        &args.curve,
        &args.point,
        &args.order,
        &args.state,
    ];
    let options = formulas.into_iter().chain(parameters).flatten();
    options.chain(&args.factors).map(String::as_str)
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => number.fmt(f),
            Self::Text(text) => text.fmt(f),
        }
    }
}

impl fmt::Display for Bindings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let each = self
            .0
            .iter()
            .map(|(letter, value)| format!("{letter} = {value}"));
        f.write_str(&Vec::from_iter(each).join(", "))
    }
}
