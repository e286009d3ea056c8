//! The tail probabilities behind the p-values, each computed directly and not as 1 minus the rest.

use std::f64::consts::{PI, SQRT_2};

/// P(|Z| ≥ |z|) for a standard normal Z, which is erfc(|z|/√2). NaN gives 1.
pub fn normal_two_sided(z: f64) -> f64 {
    libm::erfc(z.abs() / SQRT_2).min(1.0)
}

/// P(χ² ≥ `statistic`) with `degrees` degrees of freedom: the regularised upper incomplete gamma
/// function Q(`degrees`/2, `statistic`/2), which the standard calls igamc.
///
/// The relative error is below 10⁻¹⁰, and the time about √`degrees`. A statistic that is not
/// positive gives 1.
///
/// ```
/// let p = prs_nist::special::chi_square_tail(2.0, 2);
/// assert!((p - (-1f64).exp()).abs() < 1e-15);
/// ```
pub fn chi_square_tail(statistic: f64, degrees: u64) -> f64 {
    let (a, x) = (degrees as f64 / 2.0, statistic / 2.0);
    if x <= 0.0 || x.is_nan() {
        return 1.0;
    }
    if degrees == 0 || x.is_infinite() {
        return 0.0;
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
    if a < 50.0 {
        return a * x.ln() - x - libm::lgamma(a);
    }
    let excess = (x - a) / a;
    let correction = (1.0 / 12.0 - (1.0 / 360.0 - 1.0 / (1260.0 * a * a)) / (a * a)) / a;
    a * (excess.ln_1p() - excess) + (a / (2.0 * PI)).ln() / 2.0 - correction
}

/// Σ xⁿ/(a(a + 1)⋯(a + n)).
fn lower_series(a: f64, x: f64) -> f64 {
    let (mut term, mut sum, mut divisor) = (1.0 / a, 1.0 / a, a);
    while term > sum * 1e-17 {
        divisor += 1.0;
        term *= x / divisor;
        sum += term;
    }
    sum
}

/// Legendre's continued fraction for Γ(a, x)·eˣ/xᵃ, by Lentz's method.
fn upper_fraction(a: f64, x: f64) -> f64 {
    let mut denominator = x + 1.0 - a;
    let (mut up, mut down) = (f64::INFINITY, 1.0 / denominator);
    let mut value = down;
    for index in (1..1 << 24).map(f64::from) {
        let numerator = index * (a - index);
        denominator += 2.0;
        (up, down) = (
            denominator + numerator / up,
            1.0 / (denominator + numerator * down),
        );
        value *= up * down;
        if (up * down - 1.0).abs() < 1e-15 {
            break;
        }
    }
    value
}

/// The p-value of the cumulative sums test: the standard's approximation of the chance that a walk
/// of `len` steps gets `excursion` away from zero. It is clamped to [0, 1]. Time about √`len`.
pub fn cumulative_sums_tail(excursion: u64, len: u64) -> f64 {
    if excursion == 0 || excursion > len {
        return if excursion == 0 { 1.0 } else { 0.0 };
    }
    let unit = excursion as f64 / (len as f64).sqrt();
    let above = |multiple: i64| normal_two_sided(multiple as f64 * unit) / 2.0;
    let band = |centre: i64| above(centre.abs() - 1) - above(centre.abs() + 1);
    // The standard's limits, truncated toward zero. Bands past 40 standard deviations are 0.
    let ratio = (len / excursion).min((40.0 / unit) as u64 + 8) as i64;
    let last = (ratio - 1) / 4;
    let inside: f64 = ((1 - ratio) / 4..=last)
        .filter(|&k| k != 0)
        .map(|k| band(4 * k))
        .sum();
    let reflected: f64 = ((-ratio - 3) / 4..=last).map(|k| band(4 * k + 2)).sum();
    (2.0 * above(1) - inside + reflected).clamp(0.0, 1.0)
}
