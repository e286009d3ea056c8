//! A plain twin of each measure, with one byte a term, for tests and benchmarks. Not public API.

use std::collections::{BTreeSet, HashMap};

/// The highest prefix sum minus the lowest.
fn range(terms: impl Iterator<Item = i8>) -> usize {
    let (mut sum, mut max, mut min) = (0i64, 0, 0);
    for term in terms {
        sum += i64::from(term);
        (max, min) = (max.max(sum), min.min(sum));
    }
    (max - min) as usize
}

/// Raises `best` to the largest sum along a progression of step at most `max_step`.
fn progressions(terms: &[i8], max_step: usize, best: &mut usize) {
    for step in 1..=max_step {
        if terms.len().div_ceil(step) <= *best {
            break;
        }
        for first in 0..step {
            *best = range(terms[first..].iter().step_by(step).copied()).max(*best);
        }
    }
}

/// Multiplies `product` by `factors` more copies of `terms`, at every lag after `lag`.
fn lags(
    terms: &[i8],
    product: &[i8],
    (lag, max_lag): (usize, usize),
    factors: usize,
    max_step: usize,
    best: &mut usize,
) {
    if factors == 0 {
        return progressions(product, max_step, best);
    }
    for lag in lag + 1..=max_lag.min(terms.len()) {
        if terms.len() < *best + lag + factors {
            break;
        }
        let longer = product
            .iter()
            .zip(&terms[lag..])
            .map(|(left, right)| left * right);
        if factors == 1 && max_step == 1 {
            *best = range(longer).max(*best);
        } else {
            lags(
                terms,
                &longer.collect::<Vec<i8>>(),
                (lag, max_lag),
                factors - 1,
                max_step,
                best,
            );
        }
    }
}

pub fn well_distribution(terms: &[i8]) -> usize {
    combined(terms, 1, 0)
}

pub fn correlation(terms: &[i8], order: usize, max_lag: usize) -> usize {
    let mut best = 0;
    lags(terms, terms, (0, max_lag), order - 1, 1, &mut best);
    best
}

pub fn combined(terms: &[i8], order: usize, max_lag: usize) -> usize {
    let mut best = 0;
    lags(
        terms,
        terms,
        (0, max_lag),
        order - 1,
        terms.len(),
        &mut best,
    );
    best
}

/// N_k times 2^k.
pub fn normality(terms: &[i8], order: usize) -> u128 {
    let mut counts: HashMap<&[i8], u128> = HashMap::new();
    let mut best = 0;
    for (positions, window) in (1..).zip(terms.windows(order)) {
        *counts.entry(window).or_default() += 1;
        let unseen = ((counts.len() as u128) < 1 << order).then_some(&0);
        best = counts.values().chain(unseen).fold(best, |best, count| {
            (count << order).abs_diff(positions).max(best)
        });
    }
    best
}

pub fn symmetry(terms: &[i8]) -> usize {
    let sum = |a: usize, b: usize| {
        (0..(b - a) / 2)
            .map(|j| isize::from(terms[a + j] * terms[b - j]))
            .sum::<isize>()
    };
    (0..terms.len())
        .flat_map(|b| (0..b).map(move |a| sum(a, b).unsigned_abs()))
        .max()
        .unwrap_or(0)
}

/// The linear complexity of every prefix, by the textbook Berlekamp–Massey algorithm.
pub fn linear_complexity_profile(bits: &[bool]) -> Vec<usize> {
    let mut connection = vec![false; bits.len() + 1];
    connection[0] = true;
    let (mut previous, mut complexity, mut gap) = (connection.clone(), 0, 1);
    let step = |n: usize| {
        if (0..=complexity).fold(false, |sum, i| sum ^ (connection[i] & bits[n - i])) {
            let before = connection.clone();
            connection[gap..]
                .iter_mut()
                .zip(&previous)
                .for_each(|(sum, term)| *sum ^= term);
            if 2 * complexity <= n {
                (previous, complexity, gap) = (before, n + 1 - complexity, 0);
            }
        }
        gap += 1;
        complexity
    };
    (0..bits.len()).map(step).collect()
}

/// Gaussian elimination on the series xⁱGʲ in order of degree.
pub fn expansion_complexity(bits: &[bool]) -> usize {
    let len = bits.len();
    if !bits.contains(&true) {
        return 0;
    }
    let mut powers: Vec<Vec<bool>> = vec![(0..len).map(|n| n == 0).collect()];
    let mut pivots: Vec<Option<Vec<bool>>> = vec![None; len];
    loop {
        let degree = powers.len() - 1;
        for (j, power) in powers.iter().enumerate() {
            let mut series: Vec<bool> = (0..len)
                .map(|n| n >= degree - j && power[n - (degree - j)])
                .collect();
            loop {
                let Some(lead) = series.iter().position(|&term| term) else {
                    return degree;
                };
                let Some(pivot) = &pivots[lead] else {
                    break pivots[lead] = Some(series);
                };
                series
                    .iter_mut()
                    .zip(pivot)
                    .for_each(|(sum, term)| *sum ^= term);
            }
        }
        powers.push(
            (0..len)
                .map(|n| (0..=n).fold(false, |sum, i| sum ^ (powers[degree][i] & bits[n - i])))
                .collect(),
        );
    }
}

/// Every choice of `count` numbers below `end`.
fn choices(end: usize, count: usize) -> Vec<Vec<usize>> {
    match count {
        0 => vec![Vec::new()],
        _ => (0..end)
            .flat_map(|last| {
                choices(last, count - 1)
                    .into_iter()
                    .map(move |rest| [rest, vec![last]].concat())
            })
            .collect(),
    }
}

pub fn cross_correlation(members: &[Vec<i8>], order: usize) -> usize {
    let len = members[0].len();
    let largest_sum = |factors: Vec<usize>| {
        let product = |n: usize| {
            factors
                .iter()
                .map(|factor| members[factor / len].get(factor % len + n))
                .product::<Option<i8>>()
        };
        range((0..).map_while(product))
    };
    choices(members.len() * len, order)
        .into_iter()
        .map(largest_sum)
        .max()
        .unwrap_or(0)
}

pub fn family_complexity(members: &[Vec<i8>]) -> usize {
    let is_free = |positions: Vec<usize>| {
        let seen: BTreeSet<Vec<i8>> = members
            .iter()
            .map(|member| positions.iter().map(|&at| member[at]).collect())
            .collect();
        seen.len() == 1 << positions.len()
    };
    (1..=members[0].len())
        .take_while(|&count| choices(members[0].len(), count).into_iter().all(is_free))
        .count()
}

/// The Hamming distance of every pair.
pub fn distances(members: &[Vec<i8>]) -> Vec<usize> {
    let distance = |pair: Vec<usize>| {
        members[pair[0]]
            .iter()
            .zip(&members[pair[1]])
            .filter(|(a, b)| a != b)
            .count()
    };
    choices(members.len(), 2)
        .into_iter()
        .map(distance)
        .collect()
}
