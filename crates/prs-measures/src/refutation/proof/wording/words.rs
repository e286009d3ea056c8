//! The sentences of the witnesses that read whole words.

use num_integer::Integer;

use super::{MOST_NAMED, origin, significant};
use crate::{Relation, Repeats, Words};

pub(super) fn of_relation(relation: &Relation, count: usize) -> String {
    let words = relation.words();
    let terms = words.terms();
    let first_lag = relation.lags().iter().fold(usize::MAX, |a, &b| a.min(b));
    let distances = relation.lags().iter().map(|lag| lag - first_lag);
    // The distance from x[n] to x[n+1].
    let unit = distances.fold(words.step(), |unit, distance| distance.gcd(&unit));
    let setting = setting(words.width(), unit);
    let origin = from_first(words.start().saturating_add(first_lag), unit);
    let chance = chance(terms as f64 * relation.span() as f64 / words.modulus() as f64);

    if relation.coefficients() == [1] {
        let values = values(relation.offset().into(), relation.span(), words);
        let subject = counted(count, "word is", "words are");
        return format!("{setting}, {subject} {values}, {chance} among {terms}{origin}");
    }
    let values = values(
        words.signed(relation.offset()).into(),
        relation.span(),
        words,
    );
    let claim = format!("{} is {values}", sum(relation, unit));
    let mut cases = format!("in {count} of {terms} cases");
    if words.step() > unit {
        cases += &format!(" at one n in {}", words.step() / unit);
    }
    if count < terms {
        cases += &format!(", {chance}");
    }
    format!("{setting}, {claim} {cases}{origin}")
}

pub(super) fn of_repeats(repeats: &Repeats, count: usize) -> String {
    let words = repeats.words();
    let terms = words.terms();
    format!(
        "{}, {} an earlier one, {} among {terms}{}",
        setting(words.width(), words.step()),
        counted(count, "word equals", "words equal"),
        chance(repeats.mean()),
        from_first(words.start(), words.step())
    )
}

fn setting(width: usize, unit: usize) -> String {
    if unit == width {
        format!("with {width}-bit words")
    } else {
        format!("with {width}-bit words that start {unit} bits apart")
    }
}

fn from_first(position: usize, unit: usize) -> String {
    if position.is_multiple_of(unit) {
        origin(position / unit, "word")
    } else {
        origin(position, "bit")
    }
}

fn counted(count: usize, singular: &str, plural: &str) -> String {
    match count {
        0 => format!("no {singular}"),
        1 => format!("1 {singular}"),
        _ => format!("{count} {plural}"),
    }
}

fn chance(expected: f64) -> String {
    if expected < 0.5 {
        "where chance gives none".to_owned()
    } else {
        format!("where chance gives {}", significant(expected.round(), 1))
    }
}

/// The `span` values from `first` on. A range that passes the largest word is shown as around 0.
fn values(first: i128, span: u64, words: Words) -> String {
    let modulus = words.modulus() as i128;
    let wraps = first + i128::from(span) > modulus;
    let first = if wraps { first - modulus } else { first };
    let last = first + i128::from(span) - 1;
    match span {
        1 => first.to_string(),
        2 => format!("{first} or {last}"),
        _ => format!("from {first} to {last}"),
    }
}

/// As in "x[n] - 5*x[n-1]".
fn sum(relation: &Relation, unit: usize) -> String {
    let before = |lag: usize| (relation.last_lag() - lag) / unit;
    let lags = relation.lags();
    if lags.len() > MOST_NAMED {
        let furthest = lags.iter().map(|&lag| before(lag)).max().unwrap_or(0);
        let count = lags.len();
        return format!("a sum of multiples of {count} words from x[n-{furthest}] to x[n]");
    }
    let summand = |(index, (lag, factor)): (usize, (usize, i64))| {
        let sign = match (index, factor < 0) {
            (0, false) => "",
            (0, true) => "-",
            (_, false) => " + ",
            (_, true) => " - ",
        };
        let multiple = match factor.unsigned_abs() {
            1 => String::new(),
            size => format!("{size}*"),
        };
        match before(lag) {
            0 => format!("{sign}{multiple}x[n]"),
            words => format!("{sign}{multiple}x[n-{words}]"),
        }
    };
    relation.summands().rev().enumerate().map(summand).collect()
}
