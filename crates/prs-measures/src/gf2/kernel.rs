//! Schoolbook products with the carry-less multiplication of x86-64, which `fearless_simd` lacks.
//!
//! In scalar terms: the 128-bit product of `left[i]` and `right[j]` is added at word i + j of the sum.
//! The kernel gathers all pairs for a few words of the sum at a time, so that it writes each once.

use std::arch::x86_64::*;
use std::mem::transmute;

use prs_core::CpuLevel;
use prs_core::internal::usable_level;

use super::{BASE_WORDS, Schoolbook};

/// The fastest routine within `cpu`, and the operand length up to which it beats Karatsuba.
pub(super) fn best(cpu: CpuLevel) -> Option<(Schoolbook, usize)> {
    let cpu = usable_level(cpu);
    if cpu >= CpuLevel::Avx512
        && is_x86_feature_detected!("avx512f")
        && is_x86_feature_detected!("vpclmulqdq")
    {
        // SAFETY: both features that `wide` enables were just detected.
        return Some((
            |sum, left, right| unsafe { wide(sum, left, right) },
            BASE_WORDS,
        ));
    }
    if cpu >= CpuLevel::Avx2 && is_x86_feature_detected!("pclmulqdq") {
        // SAFETY: the feature that `narrow` enables was just detected.
        return Some((
            |sum, left, right| unsafe { narrow(sum, left, right) },
            BASE_WORDS / 4,
        ));
    }
    None
}

/// Computes `$words` words of the product at a time. A word of `left` times the even words of a
/// window of `right` lands on those words, and times the odd words one place higher.
macro_rules! schoolbook {
    ($name:ident, $features:literal, $vector:ty, $words:literal, $splat:ident, $xor:ident, $multiply:ident) => {
        #[target_feature(enable = $features)]
        fn $name(sum: &mut [u64], left: &[u64], right: &[u64]) {
            let mut padded = [0; BASE_WORDS + 2 * $words];
            padded[$words..$words + right.len()].copy_from_slice(right);
            let mut carry = 0;
            for (start, sum) in (0usize..).step_by($words).zip(sum.chunks_mut($words)) {
                let mut even = $splat(0);
                let mut odd = $splat(0);
                for index in (start + 1).saturating_sub(right.len())..left.len().min(start + $words)
                {
                    let window: [u64; $words] = padded[start + $words - index..].as_chunks().0[0];
                    // SAFETY: both types have the same size, and every bit pattern is valid in both.
                    let window = unsafe { transmute::<[u64; $words], $vector>(window) };
                    let word = $splat(left[index] as i64);
                    even = $xor(even, $multiply::<0x00>(word, window));
                    odd = $xor(odd, $multiply::<0x10>(word, window));
                }
                // SAFETY: as above.
                let to_words = |vector| unsafe { transmute::<$vector, [u64; $words]>(vector) };
                let even = to_words(even);
                let odd = to_words(odd);
                let words: [u64; $words] = std::array::from_fn(|place| {
                    even[place] ^ if place == 0 { carry } else { odd[place - 1] }
                });
                carry = odd[$words - 1];
                match <&mut [u64; $words]>::try_from(&mut *sum) {
                    Ok(whole) => *whole = std::array::from_fn(|place| whole[place] ^ words[place]),
                    Err(_) => sum
                        .iter_mut()
                        .zip(words)
                        .for_each(|(sum, word)| *sum ^= word),
                }
            }
        }
    };
}

schoolbook!(
    wide,
    "avx512f,vpclmulqdq",
    __m512i,
    8,
    _mm512_set1_epi64,
    _mm512_xor_si512,
    _mm512_clmulepi64_epi128
);
schoolbook!(
    narrow,
    "pclmulqdq",
    __m128i,
    2,
    _mm_set1_epi64x,
    _mm_xor_si128,
    _mm_clmulepi64_si128
);
