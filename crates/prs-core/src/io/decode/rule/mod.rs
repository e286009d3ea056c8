//! How numbers become terms: as bits already, as words, as values of a range, as fractions, or by a threshold.

mod bits;
mod fraction;
mod misfit;
mod range;
pub(crate) mod tally;

use self::bits::Bits;
use self::fraction::Fraction;
use self::misfit::Misfit;
use self::range::Extractor;
use self::tally::Tally;
use crate::Sequence;
use crate::io::value::Value;
use crate::io::{Median, ReadOptions, Threshold, median};

/// Turns each number of an input into its terms.
#[derive(Debug)]
pub(crate) struct Words {
    rule: Rule,
    /// Of all numbers so far.
    pub(crate) tally: Tally,
}

#[derive(Debug)]
enum Rule {
    /// 1 is +1. The other value is 0 or −1, whichever comes first.
    Terms {
        minus: Option<i128>,
    },
    Bits(Bits),
    Range(Extractor),
    Fraction(Fraction),
    AtLeast(f64),
    Cut(Median),
    /// The numbers so far. Each has a stand-in among the terms until their median is known.
    Held(Vec<f64>),
    /// The numbers are only tallied.
    None,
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
            (None, None, None) => match options.fraction_bits {
                Some(places) => Self::Fraction(Fraction {
                    places,
                    order: options.bit_order,
                }),
                None => Self::Terms { minus: None },
            },
        }
    }

    fn push(&mut self, value: &Value, terms: &mut Sequence) -> Result<(), Misfit> {
        let is_plus = match self {
            Self::Bits(bits) => return bits.push(value, terms),
            Self::Range(extractor) => return extractor.push(value, terms),
            Self::Fraction(fraction) => return fraction.push(value, terms),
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
    pub(crate) fn new(options: &ReadOptions) -> Self {
        Self {
            rule: Rule::new(options),
            tally: Tally::about(options.level()),
        }
    }

    /// Appends the terms of `value`, or none if it is refused.
    #[inline(always)]
    pub(crate) fn push(&mut self, value: &Value, terms: &mut Sequence) -> Result<(), Misfit> {
        match &mut self.rule {
            // The usual case stays in line.
            Rule::Bits(bits) => bits.push(value, terms)?,
            other => other.push(value, terms)?,
        }
        self.tally.add(value.to_f64());
        Ok(())
    }

    /// Appends the terms that were still held back at the end of the input.
    pub(crate) fn finish(&mut self, terms: &mut Sequence) {
        if let Rule::Range(extractor) = &mut self.rule {
            extractor.finish(terms);
        }
    }

    /// The numbers that wait for their median.
    pub(crate) fn take_held(&mut self) -> Vec<f64> {
        if let Rule::Held(held) = &mut self.rule {
            std::mem::take(held)
        } else {
            Vec::new()
        }
    }
}

#[inline]
fn finite(value: &Value) -> Result<f64, Misfit> {
    Some(value.to_f64())
        .filter(|value| value.is_finite())
        .ok_or(Misfit::NotFinite)
}
