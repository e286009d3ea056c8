//! Numbers in [0, 1) as their first binary places.

use super::bits::push_limb;
use super::misfit::Misfit;
use crate::io::value::Value;
use crate::{BitOrder, Sequence};

/// Turns x into the word ⌊x·2^`places`⌋.
#[derive(Debug)]
pub(crate) struct Fraction {
    pub(crate) places: usize,
    pub(crate) order: BitOrder,
}

impl Fraction {
    pub(crate) fn push(&self, value: &Value, terms: &mut Sequence) -> Result<(), Misfit> {
        let number = value.to_f64();
        if !(0.0..1.0).contains(&number) {
            return Err(Misfit::NoFraction);
        }
        // A power of two changes only the exponent, so nothing is rounded.
        let scaled = number * (1u64 << self.places) as f64;
        push_limb(scaled as u64, self.places, self.order, terms);
        Ok(())
    }
}
