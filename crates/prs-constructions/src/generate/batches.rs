//! The Legendre, inverse and elliptic-curve sequences, in chunks on all threads.

use num_bigint::BigUint;
use prs_core::Sequence;
use prs_core::internal::{map_all, sequence_of};

use super::differences::Values;
use crate::field::{Field, slices};
use crate::ring::Ring;
use crate::{Curve, CurveFunction, Point, Polynomial, Prime};

/// The terms that share one inversion, and stay in the first-level cache.
const BATCH: usize = 1024;

/// For each chunk, `begin` gets its first index and length. What it returns marks the +1 terms of
/// one batch after another.
fn generate<F: Field, M: FnMut(&mut [bool])>(
    start: &BigUint,
    len: usize,
    begin: impl Fn(&BigUint, usize) -> M + Sync,
) -> Sequence {
    let mut words = vec![0; len.div_ceil(64)];
    map_all(
        (0..)
            .step_by(F::CHUNK)
            .zip(words.chunks_mut(F::CHUNK / 64))
            .collect(),
        |(first, words): (usize, &mut [u64])| {
            let (count, mut marks) = (F::CHUNK.min(len - first), [false; BATCH]);
            let mut mark_batch = begin(&(start + first), count);
            for (done, words) in (0..).step_by(BATCH).zip(words.chunks_mut(BATCH / 64)) {
                mark_batch(&mut marks[..BATCH.min(count - done)]);
                words
                    .iter_mut()
                    .zip(marks.as_chunks().0)
                    .for_each(|(word, marks)| *word = pack(marks));
            }
        },
    );
    sequence_of(words, len)
}

fn pack(marks: &[bool; 64]) -> u64 {
    // The product gathers the lowest bit of each byte in the highest byte.
    let byte = |marks: &[bool; 8]| {
        (u64::from_le_bytes(marks.map(u8::from)).wrapping_mul(0x0102_0408_1020_4080) >> 56) as u8
    };
    u64::from_le_bytes(std::array::from_fn(|index| {
        byte(&marks.as_chunks().0[index])
    }))
}

pub(crate) fn legendre<F: Field>(
    field: &F,
    polynomial: &Polynomial,
    prime: &Prime,
    start: &BigUint,
    len: usize,
) -> Sequence {
    let coefficients = Ring(field).polynomial(&polynomial.residues(prime));
    field.expect_symbols(len);
    generate::<F, _>(start, len, |first, count| {
        let mut values = Values::new(field, &coefficients, first, count);
        move |marks: &mut [bool]| field.mark_squares(&values.take(marks.len()), marks)
    })
}

pub(crate) fn inverse<F: Field>(
    field: &F,
    polynomial: &Polynomial,
    prime: &Prime,
    start: &BigUint,
    len: usize,
) -> Sequence {
    let coefficients = Ring(field).polynomial(&polynomial.residues(prime));
    generate::<F, _>(start, len, |first, count| {
        let mut values = Values::new(field, &coefficients, first, count);
        move |marks: &mut [bool]| {
            let mut inverses = values.take(marks.len());
            slices::invert(field, &mut inverses);
            slices::update(field, marks, &inverses, |_, inverse| {
                field.is_in_lower_half(inverse)
            });
        }
    })
}

pub(crate) fn elliptic<F: Field>(
    field: &F,
    (function, curve, point): (&CurveFunction, &Curve, &Point),
    start: &BigUint,
    len: usize,
) -> Sequence {
    let (group, point, [u, v]) = (
        &curve.group(field),
        curve.affine(field, point),
        &function.parts(field, curve),
    );
    let stride = &group.times(&BATCH.into(), &point);
    field.expect_symbols(len);
    generate::<F, _>(start, len, |first, count| {
        let (mut points, mut is_first) = (
            group.progression(&group.times(first, &point), &point, count.min(BATCH)),
            true,
        );
        move |marks: &mut [bool]| {
            if !std::mem::take(&mut is_first) {
                points = group.shifted(&points, stride);
            }
            let mut values = slices::evaluate(field, v, &points.xs);
            slices::multiply(field, &mut values, &points.ys);
            slices::update(
                field,
                &mut values,
                &slices::evaluate(field, u, &points.xs),
                |value, other| field.add(value, other),
            );
            // At infinity the term is +1, as for the value 0.
            points
                .infinite
                .iter()
                .for_each(|&index| values[index] = F::Element::default());
            field.mark_squares(&values, marks);
        }
    })
}
