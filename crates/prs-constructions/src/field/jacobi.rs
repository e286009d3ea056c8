//! Many Jacobi symbols of several words at once by the binary method, one in each vector lane.
//!
//! The steps are the "divsteps" of Bernstein and Yang with a sum in place of the difference. Both
//! numbers then stay positive, so their lowest three bits settle every change of sign. In scalar
//! terms, for the symbol (above/below):
//!
//! ```text
//! until below = 1:
//!     if above is odd:
//!         if balance < 0: swap them, negate the balance, and flip the sign if both are 3 modulo 4
//!         above += below
//!     above /= 2, balance −= 1, and flip the sign if below is 3 or 5 modulo 8
//! ```
//!
//! A round takes [`STEPS`] steps on the lowest 32 bits alone. It notes what they do in a matrix, and
//! then applies that to the whole numbers.

use fearless_simd::Simd;
use fearless_simd::prelude::*;
use num_bigint::BigUint;
use num_modular::ModularSymbols;
use prs_core::internal::word_at;
use prs_core::{CpuLevel, with_cpu};

/// Before the last of so many halvings, 32 bits still have the three that are needed. It is also the
/// size of a digit, so a round drops one.
const STEPS: usize = 30;
const DIGIT_MASK: u32 = (1 << STEPS) - 1;

/// Two of the widest vectors. One alone would wait for its own results.
const LANES: usize = 32;

/// About three steps a bit are needed, so three rounds a digit. But no bound is proven, so after
/// this many the method of remainders takes over.
const MAX_ROUNDS_PER_DIGIT: usize = 8;

type Lanes = [u32; LANES];

/// The symbols (above/below) that are still to be found, each up to the sign that has come so far.
struct Symbols {
    /// The digits of each lane, from the lowest.
    below: Vec<Lanes>,
    above: Vec<Lanes>,
    balance: [i32; LANES],
    /// Bit 1 is set if the sign has flipped.
    flips: Lanes,
}

/// Takes (below, above) to 2^[`STEPS`] times their next values. A row sums to at most that factor.
type Matrix = [[Lanes; 2]; 2];

/// Marks the `numbers` that are squares modulo an odd prime, 0 among them. All are given by their words.
pub(super) fn mark_squares(
    numbers: &[impl AsRef<[u64]>],
    prime: &[u64],
    marks: &mut [bool],
    cpu: CpuLevel,
) {
    let digits = (number_of(prime).bits() as usize).div_ceil(STEPS);
    for (numbers, marks) in numbers.chunks(LANES).zip(marks.chunks_mut(LANES)) {
        let mut symbols = Symbols::new(numbers, prime, digits);
        let is_solved = symbols.solve(MAX_ROUNDS_PER_DIGIT * (digits + 1), cpu);
        for ((mark, number), flips) in marks.iter_mut().zip(numbers).zip(symbols.flips) {
            *mark = if is_solved {
                flips & 2 == 0
            } else {
                plain(number.as_ref(), prime)
            };
        }
    }
}

fn plain(number: &[u64], prime: &[u64]) -> bool {
    number_of(number).checked_jacobi(&number_of(prime)) != Some(-1)
}

pub(super) fn number_of(words: &[u64]) -> BigUint {
    let halves = words.iter().map(|&word| [word as u32, (word >> 32) as u32]);
    BigUint::new(halves.flatten().collect())
}

impl Symbols {
    fn new(numbers: &[impl AsRef<[u64]>], prime: &[u64], digits: usize) -> Self {
        let digit = |words: &[u64], place: usize| word_at(words, STEPS * place) as u32 & DIGIT_MASK;
        // The steps never end for 0. So 1 stands in for it, and in the lanes that are left over.
        let mut above = vec![[0; LANES]; digits];
        above[0] = [1; LANES];
        for (lane, number) in numbers.iter().map(AsRef::as_ref).enumerate() {
            if number.iter().any(|&word| word != 0) {
                for (place, lanes) in above.iter_mut().enumerate() {
                    lanes[lane] = digit(number, place);
                }
            }
        }
        Self {
            below: (0..digits)
                .map(|place| [digit(prime, place); LANES])
                .collect(),
            above,
            balance: [-1; LANES],
            flips: [0; LANES],
        }
    }

    /// Whether all lanes have come to (1/1) within so many `rounds`. They stay there once they have.
    fn solve(&mut self, rounds: usize, cpu: CpuLevel) -> bool {
        let mut matrix = Matrix::default();
        with_cpu!(cpu, simd => {
            for _ in 0..rounds {
                self.take_steps(simd, &mut matrix);
                self.apply(&matrix);
                if self.below.len() == 1 && are_all(&self.below[0], 1) {
                    return true;
                }
            }
            false
        })
    }

    #[inline(always)]
    fn take_steps<S: Simd>(&mut self, simd: S, matrix: &mut Matrix) {
        let width = S::u32s::LEN;
        for first in (0..LANES).step_by(2 * width) {
            let mut one = Round::new(simd, self, first);
            let mut other = Round::new(simd, self, first + width);
            for _ in 0..STEPS / 2 {
                one.step();
                other.step();
            }
            let early = [one.take_matrix(simd), other.take_matrix(simd)];
            for _ in 0..STEPS / 2 {
                one.step();
                other.step();
            }
            one.store(simd, early[0], self, matrix, first);
            other.store(simd, early[1], self, matrix, first + width);
        }
    }

    /// Neither number outgrows the larger of the two.
    #[inline(always)]
    fn apply(&mut self, matrix: &Matrix) {
        let mut carries = [[0; LANES]; 2];
        let top = self.below.len() - 1;
        for place in 0..=top {
            let digits = [self.below[place], self.above[place]];
            let below = add_products(&mut carries[0], &matrix[0], &digits);
            let above = add_products(&mut carries[1], &matrix[1], &digits);
            // The lowest digit of each sum is 0.
            if place > 0 {
                self.below[place - 1] = below;
                self.above[place - 1] = above;
            }
        }
        [self.below[top], self.above[top]] = carries;
        if top > 0 && are_all(carries.as_flattened(), 0) {
            self.below.pop();
            self.above.pop();
        }
    }
}

/// With no branch, so that it stays in vectors.
#[inline(always)]
fn are_all(lanes: &[u32], value: u32) -> bool {
    lanes
        .iter()
        .fold(0, |differing, lane| differing | lane ^ value)
        == 0
}

/// The next digit of `row`·`digits`, with the `carries` in and out.
#[inline(always)]
fn add_products(carries: &mut Lanes, row: &[Lanes; 2], digits: &[Lanes; 2]) -> Lanes {
    let mut low = [0; LANES];
    for lane in 0..LANES {
        let product =
            |side: usize| u64::from(row[side][lane]).wrapping_mul(digits[side][lane].into());
        let sum = product(0)
            .wrapping_add(product(1))
            .wrapping_add(carries[lane].into());
        low[lane] = sum as u32 & DIGIT_MASK;
        carries[lane] = (sum >> STEPS) as u32;
    }
    low
}

/// The steps of one round, in the lanes of one vector.
struct Round<S: Simd> {
    /// The lowest bits of the number, and its row of the matrix of half a round, in two halves of a lane.
    below: [S::u32s; 2],
    above: [S::u32s; 2],
    balance: S::i32s,
    flips: S::u32s,
    /// The XOR of `below` at every halving.
    at_halvings: S::u32s,
}

impl<S: Simd> Round<S> {
    #[inline(always)]
    fn new(simd: S, symbols: &Symbols, first: usize) -> Self {
        let lanes = first..first + S::u32s::LEN;
        let [of_below, of_above] = identity(simd);
        Self {
            below: [lowest_bits(simd, &symbols.below, first), of_below],
            above: [lowest_bits(simd, &symbols.above, first), of_above],
            balance: S::i32s::from_slice(simd, &symbols.balance[lanes.clone()]),
            flips: S::u32s::from_slice(simd, &symbols.flips[lanes]),
            at_halvings: S::u32s::splat(simd, 0),
        }
    }

    #[inline(always)]
    fn step(&mut self) {
        // All ones in the lanes where it holds.
        let is_odd = (self.above[0] << 31).cast_signed() >> 31;
        let swaps = (is_odd & self.balance).simd_lt(0);
        self.balance = swaps.select(!self.balance, self.balance - 1);
        let flipped = self.flips ^ (self.below[0] & self.above[0]);
        self.flips = swaps.select(flipped, self.flips);
        for entry in 0..2 {
            let below = self.below[entry];
            self.below[entry] = swaps.select(self.above[entry], below);
            // The sum is the same with or without a swap.
            self.above[entry] += below & is_odd.cast_unsigned();
        }
        // The matrix stays whole: in place of halving one row, it doubles the other.
        self.above[0] >>= 1;
        self.below[1] <<= 1;
        self.at_halvings ^= self.below[0];
    }

    /// The matrix of the steps since the last call, by rows.
    #[inline(always)]
    fn take_matrix(&mut self, simd: S) -> [[S::u32s; 2]; 2] {
        let [of_below, of_above] = [self.below[1], self.above[1]];
        [self.below[1], self.above[1]] = identity(simd);
        [
            [of_below & u32::from(u16::MAX), of_below >> u16::BITS],
            [of_above & u32::from(u16::MAX), of_above >> u16::BITS],
        ]
    }

    /// `early` is the matrix of the first half of the round.
    #[inline(always)]
    fn store(
        mut self,
        simd: S,
        early: [[S::u32s; 2]; 2],
        symbols: &mut Symbols,
        matrix: &mut Matrix,
        first: usize,
    ) {
        let lanes = first..first + S::u32s::LEN;
        // An odd number is 3 or 5 modulo 8 if its bits 1 and 2 differ.
        let flips = self.flips ^ self.at_halvings ^ (self.at_halvings >> 1);
        flips.store_slice(&mut symbols.flips[lanes.clone()]);
        self.balance
            .store_slice(&mut symbols.balance[lanes.clone()]);
        let late = self.take_matrix(simd);
        for row in 0..2 {
            for column in 0..2 {
                let entry = late[row][0] * early[0][column] + late[row][1] * early[1][column];
                entry.store_slice(&mut matrix[row][column][lanes.clone()]);
            }
        }
    }
}

/// Its two rows, each in the halves of a lane.
#[inline(always)]
fn identity<S: Simd>(simd: S) -> [S::u32s; 2] {
    [
        S::u32s::splat(simd, 1),
        S::u32s::splat(simd, 1 << u16::BITS),
    ]
}

#[inline(always)]
fn lowest_bits<S: Simd>(simd: S, digits: &[Lanes], first: usize) -> S::u32s {
    let lanes = first..first + S::u32s::LEN;
    let second = digits.get(1).unwrap_or(&[0; LANES]);
    let low = S::u32s::from_slice(simd, &digits[0][lanes.clone()]);
    low | S::u32s::from_slice(simd, &second[lanes]) << STEPS as u32
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_agrees_with_the_method_of_remainders_and_seldom_needs_it() {
        let primes = "3 251 2^30-35 2^30+3 2^60-93 2^60+33 2^64-59 2^64+13 2^90-33 2^127-1 2^128+51 \
                      2^255-19 2^521-1 2^607-1";
        for prime in primes.split(' ') {
            let prime = prime.parse::<crate::Prime>().unwrap().value().clone();
            let scrambled = |seed: u32| BigUint::from(seed + 3).modpow(&1001u32.into(), &prime);
            let of_seed = |seed: u32| {
                let power = (BigUint::from(1u8) << (7 * seed)) % &prime;
                [scrambled(seed), seed.into(), &prime - &power, power]
            };
            let numbers = (0..75)
                .flat_map(of_seed)
                .map(|number| (number % &prime).to_u64_digits());
            let numbers = Vec::from_iter(numbers);
            let digits = (prime.bits() as usize).div_ceil(STEPS);
            let prime = prime.to_u64_digits();
            let expected = Vec::from_iter(numbers.iter().map(|number| plain(number, &prime)));
            for &cpu in CpuLevel::available() {
                let mut marks = vec![false; numbers.len()];
                mark_squares(&numbers, &prime, &mut marks, cpu);
                assert_eq!(marks, expected, "{prime:?} on {cpu}");
                let mut symbols = Symbols::new(&numbers[..LANES], &prime, digits);
                assert!(symbols.solve(MAX_ROUNDS_PER_DIGIT * (digits + 1), cpu));
            }
        }
    }
}
