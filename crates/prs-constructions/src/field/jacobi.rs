//! The Jacobi symbol of large numbers by the binary method, with many steps taken on one word.
//!
//! The steps are the "divsteps" of Bernstein and Yang with a sum in place of the difference. Both
//! numbers then stay positive, so the lowest three bits settle every change of sign.

use num_bigint::BigUint;
use num_modular::ModularSymbols;

/// After this many halvings a word still has the three bits that are needed.
const STEPS: u32 = 60;

/// About three steps a bit are needed, so three rounds a word. But no bound is proven, and 0 never
/// gets there, so after this many the method of remainders takes over.
const MAX_ROUNDS_PER_WORD: usize = 8;

/// Whether (`number`/`modulus`) = −1, for an odd modulus above the number.
pub(super) fn is_minus_one(number: &BigUint, modulus: &BigUint) -> bool {
    let mut below = modulus.to_u64_digits();
    let mut above = number.to_u64_digits();
    above.resize(below.len(), 0);
    let mut balance = -1;
    let mut flips = 0;
    for _ in 0..MAX_ROUNDS_PER_WORD * (below.len() + 1) {
        let matrix = steps(below[0], above[0], &mut balance, &mut flips);
        apply(matrix, &mut below, &mut above);
        while below.len() > 1 && below.last() == Some(&0) && above.last() == Some(&0) {
            below.pop();
            above.pop();
        }
        if below[0] == 1 && below[1..].iter().all(|&word| word == 0) {
            return flips & 1 == 1;
        }
    }
    number.checked_jacobi(modulus) == Some(-1)
}

/// The matrix that takes (below, above) to 2^`STEPS` times their values after as many halvings.
fn steps(mut below: u64, mut above: u64, balance: &mut i64, flips: &mut u64) -> [[u64; 2]; 2] {
    let mut of_below = [1u64, 0];
    let mut of_above = [0u64, 1];
    let mut left = STEPS;
    loop {
        let zeros = above.trailing_zeros().min(left);
        above >>= zeros;
        of_below = of_below.map(|entry| entry << zeros);
        *balance -= i64::from(zeros);
        // (2/n) = −1 for n ≡ 3 and 5 modulo 8.
        *flips ^= u64::from(zeros) & (below >> 1 ^ below >> 2);
        left -= zeros;
        if left == 0 {
            return [of_below, of_above];
        }
        if *balance < 0 {
            std::mem::swap(&mut below, &mut above);
            std::mem::swap(&mut of_below, &mut of_above);
            *balance = -*balance;
            // Quadratic reciprocity: the sign changes if both are 3 modulo 4.
            *flips ^= (below & above) >> 1;
        }
        // This multiple clears up to three bits at once, as an odd number is its own inverse modulo 8.
        let cleared = (*balance + 1).min(left.min(3).into());
        let multiple = above.wrapping_mul(below).wrapping_neg() & ((1 << cleared) - 1);
        above = above.wrapping_add(multiple.wrapping_mul(below));
        of_above = [
            of_above[0] + multiple * of_below[0],
            of_above[1] + multiple * of_below[1],
        ];
    }
}

/// Each row sums to at most 2^`STEPS`, so neither number outgrows the larger one.
fn apply(matrix: [[u64; 2]; 2], below: &mut [u64], above: &mut [u64]) {
    let mut sums = [0u128; 2];
    let mut previous = [0u64; 2];
    for index in 0..=below.len() {
        let words =
            [below.get(index), above.get(index)].map(|word| u128::from(word.copied().unwrap_or(0)));
        for (row, number) in [&mut *below, &mut *above].into_iter().enumerate() {
            sums[row] +=
                u128::from(matrix[row][0]) * words[0] + u128::from(matrix[row][1]) * words[1];
            if index > 0 {
                number[index - 1] = previous[row] >> STEPS | (sums[row] as u64) << (64 - STEPS);
            }
            previous[row] = sums[row] as u64;
            sums[row] >>= 64;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_agrees_with_the_method_of_remainders() {
        for bits in [3, 8, 63, 64, 65, 127, 128, 129, 256, 521] {
            let all_ones = (BigUint::from(1u8) << bits) - 1u8;
            let scrambled = |seed: u32| BigUint::from(seed + 3).modpow(&1001u32.into(), &all_ones);
            for seed in 0..300 {
                let modulus = if seed < 20 {
                    all_ones.clone()
                } else {
                    scrambled(seed) | BigUint::from(1u8)
                };
                for number in [scrambled(seed + 500), seed.into(), &modulus - 1u8]
                    .map(|number| number % &modulus)
                {
                    assert_eq!(
                        is_minus_one(&number, &modulus),
                        number.jacobi(&modulus) == -1,
                        "({number}/{modulus})"
                    );
                }
            }
        }
    }
}
