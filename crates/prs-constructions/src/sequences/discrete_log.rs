//! The sequence of discrete logarithms. It is not in the paper.
//!
//! For a primitive root g, let g^(ind a) ≡ a with 1 ≤ ind a ≤ p − 1. Then eₙ = +1 if
//! ind f(n) ≤ (p − 1)/2. Otherwise it is −1, also where p divides f(n). The window is n = 1..p − 1.
//!
//! The method is that of baby steps and giant steps. The m babies are g, g², …, g^m, and a/g^s is one
//! of them just if s < ind a ≤ s + m. Giant steps s that cover the lower half of the logarithms decide
//! a term. For a long window m is (p − 1)/2, and s = 0 is enough.

use std::collections::HashSet;
use std::fmt;

use num_bigint::{BigInt, BigUint};
use num_traits::ToPrimitive;
use prs_core::internal::{bit, is_available};
use prs_core::{Cancel, CpuLevel, Sequence};

use super::{Blueprint, Formula};
use crate::field::{Field, Word};
use crate::generate::batches::{Arithmetic, Window, generate};
use crate::generate::differences::Values;
use crate::recipe::parameter::{POLYNOMIAL, PRIME, ROOT};
use crate::ring::Ring;
use crate::{Construction, Definition, Error, Polynomial, Prime, Recipe};

/// At this size of p a term takes up to 2²¹ giant steps, which is a tenth of a second.
const MAX_PRIME_BITS: u64 = 44;

/// A hash set of this many takes 75 MB.
const MAX_HASHED_BABIES: u64 = 1 << 22;

/// Babies that are at least one in this many residues are held as one bit a residue.
const MAX_RESIDUES_PER_BABY: u64 = 1 << 10;

/// Those bits take at most 512 MB.
const MAX_TABLE_PRIME: u64 = 1 << 32;

impl Construction {
    /// eₙ = +1 if f(n) is one of g, g², …, g^((p−1)/2) modulo p. Otherwise it is −1, also where f(n) is 1
    /// or 0. g is `root`, or else the [least primitive root](Prime::least_primitive_root).
    ///
    /// Its [whole sequence](Self::sequence) is n = 1..p − 1, and its terms repeat after p. A window may start at any
    /// integer. N terms take about N + √(Np) steps, and up to p/8 bytes. From p = 2³² on they take 75 MB
    /// at most, and at least Np/2²³ steps.
    ///
    /// ```
    /// use prs_constructions::{Construction, Prime};
    /// // The powers of 3 begin with 3, 2, 6.
    /// let logarithms = Construction::discrete_log("x".parse()?, Prime::new(7)?, None)?;
    /// assert_eq!(logarithms.sequence()?.to_string(), "-++--+");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// p = 2, [`Error::LargePrime`] from 2⁴⁴ on, and [`Error::NotPrimitive`].
    pub fn discrete_log(
        polynomial: Polynomial,
        prime: Prime,
        root: Option<BigInt>,
    ) -> Result<Self, Error> {
        prime.at_least(3)?;
        if prime.value().bits() > MAX_PRIME_BITS {
            return Err(Error::LargePrime {
                bits: MAX_PRIME_BITS,
            });
        }
        let root = prime.root_or_least(root)?;
        Ok(Self::of(Definition::DiscreteLog {
            polynomial,
            prime,
            root,
        }))
    }
}

pub(crate) const BLUEPRINT: Blueprint = Blueprint {
    kind: "discrete-log",
    title: "discrete logarithm sequence of {polynomial}",
    parameters: &[POLYNOMIAL, PRIME, ROOT],
    needed: 2,
    build: |given| {
        Ok(Construction::discrete_log(
            given.polynomial()?,
            given.prime()?,
            given.integer(ROOT)?,
        )?)
    },
};

pub(crate) struct DiscreteLog<'a> {
    pub(crate) polynomial: &'a Polynomial,
    pub(crate) prime: &'a Prime,
    pub(crate) root: &'a BigUint,
}

impl Formula for DiscreteLog<'_> {
    fn recipe(&self) -> Recipe {
        Recipe::of(
            &BLUEPRINT,
            [self.polynomial.into(), self.prime.into(), self.root.into()],
        )
    }

    fn first_index(&self) -> u64 {
        1
    }

    fn period(&self) -> Result<BigUint, Error> {
        Ok(self.prime.value().clone())
    }

    fn sequence_len(&self) -> Result<BigUint, Error> {
        Ok(self.prime.value() - 1u8)
    }

    fn modulus(&self) -> Option<Prime> {
        Some(self.prime.clone())
    }

    fn degree(&self) -> Option<usize> {
        self.polynomial.degree(self.prime)
    }

    fn has_negative_indices(&self) -> bool {
        true
    }

    fn terms(&self, window: Window<'_>, _: Arithmetic) -> Sequence {
        let p = self.prime.to_u64().expect("the prime is within its limit");
        let field = &Word::new(p, CpuLevel::detect());
        let lower_half = &LowerHalf::new(field, p, self.root, window);
        let coefficients = Ring(field).polynomial(&self.polynomial.residues(self.prime));
        let chunk_len = Word::CHUNK
            .div_ceil(lower_half.strides + 1)
            .next_multiple_of(64);
        generate(window, chunk_len, &|first, count| {
            let mut values = Values::new(field, &coefficients, first, count, window.cancel);
            Box::new(move |marks| {
                for (value, mark) in values.take(marks.len()).into_iter().zip(marks) {
                    *mark = !window.cancel.is_cancelled() && lower_half.contains(value);
                }
            })
        })
    }
}

impl fmt::Display for DiscreteLog<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "discrete logarithm sequence of {} mod {} with the root {}",
            self.polynomial, self.prime, self.root
        )
    }
}

/// The residues whose logarithm is from 1 to (p − 1)/2.
///
/// The giant steps are the multiples of m below (p − 1)/2 − m, and then that number itself.
struct LowerHalf<'a> {
    field: &'a Word,
    babies: Babies,
    /// The number of those multiples.
    strides: usize,
    /// 1/g^m.
    stride: u64,
    /// 1/g^s for the last step.
    last_step: u64,
}

impl<'a> LowerHalf<'a> {
    fn new(field: &'a Word, p: u64, root: &BigUint, window: Window<'_>) -> Self {
        let half = p / 2;
        // That makes the baby steps as many as the giant steps of all terms.
        let balanced = (BigUint::from(half) * window.len)
            .sqrt()
            .to_u64()
            .unwrap_or(half)
            .clamp(1, half);
        let has_table = p <= MAX_TABLE_PRIME.min(balanced * MAX_RESIDUES_PER_BABY)
            && is_available((p / 8) as usize);
        let (mut babies, count) = if has_table {
            (Babies::Table(vec![0; p.div_ceil(64) as usize]), balanced)
        } else {
            let count = balanced.min(MAX_HASHED_BABIES);
            (
                Babies::Hashed(HashSet::with_capacity(count as usize)),
                count,
            )
        };
        babies.add_powers(field, field.element(root), count, window.cancel);
        let inverse_power =
            |exponent: u64| field.element(&root.modpow(&(p - 1 - exponent).into(), &p.into()));
        Self {
            field,
            babies,
            strides: (half - count).div_ceil(count) as usize,
            stride: inverse_power(count),
            last_step: inverse_power(half - count),
        }
    }

    fn contains(&self, value: u64) -> bool {
        let field = self.field;
        let strides =
            std::iter::successors(Some(value), |last| Some(field.mul(last, &self.stride)));
        let last = field.mul(&value, &self.last_step);
        let mut steps = strides.take(self.strides).chain([last]);
        steps.any(|step| self.babies.contains(step))
    }
}

enum Babies {
    Table(Vec<u64>),
    Hashed(HashSet<u64>),
}

impl Babies {
    fn add_powers(&mut self, field: &Word, root: u64, count: u64, cancel: &Cancel) {
        let mut power = field.one();
        for _ in (0..count).take_while(|_| !cancel.is_cancelled()) {
            power = field.mul(&power, &root);
            match self {
                Self::Table(table) => table[power as usize / 64] |= 1 << (power % 64),
                Self::Hashed(set) => _ = set.insert(power),
            }
        }
    }

    fn contains(&self, element: u64) -> bool {
        match self {
            Self::Table(table) => bit(table, element as usize),
            Self::Hashed(set) => set.contains(&element),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::twins::{assert_twin, polynomials, primes, starts};

    /// The plain twin: for each residue of f(n), whether eₙ is +1.
    fn plain(p: usize, root: usize) -> Vec<bool> {
        let mut is_plus = vec![false; p];
        let mut power = 1;
        for index in 1..p {
            power = power * root % p;
            is_plus[power] = index <= (p - 1) / 2;
        }
        is_plus
    }

    #[test]
    fn it_equals_its_twin() {
        for p in primes()
            .take_while(|p| p.value().bits() < 20)
            .chain(Prime::new(5_000_011))
        {
            let [size, root] = [p.value(), &p.least_primitive_root().unwrap()]
                .map(|number| number.to_usize().unwrap());
            let is_plus = plain(size, root);
            for f in polynomials(&p) {
                let logarithms = Construction::discrete_log(f.clone(), p.clone(), None).unwrap();
                let term = |n: &BigUint| is_plus[p.reduce(&f.at(n)).to_usize().unwrap()];
                assert_twin(&logarithms, &starts(&logarithms), 1100, term);
            }
        }
    }

    #[test]
    fn a_large_prime_has_the_right_ends_of_both_halves() {
        let p = Prime::new((1u64 << 32) + 15).unwrap();
        let half = p.value() / 2u8;
        let root = p.least_primitive_root().unwrap();
        let logarithms = Construction::discrete_log(Polynomial::x(), p.clone(), None).unwrap();
        for index in [
            1u8.into(),
            &half / 3u8,
            &half - 1u8,
            half.clone(),
            &half + 1u8,
            &half * 2u8,
        ] {
            let term = logarithms.term(root.modpow(&index, p.value())).unwrap();
            assert_eq!(term.is_plus(), index <= half, "{index}");
        }
    }
}
