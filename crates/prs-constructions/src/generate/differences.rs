//! The values of a polynomial at consecutive points, by k additions each.

use num_bigint::BigUint;

use crate::field::{Field, slices};

/// The points that advance together. Each moves on by this much in a step.
const LANES: usize = 128;

pub(super) struct Values<'a, F: Field> {
    field: &'a F,
    /// Row j has the j-th differences of each lane.
    rows: Vec<Vec<F::Element>>,
    /// Until there are more than k rows they are plain values, and are handed out in turn.
    has_differences: bool,
}

impl<'a, F: Field> Values<'a, F> {
    /// Ready for the `count` points from `start` on.
    pub(super) fn new(
        field: &'a F,
        coefficients: &[F::Element],
        start: &BigUint,
        count: usize,
    ) -> Self {
        let (one, needed) = (field.one(), coefficients.len().max(1) * LANES);
        let points = std::iter::successors(Some(field.element(start)), |point| {
            Some(field.add(point, &one))
        });
        let points: Vec<F::Element> = points.take(count.min(needed)).collect();
        let mut rows: Vec<Vec<F::Element>> = points
            .chunks(LANES)
            .map(|points| slices::evaluate(field, coefficients, points))
            .collect();
        let has_differences = count > needed;
        if has_differences {
            for order in 1..rows.len() {
                for row in (order..rows.len()).rev() {
                    let (before, after) = rows.split_at_mut(row);
                    slices::subtract(field, &mut after[0], &before[row - 1]);
                }
            }
        }
        Self {
            field,
            rows,
            has_differences,
        }
    }

    /// The next `count` values. Every call but the last takes a multiple of [`LANES`].
    pub(super) fn take(&mut self, count: usize) -> Vec<F::Element> {
        if !self.has_differences {
            return self.rows.drain(..count.div_ceil(LANES)).flatten().collect();
        }
        let (field, mut values) = (self.field, Vec::with_capacity(count + LANES));
        field.vectorized(
            #[inline(always)]
            || {
                while values.len() < count {
                    values.extend_from_slice(&self.rows[0]);
                    for row in 1..self.rows.len() {
                        let (before, after) = self.rows.split_at_mut(row);
                        slices::for_pairs(
                            &mut before[row - 1][..LANES],
                            &after[0][..LANES],
                            |value, difference| field.add_to(value, difference),
                        );
                    }
                }
            },
        );
        values.truncate(count);
        values
    }
}
