//! From one finding to all places where the same sum shows: its stretches, and other bits of the word.

use std::collections::VecDeque;
use std::ops::Range;

use super::Profile;
use crate::refutation::methods::waves::tune;
use crate::refutation::proof::wording::WORD_SIZES;
use crate::refutation::sample::Sample;
use crate::refutation::sharpen::{strongest_window, with_step_one};
use crate::refutation::tally::every_lane;
use crate::{AnyWitness, Testimony, Witness};

/// One pass of a sum over the input may take about this long. Costly sums see only a prefix.
const MOST_PASS_NANOSECONDS: f64 = 2e8;

/// Each stretch costs up to a pass over what is left beside it.
const MOST_STRETCHES: usize = 256;
const MOST_PASSES: usize = 16;

/// If a flaw is the same everywhere, the luckiest window beats the whole by about this much in the
/// exponent of the tail, or less.
const LUCK: f64 = 12.0;

/// Two lanes are alike if their sums are within so many standard deviations.
const ALIKE_DEVIATIONS: f64 = 5.0;

/// The terms over which `witness` is followed.
pub(super) fn followed_len(witness: &AnyWitness, len: usize) -> usize {
    const EACH_FACTOR: f64 = 0.004;
    const EACH_TERM_OF_WAVE: f64 = 1.5;
    const EACH_SUMMAND: f64 = 1.5;
    let each_term = match witness {
        AnyWitness::Parity(parity) => EACH_FACTOR * parity.lags().len() as f64,
        AnyWitness::Wave(_) => EACH_TERM_OF_WAVE,
        AnyWitness::Relation(relation) => {
            EACH_SUMMAND * relation.lags().len() as f64 / witness.step() as f64
        }
        AnyWitness::Repeats(_) => f64::INFINITY,
    };
    let affordable = (MOST_PASS_NANOSECONDS / each_term) as usize;
    affordable.max(witness.needed_len()).min(len)
}

/// The sums like that of `finding` that refute at `alpha`, and share no trial. There is at least one.
pub(super) fn sightings(sample: Sample<'_>, finding: &Testimony, alpha: f64) -> Vec<Testimony> {
    let sample = sample.up_to(followed_len(finding.witness(), sample.len));
    let mut found = match finding.witness() {
        AnyWitness::Parity(parity) => {
            let stretches = stretches(sample, parity, finding.direction(), alpha);
            let strongest = stretches.iter().cloned().reduce(Testimony::stronger);
            let lanes = strongest.map_or(Vec::new(), |main| other_lanes(sample, &main, alpha));
            [stretches, lanes].concat()
        }
        AnyWitness::Wave(_) => {
            let tuned = on_more_terms(sample, finding.clone());
            Vec::from_iter(strongest_run(sample, tuned, alpha))
        }
        AnyWitness::Relation(_) => Vec::from_iter(strongest_run(sample, finding.clone(), alpha)),
        AnyWitness::Repeats(_) => Vec::new(),
    };
    if found.is_empty() {
        found.push(finding.clone());
    }
    found
}

/// The whole, unless a part of it stands out.
fn whole_or(part: Testimony, whole: Testimony, alpha: f64) -> Testimony {
    let is_alike = whole.refutes_at(alpha) && whole.exponent() + LUCK >= part.exponent();
    if is_alike { whole } else { part }
}

/// The strongest window of the lane, then the strongest on either side of it, and so on.
fn stretches(sample: Sample<'_>, parity: &Witness, direction: f64, alpha: f64) -> Vec<Testimony> {
    let lane = parity.in_lane(parity.start(), parity.step(), sample.len);
    let mut open = VecDeque::from_iter(std::iter::once(0..lane.terms()));
    let mut trials_left = MOST_PASSES * lane.terms();
    let mut found = Vec::new();
    for _ in 0..2 * MOST_STRETCHES {
        let Some(trials) = open
            .pop_front()
            .filter(|trials| trials.len() <= trials_left)
        else {
            break;
        };
        trials_left -= trials.len();
        let Some((window, taken)) = strongest_in(sample, &lane, trials.clone(), alpha) else {
            continue;
        };
        open.extend([trials.start..taken.start, taken.end..trials.end]);
        if window.direction() == direction {
            found.push(window);
        }
    }
    found
}

/// The strongest window among some `trials` of `lane` with its own trials, if it refutes.
fn strongest_in(
    sample: Sample<'_>,
    lane: &Witness,
    trials: Range<usize>,
    alpha: f64,
) -> Option<(Testimony, Range<usize>)> {
    let all = lane.part(trials);
    let window = strongest_window(sample, &all).filter(|window| window.refutes_at(alpha))?;
    let whole = AnyWitness::from(all).testify(sample.view()).ok()?;
    let best = whole_or(window, whole, alpha);
    let parity = best.parity()?;
    let first = (parity.start() - lane.start()) / lane.step();
    let taken = first..first + parity.terms();
    Some((best, taken))
}

/// The same window at other bits of the word, where its sum is alike.
fn other_lanes(sample: Sample<'_>, main: &Testimony, alpha: f64) -> Vec<Testimony> {
    let Some(parity) = main
        .parity()
        .filter(|parity| parity.step() <= *WORD_SIZES.end())
    else {
        return Vec::new();
    };
    // The difference of two sums of t signs has a variance of at most 2t.
    let tolerance = ALIKE_DEVIATIONS * (2.0 * parity.terms() as f64).sqrt();
    let is_alike = |lane: &Testimony| (lane.sum() - main.sum()).abs() <= tolerance;
    every_lane(sample, &with_step_one(parity), parity.step())
        .skip(1)
        .filter(|lane| lane.refutes_at(alpha) && is_alike(lane))
        .collect()
}

/// Doubles the window of a wave while that helps. Each window tells the frequency well enough for the next.
fn on_more_terms(sample: Sample<'_>, mut best: Testimony) -> Testimony {
    while let AnyWitness::Wave(wave) = best.witness()
        && wave.terms() < sample.len
    {
        let len = sample.len.min(2 * wave.terms());
        let start = wave
            .start()
            .saturating_sub(wave.terms() / 2)
            .min(sample.len - len);
        let points = wave.terms().next_power_of_two().max(2);
        let bin = ((wave.frequency() * points as f64).round() as usize).clamp(1, points - 1);
        let longer = tune(sample, &(start..start + len), bin, points);
        let longer = longer.and_then(|wave| AnyWitness::from(wave).testify(sample.view()).ok());
        match longer.filter(|longer| longer.exponent() > best.exponent()) {
            Some(longer) => best = longer,
            None => break,
        }
    }
    best
}

/// The whole input, some slices of it, or the finding itself.
fn strongest_run(sample: Sample<'_>, finding: Testimony, alpha: f64) -> Option<Testimony> {
    let whole = finding.witness().spread(sample.len)?;
    let run = Profile::new(&whole, sample.view()).ok()?.strongest_run()?;
    let is_whole = run == whole;
    let part = finding.stronger(run.testify(sample.view()).ok()?);
    if is_whole && part.witness() == &whole {
        return Some(part);
    }
    Some(whole_or(part, whole.testify(sample.view()).ok()?, alpha))
}
