//! Counts the points of a curve, or verifies a given number of them.

use std::collections::HashMap;

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::{One, ToPrimitive};

use super::Curve;
use super::group::{Affine, Group};
use crate::factoring::Factors;
use crate::field::{Field, slices};
use crate::{Answer, Doubt};

/// Up to here the points are counted one by one. Mestre's method needs p > 229.
const MAX_PLAIN_MODULUS: usize = 1000;

/// A few points nearly always settle the count. After this many it stays unknown.
const MAX_SAMPLES: usize = 2000;

/// The points that are tried against a given order, on the curve and on its twist each.
const TRIED_POINTS: usize = 3;

/// The least and greatest order that Hasse's theorem allows. For a prime each occurs, by Deuring.
pub fn hasse_interval(modulus: &BigUint) -> [BigUint; 2] {
    let reach = (modulus * 4u8).sqrt();
    [modulus + 1u8 - &reach, modulus + 1u8 + reach]
}

/// A point on a copy of the curve or of its twist.
struct Sample<'a, F: Field> {
    group: Group<'a, F>,
    point: Affine<F>,
    is_twist: bool,
}

/// With d = x³ + Ax + B, the point (dx, d²) lies on Y² = X³ + Ad²X + Bd³. That curve is a copy of
/// this one if d is a square, and else of its twist, so no square root is needed.
fn samples<'a, F: Field>(field: &'a F, curve: &Curve) -> impl Iterator<Item = Sample<'a, F>> {
    let cubic = curve.cubic(field);
    let a = field.element(curve.a());
    (0..).map(|x| field.small(x)).filter_map(move |x| {
        let value = slices::evaluate(field, &cubic, std::slice::from_ref(&x)).pop();
        let d = value.filter(|d| !field.is_zero(d))?;
        let square = field.mul(&d, &d);
        Some(Sample {
            group: Group {
                field,
                a: field.mul(&a, &square),
            },
            point: Some([field.mul(&d, &x), square]),
            is_twist: !field.is_square(&d),
        })
    })
}

/// The order of a point, from a multiple of it and the factors of that.
pub(super) fn reduce<F: Field>(
    group: &Group<'_, F>,
    point: &Affine<F>,
    mut multiple: BigUint,
    factors: &Factors,
) -> BigUint {
    for prime in &factors.primes {
        while multiple.is_multiple_of(prime) && group.times(&(&multiple / prime), point).is_none() {
            multiple /= prime;
        }
    }
    multiple
}

/// A positive multiple of the order of `point`, by baby and giant steps across the interval.
fn multiple_of_order<F: Field>(
    group: &Group<'_, F>,
    point: &Affine<F>,
    [least, most]: &[BigUint; 2],
) -> Option<BigUint> {
    let steps = (most - least).sqrt().to_usize()? + 2;
    let babies = group.progression(&None, point, steps);
    let places: HashMap<Affine<F>, usize> =
        (0..steps).map(|baby| (babies.get(baby), baby)).collect();
    let giants = group.progression(
        &group.times(least, point),
        &group.times(&steps.into(), point),
        steps + 1,
    );
    (0..=steps).find_map(|giant| {
        Some(least + giant as u64 * steps as u64 - *places.get(&giants.get(giant))?)
    })
}

/// Mestre's method: the orders of a few points on the curve and on its twist, which has
/// 2p + 2 − N points, leave one N in the Hasse interval. Time p^¼.
pub(super) fn count<F: Field>(field: &F, curve: &Curve) -> Option<BigUint> {
    let modulus = field.modulus();
    if let Some(modulus) = modulus
        .to_usize()
        .filter(|&modulus| modulus <= MAX_PLAIN_MODULUS)
    {
        let values = slices::evaluate(
            field,
            &curve.cubic(field),
            &(0..modulus).map(|x| field.small(x)).collect::<Vec<_>>(),
        );
        let roots = |value: &F::Element| {
            if field.is_zero(value) {
                1
            } else {
                2 * usize::from(field.is_square(value))
            }
        };
        return Some((1 + values.iter().map(roots).sum::<usize>()).into());
    }
    let interval = hasse_interval(&modulus);
    let both = modulus * 2u8 + 2u8;
    let mut divisors = [BigUint::one(), BigUint::one()];
    for Sample {
        group,
        point,
        is_twist,
    } in samples(field, curve).take(MAX_SAMPLES)
    {
        let multiple = multiple_of_order(&group, &point, &interval)?;
        let factors = curve.prime().factoring().factors(&multiple);
        let side = usize::from(is_twist);
        divisors[side] = divisors[side].lcm(&reduce(&group, &point, multiple, &factors));
        if let Some(count) = only_multiple(&field.modulus(), &divisors[side]) {
            return Some(if is_twist { both - count } else { count });
        }
    }
    None
}

/// The multiple of `divisor` in the Hasse interval, if there is just one.
pub(super) fn only_multiple(modulus: &BigUint, divisor: &BigUint) -> Option<BigUint> {
    let [least, most] = hasse_interval(modulus);
    let first = least.next_multiple_of(divisor);
    (first <= most && &first + divisor > most).then_some(first)
}

/// Whether the curve has `order` points, and so its twist 2p + 2 − `order`. Let each of the two numbers
/// annihilate some points of its group. The true order then differs from `order` by a multiple of the
/// orders of all those points, and that is 0 if their least common multiple passes the Hasse interval.
pub(super) fn verify<F: Field>(field: &F, curve: &Curve, order: &BigUint) -> Answer {
    let [least, most] = hasse_interval(&field.modulus());
    if *order < least || *order > most {
        return Answer::No;
    }
    let twist_order = field.modulus() * 2u8 + 2u8 - order;
    let mut divisor = BigUint::one();
    let mut certainty = curve.prime().is_proven();
    let mut doubt = Doubt::OrderNotKnown;
    for (is_twist, claimed) in [(false, order), (true, &twist_order)] {
        let of_side = samples(field, curve).filter(|sample| sample.is_twist == is_twist);
        let points: Vec<Sample<'_, F>> = of_side.take(TRIED_POINTS).collect();
        if points
            .iter()
            .any(|Sample { group, point, .. }| group.times(claimed, point).is_some())
        {
            return Answer::No;
        }
        let mut factoring = curve.prime().factoring();
        let mut factors = factoring.factors(claimed);
        if !std::mem::replace(&mut factors.is_complete, true) {
            doubt = Doubt::NotFactored;
        }
        certainty = certainty.and(factoring.certainty(&factors));
        for Sample { group, point, .. } in &points {
            // The primes that were found have their true powers in this, even if others are missing.
            let reduced = reduce(group, point, claimed.clone(), &factors);
            divisor = divisor.lcm(&part_of(&reduced, &factors));
            if divisor > &most - &least {
                return certainty;
            }
        }
    }
    Answer::Unknown(doubt)
}

/// The greatest divisor of `number` that has no other primes than `factors`.
fn part_of(number: &BigUint, factors: &Factors) -> BigUint {
    let mut part = BigUint::one();
    for prime in &factors.primes {
        while number.is_multiple_of(&(&part * prime)) {
            part *= prime;
        }
    }
    part
}
