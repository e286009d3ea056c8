//! `check`: measures, NIST tests, theorems and a short search for a refutation, for one sequence.

use std::time::Duration;

use anyhow::Result;
use prs_bounds::prs_measures::{AnyWitness, Evidence, Refutation, Refuter};
use prs_bounds::prs_nist::schema::StreamRecord;
use prs_bounds::prs_nist::{Assessment, Battery, Parameters};
use prs_bounds::schema::CheckRecord;
use prs_bounds::{
    Bound, Budget, Check, Checker, Finding, Search, Sequence, Sizes, Theorem, Verdict,
};

use crate::report::document::{Conclusion, Document, Figure, Tone, Walk};
use crate::report::json::Json;
use crate::report::rows::Rows;
use crate::report::{Report, Wording};
use crate::source::Input;
use crate::views::battery::{Excuses, Tested};
use crate::views::checks::Shown;
use crate::views::measures::{self, Reading};
use crate::views::{battery_data, bounds, checks, refutation, walk};

/// The search for a refutation has this part of the budget, and at most a second. It has about a
/// microsecond of work for each term, so that a short check stays quick.
const REFUTING_PARTS: u32 = 4;
const MOST_REFUTING_TIME: Duration = Duration::from_secs(1);
const REFUTING_WORK_PER_TERM: u64 = 1 << 20;
const LEAST_REFUTING_WORK: u64 = 1 << 35;
const MOST_REFUTING_WORK: u64 = 1 << 41;

/// What is asked.
pub struct Wanted {
    pub parameters: Parameters,
    pub sizes: Sizes,
    /// `None` leaves the choice to the checker.
    pub theorems: Option<Vec<Theorem>>,
    pub budget: Budget,
    /// Whether a refutation fails the check.
    pub is_strict: bool,
}

/// The stages of a check, in order, for a display of progress.
#[derive(Clone, Copy)]
pub enum Stage {
    Testing,
    Searching,
    Refuting,
}

pub struct Checked {
    input: Input,
    len: usize,
    walk: Walk,
    tested: Tested,
    stream: StreamRecord,
    readings: Vec<Reading>,
    checks: Vec<Check>,
    refutation: Refutation,
    is_strict: bool,
    has_chosen_theorems: bool,
}

/// `begin` gives the settings of each stage, with something that is dropped at its end.
pub fn run<G>(
    sequence: &Sequence,
    input: Input,
    wanted: &Wanted,
    begin: impl Fn(Stage, Budget) -> (G, Search),
) -> Result<Checked> {
    let (tested, stream) = {
        let _stage = begin(Stage::Testing, Budget::UNLIMITED);
        let battery = Battery::new(sequence.len(), &wanted.parameters)?;
        let first = battery.run(sequence)?;
        let mut assessment = Assessment::new(&battery);
        assessment.add(&first)?;
        let tested = Tested {
            battery: battery.into(),
            assessment,
            excuses: Excuses::of(&first),
        };
        (tested, StreamRecord::new(0, &first))
    };
    let [for_theorems, for_refuting] = split(wanted.budget, sequence.len());
    let found = {
        let (_stage, search) = begin(Stage::Searching, for_theorems);
        let mut checker = Checker::new().search(search).sizes(wanted.sizes);
        if let Some(construction) = input.construction() {
            checker = checker.construction(construction);
        }
        if let Some(theorems) = &wanted.theorems {
            checker = checker.theorems(theorems.iter().copied());
        }
        checker.check(sequence)?
    };
    let refutation = {
        let (_stage, search) = begin(Stage::Refuting, for_refuting);
        let suspects = found.findings().iter().filter_map(witness);
        Refuter::new()
            .search(search)
            .suspects(suspects)
            .allowance(input.allowance())
            .refute(sequence)?
    };
    let reading = |finding| Reading::of(finding, sequence.len());
    let mut readings: Vec<Reading> = found.findings().iter().map(reading).collect();
    measures::add_typical_ranges(&mut readings);
    Ok(Checked {
        input,
        len: sequence.len(),
        walk: walk::outline(sequence),
        tested,
        stream,
        readings,
        checks: found.checks().to_vec(),
        refutation,
        is_strict: wanted.is_strict,
        has_chosen_theorems: wanted.theorems.is_some(),
    })
}

/// The budgets of the theorems and of the refutation. The theorems keep all of a budget of work, as
/// their results depend on it.
fn split(budget: Budget, len: usize) -> [Budget; 2] {
    let mut for_refuting = budget.share(REFUTING_PARTS);
    let work = (REFUTING_WORK_PER_TERM * len as u64).clamp(LEAST_REFUTING_WORK, MOST_REFUTING_WORK);
    for_refuting.work = Some(for_refuting.work.map_or(work, |share| share.min(work)));
    for_refuting.time = for_refuting.time.map(|time| time.min(MOST_REFUTING_TIME));
    let mut for_theorems = budget;
    for_theorems.time = budget
        .time
        .zip(for_refuting.time)
        .map(|(whole, part)| whole - part);
    [for_theorems, for_refuting]
}

fn witness(finding: &Finding) -> Option<AnyWitness> {
    match finding.witness.as_ref()? {
        Evidence::Sum(sum) => Some(sum.clone().into()),
        Evidence::Recurrence(recurrence) => Some(recurrence.to_witness().into()),
        _ => None,
    }
}

impl Checked {
    pub fn bounds(&self) -> impl Iterator<Item = &Bound> {
        self.checks.iter().map(|check| &check.bound)
    }

    fn violated(&self) -> impl Iterator<Item = Theorem> {
        self.checks
            .iter()
            .filter(|check| check.verdict == Verdict::Violated)
            .map(|check| check.bound.theorem)
    }

    pub fn is_failure(&self) -> bool {
        let fails_by_refutation = self.is_strict && self.refutation.is_refuted();
        self.tested.assessment.verdict().is_failure()
            || self.violated().next().is_some()
            || fails_by_refutation
    }

    fn refuted(&self) -> Option<Conclusion> {
        let mut conclusion = refutation::refuted(self.refutation.findings().first()?);
        conclusion
            .sentences
            .extend(refutation::median_remark(&self.input));
        if !self.is_failure() {
            // Python is always strict.
            conclusion
                .sentences
                .push("It changes the exit status only with --strict.".to_owned());
        }
        Some(conclusion)
    }

    fn conclusion(&self, wording: Wording) -> Conclusion {
        let mut conclusion = self.tested.conclusion();
        let violated: Vec<String> = self.violated().map(|theorem| theorem.to_string()).collect();
        if !violated.is_empty() {
            let meaning = match self
                .violated()
                .all(|theorem| matches!(theorem, Theorem::RefutedRemark(_)))
            {
                true => "That remark of the paper is known to be false.",
                false => "A true theorem cannot be violated, so this is a bug in prs.",
            };
            let of_tests = std::mem::replace(
                &mut conclusion.headline,
                format!("VIOLATED: {}.", violated.join(", ")),
            );
            conclusion
                .sentences
                .splice(0..0, [meaning.to_owned(), of_tests]);
            conclusion.tone = Tone::Bad;
        }
        conclusion
            .sentences
            .extend(measures::remarks(&self.readings, wording));
        conclusion
            .sentences
            .extend(checks::remarks(&self.checks, self.tested.battery.alpha()));
        conclusion
    }
}

impl Report for Checked {
    fn command(&self) -> &'static str {
        "check"
    }

    fn columns(&self) -> &'static str {
        checks::COLUMNS
    }

    fn warnings(&self) -> Vec<String> {
        self.input.warnings()
    }

    fn document(&self, wording: Wording) -> Document {
        let Wording {
            details, dialect, ..
        } = wording;
        let alpha = self.tested.battery.alpha();
        let tests = if details {
            self.tested.section(wording)
        } else {
            self.tested.compact_section()
        };
        let rows = match (details, self.has_chosen_theorems) {
            (true, _) => Shown::Detailed,
            (false, true) => Shown::All,
            (false, false) => Shown::Telling,
        };
        let mut sections = vec![
            measures::section(&self.readings),
            tests,
            checks::section(&self.checks, Some(self.len), alpha, rows, dialect),
        ];
        if self.refutation.is_refuted() {
            let findings = self.refutation.findings();
            sections.push(refutation::section(
                "Refutation",
                findings,
                self.refutation.alpha(),
                &self.input,
            ));
        }
        if details {
            sections.push(bounds::hypotheses_section(self.bounds(), wording));
            sections.push(self.tested.detailed_section());
        }
        let (conclusion, afterword) = match self.refuted() {
            Some(refuted) => (refuted, Some(self.conclusion(wording))),
            None => (self.conclusion(wording), None),
        };
        Document {
            title: format!("prs check: {}", self.input.name),
            inputs: vec![self.input.to_string()],
            warnings: self.warnings(),
            sections,
            figures: vec![
                self.tested.figure(),
                Figure::Walk(self.walk.clone()),
                measures::figure(&self.readings),
                checks::figure(&self.checks, alpha),
            ],
            conclusion,
            afterword,
        }
    }

    fn write_rows(&self, rows: &mut dyn Rows) -> Result<()> {
        self.checks
            .iter()
            .try_for_each(|check| rows.push(checks::row(check, self.tested.battery.alpha())))
    }

    fn write_members(&self, json: &mut Json<'_>) -> Result<()> {
        let alpha = self.tested.battery.alpha();
        json.member("failed", self.is_failure())?;
        json.member("input", self.input.json())?;
        json.items("measures", self.readings.iter().map(Reading::record))?;
        json.items(
            "theorems",
            self.checks
                .iter()
                .map(|check| CheckRecord::new(check, alpha)),
        )?;
        json.items("streams", [&self.stream])?;
        battery_data::write_summary(&self.tested, json)?;
        json.member("refuted", self.refutation.is_refuted())?;
        json.member("refutation", refutation::json(&self.refutation))?;
        battery_data::write_state(Some(&self.tested), json)
    }
}
