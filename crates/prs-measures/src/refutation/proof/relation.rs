//! The relation witness: how often a sum of multiples of words lies in an arc.

use std::fmt;

use prs_core::View;
use prs_core::internal::low_mask;

use super::tail::{self, Odds};
use super::words::{BYTE, WordOrder, Words, WordsError};
use crate::Error;
use crate::witness::write_list;

/// The number of j < `terms` with
/// (Σ hᵢ·word(`start` + j·`step` + lagᵢ) − `offset`) mod 2^`width` < `span`.
///
/// With one word and h = 1 it counts the words in a range, such as those that are 0.
///
/// ```
/// use prs_measures::prs_core::BitOrder;
/// use prs_measures::{Relation, Sequence, WordOrder, Words};
/// let fibonacci = Sequence::from_bytes(&[55, 89, 144, 233, 121, 98], BitOrder::MsbFirst);
/// // x[n] − x[n−1] − x[n−2] = 0 modulo 256
/// let summands = [(0, -1), (8, -1), (16, 1)];
/// let relation = Relation::new(Words::new(0, 8, 4, 8)?, WordOrder::Big, summands, 0, 1)?;
/// assert_eq!(relation.evaluate(&fibonacci)?, 4);
/// # Ok::<(), prs_measures::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Relation {
    words: Words,
    order: WordOrder,
    lags: Vec<usize>,
    coefficients: Vec<i64>,
    offset: u64,
    span: u64,
}

impl Relation {
    /// Each of `summands` is a lag in bits, and its coefficient hᵢ. The coefficients and the offset
    /// are taken modulo 2^width.
    ///
    /// # Errors
    /// [`Error::Words`] unless the last lag is at least a width past every other, the last coefficient
    /// is not 0 modulo 2^width, 0 < `span` < 2^width, and little words have whole bytes.
    pub fn new(
        words: Words,
        order: WordOrder,
        summands: impl IntoIterator<Item = (usize, i64)>,
        offset: u64,
        span: u64,
    ) -> Result<Self, Error> {
        let reduced = |(lag, factor): (usize, i64)| (lag, words.signed(factor.cast_unsigned()));
        let (lags, coefficients): (Vec<usize>, Vec<i64>) =
            summands.into_iter().map(reduced).unzip();
        let (&last_lag, earlier_lags) = lags.split_last().ok_or(WordsError::NoLags)?;
        let overlaps_last = |&lag: &usize| last_lag.saturating_sub(lag) < words.width();
        if earlier_lags.iter().any(overlaps_last) {
            return Err(WordsError::LastLag.into());
        }
        if coefficients.last() == Some(&0) {
            return Err(WordsError::LastCoefficient.into());
        }
        if order == WordOrder::Little && !words.width().is_multiple_of(BYTE) {
            return Err(WordsError::PartOfByte.into());
        }
        if !(1..words.modulus()).contains(&span.into()) {
            return Err(WordsError::Span.into());
        }
        Ok(Self {
            words,
            order,
            lags,
            coefficients,
            offset: offset & low_mask(words.width()),
            span,
        })
    }

    /// The words at the lag 0: one for each trial.
    pub fn words(&self) -> Words {
        self.words
    }

    /// How the terms of a word make a number.
    pub fn order(&self) -> WordOrder {
        self.order
    }

    /// The distance in bits of each word of the sum from the position of its trial.
    pub fn lags(&self) -> &[usize] {
        &self.lags
    }

    /// The hᵢ, each as its residue that is nearest to 0.
    pub fn coefficients(&self) -> &[i64] {
        &self.coefficients
    }

    /// The first value of the sum that counts.
    pub fn offset(&self) -> u64 {
        self.offset
    }

    /// The number of values that count.
    pub fn span(&self) -> u64 {
        self.span
    }

    /// The count, as in the example above. Time: `terms` times the number of lags. Memory: constant.
    ///
    /// # Errors
    /// [`Error::OutsideSequence`].
    pub fn evaluate<'a>(&self, sequence: impl Into<View<'a>>) -> Result<usize, Error> {
        Ok(self.hits(sequence.into())?.filter(|&is_hit| is_hit).count())
    }

    /// For each trial, whether its sum lies in the arc.
    pub(crate) fn hits(&self, sequence: View<'_>) -> Result<impl Iterator<Item = bool>, Error> {
        let mask = low_mask(self.words.width());
        let is_hit = move |sum: u64| sum.wrapping_sub(self.offset) & mask < self.span;
        Ok(self.sums(sequence)?.map(is_hit))
    }

    /// The same on other `words` of its width.
    pub(crate) fn on(&self, words: Words) -> Self {
        Self {
            words,
            ..self.clone()
        }
    }

    /// Σ hᵢ·word modulo 2^width, for each trial.
    pub(crate) fn sums(&self, sequence: View<'_>) -> Result<impl Iterator<Item = u64>, Error> {
        if self.needed_len() > sequence.len() {
            return Err(Error::OutsideSequence);
        }
        let words = self.words;
        let sum_at = move |position: usize| {
            let multiples = self.summands().map(|(lag, factor)| {
                let terms = sequence.word_at(position + lag);
                let word = self.order.read(terms, words.width());
                word.wrapping_mul(factor.cast_unsigned())
            });
            multiples.fold(0, u64::wrapping_add) & low_mask(words.width())
        };
        Ok((0..words.terms()).map(move |j| sum_at(words.start() + j * words.step())))
    }

    /// The same sum, counted on another arc.
    pub(crate) fn on_arc(&self, offset: u64, span: u64) -> Result<Self, Error> {
        Self::new(self.words, self.order, self.summands(), offset, span)
    }

    /// The same with all its trials that lie within `len` terms, or `most_terms` if that is fewer.
    pub(crate) fn within(&self, len: usize, most_terms: usize) -> Self {
        let room = len.saturating_sub(self.last_lag());
        self.on(self.words.within(room, most_terms))
    }

    pub(crate) fn summands(&self) -> impl DoubleEndedIterator<Item = (usize, i64)> {
        std::iter::zip(self.lags.iter().copied(), self.coefficients.iter().copied())
    }

    pub(crate) fn last_lag(&self) -> usize {
        self.lags[self.lags.len() - 1]
    }

    pub(crate) fn needed_len(&self) -> usize {
        self.words.needed_len(self.last_lag())
    }

    /// The least and the greatest chance of a hit, given all that comes before the last word of a trial.
    ///
    /// The sum is then uniform on a coset of the largest power of two in the last coefficient.
    fn odds(&self) -> [Odds; 2] {
        let last_coefficient = self.coefficients[self.coefficients.len() - 1];
        let spacing = 1u128 << last_coefficient.trailing_zeros();
        let span = u128::from(self.span);
        [span / spacing, span.div_ceil(spacing)].map(|hits| Odds {
            hits,
            misses: self.words.modulus() / spacing - hits,
        })
    }

    /// The exponent of the tail bound.
    pub(crate) fn exponent(&self, count: usize) -> f64 {
        let [least, most] = self.odds();
        tail::of_hits(count, self.words.terms(), least, most)
    }
}

/// Prints as `start=0 step=8 terms=4 width=8 order=big offset=0 span=1 lags=0;8 coefficients=-1;1`.
impl fmt::Display for Relation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} order={}", self.words, self.order)?;
        write!(f, " offset={} span={}", self.offset, self.span)?;
        write_list(f, " lags=", &self.lags)?;
        write_list(f, " coefficients=", &self.coefficients)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use prs_core::strategy::{mixed, seeded};

    use super::*;
    use crate::refutation::proof::tail::tests::assert_bounds_all_sequences;
    use crate::refutation::proof::words::plain_word;

    /// The plain twin, in integers that do not wrap.
    fn plain_count(relation: &Relation, bits: &[bool]) -> usize {
        let words = relation.words();
        let modulus = words.modulus() as i128;
        let is_hit = |j: &usize| {
            let multiples = relation.summands().map(|(lag, factor)| {
                let first = words.start() + j * words.step() + lag;
                let word = plain_word(&bits[first..first + words.width()], relation.order());
                i128::from(factor) * i128::from(word) % modulus
            });
            let sum = multiples.sum::<i128>() - i128::from(relation.offset());
            sum.rem_euclid(modulus) < i128::from(relation.span())
        };
        (0..words.terms()).filter(is_hit).count()
    }

    proptest! {
        #![proptest_config(seeded(300))]

        #[test]
        fn the_count_follows_the_definition(
            sequence in mixed(3000..4000), start in 0..70usize, gap in 0..9usize,
            width in prop_oneof![1..=64usize, (1..=8usize).prop_map(|bytes| 8 * bytes)],
            order in proptest::sample::select(&WordOrder::ALL[..]),
            earlier in proptest::collection::vec((0..100usize, any::<i64>()), 0..4),
            last: i64, offset: u64, span: u64,
        ) {
            let words = Words::new(start, width + gap, 35, width)?;
            let summands = earlier.into_iter().chain([(99 + width, last)]);
            let Ok(relation) = Relation::new(words, order, summands, offset, span & low_mask(width)) else {
                return Ok(());
            };
            let needed = relation.needed_len();
            let count = relation.evaluate(sequence.slice(..needed)?)?;
            prop_assert_eq!(count, plain_count(&relation, &sequence.to_bools()));
            prop_assert_eq!(relation.evaluate(sequence.slice(..needed - 1)?), Err(Error::OutsideSequence));
        }
    }

    #[test]
    fn the_tail_holds_for_every_small_relation() {
        for (width, terms) in [(1, 9), (2, 5), (3, 3)] {
            let words = Words::new(0, width, terms, width).unwrap();
            let modulus = 1i64 << width;
            for (first, last) in (0..modulus).flat_map(|h| (1..modulus).map(move |l| (h, l))) {
                for span in 1..modulus as u64 {
                    let summands = [(0, first), (width, last)];
                    let relation = Relation::new(words, WordOrder::Big, summands, 1, span).unwrap();
                    assert_bounds_all_sequences(relation.needed_len(), |sequence| {
                        relation.exponent(relation.evaluate(sequence).unwrap())
                    });
                }
            }
        }
    }

    #[test]
    fn a_span_of_all_values_but_one_is_no_certainty() {
        let words = Words::new(0, 64, 1 << 20, 64).unwrap();
        let relation = Relation::new(words, WordOrder::Big, [(0, 1)], 1, u64::MAX).unwrap();
        assert!(relation.exponent(1 << 20) <= 0.0);
        // One word is 0, which has the chance 2⁻⁴⁴.
        let exponent = relation.exponent((1 << 20) - 1);
        assert!((exponent - (44.0 * 2f64.ln() - 1.0)).abs() < 1e-3);
    }
}
