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
//! | an escape, and repeats | the window, the width, the step |
//! | an escape, and relation | the same, the order, the number of lags, the unit, each gap over the unit, each coefficient, the offset, the span |
//!
//! The unit is the greatest common divisor of the gaps. A window is the position of its first factor
//! and its number of terms, so the one code serves all lengths.

use num_integer::Integer;

use super::words::{MOST_WIDTH, Words};
use crate::{AnyWitness, Relation, Repeats, Wave, Witness};

/// There are four kinds.
const KIND_BITS: u64 = 2;

/// The δ codes of numbers from 2⁶⁴ on are no position. After any of the four kinds they have the weight
/// 2⁻⁶ − 2⁻¹³ together, and 2⁻⁷ of that goes to further kinds.
const ESCAPE_BITS: u64 = 7;

/// Two of the four kinds after the escape are in use.
const ESCAPED_KIND_BITS: u64 = ESCAPE_BITS + 2;

const WIDTH_BITS: u64 = MOST_WIDTH.ilog2() as u64;

/// Three of four orders are in use.
const ORDER_BITS: u64 = 2;

/// The place of the highest one in a `u64`.
const PLACE_BITS: u64 = u64::BITS.ilog2() as u64;

/// The length of the code word of a witness that has terms.
pub(crate) fn bits(witness: &AnyWitness) -> u64 {
    match witness {
        AnyWitness::Parity(parity) => parity_bits(parity),
        AnyWitness::Wave(wave) => wave_bits(wave),
        AnyWitness::Relation(relation) => relation_bits(relation),
        AnyWitness::Repeats(repeats) => repeats_bits(repeats),
    }
}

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

/// The length of the code word of repeats that have terms.
pub(crate) fn repeats_bits(repeats: &Repeats) -> u64 {
    ESCAPED_KIND_BITS + words_bits(repeats.words(), 0)
}

/// The length of the code word of a relation that has terms. Its summands are taken by rising lag.
pub(crate) fn relation_bits(relation: &Relation) -> u64 {
    let mut lags = relation.lags().to_vec();
    lags.sort_unstable();
    let words = relation.words();
    let of_words = words_bits(words, lags[0]) + ORDER_BITS;
    let coefficients = relation.coefficients().iter().copied();
    let of_sum = word_lag_bits(&lags) + coefficients.map(coefficient_bits).sum::<u64>();
    let of_arc = offset_bits(words.signed(relation.offset())) + round_number_bits(relation.span());
    ESCAPED_KIND_BITS + of_words + of_sum + of_arc
}

fn words_bits(words: Words, first_lag: usize) -> u64 {
    let window = window_bits(words.start() + first_lag, words.terms());
    let skipped = (words.step() - words.width()) as u64;
    window + WIDTH_BITS + delta_bits(skipped + 1)
}

/// Sorted lags, of which some may be equal.
fn word_lag_bits(lags: &[usize]) -> u64 {
    let gaps = || lags.windows(2).map(|pair| (pair[1] - pair[0]) as u64);
    let of_gaps = match gaps().reduce(|unit, gap| unit.gcd(&gap)) {
        None => 0,
        Some(unit) => delta_bits(unit) + gaps().map(|gap| delta_bits(gap / unit + 1)).sum::<u64>(),
    };
    gamma_bits(lags.len() as u64) + of_gaps
}

/// Its sign, and its size.
fn coefficient_bits(coefficient: i64) -> u64 {
    1 + delta_bits(coefficient.unsigned_abs() + 1)
}

/// Whether it is 0, and else its sign and its size.
fn offset_bits(offset: i64) -> u64 {
    match offset {
        0 => 1,
        _ => 2 + round_number_bits(offset.unsigned_abs()),
    }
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
pub(crate) fn gamma_bits(number: u64) -> u64 {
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
    use crate::WordOrder;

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
    fn the_escape_has_only_weight_that_no_position_uses() {
        assert!(total_over_u64(delta_bits) + weight(ESCAPE_BITS) < 1.0);
    }

    #[test]
    fn each_code_of_a_relation_weighs_at_most_one() {
        // A size stands for two signs.
        let of_offsets = weight(offset_bits(0))
            + 2.0
                * total_over_u64(|size| {
                    offset_bits(1) - round_number_bits(1) + round_number_bits(size)
                });
        let coefficients = -(1 << 16)..1 << 16;
        let of_coefficients: f64 = coefficients.map(coefficient_bits).map(weight).sum();
        let mut of_lags = weight(word_lag_bits(&[0]));
        for last in 1..60 {
            of_lags += weight(word_lag_bits(&[0, last]));
            for (second, third) in (0..last).flat_map(|b| (0..=b).map(move |a| (a, b))) {
                of_lags += weight(word_lag_bits(&[0, second, third, last]));
                if second == third {
                    of_lags += weight(word_lag_bits(&[0, second, last]));
                }
            }
        }
        for total in [of_offsets, of_coefficients, of_lags] {
            assert!((0.5..=1.0).contains(&total), "{total}");
        }
        assert!(WordOrder::ALL.len() <= 1 << ORDER_BITS);
    }

    #[test]
    fn a_witness_of_words_pays_for_the_escape_and_for_every_part() {
        let words = Words::new(3, 45, 3 << 10, 32).unwrap();
        assert_eq!(repeats_bits(&Repeats::new(words)), 9 + (5 + 9) + 6 + 8);
        let bits = |summands: &[(usize, i64)], offset, span| {
            let summands = summands.iter().copied();
            relation_bits(&Relation::new(words, WordOrder::Big, summands, offset, span).unwrap())
        };
        let of_words = 9 + (8 + 9) + 6 + 8 + 2;
        assert_eq!(bits(&[(10, 1)], 0, 1), of_words + 1 + 5 + 1 + 7);
        let of_lags = 3 + 10 + 4 + 5;
        let of_coefficients = 5 + 6 + 9;
        assert_eq!(
            bits(&[(42, -1), (10, 5), (138, 7)], (1 << 32) - 4, 5),
            of_words + of_lags + of_coefficients + (2 + 7) + 10
        );
    }

    #[test]
    fn small_witnesses_of_words_weigh_less_than_their_kinds() {
        let (mut of_repeats, mut of_relations) = (0.0, 0.0);
        for (start, width) in (0..7).flat_map(|start| (1..=3).map(move |width| (start, width))) {
            for step in width..width + 7 {
                let words = Words::new(start, step, 1, width).unwrap();
                of_repeats += weight(repeats_bits(&Repeats::new(words)));
                let values = || 0..1u64 << width;
                for (factor, offset) in values().flat_map(|h| values().map(move |o| (h, o))) {
                    for (order, span) in values().flat_map(|span| WordOrder::ALL.map(|o| (o, span)))
                    {
                        let relation =
                            Relation::new(words, order, [(0, factor as i64)], offset, span);
                        of_relations +=
                            relation.map_or(0.0, |relation| weight(relation_bits(&relation)));
                    }
                }
            }
        }
        // One number of terms, and 3 of the widths.
        let most = weight(ESCAPED_KIND_BITS + round_number_bits(1)) * 3.0 / 64.0;
        assert!((most / 2.0..most).contains(&of_repeats), "{of_repeats}");
        assert!((most / 1e5..most).contains(&of_relations), "{of_relations}");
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
