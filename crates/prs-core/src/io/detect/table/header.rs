//! The line that names the columns.

use super::profile::{MOST_ROWS, holds_values};
use crate::io::decode::csv::{DELIMITERS, split_cells};
use crate::io::decode::lines::{COMMENT_MARKS, Line, all_lines};
use crate::io::decode::remark::{is_missing_value, is_rule};
use crate::io::decode::token::is_value;
use crate::io::value::{Radix, Value};

/// Room for some thousand numbered names.
const LONGEST_NUMBERED_BYTES: usize = 1 << 14;

/// A header is looked for by its name among so many lines.
const MOST_TITLE_LINES: usize = 256;

/// Lines of units or remarks may stand between the names and the data.
const MOST_LINES_BELOW_NAMES: usize = 4;

/// The units that have one letter. Any other in place of a value is damage.
const UNITS: &str = "AVWKCFNJmsg%-";

pub(crate) struct Header {
    pub(crate) names: Vec<String>,
    /// `None` if the columns are fields, which blanks divide too.
    pub(crate) delimiter: Option<u8>,
}

/// `name` without the number that it ends in.
pub(crate) fn stem(name: &str) -> &str {
    name.trim_end_matches(|c: char| c.is_ascii_digit() || "[]()_ ".contains(c))
}

/// Whether the first line of `sample` is a header without words: `b0,b1,b2`, or pandas' `,0`.
pub(crate) fn is_numbered(sample: &[Line<'_>]) -> bool {
    let [first, below @ ..] = sample else {
        return false;
    };
    let Some(second) = below
        .first()
        .filter(|_| first.text.len() <= LONGEST_NUMBERED_BYTES)
    else {
        return false;
    };
    let has_empty_start = |line: &Line<'_>| {
        line.text
            .trim_start_matches('"')
            .starts_with([',', ';', '\t'])
    };
    let is_pandas = has_empty_start(first)
        && !has_empty_start(second)
        && first.fields().count() + 1 == second.fields().count();
    if !is_pandas && first.fields().count() != second.fields().count() {
        return false;
    }
    let fields_below = || below.iter().take(MOST_ROWS).flat_map(|line| line.fields());
    let index = |line: &Line<'_>| line.fields().next()?.parse::<f64>().ok();
    if is_pandas
        && below
            .iter()
            .take(3)
            .map(index)
            .eq([0.0, 1.0, 2.0].map(Some))
    {
        return true;
    }
    let names: Vec<&str> = first.fields().collect();
    let counts_on = numbering(&Vec::from_iter(second.fields())).is_some_and(|(_, count)| count > 2);
    // One name of another kind may follow, as a response follows the bits of its challenge.
    let but_last = names.split_last().filter(|(last, _)| !is_value(last));
    match numbering(&names).or_else(|| numbering(but_last?.1)) {
        None => false,
        Some(_) if counts_on => false,
        Some(("", _)) if is_pandas => true,
        // `0,1` may as well be data.
        Some(("", count)) => count > 2,
        Some((_, count)) => {
            count > 2 || !fields_below().any(|field| field.contains(char::is_alphabetic))
        }
    }
}

/// The stem and the count of fields that are one stem with numbers in a row, up or down.
fn numbering<'a>(names: &[&'a str]) -> Option<(&'a str, usize)> {
    const MOST_DIGITS: usize = 4;
    let common = stem(names.first()?);
    let number = |field: &str| {
        let digits = field
            .strip_prefix(common)
            .filter(|digits| digits.len() <= MOST_DIGITS)?;
        digits
            .parse::<u16>()
            .ok()
            .filter(|_| !common.is_empty() || digits == "0" || !digits.starts_with('0'))
    };
    let numbers: Vec<u16> = names.iter().copied().map(number).collect::<Option<_>>()?;
    let counts_up = numbers.is_sorted_by(|left, right| left + 1 == *right);
    let counts_down = numbers.is_sorted_by(|left, right| *left == right + 1) && !common.is_empty();
    let is_name = common.bytes().all(|byte| byte.is_ascii_alphabetic());
    let starts_low = numbers.iter().min() <= Some(&1);
    (is_name && starts_low && (counts_up || counts_down)).then_some((common, numbers.len()))
}

/// The `lines` under the header of a CSV file that has `name`, and its rows, which may begin below a
/// rule and a row of units. The other cells may hold any words.
pub(crate) fn rows_under<'s, 'a>(
    text: &str,
    lines: &'s [Line<'a>],
    name: &str,
) -> Option<[&'s [Line<'a>]; 2]> {
    let rows_from = |header: Line<'_>, delimiter: u8| {
        let names = split_cells(header.text.trim_start_matches(COMMENT_MARKS), delimiter);
        let column = *matching(&names, name).first().filter(|_| names.len() > 1)?;
        let below = &lines[lines.partition_point(|line| line.index <= header.index)..];
        let cells = |line: &Line<'a>| split_cells(line.text, delimiter);
        let rows: Vec<Vec<&str>> = below.iter().take(MOST_ROWS).map(cells).collect();
        let is_row =
            |&place: &usize| !is_rule(below[place].text) && !are_units(&rows[place..], column);
        let start = (0..rows.len().min(MOST_LINES_BELOW_NAMES)).find(is_row)?;
        let fits = rows[start..]
            .iter()
            .take(2)
            .any(|row| row.len() == names.len());
        fits.then(|| [below, &below[start..]])
    };
    // A number is a name only in the first line, and further down it is a value.
    let first = lines.first()?.index;
    let searched = all_lines(text).take(first + if is_value(name) { 1 } else { MOST_TITLE_LINES });
    let mut headers = searched.skip(first.saturating_sub(MOST_LINES_BELOW_NAMES));
    headers.find_map(|header| {
        DELIMITERS
            .into_iter()
            .find_map(|delimiter| rows_from(header, delimiter))
    })
}

/// Whether the first of `rows` has units or a remark, and not a value of `column` that may be damaged.
fn are_units(rows: &[Vec<&str>], column: usize) -> bool {
    let [row, below @ ..] = rows else {
        return false;
    };
    let numbers = |row: &[&str]| {
        row.iter()
            .filter(|cell| Value::parse(cell, Radix::Decimal).is_some())
            .count()
    };
    let cell = row.get(column).copied().unwrap_or_default();
    let numerals = cell.matches(|c: char| c.is_ascii_digit()).count();
    // `A` is a unit above decimal numbers, and a digit above hex.
    let is_spelled = |row: &Vec<&str>| {
        row.get(column)
            .is_some_and(|cell| holds_values(cell) && Value::parse(cell, Radix::Decimal).is_none())
    };
    let is_datum = holds_values(cell) && (numerals > 0 || below.iter().any(is_spelled))
        || is_missing_value(cell);
    let is_unit = match cell.chars().count() {
        0 => row.len() <= column && numbers(row) == 0,
        1 => UNITS.contains(cell),
        len => 2 * numerals < len,
    };
    let lacks_two_numbers = below.first().is_some_and(|next| numbers(next) > 1);
    !below.is_empty() && !is_datum && numbers(row) == 0 && (is_unit || lacks_two_numbers)
}

impl Header {
    /// The nearest of the lines `above` that has as many names as `row` has columns, and that has
    /// `wanted` among them if any has.
    pub(crate) fn find(above: &[Line<'_>], row: Line<'_>, wanted: Option<&str>) -> Option<Self> {
        let texts = above
            .iter()
            .rev()
            .map(|line| line.text.trim_start_matches(COMMENT_MARKS));
        let texts = texts.filter(|text| !text.trim().is_empty() && !is_rule(text));
        let mut headers = texts
            .take(MOST_LINES_BELOW_NAMES)
            .map(|text| Self::parse(text, row));
        let nearest = headers.clone().next()?;
        let has_wanted =
            |header: &Self| wanted.is_some_and(|name| !matching(&header.names, name).is_empty());
        headers
            .find_map(|header| header.filter(has_wanted))
            .or(nearest)
    }

    fn parse(text: &str, row: Line<'_>) -> Option<Self> {
        let by_delimiter = |delimiter: u8| {
            let names: Vec<String> = split_cells(text, delimiter)
                .into_iter()
                .map(str::to_owned)
                .collect();
            let fits = names.len() > 1 && names.len() == split_cells(row.text, delimiter).len();
            fits.then_some(Self {
                names,
                delimiter: Some(delimiter),
            })
        };
        DELIMITERS.into_iter().find_map(by_delimiter).or_else(|| {
            let fields: Vec<String> = Line::of(text).fields().map(str::to_owned).collect();
            let names = match row.fields().take(fields.len() + 1).count() {
                count if count == fields.len() => fields,
                1 => vec![text.trim().trim_matches('"').to_owned()],
                _ => return None,
            };
            Some(Self {
                names,
                delimiter: None,
            })
        })
    }
}

/// The places of the names that equal `wanted`, or if there are none, that differ only in case.
pub(crate) fn matching(names: &[impl AsRef<str>], wanted: &str) -> Vec<usize> {
    let places = |is_same: &dyn Fn(&str) -> bool| -> Vec<usize> {
        (0..names.len())
            .filter(|&place| is_same(names[place].as_ref()))
            .collect()
    };
    let exact = places(&|name| name == wanted);
    if exact.is_empty() {
        places(&|name| name.to_lowercase() == wanted.trim().to_lowercase())
    } else {
        exact
    }
}
