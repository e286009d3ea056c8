//! The group law in affine coordinates, for one point and for many at once.

use num_bigint::BigUint;

use crate::field::{Field, slices};

/// x and y, or `None` at infinity.
pub(crate) type Affine<F> = Option<[<F as Field>::Element; 2]>;

/// The points of y² = x³ + `a`·x + b. The law does not depend on b.
pub(crate) struct Group<'a, F: Field> {
    pub(crate) field: &'a F,
    pub(crate) a: F::Element,
}

impl<F: Field> Group<'_, F> {
    pub(crate) fn add(&self, left: &Affine<F>, right: &Affine<F>) -> Affine<F> {
        let field = self.field;
        let (Some([x, y]), Some([other_x, other_y])) = (left, right) else {
            return left.clone().or_else(|| right.clone());
        };
        let (rise, run) = if x == other_x {
            (
                field.add(&field.mul(&field.small(3), &field.mul(x, x)), &self.a),
                field.add(y, other_y),
            )
        } else {
            (field.sub(y, other_y), field.sub(x, other_x))
        };
        if field.is_zero(&run) {
            return None;
        }
        let slope = field.mul(&rise, &field.invert(&run));
        let sum_x = field.sub(&field.mul(&slope, &slope), &field.add(x, other_x));
        let sum_y = field.sub(&field.mul(&slope, &field.sub(x, &sum_x)), y);
        Some([sum_x, sum_y])
    }

    pub(crate) fn times(&self, count: &BigUint, point: &Affine<F>) -> Affine<F> {
        (0..count.bits()).rev().fold(None, |multiple, place| {
            let doubled = self.add(&multiple, &multiple);
            if count.bit(place) {
                self.add(&doubled, point)
            } else {
                doubled
            }
        })
    }

    /// `first`, `first + step`, …, `len` points in all.
    pub(crate) fn progression(&self, first: &Affine<F>, step: &Affine<F>, len: usize) -> Points<F> {
        let mut points = Points {
            xs: vec![F::Element::default()],
            ys: vec![F::Element::default()],
            infinite: Vec::new(),
        };
        let mut stride = step.clone();
        points.set(0, first.clone());
        while points.xs.len() < len {
            let known = points.xs.len();
            let more = self.shifted(&points, &stride);
            points.xs.extend(more.xs.into_iter().take(len - known));
            points.ys.extend(more.ys.into_iter().take(len - known));
            points.infinite.extend(
                more.infinite
                    .into_iter()
                    .map(|index| known + index)
                    .filter(|&index| index < len),
            );
            stride = self.add(&stride, &stride);
        }
        points
    }

    /// Each point plus `step`, with one inversion for all of them. The chord through (x, y) and
    /// (x₀, y₀) has the slope λ = (y − y₀)/(x − x₀), and the sum is x′ = λ² − x − x₀, y′ = λ·(x₀ − x′) − y₀.
    pub(crate) fn shifted(&self, points: &Points<F>, step: &Affine<F>) -> Points<F> {
        let field = self.field;
        let Points { xs, ys, infinite } = points;
        let Some([step_x, step_y]) = step else {
            return Points {
                xs: xs.clone(),
                ys: ys.clone(),
                infinite: infinite.clone(),
            };
        };
        let mut slopes = xs.clone();
        slices::update(field, &mut slopes, xs, |_, x| field.sub(x, step_x));
        slices::invert(field, &mut slopes);
        slices::update(field, &mut slopes, ys, |inverse, y| {
            field.mul(inverse, &field.sub(y, step_y))
        });
        let mut sums = Points {
            xs: xs.clone(),
            ys: slopes,
            infinite: Vec::new(),
        };
        slices::update(field, &mut sums.xs, &sums.ys, |x, slope| {
            field.sub(&field.mul(slope, slope), &field.add(x, step_x))
        });
        slices::update(field, &mut sums.ys, &sums.xs, |slope, x| {
            field.sub(&field.mul(slope, &field.sub(step_x, x)), step_y)
        });
        // The chord does not serve for the point at infinity, nor for ±step.
        if !infinite.is_empty() || xs.contains(step_x) {
            for index in (0..xs.len())
                .filter(|index| xs[*index] == *step_x || infinite.binary_search(index).is_ok())
            {
                sums.set(index, self.add(&points.get(index), step));
            }
        }
        sums
    }
}

pub(crate) struct Points<F: Field> {
    pub(crate) xs: Vec<F::Element>,
    pub(crate) ys: Vec<F::Element>,
    /// The places, in rising order, whose point is at infinity whatever its coordinates say.
    pub(crate) infinite: Vec<usize>,
}

impl<F: Field> Points<F> {
    pub(crate) fn get(&self, index: usize) -> Affine<F> {
        self.infinite
            .binary_search(&index)
            .is_err()
            .then(|| [self.xs[index].clone(), self.ys[index].clone()])
    }

    /// Places are set in rising order.
    fn set(&mut self, index: usize, point: Affine<F>) {
        match point {
            Some([x, y]) => {
                self.xs[index] = x;
                self.ys[index] = y;
            }
            None => self.infinite.push(index),
        }
    }
}
