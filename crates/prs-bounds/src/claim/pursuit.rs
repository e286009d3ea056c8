//! Searches measures in rounds of growing work, until their intervals decide a question.
//!
//! A round begins anew, so that its probe for structure grows with it. The rounds before the last have
//! at most a seventh of its work together. As they are limited by work, the result is the same on every
//! machine.

use crate::running::Running;
use crate::{Error, Finding, Measure, Search, View};

/// The work of a first round: about a hundredth of a second.
const FIRST_ROUND: u64 = 1 << 33;

/// Each round has this many times the work of the one before. One whose successor would finish the
/// search goes to the end itself.
const GROWTH: u64 = 8;

/// One finding for each of `measures`, which share the budget of `search`.
pub(super) fn pursue(
    terms: View<'_>,
    measures: &[Measure],
    search: &Search,
    is_decided: &dyn Fn(&[Finding]) -> Result<bool, Error>,
) -> Result<Vec<Finding>, Error> {
    let running = Running::new(search);
    let run = |pursuit: &mut Pursuit| {
        let round = running.with_work(pursuit.take_round());
        round.measure(terms, pursuit.measure)
    };
    let share = search
        .current_budget()
        .share_in_turns(measures.len(), 1)
        .work;
    let mut pursuits = Vec::from_iter(
        measures
            .iter()
            .map(|&measure| Pursuit::new(measure, terms.len(), share)),
    );
    let mut findings = pursuits
        .iter_mut()
        .map(run)
        .collect::<Result<Vec<_>, _>>()?;
    loop {
        let open = (pursuits.iter_mut().zip(0..)).filter(|(pursuit, place): &(_, usize)| {
            !pursuit.has_ended && findings[*place].exact().is_none()
        });
        let Some((cheapest, place)) = open.min_by_key(|(pursuit, _)| pursuit.next_work()) else {
            return Ok(findings);
        };
        if running.is_interrupted() || is_decided(&findings)? {
            return Ok(findings);
        }
        findings[place] = narrower(&findings[place], run(cheapest)?);
    }
}

/// The rounds of one measure.
struct Pursuit {
    measure: Measure,
    /// About the work of the whole search.
    estimate: u64,
    /// What is left of its share of the work, if that is limited.
    allowed: Option<u64>,
    /// The work of the next round, unless that is the last.
    round: u64,
    has_ended: bool,
}

impl Pursuit {
    fn new(measure: Measure, len: usize, allowed: Option<u64>) -> Self {
        Self {
            measure,
            estimate: measure.work(len) as u64,
            allowed,
            round: FIRST_ROUND,
            has_ended: false,
        }
    }

    fn work_of_last_round(&self) -> u64 {
        self.estimate.min(self.allowed.unwrap_or(u64::MAX))
    }

    fn is_at_last_round(&self) -> bool {
        self.round.saturating_mul(GROWTH) >= self.work_of_last_round()
    }

    fn next_work(&self) -> u64 {
        if self.is_at_last_round() {
            self.work_of_last_round()
        } else {
            self.round
        }
    }

    /// The limit on the work of the next round.
    fn take_round(&mut self) -> Option<u64> {
        if self.is_at_last_round() {
            self.has_ended = true;
            return self.allowed;
        }
        let work = self.round;
        self.allowed = self.allowed.map(|allowed| allowed - work);
        self.round *= GROWTH;
        Some(work)
    }
}

/// A round that the clock has cut short may have found less than the one before.
fn narrower(earlier: &Finding, later: Finding) -> Finding {
    let upper = earlier.upper.clone().min(later.upper.clone());
    let mut best = if earlier.lower > later.lower {
        earlier.clone()
    } else {
        later
    };
    best.upper = upper;
    best
}
