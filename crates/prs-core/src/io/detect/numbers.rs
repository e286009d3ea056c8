//! Settles whether the values of a text are terms as they stand, or numbers that need a rule.

use super::ambiguity;
use super::sample::{commonest, usual};
use super::spelling::spelling;
use super::survey::Survey;
use crate::io::decode::lines::Line;
use crate::io::decode::remark::has_words;
use crate::io::decode::token::{Number, Spelling, is_hex, is_term};
use crate::io::value::{Radix, Value, is_minus};
use crate::io::{Doubt, Format, MAX_WORD_BITS, ReadError, ReadOptions};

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

pub(crate) struct Values {
    pub(crate) spelling: Spelling,
    /// With the width, where the text itself states it.
    pub(crate) options: ReadOptions,
    /// The digits that each number must have.
    pub(crate) digits: Option<usize>,
    pub(crate) warning: Option<Doubt>,
    /// Of numbers that are read by a rule.
    pub(crate) survey: Option<Survey>,
}

struct Sample<'s, 'a> {
    lines: &'s [Line<'a>],
    tokens: Vec<&'a str>,
}

/// How the values of `lines` are read. `radix` is one that the text states.
pub(crate) fn settle(
    lines: &[Line<'_>],
    radix: Option<Radix>,
    options: &ReadOptions,
) -> Result<Values, ReadError> {
    // Words amid the data are the decoder's to refuse, and say nothing of the spelling.
    let wordless: Vec<Line<'_>> = lines
        .iter()
        .copied()
        .filter(|&line| !has_words(line))
        .collect();
    let lines = if wordless.is_empty() {
        lines
    } else {
        &wordless
    };
    let tokens = lines
        .iter()
        .flat_map(|line| line.fields())
        .take(SAMPLE_VALUES);
    let sample = Sample {
        lines,
        tokens: tokens.collect(),
    };
    let are_decimal = match options.takes_numbers() {
        true => options.allows(Format::Decimal),
        false => {
            options.format.is_none() && sample.count_bytes(|byte| matches!(byte, b'2'..=b'9')) > 0
        }
    };
    let has_letters = sample.count_bytes(|byte| matches!(byte | 0x20, b'a'..=b'd' | b'f')) > 0;
    if let Some(refusal) = (are_decimal && !has_letters)
        .then(|| ambiguity::split_numbers(lines))
        .flatten()
    {
        return Err(refusal);
    }
    if options.takes_numbers() {
        sample.as_words(radix.unwrap_or_else(|| sample.radix(options)), options)
    } else if sample.has_prefix(Radix::Binary) && options.allows(Format::Ascii) {
        sample.as_binary_literals(options)
    } else {
        sample.as_terms(radix, options)
    }
}

impl Sample<'_, '_> {
    fn refusal(&self, doubt: Doubt) -> ReadError {
        self.lines[0].doubted(doubt)
    }

    fn survey(&self, radix: Radix) -> Option<Survey> {
        Survey::of(
            self.tokens
                .iter()
                .filter_map(|token| Value::parse(token, radix)),
        )
    }

    fn has_prefix(&self, radix: Radix) -> bool {
        let is_literal = |token: &&str| {
            radix.unprefixed(token) != *token && Value::parse(token, radix).is_some()
        };
        self.tokens.iter().take(2).any(is_literal)
            && usual(self.tokens.iter().map(is_literal)) == Some(true)
    }

    fn count_bytes(&self, is_counted: impl Fn(u8) -> bool) -> usize {
        let count = |token: &&str| token.bytes().filter(|&byte| is_counted(byte)).count();
        self.tokens.iter().map(count).sum()
    }

    /// Whether there are so many digits, and so few letters, that this is no hex. Only digits with
    /// several ones count, as hex with few ones has few letters too.
    fn lacks_letters(&self) -> bool {
        let digits = self.count_bytes(|byte| matches!(byte, b'3' | b'5'..=b'7' | b'9'));
        let letters = || self.count_bytes(|byte| matches!(byte | 0x20, b'a'..=b'f'));
        digits >= LEAST_FOR_NO_LETTER
            && DIGITS_FOR_EACH_STRAY_LETTER * letters() < digits
            && !self.has_prefix(Radix::Hex)
    }

    fn radix(&self, options: &ReadOptions) -> Radix {
        let are_bits = || {
            let is_bits = |token: &&str| token.bytes().all(|byte| matches!(byte, b'0' | b'1'));
            usual(self.tokens.iter().map(is_bits)) == Some(true)
                && self.tokens.iter().any(|token| token.len() > 1)
        };
        match options.format {
            Some(Format::Ascii) => Radix::Binary,
            Some(Format::Hex) => Radix::Hex,
            Some(_) => Radix::Decimal,
            None if self.has_prefix(Radix::Binary) => Radix::Binary,
            None if self.has_prefix(Radix::Octal) => Radix::Octal,
            // A range is given in decimal, and so are its values unless they have letters.
            None if options.range.is_some()
                && self.count_bytes(|byte| byte.is_ascii_alphabetic()) == 0 =>
            {
                Radix::Decimal
            }
            None if spelling(self.lines, None) == Spelling::Hex && !self.lacks_letters() => {
                Radix::Hex
            }
            None if options.threshold.is_none() && are_bits() => Radix::Binary,
            None => Radix::Decimal,
        }
    }

    fn as_words(&self, radix: Radix, options: &ReadOptions) -> Result<Values, ReadError> {
        if let Some(refusal) = ambiguity::bracketed(self.lines, false) {
            return Err(refusal);
        }
        let survey = self.survey(radix);
        let warning = match &survey {
            Some(survey) if options.has_rule() => self
                .stray_first_number(radix, options)
                .or_else(|| survey.warning(options)),
            Some(survey) if !survey.are_terms() => return Err(self.refusal(survey.doubt(options))),
            Some(_) | None => None,
        };
        Ok(Values {
            spelling: Spelling::Words(radix),
            options: *options,
            digits: None,
            warning,
            survey,
        })
    }

    /// A lone 0 above wide numbers is the name that pandas gives a column.
    fn stray_first_number(&self, radix: Radix, options: &ReadOptions) -> Option<Doubt> {
        const LEAST_DIGITS: usize = 6;
        let (first, below) = self
            .lines
            .split_first()
            .filter(|_| options.skip_lines.is_none())?;
        let is_wide = |line: &Line<'_>| line.text.trim().len() >= LEAST_DIGITS;
        let is_header =
            first.text.trim() == "0" && radix == Radix::Decimal && options.column.is_none();
        (is_header && usual(below.iter().map(is_wide)) == Some(true)).then(|| {
            Doubt::new("the 0 on the first line looks like a header, as pandas writes one")
                .settled_by(options.skip_lines(first.index + 1))
        })
    }

    /// `0b` numbers are their digits, if they all have as many.
    fn as_binary_literals(&self, options: &ReadOptions) -> Result<Values, ReadError> {
        if let Some(doubt) = self.unpadded(Radix::Binary, 2, options) {
            return Err(self.refusal(doubt));
        }
        let lengths = self
            .tokens
            .iter()
            .map(|token| Radix::Binary.unprefixed(token).len());
        let (digits, _) = commonest(lengths).unwrap_or_default();
        Ok(Values {
            spelling: Spelling::Words(Radix::Binary),
            options: options.word_bits(digits.clamp(1, MAX_WORD_BITS)),
            digits: Some(digits),
            warning: None,
            survey: None,
        })
    }

    fn as_terms(&self, radix: Option<Radix>, options: &ReadOptions) -> Result<Values, ReadError> {
        let stated = radix.map(|radix| Spelling::Words(radix).format());
        let spelling = spelling(self.lines, options.format.or(stated));
        let is_guess = options.format.is_none();
        let warning = match spelling {
            Spelling::Hex if stated.is_some() => None,
            Spelling::Hex => self
                .doubt_of_hex(options)?
                .or_else(|| self.overpadded(Radix::Hex, options)),
            Spelling::Digits => {
                self.refuse_other_digits(options)?;
                self.unpadded(Radix::Binary, LEAST_FOR_NO_ZERO, options)
                    .or_else(|| self.overpadded(Radix::Binary, options))
            }
            Spelling::BitNumbers | Spelling::SignNumbers => {
                self.refuse_other_digits(options)?;
                let has_zero = self
                    .tokens
                    .iter()
                    .any(|token| Number::parse(token) == Some(Number::Zero));
                let has_minus = self.tokens.iter().any(|token| token.starts_with(is_minus));
                let mixed = (has_zero && has_minus)
                    .then(|| self.survey(Radix::Decimal))
                    .flatten();
                if let Some(survey) = mixed.filter(Survey::are_symbols) {
                    let doubt = survey.doubt(&options.without_format());
                    return Err(self.refusal(doubt.introduced_by("the input mixes 0 and -1: ")));
                }
                None
            }
            Spelling::Symbols | Spelling::Tosses | Spelling::Words(_) => None,
        };
        let may_have_header =
            options.skip_lines.is_none() && options.column.is_none() && warning.is_none();
        let header = || ambiguity::odd_first_line(self.lines, spelling).filter(|_| may_have_header);
        let refusal = ambiguity::bracketed(self.lines, true).or_else(header);
        match refusal.filter(|_| is_guess) {
            Some(refusal) => Err(refusal),
            None => Ok(Values {
                spelling,
                options: *options,
                digits: None,
                warning,
                survey: None,
            }),
        }
    }

    /// What detection refuses is only a warning if the format is given.
    fn doubt_of_hex(&self, options: &ReadOptions) -> Result<Option<Doubt>, ReadError> {
        let is_guess = options.format.is_none();
        // Lines of whole bytes may have any length.
        let is_odd = |token: &&str| Radix::Hex.unprefixed(token).len() % 2 == 1;
        let doubt = match (
            self.lacks_letters() || self.has_prefix(Radix::Binary),
            is_guess,
        ) {
            (true, true) => self.decimal_doubt(options),
            (true, false) => {
                let finding =
                    "the values are read as hex, but their digits have none of its letters";
                Some(Doubt::new(finding).settled_by(options.without_format()))
            }
            (false, _) if self.tokens.iter().any(is_odd) => self.unpadded(Radix::Hex, 2, options),
            (false, _) => None,
        };
        match doubt {
            Some(doubt) if is_guess => Err(self.refusal(doubt)),
            warning => Ok(warning),
        }
    }

    /// Refuses decimal numbers, and hex that is so sparse that it was taken for bits.
    fn refuse_other_digits(&self, options: &ReadOptions) -> Result<(), ReadError> {
        let is_guess = options.format.is_none();
        let is_sparse_hex = || {
            let has_letter = |token: &&&str| token.contains(char::is_alphabetic);
            let is_spread =
                self.tokens.iter().filter(has_letter).count() >= self.tokens.len().min(3);
            let is_lone_word = |token: &&str| {
                token.contains(char::is_alphabetic)
                    && token.matches(|c| !"01".contains(c)).count() >= LEAST_FOR_LONE_WORD
            };
            let are_many =
                self.count_bytes(|byte| byte.is_ascii_alphabetic()) >= LEAST_FOR_SPARSE_HEX;
            let are_mostly_zero = usual(self.tokens.iter()) == Some(&"0");
            (are_many && is_spread || are_mostly_zero && self.tokens.iter().any(is_lone_word))
                && self.tokens.iter().all(|token| is_hex(token))
                && !self.lacks_letters()
        };
        let doubt = if is_guess && is_sparse_hex() {
            let finding = "most digits are 0 or 1, but many are other hex digits";
            Some(Doubt::new(finding).settled_by(options.format(Format::Hex)))
        } else {
            self.has_decimals(is_guess)
                .then(|| self.decimal_doubt(options))
                .flatten()
        };
        doubt.map_or(Ok(()), |doubt| Err(self.refusal(doubt)))
    }

    /// Whether numbers that are no terms are too many to be damage. Against a given format that
    /// takes more of them.
    fn has_decimals(&self, is_guess: bool) -> bool {
        let high_digits = self.count_bytes(|byte| matches!(byte, b'2'..=b'9'));
        if high_digits < if is_guess { 1 } else { LEAST_FOR_NO_LETTER } {
            return false;
        }
        let digits = self.count_bytes(|byte| byte.is_ascii_digit());
        let is_number = |token: &&&str| {
            !is_term(token)
                && token.contains(|c: char| !"01".contains(c))
                && Value::parse(token, Radix::Decimal).is_some()
        };
        let numbers = self.tokens.iter().filter(is_number).count();
        let are_common = numbers >= 2
            && VALUES_FOR_EACH_DECIMAL * numbers > self.tokens.len()
            && DIGITS_FOR_EACH_HIGH_ONE * high_digits > digits;
        are_common || 2 * high_digits > digits
    }

    fn decimal_doubt(&self, options: &ReadOptions) -> Option<Doubt> {
        let Some(survey) = self.survey(Radix::Decimal) else {
            let is_digits = self.tokens[0].bytes().all(|byte| byte.is_ascii_digit());
            return is_digits.then(|| {
                Doubt::new("this is a run of decimal digits, which are no whole number of bits")
            });
        };
        // Only whole numbers could be taken for another format.
        let base = match survey.width() {
            Some(_) => options.format(Format::Decimal),
            None => options.without_format(),
        };
        Some(
            survey
                .doubt(&base)
                .introduced_by("these are decimal numbers, not bits: "),
        )
    }

    /// Words with more digits than their values fill, as 10 bits in three hex digits.
    fn overpadded(&self, radix: Radix, options: &ReadOptions) -> Option<Doubt> {
        let len = radix.unprefixed(self.tokens.first()?).len();
        let lacks_top_bit = |token: &&str| {
            let digits = radix.unprefixed(token);
            let top = digits
                .chars()
                .next()
                .and_then(|top| top.to_digit(radix as u32));
            digits.len() == len && top.is_some_and(|top| top < radix as u32 / 2)
        };
        if self.tokens.len() < LEAST_FOR_NO_TOP_BIT
            || len == 1
            || !self.tokens.iter().all(lacks_top_bit)
        {
            return None;
        }
        // Sparse bits lack it too, but are no even words.
        let survey = self.survey(radix).filter(Survey::are_even_words)?;
        let doubt = survey.doubt(&options.format(Spelling::Words(radix).format()));
        Some(doubt.introduced_by("the top bit of every number is 0: "))
    }

    /// Numbers of different lengths, of which none begins with a zero.
    fn unpadded(&self, radix: Radix, least: usize, options: &ReadOptions) -> Option<Doubt> {
        let digits = || self.tokens.iter().map(|token| radix.unprefixed(token));
        if self.tokens.len() < least
            || digits().any(|digits| digits.len() > 1 && digits.starts_with('0'))
        {
            return None;
        }
        // A stream of bare digits that is cut into lines ends in a short one.
        let compared = self.tokens.len() - usize::from(!self.has_prefix(radix));
        let lengths = || digits().take(compared).map(str::len);
        if lengths().min() == digits().map(str::len).max() {
            return None;
        }
        let format = Spelling::Words(radix).format();
        let mut doubt = self.survey(radix)?.doubt(&options.format(format));
        if usual(digits()) == Some("0") {
            // A source that is stuck at zero has too few other words for a survey.
            let bits = digits().map(str::len).max()? * radix.digit_bits();
            let as_words = options
                .format(format)
                .word_bits(bits.next_multiple_of(8).min(MAX_WORD_BITS));
            doubt = Doubt::new("nearly all are 0").settled_by(as_words);
        }
        Some(doubt.introduced_by(
            "the numbers have different widths and none begins with 0, so they seem to have lost \
             their leading zeros: ",
        ))
    }
}
