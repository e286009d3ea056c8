//! Karatsuba's product. With both factors split at X, (a + bX)(c + dX) is
//! ac·(1 + X) + bd·(X + X²) + (a + b)(c + d)·X: three products of half the size, as signs vanish over F₂.

use prs_core::CpuLevel;

use super::{BASE_WORDS, Schoolbook};

/// Each level of the recursion takes as many words of scratch as its longer factor has, rounded up
/// to even. Four times the first are ample, with this many words for the rounding.
const SPARE_SCRATCH: usize = 256;

/// The table-driven product is slow, so Karatsuba wins from this many words on.
const PORTABLE_BASE_WORDS: usize = BASE_WORDS / 16;

/// The product, with as many words as both factors together.
pub(crate) fn multiply(left: &[u64], right: &[u64], cpu: CpuLevel) -> Vec<u64> {
    let mut product = vec![0; left.len() + right.len()];
    add_product(&mut product, left, right, cpu);
    product
}

/// Adds `left · right` to `sum`, which has at least as many words as both together.
pub(crate) fn add_product(sum: &mut [u64], left: &[u64], right: &[u64], cpu: CpuLevel) {
    let (left_zeros, left) = without_zeros(left);
    let (right_zeros, right) = without_zeros(right);
    let multiplier = Multiplier::new(cpu);
    // A factor of over twice the other is halved with no scratch.
    let longest = left
        .len()
        .max(right.len())
        .min(2 * left.len().min(right.len()));
    let mut scratch = vec![
        0;
        if longest > multiplier.base_words {
            4 * longest + SPARE_SCRATCH
        } else {
            0
        }
    ];
    multiplier.add_product(
        &mut sum[left_zeros + right_zeros..],
        left,
        right,
        &mut scratch,
    );
}

/// The words up to the last that is not zero.
pub(crate) fn significant(words: &[u64]) -> &[u64] {
    &words[..words
        .iter()
        .rposition(|&word| word != 0)
        .map_or(0, |last| last + 1)]
}

/// The number of low words that are zero, and the significant words after them.
fn without_zeros(words: &[u64]) -> (usize, &[u64]) {
    let words = significant(words);
    let zeros = words.iter().take_while(|&&word| word == 0).count();
    (zeros, &words[zeros..])
}

struct Multiplier {
    schoolbook: Schoolbook,
    base_words: usize,
}

impl Multiplier {
    fn new(cpu: CpuLevel) -> Self {
        #[cfg(target_arch = "x86_64")]
        if let Some((schoolbook, base_words)) = super::kernel::best(cpu) {
            return Self {
                schoolbook,
                base_words,
            };
        }
        let _ = cpu;
        Self {
            schoolbook: portable_schoolbook,
            base_words: PORTABLE_BASE_WORDS,
        }
    }

    fn add_product(&self, sum: &mut [u64], left: &[u64], right: &[u64], scratch: &mut [u64]) {
        let (short, long) = if left.len() <= right.len() {
            (left, right)
        } else {
            (right, left)
        };
        let half = long.len().div_ceil(2);
        if short.is_empty() {
            return;
        }
        if long.len() <= self.base_words {
            return (self.schoolbook)(&mut sum[..short.len() + long.len()], short, long);
        }
        if short.len() <= half {
            self.add_product(sum, short, &long[..half], scratch);
            return self.add_product(&mut sum[half..], short, &long[half..], scratch);
        }
        let (part, scratch) = scratch.split_at_mut(2 * half);
        let (short_low, short_high) = short.split_at(half);
        let (long_low, long_high) = long.split_at(half);
        for (offset, left, right) in [(0, short_low, long_low), (half, short_high, long_high)] {
            let part = &mut part[..left.len() + right.len()];
            part.fill(0);
            self.add_product(part, left, right, scratch);
            add(&mut sum[offset..], part);
            add(&mut sum[offset + half..], part);
        }
        let (short_sum, long_sum) = part.split_at_mut(half);
        short_sum.copy_from_slice(short_low);
        add(short_sum, short_high);
        long_sum.copy_from_slice(long_low);
        add(long_sum, long_high);
        self.add_product(&mut sum[half..], short_sum, long_sum, scratch);
    }
}

fn add(sum: &mut [u64], words: &[u64]) {
    sum.iter_mut()
        .zip(words)
        .for_each(|(sum, word)| *sum ^= word);
}

/// Four bits at a time, from a table of the multiples of each word.
fn portable_schoolbook(sum: &mut [u64], left: &[u64], right: &[u64]) {
    for (offset, &word) in left.iter().enumerate() {
        let mut multiples = [0u128; 16];
        for factor in 1..16 {
            multiples[factor] =
                multiples[factor / 2] << 1 ^ if factor % 2 == 1 { u128::from(word) } else { 0 };
        }
        for (index, &other) in (offset..).zip(right) {
            let product = (0..16).fold(0, |product, digit| {
                product ^ multiples[(other >> (4 * digit) & 15) as usize] << (4 * digit)
            });
            sum[index] ^= product as u64;
            sum[index + 1] ^= (product >> 64) as u64;
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;
    use prs_core::internal::{bit, funnel};
    use prs_core::{CpuLevel, strategy};

    fn plain(left: &[u64], right: &[u64]) -> Vec<u64> {
        let mut product = vec![0; left.len() + right.len()];
        for place in (0..64 * left.len()).filter(|&place| bit(left, place)) {
            for (index, &word) in (place / 64..).zip(right) {
                product[index] ^= word << (place % 64);
                product[index + 1] ^= funnel(word >> 1, 0, 63 - place % 64);
            }
        }
        product
    }

    proptest! {
        #![proptest_config(strategy::seeded(150))]

        #[test]
        fn equals_shift_and_add(left in vec(any::<u64>(), 0..300), right in vec(any::<u64>(), 0..300), zeros in 0..3usize) {
            let left = [vec![0; zeros], left, vec![0; zeros]].concat();
            let expected = plain(&left, &right);
            for &cpu in CpuLevel::available() {
                prop_assert_eq!(&super::multiply(&left, &right, cpu), &expected);
            }
        }
    }
}
