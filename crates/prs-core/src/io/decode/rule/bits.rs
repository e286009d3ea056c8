//! Numbers as words: all their bits, or the low ones.

use super::misfit::Misfit;
use crate::internal::low_mask;
use crate::io::ReadOptions;
use crate::io::value::Value;
use crate::{BitOrder, Sequence};

#[derive(Debug)]
pub(crate) struct Bits {
    width: Option<usize>,
    kept: usize,
    order: BitOrder,
    /// A width holds negative numbers, or those with its top bit set, but not both.
    has_negative: bool,
    has_top_bit: bool,
}

impl Bits {
    pub(crate) fn new(kept: usize, options: &ReadOptions) -> Self {
        Self {
            width: options.word_bits,
            kept,
            order: options.bit_order,
            has_negative: false,
            has_top_bit: false,
        }
    }

    #[inline(always)]
    pub(crate) fn push(&mut self, value: &Value, terms: &mut Sequence) -> Result<(), Misfit> {
        match *value {
            Value::Integer(value) if self.kept <= 64 => self.push_short(value, terms),
            _ => self.push_any(value, terms),
        }
    }

    /// [`push_any`](Self::push_any) for at most 64 bits.
    #[inline(always)]
    fn push_short(&mut self, value: i128, terms: &mut Sequence) -> Result<(), Misfit> {
        let apart_from_sign = (value ^ value >> 127) as u64;
        self.check_width(value < 0, (64 - apart_from_sign.leading_zeros()) as usize)?;
        push_limb(value as u64, self.kept, self.order, terms);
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
            push_limb(bits.limb(index), count, self.order, terms);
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
}

/// Appends the `count` low bits of `limb`, from 1 to 64.
#[inline(always)]
pub(crate) fn push_limb(limb: u64, count: usize, order: BitOrder, terms: &mut Sequence) {
    let word = match order {
        BitOrder::MsbFirst => limb.reverse_bits() >> (64 - count),
        BitOrder::LsbFirst => limb & low_mask(count),
    };
    terms.push_word(word, count);
}
