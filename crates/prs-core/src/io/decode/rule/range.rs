//! Exactly fair bits from integers that are uniform on m values.
//!
//! Let 2^c be the least power of two from m on. A value v, counted from 0, and c fair bits u make
//! y = v·2^c + u, which is uniform below m·2^c. So ⌊y/m⌋ is a fair word of c bits, and y mod m is
//! uniform and independent of it. The word is handed out. It rises with v, so uneven values give
//! uneven words. The remainder goes to a [`Pool`], which is where u comes from.
//!
//! A word takes c − log₂ m bits more than its value brings. So now and then a whole value goes to
//! the pool and gives no word. In all a value gives log₂ m bits, but for those left in the pool.

use super::bits::push_limb;
use super::misfit::Misfit;
use crate::io::IntegerRange;
use crate::io::value::Value;
use crate::{BitOrder, Sequence};

/// Where it has room, the pool holds this many bits more than are drawn, so that a draw fails with a
/// chance below 2⁻³².
const SPARE_BITS: u32 = 32;

/// A number that is uniform below `size`, and independent of all that has been handed out.
#[derive(Debug)]
struct Pool {
    number: u128,
    size: u128,
}

impl Pool {
    /// Takes in a digit that is uniform below `base`.
    fn feed(&mut self, digit: u128, base: u128) {
        self.number = self.number * base + digit;
        self.size *= base;
    }

    /// Fair bits, unless the number lies past the last whole multiple of 2^`bits`. Either way what is
    /// left is uniform.
    fn draw(&mut self, bits: u32) -> Option<u128> {
        let even_part = self.size >> bits << bits;
        if self.number >= even_part {
            self.number -= even_part;
            self.size -= even_part;
            return None;
        }
        let drawn = self.number % (1 << bits);
        self.number >>= bits;
        self.size >>= bits;
        Some(drawn)
    }
}

#[derive(Debug)]
pub(crate) struct Extractor {
    range: IntegerRange,
    word_bits: u32,
    order: BitOrder,
    pool: Pool,
    /// The pool is fed until it has this size.
    full_size: u128,
}

impl Extractor {
    pub(crate) fn new(range: IntegerRange, order: BitOrder) -> Self {
        Self::with_spare_bits(range, order, SPARE_BITS)
    }

    fn with_spare_bits(range: IntegerRange, order: BitOrder, spare_bits: u32) -> Self {
        let word_bits = range.word_bits() as u32;
        // A pool that is not full has to take one more value within 128 bits.
        let spare_bits = spare_bits.min(u128::BITS - 2 * word_bits);
        Self {
            range,
            word_bits,
            order,
            pool: Pool { number: 0, size: 1 },
            full_size: 1 << (word_bits + spare_bits),
        }
    }

    pub(crate) fn push(&mut self, value: &Value, terms: &mut Sequence) -> Result<(), Misfit> {
        let IntegerRange { least, greatest } = self.range;
        let value = match value.clone().into_whole().ok_or(Misfit::NotWhole)? {
            Value::Integer(value) if (least..=greatest).contains(&value) => value.abs_diff(least),
            _ => return Err(Misfit::Outside(self.range)),
        };
        if let Some(word) = self.word_of(value) {
            push_limb(word as u64, self.word_bits as usize, self.order, terms);
        }
        Ok(())
    }

    fn word_of(&mut self, value: u128) -> Option<u128> {
        let size = self.range.size();
        if size.is_power_of_two() {
            return Some(value);
        }
        let is_full = self.pool.size >= self.full_size;
        let Some(fair) = is_full.then(|| self.pool.draw(self.word_bits)).flatten() else {
            self.pool.feed(value, size);
            return None;
        };
        let refined = (value << self.word_bits) + fair;
        self.pool.feed(refined % size, size);
        Some(refined / size)
    }

    /// Hands out half of the bits in the pool. More would often fail, and then inputs with equally
    /// many values would differ in length.
    pub(crate) fn finish(&mut self, terms: &mut Sequence) {
        let bits = self.pool.size.ilog2() / 2;
        if let Some(fair) = self.pool.draw(bits).filter(|_| bits > 0) {
            push_limb(fair as u64, bits as usize, self.order, terms);
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashMap;

    use super::*;

    /// The definition of fair: over all inputs, all outputs of one length are equally common. With few
    /// spare bits, short inputs reach every branch.
    #[test]
    fn all_outputs_of_one_length_are_equally_likely() {
        for (size, count) in [
            (3_i128, 9),
            (5, 6),
            (6, 6),
            (7, 5),
            (8, 4),
            (11, 4),
            (33, 3),
        ] {
            for spare_bits in 0..3 {
                let range = IntegerRange {
                    least: -1,
                    greatest: size - 2,
                };
                let mut outputs: HashMap<Sequence, u32> = HashMap::new();
                for input in 0..size.pow(count) {
                    let mut extractor =
                        Extractor::with_spare_bits(range, BitOrder::MsbFirst, spare_bits);
                    let mut terms = Sequence::new();
                    for place in 0..count {
                        let value = Value::Integer(input / size.pow(place) % size - 1);
                        extractor.push(&value, &mut terms).unwrap();
                    }
                    extractor.finish(&mut terms);
                    *outputs.entry(terms).or_default() += 1;
                }
                let mut of_len: HashMap<usize, u32> = HashMap::new();
                for (terms, times) in &outputs {
                    *of_len.entry(terms.len()).or_default() += times;
                }
                for (terms, times) in &outputs {
                    assert_eq!(times << terms.len(), of_len[&terms.len()], "{range}");
                }
                assert!(of_len.keys().any(|&len| len >= range.word_bits()));
            }
        }
    }
}
