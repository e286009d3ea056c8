//! Forward transforms of 2, 3, 4, 5, 8 and 10 points.

use std::f32::consts::FRAC_1_SQRT_2;

use fearless_simd::Simd;

use super::cell::Complex;

const SIN_THIRD: f32 = 0.866_025_4;
const COS_FIFTH: f32 = 0.309_017;
const COS_TWO_FIFTHS: f32 = -0.809_017;
const SIN_FIFTH: f32 = 0.951_056_54;
const SIN_TWO_FIFTHS: f32 = 0.587_785_24;

#[inline(always)]
pub(super) fn transform<S: Simd>(x: &mut [Complex<S>]) {
    match *x {
        [a, b] => x.copy_from_slice(&[a + b, a - b]),
        [a, b, c] => {
            let (first, second) = a
                .plus_scaled(-0.5, b + c)
                .minus_and_plus_i((b - c).scaled(SIN_THIRD));
            x.copy_from_slice(&[a + (b + c), first, second]);
        }
        [a, b, c, d] => x.copy_from_slice(&four([a, b, c, d])),
        [a, b, c, d, e] => x.copy_from_slice(&five([a, b, c, d, e])),
        [a, b, c, d, e, f, g, h] => {
            let (even, odd) = (four([a, c, e, g]), four([b, d, f, h]));
            let [first, third] = [eighth_turn(odd[1]), eighth_turn(odd[3])];
            (x[0], x[4]) = (even[0] + odd[0], even[0] - odd[0]);
            (x[1], x[5]) = (even[1] + first, even[1] - first);
            (x[2], x[6]) = even[2].minus_and_plus_i(odd[2]);
            (x[3], x[7]) = even[3].minus_and_plus_i(third);
        }
        [a, b, c, d, e, f, g, h, i, j] => {
            // 2 and 5 are coprime, so reordering takes the place of twiddle factors.
            [x[0], x[6], x[2], x[8], x[4]] = five([a + f, c + h, e + j, g + b, i + d]);
            [x[5], x[1], x[7], x[3], x[9]] = five([a - f, c - h, e - j, g - b, i - d]);
        }
        _ => unreachable!("plans use no other radix"),
    }
}

#[inline(always)]
fn eighth_turn<S: Simd>(x: Complex<S>) -> Complex<S> {
    x.minus_and_plus_i(x).0.scaled(FRAC_1_SQRT_2)
}

#[inline(always)]
fn four<S: Simd>([a, b, c, d]: [Complex<S>; 4]) -> [Complex<S>; 4] {
    let (first, third) = (a - c).minus_and_plus_i(b - d);
    [(a + c) + (b + d), first, (a + c) - (b + d), third]
}

#[inline(always)]
fn five<S: Simd>([a, b, c, d, e]: [Complex<S>; 5]) -> [Complex<S>; 5] {
    let (outer, inner, outer_odd, inner_odd) = (b + e, c + d, b - e, c - d);
    let (first, fourth) = (a
        .plus_scaled(COS_FIFTH, outer)
        .plus_scaled(COS_TWO_FIFTHS, inner))
    .minus_and_plus_i(
        outer_odd
            .scaled(SIN_FIFTH)
            .plus_scaled(SIN_TWO_FIFTHS, inner_odd),
    );
    let (second, third) = (a
        .plus_scaled(COS_TWO_FIFTHS, outer)
        .plus_scaled(COS_FIFTH, inner))
    .minus_and_plus_i(
        outer_odd
            .scaled(SIN_TWO_FIFTHS)
            .plus_scaled(-SIN_FIFTH, inner_odd),
    );
    [a + (outer + inner), first, second, third, fourth]
}
