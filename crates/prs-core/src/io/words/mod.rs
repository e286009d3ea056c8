//! How numbers become terms: as bits already, as words, as values of a range, or by a threshold.
//!
//! A [`Survey`] of the numbers gives the [`proposal`] of a rule, and the [`warning`] under one.

mod bits;
mod median;
mod proposal;
mod range;
mod survey;
mod tally;
mod value;
mod warning;

use std::fmt;

use self::bits::Bits;
pub(super) use self::median::too_many_for_median;
pub use self::median::{Median, MedianPool};
use self::range::Extractor;
pub use self::range::IntegerRange;
pub(super) use self::survey::Survey;
use self::tally::Tally;
pub(super) use self::value::{MAX_NUMBER_BYTES, Radix, Value, short_decimal};
use super::{Doubt, ReadOptions, Threshold};
use crate::Sequence;

/// Turns each number of an input into its terms, and watches whether they suit that rule.
#[derive(Debug)]
pub(super) struct Words {
    rule: Rule,
    options: ReadOptions,
    /// Of the first numbers.
    survey: Option<Survey>,
    /// Of all numbers so far.
    tally: Tally,
}

#[derive(Debug)]
enum Rule {
    /// 1 is +1. The other value is 0 or −1, whichever comes first.
    Terms {
        minus: Option<i128>,
    },
    Bits(Bits),
    Range(Extractor),
    AtLeast(f64),
    Cut(Median),
    /// The numbers so far. Each has a stand-in among the terms until their median is known.
    Held(Vec<f64>),
    /// The numbers are only tallied.
    None,
}

/// Why a number gives no terms. It prints as the end of a sentence about the number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Misfit {
    NoTerm,
    NotWhole,
    NotFinite,
    TooWide(usize),
    MixedSigns(usize),
    Outside(IntegerRange),
    TooMany,
}

impl Rule {
    fn new(options: &ReadOptions) -> Self {
        match (options.threshold, options.range, options.kept_bits()) {
            _ if options.is_trial => Self::None,
            (Some(Threshold::Value(level)), ..) => Self::AtLeast(level),
            (Some(Threshold::Median), ..) => {
                options.median.map_or(Self::Held(Vec::new()), Self::Cut)
            }
            (None, Some(range), _) => Self::Range(Extractor::new(range, options.bit_order)),
            (None, None, Some(kept)) => Self::Bits(Bits::new(kept, options)),
            (None, None, None) => Self::Terms { minus: None },
        }
    }

    fn push(&mut self, value: &Value, terms: &mut Sequence) -> Result<(), Misfit> {
        let is_plus = match self {
            Self::Bits(bits) => return bits.push(value, terms),
            Self::Range(extractor) => return extractor.push(value, terms),
            Self::None => return Ok(()),
            Self::Terms { minus } => match value.clone().into_whole() {
                Some(Value::Integer(1)) => true,
                Some(Value::Integer(low @ (0 | -1))) if *minus.get_or_insert(low) == low => false,
                _ => return Err(Misfit::NoTerm),
            },
            Self::AtLeast(level) => finite(value)? >= *level,
            Self::Cut(median) => median.is_plus(finite(value)?),
            Self::Held(held) if held.len() == median::MAX_NUMBERS => return Err(Misfit::TooMany),
            Self::Held(held) => {
                held.push(finite(value)?);
                false
            }
        };
        terms.push(is_plus.into());
        Ok(())
    }
}

impl Words {
    pub(super) fn new(options: &ReadOptions, survey: Option<Survey>) -> Self {
        Self {
            rule: Rule::new(options),
            options: *options,
            survey,
            tally: Tally::about(options.level()),
        }
    }

    /// Appends the terms of `value`, or none if it is refused.
    #[inline(always)]
    pub(super) fn push(&mut self, value: &Value, terms: &mut Sequence) -> Result<(), Misfit> {
        match &mut self.rule {
            // The usual case stays in line.
            Rule::Bits(bits) => bits.push(value, terms)?,
            other => other.push(value, terms)?,
        }
        self.tally.add(value.to_f64());
        Ok(())
    }

    /// Appends the terms that were still held back at the end of the input.
    pub(super) fn finish(&mut self, terms: &mut Sequence) {
        if let Rule::Range(extractor) = &mut self.rule {
            extractor.finish(terms);
        }
    }

    /// The numbers that wait for their median.
    pub(super) fn take_held(&mut self) -> Vec<f64> {
        if let Rule::Held(held) = &mut self.rule {
            std::mem::take(held)
        } else {
            Vec::new()
        }
    }

    /// Whether no more numbers can wait for their median.
    pub(super) fn is_full(&self) -> bool {
        matches!(&self.rule, Rule::Held(held) if held.len() == median::MAX_NUMBERS)
    }

    /// Whether it has a rule that the numbers may turn out not to suit.
    pub(super) fn is_watching(&self) -> bool {
        self.options.has_rule() && !self.options.is_trial
    }

    pub(super) fn count(&self) -> u64 {
        self.tally.count
    }

    /// The survey, with all that has been seen since.
    pub(super) fn review(&mut self) -> Option<(&Survey, &ReadOptions)> {
        let survey = self.survey.as_mut()?;
        survey.learn(self.tally);
        Some((survey, &self.options))
    }

    /// The cause for refusing the rule, if the numbers so far give one.
    pub(super) fn refusal(&self) -> Option<Doubt> {
        let survey = self.survey.as_ref().filter(|survey| !survey.are_whole())?;
        survey.doubt_of_ties(&self.tally)
    }
}

#[inline]
fn finite(value: &Value) -> Result<f64, Misfit> {
    Some(value.to_f64())
        .filter(|value| value.is_finite())
        .ok_or(Misfit::NotFinite)
}

impl fmt::Display for Misfit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NoTerm => f.write_str("is not one of the two values of the bits before it"),
            Self::NotWhole => f.write_str("is not a whole number with all its digits"),
            Self::NotFinite => f.write_str("is not a finite number"),
            Self::TooWide(width) => write!(f, "does not fit in {width} bits"),
            Self::MixedSigns(width) => write!(
                f,
                "and the numbers before it do not fit in {width} bits, with a sign or without"
            ),
            Self::Outside(range) => write!(f, "is outside the range {range}"),
            Self::TooMany => write!(
                f,
                "is past the limit of {} numbers for a median; give the threshold as a number",
                median::MAX_NUMBERS
            ),
        }
    }
}
