//! `check` for a family: its theorems against its measures.

use anyhow::{Result, ensure};
use prs_bounds::prs_measures::Refuter;
use prs_bounds::schema::CheckRecord;
use prs_bounds::{Bound, Check, Checker, Search, Sequence, Theorem, Verdict, certify_family};

use super::certified::ANY_ALPHA;
use crate::report::document::{Conclusion, Document, Tone};
use crate::report::json::Json;
use crate::report::number::counted;
use crate::report::rows::Rows;
use crate::report::{Report, Wording};
use crate::source::{Cut, Input, Origin, Request, Streams};
use crate::views::bounds;
use crate::views::checks::{self, Shown};
use crate::views::measures::{self, Reading};

pub struct CheckedFamily {
    inputs: Vec<Input>,
    len: usize,
    readings: Vec<Reading>,
    checks: Vec<Check>,
}

impl CheckedFamily {
    /// `theorems` is `None` for the usual ones.
    pub fn run(
        origins: Vec<Origin>,
        request: &Request,
        theorems: Option<Vec<Theorem>>,
        search: Search,
    ) -> Result<Self> {
        let members = super::members(&origins)?;
        // It refuses what is no family, before any term is generated.
        certify_family(&members, None, &[])?;

        let mut windows: Vec<Sequence> = Vec::new();
        let mut inputs = Vec::new();
        for origin in origins {
            let (window, input) = Streams::whole(origin, request, Cut::Search)?;
            ensure!(
                window.len().saturating_mul(members.len()) <= Refuter::MAX_LEN,
                "the family has more than the limit of {} terms",
                Refuter::MAX_LEN
            );
            windows.push(window);
            inputs.push(input);
        }
        let mut checker = Checker::new().search(search);
        if let Some(theorems) = theorems {
            checker = checker.theorems(theorems);
        }
        let report = checker.check_family(&members, &windows)?;
        let readings = report
            .measures
            .iter()
            .map(|found| Reading::in_family(found, members.len()));
        Ok(Self {
            inputs,
            len: windows[0].len(),
            readings: readings.collect(),
            checks: report.theorems.checks().to_vec(),
        })
    }

    pub fn bounds(&self) -> impl Iterator<Item = &Bound> {
        self.checks.iter().map(|check| &check.bound)
    }

    pub fn is_failure(&self) -> bool {
        let mut verdicts = self.checks.iter().map(|check| check.verdict);
        verdicts.any(|verdict| verdict == Verdict::Violated)
    }

    fn conclusion(&self, wording: Wording) -> Conclusion {
        let violated = checks::ids_with(&self.checks, Verdict::Violated);
        let holding = checks::ids_with(&self.checks, Verdict::Holds);
        let (tone, headline) = match (violated, holding) {
            (Some(ids), _) => (
                Tone::Bad,
                format!("VIOLATED: {ids}. A true theorem cannot be, so this is a bug in prs."),
            ),
            (None, Some(ids)) => (Tone::Good, format!("Proven for this family: {ids}.")),
            (None, None) => (
                Tone::Neutral,
                "Nothing is proven for this family.".to_owned(),
            ),
        };
        Conclusion {
            tone,
            headline,
            sentences: checks::undecided_remark(&self.checks)
                .into_iter()
                .chain(measures::remarks(&self.readings, wording))
                .collect(),
        }
    }
}

impl Report for CheckedFamily {
    fn command(&self) -> &'static str {
        "check"
    }

    fn columns(&self) -> &'static str {
        checks::COLUMNS
    }

    fn document(&self, wording: Wording) -> Document {
        let shown = if wording.details {
            Shown::Detailed
        } else {
            Shown::All
        };
        let mut sections = vec![
            measures::section(&self.readings),
            checks::section(
                &self.checks,
                Some(self.len),
                ANY_ALPHA,
                shown,
                wording.dialect,
            ),
            bounds::hypotheses_section(self.bounds(), wording),
        ];
        sections.retain(|section| !section.table.rows.is_empty());
        let family = format!("a family of {}", counted(self.inputs.len(), "member"));
        Document {
            inputs: if wording.details {
                self.inputs.iter().map(Input::to_string).collect()
            } else {
                vec![format!(
                    "{family}, of which the first is {}",
                    self.inputs[0]
                )]
            },
            title: format!("prs check: {family}"),
            warnings: Vec::new(),
            sections,
            figures: vec![checks::figure(&self.checks, ANY_ALPHA)],
            conclusion: self.conclusion(wording),
            afterword: None,
        }
    }

    fn write_rows(&self, rows: &mut dyn Rows) -> Result<()> {
        let mut all = self.checks.iter();
        all.try_for_each(|check| rows.push(checks::row(check, ANY_ALPHA)))
    }

    fn write_members(&self, json: &mut Json<'_>) -> Result<()> {
        json.member("failed", self.is_failure())?;
        json.items("inputs", self.inputs.iter().map(Input::json))?;
        json.items("measures", self.readings.iter().map(Reading::record))?;
        let records = self
            .checks
            .iter()
            .map(|check| CheckRecord::new(check, ANY_ALPHA));
        json.items("theorems", records)
    }
}
