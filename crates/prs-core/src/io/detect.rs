//! Finding the format from the start of a file.

use super::lines::{Line, filled_lines, is_minus, nesting};
use super::token::{Number, Spelling, hex_digits};
use super::{Format, Problem, ReadError, ReadOptions, ambiguity};

/// The most lines of data that detection looks at.
const SAMPLE_LINES: usize = 4096;

/// A title that ends in this many terms may be a label before data.
const LABELLED_DATA_TERMS: usize = 32;

/// The same, if the terms stand apart and are as many as in a line of data.
const LABELLED_DATA_FIELDS: usize = 6;

/// This many lines in a row with a term in the chosen column are data, whatever else they hold.
const LABELLED_LINES: usize = 3;

/// The format of a file that is not text.
pub(super) fn byte_format(head: &[u8]) -> Result<Format, ReadError> {
    const SIGNATURES: [(&[u8], &str); 4] = [
        (b"\x93NUMPY", "a NumPy .npy file"),
        (b"PK\x03\x04", "a zip archive or a spreadsheet"),
        (b"\x1F\x8B\x08\x00", "a gzip file"),
        (b"\x1F\x8B\x08\x08", "a gzip file"),
    ];
    if let Some((_, name)) = SIGNATURES
        .iter()
        .find(|(signature, _)| head.starts_with(signature))
    {
        return Err(ReadError::Foreign(name));
    }
    let share = |wanted: u8| head.iter().filter(|&&byte| byte == wanted).count();
    let zeros = share(0);
    let ones = share(1);
    let minus_ones = share(0xFF);
    if ones > 0 && minus_ones > 0 && ones + minus_ones == head.len() && head.len() >= 8 {
        return Err(ReadError::Foreign("signed bytes of -1 and +1"));
    }
    // A few other bytes among many ones are damage, which the reader reports at its place.
    let is_damaged = 100 * (zeros + ones) >= 99 * head.len() && 10 * ones >= head.len();
    let is_clean = ones > 0 && zeros + ones == head.len();
    Ok(if is_clean || is_damaged {
        Format::Bytes
    } else {
        Format::Binary
    })
}

/// Where the data of a text starts and how it is spelled.
#[derive(Clone, Copy, Debug)]
pub(super) struct TextPlan {
    pub(super) spelling: Spelling,
    pub(super) skipped_lines: usize,
    /// How much data the plan rests on.
    pub(super) sample_bytes: usize,
}

/// Plans the reading of the text that starts with `head`, or finds no data in it.
pub(super) fn plan_text(head: &str, options: &ReadOptions) -> Result<Option<TextPlan>, ReadError> {
    let mut lines = filled_lines(head)
        .skip_while(|line| line.index < options.skip_lines.unwrap_or(0))
        .peekable();
    let find_titles = options.skip_lines.is_none();
    let mut titles = Vec::new();
    while let Some(title) = lines.next_if(|&line| find_titles && is_title(line)) {
        titles.push(title);
    }
    // Words in the other columns make no title of lines that have a term in the chosen one.
    let has_term = |line: &Line<'_>| {
        options.column.is_some() && line.chosen_fields(options.column).any(is_term)
    };
    let with_terms = titles
        .iter()
        .rev()
        .take_while(|title| has_term(title))
        .count();
    let labelled = titles.split_off(
        titles.len()
            - if with_terms >= LABELLED_LINES {
                with_terms
            } else {
                0
            },
    );
    let sample: Vec<Line<'_>> = labelled
        .into_iter()
        .chain(lines)
        .take(SAMPLE_LINES)
        .collect();

    // A header such as `e`, or a rule of dashes, can be told only from the lines below it.
    let doubtful = sample
        .iter()
        .take_while(|line| find_titles && !line.text.contains(|c: char| c.is_ascii_digit()));
    let doubtful = doubtful.count();
    let (above, below) = sample.split_at(doubtful);
    let is_header = |line: &Line<'_>| match spelling(below, options) {
        Spelling::Hex => !line.fields().all(is_hex),
        _ => is_label(line) || is_rule(line.text),
    };
    let headers = match above {
        _ if !below.is_empty() => above.iter().take_while(|line| is_header(line)).count(),
        // Among `+` and `-` a rule of dashes is data, and a rule of any other mark is not.
        [first, rest @ ..]
            if is_label(first) || is_rule(first.text) && !first.text.contains(is_minus) =>
        {
            usize::from(!rest.is_empty() && spelling(rest, options) == Spelling::Symbols)
        }
        _ => 0,
    };
    let sample = &sample[headers..];
    let Some(first) = sample.first() else {
        return Ok(None);
    };

    let is_like_data =
        |title: &Line<'_>| has_term(title) && title.fields().count() >= first.fields().count();
    if let Some(title) = titles
        .iter()
        .find(|&&title| may_hold_data(title, *first))
        .or(titles.last().filter(|title| is_like_data(title)))
    {
        return Err(Problem::TitleOrData(title.index + 1).at(title.index as u64 + 1, 1));
    }
    let spelling = spelling(sample, options);
    ambiguity::refuse(sample, spelling, options)?;
    let sample_bytes = sample.iter().map(|line| line.text.len()).sum();
    Ok(Some(TextPlan {
        spelling,
        skipped_lines: first.index,
        sample_bytes,
    }))
}

fn is_hex(field: &str) -> bool {
    hex_digits(field)
        .bytes()
        .all(|byte| byte.is_ascii_hexdigit())
}

fn is_term(field: &str) -> bool {
    Number::parse(field).is_some_and(|number| number != Number::Other)
}

fn is_missing_value(field: &str) -> bool {
    ["nan", "na", "n/a", "null", "inf"]
        .iter()
        .any(|word| field.eq_ignore_ascii_case(word))
}

fn is_label(line: &Line<'_>) -> bool {
    line.text.contains(char::is_alphabetic) && !line.fields().any(is_missing_value)
}

fn is_rule(text: &str) -> bool {
    let mut marks = text.chars().filter(|character| !character.is_whitespace());
    marks.clone().count() >= 3 && marks.all(|mark| is_minus(mark) || "=_*~|,;".contains(mark))
}

/// Whether a line has words. Data with a mistyped character has none, and is refused later.
fn is_title(line: Line<'_>) -> bool {
    let is_word = |field: &str| {
        let letters = field
            .chars()
            .filter(|character| character.is_alphabetic())
            .count();
        let terms = field
            .chars()
            .filter(|&c| c.is_ascii_hexdigit() || c == '+' || is_minus(c))
            .count();
        let is_mistyped = terms >= 7 && terms + 1 >= field.chars().count();
        let starts_as_data =
            field.starts_with(|c: char| c.is_ascii_digit() || c == '+' || is_minus(c));
        letters > 0
            && !is_hex(field)
            && !is_mistyped
            && !is_missing_value(field)
            && (!starts_as_data || letters >= 3 && terms < 7)
    };
    let is_value =
        |field: &str| field.chars().all(|c| "01+".contains(c) || is_minus(c)) || is_term(field);
    let words = line.fields().filter(|field| is_word(field)).count();
    let is_data_with_a_slip = words == 1
        && line
            .fields()
            .next()
            .is_some_and(|field| is_value(field) || is_hex(field))
        && line.fields().count() > 2
        && line
            .fields()
            .filter(|field| is_value(field) || is_hex(field))
            .count()
            + 1
            == line.fields().count();
    words > 0 && !is_data_with_a_slip || line.text.trim_start().starts_with("//")
}

/// Whether a title opens a list as `x = [1, -1,` does, or ends in a long run of terms or in a row
/// like the `first` of the data.
fn may_hold_data(title: Line<'_>, first: Line<'_>) -> bool {
    let tail = title
        .text
        .rsplit(|c: char| c.is_alphabetic() || matches!(c, '2'..='9'))
        .next()
        .unwrap_or("");
    let count =
        |is_term: fn(char) -> bool| tail.chars().filter(|&character| is_term(character)).count();
    let digits = count(|character| matches!(character, '0' | '1'));
    let symbols = if tail.contains('+') {
        count(|character| character == '+' || is_minus(character))
    } else {
        0
    };
    let opens_list = tail.chars().map(nesting).sum::<i64>() > 0;
    let fields = Line {
        text: tail,
        ..title
    }
    .fields()
    .filter(|field| is_term(field))
    .count();
    opens_list
        || fields >= LABELLED_DATA_FIELDS && fields == first.fields().count()
        || digits.max(symbols) >= LABELLED_DATA_TERMS
}

fn spelling(sample: &[Line<'_>], options: &ReadOptions) -> Spelling {
    let fields = || {
        sample
            .iter()
            .flat_map(|line| line.chosen_fields(options.column))
    };
    let mut counts = [0_usize; 128];
    for character in fields().flat_map(str::chars) {
        let character = if is_minus(character) { '-' } else { character };
        counts[(character as usize).min(127)] += 1;
    }
    let count = |characters: &str| {
        characters
            .bytes()
            .map(|byte| counts[usize::from(byte)])
            .sum::<usize>()
    };
    let bits = count("01");
    let decimals = count("23456789");
    let letters = count("abcdefABCDEF");
    let symbols = count("+-");
    let points = count(".");

    let numbers = || fields().filter_map(Number::parse);
    let has_numbers = symbols + points > 0
        && 2 * numbers().filter(|&n| n != Number::Other).count() > fields().count();
    let signs = if symbols > bits + decimals + letters {
        Spelling::Symbols
    } else {
        Spelling::SignNumbers
    };
    let bit_spelling = if has_numbers {
        Spelling::BitNumbers
    } else {
        Spelling::Digits
    };
    match options.format {
        Some(Format::Hex) => Spelling::Hex,
        Some(Format::Signs) => signs,
        Some(_) => bit_spelling,
        None if signs == Spelling::Symbols => signs,
        None if has_numbers => {
            match numbers().find(|number| matches!(number, Number::Zero | Number::MinusOne)) {
                Some(Number::Zero) => bit_spelling,
                _ => signs,
            }
        }
        None if points > 0 && decimals > 0 && numbers().next().is_some() => Spelling::BitNumbers,
        // A stray digit or letter must not turn 0/1 text into hex.
        None if fields().take(1).any(|field| hex_digits(field) != field) => Spelling::Hex,
        None if letters > 0 && 2 * (decimals + letters) > bits && decimals + letters > 1 => {
            Spelling::Hex
        }
        None => Spelling::Digits,
    }
}
