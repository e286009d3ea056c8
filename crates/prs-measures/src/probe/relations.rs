//! Finds sets of lags whose product is constant on a long stretch.

use std::collections::{BTreeMap, HashMap};

use prs_core::View;
use prs_core::internal::sort_by;

use crate::measures::linear_complexity;
use crate::search::meter::Meter;

/// Chance lets a recurrence hold for this many terms past 2L about once in 2³² times.
const LEAST_SURPLUS: usize = 32;

/// The lengths tried for a recurrence: a short start, a longer middle, and a long start.
const SHORT_START: usize = 1 << 9;
const MIDDLE: usize = 1 << 12;
const LONG_START: usize = 1 << 17;

/// The windows that are remembered, and a table with 32 slots for each that spares most look-ups.
const MAX_ANCHORS: usize = 1 << 14;
const FILTER_BITS: u32 = 19;

/// 2⁶⁴ over the golden ratio, which spreads the windows over the slots.
const HASH_FACTOR: u64 = 0x9E37_79B9_7F4A_7C15;

/// The work of looking up the window at one position.
const WINDOW_WORK: f64 = 2000.0;

const VOTES_PER_ANCHOR: usize = 4;
const MAX_REPEATS: usize = 8;

/// The taps of the recurrences that hold for far more terms than chance allows, at the start or in
/// the middle. A negated sequence has a factor 1 + x too many, so both signs are tried.
pub(super) fn recurrences(sequence: View<'_>, meter: &mut Meter<'_>) -> Vec<Vec<usize>> {
    let mut found = Vec::new();
    for (start, len) in [
        (0, SHORT_START),
        (sequence.len() / 2, MIDDLE),
        (0, LONG_START),
    ] {
        let Ok(part) = sequence.slice(start..sequence.len().min(start + len)) else {
            continue;
        };
        for part in [part.to_sequence(), part.negated()] {
            let Some(recurrence) = linear_complexity::search(part.view(), meter).exact() else {
                return found;
            };
            if 2 * recurrence.value + LEAST_SURPLUS > part.len() {
                break;
            }
            let taps = recurrence.witness.taps();
            found.push(taps.iter().map(|tap| tap - taps[0]).collect());
        }
    }
    sort_by(&mut found, Ord::cmp);
    found.dedup();
    found
}

/// The distances at which sampled windows of 64 terms most often come again, negated or not.
pub(super) fn repeats(sequence: View<'_>, meter: &mut Meter<'_>) -> Vec<Vec<usize>> {
    // Negated where it begins with +1, so that a window and its negative are equal.
    let window = |position: usize| {
        let word = sequence.word_at(position);
        word ^ (word & 1).wrapping_neg()
    };
    let slot = |window: u64| (window.wrapping_mul(HASH_FACTOR) >> (64 - FILTER_BITS)) as usize;
    let end = sequence.len().saturating_sub(63);
    let spacing = end.div_ceil(MAX_ANCHORS).next_power_of_two().max(64);
    let mut anchors = HashMap::new();
    let mut filter = vec![false; 1 << FILTER_BITS];
    let mut votes: BTreeMap<usize, usize> = BTreeMap::new();
    for anchor in (0..end).step_by(spacing) {
        if meter.charge(WINDOW_WORK * spacing as f64).is_none() {
            break;
        }
        anchors.insert(window(anchor), anchor);
        filter[slot(window(anchor))] = true;
        let is_filtered = |&position: &usize| filter[slot(window(position))];
        let later = (anchor + 1..end.min(anchor + spacing + 1)).filter(is_filtered);
        for lag in later
            .filter_map(|position| Some(position - anchors.get(&window(position))?))
            .take(VOTES_PER_ANCHOR)
        {
            *votes.entry(lag).or_default() += 1;
        }
    }
    let mut lags: Vec<(usize, usize)> = votes.into_iter().collect();
    sort_by(&mut lags, |(_, left), (_, right)| right.cmp(left));
    lags.into_iter()
        .take(MAX_REPEATS)
        .map(|(lag, _)| vec![0, lag])
        .collect()
}
