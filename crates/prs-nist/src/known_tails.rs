//! A memory of p-values. On short streams a statistic has few values, and its tail is most of the work.

use std::sync::OnceLock;

const HASH_BITS: u32 = 10;

/// 2⁶⁴ over the golden ratio. The top bits of a product with it depend on all bits of the factor.
const MIXER: u64 = 0x9E37_79B9_7F4A_7C15;

/// The places in which a statistic is sought, from that of its hash on.
const PLACES: usize = 3;

/// The values of one function, for all streams and threads. A place keeps the first statistic that
/// comes to it, which is mostly a common one.
pub(crate) struct KnownTails<F> {
    tail: F,
    known: Vec<OnceLock<(f64, f64)>>,
}

impl<F: Fn(f64) -> f64> KnownTails<F> {
    pub(crate) fn new(tail: F) -> Self {
        let known = vec![OnceLock::new(); (1 << HASH_BITS) + PLACES];
        Self { tail, known }
    }

    #[inline]
    pub(crate) fn get(&self, statistic: f64) -> f64 {
        let hash = statistic.to_bits().wrapping_mul(MIXER) >> (u64::BITS - HASH_BITS);
        for place in &self.known[hash as usize..][..PLACES] {
            let &(known, tail) = place.get_or_init(|| (statistic, (self.tail)(statistic)));
            if known == statistic {
                return tail;
            }
        }
        (self.tail)(statistic)
    }
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use super::*;

    #[test]
    fn it_gives_the_function_and_calls_it_once_for_an_early_value() {
        let calls = Cell::new(0);
        let tails = KnownTails::new(|statistic| {
            calls.set(calls.get() + 1);
            statistic + 0.5
        });
        for statistic in (0..5000).map(f64::from) {
            assert_eq!(tails.get(statistic), statistic + 0.5);
        }
        assert_eq!((tails.get(7.0), calls.get()), (7.5, 5000));
    }
}
