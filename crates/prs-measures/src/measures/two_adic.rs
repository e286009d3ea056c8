//! The 2-adic complexity. It is not in the paper.
//!
//! Let s be the number with the N bits, the first one lowest. The complexity is the least max(|f|, |q|)
//! over odd q with qs ≡ f mod 2^N. Most papers give its logarithm to the base 2 that name.
//!
//! The pairs (f, q) with any q are a lattice with the basis (2^N, 0), (s, 1). Euclid's algorithm on the
//! f makes that basis short, and Gauss's reduction in the maximum norm then gives a shortest vector and
//! the shortest one that is no multiple of it. If the first has an even q, so have its multiples, and the
//! second has an odd one.
//!
//! Euclid's steps are guessed from the leading bits, by halves. Every guess is a change of basis, so a
//! wrong one costs only time.

use std::fmt;
use std::ops::RangeInclusive;

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{One, Signed};
use prs_core::View;

use super::Definition;
use crate::decimal::log10;
use crate::search::evidence::Attains;
use crate::search::meter::Meter;
use crate::{BigRational, Error, Evidence, Finding, Measure, Measured, Search};

/// At this length it takes half a minute, and the value has 2.5 million digits.
const MAX_LEN: usize = 1 << 24;

/// Up to this length it takes a millisecond, and no budget stops it.
const MAX_FREE_LEN: u64 = 1 << 12;

/// To take off fewer bits than this, single steps are faster than guessing.
const LEAST_GUESSED_BITS: u64 = 128;

/// The bits that are left out move a guessed remainder by 2 to the minus this of the one before it.
const GUARD_BITS: u64 = 16;

/// A step on numbers of w words takes the first of these, and the second times w.
const STEP_WORK: f64 = 3e5;
const WORD_WORK: f64 = 3e3;

/// Applying a guess to numbers of w words takes this times w^1.5, and the whole search the second.
const GUESS_WORK: f64 = 2e4;
const SEARCH_WORK: f64 = 1.5e5;

/// The 2-adic complexity: the least max(|f|, |q|) over odd q with qs ≡ f mod 2^N, where s is the number with
/// the bits, the first one lowest.
///
/// So the terms begin the 2-adic expansion of f/q.
///
/// Papers often mean its logarithm to the base 2, which is near N/2 for random terms. The value is 1 for
/// equal terms, and 2^(N−1) for 0…01. [`Search::measure`] finds it within a budget.
///
/// It depends on which sign is bit 1. Here that is +1, and in most papers −1, so their values are those
/// of the [negated](View::negated) sequence.
///
/// Time about (N/64)^1.5. Memory: a few bytes a term.
///
/// ```
/// use prs_measures::{Sequence, two_adic_complexity};
/// let found = two_adic_complexity(&"1010101010".parse::<Sequence>()?)?;
/// assert_eq!(found.to_string(), "3 (f=-1 q=3)");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// [`Error::Empty`], and [`Error::TooLong`] past 2²⁴ terms.
pub fn two_adic_complexity<'a>(
    sequence: impl Into<View<'a>>,
) -> Result<Measured<Approximation, BigUint>, Error> {
    let sequence = sequence.into();
    Measure::TwoAdic.validate(sequence.len())?;
    let (_, witness) = search(sequence, &Search::new());
    Ok(Measured {
        value: witness.size(),
        witness,
    })
}

pub(crate) struct TwoAdic;

impl Definition for TwoAdic {
    fn symbol(&self) -> &'static str {
        "2-adic"
    }

    fn description(&self) -> &'static str {
        "2-adic complexity"
    }

    fn max_len(&self) -> usize {
        MAX_LEN
    }

    fn identifier(&self) -> String {
        "two_adic".to_owned()
    }

    fn depends_on_sign(&self) -> bool {
        true
    }

    fn remark(&self, _: usize, lower: &BigRational, upper: &BigRational) -> Option<String> {
        let log2 = |end: &BigRational| Some(log10(end)? * std::f64::consts::LOG2_10);
        Some(match lower == upper {
            true => format!("log2 {:.3}", log2(lower)?),
            false => format!(
                "log2 {}..{}",
                lower.numer().bits() - 1,
                upper.numer().bits()
            ),
        })
    }

    /// q = 1 has an f of at most half the modulus.
    fn range(&self, len: &BigInt) -> RangeInclusive<BigInt> {
        let len = usize::try_from(len).map_or(MAX_LEN, |len| len.clamp(1, MAX_LEN));
        1.into()..=BigInt::one() << (len - 1)
    }

    fn work(&self, len: usize) -> f64 {
        let words = len as f64 / 64.0;
        STEP_WORK * len as f64 + SEARCH_WORK * words * words.sqrt()
    }

    fn takes(&self, witness: &Evidence) -> bool {
        matches!(witness, Evidence::Approximation(fraction) if fraction.q.is_odd())
    }

    fn find(&self, search: &Search, sequence: View<'_>) -> Result<Finding, Error> {
        let (lower, witness) = self::search(sequence, search);
        let ends = [lower, witness.size()];
        Ok(Finding::between(
            Measure::TwoAdic,
            sequence.len(),
            ends,
            Some(Evidence::Approximation(witness)),
        ))
    }
}

/// A fraction f/q whose 2-adic expansion begins with the bits.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Approximation {
    /// The numerator.
    pub f: BigInt,
    /// The denominator, which is odd and positive.
    pub q: BigInt,
}

impl Approximation {
    /// Whether qs ≡ f mod 2^N for these terms, in the time of one product.
    ///
    /// ```
    /// use prs_measures::{Sequence, two_adic_complexity};
    /// let sequence: Sequence = "1010101010".parse()?;
    /// let fraction = two_adic_complexity(&sequence)?.witness;
    /// assert!(fraction.holds_for(&sequence) && !fraction.holds_for(&sequence.negated()));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn holds_for<'a>(&self, sequence: impl Into<View<'a>>) -> bool {
        let sequence = sequence.into();
        let difference = &self.q * number_of(sequence) - &self.f;
        difference
            .trailing_zeros()
            .is_none_or(|zeros| zeros >= sequence.len() as u64)
    }

    /// The maximum norm.
    fn size(&self) -> BigUint {
        self.f.magnitude().max(self.q.magnitude()).clone()
    }

    fn with_positive_q(self) -> Self {
        if self.q.is_negative() {
            Self {
                f: -self.f,
                q: -self.q,
            }
        } else {
            self
        }
    }

    /// Less the multiple of `other` that leaves the least size.
    ///
    /// The size is convex in the multiple. It is least where the two coordinates have the same size, between
    /// their zeros.
    fn reduced_by(&self, other: &Self) -> Self {
        let along = |own: &BigInt, step: &BigInt| {
            if step.is_negative() {
                -own
            } else {
                own.clone()
            }
        };
        let distance = along(&self.f, &other.f) + along(&self.q, &other.q);
        let multiple = distance.div_floor(&(other.f.abs() + other.q.abs()));
        let below = Self {
            f: &self.f - &multiple * &other.f,
            q: &self.q - &multiple * &other.q,
        };
        let above = Self {
            f: &below.f - &other.f,
            q: &below.q - &other.q,
        };
        std::cmp::min_by_key(below, above, Self::size)
    }
}

impl Attains for Approximation {
    fn numbers(&self) -> Vec<usize> {
        let bytes = [&self.f, &self.q]
            .into_iter()
            .flat_map(BigInt::to_signed_bytes_le);
        bytes.map(usize::from).collect()
    }

    fn can_attain(&self, finding: &Finding) -> bool {
        let size = BigInt::from(self.size()).into();
        // An interval may have been narrowed by another search.
        finding
            .exact()
            .map_or(finding.upper <= size, |value| *value == size)
    }
}

/// Prints as `f=-1 q=3`.
impl fmt::Display for Approximation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "f={} q={}", self.f, self.q)
    }
}

/// s.
fn number_of(sequence: View<'_>) -> BigInt {
    let words = sequence.to_sequence();
    let bytes = Vec::from_iter(words.as_words().iter().flat_map(|word| word.to_le_bytes()));
    BigUint::from_bytes_le(&bytes).into()
}

/// A lower bound, and the best fraction that was found. That attains the bound, unless the budget ends.
fn search(sequence: View<'_>, search: &Search) -> (BigUint, Approximation) {
    let len = sequence.len() as u64;
    let unlimited = Search::new();
    let search = if len <= MAX_FREE_LEN {
        &unlimited
    } else {
        search
    };
    let mut meter = Meter::new(search, TwoAdic.work(sequence.len()));
    // Only the multiple of s is wanted, which is q.
    let mut rows = [
        Row::new(BigInt::one() << len, [0, 0]),
        Row::new(number_of(sequence), [0, 1]),
    ];
    let is_finished = euclid(&mut rows, len / 2, &mut meter).is_some();
    let [mut long, mut short] = rows.map(
        |Row {
             remainder,
             multiples: [_, q],
         }| Approximation { f: remainder, q },
    );
    loop {
        long = long.reduced_by(&short);
        if long.size() >= short.size() {
            break;
        }
        std::mem::swap(&mut long, &mut short);
        if !is_finished {
            break;
        }
    }
    // Any vector is independent of one of the basis, and their determinant is then at least 2^N. It is
    // at most twice the product of their sizes.
    let by_determinant = (BigUint::one() << (len - 1)) / long.size();
    let best = if short.q.is_odd() { short } else { long };
    let lower = if is_finished {
        best.size()
    } else {
        by_determinant.max(BigUint::one())
    };
    (lower, best.with_positive_q())
}

/// A remainder of Euclid's algorithm, as a sum of multiples of the two numbers that it began with.
struct Row {
    remainder: BigInt,
    multiples: [BigInt; 2],
}

impl Row {
    fn new(remainder: BigInt, multiples: [u8; 2]) -> Self {
        Self {
            remainder,
            multiples: multiples.map(BigInt::from),
        }
    }

    /// These multiples of two `rows`, with the sign that leaves no negative remainder.
    fn combining([x, y]: &[BigInt; 2], [first, second]: &[Self; 2]) -> Self {
        let remainder = x * &first.remainder + y * &second.remainder;
        let multiples =
            [0, 1].map(|place| x * &first.multiples[place] + y * &second.multiples[place]);
        if remainder.is_negative() {
            return Self {
                remainder: -remainder,
                multiples: multiples.map(|multiple| -multiple),
            };
        }
        Self {
            remainder,
            multiples,
        }
    }
}

/// Takes steps until the second remainder has `bits` bits at most. The first is never less than the
/// second. `None` if the budget ends.
fn euclid(rows: &mut [Row; 2], bits: u64, meter: &mut Meter<'_>) -> Option<()> {
    while rows[1].remainder.bits() > bits {
        let size = rows[0].remainder.bits();
        // Twice the bits that are to go decide the steps, and those are at most half of all.
        let to_go = (size - bits).min(size / 4);
        if to_go >= LEAST_GUESSED_BITS {
            guess(rows, to_go, meter)?;
        }
        if rows[1].remainder.bits() > bits {
            meter.charge(STEP_WORK + WORD_WORK * size as f64 / 64.0)?;
            step(rows);
        }
    }
    Some(())
}

/// Applies the steps that take about `to_go` bits off the leading ones, or as many as the budget allows.
fn guess(rows: &mut [Row; 2], to_go: u64, meter: &mut Meter<'_>) -> Option<()> {
    let size = rows[0].remainder.bits();
    let words = size as f64 / 64.0;
    meter.charge(GUESS_WORK * words * words.sqrt())?;
    let leading = |row: &Row| &row.remainder >> (size - 2 * to_go);
    let mut guessed = [
        Row::new(leading(&rows[0]), [1, 0]),
        Row::new(leading(&rows[1]), [0, 1]),
    ];
    let finish = euclid(&mut guessed, to_go + GUARD_BITS / 2, meter);
    let mut next = guessed.map(|row| Row::combining(&row.multiples, rows));
    if next[0].remainder < next[1].remainder {
        next.swap(0, 1);
    }
    // So the first remainder never rises, and the steps come to an end.
    if next[0].remainder <= rows[0].remainder {
        *rows = next;
    }
    if size > MAX_FREE_LEN {
        meter.report(0);
    }
    finish
}

fn step(rows: &mut [Row; 2]) {
    let [first, second] = rows;
    let quotient;
    (quotient, first.remainder) = first.remainder.div_rem(&second.remainder);
    for (multiple, subtracted) in first.multiples.iter_mut().zip(&second.multiples) {
        *multiple -= &quotient * subtracted;
    }
    rows.swap(0, 1);
}

/// The plain twin, for up to 63 bits: every odd q in turn, with the f that is nearest to 0.
#[inline]
pub fn plain(bits: &[bool]) -> u64 {
    let modulus = 1u128 << bits.len();
    let s: u128 = (0..)
        .zip(bits)
        .map(|(place, &bit)| u128::from(bit) << place)
        .sum();
    let mut best = modulus;
    let mut q = 1;
    while q < best {
        let f = q * s % modulus;
        best = best.min(f.min(modulus - f).max(q));
        q += 2;
    }
    best as u64
}
