//! Factoring within a fixed effort, and proofs of primality from the factors of n − 1.

use std::collections::BTreeSet;

use num_bigint::BigUint;
use num_integer::Integer;
use num_modular::MontgomeryInt;
use num_prime::detail::SmallMint;
use num_prime::factor::pollard_rho;
use num_prime::{PrimalityTestConfig, nt_funcs};
use num_traits::{One, ToPrimitive, Zero};

use crate::{Answer, Doubt};

/// A number is tried against the divisors below this before a test of primality.
const SMALL_FACTOR_LIMIT: u64 = 1000;

/// The walks x² + 1, x² + 2, … of Pollard's rho that are tried.
const RHO_WALKS: u8 = 3;

/// A step of rho on `num-bigint` costs this many on a `u128`, and half a one for each pair of words.
const BIG_STEP_COST: usize = 6;

/// At least half of all bases serve in Pocklington's theorem, so one below this nearly always does.
/// If none does, that factor proves nothing.
const MAX_BASE: u32 = 200;

/// A large number is divided by the primes below this before it is split.
const TRIAL_LIMIT: u64 = 1 << 14;

/// Numbers up to this size are always factored completely.
const EASY_BITS: u64 = 80;

/// Steps of Pollard's rho on a number below 2¹²⁸. They find factors of about 42 bits.
const EFFORT: usize = 4_000_000;

pub(crate) fn is_probable_prime(number: &BigUint) -> bool {
    match number.to_u64() {
        Some(word) => nt_funcs::is_prime64(word),
        None => {
            small_factor(number).is_none()
                && nt_funcs::is_prime(number, Some(PrimalityTestConfig::bpsw())).probably()
        }
    }
}

pub(crate) fn small_factor(number: &BigUint) -> Option<u64> {
    (2..SMALL_FACTOR_LIMIT).find(|&factor| (number % factor).is_zero() && *number > factor.into())
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Factors {
    /// The distinct prime or probably prime factors that were found.
    pub(crate) primes: BTreeSet<BigUint>,
    pub(crate) is_complete: bool,
}

/// All questions to one of these share its effort.
pub(crate) struct Factoring<'a> {
    hints: &'a [BigUint],
    effort: usize,
}

impl<'a> Factoring<'a> {
    pub(crate) fn new(hints: &'a [BigUint]) -> Self {
        Self {
            hints,
            effort: EFFORT,
        }
    }

    /// `number` is positive.
    pub(crate) fn factors(&mut self, number: &BigUint) -> Factors {
        let mut factors = Factors {
            primes: BTreeSet::new(),
            is_complete: true,
        };
        let mut rest = number.clone();
        if number.bits() > EASY_BITS {
            for prime in nt_funcs::primes(TRIAL_LIMIT) {
                while (&rest % prime).is_zero() {
                    rest /= prime;
                    factors.primes.insert(prime.into());
                }
            }
        }
        let mut pending = vec![rest];
        while let Some(part) = pending.pop() {
            if let Some(easy) = part.to_u128().filter(|_| part.bits() <= EASY_BITS) {
                factors.primes.extend(
                    nt_funcs::factorize128(easy)
                        .into_keys()
                        .filter(|&prime| prime > 1)
                        .map(BigUint::from),
                );
            } else if is_probable_prime(&part) {
                factors.primes.insert(part);
            } else if let Some(divisor) = self.split(&part) {
                pending.extend([part / &divisor, divisor]);
            } else {
                factors.is_complete = false;
            }
        }
        factors
    }

    fn split(&mut self, composite: &BigUint) -> Option<BigUint> {
        let candidates = self.hints.iter().cloned().chain([composite.sqrt()]);
        let mut divisors = candidates.map(|candidate| candidate.gcd(composite));
        if let Some(divisor) = divisors.find(|divisor| !divisor.is_one() && divisor != composite) {
            return Some(divisor);
        }
        let small = composite.to_u128();
        let cost = if small.is_some() {
            1
        } else {
            BIG_STEP_COST + composite.bits().div_ceil(64).pow(2) as usize / 2
        };
        for offset in 1..=RHO_WALKS {
            let steps = (self.effort / cost).max(2);
            let (divisor, taken) = match small {
                Some(small) => {
                    // The walk must be in Montgomery form. The number is odd, after trial division.
                    let [start, offset] =
                        [2, offset.into()].map(|value| MontgomeryInt::new(value, &small).into());
                    let (divisor, taken) =
                        pollard_rho(&SmallMint::from(small), start, offset, steps);
                    (divisor.map(|divisor| divisor.value().into()), taken)
                }
                None => pollard_rho(composite, 2u8.into(), offset.into(), steps),
            };
            self.effort = self.effort.saturating_sub(taken * cost);
            if divisor.is_some() {
                return divisor;
            }
        }
        None
    }

    pub(crate) fn primality(&mut self, number: &BigUint) -> Answer {
        if number.bits() <= 64 || !is_probable_prime(number) {
            return is_probable_prime(number).into();
        }
        let factors = self.factors(&(number - 1u8));
        self.pocklington(number, &factors)
    }

    /// Pocklington's theorem: if a prime power q^e divides n − 1 and some a has an order that it
    /// divides modulo every prime factor of n, then those factors are all 1 modulo q^e.
    pub(crate) fn pocklington(&mut self, number: &BigUint, of_predecessor: &Factors) -> Answer {
        let predecessor = number - 1u8;
        let mut proven = BigUint::one();
        for prime in &of_predecessor.primes {
            let is_witness = |base: u32| {
                let power = BigUint::from(base).modpow(&(&predecessor / prime), number);
                power.modpow(prime, number).is_one() && (power + &predecessor).gcd(number).is_one()
            };
            if self.primality(prime) == Answer::Yes && (2..MAX_BASE).any(is_witness) {
                while predecessor.is_multiple_of(&(&proven * prime)) {
                    proven *= prime;
                }
            }
            if &proven * &proven > *number {
                return Answer::Yes;
            }
        }
        Answer::Unknown(Doubt::ProbablePrime)
    }

    /// Whether these are surely all the prime factors.
    pub(crate) fn certainty(&mut self, factors: &Factors) -> Answer {
        if !factors.is_complete {
            return Answer::Unknown(Doubt::NotFactored);
        }
        factors.primes.iter().fold(Answer::Yes, |answer, prime| {
            answer.and(self.primality(prime))
        })
    }
}
