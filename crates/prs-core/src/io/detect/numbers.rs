//! Settles whether the values of a text are terms as they stand, or numbers that need a rule.

use super::ambiguity;
use super::plan::Plan;
use super::sample::{MOST_ROWS, commonest, nearly_all};
use super::spelling::{Counts, is_bits, is_padded, spelling};
use super::survey::Survey;
use crate::io::decode::lines::Line;
use crate::io::decode::remark::has_words;
use crate::io::decode::scanner::Scanner;
use crate::io::decode::token::{Spelling, is_hex, is_term};
use crate::io::value::{Radix, Value};
use crate::io::{Doubt, Format, Layout, MAX_WORD_BITS, ReadError, ReadOptions};

/// The most values that are looked at.
const SAMPLE_VALUES: usize = 8192;

/// Random hex has this many of the digits 3, 5, 6, 7 and 9 before any letter with a chance of
/// (5/11)³², about 10⁻¹¹.
const LEAST_FOR_NO_LETTER: usize = 32;

/// Hex has a letter for every two such digits even if its ones are rare, so this few are damage.
const DIGITS_FOR_EACH_STRAY_LETTER: usize = 20;

/// Decimal numbers among bits are damage while they, or their digits from 2 to 9, are rarer than
/// this. Both limits are chosen, and decide only which error is given.
const VALUES_FOR_EACH_DECIMAL: usize = 20;
const DIGITS_FOR_EACH_HIGH_ONE: usize = 50;

/// This many strings of bits all begin with 1 with a chance of 2⁻¹².
const LEAST_FOR_NO_ZERO: usize = 12;

/// This many words all lack their top bit with a chance of 2⁻³².
const LEAST_FOR_NO_TOP_BIT: usize = 32;

/// So many letters among bits are no slips, nor are so many other digits in one value.
const LEAST_FOR_SPARSE_HEX: usize = 8;
const LEAST_FOR_LONE_WORD: usize = 3;

/// Numbers with so many digits are all but never 0.
const LEAST_DIGITS_OF_WIDE: usize = 6;

struct Sample<'s, 'a> {
    lines: &'s [Line<'a>],
    tokens: Vec<&'a str>,
    counts: Counts,
    options: &'s ReadOptions,
}

/// The plan for the values of `lines`. `radix` is one that the text states.
pub(crate) fn plan(lines: &[Line<'_>], radix: Option<Radix>, options: &ReadOptions) -> Planned {
    // Words amid the data are the decoder's to refuse, and say nothing of the spelling.
    let mut wordless = lines.to_vec();
    if lines.iter().take(MOST_ROWS).any(|&line| has_words(line)) {
        wordless.retain(|&line| !has_words(line));
    }
    let lines = if wordless.is_empty() {
        lines
    } else {
        &wordless
    };
    let fields = lines.iter().flat_map(|line| line.fields());
    let tokens: Vec<&str> = fields.take(SAMPLE_VALUES).collect();
    let counts = Counts::of(&tokens);
    let sample = Sample {
        lines,
        tokens,
        counts,
        options,
    };

    let has_high_digits = options.format.is_none() && sample.counts.any("23456789");
    let are_numbers = options.takes_numbers() && options.allows(Format::Decimal) || has_high_digits;
    if are_numbers && !sample.counts.any("abcdf") {
        ambiguity::check_split_numbers(lines)?;
    }
    if options.takes_numbers() || matches!(radix, Some(Radix::Octal | Radix::Decimal)) {
        sample.as_words(radix.unwrap_or_else(|| sample.radix()))
    } else if sample.has_prefix(Radix::Binary) && options.allows(Format::Ascii) {
        sample.as_binary_literals()
    } else {
        sample.as_terms(radix)
    }
}

type Planned = Result<Plan<Scanner>, ReadError>;

/// Each number must have so many `digits`, if they give the width.
fn scanning(spelling: Spelling, options: &ReadOptions, digits: Option<usize>) -> Plan<Scanner> {
    let mut layout = Layout::new(spelling.format(), options);
    layout.values = match spelling {
        Spelling::Tosses => Some("coin tosses with H as 1"),
        Spelling::Words(Radix::Octal) => Some("octal numbers"),
        _ => None,
    };
    Plan::new(Scanner::new(spelling, options, digits), layout)
}

impl Sample<'_, '_> {
    fn refuse(&self, doubt: Option<Doubt>) -> Result<(), ReadError> {
        doubt.map_or(Ok(()), |doubt| Err(self.lines[0].doubted(doubt)))
    }

    fn digits(&self, radix: Radix) -> impl Iterator<Item = &str> + Clone {
        self.tokens.iter().map(move |token| radix.unprefixed(token))
    }

    fn survey(&self, radix: Radix) -> Option<Survey> {
        let number = |token: &&str| Value::parse(token, radix);
        Survey::of(self.tokens.iter().filter_map(number))
    }

    fn has_prefix(&self, radix: Radix) -> bool {
        let is_prefixed = |token: &str| radix.unprefixed(token) != token;
        let is_literal = |token: &&str| is_prefixed(token) && Value::parse(token, radix).is_some();
        self.tokens.iter().take(2).any(is_literal) && nearly_all(&self.tokens, is_literal)
    }

    /// Whether there are so many digits, and so few letters, that this is no hex. Only digits with
    /// several ones count, as hex with few ones has few letters too.
    fn lacks_letters(&self) -> bool {
        let digits = self.counts.sum("35679");
        let are_stray = DIGITS_FOR_EACH_STRAY_LETTER * self.counts.sum("abcdef") < digits;
        digits >= LEAST_FOR_NO_LETTER && are_stray && !self.has_prefix(Radix::Hex)
    }

    fn radix(&self) -> Radix {
        let is_long = |token: &&str| token.len() > 1;
        let are_bits = || nearly_all(&self.tokens, |token| is_bits(token));
        let are_strings = || are_bits() && self.tokens.iter().any(is_long);
        let is_hex =
            || spelling(&self.tokens, &self.counts, None) == Spelling::Hex && !self.lacks_letters();
        match self.options.format {
            Some(Format::Ascii) => Radix::Binary,
            Some(Format::Hex) => Radix::Hex,
            Some(_) => Radix::Decimal,
            None if self.options.fraction_bits.is_some() => Radix::Decimal,
            None if self.has_prefix(Radix::Binary) => Radix::Binary,
            None if self.has_prefix(Radix::Octal) => Radix::Octal,
            // A range is given in decimal, and so are its values unless they have letters.
            None if self.options.range.is_some() && !self.counts.any("abcdefx") => Radix::Decimal,
            None if is_hex() => Radix::Hex,
            None if self.options.threshold.is_none() && are_strings() => Radix::Binary,
            None => Radix::Decimal,
        }
    }

    fn as_words(&self, radix: Radix) -> Planned {
        let options = self.options;
        ambiguity::check_brackets(self.lines, false)?;
        let plan = scanning(Spelling::Words(radix), options, None);
        let Some(survey) = self.survey(radix) else {
            return Ok(plan);
        };
        self.refuse((!options.has_rule() && !survey.are_terms()).then(|| survey.doubt(options)))?;
        let header = self.pandas_header().filter(|_| radix == Radix::Decimal);
        Ok(plan.warning(header).watching(Some(survey), options))
    }

    /// A lone 0 above wide numbers is the name that pandas gives a column.
    fn pandas_header(&self) -> Option<Doubt> {
        let (first, below) = self.lines.split_first()?;
        let is_wide = |line: &Line<'_>| line.text.trim().len() >= LEAST_DIGITS_OF_WIDE;
        let is_header = self.may_have_header() && first.text.trim() == "0";
        let doubt = Doubt::new("the 0 on the first line looks like a header, as pandas writes one");
        let below_it = self.options.skip_lines(first.index + 1);
        (is_header && nearly_all(below, is_wide)).then(|| doubt.settled_by(below_it))
    }

    fn may_have_header(&self) -> bool {
        self.options.skip_lines.is_none() && self.options.column.is_none()
    }

    /// `0b` numbers are their digits, if they all have as many.
    fn as_binary_literals(&self) -> Planned {
        self.refuse(self.unpadded(Radix::Binary, 2))?;
        let (len, _) = commonest(self.digits(Radix::Binary).map(str::len)).unwrap_or_default();
        let options = self.options.word_bits(len.clamp(1, MAX_WORD_BITS));
        Ok(scanning(
            Spelling::Words(Radix::Binary),
            &options,
            Some(len),
        ))
    }

    fn as_terms(&self, radix: Option<Radix>) -> Planned {
        let stated = radix.map(|radix| Spelling::Words(radix).format());
        let spelling = spelling(&self.tokens, &self.counts, self.options.format.or(stated));
        if self.options.format.is_none() {
            ambiguity::check_brackets(self.lines, true)?;
            if self.may_have_header() && !self.is_stuck(Radix::Hex) {
                ambiguity::check_first_value(self.lines, spelling)?;
            }
        }
        let warning = match spelling {
            Spelling::Hex if stated.is_some() => None,
            Spelling::Hex => self.doubt_of_hex()?.or_else(|| self.overpadded(Radix::Hex)),
            Spelling::Digits => {
                self.refuse(self.other_digits())?;
                let unpadded = self.unpadded(Radix::Binary, LEAST_FOR_NO_ZERO);
                unpadded.or_else(|| self.overpadded(Radix::Binary))
            }
            Spelling::BitNumbers | Spelling::SignNumbers => {
                self.refuse(self.other_digits().or_else(|| self.symbols()))?;
                None
            }
            Spelling::Symbols | Spelling::Tosses | Spelling::Words(_) => None,
        };
        Ok(scanning(spelling, self.options, None).warning(warning))
    }

    /// What detection refuses is only a warning if the format is given.
    fn doubt_of_hex(&self) -> Result<Option<Doubt>, ReadError> {
        let is_guess = self.options.format.is_none();
        let is_no_hex = self.lacks_letters() || self.has_prefix(Radix::Binary);
        // Lines of whole bytes may have any length.
        let has_odd_width = self.digits(Radix::Hex).any(|digits| digits.len() % 2 == 1);
        let finding = "the values are read as hex, but their digits have none of its letters";
        let doubt = match (is_no_hex, is_guess) {
            (true, true) => self.decimals(),
            (true, false) => Some(Doubt::new(finding).settled_by(self.options.without_format())),
            (false, _) => self.unpadded(Radix::Hex, 2).filter(|_| has_odd_width),
        };
        self.refuse(doubt.clone().filter(|_| is_guess))?;
        Ok(doubt)
    }

    /// Decimal numbers, or hex that is so sparse that it was taken for bits.
    fn other_digits(&self) -> Option<Doubt> {
        let is_guess = self.options.format.is_none();
        if is_guess && self.is_sparse_hex() {
            let doubt = Doubt::new("most digits are 0 or 1, but many are other hex digits");
            return Some(doubt.settled_by(self.options.format(Format::Hex)));
        }
        // Against a given format it takes more of them.
        let high_digits = self.counts.sum("23456789");
        if high_digits < if is_guess { 1 } else { LEAST_FOR_NO_LETTER } {
            return None;
        }
        let digits = high_digits + self.counts.sum("01");
        let others = self
            .tokens
            .iter()
            .filter(|token| !is_term(token) && !is_bits(token));
        let numbers = others
            .filter_map(|token| Value::parse(token, Radix::Decimal))
            .count();
        let are_many = numbers >= 2 && VALUES_FOR_EACH_DECIMAL * numbers > self.tokens.len();
        let are_common = are_many && DIGITS_FOR_EACH_HIGH_ONE * high_digits > digits;
        (are_common || 2 * high_digits > digits).then(|| self.decimals())?
    }

    fn is_sparse_hex(&self) -> bool {
        let mut lettered = self.tokens.clone();
        lettered.retain(|token| token.contains(char::is_alphabetic));
        let is_spread = lettered.len() >= self.tokens.len().min(3);
        let are_many = self.counts.sum("abcdef") >= LEAST_FOR_SPARSE_HEX && is_spread;
        let is_word = |token: &&str| token.replace(['0', '1'], "").len() >= LEAST_FOR_LONE_WORD;
        let is_stuck = || lettered.iter().any(is_word) && self.is_stuck(Radix::Hex);
        let is_hex_text = || self.tokens.iter().all(|token| is_hex(token)) && !self.lacks_letters();
        (are_many || is_stuck()) && is_hex_text()
    }

    fn is_stuck(&self, radix: Radix) -> bool {
        nearly_all(&self.tokens, |token| radix.unprefixed(token) == "0")
    }

    fn decimals(&self) -> Option<Doubt> {
        let Some(survey) = self.survey(Radix::Decimal) else {
            let finding = "this is a run of decimal digits, which are no whole number of bits";
            let is_digits = self.tokens[0].bytes().all(|byte| byte.is_ascii_digit());
            return is_digits.then(|| Doubt::new(finding));
        };
        // Only whole numbers could be taken for another format.
        let mut options = *self.options;
        options.format = survey.width().map(|_| Format::Decimal);
        let start = "these are decimal numbers, not bits: ";
        Some(survey.doubt(&options).introduced_by(start))
    }

    /// Signs with a few zeros among them.
    fn symbols(&self) -> Option<Doubt> {
        let may_mix = self.counts.any("0") && self.counts.any("-");
        let survey = may_mix.then(|| self.survey(Radix::Decimal))??;
        let doubt = survey
            .are_symbols()
            .then(|| survey.doubt(&self.options.without_format()))?;
        Some(doubt.introduced_by("the input mixes 0 and -1: "))
    }

    /// Words with more digits than their values fill, as 10 bits in three hex digits.
    fn overpadded(&self, radix: Radix) -> Option<Doubt> {
        let len = self.digits(radix).next()?.len();
        let is_low = |top: char| {
            top.to_digit(radix as u32)
                .is_some_and(|top| top < radix as u32 / 2)
        };
        let lacks_top_bit = |digits: &str| digits.len() == len && digits.starts_with(is_low);
        let are_enough = self.tokens.len() >= LEAST_FOR_NO_TOP_BIT && len > 1;
        if !are_enough || !self.digits(radix).all(lacks_top_bit) {
            return None;
        }
        // Sparse bits lack it too, but are no even words.
        let survey = self.survey(radix).filter(Survey::are_even_words)?;
        let doubt = survey.doubt(&self.options.format(Spelling::Words(radix).format()));
        Some(doubt.introduced_by("the top bit of every number is 0: "))
    }

    /// At `least` so many numbers of different lengths, of which none begins with a zero.
    fn unpadded(&self, radix: Radix, least: usize) -> Option<Doubt> {
        if self.tokens.len() < least || self.digits(radix).any(is_padded) {
            return None;
        }
        // A stream of bare digits that is cut into lines ends in a short one.
        let compared = self.tokens.len() - usize::from(!self.has_prefix(radix));
        let longest = self.digits(radix).map(str::len).max()?;
        self.digits(radix)
            .take(compared)
            .find(|digits| digits.len() < longest)?;
        let options = self.options.format(Spelling::Words(radix).format());
        // A source that is stuck at zero has too few other words for a survey.
        let width = (longest * radix.digit_bits()).next_multiple_of(8);
        let doubt = match self.is_stuck(radix) && width <= MAX_WORD_BITS {
            true => Doubt::new("nearly all are 0").settled_by(options.word_bits(width)),
            false => self.survey(radix)?.doubt(&options),
        };
        Some(doubt.introduced_by(
            "the numbers have different widths and none begins with 0, so they seem to have lost \
             their leading zeros: ",
        ))
    }
}
