//! The weight of every witness, fixed before any data is seen.
//!
//! A witness is written in a prefix code, and one of b bits has the weight 2^−b. By Kraft's
//! inequality the weights sum to at most 1. Only the lengths are needed, so no word is ever written.
//!
//! | kind | is followed by |
//! |---|---|
//! | one lag | the window, the step |
//! | lags by their gaps | the window, the step, the unit, the number of gaps, each gap over the unit |
//! | lags as a bitmap | the window, the step, the unit, the span over the unit, a bit for each place between |
//! | wave | the window, the frequency, the phase |
//!
//! The unit is the greatest common divisor of the gaps. A window is the position of its first factor
//! and its number of terms, so the one code serves all lengths.

use num_integer::Integer;

use crate::{Wave, Witness};

/// There are four kinds.
const KIND_BITS: u64 = 2;

/// The place of the highest one in a `u64`.
const PLACE_BITS: u64 = u64::BITS.ilog2() as u64;

/// The length of the shorter code word of a parity witness that has terms.
pub(crate) fn parity_bits(witness: &Witness) -> u64 {
    let lags = witness.lags();
    let first_factor = witness.start() + lags[0];
    let window = window_bits(first_factor, witness.terms());
    KIND_BITS + window + delta_bits(witness.step() as u64) + lag_bits(lags)
}

/// The length of the code word of a wave that has terms.
pub(crate) fn wave_bits(wave: &Wave) -> u64 {
    let window = window_bits(wave.start(), wave.terms());
    KIND_BITS + window + fraction_bits(wave.turns_per_term) + fraction_bits(wave.first_turn)
}

pub(crate) fn window_bits(start: usize, terms: usize) -> u64 {
    delta_bits(start as u64 + 1) + round_number_bits(terms as u64)
}

fn lag_bits(lags: &[usize]) -> u64 {
    let gaps = || lags.windows(2).map(|pair| (pair[1] - pair[0]) as u64);
    let Some(unit) = gaps().reduce(|unit, gap| unit.gcd(&gap)) else {
        return 0;
    };
    let count = gaps().count() as u64;
    let by_gaps = gamma_bits(count) + gaps().map(|gap| delta_bits(gap / unit)).sum::<u64>();
    // Both ends of the span are lags, and need no bit.
    let span = gaps().sum::<u64>() / unit;
    let as_bitmap = delta_bits(span) + (span - 1);
    delta_bits(unit) + by_gaps.min(as_bitmap)
}

/// Elias's γ code of a number ≥ 1: its length in unary, and its digits after the first.
fn gamma_bits(number: u64) -> u64 {
    2 * u64::from(number.ilog2()) + 1
}

/// Elias's δ code of a number ≥ 1: its length in the γ code, and its digits after the first.
fn delta_bits(number: u64) -> u64 {
    let later_digits = u64::from(number.ilog2());
    gamma_bits(later_digits + 1) + later_digits
}

/// A number ≥ 1, with its final zeros for free: the place of its first one, the number of digits
/// from there to its last one, and the digits between the two.
fn round_number_bits(number: u64) -> u64 {
    let digits = u64::from(number.ilog2() - number.trailing_zeros() + 1);
    PLACE_BITS + gamma_bits(digits) + digits.saturating_sub(2)
}

/// The fraction `numerator`/2⁶⁴: its number of binary places, and all of them but the last one.
pub(crate) fn fraction_bits(numerator: u64) -> u64 {
    let places = u64::from(u64::BITS - numerator.trailing_zeros());
    gamma_bits(places + 1) + places.saturating_sub(1)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn weight(bits: u64) -> f64 {
        0.5f64.powi(bits as i32)
    }

    /// The weight of all numbers ≥ 1 in a code whose lengths depend only on the places of the first
    /// and the last one. Every such class is counted whole.
    fn total_over_u64(bits: impl Fn(u64) -> u64) -> f64 {
        let mut total = 0.0;
        for first in 0..64u32 {
            for last in 0..=first {
                let between = (first - last).saturating_sub(1);
                let lowest = 1 << first | 1 << last;
                let highest = u64::MAX >> (63 - first) >> last << last;
                assert_eq!(bits(lowest), bits(highest));
                total += 2f64.powi(between as i32) * weight(bits(lowest));
            }
        }
        total
    }

    #[test]
    fn each_code_of_numbers_uses_nearly_all_of_the_weight_and_no_more() {
        let totals = [
            total_over_u64(gamma_bits),
            total_over_u64(delta_bits),
            total_over_u64(round_number_bits),
            total_over_u64(fraction_bits) + weight(fraction_bits(0)),
        ];
        for total in totals {
            assert!((0.9..=1.0 + 1e-12).contains(&total), "{totals:?}");
        }
    }

    #[test]
    fn the_two_codes_of_lags_weigh_at_most_one_each() {
        let lags_of = |set: usize| Vec::from_iter((0..20).filter(|lag| set >> lag & 1 == 1));
        let sets = (3..1 << 18).step_by(2);
        let total: f64 = sets.map(|set| weight(lag_bits(&lags_of(set)))).sum();
        assert!((0.5..=2.0).contains(&total), "{total}");
    }

    /// The parts are independent, so the weight of all witnesses is the product of their totals.
    #[test]
    fn a_witness_pays_for_its_kind_and_for_every_part() {
        let bits = |start, step, terms, lags: &[usize]| {
            parity_bits(&Witness::new(start, step, terms, lags.to_vec()).unwrap())
        };
        assert_eq!(bits(0, 1, 1 << 20, &[0]), 2 + 1 + 7 + 1);
        assert_eq!(bits(13, 32, 3 << 10, &[0]), 2 + 8 + 9 + 10);
        assert_eq!(bits(3, 32, 3 << 10, &[10]), 2 + 8 + 9 + 10);
        assert_eq!(bits(0, 1, 1, &[0, 38, 89]), 11 + 1 + 3 + 10 + 10);
        assert_eq!(bits(0, 1, 1, &[0, 76, 178]), 11 + 4 + 3 + 10 + 10);
        let dense = Vec::from_iter((0..=999).filter(|lag| lag % 3 != 1));
        assert_eq!(bits(0, 1, 1, &dense), 11 + 1 + 16 + 998);
        let wave = Wave::new(13, 3 << 10, 5.0 / 1024.0, std::f64::consts::PI).unwrap();
        assert_eq!(wave_bits(&wave), 2 + 8 + 9 + (7 + 9) + 3);
    }

    #[test]
    fn small_witnesses_of_all_kinds_weigh_less_than_one_together() {
        let mut total = 0.0;
        for (start, terms) in (0..15).flat_map(|start| (1..32).map(move |terms| (start, terms))) {
            for (step, set) in (1..8).flat_map(|step| (0..128).map(move |set| (step, 2 * set + 1)))
            {
                let lags = Vec::from_iter((0..8).filter(|lag| set >> lag & 1 == 1));
                total += weight(parity_bits(
                    &Witness::new(start, step, terms, lags).unwrap(),
                ));
            }
            for (turns, turn) in (0..16).flat_map(|turns| (0..16).map(move |turn| (turns, turn))) {
                let wave = Wave::on_grid(start, terms, turns << 60, turn << 60);
                total += weight(wave_bits(&wave));
            }
        }
        // These numbers of terms have 5 of the 64 places of a first one.
        assert!((0.01..=5.0 / 64.0).contains(&total), "{total}");
    }
}
