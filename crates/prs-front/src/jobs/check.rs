//! `check`: measures, NIST tests, theorems and a short search for a refutation, for one sequence.

use anyhow::Result;
use prs_bounds::prs_measures::Refutation;
use prs_bounds::prs_nist::Parameters;
use prs_bounds::prs_nist::schema::StreamRecord;
use prs_bounds::schema::CheckRecord;
use prs_bounds::{Audit, Bound, Check, Checker, Phase, Search, Sequence, Sizes, Theorem};

use crate::report::document::{Conclusion, Document, Figure, Tone, Walk};
use crate::report::json::Json;
use crate::report::rows::Rows;
use crate::report::{Report, Wording};
use crate::source::Input;
use crate::views::battery::Tested;
use crate::views::checks::Shown;
use crate::views::measures::{self, Reading};
use crate::views::{battery_data, bounds, checks, pictures, refutation, walk};

/// What is asked.
pub struct Wanted {
    pub parameters: Parameters,
    pub sizes: Sizes,
    /// `None` leaves the choice to the checker.
    pub theorems: Option<Vec<Theorem>>,
    pub search: Search,
    /// Whether a refutation fails the check.
    pub is_strict: bool,
    /// Whether it fails if the NIST tests have no verdict.
    pub needs_verdict: bool,
}

pub struct Checked {
    input: Input,
    len: usize,
    walk: Walk,
    tested: Tested,
    stream: StreamRecord,
    readings: Vec<Reading>,
    checks: Vec<Check>,
    violated: Vec<Theorem>,
    refutation: Refutation,
    pub is_failure: bool,
    has_chosen_theorems: bool,
}

/// `begin` is that of [`Audit::run_watched`].
pub fn run(
    sequence: &Sequence,
    input: Input,
    wanted: Wanted,
    begin: &mut dyn FnMut(Phase, Search) -> Search,
) -> Result<Checked> {
    let mut checker = Checker::new().search(wanted.search).sizes(wanted.sizes);
    if let Some(construction) = input.construction() {
        checker = checker.construction(construction);
    }
    if let Some(theorems) = &wanted.theorems {
        checker = checker.theorems(theorems.iter().copied());
    }
    let audit = Audit::new(checker)
        .parameters(wanted.parameters)
        .allowance(input.allowance());
    let audited = audit
        .run_watched(sequence.view(), begin)
        .map_err(own_cause)?;
    let reading = |finding| Reading::of(finding, sequence.len());
    let mut readings = Vec::from_iter(audited.theorems.findings().iter().map(reading));
    measures::add_typical_ranges(&mut readings);
    Ok(Checked {
        input,
        len: sequence.len(),
        walk: walk::outline(sequence),
        stream: StreamRecord::new(0, &audited.tests),
        readings,
        checks: audited.theorems.checks().to_vec(),
        violated: audited.violated().collect(),
        is_failure: audited.is_failure()
            || wanted.is_strict && audited.is_strict_failure()
            || wanted.needs_verdict && !audited.tally.assessment.verdict().is_pass(),
        has_chosen_theorems: wanted.theorems.is_some(),
        refutation: audited.refutation,
        tested: Tested {
            battery: audited.battery.into(),
            tally: audited.tally,
        },
    })
}

/// The front ends know a lack of memory by the error of the tests.
fn own_cause(error: prs_bounds::Error) -> anyhow::Error {
    match error {
        prs_bounds::Error::Nist(cause) => cause.into(),
        other => other.into(),
    }
}

impl Checked {
    pub fn bounds(&self) -> impl Iterator<Item = &Bound> {
        self.checks.iter().map(|check| &check.bound)
    }

    fn refuted(&self) -> Option<Conclusion> {
        let mut conclusion = refutation::refuted(
            self.refutation.findings().first()?,
            self.refutation.alpha(),
            self.input.numbering,
        );
        conclusion
            .sentences
            .extend(refutation::remarks_on_reading(&self.input));
        if !self.is_failure {
            // Python is always strict.
            conclusion
                .sentences
                .push("It changes the exit status only with --strict.".to_owned());
        }
        Some(conclusion)
    }

    fn conclusion(&self, wording: Wording) -> Conclusion {
        let mut conclusion = self.tested.conclusion();
        let violated: Vec<String> = self
            .violated
            .iter()
            .map(|theorem| theorem.to_string())
            .collect();
        if !violated.is_empty() {
            let meaning = match self
                .violated
                .iter()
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
        // The default report has to fit one screen.
        let measured = if details || self.has_chosen_theorems {
            measures::section_with_signs(&self.readings)
        } else {
            measures::section(&self.readings)
        };
        let rows = match (details, self.has_chosen_theorems) {
            (true, _) => Shown::Detailed,
            (false, true) => Shown::All,
            (false, false) => Shown::Telling,
        };
        let mut sections = vec![
            measured,
            tests,
            checks::section(&self.checks, Some(self.len), alpha, rows, dialect),
        ];
        if self.refutation.is_refuted() {
            let findings = self.refutation.findings();
            let mut section =
                refutation::section("Refutation", findings, self.refutation.alpha(), &self.input);
            section
                .notes
                .extend(refutation::others(findings, self.input.numbering));
            sections.push(section);
        }
        if details {
            sections.push(bounds::hypotheses_section(self.bounds(), wording));
            sections.push(self.tested.detailed_section());
        }
        let (conclusion, afterword) = match self.refuted() {
            Some(refuted) => (refuted, Some(self.conclusion(wording))),
            None => (self.conclusion(wording), None),
        };
        let findings = self.refutation.findings().iter();
        let findings = findings.map(|finding| (finding, self.input.numbering));
        let mut figures = pictures::of_findings(findings, self.refutation.alpha());
        figures.extend([
            self.tested.figure(),
            Figure::Walk(self.walk.clone()),
            measures::figure(&self.readings),
            checks::figure(&self.checks, alpha),
        ]);
        Document {
            title: format!("prs check: {}", self.input.name),
            inputs: vec![self.input.to_string()],
            warnings: self.warnings(),
            sections,
            figures,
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
        json.member("failed", self.is_failure)?;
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
