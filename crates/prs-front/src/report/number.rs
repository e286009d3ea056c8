//! P-values and counts as text.

/// Below this a p-value has an exponent, as six decimals would leave it few digits.
const LEAST_PLAIN_P_VALUE: f64 = 1e-4;

pub fn p_value(p_value: f64) -> String {
    if p_value >= LEAST_PLAIN_P_VALUE || p_value == 0.0 {
        format!("{p_value:.6}")
    } else {
        format!("{p_value:.1e}")
    }
}

/// `count` with its noun.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
