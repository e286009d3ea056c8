//! Which sums are taken for one flaw.
//!
//! A repair takes the consequences of a simple flaw with it. A formula, a source with memory or a hum
//! with overtones is not simple, and shows again in a sum of the same sort. These rules are a judgement.
//! They decide what is listed, and no p-value or size rests on them.

use super::repair::is_gentle;
use crate::refutation::sharpen::is_exact;
use crate::{AnyWitness, Testimony, Witness};

/// Terms of one lane within so many steps are taken for the memory of the source.
const MOST_MEMORY: usize = 32;

/// A wave is taken for an overtone of another up to this multiple, and within this many turns a term.
const MOST_OVERTONE: usize = 9;
const NEAR_FREQUENCY: f64 = 1e-4;

/// One range of values may show only a part of their unevenness, down to one in so many.
const MOST_UNSEEN_FACTOR: f64 = 16.0;

/// Whether the two are of one flaw.
pub(super) fn are_akin(left: &Testimony, right: &Testimony) -> bool {
    match (left.witness(), right.witness()) {
        _ if are_of_one_formula(left, right) => true,
        _ if may_follow_from_values(left, right) || may_follow_from_values(right, left) => true,
        (AnyWitness::Parity(one), AnyWitness::Parity(other)) => {
            let is_same_lane = lane(left.witness()) == lane(right.witness());
            let is_same_sum = one.lags() == other.lags() && left.direction() == right.direction();
            let is_same_memory = is_memory(one) && is_memory(other);
            is_same_lane && (is_same_sum || is_same_memory) || is_replay(left) && is_replay(right)
        }
        (AnyWitness::Wave(one), AnyWitness::Wave(other)) => {
            is_overtone(one.frequency(), other.frequency())
                || is_overtone(other.frequency(), one.frequency())
        }
        (AnyWitness::Relation(one), AnyWitness::Relation(other)) => {
            one.lags().len() == other.lags().len()
        }
        (AnyWitness::Repeats(_), AnyWitness::Repeats(_)) => true,
        _ => false,
    }
}

/// Whether `values` are uneven enough to cause `effect`. To move a share δ of the words moves the chance
/// of any event in a word by at most δ.
fn may_follow_from_values(effect: &Testimony, values: &Testimony) -> bool {
    let AnyWitness::Relation(relation) = values.witness() else {
        return false;
    };
    let deviation = |found: &Testimony| {
        let witness = found.witness();
        (witness.share(found.sum()) - witness.ideal_share()).abs()
    };
    let are_uneven = relation.lags().len() == 1 && !is_gentle(values.witness(), values.sum());
    let step = relation.words().step();
    let is_within_word = match effect.witness() {
        AnyWitness::Parity(parity) => parity.last_lag() < step,
        AnyWitness::Wave(wave) => is_near_whole(wave.frequency() * step as f64),
        AnyWitness::Relation(_) | AnyWitness::Repeats(_) => false,
    };
    let is_small = deviation(effect) <= MOST_UNSEEN_FACTOR * deviation(values);
    are_uneven && is_within_word && is_small
}

/// Whether both combine three or more distant terms or words.
pub(super) fn are_of_one_formula(left: &Testimony, right: &Testimony) -> bool {
    let is_formula = |testimony: &Testimony| match testimony.witness() {
        AnyWitness::Parity(parity) => parity.lags().len() > 2 && spans_words(parity),
        AnyWitness::Relation(relation) => relation.lags().len() > 2 || is_exact(testimony),
        AnyWitness::Wave(_) | AnyWitness::Repeats(_) => false,
    };
    let are_memory = [left, right].map(|found| found.parity().is_some_and(is_memory)) == [true; 2];
    is_formula(left) && is_formula(right) && !are_memory
}

/// Whether it shows in countless sums: words follow from earlier ones in most of `len` terms, or
/// their values are uneven.
pub(super) fn is_pervasive(main: &Testimony, len: usize) -> bool {
    let Some(parity) = main.parity() else {
        return !is_gentle(main.witness(), main.sum());
    };
    let is_everywhere = 2 * main.witness().stretch().len() > len;
    let is_constant = parity.step() == 1 && is_exact(main);
    let is_sluggish_bit = parity.lags().len() == 2 && is_memory(parity) && !is_exact(main);
    let is_formula = spans_words(parity) && is_strong(main) && !is_sluggish_bit;
    is_everywhere && (is_constant || is_formula)
}

/// Whether about half of `len` terms follow from earlier ones without exception. All that shows in such
/// an input is taken for one formula.
pub(super) fn fix_half<'a>(sums: impl Iterator<Item = &'a Testimony>, len: usize) -> bool {
    const LEAST_SHARE: f64 = 0.45;
    let is_rule = |parity: &Witness| parity.lags().len() > 1;
    let rules = sums.filter(|sum| is_exact(sum) && sum.parity().is_some_and(is_rule));
    let fixed: usize = rules.map(|rule| rule.witness().trials()).sum();
    fixed as f64 >= LEAST_SHARE * len as f64
}

/// The step, and the residue of the terms that are flawed.
pub(super) fn lane(witness: &AnyWitness) -> (usize, usize) {
    (witness.step(), witness.first_end() % witness.step())
}

fn spans_words(parity: &Witness) -> bool {
    parity.last_lag() >= parity.step()
}

fn is_memory(parity: &Witness) -> bool {
    let step = parity.step();
    let is_in_one_lane = parity.lags().iter().all(|lag| lag.is_multiple_of(step));
    is_in_one_lane && (step..=MOST_MEMORY * step).contains(&parity.last_lag())
}

/// Whether it is nearer to certainty than to chance.
fn is_strong(parity: &Testimony) -> bool {
    2.0 * parity.sum().abs() > parity.witness().trials() as f64
}

fn is_replay(testimony: &Testimony) -> bool {
    let is_far_pair = |parity: &Witness| {
        parity.lags().len() == 2 && parity.last_lag() > MOST_MEMORY * parity.step()
    };
    testimony.parity().is_some_and(is_far_pair) && is_strong(testimony)
}

fn is_near_whole(turns: f64) -> bool {
    (turns - turns.round()).abs() <= NEAR_FREQUENCY
}

/// Frequencies that differ by a whole number, or in their sign, are the same wave.
fn is_overtone(frequency: f64, fundamental: f64) -> bool {
    let mut multiples = (1..=MOST_OVERTONE).map(|multiple| multiple as f64 * fundamental);
    multiples
        .any(|multiple| is_near_whole(frequency - multiple) || is_near_whole(frequency + multiple))
}
