//! The expansion complexity of Diem. The paper names it at the end of section 6.
//!
//! It is the least total degree of an h ≠ 0 over F₂ with h(x, G(x)) ≡ 0 mod x^N, where G is the
//! generating function of the bits.
//!
//! The method is an order basis.
//! For a degree D, the rows start as y^j for j ≤ D, each with its residual h(x, G). Every
//! coefficient of the residuals is cleared by the row of least degree that has it, which is then
//! multiplied by x. What is left of degree at most D are the least annihilators.

use std::collections::BTreeMap;
use std::fmt;
use std::ops::RangeInclusive;

use num_bigint::BigInt;
use prs_core::internal::{bit, ones_of};
use prs_core::{CpuLevel, View, with_cpu};

use super::Definition;
use crate::gf2::multiply;
use crate::product::xor_shifted;
use crate::search::evidence::Attains;
use crate::search::meter::Meter;
use crate::witness::write_list;
use crate::{Error, Evidence, Finding, Interval, Measure, Measured, Outcome, Search};

/// A degree that fails almost always does so within this many terms past its number of monomials.
const SPARE_TERMS: usize = 64;

/// A degree that holds on a prefix is tried again on one this many times as long.
const PREFIX_GROWTH: usize = 8;

/// The expansion complexity: the least total degree of an h ≠ 0 over F₂ with h(x, G(x)) ≡ 0 mod x^N, where G
/// is the generating function of the bits.
///
/// It is 0 for all zeros.
///
/// It depends on which sign is bit 1. Here that is +1, and in most papers −1, so their values are those
/// of the [negated](View::negated) sequence.
///
/// For a result D, time about D·N²/512 at most and memory 3·D·N bits. Random terms have D ≈ √(2N).
///
/// ```
/// use prs_measures::{Sequence, expansion_complexity};
/// let thue_morse: Sequence = (0..10_000u32).map(|n| n.count_ones() % 2 == 1).collect();
/// assert_eq!(expansion_complexity(&thue_morse)?.value, 5);
/// # Ok::<(), prs_measures::Error>(())
/// ```
///
/// # Errors
/// [`Error::Empty`].
pub fn expansion_complexity<'a>(
    sequence: impl Into<View<'a>>,
) -> Result<Measured<Annihilator>, Error> {
    Ok(Search::new().expansion_complexity(sequence)?.finished())
}

impl Search {
    /// [Expansion complexity](crate::expansion_complexity), within the budget.
    ///
    /// ```
    /// use prs_measures::{Search, Sequence};
    /// // G = 1/(1 + x), so h = 1 + y + xy.
    /// let outcome = Search::new().expansion_complexity(&"11111111".parse::<Sequence>()?)?;
    /// assert_eq!(outcome.lower(), 2);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Empty`].
    pub fn expansion_complexity<'a>(
        &self,
        sequence: impl Into<View<'a>>,
    ) -> Result<Outcome<Annihilator, ()>, Error> {
        let sequence = sequence.into();
        ExpansionComplexity.validate(sequence.len())?;
        let mut meter = Meter::new(self, ExpansionComplexity.work(sequence.len()));
        Ok(search(sequence, &mut meter))
    }
}

pub(crate) struct ExpansionComplexity;

impl Definition for ExpansionComplexity {
    fn symbol(&self) -> &'static str {
        "E"
    }

    fn description(&self) -> &'static str {
        "expansion complexity"
    }

    /// x^N annihilates any N terms.
    fn range(&self, len: &BigInt) -> RangeInclusive<BigInt> {
        0.into()..=len.clone()
    }

    /// Each of N coefficients is cleared from about √N rows of N terms.
    fn work(&self, len: usize) -> f64 {
        let n = len as f64;
        n * n * n.sqrt()
    }

    fn depends_on_sign(&self) -> bool {
        true
    }

    fn takes(&self, witness: &Evidence) -> bool {
        let Evidence::Annihilator(polynomial) = witness else {
            return false;
        };
        // Over F₂ a monomial that stands twice cancels, and 1 annihilates nothing.
        let monomials = polynomial.monomials();
        monomials.is_sorted_by(|left, right| left < right) && monomials != [(0, 0)]
    }

    fn find(&self, search: &Search, sequence: View<'_>) -> Result<Finding, Error> {
        let outcome = search.expansion_complexity(sequence)?;
        Ok(Finding::of(
            Measure::ExpansionComplexity,
            sequence.len(),
            outcome,
            Evidence::Annihilator,
            |()| None,
        ))
    }
}

/// A polynomial h over F₂ with h(x, G(x)) ≡ 0 mod x^N, where G(x) = Σ sₙxⁿ.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Annihilator {
    pub(crate) monomials: Vec<(usize, usize)>,
}

impl Annihilator {
    /// The exponents (i, j) of its terms xⁱyʲ, in rising order. None for a sequence of zeros.
    pub fn monomials(&self) -> &[(usize, usize)] {
        &self.monomials
    }

    /// Whether h(x, G(x)) ≡ 0 mod x^N for this sequence, at one polynomial product for each degree.
    ///
    /// ```
    /// use prs_measures::{Sequence, expansion_complexity};
    /// let ones: Sequence = "11111111".parse()?;
    /// let h = expansion_complexity(&ones)?.witness;
    /// assert!(h.annihilates(&ones) && !h.annihilates(&"11110111".parse::<Sequence>()?));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn annihilates<'a>(&self, sequence: impl Into<View<'a>>) -> bool {
        let sequence = sequence.into();
        let words = sequence.to_words();
        let cpu = CpuLevel::detect();
        if self.monomials.is_empty() {
            return sequence.count_plus() == 0;
        }
        let mut by_power: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
        by_power.insert(0, Vec::new());
        for &(i, j) in &self.monomials {
            by_power.entry(j).or_default().push(i);
        }
        // Horner's rule, over the powers of y that occur.
        let mut value = vec![0; words.len()];
        let mut higher_power = None;
        for (&power, exponents) in by_power.iter().rev() {
            let gap = higher_power.map_or(0, |higher: usize| higher - power);
            value = times_power(value, &words, gap, cpu);
            for &i in exponents.iter().filter(|&&i| i < sequence.len()) {
                value[i / 64] ^= 1 << (i % 64);
            }
            higher_power = Some(power);
        }
        (0..sequence.len()).all(|position| !bit(&value, position))
    }
}

/// `factor`·`series`^`exponent` by squaring, in as many words as `series` has.
fn times_power(mut factor: Vec<u64>, series: &[u64], exponent: usize, cpu: CpuLevel) -> Vec<u64> {
    let product = |left: &[u64], right: &[u64]| {
        let mut product = multiply(left, right, cpu);
        product.truncate(series.len());
        product
    };
    let mut square = series.to_vec();
    for place in 0..usize::BITS - exponent.leading_zeros() {
        if place > 0 {
            square = product(&square, &square);
        }
        if exponent >> place & 1 == 1 {
            factor = product(&factor, &square);
        }
    }
    factor
}

impl Attains for Annihilator {
    fn numbers(&self) -> Vec<usize> {
        self.monomials.iter().flat_map(|&(i, j)| [i, j]).collect()
    }

    fn can_attain(&self, finding: &Finding) -> bool {
        let degrees = self.monomials.iter().map(|&(i, j)| i as u128 + j as u128);
        finding.to_u64().map(u128::from) == Some(degrees.max().unwrap_or(0))
    }
}

/// Prints as `monomials=x^1*y^0;x^0*y^2`.
impl fmt::Display for Annihilator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_list(
            f,
            "monomials=",
            self.monomials.iter().map(|(i, j)| format!("x^{i}*y^{j}")),
        )
    }
}

struct Row {
    degree: usize,
    /// The coefficient of xⁱyʲ is bit i·(D + 1) + j.
    polynomial: Vec<u64>,
    residual: Vec<u64>,
}

fn monomial_count(degree: usize) -> usize {
    (degree + 1) * (degree + 2) / 2
}

fn search(sequence: View<'_>, meter: &mut Meter<'_>) -> Outcome<Annihilator, ()> {
    let len = sequence.len();
    let words = sequence.to_words();
    if sequence.count_plus() == 0 {
        return Outcome::Exact(Measured {
            value: 0,
            witness: Annihilator {
                monomials: Vec::new(),
            },
        });
    }
    // More monomials than coefficients are always dependent.
    let upper = (1..)
        .find(|&degree| monomial_count(degree) > len)
        .unwrap_or(len);
    let mut lower = 1;
    let mut degree = 1;
    let mut prefix = 0;
    loop {
        // An annihilator of the whole is one of every prefix, and most degrees fail on a short one.
        prefix = (PREFIX_GROWTH * prefix)
            .max(monomial_count(degree) + SPARE_TERMS)
            .min(len);
        meter.report(lower);
        match least_row(&words[..prefix.div_ceil(64)], prefix, degree, meter) {
            Err(Stopped) => {
                return Outcome::CutShort(Interval {
                    lower,
                    upper,
                    witness: (),
                });
            }
            Ok(None) => {
                lower = degree + 1;
                degree = (2 * degree).min(upper);
                prefix = 0;
            }
            Ok(Some(row)) if prefix < len => lower = lower.max(row.degree),
            Ok(Some(row)) => {
                return Outcome::Exact(Measured {
                    value: row.degree,
                    witness: row.annihilator(degree),
                });
            }
        }
    }
}

impl Row {
    fn annihilator(&self, max_degree: usize) -> Annihilator {
        let words = (0..).step_by(64).zip(&self.polynomial);
        let places = words.flat_map(|(first, &word)| ones_of(word).map(move |place| first + place));
        let exponents = |place: usize| (place / (max_degree + 1), place % (max_degree + 1));
        Annihilator {
            monomials: places.map(exponents).collect(),
        }
    }
}

/// The budget has ended.
struct Stopped;

/// An annihilator of the first `len` bits with the least degree, if that is at most `max_degree`.
fn least_row(
    series: &[u64],
    len: usize,
    max_degree: usize,
    meter: &mut Meter<'_>,
) -> Result<Option<Row>, Stopped> {
    let mut rows: Vec<Row> = Vec::new();
    for degree in 0..=max_degree {
        meter
            .charge(len as f64 * (len as f64).sqrt())
            .ok_or(Stopped)?;
        let mut residual = rows
            .last()
            .map_or(vec![1], |row| multiply(&row.residual, series, meter.cpu()));
        residual.resize(series.len(), 0);
        let mut polynomial = vec![0; degree / 64 + 1];
        polynomial[degree / 64] = 1 << (degree % 64);
        rows.push(Row {
            degree,
            polynomial,
            residual,
        });
    }
    eliminate(rows, len, meter)
}

fn eliminate(
    mut rows: Vec<Row>,
    len: usize,
    meter: &mut Meter<'_>,
) -> Result<Option<Row>, Stopped> {
    let max_degree = rows.len() - 1;
    let cpu = meter.cpu();
    let mut shifted = Vec::new();
    for position in 0..len {
        let has_term = |row: &Row| bit(&row.residual, position);
        let Some(index) = (0..rows.len())
            .filter(|&index| has_term(&rows[index]))
            .min_by_key(|&index| rows[index].degree)
        else {
            continue;
        };
        meter
            .charge(rows.len() as f64 * (2 * len - position) as f64)
            .ok_or(Stopped)?;
        let mut pivot = rows.swap_remove(index);
        for row in rows.iter_mut().filter(|row| has_term(row)) {
            row.polynomial
                .resize(row.polynomial.len().max(pivot.polynomial.len()), 0);
            add(&mut row.polynomial, &pivot.polynomial, cpu);
            add(
                &mut row.residual[position / 64..],
                &pivot.residual[position / 64..],
                cpu,
            );
        }
        if pivot.degree < max_degree {
            pivot.degree += 1;
            pivot
                .polynomial
                .resize(((pivot.degree + 1) * (max_degree + 1)).div_ceil(64), 0);
            shift_up(&mut pivot.polynomial, max_degree + 1, &mut shifted, cpu);
            shift_up(&mut pivot.residual[position / 64..], 1, &mut shifted, cpu);
            rows.push(pivot);
        }
    }
    Ok(rows.into_iter().min_by_key(|row| row.degree))
}

fn add(sum: &mut [u64], words: &[u64], cpu: CpuLevel) {
    with_cpu!(cpu, _ => for (sum, word) in sum.iter_mut().zip(words) {
        *sum ^= word;
    });
}

/// Moves the bits up by `places`: some whole words up, and the rest down again.
fn shift_up(words: &mut [u64], places: usize, scratch: &mut Vec<u64>, cpu: CpuLevel) {
    scratch.clear();
    scratch.resize(places.div_ceil(64), 0);
    scratch.extend_from_slice(words);
    words.fill(0);
    xor_shifted(words, scratch, places.next_multiple_of(64) - places, cpu);
}

/// The plain twin: Gaussian elimination on the series xⁱGʲ in order of degree.
#[inline]
pub fn plain(bits: &[bool]) -> usize {
    let len = bits.len();
    if !bits.contains(&true) {
        return 0;
    }
    let mut powers: Vec<Vec<bool>> = vec![(0..len).map(|n| n == 0).collect()];
    let mut pivots: Vec<Option<Vec<bool>>> = vec![None; len];
    loop {
        let degree = powers.len() - 1;
        for (j, power) in powers.iter().enumerate() {
            let i = degree - j;
            let mut series: Vec<bool> = (0..len).map(|n| n >= i && power[n - i]).collect();
            loop {
                let Some(lead) = series.iter().position(|&term| term) else {
                    return degree;
                };
                let Some(pivot) = &pivots[lead] else {
                    pivots[lead] = Some(series);
                    break;
                };
                for (sum, term) in series.iter_mut().zip(pivot) {
                    *sum ^= term;
                }
            }
        }
        let highest = &powers[degree];
        let coefficient = |n: usize| (0..=n).fold(false, |sum, i| sum ^ (highest[i] & bits[n - i]));
        powers.push((0..len).map(coefficient).collect());
    }
}
