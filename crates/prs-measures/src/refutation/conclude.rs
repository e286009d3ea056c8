//! From the first proof to the findings: a witness with fewer lags, the lane and the window where it is
//! strongest, and any simpler flaw that explains more.

use num_integer::Integer;
use prs_core::internal::sort_by;

use super::arithmetic::arc;
use super::arithmetic::channel::Channels;
use super::method::{Method, Scope, Steps};
use super::methods::autocorrelation::Autocorrelation;
use super::methods::bias::Bias;
use super::methods::equal_words::EqualWords;
use super::methods::values::Values;
use super::methods::waves::Waves;
use super::methods::{elimination, recurrences};
use super::sample::Sample;
use super::schedule::{Hunt, Proof, strongest};
use super::sharpen::{is_exact, sharpen, strongest_window, with_step_one};
use super::tally::{covering, strongest_lane};
use crate::{AnyWitness, Repeats, Testimony, Witness};

/// The findings are on this many times the terms of the proof, within these limits. They then stand
/// well clear of the level, and so come again on fresh data.
const LEN_FACTOR: usize = 4;
const LEAST_LEN: usize = 1 << 18;
const MOST_ADDED_LEN: usize = 1 << 25;

/// A witness with no more lags than this is short enough.
const SHORT_ORDER: usize = 3;

/// A root is as good as its square if it has this part of the evidence. Noise makes the two differ.
const LEAST_KEPT_PART: f64 = 0.75;

/// One with more lags than this is too costly to try in other lanes and on more terms.
const DENSE_ORDER: usize = 256;

/// The search goes on for a shorter witness, with this part of its work so far, within these limits.
const FURTHER_PART: f64 = 0.5;
const FURTHER_NANOSECONDS: std::ops::RangeInclusive<f64> = 1e7..=5e8;

/// Elimination is tried up to this word size and on this many words, or a second of work.
const LARGEST_WORD: usize = 256;
const MOST_ROWS: usize = 1 << 16;

/// Simpler flaws are sought in this many terms at most.
const MOST_RIVAL_LEN: usize = 1 << 21;

/// The findings, strongest first. One of whole words is left out if one of bits is stronger, or exact.
pub(super) fn findings(hunt: &mut Hunt<'_, '_, '_>, proof: Proof) -> Vec<Testimony> {
    let (least, most) = FURTHER_NANOSECONDS.into_inner();
    let end = hunt.nanoseconds + (FURTHER_PART * hunt.nanoseconds).clamp(least, most);
    let mut best = Best::default();
    best.consider(hunt, proof);
    while best.order().is_none_or(|order| order > SHORT_ORDER)
        && let Some(other) = hunt.next_proof(end)
    {
        best.consider(hunt, other);
    }

    let mut findings = Vec::new();
    if let Some(main) = best.of_bits.as_ref().or(best.of_words.as_ref()) {
        let len = main.len.min(MOST_RIVAL_LEN);
        findings = hunt.with_sample(len, |sample| stronger_rivals(sample, &main.testimony));
    }
    let is_replaced = |main: &Testimony| findings.iter().any(|rival| order(rival) == order(main));
    let of_bits = best.of_bits.map(|proof| proof.testimony);
    let of_bits = of_bits.filter(|main| !is_replaced(main));
    findings.extend(of_bits);
    let is_outdone = |own: &Testimony| {
        let outdoes = |other: &Testimony| is_exact(other) || other.surprise >= own.surprise;
        findings.iter().any(outdoes)
    };
    let of_words = best
        .of_words
        .map(|proof| proof.testimony)
        .filter(|own| !is_outdone(own));
    findings.extend(of_words);
    sort_by(&mut findings, |left, right| {
        right.surprise.total_cmp(&left.surprise)
    });
    findings
}

/// The parity with the fewest lags or a wave, and the strongest witness of whole words.
#[derive(Default)]
struct Best {
    of_bits: Option<Proof>,
    of_words: Option<Proof>,
}

impl Best {
    fn order(&self) -> Option<usize> {
        self.of_bits.as_ref().map(|proof| order(&proof.testimony))
    }

    fn consider(&mut self, hunt: &mut Hunt<'_, '_, '_>, proof: Proof) {
        if proof.testimony.is_of_words() {
            let new = on_more_terms(hunt, proof, improve_words);
            let is_weaker = |old: &Proof| old.testimony.surprise < new.testimony.surprise;
            if self.of_words.as_ref().is_none_or(is_weaker) {
                self.of_words = Some(new);
            }
        } else if (self.order()).is_none_or(|least| (1..least).contains(&order(&proof.testimony))) {
            let alpha = hunt.alpha;
            let improve = |sample: Sample<'_>, found| improve_bits(sample, found, alpha);
            self.of_bits = Some(on_more_terms(hunt, proof, improve));
        }
    }
}

/// The number of lags, or 0 for a wave.
fn order(testimony: &Testimony) -> usize {
    testimony.parity().map_or(0, |parity| parity.lags().len())
}

fn on_more_terms(
    hunt: &mut Hunt<'_, '_, '_>,
    proof: Proof,
    improve: impl FnOnce(Sample<'_>, Testimony) -> Testimony,
) -> Proof {
    let wanted = proof
        .len
        .saturating_mul(LEN_FACTOR)
        .clamp(LEAST_LEN, MOST_ADDED_LEN);
    let len = hunt.prefix.reach(wanted.max(proof.len), hunt.meter);
    let testimony = hunt.with_sample(len, |sample| improve(sample, proof.testimony));
    Proof { testimony, len }
}

fn improve_bits(sample: Sample<'_>, testimony: Testimony, alpha: f64) -> Testimony {
    let widest = widen(sample, testimony);
    let root = last_root(sample, &widest, alpha);
    let widest = root.map_or(widest, |root| widen(sample, root));
    let shorter = shorten(sample, &widest).filter(|shorter| shorter.refutes_at(alpha));
    shorter.map_or(widest, |shorter| widen(sample, shorter))
}

/// A relation that mostly holds gets its arc from more trials, and a rarer count is taken on all words.
/// Either may have been noticed in words of the wrong size.
fn improve_words(sample: Sample<'_>, testimony: Testimony) -> Testimony {
    let longer: AnyWitness = match testimony.witness() {
        AnyWitness::Relation(relation)
            if 2.0 * testimony.sum() > relation.words().terms() as f64 =>
        {
            let fitted = arc::in_best_words(sample, relation);
            return fitted.into_iter().fold(testimony, Testimony::stronger);
        }
        AnyWitness::Relation(relation) => relation.within(sample.len, usize::MAX).into(),
        AnyWitness::Repeats(repeats) => {
            let words = repeats.words();
            Repeats::new(words.within(sample.len, LEN_FACTOR * words.terms())).into()
        }
        AnyWitness::Parity(_) | AnyWitness::Wave(_) => return testimony,
    };
    let counts = [
        &EqualWords(Channels::Bytes) as &dyn Method,
        &Values(Channels::Bytes),
    ];
    let others = counts.map(|method| best_of(sample.up_to(MOST_RIVAL_LEN), method));
    let candidates = [sharpen(sample, &longer)].into_iter().chain(others);
    candidates.flatten().fold(testimony, Testimony::stronger)
}

/// The square of a relation over F₂ is the relation with all its gaps doubled. This undoes that.
fn last_root(sample: Sample<'_>, testimony: &Testimony, alpha: f64) -> Option<Testimony> {
    let root_of = |square: &Testimony| {
        let parity = square.parity().filter(|parity| parity.lags().len() > 1)?;
        let is_square = parity.lags().iter().all(usize::is_even);
        let lags = is_square.then(|| parity.lags().iter().map(|lag| lag / 2).collect())?;
        let root = Witness::new(parity.start(), parity.step(), parity.terms(), lags).ok()?;
        let is_as_strong = |root: &Testimony| {
            root.refutes_at(alpha) && root.surprise >= LEAST_KEPT_PART * square.surprise
        };
        strongest_window(sample, &root).filter(is_as_strong)
    };
    std::iter::successors(root_of(testimony), root_of).last()
}

/// A relation among the same words, or in one of their lanes, that has fewer lags.
pub(super) fn shorten(sample: Sample<'_>, testimony: &Testimony) -> Option<Testimony> {
    let parity = testimony
        .parity()
        .filter(|parity| parity.lags().len() > SHORT_ORDER && is_exact(testimony))?;
    // If all lags are multiples of a number, that may be the size of a word.
    let unit = parity.lags().iter().fold(0, |unit, lag| lag.gcd(&unit));
    let mut sizes = vec![parity.step(), parity.step().lcm(&unit)];
    sizes.dedup();
    let of_size = |size: usize| {
        let start = parity.start() / size * size;
        // A state of L bits shows in L words or a few more, and its lanes have recurrences of L words.
        let rows_for = |state: usize| {
            (2 * (state + LARGEST_WORD))
                .min(MOST_ROWS)
                .min((sample.len - start) / size)
        };
        let across = elimination::relation(
            sample,
            start,
            size,
            rows_for(parity.last_lag() / size),
            0..size,
        );
        // The state has no more bits than the relation spans.
        let along = recurrences::in_lane(sample, start, size, rows_for(parity.last_lag()));
        across.into_iter().chain(along)
    };
    let sizes = sizes
        .into_iter()
        .filter(|size| (2..=LARGEST_WORD).contains(size));
    let shorter = sizes
        .flat_map(of_size)
        .filter(|relation| relation.lags().len() < parity.lags().len());
    shorter
        .filter_map(|relation| strongest_window(sample, &relation))
        .min_by_key(order)
}

/// The same lags where they are strongest. A sum with no exception is not given up for one with some.
fn widen(sample: Sample<'_>, testimony: Testimony) -> Testimony {
    let Some(parity) = testimony
        .parity()
        .filter(|parity| parity.lags().len() <= DENSE_ORDER)
        .cloned()
    else {
        return testimony;
    };
    let window_of = |whole: Witness| strongest_window(sample, &whole);
    let along = |step: usize| parity.in_lane(parity.start(), step, sample.len);
    let near = parity.widened(LEN_FACTOR * parity.terms(), sample.len);
    let in_own_lane = [near, along(parity.step())]
        .into_iter()
        .filter_map(window_of);
    let own = in_own_lane.fold(testimony, Testimony::stronger);

    if is_exact(&own) {
        let divisors = (1..parity.step()).filter(|&divisor| parity.step().is_multiple_of(divisor));
        let finer = divisors.map(along).filter_map(window_of).find(is_exact);
        return finer.into_iter().fold(own, Testimony::stronger);
    }
    let all = with_step_one(own.parity().unwrap_or(&parity));
    let steps = covering(Steps::ONE_AND_WORDS)
        .into_iter()
        .chain([parity.step()]);
    let lanes = sample
        .while_wanted(steps)
        .map(|step| strongest_lane(sample, &all, step));
    let best_lane = lanes
        .reduce(Testimony::stronger)
        .and_then(|lane| window_of(lane.parity()?.clone()));
    best_lane.into_iter().fold(own, Testimony::stronger)
}

/// A biased lane or a hum also shows in pairs, and a period also shows as a wave.
fn stronger_rivals(sample: Sample<'_>, main: &Testimony) -> Vec<Testimony> {
    let mut methods: Vec<&dyn Method> = vec![&Bias(Steps::ONE_AND_WORDS)];
    if !is_exact(main) {
        methods.extend([&Waves::Steady as &dyn Method, &Autocorrelation(Steps::ONE)]);
    }
    let rivals = methods
        .into_iter()
        .filter_map(|method| best_of(sample, method));
    rivals
        .filter(|rival| rival.surprise > main.surprise)
        .collect()
}

/// The strongest that one pass of `method` over the whole sample finds.
fn best_of(sample: Sample<'_>, method: &dyn Method) -> Option<Testimony> {
    let tasks = method.tasks(Scope::of_len(sample.len), Scope::default());
    let found = sample
        .while_wanted(&tasks)
        .filter_map(|task| strongest(task, sample));
    found.reduce(Testimony::stronger)
}
