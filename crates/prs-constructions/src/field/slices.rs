//! One operation on many elements.

use super::Field;

/// Replaces each of `targets` by `combine` of it and the element of `others` beside it.
#[inline(always)]
pub(crate) fn update<F: Field, T, U>(
    field: &F,
    targets: &mut [T],
    others: &[U],
    combine: impl Fn(&T, &U) -> T,
) {
    field.vectorized(
        #[inline(always)]
        || for_pairs(targets, others, |target, other| *target = combine(target, other)),
    );
}

/// For use inside [`Field::vectorized`]. A loop over slices that a closure has captured stays
/// scalar: only as parameters are they known not to overlap anything else.
#[inline(always)]
pub(crate) fn for_pairs<T, U>(targets: &mut [T], others: &[U], change: impl Fn(&mut T, &U)) {
    for (target, other) in targets.iter_mut().zip(others) {
        change(target, other);
    }
}

pub(crate) fn multiply<F: Field>(field: &F, targets: &mut [F::Element], factors: &[F::Element]) {
    update(field, targets, factors, |target, factor| field.mul(target, factor));
}

pub(crate) fn subtract<F: Field>(field: &F, targets: &mut [F::Element], others: &[F::Element]) {
    update(field, targets, others, |target, other| field.sub(target, other));
}

/// The values of a polynomial by Horner's rule.
pub(crate) fn evaluate<F: Field>(
    field: &F,
    coefficients: &[F::Element],
    points: &[F::Element],
) -> Vec<F::Element> {
    let mut values = vec![coefficients.last().cloned().unwrap_or_default(); points.len()];
    for coefficient in coefficients.iter().rev().skip(1) {
        update(field, &mut values, points, |value, point| field.add(&field.mul(value, point), coefficient));
    }
    values
}

/// Inverts each element, and leaves zeros, with one inversion and three products an element.
pub(crate) fn invert<F: Field>(field: &F, elements: &mut [F::Element]) {
    let (mut nonzero, one) = (elements.to_vec(), field.one());
    update(
        field,
        &mut nonzero,
        elements,
        |_, element| if field.is_zero(element) { one.clone() } else { element.clone() },
    );
    invert_nonzero(field, &mut nonzero);
    update(
        field,
        elements,
        &nonzero,
        |element, inverse| if field.is_zero(element) { element.clone() } else { inverse.clone() },
    );
}

fn invert_nonzero<F: Field>(field: &F, elements: &mut [F::Element]) {
    if let [element] = elements {
        *element = field.invert(element);
    }
    if elements.len() < 2 {
        return;
    }
    // 1/a = b/(ab) and 1/b = a/(ab). An odd element goes up unpaired.
    let (left, right) = elements.split_at_mut(elements.len().div_ceil(2));
    let mut products = left.to_vec();
    multiply(field, &mut products, right);
    invert_nonzero(field, &mut products);
    multiply(field, left, &products);
    multiply(field, &mut products, right);
    right.swap_with_slice(&mut left[..right.len()]);
    left.swap_with_slice(&mut products);
}

/// a is no square exactly if a^((p − 1)/2) = −1.
pub(super) fn euler_criterion<F: Field>(field: &F, elements: &[F::Element], marks: &mut [bool]) {
    let (modulus, mut powers) = (field.modulus(), elements.to_vec());
    for place in (1..modulus.bits() - 1).rev() {
        update(field, &mut powers, elements, |power, _| field.mul(power, power));
        if modulus.bit(place) {
            multiply(field, &mut powers, elements);
        }
    }
    let minus_one = field.sub(&F::Element::default(), &field.one());
    update(field, marks, &powers, |_, power| *power != minus_one);
}
