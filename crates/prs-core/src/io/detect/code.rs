//! The signs of a program's text: suffixes on numbers, the marks of Verilog, and a list with a name.

use std::collections::BTreeMap;

use super::sample::SAMPLE_LINES;
use crate::io::ReadError;
use crate::io::decode::lines::{Line, has_byte, nesting};
use crate::io::decode::mask::list::{List, MOST_BYTES_AFTER, opens_list};
use crate::io::decode::mask::suffixes::{Suffixes, is_in_number, suffix};
use crate::io::decode::mask::verilog::{Literal, Verilog, has_marks};
use crate::io::decode::remark::has_words;
use crate::io::decode::token::{has_numeral, is_value};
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
    let mut counts = BTreeMap::<&[u8], usize>::new();
    let mut total = 0;
    let may_have_one =
        |line: &Line<'_>| has_byte(line.text, |byte| matches!(byte | 0x20, b'u' | b'l' | b'.'));
    lines.iter().find(|line| may_have_one(line))?;
    let texts = lines.iter().map(|line| line.text.as_bytes());
    for token in texts.flat_map(|text| text.split(|byte| !is_in_number(byte))) {
        total += usize::from(token.first().is_some_and(u8::is_ascii_digit));
        if let Some(found) = suffix(token) {
            // Python 2 marks only the numbers from 2³¹ on, and C may, however few they are.
            let number_len = token.len() - found.len();
            let is_long = found == b"L" && number_len >= "2147483648".len()
                || token.starts_with(b"0x") && matches!(number_len, 10 | 18);
            *counts.entry(found).or_default() += if is_long { SAMPLE_LINES } else { 1 };
        }
    }
    counts.retain(|_, count| *count >= total.min(2) && NUMBERS_FOR_EACH_SLIP * *count > total);
    (!counts.is_empty()).then(|| Suffixes(counts.into_keys().map(<[u8]>::to_vec).collect()))
}

/// The mask, if one of `lines` has the marks of Verilog and nothing but data beside them. Its size
/// counts unless each number has just the bits or hex digits of its own, or the text `has_rule`.
pub(crate) fn verilog(lines: &[Line<'_>], has_rule: bool) -> Result<Option<Verilog>, ReadError> {
    let mut found = None;
    let marked = lines.iter().filter(|line| has_marks(line.text));
    for (place, line) in marked.enumerate() {
        if found.is_some() && place >= MOST_LINES_BEFORE {
            break;
        }
        let own = Literal::parse(line.text.trim_start().as_bytes());
        let mut masked = line.text.as_bytes().to_vec();
        let mut trial = Verilog::default();
        trial.literal = found.as_ref().and_then(|verilog: &Verilog| verilog.literal);
        match trial.apply(&mut masked, false) {
            Err(fault) if !matches!(own, Ok(None)) => {
                return Err(line.refusal_at_start(fault.problem));
            }
            Err(_) => continue,
            Ok(()) => {}
        }
        let masked = String::from_utf8_lossy(&masked);
        if masked == line.text || has_words(Line::of(&masked)) {
            continue;
        }
        let verilog: &mut Verilog = found.get_or_insert_default();
        verilog.literal = trial.literal;
        if let Ok(Some(Literal { size, radix, .. })) = own
            && !has_rule
        {
            let digits = Line::of(&masked).fields().next().map_or(0, str::len);
            let is_binary = matches!(radix, Radix::Binary | Radix::Hex);
            verilog.has_one_size |= !is_binary || digits * radix.digit_bits() != size;
        }
    }
    Ok(found)
}

/// The mask and the line of the bracket, if a list after a name holds all the data of `lines`.
pub(crate) fn list<'a>(lines: &[Line<'a>]) -> Option<(List, Line<'a>)> {
    let is_above_data = |&&line: &&Line<'_>| has_words(line) || !has_numeral(line.text);
    let searched = lines
        .iter()
        .take(MOST_LINES_BEFORE)
        .take_while(is_above_data);
    for (place, &line) in searched.enumerate().filter(|&(_, &line)| has_words(line)) {
        let bytes = line.text.bytes().take(MOST_BYTES_BEFORE);
        let brackets = bytes.enumerate().filter(|&(_, byte)| opens_list(byte));
        for (count, (start, _)) in brackets.enumerate().take(MOST_BRACKETS_BEFORE) {
            let (name, list) = line.text.split_at(start);
            if name.trim_end().ends_with(['=', ':', '(']) && is_all_data(list, &lines[place + 1..])
            {
                return Some((List::Before(count + 1), line));
            }
        }
    }
    None
}

/// Whether the list that starts with `first` begins with values, and no line of data comes after it.
fn is_all_data(first: &str, below: &[Line<'_>]) -> bool {
    let mut depth = 0;
    let mut values = Vec::new();
    let mut after = below.iter();
    let mut text = Some(first);
    while let Some(line) = text {
        let end = line.find(|character: char| {
            depth += nesting(character);
            depth == 0
        });
        let inside = Line::of(&line[..end.unwrap_or(line.len())]).fields();
        values.extend(inside.take(LEAST_VALUES - values.len()));
        text = end
            .is_none()
            .then(|| after.next())
            .flatten()
            .map(|line| line.text);
    }
    let is_data = |&line: &Line<'_>| {
        let is_list = line.text.contains('[') || line.text.len() > MOST_BYTES_AFTER;
        is_list || line.fields().any(is_value) && !has_words(line)
    };
    values.len() == LEAST_VALUES && values.into_iter().all(is_value) && !after.any(is_data)
}
