//! From a bound on the Fourier sums of a periodic sequence to the sums of its windows.
//!
//! This is not in the paper. Let u have the period P, |u| ≤ 1, and |Σ_{n mod P} u(n)·exp(2πi·an/P)| ≤ B for
//! every a. For any odd H ≤ M ≤ P, a sum of at most M consecutive terms is at most the greater of H and
//!
//! ```text
//! B·min(√(M/H), M/P + (2/π)·(2 + log(M/H))) + H/2.
//! ```
//!
//! `lemma(B)` in a report is the whole part of that, with H next to (B²M)^⅓ in the first form and to 4B/π
//! in the second.
//!
//! **Proof.** The bound grows with M, so let the sum have just M ≥ H terms. Average it over the H shifts
//! nearest 0. A shift by j changes it by at most 2|j|, and the mean of that is below H/2. The averaged
//! window has the Fourier coefficients D_M(a)·D_H(a)/PH, where |D_M(a)| = |sin(πaM/P)/sin(πa/P)|. So the
//! average is at most B times their absolute sum.
//!
//! As Σ_a |D_M(a)|² = PM, Cauchy–Schwarz bounds that sum by √(M/H). For the second form, a = 0 gives M/P.
//! The other terms are at most g(πa/P)/PH, with g(θ) = min(M, 1/sin θ)·min(H, 1/sin θ), which falls up to
//! π/2 and is symmetric about it. So they total at most
//!
//! ```text
//! 2/(πH)·∫₀^(π/2) g = (2/π)·((M·arcsin(1/M) + arcosh M) + (√(1 − H⁻²) − arcosh H)).
//! ```
//!
//! The first bracket is log 2M + 1 − Σ_{n≥1} c_n·M^(−2n)·(1/2n − 1/(2n + 1)) with c_n = C(2n, n)/4ⁿ, so at
//! most log 2M + 1. With s = √(1 − H⁻²) the second is s − log((1 + s)/2) − log 2H, which rises with s to 1
//! − log 2H. ∎

use num_bigint::BigInt;

use crate::Enclosure;

/// The bound at a good H, for a sum that is a whole number. `terms` is M ≥ 1.
pub(crate) fn window_bound(spectrum: &Enclosure, terms: &BigInt, period: &BigInt) -> BigInt {
    let b = Enclosure::from(spectrum.coarse().upper);
    let at = |best_width: BigInt, norm: &dyn Fn(&BigInt) -> Enclosure| {
        let width = odd_up_to(best_width, terms);
        let smoothed = &b * norm(&width) + Enclosure::from(&width) / 2;
        smoothed.upper.to_integer().max(width)
    };

    // Each form is least where its derivative in H vanishes.
    let cube_of_width = (b.power(2) * terms).upper.to_integer();
    let by_cauchy_schwarz = at(cube_of_width.cbrt(), &|width| {
        Enclosure::root_of(&(terms * width)) / width
    });
    let two_over_pi = Enclosure::two_over_pi();
    let by_integral = at((&two_over_pi * 2 * &b).upper.to_integer(), &|width| {
        let log_of_ratio = Enclosure::log_of(terms) - Enclosure::log_of(width);
        Enclosure::from(terms) / period + &two_over_pi * (log_of_ratio + 2)
    });
    by_cauchy_schwarz.min(by_integral)
}

/// An odd number from 1 to `most`, next to `wanted` if that is in the range.
fn odd_up_to(wanted: BigInt, most: &BigInt) -> BigInt {
    let one = BigInt::from(1);
    let greatest_odd = (most - 1u8) | &one;
    (wanted | one).min(greatest_odd)
}

#[cfg(test)]
mod tests {
    use std::f64::consts::{FRAC_2_PI, PI};

    use super::*;

    /// The absolute sum of the Fourier coefficients of a window of `m` terms, averaged over `h` shifts.
    fn norm(m: u32, h: u32, period: u32) -> f64 {
        let dirichlet = |len: u32, angle: f64| ((f64::from(len) * angle).sin() / angle.sin()).abs();
        let angles = (1..period).map(|a| PI * f64::from(a) / f64::from(period));
        let others: f64 = angles
            .map(|angle| dirichlet(m, angle) * dirichlet(h, angle))
            .sum();
        (f64::from(m * h) + others) / f64::from(period * h)
    }

    fn stated_norm(m: u32, h: u32, period: u32) -> f64 {
        let ratio = f64::from(m) / f64::from(h);
        ratio
            .sqrt()
            .min(f64::from(m) / f64::from(period) + FRAC_2_PI * (2.0 + ratio.ln()))
    }

    #[test]
    fn the_stated_norm_is_above_the_true_one_and_can_meet_it() {
        let mut closest = 0.0f64;
        for period in [2, 3, 16, 101, 211] {
            for (m, h) in (1..=period).flat_map(|m| (1..=m).step_by(2).map(move |h| (m, h))) {
                closest = closest.max(norm(m, h, period) / stated_norm(m, h, period));
            }
        }
        assert!((closest - 1.0).abs() < 1e-12, "{closest}");
    }

    #[test]
    fn the_bound_is_that_of_a_real_width_and_nearly_the_best() {
        for (b, m, period) in [
            (3, 1, 7),
            (5, 20, 23),
            (40, 30, 101),
            (33, 1009, 1009),
            (12, 90_000, 100_003),
            (9835, 100_003, 100_003),
        ] {
            let at = |h: u32| {
                f64::from(h).max(f64::from(b) * stated_norm(m, h, period) + f64::from(h) / 2.0)
            };
            let best = (1..=m).step_by(2).map(at).fold(f64::MAX, f64::min).floor();
            let found = window_bound(&Enclosure::from(b), &m.into(), &period.into());
            let found = f64::from(u32::try_from(found).unwrap());
            assert!(
                (best..=best + 1.0).contains(&found),
                "{found} against {best}"
            );
        }
    }
}
