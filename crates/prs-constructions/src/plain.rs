//! Plain twins for primes below 2⁶⁴, one term at a time from the definitions. Not public API.

use num_bigint::BigUint;
use num_modular::{ModularCoreOps, ModularSymbols, ModularUnaryOps};
use prs_core::Sequence;

use crate::field::Big;
use crate::{Construction, Prime};

/// The window by the path for large primes, whatever the size of `prime`.
pub fn window_by_big_integers(
    construction: &Construction,
    prime: &Prime,
    start: u64,
    len: usize,
) -> Sequence {
    construction.terms_in(&Big(prime.value().clone()), &start.into(), len)
}

/// `left · right + addend` modulo p, in one division of the narrowest type that holds it.
fn mul_add(left: u64, right: u64, addend: u64, p: u64) -> u64 {
    if p >> 32 == 0 {
        (left * right + addend) % p
    } else {
        ((u128::from(left) * u128::from(right) + u128::from(addend)) % u128::from(p)) as u64
    }
}

pub fn horner(coefficients: &[u64], x: u64, p: u64) -> u64 {
    coefficients
        .iter()
        .rev()
        .fold(0, |value, &coefficient| mul_add(value, x, coefficient, p))
}

fn values(coefficients: &[u64], p: u64, start: u64, len: usize) -> impl Iterator<Item = u64> {
    std::iter::successors(Some(start % p), move |n| {
        Some(if n + 1 == p { 0 } else { n + 1 })
    })
    .take(len)
    .map(move |n| horner(coefficients, n, p))
}

pub fn legendre(coefficients: &[u64], p: u64, start: u64, len: usize) -> Sequence {
    values(coefficients, p, start, len)
        .map(|value| value.jacobi(&p) != -1)
        .collect()
}

pub fn inverse(coefficients: &[u64], p: u64, start: u64, len: usize) -> Sequence {
    values(coefficients, p, start, len)
        .map(|value| value.invm(&p).is_some_and(|inverse| inverse <= p / 2))
        .collect()
}

/// The sum of two points of y² = x³ + ax + b, with `None` at infinity.
pub fn add(left: Option<[u64; 2]>, right: Option<[u64; 2]>, a: u64, p: u64) -> Option<[u64; 2]> {
    let (Some([x1, y1]), Some([x2, y2])) = (left, right) else {
        return left.or(right);
    };
    let (rise, run) = if left == right {
        (horner(&[a, 0, 3], x1, p), y1.addm(y1, &p))
    } else {
        (y2.subm(y1, &p), x2.subm(x1, &p))
    };
    let slope = mul_add(rise, run.invm(&p)?, 0, p);
    let x3 = mul_add(slope, slope, p - x1.addm(x2, &p), p);
    Some([x3, mul_add(slope, x1.subm(x3, &p), p - y1, p)])
}

pub fn multiple(count: &BigUint, point: [u64; 2], a: u64, p: u64) -> Option<[u64; 2]> {
    (0..count.bits()).rev().fold(None, |sum, place| {
        add(add(sum, sum, a, p), count.bit(place).then_some(point), a, p)
    })
}

pub fn elliptic(
    [u, v]: [&[u64]; 2],
    point: [u64; 2],
    a: u64,
    p: u64,
    start: u64,
    len: usize,
) -> Sequence {
    let multiples = std::iter::successors(Some(multiple(&start.into(), point, a, p)), |&sum| {
        Some(add(sum, Some(point), a, p))
    });
    multiples
        .take(len)
        .map(|sum| {
            sum.is_none_or(|[x, y]| {
                mul_add(horner(v, x, p), y, horner(u, x, p), p).jacobi(&p) != -1
            })
        })
        .collect()
}
