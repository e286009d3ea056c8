//! Expansion complexity by an order basis.
//!
//! For a degree D, the rows start as y^j for j ≤ D, each with its residual h(x, G). Every
//! coefficient of the residuals is cleared by the row of least degree that has it, which is then
//! multiplied by x. What is left of degree at most D are the least annihilators.

use std::fmt;

use prs_core::internal::{bit, combine_shifted, ones_of};
use prs_core::{CpuLevel, View, with_cpu};

use crate::budget::Meter;
use crate::gf2::multiply;
use crate::witness::write_list;
use crate::{Interval, Measured, Outcome};

/// A polynomial h over F₂ with h(x, G(x)) ≡ 0 mod x^N, where G(x) = Σ sₙxⁿ.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Annihilator {
    monomials: Vec<(usize, usize)>,
}

impl Annihilator {
    /// The exponents (i, j) of its terms xⁱyʲ, in rising order. None for a sequence of zeros.
    pub fn monomials(&self) -> &[(usize, usize)] {
        &self.monomials
    }

    /// Whether h(x, G(x)) ≡ 0 mod x^N for this sequence, at one polynomial product for each degree.
    pub fn annihilates<'a>(&self, sequence: impl Into<View<'a>>) -> bool {
        let sequence = sequence.into();
        let (words, cpu) = (sequence.to_words(), CpuLevel::detect());
        let Some(top) = self.monomials.iter().map(|&(_, j)| j).max() else {
            return sequence.count_plus() == 0;
        };
        let mut value = Vec::new();
        for power in (0..=top).rev() {
            value = multiply(&value, &words, cpu);
            value.truncate(words.len());
            for &(i, _) in self
                .monomials
                .iter()
                .filter(|&&(i, j)| j == power && i < sequence.len())
            {
                value[i / 64] ^= 1 << (i % 64);
            }
        }
        (0..sequence.len()).all(|position| !bit(&value, position))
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

pub(crate) fn search(sequence: View<'_>, meter: &mut Meter<'_>) -> Outcome<Annihilator, ()> {
    let (len, words) = (sequence.len(), sequence.to_words());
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
    let (mut lower, mut degree, mut prefix) = (1, 1, 0);
    loop {
        // Most degrees already fail on a short prefix.
        prefix = (8 * prefix).max(monomial_count(degree) + 64).min(len);
        meter.report(lower);
        match least_row(&words[..prefix.div_ceil(64)], prefix, degree, meter) {
            Err(Stopped) => {
                return Outcome::CutShort(Interval {
                    lower,
                    upper,
                    witness: (),
                });
            }
            Ok(None) => (lower, degree, prefix) = (degree + 1, (2 * degree).min(upper), 0),
            Ok(Some(row)) if prefix < len => lower = lower.max(row.degree),
            Ok(Some(row)) => {
                let places = (0..)
                    .step_by(64)
                    .zip(row.polynomial)
                    .flat_map(|(first, word)| ones_of(word).map(move |place| first + place));
                let monomials = places
                    .map(|place| (place / (degree + 1), place % (degree + 1)))
                    .collect();
                return Outcome::Exact(Measured {
                    value: row.degree,
                    witness: Annihilator { monomials },
                });
            }
        }
    }
}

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
            .then_some(())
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
    with_cpu!(meter.cpu(), _ => eliminate(rows, len, meter))
}

#[inline(always)]
fn eliminate(
    mut rows: Vec<Row>,
    len: usize,
    meter: &mut Meter<'_>,
) -> Result<Option<Row>, Stopped> {
    let (max_degree, mut shifted) = (rows.len() - 1, Vec::new());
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
            .then_some(())
            .ok_or(Stopped)?;
        let mut pivot = rows.swap_remove(index);
        for row in rows.iter_mut().filter(|row| has_term(row)) {
            row.polynomial
                .resize(row.polynomial.len().max(pivot.polynomial.len()), 0);
            add(&mut row.polynomial, &pivot.polynomial);
            add(
                &mut row.residual[position / 64..],
                &pivot.residual[position / 64..],
            );
        }
        if pivot.degree < max_degree {
            pivot.degree += 1;
            pivot
                .polynomial
                .resize(((pivot.degree + 1) * (max_degree + 1)).div_ceil(64), 0);
            shift_up(&mut pivot.polynomial, max_degree + 1, &mut shifted);
            shift_up(&mut pivot.residual[position / 64..], 1, &mut shifted);
            rows.push(pivot);
        }
    }
    Ok(rows.into_iter().min_by_key(|row| row.degree))
}

#[inline(always)]
fn add(sum: &mut [u64], words: &[u64]) {
    sum.iter_mut()
        .zip(words)
        .for_each(|(sum, word)| *sum ^= word);
}

#[inline(always)]
fn shift_up(words: &mut [u64], places: usize, scratch: &mut Vec<u64>) {
    scratch.clear();
    scratch.resize(places.div_ceil(64), 0);
    scratch.extend_from_slice(words);
    combine_shifted(
        words,
        scratch,
        places.next_multiple_of(64) - places,
        |_, bits| bits,
    );
}
