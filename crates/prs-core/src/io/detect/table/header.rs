//! The line that names the columns.

use crate::io::decode::csv::{DELIMITERS, parts};
use crate::io::decode::lines::{COMMENT_MARKS, Line, all_lines};
use crate::io::decode::remark::is_rule;
use crate::io::decode::token::is_value;
use crate::io::detect::labelled::are_units;
use crate::io::detect::sample::MOST_ROWS;

/// Room for some thousand numbered names.
const LONGEST_NUMBERED_BYTES: usize = 1 << 14;

/// Lines of units or remarks may stand between the names and the data.
const MOST_LINES_BELOW_NAMES: usize = 4;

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
    let [first, second, ..] = sample else {
        return false;
    };
    let below = &sample[1..sample.len().min(MOST_ROWS)];
    let [names, values] = [first, second].map(|line| parts(line.text, None));
    let lacks_start = |line: &Line<'_>| {
        line.text
            .trim_start_matches('"')
            .starts_with([',', ';', '\t', '|'])
    };
    let is_pandas = lacks_start(first) && !lacks_start(second) && names.len() + 1 == values.len();
    if first.text.len() > LONGEST_NUMBERED_BYTES || !is_pandas && names.len() != values.len() {
        return false;
    }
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
    let counts_on = numbering(&values).is_some_and(|(_, count)| count > 2);
    // One name of another kind may follow, as a response follows the bits of its challenge.
    let but_last = names.split_last().filter(|(last, _)| !is_value(last));
    match numbering(&names).or_else(|| numbering(but_last?.1)) {
        None => false,
        Some(_) if counts_on => false,
        // `0,1` may as well be data.
        Some(("", count)) => count > 2 || is_pandas,
        Some((_, count)) => {
            count > 2
                || !below
                    .iter()
                    .any(|row| row.text.contains(char::is_alphabetic))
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

/// The rows among the `lines` of `text`, if it is CSV with `name` in its header. They may begin below a
/// rule and a row of units. The other cells may hold any words.
pub(crate) fn rows_under<'s, 'a>(
    text: &str,
    lines: &'s [Line<'a>],
    name: &str,
) -> Option<&'s [Line<'a>]> {
    let rows_from = |header: Line<'_>, delimiter: Option<u8>| {
        let names = parts(header.text.trim_start_matches(COMMENT_MARKS), delimiter);
        let column = *matching(&names, name).first().filter(|_| names.len() > 1)?;
        let below = &lines[lines.partition_point(|line| line.index <= header.index)..];
        let cells = |line: &Line<'a>| parts(line.text, delimiter);
        let rows: Vec<Vec<&str>> = below.iter().take(MOST_ROWS).map(cells).collect();
        let is_row =
            |&place: &usize| !is_rule(below[place].text) && !are_units(&rows[place..], column);
        let start = (0..rows.len().min(MOST_LINES_BELOW_NAMES)).find(is_row)?;
        let mut counts = rows[start..].iter().take(2).map(Vec::len);
        counts
            .any(|count| count == names.len())
            .then(|| &below[start..])
    };
    // A number is a name only in the first line, and further down it is a value.
    let first = lines.first()?.index;
    let searched = all_lines(text).take(first + if is_value(name) { 1 } else { MOST_ROWS });
    let mut headers = searched.skip(first.saturating_sub(MOST_LINES_BELOW_NAMES));
    headers.find_map(|header| {
        DELIMITERS
            .iter()
            .find_map(|&mark| rows_from(header, Some(mark)))
    })
}

impl Header {
    /// The nearest of the lines `above` that has as many names as `row` has columns, and that has
    /// `wanted` among them if any has.
    pub(crate) fn find(above: &[Line<'_>], row: Line<'_>, wanted: Option<&str>) -> Option<Self> {
        let filled = above.iter().rev().filter(|line| line.is_filled());
        let texts = filled.map(|line| line.text.trim_start_matches(COMMENT_MARKS));
        let near = texts.filter(|text| !text.trim().is_empty() && !is_rule(text));
        let mut headers = near
            .take(MOST_LINES_BELOW_NAMES)
            .map(|text| Self::parse(text, row));
        let nearest = headers.clone().next()?;
        let has_wanted =
            |header: &Self| wanted.is_some_and(|name| !matching(&header.names, name).is_empty());
        let named = headers.find_map(|header| header.filter(has_wanted));
        named.or(nearest)
    }

    fn parse(text: &str, row: Line<'_>) -> Option<Self> {
        let mut splits = DELIMITERS.map(Some).into_iter().chain([None]);
        splits.find_map(|delimiter| {
            let names = parts(delimiter.map_or(Line::of(text).text, |_| text), delimiter);
            let numbers = names.iter().filter(|name| name.parse::<u64>().is_ok());
            let names = match (parts(row.text, delimiter).len(), delimiter) {
                (1, Some(_)) => return None,
                // Words with numbers between them are a title.
                (2.., None) if (1..names.len()).contains(&numbers.count()) => return None,
                (count, _) if count == names.len() => names,
                (1, None) => vec![text.trim().trim_matches('"')],
                _ => return None,
            };
            let names = names.into_iter().map(str::to_owned).collect();
            Some(Self { names, delimiter })
        })
    }
}

/// The places of the names that equal `wanted`, or if there are none, that differ only in case.
pub(crate) fn matching(names: &[impl AsRef<str>], wanted: &str) -> Vec<usize> {
    let has_exact = names.iter().any(|name| name.as_ref() == wanted);
    let is_same = |&place: &usize| match names[place].as_ref() {
        name if has_exact => name == wanted,
        name => name.to_lowercase() == wanted.trim().to_lowercase(),
    };
    (0..names.len()).filter(is_same).collect()
}
