//! The signs of a program's text: suffixes on numbers, the marks of Verilog, and a list with a name.

use std::collections::BTreeMap;

use crate::io::ReadError;
use crate::io::decode::lines::{Line, nesting};
use crate::io::decode::mask::list::{List, MOST_BYTES_AFTER, opens_list};
use crate::io::decode::mask::suffixes::{Suffixes, is_in_number, suffix};
use crate::io::decode::mask::verilog::{Literal, UNKNOWN_BASE, Verilog};
use crate::io::decode::remark::has_words;
use crate::io::decode::token::is_value;
use crate::io::value::Radix;

/// A list in a title is shorter, or has data below it.
const LEAST_VALUES: usize = 3;

/// The list begins within so many bytes of its line, lines of the text, and brackets of its line.
const MOST_BYTES_BEFORE: usize = 1024;
const MOST_LINES_BEFORE: usize = 64;
const MOST_BRACKETS_BEFORE: usize = 8;

/// One number in so many may have a stray letter, and no suffix.
const NUMBERS_FOR_EACH_SLIP: usize = 64;

/// The suffixes that `lines` have too often for a slip.
pub(crate) fn suffixes(lines: &[Line<'_>]) -> Option<Suffixes> {
    let tokens = lines
        .iter()
        .flat_map(|line| line.text.as_bytes().split(|byte| !is_in_number(byte)));
    let numbers = tokens.filter(|token| token.first().is_some_and(u8::is_ascii_digit));
    let mut counts = BTreeMap::<&[u8], usize>::new();
    for found in numbers.clone().filter_map(suffix) {
        *counts.entry(found).or_default() += 1;
    }
    let total = counts.first_key_value().map(|_| numbers.count())?;
    counts.retain(|_, count| *count >= total.min(2) && NUMBERS_FOR_EACH_SLIP * *count > total);
    (!counts.is_empty()).then(|| Suffixes(counts.into_keys().map(<[u8]>::to_vec).collect()))
}

/// The mask, if one of `lines` has the marks of Verilog and nothing but data beside them.
pub(crate) fn verilog(lines: &[Line<'_>]) -> Option<Verilog> {
    let is_marked = |line: &Line<'_>| {
        let mut masked = line.text.as_bytes().to_vec();
        let is_valid = Verilog::default().apply(&mut masked, false).is_ok();
        let masked = String::from_utf8_lossy(&masked);
        is_valid && masked != line.text && !has_words(Line::of(&masked))
    };
    let begins_with_literal =
        |line: &Line<'_>| Literal::parse(line.text.trim_start().as_bytes()).is_some();
    let mut candidates = lines.iter().filter(|line| Verilog::has_marks(line.text));
    candidates
        .any(|line| begins_with_literal(line) || is_marked(line))
        .then(Verilog::default)
}

/// The first Verilog number of `lines` with a size, and whether every one has just the hex digits or
/// the bits of its size. Then they are read as they stand.
pub(crate) fn literal(lines: &[Line<'_>]) -> Result<Option<(Literal, bool)>, ReadError> {
    let is_in_literal = |c: char| c.is_ascii_alphanumeric() || matches!(c, '\'' | '_');
    let tokens = lines.iter().flat_map(|line| {
        line.text
            .split(move |c| !is_in_literal(c))
            .map(move |token| (line, token))
    });
    let mut literals =
        tokens.filter_map(|(line, token)| Some((line, token, Literal::parse(token.as_bytes())?)));
    let Some((line, token, first)) = literals.clone().next() else {
        return Ok(None);
    };
    if first.radix.is_none() {
        return Err(line.refusal(Verilog::odd_literal(token, UNKNOWN_BASE), token));
    }
    let fill_digits = literals.all(|(_, token, literal)| {
        let digits = token[literal.len..].replace('_', "").len();
        matches!(literal.radix, Some(radix @ (Radix::Binary | Radix::Hex)) if digits * (radix as u32).ilog2() as usize == literal.size)
    });
    Ok(Some((first, fill_digits)))
}

/// The mask and the line of the bracket, if a list after a name holds all the data of `lines`.
pub(crate) fn list<'a>(lines: &[Line<'a>]) -> Option<(List, Line<'a>)> {
    for (place, &line) in lines.iter().enumerate().take(MOST_LINES_BEFORE) {
        if !has_words(line) {
            if line.text.contains(|c: char| c.is_ascii_digit()) {
                return None;
            }
            continue;
        }
        let bytes = line.text.bytes().take(MOST_BYTES_BEFORE);
        let brackets = bytes.enumerate().filter(|&(_, byte)| opens_list(byte));
        for (count, (start, _)) in brackets.enumerate().take(MOST_BRACKETS_BEFORE) {
            let (name, list) = line.text.split_at(start);
            let is_named = name.trim_end().ends_with(['=', ':', '(']);
            if is_named && is_all_data(list, &lines[place + 1..]) {
                return Some((List::Before(count + 1), line));
            }
        }
    }
    None
}

/// Whether the list that starts with `first` holds only values, and no line of data comes after it.
fn is_all_data(first: &str, below: &[Line<'_>]) -> bool {
    let mut depth = 0;
    let mut values = 0;
    let mut lines = below.iter();
    let mut text = Some(first);
    while let Some(line) = text {
        let end = line.find(|character: char| {
            depth += nesting(character);
            depth == 0
        });
        let inside = Line::of(&line[..end.unwrap_or(line.len())]).fields();
        // A later fault is the reader's to report.
        if inside
            .clone()
            .take(LEAST_VALUES.saturating_sub(values))
            .any(|field| !is_value(field))
        {
            return false;
        }
        values += inside.count();
        if end.is_some() {
            break;
        }
        text = lines.next().map(|line| line.text);
    }
    let is_data = |&line: &Line<'_>| {
        line.fields().any(is_value) && !has_words(line)
            || line.text.contains('[')
            || line.text.len() > MOST_BYTES_AFTER
    };
    values >= LEAST_VALUES && !lines.any(is_data)
}
