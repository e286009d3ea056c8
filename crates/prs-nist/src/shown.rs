//! P-values as text for people.

use std::fmt;

/// Below this a p-value has an exponent, as six decimals would leave it few digits.
const LEAST_PLAIN: f64 = 1e-4;

/// Below this a float is about to lose its digits, and may have been rounded to 0.
const LEAST_SHOWN: f64 = 1e-300;

/// Prints a p-value with six decimals, or with an exponent if it is small. It never prints as zero.
///
/// ```
/// use prs_nist::ShownPValue;
/// let shown = [0.25, 3.21e-7, 0.0].map(|p_value| ShownPValue(p_value).to_string());
/// assert_eq!(shown, ["0.250000", "3.2e-7", "<1e-300"]);
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ShownPValue(pub f64);

impl fmt::Display for ShownPValue {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            p_value if p_value < LEAST_SHOWN => write!(f, "<{LEAST_SHOWN:e}"),
            p_value if p_value < LEAST_PLAIN => write!(f, "{p_value:.1e}"),
            p_value => write!(f, "{p_value:.6}"),
        }
    }
}
