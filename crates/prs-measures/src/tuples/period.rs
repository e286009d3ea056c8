//! Finds a short period of a whole sequence, which prunes the tuples.

use prs_core::View;

/// Longer periods save too little to look for.
const MAX_PERIOD: usize = 1 << 16;

/// The least period of the whole sequence, if it is short and repeats at least twice.
pub(crate) fn short_period(sequence: View<'_>) -> Option<usize> {
    let mut period = 1;
    while period <= MAX_PERIOD.min(sequence.len() / 2) {
        let head = sequence.slice(..sequence.len() - period).ok()?;
        let tail = sequence.slice(period..).ok()?;
        let differs = |&at: &usize| head.word_at(at) != tail.word_at(at);
        let Some(agreeing) = (0..head.len()).step_by(64).find(differs) else {
            return Some(period);
        };
        // By Fine and Wilf's theorem, a period up to `agreeing` would fail where this one does.
        period = period.max(agreeing) + 1;
    }
    None
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use prs_core::strategy;

    proptest! {
        #![proptest_config(strategy::seeded(400))]

        #[test]
        fn is_the_least_period(sequence in strategy::mixed(0..400)) {
            let len = sequence.len();
            let least = (1..=len / 2).find(|&period| (period..len).all(|n| sequence[n] == sequence[n - period]));
            prop_assert_eq!(super::short_period(sequence.view()), least);
        }
    }
}
