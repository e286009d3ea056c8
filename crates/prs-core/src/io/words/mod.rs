//! How numbers become terms: as bits already, as words of a width, or by a threshold.

mod median;
mod survey;
mod value;

use std::fmt;

pub(super) use self::median::split_at_median;
pub(super) use self::survey::{Survey, short_decimal};
pub(super) use self::value::{MAX_NUMBER_BYTES, Radix, Value};
use super::{ReadOptions, Threshold};
use crate::internal::low_mask;
use crate::{BitOrder, Sequence};

/// Turns each number of an input into its terms.
#[derive(Debug)]
pub(super) enum Words {
    /// 1 is +1. The other value is 0 or −1, whichever comes first.
    Terms {
        minus: Option<i128>,
    },
    Bits(Bits),
    AtLeast(f64),
    /// The numbers so far. Each has a stand-in among the terms until all are known.
    Median(Vec<f64>),
}

#[derive(Debug)]
pub(super) struct Bits {
    width: Option<usize>,
    kept: usize,
    order: BitOrder,
    /// A width holds negative numbers, or those with its top bit set, but not both.
    has_negative: bool,
    has_top_bit: bool,
}

/// Why a number gives no terms. It prints as the end of a sentence about the number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Misfit {
    NoTerm,
    NotWhole,
    NotFinite,
    TooWide(usize),
    MixedSigns(usize),
    TooMany,
}

impl Words {
    pub(super) fn new(options: &ReadOptions) -> Self {
        match (options.threshold, options.kept_bits()) {
            (Some(Threshold::Value(level)), _) => Self::AtLeast(level),
            (Some(Threshold::Median), _) => Self::Median(Vec::new()),
            (None, None) => Self::Terms { minus: None },
            (None, Some(kept)) => Self::Bits(Bits {
                width: options.word_bits,
                kept,
                order: options.bit_order,
                has_negative: false,
                has_top_bit: false,
            }),
        }
    }

    /// [`push`](Self::push) for an integer below 2⁶⁴ in magnitude, with the usual case in line.
    #[inline(always)]
    pub(super) fn push_integer(&mut self, value: i128, terms: &mut Sequence) -> Result<(), Misfit> {
        match self {
            Self::Bits(bits) if bits.kept <= 64 => bits.push_short(value, terms),
            _ => self.push(Value::Integer(value), terms),
        }
    }

    /// Appends the terms of `value`, or none if it is refused.
    pub(super) fn push(&mut self, value: Value, terms: &mut Sequence) -> Result<(), Misfit> {
        match (self, value) {
            (Self::Bits(bits), Value::Integer(value)) if bits.kept <= 64 => {
                bits.push_short(value, terms)
            }
            (Self::Bits(bits), value) => bits.push_any(&value, terms),
            (Self::Terms { minus }, value) => {
                let is_plus = match value.into_whole() {
                    Some(Value::Integer(1)) => true,
                    Some(Value::Integer(low @ (0 | -1))) if *minus.get_or_insert(low) == low => {
                        false
                    }
                    _ => return Err(Misfit::NoTerm),
                };
                terms.push(is_plus.into());
                Ok(())
            }
            (Self::AtLeast(level), value) => {
                terms.push((finite(&value)? >= *level).into());
                Ok(())
            }
            (Self::Median(held), value) => {
                if held.len() == median::MAX_NUMBERS {
                    return Err(Misfit::TooMany);
                }
                held.push(finite(&value)?);
                terms.push(false.into());
                Ok(())
            }
        }
    }

    /// The numbers that wait for their median.
    pub(super) fn take_held(&mut self) -> Vec<f64> {
        match self {
            Self::Median(held) => std::mem::take(held),
            Self::Terms { .. } | Self::Bits(_) | Self::AtLeast(_) => Vec::new(),
        }
    }
}

#[inline]
fn finite(value: &Value) -> Result<f64, Misfit> {
    Some(value.to_f64())
        .filter(|value| value.is_finite())
        .ok_or(Misfit::NotFinite)
}

impl Bits {
    /// [`push_any`](Self::push_any) for at most 64 bits.
    #[inline(always)]
    fn push_short(&mut self, value: i128, terms: &mut Sequence) -> Result<(), Misfit> {
        let apart_from_sign = (value ^ value >> 127) as u64;
        self.check_width(value < 0, (64 - apart_from_sign.leading_zeros()) as usize)?;
        self.push_limb(value as u64, self.kept, terms);
        Ok(())
    }

    fn push_any(&mut self, value: &Value, terms: &mut Sequence) -> Result<(), Misfit> {
        let bits = value.complement().ok_or(Misfit::NotWhole)?;
        self.check_width(bits.is_negative, bits.significant_bits())?;
        let limbs = self.kept.div_ceil(64);
        for step in 0..limbs {
            let index = match self.order {
                BitOrder::MsbFirst => limbs - 1 - step,
                BitOrder::LsbFirst => step,
            };
            let count = (self.kept - 64 * index).min(64);
            self.push_limb(bits.limb(index), count, terms);
        }
        Ok(())
    }

    #[inline(always)]
    fn check_width(&mut self, is_negative: bool, significant_bits: usize) -> Result<(), Misfit> {
        let Some(width) = self.width else {
            return Ok(());
        };
        if significant_bits + usize::from(is_negative) > width {
            return Err(Misfit::TooWide(width));
        }
        self.has_negative |= is_negative;
        self.has_top_bit |= significant_bits == width;
        if self.has_negative & self.has_top_bit {
            return Err(Misfit::MixedSigns(width));
        }
        Ok(())
    }

    /// Appends the `count` low bits of `limb`, from 1 to 64.
    #[inline(always)]
    fn push_limb(&self, limb: u64, count: usize, terms: &mut Sequence) {
        let word = match self.order {
            BitOrder::MsbFirst => limb.reverse_bits() >> (64 - count),
            BitOrder::LsbFirst => limb & low_mask(count),
        };
        terms.push_word(word, count);
    }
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
            Self::TooMany => write!(
                f,
                "is past the limit of {} numbers for a median; give the threshold as a number",
                median::MAX_NUMBERS
            ),
        }
    }
}
