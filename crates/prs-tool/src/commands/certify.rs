//! `prs certify`: what is proven of a construction before any term is generated.

use anyhow::Result;
use prs_bounds::prs_measures::decimal;
use prs_bounds::schema::{BoundRecord, OutlookRecord};
use prs_bounds::{Bound, Certificate, Outlook, Status, Theorem, certify_window, certify_with};

use super::Finish;
use crate::args::{CertifyArgs, Common};
use crate::progress::Bar;
use crate::report::csv::{Csv, optional};
use crate::report::document::{Conclusion, Document, Tone};
use crate::report::json::Json;
use crate::report::number::counted;
use crate::report::{self, Report};
use crate::sink::Sink;
use crate::source;
use crate::views::certificate::Certified;
use crate::views::{bounds, construction};

pub(super) fn run(args: &CertifyArgs, common: &Common, sink: Sink) -> Result<Finish> {
    let bar = Bar::new("proving", None);
    let constructions = source::construction::build(&args.construction, None, common.cpu())?;
    let construction = source::construction::only(constructions)?.construction;
    let sizes = args.sizes.for_theorems(args.normality_order);
    let certificate = match &args.length {
        None => certify_with(&construction, &args.orders, sizes),
        Some(len) => certify_window(&construction, len.clone(), &args.orders, sizes),
    };
    let certified = Certified {
        certificate: certificate.map_err(source::construction::with_remedy)?,
        construction,
        alpha: args.sizes.alpha,
    };
    drop(bar);
    report::write(&certified, common, sink)?;
    Ok(Finish::Passed)
}

impl Certified {
    /// What is known, if anything is.
    fn claims(&self) -> Vec<String> {
        let best = self.best_on_measures();
        let measures = best
            .iter()
            .filter(|bound| bound.vacuous == Some(false))
            .count();
        let listed = |verb: &str, outlook: Outlook| {
            let tests = self.tests_that(outlook);
            (!tests.is_empty()).then(|| format!("it {verb} {}", tests.join(", ")))
        };
        let bounded = |count: usize, noun: &str| {
            (count > 0).then(|| format!("bounds on {}", counted(count, noun)))
        };
        let claims = [
            listed("passes", Outlook::Passes),
            listed("fails", Outlook::Fails),
            bounded(measures, "measure"),
            bounded(self.tests_that(Outlook::Bounded).len(), "undecided test"),
        ];
        claims.into_iter().flatten().collect()
    }

    /// A bound that rests on a probable prime is not called proven.
    fn conclusion(&self) -> Conclusion {
        let claims = self.claims();
        let is_conditional = self
            .bounds()
            .any(|bound| bound.guarantee().is_some() && bound.status() == Status::Assumed);
        let (tone, headline) = match (claims.is_empty(), is_conditional) {
            (true, _) => (
                Tone::Neutral,
                "No bound says anything of this sequence.".to_owned(),
            ),
            (false, true) => (
                Tone::Good,
                format!("Conditional on a probable prime: {}.", claims.join("; ")),
            ),
            (false, false) => (
                Tone::Good,
                format!("Proven with nothing generated: {}.", claims.join("; ")),
            ),
        };
        // The general theorems rest on the others, so they repeat what those assume.
        let is_news = |bound: &&Bound| {
            !Theorem::GENERAL.contains(&bound.theorem) || bound.status() != Status::Assumed
        };
        let sentences = bounds::unmet(self.bounds().filter(is_news));
        Conclusion {
            tone: if self.tests_that(Outlook::Fails).is_empty() {
                tone
            } else {
                Tone::Neutral
            },
            headline,
            sentences,
        }
    }
}

impl Report for Certified {
    const COMMAND: &'static str = "certify";
    const CSV_COLUMNS: &'static str = "theorem,subject,relation,bound,status,vacuous,test,least_p_value,\
        forces_pass,hypothesis,statement,forces_fail";

    fn document(&self, details: bool) -> Document {
        let Certificate {
            len,
            period,
            measures,
            statistics,
            ..
        } = &self.certificate;
        let mut sections = vec![self.measures_section(), self.tests_section()];
        if details {
            sections.push(self.detailed_section("All bounds on measures", measures));
            sections.push(self.detailed_section("All bounds on statistics", statistics));
        }
        let stated = self
            .bounds()
            .filter(|bound| details || bound.test.is_none());
        sections.push(bounds::hypotheses_section(stated, details));
        sections.retain(|section| !section.table.rows.is_empty() || !section.notes.is_empty());

        let mut conclusion = self.conclusion();
        conclusion
            .sentences
            .extend(self.folded().filter(|_| !details));
        let extent = if len == period {
            "one period".to_owned()
        } else {
            format!("any window of the period {period}")
        };
        Document {
            warnings: Vec::new(),
            title: format!("prs certify: {}", self.construction),
            inputs: vec![format!("{}, {extent}: N = {len}", self.construction)],
            sections,
            figures: Vec::new(),
            conclusion,
            afterword: None,
        }
    }

    fn write_csv(&self, csv: &mut Csv<'_>) -> Result<()> {
        self.bounds().try_for_each(|bound| {
            let value = bound
                .guarantee()
                .map(|value| decimal::plain(value, bound.relation.outwards()));
            csv.row([
                bound.theorem.to_string(),
                bound.subject.clone(),
                bound.relation.to_string(),
                optional(value),
                bound.status().to_string(),
                optional(bound.vacuous),
                optional(bound.test),
                optional(bound.least_p_value),
                bound.forces_pass(self.alpha).to_string(),
                bounds::weakest_hypothesis(bound),
                bound.statement.clone(),
                bound.forces_fail(self.alpha).to_string(),
            ])
        })
    }

    fn write_json(&self, json: &mut Json<'_>) -> Result<()> {
        let certificate = &self.certificate;
        json.member("construction", construction::json(&self.construction))?;
        json.member("length", certificate.len.to_string())?;
        json.items(
            "bounds",
            self.bounds()
                .map(|bound| BoundRecord::new(bound, self.alpha)),
        )?;
        json.member("period", certificate.period.to_string())?;
        json.items("tests", OutlookRecord::all_of(certificate, self.alpha))
    }
}
