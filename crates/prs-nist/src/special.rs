//! The tail probabilities behind the p-values, each computed directly and not as 1 minus the rest.

use std::f64::consts::{PI, SQRT_2};

pub use crate::suite::cumulative_sums::cumulative_sums_tail;

/// From this a on, three terms of Stirling's series give ln Γ(a) to within 1/(1680·a⁷) < 10⁻¹⁵.
const LEAST_STIRLING: f64 = 50.0;

/// The series ends at a term that no longer changes an `f64` sum.
const SERIES_TOLERANCE: f64 = 1e-17;

/// The fraction ends at a factor within a few roundings of 1. It needs about √a steps.
const FRACTION_TOLERANCE: f64 = 1e-15;
const MAX_FRACTION_STEPS: u32 = 1 << 24;

/// From this a on, the first correction of Temme's expansion leaves a relative error below 10⁻¹².
const LEAST_TEMME: f64 = (1 << 24) as f64;

/// There, with x further than this share of a from a, the smaller tail is below e⁻³⁰⁰⁰.
const GREATEST_EXCESS: f64 = 0.02;

/// The terms of the series of μ − ln(1 + μ) that an `f64` holds for such an excess μ.
const EXCESS_TERMS: u8 = 12;

/// P(|Z| ≥ |z|) for a standard normal Z, which is erfc(|z|/√2). NaN gives 1. Constant time.
///
/// ```
/// let p_value = prs_nist::special::normal_two_sided(1.6);
/// assert_eq!(format!("{p_value:.6}"), "0.109599");
/// ```
pub fn normal_two_sided(z: f64) -> f64 {
    libm::erfc(z.abs() / SQRT_2).min(1.0)
}

/// P(χ² ≥ `statistic`) with `degrees` degrees of freedom: the regularised upper incomplete gamma
/// function Q(`degrees`/2, `statistic`/2), which the standard calls igamc.
///
/// The relative error is below 10⁻¹⁰, and the time about √`degrees` up to 2²⁵ degrees, and constant
/// from there. A statistic that is not positive gives 1.
///
/// ```
/// let p = prs_nist::special::chi_square_tail(2.0, 2);
/// assert!((p - (-1f64).exp()).abs() < 1e-15);
/// ```
pub fn chi_square_tail(statistic: f64, degrees: u64) -> f64 {
    let a = degrees as f64 / 2.0;
    let x = statistic / 2.0;
    if x <= 0.0 || x.is_nan() {
        return 1.0;
    }
    if degrees == 0 || x.is_infinite() {
        return 0.0;
    }
    if a >= LEAST_TEMME {
        return uniform_expansion(a, x);
    }
    let density = log_density(a, x).exp();
    let tail = if x < a + 1.0 {
        1.0 - density * lower_series(a, x)
    } else {
        density * upper_fraction(a, x)
    };
    tail.clamp(0.0, 1.0)
}

/// ln(xᵃ·e⁻ˣ/Γ(a)). For large a, Stirling's series avoids the difference of huge terms.
fn log_density(a: f64, x: f64) -> f64 {
    if a < LEAST_STIRLING {
        return a * x.ln() - x - libm::lgamma(a);
    }
    let excess = (x - a) / a;
    let correction = (1.0 / 12.0 - (1.0 / 360.0 - 1.0 / (1260.0 * a * a)) / (a * a)) / a;
    a * (excess.ln_1p() - excess) + (a / (2.0 * PI)).ln() / 2.0 - correction
}

/// Temme's Q(a, x) ≈ ½·erfc(η·√(a/2)) + c₀(η)·exp(−aη²/2)/√(2πa), where η²/2 = μ − ln(1 + μ) for
/// μ = x/a − 1, and η has the sign of μ. See section 8.12 of the DLMF.
fn uniform_expansion(a: f64, x: f64) -> f64 {
    let excess = (x - a) / a;
    if excess.abs() > GREATEST_EXCESS {
        return if excess > 0.0 { 0.0 } else { 1.0 };
    }
    // η²/(2μ²) = 1/2 − μ/3 + μ²/4 − …, which keeps the digits that the difference would lose.
    let divisors = (2..2 + EXCESS_TERMS).rev().map(f64::from);
    let series = divisors.fold(0.0, |sum, divisor| 1.0 / divisor - excess * sum);
    let eta = excess * (2.0 * series).sqrt();
    let c0 = -1.0 / 3.0 + eta / 12.0 - 2.0 * eta.powi(2) / 135.0 + eta.powi(3) / 864.0;
    let correction = c0 * (-a * eta * eta / 2.0).exp() / (2.0 * PI * a).sqrt();
    (libm::erfc(eta * (a / 2.0).sqrt()) / 2.0 + correction).clamp(0.0, 1.0)
}

/// Σ xⁿ/(a(a + 1)⋯(a + n)).
fn lower_series(a: f64, x: f64) -> f64 {
    let mut divisor = a;
    let mut term = 1.0 / divisor;
    let mut sum = term;
    while term > sum * SERIES_TOLERANCE {
        divisor += 1.0;
        term *= x / divisor;
        sum += term;
    }
    sum
}

/// Legendre's continued fraction for Γ(a, x)·eˣ/xᵃ, by Lentz's method.
fn upper_fraction(a: f64, x: f64) -> f64 {
    let mut denominator = x + 1.0 - a;
    // The ratios of successive numerators and of successive denominators of the convergents.
    let mut up = f64::INFINITY;
    let mut down = 1.0 / denominator;
    let mut value = down;
    for index in (1..MAX_FRACTION_STEPS).map(f64::from) {
        let numerator = index * (a - index);
        denominator += 2.0;
        up = denominator + numerator / up;
        down = 1.0 / (denominator + numerator * down);
        value *= up * down;
        if (up * down - 1.0).abs() < FRACTION_TOLERANCE {
            break;
        }
    }
    value
}
