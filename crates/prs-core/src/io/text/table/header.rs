//! The line that names the columns.

use crate::io::text::lines::{COMMENT_MARKS, Line};
use crate::io::text::mask::split_cells;
use crate::io::text::titles::is_rule;
use crate::io::text::token::is_value;

/// Room for some thousand numbered names.
const LONGEST_NUMBERED_BYTES: usize = 1 << 14;

/// A header is looked for by its name among so many lines.
const MOST_TITLE_LINES: usize = 256;

/// Lines of units or remarks may stand between the names and the data.
const MOST_LINES_BELOW_NAMES: usize = 4;

pub(in crate::io::text) const DELIMITERS: [u8; 4] = *b",;\t|";

pub(super) struct Header {
    pub(super) names: Vec<String>,
    /// `None` if the columns are fields, which blanks divide too.
    pub(super) delimiter: Option<u8>,
}

/// `name` without the number that it ends in.
pub(super) fn stem(name: &str) -> &str {
    name.trim_end_matches(|c: char| c.is_ascii_digit() || "[]()_ ".contains(c))
}

/// Whether the first line of `sample` is a header without words: `b0,b1,b2`, or pandas' `,0`.
pub(in crate::io::text) fn is_numbered(sample: &[Line<'_>]) -> bool {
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
    let fields_below = || {
        below
            .iter()
            .take(super::MOST_ROWS)
            .flat_map(|line| line.fields())
    };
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

/// The `lines` from the first row under the header of a CSV file that has `name`. The other cells
/// may hold any words.
pub(in crate::io::text) fn rows_under<'s, 'a>(
    lines: &'s [Line<'a>],
    name: &str,
) -> Option<&'s [Line<'a>]> {
    let rows_from = |place: usize, delimiter: u8| {
        let names: Vec<String> = split_cells(lines[place].text, delimiter)
            .map(str::to_owned)
            .collect();
        let column = *matching(&names, name).first().filter(|_| names.len() > 1)?;
        let is_row = |line: &Line<'_>| {
            let cell = split_cells(line.text, delimiter)
                .nth(column)
                .unwrap_or_default();
            cell.is_empty()
                || Line::of(cell)
                    .fields()
                    .any(|field| is_value(field) || field.starts_with(|c: char| c.is_ascii_digit()))
        };
        let below = &lines[place + 1..];
        let start = below
            .iter()
            .take(MOST_LINES_BELOW_NAMES)
            .position(|line| !is_rule(line.text) && is_row(line))?;
        (split_cells(below[start].text, delimiter).count() == names.len()).then(|| &below[start..])
    };
    // A number is a name only in the first line, and further down it is a value.
    let searched = if is_value(name) { 1 } else { MOST_TITLE_LINES };
    let mut places = 0..lines.len().min(searched);
    places.find_map(|place| {
        DELIMITERS
            .into_iter()
            .find_map(|delimiter| rows_from(place, delimiter))
    })
}

impl Header {
    /// The nearest of the lines `above` that has as many names as `row` has columns, and that has
    /// `wanted` among them if any has.
    pub(super) fn find(above: &[Line<'_>], row: Line<'_>, wanted: Option<&str>) -> Option<Self> {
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
            let names: Vec<String> = split_cells(text, delimiter).map(str::to_owned).collect();
            let fits = names.len() > 1 && names.len() == split_cells(row.text, delimiter).count();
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
pub(super) fn matching(names: &[String], wanted: &str) -> Vec<usize> {
    let places = |is_same: &dyn Fn(&str) -> bool| -> Vec<usize> {
        (0..names.len())
            .filter(|&place| is_same(&names[place]))
            .collect()
    };
    let exact = places(&|name| name == wanted);
    if exact.is_empty() {
        places(&|name| name.to_lowercase() == wanted.trim().to_lowercase())
    } else {
        exact
    }
}
