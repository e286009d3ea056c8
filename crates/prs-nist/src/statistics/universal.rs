use prs_core::internal::{low_mask, word_at};
use prs_core::with_cpu;

use super::Bits;
use crate::special::normal_two_sided;
use crate::{Parameters, Statistic};

/// Maurer's expected value and variance for L = 1..16. The standard defines the test by these
/// rounded figures, so both modes use them.
const MOMENTS: [(f64, f64); 16] = [
    (0.7326495, 0.690),
    (1.5374383, 1.338),
    (2.4016068, 1.901),
    (3.3112247, 2.358),
    (4.2534266, 2.705),
    (5.2177052, 2.954),
    (6.1962507, 3.125),
    (7.1836656, 3.238),
    (8.1764248, 3.311),
    (9.1723243, 3.356),
    (10.170032, 3.384),
    (11.168765, 3.401),
    (12.168070, 3.410),
    (13.167693, 3.416),
    (14.167488, 3.419),
    (15.167379, 3.421),
];

/// This many distances multiply without overflow, and share one logarithm.
const FACTORS: usize = 24;

/// The bits that the standard asks for: 10·2^L initial and 1000·2^L tested words.
pub(crate) fn recommended_len(word_len: usize) -> usize {
    (1010 << word_len) * word_len
}

/// L and Q for `len` bits.
pub(crate) fn sizes(len: usize, parameters: &Parameters) -> (usize, usize) {
    let standard = || {
        (7..=16)
            .take_while(|&word_len| len >= recommended_len(word_len))
            .last()
            .unwrap_or(6)
    };
    let word_len = parameters.universal_word_len.unwrap_or_else(standard);
    (
        word_len,
        parameters.universal_initial_words.unwrap_or(10 << word_len),
    )
}

pub(crate) fn universal(bits: Bits<'_>, (word_len, initial): (usize, usize)) -> Statistic {
    let (words, mut last_seen) = (bits.len / word_len, vec![0; 1 << word_len]);
    let mut distance = |index: usize| {
        let word = word_at(bits.words, index * word_len) & low_mask(word_len);
        (index + 1 - std::mem::replace(&mut last_seen[word as usize], index + 1)) as i64 as f64
    };
    let mut sum = 0.0;
    with_cpu!(bits.cpu, _ => {
        for index in 0..initial {
            distance(index);
        }
        for first in (initial..words).step_by(FACTORS) {
            let mut product = 1.0;
            for index in first..words.min(first + FACTORS) {
                product *= distance(index);
            }
            sum += product.log2();
        }
    });
    let (tested, l) = ((words - initial) as f64, word_len as f64);
    let (expected, variance) = MOMENTS[word_len - 1];
    let correction = 0.7 - 0.8 / l + (4.0 + 32.0 / l) * tested.powf(-3.0 / l) / 15.0;
    let z = (sum / tested - expected) / (correction * (variance / tested).sqrt());
    Statistic::new(
        sum / tested,
        normal_two_sided(z),
        [word_len, initial, words - initial]
            .map(|size| size as u64)
            .into(),
    )
}
