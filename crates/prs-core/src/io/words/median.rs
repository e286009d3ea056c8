//! Terms by the side of the median that each number lies on.

use super::short_decimal;
use crate::Sequence;
use crate::io::Doubt;

/// They are held twice as `f64`, which is 1 GiB.
pub(super) const MAX_NUMBERS: usize = 1 << 26;

/// The terms of `numbers`, which are finite and at least one, and what a verdict must allow for.
pub(in crate::io) fn split_at_median(numbers: &[f64]) -> (Sequence, Doubt) {
    let mut ranked = numbers.to_vec();
    // Of two middle numbers the upper one divides them as their mean does.
    let (_, &mut middle, _) = ranked.select_nth_unstable_by(numbers.len() / 2, f64::total_cmp);
    let below = numbers.iter().filter(|&&number| number < middle).count();
    let above = numbers.iter().filter(|&&number| number > middle).count();
    let are_ties_plus = above <= below;
    let is_plus = |&number: &f64| number > middle || are_ties_plus && number == middle;
    let side = if are_ties_plus { "from" } else { "above" };
    let doubt = Doubt::new(format!(
        "the bit is 1 for the numbers {side} {}, their median; that evens out ones and zeros, so \
         no test can see a bias of the source",
        short_decimal(middle)
    ));
    (numbers.iter().map(is_plus).collect(), doubt)
}
