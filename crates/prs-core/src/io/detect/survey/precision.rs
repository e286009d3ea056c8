//! How many binary places fractions really have. Further ones are uneven whatever the source.

use super::sample::{LEAST_FOR_SHAPE, Survey};
use crate::io::value::MAX_FRACTION_BITS;
use crate::io::{Doubt, ReadOptions};

/// Many an `f64` needs 17 digits to be told from its neighbours, and many an `f32` needs 8. If none of
/// the numbers does, they were rounded.
const MOST_ROUNDED_DECIMALS: usize = 16;
const MOST_ROUNDED_DECIMALS_OF_SINGLE: usize = 7;

impl Survey {
    /// A warning if the numbers are too coarse for `places` binary places.
    pub(super) fn doubt_of_places(&self, places: usize, options: &ReadOptions) -> Option<Doubt> {
        let binary = self.binary_places()?;
        // A fraction of b binary places has b decimals, so only fewer are a sign of rounding.
        let (even, cause) = match self
            .rounded_decimals()
            .filter(|&decimals| decimals < binary)
        {
            Some(decimals) => (
                self.even_places(decimals).min(binary),
                format!("only {decimals} decimals"),
            ),
            None => (binary, format!("only {binary} binary places")),
        };
        let doubt = Doubt::new(format!(
            "{places} binary places of each number are read, but the numbers have {cause}, so the \
             last bits are uneven whatever the source"
        ));
        (places > even).then(|| doubt.settled_by((even > 0).then(|| options.fraction_bits(even))))
    }

    fn numbers_in(&self, least: f64, end: f64) -> Option<&[f64]> {
        let first = self.numbers.partition_point(|&x| x < least);
        let last = self.numbers.partition_point(|&x| x < end);
        Some(&self.numbers[first..last]).filter(|numbers| numbers.len() >= LEAST_FOR_SHAPE)
    }

    /// Those of the numbers from ½ on, which a float holds with the fewest.
    fn binary_places(&self) -> Option<usize> {
        let scale = (1u64 << MAX_FRACTION_BITS) as f64;
        let words = self
            .numbers_in(0.5, 1.0)?
            .iter()
            .map(|x| (x * scale) as u64);
        let used = words.fold(0, |used, word| used | word);
        Some(MAX_FRACTION_BITS - used.trailing_zeros() as usize)
    }

    /// The decimals of the numbers from 0.1 on, if those are fewer than their type needs.
    fn rounded_decimals(&self) -> Option<usize> {
        let numbers = self.numbers_in(0.1, 1.0)?;
        let most = |shortest: fn(f64) -> String| {
            let decimals = numbers.iter().map(|&x| shortest(x).len() - "0.".len());
            decimals.max()
        };
        if numbers.iter().all(|&x| f64::from(x as f32) == x) {
            most(|x| (x as f32).to_string()).filter(|&most| most <= MOST_ROUNDED_DECIMALS_OF_SINGLE)
        } else {
            most(|x| x.to_string()).filter(|&most| most <= MOST_ROUNDED_DECIMALS)
        }
    }

    /// A word of k places stands for 10^d/2^k numbers of d decimals, give or take one. This is the largest k
    /// at which that one is lost in chance.
    fn even_places(&self, decimals: usize) -> usize {
        let unevenness = |places: usize| 2_f64.powi(places as i32) / 10_f64.powi(decimals as i32);
        let is_even = |&places: &usize| self.is_harmless(unevenness(places));
        (1..=MAX_FRACTION_BITS).take_while(is_even).count()
    }
}
