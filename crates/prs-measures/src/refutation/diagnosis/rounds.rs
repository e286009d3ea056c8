//! The course of a diagnosis: a search, and then in each round one flaw that is set aside.

use std::collections::VecDeque;

use prs_core::View;
use prs_core::internal::sort_by;

use super::kinship::{are_akin, fix_half, is_pervasive};
use super::repair::{Repaired, is_gentle};
use super::{Diagnosis, Flaw, Profile, RuledOut, extent};
use crate::refutation::methods::{self, Entry};
use crate::refutation::prefix::Prefix;
use crate::refutation::sample::Sample;
use crate::refutation::schedule::{Hunt, WORK_PER_NANOSECOND};
use crate::refutation::sharpen::is_exact;
use crate::search::meter::Meter;
use crate::{Allowance, AnyWitness, Refuter, Testimony};

const MOST_ROUNDS: usize = 40;

/// About the time that a round takes for each term, apart from its search.
const ROUND_NANOSECONDS: f64 = 0.5;

/// After a proof, no more is read than the budget can take through so many rounds.
const LEAST_ROUNDS: f64 = 8.0;

/// The work of the simple methods, which is enough for the longest input, and that of all after them.
const SIMPLE_NANOSECONDS: f64 = 3e9;
const FURTHER_NANOSECONDS: f64 = 1e9;

/// No round begins after this much work, unless the whole budget is due.
const ALL_ROUNDS_NANOSECONDS: f64 = 6e9;

/// `None` for an empty input.
pub(super) fn diagnose(refuter: &Refuter, prefix: Prefix<'_>) -> Option<Diagnosis> {
    let mut meter = Meter::new(&refuter.search, refuter.expected_work());
    let mut hunt = refuter.begin(methods::all(), prefix, &mut meter)?;
    let mut refutation = refuter.pursue(&mut hunt, f64::INFINITY);
    let Hunt { mut prefix, .. } = hunt;
    if refutation.is_refuted() {
        let nanoseconds = refuter.expected_work() / WORK_PER_NANOSECOND;
        let affordable = nanoseconds / (LEAST_ROUNDS * ROUND_NANOSECONDS);
        meter.with_half(|meter| prefix.reach(affordable as usize, meter));
    }
    let mut rounds = Rounds {
        refuter,
        words: prefix.words(),
        len: prefix.len(),
        level: refuter.allowance.level(refuter.alpha),
        meter,
        flaws: Vec::new(),
    };

    let ruled_out = RuledOut::of(rounds.view(), refuter.alpha);
    let mut candidates = VecDeque::from(std::mem::take(&mut refutation.findings));
    if candidates.is_empty() {
        // The budget may have ended before the search came to these.
        let refutes = |sum: &&Testimony| sum.refutes_at(rounds.level);
        candidates.extend(ruled_out.sums.iter().filter(refutes).cloned());
        refutation.proof_len = (!candidates.is_empty()).then_some(rounds.len);
    }
    let has_looked_past = candidates.is_empty() || rounds.run(candidates);
    let bias = Profile::new(ruled_out.sums[0].witness(), rounds.view()).ok()?;
    refutation.terms_read = rounds.len;
    let flaws = rounds.finish();
    refutation.findings = flaws.iter().map(|flaw| flaw.finding.clone()).collect();
    sort_by(&mut refutation.findings, Testimony::by_p_value);
    refutation.closest.take_if(|_| !flaws.is_empty());
    Some(Diagnosis {
        refutation,
        flaws,
        ruled_out,
        bias,
        tolerance: refuter.tolerance,
        has_looked_past,
    })
}

struct Rounds<'a> {
    refuter: &'a Refuter,
    /// The input.
    words: &'a [u64],
    len: usize,
    /// What a p-value has to reach without the allowance.
    level: f64,
    meter: Meter<'a>,
    flaws: Vec<Flaw>,
}

impl<'a> Rounds<'a> {
    fn view(&self) -> View<'a> {
        let view = View::from_words(self.words).slice(..self.len);
        view.expect("a prefix lies within its words")
    }

    fn copy(&self) -> Repaired {
        Repaired::new(self.words, self.len, self.meter.cpu())
    }

    /// Whether it ends with a search of all methods that finds nothing.
    fn run(&mut self, mut candidates: VecDeque<Testimony>) -> bool {
        let mut repaired = self.copy();
        let usual_end = self.meter.booked() + ALL_ROUNDS_NANOSECONDS * WORK_PER_NANOSECOND;
        for _ in 0..MOST_ROUNDS {
            if candidates.is_empty() {
                match self.search(&repaired) {
                    Ok(findings) => candidates = findings.into(),
                    Err(has_searched) => return has_searched,
                }
            }
            let work = ROUND_NANOSECONDS * WORK_PER_NANOSECOND * self.len as f64;
            // The first flaw is described whatever is left of the budget.
            let is_affordable = self.meter.charge(work).is_some();
            let candidate = candidates.pop_front();
            let still_shown =
                candidate.and_then(|found| self.proof(found.witness(), repaired.view()));
            if let Some(candidate) = still_shown {
                self.take_in(&candidate, &mut repaired);
            }
            if fix_half(self.flaws.iter().flat_map(|flaw| &flaw.sightings), self.len) {
                self.flaws = Vec::from_iter(self.flaws.drain(..).reduce(Flaw::and));
                self.flaws[0].is_pervasive = true;
                break;
            }
            let is_overdue = self.meter.booked() > usual_end && !self.wants_whole_budget();
            if (is_overdue || !is_affordable) && !self.flaws.is_empty() {
                break;
            }
        }
        false
    }

    /// The findings of the first stage that has any, or else whether all methods had their turn.
    fn search(&mut self, repaired: &Repaired) -> Result<Vec<Testimony>, bool> {
        let is_blocked = self.flaws.iter().any(Flaw::is_pervasive);
        let stages: Vec<(Vec<Entry>, f64)> = if is_blocked {
            vec![(methods::of_bias(), SIMPLE_NANOSECONDS)]
        } else {
            let steps = self.flaws.iter().map(|flaw| flaw.finding.witness().step());
            let simple = (methods::simple(steps), SIMPLE_NANOSECONDS);
            let further = if self.wants_whole_budget() {
                f64::INFINITY
            } else {
                FURTHER_NANOSECONDS
            };
            vec![simple, (methods::all(), further)]
        };
        let refuter = self.refuter.for_layout(Allowance::NONE);
        let mut has_searched = false;
        for (methods, nanoseconds) in stages {
            let prefix = Prefix::of_words(&repaired.words, self.len);
            let found = refuter.hear(methods, prefix, &mut self.meter, nanoseconds);
            let found = found.ok_or(false)?;
            if found.is_refuted() {
                return Ok(found.findings);
            }
            has_searched = !found.searched.is_empty();
        }
        Err(has_searched && !is_blocked && !self.meter.search().is_cancelled())
    }

    /// While all flaws are tolerated, the answer is still open and gets the whole budget.
    fn wants_whole_budget(&self) -> bool {
        let covers_all = |tolerance| self.flaws.iter().all(|flaw| flaw.is_within(tolerance));
        self.refuter.is_thorough || self.refuter.tolerance.is_some_and(covers_all)
    }

    /// What `witness` shows on `terms`, if that refutes them.
    fn proof(&self, witness: &AnyWitness, terms: View<'_>) -> Option<Testimony> {
        let testimony = witness.testify(terms).ok()?;
        testimony.refutes_at(self.level).then_some(testimony)
    }

    /// Lists a flaw of the repaired copy if the input has it too, and sets it aside.
    fn take_in(&mut self, candidate: &Testimony, repaired: &mut Repaired) {
        let search = self.meter.search();
        let sample = Sample {
            words: &repaired.words,
            len: self.len,
            cpu: self.meter.cpu(),
            search,
            is_called_off: &|| search.is_cancelled(),
        };
        let in_copy = extent::sightings(sample, candidate, self.level);
        let flaw = self.flaw(candidate, &in_copy);
        let has_dropped = flaw
            .as_ref()
            .is_some_and(|flaw| self.drop_consequences(flaw));
        flaw.into_iter().for_each(|flaw| self.list(flaw));
        if has_dropped {
            *repaired = self.copy();
            let all = self.flaws.iter().flat_map(|flaw| &flaw.sightings);
            self.set_aside(all, repaired);
        } else {
            self.set_aside(&in_copy, repaired);
        }
    }

    fn set_aside<'t>(&self, sums: impl IntoIterator<Item = &'t Testimony>, copy: &mut Repaired) {
        let in_time = sums
            .into_iter()
            .take_while(|_| !self.meter.is_interrupted());
        in_time.for_each(|sum| copy.set_aside(sum.witness()));
    }

    /// `None` if only a repair has made it.
    fn flaw(&self, candidate: &Testimony, in_copy: &[Testimony]) -> Option<Flaw> {
        let allowance = self.refuter.allowance;
        let in_input = |found: &Testimony| {
            let own = self
                .proof(found.witness(), self.view())?
                .allowing(allowance);
            own.refutes_at(self.refuter.alpha).then_some(own)
        };
        let mut sightings = Vec::from_iter(in_copy.iter().filter_map(in_input));
        let finding = in_input(candidate);
        if sightings.is_empty() {
            sightings.extend(finding.clone());
        }
        sort_by(&mut sightings, Testimony::by_p_value);
        let main = sightings.first()?;
        let followed_len = extent::followed_len(candidate.witness(), self.len);
        Some(Flaw {
            alpha: self.refuter.alpha,
            finding: finding.unwrap_or_else(|| main.clone()),
            is_pervasive: is_pervasive(main, followed_len),
            profile: None,
            followed_len,
            sightings,
        })
    }

    /// Drops the flaws that go when `cause` alone is set aside, and tells whether there were any.
    fn drop_consequences(&mut self, cause: &Flaw) -> bool {
        let main = cause.measured();
        // Where all words are drawn anew, every flaw goes.
        let can_tell = is_gentle(main.witness(), main.sum()) || is_exact(main);
        if self.flaws.is_empty() || !can_tell {
            return false;
        }
        let mut without_cause = self.copy();
        self.set_aside(&cause.sightings, &mut without_cause);
        let stays = |sighting: &Testimony| {
            self.proof(sighting.witness(), without_cause.view())
                .is_some()
        };
        let kept = self
            .flaws
            .iter()
            .filter(|flaw| flaw.sightings.iter().any(stays));
        let kept = Vec::from_iter(kept.cloned());
        let has_dropped = kept.len() < self.flaws.len();
        self.flaws = kept;
        has_dropped
    }

    /// Adds it to the list, as one with all flaws there that it belongs to.
    fn list(&mut self, new: Flaw) {
        let is_kin = |old: &mut Flaw| {
            let mut sightings = old.sightings.iter();
            sightings.any(|sighting| are_akin(sighting, new.measured()))
        };
        let kin = Vec::from_iter(self.flaws.extract_if(.., is_kin));
        self.flaws.push(kin.into_iter().fold(new, Flaw::and));
    }

    fn finish(self) -> Vec<Flaw> {
        let input = self.view();
        let mut flaws = self.flaws;
        for flaw in &mut flaws {
            let whole = flaw.measured().witness().spread(flaw.followed_len);
            flaw.profile = whole.and_then(|whole| Profile::new(&whole, input).ok());
        }
        sort_by(&mut flaws, |left, right| {
            left.measured().by_p_value(right.measured())
        });
        flaws
    }
}
