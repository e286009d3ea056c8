//! Prime moduli, and what the theorems ask of them.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::str::FromStr;
use std::sync::{Arc, OnceLock};

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_modular::ModularSymbols;
use num_traits::{One, Signed, ToPrimitive};

use crate::error::check_bits;
use crate::factoring::{Factoring, Factors, is_probable_prime, small_factor};
use crate::{Answer, Doubt, Error, parse_integer};

/// Whether `number` is prime.
///
/// Below 2⁶⁴ the answer is always yes or no. Above, a number that passes the Baillie–PSW test is
/// proven prime from the factors of n − 1, if a search of under a second finds enough of them.
/// Past [`Prime::MAX_BITS`] nothing is tried.
///
/// ```
/// use prs_constructions::{Answer, primality};
/// assert_eq!((primality(561), primality(i128::MAX)), (Answer::No, Answer::Yes));
/// ```
pub fn primality(number: impl Into<BigInt>) -> Answer {
    match Prime::new(number) {
        Ok(prime) => prime.is_proven(),
        Err(Error::NotPrime { .. }) => Answer::No,
        Err(_) => Answer::Unknown(Doubt::TooCostly),
    }
}

const MAX_PASSED_OVER: usize = 100;

/// The result of [`Prime::search_for_primitive_root_two`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PrimeSearch {
    /// The prime, unless the search gave up.
    pub prime: Option<Prime>,
    /// The smaller primes for which the question stayed open. Any of them may be the true answer.
    pub passed_over: Vec<Prime>,
}

/// A prime modulus. From 2⁶⁴ on it is a probable prime until [`is_proven`](Self::is_proven) says more.
///
/// It parses from an expression such as `2^127 - 1`. Clones share what has been found out.
#[derive(Clone)]
pub struct Prime(Arc<Known>);

#[derive(Default)]
struct Known {
    value: BigUint,
    hints: Vec<BigUint>,
    of_predecessor: OnceLock<Factors>,
    is_proven: OnceLock<Answer>,
    has_primitive_root_two: OnceLock<Answer>,
}

impl Prime {
    /// The greatest size of a prime.
    pub const MAX_BITS: u64 = 2048;

    /// Tests `number`, in the time of a few modular powers.
    ///
    /// ```
    /// use prs_constructions::Prime;
    /// assert!(Prime::new(100_003).is_ok() && Prime::new(100_001).is_err());
    /// ```
    ///
    /// # Errors
    /// [`Error::NotPrime`] and [`Error::TooManyBits`].
    pub fn new(number: impl Into<BigInt>) -> Result<Self, Error> {
        let number = number.into();
        check_bits(&number, 1)?;
        if number.is_positive() && is_probable_prime(number.magnitude()) {
            return Ok(Self::of(number.into_parts().1, Vec::new()));
        }
        Err(Error::NotPrime {
            factor: small_factor(number.magnitude()).filter(|_| number.is_positive()),
            number,
        })
    }

    fn of(value: BigUint, hints: Vec<BigUint>) -> Self {
        Self(Arc::new(Known {
            value,
            hints,
            ..Known::default()
        }))
    }

    /// The least prime from `least` on that is shown to have 2 as a primitive root.
    ///
    /// Above 2⁸⁰ that need not be the least that has it, and it may be a probable prime.
    /// [`search_for_primitive_root_two`](Self::search_for_primitive_root_two) says what was passed over.
    ///
    /// ```
    /// assert_eq!(prs_constructions::Prime::next_with_primitive_root_two(100_000)?.to_string(), "100003");
    /// # Ok::<(), prs_constructions::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::TooManyBits`], or [`Error::NotFound`] once 100 primes have been passed over.
    pub fn next_with_primitive_root_two(least: impl Into<BigInt>) -> Result<Self, Error> {
        Self::search_for_primitive_root_two(least)?
            .prime
            .ok_or(Error::NotFound)
    }

    /// Looks for the least prime from `least` on that has 2 as a primitive root.
    ///
    /// Above 2⁸⁰ it passes over a prime whose p − 1 cannot be factored within about a second, and it
    /// gives up after 100 of those.
    ///
    /// ```
    /// let search = prs_constructions::Prime::search_for_primitive_root_two(8101)?;
    /// assert_eq!(search.prime.unwrap().to_string(), "8117");
    /// assert!(search.passed_over.is_empty());
    /// # Ok::<(), prs_constructions::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::TooManyBits`].
    pub fn search_for_primitive_root_two(least: impl Into<BigInt>) -> Result<PrimeSearch, Error> {
        let mut search = PrimeSearch {
            prime: None,
            passed_over: Vec::new(),
        };
        let mut candidate = least.into().max(3.into());
        while search.prime.is_none() && search.passed_over.len() < MAX_PASSED_OVER {
            check_bits(&candidate, 1)?;
            // For the other residues 2 is a square.
            let is_hopeful = matches!((&candidate % 8u8).to_u8(), Some(3 | 5));
            if is_hopeful && let Ok(prime) = Self::new(candidate.clone()) {
                match prime.has_primitive_root_two() {
                    Answer::Yes | Answer::Unknown(Doubt::ProbablePrime) => {
                        search.prime = Some(prime)
                    }
                    Answer::Unknown(_) => search.passed_over.push(prime),
                    Answer::No => {}
                }
            }
            candidate += 1;
        }
        Ok(search)
    }

    /// Supplies numbers to try as factors, whenever a question about this prime or a curve over it
    /// needs some: of p − 1, of an order T, of T − 1. They are checked, never trusted.
    #[must_use]
    pub fn with_factors(&self, factors: impl IntoIterator<Item = impl Into<BigInt>>) -> Self {
        let factors = factors
            .into_iter()
            .map(|factor| factor.into().into_parts().1);
        Self::of(
            self.0.value.clone(),
            self.0.hints.iter().cloned().chain(factors).collect(),
        )
    }

    /// The prime as a number.
    pub fn value(&self) -> &BigUint {
        &self.0.value
    }

    /// The prime as a word, if it is below 2⁶⁴.
    pub fn to_u64(&self) -> Option<u64> {
        self.value().to_u64()
    }

    /// The Legendre symbol (`number`/p): 0 if p divides it, 1 for any other square modulo p, and else −1.
    /// It takes the time of a gcd.
    ///
    /// ```
    /// let p = prs_constructions::Prime::new(7)?;
    /// assert_eq!([-1, 0, 1, 2, 3].map(|number| p.legendre_symbol(number)), [-1, 0, 1, 1, -1]);
    /// # Ok::<(), prs_constructions::Error>(())
    /// ```
    pub fn legendre_symbol(&self, number: impl Into<BigInt>) -> i8 {
        let residue = number.into().mod_floor(&self.value().clone().into());
        let residue = residue.magnitude();
        match residue.to_u64().zip(self.to_u64()) {
            Some((residue, 2)) => residue as i8,
            Some((residue, p)) => residue.jacobi(&p),
            None => residue.jacobi(self.value()),
        }
    }

    /// Whether it is proven prime, as [`primality`] does that. Never `No`.
    /// It takes about a second at most, once.
    ///
    /// ```
    /// use prs_constructions::{Answer, Prime};
    /// assert_eq!("2^127 - 1".parse::<Prime>()?.is_proven(), Answer::Yes);
    /// # Ok::<(), prs_constructions::Error>(())
    /// ```
    pub fn is_proven(&self) -> Answer {
        if self.value().bits() <= 64 {
            return Answer::Yes;
        }
        *self.0.is_proven.get_or_init(|| {
            self.factoring()
                .pocklington(self.value(), self.of_predecessor())
        })
    }

    /// Whether the powers of 2 are all non-zero residues. It needs the factors of p − 1.
    /// That is so if 2^((p − 1)/q) ≠ 1 for each prime factor q. It takes about a second at most, once.
    ///
    /// ```
    /// use prs_constructions::{Answer, Prime};
    /// assert_eq!(Prime::new(11)?.has_primitive_root_two(), Answer::Yes);
    /// assert_eq!(Prime::new(7)?.has_primitive_root_two(), Answer::No);
    /// # Ok::<(), prs_constructions::Error>(())
    /// ```
    pub fn has_primitive_root_two(&self) -> Answer {
        *self
            .0
            .has_primitive_root_two
            .get_or_init(|| self.has_primitive_root(&2u8.into()))
    }

    pub(crate) fn has_primitive_root(&self, root: &BigUint) -> Answer {
        let predecessor = self.value() - 1u8;
        let is_root_of_unity =
            |prime: &BigUint| root.modpow(&(&predecessor / prime), self.value()).is_one();
        // Half of all residues are refuted before p − 1 is factored.
        let is_square = self.legendre_symbol(root.clone()) == 1 && predecessor.is_even();
        if root.is_multiple_of(self.value())
            || is_square
            || self.of_predecessor().primes.iter().any(is_root_of_unity)
        {
            return Answer::No;
        }
        // An element of order p − 1 also proves p prime.
        self.factoring().certainty(self.of_predecessor())
    }

    fn of_predecessor(&self) -> &Factors {
        self.0
            .of_predecessor
            .get_or_init(|| self.factoring().factors(&(self.value() - 1u8)))
    }

    pub(crate) fn factoring(&self) -> Factoring<'_> {
        Factoring::new(&self.0.hints)
    }

    /// Another prime with the same supplied factors.
    pub(crate) fn sibling(&self, value: &BigUint) -> Option<Self> {
        is_probable_prime(value).then(|| Self::of(value.clone(), self.0.hints.clone()))
    }

    pub(crate) fn reduce(&self, number: &BigInt) -> BigUint {
        let residue = number.magnitude() % self.value();
        if number.is_negative() {
            (self.value() - residue) % self.value()
        } else {
            residue
        }
    }

    pub(crate) fn at_least(&self, least: u8) -> Result<(), Error> {
        if *self.value() < least.into() {
            Err(Error::SmallPrime { least })
        } else {
            Ok(())
        }
    }
}

impl FromStr for Prime {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Self::new(parse_integer(text)?)
    }
}

impl PartialEq for Prime {
    fn eq(&self, other: &Self) -> bool {
        self.value() == other.value()
    }
}

impl Eq for Prime {}

impl Hash for Prime {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.value().hash(state);
    }
}

impl fmt::Debug for Prime {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Prime").field(self.value()).finish()
    }
}

impl fmt::Display for Prime {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.value().fmt(f)
    }
}
