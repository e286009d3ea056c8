//! The one case of a sum whose terms a finding names.

use std::collections::{BTreeMap, HashMap};

use prs_core::{Sign, View};

use crate::refutation::chance::Chance;
use crate::{AnyWitness, Repeats, Testimony, Witness};

/// The terms of one case that a finding names. Of a longer sum it names the first and the last.
const MOST_PLACES: usize = 6;

/// The rising positions of one case. `members_at` gives the stream of each of some rising positions.
pub(super) fn example(
    testimony: &Testimony,
    sequence: View<'_>,
    members_at: impl Fn(&[usize]) -> Vec<usize>,
) -> Vec<usize> {
    let middle =
        |start: usize, step: usize, terms: usize| (terms > 0).then(|| start + terms / 2 * step);
    let (position, lags) = match testimony.witness() {
        AnyWitness::Parity(sum) if sum.lags().len() <= MOST_PLACES => (
            telling_case(sum, testimony.sum(), sequence, members_at),
            sum.lags(),
        ),
        AnyWitness::Parity(sum) => (middle(sum.start(), sum.step(), sum.terms()), sum.lags()),
        AnyWitness::Wave(wave) => (middle(wave.start(), 1, wave.terms()), &[0][..]),
        AnyWitness::Relation(relation) => {
            let words = relation.words();
            (
                middle(words.start(), words.step(), words.terms()),
                relation.lags(),
            )
        }
        AnyWitness::Repeats(repeats) => return equal_pair(repeats, sequence).unwrap_or_default(),
    };
    let Some(position) = position else {
        return Vec::new();
    };
    let mut positions = Vec::from_iter(lags.iter().map(|lag| position + lag));
    positions.sort_unstable();
    if positions.len() > MOST_PLACES {
        positions.drain(1..positions.len() - 1);
    }
    positions
}

/// A product with the sign of `sum`, from the stream whose products add most to that. A sum over all
/// streams may be large through a few of them.
fn telling_case(
    parity: &Witness,
    sum: f64,
    sequence: View<'_>,
    members_at: impl Fn(&[usize]) -> Vec<usize>,
) -> Option<usize> {
    const MOST_CASES: usize = 1 << 18;
    let terms = parity.terms();
    // Evenly spaced cases might all be in one stream.
    let mut chance = Chance::new(&[terms]);
    let stride = terms.div_ceil(MOST_CASES).max(1);
    let chosen = (0..terms)
        .step_by(stride)
        .map(|first| first + chance.below(stride.min(terms - first)));
    let cases = Vec::from_iter(chosen.map(|j| parity.start() + j * parity.step()));
    let agrees = |position: usize| {
        let factors = parity.lags().iter().map(|lag| sequence.get(position + lag));
        let is_negative = factors
            .filter(|&factor| factor == Some(Sign::Minus))
            .count()
            % 2
            == 1;
        is_negative == (sum < 0.0)
    };

    let first_factors = Vec::from_iter(cases.iter().map(|position| position + parity.lags()[0]));
    let mut by_member: BTreeMap<usize, (i64, Vec<usize>)> = BTreeMap::new();
    for (member, position) in members_at(&first_factors).into_iter().zip(cases) {
        let (excess, agreeing) = by_member.entry(member).or_default();
        if agrees(position) {
            *excess += 1;
            agreeing.push(position);
        } else {
            *excess -= 1;
        }
    }
    let (_, agreeing) = by_member.into_values().max_by_key(|(excess, _)| *excess)?;
    // The ends of a window are uncertain.
    agreeing.get(agreeing.len() / 2).copied()
}

/// The first two equal words, if they come soon enough to be remembered.
fn equal_pair(repeats: &Repeats, sequence: View<'_>) -> Option<Vec<usize>> {
    const MOST_REMEMBERED: usize = 1 << 22;
    let words = repeats.words();
    let positions = (0..MOST_REMEMBERED).map(|j| words.start() + j * words.step());
    let mut first_seen = HashMap::new();
    let mut all = words.read(sequence).ok()?.zip(positions);
    all.find_map(|(word, position)| Some(vec![first_seen.insert(word, position)?, position]))
}
