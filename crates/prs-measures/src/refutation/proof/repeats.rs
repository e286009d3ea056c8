//! The repeats witness: how many words equal an earlier one.

use std::fmt;

use prs_core::View;

use super::tail;
use super::words::{MOST_WIDTH, Words};
use crate::Error;
use crate::error::check_memory;

/// The number of [`Words`] that equal an earlier one of them. Too many and too few both refute.
///
/// ```
/// use prs_measures::prs_core::BitOrder;
/// use prs_measures::{Repeats, Sequence, Words};
/// let sequence = Sequence::from_bytes(b"banana", BitOrder::MsbFirst);
/// assert_eq!(Repeats::new(Words::new(0, 8, 6, 8)?).evaluate(&sequence)?, 3);
/// # Ok::<(), prs_measures::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Repeats {
    words: Words,
}

impl Repeats {
    /// The repeats among `words`.
    pub fn new(words: Words) -> Self {
        Self { words }
    }

    /// The words that are compared.
    pub fn words(&self) -> Words {
        self.words
    }

    /// The count, as in the example above. For t words it takes the time t·log t, and 8t bytes or
    /// 2^width bits, whichever is less.
    ///
    /// # Errors
    /// [`Error::OutsideSequence`], [`Error::OutOfMemory`].
    pub fn evaluate<'a>(&self, sequence: impl Into<View<'a>>) -> Result<usize, Error> {
        let terms = self.words.terms();
        // Any order has the same equal words, and this one is the quickest.
        let words = self.words.read(sequence.into())?;
        let bitmap_len = self.words.modulus().div_ceil(MOST_WIDTH as u128);
        let stored = bitmap_len.min(terms as u128) as usize;
        check_memory(stored.saturating_mul(size_of::<u64>()))?;

        let distinct = if stored < terms {
            let mut seen = vec![0u64; stored];
            words.for_each(|word| seen[(word / 64) as usize] |= 1 << (word % 64));
            seen.iter().map(|bits| bits.count_ones() as usize).sum()
        } else {
            let mut sorted: Vec<u64> = words.collect();
            sorted.sort_unstable();
            sorted.dedup();
            sorted.len()
        };
        Ok(terms - distinct)
    }

    /// Whether a saved count is within reach: the first word is new, and so are at most 2^width.
    #[cfg(feature = "serde")]
    pub(crate) fn can_have_count(&self, count: usize) -> bool {
        let terms = self.words.terms();
        let distinct = terms.checked_sub(count);
        let possible = terms.min(1) as u128..=self.words.modulus();
        distinct.is_some_and(|distinct| possible.contains(&(distinct as u128)))
    }

    /// The exponent of the tail bound.
    pub(crate) fn exponent(&self, count: usize) -> f64 {
        tail::of_repeats(count, self.words.terms(), self.words.width())
    }

    /// The mean of the count for independent fair terms.
    pub(crate) fn mean(&self) -> f64 {
        let terms = self.words.terms() as f64;
        let modulus = self.words.modulus() as f64;
        // Each value comes with the chance 1 − (1 − 1/modulus)^terms.
        let distinct = -modulus * libm::expm1(terms * libm::log1p(-1.0 / modulus));
        (terms - distinct).max(0.0)
    }
}

/// Prints as `start=0 step=32 terms=4096 width=32`.
impl fmt::Display for Repeats {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.words.fmt(f)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use prs_core::strategy::{mixed, seeded};

    use super::*;
    use crate::refutation::proof::tail::tests::{assert_bounds, assert_bounds_all_sequences};

    proptest! {
        #![proptest_config(seeded(200))]

        #[test]
        fn the_count_follows_the_definition(
            sequence in mixed(200..4000), start in 0..70usize, gap in 0..9usize,
            width in prop_oneof![1..16usize, 1..=64usize],
        ) {
            let bits = sequence.to_bools();
            let words: Vec<&[bool]> = bits[start..].windows(width).step_by(width + gap).collect();
            let plain = (0..words.len()).filter(|&j| words[..j].contains(&words[j])).count();
            let of_terms = |terms| Words::new(start, width + gap, terms, width).map(Repeats::new);
            prop_assert_eq!(of_terms(words.len())?.evaluate(&sequence)?, plain);
            prop_assert_eq!(of_terms(words.len() + 1)?.evaluate(&sequence), Err(Error::OutsideSequence));
        }
    }

    #[test]
    fn the_tail_holds_on_all_short_sequences() {
        for (width, terms) in [(1, 12), (2, 7), (3, 5), (4, 4)] {
            let repeats = Repeats::new(Words::new(0, width, terms, width).unwrap());
            assert_bounds_all_sequences(width * terms, |sequence| {
                repeats.exponent(repeats.evaluate(sequence).unwrap())
            });
        }
    }

    /// The law of the number of distinct words, one word at a time.
    #[test]
    fn the_tail_holds_against_the_exact_law() {
        for width in [4, 8, 10, 14, 20] {
            let modulus = f64::from(1 << width);
            let mut chances = vec![1.0];
            for terms in 1..=1024 {
                let stays = |distinct: usize| {
                    chances
                        .get(distinct)
                        .map_or(0.0, |chance| chance * distinct as f64 / modulus)
                };
                let rises = |from: usize| chances[from] * (1.0 - from as f64 / modulus).max(0.0);
                chances = (0..=terms)
                    .map(|distinct| stays(distinct) + distinct.checked_sub(1).map_or(0.0, rises))
                    .collect();
                let exponent = |distinct: usize| tail::of_repeats(terms - distinct, terms, width);
                let possible = 1..=terms.min(1 << width);
                assert_bounds(possible.map(|distinct| (exponent(distinct), chances[distinct])));
            }
        }
    }

    #[test]
    fn both_sides_have_their_tail_and_the_middle_has_none() {
        // The likeliest count in 1024 bytes, which is far below μ⁺.
        assert!(tail::of_repeats(773, 1024, 8) <= 0.0);
        assert!((tail::of_repeats(0, 1 << 20, 32) - 128.0).abs() < 1e-3);
        let mean = 1024.0 * 1023.0 / 2f64.powi(33);
        let expected = mean - 5.0 + 5.0 * (5.0 / mean).ln();
        assert!((tail::of_repeats(5, 1024, 32) - expected).abs() < 1e-6);
    }
}
