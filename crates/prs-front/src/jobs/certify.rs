//! `certify`: what is proven of a construction before any term is generated.

use anyhow::{Result, anyhow};
use prs_bounds::prs_constructions::Error as ConstructionError;
use prs_bounds::schema::{BoundRecord, OutlookRecord};
use prs_bounds::{
    BigInt, Bound, Certificate, Construction, Error, Outlook, Sizes, Status, Theorem, certify_from,
    certify_window, certify_with,
};

use crate::caller::Dialect;
use crate::report::document::{Conclusion, Document, Tone};
use crate::report::json::Json;
use crate::report::number::counted;
use crate::report::rows::{Cell, Rows};
use crate::report::{Report, Wording};
use crate::views::bounds;
use crate::views::certificate::Certified;

pub const COLUMNS: &str = "theorem,subject,relation,bound,status,vacuous,test,least_p_value,\
        forces_pass,hypothesis,statement,forces_fail";

/// What is asked.
pub struct Wanted {
    /// That of the windows. `None` is one whole period.
    pub len: Option<BigInt>,
    /// `None` is the usual start for a period, and any for a length that is given.
    pub start: Option<BigInt>,
    pub orders: Vec<usize>,
    pub sizes: Sizes,
    pub alpha: f64,
}

pub fn run(construction: Construction, wanted: Wanted, dialect: Dialect) -> Result<Certified> {
    let Wanted {
        len,
        start,
        orders,
        sizes,
        alpha,
    } = wanted;
    let certificate = match (start.clone(), len) {
        (Some(start), len) => certify_from(&construction, start, len, &orders, sizes),
        (None, None) => certify_with(&construction, &orders, sizes),
        (None, Some(len)) => certify_window(&construction, len, &orders, sizes),
    };
    Ok(Certified {
        certificate: certificate.map_err(|error| with_remedy(error, dialect))?,
        construction,
        start,
        alpha,
    })
}

/// Names the option that supplies a missing order.
fn with_remedy(error: Error, dialect: Dialect) -> anyhow::Error {
    match error {
        Error::Construction(ConstructionError::Unknown(doubt)) => anyhow!(
            "the order of the point is not known: {doubt}; give {} or {}",
            dialect.option("order"),
            dialect.option("factors")
        ),
        other => other.into(),
    }
}

pub fn row(bound: &Bound, alpha: f64) -> Vec<Cell> {
    vec![
        Cell::text(bound.theorem),
        Cell::text(&bound.subject),
        Cell::text(bound.relation),
        Cell::optional(bound.guarantee(), |value| {
            Cell::exact(value, bound.relation.outwards())
        }),
        Cell::text(bound.status()),
        Cell::optional(bound.vacuous, Cell::Flag),
        Cell::optional(bound.test, Cell::text),
        Cell::optional(bound.least_p_value, Cell::Real),
        Cell::Flag(bound.forces_pass(alpha)),
        bounds::weakest_hypothesis(bound),
        Cell::text(&bound.statement),
        Cell::Flag(bound.forces_fail(alpha)),
    ]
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
    fn conclusion(&self, dialect: Dialect) -> Conclusion {
        let claims = self.claims();
        let is_conditional = self
            .bounds()
            .any(|bound| bound.guarantee().is_some() && bound.status() == Status::Assumed);
        let claims = (!claims.is_empty()).then(|| claims.join("; "));
        let (tone, headline) = headline("sequence", claims, is_conditional);
        // The general theorems rest on the others, so they repeat what those assume.
        let is_news = |bound: &&Bound| {
            !Theorem::GENERAL.contains(&bound.theorem) || bound.status() != Status::Assumed
        };
        let sentences = bounds::unmet(self.bounds().filter(is_news), dialect);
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

/// What a certificate on a `subject` comes to. `claims` is `None` if no bound says anything.
pub(super) fn headline(
    subject: &str,
    claims: Option<String>,
    is_conditional: bool,
) -> (Tone, String) {
    match (claims, is_conditional) {
        (None, _) => (
            Tone::Neutral,
            format!("No bound says anything of this {subject}."),
        ),
        (Some(claims), true) => (
            Tone::Good,
            format!("Conditional on a probable prime: {claims}."),
        ),
        (Some(claims), false) => (
            Tone::Good,
            format!("Proven with nothing generated: {claims}."),
        ),
    }
}

impl Report for Certified {
    fn command(&self) -> &'static str {
        "certify"
    }

    fn columns(&self) -> &'static str {
        COLUMNS
    }

    fn document(&self, wording: Wording) -> Document {
        let Wording {
            details, dialect, ..
        } = wording;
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
        sections.push(bounds::hypotheses_section(stated, wording));
        sections.retain(|section| !section.table.rows.is_empty() || !section.notes.is_empty());

        let mut conclusion = self.conclusion(dialect);
        conclusion
            .sentences
            .extend(self.folded(dialect).filter(|_| !details));
        let extent = match &self.start {
            _ if len == period => "one period".to_owned(),
            Some(start) => format!("the window from n = {start} of the period {period}"),
            None => format!("any window of the period {period}"),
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

    fn write_rows(&self, rows: &mut dyn Rows) -> Result<()> {
        self.bounds()
            .try_for_each(|bound| rows.push(row(bound, self.alpha)))
    }

    fn write_members(&self, json: &mut Json<'_>) -> Result<()> {
        let certificate = &self.certificate;
        json.member("construction", self.construction.recipe())?;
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
